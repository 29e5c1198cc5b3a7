//! Takes a C call in a pinned body, and gives its awaiter.
//!
//! A callee may borrow from the frame, for as long as its awaiter lives. So an awaiter offers its
//! callee's frames only if it lies inside the frame, where it cannot be leaked without the frame,
//! and takes them back if it is dropped first.

use super::chain::{Chain, Reason};
use super::convention::{Awaited, Cps, PURE};
use super::driver::Scope;
use super::step::Cx;
use super::waker::{Lender, foreign_await};
use core::cell::{Cell, UnsafeCell};
use core::convert::Infallible;
use core::marker::PhantomPinned;
use core::mem::ManuallyDrop;
use core::pin::Pin;
use core::ptr::NonNull;
use core::task::{Context, Poll};

/// Lends a [`Polling`].
pub(super) static ON_A_MACHINE: Lender = Lender::new();
/// Lends nothing.
pub(super) static IN_DIRECT_MODE: Lender = Lender::new();

/// One poll of a frame on a machine. Its awaiters find this through the waker.
#[derive(Clone, Copy)]
pub(super) struct Polling<'a> {
    pub(super) scope: &'a Scope<'a>,
    pub(super) waiting: &'a Waiting,
}

/// The place in a frame that points to the awaiter with a callee, if any.
pub(super) type Waiting = Cell<Option<Hole>>;

/// `repr(u8)` lays each variant out by itself, so a [`Hole`] needs neither `C` nor `T`.
#[repr(u8)]
enum Stage<C, T> {
    Done,
    Unstarted(ManuallyDrop<C>),
    /// Until the end of this poll, which takes the callee's frames.
    Offered(ManuallyDrop<Chain>, NonNull<Waiting>),
    /// The callee is in a chain or a stack, inside the awaiter's frame.
    Linked,
    Returned(ManuallyDrop<T>),
}

/// Points to the stage of an awaiter that has a callee.
#[derive(Clone, Copy)]
pub(super) struct Hole(NonNull<()>);

impl Hole {
    /// Writes a variant of a stage that owns nothing.
    ///
    /// # Safety
    /// The awaiter is alive, and is not being polled. If the variant holds a `T`, that is its own.
    #[inline(always)]
    unsafe fn set<T>(self, stage: Stage<(), T>) {
        // SAFETY: any stage with this `T` is at least as large, and as aligned.
        unsafe { self.0.cast().write(stage) }
    }

    /// Takes the callee's frames. Unless they are a jump, the awaiter then waits for their result.
    ///
    /// # Safety
    /// The awaiter has made an offer in the poll that has just ended, and is alive.
    #[inline(always)]
    pub(super) unsafe fn accept(self) -> Chain {
        // SAFETY: as the caller promises. The chain is taken once, as the stage changes.
        unsafe {
            let Stage::<(), ()>::Offered(chain, _) = self.0.cast().read() else {
                core::hint::unreachable_unchecked()
            };
            self.set::<()>(if chain.is(Reason::Jump) { Stage::Done } else { Stage::Linked });
            ManuallyDrop::into_inner(chain)
        }
    }

    /// # Safety
    /// The awaiter is linked, and waits for a `T` from a callee that is gone.
    #[inline(always)]
    pub(super) unsafe fn give<T>(self, value: T) {
        // SAFETY: as the caller promises.
        unsafe { self.set(Stage::Returned(ManuallyDrop::new(value))) }
    }

    /// # Safety
    /// The awaiter is linked, and its callee is gone.
    #[inline(always)]
    pub(super) unsafe fn abandon(self) {
        // SAFETY: as the caller promises.
        unsafe { self.set::<()>(Stage::Done) }
    }
}

/// A C call in a pinned body.
#[inline(always)]
pub fn call<C: Cps>(call: C) -> Awaiter<C> {
    let stage = UnsafeCell::new(Stage::Unstarted(ManuallyDrop::new(call)));
    Awaiter { stage, _pinned: PhantomPinned }
}

/// Not `Send`, and its `Drop` keeps what `C` borrows alive.
pub struct Awaiter<C: Cps> {
    stage: UnsafeCell<Stage<C, C::Output>>,
    _pinned: PhantomPinned,
}

impl<C: Cps> Awaiter<C> {
    /// # Safety
    /// `owned` lies in the stage, and no reference to it is used again.
    #[inline(always)]
    unsafe fn take<T>(&self, owned: *const ManuallyDrop<T>) -> T {
        // SAFETY: the stage gives the value up. Only the tag is written, and `Done` is the first.
        unsafe {
            self.stage.get().cast::<u8>().write(0);
            owned.cast::<T>().read()
        }
    }

    /// The stage is `Done` already, but the optimiser has lost track of that during the call.
    #[inline(always)]
    fn ready<T>(&self, value: T) -> Poll<Awaited<T>> {
        // SAFETY: as in `take`.
        unsafe { self.stage.get().cast::<u8>().write(0) };
        Poll::Ready(Awaited(value))
    }
}

impl<C: Cps> Future for Awaiter<C> {
    type Output = Awaited<C::Output>;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        // SAFETY: a hole is never written during a poll, and no reference outlasts its test.
        let call = unsafe {
            // Two tests, as a `match` would jump through a table.
            if let Stage::Returned(value) = &*self.stage.get() {
                return Poll::Ready(Awaited(self.take(value)));
            }
            let Stage::Unstarted(call) = &*self.stage.get() else { return Poll::Pending };
            self.take(call)
        };
        if IN_DIRECT_MODE.has_lent(context) {
            // SAFETY: the step is of direct mode.
            return self.ready(unsafe { call.start(Cx::direct(), PURE).into_value() });
        }
        // SAFETY: this lender lends nothing else, and the loan outlasts this poll.
        let Polling { scope, waiting } =
            unsafe { ON_A_MACHINE.loan(context, &*self).as_ref().lent };
        // SAFETY: the callee's frames are gone before this awaiter is: see its `Drop`.
        let chain = match call.start(unsafe { Cx::new(scope) }, PURE).into_outcome() {
            Ok(value) => return self.ready(value),
            Err(chain) => chain,
        };
        if waiting.get().is_some() {
            foreign_await();
        }
        // SAFETY: the stage is `Done`, and is no null pointer. `loan` has checked that it lies in the
        // frame, so `waiting` outlasts it.
        unsafe {
            self.stage.get().write(Stage::Offered(ManuallyDrop::new(chain), waiting.into()));
            waiting.set(Some(Hole(NonNull::new_unchecked(self.stage.get()).cast())));
        }
        Poll::Pending
    }
}

impl<C: Cps> Drop for Awaiter<C> {
    /// Small enough to be inlined even where a panic unwinds.
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the stage is not used again. A hole that points to it is cleared, or else the process
        // aborts.
        unsafe {
            if !matches!(*self.stage.get(), Stage::Done) {
                self.stage.get().read().discard();
            }
        }
    }
}

impl<C, T> Stage<C, T> {
    /// # Safety
    /// It is the stage of an awaiter that is being dropped.
    #[cold]
    #[inline(never)]
    unsafe fn discard(self) {
        match self {
            Self::Done => {}
            Self::Unstarted(call) => drop(ManuallyDrop::into_inner(call)),
            Self::Returned(value) => drop(ManuallyDrop::into_inner(value)),
            Self::Offered(chain, waiting) => {
                // SAFETY: it outlasts the awaiter, which lies in its frame.
                unsafe { waiting.as_ref() }.set(None);
                drop(ManuallyDrop::into_inner(chain));
            }
            Self::Linked => abort("kont: a C call was dropped while its callee was still running"),
        }
    }
}

/// A panic while unwinding, which is how `core` aborts.
#[cold]
#[inline(never)]
pub(super) fn abort(cause: &str) -> ! {
    struct Abort;
    impl Drop for Abort {
        fn drop(&mut self) {
            panic!("kont: what is being dropped may still be borrowed");
        }
    }

    let _abort = Abort;
    panic!("{cause}");
}

/// Never ready, for a body that is about to be dropped. It checks that one of ours is polling.
pub struct Halt(u8);

impl Halt {
    pub(super) const NEW: Self = Self(0);
}

impl Future for Halt {
    type Output = Infallible;

    #[inline(always)]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Infallible> {
        if !IN_DIRECT_MODE.has_lent(context) {
            ON_A_MACHINE.loan::<(), _>(context, &self.0);
        }
        Poll::Pending
    }
}
