//! On tokio's multi-threaded runtime, with its macros.

use kont::prelude::*;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{mpsc, oneshot};

const DEPTH: u32 = 300_000;

/// Each frame holds a clone of `frames`. The innermost says that it is there, and waits.
#[cps]
async fn descend(
    n: u32,
    frames: Arc<()>,
    arrived: oneshot::Sender<()>,
    values: &mut mpsc::Receiver<u32>,
) -> u32 {
    if n > 0 {
        return 1 + descend(n - 1, frames.clone(), arrived, values).await;
    }
    arrived.send(()).unwrap();
    values.recv().await.unwrap()
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn deep_spawned_recursion_waits_on_a_channel() {
    let ((arrived, arrival), (sender, mut values)) = (oneshot::channel(), mpsc::channel(1));
    let task =
        tokio::spawn(async move { descend(DEPTH, Arc::new(()), arrived, &mut values).await });
    arrival.await.unwrap();
    sender.send(7).await.unwrap();
    assert_eq!(task.await.unwrap(), DEPTH + 7);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn deep_spawned_recursion_is_cancelled_by_a_timeout() {
    let ((arrived, arrival), (_sender, mut values)) = (oneshot::channel(), mpsc::channel(1));
    let frames = Arc::new(());
    let held = frames.clone();
    let task = tokio::spawn(async move {
        tokio::time::timeout(Duration::from_millis(5), descend(DEPTH, held, arrived, &mut values))
            .await
    });
    assert!(task.await.unwrap().is_err());
    arrival.await.unwrap();
    assert_eq!(Arc::strong_count(&frames), 1);
}

#[cps]
async fn leaves(n: u32) -> u32 {
    if n == 0 {
        tokio::task::yield_now().await;
        return 1;
    }
    let (left, right) = tokio::join!(leaves(n - 1), tokio::spawn(leaves(n - 1)));
    left + right.unwrap()
}

#[cps(throws(&'static str))]
async fn sum_until_closed(values: &mut mpsc::Receiver<u32>) -> u32 {
    tokio::select! {
        value = values.recv() => match value {
            Some(0) => go!("zero"),
            Some(value) => value + c!(sum_until_closed(values).await),
            None => 0,
        },
        () = std::future::pending() => unreachable!(),
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn join_and_select_work_in_a_body() {
    assert_eq!(leaves(5).await, 32);
    for (first, expected) in [(1, Ok(5050)), (0, Err("zero"))] {
        let (sender, mut values) = mpsc::channel(1);
        let sum = tokio::spawn(async move { sum_until_closed(&mut values).await });
        for value in (first..=100).rev() {
            sender.send(value).await.unwrap();
        }
        drop(sender);
        assert_eq!(sum.await.unwrap(), expected);
    }
}

#[cps]
#[tokio::test]
async fn the_attribute_stacks_with_tokios() {
    assert_eq!(c!(leaves(1).await), 2);
}

#[cfg(feature = "stream")]
#[cps(yields(u32))]
async fn ruler(n: u32) {
    if n > 0 {
        ruler(n - 1).await;
        tokio::select! {
            () = tokio::task::yield_now() => yield_!(n),
        }
        ruler(n - 1).await;
    }
}

#[cfg(feature = "stream")]
#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_recursive_stream_works_with_stream_ext() {
    use tokio_stream::StreamExt;
    let marks = ruler(60).filter(|n| *n > 1).map(|n| 10 * n).take(4).chain(ruler(2));
    assert_eq!(tokio::spawn(marks.collect::<Vec<_>>()).await.unwrap(), [20, 30, 20, 40, 1, 2, 1]);
}
