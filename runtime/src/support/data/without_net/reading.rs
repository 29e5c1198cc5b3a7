//! Takes two values, and shows their parts to a reader in the order of std's impls.
//!
//! Comparisons need both. To hash or print, the two are the same value.

use super::printing::{Brackets, Mark};
use super::ways::{AnyWay, Atom, End, In, Second, Walks, Way, Ways};
use super::work::{Job, Work};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cmp::Ordering;
use core::mem::{Discriminant, discriminant};

/// A job that only looks. Each method tells it of something between the atoms.
pub trait Reader: Job {
    /// What it does with punctuation, if anything.
    const MARK: Option<fn(&mut Self::State<'_>, Mark)> = None;

    fn variant<T>(_: &mut Self::State<'_>, _: Discriminant<T>) {}

    /// Before the items of two collections.
    fn lengths(_: &mut Self::State<'_>, _: usize, _: usize) {}

    /// How two variants compare, or two collections whose common items are equal.
    fn order(_: &mut Self::State<'_>, _: Ordering) {}
}

/// A reader that can use the impl that `T` has.
pub trait ReadsAtom<T: ?Sized>: Reader {
    fn atom(state: &mut Self::State<'_>, this: &T, other: &T);

    fn atoms(state: &mut Self::State<'_>, this: &[T], other: &[T])
    where
        T: Sized;

    /// Whether std passes over two `Rc`s of one `T`.
    fn skips_shared() -> bool {
        false
    }
}

pub trait Read<J: Reader, W> {
    /// No earlier step is waiting when this is called.
    fn read<'w>(&'w self, other: &'w Self, work: &mut Work<'w, J>);

    /// A slice of numbers goes to a hasher in one write.
    fn read_slice<'w>(this: &'w [Self], other: &'w [Self], work: &mut Work<'w, J>)
    where
        Self: Sized,
        W: AnyWay,
    {
        work.items(Brackets::List, this.iter(), other.iter(), |work, a, b| a.read(b, work));
    }
}

impl<J: Reader, T: Read<J, W> + ?Sized, W> Walks<T, W> for J {}

pub(super) fn read<'w, J: Reader, T: Read<J, In<End>> + ?Sized>(
    state: J::State<'w>,
    this: &'w T,
    other: &'w T,
) -> J::State<'w> {
    let mut work = Work::new(state);
    this.read(other, &mut work);
    work.finish()
}

impl<'w, J: Reader> Work<'w, J> {
    pub fn read<T: Read<J, W> + ?Sized, W: AnyWay>(
        &mut self,
        _: Way<W>,
        this: &'w T,
        other: &'w T,
    ) {
        self.descend(move |work| this.read(other, work));
    }

    pub fn mark(&mut self, mark: Mark) {
        if let Some(take) = J::MARK {
            self.then(move |work| take(&mut work.state, mark));
        }
    }

    /// Comes first in a value's walk.
    pub fn variant<T>(&mut self, of: &T) {
        J::variant(&mut self.state, discriminant(of));
    }

    pub fn order(&mut self, order: Ordering) {
        if order.is_ne() {
            self.then(move |work| J::order(&mut work.state, order));
        }
    }

    fn items<I: ExactSizeIterator + 'w>(
        &mut self,
        brackets: Brackets,
        this: I,
        other: I,
        read: impl Fn(&mut Self, I::Item, I::Item) + 'w,
    ) {
        let lengths = (this.len(), other.len());
        J::lengths(&mut self.state, lengths.0, lengths.1);
        self.mark(Mark::Open("", brackets));
        self.each(this.zip(other), move |work, (this, other)| {
            work.mark(Mark::Item(""));
            read(work, this, other);
        });
        self.mark(Mark::Close(brackets));
        self.order(lengths.0.cmp(&lengths.1));
    }
}

impl<J: ReadsAtom<T>, T: ?Sized> Read<J, Atom> for T {
    fn read<'w>(&'w self, other: &'w Self, work: &mut Work<'w, J>) {
        J::atom(&mut work.state, self, other);
    }

    fn read_slice<'w>(this: &'w [Self], other: &'w [Self], work: &mut Work<'w, J>)
    where
        Self: Sized,
    {
        J::atoms(&mut work.state, this, other);
    }
}

macro_rules! read {
    ($this:ident $other:ident $work:ident: $([$($generics:tt)*] $ty:ty => $body:expr;)*) => {$(
        impl<A: Ways, $($generics)*> Read<J, In<A>> for $ty {
            fn read<'w>(&'w self, $other: &'w Self, $work: &mut Work<'w, J>) {
                let $this = self;
                $body
            }
        }
    )*};
}

read! { this other work:
    [J: Reader, T: Read<J, A::Element> + ?Sized] &T => T::read(this, other, work);
    [J: Reader, T: Read<J, A::Element> + ?Sized] Box<T> => T::read(this, other, work);
    [J: ReadsAtom<T>, T: Read<J, A::Element> + ?Sized] Rc<T> => shared::<J, T, _>(this, other, work);
    [J: Reader, T: Read<J, A::Element>] [T] => T::read_slice(this, other, work);
    [J: Reader, T: Read<J, A::Element>, const N: usize] [T; N] => T::read_slice(this, other, work);
    [J: Reader, T: Read<J, A::Element>] Vec<T> => T::read_slice(this, other, work);
    [J: Reader, T: Read<J, A::Element>] VecDeque<T> =>
        work.items(Brackets::List, this.iter(), other.iter(), |work, a, b| T::read(a, b, work));
    [J: Reader, K: Read<J, A::Head>, V: Read<J, Second<A>>] BTreeMap<K, V> =>
        work.items(Brackets::Map, this.iter(), other.iter(), |work, this, other| {
            K::read(this.0, other.0, work);
            work.mark(Mark::Text(": "));
            work.then(move |work| V::read(this.1, other.1, work));
        });
    [J: Reader, T: Read<J, A::Element>] Option<T> => {
        work.variant(this);
        if let (Some(this), Some(other)) = (this, other) {
            work.mark(Mark::Open("Some", Brackets::Tuple));
            work.mark(Mark::Item(""));
            T::read(this, other, work);
            work.mark(Mark::Close(Brackets::Tuple));
        } else {
            work.mark(Mark::Text("None"));
            work.order(this.is_some().cmp(&other.is_some()));
        }
    };
}

#[cfg(target_has_atomic = "ptr")]
read! { this other work:
    [J: ReadsAtom<T>, T: Read<J, A::Element> + ?Sized] alloc::sync::Arc<T> =>
        shared::<J, T, _>(this, other, work);
}

fn shared<'w, J: ReadsAtom<T>, T: Read<J, W> + ?Sized, W>(
    this: &'w T,
    other: &'w T,
    work: &mut Work<'w, J>,
) {
    if !(core::ptr::addr_eq(this, other) && J::skips_shared()) {
        this.read(other, work);
    }
}

macro_rules! read_tuple {
    ($ways:ident; $(($ty:ident $at:tt $way:ty))*) => {
        impl<J: Reader, $ways: Ways, $($ty: Read<J, $way>),*> Read<J, In<$ways>> for ($($ty,)*) {
            fn read<'w>(&'w self, other: &'w Self, work: &mut Work<'w, J>) {
                work.mark(Mark::Open("", Brackets::Tuple));
                $(
                    work.mark(Mark::Item(""));
                    work.read(Way::<$way>::NEW, &self.$at, &other.$at);
                )*
                let is_single = [$($at),*].len() == 1;
                work.mark(Mark::Close(if is_single { Brackets::Single } else { Brackets::Tuple }));
            }
        }
    };
}

for_tuples!(read_tuple);
