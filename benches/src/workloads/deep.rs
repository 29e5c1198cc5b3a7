//! Recursion that is not in tail position, far deeper than a thread's stack.

use super::{maybe_grow, mix};
use crate::row::{KONT, Row};
use decurse::decurse;
use kont::cps;
use reblessive::{Stack, Stk};
use std::sync::LazyLock;

pub const DEPTH: u64 = 5_000_000;

static VALUES: LazyLock<Vec<u64>> = LazyLock::new(|| (0..DEPTH).collect());

#[cps]
pub fn with_kont(values: &[u64]) -> u64 {
    match values {
        [] => 0,
        [first, rest @ ..] => mix(with_kont(rest), *first),
    }
}

pub fn with_decurse(values: &'static [u64]) -> u64 {
    // The attribute makes its function private.
    #[decurse]
    fn digest(values: &'static [u64]) -> u64 {
        match values {
            [] => 0,
            [first, rest @ ..] => mix(digest(rest), *first),
        }
    }
    digest(values)
}

fn native(values: &[u64]) -> u64 {
    match values {
        [] => 0,
        [first, rest @ ..] => mix(native(rest), *first),
    }
}

fn with_stacker(values: &[u64]) -> u64 {
    maybe_grow(|| match values {
        [] => 0,
        [first, rest @ ..] => mix(with_stacker(rest), *first),
    })
}

async fn with_reblessive(stk: &mut Stk, values: &[u64]) -> u64 {
    match values {
        [] => 0,
        [first, rest @ ..] => mix(stk.run(|stk| with_reblessive(stk, rest)).await, *first),
    }
}

pub fn values() -> &'static [u64] {
    &VALUES
}

pub fn row() -> Row {
    Row::new("deep", "Non-tail recursion 5,000,000 deep over a slice", DEPTH)
        .with(KONT, values(), with_kont)
        .with("decurse", values(), with_decurse)
        .with("native on a huge stack", values(), |values| {
            stacker::grow(1 << 30, || native(values))
        })
        .with("stacker", values(), with_stacker)
        .with("reblessive", values(), |values| {
            Stack::new().enter(|stk| with_reblessive(stk, values)).finish()
        })
}
