//! The two owners of frames: a chain on its way out to the driver, and a stack at rest.

use super::frame::Frame;
use crate::memory::native_stack::with_room_to_drop;
use core::cell::Cell;
use core::mem::ManuallyDrop;
use core::ptr::{NonNull, without_provenance_mut};

/// Why native frames are returning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// The driver is to run the innermost frame, which needs no input.
    Run = 0,
    /// A `yield_!`: the innermost frame waits for the answer.
    Pause = 1,
    /// A `go!`: the only frame holds the value, and continuations are dropped, not added.
    Jump = 2,
}

const REASON_BITS: usize = Reason::Pause as usize | Reason::Jump as usize;

/// A ring of frames, held by the outermost, with the [`Reason`] in the pointer's low bits. One
/// word, so that a small result or a chain returns in registers.
pub(super) struct Chain(NonNull<u8>);

impl Chain {
    /// The only chain that may have no frames.
    #[inline]
    pub(super) fn pause() -> Self {
        Self(NonNull::new(without_provenance_mut(Reason::Pause as usize)).unwrap())
    }

    /// # Safety
    /// As for [`Chain::link`].
    #[inline]
    pub(super) unsafe fn of(reason: Reason, frame: Frame) -> Self {
        frame.set_next(Some(frame));
        Self(frame.0.cast().map_addr(|at| at | reason as usize))
    }

    #[inline(always)]
    pub(super) fn is(&self, reason: Reason) -> bool {
        let bits = self.0.addr().get();
        if reason == Reason::Run { bits & REASON_BITS == 0 } else { bits & reason as usize != 0 }
    }

    #[inline]
    pub(super) fn outermost(&self) -> Option<Frame> {
        NonNull::new(self.0.as_ptr().map_addr(|at| at & !REASON_BITS)).map(|at| Frame(at.cast()))
    }

    /// Adds `frame` on the outside.
    ///
    /// # Safety
    /// The caller owns `frame`, gives it up, and keeps the machine's invariants.
    #[inline]
    pub(super) unsafe fn link(self, frame: Frame) -> Self {
        let this = ManuallyDrop::new(self);
        match this.outermost() {
            Some(outermost) => {
                frame.set_next(outermost.next());
                outermost.set_next(Some(frame));
            }
            None => frame.set_next(Some(frame)),
        }
        let reason = this.0.addr().get() & REASON_BITS;
        Self(frame.0.cast().map_addr(|at| at | reason))
    }

    /// Opens the ring on top of `rest`, and returns the innermost frame, for the caller to own.
    #[inline]
    pub(super) fn onto(self, rest: Option<Frame>) -> Option<Frame> {
        let Some(outermost) = ManuallyDrop::new(self).outermost() else { return rest };
        let innermost = outermost.next();
        outermost.set_next(rest);
        innermost
    }
}

impl Drop for Chain {
    fn drop(&mut self) {
        drop(Stack { top: Cell::new(Self(self.0).onto(None)), marks: Cell::new(None) });
    }
}

/// A list of frames, innermost first.
#[derive(Default)]
pub(super) struct Stack {
    pub(super) top: Cell<Option<Frame>>,
    /// The innermost of those frames that are marks. Each links to the next.
    pub(super) marks: Cell<Option<Frame>>,
}

impl Stack {
    #[inline]
    pub(super) fn push(&self, chain: Chain) {
        self.top.set(chain.onto(self.top.get()));
    }

    /// Hands the innermost frame to the caller.
    #[inline]
    pub(super) fn pop(&self) -> Option<Frame> {
        let frame = self.top.get()?;
        self.top.set(frame.next());
        Some(frame)
    }

    #[inline(never)]
    fn discard_all(&self) {
        /// Carries on if a destructor panics, as unwinding would.
        struct Rest<'a>(&'a Stack);
        impl Drop for Rest<'_> {
            fn drop(&mut self) {
                while let Some(frame) = self.0.pop() {
                    // SAFETY: the stack owned the frame, and all that were inside it are gone.
                    unsafe { frame.discard() };
                }
            }
        }

        let _after_a_panic = Rest(self);
        // A frame may own a continuation, whose frames own another, and so on.
        with_room_to_drop(|| drop(Rest(self)));
    }
}

impl Drop for Stack {
    #[inline]
    fn drop(&mut self) {
        if self.top.get().is_some() {
            self.discard_all();
        }
    }
}
