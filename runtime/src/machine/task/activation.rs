//! The frame of a task: its body, and then its result.
//!
//! While a frame is only on the native stack, its thread counts its bytes. Once it is suspended,
//! its task does.

use super::turn::{LENDER, Turn, Visit};
use crate::machine::chain::{Chain, Reason, Stack};
use crate::machine::frame::{Frame, Header, Kind, VTable};
use crate::machine::waker::Loan;
use crate::memory::{limit, pool::Portable};
use core::cell::Cell;
use core::mem::{ManuallyDrop, forget};
use core::ptr::NonNull;
use core::sync::atomic::{AtomicBool, Ordering::Release};
use core::task::Poll;

/// Polls the innermost frame of the stack, whose callee, if any, has returned. Without a chain to
/// return, it has popped the frame, which now holds its result.
type Resume = unsafe fn(Frame, &Stack, &Turn<'_>, Option<Frame>) -> Option<Chain>;

/// Written only when the frame is suspended.
#[repr(C)]
struct Links {
    header: Header,
    resume: Resume,
    /// Tells the caller's awaiter that it has a callee. The outermost frame has no caller.
    is_awaited: Option<NonNull<AtomicBool>>,
}

#[repr(C)]
union Content<F: Future> {
    future: ManuallyDrop<F>,
    output: ManuallyDrop<F::Output>,
}

#[repr(C)]
struct Layout<F: Future> {
    links: Links,
    content: Content<F>,
}

/// Owns a frame that is not suspended, and whose future is live.
pub(super) struct Activation<F: Future>(NonNull<Layout<F>>);

/// Frees a frame's memory, even if its destructor panics.
struct Free<F: Future>(NonNull<Layout<F>>);

impl<F: Future> Drop for Free<F> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: each use of this type owns the frame, and gives it up.
        unsafe { Portable::release(self.0) };
    }
}

/// Tells an awaiter that its callee is gone, even if that one's destructor panics.
struct Unlink(Option<NonNull<AtomicBool>>);

impl Drop for Unlink {
    #[inline]
    fn drop(&mut self) {
        if let Some(flag) = self.0 {
            // SAFETY: an awaiter cannot be dropped until this store.
            unsafe { flag.as_ref() }.store(false, Release);
        }
    }
}

impl<F: Future> Drop for Activation<F> {
    #[inline]
    fn drop(&mut self) {
        let _free = Free(self.0);
        // SAFETY: the future is live. Were a callee to borrow from it, its awaiter would abort.
        unsafe { Self::future(self.0).drop_in_place() };
    }
}

impl<F: Future> Activation<F> {
    const BYTES: usize = Portable::<Layout<F>>::BYTES;
    const VTABLE: &'static VTable = &VTable {
        kind: Kind::Pinned,
        resume: |_, _| unreachable!("a task's frame is never on a machine"),
        discard: Self::discard,
    };

    /// A function of its own, so that no copy of the body stays on the stack while it runs.
    #[inline]
    pub(super) fn new(make: impl FnOnce() -> F) -> Self {
        let memory = Free(Portable::allocate());
        // SAFETY: the memory is fresh, and made for this type.
        unsafe { Self::future(memory.0).write(make()) };
        Self(ManuallyDrop::new(memory).0)
    }

    #[inline(always)]
    fn future(frame: NonNull<Layout<F>>) -> *mut F {
        frame.as_ptr().wrapping_byte_add(core::mem::offset_of!(Layout<F>, content)).cast()
    }

    /// Gives the result, or the frames of the callees that have been suspended.
    ///
    /// # Safety
    /// `frame` holds a live `F`, which has no callee and is not being polled.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn poll(
        frame: Frame,
        turn: &Turn<'_>,
        returned: Option<Frame>,
    ) -> Result<F::Output, Chain> {
        let frame = frame.0.cast::<Layout<F>>();
        let visit = Visit { turn, returned: Cell::new(returned), callees: Cell::new(None) };
        let loan = Loan::new(frame, visit);
        // SAFETY: as the caller promises, and a frame never moves.
        match unsafe { LENDER.poll(&loan, Self::future(frame)) } {
            Poll::Ready(value) => Ok(value),
            Poll::Pending => Err(match loan.lent.callees.take() {
                Some(callees) => ManuallyDrop::into_inner(callees),
                None => Chain::pause(),
            }),
        }
    }

    #[inline]
    pub(super) fn frame(&self) -> Frame {
        Frame(self.0.cast())
    }

    /// Adds this frame to the chain of its `callees`, and its bytes to `held`. Without a chain, the
    /// frame has not started, and runs next.
    ///
    /// # Safety
    /// `is_awaited` is set, and stays where it is until it is cleared.
    #[inline]
    pub(super) unsafe fn suspend(
        self,
        callees: Option<Chain>,
        is_awaited: Option<NonNull<AtomicBool>>,
        held: &Cell<usize>,
    ) -> Chain {
        let frame = ManuallyDrop::new(self).frame();
        let header = Header { next: None, vtable: Self::VTABLE };
        limit::refund(Self::BYTES);
        held.set(held.get() + Self::BYTES);
        // SAFETY: the frame was ours, and starts with its links.
        unsafe {
            frame.0.cast().write(Links { header, resume: Self::resume, is_awaited });
            match callees {
                Some(callees) => callees.link(frame),
                None => Chain::of(Reason::Run, frame),
            }
        }
    }

    /// # Safety
    /// The caller owns `frame`, a suspended one of this type, and gives it up.
    #[inline]
    unsafe fn unlink(frame: Frame) -> Unlink {
        limit::take_over(Self::BYTES);
        // SAFETY: as the caller promises.
        Unlink(unsafe { (*frame.0.cast::<Links>().as_ptr()).is_awaited })
    }

    unsafe fn discard(frame: Frame) {
        // SAFETY: the vtable belongs to this type, and the caller gives the frame up.
        let _unlink = unsafe { Self::unlink(frame) };
        drop(Self(frame.0.cast()));
    }

    /// See [`Resume`].
    unsafe fn resume(
        frame: Frame,
        stack: &Stack,
        turn: &Turn<'_>,
        returned: Option<Frame>,
    ) -> Option<Chain> {
        // SAFETY: this function is stored only in frames of this type. Until the frame is popped,
        // a panic leaves it to the stack. The result takes the place of the future once that is gone.
        unsafe {
            let value = match Self::poll(frame, turn, returned) {
                Ok(value) => value,
                Err(callees) => return Some(callees),
            };
            stack.pop();
            turn.held.set(turn.held.get() - Self::BYTES);
            let (_unlink, memory) = (Self::unlink(frame), Free::<F>(frame.0.cast()));
            Self::future(memory.0).drop_in_place();
            Self::future(memory.0).cast::<F::Output>().write(value);
            forget(memory);
        }
        None
    }

    /// # Safety
    /// `frame` is of this type, holds its result, and is not used again.
    #[inline]
    pub(super) unsafe fn take_output(frame: Frame) -> F::Output {
        let memory = Free::<F>(frame.0.cast());
        // SAFETY: as the caller promises.
        unsafe { Self::future(memory.0).cast::<F::Output>().read() }
    }
}

/// As a [`Resume`] does.
///
/// # Safety
/// `frame` is the innermost frame of `stack`, which belongs to the task whose `turn` this is.
#[inline]
pub(super) unsafe fn resume(
    frame: Frame,
    stack: &Stack,
    turn: &Turn<'_>,
    returned: Option<Frame>,
) -> Option<Chain> {
    // SAFETY: a suspended frame starts with its links.
    unsafe { ((*frame.0.cast::<Links>().as_ptr()).resume)(frame, stack, turn, returned) }
}
