//! Takes the operands of Thielecke's `here` and `go`, and gives their C calls.

use super::chain::{Chain, Reason};
use super::convention::{Absent, Cps, Fx, PURE, Pure};
use super::driver::{Machine, mark, on_a_machine};
use super::frame::{Frame, Header, Kind, VTable};
use super::id::{Id, not_on_the_continuation};
use super::step::{Cx, Invariant, Step};
use crate::memory::pool;
use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;
use core::mem::forget;

/// Names a `here!` whose value is a `T`, for `go!(l, value)`.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps]
/// fn leave(l: Label<'_, i32>) -> i32 {
///     go!(l, 7)
/// }
///
/// assert_eq!(here!(|l| 3 + c!(leave(l))), 7);
/// ```
pub struct Label<'r, T> {
    id: Id,
    value: Invariant<T>,
    on_one_thread: PhantomData<(&'r (), *const ())>,
}

impl<T> Label<'_, T> {
    /// Identity, not `'r`, keeps a jump from a label that has ended.
    #[inline]
    pub(crate) fn unbounded(self) -> Label<'static, T> {
        Label { id: self.id, value: PhantomData, on_one_thread: PhantomData }
    }
}

impl<T> Clone for Label<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Label<'_, T> {}

impl<T> fmt::Debug for Label<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Label").finish_non_exhaustive()
    }
}

/// The only frame of a chain whose reason is [`Reason::Jump`].
#[repr(C)]
struct Jump<E> {
    header: Header,
    target: Id,
    value: E,
}

impl<E> Jump<E> {
    const VTABLE: &'static VTable = &VTable {
        kind: Kind::Closure,
        resume: |_, _| unreachable!("a jump is never on a stack that runs"),
        // SAFETY: the vtable belongs to this type, and the caller gives the frame up.
        discard: |frame| drop(unsafe { Self::take(frame) }),
    };

    /// # Safety
    /// The caller owns `frame`, a `Jump<E>`, and gives it up.
    unsafe fn take(frame: Frame) -> E {
        let jump = frame.0.cast::<Self>();
        // SAFETY: as the caller promises.
        unsafe {
            let value = jump.read().value;
            pool::release(jump);
            value
        }
    }

    /// # Safety
    /// `chain` is a jump to a `Label<E>`.
    unsafe fn value(chain: Chain) -> E {
        // SAFETY: such a chain owns one frame, a `Jump<E>`.
        unsafe { Self::take(chain.onto(None).unwrap_unchecked()) }
    }
}

fn jump_target(chain: &Chain) -> Option<Id> {
    let frame = chain.outermost().filter(|_| chain.is(Reason::Jump))?;
    // SAFETY: the frame is a `Jump`, whose target lies at the same place for every value.
    Some(unsafe { (*frame.0.cast::<Jump<()>>().as_ptr()).target })
}

/// Discards heap frames up to the label, and delivers the value there.
///
/// # Safety
/// `chain` is a jump, and the driver runs next.
pub(super) unsafe fn land(machine: &Machine<'_>, chain: Chain) {
    let target = jump_target(&chain);
    while let Some(frame) = machine.stack.top.get() {
        // SAFETY: frames go innermost first, and a mark's landing fits the label with its identity.
        unsafe {
            if !matches!(frame.vtable().kind, Kind::Mark) {
                machine.stack.pop();
                frame.discard();
            } else if let (id, Some(landing)) = machine.pop_mark(frame)
                && Some(id) == target
            {
                return landing(machine, chain);
            }
        }
    }
    // The value may borrow from the frames that are gone.
    forget(chain);
    unreachable!("`go` has checked that its label is on the continuation");
}

impl<'m, 's> Cx<'m, 's> {
    /// Runs `body` under a new label. It panics in direct mode.
    #[inline]
    pub(crate) fn catch<T, E>(
        self,
        body: impl for<'n> FnOnce(Cx<'n, 's>, Label<'static, E>) -> Step<'n, 's, T>,
    ) -> Step<'m, 's, Result<T, E>> {
        let scope = self.scope.expect("kont: a label needs a machine");
        let id = Id::fresh();
        let label = Label { id, value: PhantomData, on_one_thread: PhantomData };
        let scope = scope.delimited(id);
        // SAFETY: the body's frames outlive `'s`. The identity belongs to a `Label<E>` alone, so
        // a jump to it holds an `E`. The frame outside the mark waits for a `Result<T, E>`.
        unsafe {
            let inner = Cx::new(&scope);
            let outcome = body(inner, label).bind(inner, |cx, value| cx.ret(Ok(value)));
            self.step(outcome.into_outcome().or_else(|chain| match jump_target(&chain) {
                Some(target) if target == id => Ok(Err(Jump::value(chain))),
                Some(_) => Err(chain),
                None => {
                    let landing = |machine: &Machine<'_>, jump| {
                        machine.deliver(Err::<T, E>(Jump::value(jump)));
                    };
                    Err(mark(chain, id, Some(landing)))
                }
            }))
        }
    }
}

pub struct Catch<'r, T, E, F>(F, Invariant<(&'r (), T, E)>);

impl<'r, T, E, F> Cps for Catch<'r, T, E, F>
where
    F: for<'n> FnOnce(Cx<'n, 'r>, Label<'static, E>) -> Step<'n, 'r, T>,
{
    type Output = Result<T, E>;

    #[inline]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, Result<T, E>>
    where
        Self: 's,
    {
        let Some(scope) = cx.scope else { return cx.ret(on_a_machine(self, PURE)) };
        // SAFETY: the frames outlive `'r`, which outlives `'s`.
        unsafe { cx.step(Cx::new(scope).catch(self.0).into_outcome()) }
    }
}

#[inline]
pub fn catch<'r, T, E, F>(body: F) -> Catch<'r, T, E, F>
where
    F: for<'n> FnOnce(Cx<'n, 'r>, Label<'static, E>) -> Step<'n, 'r, T>,
{
    Catch(body, PhantomData)
}

pub struct Here<C>(C);

impl<T, C: Cps<Output = Result<T, T>>> Cps for Here<C> {
    type Output = T;

    #[inline]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, pure: Pure) -> Step<'m, 's, T>
    where
        Self: 's,
    {
        self.0.start(cx, pure).bind(cx, |cx, (Ok(value) | Err(value))| cx.ret(value))
    }
}

#[inline]
pub fn here<'r, T, F>(body: F) -> Here<Catch<'r, T, T, F>>
where
    F: for<'n> FnOnce(Cx<'n, 'r>, Label<'static, T>) -> Step<'n, 'r, T>,
{
    Here(catch(body))
}

/// The N entry of a `throws` function.
#[inline]
pub fn run_catching<E, C>(call: C) -> Result<C::Output, E>
where
    C: Cps<Fx<Absent, Label<'static, E>, Absent>>,
{
    on_a_machine(catch(|cx, label| call.start(cx, Fx(Absent, label, Absent))), PURE)
}

pub struct Go<E>(Label<'static, E>, E);

impl<E> Cps for Go<E> {
    type Output = Infallible;

    #[inline]
    #[track_caller]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, Infallible>
    where
        Self: 's,
    {
        let Self(Label { id: target, .. }, value) = self;
        // Checked before any frame is dropped: only a live label's value cannot borrow from them.
        if !cx.scope.is_some_and(|scope| scope.reaches(target)) {
            not_on_the_continuation("the `here!` or `catch!` of this `go!`");
        }
        let jump = pool::allocate::<Jump<E>>();
        let header = Header { next: None, vtable: Jump::<E>::VTABLE };
        // SAFETY: the memory is fresh, and the value is valid at the label, where the jump ends.
        unsafe {
            jump.write(Jump { header, target, value });
            cx.step(Err(Chain::of(Reason::Jump, Frame(jump.cast()))))
        }
    }
}

#[inline]
pub fn go<E>(label: Label<'_, E>, value: E) -> Go<E> {
    Go(label.unbounded(), value)
}
