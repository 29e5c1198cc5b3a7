//! Macros that mix C code with other futures, where the attribute cannot see it.

use crate::common::{logged, panic_message};
use crate::support::*;
use kont::prelude::*;
use std::future::{pending, ready};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

macro_rules! smuggle {
    ($future:expr) => {
        $future.await
    };
}

/// Runs its argument in an `async` block, with an executor of its own.
macro_rules! trap {
    ($value:expr) => {
        pin!(async { $value }).poll(&mut Context::from_waker(Waker::noop()))
    };
}

/// The same, but awaits the block in the frame.
macro_rules! nest {
    ($value:expr) => {
        async { $value }.await
    };
}

/// The same, with the block outside the frame.
macro_rules! nest_in_a_box {
    ($value:expr) => {
        Box::pin(async { $value }).await
    };
}

#[test]
fn a_smuggled_await_that_is_ready_changes_nothing() {
    #[cps(pinned)]
    fn body() -> u32 {
        c!(via_heap(1)) + smuggle!(ready(2)) + c!(via_heap(4))
    }
    assert_eq!(body(), 7);
}

#[test]
fn a_smuggled_await_that_is_pending_panics() {
    #[cps(pinned)]
    fn body(from_the_heap: bool) {
        let local = owner(1);
        let _reader = Reader(&local);
        if from_the_heap {
            c!(via_heap(()));
        }
        smuggle!(pending::<()>());
    }
    for from_the_heap in [false, true] {
        assert!(panic_message(|| body(from_the_heap)).contains(FOREIGN));
        assert_eq!(logged(), "read1 1");
    }
}

#[test]
fn a_smuggled_await_finishes_a_generator() {
    let mut items = generator!(|| {
        let _local = owner(1);
        yield_!(1);
        smuggle!(pending::<()>());
    });
    assert_eq!(items.next(), Some(1));
    assert!(panic_message(|| items.next()).contains(FOREIGN));
    assert_eq!((items.next(), logged()), (None, "1".into()));
}

#[test]
fn a_call_under_a_foreign_executor_panics_before_it_starts() {
    #[cps(pinned)]
    fn body() -> Poll<u32> {
        let local = owner(1);
        trap!(c!(borrower(&local)))
    }
    assert!(panic_message(body).contains(FOREIGN));
    assert_eq!(logged(), "1");
}

#[test]
fn a_yield_under_a_foreign_executor_panics() {
    let mut items = generator!(|| _ = trap!(yield_!(owner(1))));
    assert!(panic_message(|| items.next()).contains(FOREIGN));
    assert_eq!(logged(), "1");
}

#[test]
fn a_call_in_a_foreign_block_runs_only_if_that_lies_in_the_frame() {
    #[cps(pinned)]
    fn body(local: Owner, boxed: bool) -> u32 {
        if boxed { nest_in_a_box!(c!(borrower(&local))) } else { nest!(c!(borrower(&local))) }
    }
    assert_eq!((run(_cps_body(owner(1), false)), logged()), (1, "read1 1".into()));
    assert!(panic_message(|| run(_cps_body(owner(2), true))).contains(FOREIGN));
    assert_eq!(logged(), "2");
}
