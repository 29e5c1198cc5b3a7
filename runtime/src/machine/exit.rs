//! Takes a pinned body with `tail!`, and gives its result or the call that it leaves behind. The body
//! is then dropped where it stands.

use super::awaiter::{Halt, abort};
use super::convention::{Cps, PURE};
use super::pinned::{fits_the_stack, poll_in_direct_mode};
use super::step::{Cx, Step};
use super::trampoline::{Hop, Next};
use super::waker::foreign_await;
use core::cell::Cell;
use core::marker::PhantomPinned;
use core::pin::{Pin, pin};
use core::ptr::NonNull;
use core::task::{Context, Poll};

/// Takes the call that replaces a body.
struct Slot<'s, T> {
    next: Cell<Option<Next<'s, T>>>,
    is_lent: Cell<bool>,
    _pinned: PhantomPinned,
}

/// A borrow of a [`Slot`] that is checked at run time: a closure cannot return a future that holds
/// a borrow of its argument, and the body of an async closure cannot be marked for inlining.
pub struct Exit<'s, T>(NonNull<Slot<'s, T>>);

impl<'s, T> Slot<'s, T> {
    #[inline(always)]
    fn new() -> Self {
        Self { next: Cell::new(None), is_lent: Cell::new(false), _pinned: PhantomPinned }
    }

    /// # Safety
    /// The slot is lent once, and is dropped where it is, or else never freed.
    #[inline(always)]
    unsafe fn lend<F>(&self, make: impl FnOnce(Exit<'s, T>) -> F) -> UntilExit<'_, 's, F, T> {
        self.is_lent.set(true);
        UntilExit { body: make(Exit(self.into())), slot: self }
    }
}

impl<T> Drop for Slot<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.is_lent.get() {
            abort("kont: the exit of a `tail!` has outlived its body");
        }
    }
}

impl<'s, T> Exit<'s, T> {
    #[inline(always)]
    fn slot(&self) -> &Slot<'s, T> {
        // SAFETY: a slot that ends while it is lent aborts the process.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Drop for Exit<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.slot().is_lent.set(false);
    }
}

/// Ready with the result of the body, or with the call that it has left behind.
struct UntilExit<'e, 's, F, T> {
    body: F,
    slot: &'e Slot<'s, T>,
}

impl<'s, F: Future<Output = T>, T> Future for UntilExit<'_, 's, F, T> {
    type Output = Hop<'s, T>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let slot = self.slot;
        // SAFETY: the body is never moved out.
        match unsafe { self.map_unchecked_mut(|this| &mut this.body) }.poll(context) {
            Poll::Ready(value) => Poll::Ready(Ok(value)),
            Poll::Pending => slot.next.take().map_or(Poll::Pending, |next| Poll::Ready(Err(next))),
        }
    }
}

/// Runs the body that `make` returns, to its result or its exit. A brief body has no other C operation
/// but `go!`.
///
/// `'s` lies outside the body, so the arguments of the next call cannot borrow its locals.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn until_exit<'m, 's, const IS_BRIEF: bool, T: 's, F: Future<Output = T> + 's>(
    cx: Cx<'m, 's>,
    make: impl FnOnce(Exit<'s, T>) -> F + 's,
) -> Step<'m, 's, Hop<'s, T>> {
    if const { fits_the_stack::<F>() } && cx.scope.is_none() {
        let slot = Slot::new();
        // SAFETY: the slot is a local, which does not move.
        return cx.ret(match poll_in_direct_mode(unsafe { slot.lend(make) }.body) {
            Poll::Ready(value) => Ok(value),
            Poll::Pending => Err(slot.next.take().unwrap_or_else(|| foreign_await())),
        });
    }
    if const { fits_the_stack::<F>() && IS_BRIEF } {
        let slot = Slot::new();
        // SAFETY: the slot is a local, which does not move.
        return cx.pin_on_the_stack(unsafe { slot.lend(make) });
    }
    cx.pin_in_place(move || async move {
        let slot = Slot::new();
        // Outside the block, so that it is dropped if a destructor in the body panics.
        let outcome;
        {
            // SAFETY: the slot is a local of a pinned future.
            let mut body = pin!(unsafe { slot.lend(make) });
            outcome = body.as_mut().await;
        }
        outcome
    })
}

#[inline(always)]
pub fn tail<'s, T>(exit: &Exit<'s, T>, next: impl Cps<Output = T> + 's) -> Halt {
    exit.slot().next.set(Some(next.postpone(PURE)));
    Halt::NEW
}
