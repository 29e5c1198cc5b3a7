//! A `#[cps(twin)]` impl may be more general than its trait, and signatures may hide lifetimes.

use kont::prelude::*;
use std::borrow::Cow;
use std::fmt::{self, Debug, Formatter};

#[cps]
trait Catalogue<Key> {
    type Entry<'e>;

    fn title(&self) -> &str;
    fn shelf(&self) -> &str;
    fn pass<T: Debug + Clone>(&self, value: T) -> T
    where
        Key: Clone;
    fn keep<T: Debug>(&self, value: T) -> T
    where
        Self: Sized;
    fn width(&self, word: &'static str) -> usize;
    fn entry<'e>(&self, word: &'e str) -> Self::Entry<'e>;
    fn numbers(&self) -> impl Iterator<Item = u8>;

    fn r#type(&self) -> u8 {
        c!(self.level()) + 1
    }

    fn level(&self) -> u8 {
        c!(self.width("")) as u8
    }
}

struct Strict<'r>(Label<'r, usize>);

#[cps(twin)]
#[allow(refining_impl_trait)]
impl<Key> Catalogue<Key> for Strict<'_> {
    type Entry<'e> = usize;

    fn title(&self) -> &'static str {
        "strict"
    }

    fn shelf(&self) -> &'static str {
        here!(|| "top")
    }

    fn pass<T>(&self, value: T) -> T {
        value
    }

    fn keep<T>(&self, value: T) -> T {
        here!(move || value)
    }

    fn width(&self, word: &str) -> usize {
        if word.is_empty() { go!(self.0, 100) } else { word.len() }
    }

    fn entry<'e>(&self, word: &'e str) -> Self::Entry<'e> {
        here!(|| word.len())
    }

    fn numbers(&self) -> std::ops::Range<u8> {
        0..2
    }

    #[cfg(any())]
    fn level(&self) -> u8 {
        0
    }
}

#[cps]
fn survey(it: &impl Catalogue<u8>) -> String {
    let (title, shelf) = (c!(it.title()), c!(it.shelf()));
    let _ = c!(it.entry("word"));
    let sum = c!(it.pass(1)) + c!(it.keep(2)) + c!(it.width("abc")) + it.numbers().count();
    format!("{title} {shelf} {sum}")
}

#[test]
fn an_impl_drops_bounds_and_lengthens_lifetimes() {
    here!(|l| {
        assert_eq!(c!(survey(&Strict(l))), "strict top 8");
        assert_eq!(Catalogue::<u8>::shelf(&Strict(l)), "top");
        0
    });
}

#[test]
fn a_provided_method_is_c_unless_the_impl_overrides_it() {
    struct Fixed;

    #[cps]
    trait Rank {
        fn base(&self) -> u8 {
            1
        }
        fn rank(&self) -> u8 {
            self.base() + 1
        }
        fn initial() -> u8 {
            here!(|| 0)
        }
    }

    #[cps(twin)]
    impl Rank for Fixed {
        fn rank(&self) -> u8 {
            7
        }
        fn initial() -> u8 {
            9
        }
    }

    assert_eq!((c!(Fixed.rank()), c!(Fixed.base()), c!(Fixed::initial())), (7, 1, 9));
    assert_eq!(here!(|l| c!(Catalogue::<u8>::r#type(&Strict(l))).into()), 100);
}

#[cps]
trait Show {
    fn show(&self, f: &mut Formatter, prefix: Cow<str>) -> fmt::Result;

    fn rule(f: &mut fmt::Formatter) -> fmt::Result
    where
        Self: Sized,
    {
        f.write_str("-")
    }

    fn trimmed(text: &str) -> Cow<'_, str>
    where
        Self: Sized,
    {
        text.trim().into()
    }

    fn each(&self, words: &[Cow<str>], visit: &dyn for<'w> Fn(&'w str) -> usize) -> usize {
        words.iter().map(|word| visit(word)).sum()
    }
}

struct Nest(u8);

#[cps(twin)]
impl Show for Nest {
    fn show(&self, f: &mut Formatter<'_>, prefix: Cow<str>) -> fmt::Result {
        if self.0 == 0 {
            return c!(Self::rule(f));
        }
        f.write_str(&c!(Self::trimmed(&prefix)))?;
        c!(Nest(self.0 - 1).show(f, prefix))
    }
}

impl fmt::Display for Nest {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        c!((self as &dyn Show).show(f, " ( ".into()))
    }
}

#[test]
fn a_parameter_may_hide_a_lifetime() {
    assert_eq!(Nest(2).to_string(), "((-");
    assert_eq!(c!(Nest(0).each(&["ab".into()], &|word| word.len())), 2);
}
