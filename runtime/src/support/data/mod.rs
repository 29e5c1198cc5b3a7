//! Takes values of any depth, and clones, compares, hashes, prints and drops them.

mod flags;
mod pages;

pub(crate) use pages::print_level;
