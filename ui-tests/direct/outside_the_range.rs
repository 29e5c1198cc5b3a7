use kont::prelude::*;

fn plain(n: u32, k: impl FnOnce(u32) -> u32) -> u32 {
    k(n)
}

#[cps(continuation = k)]
fn f(n: u32, k: impl FnOnce(u32) -> u32) -> u32 {
    match n {
        0 => 1 + k(n),
        1 => 1 + f(0, |v| k(v)),
        2 => f(0, |v| k(v) + 1),
        3 => plain(0, k),
        4 => plain(0, |v| k(v)),
        5 => dbg!(k(0)),
        _ => f(0, if n == 6 { k } else { k }),
    }
}

#[cps(continuation = k)]
fn copied(k: impl FnOnce(u32) -> u32, mut n: u32) -> u32 {
    if n == 0 { k(0) } else { copied(move |v| k(v + n), std::mem::take(&mut n) - 1) }
}

#[cps(continuation = k)]
fn wrong_type<R>(n: u32, k: impl FnOnce(u32) -> R) -> R {
    if n == 0 { k("none") } else { wrong_type(n - 1, k) }
}

fn main() {
    f(1, |n| copied(|n| n, n));
}
