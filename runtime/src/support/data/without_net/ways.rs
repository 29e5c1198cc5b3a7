//! Takes the type of a field, and finds its way: which parts of it are walked, and which are atoms.
//!
//! A macro cannot tell a `#[cps]` type from any other, and no impl can ask. A method call can: where
//! the bounds of one impl fail, rustc goes on to the `Deref` target. So generated code makes such a
//! call for each argument that is written in the field's type, innermost first.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::RefCell;
use core::marker::PhantomData;
use core::ops::Deref;

/// The way of a type that uses its own impl.
pub struct Atom;

/// The way of a type that is walked. `A` lists the ways of its arguments.
pub struct In<A>(PhantomData<A>);

/// Ends such a list. Past it, as behind an alias, a container's last argument is walked.
pub struct End;

pub trait AnyWay: 'static {
    const IS_ATOM: bool;
    /// The way of a container's items.
    type Item: AnyWay;
}

impl AnyWay for Atom {
    const IS_ATOM: bool = true;
    type Item = Atom;
}

impl<A: Ways> AnyWay for In<A> {
    const IS_ATOM: bool = false;
    type Item = A::Element;
}

pub trait Ways: 'static {
    type Head: AnyWay;
    type Tail: Ways;
    /// The head, as the way of a container's last argument.
    type Element: AnyWay;
}

impl Ways for End {
    type Head = Atom;
    type Tail = End;
    type Element = In<End>;
}

impl<H: AnyWay, T: Ways> Ways for (H, T) {
    type Head = H;
    type Tail = T;
    type Element = H;
}

/// The way of a map's values.
pub(super) type Second<A> = <<A as Ways>::Tail as Ways>::Element;

/// The way of the items in a boxed slice.
pub(super) type Within<A> = <<A as Ways>::Element as AnyWay>::Item;

/// A way as a value, so that rustc infers it.
pub struct Way<W>(PhantomData<W>);

pub const ATOM: Way<Atom> = Way::NEW;
pub const END: Way<In<End>> = Way::NEW;

impl<W> Way<W> {
    pub const NEW: Self = Self(PhantomData);
}

impl<A> Way<In<A>> {
    /// Puts one more argument's way at the front.
    pub fn after<W>(self, _: Way<W>) -> Way<In<(W, A)>> {
        Way::NEW
    }
}

/// A job that can walk a `T` in the way `W`.
pub trait Walks<T: ?Sized, W> {}

/// The argument at `AT`, not counting lifetimes.
pub trait Argument<const AT: usize> {
    type Type: ?Sized;
}

macro_rules! arguments {
    ($([$($generics:tt)*] $ty:ty, $at:tt: $argument:ty;)*) => {$(
        impl<$($generics)*> Argument<$at> for $ty {
            type Type = $argument;
        }
    )*};
}

arguments! {
    [T: ?Sized] &T, 0: T;
    [T: ?Sized] Box<T>, 0: T;
    [T: ?Sized] Rc<T>, 0: T;
    [T: ?Sized] RefCell<T>, 0: T;
    [T] Option<T>, 0: T;
    [T] [T], 0: T;
    [T, const N: usize] [T; N], 0: T;
    [T] Vec<T>, 0: T;
    [T] VecDeque<T>, 0: T;
    [K, V] BTreeMap<K, V>, 0: K;
    [K, V] BTreeMap<K, V>, 1: V;
}

#[cfg(target_has_atomic = "ptr")]
arguments!([T: ?Sized] alloc::sync::Arc<T>, 0: T;);

macro_rules! tuple_arguments {
    ($ways:ident; $(($ty:ident $at:tt $way:ty))*) => {
        tuple_arguments!([$($ty),*] ($($ty,)*) $($at $ty)*);
    };
    ($generics:tt $tuple:tt $($at:tt $ty:ident)*) => { arguments!($($generics $tuple, $at: $ty;)*); };
}

for_tuples!(tuple_arguments);

/// Stands for a `T` in the job `J`.
pub struct Probe<J, T: ?Sized>(PhantomData<(J, *const T)>);

impl<J, T: ?Sized> Probe<J, T> {
    const NEW: Self = Self(PhantomData);

    pub fn of(_: &T) -> Self {
        Self::NEW
    }

    /// `.__probe()` on the result stands for that argument of `T`, if it is known.
    pub fn argument<const AT: usize>(&self) -> Inside<J, T, AT> {
        Inside(Opaque(PhantomData), PhantomData)
    }

    /// `.__way()` on the result gives `W` if that can walk a `T`, or else the next best way.
    pub fn offer<W>(&self, _: Way<W>) -> Offer<J, T, W> {
        Offer(Unwritten(PhantomData), PhantomData)
    }
}

pub struct Inside<J, T: ?Sized, const AT: usize>(Opaque<J>, PhantomData<*const T>);
pub struct Opaque<J>(PhantomData<J>);

impl<J, T: Argument<AT> + ?Sized, const AT: usize> Inside<J, T, AT> {
    pub fn __probe(&self) -> Probe<J, T::Type> {
        Probe::NEW
    }
}

impl<J, T: ?Sized, const AT: usize> Deref for Inside<J, T, AT> {
    type Target = Opaque<J>;

    fn deref(&self) -> &Opaque<J> {
        &self.0
    }
}

impl<J> Opaque<J> {
    pub fn __probe(&self) -> Probe<J, ()> {
        Probe::NEW
    }
}

pub struct Offer<J, T: ?Sized, W>(Unwritten<J, T>, PhantomData<W>);
pub struct Unwritten<J, T: ?Sized>(PhantomData<(J, *const T)>);

impl<J: Walks<T, W>, T: ?Sized, W> Offer<J, T, W> {
    pub fn __way(&self) -> Way<W> {
        Way::NEW
    }
}

impl<J, T: ?Sized, W> Deref for Offer<J, T, W> {
    type Target = Unwritten<J, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<J: Walks<T, In<End>>, T: ?Sized> Unwritten<J, T> {
    pub fn __way(&self) -> Way<In<End>> {
        END
    }
}

impl<J, T: ?Sized> Deref for Unwritten<J, T> {
    type Target = Atom;

    fn deref(&self) -> &Atom {
        &Atom
    }
}

impl Atom {
    pub fn __way(&self) -> Way<Atom> {
        ATOM
    }
}
