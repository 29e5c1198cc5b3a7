//! Functions and types that compute nothing. They steer rustc's inference, captures and lints, so
//! that a lowered body is checked as the written one would be.

use core::convert::Infallible;

/// Makes rustc report a result's wrong lifetime at that result, and not at the whole body.
#[inline(always)]
pub fn returning<T, F: Future<Output = T>>(body: F) -> F {
    body
}

/// Not `Copy`, so that a block without `move` still takes the value by value.
pub struct Moved<T>(pub T);

impl<T> Moved<T> {
    #[inline]
    pub fn take(self) -> T {
        self.0
    }
}

/// Gives an expression its expected type, and so its coercions.
#[inline]
pub fn typed<T>(value: T) -> T {
    value
}

/// Carries the warning for the dropped result of a C call whose callee is `#[must_use]`.
#[inline]
#[must_use = "the function that is called here is `#[must_use]`"]
pub fn must_use<T>(result: T) -> T {
    result
}

/// Stands in code that never runs, so that rustc counts what `call` names as used.
pub fn mention<T>(_call: impl FnOnce() -> T) -> ! {
    unreachable!()
}

#[inline]
pub fn absurd(never: Infallible) -> ! {
    match never {}
}

pub trait Returns {
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

/// `!`, which stable Rust lets only a return type name.
pub type Never = <fn() -> ! as Returns>::Output;
