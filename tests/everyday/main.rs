//! What people write first.
#![deny(warnings)]

#[path = "../common/mod.rs"]
mod common;

mod general_impls;
