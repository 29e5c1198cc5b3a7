//! Calls and nothing else.

use super::maybe_grow;
use crate::row::{KONT, Row};
use kont::cps;
use reblessive::{Stack, Stk};

#[cps]
fn with_kont(n: u64) -> u64 {
    if n < 2 { n } else { with_kont(n - 1) + with_kont(n - 2) }
}

fn native(n: u64) -> u64 {
    if n < 2 {
        return n;
    }
    let sum = native(n - 1) + native(n - 2);
    // Keeps the second call from becoming a loop.
    std::hint::black_box(());
    sum
}

fn with_stacker(n: u64) -> u64 {
    maybe_grow(|| if n < 2 { n } else { with_stacker(n - 1) + with_stacker(n - 2) })
}

async fn with_reblessive(stk: &mut Stk, n: u64) -> u64 {
    if n < 2 {
        return n;
    }
    stk.run(|stk| with_reblessive(stk, n - 1)).await
        + stk.run(|stk| with_reblessive(stk, n - 2)).await
}

pub fn row() -> Row {
    let n = 32;
    Row::new("fib", "fib(32)", 2 * native(n + 1) - 1)
        .with(KONT, n, with_kont)
        .with("stacker", n, with_stacker)
        .with("native", n, native)
        .with("reblessive", n, |n| Stack::new().enter(|stk| with_reblessive(stk, n)).finish())
}
