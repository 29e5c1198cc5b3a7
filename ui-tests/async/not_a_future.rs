use kont::prelude::*;

#[cps]
async fn awaits_a_number(n: u32) {
    n.await;
}

#[cps]
async fn mistakes_the_result() -> u32 {
    std::future::ready('x').await
}

fn main() {}
