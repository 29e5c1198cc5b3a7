//! Takes a C call that yields, and gives the coroutine that runs it, and the other way round: `c2n`
//! and `n2c` for `yield_!`.

use super::twins::Polls;
use crate::machine::{
    Absent, Cps, Cx, Fiber, Fx, Label, Leaf, PURE, Resumable, State, Step, Twin, Yielder, reach,
    twin, yield_,
};
use core::marker::PhantomData;

type Yields<L, Y, U> = Fx<Absent, L, Yielder<Y, U>>;
type Closure<F, Y, U, T> = Twin<F, T, Yields<Absent, Y, U>>;

#[inline]
pub fn fiber<Y, U, T, C>(call: C) -> Fiber<C, Y, U, T>
where
    C: Cps<Yields<Absent, Y, U>, Output = T>,
{
    Fiber::new(call)
}

/// For the closure of a `generator!` or `coroutine!`.
#[inline]
pub fn closure_fiber<'r, Y, U, T, F>(body: F) -> Fiber<Closure<F, Y, U, T>, Y, U, T>
where
    F: for<'n> FnOnce(Cx<'n, 'r>, Yielder<Y, U>) -> Step<'n, 'r, T>,
{
    fiber(twin(body, |cx, body: F, Fx(_, _, yielder)| body(cx, yielder)))
}

/// For a call that may also `go!`.
#[inline]
pub fn catching_fiber<Y, U, T, E, C>(call: C) -> Fiber<Catching<C, E>, Y, U, Result<T, E>>
where
    C: Cps<Yields<Label<'static, E>, Y, U>, Output = T>,
{
    Fiber::new(Catching(call, PhantomData))
}

pub struct Catching<C, E>(C, PhantomData<fn(E) -> E>);

impl<Y, U, E, C> Cps<Yields<Absent, Y, U>> for Catching<C, E>
where
    C: Cps<Yields<Label<'static, E>, Y, U>>,
{
    type Output = Result<C::Output, E>;

    #[inline]
    fn start<'m, 's>(
        self,
        cx: Cx<'m, 's>,
        Fx(_, _, yielder): Yields<Absent, Y, U>,
    ) -> Step<'m, 's, Self::Output>
    where
        Self: 's,
        Yields<Absent, Y, U>: 's,
    {
        cx.catch(|cx, label| self.0.start(cx, Fx(Absent, label, yielder)))
    }
}

/// For a body that only yields.
#[inline]
pub fn leaf<Y, U, M, F>(make: M, poll: Polls<F, F::Output>) -> Leaf<M, F, Y, U>
where
    M: FnOnce(Yielder<Y, U>) -> F,
    F: Future,
{
    reach(poll as *const ());
    Leaf::new(make)
}

/// Marks the start of a leaf as rare, so that resuming is a branch and not a jump through a table.
#[inline(always)]
pub fn starting() {
    /// LLVM takes the hint only from a call that cannot unwind, and that rustc has not weighed.
    #[cold]
    #[inline(never)]
    extern "C" fn rarely() {
        core::hint::black_box(());
    }
    rarely();
}

/// A coroutine as a C call, which passes its items on.
pub struct Relay<K>(pub K);

impl<K: Resumable> Cps<Yields<Absent, K::Yield, K::Resume>> for Relay<K> {
    type Output = K::Return;

    #[inline]
    fn start<'m, 's>(
        mut self,
        cx: Cx<'m, 's>,
        Fx(_, _, yielder): Yields<Absent, K::Yield, K::Resume>,
    ) -> Step<'m, 's, K::Return>
    where
        Self: 's,
    {
        let state = self.0.begin();
        self.pass_on(cx, yielder, state)
    }
}

impl<K: Resumable> Relay<K> {
    fn pass_on<'m, 's>(
        mut self,
        cx: Cx<'m, 's>,
        yielder: Yielder<K::Yield, K::Resume>,
        mut state: State<K::Yield, K::Return>,
    ) -> Step<'m, 's, K::Return>
    where
        Self: 's,
    {
        // A loop, as under `fold` each item is answered at once.
        let paused = loop {
            let step = match state {
                State::Complete(result) => return cx.ret(result),
                State::Yielded(item) => yield_(yielder, item).start(cx, PURE),
            };
            match step.returned() {
                Ok(answer) => state = self.0.carry_on(answer),
                Err(paused) => break paused,
            }
        };
        paused.bind(cx, move |cx, answer| {
            let state = self.0.carry_on(answer);
            self.pass_on(cx, yielder, state)
        })
    }
}
