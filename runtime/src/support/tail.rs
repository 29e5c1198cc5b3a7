//! `tail!` in a pinned body: the body leaves the next call behind, and is dropped where it stands.

use crate::machine::{Boxed, Cps, Cx, Halt, PURE, Step, boxed};
use core::cell::Cell;
use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

/// Takes the call that replaces a body.
pub struct Exit<'s, T>(Cell<Option<Boxed<'s, T>>>);

/// Runs `body`, and then the call, if any, that it leaves with.
///
/// `'s` lies outside the body, so the arguments of that call cannot borrow its locals.
#[inline]
pub fn with_tail_calls<'m, 's, T: 's>(
    cx: Cx<'m, 's>,
    body: impl AsyncFnOnce(&Exit<'s, T>) -> T + 's,
) -> Step<'m, 's, T> {
    let frame = async move {
        let exit = Exit(Cell::new(None));
        // As the value of the block, it would leak if a destructor in the body panicked.
        let outcome;
        {
            let mut body = pin!(body(&exit));
            let until_exit = poll_fn(|context| match body.as_mut().poll(context) {
                Poll::Ready(value) => Poll::Ready(Ok(value)),
                Poll::Pending => exit.0.take().map_or(Poll::Pending, |next| Poll::Ready(Err(next))),
            });
            outcome = until_exit.await;
        }
        outcome
    };
    cx.pin(frame).bind(cx, |cx, outcome| match outcome {
        Ok(value) => cx.ret(value),
        Err(next) => next.start(cx, PURE),
    })
}

#[inline]
pub fn tail<'s, T>(exit: &Exit<'s, T>, next: impl Cps<Output = T> + 's) -> Halt {
    exit.0.set(Some(boxed(next)));
    Halt::NEW
}
