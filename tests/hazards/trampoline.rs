//! `tail!` in pinned bodies: the exit in the wrong hands, and the calls that hop.

use crate::common::{logged, on_a_small_stack, panic_message};
use crate::support::*;
use kont::__private::run as run_directly;
use kont::__private::{Cps, Cx, Pure, Step, Twin, call, direct, reset, shift};
use kont::__private::{tail, tail_twin, with_tail_calls};
use kont::prelude::*;
use std::any::Any;
use std::cell::Cell;
use std::future::pending;
use std::hint::black_box;
use std::mem::forget;
use std::rc::Rc;

const OUTLIVED: &str = "has outlived its body";

/// A twin with this body, which may be on the native stack if it is brief.
macro_rules! hopping {
    ($is_brief:literal, $argument:expr, |$exit:ident, $pattern:pat_param| $body:expr) => {
        tail_twin::<$is_brief, _, Pure, _, _, _>(
            $argument,
            |$exit, $pattern, _| async move { $body },
            Future::poll,
        )
    };
}

#[test]
fn an_exit_that_is_returned_aborts() {
    aborts_with(OUTLIVED, || {
        run_directly(hopping!(true, (), |exit, ()| Box::new(exit) as Box<dyn Any>));
    });
}

#[test]
fn an_exit_that_leaves_in_the_next_call_aborts() {
    aborts_with(OUTLIVED, || {
        run(hopping!(true, (), |exit, ()| {
            let shared = Rc::new(exit);
            let kept = shared.clone();
            match tail(&shared, direct(move || drop(kept))).await {}
        }));
    });
}

#[test]
fn an_exit_that_is_kept_aborts_a_panic() {
    aborts_with(OUTLIVED, || {
        panic_message(|| {
            run(hopping!(false, (), |exit, ()| {
                forget(exit);
                drop(Bomb);
            }))
        });
    });
}

#[test]
fn an_exit_may_be_used_from_outside_while_its_body_is_suspended() {
    type Leave = Box<dyn FnOnce(Owner)>;
    struct Kept(Continuation<'static, (), Result<Owner, Kept>>);
    let hook = Rc::new(Cell::new(None::<Leave>));
    let given = hook.clone();
    let body = reset::<'static>(move |cx, prompt| {
        with_tail_calls(cx, move |exit| async move {
            let _local = owner(1);
            given.set(Some(Box::new(move |held| _ = tail(&exit, direct(move || Ok(held))))));
            call(shift::<(), _, _>(prompt, |cx, _, k| cx.ret(Err(Kept(k))))).await;
            pending().await
        })
    });
    let Err(Kept(k)) = run_directly(body) else { panic!() };
    hook.take().unwrap()(owner(2));
    let Ok(result) = k.resume(()) else { panic!() };
    assert_eq!((*result.0, logged()), (2, "1".into()));
}

#[test]
fn a_body_that_waits_without_a_next_call_panics() {
    for runner in [run_directly, run] {
        let body = hopping!(true, owner(1), |exit, held| {
            let _locals = (exit, Reader(&held));
            pending::<()>().await;
        });
        assert!(panic_message(|| runner(body)).contains(FOREIGN));
        assert_eq!(logged(), "read1 1");
    }
}

#[test]
fn a_next_call_is_dropped_if_its_body_returns_after_all() {
    for runner in [run_directly, run] {
        let body = hopping!(true, owner(1), |exit, held| {
            _ = tail(&exit, direct(move || *{ held }.0));
            7
        });
        assert_eq!((runner(body), logged()), (7, "1".into()));
    }
}

#[test]
fn the_next_call_is_dropped_if_a_destructor_of_its_body_panics() {
    #[cps(pinned)]
    fn brief(held: Owner) {
        let (_local, _bomb) = (owner(1), Bomb);
        tail!(brief(held))
    }

    #[cps(pinned)]
    fn resumed(held: Owner) {
        let (_local, _bomb) = (c!(via_heap(owner(1))), Bomb);
        tail!(resumed(held))
    }

    fn check<C: Cps>(twin: impl Fn(Owner) -> C) {
        for runner in [run_directly, run] {
            assert_eq!(panic_message(|| runner(twin(owner(2)))), "bomb");
            assert_eq!(logged(), "1 2");
        }
    }
    check(_cps_brief);
    check(_cps_resumed);
}

#[test]
fn arguments_of_any_layout_hop() {
    #[repr(align(64))]
    struct Aligned(Owner);

    #[cps(pinned)]
    fn hop<T>(n: u32, value: T) -> T {
        if n == 0 { value } else { tail!(hop(n - 1, value)) }
    }

    fn check<T>(make: impl Fn(Owner) -> T, read: impl Fn(T) -> u32) {
        assert_eq!(read(run_directly(_cps_hop(3, make(owner(1))))), 1);
        assert_eq!(read(run(_cps_hop(3, make(owner(2))))), 2);
        assert_eq!(logged(), "1 2");
    }
    check(|it| it, |it| *it.0);
    check(Aligned, |it| *it.0.0);
    check(|it| (it, [0_u8; 100]), |it| *it.0.0);
    check(|it| (it, [0_u8; 5000]), |it| *it.0.0);
}

#[test]
fn a_trampoline_that_is_captured_drops_its_frames_before_what_they_borrow() {
    #[cps(pinned, answer(u32))]
    fn hop(n: u32, lent: &Owner) -> u32 {
        let _reader = Reader(lent);
        if n == 0 { shift!(|_| 7) } else { tail!(hop(n - 1, lent)) }
    }

    let result = reset!(|| {
        let local = owner(1);
        c!(hop(2, &local))
    });
    assert_eq!((result, logged()), (7, "read1 read1 read1 1".into()));
}

/// No twin starts on this cycle: the delimiter's trampoline goes straight to the body.
#[test]
fn deep_recursion_through_the_tail_call_of_a_delimiter() {
    #[cps(pinned)]
    fn count(n: u32) -> u32 {
        if n == 0 {
            tail!(via_heap(0))
        }
        1 + reset!(move || {
            let _local = black_box(String::new());
            tail!(count(n - 1))
        })
    }
    assert_eq!(on_a_small_stack(|| count(20_000)), 20_000);
}

#[test]
fn deep_recursion_through_a_trampoline_in_direct_mode() {
    struct Under(u32);

    impl Cps for Under {
        type Output = u32;

        fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, u32>
        where
            Self: 's,
        {
            with_tail_calls(
                cx,
                move |exit| async move { match tail(&exit, count(self.0)).await {} },
            )
        }
    }

    fn count(n: u32) -> Twin<u32, u32> {
        hopping!(false, n, |_exit, n| if n == 0 { 0 } else { 1 + call(Under(n - 1)).await.value() })
    }
    assert_eq!(on_a_small_stack(|| run_directly(count(20_000))), 20_000);
}

#[test]
fn deep_large_bodies_on_a_small_stack() {
    #[cps(pinned)]
    fn count(n: u32) -> u32 {
        let bytes = [1_u8; 23_000];
        if n == 0 { tail!(via_heap(0)) } else { count(n - 1) + u32::from(black_box(&bytes)[5]) }
    }
    assert_eq!(on_a_small_stack(|| count(100)), 100);
}
