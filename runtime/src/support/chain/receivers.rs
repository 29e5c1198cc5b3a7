//! Takes the receiver of a link, as std's method would: with the same borrow and dereferences.
//!
//! Each method is named for the error that rustc gives on any other receiver.

use super::Links;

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

pub trait OfValue: Sized {
    #[inline(always)]
    fn c_chain_needs_an_option_a_result_or_a_bool(self, (): ()) -> Links<Self> {
        Links(self)
    }
}

impl<T> OfValue for Option<T> {}
impl<T, E> OfValue for Result<T, E> {}
impl OfValue for bool {}

/// A `map` that no iterator's method follows is taken for an `Option`'s. This words the error.
pub trait OfUnfinished: Iterator + Sized {
    fn c_chain_needs_an_option_a_result_or_a_bool(self, (): ()) -> Links<Option<Self::Item>>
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
