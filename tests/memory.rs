//! What calls take from the allocator, and what they give back.
#![deny(warnings)]

mod common;

use common::on_a_small_stack;
use kont::prelude::*;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::{Mutex, PoisonError};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: `System` does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size().cast_signed());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, at: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size().cast_signed());
        unsafe { System.dealloc(at, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// More than the frame pool keeps, and far less than any deep run here takes.
const SLACK: isize = 1 << 20;

/// Runs on a new thread, which has its own counts, and in turn, as threads may share a frame pool.
fn alone(test: fn()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    on_a_small_stack(test);
}

/// Asserts that `run` allocates nothing, unless this build sends every call to the heap.
#[track_caller]
fn assert_allocates_nothing(run: impl FnOnce()) {
    let before = ALLOCATIONS.get();
    run();
    let count = ALLOCATIONS.get() - before;
    assert_eq!(count > 0, option_env!("KONT_STACK_BUDGET") == Some("0"), "{count} allocations");
}

#[cps(closures)]
fn fib_closures(n: u32) -> u32 {
    if n < 2 { n } else { fib_closures(n - 1) + fib_closures(n - 2) }
}

#[cps(pinned)]
fn fib_pinned(n: u32) -> u32 {
    if n < 2 { n } else { fib_pinned(n - 1) + fib_pinned(n - 2) }
}

#[test]
fn a_shallow_call_allocates_nothing_under_closures() {
    alone(|| assert_allocates_nothing(|| assert_eq!(fib_closures(10), 55)));
}

#[test]
fn a_shallow_pinned_call_takes_its_frames_from_the_pool() {
    alone(|| {
        assert_eq!(fib_pinned(10), 55);
        assert_allocates_nothing(|| assert_eq!(fib_pinned(10), 55));
    });
}

macro_rules! deep_runs {
    ($($lowering:ident),*) => {$(
        #[cps($lowering)]
        mod $lowering {
            use super::*;

            /// The bytes that are live at the bottom.
            fn descend(n: u32) -> isize {
                if n == 0 { LIVE_BYTES.get() } else { std::hint::black_box(descend(n - 1)) }
            }

            #[cps(yields(isize))]
            fn suspend(n: u32) {
                if n > 0 {
                    suspend(n - 1);
                }
                let live: isize = LIVE_BYTES.get();
                yield_!(live);
            }

            fn even(n: u32) -> (bool, isize) {
                if n == 0 { (true, LIVE_BYTES.get()) } else { tail!(odd(n - 1)) }
            }

            fn odd(n: u32) -> (bool, isize) {
                if n == 0 { (false, LIVE_BYTES.get()) } else { tail!(even(n - 1)) }
            }

            #[test]
            fn deep_run_gives_its_memory_back() {
                alone(|| {
                    assert!(descend(500_000) > 4 * SLACK);
                    assert!(LIVE_BYTES.get() < SLACK, "{} bytes", LIVE_BYTES.get());
                });
            }

            #[test]
            fn deep_generator_gives_its_memory_back_when_dropped() {
                alone(|| {
                    assert!(suspend(500_000).next() > Some(4 * SLACK));
                    assert!(LIVE_BYTES.get() < SLACK, "{} bytes", LIVE_BYTES.get());
                });
            }

            #[test]
            fn deep_mutual_tail_calls_take_constant_space() {
                alone(|| {
                    let (is_even, live) = even(1_000_001);
                    assert!(!is_even);
                    assert!(live < SLACK, "{live} bytes");
                });
            }
        }
    )*};
}

deep_runs!(closures, pinned);
