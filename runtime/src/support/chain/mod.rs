//! What `c!(chain, ..)` needs: its receiver as one of std's types, and the parts of its loop that hold
//! no closure.

mod gather;
mod items;
mod receivers;
mod values;

pub use gather::{Collect, Gather, Gathering, Product, Sum};
pub use items::*;
pub use receivers::{End, OfIterator, OfUnfinished, OfValue};
pub use values::Links;

pub use core::iter::IntoIterator;
pub use core::ops::ControlFlow::{Break, Continue};
pub use core::primitive::usize;
