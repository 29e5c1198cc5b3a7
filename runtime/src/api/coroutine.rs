//! Coroutines as plain Rust sees them, and the turns that they take.

use crate::machine::{Phase, Resumable, State};
use crate::support::InTurn;

/// A computation that trades a value with its caller at each `yield_!`.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps(yields(&'static str), resumes(u32))]
/// fn area() -> u32 {
///     yield_!("width") * yield_!("height")
/// }
///
/// let mut questions = area();
/// assert_eq!(questions.start(), State::Yielded("width"));
/// assert_eq!(questions.resume(3), State::Yielded("height"));
/// assert_eq!(questions.resume(4), State::Complete(12));
/// ```
#[must_use = "a coroutine does nothing until it is started; in C code, write `c!(..)` to run it here"]
pub trait Coroutine {
    /// What `yield_!` hands out.
    type Yield;
    /// What `yield_!` evaluates to.
    type Resume;
    /// The result.
    type Return;

    /// Runs to the first `yield_!`, or to the end.
    ///
    /// # Panics
    /// If the coroutine has been started before.
    fn start(&mut self) -> State<Self::Yield, Self::Return>;

    /// Answers the waiting `yield_!` with `value`, and runs to the next one or to the end.
    ///
    /// # Panics
    /// If the coroutine has not been started, has completed or has panicked.
    fn resume(&mut self, value: Self::Resume) -> State<Self::Yield, Self::Return>;
}

macro_rules! forward_coroutine {
    ($($pointer:ty),*) => {$(
        impl<C: Coroutine + ?Sized> Coroutine for $pointer {
            type Yield = C::Yield;
            type Resume = C::Resume;
            type Return = C::Return;

            #[track_caller]
            fn start(&mut self) -> State<C::Yield, C::Return> {
                C::start(self)
            }

            #[track_caller]
            fn resume(&mut self, value: C::Resume) -> State<C::Yield, C::Return> {
                C::resume(self, value)
            }
        }
    )*};
}

forward_coroutine!(&mut C, alloc::boxed::Box<C>);

impl<K: Resumable> Coroutine for InTurn<K> {
    type Yield = K::Yield;
    type Resume = K::Resume;
    type Return = K::Return;

    #[inline]
    #[track_caller]
    fn start(&mut self) -> State<K::Yield, K::Return> {
        match self.0.phase() {
            Phase::Unstarted => self.0.begin(),
            _ => panic!("kont: `start` on a coroutine that has already been started"),
        }
    }

    #[inline]
    #[track_caller]
    fn resume(&mut self, value: K::Resume) -> State<K::Yield, K::Return> {
        match self.0.phase() {
            Phase::Suspended => self.0.carry_on(value),
            Phase::Unstarted => panic!("kont: `resume` on a coroutine that has not been started"),
            Phase::Finished => {
                panic!("kont: `resume` on a coroutine that has completed or panicked")
            }
        }
    }
}
