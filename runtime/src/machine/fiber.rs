//! Takes a C call that yields, and gives a computation with a stack of its own, which `yield_!`
//! pauses as a whole, at constant cost.

use super::chain::{Chain, Stack};
use super::convention::{Absent, Cps, Fx, Pure};
use super::driver::{Machine, Scope};
use super::id::{Id, not_on_the_continuation};
use super::resumable::{Phase, Resumable, State};
use super::step::{Cx, Invariant, Step};
use crate::memory::limit::Resumption;
use crate::memory::native_stack::{has_room, with_room, with_room_to_drop};
use core::cell::Cell;
use core::marker::PhantomData;
use core::mem::{forget, needs_drop, replace};
use core::ptr::NonNull;

/// Names the generator that takes a `Y` and answers with a `U`.
pub struct Yielder<Y, U> {
    id: Id,
    types: Invariant<(Y, U)>,
    on_one_thread: PhantomData<*const ()>,
}

impl<Y, U> Yielder<Y, U> {
    /// `id` is fresh, and from now on belongs to one coroutine of `Y` and `U`.
    #[inline]
    pub(super) fn of(id: Id) -> Self {
        Self { id, types: PhantomData, on_one_thread: PhantomData }
    }

    /// If so, the coroutine `running` has the types `Y` and `U`.
    #[inline]
    pub(super) fn names(self, running: Id) -> bool {
        running == self.id
    }
}

#[cold]
#[track_caller]
pub(super) fn beyond_its_generator() -> ! {
    not_on_the_continuation("the generator of this `yield_!`")
}

impl<Y, U> Clone for Yielder<Y, U> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Y, U> Copy for Yielder<Y, U> {}

pub struct Yield<Y, U>(pub(super) Yielder<Y, U>, pub(super) Y);

impl<Y, U> Cps for Yield<Y, U> {
    type Output = U;

    #[inline]
    #[track_caller]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, U>
    where
        Self: 's,
    {
        let machine = cx.scope.map(|scope| &scope.machine);
        let Some(machine) = machine.filter(|machine| self.0.names(machine.generator)) else {
            beyond_its_generator()
        };
        // SAFETY: the identity belongs to a fiber of `Y` and `U` alone, and that fiber runs this
        // machine. It answers a pause with a `U`.
        unsafe {
            let outlet = machine.outlet.cast::<Outlet<'_, Y, U>>().as_ref();
            if (*outlet.sink.as_ptr()).is_some() {
                return cx.ret(outlet.pour(self.1));
            }
            outlet.item.set(Some(self.1));
            cx.step(Err(Chain::pause()))
        }
    }
}

#[inline]
pub fn yield_<Y, U>(yielder: Yielder<Y, U>, item: Y) -> Yield<Y, U> {
    Yield(yielder, item)
}

/// Takes items and answers them, so that the fiber need not pause.
type Sink<'a, Y, U> = Option<&'a mut dyn FnMut(Y) -> U>;

/// Where the items of a running fiber go.
struct Outlet<'a, Y, U> {
    item: Cell<Option<Y>>,
    sink: Cell<Sink<'a, Y, U>>,
}

impl<Y, U> Outlet<'_, Y, U> {
    #[inline]
    fn pour(&self, item: Y) -> U {
        let Some(sink) = self.sink.take() else { unreachable!() };
        let answer = sink(item);
        self.sink.set(Some(sink));
        answer
    }
}

enum Stage<C> {
    Unstarted(C),
    Suspended {
        stack: Stack,
        id: Id,
        /// The bytes that count towards the stack limit.
        held: Cell<usize>,
    },
    Finished,
}

/// Finishes a fiber, and so drops its frames, unless it is forgotten.
struct Finish<'a, C>(&'a mut Stage<C>);

impl<C> Drop for Finish<'_, C> {
    #[inline]
    fn drop(&mut self) {
        match replace(self.0, Stage::Finished) {
            // The body may own another fiber, whose body owns another, and so on.
            Stage::Unstarted(body) if needs_drop::<C>() => with_room_to_drop(|| drop(body)),
            other => drop(other),
        }
    }
}

/// A `C` that yields `Y`, is resumed with `U` and returns `T`.
pub struct Fiber<C, Y, U, T> {
    stage: Stage<C>,
    types: Invariant<(C, Y, U, T)>,
}

/// Frames are on the heap, so nothing in a fiber is pinned.
impl<C, Y, U, T> Unpin for Fiber<C, Y, U, T> {}

/// Also makes rustc keep what `C` borrows alive for the frames' destructors.
impl<C, Y, U, T> Drop for Fiber<C, Y, U, T> {
    #[inline]
    fn drop(&mut self) {
        drop(Finish(&mut self.stage));
    }
}

impl<C, Y, U, T> Fiber<C, Y, U, T> {
    #[inline]
    pub(crate) fn new(body: C) -> Self {
        Self { stage: Stage::Unstarted(body), types: PhantomData }
    }

    /// Runs a suspended fiber to the next pause or the end, after `prepare`.
    ///
    /// # Safety
    /// `prepare` leaves the machine as [`Scope::drive`] needs it, with the chain that it returns.
    /// The machine's result is a `T`, and its frames borrow only what `C`, `Y`, `U` and `T` do.
    #[inline(always)]
    unsafe fn drive(
        &mut self,
        sink: Sink<'_, Y, U>,
        prepare: impl FnOnce(&Scope<'_>) -> Option<Chain>,
    ) -> State<Y, T> {
        let finish = Finish(&mut self.stage);
        let Stage::Suspended { stack, id, held } = &*finish.0 else { unreachable!() };
        let (outlet, mut result) = (Outlet { item: Cell::new(None), sink: Cell::new(sink) }, None);
        let machine = Machine::new::<T>(stack, &mut result, *id, NonNull::from(&outlet).cast());
        let scope = Scope::root(machine);
        let resumption = Resumption::begin();
        // SAFETY: as the caller promises.
        unsafe { scope.drive(prepare(&scope), held) };
        if let Some(result) = result {
            drop(finish);
            return State::Complete(result);
        }
        resumption.end(held);
        let item = outlet.item.take().expect("kont: a generator paused without an item");
        forget(finish);
        State::Yielded(item)
    }

    /// Answers the `yield_!` of a suspended fiber, on this stack.
    #[inline(always)]
    fn answer(&mut self, answer: U, sink: Sink<'_, Y, U>) -> State<Y, T> {
        // SAFETY: after a pause, the innermost frame waits for a `U`.
        unsafe { self.drive(sink, |scope| scope.machine.settle(Ok(answer))) }
    }

    #[cold]
    #[inline(never)]
    fn answer_with_room(&mut self, answer: U, sink: Sink<'_, Y, U>) -> State<Y, T> {
        with_room(|| self.answer(answer, sink))
    }
}

impl<C: Cps<Fx<Absent, Absent, Yielder<Y, U>>, Output = T>, Y, U, T> Fiber<C, Y, U, T> {
    #[inline(never)]
    fn start(&mut self, sink: Sink<'_, Y, U>) -> State<Y, T> {
        let Stage::Unstarted(body) = replace(&mut self.stage, Stage::Finished) else {
            unreachable!()
        };
        with_room(|| {
            let id = Id::fresh();
            self.stage = Stage::Suspended { stack: Stack::default(), id, held: Cell::new(0) };
            // SAFETY: the machine is empty, and its frames will be those of `body`.
            unsafe {
                self.drive(sink, |scope| {
                    let step = body.start(Cx::new(scope), Fx(Absent, Absent, Yielder::of(id)));
                    scope.machine.settle(step.into_outcome())
                })
            }
        })
    }
}

impl<C, Y, U, T> Resumable for Fiber<C, Y, U, T>
where
    C: Cps<Fx<Absent, Absent, Yielder<Y, U>>, Output = T>,
{
    type Yield = Y;
    type Resume = U;
    type Return = T;

    #[inline]
    fn phase(&self) -> Phase {
        match self.stage {
            Stage::Unstarted(_) => Phase::Unstarted,
            Stage::Suspended { .. } => Phase::Suspended,
            Stage::Finished => Phase::Finished,
        }
    }

    #[inline]
    fn begin(&mut self) -> State<Y, T> {
        self.start(None)
    }

    #[inline]
    fn carry_on(&mut self, answer: U) -> State<Y, T> {
        if has_room() { self.answer(answer, None) } else { self.answer_with_room(answer, None) }
    }

    #[inline]
    fn pour(&mut self, answer: Option<U>, sink: &mut impl FnMut(Y) -> U) -> State<Y, T> {
        match answer {
            Some(answer) => self.answer_with_room(answer, Some(sink)),
            None => self.start(Some(sink)),
        }
    }
}
