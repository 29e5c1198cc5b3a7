//! Deep data in a WebAssembly engine, where there is no net with or without `grow-stack`.
#![deny(warnings)]

mod depth;
#[allow(dead_code)]
mod support;
