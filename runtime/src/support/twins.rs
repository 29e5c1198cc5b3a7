//! Takes the body of a function, in direct style or pinned, and gives its twin's result.

use crate::machine::{Twin, twin};
use core::pin::Pin;
use core::task::{Context, Poll};

/// The twin of a function in direct style: `n2c` of it.
#[inline]
pub fn direct<T, F: FnOnce() -> T>(call: F) -> Twin<F, T> {
    twin(call, |cx, call, _| cx.ret(call()))
}

/// The twin of a pinned function, whose body is the future that `make` returns.
///
/// rustc allows 128 nested instances of a generic function on a call path. Naming `poll` in the
/// twin itself makes rustc reach the body from there, and not through the runtime.
#[inline]
pub fn pinned_twin<T, E, M, F>(
    make: M,
    poll: fn(Pin<&mut F>, &mut Context<'_>) -> Poll<T>,
) -> Twin<M, T, E>
where
    M: FnOnce(E) -> F,
    F: Future<Output = T>,
{
    core::hint::black_box(poll);
    twin(make, |cx, make, effects| cx.pin(make(effects)))
}
