//! Takes a body that rustc has made into a future, and runs it: in a frame on the heap, or on the
//! native stack if nothing can resume it.

use super::awaiter::{IN_DIRECT_MODE, ON_A_MACHINE, Polling, Waiting};
use super::chain::{Chain, Reason};
use super::convention::PURE;
use super::driver::{Scope, on_a_machine};
use super::frame::{Frame, Header, Kind, VTable};
use super::step::{Cx, Step};
use super::twin::twin;
use super::waker::{Loan, foreign_await};
use crate::memory::pool::{self, Release};
use crate::memory::{LARGE, LARGE_IN_DIRECT_MODE};
use core::any::type_name;
use core::cell::Cell;
use core::mem::{ManuallyDrop, forget};
use core::pin::{Pin, pin};
use core::ptr::{self, NonNull};
use core::task::Poll;

#[repr(C)]
struct Suspended {
    header: Header,
    waiting: Waiting,
}

#[repr(C)]
struct PinnedFrame<F> {
    suspended: Suspended,
    future: F,
}

/// A frame up to this size gets another copy of its body, for its first poll. There no `.await` can
/// be resumed, so the optimiser knows each callee.
const STARTS_IN_LINE: usize = 256;

/// Owns a frame, and frees it even if a destructor panics.
struct Owned<F>(NonNull<PinnedFrame<F>>);

impl<F> Drop for Owned<F> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the frame has no other owner, its future is live, and no callee borrows from it.
        unsafe {
            let _release = Release::new(self.0);
            ptr::drop_in_place(&raw mut (*self.0.as_ptr()).future);
        }
    }
}

/// Polls `future` on a machine. If it is pending, this gives the frames of its callee.
///
/// # Safety
/// `future` is live, never moves, and is not in use. `waiting` is empty, and outlasts it.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn poll<F: Future>(
    future: NonNull<F>,
    waiting: &Waiting,
    scope: &Scope<'_>,
) -> Result<F::Output, Chain> {
    let loan = Loan::new(future, Polling { scope, waiting });
    // SAFETY: as the caller promises. An awaiter that has been dropped has taken its offer back.
    unsafe {
        match (ON_A_MACHINE.poll(&loan, future.as_ptr()), waiting.get()) {
            (Poll::Ready(value), _) => Ok(value),
            (Poll::Pending, Some(hole)) => Err(hole.accept()),
            (Poll::Pending, None) => foreign_await(),
        }
    }
}

impl<F: Future> PinnedFrame<F> {
    const VTABLE: &'static VTable =
        &VTable { kind: Kind::Pinned, resume: Self::resume, discard: Self::discard };

    /// # Safety
    /// The caller owns the frame and gives it up. It has no callee.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn run_in_line(frame: NonNull<Self>, scope: &Scope<'_>) -> Result<F::Output, Chain> {
        // SAFETY: the caller owns the frame, which never moves. It waits for the result of the
        // chain in the awaiter that `waiting` points to.
        unsafe {
            let waiting = &(*frame.as_ptr()).suspended.waiting;
            waiting.set(None);
            let owned = Owned(frame);
            let future = NonNull::new_unchecked(&raw mut (*frame.as_ptr()).future);
            match poll(future, waiting, scope) {
                Err(chain) if !chain.is(Reason::Jump) => {
                    forget(owned);
                    Err(chain.link(Frame(frame.cast())))
                }
                Ok(value) if ends_empty::<F>() => {
                    forget(owned);
                    pool::release(frame);
                    Ok(value)
                }
                outcome => {
                    drop(owned);
                    outcome
                }
            }
        }
    }

    /// # Safety
    /// As for [`PinnedFrame::run_in_line`].
    #[inline]
    unsafe fn run(frame: NonNull<Self>, scope: &Scope<'_>) -> Result<F::Output, Chain> {
        // SAFETY: as the caller promises.
        unsafe { Self::run_in_line(frame, scope) }
    }

    unsafe fn resume(frame: Frame, scope: &Scope<'_>) -> Option<Chain> {
        // SAFETY: the callee has returned, and the next frame waits for this one's output.
        unsafe { scope.machine.settle(Self::run(frame.0.cast(), scope)) }
    }

    unsafe fn discard(frame: Frame) {
        // SAFETY: frames are discarded innermost first, and a linked awaiter cannot be dropped.
        unsafe { waiting_in(frame).get().unwrap_unchecked().abandon() };
        drop(Owned(frame.0.cast::<Self>()));
    }
}

/// # Safety
/// `frame` is a pinned frame, and outlasts the reference.
#[inline(always)]
unsafe fn waiting_in<'f>(frame: Frame) -> &'f Waiting {
    // SAFETY: as the caller promises.
    unsafe { &(*frame.0.cast::<Suspended>().as_ptr()).waiting }
}

/// # Safety
/// `frame` is a suspended pinned frame that waits for a `T`, and it is resumed next.
#[inline(always)]
pub(super) unsafe fn give<T>(frame: Frame, value: T) {
    // SAFETY: such a frame points to its linked awaiter.
    unsafe { waiting_in(frame).get().unwrap_unchecked().give(value) }
}

/// Whether `F` is an `async` block, which owns nothing once it has returned or panicked. No named type
/// ends in a brace, and a pointer to such a block owns nothing at all.
///
/// The optimiser folds this. It cannot inline the block's destructor, and while a call of that remains,
/// it keeps all of the block's variables in memory.
#[inline(always)]
fn ends_empty<F>() -> bool {
    !cfg!(debug_assertions) && matches!(type_name::<F>().as_bytes(), [.., b'}', b'}'])
}

/// A future on the native stack, which is dropped unless it is known to be empty.
struct Local<F>(ManuallyDrop<F>);

impl<F> Drop for Local<F> {
    #[inline(always)]
    fn drop(&mut self) {
        if !ends_empty::<F>() {
            // SAFETY: it is not used again.
            unsafe { ManuallyDrop::drop(&mut self.0) }
        }
    }
}

/// Polls `future` once, and drops it.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn poll_in_direct_mode<F: Future>(future: F) -> Poll<F::Output> {
    // Outside the block, so that it is dropped if the future's destructor panics.
    let polled;
    {
        let mut local = Local(ManuallyDrop::new(future));
        // SAFETY: the future does not move. It is dropped in place, here or by `Local`, unless it has
        // ended empty.
        unsafe {
            polled = IN_DIRECT_MODE.poll_without_a_loan(Pin::new_unchecked(&mut *local.0));
            if polled.is_pending() && ends_empty::<F>() {
                ManuallyDrop::drop(&mut local.0);
            }
        }
    }
    polled
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn in_direct_mode<F: Future>(future: F) -> F::Output {
    if ends_empty::<F>() {
        let mut future = ManuallyDrop::new(future);
        // SAFETY: the future does not move, and is dropped in place unless it has ended empty.
        unsafe {
            if let Poll::Ready(value) =
                IN_DIRECT_MODE.poll_without_a_loan(Pin::new_unchecked(&mut *future))
            {
                return value;
            }
            ManuallyDrop::drop(&mut future);
        }
    } else if let Poll::Ready(value) = poll_in_direct_mode(future) {
        return value;
    }
    foreign_await()
}

pub(super) const fn fits_the_stack<F>() -> bool {
    size_of::<F>() <= LARGE
}

impl<'m, 's> Cx<'m, 's> {
    /// Runs a pinned body.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pin<F: Future + 's>(self, future: F) -> Step<'m, 's, F::Output> {
        self.pin_in_place(move || future)
    }

    /// The same for the body that `make` returns, which can then be built where it will stay.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pin_in_place<F: Future + 's>(
        self,
        make: impl FnOnce() -> F,
    ) -> Step<'m, 's, F::Output> {
        match self.scope {
            Some(scope) => self.pin_on_the_heap(scope, make),
            None if const { size_of::<F>() <= LARGE_IN_DIRECT_MODE } => {
                self.ret(in_direct_mode(make()))
            }
            None => self.ret(on_a_machine(twin(make, |cx, make, _| cx.pin_in_place(make)), PURE)),
        }
    }

    /// The same for a body that no C call returns to: it may only jump, or leave by `tail!`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pin_briefly<F: Future + 's>(self, future: F) -> Step<'m, 's, F::Output> {
        if const { fits_the_stack::<F>() } {
            self.pin_on_the_stack(future)
        } else {
            self.pin(future)
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pin_on_the_heap<F: Future + 's>(
        self,
        scope: &Scope<'_>,
        make: impl FnOnce() -> F,
    ) -> Step<'m, 's, F::Output> {
        let frame = pool::allocate::<PinnedFrame<F>>();
        let header = Header { next: None, vtable: PinnedFrame::<F>::VTABLE };
        // SAFETY: the memory is fresh, and the future outlives `'s`. The frame has no callee yet.
        unsafe {
            (&raw mut (*frame.as_ptr()).suspended)
                .write(Suspended { header, waiting: Cell::new(None) });
            let if_it_panics = Release::new(frame);
            (&raw mut (*frame.as_ptr()).future).write(make());
            forget(if_it_panics);
            if const { !cfg!(debug_assertions) && size_of::<F>() <= STARTS_IN_LINE } {
                return self.step(PinnedFrame::run_in_line(frame, scope));
            }
            if const { size_of::<F>() <= LARGE } {
                return self.step(PinnedFrame::run(frame, scope));
            }
            let owned = Owned(frame);
            self.request(move |scope| {
                scope.machine.settle(PinnedFrame::run(ManuallyDrop::new(owned).0, scope))
            })
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pin_on_the_stack<F: Future>(self, future: F) -> Step<'m, 's, F::Output> {
        let Some(scope) = self.scope else { return self.ret(in_direct_mode(future)) };
        let waiting = Cell::new(None);
        // Outside the block, so that it is dropped if a destructor in the body panics.
        let outcome;
        {
            let future = pin!(future);
            // SAFETY: the future stays where it is, and is dropped before `waiting`.
            outcome = unsafe { poll(future.get_unchecked_mut().into(), &waiting, scope) };
            if outcome.as_ref().is_err_and(|chain| !chain.is(Reason::Jump)) {
                // SAFETY: the awaiter is linked, and has lost its callee once that is dropped.
                unsafe { refuse(outcome.err(), &waiting) }
            }
        }
        // SAFETY: a jump holds no frames, and has any type.
        unsafe { self.step(outcome) }
    }
}

/// # Safety
/// `waiting` points to the linked awaiter of `callee`.
#[cold]
unsafe fn refuse(callee: Option<Chain>, waiting: &Waiting) -> ! {
    // If the callee's destructors panic, the awaiter stays linked, and its own aborts.
    drop(callee);
    // SAFETY: as the caller promises.
    unsafe { waiting.get().unwrap_unchecked().abandon() };
    foreign_await()
}
