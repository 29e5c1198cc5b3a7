//! Endless recursion ends in a panic that can be caught, with every destructor run.
#![deny(warnings)]
#![allow(unconditional_recursion)]

mod common;

use common::panic_message;
use kont::prelude::*;
use std::rc::Rc;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[cps(closures)]
fn plain(n: u64) -> u64 {
    plain(n + 1).rotate_left(1) ^ n
}

#[cps(pinned)]
fn guarded(frames: &Rc<()>) -> u64 {
    let guard = Rc::clone(frames);
    guarded(&guard) + 1
}

#[cps]
#[cfg(feature = "grow-stack")]
fn through_a_closure(frames: &Rc<()>) -> u64 {
    (1..3).map(|_| through_a_closure(&Rc::clone(frames))).sum()
}

/// Without `black_box`, an optimised build would make a loop of it.
#[cps]
fn count(n: u64) -> u64 {
    if n == 0 { 0 } else { std::hint::black_box(count(n - 1)) + 1 }
}

#[cps(yields(u32))]
fn down_and_up(n: u32) {
    if n > 0 {
        yield_!(n);
        down_and_up(n - 1);
        yield_!(n);
    }
}

/// The limit belongs to the process, so the tests take turns.
fn limit_to(bytes: usize) -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    set_stack_limit(bytes);
    turn
}

#[test]
fn the_limit_stops_it_and_later_runs_are_unharmed() {
    let _turn = limit_to(16 << 20);
    let frames = Rc::new(());
    assert!(panic_message(|| plain(0)).contains("set_stack_limit"));
    assert!(panic_message(|| guarded(&frames)).contains("set_stack_limit"));
    #[cfg(feature = "grow-stack")]
    assert!(panic_message(|| through_a_closure(&frames)).contains("set_stack_limit"));
    assert_eq!(Rc::strong_count(&frames), 1);
    assert_eq!(count(100_000), 100_000);

    assert!(panic_message(|| count(2_000_000)).contains("set_stack_limit"));
    set_stack_limit(1 << 30);
    assert_eq!(count(2_000_000), 2_000_000);
}

#[test]
fn the_panic_says_how_to_find_calls_that_stay_n() {
    let _turn = limit_to(1 << 20);
    let message = panic_message(|| plain(0));
    assert!(message.contains("`#[cps(inspect)]`") && message.contains("`c!`"), "{message}");
}

#[test]
fn a_shallow_call_is_within_a_small_limit_on_a_small_thread() {
    let _turn = limit_to(1 << 20);
    let thread = std::thread::Builder::new().stack_size(32 << 10);
    assert_eq!(thread.spawn(|| count(2)).unwrap().join().unwrap(), 2);
}

#[test]
fn a_generator_that_grows_without_end_is_stopped_however_it_is_resumed() {
    let _turn = limit_to(1 << 20);
    let endless = || down_and_up(u32::MAX).take(10_000_000);
    assert!(panic_message(|| endless().for_each(drop)).contains("set_stack_limit"));
    assert!(panic_message(|| down_and_up(10_000_000).count()).contains("set_stack_limit"));

    // Each item is taken by another computation.
    let mut items = endless();
    let mut next = || reset!(|| (shift!(|k| k.resume(())), items.next()).1);
    assert!(panic_message(|| while next().is_some() {}).contains("set_stack_limit"));
}

/// Without `grow-stack`, all computations share one count.
#[cfg(feature = "grow-stack")]
#[test]
fn each_of_many_suspended_computations_has_its_own_count() {
    struct Parked(Option<Continuation<'static, (), Parked>>);
    fn started<I: Iterator>(mut items: I) -> I {
        items.nth(1);
        items
    }

    let _turn = limit_to(1 << 20);
    let many = || 0..50_000;
    let leaves = Vec::from_iter(many().map(|_| {
        started(generator!(|| for n in 0..3 {
            yield_!(n)
        }))
    }));
    let fibers = Vec::from_iter(many().map(|_| started(down_and_up(3))));
    let parked = Vec::from_iter(many().map(|_| {
        reset!(|| {
            let () = shift!(|k| Parked(Some(k)));
            Parked(None)
        })
    }));
    assert_eq!(count(10_000), 10_000);
    assert_eq!(leaves.into_iter().flatten().count(), 50_000);
    assert_eq!(fibers.into_iter().flatten().count(), 200_000);
    assert!(parked.into_iter().all(|parked| parked.0.unwrap().resume(()).0.is_none()));
}
