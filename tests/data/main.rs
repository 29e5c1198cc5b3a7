//! Deep data: `#[cps]` on a struct or an enum, and `Deep`.

mod support;
#[cfg(feature = "grow-stack")]
mod wrapper;
