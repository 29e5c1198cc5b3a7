//! Huge, empty and over-aligned values, in each place where the runtime keeps one.

use crate::common::log;
use crate::common::take_log;
use crate::support::*;
use kont::__private::{Boxed, boxed, direct};
use kont::prelude::*;
use std::hint::black_box;
use std::ptr;

/// `N` bytes, aligned as an `A`. It checks them, and its address, and logs its drop.
struct Value<A, const N: usize>([A; 0], [u8; N]);

#[repr(align(16))]
struct Align16;

#[repr(align(32))]
struct Align32;

#[repr(align(4096))]
struct Page;

trait Checked {
    fn new() -> Self;
    fn check(&self);
}

impl<A, const N: usize> Checked for Value<A, N> {
    fn new() -> Self {
        log("made", 0);
        Self([], [0xA5; N])
    }

    fn check(&self) {
        assert!(black_box(ptr::from_ref(self)).is_aligned());
        assert!(self.1 == [0xA5; N]);
    }
}

impl<A, const N: usize> Drop for Value<A, N> {
    fn drop(&mut self) {
        self.check();
        log("dropped", 0);
    }
}

/// Keeps one value in a closure frame, which takes another as its input.
#[cps(closures)]
fn in_a_closure<V: Checked>(kept: V) -> (V, V) {
    let input: V = c!(via_heap(V::new()));
    (kept, input)
}

/// The same in a pinned frame, and then as the value of a jump.
#[cps(pinned, throws(V))]
fn in_a_pinned_frame<V: Checked>(kept: V) {
    let (input, _) = c!(in_a_closure(V::new()));
    kept.check();
    go!(input)
}

fn goes_everywhere<V: Checked>() {
    in_a_pinned_frame(V::new()).unwrap_err().check();

    let mut leaf = coroutine!(|| {
        let kept = V::new();
        let answer: V = yield_!(V::new());
        kept.check();
        answer
    });
    assert!(matches!((leaf.start(), leaf.resume(V::new())), (_, State::Complete(_))));

    let erased = |value: V| -> Boxed<'_, V> { boxed(direct(move || value)) };
    run(erased(V::new())).check();
    drop(erased(V::new()));

    let log = take_log();
    let made = log.iter().filter(|event| *event == "made0").count();
    assert_eq!((made, log.len()), (8, 16));
}

/// Unoptimised code copies a huge value many times.
fn check<A: 'static, const N: usize>() {
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    thread.spawn(goes_everywhere::<Value<A, N>>).unwrap().join().unwrap();
}

#[test]
fn empty() {
    check::<u8, 0>();
}

#[test]
fn empty_and_over_aligned() {
    check::<Align32, 0>();
}

#[test]
fn as_large_as_the_register_but_more_aligned() {
    check::<Align16, 16>();
}

#[test]
fn a_byte_larger_than_the_register() {
    check::<u8, 17>();
}

#[test]
fn too_large_for_the_slab() {
    check::<u8, 500>();
}

#[test]
fn aligned_to_a_page() {
    check::<Page, 1>();
}

#[test]
fn too_large_for_the_pool() {
    check::<u8, 70_000>();
}
