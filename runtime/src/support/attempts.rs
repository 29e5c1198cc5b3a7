//! Takes the failure of a `?` that may not be able to return it, and gives the error to throw or the
//! item to yield.

use super::flow::{Flow, FromResidual};
use crate::machine::{Cps, Cx, Label, PURE, Step, go};
use core::convert::Infallible;
use core::marker::PhantomData;
use core::ops::Deref;

#[diagnostic::on_unimplemented(
    message = "this `?` has no error to throw, and the function's result cannot hold its failure",
    label = "make this a `Result`, as `.ok_or(error)?` does of an `Option`"
)]
pub trait Thrown<E> {
    fn error(self) -> E;
}

impl<E, F: From<E>> Thrown<F> for Result<Infallible, E> {
    #[inline]
    #[track_caller]
    fn error(self) -> F {
        let Err(error) = self;
        F::from(error)
    }
}

#[inline]
#[track_caller]
pub fn thrown<E, R: Thrown<E>>(residual: R) -> E {
    residual.error()
}

/// `go!` as an exit of the closures lowering.
#[inline]
pub fn throw<'m, 's, T, E: 's>(cx: Cx<'m, 's>, label: Label<'_, E>, error: E) -> Step<'m, 's, T> {
    go(label, error).start(cx, PURE).bind(cx, |_, never| match never {})
}

#[diagnostic::on_unimplemented(
    message = "this `?` would yield its failure, which is no `{Self}`",
    label = "declare `throws(Error)` on the function, or yield `Result`s",
    note = "among `Result`s, an `Option` needs `.ok_or(error)?`"
)]
pub trait Yielded<R> {
    fn item(residual: R) -> Self;
}

impl<T, E, F: From<E>> Yielded<Result<Infallible, E>> for Result<T, F> {
    #[inline]
    #[track_caller]
    fn item(residual: Result<Infallible, E>) -> Self {
        Err(thrown(residual))
    }
}

#[diagnostic::do_not_recommend]
impl<T> Yielded<Option<Infallible>> for Option<T> {
    #[inline]
    fn item(_: Option<Infallible>) -> Self {
        None
    }
}

#[inline]
#[track_caller]
pub fn yielded<Y: Yielded<R>, R>(residual: R) -> Y {
    Y::item(residual)
}

/// Decides by type whether the residual `R` is returned as a `T`, or thrown: rustc finds this
/// type's `settle` if its bound can hold, and otherwise that of `Unreturnable`.
pub struct Failure<T, R>(Unreturnable<T, R>);

pub struct Unreturnable<T, R>(PhantomData<fn(R) -> T>);

impl<T, R> Failure<T, R> {
    #[inline]
    pub fn of(_: &R) -> Self {
        Self(Unreturnable(PhantomData))
    }

    /// Lets a `return` tell rustc what `T` is.
    #[inline]
    pub fn no_result(&self) -> Option<T> {
        None
    }
}

impl<T: FromResidual<R>, R> Failure<T, R> {
    #[inline]
    #[track_caller]
    pub fn settle<E>(&self, residual: R) -> Flow<T, E> {
        Flow::Next(T::from_residual(residual))
    }
}

impl<T, R> Deref for Failure<T, R> {
    type Target = Unreturnable<T, R>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T, R> Unreturnable<T, R> {
    #[inline]
    #[track_caller]
    pub fn settle<E>(&self, residual: R) -> Flow<T, E>
    where
        R: Thrown<E>,
    {
        Flow::Exit(residual.error())
    }
}
