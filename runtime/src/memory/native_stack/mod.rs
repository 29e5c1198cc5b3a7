//! The native stack with `grow-stack`: whether code may stay on it.
//!
//! Only the thread's own stack and kont's segments have known bounds, and only they have a budget.
//! An N entry leaves any other stack at once, unless `stacker` has made it and reports room.

mod bounds;
mod segment;
mod spare;
mod stacker_limit;
mod window;

use super::{ALWAYS_SPILL, floor_below, limit, stack_pointer};
use segment::needed_for;
use window::{LARGEST_RESERVE, OVERSHOOT, Window};

pub use segment::grow;

psm::psm_stack_manipulation! {
    yes { pub(super) const CAN_SWITCH: bool = true; }
    // On Windows, `stacker` switches to a fiber.
    no { pub(super) const CAN_SWITCH: bool = cfg!(all(windows, not(miri))); }
}

/// Whether a function may start in direct mode.
#[inline]
pub fn has_budget() -> bool {
    let (window, at) = (Window::last(), stack_pointer());
    !ALWAYS_SPILL && (window.depth(at) < window.budget || finds_budget(at))
}

#[cold]
#[inline(never)]
fn finds_budget(at: usize) -> bool {
    Window::around(at).is_some_and(|window| window.depth(at) < window.budget)
}

/// Whether an N entry may stay on this stack.
#[inline]
pub fn has_room() -> bool {
    let (window, at) = (Window::last(), stack_pointer());
    !CAN_SWITCH || window.depth(at) < window.room || finds_room(at, 0)
}

/// Whether an N entry may stay at `at`, with at least `needed` bytes below it.
#[cold]
#[inline(never)]
fn finds_room(at: usize, needed: usize) -> bool {
    match Window::around(at) {
        Some(window) => window.depth(at) < window.room && window.size - window.depth(at) > needed,
        None => stacker_limit::left_on_a_users_segment()
            .is_some_and(|left| left > needed.max(LARGEST_RESERVE + OVERSHOOT)),
    }
}

#[inline]
pub(crate) fn with_room<T>(run: impl FnOnce() -> T) -> T {
    if has_room() { run() } else { grow(run) }
}

/// The same for a machine that passes a `V` around.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn with_room_for<V, T>(run: impl FnOnce() -> T) -> T {
    let needed = const { needed_for::<V>() };
    let is_roomy = if needed == 0 { has_room() } else { finds_room(stack_pointer(), needed) };
    if is_roomy { run() } else { grow(run) }
}

/// A destructor has to finish, so the limit does not apply.
#[inline]
pub fn with_room_to_drop(run: impl FnOnce()) {
    if has_room() { run() } else { limit::waived(|| grow(run)) }
}

/// The address below which C calls that start here move to the heap.
#[inline]
pub(crate) fn floor() -> usize {
    let (window, at) = (Window::last(), stack_pointer());
    // In the window of another stack, the depth is past any budget.
    floor_below(at, window.budget.saturating_sub(window.depth(at)))
}
