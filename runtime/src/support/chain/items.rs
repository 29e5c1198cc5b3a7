//! What the loop of a chain does with one item, where that takes no closure.

use core::cmp::{max_by, min_by};
use core::ops::ControlFlow::{self, Break, Continue};

/// The next item of the iterator that `flatten` is in, which drops when it has no more.
#[inline]
pub fn next_inner<I: Iterator>(inner: &mut Option<I>) -> Option<I::Item> {
    let item = inner.as_mut()?.next();
    if item.is_none() {
        *inner = None;
    }
    item
}

#[inline]
pub fn copied<T: Copy>(item: &T) -> T {
    *item
}

#[inline]
pub fn cloned<T: Clone>(item: &T) -> T {
    item.clone()
}

#[inline]
pub fn last<T>(_before: Option<T>, item: T) -> Option<T> {
    Some(item)
}

#[inline]
fn reduce<T>(best: Option<T>, item: T, choose: impl FnOnce(T, T) -> T) -> Option<T> {
    let Some(best) = best else { return Some(item) };
    Some(choose(best, item))
}

#[inline]
pub fn max<T: Ord>(best: Option<T>, item: T) -> Option<T> {
    reduce(best, item, |best, item| max_by(best, item, T::cmp))
}

#[inline]
pub fn min<T: Ord>(best: Option<T>, item: T) -> Option<T> {
    reduce(best, item, |best, item| min_by(best, item, T::cmp))
}

#[inline]
pub fn max_by_key<K: Ord, T>(best: Option<(K, T)>, item: (K, T)) -> Option<(K, T)> {
    reduce(best, item, |best, item| max_by(best, item, |a, b| a.0.cmp(&b.0)))
}

#[inline]
pub fn min_by_key<K: Ord, T>(best: Option<(K, T)>, item: (K, T)) -> Option<(K, T)> {
    reduce(best, item, |best, item| min_by(best, item, |a, b| a.0.cmp(&b.0)))
}

#[inline]
pub fn without_key<K, T>(best: Option<(K, T)>) -> Option<T> {
    best.map(|(_, item)| item)
}

/// What the closure of `try_fold` returns. std's own trait for this is unstable.
#[diagnostic::on_unimplemented(
    message = "this closure returns `{Self}`, which cannot stop a chain",
    label = "return an `Option`, a `Result` or a `ControlFlow`"
)]
pub trait MayFail: Sized {
    type Value;

    fn success(value: Self::Value) -> Self;

    /// The value, or else the failure as it is.
    fn split(self) -> ControlFlow<Self, Self::Value>;
}

macro_rules! may_fail {
    ($(<$($parameter:ident),*> $ty:ty, $success:ident;)*) => {$(
        impl<$($parameter),*> MayFail for $ty {
            type Value = T;

            #[inline]
            fn success(value: T) -> Self {
                $success(value)
            }

            #[inline]
            fn split(self) -> ControlFlow<Self, T> {
                if let $success(value) = self { Continue(value) } else { Break(self) }
            }
        }
    )*};
}

may_fail! {
    <T> Option<T>, Some;
    <T, E> Result<T, E>, Ok;
    <T, B> ControlFlow<B, T>, Continue;
}
