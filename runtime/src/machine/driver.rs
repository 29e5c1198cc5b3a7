//! Takes a chain, and runs it and a stack of heap frames to their result, in a loop. Marks delimit
//! the frames.

use super::chain::{Chain, Reason, Stack};
use super::convention::Cps;
use super::frame::{Frame, Header, Kind, Register, VTable};
use super::id::Id;
use super::step::Cx;
use super::{label, pinned};
use crate::memory::{limit, native_stack, pool};
use core::cell::Cell;
use core::iter::successors;
use core::ptr::NonNull;

/// The continuation of one N entry, as far as it is on the heap.
pub(super) struct Machine<'a> {
    pub(super) stack: &'a Stack,
    /// The `Option` that takes the result of the outermost frame.
    pub(super) result: NonNull<()>,
    /// The generator that this machine runs, if any, and the `Outlet` for its items.
    pub(super) generator: Id,
    pub(super) outlet: NonNull<()>,
    pub(super) register: Register,
}

/// The machine as native frames see it. Each delimiter on the native stack opens another.
pub(super) struct Scope<'a> {
    /// The stack budget is spent below this address.
    pub(super) floor: usize,
    /// A copy, which spares each operator a load.
    pub(super) machine: Machine<'a>,
    delimiter: Id,
    outer: Option<&'a Scope<'a>>,
}

/// Takes the value out of a jump, and delivers it as the result of the mark that it reached.
pub(super) type Landing = unsafe fn(&Machine<'_>, Chain);

#[repr(C)]
pub(super) struct Mark {
    header: Header,
    pub(super) id: Id,
    pub(super) outer: Option<Frame>,
    pub(super) landing: Option<Landing>,
}

impl Mark {
    const VTABLE: &'static VTable = &VTable {
        kind: Kind::Mark,
        resume: |_, _| unreachable!("values pass through a mark"),
        // SAFETY: the vtable belongs to this type, and the caller gives the frame up.
        discard: |frame| unsafe { pool::release(frame.0.cast::<Self>()) },
    };

    /// # Safety
    /// `frame` is a mark, and no other reference to it is used while this one is.
    #[inline]
    pub(super) unsafe fn of<'f>(frame: Frame) -> &'f mut Self {
        // SAFETY: as the caller promises.
        unsafe { frame.0.cast().as_mut() }
    }
}

impl<'a> Machine<'a> {
    #[inline]
    pub(super) fn new<T>(
        stack: &'a Stack,
        result: &mut Option<T>,
        generator: Id,
        outlet: NonNull<()>,
    ) -> Self {
        let result = NonNull::from(result).cast();
        Self { stack, result, generator, outlet, register: Register::new() }
    }

    /// Hands `value` to the innermost frame, or out of the machine.
    ///
    /// # Safety
    /// That frame, or else the result, waits for a `T`, and the driver runs next.
    #[inline]
    pub(super) unsafe fn deliver<T>(&self, value: T) {
        // SAFETY: the kind says where a frame takes its input. A mark on top is the first mark, and
        // the frame outside a mark waits for the same type as the mark.
        unsafe {
            while let Some(frame) = self.stack.top.get() {
                match frame.vtable().kind {
                    Kind::Closure => return frame.give(&self.register, value),
                    Kind::Pinned => return pinned::give(frame, value),
                    Kind::Mark => _ = self.pop_mark(frame),
                }
            }
            self.result.cast::<Option<T>>().write(Some(value));
        }
    }

    /// Ends the turn of a frame with its `outcome`.
    ///
    /// # Safety
    /// As for [`Machine::deliver`].
    #[inline]
    pub(super) unsafe fn settle<T>(&self, outcome: Result<T, Chain>) -> Option<Chain> {
        // SAFETY: as the caller promises.
        outcome.map(|value| unsafe { self.deliver(value) }).err()
    }

    /// # Safety
    /// `frame` is the innermost frame, and a mark.
    pub(super) unsafe fn pop_mark(&self, frame: Frame) -> (Id, Option<Landing>) {
        self.stack.pop();
        // SAFETY: the stack has given the mark up.
        unsafe {
            let Mark { id, outer, landing, .. } = *Mark::of(frame);
            self.stack.marks.set(outer);
            frame.discard();
            (id, landing)
        }
    }

    /// The innermost mark with this identity. It passes other marks, but no frames.
    #[inline]
    pub(super) fn find_mark(&self, id: Id) -> Option<Frame> {
        // SAFETY: the list holds only marks, and each reference ends at once.
        unsafe {
            successors(self.stack.marks.get(), |&mark| Mark::of(mark).outer)
                .find(|&mark| Mark::of(mark).id == id)
        }
    }
}

impl<'a> Scope<'a> {
    #[inline]
    pub(super) fn root(machine: Machine<'a>) -> Self {
        Self { floor: native_stack::floor(), machine, delimiter: Id::NONE, outer: None }
    }

    #[inline]
    pub(super) fn delimited(&'a self, delimiter: Id) -> Self {
        // Only the driver delivers values, and it has the root scope.
        let machine = Machine { register: Register::new(), ..self.machine };
        Self { floor: self.floor, machine, delimiter, outer: Some(self) }
    }

    /// Whether the delimiter is on the current continuation.
    #[inline]
    pub(super) fn reaches(&self, id: Id) -> bool {
        successors(Some(self), |scope| scope.outer).any(|scope| scope.delimiter == id)
            || self.machine.find_mark(id).is_some()
    }

    /// Runs `chain`, if any, and the machine's frames, until none is left or one yields. `held` is
    /// how many bytes the machine counts as holding.
    ///
    /// # Safety
    /// The innermost frame of the machine waits for the result of `chain`, or has its input.
    #[inline(always)]
    pub(super) unsafe fn drive(&self, chain: Option<Chain>, held: &Cell<usize>) {
        // SAFETY: as the caller promises.
        unsafe {
            if let Some(chain) = self.run_frames(chain) {
                self.drive_within_the_limit(chain, held.get());
            }
        }
    }

    /// # Safety
    /// As for [`Scope::drive`], and `chain` is not a pause.
    #[inline(never)]
    unsafe fn drive_within_the_limit(&self, chain: Chain, held: usize) {
        // SAFETY: as the caller promises.
        unsafe { self.drive_in_line(Some(chain), held) }
    }

    /// # Safety
    /// As for [`Scope::drive_within_the_limit`].
    #[inline(always)]
    unsafe fn drive_in_line(&self, mut chain: Option<Chain>, held: usize) {
        let _computation = limit::Computation::enter(held);
        loop {
            // SAFETY: the chain has left this machine's native frames. A jump delivers its value,
            // and the innermost frame of any other chain needs no input.
            unsafe {
                match chain {
                    Some(jump) if jump.is(Reason::Jump) => label::land(&self.machine, jump),
                    Some(frames) => self.machine.stack.push(frames),
                    None => {}
                }
                chain = self.run_frames(None);
            }
            if chain.is_none() {
                return;
            }
        }
    }

    /// Like [`Scope::drive`], but returns the first chain that is not a pause. Until then the
    /// machine's frames only return, so the limit need not be watched.
    ///
    /// # Safety
    /// As for [`Scope::drive`].
    #[inline(always)]
    unsafe fn run_frames(&self, mut chain: Option<Chain>) -> Option<Chain> {
        let stack = self.machine.stack;
        loop {
            match chain {
                Some(chain) if chain.is(Reason::Pause) => {
                    stack.push(chain);
                    return None;
                }
                Some(chain) => return Some(chain),
                None => {}
            }
            let frame = stack.pop()?;
            // SAFETY: the frame is ours now, and has its input or needs none.
            chain = unsafe { (frame.vtable().resume)(frame, self) };
        }
    }
}

/// Moves a native delimiter to the heap, as `inner` leaves it.
///
/// # Safety
/// `landing`, if any, fits the label `id` and the result of `inner`, which is not a jump.
pub(super) unsafe fn mark(inner: Chain, id: Id, landing: Option<Landing>) -> Chain {
    // Only the driver knows the marks further out, so it pushes this one.
    let enter = Frame::thunk(move |scope| {
        let stack = scope.machine.stack;
        let header = Header { next: stack.top.get(), vtable: Mark::VTABLE };
        let mark = pool::allocate::<Mark>();
        // SAFETY: the memory is fresh, and made for this type.
        unsafe { mark.write(Mark { header, id, outer: stack.marks.get(), landing }) };
        stack.top.set(Some(Frame(mark.cast())));
        stack.marks.set(stack.top.get());
        Some(inner)
    });
    // SAFETY: the frame is new, and has the result of `inner`.
    unsafe { Chain::of(Reason::Run, enter) }
}

/// Runs a C call to its end, on a machine of its own.
#[inline]
pub(super) fn on_a_machine<C: Cps<E>, E>(call: C, effects: E) -> C::Output {
    native_stack::with_room_for::<(C, C::Output), _>(move || {
        // SAFETY: the machine is gone before this function returns, and so before what the call
        // borrows. It is empty, so its result has the type of the call.
        unsafe {
            new_machine(|scope| call.start(Cx::new(scope), effects).into_outcome().map_err(Some))
        }
    })
}

/// Gives the value of `start`, or else drives the machine, with the chain that `start` returns.
///
/// # Safety
/// `start` leaves the machine as [`Scope::drive`] needs it, with a `T` for its result.
#[inline(always)]
pub(super) unsafe fn new_machine<T>(
    start: impl FnOnce(&Scope<'_>) -> Result<T, Option<Chain>>,
) -> T {
    let mut result = None::<T>;
    let stack = Stack::default();
    let scope = Scope::root(Machine::new(&stack, &mut result, Id::NONE, NonNull::dangling()));
    match start(&scope) {
        Ok(value) => return value,
        // SAFETY: as the caller promises. Nothing can pause the machine, as it runs no generator.
        Err(Some(chain)) => unsafe { scope.drive_within_the_limit(chain, 0) },
        // SAFETY: the same.
        Err(None) => unsafe { scope.drive_in_line(None, 0) },
    }
    result.expect("kont: a computation ended without a result")
}
