//! Async recursion and streams, on an executor that only polls.

use super::mix;
use crate::row::{KONT, Row};
use async_recursion::async_recursion;
use futures_core::Stream;
use kont::prelude::*;
use reblessive::{Stack, Stk};
use std::cell::{LazyCell, RefCell};
use std::future::poll_fn;
use std::hint::black_box;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

const ITEMS: u64 = 100_000;

pub fn rows() -> [Row; 4] {
    [fib_row(), wake_row(), flat_stream_row(), recursive_stream_row()]
}

/// A context whose waker the optimiser cannot see, as with a real executor.
fn context() -> Context<'static> {
    Context::from_waker(black_box(Waker::noop()))
}

fn block_on<F: Future>(future: F) -> F::Output {
    let (mut future, mut context) = (pin!(future), context());
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut context) {
            return value;
        }
    }
}

async fn digest(items: impl Stream<Item = u64>) -> u64 {
    let (mut items, mut digest) = (pin!(items), 0);
    while let Some(item) = poll_fn(|context| items.as_mut().poll_next(context)).await {
        digest = mix(digest, item);
    }
    digest
}

#[cps]
async fn fib(n: u64) -> u64 {
    if n < 2 { n } else { fib(n - 1).await + fib(n - 2).await }
}

#[async_recursion]
async fn boxed_fib(n: u64) -> u64 {
    if n < 2 { n } else { boxed_fib(n - 1).await + boxed_fib(n - 2).await }
}

async fn reblessive_fib(stk: &mut Stk, n: u64) -> u64 {
    if n < 2 {
        return n;
    }
    stk.run(|stk| reblessive_fib(stk, n - 1)).await
        + stk.run(|stk| reblessive_fib(stk, n - 2)).await
}

fn fib_row() -> Row {
    let n = 25;
    Row::new("async-fib", "Async fib(25)", 2 * block_on(fib(n + 1)) - 1)
        .with(KONT, n, |n| block_on(fib(n)))
        .with("async-recursion", n, |n| block_on(boxed_fib(n)))
        .with("reblessive", n, |n| {
            block_on(Stack::new().enter(|stk| reblessive_fib(stk, n)).finish_async())
        })
}

#[cps]
async fn wait_at(depth: u64) {
    if depth == 0 { poll_fn(|_| black_box(Poll::Pending)).await } else { wait_at(depth - 1).await }
}

#[async_recursion]
async fn boxed_wait_at(depth: u64) {
    if depth == 0 {
        poll_fn(|_| black_box(Poll::Pending)).await
    } else {
        boxed_wait_at(depth - 1).await;
    }
}

/// Polls one future that is always pending. Only its first poll goes down to its depth.
fn wakes<F: Future>(make: impl FnOnce() -> F) -> impl Fn(u64) -> u64 {
    let future = LazyCell::new(|| RefCell::new(Box::pin(make())));
    move |count| {
        let (mut future, mut context) = (future.borrow_mut(), context());
        (0..count).filter(|_| future.as_mut().poll(&mut context).is_pending()).count() as u64
    }
}

fn wake_row() -> Row {
    Row::new("async-wake", "A wake 1,000,000 deep", ITEMS)
        .with(KONT, ITEMS, wakes(|| wait_at(1_000_000)))
        .with("kont, 10 deep", ITEMS, wakes(|| wait_at(10)))
        .with("async-recursion, 10 deep", ITEMS, wakes(|| boxed_wait_at(10)))
}

#[cps(yields(u64))]
async fn range(to: u64) {
    for item in 0..to {
        yield_!(item);
    }
}

fn flat_stream_row() -> Row {
    let peer = |to| {
        async_stream::stream! {
            for item in 0..to {
                yield item;
            }
        }
    };
    Row::new("stream", "Stream over a range", ITEMS)
        .with(KONT, ITEMS, |to| block_on(digest(range(to))))
        .with("async-stream", ITEMS, move |to| block_on(digest(peer(to))))
}

#[cps(yields(u64))]
async fn ruler(n: u64) {
    if n > 0 {
        ruler(n - 1).await;
        yield_!(n);
        ruler(n - 1).await;
    }
}

fn boxed_ruler(n: u64) -> Pin<Box<dyn Stream<Item = u64> + Send>> {
    Box::pin(async_stream::stream! {
        if n > 0 {
            for await item in boxed_ruler(n - 1) {
                yield item;
            }
            yield n;
            for await item in boxed_ruler(n - 1) {
                yield item;
            }
        }
    })
}

fn recursive_stream_row() -> Row {
    let n = 16;
    Row::new("stream-tree", "Recursive stream, 16 deep", (1 << n) - 1)
        .with(KONT, n, |n| block_on(digest(ruler(n))))
        .with("async-stream", n, |n| block_on(digest(boxed_ruler(n))))
}
