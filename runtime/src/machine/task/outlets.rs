//! The two ways out of a task besides its result: `go!` and `yield_!`.
//!
//! Each names its task by an identity, which ties the value's type to the task's. The names are
//! `Send`, unlike a machine's, as they work only in a poll of that task.

use super::turn::{Turn, Visit};
use crate::machine::convention::Absent;
use crate::machine::fiber::beyond_its_generator;
use crate::machine::id::{Id, not_on_the_continuation};
use crate::machine::label::Label;
use crate::machine::step::Invariant;
use core::cell::Cell;
use core::convert::Infallible;
use core::marker::{PhantomData, PhantomPinned};
use core::pin::Pin;
use core::task::{Context, Poll};

/// Only a task can make one, so only a task can make its own names.
#[derive(Clone, Copy)]
pub struct TaskId(pub(super) Id);

/// Names the task that fails with an `E`.
pub struct TaskLabel<E>(Id, Invariant<E>);

/// Names the task that takes a `Y` and answers with a `U`.
pub struct TaskYielder<Y, U>(Id, Invariant<(Y, U)>);

impl<E> Clone for TaskLabel<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for TaskLabel<E> {}

impl<Y, U> Clone for TaskYielder<Y, U> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Y, U> Copy for TaskYielder<Y, U> {}

/// A [`TaskLabel`], or none. No other crate can name this trait, and so none can implement it.
pub trait Exit: Copy {
    type Error;
    /// What plain Rust gets for a `T`.
    type Fallible<T>;
    /// What stands for it on a machine.
    type OnMachine: Copy;

    fn of(id: TaskId) -> Self;
    fn id(self) -> Option<TaskId>;
    fn fallible<T>(outcome: Result<T, Self::Error>) -> Self::Fallible<T>;
    fn on_machine(label: Label<'static, Self::Error>) -> Self::OnMachine;
}

impl Exit for Absent {
    type Error = Infallible;
    type Fallible<T> = T;
    type OnMachine = Self;

    #[inline]
    fn of(_: TaskId) -> Self {
        Self
    }

    #[inline]
    fn id(self) -> Option<TaskId> {
        None
    }

    #[inline]
    fn fallible<T>(Ok(value): Result<T, Infallible>) -> T {
        value
    }

    #[inline]
    fn on_machine(_: Label<'static, Infallible>) -> Self {
        Self
    }
}

impl<E> Exit for TaskLabel<E> {
    type Error = E;
    type Fallible<T> = Result<T, E>;
    type OnMachine = Label<'static, E>;

    #[inline]
    fn of(id: TaskId) -> Self {
        Self(id.0, PhantomData)
    }

    #[inline]
    fn id(self) -> Option<TaskId> {
        Some(TaskId(self.0))
    }

    #[inline]
    fn fallible<T>(outcome: Result<T, E>) -> Result<T, E> {
        outcome
    }

    #[inline]
    fn on_machine(label: Label<'static, E>) -> Label<'static, E> {
        label
    }
}

/// A [`TaskYielder`], or none. It is sealed as [`Exit`] is.
pub trait Outlet: Copy {
    type Item;
    type Answer;

    fn of(id: TaskId) -> Self;
}

impl Outlet for Absent {
    type Item = Infallible;
    type Answer = Infallible;

    #[inline]
    fn of(_: TaskId) -> Self {
        Self
    }
}

impl<Y, U> Outlet for TaskYielder<Y, U> {
    type Item = Y;
    type Answer = U;

    #[inline]
    fn of(id: TaskId) -> Self {
        Self(id.0, PhantomData)
    }
}

/// What one turn trades with the task's `yield_!`s.
pub(super) struct Trade<Y, U> {
    pub(super) item: Cell<Option<Y>>,
    pub(super) answer: Cell<Option<U>>,
}

impl<Y, U> TaskYielder<Y, U> {
    /// Panics unless `turn` is of the task that this names.
    #[inline]
    #[track_caller]
    pub(super) fn trade<'t>(self, turn: &'t Turn<'_>) -> &'t Trade<Y, U> {
        if self.0 != turn.id {
            beyond_its_generator();
        }
        // SAFETY: the identity belongs to one task, whose items and answers are of these types.
        unsafe { turn.trade.cast().as_ref() }
    }
}

/// Ends the task with `error`, which then drops its frames.
#[inline]
pub fn throw<X: Exit, T>(label: X, error: X::Error) -> Throw<X::Error, T> {
    Throw { id: label.id(), error: Some(error), types: PhantomData }
}

/// Never ready, so it can stand for any `T`.
#[must_use]
pub struct Throw<E, T> {
    id: Option<TaskId>,
    error: Option<E>,
    types: Invariant<(E, T)>,
}

impl<E, T> Unpin for Throw<E, T> {}

impl<E, T> Future for Throw<E, T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        let Turn { id, error, .. } = *Visit::of(context, &*self).turn;
        if self.id.is_none_or(|own| own.0 != id) {
            not_on_the_continuation("the `throws` function of this `go!`");
        }
        // SAFETY: the identity belongs to one task, whose errors are of this type.
        unsafe { error.cast::<Cell<Option<E>>>().as_ref() }.set(self.error.take());
        Poll::Pending
    }
}

/// A `yield_!` in a task.
#[inline]
pub fn emit<Y, U>(yielder: TaskYielder<Y, U>, item: Y) -> Emit<Y, U> {
    Emit { yielder, item: Some(item), _pinned: PhantomPinned }
}

#[must_use]
pub struct Emit<Y, U> {
    yielder: TaskYielder<Y, U>,
    item: Option<Y>,
    _pinned: PhantomPinned,
}

impl<Y, U> Future for Emit<Y, U> {
    type Output = U;

    #[inline]
    #[track_caller]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<U> {
        let turn = Visit::of(context, &*self).turn;
        // SAFETY: the item is not pinned.
        let Self { yielder, item, .. } = unsafe { self.get_unchecked_mut() };
        if item.is_some() {
            yielder.trade(turn).item.set(item.take());
            return Poll::Pending;
        }
        // SAFETY: the item is gone only once the identity has shown that the task has these types.
        // A pinned awaiter stays in its frame, and so in that task.
        let trade = unsafe { turn.trade.cast::<Trade<Y, U>>().as_ref() };
        trade.answer.take().map_or(Poll::Pending, Poll::Ready)
    }
}
