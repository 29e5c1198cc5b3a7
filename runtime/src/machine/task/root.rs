//! The owner of a task's frames, and the loop that runs them for one turn.

use super::activation::{self, Activation};
use super::checked::{Admits, Body, Checked, Sendable, Threads};
use super::outlets::{Exit, Outlet, TaskId, TaskYielder, Trade};
use super::turn::{Turn, executors};
use crate::machine::chain::{Chain, Reason, Stack};
use crate::machine::convention::{Absent, Fx};
use crate::machine::id::Id;
use crate::machine::resumable::{Phase, Resumable, State};
use crate::machine::waker::foreign_await;
use crate::memory::limit;
use crate::memory::native_stack::{floor, has_room, with_room, with_room_to_drop};
use core::cell::Cell;
use core::mem::{forget, needs_drop, replace};
use core::ptr::NonNull;
use core::task::Waker;

/// Why a turn has ended.
pub(crate) enum Stop<Y, T, E> {
    /// A foreign future is pending.
    Waiting,
    Yielded(Y),
    Ended(Result<T, E>),
}

struct Frames {
    /// Never empty. The outermost frame is the body of the task.
    stack: Stack,
    held: Cell<usize>,
    id: Id,
}

enum Stage<B, S> {
    Unstarted(Checked<B, S>),
    Suspended(Frames),
    Finished,
}

/// Runs the body `B`, and all that it calls.
#[must_use = "a task does nothing until it is polled"]
pub struct Task<B, S>(Stage<B, S>);

// SAFETY: the body is `Send`, and so is each callee, as a local one refuses to join this task. Any
// thread may free their memory.
unsafe impl<B> Send for Task<B, Sendable> {}

// SAFETY: a shared reference shows only the phase.
unsafe impl<B, S> Sync for Task<B, S> {}

/// Frames are on the heap, so nothing in a task is pinned.
impl<B, S> Unpin for Task<B, S> {}

/// Also makes rustc keep what `B` borrows alive for the frames' destructors.
impl<B, S> Drop for Task<B, S> {
    #[inline]
    fn drop(&mut self) {
        if !self.has_finished() {
            self.0.finish();
        }
    }
}

/// Finishes a task, and so drops its frames, unless it is forgotten.
struct Finish<'a, B, S>(&'a mut Stage<B, S>);

impl<B, S> Drop for Finish<'_, B, S> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.finish();
    }
}

impl<B, S> Stage<B, S> {
    #[inline(never)]
    fn finish(&mut self) {
        match replace(self, Self::Finished) {
            // The body may own another task, whose body owns another, and so on.
            Self::Unstarted(body) if needs_drop::<B>() => with_room_to_drop(|| drop(body)),
            other => drop(other),
        }
    }
}

impl<B, S> Task<B, S> {
    #[inline]
    pub(crate) fn new(body: Checked<B, S>) -> Self {
        Self(Stage::Unstarted(body))
    }

    #[inline]
    pub(crate) fn has_finished(&self) -> bool {
        matches!(self.0, Stage::Finished)
    }
}

type StopOf<B, X, O> = Stop<<O as Outlet>::Item, <B as Body>::Output, <X as Exit>::Error>;

impl<B: Body<Effects = Fx<Absent, X, O>>, X: Exit, O: Outlet, S: Threads> Task<B, S> {
    /// Runs one turn. A `yield_!` that waits gets `answer`.
    #[inline]
    pub(crate) fn advance(&mut self, waker: &Waker, answer: Option<O::Answer>) -> StopOf<B, X, O> {
        with_room(|| {
            if !matches!(self.0, Stage::Suspended(_)) {
                self.start();
            }
            // SAFETY: a turn passes the stack of its own task.
            self.turn(waker, answer, |stack, turn| unsafe { Self::run(stack, turn) })
        })
    }

    /// The same for a flat task, which is inlined where it is resumed, so that an item never leaves
    /// the registers. If the task is not flat, is not suspended or lacks room, it gives `answer` back.
    #[inline(always)]
    pub(crate) fn advance_if_flat(
        &mut self,
        waker: &Waker,
        answer: O::Answer,
    ) -> Result<StopOf<B, X, O>, O::Answer> {
        if const { !B::IS_FLAT } || !matches!(self.0, Stage::Suspended(_)) || !has_room() {
            return Err(answer);
        }
        Ok(self.turn(
            waker,
            Some(answer),
            #[inline(always)]
            |stack, turn| {
                // SAFETY: the task has one frame, as it admits no callee. So the chain is empty.
                let polled = unsafe {
                    Activation::<B::Future>::poll(stack.top.get().unwrap_unchecked(), turn, None)
                };
                polled.map_err(forget).ok()
            },
        ))
    }

    /// Makes the outermost frame.
    fn start(&mut self) {
        let Stage::Unstarted(body) = replace(&mut self.0, Stage::Finished) else {
            panic!("kont: the future of an `async fn` was polled after its end or a panic")
        };
        // Only a name has a size, and without one nothing asks for the identity.
        let id = if size_of::<(X, O)>() == 0 { Id::NONE } else { Id::fresh() };
        let effects = Fx(Absent, X::of(TaskId(id)), O::of(TaskId(id)));
        let root = Activation::new(|| body.0.make(effects));
        let frames = Frames { stack: Stack::default(), held: Cell::new(0), id };
        // SAFETY: it has no awaiter.
        frames.stack.push(unsafe { root.suspend(None, None, &frames.held) });
        self.0 = Stage::Suspended(frames);
    }

    /// Lends the stack of a suspended task to `run`, which gives the outermost frame's result, if any.
    #[inline(always)]
    fn turn(
        &mut self,
        waker: &Waker,
        answer: Option<O::Answer>,
        run: impl FnOnce(&Stack, &Turn<'_>) -> Option<B::Output>,
    ) -> StopOf<B, X, O> {
        let error = Cell::new(None::<X::Error>);
        let trade = Trade { item: Cell::new(None::<O::Item>), answer: Cell::new(answer) };
        let finish = Finish(&mut self.0);
        let Stage::Suspended(Frames { stack, held, id }) = &*finish.0 else { unreachable!() };
        let turn = Turn {
            waker: executors(waker),
            floor: floor(),
            admits: if B::IS_FLAT { Admits::None } else { S::ADMITS },
            held,
            id: *id,
            error: NonNull::from(&error).cast(),
            trade: NonNull::from(&trade).cast(),
        };
        if let Some(outcome) = run(stack, &turn).map(Ok).or_else(|| error.take().map(Err)) {
            drop(finish);
            return Stop::Ended(outcome);
        }
        forget(finish);
        trade.item.take().map_or(Stop::Waiting, Stop::Yielded)
    }

    /// Runs frames until the outermost returns, or one pauses.
    ///
    /// # Safety
    /// `stack` and `turn` belong to one task of this type.
    #[inline]
    unsafe fn run(stack: &Stack, turn: &Turn<'_>) -> Option<B::Output> {
        let mut returned = None;
        loop {
            // SAFETY: the stack is this task's, so its outermost frame is the one that `start` has
            // made. That one is never popped.
            let callees = unsafe {
                let frame = stack.top.get().unwrap_unchecked();
                if frame.next().is_none() {
                    match Activation::<B::Future>::poll(frame, turn, returned) {
                        Ok(value) => return Some(value),
                        Err(callees) => callees,
                    }
                } else if let Some(callees) = activation::resume(frame, stack, turn, returned) {
                    callees
                } else {
                    returned = Some(frame);
                    continue;
                }
            };
            if pauses(callees, stack, turn.held) {
                return None;
            }
            returned = None;
        }
    }
}

/// Puts `callees` on the stack, and tells whether the turn is over.
#[inline]
fn pauses(callees: Chain, stack: &Stack, held: &Cell<usize>) -> bool {
    let (is_pause, has_grown) = (callees.is(Reason::Pause), callees.outermost().is_some());
    stack.push(callees);
    if has_grown {
        limit::check(held.get());
    }
    is_pause
}

/// A `send` generator is a task that awaits nothing foreign.
impl<B, X: Exit, Y, U> Task<B, Sendable>
where
    B: Body<Effects = Fx<Absent, X, TaskYielder<Y, U>>>,
{
    #[inline(never)]
    fn next_state(&mut self, answer: Option<U>) -> State<Y, X::Fallible<B::Output>> {
        let stop = self.advance(Waker::noop(), answer);
        self.state_at(stop)
    }

    #[inline(always)]
    fn state_at(&mut self, stop: Stop<Y, B::Output, X::Error>) -> State<Y, X::Fallible<B::Output>> {
        match stop {
            Stop::Yielded(item) => State::Yielded(item),
            Stop::Ended(outcome) => State::Complete(X::fallible(outcome)),
            Stop::Waiting => {
                self.0.finish();
                foreign_await()
            }
        }
    }
}

impl<B, X: Exit, Y, U> Resumable for Task<B, Sendable>
where
    B: Body<Effects = Fx<Absent, X, TaskYielder<Y, U>>>,
{
    type Yield = Y;
    type Resume = U;
    type Return = X::Fallible<B::Output>;

    #[inline]
    fn phase(&self) -> Phase {
        match self.0 {
            Stage::Unstarted(_) => Phase::Unstarted,
            Stage::Suspended(_) => Phase::Suspended,
            Stage::Finished => Phase::Finished,
        }
    }

    #[inline]
    fn begin(&mut self) -> State<Y, Self::Return> {
        self.next_state(None)
    }

    #[inline(always)]
    fn carry_on(&mut self, answer: U) -> State<Y, Self::Return> {
        match self.advance_if_flat(Waker::noop(), answer) {
            Ok(stop) => self.state_at(stop),
            Err(answer) => self.next_state(Some(answer)),
        }
    }
}
