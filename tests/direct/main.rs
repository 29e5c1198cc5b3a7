//! `#[cps(continuation = k)]`: functions in CPS, turned back to direct style.
#![deny(warnings)]

#[path = "../common/mod.rs"]
mod common;

mod early_exits;
mod forms;
mod order;
mod siblings;
mod space;
