//! What a fiber and a leaf have in common: both run to their next `yield_!` on demand.

/// Where a [`Coroutine`](crate::Coroutine) has stopped.
///
/// ```
/// use kont::prelude::*;
///
/// let mut once = coroutine!(|| yield_!('a'));
/// assert_eq!(once.start(), State::Yielded('a'));
/// assert_eq!(once.resume(7), State::Complete(7));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State<Y, T> {
    /// At a `yield_!` of this value.
    Yielded(Y),
    /// At its end, with this result.
    Complete(T),
}

#[derive(Clone, Copy, Debug)]
pub enum Phase {
    Unstarted,
    Suspended,
    Finished,
}

/// What runs a coroutine or a generator. A call out of phase panics.
pub trait Resumable {
    type Yield;
    type Resume;
    type Return;

    fn phase(&self) -> Phase;
    fn begin(&mut self) -> State<Self::Yield, Self::Return>;
    fn carry_on(&mut self, answer: Self::Resume) -> State<Self::Yield, Self::Return>;

    /// Begins, or carries on if there is an `answer`. It may hand items to `sink` and not pause.
    #[inline]
    fn pour(
        &mut self,
        answer: Option<Self::Resume>,
        _sink: &mut impl FnMut(Self::Yield) -> Self::Resume,
    ) -> State<Self::Yield, Self::Return> {
        match answer {
            Some(answer) => self.carry_on(answer),
            None => self.begin(),
        }
    }
}
