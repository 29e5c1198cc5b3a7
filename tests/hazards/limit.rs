//! The stack limit, reached at each point where the runtime takes memory.

use crate::support::*;
use kont::prelude::*;
use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};
use std::rc::Rc;
use std::thread;

/// Lets no more memory be taken, once it has been cloned a number of times.
struct Fuse(Rc<Cell<usize>>);

impl Fuse {
    fn burn(&self) -> Self {
        if self.0.replace(self.0.get().wrapping_sub(1)) == 0 {
            set_stack_limit(0);
        }
        Self(Rc::clone(&self.0))
    }
}

/// Too large for the pool, so that each frame that holds one takes new memory.
struct Large(Fuse, #[expect(dead_code)] [u8; 70_000]);

fn large(fuse: &Fuse) -> Large {
    Large(fuse.burn(), [0; 70_000])
}

#[cps(closures)]
fn in_a_closure(kept: Large) -> Large {
    let () = c!(via_heap(()));
    kept
}

/// How often [`tour`] clones its fuse.
const CLONES: usize = 8;

/// Every operator, each with something to drop.
#[cps(pinned, yields(Fuse))]
fn tour(fuse: &Fuse) {
    let local = fuse.burn();
    c!(in_a_closure(large(&local)));
    yield_!(local.burn());
    reset!(|| {
        let _inner = local.burn();
        let given: Large = shift!(|k| k.resume(large(&local)));
        here!(|| {
            yield_!(given.0.burn());
            go!(large(&local))
        });
    });
    let kept = large(&local);
    generator!(move || yield_!(kept)).next();
}

#[test]
fn each_value_drops_once_wherever_the_limit_is_reached() {
    passes_alone(|| {
        let report = take_hook();
        set_hook(Box::new(|_| ()));
        let outcomes = (0..=CLONES).map(|clones| {
            set_stack_limit(1 << 30);
            let attempt = move || {
                let fuse = Fuse(Rc::new(Cell::new(clones)));
                let outcome = catch_unwind(AssertUnwindSafe(|| Vec::from_iter(tour(&fuse)).len()));
                let message = |payload: Box<dyn Any + Send>| *payload.downcast::<String>().unwrap();
                (outcome.map_err(message), Rc::strong_count(&fuse.0))
            };
            // A new thread starts with an empty pool.
            thread::Builder::new().stack_size(64 << 20).spawn(attempt).unwrap().join().unwrap()
        });
        let outcomes = Vec::from_iter(outcomes);
        set_hook(report);

        assert!(outcomes.iter().all(|(_, holders)| *holders == 1), "{outcomes:?}");
        let failures = outcomes.iter().filter_map(|(outcome, _)| outcome.as_ref().err());
        assert!(failures.clone().all(|message| message.contains("set_stack_limit")));
        assert_eq!((failures.count(), &outcomes[CLONES].0), (CLONES, &Ok(2)));
    });
}

#[cfg(feature = "grow-stack")]
#[test]
fn a_panic_hook_takes_frames_while_the_pool_is_refusing_one() {
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
    static COUNTED: AtomicU32 = AtomicU32::new(0);
    #[cps(pinned)]
    fn count(n: u32) -> u32 {
        if n == 0 { c!(via_heap(0)) } else { std::hint::black_box(count(n - 1)) + 1 }
    }
    passes_alone(|| {
        set_stack_limit(64 << 10);
        let report = take_hook();
        set_hook(Box::new(|_| COUNTED.store(count(1000), Relaxed)));
        let message = crate::common::panic_message(|| count(u32::MAX));
        set_hook(report);
        assert!(message.contains("set_stack_limit"));
        assert_eq!((COUNTED.load(Relaxed), count(10)), (1000, 10));
    });
}
