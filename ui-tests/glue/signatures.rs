use kont::prelude::*;
use std::borrow::Cow;

#[cps]
fn both<F: Fn()>(first: C![F], second: C![F]) {
    first();
    second();
}

#[cps]
trait Words {
    #[cps(yields(usize))]
    fn lengths(&self, text: Cow<str>) {
        yield_!(text.len());
    }
}

fn main() {}
