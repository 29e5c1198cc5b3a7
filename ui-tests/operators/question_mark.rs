use kont::prelude::*;

#[cps(throws(String))]
fn of_an_option(words: &[&str]) -> usize {
    words.first()?.len()
}

#[cps(throws(String))]
fn without_from(word: &str) -> u8 {
    word.parse::<u8>()?
}

#[cps(yields(u8))]
fn of_plain_items(word: &str) {
    yield_!(word.parse::<u8>()?);
}

fn main() {}
