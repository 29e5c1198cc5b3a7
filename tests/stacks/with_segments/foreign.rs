//! Stacks that other libraries make.

use super::edge::{assert_shallow_calls_map_little, on_a_thread};
use crate::depth::*;
use corosensei::stack::{DefaultStack, Stack};
use corosensei::{Coroutine, CoroutineResult, on_stack};
use std::hint::black_box;

fn new_stack() -> DefaultStack {
    DefaultStack::new(64 << 10).unwrap()
}

fn both_depths() {
    every_call();
    assert_shallow_calls_map_little();
}

#[test]
fn deep_on_a_stack_above_the_threads_own() {
    // Linux maps downwards.
    let stack = new_stack();
    on_a_thread(50 << 10, || on_stack(stack, both_depths));
}

#[test]
fn deep_on_a_stack_below_the_threads_own() {
    let mut above = Vec::new();
    let here = (&raw const above).addr();
    while above.last().is_none_or(|stack: &DefaultStack| stack.base().get() > here) {
        above.push(new_stack());
    }
    assert_eq!(count(1), 1);
    on_stack(above.pop().unwrap(), both_depths);
}

#[test]
fn deep_recursions_that_take_turns_at_each_level() {
    const LEVELS: u32 = 30_000;
    let start = || {
        Coroutine::with_stack(new_stack(), |yielder, ()| {
            through_closures(LEVELS, &|n| yielder.suspend(n))
        })
    };
    let mut all = [start(), start(), start()];
    for n in (0..=LEVELS).rev() {
        assert!(all.iter_mut().all(|it| it.resume(()) == CoroutineResult::Yield(n)));
        assert_eq!(count(3), 3);
    }
    let [mut first, dropped, mut last] = all;
    assert_eq!(first.resume(()), CoroutineResult::Return(LEVELS));
    drop(dropped);
    every_call();
    assert_eq!(last.resume(()), CoroutineResult::Return(LEVELS));
}

#[test]
fn deep_on_segments_of_stacker_of_any_size() {
    // A smaller one is likely to lie where the last one did.
    for kib in [8 << 10, 1 << 10, 64] {
        stacker::grow(kib << 10, both_depths);
    }
}

fn guarded_by_stacker(n: u32, visit: &dyn Fn()) -> u32 {
    stacker::maybe_grow(64 << 10, 1 << 20, || {
        visit();
        black_box(plain(1) + n.checked_sub(1).map_or(0, |n| guarded_by_stacker(n, visit)))
    })
}

#[test]
fn stacker_guards_plain_code_on_each_of_konts_segments() {
    on_a_thread(32, || {
        // The first runs are on new segments, and the later ones on a kept one.
        for _ in 0..8 {
            through_closures(0, &|_| assert_eq!(guarded_by_stacker(DEEP, &|| ()), DEEP + 1));
        }
    });
}

#[test]
fn stacker_and_kont_guard_alternate_levels() {
    fn alternate(n: u32) {
        let next = || n.checked_sub(1).map_or((), alternate);
        through_closures(0, &|_| assert_eq!(guarded_by_stacker(0, &next), 1));
    }
    on_a_thread(256, || alternate(30_000));
}
