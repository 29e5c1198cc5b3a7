//! Takes items one at a time, and gives what `collect`, `sum` or `product` would.
//!
//! std's traits pull their items, which a C closure cannot serve. So this knows the targets that take
//! every item, and those that stop at a failure.

use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String, vec::Vec};
use core::iter::{self, empty, once};
use core::marker::PhantomData;
use core::num::Wrapping;
use core::ops::ControlFlow::{self, Break, Continue};
use core::time::Duration;

pub struct Collect;
pub struct Sum;
pub struct Product;

/// A target of the `Method`, for items `A`. `Way` keeps the impls apart, and rustc infers it.
#[diagnostic::on_unimplemented(
    message = "`c!(chain, ..)` cannot make a `{Self}` from items of type `{A}`",
    label = "collect into a `Vec`, and make it from that",
    note = "a chain knows only std's collections and numbers, and a `Result` or `Option` of them"
)]
pub trait Gather<Method, A, Way> {
    type Partial;

    fn start() -> Self::Partial;

    /// Breaks if it wants no more items.
    fn add(partial: &mut Self::Partial, item: A) -> ControlFlow<()>;

    fn finish(partial: Self::Partial) -> Self;
}

/// A `T` in the making.
pub trait Gathering<T, A> {
    fn add(&mut self, item: A) -> ControlFlow<()>;

    fn finish(self) -> T;
}

/// The only place where generated code needs [`Gather`], so that a wrong target gets one error.
#[inline]
pub fn gathering<T: Gather<Method, A, Way>, Method, A, Way>() -> impl Gathering<T, A> {
    Started::<_, Method, Way>(T::start(), PhantomData)
}

struct Started<Partial, Method, Way>(Partial, PhantomData<fn() -> (Method, Way)>);

impl<T: Gather<Method, A, Way>, Method, A, Way> Gathering<T, A>
    for Started<T::Partial, Method, Way>
{
    #[inline]
    fn add(&mut self, item: A) -> ControlFlow<()> {
        T::add(&mut self.0, item)
    }

    #[inline]
    fn finish(self) -> T {
        T::finish(self.0)
    }
}

pub struct AsCollection;

/// Without `std` a hash table has no name here. So a collection is known by its traits: it starts
/// empty, can grow, and gives back the items that it took.
#[diagnostic::do_not_recommend]
impl<T, A> Gather<Collect, A, AsCollection> for T
where
    T: FromIterator<A> + Default + Extend<A> + IntoIterator<Item = A>,
{
    type Partial = Growing<T, A>;

    /// A hash table drops a repeated key as it comes, and a `Vec` needs no buffer. A tree and a heap sort all their items at once,
    /// which shows in the key that they keep and in their order.
    #[inline]
    fn start() -> Growing<T, A> {
        let name = core::any::type_name::<T>();
        if name.starts_with("alloc::vec::") || name.starts_with("std::collections::hash") {
            Growing::InPlace(T::default())
        } else {
            Growing::Buffered(Vec::new())
        }
    }

    #[inline]
    fn add(partial: &mut Growing<T, A>, item: A) -> ControlFlow<()> {
        match partial {
            Growing::InPlace(target) => target.extend(once(item)),
            Growing::Buffered(items) => items.push(item),
        }
        Continue(())
    }

    #[inline]
    fn finish(partial: Growing<T, A>) -> T {
        match partial {
            Growing::InPlace(target) => target,
            Growing::Buffered(items) => T::from_iter(items),
        }
    }
}

pub enum Growing<T, A> {
    InPlace(T),
    Buffered(Vec<A>),
}

pub struct ByName;

/// Each target, with the type that grows on its behalf.
macro_rules! collect_through {
    ($($(#[$condition:meta])* [$($generics:tt)*] $target:ty: $partial:ty;)*) => {$(
        $(#[$condition])*
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Gather<Collect, A, ByName> for $target
        where
            Self: FromIterator<A> + From<$partial>,
            $partial: Extend<A>,
        {
            type Partial = $partial;

            #[inline]
            fn start() -> $partial {
                Default::default()
            }

            #[inline]
            fn add(partial: &mut $partial, item: A) -> ControlFlow<()> {
                partial.extend(once(item));
                Continue(())
            }

            #[inline]
            fn finish(partial: $partial) -> Self {
                partial.into()
            }
        }
    )*};
}

collect_through! {
    [A] (): ();
    [A] String: String;
    [A] Box<str>: String;
    [A] Cow<'_, str>: String;
    [A] Box<[A]>: Vec<A>;
    [A] Rc<[A]>: Vec<A>;
    #[cfg(target_has_atomic = "ptr")]
    [A] alloc::sync::Arc<[A]>: Vec<A>;
    [A: Clone] Cow<'_, [A]>: Vec<A>;
}

/// Its sum and its product go from left to right, and take every item.
pub trait Number: Copy {}

macro_rules! numbers {
    ($($ty:ty)*) => { $(impl Number for $ty {})* };
}

numbers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64 Duration);

impl<T: Number> Number for Wrapping<T> {}

/// Goes through std's own method, which checks for overflow as the caller's build does.
macro_rules! arithmetic {
    ($($name:ident $method:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Number + iter::$name + iter::$name<A>, A> Gather<$name, A, ByName> for T {
            type Partial = T;

            #[inline]
            fn start() -> T {
                empty::<T>().$method()
            }

            #[inline]
            fn add(partial: &mut T, item: A) -> ControlFlow<()> {
                *partial = once(*partial).chain(once(once(item).$method::<T>())).$method();
                Continue(())
            }

            #[inline]
            fn finish(partial: T) -> T {
                partial
            }
        }
    )*};
}

arithmetic!(Sum sum, Product product);

pub struct UntilFailure<Way>(Way);

#[diagnostic::do_not_recommend]
impl<T, E, Method, A, Way> Gather<Method, Result<A, E>, UntilFailure<Way>> for Result<T, E>
where
    T: Gather<Method, A, Way>,
{
    type Partial = (T::Partial, Option<E>);

    #[inline]
    fn start() -> Self::Partial {
        (T::start(), None)
    }

    #[inline]
    fn add((partial, failure): &mut Self::Partial, item: Result<A, E>) -> ControlFlow<()> {
        match item {
            Ok(item) => T::add(partial, item),
            Err(error) => {
                *failure = Some(error);
                Break(())
            }
        }
    }

    #[inline]
    fn finish((partial, failure): Self::Partial) -> Self {
        let value = T::finish(partial);
        failure.map_or(Ok(value), Err)
    }
}

#[diagnostic::do_not_recommend]
impl<T, Method, A, Way> Gather<Method, Option<A>, UntilFailure<Way>> for Option<T>
where
    T: Gather<Method, A, Way>,
{
    type Partial = (T::Partial, Option<()>);

    #[inline]
    fn start() -> Self::Partial {
        Result::<T, ()>::start()
    }

    #[inline]
    fn add(partial: &mut Self::Partial, item: Option<A>) -> ControlFlow<()> {
        Result::<T, ()>::add(partial, item.ok_or(()))
    }

    #[inline]
    fn finish(partial: Self::Partial) -> Self {
        Result::<T, ()>::finish(partial).ok()
    }
}
