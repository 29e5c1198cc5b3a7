//! The future is `Send` unless it is `local`. Its frames, and their count, outlive the thread that made them.

use crate::executor::*;
use crate::support::passes_alone;
use kont::prelude::*;
use std::rc::Rc;
use std::task::Poll;
use std::thread;

/// Waits at every thousandth level, on the way down and on the way up.
#[cps]
async fn sum(n: u64) -> u64 {
    let held = Box::new(n);
    if n.is_multiple_of(1000) {
        tick().await;
    }
    let below = if n == 0 { 0 } else { sum(n - 1).await };
    if n.is_multiple_of(1000) {
        tick().await;
    }
    *held + below
}

/// Neither the `Rc` nor the result is held across an `.await`.
#[cps]
async fn parse(depth: u32, text: &str) -> Result<u32, Box<dyn std::error::Error>> {
    let one = *Rc::new(1);
    tick().await;
    Ok(if depth == 0 { text.parse()? } else { one + parse(depth - 1, text).await? })
}

/// Plain Rust cannot prove this `Send` inside its own body.
#[cps]
async fn spawns(n: u32) -> u32 {
    if n == 0 { 0 } else { 1 + spawn(spawns(n - 1)) }
}

#[cps(local)]
async fn shares(n: u64, shared: Rc<u64>) -> u64 {
    if n == 0 { c!(sum(3).await) } else { shares(n - 1, shared.clone()).await + *shared }
}

#[cps]
async fn endless(n: u64) -> u64 {
    if n.is_multiple_of(1000) {
        tick().await;
    }
    if n == u64::MAX { 0 } else { endless(n + 1).await.rotate_left(1) }
}

fn spawn<F: Future<Output: Send> + Send + 'static>(future: F) -> F::Output {
    thread::spawn(|| block_on(future)).join().unwrap()
}

#[test]
fn deep_polled_and_dropped_on_other_threads() {
    assert_eq!(hop(sum(50_000)).unwrap(), 1_250_025_000);
    let mut future = Box::pin(sum(50_000));
    for _ in 0..40 {
        assert!(poll(&mut future).is_pending());
    }
    thread::spawn(|| drop(future)).join().unwrap();
}

#[test]
fn only_what_is_held_has_to_be_send() {
    assert_eq!(spawn(async { parse(3, "4").await.ok() }), Some(7));
    assert_eq!(spawn(async { parse(3, "x").await.ok() }), None);
    assert_eq!(spawn(spawns(3)), 3);
}

#[test]
fn a_local_one_holds_anything() {
    assert_eq!(block_on(shares(4, Rc::new(10))), 46);
}

#[test]
fn deep_limit_follows_the_future() {
    passes_alone(|| {
        set_stack_limit(8 << 20);
        let message = hop(endless(0)).unwrap_err().downcast::<String>().unwrap();
        assert!(message.contains("set_stack_limit"));
    });
}

/// Each would be past the limit if it counted the others' frames, or those that it has freed.
#[test]
fn deep_tasks_have_a_count_each() {
    passes_alone(|| {
        set_stack_limit(8 << 20);
        let mut futures = Vec::from_iter((0..8).map(|_| Box::pin(sum(30_000))));
        for future in &mut futures {
            (0..31).for_each(|_| assert!(poll(future).is_pending()));
        }
        assert_eq!(block_on(in_turn(8)), 8 * 450_015_000);
        thread::spawn(|| futures.into_iter().for_each(|it| assert_eq!(block_on(it), 450_015_000)))
            .join()
            .unwrap();
    });
}

#[cps]
async fn in_turn(times: u32) -> u64 {
    let mut total = 0;
    for _ in 0..times {
        total += c!(sum(30_000).await);
    }
    total
}

/// For a race checker: nothing orders the threads of one round, and each round moves every task on.
#[test]
fn threads_run_and_trade_tasks_at_once() {
    let mut futures = Vec::from_iter((0..3).map(|_| Box::pin(sum(1001))));
    let mut results = Vec::new();
    for _round in 0..5 {
        results = thread::scope(|scope| {
            let threads = Vec::from_iter(futures.iter_mut().map(|it| scope.spawn(|| poll(it))));
            Vec::from_iter(threads.into_iter().map(|it| it.join().unwrap()))
        });
    }
    assert_eq!(results, [Poll::Ready(501_501); 3]);
}
