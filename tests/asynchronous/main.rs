//! `async fn`s, streams and `send` generators.
#![deny(warnings, unsafe_code)]

#[path = "../common/mod.rs"]
mod common;
mod executor;
#[allow(dead_code, reason = "it also serves the attempts on the machine")]
#[path = "../hazards/support.rs"]
mod support;

mod combinators;
mod effects;
mod everyday;
mod hazards;
mod lifecycle;
mod on_tokio;
mod recursion;
mod send_generators;
#[cfg(feature = "stream")]
mod streams;
mod threads;
mod traits;
mod wakers;
