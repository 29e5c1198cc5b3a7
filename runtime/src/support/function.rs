//! Takes a C function value, and gives its call from behind `dyn`. Also has the traits of data types
//! with a twin.
//!
//! An `impl` C function is an async closure whose first parameter is its effects. Those traits are
//! not dyn-compatible, so these stand in for them, with the parameters as a tuple.

use crate::machine::{Boxed, Cps, Pure, Twin, boxed, twin};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The future of a C function value, as a C call.
#[inline]
pub fn future<F: Future>(future: F) -> Twin<F, F::Output> {
    twin(future, |cx, future: F, _: Pure| cx.pin(future))
}

macro_rules! c_function_trait {
    ($name:ident, $receiver:ty) => {
        #[diagnostic::on_unimplemented(
            message = "`{Self}` is not a C function of this type",
            label = "write `c!(|..| ..)` for a closure, or `n2c!(value as Type)` for a plain function"
        )]
        pub trait $name<A, B> {
            fn _cps_call<'s>(self: $receiver, arguments: A) -> Boxed<'s, B>
            where
                Self: 's,
                A: 's;
        }
    };
}

c_function_trait!(CFn, &'s Self);
c_function_trait!(CFnMut, &'s mut Self);
c_function_trait!(CFnOnce, Box<Self>);

macro_rules! impl_c_function {
    ($name:ident for $bound:ident, $receiver:ty, $($parameter:ident $argument:ident)+) => {
        #[diagnostic::do_not_recommend]
        impl<F: $bound($($parameter),+) -> B, $($parameter,)+ B> $name<($($parameter,)+), B> for F {
            fn _cps_call<'s>(self: $receiver, ($($argument,)+): ($($parameter,)+)) -> Boxed<'s, B>
            where
                Self: 's,
                ($($parameter,)+): 's,
            {
                boxed(future(async move { self($($argument),+).await }))
            }
        }
    };
}

macro_rules! impl_each_arity {
    () => {};
    ($first:ident $head:ident $($rest:tt)*) => {
        impl_c_function!(CFn for AsyncFn, &'s Self, $first $head $($rest)*);
        impl_c_function!(CFnMut for AsyncFnMut, &'s mut Self, $first $head $($rest)*);
        impl_c_function!(CFnOnce for AsyncFnOnce, Box<Self>, $first $head $($rest)*);
        impl_each_arity!($($rest)*);
    };
}

impl_each_arity!(A0 a0 A1 a1 A2 a2 A3 a3 A4 a4 A5 a5 A6 a6 A7 a7 A8 a8 A9 a9 A10 a10 A11 a11 A12 a12);

/// A data type with `#[cps(twin = ..)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no C twin",
    label = "put `#[cps(twin = Name)]` on its definition, or write out the function type, or leave this type as it is"
)]
pub trait DataTwin {
    type C;
}

/// The conversions of such a type. They are C calls, so data of any depth converts.
#[diagnostic::on_unimplemented(message = "glue cannot convert `{Self}`")]
pub trait Convert: DataTwin + Sized {
    fn n2c(value: Self) -> Twin<impl Sized, Self::C>;
    fn c2n(value: Self::C) -> Twin<impl Sized, Self>;
}

/// The elements of an array, converted one by one.
pub fn into_array<T, const N: usize>(elements: Vec<T>) -> [T; N] {
    elements.try_into().unwrap_or_else(|_| panic!("kont: glue has changed the length of an array"))
}

/// Runs `call` as part of a twin's own computation.
#[inline]
pub fn map<C: Cps<E>, E, T, F: FnOnce(C::Output) -> T>(
    call: C,
    convert: F,
) -> Twin<impl Sized, T, E> {
    twin((call, convert), |cx, (call, convert): (C, F), effects| {
        call.start(cx, effects).bind(cx, |cx, value| cx.ret(convert(value)))
    })
}

/// Makes a closure `FnOnce`, so that its result may borrow through what it captures.
#[inline]
pub fn once<T, F: FnOnce() -> T>(closure: F) -> F {
    closure
}
