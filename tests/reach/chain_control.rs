//! Operators pass through a chain.

use crate::common::{Noisy, logged};
use kont::prelude::*;

#[cps(yields(u32))]
fn ruler(n: u32) {
    c!(chain, (0..n).for_each(ruler));
    yield_!(n);
}

#[cps(yields(u32), resumes(u32))]
fn answers(n: u32) -> u32 {
    c!(chain, (0..n).map(|item| yield_!(item)).filter(|answer| *answer > 1).sum())
}

#[test]
fn yields() {
    assert!(ruler(2).eq([0, 0, 1, 2]));
    assert!(generator!(|| c!(chain, Some(3).map_or((), |n| yield_!(n)))).eq([3]));
    let mut it = answers(2);
    let states = [it.start(), it.resume(1), it.resume(5)];
    assert_eq!(states, [State::Yielded(0), State::Yielded(1), State::Complete(5)]);
}

#[cps(throws(u32))]
fn refuse(n: Option<u32>) -> u32 {
    let n = c!(chain, n.unwrap_or_else(|| go!(0)));
    c!(chain, (0..n).map(|n| go!(n + 1)).fold(0, |sum: u32, n: u32| sum + n))
}

#[test]
fn a_jump_drops_what_the_chain_holds() {
    assert_eq!([None, Some(0), Some(1)].map(refuse), [Err(0), Ok(0), Err(1)]);
    let items = Vec::from_iter((0..4).map(|n| Noisy("-", n)));
    let kept = catch!(|| c!(
        chain,
        items.into_iter().map(|it| if it.1 == 2 { go!(it.1) } else { it }).collect::<Vec<_>>()
    )
    .len());
    assert_eq!((kept, logged().as_str()), (Err(2), "-2 -0 -1 -3"));
}

#[test]
fn a_continuation_holds_the_rest_of_the_chain() {
    let text = reset!(|| -> String {
        c!(
            chain,
            (1..4).map(|n| shift!(move |k| format!("{n}({})", k.resume('x')))).collect::<String>()
        )
    });
    assert_eq!(text, "1(2(3(xxx)))");
}

#[cps(yields(u32), calls(levels))]
fn levels(n: u32) {
    let below = if n == 0 { 0 } else { c!(chain, levels(n - 1).map(|it| c!(same(it))).sum()) };
    yield_!(below + 1);
}

#[cps]
fn same(n: u32) -> u32 {
    n
}

#[cps(throws(std::num::ParseIntError))]
fn total(words: &[&str], start: &str) -> Option<u32> {
    c!(
        chain,
        words
            .iter()
            .try_fold(start.parse::<u32>()?, |sum, it| Some(sum + c!(same(it.parse().ok()?))))
    )
}

#[test]
fn a_generator_is_an_iterator_and_a_question_mark_stays_in_its_closure() {
    assert!(levels(2).eq([3]));
    assert_eq!([total(&["2"], "1"), total(&["x"], "1")], [Ok(Some(3)), Ok(None)]);
    assert!(total(&[], "x").is_err());
}
