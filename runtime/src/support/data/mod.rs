//! Takes values of any depth, and clones, compares, hashes, prints and drops them.
//!
//! `#[cps]` on a type names the macro `Derive`, and this module chooses which one that is. So only
//! one route is ever compiled, here and in the user's crate.

mod flags;
#[cfg(feature = "grow-stack")]
mod pages;

#[cfg(all(feature = "grow-stack", not(target_family = "wasm"), not(miri)))]
#[path = "with_net.rs"]
mod route;
#[cfg(not(all(feature = "grow-stack", not(target_family = "wasm"), not(miri))))]
#[path = "without_net/mod.rs"]
mod route;

#[cfg(feature = "grow-stack")]
pub use pages::print_level;
pub use route::*;

pub use core::cell::Cell;
pub use core::clone::Clone;
pub use core::cmp::{Eq, Ord, Ordering, PartialEq, PartialOrd};
pub use core::fmt::{self, Debug};
pub use core::hash::{Hash, Hasher};
pub use core::marker::Copy;
pub use core::mem::discriminant;
pub use core::ops::Drop;
pub use core::primitive::isize;

/// Without thread-locals, levels cannot be counted.
#[cfg(not(feature = "grow-stack"))]
pub fn print_level(f: &mut fmt::Formatter<'_>, print: flags::Print<'_>) -> fmt::Result {
    print(f)
}
