//! Takes the parts that a walk shows, and compares or hashes them.

use super::reading::{Read, Reader, ReadsAtom, read};
use super::ways::{End, In};
use super::work::Job;
use alloc::{rc::Rc, vec};
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::mem::Discriminant;

/// A job whose state is its result, and which ends when that is no longer `$equal`.
macro_rules! comparison {
    ($job:ident, $trait:ident::$method:ident -> $result:ty, $equal:expr, { $($reader:item)* } $($atom:item)*) => {
        pub struct $job;

        impl Job for $job {
            type State<'w> = $result;

            fn is_over(result: &$result) -> bool {
                *result != $equal
            }
        }

        impl Reader for $job {
            $($reader)*
        }

        impl<T: $trait + ?Sized> ReadsAtom<T> for $job {
            fn atom(result: &mut $result, this: &T, other: &T) {
                *result = $trait::$method(this, other);
            }

            fn atoms(result: &mut $result, this: &[T], other: &[T])
            where
                T: Sized,
            {
                *result = $trait::$method(this, other);
            }

            $($atom)*
        }

        pub fn $method<T: Read<$job, In<End>> + ?Sized>(this: &T, other: &T) -> $result {
            read::<$job, T>($equal, this, other)
        }
    };
}

comparison!(Equating, PartialEq::eq -> bool, true, {
    fn lengths(result: &mut bool, this: usize, other: usize) {
        *result = this == other;
    }

    fn order(result: &mut bool, _: Ordering) {
        *result = false;
    }
}
    fn skips_shared() -> bool {
        let sized = Rc::new([Unequal::<T>(PhantomData)]);
        if size_of::<&T>() == size_of::<&()>() {
            return sized == Rc::clone(&sized);
        }
        // std's answer also depends on whether the content is sized.
        let slice: Rc<[_]> = sized;
        slice == Rc::clone(&slice)
    }
);

comparison!(PartlyOrdering, PartialOrd::partial_cmp -> Option<Ordering>, Some(Ordering::Equal), {
    fn order(result: &mut Option<Ordering>, order: Ordering) {
        *result = Some(order);
    }
});

comparison!(TotallyOrdering, Ord::cmp -> Ordering, Ordering::Equal, {
    fn order(result: &mut Ordering, order: Ordering) {
        *result = order;
    }
});

/// `Rc` compares by address first if its content is `Eq`, which only std can ask. This type is `Eq`
/// when `T` is, and shows whether std has asked it.
struct Unequal<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> PartialEq for Unequal<T> {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

impl<T: Eq + ?Sized> Eq for Unequal<T> {}

pub struct Hashing;

impl Job for Hashing {
    type State<'w> = &'w mut dyn Hasher;
}

impl Reader for Hashing {
    fn variant<T>(hasher: &mut &mut dyn Hasher, variant: Discriminant<T>) {
        variant.hash(hasher);
    }

    /// The method for a length is unstable, but a slice of nothing calls it.
    fn lengths(hasher: &mut &mut dyn Hasher, length: usize, _: usize) {
        vec![(); length].hash(hasher);
    }
}

impl<T: Hash + ?Sized> ReadsAtom<T> for Hashing {
    fn atom(hasher: &mut &mut dyn Hasher, this: &T, _: &T) {
        this.hash(hasher);
    }

    fn atoms(hasher: &mut &mut dyn Hasher, this: &[T], _: &[T])
    where
        T: Sized,
    {
        this.hash(hasher);
    }
}

pub fn hash<T: Read<Hashing, In<End>> + ?Sized>(value: &T, hasher: &mut dyn Hasher) {
    read::<Hashing, T>(hasher, value, value);
}
