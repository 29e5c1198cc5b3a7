//! sqlparser 0.52.0, with one attribute on its parser. The build script makes the copy.
#![allow(warnings, clippy::all, reason = "the code is sqlparser's")]

include!(concat!(env!("OUT_DIR"), "/src/lib.rs"));
