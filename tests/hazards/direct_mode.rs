//! Calls that run without a machine, and pinned bodies on the native stack.
//!
//! Without debug assertions, an `async` block that has ended is not dropped: run these in release too.

use crate::common::{logged, panic_message};
use crate::support::*;
use kont::__private::run as run_directly;
use kont::__private::{Boxed, Cps, PURE, Pure, boxed, brief_twin, call, catch, direct, future};
use kont::__private::{go, pinned_twin, reset, resume, shift, twin};
use kont::prelude::*;
use std::future::{pending, poll_fn};
use std::hint::black_box;
use std::mem::forget;
use std::pin::{Pin, pin};
use std::task::{Context, Poll};
use std::thread;

/// Runs the calls of `make` in direct mode and on a machine, where each must panic and log alike.
fn panics_in_each_mode<C: Cps>(make: impl Fn() -> C, message: &str, log: &str) {
    for runner in [run_directly, run] {
        assert!(panic_message(|| runner(make())).contains(message));
        assert_eq!(logged(), log);
    }
}

#[test]
fn an_operator_does_not_reach_a_delimiter_beyond_direct_mode() {
    let jump = catch::<_, Owner, _>(|cx, label| {
        cx.ret(run_directly(future(async { call(go(label, owner(1))).await })))
    });
    assert!(panic_message(|| run(jump)).contains(STALE));
    let capture = reset(|cx, prompt| {
        let held = owner(2);
        cx.ret(run_directly(shift(prompt, move |cx, _, _| cx.ret(*held.0))))
    });
    assert!(panic_message(|| run(capture)).contains(STALE));
    assert_eq!(logged(), "1 2");
}

#[test]
fn a_step_made_under_a_machine_belongs_to_the_context_that_made_it() {
    let body = twin((), |outer, (), _| run(direct(move || outer.tail(ViaHeap(owner(1))))));
    assert_eq!(*run_directly(body).0, 1);
    let body = twin((), |outer, (), _| run_directly(direct(move || outer.tail(ViaHeap(owner(2))))));
    assert_eq!(*run(body).0, 2);
}

#[test]
fn a_continuation_with_no_frame_but_its_reset_resumes_and_drops() {
    struct Kept(Result<Owner, Continuation<'static, Kept, Kept>>);
    let capture =
        || run_directly(reset(|cx, p| cx.tail(shift(p, |cx, _, k| cx.ret(Kept(Err(k)))))));
    let (Kept(Err(first)), Kept(Err(second))) = (capture(), capture()) else { panic!() };
    drop(second);
    let Kept(Ok(value)) = run_directly(resume(first, Kept(Ok(owner(1))))) else { panic!() };
    assert_eq!((*value.0, logged()), (1, String::new()));
}

#[test]
fn a_body_that_waits_for_something_else_is_dropped_once() {
    let body = || {
        let captured = owner(2);
        async move {
            let _reader = Reader(&captured);
            pending::<()>().await;
        }
    };
    panics_in_each_mode(|| future(body()), FOREIGN, "read2 2");
    panics_in_each_mode(|| pinned_twin(|_: Pure| body(), Future::poll), FOREIGN, "read2 2");
    panics_in_each_mode(|| brief_twin(|_: Pure| body(), Future::poll), FOREIGN, "read2 2");
}

#[test]
fn a_body_that_panics_drops_what_it_has_captured_once() {
    let body = || {
        let (captured, unused) = (owner(1), owner(2));
        future(async move {
            let (_reader, _bomb) = (Reader(&captured), Bomb);
            _ = &unused;
        })
    };
    panics_in_each_mode(body, "bomb", "read1 1 2");
}

/// Owns a `T`, and has a name that holds the name of a `T`.
struct Named<T>(T);

impl<T> Future for Named<T> {
    type Output = ();

    fn poll(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<()> {
        Poll::Ready(())
    }
}

#[test]
fn a_future_that_only_resembles_a_block_is_dropped_once_it_has_ended() {
    fn ends<F: Future>(make: impl Fn(Owner) -> F) {
        for runner in [run_directly, run] {
            drop(runner(future(make(owner(1)))));
            assert_eq!(logged(), "1");
        }
    }
    ends(|held| Named(async move { drop(held) }));
    ends(|held| Box::pin(Named(move || held)));
    ends(|held| poll_fn(move |_| Poll::Ready(*held.0)));
    ends(|held| async move { *{ &held }.0 });
    ends(|held| {
        async fn once(function: impl AsyncFnOnce() -> u32) -> u32 {
            function().await
        }
        once(async move || *{ &held }.0)
    });
}

#[test]
fn a_call_that_could_be_leaked_runs_to_its_end_in_one_poll() {
    let attempt = || {
        run_directly(future(async {
            let local = owner(1);
            let mut started = Box::pin(call(_cps_borrower(&local)));
            let polled = poll_once(started.as_mut()).await;
            assert!(
                matches!(polled, Poll::Ready(_)) && poll_once(started.as_mut()).await.is_pending()
            );
        }));
    };
    if kont::__private::has_budget() {
        attempt();
        assert_eq!(logged(), "read1 1");
    } else {
        assert!(panic_message(attempt).contains(FOREIGN));
    }
}

#[test]
fn another_thread_that_borrows_the_waker_runs_its_call_by_itself() {
    let body = poll_fn(|context| {
        let waker = context.waker();
        let poll = || {
            let polled = pin!(call(ViaHeap(7))).poll(&mut Context::from_waker(waker));
            polled.map(|result| result.value())
        };
        Poll::Ready(thread::scope(|scope| scope.spawn(poll).join().ok()))
    });
    let expected = kont::__private::has_budget().then_some(Poll::Ready(7));
    assert_eq!(run_directly(future(body)), expected);
}

#[test]
fn a_body_on_the_native_stack_cannot_wait_for_a_call() {
    let body = async {
        let local = owner(1);
        call(ViaHeap(Reader(&local))).await;
    };
    assert!(panic_message(|| run(brief_twin(|_: Pure| body, Future::poll))).contains(FOREIGN));
    assert_eq!(logged(), "read1 1");
}

#[test]
fn a_jump_is_dropped_if_a_destructor_on_the_native_stack_panics() {
    let body = catch::<(), _, _>(|cx, label| {
        cx.pin_briefly(async move {
            let (_local, _bomb) = (owner(1), Bomb);
            call(go(label, owner(2))).await;
        })
    });
    assert_eq!((panic_message(|| run(body)), logged()), ("bomb".into(), "1 2".into()));
}

#[test]
fn a_result_of_any_layout_fits_its_awaiter() {
    #[repr(align(256))]
    struct Aligned<T>(T);
    let results = in_a_frame(async {
        let lent = Aligned([7_u8; 300]);
        let small = call(future(async move {
            call(ViaHeap(())).await.value();
            lent.0[299]
        }))
        .await;
        let Aligned(()) = call(ViaHeap(Aligned(()))).await.value();
        let large = call(twin((), |cx, (), _| cx.tail(ViaHeap(Aligned(owner(1)))))).await;
        (small.value(), *large.value().0.0, call(ViaHeap([9_u8; 23])).await.value())
    });
    assert_eq!((results, logged()), ((7, 1, [9; 23]), "1".into()));
}

#[test]
fn a_boxed_call_may_give_a_longer_borrow_than_is_asked() {
    let long = || -> Boxed<'static, (&'static str, Owner)> { boxed(ViaHeap(("long", owner(1)))) };
    let local = String::from("short");
    for runner in [run_directly, run] {
        let calls = [long(), boxed(ViaHeap((local.as_str(), owner(2))))];
        assert_eq!(calls.map(|call| runner(call).0), ["long", "short"]);
        assert_eq!(logged(), "1 2");
    }
}

#[test]
fn a_call_that_is_postponed_by_hand_drops_once() {
    drop(_cps_via_heap(owner(1)).postpone(PURE));
    forget(direct(|| ()).postpone(PURE));
    assert_eq!(logged(), "1");
}

#[test]
fn a_body_that_panics_while_it_is_made_gives_its_frame_back() {
    passes_alone(|| {
        set_stack_limit(1 << 20);
        let make = |_: Pure| -> Named<[u8; 100_000]> { panic!("unmade") };
        reset!(|| {
            // The limit applies once the computation is on the heap.
            c!(via_heap(()));
            for _ in 0..20 {
                assert_eq!(panic_message(|| run(pinned_twin(make, Future::poll))), "unmade");
            }
        });
    });
}

/// A machine starts where the budget has ended, on top of the last call's copies.
#[test]
fn deep_large_values_on_small_stacks() {
    #[cps(closures)]
    fn pass<const N: usize>(n: u32, bytes: [u8; N]) -> [u8; N] {
        if n == 0 { bytes } else { black_box(pass(n - 1, bytes)) }
    }
    // Without a net, all the copies of a debug build are on the thread's own stack.
    let smallest = if cfg!(feature = "grow-stack") { 96 << 10 } else { 192 << 10 };
    for size in (smallest..320 << 10).step_by(8 << 10) {
        let test = || pass(300, [1; 480])[5] + pass(300, [1; 1000])[5] + pass(300, [1; 2000])[5];
        assert_eq!(thread::Builder::new().stack_size(size).spawn(test).unwrap().join().unwrap(), 3);
    }
}
