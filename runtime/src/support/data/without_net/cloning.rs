//! Takes a value, and gives its clone: first the parts, in order, and then what holds them.

use super::ways::{AnyWay, Atom, End, In, Second, Walks, Way, Ways, Within};
use super::work::{Job, Work};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::Cell;

pub struct Cloning;

impl Job for Cloning {
    type State<'w> = ();
}

/// A clone that is there for every step after the one that makes it.
pub enum Later<T> {
    Made(T),
    PutOff(Rc<Cell<Option<T>>>),
}

impl<T> Later<T> {
    pub fn get(self) -> T {
        match self {
            Self::Made(value) => value,
            Self::PutOff(slot) => slot.take().expect("steps run in order"),
        }
    }
}

pub trait Duplicate<W>: Clone {
    /// No earlier step is waiting when this is called.
    fn duplicate<'w>(&'w self, work: &mut Work<'w, Cloning>) -> Later<Self>;
}

impl<T: Duplicate<W>, W> Walks<T, W> for Cloning {}

pub fn clone<T: Duplicate<In<End>>>(value: &T) -> T {
    let mut work = Work::new(());
    let clone = value.duplicate(&mut work);
    work.finish();
    clone.get()
}

impl<'w> Work<'w, Cloning> {
    pub fn duplicate<T: Duplicate<W>, W: AnyWay>(&mut self, _: Way<W>, part: &'w T) -> Later<T> {
        if self.may_descend() {
            self.depth += 1;
            let clone = part.duplicate(self);
            self.depth -= 1;
            return clone;
        }
        let slot = Rc::new(Cell::new(None));
        let later = Later::PutOff(slot.clone());
        self.put_off(move |work| {
            let clone = part.duplicate(work);
            work.then(move |_| slot.set(Some(clone.get())));
        });
        later
    }

    /// Runs `build` once the parts before it are cloned.
    pub fn build<T: 'w>(&mut self, build: impl FnOnce() -> T + 'w) -> Later<T> {
        if !self.is_behind() {
            return Later::Made(build());
        }
        let slot = Rc::new(Cell::new(None));
        let later = Later::PutOff(slot.clone());
        self.put_off(move |_| slot.set(Some(build())));
        later
    }

    fn items<W: AnyWay, T: Duplicate<W> + 'w, C: Clone + From<Vec<T>>>(
        &mut self,
        whole: &'w C,
        items: impl Iterator<Item = &'w T>,
    ) -> Later<C> {
        if W::IS_ATOM {
            return Later::Made(whole.clone());
        }
        let mut clones = Vec::with_capacity(items.size_hint().0);
        for item in items {
            clones.push(self.duplicate(Way::NEW, item));
        }
        self.build(move || {
            // `collect` would keep the larger buffer.
            let mut all = Vec::with_capacity(clones.len());
            all.extend(clones.into_iter().map(Later::get));
            all.into()
        })
    }
}

impl<T: Clone> Duplicate<Atom> for T {
    fn duplicate<'w>(&'w self, _: &mut Work<'w, Cloning>) -> Later<Self> {
        Later::Made(self.clone())
    }
}

macro_rules! duplicate {
    ($this:ident $work:ident: $([$($generics:tt)*] $ty:ty => $body:expr;)*) => {$(
        impl<A: Ways, $($generics)*> Duplicate<In<A>> for $ty {
            fn duplicate<'w>(&'w self, $work: &mut Work<'w, Cloning>) -> Later<Self> {
                let $this = self;
                $body
            }
        }
    )*};
}

duplicate! { this work:
    [T: Duplicate<A::Element>] Box<T> => {
        let clone = T::duplicate(this, work);
        work.build(move || Box::new(clone.get()))
    };
    [T: Duplicate<A::Element>] Option<T> => {
        let Some(this) = this else { return Later::Made(None) };
        let clone = T::duplicate(this, work);
        work.build(move || Some(clone.get()))
    };
    [T: Duplicate<A::Element>] Vec<T> => work.items::<A::Element, T, _>(this, this.iter());
    [T: Duplicate<A::Element>] VecDeque<T> => work.items::<A::Element, T, _>(this, this.iter());
    [T: Duplicate<Within<A>>] Box<[T]> => work.items::<Within<A>, T, _>(this, this.iter());
    [T: Duplicate<A::Element>, const N: usize] [T; N] => {
        let clones = this.each_ref().map(|item| work.duplicate(Way::<A::Element>::NEW, item));
        work.build(move || clones.map(Later::get))
    };
    // Only std can build a map without comparing its keys.
    [K: Duplicate<A::Head> + Ord, V: Duplicate<Second<A>>] BTreeMap<K, V> => {
        if A::Head::IS_ATOM && Second::<A>::IS_ATOM {
            return Later::Made(this.clone());
        }
        let mut clones = Vec::with_capacity(this.len());
        for (key, value) in this {
            let key = work.duplicate(Way::<A::Head>::NEW, key);
            clones.push((key, work.duplicate(Way::<Second<A>>::NEW, value)));
        }
        work.build(move || clones.into_iter().map(|(key, value)| (key.get(), value.get())).collect())
    };
}

/// A slice is cloned only in its box, but has a way of its own.
impl<A: Ways, T: Duplicate<A::Element>> Walks<[T], In<A>> for Cloning {}

macro_rules! duplicate_tuple {
    ($ways:ident; $(($ty:ident $at:tt $way:ty))*) => {
        impl<$ways: Ways, $($ty: Duplicate<$way>),*> Duplicate<In<$ways>> for ($($ty,)*) {
            fn duplicate<'w>(&'w self, work: &mut Work<'w, Cloning>) -> Later<Self> {
                let clones = ($(work.duplicate(Way::<$way>::NEW, &self.$at),)*);
                work.build(move || ($(clones.$at.get(),)*))
            }
        }
    };
}

for_tuples!(duplicate_tuple);
