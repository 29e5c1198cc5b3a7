use kont::prelude::*;
use std::rc::Rc;

#[cps]
async fn holds(n: u32) -> u32 {
    let held = Rc::new(n);
    if n == 0 { 0 } else { holds(n - 1).await + *held }
}

#[cps(local)]
async fn local() {}

#[cps]
async fn calls_a_local_one() {
    c!(local().await);
}

#[cps(yields(u32))]
fn unchecked() {
    yield_!(1);
}

#[cps(yields(u32), send)]
fn pauses_in_it() {
    c!(unchecked());
}

fn hides_an_argument(shared: Rc<u32>) {
    use kont::__private::{Pure, task};
    let make = move |_| {
        drop(shared);
        async {}
    };
    let _ = task::send_unless_local::<_, Pure, false, _, _>(make, Future::poll);
}

fn main() {
    std::thread::spawn({
        let future = kont::__private::task::future(_cps_local());
        || drop(future)
    });
}
