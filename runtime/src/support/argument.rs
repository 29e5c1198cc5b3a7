//! Takes a C call's argument, and holds it while later ones are evaluated, so that a panic drops it
//! in its turn.
//!
//! The method has a name that no trait of the user's can take over.

use core::mem::ManuallyDrop;

/// An argument that drops before the temporaries of later ones.
pub struct Operand<T>(T);

impl<T> Operand<T> {
    #[inline]
    pub fn hold(value: T) -> Self {
        Self(value)
    }

    #[inline]
    pub fn __during(self, _later: impl Sized) -> T {
        self.0
    }
}

/// An argument that drops after the temporaries of later ones, as it is a temporary too.
pub struct Temporary<T>(Option<T>);

impl<T> Temporary<T> {
    #[inline]
    pub fn hold(value: T) -> Self {
        Self(Some(value))
    }

    #[inline]
    pub fn __during(&mut self, _later: impl Sized) -> T {
        self.0.take().expect("kont: an argument was passed twice")
    }
}

/// A later argument, on its way to the call. With a destructor, its variable would have to outlive
/// the temporaries that it borrows.
pub struct Parked<T>(ManuallyDrop<T>);

impl<T> Parked<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(ManuallyDrop::new(value))
    }

    #[inline]
    pub fn take(self) -> T {
        ManuallyDrop::into_inner(self.0)
    }
}
