//! The machine: takes a C call, and runs it to its result, in constant native stack.
//!
//! A C call runs on the native stack. To capture its continuation, or when the budget is spent, it
//! returns a chain, to which each native frame adds its own continuation on the way out. The driver
//! pushes the chain on its stack of heap frames, and runs those in a loop.
//!
//! Where no delimiter is around it, a call needs no machine until the budget is spent. It then runs
//! in direct mode, as an N entry does: each C call in it runs to its end.
//!
//! Here `a` calls `b` under a `reset!`, `b` calls `c`, and `c` does a `shift!`. Callees are on top.
//!
//! ```text
//!  1. Native frames return,          2. The driver pushes the      3. The capture cuts the stack
//!     and each adds to the chain.       chain, and finds the mark.    below the mark.
//!
//!  native stack     chain               stack                         Continuation
//!  +--------+    +-----------+       +-----------+                 +-----------+
//!  | c      | -> | capture   |       | capture   | <- runs next    | rest of c | <- top
//!  |        | -> | rest of c |       | rest of c |                 | rest of b |
//!  | b      | -> | rest of b |       | rest of b |                 | mark      | <- marks
//!  | reset! | -> | mark      |       | mark      | <- marks        +-----------+
//!  | a      | -> | rest of a |       | rest of a |                    stack
//!  | driver |    +-----------+       +-----------+                 +-----------+
//!  +--------+                                                      | rest of a | <- top
//!                                                                  +-----------+
//! ```
//!
//! Each frame points to the next one out, and each mark to the next mark too, so a search for a
//! delimiter passes no frames. `k.resume` puts the continuation's frames back on top of a stack.
//! `go!` drops the frames down to its mark. A generator is a fiber: a stack of its own.
//!
//! Three invariants hold throughout:
//!
//! - **Typed**: a frame's result has the type that the next frame waits for. [`Step`] carries that
//!   type, and an identity that is never reused ties an operator to its delimiter's types.
//! - **Owned**: each frame has one owner, a chain or a stack, which drops frames innermost first.
//! - **Alive**: what a frame borrows is in a frame further out, or outlives the frame's owner. So
//!   whatever crosses a reset, in either direction, outlives the reset's `'r`.
#![allow(unsafe_code)]

mod awaiter;
mod boxed;
mod chain;
mod convention;
mod driver;
mod exit;
mod fiber;
mod frame;
mod id;
mod label;
mod leaf;
mod pinned;
mod prompt;
mod resumable;
mod step;
pub(crate) mod task;
mod trampoline;
mod twin;
mod waker;

pub use awaiter::call;
pub use boxed::{Boxed, boxed};
pub use convention::{Absent, Awaited, Cps, Fx, PURE, Pure, With};
pub use exit::tail;
pub use fiber::{Fiber, Yielder, yield_};
pub use label::{Label, catch, go, here, run_catching};
pub use leaf::{Leaf, pause};
pub use prompt::{Continuation, Prompt, reset, resume, shift};
pub use resumable::{Phase, Resumable, State};
pub use step::{Cx, Step, Then};
pub use trampoline::{tail_twin, with_tail_calls};
pub use twin::{Twin, body, run, twin, twin_of_body};
pub(crate) use twin::{reach, shallow_twin, twin_of_future};
