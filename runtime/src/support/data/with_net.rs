//! The route with a net: each impl is std's, behind one check of the stack. Only `Drop` needs help.

use crate::memory::native_stack::with_room_to_drop;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::{boxed::Box, rc::Rc, sync::Arc, vec::Vec};
use core::cell::{Cell, OnceCell, RefCell};
use core::ops::Deref;
use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, OnceLock, PoisonError, RwLock};

pub use kont_macros::DataWithNet as Derive;

pub(super) const NEEDS_NET: bool = true;

#[cold]
#[inline(never)]
pub fn drop_on_a_segment(drop_parts: &mut dyn FnMut()) {
    with_room_to_drop(drop_parts);
}

/// A field that can drop what it holds, and stay in place.
pub trait Empty {
    fn empty(&mut self);
}

macro_rules! empty {
    ($it:ident: $([$($generics:tt)*] $ty:ty => $how:expr;)*) => {$(
        impl<$($generics)*> Empty for $ty {
            fn empty(&mut self) {
                let $it = self;
                _ = $how;
            }
        }
    )*};
}

// A hash table leaks the rest of its entries if a destructor panics, and a `Vec` does not.
empty! { it:
    [T] Option<T> => it.take();
    [T] OnceCell<T> => it.take();
    [T] OnceLock<T> => it.take();
    [T] Vec<T> => it.clear();
    [T] VecDeque<T> => it.clear();
    [T] LinkedList<T> => it.clear();
    [T] BinaryHeap<T> => it.clear();
    [T] BTreeSet<T> => it.clear();
    [K, V] BTreeMap<K, V> => it.clear();
    [T, S] HashSet<T, S> => Vec::from_iter(it.drain());
    [K, V, S] HashMap<K, V, S> => Vec::from_iter(it.drain());
    [T] Box<[T]> => core::mem::take(it);
    [T: Empty, const N: usize] [T; N] => it.iter_mut().for_each(T::empty);
    [T: Empty] Box<T> => T::empty(it);
    [T: Empty] Rc<T> => Rc::get_mut(it).map(T::empty);
    [T: Empty] Arc<T> => Arc::get_mut(it).map(T::empty);
    [T: Empty] Cell<T> => it.get_mut().empty();
    [T: Empty] RefCell<T> => it.get_mut().empty();
    [T: Empty] Mutex<T> => it.get_mut().unwrap_or_else(PoisonError::into_inner).empty();
    [T: Empty] RwLock<T> => it.get_mut().unwrap_or_else(PoisonError::into_inner).empty();
}

/// `Field(&mut x).__empty()` empties `x` if its type allows. If not, rustc goes on to [`Kept`].
pub struct Field<'f, T: ?Sized>(pub &'f mut T);

impl<T: Empty + ?Sized> Field<'_, T> {
    pub fn __empty(self) {
        self.0.empty();
    }
}

pub struct Kept;

impl Kept {
    pub fn __empty(&self) {}
}

impl<T: ?Sized> Deref for Field<'_, T> {
    type Target = Kept;

    fn deref(&self) -> &Kept {
        &Kept
    }
}
