//! Tasks: takes the body of an `async fn` or a `send` generator, and runs it from one pause to the
//! next, on whichever thread asks.
//!
//! A task is a stack of pinned frames and nothing else: it has no marks, and none of its memory
//! belongs to a thread. A call polls its callee on the native stack. If that has to wait, or the
//! budget is spent, the frames return in a chain, as they do on a machine. The next turn polls only
//! the innermost.
//!
//! ```text
//!  Task        stack
//!  +-----+    +--------------------------+
//!  | top | -> | c, at a foreign `.await` |
//!  +-----+    | b, whose awaiter waits for c
//!             | a, whose awaiter waits for b
//!             +--------------------------+
//! ```
//!
//! The machine's invariants hold, and one more:
//!
//! - **Sendable**: every frame of a task that is `Send` has been shown to be `Send`. A result, an
//!   item or an error need not be, as each is handed over within the turn that made it.

mod activation;
mod call;
mod checked;
mod foreign;
mod outlets;
mod relayed;
mod root;
mod turn;

pub use call::TaskAwaiter;
pub use checked::{Body, Checked, Local, Sendable, Threads};
pub use foreign::{Unlent, asking, foreign};
pub use outlets::{Exit, TaskLabel, TaskYielder, Throw, emit, throw};
pub use relayed::GeneratorWithoutTheOptionSend;
pub(crate) use root::Stop;
pub use root::Task;
