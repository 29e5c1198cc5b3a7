//! What generated async programs call, and what polls them. Each batch compiles a copy of this file.

use super::{LAST_POINT, RUN, mix, note, point, run_once};
use kont::__private::task::Stream;
use kont::prelude::*;
use std::cell::Cell;
use std::future::{Future, poll_fn};
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Poll, Wake};

/// Pending once. The trace shows which poll's waker it has woken.
pub async fn tick(value: u32) -> u32 {
    let mut is_ready = false;
    poll_fn(|context| {
        if std::mem::replace(&mut is_ready, true) {
            return Poll::Ready(point('t', value));
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await
}

/// Polls both, and drops the one that has not finished when the other has.
pub async fn race<T>(first: impl Future<Output = T>, second: impl Future<Output = T>) -> T {
    let (mut first, mut second) = (pin!(first), pin!(second));
    poll_fn(|context| match first.as_mut().poll(context) {
        Poll::Pending => second.as_mut().poll(context),
        ready => ready,
    })
    .await
}

pub fn checked(value: u32) -> Result<u32, u32> {
    if point('k', value).is_multiple_of(4) { Err(value) } else { Ok(value) }
}

#[cps(throws(u32))]
pub fn check(value: u32) -> u32 {
    match checked(value) {
        Ok(value) => value,
        Err(error) => go!(error),
    }
}

thread_local!(static ITEM: Cell<Option<u32>> = const { Cell::new(None) });

/// `yield_!`, for a [`future`] that stands for a stream.
pub async fn give(item: u32) {
    let mut item = Some(item);
    poll_fn(|_| match item.take() {
        None => Poll::Ready(()),
        item => {
            ITEM.set(item);
            Poll::Pending
        }
    })
    .await;
}

/// Takes one step, and gives the result after the last.
pub type Steps = Box<dyn FnMut(&mut Context<'_>) -> Option<String>>;

pub fn future(future: impl Future<Output: std::fmt::Debug> + 'static) -> Steps {
    let mut future = Box::pin(future);
    Box::new(move |context| match future.as_mut().poll(context) {
        Poll::Ready(result) => Some(format!("{result:?}")),
        Poll::Pending => {
            ITEM.take().map(|item| mix(item, 0));
            None
        }
    })
}

/// Its steps are those of a future that [`give`]s the items.
pub fn stream<T: Fallible>(mut items: impl Stream<Item = T> + Unpin + 'static) -> Steps {
    Box::new(move |context| match Pin::new(&mut items).poll_next(context) {
        Poll::Ready(item) => T::take(item),
        Poll::Pending => None,
    })
}

pub fn generator<T: Fallible>(mut items: impl Iterator<Item = T> + Send + 'static) -> Steps {
    Box::new(move |_| T::take(items.next()))
}

pub trait Fallible: Sized {
    /// Logs an item, or gives the result that the end or an error stands for.
    fn take(item: Option<Self>) -> Option<String>;
}

impl Fallible for u32 {
    fn take(item: Option<Self>) -> Option<String> {
        item.map(|item| mix(item, 0)).is_none().then(|| "()".to_owned())
    }
}

impl Fallible for Result<u32, u32> {
    fn take(item: Option<Self>) -> Option<String> {
        match item.transpose() {
            Ok(item) => u32::take(item).map(|_| "Ok(())".to_owned()),
            Err(error) => Some(format!("Err({error})")),
        }
    }
}

struct Numbered(u32);

impl Wake for Numbered {
    fn wake(self: Arc<Self>) {
        note('w', self.0);
    }
}

fn take_steps(mut steps: Steps, count: u32) -> Option<String> {
    (0..count).find_map(|at| steps(&mut Context::from_waker(&Arc::new(Numbered(at)).into())))
}

/// Runs a program to its end. Unless a panic is planned, it first drops one after each step.
pub fn drive(make: impl Fn() -> Steps) -> String {
    let (outer, mut traces) = (RUN.take(), String::new());
    for count in (0..).take_while(|_| outer.panic_at == LAST_POINT) {
        let run = run_once(|| take_steps(make(), count).unwrap_or("dropped".into()), LAST_POINT);
        traces += &run.trace;
        if !run.trace.ends_with("dropped; ") {
            break;
        }
    }
    RUN.set(outer);
    traces + &take_steps(make(), u32::MAX).unwrap_or_default()
}
