//! Takes the sizes of heap frames and stack segments as they are allocated, and panics past the
//! limit.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static LIMIT: AtomicUsize = AtomicUsize::new(1 << 30);

/// Sets how many bytes of heap frames and stack segments one computation may hold, for the whole
/// process. The default is 1 GiB. Past the limit, the computation panics. The stack that it starts
/// on does not count, and a segment counts once it is outgrown.
///
/// ```
/// #[kont::cps]
/// fn endless(n: u64) -> u64 {
///     if n == u64::MAX { 0 } else { endless(n + 1).rotate_left(1) }
/// }
///
/// kont::set_stack_limit(16 << 20);
/// assert!(std::panic::catch_unwind(|| endless(0)).is_err());
/// ```
pub fn set_stack_limit(bytes: usize) {
    LIMIT.store(bytes, Relaxed);
}

#[cold]
fn exceeded(limit: usize) -> ! {
    panic!(
        "kont: this computation holds more than {limit} bytes of frames: \
         end the recursion, or raise the limit with `kont::set_stack_limit`. \
         A call that stays N may take far more room than a C call: \
         find it with `#[cps(inspect)]`, and mark it with `c!`"
    )
}

pub(crate) use count::*;

#[cfg(feature = "grow-stack")]
mod count {
    use super::{LIMIT, Relaxed, exceeded};
    use core::cell::Cell;

    std::thread_local! {
        static HELD: Cell<usize> = const { Cell::new(0) };
        /// What the thread holds apart from the running computation. There is none until code moves
        /// to the heap or outgrows a segment, as its native stack bounds what it can take.
        static BASELINE: Cell<usize> = const { Cell::new(usize::MAX) };
        static IS_WAIVED: Cell<bool> = const { Cell::new(false) };
    }

    /// Panics if a computation that holds this much is past the limit.
    pub(crate) fn check(held: usize) {
        let limit = LIMIT.load(Relaxed);
        if held > limit && !IS_WAIVED.get() && !std::thread::panicking() {
            exceeded(limit);
        }
    }

    /// Counts `bytes`, or panics and counts nothing.
    pub(crate) fn charge(bytes: usize) {
        let held = HELD.get().saturating_add(bytes);
        check(held.saturating_sub(BASELINE.get()));
        HELD.set(held);
    }

    /// Counts `bytes` that a task has counted so far.
    #[inline]
    pub(crate) fn take_over(bytes: usize) {
        HELD.set(HELD.get().saturating_add(bytes));
    }

    /// On targets without native thread-locals, the count starts again while destructors run.
    #[inline]
    pub(crate) fn refund(bytes: usize) {
        HELD.set(HELD.get().saturating_sub(bytes));
    }

    /// While one lives, the limit applies to what it holds. That includes the computations that it
    /// runs, but no frames that others have suspended or leaked.
    pub(crate) struct Computation {
        outer_baseline: usize,
    }

    impl Computation {
        /// For a computation that already holds `held` bytes.
        #[inline]
        pub(crate) fn enter(held: usize) -> Self {
            let baseline = BASELINE.get().min(HELD.get().saturating_sub(held));
            Self { outer_baseline: BASELINE.replace(baseline) }
        }
    }

    impl Drop for Computation {
        #[inline]
        fn drop(&mut self) {
            BASELINE.set(self.outer_baseline);
        }
    }

    /// What the thread held when a generator was resumed. A generator can grow a little with each
    /// item, so it keeps a count of its own.
    pub(crate) struct Resumption(usize);

    impl Resumption {
        #[inline]
        pub(crate) fn begin() -> Self {
            Self(HELD.get())
        }

        /// Adds what has changed to `held`, and panics if that is past the limit.
        #[inline]
        pub(crate) fn end(self, held: &Cell<usize>) {
            if HELD.get() != self.0 {
                self.count(held);
            }
        }

        #[cold]
        fn count(self, held: &Cell<usize>) {
            // Frames that it has handed out with its items may have been freed since.
            held.set(held.get().min(self.0).saturating_add(HELD.get()).saturating_sub(self.0));
            check(held.get());
        }
    }

    /// Runs `run` with no limit.
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn waived(run: impl FnOnce()) {
        struct Restore(bool);
        impl Drop for Restore {
            fn drop(&mut self) {
                IS_WAIVED.set(self.0);
            }
        }

        let _restore = Restore(IS_WAIVED.replace(true));
        run();
    }
}

/// Without thread-locals, one count serves the process.
#[cfg(not(feature = "grow-stack"))]
mod count {
    use super::{AtomicUsize, LIMIT, Relaxed, exceeded};
    use core::sync::atomic::AtomicBool;

    static HELD: AtomicUsize = AtomicUsize::new(0);
    /// Stands in for `panicking`: destructors get as much again until the frames are gone.
    static UNWINDING: AtomicBool = AtomicBool::new(false);

    /// Counts `bytes`, or panics and counts nothing.
    pub(crate) fn charge(bytes: usize) {
        let (held, limit) = (HELD.load(Relaxed).saturating_add(bytes), LIMIT.load(Relaxed));
        if held <= limit / 2 {
            UNWINDING.store(false, Relaxed);
        } else if held > limit && (!UNWINDING.swap(true, Relaxed) || held / 2 > limit) {
            exceeded(limit);
        }
        HELD.fetch_add(bytes, Relaxed);
    }

    /// Panics if a task that holds this much is past the limit.
    pub(crate) fn check(held: usize) {
        let limit = LIMIT.load(Relaxed);
        if held > limit {
            exceeded(limit);
        }
    }

    /// Counts `bytes` that a task has counted so far.
    pub(crate) fn take_over(bytes: usize) {
        HELD.fetch_add(bytes, Relaxed);
    }

    pub(crate) fn refund(bytes: usize) {
        HELD.fetch_sub(bytes, Relaxed);
    }

    pub(crate) struct Computation;

    impl Computation {
        pub(crate) fn enter(_held: usize) -> Self {
            Self
        }
    }

    pub(crate) struct Resumption;

    impl Resumption {
        #[inline]
        pub(crate) fn begin() -> Self {
            Self
        }

        #[inline]
        pub(crate) fn end(self, _held: &core::cell::Cell<usize>) {}
    }
}

#[cfg(all(test, feature = "grow-stack"))]
mod tests {
    use super::*;

    #[test]
    fn a_refund_to_a_count_that_was_reset_leaves_it_empty() {
        let test = || {
            refund(1);
            let (resumption, held) = (Resumption::begin(), core::cell::Cell::new(0));
            charge(100);
            resumption.end(&held);
            held.get()
        };
        assert_eq!(std::thread::spawn(test).join().unwrap(), 100);
    }
}
