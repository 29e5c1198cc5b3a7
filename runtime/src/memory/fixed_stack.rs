//! A native stack that can be neither measured nor switched, so C code uses little of it: without
//! `grow-stack`, and on WebAssembly.

pub(super) const CAN_SWITCH: bool = false;

/// Whether a function may start in direct style.
#[inline]
pub fn has_budget() -> bool {
    false
}

/// Whether an N entry may stay on this stack.
#[inline]
pub fn has_room() -> bool {
    true
}

#[inline]
pub fn grow<T>(run: impl FnOnce() -> T) -> T {
    run()
}

#[inline]
pub(crate) fn with_room<T>(run: impl FnOnce() -> T) -> T {
    run()
}

#[inline]
#[expect(clippy::extra_unused_type_parameters)]
pub(crate) fn with_room_for<V, T>(run: impl FnOnce() -> T) -> T {
    run()
}

#[inline]
pub fn with_room_to_drop(run: impl FnOnce()) {
    run();
}

/// The address below which C calls that start here move to the heap.
#[inline]
pub(crate) fn floor() -> usize {
    super::floor_below(super::stack_pointer(), 0)
}
