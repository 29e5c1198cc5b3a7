//! Takes the receiver of a link, as std's method would: with the same borrow and dereferences.
//!
//! Each method is named for the error that rustc gives on any other receiver.

pub trait OfIterator: Iterator + Sized {
    #[inline(always)]
    fn c_chain_needs_an_iterator(self) -> Self {
        self
    }

    #[inline(always)]
    fn c_chain_needs_an_iterator_to_borrow(&mut self) -> &mut Self {
        self
    }
}

impl<I: Iterator> OfIterator for I {}

pub trait OfValue {
    /// What builds a value of its kind again, and then a `Result` of the arguments that a closure gets
    /// for a success or a failure.
    type Sides;

    fn c_chain_needs_an_option_a_result_or_a_bool(self) -> Self::Sides;
}

impl<T> OfValue for Option<T> {
    type Sides = (AsOption, Result<(T,), ()>);

    #[inline(always)]
    fn c_chain_needs_an_option_a_result_or_a_bool(self) -> Self::Sides {
        (AsOption, self.map(|value| (value,)).ok_or(()))
    }
}

impl<T, E> OfValue for Result<T, E> {
    type Sides = (AsResult, Result<(T,), (E,)>);

    #[inline(always)]
    fn c_chain_needs_an_option_a_result_or_a_bool(self) -> Self::Sides {
        (AsResult, self.map(|value| (value,)).map_err(|error| (error,)))
    }
}

impl OfValue for bool {
    type Sides = (AsOption, Result<(), ()>);

    #[inline(always)]
    fn c_chain_needs_an_option_a_result_or_a_bool(self) -> Self::Sides {
        (AsOption, self.then_some(()).ok_or(()))
    }
}

pub struct AsOption;

impl AsOption {
    #[inline(always)]
    pub fn success<T>(self, value: T) -> Option<T> {
        Some(value)
    }

    #[inline(always)]
    pub fn failure<T>(self, (): ()) -> Option<T> {
        None
    }
}

pub struct AsResult;

impl AsResult {
    #[inline(always)]
    pub fn success<T, E>(self, value: T) -> Result<T, E> {
        Ok(value)
    }

    #[inline(always)]
    pub fn failure<T, E>(self, (error,): (E,)) -> Result<T, E> {
        Err(error)
    }
}

/// A `map` that no iterator's method follows is taken for an `Option`'s. This words the error.
pub trait OfUnfinished: Iterator + Sized {
    fn c_chain_needs_an_option_a_result_or_a_bool(self) -> <Option<Self::Item> as OfValue>::Sides
    where
        Self: End,
    {
        unreachable!()
    }
}

impl<I: Iterator> OfUnfinished for I {}

/// The bound that nothing meets.
#[diagnostic::on_unimplemented(
    message = "an iterator with a C closure has to be used up inside `c!(chain, ..)`",
    label = "after this, write `collect`, `sum`, `for_each` or the like",
    note = "before a method that a chain does not know, such as `rev`, collect into a `Vec`"
)]
pub trait End {}
