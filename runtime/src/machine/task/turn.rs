//! One turn of a task, and the waker by which its awaiters find it and foreign futures wake it.

use super::checked::Admits;
use crate::machine::chain::Chain;
use crate::machine::frame::Frame;
use crate::machine::id::Id;
use crate::machine::waker::{Lender, Loan};
use core::cell::Cell;
use core::mem::ManuallyDrop;
use core::ptr::NonNull;
use core::task::{Context, RawWaker, RawWakerVTable, Waker};

/// From when a task is polled or resumed until it stops.
pub(super) struct Turn<'a> {
    /// The executor's. Other threads may read this field, and no other.
    pub(super) waker: &'a Waker,
    /// The stack budget is spent below this address.
    pub(super) floor: usize,
    pub(super) admits: Admits,
    /// The bytes of the task's frames.
    pub(super) held: &'a Cell<usize>,
    /// The task's identity, which fixes the types of the two places that follow.
    pub(super) id: Id,
    /// A `Cell<Option<E>>`.
    pub(super) error: NonNull<()>,
    /// A [`Trade`](super::outlets::Trade).
    pub(super) trade: NonNull<()>,
}

/// One poll of a frame.
pub(super) struct Visit<'a> {
    pub(super) turn: &'a Turn<'a>,
    /// The callee that has just returned. Unless its awaiter takes it, it leaks: after this poll,
    /// its result may be on the wrong thread, or have outlived what it borrows.
    pub(super) returned: Cell<Option<Frame>>,
    /// A callee's frames. They leak unless the poll ends with their awaiter still waiting.
    pub(super) callees: Cell<Option<ManuallyDrop<Chain>>>,
}

pub(super) static LENDER: Lender = Lender::with(RawWakerVTable::new(
    |loan| {
        // SAFETY: this waker is only lent, so its poll is still going on.
        let clone = ManuallyDrop::new(unsafe { behind(loan) }.clone());
        RawWaker::new(clone.data(), clone.vtable())
    },
    |_| unreachable!("a waker that is only lent is never consumed"),
    // SAFETY: as for the clone.
    |loan| unsafe { behind(loan) }.wake_by_ref(),
    |_| (),
));

/// # Safety
/// `loan` is the data of a waker that [`LENDER`] has lent for `'a`.
#[inline]
unsafe fn behind<'a>(loan: *const ()) -> &'a Waker {
    // SAFETY: as the caller promises. Neither field changes, so any thread may read them.
    unsafe { (*loan.cast::<Loan<Visit<'a>>>()).lent.turn.waker }
}

/// The waker that `waker` stands for. Were each task in a task to wrap its parent's, a wake would
/// recurse through them all.
#[inline]
pub(super) fn executors(waker: &Waker) -> &Waker {
    if !LENDER.has_lent(&Context::from_waker(waker)) {
        return waker;
    }
    // SAFETY: the waker is borrowed, and so is still lent.
    unsafe { behind(waker.data()) }
}

impl<'a> Visit<'a> {
    /// The poll that `context` belongs to. It panics unless that is on this thread, and is of the
    /// frame that `awaiter` lies in.
    #[inline]
    #[track_caller]
    pub(super) fn of<A>(context: &'a Context<'_>, awaiter: &A) -> &'a Self {
        // SAFETY: this lender lends nothing else, and the loan lasts while `context` is borrowed.
        unsafe { &LENDER.loan::<Self, _>(context, awaiter).as_ref().lent }
    }
}
