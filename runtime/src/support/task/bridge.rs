//! C calls between a task and a machine, which pass `go!` and `yield_!` on.
//!
//! The two never share a stack. The callee gets one of its own, and its caller relays its items
//! and its error. A machine's frames are not `Send`, so neither is a task that pauses inside one.

use super::callees::SendTwin;
use super::entries::resumable;
use crate::machine::task::{
    Body, Exit, GeneratorWithoutTheOptionSend, Sendable, TaskAwaiter, TaskYielder, Throw, throw,
};
use crate::machine::{Absent, Cps, Cx, Fx, Label, PURE, Step, Yielder, go, run_catching};
use crate::support::effects::{NeedsGenerator, NeedsHere, NeedsReset};
use crate::support::yielding::{Relay, catching_fiber};
use core::marker::PhantomData;

/// A call that is made only once it has its delimiters.
pub struct Deferred<F, E, C>(F, PhantomData<fn(E) -> C>);

#[inline]
pub fn deferred<E, C: Cps, F: FnOnce(E) -> C>(make: F) -> Deferred<F, E, C> {
    Deferred(make, PhantomData)
}

impl<E, C: Cps, F: FnOnce(E) -> C> Cps<E> for Deferred<F, E, C> {
    type Output = C::Output;

    #[inline]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, effects: E) -> Step<'m, 's, C::Output>
    where
        Self: 's,
    {
        self.0(effects).start(cx, PURE)
    }
}

/// Runs a call that cannot yield to its end, or to its `go!`.
#[inline]
pub fn catching<X: Exit, C, P, L, Y>(_: X, call: C) -> Result<C::Output, X::Error>
where
    C: Cps<Fx<P, L, Y>>,
    P: NeedsReset<Absent>,
    L: NeedsHere<X::OnMachine>,
    Y: NeedsGenerator<Absent>,
{
    run_catching(deferred(|Fx(_, label, _): Fx<Absent, Label<'static, X::Error>, Absent>| {
        Fx(Absent, X::on_machine(label), Absent).give(call)
    }))
}

/// A callee's generator, if it has one, in a task that takes a `Y` and answers with a `U`.
#[diagnostic::on_unimplemented(
    message = "this call may `yield_!`, but not the items of this function",
    label = "to get its iterator instead, write `n!(..)` around the call, without `c!`"
)]
pub trait Pauses<'a, Y, U>: Sized {
    /// What a task awaits for a `T`. An `impl Future` would carry bounds that rustc
    /// cannot prove when it checks that the task is `Send`.
    type Rest<X: Exit, T>: Future<Output = T>
    where
        Self: 'a,
        X: 'a,
        T: 'a;

    /// Gives the result, or else the rest of the call.
    fn begin<X: Exit + 'a, C, P, L>(
        call: C,
        label: X,
        yielder: TaskYielder<Y, U>,
    ) -> Result<C::Output, Self::Rest<X, C::Output>>
    where
        C: Cps<Fx<P, L, Self>> + 'a,
        P: NeedsReset<Absent> + 'a,
        L: NeedsHere<X::OnMachine> + 'a,
        Self: 'a;
}

impl<'a, Y, U> Pauses<'a, Y, U> for Absent {
    type Rest<X: Exit, T>
        = Throw<X::Error, T>
    where
        Self: 'a,
        X: 'a,
        T: 'a;

    #[inline]
    fn begin<X: Exit + 'a, C, P, L>(
        call: C,
        label: X,
        _: TaskYielder<Y, U>,
    ) -> Result<C::Output, Self::Rest<X, C::Output>>
    where
        C: Cps<Fx<P, L, Self>> + 'a,
        P: NeedsReset<Absent> + 'a,
        L: NeedsHere<X::OnMachine> + 'a,
        Self: 'a,
    {
        catching(label, call).map_err(|error| throw(label, error))
    }
}

impl<'a, Y, U> Pauses<'a, Y, U> for Yielder<Y, U> {
    type Rest<X: Exit, T>
        = GeneratorWithoutTheOptionSend<'a, Y, U, T, X, X::Error>
    where
        Self: 'a,
        X: 'a,
        T: 'a;

    #[inline]
    fn begin<X: Exit + 'a, C, P, L>(
        call: C,
        label: X,
        yielder: TaskYielder<Y, U>,
    ) -> Result<C::Output, Self::Rest<X, C::Output>>
    where
        C: Cps<Fx<P, L, Self>> + 'a,
        P: NeedsReset<Absent> + 'a,
        L: NeedsHere<X::OnMachine> + 'a,
        Self: 'a,
    {
        let call =
            deferred(move |Fx(_, own, items): Fx<Absent, Label<'static, X::Error>, Self>| {
                Fx(Absent, X::on_machine(own), items).give(call)
            });
        Err(GeneratorWithoutTheOptionSend::new(catching_fiber(call), label, yielder))
    }
}

/// A C call that is not async, in a task that yields. [`SendTwin`] has a method of the same name,
/// which rustc tries first.
pub trait OnMachine: Sized {
    #[inline]
    fn __in_task<'a, X: Exit + 'a, Y, U, P, L, G>(
        self,
        Fx(_, label, yielder): Fx<Absent, X, TaskYielder<Y, U>>,
    ) -> Result<Self::Output, G::Rest<X, Self::Output>>
    where
        Self: Cps<Fx<P, L, G>> + 'a,
        P: NeedsReset<Absent> + 'a,
        L: NeedsHere<X::OnMachine> + 'a,
        G: Pauses<'a, Y, U> + 'a,
    {
        G::begin(self, label, yielder)
    }
}

impl<C> OnMachine for C {}

type InTask<B, L, G> = TaskAwaiter<B, Fx<Absent, L, G>, Sendable>;

impl<B: Body<Effects = Fx<Absent, L, G>>, L, G> SendTwin<B> {
    /// It joins its caller's task.
    #[inline]
    pub fn __in_task<X, O>(self, given: Fx<Absent, X, O>) -> Result<B::Output, InTask<B, L, G>>
    where
        L: NeedsHere<X>,
        G: NeedsGenerator<O>,
    {
        Err(given.wait_for(self.0))
    }
}

impl<B, X: Exit, Y, U> Cps<Fx<Absent, X::OnMachine, Yielder<Y, U>>> for SendTwin<B>
where
    B: Body<Effects = Fx<Absent, X, TaskYielder<Y, U>>>,
    X::OnMachine: Rethrows<X::Fallible<B::Output>, B::Output>,
{
    type Output = B::Output;

    #[inline]
    fn start<'m, 's>(
        self,
        cx: Cx<'m, 's>,
        Fx(_, label, yielder): Fx<Absent, X::OnMachine, Yielder<Y, U>>,
    ) -> Step<'m, 's, B::Output>
    where
        Self: 's,
        Fx<Absent, X::OnMachine, Yielder<Y, U>>: 's,
    {
        let relay = Relay(resumable(self)).start(cx, Fx(Absent, Absent, yielder));
        relay.bind(cx, move |cx, result| label.rethrow(cx, result))
    }
}

/// A caller's label, or none, and the result `R` that plain Rust would get.
pub trait Rethrows<R, T> {
    fn rethrow<'m, 's>(self, cx: Cx<'m, 's>, result: R) -> Step<'m, 's, T>
    where
        Self: 's;
}

impl<T> Rethrows<T, T> for Absent {
    #[inline]
    fn rethrow<'m, 's>(self, cx: Cx<'m, 's>, result: T) -> Step<'m, 's, T>
    where
        Self: 's,
    {
        cx.ret(result)
    }
}

impl<T, E> Rethrows<Result<T, E>, T> for Label<'static, E> {
    #[inline]
    fn rethrow<'m, 's>(self, cx: Cx<'m, 's>, result: Result<T, E>) -> Step<'m, 's, T>
    where
        Self: 's,
    {
        match result {
            Ok(value) => cx.ret(value),
            Err(error) => go(self, error).start(cx, PURE).bind(cx, |_, never| match never {}),
        }
    }
}
