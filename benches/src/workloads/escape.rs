//! An early exit from the bottom of a recursion.

use super::{maybe_grow, mix};
use crate::row::{KONT, Row};
use kont::prelude::*;

const FRAMES: u64 = 1000;

#[cps(throws(u64))]
fn with_kont(values: &[u64]) -> u64 {
    match values {
        [] => 0,
        [0, rest @ ..] => go!(rest.len() as u64),
        [first, rest @ ..] => mix(with_kont(rest), *first),
    }
}

fn native(values: &[u64]) -> Result<u64, u64> {
    match values {
        [] => Ok(0),
        [0, rest @ ..] => Err(rest.len() as u64),
        [first, rest @ ..] => Ok(mix(native(rest)?, *first)),
    }
}

fn with_stacker(values: &[u64]) -> Result<u64, u64> {
    maybe_grow(|| match values {
        [] => Ok(0),
        [0, rest @ ..] => Err(rest.len() as u64),
        [first, rest @ ..] => Ok(mix(with_stacker(rest)?, *first)),
    })
}

pub fn row() -> Row {
    let values: &[u64] = (1..FRAMES).chain(0..8).collect::<Vec<_>>().leak();
    let thrown = |result: Result<u64, u64>| result.expect_err("the values hold a zero");
    Row::new("go", "`go!` out of 1,000 frames", FRAMES)
        .with(KONT, values, move |values| thrown(with_kont(values)))
        .with("stacker", values, move |values| thrown(with_stacker(values)))
        .with("native", values, move |values| thrown(native(values)))
}
