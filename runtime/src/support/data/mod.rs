//! Takes values of any depth, and clones, compares, hashes, prints and drops them.
//!
//! `#[cps]` on a type names the macro `Derive`, and this module chooses which one that is. So the
//! user's crate compiles only one route.

mod flags;
#[cfg(feature = "grow-stack")]
mod pages;

#[cfg(all(feature = "grow-stack", not(target_family = "wasm")))]
#[allow(dead_code, unused_imports, reason = "a processor may have no net")]
mod with_net;
#[cfg(any(not(feature = "grow-stack"), target_family = "wasm"))]
mod without_net;

// A constant cannot choose a module, so this repeats the conditions of `HAS_NET`.
#[cfg(any(not(feature = "grow-stack"), target_family = "wasm"))]
use without_net as route;
#[cfg(all(feature = "grow-stack", not(target_family = "wasm")))]
psm::psm_stack_manipulation! {
    yes { use with_net as route; }
    no {
        #[cfg(all(windows, not(miri)))]
        use with_net as route;
        #[cfg(not(all(windows, not(miri))))]
        mod without_net;
        #[cfg(not(all(windows, not(miri))))]
        use without_net as route;
    }
}
const _: () = assert!(route::NEEDS_NET == crate::memory::HAS_NET);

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
