//! Signatures that a twin has to repeat.
use kont::prelude::*;
use std::borrow::Cow;
use std::fmt::Debug;
use std::pin::Pin;

#[cps]
fn never(n: u32) -> ! {
    if n == 0 {
        panic!("bottom");
    }
    never(n - 1)
}

#[cps]
fn implied_by_the_result<'a, T>(n: u32) -> &'a [T] {
    if n == 0 { &[] } else { implied_by_the_result(n - 1) }
}

#[cps]
#[allow(unknown_lints, mismatched_lifetime_syntaxes)]
fn hidden_lifetime(text: &str, n: u32) -> Cow<str> {
    if n == 0 { text.into() } else { hidden_lifetime(&text[1..], n - 1) }
}

#[cps]
extern "C" fn foreign(n: u32) -> u32 {
    if n == 0 { 0 } else { foreign(n - 1) + 2 }
}

#[cps]
fn returns_a_closure(step: u32) -> impl Fn(&str) -> &str {
    let step = step.pow(1) as usize;
    move |text| &text[step..]
}

#[cps]
fn opaque_error(n: u32) -> Result<impl Debug, Box<dyn std::error::Error>> {
    if n == 0 {
        return Err(Box::new(std::fmt::Error));
    }
    Ok("7".parse::<u8>()?)
}

#[cps]
fn captures_nothing<T: Debug>(value: &T) -> impl Debug + use<T> {
    format!("{value:?}")
}

#[cps]
fn patterns(ref whole: String, &(a, mut b): &(u8, u8), ref mut count: u8) -> usize {
    b += a;
    *count += 1;
    if b < 9 { patterns(whole.clone(), &(a, b), *count) } else { usize::from(*count) + whole.len() }
}

#[cps]
fn named_like_itself(named_like_itself: u32) -> u32 {
    named_like_itself.pow(2)
}

struct Counter<const N: usize> {
    count: u32,
}

#[cps]
impl Counter<{ 1 + 1 }> {
    const START: Self = Self { count: 1 };

    fn pinned(mut self: Pin<&mut Self>, n: u32) -> u32 {
        self.count += 1;
        if n == 0 { self.count } else { self.pinned(n - 1) }
    }

    const fn constant() -> u32 {
        3
    }

    async fn asynchronous(&self) -> u32 {
        std::future::ready(self.count).await
    }
}

#[test]
fn unusual_results() {
    assert!(std::panic::catch_unwind(|| never(3)).is_err());
    assert_eq!(implied_by_the_result::<u8>(3), []);
    assert_eq!(hidden_lifetime("abc", 2), "c");
    assert_eq!(returns_a_closure(1)("ab"), "b");
    assert_eq!(format!("{:?} {}", opaque_error(1).unwrap(), opaque_error(0).is_err()), "7 true");
    let text = captures_nothing(&String::from("a"));
    assert_eq!(format!("{text:?}").len(), 7);
}

#[test]
fn unusual_parameters() {
    let pointer: extern "C" fn(u32) -> u32 = foreign;
    assert_eq!(
        (pointer(2), patterns("ab".to_owned(), &(3, 0), 0), named_like_itself(3)),
        (4, 5, 9)
    );
    let mut counter = Counter::START;
    assert_eq!((Pin::new(&mut counter).pinned(2), const { Counter::constant() }), (4, 3));
    drop(counter.asynchronous());
}

#[cps]
trait Named {
    fn name(&self) -> &str;

    #[cps(yields(&str))]
    fn words(&self) {
        for word in self.name().split(' ') {
            yield_!(word);
        }
    }
}

#[cps]
trait Merge {
    fn parse(text: &str) -> Self;
    fn merge(&mut self, other: Self);
}

#[cps(twin)]
impl Named for String {
    fn name(&self) -> &str {
        self
    }
}

impl Merge for String {
    fn parse(text: &str) -> Self {
        text.into()
    }

    fn merge(&mut self, other: Self) {
        self.push_str(&other);
    }
}

#[test]
fn a_trait_elides_a_result_and_moves_an_unsized_self() {
    let mut text = c!(<String as Merge>::parse("a "));
    c!(text.merge("b".into()));
    assert!(text.words().eq(["a", "b"]));
}

#[cps(yields(&'a u32))]
fn filter<'a>(items: &'a [u32], keep: C![&'a dyn Fn(u32) -> bool]) {
    for item in items {
        if keep(*item) {
            yield_!(item);
        }
    }
}

#[cps]
fn choose(pick: C![impl for<'x> Fn(&'x str, &str) -> &'x str]) -> &'static str {
    pick("first", &String::from("second"))
}

#[cps]
fn keeps<'a>(given: C![&'a impl Fn() -> u32]) -> u32 {
    let _kept: &'a _ = given;
    given()
}

#[test]
fn a_c_function_names_its_lifetimes() {
    assert_eq!(keeps(&|| 1), 1);
    assert!(filter(&[1, 2, 3], &|item| item != 2).eq(&[1, 3]));
    assert_eq!(choose(|first, _| first), "first");
}

#[cps]
trait Search {
    #[cps(yields(&str))]
    fn starting_with(&self, prefix: &str);

    #[cps(yields(&str))]
    fn passing(&self, test: impl Fn(&str) -> bool)
    where
        Self: Sized,
    {
        for word in n!(self.starting_with("")) {
            if test(word) {
                yield_!(word);
            }
        }
    }

    fn describe(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("words")
    }
}

#[cps(twin)]
impl Search for String {
    #[cps(yields(&str))]
    fn starting_with(&self, prefix: &str) {
        for word in self.split(' ').filter(|word| word.starts_with(prefix)) {
            yield_!(word);
        }
    }
}

#[test]
fn a_trait_yields_borrows_that_outlive_its_other_arguments() {
    let text = String::from("ab c ad");
    let search: &dyn Search = &text;
    let found = Vec::from_iter(search.starting_with(&String::from("a")));
    assert_eq!(found, ["ab", "ad"]);
    assert!(text.passing(|word| word.len() == 1).eq(["c"]));

    struct Described<'a>(&'a dyn Search);
    impl std::fmt::Display for Described<'_> {
        fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            self.0.describe(out)
        }
    }
    assert_eq!(Described(search).to_string(), "words");
}

#[test]
fn a_lifetime_may_stand_only_in_bounds() {
    #[kont::cps]
    fn count<'a, I: Iterator + 'a>(items: &mut I) -> u32 {
        if items.next().is_none() { 0 } else { 1 + count(items) }
    }

    #[kont::cps]
    fn has_next<'a, I>(items: &mut I) -> bool
    where
        I: Iterator + 'a,
    {
        items.next().is_some()
    }

    let local = [1, 2, 3];
    assert_eq!((count(&mut local.iter()), has_next(&mut local.iter())), (3, true));
}
