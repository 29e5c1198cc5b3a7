//! Tells whose stack `stacker` is measuring, as users may call it too.
//!
//! `stacker` keeps one address for each thread: the low end of the last stack that it made or found.

use super::bounds::Bounds;
use crate::memory::stack_pointer;
use core::cell::Cell;

/// How far two estimates of one limit may differ. No two stacks end that close together.
const TOLERANCE: usize = 4 << 10;
/// On Windows, `stacker` allows for fewer guard pages than [`Bounds`] does.
const GUARDS: usize = if cfg!(windows) { 32 << 10 } else { 0 };

std::thread_local! {
    /// The limit of the last segment that `stacker` has made for kont.
    static OURS: Cell<usize> = const { Cell::new(0) };
}

/// The limit, and the bytes from here down to it, unless it lies above.
#[inline(never)]
fn measure() -> Option<(usize, usize)> {
    let left = stacker::remaining_stack().filter(|&left| left > 0)?;
    Some((stack_pointer().saturating_sub(left), left))
}

/// What is left of a segment that a user has asked for. It is asked each time, as the segment may
/// have given way to another of a different size.
pub(super) fn left_on_a_users_segment() -> Option<usize> {
    let (limit, left) = measure()?;
    let is_the_threads =
        Bounds::of_this_thread().is_some_and(|it| it.low.abs_diff(limit) < TOLERANCE + GUARDS);
    (!is_the_threads && OURS.get().abs_diff(limit) >= TOLERANCE).then_some(left)
}

/// Runs `run` on a new segment that `stacker` knows.
pub(super) fn on_a_new_segment(size: usize, run: &mut dyn FnMut()) {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            OURS.set(self.0);
        }
    }

    stacker::grow(size, || {
        let _restore = Restore(OURS.replace(measure().map_or(0, |(limit, _)| limit)));
        run();
    });
}
