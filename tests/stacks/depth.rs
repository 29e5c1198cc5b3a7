//! Recursions to run on each stack.
#![allow(dead_code, reason = "no target uses them all")]

use kont::prelude::*;
use std::hint::black_box;

/// More calls than any stack here holds.
pub const DEEP: u32 = 100_000;

#[cps(closures)]
pub fn count(n: u32) -> u32 {
    if n == 0 { 0 } else { black_box(count(n - 1)) + 1 }
}

#[cps(pinned)]
fn fill(n: u32, out: &mut Vec<u32>) {
    if n > 0 {
        fill(n - 1, out);
        out.push(n);
    }
}

#[cps(yields(u32))]
fn upwards(n: u32) {
    if n > 0 {
        upwards(n - 1);
        yield_!(n);
    }
}

#[cps(throws(u32))]
fn throw_from(n: u32) -> u32 {
    if n == 0 { go!(7) } else { throw_from(n - 1) + 1 }
}

#[cps(answer(u32))]
fn capture_from(n: u32) -> u32 {
    if n == 0 { shift!(|k| k.resume(1)) } else { capture_from(n - 1) + 1 }
}

#[cps]
mod parity {
    pub fn even(n: u32) -> bool {
        if n == 0 { true } else { kont::tail!(odd(n - 1)) }
    }

    fn odd(n: u32) -> bool {
        n != 0 && even(n - 1)
    }
}

struct Countdown(u32);

#[cps]
impl Countdown {
    fn run(&mut self) -> u32 {
        let Some(next) = self.0.checked_sub(1) else { return 0 };
        self.0 = next;
        self.run() + 1
    }
}

/// What is safe at depth on every stack.
pub fn every_c_call() {
    assert_eq!(count(DEEP), DEEP);
    let mut filled = Vec::new();
    fill(DEEP, &mut filled);
    assert!(upwards(DEEP).eq(filled));
    // Dropped with all its frames.
    assert_eq!(upwards(DEEP).next(), Some(1));
    assert_eq!(throw_from(DEEP), Err(7));
    assert_eq!(reset!(|| c!(capture_from(DEEP))), DEEP + 1);
    assert!(parity::even(DEEP));
    assert_eq!(Countdown(DEEP).run(), DEEP);
}

/// Goes `n` N entries deep, and calls `visit` with `n` on the way down.
#[cps]
pub fn through_closures(n: u32, visit: &dyn Fn(u32)) -> u32 {
    visit(n);
    black_box(n.checked_sub(1).map_or(0, |n| through_closures(n, visit) + 1))
}

/// What is safe at depth wherever segments can be taken.
pub fn every_call() {
    every_c_call();
    assert_eq!(through_closures(DEEP, &|_| ()), DEEP);
}

/// Plain recursion, with frames of 4 KiB or more.
#[inline(never)]
pub fn plain(n: u32) -> u32 {
    let frame = std::mem::MaybeUninit::<[u8; 4096]>::uninit();
    black_box(&frame);
    let depth = if n == 0 { 0 } else { plain(n - 1) + 1 };
    black_box(&frame);
    depth
}
