//! A function in CPS is safe at any depth, and takes no space for a tail call or a box.

use crate::common::on_a_small_stack;
use crate::{early_exits, forms};
use kont::{cps, tail};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, PartialEq, Debug)]
struct Usage {
    allocations: usize,
    live_bytes: isize,
    peak_bytes: isize,
}

const NONE: Usage = Usage { allocations: 0, live_bytes: 0, peak_bytes: 0 };

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(NONE) });

fn record(bytes: isize) {
    let Usage { allocations, live_bytes, peak_bytes } = USAGE.get();
    let (allocations, live_bytes) = (allocations + usize::from(bytes > 0), live_bytes + bytes);
    USAGE.set(Usage { allocations, live_bytes, peak_bytes: peak_bytes.max(live_bytes) });
}

struct Counting;

// SAFETY: every request goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(layout.size().cast_signed());
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-layout.size().cast_signed());
        // SAFETY: as the caller promises.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The result of `run`, and what it allocates on a new thread.
fn allocated(run: impl FnOnce() -> u64 + Send + 'static) -> (u64, Usage) {
    on_a_small_stack(|| {
        USAGE.set(NONE);
        (run(), USAGE.get())
    })
}

#[test]
fn deep_recursion() {
    on_a_small_stack(|| {
        assert_eq!(forms::total(&vec![1; 100_000], |sum| sum), 100_000);
        let factors = [vec![1; 100_000], vec![0]].concat();
        assert_eq!(early_exits::product(&factors, Box::new(|n| n.to_string())), "zero");
        assert_eq!([0, u32::MAX].map(|at| early_exits::depth(100_000, at, |n| n)), [1000, 100_000]);
    });
}

#[cps]
fn direct_fib(n: u64) -> u64 {
    if n < 2 { n } else { direct_fib(n - 1) + direct_fib(n - 2) }
}

#[cps(continuation = k)]
fn boxed_fib(n: u64, k: Box<dyn FnOnce(u64) -> u64>) -> u64 {
    if n < 2 {
        return k(n);
    }
    boxed_fib(n - 1, Box::new(move |a| boxed_fib(n - 2, Box::new(move |b| k(a + b)))))
}

#[test]
fn a_continuation_allocates_nothing() {
    let direct = allocated(|| direct_fib(15));
    assert_eq!(allocated(|| forms::fib(15, |n| n)), direct);
    assert_eq!(allocated(|| boxed_fib(15, Box::new(|n| n))), direct);
}

#[cps]
mod loops {
    use super::*;

    #[cps(continuation = k)]
    pub fn count<R>(n: u64, sum: u64, k: impl FnOnce(u64) -> R) -> R {
        if n == 0 { k(sum) } else { count(n - 1, sum.wrapping_add(1), k) }
    }

    #[cps(continuation = k)]
    pub fn ping(n: u64, k: Box<dyn FnOnce(u64) -> u64>) -> u64 {
        if n == 0 { k(1) } else { pong(n - 1, k) }
    }

    #[cps(continuation = k)]
    fn pong(n: u64, k: Box<dyn FnOnce(u64) -> u64>) -> u64 {
        if n == 0 { 0 } else { ping(n - 1, k) }
    }

    #[cps(continuation = k)]
    pub fn scan<R>(items: &[u8], sum: &mut u64, k: impl FnOnce() -> R) -> R {
        let [first, rest @ ..] = items else { return k() };
        *sum += u64::from(*first);
        scan(rest, sum, k)
    }

    #[cps(continuation = k)]
    pub fn carry<R>(n: u64, text: String, bytes: Vec<u8>, k: impl FnOnce(u64) -> R) -> R {
        if n == 0 { k((text.len() + bytes.len()) as u64) } else { carry(n - 1, text, bytes, k) }
    }

    #[cps(continuation = k)]
    pub fn lends_once<R>(n: u64, step: &u64, k: impl FnOnce(u64) -> R) -> R {
        match n {
            0 => k(*step),
            1 => {
                let last = Box::new(7);
                lends_once(0, &last, |step| k(step + *last))
            }
            _ => lends_once(n - step, step, k),
        }
    }

    #[cps(continuation = k)]
    pub fn marked<R>(n: u64, k: impl FnOnce(u64) -> R) -> R {
        let guard = Cell::new(None::<Box<u8>>);
        if n > 0 && guard.take().is_none() {
            tail!(marked(n - 1, k));
        }
        k(n)
    }
}

#[test]
fn passing_k_on_takes_constant_space() {
    const N: u64 = 100_000;
    static ONES: [u8; N as usize] = [1; N as usize];
    let scan = || {
        let mut sum = 0;
        loops::scan(&ONES, &mut sum, || ());
        sum
    };
    let runs = [
        allocated(|| loops::count(N, 0, |sum| sum)),
        allocated(|| loops::ping(N, Box::new(|n| n + 1))),
        allocated(scan),
        allocated(|| loops::carry(N, "a".into(), vec![1], |n| n)),
        allocated(|| loops::lends_once(N, &1, |n| n)),
        allocated(|| loops::marked(N, |n| n)),
    ];
    assert_eq!(runs.map(|(result, _)| result), [N, 2, N, 2, 14, 0]);
    assert!(runs.iter().all(|(_, usage)| usage.peak_bytes < 200_000), "{runs:?}");
}
