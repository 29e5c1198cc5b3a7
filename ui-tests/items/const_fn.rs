use kont::prelude::*;

#[cps]
const fn constant() -> u8 {
    1
}

const USED: u8 = constant();

fn main() {}
