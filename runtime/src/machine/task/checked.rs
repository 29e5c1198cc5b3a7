//! Takes the body of a frame, and gives it with the proof that it may change thread, or without.
//!
//! rustc cannot infer `Send` through recursion. So each body is checked by itself, and its callers
//! trust the marker in its type.

use super::foreign::Unlent;
use crate::machine::step::Invariant;
use core::marker::PhantomData;

/// A call that has its arguments, and makes its frame once it is given its caller's delimiters.
pub trait Body {
    type Effects;
    type Output;
    type Future: Future<Output = Self::Output>;
    /// Whether it makes no C call but `yield_!`. If it does after all, that call panics.
    const IS_FLAT: bool;

    fn make(self, effects: Self::Effects) -> Self::Future;
}

/// Marks a body whose arguments and frame are `Send`.
pub enum Sendable {}

/// Marks a body that has to stay on its thread.
pub struct Local(PhantomData<*const ()>);

/// The callees that may join a task.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Admits {
    None,
    Sendable,
    Any,
}

/// Only these two markers can be put on a body.
pub trait Threads {
    /// What a task with this marker admits, and what a callee with it needs.
    const ADMITS: Admits;
}

impl Threads for Sendable {
    const ADMITS: Admits = Admits::Sendable;
}

impl Threads for Local {
    const ADMITS: Admits = Admits::Any;
}

/// Invariant, as a subtype of `B` may make another frame.
pub struct Checked<B, S>(pub(super) B, Invariant<(B, S)>);

// SAFETY: `sendable` has required it of `B`, and `unlent` adds nothing to a body or its frame.
unsafe impl<B> Send for Checked<B, Sendable> {}

impl<B: Body<Future: Send> + Send> Checked<B, Sendable> {
    #[inline]
    pub(crate) fn sendable(body: B) -> Self {
        Self(body, PhantomData)
    }
}

impl<B> Checked<B, Local> {
    #[inline]
    pub(crate) fn local(body: B) -> Self {
        Self(body, PhantomData)
    }
}

impl<B, S> Checked<B, S> {
    #[inline]
    pub(crate) fn unlent(self) -> Checked<Unlent<B>, S> {
        Checked(Unlent(self.0), PhantomData)
    }
}
