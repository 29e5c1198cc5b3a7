//! Pinned frames: a body that rustc has made into a future, and the awaiter of its C calls.
//!
//! A callee may borrow from the frame, for as long as its awaiter lives. So an awaiter hands over
//! a chain only if it lies inside the frame, where it cannot be leaked without the frame, and
//! takes the chain back if it is dropped first.

use super::chain::{Chain, Reason};
use super::convention::{Awaited, Cps, PURE};
use super::driver::Scope;
use super::frame::{Frame, Header, Kind, VTable};
use super::step::{Cx, Step};
use super::waker::{Lender, Loan, foreign_await};
use crate::memory::LARGE;
use crate::memory::pool::{self, Release};
use core::cell::{Cell, UnsafeCell};
use core::convert::Infallible;
use core::marker::PhantomPinned;
use core::mem::{ManuallyDrop, forget};
use core::pin::Pin;
use core::ptr::{self, NonNull};
use core::task::{Context, Poll};

/// Whether an awaiter has a callee.
#[derive(Clone, Copy)]
enum Link {
    Idle,
    /// In the `offer` of this poll, which is still going on.
    Offered(NonNull<Polling<'static>>),
    /// In a chain or a stack, inside the awaiter's frame.
    Linked,
}

#[repr(C)]
struct Hole<T> {
    link: Cell<Link>,
    value: UnsafeCell<Option<T>>,
}

#[repr(C)]
struct Suspended {
    header: Header,
    /// The start of the [`Hole`] that the frame waits at.
    hole: NonNull<Cell<Link>>,
}

#[repr(C)]
struct PinnedFrame<F> {
    suspended: Suspended,
    future: F,
}

/// One poll of a frame. Its awaiters find this through the waker.
struct Polling<'a> {
    scope: &'a Scope<'a>,
    /// Leaked unless an awaiter or the poll takes it.
    offer: Cell<Option<Offer>>,
}

/// A callee's frames, and the start of the [`Hole`] that waits for them.
type Offer = (ManuallyDrop<Chain>, NonNull<Cell<Link>>);

impl Polling<'_> {
    /// # Safety
    /// `link` starts a hole that waits for the result of `chain`, inside the frame being polled.
    #[inline]
    #[track_caller]
    unsafe fn offer(&self, chain: Chain, link: NonNull<Cell<Link>>) {
        if let Some(earlier) = self.offer.take() {
            self.offer.set(Some(earlier));
            foreign_await();
        }
        self.offer.set(Some((ManuallyDrop::new(chain), link)));
        // SAFETY: as the caller promises.
        unsafe { link.as_ref() }.set(Link::Offered(NonNull::from(self).cast()));
    }
}

static LENDER: Lender = Lender::new();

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

impl<F: Future> PinnedFrame<F> {
    const VTABLE: &'static VTable =
        &VTable { kind: Kind::Pinned, resume: Self::resume, discard: Self::discard };

    /// # Safety
    /// The caller owns the frame and gives it up. It has no callee.
    #[inline]
    unsafe fn poll(frame: NonNull<Self>, scope: &Scope<'_>) -> Result<F::Output, Chain> {
        let loan = Loan::new(frame, Polling { scope, offer: Cell::new(None) });
        // Declared later, so an awaiter that drops with the frame still finds the loan.
        let owned = Owned(frame);
        // SAFETY: the caller owns the frame, which never moves.
        if let Poll::Ready(value) = unsafe { LENDER.poll(&loan, &raw mut (*frame.as_ptr()).future) }
        {
            drop(owned);
            return Ok(value);
        }
        let Some((chain, hole)) = loan.lent.offer.take() else { foreign_await() };
        let chain = ManuallyDrop::into_inner(chain);
        // SAFETY: the awaiter is alive, or it would have taken its offer back. The frame waits
        // for the chain's result in that awaiter's hole.
        unsafe {
            if chain.reason() == Reason::Jump {
                hole.as_ref().set(Link::Idle);
                drop(owned);
                return Err(chain);
            }
            hole.as_ref().set(Link::Linked);
            (*frame.as_ptr()).suspended.hole = hole;
            forget(owned);
            Err(chain.link(Frame(frame.cast())))
        }
    }

    /// # Safety
    /// The frame is suspended, and its callee is gone.
    #[inline]
    unsafe fn unlink(frame: Frame) -> NonNull<Self> {
        // SAFETY: a linked awaiter cannot be dropped, so the hole is still there.
        unsafe { (*frame.0.cast::<Suspended>().as_ptr()).hole.as_ref().set(Link::Idle) };
        frame.0.cast()
    }

    unsafe fn resume(frame: Frame, scope: &Scope<'_>) -> Option<Chain> {
        // SAFETY: the callee has returned, and the next frame waits for this one's output.
        unsafe { scope.machine.settle(Self::poll(Self::unlink(frame), scope)) }
    }

    unsafe fn discard(frame: Frame) {
        // SAFETY: frames are discarded innermost first.
        drop(Owned(unsafe { Self::unlink(frame) }));
    }
}

/// # Safety
/// `frame` is a pinned frame that waits for a `T`.
#[inline]
pub(super) unsafe fn give<T>(frame: Frame, value: T) {
    // SAFETY: such a frame points to a `Hole<T>`, which is empty.
    unsafe {
        let hole = (*frame.0.cast::<Suspended>().as_ptr()).hole.cast::<Hole<T>>();
        hole.as_ref().value.get().write(Some(value));
    }
}

impl<'m, 's> Cx<'m, 's> {
    /// Runs a pinned body.
    #[inline]
    pub fn pin<F: Future + 's>(self, future: F) -> Step<'m, 's, F::Output> {
        let frame = pool::allocate::<PinnedFrame<F>>();
        let header = Header { next: None, vtable: PinnedFrame::<F>::VTABLE };
        let suspended = Suspended { header, hole: NonNull::dangling() };
        // SAFETY: the memory is fresh, and the future outlives `'s`. The frame has no callee yet.
        unsafe {
            (&raw mut (*frame.as_ptr()).suspended).write(suspended);
            (&raw mut (*frame.as_ptr()).future).write(future);
            if const { size_of::<F>() <= LARGE } {
                return self.step(PinnedFrame::poll(frame, self.scope));
            }
            let owned = Owned(frame);
            self.request(move |scope| {
                scope.machine.settle(PinnedFrame::poll(ManuallyDrop::new(owned).0, scope))
            })
        }
    }
}

/// Never ready, for a frame that is about to be dropped. It checks that one of ours is polling.
pub struct Halt(u8);

impl Halt {
    pub(crate) const NEW: Self = Self(0);
}

impl Future for Halt {
    type Output = Infallible;

    #[inline]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Infallible> {
        LENDER.loan::<(), _>(context, &self.0);
        Poll::Pending
    }
}

/// A C call in a pinned body.
#[inline]
pub fn call<C: Cps>(call: C) -> Awaiter<C> {
    let hole = Hole { link: Cell::new(Link::Idle), value: UnsafeCell::new(None) };
    Awaiter { call: Cell::new(Some(call)), hole, _pinned: PhantomPinned }
}

/// Not `Send`, and its `Drop` keeps what `C` borrows alive.
pub struct Awaiter<C: Cps> {
    call: Cell<Option<C>>,
    hole: Hole<C::Output>,
    _pinned: PhantomPinned,
}

impl<C: Cps> Future for Awaiter<C> {
    type Output = Awaited<C::Output>;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let Some(call) = self.call.take() else {
            // SAFETY: only `give` writes the value, and never during a poll.
            let value = unsafe { (*self.hole.value.get()).take() };
            let Some(value) = value else { return Poll::Pending };
            return Poll::Ready(Awaited(value));
        };
        // SAFETY: this lender lends nothing else, and the loan outlasts this poll.
        let polling = unsafe { &LENDER.loan::<Polling<'_>, _>(context, &self.hole).as_ref().lent };
        let hole = NonNull::from(&self.hole);
        // SAFETY: the callee's frames are gone before this awaiter is: see its `Drop`.
        match call.start(unsafe { Cx::new(polling.scope) }, PURE).into_outcome() {
            Ok(value) => Poll::Ready(Awaited(value)),
            Err(chain) => {
                // SAFETY: `loan` has checked where the hole lies.
                unsafe { polling.offer(chain, hole.cast()) };
                Poll::Pending
            }
        }
    }
}

impl<C: Cps> Drop for Awaiter<C> {
    #[inline]
    fn drop(&mut self) {
        if !matches!(self.hole.link.get(), Link::Idle) {
            withdraw(self.hole.link.get());
        }
    }
}

#[cold]
fn withdraw(link: Link) {
    /// A panic while unwinding, which is how `core` aborts.
    struct Abort;
    impl Drop for Abort {
        fn drop(&mut self) {
            panic!("kont: the callee may borrow what is being dropped");
        }
    }

    let Link::Offered(polling) = link else {
        let _abort = Abort;
        panic!("kont: a C call was dropped while its callee was still running");
    };
    // SAFETY: a poll changes the link of the awaiter that made an offer, or drops it, before it ends.
    if let Some((chain, _)) = unsafe { polling.as_ref() }.offer.take() {
        drop(ManuallyDrop::into_inner(chain));
    }
}
