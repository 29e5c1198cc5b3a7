//! Deep data: `#[cps]` on a struct or an enum, and `Deep`.

mod depth;
mod derives;
mod dropping;
mod lints;
mod support;
#[cfg(feature = "grow-stack")]
mod wrapper;
