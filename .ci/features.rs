//! A user's program that needs the features `serde` and `stream`.

use futures_core::Stream;
use kont::prelude::*;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

#[cps(yields(u32))]
async fn upwards(n: u32) {
    if n > 0 {
        upwards(n - 1).await;
    }
    yield_!(n);
}

fn main() {
    let first = Pin::new(&mut upwards(100_000)).poll_next(&mut Context::from_waker(Waker::noop()));
    assert_eq!(first, Poll::Ready(Some(0)));
    assert_eq!(serde_json::to_string(&Deep::new([1, 2])).unwrap(), "[1,2]");
}
