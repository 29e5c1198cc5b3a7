//! Takes the body of a function, in direct style or pinned, and gives its twin's result.

use crate::machine::{Twin, reach, shallow_twin, twin_of_future};
use core::pin::Pin;
use core::task::{Context, Poll};

/// The twin of a function in direct style: `n2c` of it.
#[inline]
pub fn direct<T, F: FnOnce() -> T>(call: F) -> Twin<F, T> {
    shallow_twin(call, |cx, call: F, _| cx.ret(call()))
}

/// The twin of a pinned function, whose body is the future that `make` returns.
#[inline]
pub fn pinned_twin<T, E, M, F>(make: M, poll: Polls<F, T>) -> Twin<M, T, E>
where
    M: FnOnce(E) -> F,
    F: Future<Output = T>,
{
    reach(poll as *const ());
    twin_of_future::<false, _, _, _>(make)
}

/// The same for a body whose only C operation is `go!`.
#[inline]
pub fn brief_twin<T, E, M, F>(make: M, poll: Polls<F, T>) -> Twin<M, T, E>
where
    M: FnOnce(E) -> F,
    F: Future<Output = T>,
{
    reach(poll as *const ());
    twin_of_future::<true, _, _, _>(make)
}

/// `Future::poll` of a body, which the twin names so that rustc reaches the body from there.
pub(super) type Polls<F, T> = fn(Pin<&mut F>, &mut Context<'_>) -> Poll<T>;
