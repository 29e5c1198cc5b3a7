//! Tasks in a queue, which give way to one another.

use super::mix;
use crate::row::{KONT, RESTYLED, Row};
use corosensei::CoroutineResult::{Return, Yield};
use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, Yielder};
use kont::prelude::*;
use std::cell::RefCell;
use std::collections::VecDeque;

const TASKS: u64 = 100;
const TURNS: u64 = 200;

enum Task {
    Done(u64),
    Paused(Continuation<'static, (), Task>),
}

#[cps(answer('static, Task))]
fn work(seed: u64, turns: u64) -> u64 {
    let mut digest = seed;
    for turn in 0..turns {
        digest = mix(digest, turn);
        shift!(|k| Task::Paused(k));
    }
    digest
}

struct Worker {
    digest: u64,
    prompt: Prompt<'static, Task>,
}

#[cps]
impl Worker {
    fn restyled(&mut self, turns: u64) -> u64 {
        let mut turn = 0;
        while turn < turns {
            self.digest = mix(self.digest, turn);
            shift!(self.prompt, |k| Task::Paused(k));
            turn += 1;
        }
        self.digest
    }
}

fn schedule(start: impl Fn(u64) -> Task) -> u64 {
    let (mut queue, mut digest) = (VecDeque::from_iter((0..TASKS).map(start)), 0);
    while let Some(task) = queue.pop_front() {
        match task {
            Task::Done(result) => digest = mix(digest, result),
            Task::Paused(k) => queue.push_back(k.resume(())),
        }
    }
    digest
}

fn with_corosensei(turns: u64) -> u64 {
    thread_local!(static SPARE: RefCell<Vec<DefaultStack>> = const { RefCell::new(Vec::new()) });
    let start = |seed| {
        let stack = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        Coroutine::with_stack(stack, move |yielder: &Yielder<(), ()>, ()| {
            let mut digest = seed;
            for turn in 0..turns {
                digest = mix(digest, turn);
                yielder.suspend(());
            }
            digest
        })
    };
    let (mut queue, mut digest) = (VecDeque::from_iter((0..TASKS).map(start)), 0);
    while let Some(mut task) = queue.pop_front() {
        match task.resume(()) {
            Yield(()) => queue.push_back(task),
            Return(result) => {
                digest = mix(digest, result);
                SPARE.with_borrow_mut(|spare| spare.push(task.into_stack()));
            }
        }
    }
    digest
}

pub fn row() -> Row {
    Row::new("tasks", "100 tasks that give way by `shift!`", TASKS * TURNS)
        .with(KONT, TURNS, |turns| {
            schedule(|seed| reset!(move || Task::Done(c!(work(seed, turns)))))
        })
        .with("corosensei", TURNS, with_corosensei)
        .with(RESTYLED, TURNS, |turns| {
            schedule(|digest| {
                reset!(move |prompt| Task::Done(c!(Worker { digest, prompt }.restyled(turns))))
            })
        })
}
