//! All that users name, but for the attribute. Types whose fields are the machine's are defined there.

mod coroutine;
#[cfg(feature = "grow-stack")]
mod deep;
mod macros;

pub use crate::machine::{Continuation, Label, Prompt, State};
pub use crate::memory::limit::set_stack_limit;
pub use coroutine::Coroutine;
#[cfg(feature = "grow-stack")]
pub use deep::Deep;
