//! Takes a value that is being dropped, and moves its deep parts out, so that the rest is shallow.
//!
//! Each part belongs to one step, which sheds it in turn and lets it drop. That runs its own `drop`,
//! which finds nothing left to move. If a destructor panics, the steps drop, and their parts with them.

use super::ways::{AnyWay, Atom, End, In, Second, Walks, Way, Ways, Within};
use super::work::{Job, Work};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::RefCell;
use core::marker::PhantomData;
use core::mem;
use core::ops::Deref;

pub struct Dropping;

impl Job for Dropping {
    /// While there is one, the walk only looks.
    type State<'w> = Option<Search>;
}

/// Asks whether an enum has anything deep that would drop with it.
#[derive(Default)]
pub struct Search {
    has_found: bool,
    /// How many pointers the enum holds to each shared part.
    pointers: BTreeMap<*const (), usize>,
}

pub trait Shed<W> {
    /// Moves out the deep parts.
    fn shed<'w>(&mut self, work: &mut Work<'w, Dropping>)
    where
        Self: 'w;

    /// The same for a value that is itself a part. An enum with a placeholder moves out whole.
    fn detach<'w>(&mut self, work: &mut Work<'w, Dropping>)
    where
        Self: 'w,
    {
        self.shed(work);
    }

    fn discard<'w>(mut self, work: &mut Work<'w, Dropping>)
    where
        Self: Sized + 'w,
    {
        self.shed(work);
    }
}

impl<T: Shed<W> + ?Sized, W> Walks<T, W> for Dropping {}

pub fn drop_struct<T: Shed<In<End>> + ?Sized>(value: &mut T) {
    let mut work = Work::new(None);
    value.shed(&mut work);
    work.finish();
}

/// The enum moves out whole, as only that lets go of its `Rc`s. So it must have something to shed.
pub fn drop_enum<T: Shed<In<End>>>(value: &mut T) {
    let mut work = Work::new(Some(Search::default()));
    value.shed(&mut work);
    if work.state.take().is_some_and(|search| search.has_found) {
        value.detach(&mut work);
        work.finish();
    }
}

impl<'w> Work<'w, Dropping> {
    pub fn detach<T: Shed<W> + ?Sized + 'w, W>(&mut self, _: Way<W>, part: &mut T) {
        part.detach(self);
    }

    pub fn replace<T: Shed<W> + 'w, W: AnyWay>(
        &mut self,
        _: Way<W>,
        part: &mut T,
        placeholder: fn() -> T,
    ) {
        if self.state.is_some() && self.depth == 0 {
            // This may be a placeholder, which must not count.
            self.depth = 1;
            part.shed(self);
            self.depth = 0;
        } else if self.may_move() {
            let part = mem::replace(part, placeholder());
            self.descend(move |work| part.discard(work));
        }
    }

    /// Tells of a deep part.
    fn may_move(&mut self) -> bool {
        self.state.as_mut().map(|search| search.has_found = true).is_none()
    }

    fn items<W: AnyWay, C: Default + IntoIterator<Item: Shed<W> + 'w, IntoIter: 'w>>(
        &mut self,
        items: &mut C,
        is_empty: bool,
    ) {
        if !W::IS_ATOM && !is_empty && self.may_move() {
            let items = mem::take(items).into_iter();
            self.descend(move |work| work.each(items, |work, item| item.discard(work)));
        }
    }

    /// Keeps a shared part until its holder has dropped, and then sees whether it is the last.
    fn keep<W: AnyWay, P: Shed<W> + Clone + Deref + 'w>(&mut self, pointer: &P, owners: usize) {
        if let Some(search) = &mut self.state {
            let held = search.pointers.entry((&raw const **pointer).cast()).or_default();
            *held += 1;
            search.has_found |= *held == owners;
        } else {
            let pointer = pointer.clone();
            self.put_off(move |work| pointer.discard(work));
        }
    }
}

impl<T: ?Sized> Shed<Atom> for T {
    fn shed<'w>(&mut self, _: &mut Work<'w, Dropping>)
    where
        Self: 'w,
    {
    }
}

macro_rules! shed {
    ($this:ident $work:ident: $([$($generics:tt)*] $ty:ty => $body:expr $(, owned => $owned:expr)?;)*) => {$(
        impl<A: Ways, $($generics)*> Shed<In<A>> for $ty {
            fn shed<'w>(&mut self, $work: &mut Work<'w, Dropping>)
            where
                Self: 'w,
            {
                let $this = self;
                $body
            }

            $(fn discard<'w>(self, $work: &mut Work<'w, Dropping>)
            where
                Self: 'w,
            {
                let $this = self;
                _ = $owned;
            })?
        }
    )*};
}

shed! { this work:
    [T: Shed<A::Element>] Box<T> => T::detach(this, work), owned => T::discard(*this, work);
    [T: Shed<A::Element> + ?Sized] RefCell<T> => T::detach(this.get_mut(), work);
    [T: Shed<A::Element>] [T] => this.iter_mut().for_each(|item| T::detach(item, work));
    [T: Shed<A::Element>, const N: usize] [T; N] => <[T] as Shed<In<A>>>::shed(this, work);
    [T: Shed<A::Element>] Option<T> => work.items::<A::Element, _>(this, this.is_none());
    [T: Shed<A::Element>] Vec<T> => work.items::<A::Element, _>(this, this.is_empty());
    [T: Shed<A::Element>] VecDeque<T> => work.items::<A::Element, _>(this, this.is_empty());
    [T: Shed<Within<A>>] Box<[T]> => work.items::<Within<A>, _>(this, this.is_empty());
    [K: Shed<A::Head>, V: Shed<Second<A>>] BTreeMap<K, V> => {
        let is_flat = this.is_empty() || A::Head::IS_ATOM && Second::<A>::IS_ATOM;
        work.items::<In<A>, _>(this, is_flat);
    };
}

macro_rules! shed_pointer {
    ($($pointer:ident)::+) => {
        shed! { this work:
            [T: Shed<A::Element>] $($pointer)::+<T> => shed_pointer!(this work T),
                owned => Self::into_inner(this).map(|part| T::discard(part, work));
            [T: Shed<Within<A>>] $($pointer)::+<[T]> => shed_pointer!(this work [T]),
                owned => Self::get_mut(&mut { this }).map(|items| {
                    items.iter_mut().for_each(|item| T::detach(item, work));
                });
        }
    };
    ($this:ident $work:ident T) => {
        match Self::get_mut($this) {
            _ if A::Element::IS_ATOM => {}
            Some(part) => T::detach(part, $work),
            None => $work.keep::<In<A>, _>($this, Self::strong_count($this)),
        }
    };
    ($this:ident $work:ident [T]) => {
        match Self::get_mut($this) {
            _ if Within::<A>::IS_ATOM => {}
            Some(items) => items.iter_mut().for_each(|item| T::detach(item, $work)),
            None => $work.keep::<In<A>, _>($this, Self::strong_count($this)),
        }
    };
}

shed_pointer!(Rc);
#[cfg(target_has_atomic = "ptr")]
shed_pointer!(alloc::sync::Arc);

macro_rules! shed_tuple {
    ($ways:ident; $(($ty:ident $at:tt $way:ty))*) => {
        impl<$ways: Ways, $($ty: Shed<$way>),*> Shed<In<$ways>> for ($($ty,)*) {
            fn shed<'w>(&mut self, work: &mut Work<'w, Dropping>)
            where
                Self: 'w,
            {
                $($ty::detach(&mut self.$at, work);)*
            }
        }
    };
}

for_tuples!(shed_tuple);

/// `Destructor::of(value).__is_written()`: a `drop` that the user wrote has to see all the parts.
pub struct Destructor<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Destructor<T> {
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

#[expect(drop_bounds, reason = "it asks for the impl, not for drop glue")]
impl<T: Drop + ?Sized> Destructor<T> {
    pub fn __is_written(&self) -> bool {
        true
    }
}

pub struct Glue;

impl Glue {
    pub fn __is_written(&self) -> bool {
        false
    }
}

impl<T: ?Sized> Deref for Destructor<T> {
    type Target = Glue;

    fn deref(&self) -> &Glue {
        &Glue
    }
}
