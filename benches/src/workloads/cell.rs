//! A loop of operations on a handler that answers in place.

use super::{mix, stackful};
use crate::row::{KONT, RESTYLED, Row};
use corosensei::CoroutineResult::{Return, Yield};
use corosensei::Yielder;
use kont::prelude::*;

#[cps]
trait Cell {
    fn read(&mut self) -> u64;
    fn write(&mut self, value: u64);
}

struct Memory(u64);

#[cps(twin)]
impl Cell for Memory {
    fn read(&mut self) -> u64 {
        self.0
    }

    fn write(&mut self, value: u64) {
        self.0 = value;
    }
}

#[cps]
fn with_kont(cell: &mut impl Cell, turns: u64) -> u64 {
    for turn in 0..turns {
        let value = c!(cell.read());
        c!(cell.write(mix(value, turn)));
    }
    c!(cell.read())
}

struct Job<H> {
    cell: H,
    turns: u64,
}

#[cps]
impl<H: Cell> Job<H> {
    fn restyled(&mut self) -> u64 {
        let mut turn = 0;
        loop {
            match c!(self.cell.read()) {
                value if turn == self.turns => return value,
                value => c!(self.cell.write(mix(value, turn))),
            }
            turn += 1;
        }
    }
}

fn plain(cell: &mut impl Cell, turns: u64) -> u64 {
    for turn in 0..turns {
        let value = cell.read();
        cell.write(mix(value, turn));
    }
    cell.read()
}

fn with_corosensei(turns: u64) -> u64 {
    let body = move |cell: &Yielder<u64, Option<u64>>, _| {
        for turn in 0..turns {
            let value = cell.suspend(None);
            cell.suspend(Some(mix(value, turn)));
        }
        cell.suspend(None)
    };
    stackful::with_coroutine(body, |coroutine| {
        let mut memory = 0;
        loop {
            match coroutine.resume(memory) {
                Yield(written) => memory = written.unwrap_or(memory),
                Return(value) => return value,
            }
        }
    })
}

pub fn row() -> Row {
    let turns = 50_000;
    Row::new("cell", "Operations on a `&mut impl Trait` handler", 2 * turns)
        .with(KONT, turns, |turns| with_kont(&mut Memory(0), turns))
        .with("corosensei", turns, with_corosensei)
        .with("a plain trait", turns, |turns| plain(&mut Memory(0), turns))
        .with(RESTYLED, turns, |turns| Job { cell: Memory(0), turns }.restyled())
}
