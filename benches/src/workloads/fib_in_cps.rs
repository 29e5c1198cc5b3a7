//! fib in hand-written CPS, beside the same function in direct style.

use crate::row::{KONT, Row};
use kont::cps;

#[cps(continuation = k)]
fn in_cps<R>(n: u64, k: impl FnOnce(u64) -> R) -> R {
    if n < 2 { k(n) } else { in_cps(n - 1, move |a| in_cps(n - 2, move |b| k(a + b))) }
}

#[cps]
fn in_direct_style(n: u64) -> u64 {
    if n < 2 { n } else { in_direct_style(n - 1) + in_direct_style(n - 2) }
}

pub fn row() -> Row {
    let n = 32;
    Row::new("cps", "fib(32) written in CPS", 2 * in_direct_style(n + 1) - 1)
        .with(KONT, n, |n| in_cps(n, |sum| sum))
        .with("direct style", n, in_direct_style)
}
