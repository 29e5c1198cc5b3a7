//! Takes a frame's `.await`s, and gives foreign futures the executor's own waker.
//!
//! The lent one wakes as well, but `will_wake` tells it from its clones. A future that wakes the
//! waker it replaces would then spin, and some accept only their executor's.
//!
//! An `.await` that kont can see is wrapped. One that a macro writes cannot be, so such a body runs
//! with the executor's waker, and its own awaiters ask for the loan, at the price of a second poll.

use super::checked::Body;
use super::turn::{LENDER, executors};
use crate::machine::waker::{Lender, foreign_await};
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

static ASKER: Lender = Lender::new();
/// An awaiter leaves this in the context, to be polled again with the loan.
static REQUEST: Waker = ASKER.without_a_loan();

/// What is awaited. It has no bound, so that rustc reports only once that it is no future.
pub struct Foreign<F>(F);

/// In a tuple, where no lint finds the user's brackets needless.
#[inline(always)]
pub fn foreign<F>((future,): (F,)) -> Foreign<F> {
    Foreign(future)
}

#[diagnostic::do_not_recommend]
impl<F: IntoFuture> IntoFuture for Foreign<F> {
    type Output = F::Output;
    type IntoFuture = ForeignFuture<F::IntoFuture>;

    #[inline(always)]
    #[track_caller]
    fn into_future(self) -> Self::IntoFuture {
        ForeignFuture(self.0.into_future())
    }
}

/// Polls its future with the executor's waker.
pub struct ForeignFuture<F>(F);

impl<F: Future> Future for ForeignFuture<F> {
    type Output = F::Output;

    #[inline]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        // SAFETY: nothing moves the field, and the type is `Unpin` only if that is.
        let future = unsafe { self.map_unchecked_mut(|this| &mut this.0) };
        future.poll(&mut Context::from_waker(executors(context.waker())))
    }
}

/// A body in which a macro may await, or the future that it makes.
pub struct Unlent<T>(pub(super) T);

impl<B: Body> Body for Unlent<B> {
    type Effects = B::Effects;
    type Output = B::Output;
    type Future = Unlent<B::Future>;
    const IS_FLAT: bool = B::IS_FLAT;

    #[inline(always)]
    fn make(self, effects: B::Effects) -> Self::Future {
        Unlent(self.0.make(effects))
    }
}

impl<F: Future> Future for Unlent<F> {
    type Output = F::Output;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        if !LENDER.has_lent(context) {
            foreign_await();
        }
        // SAFETY: as for `ForeignFuture`.
        let mut future = unsafe { self.map_unchecked_mut(|this| &mut this.0) };
        let lent = context.waker();
        // In place, as without `std` an awaiter knows its thread by the context's address.
        *context = Context::from_waker(executors(lent));
        loop {
            match future.as_mut().poll(context) {
                Poll::Pending if ASKER.has_lent(context) => *context = Context::from_waker(lent),
                polled => return polled,
            }
        }
    }
}

/// An awaiter in an [`Unlent`] body.
pub struct Asking<A>(A);

#[inline(always)]
pub fn asking<A>(awaiter: A) -> Asking<A> {
    Asking(awaiter)
}

impl<A: Future> Future for Asking<A> {
    type Output = A::Output;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<A::Output> {
        if !LENDER.has_lent(context) {
            *context = Context::from_waker(&REQUEST);
            return Poll::Pending;
        }
        // SAFETY: as for `ForeignFuture`.
        let polled = unsafe { self.map_unchecked_mut(|this| &mut this.0) }.poll(context);
        *context = Context::from_waker(executors(context.waker()));
        polled
    }
}
