//! An answer that does not come from the continuation leaves at once.

use crate::common::{Noisy, log, logged};
use kont::cps;
use std::num::ParseIntError;
use std::ops::ControlFlow;

#[cps(continuation = k)]
pub fn product<'a>(items: &'a [u32], k: Box<dyn FnOnce(u32) -> String + 'a>) -> String {
    match items {
        [] => k(1),
        [0, ..] => "zero".to_owned(),
        [7, ..] => std::process::abort(),
        [first, rest @ ..] => product(rest, Box::new(move |rest| k(log("*", *first) * rest))),
    }
}

#[test]
fn no_pending_work_runs_and_the_continuation_is_dropped() {
    let run = |items| {
        let held = Noisy("k", 0);
        let answer = product(items, Box::new(move |n| format!("{}", n + { held }.1)));
        (answer, logged())
    };
    assert_eq!(run(&[2, 3]), ("6".into(), "*3 *2 k0".into()));
    assert_eq!(run(&[2, 3, 0, 4]), ("zero".into(), "k0".into()));
}

#[derive(Debug, PartialEq)]
struct Bad;

impl From<ParseIntError> for Bad {
    fn from(_: ParseIntError) -> Self {
        Self
    }
}

#[cps(continuation = k)]
fn sum<T>(words: &[&str], k: impl FnOnce(u32) -> Result<T, Bad>) -> Result<T, Bad> {
    let [first, rest @ ..] = words else { return k(0) };
    sum(rest, |sum| k(first.parse::<u32>()?.pow(2) + sum))
}

#[cps(continuation = k)]
fn halves(n: u8, k: impl FnOnce(Option<u8>) -> Option<u8>) -> Option<u8> {
    let less = n.checked_sub(2)?;
    if less == 0 { k(None) } else { halves(less, k) }
}

#[cps(continuation = k)]
fn until(n: u8, k: impl FnOnce(u8) -> ControlFlow<u8>) -> ControlFlow<u8> {
    if n == 3 { ControlFlow::Break(n) } else { ControlFlow::Continue(()) }?;
    if n == 0 { k(0) } else { until(n - 1, |m| k(m + 10)) }
}

#[test]
fn a_question_mark_is_an_early_exit() {
    assert_eq!((sum(&["1", "2"], Ok), sum(&["1", "x"], Ok)), (Ok(5), Err(Bad)));
    assert_eq!([4, 5].map(|n| halves(n, |_| Some(9))), [Some(9), None]);
    assert_eq!([2, 5].map(|n| until(n, ControlFlow::Break)), [20, 3].map(ControlFlow::Break));
}

macro_rules! give_up_at {
    ($n:expr, $limit:expr) => {
        if $n == $limit {
            return 1000;
        }
    };
}

/// Its result and its answer have one type, so only the meaning of `return` tells them apart.
#[cps(continuation = k)]
pub fn depth(n: u32, limit: u32, k: impl FnOnce(u32) -> u32) -> u32 {
    give_up_at!(n, limit);
    if n == 0 { k(0) } else { depth(n - 1, limit, |below| k(below + 1)) }
}

#[cps(continuation = k)]
fn configured(n: u32, k: impl FnOnce(u32) -> u32) -> u32 {
    if n == 0 {
        return k(vec![if n == 0 { return 5 } else { n }; 2][0]);
    }
    #[cfg(test)]
    {
        7
    }
    #[cfg(not(test))]
    k(n)
}

#[test]
fn so_is_one_that_a_macro_or_cfg_hides() {
    assert_eq!([9, 2].map(|limit| depth(4, limit, |n| 2 * n)), [8, 1000]);
    assert_eq!([0, 1].map(|n| configured(n, |n| 2 * n)), [5, 7]);
}

#[cps(continuation = k)]
fn starts_with(text: &[u8], start: &[u8], k: impl FnOnce(usize) -> bool) -> bool {
    match start {
        [] => text.is_empty() || k(text.len()),
        [first, rest @ ..] => text.first() == Some(first) && starts_with(&text[1..], rest, k),
    }
}

#[test]
fn the_right_side_of_a_lazy_operator_is_in_tail_position() {
    let texts: [&[u8]; 4] = [b"ab", b"abc", b"abcd", b"ax"];
    assert_eq!(
        texts.map(|it| starts_with(it, b"ab", |left| left == 2)),
        [true, false, true, false]
    );
}

#[cps(continuation = k)]
fn if_even(n: u32, k: impl FnOnce(u32)) {
    if n > 1 {
        if_even(n - 2, |half| k(log("+", half + 1)));
    } else if n == 0 {
        k(0);
    }
}

#[test]
fn a_function_without_a_value_exits_at_its_end() {
    if_even(5, |half| _ = log("k", half));
    if_even(4, |half| _ = log("k", half));
    assert_eq!(logged(), "+1 +2 k2");
}

#[cps(continuation = found)]
fn find<R>(items: &[u8], found: impl FnOnce(usize) -> R, missing: impl FnOnce() -> R) -> R {
    match items {
        [] => missing(),
        [0, ..] => found(0),
        [_, rest @ ..] => find(rest, |at| found(at + 1), missing),
    }
}

#[cps(continuation = k)]
fn abandon(n: u32, k: impl FnOnce(u32) -> Option<u32>) -> Option<u32> {
    match n {
        0 => k(0),
        1 => abandon(0, Some),
        _ => abandon(n - 1, |_| None),
    }
}

#[test]
fn another_continuation_takes_the_place_of_k() {
    assert_eq!([[1, 0], [1, 1]].map(|items| find(&items, Some, || None)), [Some(1), None]);
    assert_eq!([0, 1, 2].map(|n| abandon(n, |_| Some(9))), [Some(9), Some(0), Some(0)]);
}
