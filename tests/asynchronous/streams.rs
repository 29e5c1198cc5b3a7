//! `yields` on an `async fn` gives a lazy, fused `Stream` that is `Unpin`, and `Send` unless it is `local`.

use crate::executor::*;
use kont::prelude::*;

#[cps(yields(&'t u32))]
async fn walk<'t>(tree: &'t Tree) {
    tick().await;
    yield_!(&tree.0);
    for child in &tree.1 {
        walk(child).await;
    }
}

#[cps(yields(u32))]
async fn countdown(n: u32) {
    let _held = Level(n);
    yield_!(n);
    if n > 0 {
        tick().await;
        countdown(n - 1).await;
    }
}

#[cps(yields(u32), throws(char))]
async fn digits(text: &str) {
    let Some(letter) = text.chars().next() else { return };
    tick().await;
    match letter.to_digit(10) {
        Some(digit) => yield_!(digit),
        None => go!(letter),
    }
    digits(&text[1..]).await;
}

#[cps(yields(u32))]
fn plain(n: u32) {
    if n > 0 {
        plain(n - 1);
        yield_!(n);
    }
}

#[cps(yields(u32), local)]
async fn relays() {
    c!(plain(2));
    tick().await;
    c!(countdown(1).await);
}

struct Tree(u32, Vec<Tree>);

#[test]
fn borrows_and_changes_thread() {
    let tree = Tree(1, vec![Tree(2, vec![Tree(3, vec![])]), Tree(4, vec![])]);
    let mut items = walk(&tree);
    assert_eq!([next(&mut items), next(&mut items)], [Some(&1), Some(&2)]);
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| all(items)).join().unwrap()), [&3, &4]);
}

#[test]
fn is_lazy_and_drops_innermost_first() {
    drop(countdown(5));
    assert_eq!(dropped(), []);
    let mut items = countdown(5);
    assert_eq!([(); 3].map(|()| next(&mut items)), [Some(5), Some(4), Some(3)]);
    drop(items);
    assert_eq!(dropped(), [3, 4, 5]);
}

#[test]
fn an_error_is_the_last_item() {
    let mut items = digits("4x2");
    assert_eq!([(); 4].map(|()| next(&mut items)), [Some(Ok(4)), Some(Err('x')), None, None]);
}

#[test]
fn a_local_stream_relays_any_generator() {
    assert_eq!(all(relays()), [1, 2, 1, 0]);
}

#[test]
fn deep_items_cost_the_same_at_any_depth() {
    assert!(all(countdown(50_000)).into_iter().eq((0..=50_000).rev()));
}

#[cps(throws(char))]
fn digit(letter: char) -> u32 {
    letter.to_digit(10).unwrap_or(10) + if letter == '!' { go!('!') } else { 0 }
}

#[cps(yields(u32), throws(char), send)]
fn twice(letter: char) {
    yield_!(c!(digit(letter)));
    yield_!(c!(digit(letter)));
}

#[cps(yields(u32), throws(char))]
async fn mixes(text: &str) {
    for letter in text.chars() {
        yield_!(catch!(|| c!(digit(letter))).unwrap_or(99));
        tick().await;
        c!(twice(letter));
    }
}

#[test]
fn a_send_stream_calls_functions_that_are_not_async() {
    assert_eq!(all(send(mixes("1!2"))), [Ok(1), Ok(1), Ok(1), Ok(99), Err('!')]);
}

#[cps(yields(u32), throws(char), local)]
async fn yields_under_a_delimiter(last: char) {
    let sum = reset!(|| {
        yield_!(1);
        c!(digit(last)) + shift!(|k| k.resume(1))
    });
    yield_!(sum);
}

#[test]
fn a_local_stream_yields_from_a_delimiter() {
    assert_eq!(all(yields_under_a_delimiter('4')), [Ok(1), Ok(5)]);
    assert_eq!(all(yields_under_a_delimiter('!')), [Ok(1), Err('!')]);
}

/// Flat, as it takes the items of its callee by N calls.
#[cps(yields(u32))]
#[cfg(feature = "grow-stack")]
async fn wraps(n: u32) {
    if n == 0 {
        yield_!(1);
        return yield_!(2);
    }
    let mut inner = n!(wraps(n - 1));
    while let Some(item) = tokio_stream::StreamExt::next(&mut inner).await {
        yield_!(item);
    }
}

#[test]
#[cfg(feature = "grow-stack")]
fn deep_through_streams_of_streams() {
    assert_eq!(all(wraps(20_000)), [1, 2]);
}

#[cps(yields(Result<u32, std::num::ParseIntError>))]
async fn numbers(words: &[&str]) {
    for word in words {
        yield_!(Ok(async { word.parse::<u32>() }.await?));
    }
}

#[test]
fn a_question_mark_yields_its_error_and_ends_the_function() {
    assert!(matches!(all(numbers(&["1", "x", "2"]))[..], [Ok(1), Err(_)]));
}
