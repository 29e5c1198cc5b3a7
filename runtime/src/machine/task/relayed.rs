//! Takes a coroutine that is not `Send`, and gives the awaiter that passes its items and its error
//! on to a task.

use super::outlets::{Exit, TaskYielder, Throw, throw};
use super::turn::Visit;
use crate::machine::resumable::{Resumable, State};
use alloc::boxed::Box;
use core::pin::Pin;
use core::task::{Context, Poll};

/// Begins if it has no answer.
type Resume<'a, Y, U, R> = Box<dyn FnMut(Option<U>) -> State<Y, R> + 'a>;

/// rustc shows this name where a task that is `Send` calls such a coroutine.
pub struct GeneratorWithoutTheOptionSend<'a, Y, U, T, X, E> {
    resume: Resume<'a, Y, U, Result<T, E>>,
    has_begun: bool,
    yielder: TaskYielder<Y, U>,
    label: X,
    failure: Option<Throw<E, T>>,
}

impl<Y, U, T, X, E> Unpin for GeneratorWithoutTheOptionSend<'_, Y, U, T, X, E> {}

impl<'a, Y, U, T, X, E> GeneratorWithoutTheOptionSend<'a, Y, U, T, X, E> {
    pub(crate) fn new<K>(mut callee: K, label: X, yielder: TaskYielder<Y, U>) -> Self
    where
        K: Resumable<Yield = Y, Resume = U, Return = Result<T, E>> + 'a,
    {
        let resume = Box::new(move |answer| match answer {
            Some(answer) => callee.carry_on(answer),
            None => callee.begin(),
        });
        Self { resume, has_begun: false, yielder, label, failure: None }
    }
}

impl<Y, U, T, X: Exit<Error = E>, E> Future for GeneratorWithoutTheOptionSend<'_, Y, U, T, X, E> {
    type Output = T;

    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        let this = self.get_mut();
        let trade = this.yielder.trade(Visit::of(context, this).turn);
        let answer = if this.has_begun { trade.answer.take() } else { None };
        if this.has_begun && answer.is_none() {
            return Poll::Pending;
        }
        this.has_begun = true;
        match (this.resume)(answer) {
            State::Yielded(item) => {
                trade.item.set(Some(item));
                Poll::Pending
            }
            State::Complete(Ok(result)) => Poll::Ready(result),
            State::Complete(Err(error)) => {
                Pin::new(this.failure.insert(throw(this.label, error))).poll(context)
            }
        }
    }
}
