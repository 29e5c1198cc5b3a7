//! `?` returns where the result's type takes its failure. Otherwise it throws or yields it.

use crate::common::{Noisy, logged, on_a_small_stack};
use kont::prelude::*;
use std::error::Error;
use std::num::ParseIntError;
use std::ops::ControlFlow;

#[derive(Debug, PartialEq)]
struct Bad;

impl From<ParseIntError> for Bad {
    fn from(_: ParseIntError) -> Self {
        Self
    }
}

const NO_WORDS: &[&str] = &[];

type Outcome = Result<u32, char>;

fn check(n: u32) -> Outcome {
    if n == 9 { Err('9') } else { Ok(n) }
}

macro_rules! under {
    ($($lowering:ident)*) => {$(
        #[cps($lowering)]
        mod $lowering {
            use super::*;

            #[cps(throws(Bad))]
            fn sum(words: &[&str]) -> u32 {
                if words.is_empty() {
                    return 0;
                }
                let first: u32 = words[0].parse()?;
                first + sum(&words[1..])
            }

            #[cps(throws(Bad))]
            fn both(words: &[&str]) -> Outcome {
                let mut total = 0;
                for at in 0..words.len() {
                    total += sum(&words[at..=at]);
                    check(total)?;
                }
                Ok(total + "x1"[usize::from(total > 0)..].parse::<u32>()?)
            }

            #[cps(throws(Bad))]
            fn search(n: u32) -> ControlFlow<u32> {
                if n == 2 {
                    return ControlFlow::Break(n);
                }
                search(n - 1)?;
                ControlFlow::Continue(())
            }

            #[cps(throws(Bad))]
            fn optional(word: Option<&str>) -> Option<u32> {
                Some(sum(NO_WORDS) + word?.parse::<u32>()?)
            }

            #[cps(throws(Bad))]
            fn guarded(n: u32) -> String {
                let _guard = Noisy("guard", n);
                if n > 0 { guarded(n - 1) } else { "x".parse::<u8>()?.to_string() }
            }

            #[test]
            #[cps(N)]
            fn a_failure_is_thrown_at_any_depth() {
                assert_eq!(sum(&["1", "2"]), Ok(3));
                let words = [vec!["1"; 20_000], vec!["x"]].concat();
                assert_eq!(on_a_small_stack(move || sum(&words)), Err(Bad));
                assert_eq!((guarded(2), logged().as_str()), (Err(Bad), "guard0 guard1 guard2"));
            }

            #[test]
            #[cps(N)]
            fn the_result_type_decides() {
                assert_eq!([both(&["1"]), both(&["4", "5"]), both(&[])], [Ok(Ok(2)), Ok(Err('9')), Err(Bad)]);
                assert_eq!(search(4), Ok(ControlFlow::Break(2)));
                assert_eq!([None, Some("1"), Some("x")].map(optional), [Ok(None), Ok(Some(1)), Err(Bad)]);
            }
        }
    )*};
}

under!(closures pinned);

#[cps(throws(Bad))]
fn nested(word: &str) -> [bool; 2] {
    let in_closure = |word: &str| Some(word.parse::<u8>().ok()? + 1);
    let in_delimiter = here!(|| Ok::<_, ParseIntError>(word.parse::<u8>()?));
    [in_closure(word).is_some(), in_delimiter.is_ok()]
}

#[test]
fn it_leaves_the_nearest_closure_or_delimiter() {
    assert_eq!((nested("1"), nested("x")), (Ok([true; 2]), Ok([false; 2])));
}

#[cps(throws(Box<dyn Error>))]
fn described<T: std::str::FromStr<Err: Error + 'static>>(word: &str) -> (T, String) {
    assert!(word.parse::<i64>()? > 0);
    let sizes = vec![n!(word.parse::<u16>()?); word.len()];
    (word.parse()?, format!("{sizes:?} {}", word.parse::<u8>()?))
}

#[cps(throws(Bad))]
fn counting(word: &str) -> impl Iterator<Item = u8> + use<> {
    0..word.parse()?
}

#[cps(throws(Bad))]
fn generic<T>(value: T, word: &str) -> T {
    word.parse::<u8>()?;
    value
}

#[test]
fn it_throws_among_macros_and_generics() {
    assert_eq!(described::<u8>("7").unwrap(), (7, "[7] 7".to_owned()));
    assert!(["x", "300", "70000"].iter().all(|word| described::<u32>(word).is_err()));
    assert_eq!((counting("3").map(Iterator::count), counting("x").err()), (Ok(3), Some(Bad)));
    assert_eq!((generic(Some(1), "1"), generic(Some(1), "x")), (Ok(Some(1)), Err(Bad)));
}

#[cps]
mod visitors {
    use super::*;

    #[cps(throws(Bad))]
    fn each(words: &[&str], read: C![impl Fn(&str) -> u32, throws(Bad)]) -> u32 {
        let mut total = 0;
        for word in words {
            total += read(word);
        }
        total
    }

    #[cps(throws(Bad))]
    pub fn total(words: &[&str]) -> u32 {
        each(words, |word| word.parse()?)
    }
}

#[test]
fn it_throws_from_a_c_closure_that_may() {
    assert_eq!((visitors::total(&["1", "2"]), visitors::total(&["x"])), (Ok(3), Err(Bad)));
}

type Item = Result<u32, Bad>;

#[cps(yields(Item))]
fn rows(text: &str) {
    match text.split_once(';') {
        Some((first, rest)) => {
            rows(first);
            rows(rest);
        }
        None => {
            for word in text.split(',') {
                yield_!(Ok(word.parse()?));
            }
        }
    }
}

#[cps(yields(u32), throws(Bad))]
fn fields(row: &str) {
    for word in row.split(',') {
        yield_!(word.parse()?);
    }
}

#[cps(throws(char))]
fn inner_generator(word: &str) -> Vec<Item> {
    generator!(|| yield_!(Ok(word.parse()?))).collect()
}

#[test]
fn a_generator_of_results_yields_the_error_and_ends() {
    assert!(rows("1,x,2;3").eq([Ok(1), Err(Bad), Ok(3)]));
    assert!(fields("1,x,2").eq([Ok(1), Err(Bad)]));
    assert_eq!(inner_generator("x"), Ok(vec![Err(Bad)]));
    let lines = generator!(|| {
        for n in 8.. {
            yield_!(Ok::<_, char>(check(n)?));
        }
    });
    assert!(lines.eq([Ok(8), Err('9')]));
}
