use kont::prelude::*;

#[cps(continuation = next)]
fn no_such_parameter(n: u32, k: impl FnOnce(u32) -> u32) -> u32 {
    if n == 0 { k(0) } else { no_such_parameter(n - 1, |v| k(v + 1)) }
}

#[cps(continuation = k)]
fn not_once(n: u32, k: impl Fn(u32) -> u32) -> u32 {
    k(n)
}

#[cps(continuation = k, throws(u8))]
fn with_an_effect(k: impl FnOnce()) {
    k();
}

#[cps(continuation = k)]
mod on_a_block {}

#[cps(continuation = k)]
#[test]
fn with_another_attribute(k: impl FnOnce()) {
    k();
}

trait Source {
    fn pull(&self, k: impl FnOnce(u8));
}

#[cps]
impl Source for u8 {
    #[cps(continuation = k)]
    fn pull(&self, k: impl FnOnce(u8)) {
        k(*self);
    }
}

fn main() {
    no_such_parameter(1, |n| n);
    not_once(1, |n| n);
}
