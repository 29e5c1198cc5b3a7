//! Takes the exits, loops and `?`s of a body that is lowered to closures, and gives them as values
//! and steps.

use crate::machine::{Cx, Step};
use core::convert::Infallible;
use core::iter::{Repeat, repeat};
use core::mem::ManuallyDrop;
use core::ops::ControlFlow;
use core::task::Poll;

/// How control reaches a join point.
pub enum Flow<T, X> {
    /// With the value of the branches.
    Next(T),
    /// On its way further out, by `return`, `?`, `break` or `continue`.
    Exit(X),
}

/// How one turn of a loop ends.
pub enum Turn<S, B> {
    Again(S),
    Stop(B),
}

/// The items of a `loop`, which has no end.
#[inline]
pub fn forever() -> Repeat<()> {
    repeat(())
}

/// A loop whose body makes C calls, with its mutable variables as the state `S`.
///
/// Generated code runs the turns itself, in a `while`, and this keeps the place.
pub struct Turns<'m, 's, I, S, B, F> {
    items: I,
    body: F,
    /// Empty whenever the user's code runs. With a destructor, all of this would stay in memory.
    last: ManuallyDrop<Option<Step<'m, 's, Turn<S, B>>>>,
    /// The state, once the items have run out.
    exhausted: Option<S>,
}

impl<'m, 's, I, S, B, F> Turns<'m, 's, I, S, B, F>
where
    I: Iterator + 's,
    F: for<'n> FnOnce(Cx<'n, 's>, S, I::Item) -> Step<'n, 's, Turn<S, B>> + Copy + 's,
{
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(cx: Cx<'m, 's>, items: impl IntoIterator<IntoIter = I>, state: S, body: F) -> Self {
        let items = items.into_iter();
        let last = ManuallyDrop::new(Some(cx.ret(Turn::Again(state))));
        Self { items, body, last, exhausted: None }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_turn(&mut self) -> Option<(F, S, I::Item)> {
        let step = self.last.take_if(|step| matches!(step.peek(), Some(Turn::Again(_))))?;
        let Ok(Turn::Again(state)) = step.returned() else { return None };
        let Some(item) = self.items.next() else {
            self.exhausted = Some(state);
            return None;
        };
        Some((self.body, state, item))
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_turn(&mut self, step: Step<'m, 's, Turn<S, B>>) {
        self.last = ManuallyDrop::new(Some(step));
    }

    /// Ends the loop, with `exhausted` if its items ran out, or moves the rest to the heap.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<G>(self, cx: Cx<'m, 's>, exhausted: G) -> Step<'m, 's, B>
    where
        G: FnOnce(S) -> B + 's,
    {
        let Self { items, body, last, exhausted: state } = self;
        match (ManuallyDrop::into_inner(last), state) {
            (Some(step), _) => match step.returned() {
                Ok(Turn::Stop(value)) => cx.ret(value),
                Ok(Turn::Again(_)) => panic!("kont: a loop was finished before its end"),
                Err(suspended) => suspended.bind(cx, move |cx, turn| match turn {
                    Turn::Stop(value) => cx.ret(value),
                    Turn::Again(state) => resume_turns(cx, items, state, body, exhausted),
                }),
            },
            (None, Some(state)) => cx.ret(exhausted(state)),
            (None, None) => panic!("kont: a turn of a loop was not recorded"),
        }
    }
}

#[inline]
fn resume_turns<'m, 's, I, S, B, F, G>(
    cx: Cx<'m, 's>,
    items: I,
    state: S,
    body: F,
    exhausted: G,
) -> Step<'m, 's, B>
where
    I: Iterator + 's,
    F: for<'n> FnOnce(Cx<'n, 's>, S, I::Item) -> Step<'n, 's, Turn<S, B>> + Copy + 's,
    G: FnOnce(S) -> B + 's,
{
    let mut turns = Turns::new(cx, items, state, body);
    while let Some((body, state, item)) = turns.next_turn() {
        turns.end_turn(body(cx, state, item));
    }
    turns.finish(cx, exhausted)
}

/// The standard library's unstable `Try`.
#[diagnostic::on_unimplemented(message = "the `?` operator cannot be applied to type `{Self}`")]
pub trait Try {
    type Output;
    type Residual;
    fn branch(self) -> Flow<Self::Output, Self::Residual>;
}

#[diagnostic::on_unimplemented(
    message = "the `?` operator cannot return this failure from a function that returns `{Self}`",
    label = "`?` needs an `Option` in a function that returns one, or a `Result` in a function that returns one"
)]
pub trait FromResidual<R> {
    fn from_residual(residual: R) -> Self;
}

#[inline]
pub fn branch<T: Try>(value: T) -> Flow<T::Output, T::Residual> {
    value.branch()
}

#[inline]
#[track_caller]
pub fn from_residual<T: FromResidual<R>, R>(residual: R) -> T {
    T::from_residual(residual)
}

macro_rules! impl_try {
    ($(<$($param:ident),*> $ty:ty => $output:ty, $residual:ty { $($arms:tt)* })*) => {$(
        impl<$($param),*> Try for $ty {
            type Output = $output;
            type Residual = $residual;

            #[inline]
            fn branch(self) -> Flow<$output, $residual> {
                match self { $($arms)* }
            }
        }
    )*};
}

impl_try! {
    <T> Option<T> => T, Option<Infallible> {
        Some(value) => Flow::Next(value),
        None => Flow::Exit(None),
    }
    <T, E> Result<T, E> => T, Result<Infallible, E> {
        Ok(value) => Flow::Next(value),
        Err(error) => Flow::Exit(Err(error)),
    }
    <B, T> ControlFlow<B, T> => T, ControlFlow<B, Infallible> {
        ControlFlow::Continue(value) => Flow::Next(value),
        ControlFlow::Break(value) => Flow::Exit(ControlFlow::Break(value)),
    }
    <T, E> Poll<Result<T, E>> => Poll<T>, Result<Infallible, E> {
        Poll::Ready(Ok(value)) => Flow::Next(Poll::Ready(value)),
        Poll::Ready(Err(error)) => Flow::Exit(Err(error)),
        Poll::Pending => Flow::Next(Poll::Pending),
    }
    <T, E> Poll<Option<Result<T, E>>> => Poll<Option<T>>, Result<Infallible, E> {
        Poll::Ready(Some(Ok(value))) => Flow::Next(Poll::Ready(Some(value))),
        Poll::Ready(Some(Err(error))) => Flow::Exit(Err(error)),
        Poll::Ready(None) => Flow::Next(Poll::Ready(None)),
        Poll::Pending => Flow::Next(Poll::Pending),
    }
}

impl<T> FromResidual<Option<Infallible>> for Option<T> {
    #[inline]
    fn from_residual(_: Option<Infallible>) -> Self {
        None
    }
}

impl<T, E, F: From<E>> FromResidual<Result<Infallible, E>> for Result<T, F> {
    #[inline]
    #[track_caller]
    fn from_residual(Err(error): Result<Infallible, E>) -> Self {
        Err(F::from(error))
    }
}

impl<B, T> FromResidual<ControlFlow<B, Infallible>> for ControlFlow<B, T> {
    #[inline]
    fn from_residual(ControlFlow::Break(value): ControlFlow<B, Infallible>) -> Self {
        ControlFlow::Break(value)
    }
}

impl<T, E, F: From<E>> FromResidual<Result<Infallible, E>> for Poll<Result<T, F>> {
    #[inline]
    fn from_residual(Err(error): Result<Infallible, E>) -> Self {
        Poll::Ready(Err(F::from(error)))
    }
}

impl<T, E, F: From<E>> FromResidual<Result<Infallible, E>> for Poll<Option<Result<T, F>>> {
    #[inline]
    fn from_residual(Err(error): Result<Infallible, E>) -> Self {
        Poll::Ready(Some(Err(F::from(error))))
    }
}

#[diagnostic::on_unimplemented(
    message = "`#[cps(closures)]` cannot keep this `{Self}` across a C call, as it is not `Copy`",
    label = "end this variable's scope before the call, or remove `closures`"
)]
pub trait CopyAcrossCall {}

#[diagnostic::do_not_recommend]
impl<T: Copy> CopyAcrossCall for T {}

/// Where `closures` is forced, rustc proves what the syntax cannot.
#[inline]
pub fn must_be_copy<T: CopyAcrossCall>(_: &T) {}
