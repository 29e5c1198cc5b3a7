//! The forms that make more calls C: `calls(..)`, `#[cps] use` and `c!(chain, ..)`.
#![deny(warnings)]

#[path = "../common/mod.rs"]
mod common;

mod chain_control;
mod chain_depth;
mod chain_like_std;
mod imports;
mod listed;
mod wrong_twin;
