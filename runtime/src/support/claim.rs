//! The check that `c!(f(x))` has found the twin of the `f` in scope, and not of one that `f` hides.
//!
//! It compares the paths of the two, which are constants, so an optimised build has nothing left of it.

use core::any::type_name;
use core::marker::PhantomData;

/// The result of a twin, with the function that it belongs to. `S` gives that function's generics.
#[must_use]
pub struct Claimed<C, S> {
    call: C,
    /// The path of its module, with the `::` at its end.
    home: &'static str,
    name: &'static str,
    signature: PhantomData<S>,
}

/// `Inner` is an item whose path is the module's and then `suffix`.
#[inline(always)]
pub fn claimed<C, S, Inner>(call: C, _: Inner, suffix: &str, name: &'static str) -> Claimed<C, S> {
    let path = type_name::<Inner>();
    Claimed { call, home: path.strip_suffix(suffix).unwrap_or(path), name, signature: PhantomData }
}

impl<C, S> Claimed<C, S> {
    /// Stands in code that never runs, so that a generic function gets the generics of this call.
    #[inline(always)]
    pub fn infer<Pointer>(&self, _function: Pointer)
    where
        S: Signature<Pointer>,
    {
    }

    #[inline(always)]
    #[track_caller]
    pub fn checked<F>(self, _function: F) -> C {
        let path = type_name::<F>();
        let name = path.strip_prefix(self.home).map(|it| it.strip_prefix("r#").unwrap_or(it));
        match name.and_then(|it| it.strip_prefix(self.name)).map(str::as_bytes) {
            Some([] | [b'<', ..]) => self.call,
            _ => wrong_twin(path, self.home, self.name),
        }
    }

    #[inline(always)]
    pub fn unchecked(self) -> C {
        self.call
    }
}

#[cold]
#[track_caller]
fn wrong_twin(called: &str, home: &str, name: &str) -> ! {
    panic!(
        "kont: `{called}` has no twin here, and it hides `{home}{name}`, which has one: put `#[cps]` \
         on the function and on its `use`, or call it without `c!`"
    )
}

/// Describes the functions that coerce to `Pointer`.
pub trait Signature<Pointer> {}

/// Of a function with nothing to infer.
pub struct NotGeneric;

impl<F> Signature<F> for NotGeneric {}

/// `F` takes the function's parameters, and returns what is known of its result. Calling `F` picks
/// their lifetimes, on which an `impl Trait` result may depend.
pub struct Generic<F>(F);

pub trait Describes<R> {}

impl<R> Describes<R> for () {}

impl<R, F: FnOnce(R)> Describes<R> for (F,) {}

macro_rules! signatures {
    ($($parameter:ident)*) => {
        impl<Described, Known: Describes<Out>, Out, $($parameter),*>
            Signature<unsafe fn($($parameter),*) -> Out> for Generic<Described>
        where
            Described: FnOnce($($parameter),*) -> Known,
        {
        }

        signatures!(@fewer $($parameter)*);
    };
    (@fewer) => {};
    (@fewer $first:ident $($others:ident)*) => { signatures!($($others)*); };
}

signatures!(A B C D E F G H I J K L M N O P Q R S T U V W X);

/// For a function that no `Generic` can describe: the type of a pointer to it.
pub struct Exactly<P>(P);

impl<P> Signature<P> for Exactly<P> {}

/// Settles a type parameter that only fills a place.
pub trait Spare<T> {}

impl Spare<()> for () {}
