//! Ordinary Rust that annotation once changed, or easily could.
#![deny(warnings)]

mod addresses;
mod bodies;
mod expected_types;
mod held_arguments;
mod indices;
mod lints;
mod names;
mod signatures;
mod trait_impls;
