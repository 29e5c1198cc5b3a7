//! The least that runs a future, and what the tests await.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::{Arc, mpsc};
use std::task::{Context, Poll, Wake, Waker};
use std::thread;
use std::time::Duration;

struct Signal(mpsc::Sender<()>);

impl Wake for Signal {
    fn wake(self: Arc<Self>) {
        _ = self.0.send(());
    }
}

pub fn block_on<F: Future>(future: F) -> F::Output {
    let (sender, wakes) = mpsc::channel();
    let (waker, mut future) = (Waker::from(Arc::new(Signal(sender))), pin!(future));
    loop {
        match future.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(value) => return value,
            Poll::Pending => wakes.recv_timeout(Duration::from_secs(30)).expect("a wake is lost"),
        }
    }
}

pub fn poll<F: Future + Unpin>(future: &mut F) -> Poll<F::Output> {
    Pin::new(future).poll(&mut Context::from_waker(Waker::noop()))
}

/// Each poll is on a new thread, which then ends.
pub fn hop<F: Future<Output: Send> + Send>(future: F) -> thread::Result<F::Output> {
    let mut future = Box::pin(future);
    loop {
        let polled = thread::scope(|scope| scope.spawn(|| poll(&mut future)).join())?;
        if let Poll::Ready(value) = polled {
            return Ok(value);
        }
    }
}

/// Pending once.
pub fn tick() -> impl Future<Output = ()> {
    let mut has_ticked = false;
    poll_fn(move |context| {
        if std::mem::replace(&mut has_ticked, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
}

#[cfg(feature = "stream")]
pub fn next<S: tokio_stream::Stream + Unpin>(stream: &mut S) -> Option<S::Item> {
    block_on(tokio_stream::StreamExt::next(stream))
}

#[cfg(feature = "stream")]
pub fn all<S: tokio_stream::Stream + Unpin>(mut stream: S) -> Vec<S::Item> {
    Vec::from_iter(std::iter::from_fn(|| next(&mut stream)))
}

pub fn send<T: Send>(value: T) -> T {
    value
}

thread_local!(static DROPPED: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) });

/// Notes its number on the thread that drops it.
pub struct Level(pub u32);

impl Drop for Level {
    fn drop(&mut self) {
        DROPPED.with_borrow_mut(|all| all.push(self.0));
    }
}

pub fn dropped() -> Vec<u32> {
    DROPPED.take()
}
