//! Attempts on a task's beginning and end: leaks, re-entry, late polls, and other kinds of frame.

use crate::common::{Noisy, logged, panic_message};
use crate::executor::*;
use crate::hazards::_cps_lends;
#[cps]
use crate::hazards::lends;
use crate::support::{Bomb, FOREIGN, Owner, STALE, in_a_frame, owner, poll_once};
use kont::__private::task::{self, TaskYielder};
use kont::__private::{Absent, Fx, PURE, Pure, Resumable};
use kont::prelude::*;
use std::cell::RefCell;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;

fn as_a_local_task<F: Future>(body: F) -> impl Future<Output = F::Output> + Unpin {
    task::future(task::local::<_, Pure, false, _, _>(|_| body, F::poll))
}

type Slot<'a> = Rc<RefCell<Option<Pin<Box<dyn Future<Output = u32> + 'a>>>>>;

#[test]
fn a_task_in_a_cycle_with_itself_never_runs_again() {
    #[cps(local)]
    async fn keeps<'a>(_own: Slot<'a>, lent: &'a Owner) -> u32 {
        c!(lends(1, lent).await)
    }

    let lent = owner(9);
    let slot = Slot::default();
    *slot.borrow_mut() = Some(Box::pin(keeps(slot.clone(), &lent)));
    assert!(poll(slot.borrow_mut().as_mut().unwrap()).is_pending());
    drop(slot);
    drop(lent);
    assert_eq!(block_on(lends(0, &owner(8))), 8);
    assert_eq!(logged(), "9 0 read8 8");
}

#[test]
fn a_leaked_awaiter_does_not_start() {
    let leaks = as_a_local_task(async {
        let lent = owner(9);
        let call = Box::leak(Box::new(Box::pin(PURE.wait_for(_cps_lends(1, &lent)))));
        _ = poll_once(call.as_mut()).await;
    });
    assert!(panic_message(|| block_on(leaks)).contains(FOREIGN));
    assert_eq!(logged(), "9");
}

#[test]
fn a_task_that_a_frame_leaks_is_no_part_of_the_frames_own() {
    #[cps]
    async fn leaks() -> u32 {
        let lent = owner(9);
        let mut inner = Box::pin(n!(lends(1, &lent)));
        assert!(poll_once(inner.as_mut()).await.is_pending());
        std::mem::forget(inner);
        drop(lent);
        c!(lends(0, &owner(8)).await)
    }

    assert_eq!(block_on(leaks()), 8);
    assert_eq!(logged(), "9 0 read8 8");
}

#[test]
fn a_frame_cannot_poll_or_drop_its_own_task() {
    #[cps(local)]
    async fn reenters(n: u32, own: &Slot<'_>) -> u32 {
        let _held = owner(n);
        tick().await;
        if n == 0 { u32::from(own.take().is_some()) } else { reenters(n - 1, own).await }
    }

    let slot = Slot::default();
    let own = slot.clone();
    *slot.borrow_mut() = Some(Box::pin(async move { reenters(1, &own).await }));
    let message = panic_message(|| block_on(slot.borrow_mut().as_mut().unwrap()));
    assert!(message.contains("already"), "{message}");
    assert_eq!(logged(), "0 1");
}

#[test]
fn a_destructor_can_run_a_task_while_its_own_is_dropped_or_unwinds() {
    struct Runs<'a>(&'a Owner);
    impl Drop for Runs<'_> {
        fn drop(&mut self) {
            block_on(lends(0, self.0));
        }
    }

    #[cps]
    async fn holds(n: u32, lent: &Owner) {
        let (own, _runs) = (owner(n), Runs(lent));
        if n > 1 {
            return holds(n - 1, &own).await;
        }
        tick().await;
        drop(Bomb);
    }

    let lent = owner(9);
    for panics in [false, true] {
        let mut future = Box::pin(holds(2, &lent));
        assert!(poll(&mut future).is_pending());
        assert!(!panics || panic_message(|| poll(&mut future)) == "bomb");
        drop(future);
        assert_eq!(logged(), "0 read2 1 0 read9 2");
    }
}

#[test]
fn a_poll_after_the_end_panics_and_drops_nothing_twice() {
    let lent = owner(9);
    let mut future = task::future(_cps_lends(1, &lent));
    assert_eq!(block_on(&mut future), 1);
    assert!(panic_message(|| poll(&mut future)).contains("polled after its end"));
    drop(future);
    assert_eq!(logged(), "0 read1 1 read9");

    let again = as_a_local_task(async {
        let mut call = std::pin::pin!(PURE.wait_for(_cps_lends(0, &lent)));
        call.as_mut().await + call.await
    });
    assert!(panic_message(|| block_on(again)).contains(FOREIGN));
    assert_eq!(logged(), "0 read9");
}

#[test]
fn a_coroutine_out_of_phase_drops_each_answer_once() {
    type Trades = Fx<Absent, Absent, TaskYielder<Owner, Owner>>;
    let body = |Fx(_, _, yielder): Trades| async move { task::emit(yielder, owner(1)).await };
    let twin = task::sendable_generator::<_, _, true, _, _>(body, Future::poll);
    let mut coroutine = task::resumable(twin);
    drop(coroutine.carry_on(owner(2)));
    assert!(panic_message(|| coroutine.begin()).contains(FOREIGN));
    assert!(panic_message(|| coroutine.carry_on(owner(3))).contains("after its end"));
    assert_eq!(logged(), "2 1 3");
}

#[test]
fn an_error_is_dropped_once_if_a_destructor_panics_on_its_way() {
    #[cps(throws(Owner))]
    async fn fails(n: u32) {
        let (_held, _bomb) = (owner(n), (n == 1).then(|| Bomb));
        tick().await;
        if n == 0 { go!(owner(7)) } else { fails(n - 1).await }
    }

    assert_eq!(panic_message(|| block_on(fails(2))), "bomb");
    assert_eq!(logged(), "0 1 2 7");
}

#[test]
fn the_awaiters_of_a_task_and_of_a_machine_do_not_mix() {
    let lent = owner(9);
    let in_a_task = as_a_local_task(async {
        kont::__private::call(crate::support::_cps_borrower(&lent)).await.value()
    });
    assert!(panic_message(|| block_on(in_a_task)).contains(FOREIGN));
    let of_a_task = || async { PURE.wait_for(_cps_lends(0, &lent)).await };
    assert!(panic_message(|| in_a_frame(of_a_task())).contains(FOREIGN));
    let directly = || kont::__private::run(kont::__private::future(of_a_task()));
    assert!(panic_message(directly).contains(FOREIGN));
    assert_eq!(logged(), "");
}

#[test]
fn a_label_cannot_be_reached_across_a_task() {
    #[cps]
    fn jumps(label: Label<'_, u32>) -> u32 {
        go!(label, 1)
    }

    #[cps(local)]
    async fn between(label: Label<'_, u32>) -> u32 {
        let _held = owner(1);
        tick().await;
        c!(jumps(label))
    }

    #[cps]
    fn outer() -> u32 {
        here!(|label| block_on(between(label)))
    }

    assert!(panic_message(outer).contains(STALE));
    assert_eq!(logged(), "1");
}

#[test]
fn a_task_that_is_held_in_a_continuation_can_end_on_another_thread() {
    #[cps(yields(u32))]
    fn polls<F: Future + Unpin + Send>(mut future: F, done: mpsc::Sender<F>) {
        yield_!(u32::from(poll(&mut future).is_pending()));
        done.send(c!(crate::support::via_heap(future))).unwrap();
    }

    let (lent, (sender, receiver)) = (owner(9), mpsc::channel());
    let future = Box::pin(lends(2, &lent));
    let items = thread::scope(|scope| scope.spawn(|| Vec::from_iter(polls(future, sender))).join());
    assert_eq!((items.unwrap(), block_on(receiver.recv().unwrap())), (vec![1], 1));
    assert_eq!(logged(), "0 read1 1 read2 2 read9");
}

/// A trait's method is no `async fn` once it is annotated, so rustc does not keep its arguments.
#[test]
fn arguments_of_a_traits_method_drop_as_in_plain_rust() {
    macro_rules! logs {
        ($(#[$on_trait:meta])? trait, $(#[$on_impl:meta])? impl, $(#[$required:meta])?, $(#[$given:meta])? fn) => {{
            $(#[$on_trait])?
            trait Takes: Sized + Send {
                $(#[$required])?
                async fn takes(self, a: Noisy, b: (Noisy, Noisy), c: Noisy);
                $(#[$required])?
                async fn provided(self, _: Noisy, (_, _b): (Noisy, Noisy), _c: Noisy) {
                    tick().await;
                }
            }

            $(#[$on_impl])?
            impl Takes for Own {
                $(#[$given])?
                async fn takes(self, _: Noisy, (_b, _): (Noisy, Noisy), _c: Noisy) {
                    tick().await;
                }
            }

            let mut logs = Vec::new();
            for (is_provided, polls) in [false, true].into_iter().flat_map(|it| [0, 1, 2].map(|n| (it, n))) {
                let [own, a, b, c, d] = [0, 1, 2, 3, 4].map(|n| Noisy("", n));
                let mut future: Pin<Box<dyn Future<Output = ()>>> = match is_provided {
                    false => Box::pin(Own { _held: own }.takes(a, (b, c), d)),
                    true => Box::pin(Own { _held: own }.provided(a, (b, c), d)),
                };
                (0..polls).for_each(|_| _ = poll(&mut future));
                logs.push(logged());
                drop(future);
                logs.push(logged());
            }
            logs
        }};
    }

    struct Own {
        _held: Noisy,
    }

    let plain = logs!(trait, impl, , fn);
    assert_eq!(logs!(#[cps] trait, #[cps(twin)] impl, #[cps], #[cps] fn), plain);
    assert_eq!(logs!(#[cps] trait, impl, #[cps], fn), plain);
    assert_eq!(logs!(trait, #[cps] impl, , #[cps] fn), plain);
}
