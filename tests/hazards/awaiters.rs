//! The future of a C call in the wrong hands: polled by hand, leaked, and dropped early.

use crate::common::{logged, panic_message};
use crate::support::*;
use kont::__private::{PURE, Pure, call, catch, direct, future, go, tail, twin, with_tail_calls};
use kont::prelude::*;
use std::cell::Cell;
use std::future::{pending, poll_fn};
use std::mem::forget;
use std::pin::pin;
use std::task::Poll;

#[test]
fn a_call_that_could_be_leaked_is_never_started() {
    async fn poll_and_leak(function: impl AsyncFn(Pure, &Owner) -> u32) {
        let local = owner(1);
        let mut started = Box::pin(function(PURE, &local));
        _ = poll_once(started.as_mut()).await;
        forget(started);
        drop(local);
        pending().await
    }
    let attempt = || in_a_frame(poll_and_leak(c!(|lent: &Owner| c!(borrower(lent)))));
    assert!(panic_message(attempt).contains(FOREIGN));
    assert_eq!(logged(), "1");
}

#[test]
fn a_call_on_the_native_stack_is_never_started() {
    let local = owner(1);
    let body = poll_fn(|context| pin!(call(_cps_borrower(&local))).poll(context));
    assert!(panic_message(|| in_a_frame(body)).contains(FOREIGN));
    assert_eq!(logged(), "");
}

/// Starts a call that borrows a local, and drops both.
async fn abandon() {
    let local = owner(1);
    let lent = &local;
    let reader = Reader(lent);
    let callee = future(async move {
        let _reader = reader;
        call(ViaHeap(())).await;
        unreachable!("the callee was abandoned");
    });
    assert!(poll_once(pin!(call(callee))).await.is_pending());
}

#[test]
fn a_call_that_is_dropped_takes_its_callee_with_it() {
    let result = in_a_frame(async {
        abandon().await;
        call(ViaHeap(7)).await.value()
    });
    assert_eq!((result, logged()), (7, "read1 1".into()));
}

#[test]
fn a_frame_cannot_wait_for_a_call_that_it_has_dropped() {
    let body = async {
        abandon().await;
        pending::<()>().await;
    };
    assert!(panic_message(|| in_a_frame(body)).contains(FOREIGN));
    assert_eq!(logged(), "read1 1");
}

#[test]
fn a_frame_cannot_wait_for_two_calls() {
    let body = async {
        let (first, second) = (owner(1), owner(2));
        let mut waiting = pin!(call(ViaHeap(Reader(&first))));
        assert!(poll_once(waiting.as_mut()).await.is_pending());
        call(ViaHeap(Reader(&second))).await;
    };
    assert!(panic_message(|| in_a_frame(body)).contains(FOREIGN));
    assert_eq!(logged(), "read2 read1 2 1");
}

#[test]
fn a_result_goes_to_the_call_that_asked_for_it() {
    let results = in_a_frame(async {
        let mut text = pin!(call(ViaHeap(String::from("text"))));
        assert!(poll_once(text.as_mut()).await.is_pending());
        suspend().await;
        (call(ViaHeap(7_u8)).await.value(), text.await.value())
    });
    assert_eq!(results, (7, "text".into()));
}

#[test]
fn a_result_that_is_never_collected_is_dropped() {
    in_a_frame(async {
        let mut waiting = pin!(call(ViaHeap(owner(1))));
        assert!(poll_once(waiting.as_mut()).await.is_pending());
        suspend().await;
    });
    assert_eq!(logged(), "1");
}

#[test]
fn a_result_is_given_once() {
    in_a_frame(async {
        let mut finished = pin!(call(ViaHeap(owner(1))));
        drop(finished.as_mut().await);
        assert!(poll_once(finished).await.is_pending());
    });
    assert_eq!(logged(), "1");
}

#[test]
fn a_frame_carries_on_after_it_catches_the_panic_of_a_call() {
    let ended = run(catch(|cx, label| cx.ret(label))).ok().unwrap();
    let result = in_a_frame(async {
        let mut failing = pin!(call(go(ended, owner(1))));
        let caught =
            poll_fn(|context| Poll::Ready(panic_message(|| failing.as_mut().poll(context))));
        assert!(caught.await.contains(STALE));
        assert!(poll_once(failing).await.is_pending());
        call(ViaHeap(7)).await.value()
    });
    assert_eq!((result, logged()), (7, "1".into()));
}

#[test]
fn a_tail_call_that_is_not_awaited_replaces_a_body_at_its_next_call() {
    let body = twin((), |cx, (), _| {
        with_tail_calls(cx, |exit| async move {
            let (replaced, local) = (owner(1), owner(2));
            _ = tail(&exit, direct(move || *replaced.0));
            _ = tail(&exit, direct(|| 7));
            call(ViaHeap(Reader(&local))).await;
            0
        })
    });
    assert_eq!((run(body), logged()), (7, "1 read2 2".into()));
}

#[test]
fn a_tail_call_under_another_machine_leaves_once_its_own_body_waits() {
    let body = twin((), |cx, (), _| {
        with_tail_calls(cx, |exit| async move {
            let (argument, _local) = (owner(1), owner(2));
            let halt = tail(&exit, direct(move || argument));
            assert!(panic_message(|| in_a_frame(halt)).contains(FOREIGN));
            pending().await
        })
    });
    let result = run(body);
    assert_eq!((*result.0, logged()), (1, "2".into()));
}

/// Safe code cannot write this: see `ui-tests/hidden/callee_reaches_its_awaiter.rs`.
#[test]
#[allow(unsafe_code)]
fn a_callee_that_drops_its_own_call_aborts() {
    fn dropper<T>(slot: *mut Option<T>) -> (*mut (), unsafe fn(*mut ())) {
        // SAFETY: the caller passes the pointer back, while the slot lasts.
        (slot.cast(), |slot| unsafe { *slot.cast::<Option<T>>() = None })
    }

    aborts_with("dropped while its callee was still running", || {
        in_a_frame(async {
            let hook = Cell::new(None::<(*mut (), unsafe fn(*mut ()))>);
            let callee = future(async {
                call(ViaHeap(())).await;
                let (slot, empty) = hook.get().unwrap();
                // SAFETY: the caller is suspended, with the slot in its frame.
                unsafe { empty(slot) };
            });
            let mut slot = pin!(Some(call(callee)));
            // SAFETY: the awaiter is only ever dropped in place.
            hook.set(Some(dropper(unsafe { slot.as_mut().get_unchecked_mut() })));
            slot.as_pin_mut().unwrap().await;
        });
    });
}
