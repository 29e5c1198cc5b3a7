//! `&mut self` methods that end in tail calls of one another, as the states of a scanner do.

use super::mix;
use crate::row::{KONT, RESTYLED, Row};
use kont::prelude::*;
use tailcall::tailcall;

struct Scanner {
    text: &'static [u8],
    at: usize,
    digest: u64,
}

impl Scanner {
    fn new(text: &'static [u8]) -> Self {
        Self { text, at: 0, digest: 0 }
    }

    fn next(&mut self) -> Option<u8> {
        self.at += 1;
        self.text.get(self.at - 1).copied()
    }

    fn with_a_loop(&mut self) -> u64 {
        let mut length = 0;
        while let Some(byte) = self.next() {
            match (byte, length) {
                (b' ', 0) => {}
                (b' ', _) => self.digest = mix(self.digest, std::mem::take(&mut length)),
                _ => length += 1,
            }
        }
        self.digest
    }
}

#[cps]
impl Scanner {
    fn gap(&mut self) -> u64 {
        let Some(byte) = self.next() else { return self.digest };
        if byte == b' ' { tail!(self.gap()) } else { tail!(self.word(1)) }
    }

    fn word(&mut self, length: u64) -> u64 {
        let Some(byte) = self.next() else { return self.digest };
        if byte != b' ' {
            tail!(self.word(length + 1))
        }
        self.digest = mix(self.digest, length);
        tail!(self.gap())
    }
}

#[cps]
mod restyled {
    use super::*;

    pub fn gap(scanner: &mut Scanner) -> u64 {
        match scanner.next() {
            None => scanner.digest,
            Some(b' ') => tail!(gap(scanner)),
            Some(_) => tail!(word(1, scanner)),
        }
    }

    fn word(length: u64, scanner: &mut Scanner) -> u64 {
        match scanner.next() {
            None => scanner.digest,
            Some(b' ') => {
                scanner.digest = mix(scanner.digest, length);
                tail!(gap(scanner))
            }
            Some(_) => tail!(word(length + 1, scanner)),
        }
    }
}

#[tailcall]
fn gap(scanner: &mut Scanner) -> u64 {
    match scanner.next() {
        None => scanner.digest,
        Some(b' ') => tailcall::call! { gap(scanner) },
        Some(_) => tailcall::call! { word(scanner, 1) },
    }
}

#[tailcall]
fn word(scanner: &mut Scanner, length: u64) -> u64 {
    match scanner.next() {
        None => scanner.digest,
        Some(b' ') => {
            scanner.digest = mix(scanner.digest, length);
            tailcall::call! { gap(scanner) }
        }
        Some(_) => tailcall::call! { word(scanner, length + 1) },
    }
}

pub fn row() -> Row {
    let text: &[u8] = "the states of a  scanner call one another ".repeat(10_000).leak().as_bytes();
    Row::new("tail-methods", "`&mut self` methods that end in `tail!`", text.len() as u64)
        .with(KONT, text, |text| Scanner::new(text).gap())
        .with("tailcall", text, |text| gap(&mut Scanner::new(text)))
        .with("loop", text, |text| Scanner::new(text).with_a_loop())
        .with(RESTYLED, text, |text| restyled::gap(&mut Scanner::new(text)))
}
