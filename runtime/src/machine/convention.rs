//! The calling convention: a twin returns a lazy [`Cps`], the papers' `λK`, which is started with
//! the machine and with its caller's delimiters, as in Thielecke's double-barrelled CPS.

use super::step::{Cx, Step};
use super::trampoline::Next;

/// A C call that has its arguments and waits for its continuation and its effects `E`.
#[must_use = "a C call does nothing until it is given a continuation"]
pub trait Cps<E = Pure> {
    type Output;

    /// Runs on the native stack until it returns or needs its continuation on the heap.
    fn start<'m, 's>(self, cx: Cx<'m, 's>, effects: E) -> Step<'m, 's, Self::Output>
    where
        Self: 's,
        E: 's;

    /// Keeps the call for when the body that made it by `tail!` is gone.
    #[inline(always)]
    fn postpone<'c>(self, effects: E) -> Next<'c, Self::Output>
    where
        Self: Sized + 'c,
        E: 'c,
    {
        Next::last(With(self, effects))
    }
}

/// A call that has been given its effects.
pub struct With<C, E>(pub(crate) C, pub(crate) E);

impl<C: Cps<E>, E> Cps for With<C, E> {
    type Output = C::Output;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, C::Output>
    where
        Self: 's,
    {
        self.0.start(cx, self.1)
    }

    #[inline(always)]
    fn postpone<'c>(self, _: Pure) -> Next<'c, C::Output>
    where
        Self: 'c,
    {
        self.0.postpone(self.1)
    }
}

/// The nearest reset, `here!` and generator, each of which may be [`Absent`].
#[derive(Clone, Copy)]
pub struct Fx<P, L, Y>(pub P, pub L, pub Y);

#[derive(Clone, Copy)]
pub struct Absent;

pub type Pure = Fx<Absent, Absent, Absent>;
pub const PURE: Pure = Fx(Absent, Absent, Absent);

/// The result of an awaited C call. Taking it out makes the expression a call, as the user's was. A
/// bare `.await` is a `match`, which has to be of the type that rustc merely expects: `T` in
/// `&f(x)`, where a `&Box<T>` would coerce.
pub struct Awaited<T>(pub T);

impl<T> Awaited<T> {
    #[inline(always)]
    pub fn value(self) -> T {
        self.0
    }
}
