//! Takes a body whose only C operation is `yield_!`, and gives a coroutine.
//!
//! It has one frame, of a known type, and needs no machine. So its body can be inlined where it is
//! resumed, and then an item never leaves the registers.

use super::convention::Awaited;
use super::fiber::{Yield, Yielder, beyond_its_generator};
use super::id::Id;
use super::resumable::{Phase, Resumable, State};
use super::step::Invariant;
use super::waker::{Lender, Loan, foreign_await};
use crate::memory::native_stack::{has_room, with_room, with_room_to_drop};
use crate::memory::pool::{self, Release};
use core::cell::Cell;
use core::marker::{PhantomData, PhantomPinned};
use core::mem::{forget, needs_drop, replace};
use core::pin::Pin;
use core::ptr::NonNull;
use core::task::{Context, Poll};

/// The body is the future `F` that `M` makes.
pub struct Leaf<M, F, Y, U> {
    stage: Stage<M, F>,
    types: Invariant<(F, Y, U)>,
}

enum Stage<M, F> {
    Unstarted(M),
    Suspended(Owned<F>),
    Finished,
}

struct LeafFrame<F> {
    id: Id,
    future: F,
}

struct Owned<F>(NonNull<LeafFrame<F>>);

impl<F> Owned<F> {
    /// A function of its own, so that no copy of the body stays on the stack while it runs.
    #[inline]
    fn new<Y, U>(make: impl FnOnce(Yielder<Y, U>) -> F) -> Self {
        let id = Id::fresh();
        let future = make(Yielder::of(id));
        let frame = pool::allocate::<LeafFrame<F>>();
        // SAFETY: the memory is fresh, and made for this type.
        unsafe {
            (&raw mut (*frame.as_ptr()).id).write(id);
            (&raw mut (*frame.as_ptr()).future).write(future);
        }
        Self(frame)
    }
}

impl<F> Drop for Owned<F> {
    #[inline]
    fn drop(&mut self) {
        let frame = self.0;
        // SAFETY: the frame is live, and has no other owner.
        let release = move || unsafe {
            let _release = Release::new(frame);
            frame.drop_in_place();
        };
        // The body may own another generator, whose body owns another, and so on.
        with_room_to_drop(release);
    }
}

impl<M, F, Y, U> Drop for Leaf<M, F, Y, U> {
    #[inline]
    fn drop(&mut self) {
        match replace(&mut self.stage, Stage::Finished) {
            Stage::Unstarted(make) if needs_drop::<M>() => with_room_to_drop(|| drop(make)),
            other => drop(other),
        }
    }
}

/// The frame is on the heap, so nothing in a leaf is pinned.
impl<M, F, Y, U> Unpin for Leaf<M, F, Y, U> {}

/// What one poll trades with its awaiters.
struct Exchange<Y, U> {
    item: Cell<Option<Y>>,
    answer: Cell<Option<U>>,
}

/// The leaf that is being polled, and the [`Exchange`] of its types.
struct Polling(Id, NonNull<()>);

static LENDER: Lender = Lender::new();

impl<F: Future> LeafFrame<F> {
    /// # Safety
    /// The caller owns the frame, whose identity belongs to a coroutine of `Y` and `U`.
    #[inline(always)]
    unsafe fn poll<Y, U>(frame: NonNull<Self>, answer: Option<U>) -> State<Y, F::Output> {
        let exchange = Exchange::<Y, U> { item: Cell::new(None), answer: Cell::new(answer) };
        // SAFETY: the caller owns the frame, which never moves.
        let polled = unsafe {
            let polling = Polling((*frame.as_ptr()).id, NonNull::from(&exchange).cast());
            let loan = Loan::new(frame, polling);
            LENDER.poll(&loan, &raw mut (*frame.as_ptr()).future)
        };
        match polled {
            Poll::Ready(result) => State::Complete(result),
            Poll::Pending => {
                State::Yielded(exchange.item.take().unwrap_or_else(|| foreign_await()))
            }
        }
    }

    /// # Safety
    /// As for [`LeafFrame::poll`].
    #[cold]
    #[inline(never)]
    unsafe fn poll_with_room<Y, U>(frame: NonNull<Self>, answer: Option<U>) -> State<Y, F::Output> {
        // SAFETY: as the caller promises.
        with_room(|| unsafe { Self::poll(frame, answer) })
    }
}

impl<M: FnOnce(Yielder<Y, U>) -> F, F: Future, Y, U> Leaf<M, F, Y, U> {
    #[inline]
    pub(crate) fn new(make: M) -> Self {
        Self { stage: Stage::Unstarted(make), types: PhantomData }
    }

    /// Runs the frame, which a panic drops. No call gets `self`, so that can stay in registers.
    #[inline(always)]
    fn run(&mut self, owned: Owned<F>, answer: Option<U>) -> State<Y, F::Output> {
        // SAFETY: `begin` has made the frame for this leaf.
        let state = unsafe {
            if answer.is_some() && has_room() {
                LeafFrame::poll(owned.0, answer)
            } else {
                LeafFrame::poll_with_room(owned.0, answer)
            }
        };
        if let State::Yielded(_) = state {
            forget(replace(&mut self.stage, Stage::Suspended(owned)));
        }
        state
    }
}

impl<M: FnOnce(Yielder<Y, U>) -> F, F: Future, Y, U> Resumable for Leaf<M, F, Y, U> {
    type Yield = Y;
    type Resume = U;
    type Return = F::Output;

    #[inline]
    fn phase(&self) -> Phase {
        match self.stage {
            Stage::Unstarted(_) => Phase::Unstarted,
            Stage::Suspended(_) => Phase::Suspended,
            Stage::Finished => Phase::Finished,
        }
    }

    #[inline]
    fn begin(&mut self) -> State<Y, F::Output> {
        let Stage::Unstarted(make) = replace(&mut self.stage, Stage::Finished) else {
            unreachable!()
        };
        self.run(Owned::new(make), None)
    }

    #[inline(always)]
    fn carry_on(&mut self, answer: U) -> State<Y, F::Output> {
        let Stage::Suspended(owned) = replace(&mut self.stage, Stage::Finished) else {
            unreachable!()
        };
        self.run(owned, Some(answer))
    }
}

/// A `yield_!` in the body of a leaf.
#[inline]
pub fn pause<Y, U>(call: Yield<Y, U>) -> Pause<Y, U> {
    Pause { yielder: call.0, item: Cell::new(Some(call.1)), _pinned: PhantomPinned }
}

/// Not `Send`.
pub struct Pause<Y, U> {
    yielder: Yielder<Y, U>,
    item: Cell<Option<Y>>,
    _pinned: PhantomPinned,
}

impl<Y, U> Future for Pause<Y, U> {
    type Output = Awaited<U>;

    #[inline]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Awaited<U>> {
        // SAFETY: this lender lends nothing else, and the loan outlasts this poll.
        let Polling(id, exchange) = unsafe { &LENDER.loan(context, &*self).as_ref().lent };
        // SAFETY: the item is gone only once the identity has shown that the exchange has these
        // types. A pinned awaiter stays in its frame, whose types never change.
        let exchange = || unsafe { exchange.cast::<Exchange<Y, U>>().as_ref() };
        let Some(item) = self.item.take() else {
            let Some(answer) = exchange().answer.take() else { return Poll::Pending };
            return Poll::Ready(Awaited(answer));
        };
        if !self.yielder.names(*id) {
            // The panic may be caught, and this awaiter polled again.
            self.item.set(Some(item));
            beyond_its_generator();
        }
        exchange().item.set(Some(item));
        Poll::Pending
    }
}
