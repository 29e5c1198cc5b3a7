//! A foreign future gets the executor's own waker, wherever it is awaited.

use crate::common::{logged, panic_message};
use crate::executor::*;
use crate::support::{FOREIGN, Owner, Reader, owner};
use kont::__private::{Pure, task};
use kont::prelude::*;
use std::future::{Ready, poll_fn, ready};
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::task::{Context, Poll, RawWaker, RawWakerVTable, Wake, Waker};

#[derive(Default)]
struct Wakes(AtomicU32);

impl Wake for Wakes {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, Relaxed);
    }
}

/// Pending twice. As a socket of `async-io` does, it wakes a waker that it replaces.
fn socket() -> impl Future<Output = u32> {
    let (mut polls, mut kept) = (0, None::<Waker>);
    poll_fn(move |context| {
        if let Some(old) = kept.replace(context.waker().clone())
            && !old.will_wake(context.waker())
        {
            old.wake();
        }
        polls += 1;
        if polls == 3 { Poll::Ready(1) } else { Poll::Pending }
    })
}

/// The result, the number of polls, and the number of wakes.
fn run<F: Future>(future: F) -> (F::Output, u32, u32) {
    let (wakes, mut future) = (Arc::new(Wakes::default()), pin!(future));
    let waker = Waker::from(wakes.clone());
    let mut context = Context::from_waker(&waker);
    let outcome = (1..100).find_map(|polls| match future.as_mut().poll(&mut context) {
        Poll::Ready(value) => Some((value, polls, wakes.0.load(Relaxed))),
        Poll::Pending => None,
    });
    assert!(std::ptr::eq(context.waker(), &waker));
    outcome.unwrap()
}

macro_rules! read {
    () => {
        socket().await
    };
}

#[cps]
async fn written(n: u32) -> u32 {
    socket().await + if n == 0 { 0 } else { written(n - 1).await } + socket().await
}

#[cps]
async fn in_a_macro(n: u32) -> u32 {
    read!() + if n == 0 { 0 } else { in_a_macro(n - 1).await } + read!()
}

#[cps]
async fn in_an_argument() -> u32 {
    assert_eq!(socket().await, 1);
    1
}

#[cps]
async fn in_n_code() -> u32 {
    n!(socket().await)
}

#[cps]
async fn in_a_block() -> u32 {
    async { read!() }.await
}

#[cps(throws(u32))]
async fn throws(n: u32) {
    if n == 0 { go!(read!()) } else { throws(n - 1).await }
}

#[cps]
trait Source {
    #[cps]
    async fn read(&self) -> u32;
}

impl Source for () {
    async fn read(&self) -> u32 {
        socket().await
    }
}

#[cps]
async fn through_a_plain_impl() -> u32 {
    c!(().read().await)
}

#[test]
fn a_future_that_wakes_the_waker_it_replaces_does_not_spin() {
    assert_eq!(run(written(2)), (6, 13, 0));
    assert_eq!(run(in_a_macro(2)), (6, 13, 0));
    assert_eq!(run(in_an_argument()), (1, 3, 0));
    assert_eq!(run(in_n_code()), (1, 3, 0));
    assert_eq!(run(in_a_block()), (1, 3, 0));
    assert_eq!(run(throws(2)), (Err(1), 3, 0));
    assert_eq!(run(through_a_plain_impl()), (1, 3, 0));
}

#[cfg(feature = "stream")]
#[test]
fn nor_does_it_in_a_stream() {
    use tokio_stream::StreamExt;

    #[cps(yields(u32))]
    async fn flat() {
        yield_!(read!());
        yield_!(read!());
    }

    #[cps(yields(u32))]
    fn unchecked() {
        yield_!(7);
    }

    #[cps(yields(u32), send)]
    fn checked() {
        yield_!(8);
    }

    #[cps(yields(u32), local)]
    async fn nested() {
        c!(unchecked());
        yield_!(read!());
        c!(checked());
        c!(flat().await);
    }

    assert_eq!(run(flat().collect::<Vec<_>>()), (vec![1, 1], 5, 0));
    assert_eq!(run(nested().collect::<Vec<_>>()), (vec![7, 1, 8, 1, 1], 7, 0));
}

#[test]
fn deep_calls_beside_a_macro_that_awaits() {
    #[cps]
    async fn count(n: u32) -> u32 {
        if n == 0 { read!() } else { 1 + count(n - 1).await }
    }

    assert_eq!(run(count(100_000)), (100_001, 3, 0));
}

#[test]
#[deny(unused_parens, unused_braces)]
fn whatever_plain_rust_can_await_still_can_be() {
    struct Later;
    impl IntoFuture for Later {
        type Output = u32;
        type IntoFuture = Ready<u32>;

        fn into_future(self) -> Ready<u32> {
            ready(1)
        }
    }

    #[cps]
    async fn awaits(n: u32) -> u32 {
        let (mut lent, moved) = (ready(2), ready(4));
        let below = if n == 0 { 0 } else { ready(awaits(n - 1).await).await };
        below + Later.await + (&mut lent).await + { moved }.await + ready(ready(8)).await.await
    }

    assert_eq!(block_on(awaits(1)), 30);
}

#[test]
fn a_panic_in_the_clone_of_a_waker_drops_each_frame_once() {
    #[cps]
    async fn lends(n: u32, lent: &Owner) -> u32 {
        let (_reader, own) = (Reader(lent), owner(n));
        poll_fn(|_| Poll::Ready(())).await;
        if n == 0 { socket().await } else { lends(n - 1, &own).await }
    }

    static VTABLE: RawWakerVTable = RawWakerVTable::new(|_| panic!("bomb"), |_| (), |_| (), |_| ());
    #[allow(unsafe_code)]
    // SAFETY: its functions ignore its data.
    let bomb = unsafe { Waker::from_raw(RawWaker::new(std::ptr::null(), &VTABLE)) };
    let lent = owner(9);
    for is_suspended in [false, true] {
        let mut future = Box::pin(lends(2, &lent));
        assert!(!is_suspended || poll(&mut future).is_pending());
        assert_eq!(panic_message(|| future.as_mut().poll(&mut Context::from_waker(&bomb))), "bomb");
        assert_eq!(logged(), "0 read1 1 read2 2 read9");
    }
}

#[test]
fn asking_for_the_loan_gives_an_awaiter_outside_its_frame_nothing() {
    let call = || task::asking(kont::__private::PURE.wait_for(_cps_written(0)));
    assert!(poll(&mut Box::pin(call())).is_pending());
    let body = async move { Box::pin(call()).await };
    let twin = task::send_unless_local::<_, Pure, false, _, _>(|_| body, Future::poll);
    assert!(panic_message(|| block_on(task::future(twin.unlent()))).contains(FOREIGN));
}
