//! A call that is not awaited on the spot is an ordinary future: it joins, times out, and never overflows.

use crate::executor::*;
use kont::prelude::*;
use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

macro_rules! join {
    ($a:expr, $b:expr) => {
        join($a, $b).await
    };
}

/// Like `tokio::select!`: the arm runs in the caller's body.
macro_rules! select {
    ($value:ident = $future:expr => $arm:expr) => {{
        let $value = $future.await;
        $arm
    }};
}

#[cps]
async fn leaves(n: u32, log: &std::sync::Mutex<String>) -> u32 {
    if n == 0 {
        log.lock().unwrap().push('(');
        tick().await;
        log.lock().unwrap().push(')');
        return 1;
    }
    let (left, right) = join!(leaves(n - 1, log), leaves(n - 1, log));
    left + right
}

/// Never ends, but for the timeout at `at`.
#[cps]
async fn stuck(n: u32, at: u32) -> u32 {
    let _held = Level(n);
    match n {
        0 => std::future::pending().await,
        _ if n == at => within(3, stuck(n - 1, at)).await.unwrap_or(0),
        _ => 1 + stuck(n - 1, at).await,
    }
}

#[cps]
#[cfg(feature = "grow-stack")]
async fn bound(n: u32) -> u32 {
    if n == 0 {
        tick().await;
        return 0;
    }
    let later = bound(n - 1);
    1 + later.await
}

#[cps]
async fn in_an_arm(n: u32) -> u32 {
    select!(_ticked = tick() => if n == 0 { 0 } else { 1 + c!(in_an_arm(n - 1).await) })
}

async fn join<T>(a: impl Future<Output = T>, b: impl Future<Output = T>) -> (T, T) {
    let (mut a, mut b, mut done) = (pin!(a), pin!(b), (None, None));
    poll_fn(|context| {
        if done.0.is_none()
            && let Poll::Ready(value) = a.as_mut().poll(context)
        {
            done.0 = Some(value);
        }
        if done.1.is_none()
            && let Poll::Ready(value) = b.as_mut().poll(context)
        {
            done.1 = Some(value);
        }
        if done.0.is_some() && done.1.is_some() { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
    done.0.zip(done.1).unwrap()
}

/// Gives up, and drops `future`, after so many polls.
async fn within<F: Future>(mut polls: u32, future: F) -> Option<F::Output> {
    let mut future = pin!(future);
    poll_fn(|context| {
        polls -= 1;
        context.waker().wake_by_ref();
        if polls == 0 { Poll::Ready(None) } else { future.as_mut().poll(context).map(Some) }
    })
    .await
}

#[test]
fn joined_calls_interleave() {
    let log = Default::default();
    assert_eq!(block_on(leaves(2, &log)), 4);
    assert_eq!(*log.lock().unwrap(), "(((())))");
}

#[test]
fn deep_timeout_half_way_down() {
    assert_eq!(block_on(stuck(100_000, 50_000)), 50_000);
    assert!(dropped().into_iter().eq(0..=100_000));
}

#[test]
#[cfg(feature = "grow-stack")]
fn deep_through_bound_futures() {
    assert_eq!(block_on(bound(20_000)), 20_000);
    assert_eq!(block_on(within(2, bound(20_000))), None);
}

/// As N calls, these would take 5e9 steps.
#[test]
fn deep_marked_calls_in_a_macro() {
    assert_eq!(block_on(in_an_arm(100_000)), 100_000);
}
