//! Takes a function's arguments and its body, and gives the C call: the twin's result.
//!
//! A body is written once and compiled twice. One instance runs on a machine. The other runs in
//! direct mode, which is a constant there, so the optimiser leaves little but the plain function.

use super::chain::{Chain, Reason};
use super::convention::{Cps, PURE, Pure, With};
use super::driver::{Scope, on_a_machine};
use super::frame::Frame;
use super::pinned::in_direct_mode;
use super::step::{Cx, Step};
use super::trampoline::Next;
use crate::memory::native_stack::has_budget;
use crate::memory::{LARGE, LARGE_IN_DIRECT_MODE, stack_pointer};
use core::ptr::NonNull;

/// The arguments of a transformed function, and its body.
pub struct Twin<A, T, E = Pure> {
    arguments: A,
    /// Points to a constant. As a reference, it would ask the types to be static.
    instances: NonNull<Instances<A, T, E>>,
}

// SAFETY: besides its arguments, it holds only a constant, and stands for a body that is `Send`.
unsafe impl<A: Send, T, E> Send for Twin<A, T, E> {}
// SAFETY: a reference to it cannot start the body.
unsafe impl<A: Sync, T, E> Sync for Twin<A, T, E> {}

pub(super) struct Instances<A, T, E> {
    on_a_machine: unsafe fn(&Scope<'_>, A, E) -> Result<T, Chain>,
    direct: unsafe fn(A, E) -> T,
    /// For a body with `tail!`: the methods by which a trampoline runs it on an `(A, E)`.
    pub(super) hop: Option<NonNull<()>>,
}

impl<A, T, E> Instances<A, T, E> {
    pub(super) const fn of<'s, B>(hop: Option<NonNull<()>>) -> Self
    where
        B: Body<'s, A, T, E>,
    {
        let (on_a_machine, direct) =
            (machine_instance::<A, T, E, B>, checked_direct_instance::<A, T, E, B>);
        Self { on_a_machine, direct, hop }
    }
}

/// The code of a twin. It has no size. Without `Send`, it could still hold a token that is bound to a
/// thread.
pub(super) trait Body<'s, A, T, E>: Copy + Send + 'static {
    fn start<'m>(self, cx: Cx<'m, 's>, arguments: A, effects: E) -> Step<'m, 's, T>;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_direct_mode(self, arguments: A, effects: E) -> T {
        // SAFETY: the step is of direct mode.
        unsafe { self.start(Cx::direct(), arguments, effects).into_value() }
    }
}

impl<'s, A, T, E, B> Body<'s, A, T, E> for B
where
    B: for<'m> FnOnce(Cx<'m, 's>, A, E) -> Step<'m, 's, T> + Copy + Send + 'static,
{
    #[inline(always)]
    fn start<'m>(self, cx: Cx<'m, 's>, arguments: A, effects: E) -> Step<'m, 's, T> {
        self(cx, arguments, effects)
    }
}

/// The code of every pinned twin, whose argument makes the future. A brief one has no C operation but
/// `go!`.
#[derive(Clone, Copy)]
struct Pinned<const IS_BRIEF: bool>;

impl<'s, const IS_BRIEF: bool, M, F, E> Body<'s, M, F::Output, E> for Pinned<IS_BRIEF>
where
    M: FnOnce(E) -> F,
    F: Future + 's,
{
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<'m>(self, cx: Cx<'m, 's>, make: M, effects: E) -> Step<'m, 's, F::Output> {
        if IS_BRIEF {
            cx.pin_briefly(make(effects))
        } else {
            cx.pin_in_place(move || make(effects))
        }
    }

    /// Each wrapper around a result is one more copy for the optimiser to remove, so this has no step.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_direct_mode(self, make: M, effects: E) -> F::Output {
        if const { size_of::<F>() <= LARGE_IN_DIRECT_MODE } {
            return in_direct_mode(make(effects));
        }
        on_a_machine(twin_with(make, self), effects)
    }
}

/// The twin of a pinned function, whose body is the future that `make` returns.
#[inline]
pub(crate) fn twin_of_future<const IS_BRIEF: bool, M, F, E>(make: M) -> Twin<M, F::Output, E>
where
    M: FnOnce(E) -> F,
    F: Future,
{
    twin_with(make, Pinned::<IS_BRIEF>)
}

impl<A, T, E> Twin<A, T, E> {
    /// # Safety
    /// `instances` is a constant, and its body has been made.
    #[inline(always)]
    pub(super) unsafe fn new(arguments: A, instances: &Instances<A, T, E>) -> Self {
        Self { arguments, instances: instances.into() }
    }
}

/// Tells a closure the signature of a twin's body.
#[inline]
pub fn body<'s, T, E, A, F>(_arguments: &A, body: F) -> F
where
    F: for<'m> FnOnce(Cx<'m, 's>, A, E) -> Step<'m, 's, T>,
{
    body
}

/// For a body that the macro has lowered, which it passes twice: see `reach`.
#[inline]
pub fn twin_of_body<'s, A, T, E, B>(
    arguments: A,
    body: B,
    same: for<'m> fn(Cx<'m, 's>, A, E) -> Step<'m, 's, T>,
) -> Twin<A, T, E>
where
    B: for<'m> FnOnce(Cx<'m, 's>, A, E) -> Step<'m, 's, T> + Copy + Send + 'static,
{
    reach(same as *const ());
    twin(arguments, body)
}

/// rustc allows 128 nested instances of a generic function on a call path. A twin that passes a
/// pointer to its body here makes rustc reach the body from the twin, and not through the runtime.
#[inline]
pub(crate) fn reach(body: *const ()) {
    // Only LLVM finds this false, once rustc has followed the pointer.
    if 0_u8.count_ones() != 0 {
        core::hint::black_box(body);
    }
}

/// Forgets `'s`, which no signature could name: parameters may have hidden lifetimes.
///
/// That is sound, as `'s` is longer than any local of `body`, and `body` borrows nothing. So whatever
/// it puts on the heap is static or borrows through `A` or `E`, and is valid while they are. That
/// includes what an operator returns later, which outlives the type of its prompt or yielder.
#[inline]
pub fn twin<'s, A, T, E, B>(arguments: A, body: B) -> Twin<A, T, E>
where
    B: for<'m> FnOnce(Cx<'m, 's>, A, E) -> Step<'m, 's, T> + Copy + Send + 'static,
{
    twin_with(arguments, body)
}

#[inline(always)]
fn twin_with<'s, A, T, E, B: Body<'s, A, T, E>>(arguments: A, _body: B) -> Twin<A, T, E> {
    // SAFETY: `_body` is the body.
    unsafe { Twin::new(arguments, const { &Instances::of::<B>(None) }) }
}

/// The same for a body that cannot recurse by itself, and so needs no stack check.
#[inline]
pub(crate) fn shallow_twin<'s, A, T, E, B>(arguments: A, _body: B) -> Twin<A, T, E>
where
    B: for<'m> FnOnce(Cx<'m, 's>, A, E) -> Step<'m, 's, T> + Copy + Send + 'static,
{
    let instances =
        const { &Instances { direct: direct_instance::<A, T, E, B>, ..Instances::of::<B>(None) } };
    // SAFETY: `_body` is the body.
    unsafe { Twin::new(arguments, instances) }
}

/// # Safety
/// A `B` has been made before.
#[inline(always)]
pub(super) unsafe fn copy_of<B: Copy + Send + 'static>() -> B {
    const { assert!(size_of::<B>() == 0, "kont: the body of a twin captures nothing") };
    // SAFETY: it has no size, and it is a copy of that one, which borrows nothing and may be on
    // any thread.
    unsafe { NonNull::dangling().read() }
}

/// # Safety
/// As for [`copy_of`] and [`Cx::new`].
#[inline]
unsafe fn machine_instance<'s, A, T, E, B>(
    scope: &Scope<'_>,
    arguments: A,
    effects: E,
) -> Result<T, Chain>
where
    B: Body<'s, A, T, E>,
{
    // SAFETY: as the caller promises.
    unsafe { copy_of::<B>().start(Cx::new(scope), arguments, effects).into_outcome() }
}

/// # Safety
/// As for [`copy_of`].
#[inline(always)]
unsafe fn direct_instance<'s, A, T, E, B>(arguments: A, effects: E) -> T
where
    B: Body<'s, A, T, E>,
{
    // SAFETY: as the caller promises.
    unsafe { copy_of::<B>().in_direct_mode(arguments, effects) }
}

/// Runs the body in direct mode while the stack budget lasts, and from there on a machine.
///
/// # Safety
/// As for [`copy_of`].
#[inline]
unsafe fn checked_direct_instance<'s, A, T, E, B>(arguments: A, effects: E) -> T
where
    B: Body<'s, A, T, E>,
{
    // SAFETY: as the caller promises.
    let body = unsafe { copy_of::<B>() };
    // Effects that are not all absent come from a delimiter, and so from a machine.
    if const { size_of::<E>() == 0 && size_of::<(A, T)>() <= LARGE_IN_DIRECT_MODE } && has_budget()
    {
        return body.in_direct_mode(arguments, effects);
    }
    past_the_budget(move || (twin_with(arguments, body), effects))
}

/// Takes a closure, so that the arguments are copied to memory on this path alone.
#[cold]
#[inline(never)]
fn past_the_budget<C: Cps<E>, E>(call: impl FnOnce() -> (C, E)) -> C::Output {
    let (call, effects) = call();
    on_a_machine(call, effects)
}

/// Takes a closure, as [`past_the_budget`] does.
///
/// # Safety
/// As for [`Cx::request`].
#[cold]
#[inline(never)]
unsafe fn spill(call: impl FnOnce(&Scope<'_>) -> Option<Chain>) -> Chain {
    // SAFETY: the frame is new, and the caller answers for what it does.
    unsafe { Chain::of(Reason::Run, Frame::thunk(call)) }
}

impl<A, T, E> Cps<E> for Twin<A, T, E> {
    type Output = T;

    /// Runs the body here, or has the driver run it if it is large or the budget is spent.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, effects: E) -> Step<'m, 's, T>
    where
        Self: 's,
        E: 's,
    {
        let Self { arguments, instances } = self;
        // SAFETY: the instances are a constant, of a body that was made with them. `A` and `E` outlive
        // `'s`, as `twin` asks, and either way the result is a `T`.
        unsafe {
            let Some(scope) = cx.scope else {
                return cx.ret((instances.as_ref().direct)(arguments, effects));
            };
            let code = instances.as_ref().on_a_machine;
            if const { size_of::<(A, T)>() > LARGE } || stack_pointer() < scope.floor {
                return cx.step(Err(spill(move |scope| {
                    scope.machine.settle(code(scope, arguments, effects))
                })));
            }
            cx.step(code(scope, arguments, effects))
        }
    }

    #[inline(always)]
    fn postpone<'c>(self, effects: E) -> Next<'c, T>
    where
        Self: 'c,
        E: 'c,
    {
        // SAFETY: the instances are a constant, and `hop` takes these arguments and effects.
        unsafe {
            match self.instances.as_ref().hop {
                Some(methods) => Next::again((self.arguments, effects), methods),
                None => last(With(self, effects)),
            }
        }
    }
}

/// Out of line, so that the optimiser does not merge it with the other case before it knows which holds.
#[inline(never)]
fn last<'c, C: Cps + 'c>(call: C) -> Next<'c, C::Output> {
    Next::last(call)
}

/// `c2n`: runs a C call to its end.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub fn run<C: Cps>(call: C) -> C::Output {
    if const { size_of::<(C, C::Output)>() > LARGE_IN_DIRECT_MODE } {
        return on_a_machine(call, PURE);
    }
    // SAFETY: the step is of direct mode.
    unsafe { call.start(Cx::direct(), PURE).into_value() }
}
