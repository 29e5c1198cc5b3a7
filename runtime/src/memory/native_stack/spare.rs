//! Segments that a thread keeps for its next call. `stacker` maps a new one each time, which takes
//! hundreds of times as long as a shallow call.
#![allow(unsafe_code)]

/// Runs `run` on a spare of at least `size` bytes, and returns whether there was one.
pub(super) use system::try_on_a_spare;

#[cfg(not(any(
    target_os = "linux",
    target_os = "android",
    target_os = "freebsd",
    target_vendor = "apple"
)))]
mod system {
    pub(crate) fn try_on_a_spare(_size: usize, _run: &mut dyn FnMut()) -> bool {
        false
    }
}

#[cfg(any(
    target_os = "linux",
    target_os = "android",
    target_os = "freebsd",
    target_vendor = "apple"
))]
mod system {
    use super::super::bounds::Bounds;
    use core::cell::Cell;
    use core::ptr::without_provenance_mut;
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    psm::psm_stack_manipulation! {
        yes { use psm::on_stack; }
        no {
            unsafe fn on_stack<R>(_low: *mut u8, _size: usize, _run: impl FnOnce() -> R) -> R {
                unreachable!("no segment is taken where stacks cannot be switched")
            }
        }
    }

    /// A whole number of pages on every system.
    const GUARD: usize = 64 << 10;

    /// A mapping that starts with a guard.
    struct Spare {
        start: *mut u8,
        length: usize,
    }

    std::thread_local! {
        /// Two, for calls on a segment that go through another library's stack and need another.
        static SPARES: [Cell<Option<Spare>>; 2] = const { [const { Cell::new(None) }; 2] };
    }

    impl Spare {
        fn map(length: usize) -> Option<Self> {
            let (access, kind) =
                (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
            let hint = without_provenance_mut(low_address(length).unwrap_or(0));
            // SAFETY: without `MAP_FIXED` the mapping is a new one, and the guard is a part of it.
            unsafe {
                let start = libc::mmap(hint, length, access, kind, -1, 0);
                let spare =
                    (start != libc::MAP_FAILED).then(|| Self { start: start.cast(), length })?;
                (libc::mprotect(start, GUARD, libc::PROT_NONE) == 0).then_some(spare)
            }
        }

        /// Takes the place of the smaller spare, unless that is larger still.
        fn keep(self) {
            _ = SPARES.try_with(|slots| {
                let mut all = [Some(self), slots[0].take(), slots[1].take()];
                all.sort_unstable_by_key(|spare| spare.as_ref().map(|it| it.length));
                let [_smallest, second, first] = all;
                slots[0].set(first);
                slots[1].set(second);
            });
        }
    }

    impl Drop for Spare {
        fn drop(&mut self) {
            // SAFETY: this owns the mapping, and no code runs on it.
            unsafe { libc::munmap(self.start.cast(), self.length) };
        }
    }

    /// An address far below the thread's stack that is likely to be free.
    ///
    /// `stacker` cannot be told of a spare. Below its limit it finds no room, and so a user's
    /// `maybe_grow` moves to a segment of its own. Above, it would run off the end of the spare.
    fn low_address(length: usize) -> Option<usize> {
        static MAPPED: AtomicUsize = AtomicUsize::new(0);
        let half = Bounds::of_this_thread()?.low / 2;
        let offset = MAPPED.fetch_add(length, Relaxed).checked_rem(half / 2)?;
        Some((half - offset).checked_sub(length)? / GUARD * GUARD)
    }

    fn misleads_stacker() -> bool {
        stacker::remaining_stack().is_some_and(|left| left > 0)
    }

    pub(crate) fn try_on_a_spare(size: usize, run: &mut dyn FnMut()) -> bool {
        let Some(length) = size.saturating_add(GUARD).checked_next_multiple_of(GUARD) else {
            return false;
        };
        let kept = SPARES.try_with(|slots| {
            slots.iter().find_map(|slot| slot.take().filter(|spare| spare.length >= length))
        });
        let Some(spare) = kept.ok().flatten().or_else(|| Spare::map(length)) else { return false };
        let attempt = || (!misleads_stacker()).then(|| catch_unwind(AssertUnwindSafe(run)));
        // SAFETY: the spare is whole pages above a guard, nothing else uses it, and no panic
        // unwinds out of it.
        let outcome = unsafe { on_stack(spare.start.add(GUARD), spare.length - GUARD, attempt) };
        let Some(outcome) = outcome else { return false };
        spare.keep();
        outcome.unwrap_or_else(|panic| resume_unwind(panic));
        true
    }
}
