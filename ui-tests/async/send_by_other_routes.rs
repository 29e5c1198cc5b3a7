use kont::prelude::*;
use std::marker::PhantomData;
use std::rc::Rc;

struct Token(PhantomData<*const ()>);

#[cps]
async fn takes_a_token(_: Token) {}

#[cps(throws(Rc<u32>))]
async fn throws() {
    go!(Rc::new(1))
}

#[cps(yields(Rc<u32>), send)]
fn yields() {
    yield_!(Rc::new(1));
}

#[cps(yields(u32), resumes(Rc<u32>), send)]
fn keeps_an_answer() {
    let _answer = yield_!(1);
    yield_!(2);
}

#[cps]
fn shares() -> Rc<u32> {
    Rc::new(1)
}

macro_rules! wait {
    () => {
        async {}.await
    };
}

#[cps]
async fn keeps_a_result() {
    let _shared = c!(shares());
    wait!();
}

#[cps]
trait Sends {
    #[cps]
    async fn run(&self);
}

#[cps(twin)]
impl Sends for u8 {
    #[cps(local)]
    async fn run(&self) {}
}

fn main() {}
