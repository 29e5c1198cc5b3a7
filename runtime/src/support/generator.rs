//! Coroutines that take no answers, as iterators.

use crate::machine::{Phase, Resumable, State};
use core::fmt;
use core::iter::FusedIterator;

/// Starts or resumes, as the phase needs.
#[inline(always)]
fn advance<K: Resumable<Resume = ()>>(body: &mut K) -> Option<State<K::Yield, K::Return>> {
    match body.phase() {
        Phase::Suspended => Some(body.carry_on(())),
        Phase::Unstarted => Some(body.begin()),
        Phase::Finished => None,
    }
}

/// Folds the items that are left, and gives the result too, unless the body had finished before.
#[inline]
fn fold<K: Resumable<Resume = ()>, B>(
    mut body: K,
    initial: B,
    step: &mut impl FnMut(B, K::Yield) -> B,
) -> (B, Option<K::Return>) {
    let mut answer = match body.phase() {
        Phase::Unstarted => None,
        Phase::Suspended => Some(()),
        Phase::Finished => return (initial, None),
    };
    let mut folded = Some(initial);
    let mut sink = |item| folded = folded.take().map(|folded| step(folded, item));
    let result = loop {
        match body.pour(answer, &mut sink) {
            State::Yielded(item) => sink(item),
            State::Complete(result) => break result,
        }
        answer = Some(());
    };
    (folded.expect("kont: a generator has caught the panic of its consumer"), Some(result))
}

#[must_use = "a generator does nothing until it is iterated"]
pub struct Generator<K>(K);

#[inline]
pub fn generator<K: Resumable<Resume = (), Return = ()>>(body: K) -> Generator<K> {
    Generator(body)
}

impl<K: Resumable<Resume = (), Return = ()>> Iterator for Generator<K> {
    type Item = K::Yield;

    #[inline]
    fn next(&mut self) -> Option<K::Yield> {
        match advance(&mut self.0)? {
            State::Yielded(item) => Some(item),
            State::Complete(()) => None,
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, K::Yield) -> B>(self, initial: B, mut step: F) -> B {
        fold(self.0, initial, &mut step).0
    }
}

impl<K> FusedIterator for Generator<K> where Self: Iterator {}

impl<K: Resumable> fmt::Debug for Generator<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Generator").field(&self.0.phase()).finish()
    }
}

#[must_use = "a generator does nothing until it is iterated"]
pub struct TryGenerator<K>(K);

#[inline]
pub fn try_generator<K>(body: K) -> TryGenerator<K> {
    TryGenerator(body)
}

impl<K: Resumable<Resume = (), Return = Result<(), E>>, E> Iterator for TryGenerator<K> {
    type Item = Result<K::Yield, E>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match advance(&mut self.0)? {
            State::Yielded(item) => Some(Ok(item)),
            State::Complete(result) => result.err().map(Err),
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, initial: B, mut step: F) -> B {
        match fold(self.0, initial, &mut |folded, item| step(folded, Ok(item))) {
            (folded, Some(Err(error))) => step(folded, Err(error)),
            (folded, _) => folded,
        }
    }
}

impl<K> FusedIterator for TryGenerator<K> where Self: Iterator {}
