//! Takes the type that is expected of a C call, and carries it around the `.await` to the arguments.

use crate::machine::Twin;
use core::marker::PhantomData;

pub struct Hint<T>(PhantomData<fn() -> T>);

impl<T> Hint<T> {
    pub const NEW: Self = Self(PhantomData);
}

impl<T> Clone for Hint<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Hint<T> {}

#[inline(always)]
pub fn expecting<T>(_: Hint<T>, result: T) -> T {
    result
}

#[inline(always)]
pub fn hinted<A, T>(_: Hint<T>, call: Twin<A, T>) -> Twin<A, T> {
    call
}
