//! Between reading and annotation: takes a unit, and rewrites its functions into forms that the
//! later stages know.

pub mod chain;
mod direct_style;

use crate::model::Unit;

pub fn unit(unit: &mut Unit) {
    direct_style::unit(unit);
}
