//! Takes the body of an `async fn` or a `send` generator, and gives its twin, and then its awaiter.

use crate::machine::task::{
    Body, Checked, Local, Sendable, TaskAwaiter, TaskLabel, TaskYielder, Unlent,
};
use crate::machine::{Absent, Cps, Cx, Fx, Step, reach};
use crate::support::effects::{NeedsGenerator, NeedsHere, NeedsReset};
use crate::support::twins::Polls;
use core::marker::PhantomData;

/// A call of an `async fn`.
#[must_use = "a C call does nothing until it is awaited"]
pub struct AsyncTwin<B, S>(pub(super) Checked<B, S>);

impl<B, S> AsyncTwin<B, S> {
    /// For a body in which a macro may await.
    #[inline]
    pub fn unlent(self) -> AsyncTwin<Unlent<B>, S> {
        AsyncTwin(self.0.unlent())
    }
}

/// A call of a `send` generator.
#[must_use = "a C call does nothing until it is given a continuation"]
pub struct SendTwin<B>(pub AsyncTwin<B, Sendable>);

/// The closure `M`, which takes the delimiters `E`.
pub struct Make<M, E, const IS_FLAT: bool>(M, PhantomData<fn(E) -> E>);

impl<M: FnOnce(E) -> F, E, F: Future, const IS_FLAT: bool> Body for Make<M, E, IS_FLAT> {
    type Effects = E;
    type Output = F::Output;
    type Future = F;
    const IS_FLAT: bool = IS_FLAT;

    #[inline(always)]
    fn make(self, effects: E) -> F {
        self.0(effects)
    }
}

/// rustc shows this name where a body is not `Send`.
#[inline]
pub fn send_unless_local<T, E, const IS_FLAT: bool, M, F>(
    make: M,
    poll: Polls<F, T>,
) -> AsyncTwin<Make<M, E, IS_FLAT>, Sendable>
where
    M: FnOnce(E) -> F + Send,
    F: Future<Output = T> + Send,
{
    reach(poll as *const ());
    AsyncTwin(Checked::sendable(Make(make, PhantomData)))
}

#[inline]
pub fn local<T, E, const IS_FLAT: bool, M, F>(
    make: M,
    poll: Polls<F, T>,
) -> AsyncTwin<Make<M, E, IS_FLAT>, Local>
where
    M: FnOnce(E) -> F,
    F: Future<Output = T>,
{
    reach(poll as *const ());
    AsyncTwin(Checked::local(Make(make, PhantomData)))
}

#[inline]
pub fn sendable_generator<T, E, const IS_FLAT: bool, M, F>(
    make: M,
    poll: Polls<F, T>,
) -> SendTwin<Make<M, E, IS_FLAT>>
where
    M: FnOnce(E) -> F + Send,
    F: Future<Output = T> + Send,
{
    SendTwin(send_unless_local(make, poll))
}

#[diagnostic::on_unimplemented(
    message = "this C call is awaited, but its callee is not a `#[cps] async fn`",
    label = "write `c!(f(x))`, and put any `.await` of its result after the `c!(..)`"
)]
pub trait Awaitable {
    type Body: Body;
    type Threads;

    fn into_body(self) -> Checked<Self::Body, Self::Threads>;
}

#[diagnostic::do_not_recommend]
impl<B: Body, S> Awaitable for AsyncTwin<B, S> {
    type Body = B;
    type Threads = S;

    #[inline]
    fn into_body(self) -> Checked<B, S> {
        self.0
    }
}

impl<L0, Y0> Fx<Absent, L0, Y0> {
    /// Gives an awaited call those of the caller's delimiters that it declares.
    #[inline]
    pub fn wait_for<C, L, Y>(self, call: C) -> TaskAwaiter<C::Body, Fx<Absent, L, Y>, C::Threads>
    where
        C: Awaitable<Body: Body<Effects = Fx<Absent, L, Y>>>,
        L: NeedsHere<L0>,
        Y: NeedsGenerator<Y0>,
    {
        TaskAwaiter::new(call.into_body(), self.narrow())
    }
}

#[diagnostic::do_not_recommend]
impl<E> NeedsHere<Self> for TaskLabel<E> {
    #[inline]
    fn from_given(given: Self) -> Self {
        given
    }
}

#[diagnostic::do_not_recommend]
impl<Y, U> NeedsGenerator<Self> for TaskYielder<Y, U> {
    #[inline]
    fn from_given(given: Self) -> Self {
        given
    }
}

/// The bound that nothing meets, on a C call of an `async fn` that is not awaited.
#[diagnostic::on_unimplemented(
    message = "a C call of an `async fn` has to be awaited on the spot, in a `#[cps] async fn`",
    label = "write `c!(f(x).await)` there, or call it without `c!` to get its future"
)]
pub trait AwaitedOnTheSpot {}

/// Stands where a callee asks for a reset, so that passing the delimiters gives the only error.
pub enum Await {}

impl<Given: AwaitedOnTheSpot> NeedsReset<Given> for Await {
    fn from_given(_: Given) -> Self {
        unreachable!()
    }
}

impl<B: Body, S> Cps<Fx<Await, Absent, Absent>> for AsyncTwin<B, S> {
    type Output = B::Output;

    fn start<'m, 's>(
        self,
        _: Cx<'m, 's>,
        Fx(never, ..): Fx<Await, Absent, Absent>,
    ) -> Step<'m, 's, B::Output>
    where
        Self: 's,
    {
        match never {}
    }
}
