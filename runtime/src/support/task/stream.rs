//! Takes the twin of an `async fn` that yields, and gives its stream.

use super::callees::AsyncTwin;
use crate::machine::task::{Body, Exit, Stop, Task, TaskYielder, Threads};
use crate::machine::{Absent, Fx};
use core::pin::Pin;
use core::task::{Context, Poll};

#[cfg(feature = "stream")]
pub use futures_core::{FusedStream, Stream};
#[cfg(not(feature = "stream"))]
pub use stand_ins::{FusedStream, Stream};

/// They let a stream's signature compile without the feature, so that there is only one error.
#[cfg(not(feature = "stream"))]
mod stand_ins {
    use super::{Context, Pin, Poll};

    pub trait Stream {
        type Item;

        fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>>;
    }

    pub trait FusedStream: Stream {
        fn is_terminated(&self) -> bool;
    }
}

#[diagnostic::on_unimplemented(
    message = "`yields` on an `async fn` makes a stream, which needs kont's feature `stream`",
    label = "write `features = [\"stream\"]` where Cargo.toml names `kont`"
)]
pub trait Enabled {}

pub struct FeatureStream;

#[cfg(feature = "stream")]
impl Enabled for FeatureStream {}

#[inline(always)]
pub fn require<F: Enabled>(_: F) {}

#[must_use = "a stream does nothing until it is polled"]
pub struct Items<B, S>(Task<B, S>);

#[inline]
pub fn stream<B, S>(call: AsyncTwin<B, S>) -> Items<B, S> {
    Items(Task::new(call.0))
}

impl<B, X: Exit, Y, S: Threads> Stream for Items<B, S>
where
    B: Body<Effects = Fx<Absent, X, TaskYielder<Y, ()>>, Output = ()>,
{
    type Item = X::Fallible<Y>;

    #[inline(always)]
    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        match self.0.advance_if_flat(context.waker(), ()) {
            Ok(stop) => item_at::<X, Y>(stop),
            Err(()) => self.poll_frames(context),
        }
    }
}

impl<B, X: Exit, Y, S: Threads> Items<B, S>
where
    B: Body<Effects = Fx<Absent, X, TaskYielder<Y, ()>>, Output = ()>,
{
    #[inline(never)]
    fn poll_frames(&mut self, context: &Context<'_>) -> Poll<Option<X::Fallible<Y>>> {
        if self.0.has_finished() {
            return Poll::Ready(None);
        }
        item_at::<X, Y>(self.0.advance(context.waker(), Some(())))
    }
}

#[inline(always)]
fn item_at<X: Exit, Y>(stop: Stop<Y, (), X::Error>) -> Poll<Option<X::Fallible<Y>>> {
    match stop {
        Stop::Waiting => Poll::Pending,
        Stop::Yielded(item) => Poll::Ready(Some(X::fallible(Ok(item)))),
        Stop::Ended(outcome) => Poll::Ready(outcome.err().map(|error| X::fallible(Err(error)))),
    }
}

impl<B, S> FusedStream for Items<B, S>
where
    Self: Stream,
{
    fn is_terminated(&self) -> bool {
        self.0.has_finished()
    }
}

/// For the twin of a plain impl's method.
#[inline]
pub fn next<S>(stream: &mut S) -> Next<'_, S> {
    Next(stream)
}

pub struct Next<'a, S>(&'a mut S);

impl<S: Stream + Unpin> Future for Next<'_, S> {
    type Output = Option<S::Item>;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut *self.0).poll_next(context)
    }
}
