//! Functions that compute nothing, and steer rustc's messages and inference around generators.

use crate::machine::Yielder;

#[diagnostic::on_unimplemented(
    message = "mismatched types: expected `()`, found `{T}`",
    label = "if this calls a generator, write `c!(..)` around it to pass its items on",
    note = "to discard any other value, write `drop(..)` around the call"
)]
pub trait IsUnit<T> {}

#[diagnostic::do_not_recommend]
impl IsUnit<()> for () {}

/// Holds [`IsUnit`] back until rustc has the type of the call. That still decides an open one.
pub trait HoldsUnit {}

impl<T> HoldsUnit for (T,) where (): IsUnit<T> {}

/// Takes a call that has to give `()`. rustc would advise a `;`, which drops a generator unread.
#[inline(always)]
pub fn unit_call<T: HoldsUnit>(_: T) {}

/// Stands in code that never runs, and does not diverge as far as rustc can tell.
pub fn any_value<T>() -> T {
    unreachable!()
}

/// Gives `answer` the type of a coroutine's answers.
pub fn answered<Y, U>(_: Yielder<Y, U>, _answer: U) {}

/// Carries the warning for a generator's C call whose value is kept.
#[deprecated = "this call passes its items on at once, and gives `()`: for the iterator, write `n!(..)` around it"]
#[inline(always)]
pub fn generator_as_value<T>(value: T) -> T {
    value
}
