//! What `c!(chain, ..)` needs: its receiver as one of std's types, and the parts of its code that are
//! the same in every chain.

mod closures;
mod gather;
mod items;
mod receivers;

pub use closures::*;
pub use gather::{Collect, Gather, Gathering, Product, Sum, gathering};
pub use items::*;
pub use receivers::{End, OfIterator, OfUnfinished, OfValue};

pub use core::iter::IntoIterator;
pub use core::ops::ControlFlow::{Break, Continue};
pub use core::primitive::usize;
