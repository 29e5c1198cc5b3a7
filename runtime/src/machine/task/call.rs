//! A C call from one frame of a task to the next.
//!
//! A callee may borrow from its caller, for as long as its awaiter lives. So an awaiter starts only
//! if it lies inside the frame being polled, where it cannot be leaked without that frame, and it
//! cannot be dropped before its callee.

use super::activation::Activation;
use super::checked::{Body, Checked, Sendable, Threads};
use super::turn::Visit;
use crate::machine::frame::Frame;
use crate::machine::waker::foreign_await;
use crate::memory::{LARGE, stack_pointer};
use core::marker::PhantomPinned;
use core::mem::{ManuallyDrop, replace};
use core::pin::Pin;
use core::ptr::NonNull;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Relaxed};
use core::task::{Context, Poll};

enum Progress<B, E, S> {
    Unstarted(Checked<B, S>, E),
    /// Only compared, until the task hands the same frame over.
    Waiting(Frame),
    Finished,
}

/// Its `Drop` keeps what `B` borrows alive.
#[must_use = "a C call does nothing until it is awaited"]
pub struct TaskAwaiter<B, E, S> {
    progress: Progress<B, E, S>,
    /// Atomic, as the task clears it without knowing which thread may hold the awaiter.
    has_callee: AtomicBool,
    _pinned: PhantomPinned,
}

// SAFETY: the body is `Send`. The awaiter never holds the result, which it gets from the poll that
// is running on its own thread.
unsafe impl<B, E: Send> Send for TaskAwaiter<B, E, Sendable> {}

impl<B, E, S> TaskAwaiter<B, E, S> {
    #[inline]
    pub(crate) fn new(body: Checked<B, S>, effects: E) -> Self {
        let progress = Progress::Unstarted(body, effects);
        Self { progress, has_callee: AtomicBool::new(false), _pinned: PhantomPinned }
    }
}

impl<B: Body<Effects = E>, E, S: Threads> Future for TaskAwaiter<B, E, S> {
    type Output = B::Output;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<B::Output> {
        let visit = Visit::of(context, &self.has_callee);
        // SAFETY: only the flag is pinned. It stays shared, as a callee may point to it.
        let Self { ref mut progress, ref has_callee, .. } = *unsafe { self.get_unchecked_mut() };
        if let Progress::Waiting(callee) = *progress {
            if visit.returned.get() != Some(callee) {
                return Poll::Pending;
            }
            visit.returned.set(None);
            *progress = Progress::Finished;
            // SAFETY: this awaiter has made the frame, and only it frees one that has returned. So
            // no other frame has had that address since.
            return Poll::Ready(unsafe { Activation::<B::Future>::take_output(callee) });
        }
        // A wrapper that binds a value to a thread can hide a local call in a frame that is `Send`.
        if visit.turn.admits < S::ADMITS {
            foreign_await();
        }
        let callee = Activation::new(|| match replace(progress, Progress::Finished) {
            Progress::Unstarted(body, effects) => body.0.make(effects),
            _ => foreign_await(),
        });
        let is_large = const { size_of::<(B::Future, B::Output)>() > LARGE };
        let callees = if is_large || stack_pointer() < visit.turn.floor {
            None
        } else {
            // SAFETY: the frame is new.
            match unsafe { Activation::<B::Future>::poll(callee.frame(), visit.turn, None) } {
                Ok(value) => {
                    drop(callee);
                    return Poll::Ready(value);
                }
                Err(callees) => Some(callees),
            }
        };
        *progress = Progress::Waiting(callee.frame());
        has_callee.store(true, Relaxed);
        // SAFETY: the flag is pinned, and is not dropped while it is set.
        let chain =
            unsafe { callee.suspend(callees, Some(NonNull::from(has_callee)), visit.turn.held) };
        if visit.callees.replace(Some(ManuallyDrop::new(chain))).is_some() {
            abort("two C calls of one frame were started at once");
        }
        Poll::Pending
    }
}

impl<B, E, S> Drop for TaskAwaiter<B, E, S> {
    #[inline]
    fn drop(&mut self) {
        if matches!(self.progress, Progress::Waiting(_)) && self.has_callee.load(Acquire) {
            abort("a C call was dropped while its callee was still running");
        }
    }
}

/// Unwinding would drop what a callee borrows. No generated code can get here.
#[cold]
fn abort(why: &str) -> ! {
    /// A panic cannot leave this, which is how `core` aborts.
    extern "C" fn without_unwinding(why: &&str) -> ! {
        panic!("kont: {why}")
    }
    without_unwinding(&why)
}
