//! Takes the twin of an `async fn` or a `send` generator, and gives what its N entry runs.

use super::callees::{AsyncTwin, SendTwin};
use crate::machine::task::{Body, Exit, Sendable, Stop, Task, Threads};
use crate::machine::{Absent, Fx};
use core::pin::Pin;
use core::task::{Context, Poll};

#[inline]
pub fn future<B, S>(call: AsyncTwin<B, S>) -> Task<B, S> {
    Task::new(call.0)
}

#[inline]
pub fn resumable<B>(call: SendTwin<B>) -> Task<B, Sendable> {
    future(call.0)
}

impl<B: Body<Effects = Fx<Absent, X, Absent>>, X: Exit, S: Threads> Future for Task<B, S> {
    type Output = X::Fallible<B::Output>;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match self.advance(context.waker(), None) {
            Stop::Waiting => Poll::Pending,
            Stop::Ended(outcome) => Poll::Ready(X::fallible(outcome)),
        }
    }
}
