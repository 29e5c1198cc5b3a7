//! Takes an address, and gives the known stack that it lies on, if any.
//!
//! Another library may switch stacks at any call, and free one without notice. So a window is kept
//! only for a stack that is sure to be there: the thread's own, or a segment that is in use.

use super::bounds::Bounds;
use crate::memory::{MINIMUM_BUDGET, stack_pointer};
use alloc::vec::Vec;
use core::cell::Cell;

const SMALLEST_RESERVE: usize = 48 << 10;
pub(super) const LARGEST_RESERVE: usize = 512 << 10;
/// What the last N entry to stay may take: its C calls' budget, and the frames at either end.
pub(super) const OVERSHOOT: usize = MINIMUM_BUDGET + (8 << 10);

/// From the top down, a stack has a budget for direct style and shallow C calls, a margin in which
/// only twins run, and a reserve for N code. An N entry that would reach the reserve moves away.
#[derive(Clone, Copy)]
pub(super) struct Window {
    top: usize,
    /// The distances from `top` to the margin, the last place for an N entry, and the end.
    pub(super) budget: usize,
    pub(super) room: usize,
    pub(super) size: usize,
}

std::thread_local! {
    static LAST: Cell<Window> = const { Cell::new(Window::NONE) };
    /// The segments that another library has switched away from, in the order of their addresses.
    static SUSPENDED: Cell<Vec<Window>> = const { Cell::new(Vec::new()) };
    /// While this is false, `SUSPENDED` is left alone and needs no destructor.
    static HAS_SUSPENDED: Cell<bool> = const { Cell::new(false) };
}

impl Window {
    const NONE: Self = Self { top: 0, budget: 0, room: 0, size: 0 };

    fn new(top: usize, size: usize) -> Self {
        let reserve = (size / 4).clamp(SMALLEST_RESERVE, LARGEST_RESERVE);
        let room = size.saturating_sub(reserve + OVERSHOOT);
        Self { top, budget: size.saturating_sub(2 * reserve), room, size }
    }

    /// The window that was found last, which may be that of another stack.
    #[inline(always)]
    pub(super) fn last() -> Self {
        LAST.get()
    }

    #[inline(always)]
    pub(super) fn depth(self, at: usize) -> usize {
        self.top.wrapping_sub(at)
    }

    /// Not a field, as a `bool` in the thread-local adds a comparison to each read of it.
    pub(super) fn is_segment(self) -> bool {
        self.size != 0 && Bounds::of_this_thread().is_none_or(|thread| thread.high != self.top)
    }

    fn contains(self, at: usize) -> bool {
        self.depth(at) < self.size
    }

    /// The window that contains `at`, which becomes the last one.
    pub(super) fn around(at: usize) -> Option<Self> {
        let last = LAST.get();
        if last.contains(at) {
            return Some(last);
        }
        // Segments come first, as one may be a stretch of the thread's stack.
        let found = take_suspended(at).or_else(|| {
            let bounds = Bounds::of_this_thread()?;
            Some(Self::new(bounds.high, bounds.uncounted_size())).filter(|it| it.contains(at))
        })?;
        suspend(LAST.replace(found));
        Some(found)
    }
}

fn with_suspended<T>(action: impl FnOnce(&mut Vec<Window>) -> T) -> Option<T> {
    // The list comes out first, as the global allocator may run C code.
    let mut windows = SUSPENDED.try_with(Cell::take).ok()?;
    let result = action(&mut windows);
    HAS_SUSPENDED.set(!windows.is_empty());
    SUSPENDED.set(windows);
    Some(result)
}

/// Otherwise a recursion that suspends at each level would take a new segment at each level.
fn suspend(window: Window) {
    if window.is_segment() {
        with_suspended(|all| all.insert(all.partition_point(|it| it.top < window.top), window));
    }
}

fn take_suspended(at: usize) -> Option<Window> {
    if !HAS_SUSPENDED.get() {
        return None;
    }
    with_suspended(|all| {
        let index = all.partition_point(|it| it.top < at);
        all.get(index)?.contains(at).then(|| all.remove(index))
    })?
}

/// Runs `run` at the top of a segment of `size` bytes. `outer` is the last window, if the caller of
/// the segment is in it.
pub(super) fn on_a_segment(size: usize, outer: Option<Window>, run: impl FnOnce()) {
    struct Leave {
        top: usize,
        outer: Window,
    }

    impl Drop for Leave {
        fn drop(&mut self) {
            // If the segment was suspended, this takes it off the list, and files the last one.
            Window::around(self.top);
            LAST.set(self.outer);
        }
    }

    let top = stack_pointer();
    let _leave = Leave { top, outer: outer.unwrap_or(Window::NONE) };
    let last = LAST.replace(Window::new(top, size));
    if outer.is_none() {
        suspend(last);
    }
    run();
}
