//! Takes a closure, and runs it on a new segment of native stack.
//!
//! Every N entry names [`grow`], so it is written to instantiate little. The safe way, through
//! `Option`s and a `dyn` closure, takes seven instances a function, and slows users' builds.
#![allow(unsafe_code)]

use super::bounds::Bounds;
use super::window::{self, Window};
use super::{CAN_SWITCH, spare, stacker_limit};
use crate::memory::limit::{self, Computation};
use crate::memory::{LARGE, stack_pointer};
use core::cell::Cell;
use core::mem::{ManuallyDrop, MaybeUninit};

/// The stack that a machine needs to pass a `V` around, which unoptimised code copies some 30 times.
pub(super) const fn needed_for<V>() -> usize {
    /// Any N entry has room for the copies of a value up to this size.
    const SMALL: usize = if cfg!(debug_assertions) { LARGE / 4 } else { LARGE };
    if size_of::<V>() <= SMALL { 0 } else { size_of::<V>().saturating_mul(40) }
}

const SEGMENT: usize = 4 << 20;

/// Reads a closure, calls it, and writes its result.
type Call = unsafe fn(*const (), *mut ());

/// A stack's first segments come from `stacker`, so that a user's calls of it can measure them, and
/// a single deep run leaves no memory behind. Code that keeps coming back to the edge gets a spare.
const CROSSINGS_BEFORE_A_SPARE: u8 = 4;

std::thread_local! {
    /// How many segments have been taken directly from the stack in use.
    static CROSSINGS: Cell<u8> = const { Cell::new(0) };
}

/// What is in use of a segment. It counts towards the limit once the segment is outgrown, so a
/// shallow call that needs a segment is never refused.
struct Outgrown {
    size: usize,
    _computation: Computation,
}

impl Outgrown {
    fn new(size: usize) -> Self {
        let computation = Computation::enter(0);
        limit::charge(size);
        Self { size, _computation: computation }
    }
}

impl Drop for Outgrown {
    fn drop(&mut self) {
        limit::refund(self.size);
    }
}

/// The way from the stack in use to a new segment.
struct Crossing {
    size: usize,
    outer: Option<Window>,
    earlier: u8,
    _outgrown: Option<Outgrown>,
}

impl Crossing {
    fn new(size: usize) -> Self {
        let at = stack_pointer();
        let outer = Window::around(at);
        let outgrown = outer.filter(|it| it.is_segment()).map(|it| Outgrown::new(it.depth(at)));
        Self { size, outer, earlier: CROSSINGS.replace(0), _outgrown: outgrown }
    }

    /// # Safety
    /// `call` may be called once with these arguments.
    unsafe fn run(self, call: Call, closure: *const (), result: *mut ()) {
        // SAFETY: as the caller promises. Just one of the ways below runs it.
        let run = || unsafe { call(closure, result) };
        if !CAN_SWITCH {
            return run();
        }
        let mut enter = || window::on_a_segment(self.size, self.outer, run);
        if Bounds::of_this_thread().is_some_and(|it| it.extends(stack_pointer(), self.size)) {
            // Its next stretch serves as a segment, which leaves plain code all the rest.
            enter();
        } else if !(self.wants_a_spare() && spare::try_on_a_spare(self.size, &mut enter)) {
            stacker_limit::on_a_new_segment(self.size, &mut enter);
        }
    }

    fn wants_a_spare(&self) -> bool {
        // Its library may suspend such a stack, and `stacker` would go on measuring the segment.
        let is_foreign =
            || self.outer.is_none() && stacker_limit::left_on_a_users_segment().is_none();
        self.earlier >= CROSSINGS_BEFORE_A_SPARE || is_foreign()
    }
}

impl Drop for Crossing {
    fn drop(&mut self) {
        CROSSINGS.set(self.earlier.saturating_add(1));
    }
}

/// Runs `run` on a new segment.
#[cold]
#[inline(never)]
pub fn grow<T, F: FnOnce() -> T>(run: F) -> T {
    // Its locals have to lie below the top of the segment's window.
    #[inline(never)]
    unsafe fn call<T, F: FnOnce() -> T>(closure: *const (), result: *mut ()) {
        // SAFETY: `grow` passes an `F` that it has given up, and room for a `T`.
        unsafe { (result as *mut T).write((closure as *const F).read()()) }
    }

    // At the limit this panics, and then `run` drops as usual.
    let crossing = Crossing::new(const { SEGMENT.saturating_add(needed_for::<(F, T)>()) });
    let run = ManuallyDrop::new(run);
    let mut result = const { MaybeUninit::<T>::uninit() };
    // SAFETY: both wrappers are transparent. `call` writes the result, unless it panics.
    unsafe {
        crossing.run(call::<T, F>, &raw const run as *const (), &raw mut result as *mut ());
        (&raw const result as *const T).read()
    }
}
