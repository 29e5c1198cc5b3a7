use kont::prelude::*;

struct First;

impl FromIterator<u32> for First {
    fn from_iter<I: IntoIterator<Item = u32>>(_: I) -> Self {
        First
    }
}

#[cps]
fn f(n: u32) -> u32 {
    c!(chain, f(n));
    c!(chain, (0..n).map(|m| f(m)).collect::<First>());
    c!(chain, (0..n).map(|m| f(m)).rev().count());
    c!(chain, (0..n).filter_map(|m| f(m).checked_sub(1)));
    c!(chain, (0..n).map(|m| f(m)));
    c!(chain, (0..n).reduce(|sum, m| sum + f(m)));
    c!(chain, (0..n).fold(0, |m| f(m)));
    c!(chain, (0..n).any::<_>(|m| f(m) > 0));
    c!(chain, Some(n).map_or(|| f(n), |m| f(m)));
    c!(chain, Some(n).map(|m| tail!(f(m))));
    c!(chain, [n].map(|m| f(m)));
    n
}

fn main() {}
