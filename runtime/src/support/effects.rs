//! Takes a caller's delimiters, and gives a callee the ones that it declares, or an error that names
//! the missing one.

use crate::machine::{Absent, Cps, Fx, Label, Prompt, With, Yielder};
use core::iter::FusedIterator;
use core::marker::PhantomData;

/// Hides the lifetime, which would get in the way of elision.
pub type Throws<E> = Label<'static, E>;

#[diagnostic::on_unimplemented(
    message = "this call may `shift!`, but has no `reset!` of its answer type around it",
    label = "wrap the call in `reset!`, or declare the callee's `answer(..)` on this function"
)]
pub trait NeedsReset<Given> {
    fn from_given(given: Given) -> Self;
}

#[diagnostic::on_unimplemented(
    message = "this call may `go!`, but has no `here!` or `catch!` of that type around it",
    label = "wrap the call in `catch!`, or declare the callee's `throws(..)` on this function",
    note = "to get its `Result` instead, write `n!(..)` around the call, without `c!`"
)]
pub trait NeedsHere<Given> {
    fn from_given(given: Given) -> Self;
}

#[diagnostic::on_unimplemented(
    message = "this call may `yield_!`, but has no generator of its item type around it",
    label = "wrap the call in `generator!`, or declare the callee's `yields(..)` on this function",
    note = "to get its iterator instead, write `n!(..)` around the call, without `c!`"
)]
pub trait NeedsGenerator<Given> {
    fn from_given(given: Given) -> Self;
}

macro_rules! need_nothing {
    ($($need:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<Given> $need<Given> for Absent {
            #[inline]
            fn from_given(_: Given) -> Self {
                Absent
            }
        }
    )*};
}

need_nothing!(NeedsReset NeedsHere NeedsGenerator);

// Not by a macro, which rustc would quote in its errors.
impl<R> NeedsReset<Self> for Prompt<'_, R> {
    #[inline]
    fn from_given(given: Self) -> Self {
        given
    }
}

impl<E> NeedsHere<Label<'_, E>> for Throws<E> {
    #[inline]
    fn from_given(given: Label<'_, E>) -> Self {
        given.unbounded()
    }
}

impl<Y, U> NeedsGenerator<Self> for Yielder<Y, U> {
    #[inline]
    fn from_given(given: Self) -> Self {
        given
    }
}

/// Methods, so that rustc knows what is given before it asks what is needed, and can say which
/// effect is missing.
impl<P0, L0, Y0> Fx<P0, L0, Y0> {
    /// Keeps those of the caller's delimiters that the callee declares.
    #[inline]
    pub fn narrow<P, L, Y>(self) -> Fx<P, L, Y>
    where
        P: NeedsReset<P0>,
        L: NeedsHere<L0>,
        Y: NeedsGenerator<Y0>,
    {
        Fx(P::from_given(self.0), L::from_given(self.1), Y::from_given(self.2))
    }

    /// Gives a call its effects.
    #[inline]
    pub fn give<C, P, L, Y>(self, call: C) -> With<C, Fx<P, L, Y>>
    where
        C: Cps<Fx<P, L, Y>>,
        P: NeedsReset<P0>,
        L: NeedsHere<L0>,
        Y: NeedsGenerator<Y0>,
    {
        With(call, self.narrow())
    }
}

/// The bound that nothing meets, on the N entry of an `answer` function.
#[diagnostic::on_unimplemented(
    message = "a function with `answer(..)` cannot be called as plain Rust",
    label = "write `reset!(|| c!(..))` around this call"
)]
pub trait CalledUnderReset {}

/// Has a lifetime, so that rustc checks [`CalledUnderReset`] at calls and not at the definition.
pub struct NCall<'a>(PhantomData<&'a ()>);

/// Carries the warning for a generator that is called without `c!` and dropped.
#[must_use = "this call is N, so it yields nothing here: write `c!(..)` around it to pass its items on"]
pub trait Yielding: FusedIterator {}

impl<I: FusedIterator> Yielding for I {}
