//! The route without a net: values are walked with a list of work, in safe code.
//!
//! There are three walks: `Read` for all that only looks at a value, `Duplicate` and `Shed`. std's
//! containers and `#[cps]` types implement them. Any other type is an atom, which uses its own impl.

/// Calls `implement` for each size of tuple, with each element's type, index, and way among `A`.
macro_rules! for_tuples {
    ($implement:ident) => {
        for_tuples!($implement [] A; T0 0 T1 1 T2 2 T3 3 T4 4 T5 5 T6 6 T7 7);
    };
    ($implement:ident [$($done:tt)*] $ways:ty; $ty:ident $at:tt $($rest:tt)*) => {
        $implement!(A; $($done)* ($ty $at <$ways as Ways>::Element));
        for_tuples!($implement [$($done)* ($ty $at <$ways as Ways>::Head)] <$ways as Ways>::Tail; $($rest)*);
    };
    ($implement:ident $done:tt $ways:ty;) => {};
}

mod cloning;
mod printing;
mod readers;
mod reading;
mod shedding;
mod ways;
mod work;

pub use cloning::{Cloning, Duplicate, Later, clone};
pub use kont_macros::DataWithoutNet as Derive;
pub use printing::{Brackets, Mark, Printing, print};
pub use readers::{Equating, Hashing, PartlyOrdering, TotallyOrdering, cmp, eq, hash, partial_cmp};
pub use reading::Read;
pub use shedding::{Destructor, Dropping, Shed, drop_enum, drop_struct};
pub use ways::{ATOM, Argument, END, In, Probe, Way, Ways};
pub use work::Work;

#[allow(dead_code, reason = "Rust 1.88 overlooks its use in an assertion")]
pub(super) const NEEDS_NET: bool = false;
