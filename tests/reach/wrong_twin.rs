//! `c!` never runs the twin of a function that its callee hides, and accepts every rightful one.

use crate::common::panic_message;
use kont::prelude::*;

#[cps]
mod annotated {
    use kont::prelude::*;
    use std::fmt::{Debug, Display, Write};

    pub fn name() -> &'static str {
        "annotated"
    }

    pub fn name_too() {}

    pub fn zero<T: Default>(_: &str) -> T {
        T::default()
    }

    pub fn size<T, const N: usize>() -> usize {
        N * size_of::<T>()
    }

    pub fn print<T: Display>(
        out: &mut (impl Write + ?Sized),
        first: impl Into<T>,
        rest: impl Iterator<Item = impl Debug>,
    ) {
        write!(out, "{}{:?}", first.into(), Vec::from_iter(rest)).unwrap();
    }

    pub fn apply<T>(item: T, plain: impl Fn(T) -> T + 'static, step: C![impl Fn(T) -> T]) -> T {
        step(plain(item))
    }

    pub fn lend<'a, T>(
        items: &'a [T],
        (_, _): (impl Copy, impl Copy),
        pick: C![&mut impl for<'b> FnMut(&'b [T]) -> &'b T],
    ) -> &'a T {
        pick(items)
    }

    pub fn parsed<T: std::str::FromStr>(text: &str) -> Option<impl Iterator<Item = (&str, T)>> {
        Some(std::iter::once((text, text.parse().ok()?)))
    }

    pub fn first<I: Iterator>(mut items: I, otherwise: I::Item) -> I::Item {
        items.next().unwrap_or(otherwise)
    }

    pub fn some_of<T: Copy>(#[cfg(any())] _: impl Debug, item: T) -> T {
        item
    }

    pub fn apart<T: Default + Debug>(_: &str) -> impl Debug + AsRef<[T]> + use<T> {
        [T::default()]
    }

    pub fn cut<'a, F>(text: &'a str, by: C![&F]) -> &'a str
    where
        for<'t> F: Fn(&'t str) -> &'t str,
    {
        by(text)
    }

    pub fn stop<T: Display>(why: T) -> ! {
        panic!("{why}")
    }

    #[cps]
    pub extern "C" fn foreign<T>(item: T) -> T {
        item
    }

    pub unsafe fn read<T: Copy>(place: *const T) -> T {
        unsafe { *place }
    }

    #[cps(yields(Y))]
    pub fn widen<T: Copy, Y: From<T>>(items: std::slice::Iter<T>) {
        for item in items {
            yield_!(Y::from(*item));
        }
    }

    #[cps(yields(T), resumes(U))]
    pub fn ask<T: Default, U>() {
        yield_!(T::default());
    }

    #[cps(throws(E))]
    pub fn fail<E: Default>() {
        go!(E::default())
    }

    #[cps(answer(u32))]
    pub fn plus<T: Into<u32>>(n: T) {
        let n = n.into();
        shift!(move |k| n + k.resume(()))
    }
}

#[test]
fn generics_from_arguments_results_and_type_arguments() {
    use annotated::*;
    let (zero_u8, out): (u8, _) = (c!(zero("")), &mut String::new());
    assert_eq!((zero_u8, c!(zero::<u16>("")), c!(size::<u16, 3>())), (0, 0, 6));
    c!(print::<u32>(out, 1_u8, 2..4));
    assert_eq!(out, "1[2, 3]");
    assert_eq!(c!(apply(3_u8, |x| x.pow(2), c!(|x| x + 1))), 10);
    let all: Vec<(&str, u8)> = c!(parsed(out.trim_end_matches("[2, 3]"))).unwrap().collect();
    assert_eq!(all, [("1", 1)]);
    assert_eq!((c!(first(0..0, 4)), c!(some_of(5)), c!(foreign(6))), (4, 5, 6));
    assert_eq!(c!(cut(" a", &c!(|text: &str| -> &str { text.trim() }))), "a");
    let outlives = c!(apart::<u8>(&1.to_string()));
    assert_eq!(outlives.as_ref(), [0_u8]);
    // SAFETY: the pointer is a reference.
    assert_eq!(unsafe { c!(read(&7)) }, 7);
    assert_eq!(panic_message(|| c!(stop(8))), "8");
    c!(name_too());
}

#[cps]
fn borrowed<'a, T>(items: &'a [T], pick: C![&mut impl for<'b> FnMut(&'b [T]) -> &'b T]) -> &'a T {
    c!(annotated::lend(items, (1, 'a'), pick))
}

#[test]
fn generics_from_effects_and_c_functions() {
    use annotated::*;
    let wide: Vec<u32> = generator!(|| c!(widen([5_u8].iter()))).collect();
    assert_eq!((wide, catch!(|| c!(fail()))), (vec![5], Err(0_u8)));
    let mut asking = coroutine!(|| c!(ask()));
    assert_eq!((asking.start(), asking.resume('a')), (State::Yielded(0_u8), State::Complete(())));
    let sum = reset!(|| {
        c!(plus::<u8>(1));
        2
    });
    assert_eq!((sum, borrowed(&[1, 2], &mut |items| &items[1])), (3, &2));
}

mod plain {
    pub use super::annotated::*;

    pub fn name() -> &'static str {
        "plain"
    }

    pub fn zero<T: Default>(_: &str) -> T {
        T::default()
    }

    pub fn hidden() -> &'static str {
        kont::c!(name())
    }
}

mod renamed {
    pub use super::annotated::name_too as name;
    pub use super::annotated::*;
}

mod shadowing {
    pub use super::annotated::*;

    #[kont::cps]
    pub fn name() -> &'static str {
        "shadowing"
    }
}

#[cps]
fn last_call() -> &'static str {
    tail!(plain::name())
}

#[test]
fn a_function_that_hides_a_globs() {
    let has = |message: String, text| assert!(message.contains(text), "{message}");
    has(panic_message(plain::hidden), "plain::name` has no twin");
    has(panic_message(last_call), "plain::name` has no twin");
    has(panic_message(|| -> u8 { c!(plain::zero("")) }), "plain::zero<u8>` has no twin");
    has(panic_message(|| c!(plain::zero::<u8>(""))), "plain::zero<u8>` has no twin");
    has(panic_message(|| c!(renamed::name())), "annotated::name_too` has no twin");
    assert_eq!((c!(shadowing::name()), c!(shadowing::zero(""))), ("shadowing", 0_u8));
    assert_eq!(c!(annotated::name()), "annotated");
}
