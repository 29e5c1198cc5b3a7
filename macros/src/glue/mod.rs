//! Kim and Yi's type-directed glue: takes a value and its type, and gives the code that converts it
//! from one side to the other. The stages call it, and it calls none of them.

mod closure;
mod convert;
mod faces;
mod pinned_twin;

pub use convert::{Converter, Waiting};
pub use pinned_twin::{pinned_statements, pinned_twin};
