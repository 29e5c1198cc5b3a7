//! Takes a pinned body with `tail!`, and runs it and the calls that replace it, one after another.

use super::boxed::{Boxed, HasMethods, boxed};
use super::convention::{Cps, PURE, Pure};
use super::exit::{Exit, until_exit};
use super::step::{Cx, Step};
use super::twin::{Body, Instances, Twin, copy_of, reach, twin};
use crate::memory::LARGE;
use core::marker::PhantomData;
use core::pin::Pin;
use core::ptr::NonNull;
use core::task::{Context, Poll};

/// The call that a `tail!` has left behind.
pub struct Next<'c, T>(Kind<'c, T>);

enum Kind<'c, T> {
    /// Of a pinned body with `tail!`, which comes back to the trampoline.
    Again(Boxed<'c, Hop<'c, T>>),
    /// Of any other. It takes the place of the trampoline, or else those would pile up.
    Last(Boxed<'c, T>),
}

/// How a body with `tail!` ends.
pub(super) type Hop<'c, T> = Result<T, Next<'c, T>>;

impl<'c, T> Next<'c, T> {
    #[inline(always)]
    pub(super) fn last(call: impl Cps<Output = T> + 'c) -> Self {
        Self(Kind::Last(boxed(call)))
    }

    /// # Safety
    /// `methods` are those of a [`Hopping`] with these arguments and effects, whose result is a `T`.
    #[inline(always)]
    pub(super) unsafe fn again<A: 'c, E: 'c>(given: (A, E), methods: NonNull<()>) -> Self {
        // SAFETY: as the caller promises. What the body leaves behind borrows only through `A` and `E`,
        // as `twin` argues, and so outlives `'c`.
        Self(Kind::Again(unsafe { Boxed::with_methods(given, methods) }))
    }
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn bounce<'m, 's, T: 's>(cx: Cx<'m, 's>, mut step: Step<'m, 's, Hop<'s, T>>) -> Step<'m, 's, T> {
    loop {
        step = match step.returned() {
            Ok(Err(Next(Kind::Again(call)))) => call.start(cx, PURE),
            Ok(Err(Next(Kind::Last(call)))) => return call.start(cx, PURE),
            Ok(Ok(value)) => return cx.ret(value),
            Err(suspended) => return bounce_later(cx, suspended),
        };
    }
}

#[inline]
fn bounce_later<'m, 's, T: 's>(cx: Cx<'m, 's>, step: Step<'m, 's, Hop<'s, T>>) -> Step<'m, 's, T> {
    step.bind(cx, |cx, hop| bounce(cx, cx.ret(hop)))
}

/// For the body of a delimiter, which `make` returns.
#[inline]
pub fn with_tail_calls<'m, 's, T: 's, F: Future<Output = T> + 's>(
    cx: Cx<'m, 's>,
    make: impl FnOnce(Exit<'s, T>) -> F + 's,
) -> Step<'m, 's, T> {
    until_exit::<false, _, _>(cx, make).bind(cx, |cx, hop| cx.tail(trampoline(hop)))
}

/// A twin, for its stack check. Neither a delimiter nor a hop has one, and the two can form a cycle.
#[inline]
fn trampoline<'s, T: 's>(hop: Hop<'s, T>) -> Twin<Hop<'s, T>, T> {
    twin(hop, |cx: Cx<'_, 's>, hop, _| bounce(cx, cx.ret(hop)))
}

/// One hop through the body that `M` makes. It is made only where an `M` has been.
#[repr(transparent)]
struct Hopping<'s, const IS_BRIEF: bool, A, T, E, M>((A, E), PhantomData<fn(&'s T) -> M>);

impl<'s, const IS_BRIEF: bool, A: 's, T: 's, E: 's, M, F> Cps for Hopping<'s, IS_BRIEF, A, T, E, M>
where
    M: FnOnce(Exit<'s, T>, A, E) -> F + Copy + Send + 'static,
    F: Future<Output = T> + 's,
{
    type Output = Hop<'s, T>;

    /// It needs no stack check, as each hop starts where its trampoline did, which has had one.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<'m, 'c>(self, cx: Cx<'m, 'c>, _: Pure) -> Step<'m, 'c, Hop<'s, T>>
    where
        Self: 'c,
    {
        let (arguments, effects) = self.0;
        // SAFETY: an `M` has been made. The frames borrow only through `A` and `E`, as `twin` argues, and
        // whoever starts this keeps those alive.
        unsafe {
            let make = move |exit| copy_of::<M>()(exit, arguments, effects);
            cx.step(until_exit::<IS_BRIEF, _, _>(cx.rebound(), make).into_outcome())
        }
    }
}

/// The twin of a function with `tail!`, whose body `make` returns. It captures nothing, so that `'s`
/// can lie outside it.
#[inline]
pub fn tail_twin<'s, const IS_BRIEF: bool, T: 's, E: 's, A: 's, M, F>(
    arguments: A,
    _make: M,
    poll: fn(Pin<&mut F>, &mut Context<'_>) -> Poll<T>,
) -> Twin<A, T, E>
where
    M: FnOnce(Exit<'s, T>, A, E) -> F + Copy + Send + 'static,
    F: Future<Output = T> + 's,
{
    #[inline(always)]
    fn with_hop<'s, H: Cps, A, T, E, B>(arguments: A, _body: B) -> Twin<A, T, E>
    where
        B: for<'m> FnOnce(Cx<'m, 's>, A, E) -> Step<'m, 's, T> + Body<'s, A, T, E>,
    {
        let instances = const {
            // A large call has to start from the driver, which only a twin sees to.
            let hop = NonNull::new((&raw const *const { &H::METHODS }).cast_mut().cast());
            &Instances::of::<B>(if size_of::<(A, T)>() <= LARGE { hop } else { None })
        };
        // SAFETY: `_body` is the body.
        unsafe { Twin::new(arguments, instances) }
    }

    reach(poll as *const ());
    with_hop::<Hopping<'s, IS_BRIEF, A, T, E, M>, _, _, _, _>(
        arguments,
        |cx, arguments, effects| {
            let first = Hopping::<'s, IS_BRIEF, A, T, E, M>((arguments, effects), PhantomData);
            // Through its methods, so that the body is not compiled twice more.
            let first: Boxed<'s, Hop<'s, T>> = boxed(first);
            bounce(cx, first.start(cx, PURE))
        },
    )
}
