//! Generators and coroutines that do not recurse.

use super::{digest, mix, stackful};
use crate::row::{KONT, Row};
use genawaiter::stack::let_gen_using;
use genawaiter::{GeneratorState, rc, stack};
use kont::prelude::*;
use std::hint::black_box;

const ITEMS: u64 = 100_000;
pub const CROWD: u64 = 20_000;

#[cps(yields(u64))]
fn range(from: u64, to: u64) {
    for item in from..to {
        yield_!(item);
    }
}

fn rc_range(from: u64, to: u64) -> impl Iterator<Item = u64> {
    let body = async move |co: rc::Co<u64>| {
        for item in from..to {
            co.yield_(item).await;
        }
    };
    rc::Gen::new(body).into_iter()
}

async fn stack_range(co: stack::Co<'_, u64>, from: u64, to: u64) {
    for item in from..to {
        co.yield_(item).await;
    }
}

pub fn range_row() -> Row {
    Row::new("range", "Generator over a range", ITEMS)
        .with(KONT, ITEMS, |to| digest(range(0, to)))
        .with("corosensei", ITEMS, |to| {
            stackful::digest_of(move |yielder| (0..to).for_each(|item| yielder.suspend(item)))
        })
        .with("the range itself", ITEMS, |to| digest(0..to))
        .with("genawaiter (rc)", ITEMS, |to| digest(rc_range(0, to)))
}

pub fn brief_row() -> Row {
    fn each(count: u64, brief: impl Fn(u64, u64) -> u64) -> u64 {
        digest((0..count).map(|from| brief(from, black_box(u64::MAX))))
    }
    let on_the_stack = |from, to| {
        let_gen_using!(items, |co| stack_range(co, from, to));
        digest(items.into_iter().take(3))
    };
    let count = 10_000;
    Row::new("brief", "Make a generator, take 3 items, drop it", count)
        .with(KONT, count, |count| each(count, |from, to| digest(range(from, to).take(3))))
        .with("genawaiter (rc)", count, |count| {
            each(count, |from, to| digest(rc_range(from, to).take(3)))
        })
        .with("genawaiter (stack)", count, move |count| each(count, on_the_stack))
}

/// Makes them all, takes an item from each three times over, and drops them.
fn crowd<G: Iterator<Item = u64>>(count: u64, make: impl Fn(u64, u64) -> G) -> u64 {
    let mut all: Vec<_> = (0..count).map(|from| make(from, black_box(u64::MAX))).collect();
    digest((0..3).map(|_| digest(all.iter_mut().filter_map(Iterator::next))))
}

pub fn kont_crowd(count: u64) -> u64 {
    crowd(count, range)
}

pub fn genawaiter_crowd(count: u64) -> u64 {
    crowd(count, rc_range)
}

pub fn crowd_row() -> Row {
    Row::new("crowd", "20,000 generators alive at once", CROWD).with(KONT, CROWD, kont_crowd).with(
        "genawaiter (rc)",
        CROWD,
        genawaiter_crowd,
    )
}

#[cps(yields(u64), resumes(u64))]
fn running_total(turns: u64) -> u64 {
    let mut total = 0_u64;
    for _ in 0..turns {
        total = total.wrapping_add(yield_!(total));
    }
    total
}

fn kont_round_trips(turns: u64) -> u64 {
    let mut coroutine = running_total(turns);
    let mut state = coroutine.start();
    loop {
        match state {
            State::Yielded(total) => state = coroutine.resume(mix(total, 1)),
            State::Complete(total) => return total,
        }
    }
}

fn corosensei_round_trips(turns: u64) -> u64 {
    let body = move |yielder: &corosensei::Yielder<u64, u64>, _| {
        (0..turns).fold(0, |total: u64, _| total.wrapping_add(yielder.suspend(total)))
    };
    stackful::with_coroutine(body, |coroutine| {
        let mut answer = 0;
        loop {
            match coroutine.resume(answer) {
                corosensei::CoroutineResult::Yield(total) => answer = mix(total, 1),
                corosensei::CoroutineResult::Return(total) => return total,
            }
        }
    })
}

fn genawaiter_round_trips(turns: u64) -> u64 {
    let mut coroutine = rc::Gen::new(async move |co: rc::Co<u64, u64>| {
        let mut total = 0_u64;
        for _ in 0..turns {
            total = total.wrapping_add(co.yield_(total).await);
        }
        total
    });
    let mut answer = 0;
    loop {
        match coroutine.resume_with(answer) {
            GeneratorState::Yielded(total) => answer = mix(total, 1),
            GeneratorState::Complete(total) => return total,
        }
    }
}

pub fn round_trip_row() -> Row {
    Row::new("round-trip", "Coroutine round trip with a value each way", ITEMS)
        .with(KONT, ITEMS, kont_round_trips)
        .with("corosensei", ITEMS, corosensei_round_trips)
        .with("genawaiter (rc)", ITEMS, genawaiter_round_trips)
}
