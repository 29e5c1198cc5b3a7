use kont::prelude::*;

mod maths {
    pub fn plain() {}

    #[kont::cps]
    pub fn annotated() {}
}

#[cps(pinned)]
use maths::annotated;
#[cps]
use maths::plain;

#[cps(calls(maths::annotated))]
fn with_a_path() {
    annotated();
    plain();
}

fn main() {}
