//! Takes a C call, and gives it without its type, as `dyn` needs. A small one needs no allocation,
//! and where its type is known after all, the optimiser sees through it.

use super::chain::Chain;
use super::convention::{Cps, Pure};
use super::driver::Scope;
use super::step::{Cx, Invariant, Step};
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ptr::NonNull;

type Word = MaybeUninit<*const ()>;
/// Room for a twin's code and three words of arguments.
type Storage = [Word; 4];

/// A signature that returns one implies that `T`, `E` and the types in `Held` outlive `'c`, with no
/// `where` clause for a trait and its impls to disagree on.
pub struct Boxed<'c, T, E = Pure, Held = ()> {
    storage: Storage,
    methods: NonNull<Methods<T, E>>,
    held: PhantomData<&'c (T, E, Held)>,
    /// It only gives a `T`, so an impl's twin may give one that lives longer than its trait asks.
    types: Invariant<E>,
}

/// Word by word, so that the call travels in registers.
type Start<T, E> = unsafe fn(&Scope<'_>, Word, Word, Word, Word, E) -> Result<T, Chain>;

/// Each takes the call out of the storage.
pub(super) struct Methods<T, E> {
    start: Start<T, E>,
    start_directly: unsafe fn(Word, Word, Word, Word, E) -> T,
    discard: unsafe fn(Storage),
}

struct Stored<C>(C);

impl<C> Stored<C> {
    const IS_INLINE: bool =
        size_of::<C>() <= size_of::<Storage>() && align_of::<C>() <= align_of::<Storage>();

    #[inline]
    fn put(call: C) -> Storage {
        let mut storage = [Word::uninit(); 4];
        // SAFETY: a box always fits.
        unsafe {
            if Self::IS_INLINE {
                storage.as_mut_ptr().cast::<C>().write(call);
            } else {
                storage.as_mut_ptr().cast::<Box<C>>().write(Box::new(call));
            }
        }
        storage
    }

    /// # Safety
    /// `storage` came from [`Stored::put`] of this type, and is not used again.
    #[inline]
    unsafe fn take(storage: Storage) -> C {
        // SAFETY: as the caller promises.
        unsafe {
            if Self::IS_INLINE {
                storage.as_ptr().cast::<C>().read()
            } else {
                *storage.as_ptr().cast::<Box<C>>().read()
            }
        }
    }
}

pub(super) trait HasMethods<E>: Cps<E> + Sized {
    const METHODS: Methods<Self::Output, E> = Methods {
        // SAFETY: the storage holds this type, and `Boxed::start` answers for the frames.
        start: |scope, first, second, third, fourth, effects| unsafe {
            Stored::<Self>::take([first, second, third, fourth])
                .start(Cx::new(scope), effects)
                .into_outcome()
        },
        // SAFETY: the storage holds this type, and the step is of direct mode.
        start_directly: |first, second, third, fourth, effects| unsafe {
            Stored::<Self>::take([first, second, third, fourth])
                .start(Cx::direct(), effects)
                .into_value()
        },
        // SAFETY: the storage holds this type.
        discard: |storage| drop(unsafe { Stored::<Self>::take(storage) }),
    };
}

impl<C: Cps<E>, E> HasMethods<E> for C {}

impl<'c, T> Boxed<'c, T> {
    /// # Safety
    /// `methods` is a constant, of a call of `T` that is a transparent wrapper of a `C`.
    #[inline(always)]
    pub(super) unsafe fn with_methods<C: 'c>(call: C, methods: NonNull<()>) -> Self {
        let (storage, methods) = (Stored::put(call), methods.cast());
        Self { storage, methods, held: PhantomData, types: PhantomData }
    }
}

#[inline]
pub fn boxed<'c, T, E, Held, C>(call: C) -> Boxed<'c, T, E, Held>
where
    C: Cps<E, Output = T> + 'c,
{
    let methods = NonNull::from(const { &C::METHODS });
    Boxed { storage: Stored::put(call), methods, held: PhantomData, types: PhantomData }
}

impl<T, E, Held> Cps<E> for Boxed<'_, T, E, Held> {
    type Output = T;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<'m, 's>(self, cx: Cx<'m, 's>, effects: E) -> Step<'m, 's, T>
    where
        Self: 's,
        E: 's,
    {
        let this = ManuallyDrop::new(self);
        let [first, second, third, fourth] = this.storage;
        // SAFETY: the methods are a constant, and fit the storage, which is not used again. The
        // call outlives `'c`, and so `'s`.
        unsafe {
            let Methods { start, start_directly, .. } = this.methods.as_ref();
            match cx.scope {
                Some(scope) => cx.step(start(scope, first, second, third, fourth, effects)),
                None => cx.ret(start_directly(first, second, third, fourth, effects)),
            }
        }
    }
}

impl<T, E, Held> Drop for Boxed<'_, T, E, Held> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: as in `start`.
        unsafe { (self.methods.as_ref().discard)(self.storage) }
    }
}
