//! What a chain needs to call a closure. Most of it only gives the closure's parameters their types,
//! which come as the type of a `None`.

/// The other arm beside a closure's body, so that one which diverges leaves no code unreachable.
pub fn not_taken<T>() -> T {
    unreachable!()
}

#[inline(always)]
pub fn taking<T, R, F: AsyncFnMut(T) -> R>(_: Option<T>, closure: F) -> F {
    closure
}

#[inline(always)]
pub fn borrowing<T, R, F: AsyncFnMut(&T) -> R>(_: Option<T>, closure: F) -> F {
    closure
}

#[inline(always)]
pub fn folding<B, T, R, F: AsyncFnMut(B, T) -> R>(_: &B, _: Option<T>, closure: F) -> F {
    closure
}

#[inline(always)]
pub fn once<R, F: AsyncFnOnce() -> R>(_: Option<()>, closure: F) -> F {
    closure
}

#[inline(always)]
pub fn once_taking<T, R, F: AsyncFnOnce(T) -> R>(_: Option<(T,)>, closure: F) -> F {
    closure
}

#[inline(always)]
pub fn once_borrowing<T, R, F: AsyncFnOnce(&T) -> R>(_: Option<(T,)>, closure: F) -> F {
    closure
}

#[inline(always)]
pub fn of_success<T, E>(_: &Result<T, E>) -> Option<T> {
    None
}

#[inline(always)]
pub fn of_failure<T, E>(_: &Result<T, E>) -> Option<E> {
    None
}

/// A tuple of arguments, for a function whose parameters the macro cannot count.
pub trait Arguments<F, R> {
    fn pass_to(self, function: F) -> R;
}

impl<F: FnOnce() -> R, R> Arguments<F, R> for () {
    #[inline(always)]
    fn pass_to(self, function: F) -> R {
        function()
    }
}

impl<T, F: FnOnce(T) -> R, R> Arguments<F, R> for (T,) {
    #[inline(always)]
    fn pass_to(self, function: F) -> R {
        function(self.0)
    }
}
