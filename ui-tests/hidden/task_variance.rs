use kont::__private::task::{self, AsyncTwin, Sendable, TaskLabel, TaskYielder};
use kont::__private::{PURE, Pure};
use kont::prelude::*;

// A subtype of a body could make another frame, which nothing has checked.
fn body<'a>(twin: AsyncTwin<&'static (), Sendable>) -> AsyncTwin<&'a (), Sendable> {
    twin
}

fn item<'a>(yielder: TaskYielder<&'static str, ()>) -> TaskYielder<&'a str, ()> {
    yielder
}

fn answer<'a>(yielder: TaskYielder<(), &'a str>) -> TaskYielder<(), &'static str> {
    yielder
}

fn error<'a>(label: TaskLabel<&'static str>) -> TaskLabel<&'a str> {
    label
}

#[cps]
async fn reads(_: &str) {}

// The callee runs when the frame next waits.
async fn frees_what_a_callee_borrows() {
    let text = String::new();
    let _call = std::pin::pin!(PURE.wait_for(_cps_reads(&text)));
    drop(text);
    std::future::pending().await
}

fn main() {
    let _task;
    let text = String::new();
    let lent = &text;
    let make = move |_| async move { _ = lent.len() };
    _task = task::future(task::local::<_, Pure, false, _, _>(make, Future::poll).unlent());
}
