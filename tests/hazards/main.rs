//! Attempts to break the runtime from safe code, through the macros and through what they call.
//!
//! Values own heap memory and destructors read what they borrow, so that a memory checker sees a
//! mistake that the assertions miss.
#![deny(warnings, unsafe_code)]

#[path = "../common/mod.rs"]
mod common;
mod support;

mod allocator;
mod auto_traits;
mod awaiters;
mod continuations;
mod destructors;
mod direct_mode;
mod foreign_futures;
mod generators;
mod huge_frames;
mod identities;
mod layouts;
mod limit;
#[cfg(feature = "grow-stack")]
mod segments;
mod steps;
mod threads;
mod trampoline;
mod wakers;
