use kont::prelude::*;

#[cps(answer(u8))]
async fn answers() {}

#[cps(yields(u8), resumes(u8))]
async fn resumes() {}

#[cps(yields(u8))]
async fn has_a_result() -> u8 {
    1
}

#[cps(send)]
async fn is_send_already() {}

#[cps(closures)]
async fn by_closures() {}

#[cps]
async fn takes_glue(_: C![impl Fn(u8) -> u8]) {}

#[cps(continuation = k)]
async fn in_cps<R>(k: impl FnOnce(u8) -> R + Send) -> R {
    k(1)
}

#[cps(local)]
fn is_not_async() {}

#[cps(send)]
fn is_no_generator() {}

#[cps(yields(u8), answer(u8), send)]
fn shifts() {}

#[cps]
trait Source {
    #[cps(yields(u8), send)]
    fn items(&self);
}

#[cps(local)]
mod block {}

fn main() {}
