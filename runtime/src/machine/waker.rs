//! Takes what a poll lends to the awaiters in its frame, and gives it to them through the waker.

use core::cell::Cell;
use core::mem::ManuallyDrop;
use core::pin::Pin;
use core::ptr::{self, NonNull};
use core::sync::atomic::AtomicBool;
use core::task::{Context, Poll, RawWaker, RawWakerVTable, Waker};

/// Equal for a poll and an awaiter only if both are on one thread.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Origin(*const u8);

impl Origin {
    /// A thread-local's address, which the optimiser sees through.
    #[cfg(feature = "grow-stack")]
    #[inline]
    fn of(_: &Context<'_>) -> Self {
        std::thread_local!(static MARKER: Cell<u8> = const { Cell::new(0) });
        Self(MARKER.with(|marker| marker.as_ptr()))
    }

    /// Unlike its waker, a context cannot leave its thread.
    #[cfg(not(feature = "grow-stack"))]
    #[inline]
    fn of(context: &Context<'_>) -> Self {
        Self(ptr::from_ref(context).cast())
    }
}

/// What one poll of a frame lends to the awaiters in it.
#[repr(C)]
pub(super) struct Loan<T> {
    start: usize,
    size: usize,
    origin: Cell<Origin>,
    pub(super) lent: T,
}

impl<T> Loan<T> {
    #[inline]
    pub(super) fn new<F>(frame: NonNull<F>, lent: T) -> Self {
        Self {
            start: frame.addr().get(),
            size: size_of::<F>(),
            origin: Cell::new(Origin(ptr::null())),
            lent,
        }
    }
}

/// Each kind of frame has one in a `static`, whose address tells its wakers from all others.
pub(super) struct Lender {
    vtable: RawWakerVTable,
    /// Keeps the address its own. A read-only static may share one with an equal constant, and with
    /// LTO it does: with the vtable of its clones.
    _writable: AtomicBool,
}

impl Lender {
    /// A clone knows nothing of the poll, which it may outlive.
    pub(super) const fn new() -> Self {
        let clone = |_| RawWaker::new(Waker::noop().data(), Waker::noop().vtable());
        Self::with(RawWakerVTable::new(clone, |_| (), |_| (), |_| ()))
    }

    /// The functions get the address of the [`Loan`], on any thread. A clone must not be a loan.
    pub(super) const fn with(vtable: RawWakerVTable) -> Self {
        Self { vtable, _writable: AtomicBool::new(false) }
    }

    /// # Safety
    /// `future` is the live body of the loan's frame, which never moves, and is not in use.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn poll<T, F: Future>(
        &'static self,
        loan: &Loan<T>,
        future: *mut F,
    ) -> Poll<F::Output> {
        let data = ptr::from_ref(loan).cast();
        // SAFETY: the waker's functions expect the loan, which outlasts it.
        let waker = ManuallyDrop::new(unsafe { Waker::new(data, &self.vtable) });
        let mut context = Context::from_waker(&waker);
        loan.origin.set(Origin::of(&context));
        // SAFETY: as the caller promises.
        unsafe { Pin::new_unchecked(&mut *future) }.poll(&mut context)
    }

    /// For a lender that lends nothing.
    #[inline(always)]
    pub(super) const fn without_a_loan(&'static self) -> Waker {
        // SAFETY: the waker's functions ignore its data.
        unsafe { Waker::new(ptr::null(), &self.vtable) }
    }

    #[inline(always)]
    pub(super) fn poll_without_a_loan<F: Future>(
        &'static self,
        future: Pin<&mut F>,
    ) -> Poll<F::Output> {
        let waker = ManuallyDrop::new(self.without_a_loan());
        future.poll(&mut Context::from_waker(&waker))
    }

    #[inline(always)]
    pub(super) fn has_lent(&'static self, context: &Context<'_>) -> bool {
        ptr::eq(context.waker().vtable(), &raw const self.vtable)
    }

    /// What the running poll has lent, which lasts as long as `context` is borrowed. It panics
    /// unless the poll is of this kind and on this thread, and `awaiter` lies inside its frame.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(super) fn loan<T, A>(
        &'static self,
        context: &Context<'_>,
        awaiter: &A,
    ) -> NonNull<Loan<T>> {
        if !self.has_lent(context) {
            foreign_await();
        }
        let loan = context.waker().data().cast::<Loan<()>>();
        // SAFETY: a waker with this vtable is only lent, by the poll that it points to. These fields
        // do not change during the poll, so any thread may read them.
        let (start, size, origin) = unsafe { ((*loan).start, (*loan).size, (*loan).origin.get()) };
        // A wrapper that binds a value to a thread lets another thread borrow the waker, and make an
        // awaiter of its own inside the frame.
        if ptr::from_ref(awaiter).addr().wrapping_sub(start) >= size
            || origin != Origin::of(context)
        {
            foreign_await();
        }
        // SAFETY: it was a reference.
        unsafe { NonNull::new_unchecked(loan.cast_mut().cast()) }
    }
}

#[cold]
#[track_caller]
pub(super) fn foreign_await() -> ! {
    panic!(
        "kont: C code cannot mix with other futures: a macro has put an `.await` into a `#[cps]` \
         body, or has moved a C call into an `async` block of its own"
    )
}
