//! Takes the operands of Danvy and Filinski's `shift` and `reset`, one-shot and with Kameyama's tags,
//! and gives their C calls.

use super::chain::{Chain, Reason, Stack};
use super::convention::{Cps, PURE, Pure};
use super::driver::{Mark, Scope, mark, new_machine, on_a_machine};
use super::frame::Frame;
use super::id::{Id, not_on_the_continuation};
use super::step::{Cx, Invariant, Step};
use crate::memory::native_stack::with_room_for;
use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;

/// Names a `reset!` whose value is an `R`, and whose body borrows for `'r`, for `shift!(p, ..)`.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps]
/// fn double_the_rest<'r>(p: Prompt<'r, i32>) -> i32 {
///     shift!(p, |k| 2 * k.resume(1))
/// }
///
/// assert_eq!(reset!(|p| 10 + c!(double_the_rest(p))), 22);
/// ```
pub struct Prompt<'r, R> {
    id: Id,
    answer: Invariant<(&'r (), R)>,
    on_one_thread: PhantomData<*const ()>,
}

impl<R> Clone for Prompt<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Prompt<'_, R> {}

impl<R> fmt::Debug for Prompt<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prompt").finish_non_exhaustive()
    }
}

/// The rest of a computation up to its `reset!`: it takes an `A`, and gives an `R`.
///
/// It can be stored, and resumed once. Dropping it runs the destructors of its frames, innermost
/// first.
///
/// ```
/// use kont::prelude::*;
///
/// enum Job {
///     Done(u32),
///     Waiting(Continuation<'static, u32, Job>),
/// }
///
/// let job = reset!(|| Job::Done(1 + shift!(|k| Job::Waiting(k))));
/// let Job::Waiting(k) = job else { panic!() };
/// assert!(matches!(k.resume(2), Job::Done(3)));
/// ```
#[must_use = "dropping a continuation abandons its computation"]
pub struct Continuation<'r, A, R> {
    /// The outermost of the frames: the reset itself. Its links lead round to the innermost frame and
    /// the innermost mark, so that a continuation is one word, and travels in a register.
    reset: Frame,
    types: Invariant<(&'r (), A, R)>,
}

/// Also makes rustc keep `'r` alive for the frames' destructors.
impl<A, R> Drop for Continuation<'_, A, R> {
    fn drop(&mut self) {
        let top = Cell::new(self.reset.next());
        self.reset.set_next(None);
        drop(Stack { top, marks: Cell::new(None) });
    }
}

impl<A, R> Continuation<'_, A, R> {
    /// Carries on from the `shift!`, which evaluates to `value`, and returns what the reset does.
    ///
    /// It is a C call on the binder of a `shift!` or inside `c!`, and an N entry elsewhere.
    #[inline]
    pub fn resume(self, value: A) -> R {
        with_room_for::<(A, R), _>(move || {
            // SAFETY: the machine is empty, and its result is an `R`. It is gone before this returns.
            unsafe {
                new_machine(|scope| {
                    resume(self, value).reinstate(scope);
                    Err(None)
                })
            }
        })
    }

    /// The twin of `resume`.
    #[doc(hidden)]
    #[inline]
    pub fn _cps_resume(self, value: A) -> impl Cps<Output = R> {
        resume(self, value)
    }
}

impl<A, R> fmt::Debug for Continuation<'_, A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Continuation").finish_non_exhaustive()
    }
}

impl<'r, R> Prompt<'r, R> {
    /// Runs `body` under this prompt.
    ///
    /// # Safety
    /// `'r` outlives the frames, as [`Cx::new`] asks.
    #[inline]
    unsafe fn delimit(
        self,
        scope: &Scope<'_>,
        body: impl for<'n> FnOnce(Cx<'n, 'r>) -> Step<'n, 'r, R>,
    ) -> Result<R, Chain> {
        let scope = scope.delimited(self.id);
        // SAFETY: as the caller promises. A reset has no landing.
        unsafe {
            body(Cx::new(&scope)).into_outcome().map_err(|chain| {
                if chain.is(Reason::Jump) { chain } else { mark(chain, self.id, None) }
            })
        }
    }
}

pub struct Reset<'r, R, F>(F, Invariant<(&'r (), R)>);

impl<'r, R, F> Cps for Reset<'r, R, F>
where
    F: for<'n> FnOnce(Cx<'n, 'r>, Prompt<'r, R>) -> Step<'n, 'r, R>,
{
    type Output = R;

    #[inline]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, R>
    where
        Self: 's,
    {
        let Some(scope) = cx.scope else { return cx.ret(on_a_machine(self, PURE)) };
        let prompt = Prompt { id: Id::fresh(), answer: PhantomData, on_one_thread: PhantomData };
        // SAFETY: `'r` outlives `'s`, and a continuation that takes the frames keeps `'r` alive.
        unsafe { cx.step(prompt.delimit(scope, |cx| (self.0)(cx, prompt))) }
    }
}

#[inline]
pub fn reset<'r, R: 'r, F>(body: F) -> Reset<'r, R, F>
where
    F: for<'n> FnOnce(Cx<'n, 'r>, Prompt<'r, R>) -> Step<'n, 'r, R> + 'r,
{
    Reset(body, PhantomData)
}

pub struct Shift<'r, A, R, F>(Prompt<'r, R>, F, Invariant<A>);

impl<'r, A, R, F> Cps for Shift<'r, A, R, F>
where
    F: for<'n> FnOnce(Cx<'n, 'r>, Prompt<'r, R>, Continuation<'r, A, R>) -> Step<'n, 'r, R>,
{
    type Output = A;

    #[inline]
    #[track_caller]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, A>
    where
        Self: 's,
    {
        let Self(prompt, body, _) = self;
        if !cx.scope.is_some_and(|scope| scope.reaches(prompt.id)) {
            not_on_the_continuation("the `reset!` of this `shift!`");
        }
        let capture = move |scope: &Scope<'_>| {
            let (machine, stack) = (&scope.machine, scope.machine.stack);
            let reset = machine.find_mark(prompt.id).expect("the prompt has been checked");
            // SAFETY: `reset` is a mark.
            let outer = unsafe { &mut Mark::of(reset).outer };
            *outer = stack.marks.replace(*outer);
            reset.set_next(stack.top.replace(reset.next()));
            let k = Continuation { reset, types: PhantomData };
            // SAFETY: the frame outside the mark waits for an `R`, and keeps `'r` alive.
            unsafe { machine.settle(prompt.delimit(scope, |cx| body(cx, prompt, k))) }
        };
        // SAFETY: the frames inside a reset borrow only from each other and for `'r`. They wait
        // for an `A` and give an `R`. Both outlive `'r`, as the body does, so none of the three
        // borrows from them.
        unsafe { cx.request(capture) }
    }
}

/// `A` outlives `'r`, or the frames could lend their locals through it to the body, which outlasts
/// them: think of an `Rc<Cell<&str>>`, or of a `Label<&str>`.
#[inline]
pub fn shift<'r, A: 'r, R, F>(prompt: Prompt<'r, R>, body: F) -> Shift<'r, A, R, F>
where
    F: for<'n> FnOnce(Cx<'n, 'r>, Prompt<'r, R>, Continuation<'r, A, R>) -> Step<'n, 'r, R> + 'r,
{
    Shift(prompt, body, PhantomData)
}

pub struct Resume<'r, A, R>(A, Continuation<'r, A, R>);

impl<A, R> Resume<'_, A, R> {
    /// # Safety
    /// The machine's innermost frame waits for an `R`, and the driver runs next.
    #[inline]
    unsafe fn reinstate(self, scope: &Scope<'_>) {
        let Self(value, k) = self;
        let (stack, reset) = (scope.machine.stack, ManuallyDrop::new(k).reset);
        reset.set_next(stack.top.replace(reset.next()));
        // SAFETY: `reset` is a mark, and the innermost of the frames waits for an `A`.
        unsafe {
            let outer = &mut Mark::of(reset).outer;
            *outer = stack.marks.replace(*outer);
            scope.machine.deliver(value);
        }
    }
}

impl<A, R> Cps for Resume<'_, A, R> {
    type Output = R;

    #[inline]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, R>
    where
        Self: 's,
    {
        if cx.scope.is_none() {
            return cx.ret(self.1.resume(self.0));
        }
        // SAFETY: the frames outlive `'s`, and give the `R` that the continuation waits for.
        unsafe {
            cx.request(move |scope| {
                self.reinstate(scope);
                None
            })
        }
    }
}

#[inline]
pub fn resume<'r, A, R>(k: Continuation<'r, A, R>, value: A) -> Resume<'r, A, R> {
    Resume(value, k)
}
