//! Deep data: a wrapper that puts the stack check into `Drop` and the derived traits.
#![allow(unsafe_code)]

use crate::memory::native_stack::{with_room, with_room_to_drop};
use crate::support::data::print_level;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// Wraps the recursive field of a type, which then drops, clones, compares, hashes and prints at
/// any depth. [`cps`](crate::cps) on the type does the same, and changes no field.
///
/// It has a `Drop`, so what the value borrows has to outlive it strictly. With the feature `serde`,
/// it serializes and deserializes as its value does, at any depth.
///
/// ```
/// use kont::Deep;
///
/// #[derive(Clone, PartialEq)]
/// struct List(Option<Deep<Box<List>>>);
///
/// let list = (0..100_000).fold(List(None), |rest, _| List(Some(Deep::new(Box::new(rest)))));
/// assert!(list.clone() == list);
/// ```
#[repr(transparent)]
pub struct Deep<T>(ManuallyDrop<T>);

impl<T> Deep<T> {
    /// Wraps `value`.
    pub const fn new(value: T) -> Self {
        Self(ManuallyDrop::new(value))
    }

    /// Unwraps the value. Not a method, so that it hides none of `T`'s.
    pub fn into_inner(this: Self) -> T {
        let mut this = ManuallyDrop::new(this);
        // SAFETY: `this` is never dropped or used again.
        unsafe { ManuallyDrop::take(&mut this.0) }
    }
}

impl<T> Drop for Deep<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: runs once, and nothing uses the value after `drop`.
        with_room_to_drop(|| unsafe { ManuallyDrop::drop(&mut self.0) });
    }
}

impl<T> From<T> for Deep<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Deep<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T: Default> Default for Deep<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Clone> Clone for Deep<T> {
    fn clone(&self) -> Self {
        Self::new(with_room(|| T::clone(self)))
    }
}

impl<T: PartialEq> PartialEq for Deep<T> {
    fn eq(&self, other: &Self) -> bool {
        with_room(|| T::eq(self, other))
    }
}

impl<T: Eq> Eq for Deep<T> {}

impl<T: PartialOrd> PartialOrd for Deep<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        with_room(|| T::partial_cmp(self, other))
    }
}

impl<T: Ord> Ord for Deep<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        with_room(|| T::cmp(self, other))
    }
}

impl<T: Hash> Hash for Deep<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        with_room(|| T::hash(self, state));
    }
}

impl<T: fmt::Debug> fmt::Debug for Deep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print_level(f, &|f| T::fmt(self, f))
    }
}

impl<T: fmt::Display> fmt::Display for Deep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_room(|| T::fmt(self, f))
    }
}

impl<T: IntoIterator> IntoIterator for Deep<T> {
    type Item = T::Item;
    type IntoIter = T::IntoIter;

    fn into_iter(self) -> Self::IntoIter {
        Self::into_inner(self).into_iter()
    }
}

impl<'d, T> IntoIterator for &'d Deep<T>
where
    &'d T: IntoIterator,
{
    type Item = <&'d T as IntoIterator>::Item;
    type IntoIter = <&'d T as IntoIterator>::IntoIter;

    fn into_iter(self) -> Self::IntoIter {
        <&T>::into_iter(self)
    }
}

impl<'d, T> IntoIterator for &'d mut Deep<T>
where
    &'d mut T: IntoIterator,
{
    type Item = <&'d mut T as IntoIterator>::Item;
    type IntoIter = <&'d mut T as IntoIterator>::IntoIter;

    fn into_iter(self) -> Self::IntoIter {
        <&mut T>::into_iter(self)
    }
}

impl<T: Extend<A>, A> Extend<A> for Deep<T> {
    fn extend<I: IntoIterator<Item = A>>(&mut self, items: I) {
        T::extend(self, items);
    }
}

impl<T: FromIterator<A>, A> FromIterator<A> for Deep<T> {
    fn from_iter<I: IntoIterator<Item = A>>(items: I) -> Self {
        Self::new(T::from_iter(items))
    }
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Deep<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        with_room(|| T::serialize(self, serializer))
    }
}

#[cfg(feature = "serde")]
impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Deep<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        with_room(|| T::deserialize(deserializer)).map(Self::new)
    }
}
