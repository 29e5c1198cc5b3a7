//! The safe face of the machine: what a body or a continuation takes, and what it returns.

use super::chain::{Chain, Reason};
use super::convention::{Cps, PURE};
use super::driver::Scope;
use super::frame::{Frame, Register, Vacant};
use core::marker::PhantomData;

pub(super) type Invariant<T> = PhantomData<fn(T) -> T>;

/// The machine, as C code holds it.
///
/// Every body and continuation is generic in `'m`, so a [`Step`] can only be returned to where its
/// `Cx` came from. All that goes to the heap outlives `'s`, so it cannot borrow a native frame.
#[derive(Clone, Copy)]
pub struct Cx<'m, 's> {
    /// `None` in direct mode, where each C call runs to its end and no step holds frames.
    pub(super) scope: Option<&'m Scope<'m>>,
    brand: Invariant<(&'m (), &'s ())>,
}

/// A `T`, or the frames that will produce it.
#[must_use]
pub struct Step<'m, 's, T> {
    outcome: Result<T, Chain>,
    brand: Invariant<(&'m (), &'s ())>,
}

/// What became of a continuation. Generated code applies it itself, because rustc allows only 128
/// nested instances of a generic function on a call path.
#[must_use]
pub enum Then<'m, 's, K, A, B> {
    Returned(K, A),
    Suspended(Step<'m, 's, B>),
}

impl<'m, 's> Cx<'m, 's> {
    /// # Safety
    /// Frames made through it are gone, or never run, once anything that they borrow has ended.
    /// The step that it yields goes to the caller that made `scope`.
    #[inline]
    pub(super) unsafe fn new(scope: &'m Scope<'m>) -> Self {
        Self { scope: Some(scope), brand: PhantomData }
    }

    /// Direct mode, for C code that has no delimiter around it. It makes no frames.
    #[inline(always)]
    pub(super) fn direct() -> Self {
        Self { scope: None, brand: PhantomData }
    }

    /// # Safety
    /// As for [`Cx::new`], but a step may also go back to this one's, through [`Cx::step`].
    #[inline(always)]
    pub(super) unsafe fn rebound<'r>(self) -> Cx<'m, 'r> {
        Cx { scope: self.scope, brand: PhantomData }
    }

    /// # Safety
    /// A chain comes from this scope, outlives `'s` and produces a `T`.
    #[inline]
    pub(super) unsafe fn step<T>(self, outcome: Result<T, Chain>) -> Step<'m, 's, T> {
        Step { outcome, brand: PhantomData }
    }

    /// Has the driver run `request`, once the whole continuation is on the heap.
    ///
    /// # Safety
    /// This is not direct mode. `request` keeps the machine's invariants, given that its continuation waits for a `T`.
    #[inline]
    pub(super) unsafe fn request<T>(
        self,
        request: impl FnOnce(&Scope<'_>) -> Option<Chain> + 's,
    ) -> Step<'m, 's, T> {
        // SAFETY: the frame is new, and the caller answers for what it does.
        unsafe { self.step(Err(Chain::of(Reason::Run, Frame::thunk(request)))) }
    }

    /// Returns `value` to the continuation.
    #[inline]
    pub fn ret<T>(self, value: T) -> Step<'m, 's, T> {
        Step { outcome: Ok(value), brand: PhantomData }
    }

    /// A C call that takes the caller's own continuation.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn tail<C: Cps + 's>(self, call: C) -> Step<'m, 's, C::Output> {
        call.start(self, PURE)
    }

    /// A C call with the continuation `k`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn then<C: Cps + 's, B, K>(self, call: C, k: K) -> Then<'m, 's, K, C::Output, B>
    where
        K: for<'n> FnOnce(Cx<'n, 's>, C::Output) -> Step<'n, 's, B> + 's,
    {
        self.join(call.start(self, PURE), k)
    }

    /// The join point `k` of the branches that gave `step`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn join<A, B, K>(self, step: Step<'m, 's, A>, k: K) -> Then<'m, 's, K, A, B>
    where
        K: for<'n> FnOnce(Cx<'n, 's>, A) -> Step<'n, 's, B> + 's,
    {
        match step.outcome {
            Ok(value) => Then::Returned(k, value),
            Err(chain) => Then::Suspended(self.link(k, chain)),
        }
    }

    /// `chain` is the later parameter, so that a panic drops it before `k`.
    #[inline]
    fn link<A, B, K>(self, k: K, chain: Chain) -> Step<'m, 's, B>
    where
        K: for<'n> FnOnce(Cx<'n, 's>, A) -> Step<'n, 's, B> + 's,
    {
        // SAFETY: `k` outlives `'s`, takes the result of `chain`, and gives the `B` that the
        // next frame waits for. It finds its input where `Frame::give` puts it. A jump never
        // produces a value, so it has any type.
        unsafe {
            if chain.is(Reason::Jump) {
                drop(k);
                return self.step(Err(chain));
            }
            let frame = if const { Register::fits::<A>() } {
                Vacant::new().fill(move |scope: &Scope<'_>, (): ()| {
                    let input = scope.machine.register.take();
                    scope.machine.settle(k(Cx::new(scope), input).outcome)
                })
            } else {
                Vacant::new().fill(move |scope: &Scope<'_>, input: A| {
                    scope.machine.settle(k(Cx::new(scope), input).outcome)
                })
            };
            self.step(Err(chain.link(frame)))
        }
    }
}

impl<'m, 's, T> Step<'m, 's, T> {
    #[inline]
    pub(super) fn into_outcome(self) -> Result<T, Chain> {
        self.outcome
    }

    /// # Safety
    /// The step comes from a [`Cx::direct`].
    #[inline(always)]
    pub(super) unsafe fn into_value(self) -> T {
        // SAFETY: only a scope makes frames, and the step has the brand of a `Cx` without one.
        unsafe { self.outcome.unwrap_unchecked() }
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<&T> {
        self.outcome.as_ref().ok()
    }

    #[inline]
    pub(crate) fn returned(self) -> Result<T, Self> {
        self.outcome.map_err(|chain| Self { outcome: Err(chain), brand: PhantomData })
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bind<B, K>(self, cx: Cx<'m, 's>, k: K) -> Step<'m, 's, B>
    where
        K: for<'n> FnOnce(Cx<'n, 's>, T) -> Step<'n, 's, B> + 's,
    {
        match cx.join(self, k) {
            Then::Returned(k, value) => k(cx, value),
            Then::Suspended(step) => step,
        }
    }
}
