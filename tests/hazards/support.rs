//! What the attempts share.

use crate::common::log;
use kont::__private::{Cps, Cx, Pure, Step, catch, future, reset, resume, shift};
use kont::prelude::*;
use std::convert::Infallible;
use std::future::poll_fn;
use std::pin::Pin;
use std::process::{Command, Output};
use std::task::Poll;
use std::{env, thread};

pub const FOREIGN: &str = "cannot mix with other futures";
pub const STALE: &str = "not on the current continuation";

/// Logs its number, which is on the heap, when it is dropped.
pub struct Owner(pub Box<u32>);

pub fn owner(number: u32) -> Owner {
    Owner(Box::new(number))
}

impl Drop for Owner {
    fn drop(&mut self) {
        log("", *self.0);
    }
}

/// Logs the number of its owner when it is dropped.
pub struct Reader<'a>(pub &'a Owner);

impl Drop for Reader<'_> {
    fn drop(&mut self) {
        log("read", *self.0.0);
    }
}

/// Panics when it is dropped.
pub struct Bomb;

impl Drop for Bomb {
    fn drop(&mut self) {
        panic!("bomb");
    }
}

/// A C call that moves its whole continuation to the heap, and then returns its value.
pub struct ViaHeap<T>(pub T);

impl<T> Cps for ViaHeap<T> {
    type Output = T;

    fn start<'m, 's>(self, cx: Cx<'m, 's>, _: Pure) -> Step<'m, 's, T>
    where
        Self: 's,
    {
        cx.tail(reset::<'s>(move |cx, prompt| {
            cx.tail(shift(prompt, move |cx, _, k| cx.tail(resume(k, self.0))))
        }))
    }
}

/// Runs `call` on a machine, where `kont::__private::run` would start in direct mode.
pub fn run<C: Cps>(call: C) -> C::Output {
    let Ok(value) = kont::__private::run(catch::<_, Infallible, _>(|cx, _| cx.tail(call)));
    value
}

/// [`ViaHeap`] as a function.
#[cps]
pub fn via_heap<T>(value: T) -> T {
    reset!(move || shift!(move |k| k.resume(value)))
}

/// A callee that is on the heap, with a borrow, before it returns.
#[cps(pinned)]
pub fn borrower(lent: &Owner) -> u32 {
    let _reader = Reader(lent);
    c!(via_heap(()));
    *lent.0
}

/// Runs `body` as a pinned frame.
pub fn in_a_frame<F: Future>(body: F) -> F::Output {
    run(future(body))
}

/// Polls `future` with the waker of the frame that awaits this, which carries on either way.
pub async fn poll_once<F: Future>(mut future: Pin<&mut F>) -> Poll<F::Output> {
    poll_fn(|context| Poll::Ready(future.as_mut().poll(context))).await
}

/// Is pending once, and so lets the call that the frame has started run.
pub async fn suspend() {
    let mut states = [Poll::Pending, Poll::Ready(())].into_iter();
    poll_fn(|_| states.next().unwrap()).await;
}

/// Runs the calling test again in a process of its own, and there runs `test` and returns `None`.
fn in_a_child_process(test: impl FnOnce()) -> Option<Output> {
    const IS_CHILD: &str = "KONT_TEST_IS_CHILD";
    if env::var_os(IS_CHILD).is_some() {
        test();
        return None;
    }
    let mut child = Command::new(env::current_exe().unwrap());
    child.args([thread::current().name().unwrap(), "--exact", "--nocapture"]);
    Some(child.env(IS_CHILD, "1").env("RUST_BACKTRACE", "0").output().unwrap())
}

/// For a test that changes the state of the process.
pub fn passes_alone(test: impl FnOnce()) {
    if let Some(Output { status, stdout, stderr }) = in_a_child_process(test) {
        assert!(status.success(), "{status}: {}", String::from_utf8_lossy(&stderr));
        assert!(String::from_utf8_lossy(&stdout).contains(" 1 passed"));
    }
}

/// The process must end, with this message, and with no chance to catch a panic.
pub fn aborts_with(message: &str, test: impl FnOnce()) {
    if let Some(Output { status, stderr, .. }) = in_a_child_process(test) {
        let stderr = String::from_utf8_lossy(&stderr);
        assert!(stderr.contains(message) && stderr.contains("aborting"), "{status}: {stderr}");
    }
}
