//! `go!` leaves async frames, also from a callee that is not async. Delimiters work between awaits.

use crate::executor::*;
use kont::prelude::*;

#[cps]
mod sums {
    use super::{Level, tick};
    use kont::prelude::*;

    #[cps(throws(char))]
    pub fn digit(letter: char) -> u32 {
        match letter.to_digit(10) {
            Some(digit) => digit,
            None => go!(letter),
        }
    }

    #[cps(throws(char))]
    pub async fn digits(text: &str) -> u32 {
        let _held = Level(text.len() as u32);
        tick().await;
        match text.chars().next() {
            None => 0,
            Some('!') => go!('?'),
            Some(letter) => digit(letter) + digits(&text[1..]).await,
        }
    }

    /// It declares no `throws`, so these calls are N, and give a `Result`.
    #[cps]
    pub async fn or_else(text: &str, letter: char) -> u32 {
        digits(text).await.or(digit(letter)).unwrap_or(0)
    }

    #[cps(throws(char))]
    pub async fn retries(first: &str, second: &str) -> u32 {
        match n!(digits(first).await) {
            Ok(sum) => sum,
            Err(_) => digits(second).await,
        }
    }
}

#[cps]
async fn delimits(n: u32) -> u32 {
    tick().await;
    let doubled = reset!(|| n + shift!(|k| 2 * k.resume(1)));
    let caught = catch!(|| c!(sums::digit('x'))).unwrap_or(100);
    doubled + if n == 0 { caught } else { delimits(n - 1).await }
}

#[test]
fn plain_rust_gets_a_result() {
    assert_eq!(block_on(send(sums::digits("123"))), Ok(6));
    assert_eq!(dropped(), [0, 1, 2, 3]);
    assert_eq!(block_on(sums::digits("1x3")), Err('x'));
    assert_eq!(dropped(), [2, 3]);
    assert_eq!(block_on(sums::digits("12!")), Err('?'));
    assert_eq!(dropped(), [1, 2, 3]);
}

#[test]
fn an_n_call_catches() {
    assert_eq!(block_on(sums::or_else("1x", '9')), 9);
    assert_eq!(block_on(sums::retries("1x", "23")), Ok(5));
    assert_eq!(block_on(sums::retries("1x", "2y")), Err('y'));
}

#[test]
fn deep_go() {
    assert_eq!(block_on(sums::digits(&("1".repeat(50_000) + "x"))), Err('x'));
    assert!(dropped().into_iter().eq(1..=50_001));
}

#[test]
fn delimiters_between_awaits() {
    assert_eq!(block_on(send(delimits(2))), 112);
}

/// Nothing here is held across an `.await`.
#[cps(throws(char))]
async fn under_a_lock(letters: &std::sync::Mutex<Vec<char>>) -> u32 {
    tick().await;
    let (guard, one) = (letters.lock().unwrap(), std::rc::Rc::new(1));
    let Some(&letter) = guard.first() else { go!('_') };
    *one + c!(sums::digit(letter)) + reset!(|| if letter == '7' { go!('!') } else { 0 })
}

#[test]
fn what_is_in_scope_at_a_go_need_not_be_send() {
    let run = |text: &str| block_on(send(under_a_lock(&Vec::from_iter(text.chars()).into())));
    assert_eq!(["", "x", "7", "2"].map(run), [Err('_'), Err('x'), Err('!'), Ok(3)]);
}

#[cps(throws(std::num::ParseIntError))]
async fn parses(words: &[&str]) -> u32 {
    let [first, rest @ ..] = words else { return 0 };
    async { first.parse::<u32>() }.await? + parses(rest).await
}

#[test]
fn a_question_mark_throws() {
    assert_eq!(block_on(parses(&["1", "2"])), Ok(3));
    assert!(block_on(parses(&["1", "x"])).is_err());
}
