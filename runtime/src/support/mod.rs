//! All that generated code calls, which it reaches as `kont::__private`. A user can call it too, so
//! each item is sound for any caller.

mod argument;
mod attempts;
pub mod chain;
mod claim;
pub mod data;
mod effects;
mod flow;
mod function;
mod generator;
mod generator_advice;
mod hint;
mod in_turn;
mod outliving;
mod steering;
pub mod task;
mod twins;
mod yielding;

pub use argument::{Operand, Parked, Temporary};
pub use attempts::{Failure, throw, thrown, yielded};
pub use claim::{Claimed, Exactly, Generic, NotGeneric, Spare, claimed};
pub use effects::{CalledUnderReset, NCall, Throws, Yielding};
pub use flow::{Flow, Turn, Turns, branch, forever, from_residual, must_be_copy};
pub use function::{CFn, CFnMut, CFnOnce, Convert, DataTwin, future, into_array, map, once};
pub use generator::{generator, try_generator};
#[allow(deprecated)]
pub use generator_advice::{answered, any_value, generator_as_value, unit_call};
pub use hint::{Hint, expecting, hinted};
pub use in_turn::{InTurn, coroutine};
pub use outliving::{Holding, Within};
pub use steering::{Moved, Never, absurd, mention, must_use, returning, typed};
pub use steering::{typed as or_return_or_throw, typed as or_throw, typed as or_yield};
pub use twins::{brief_twin, direct, pinned_twin};
pub use yielding::{Relay, catching_fiber, closure_fiber, fiber, leaf, starting};

pub use crate::machine::task::foreign;
pub use crate::machine::{Absent, Awaited, Cps, Fx, PURE, Pure, Resumable};
pub use crate::machine::{
    Boxed, Cx, Step, Then, Twin, Yielder, body, boxed, call, pause, run, twin, twin_of_body,
};
pub use crate::machine::{
    catch, go, here, reset, resume, run_catching, shift, tail, tail_twin, with_tail_calls, yield_,
};
pub use crate::memory::native_stack::{grow, has_budget, has_room};

// The user's code may shadow any of these, or lack the prelude.
pub use alloc::{boxed::Box, vec::Vec};
pub use core::convert::From;
pub use core::future::Future;
pub use core::iter::Iterator;
pub use core::marker::Sized;
pub use core::ops::{AsyncFn, AsyncFnMut, AsyncFnOnce, Fn, FnMut, FnOnce};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str};
pub use core::result::Result::{self, Err, Ok};
pub use core::{compile_error, unreachable};
