//! Two functions that call each other in tail position.

use super::mix;
use crate::row::{KONT, Row};
use kont::prelude::*;
use tailcall::tailcall;

#[cps]
mod with_kont {
    use super::*;

    pub fn ping(n: u64, digest: u64) -> u64 {
        if n == 0 { digest } else { tail!(pong(n - 1, mix(digest, n))) }
    }

    fn pong(n: u64, digest: u64) -> u64 {
        if n == 0 { !digest } else { tail!(ping(n - 1, digest.wrapping_add(n))) }
    }
}

#[tailcall]
fn ping(n: u64, digest: u64) -> u64 {
    if n == 0 {
        digest
    } else {
        tailcall::call! { pong(n - 1, mix(digest, n)) }
    }
}

#[tailcall]
fn pong(n: u64, digest: u64) -> u64 {
    if n == 0 {
        !digest
    } else {
        tailcall::call! { ping(n - 1, digest.wrapping_add(n)) }
    }
}

fn with_a_loop(mut n: u64, mut digest: u64) -> u64 {
    loop {
        if n == 0 {
            return digest;
        }
        (n, digest) = (n - 1, mix(digest, n));
        if n == 0 {
            return !digest;
        }
        (n, digest) = (n - 1, digest.wrapping_add(n));
    }
}

pub fn row() -> Row {
    let calls = 1_000_000;
    Row::new("tail-calls", "Mutual tail calls", calls)
        .with(KONT, calls, |n| with_kont::ping(n, 0))
        .with("tailcall", calls, |n| ping(n, 0))
        .with("loop", calls, |n| with_a_loop(n, 0))
}
