//! Gives each delimiter an identity. Addresses would not do: they are reused.

use core::num::NonZero;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Unique in the process. A count for each thread would not do: on targets without native
/// thread-locals, it starts again while the thread's destructors run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Id(NonZero<u64>);

impl Id {
    /// Belongs to no delimiter.
    pub(super) const NONE: Self = Self(NonZero::<u64>::MIN);

    #[cfg(feature = "grow-stack")]
    #[inline]
    pub(super) fn fresh() -> Self {
        use core::cell::Cell;
        /// A thread takes this many at a time.
        const BATCH: u64 = 1 << if usize::BITS < 64 { 32 } else { 16 };
        std::thread_local!(static NEXT: Cell<u64> = const { Cell::new(0) });

        /// Cannot unwind, or each delimiter would need a landing pad.
        #[cold]
        #[inline(never)]
        extern "C" fn next_batch() -> u64 {
            ticket().checked_mul(BATCH).unwrap_or_else(|| exhausted())
        }

        let next = NEXT.get();
        let next = if next.is_multiple_of(BATCH) { next_batch() } else { next };
        NEXT.set(next.wrapping_add(1));
        // SAFETY: it is no multiple of `BATCH`, or it starts a batch, and no ticket is zero.
        Self(unsafe { NonZero::new_unchecked(next) })
    }

    #[cfg(not(feature = "grow-stack"))]
    pub(super) fn fresh() -> Self {
        Self(Self::NONE.0.saturating_add(ticket()))
    }
}

/// A number from 1 up that no other call returns.
fn ticket() -> u64 {
    static NEXT: AtomicUsize = AtomicUsize::new(1);
    #[allow(deprecated, reason = "its new name needs Rust 1.95")]
    let next = NEXT.fetch_update(Relaxed, Relaxed, |next| next.checked_add(1));
    next.unwrap_or_else(|_| exhausted()) as u64
}

#[cold]
fn exhausted() -> ! {
    panic!("kont: no identity is left for a new delimiter")
}

#[cold]
#[track_caller]
pub(super) fn not_on_the_continuation(target: &str) -> ! {
    panic!(
        "kont: {target} is not on the current continuation: it has ended, it is inside a captured \
         continuation, or it lies beyond an N frame, such as a plain closure or a call without `c!`"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::thread;
    use std::vec::Vec;

    /// A new thread starts as a thread does whose thread-locals have been reset.
    #[test]
    fn no_two_threads_share_an_identity() {
        let take = || Vec::from_iter((0..70_000).map(|_| Id::fresh().0));
        let mut all = [take(), thread::spawn(take).join().unwrap(), take()].concat();
        all.push(Id::NONE.0);
        all.sort_unstable();
        assert!(all.windows(2).all(|pair| pair[0] != pair[1]));
    }
}
