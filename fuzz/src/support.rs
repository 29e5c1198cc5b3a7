//! What generated programs call. Each batch compiles a copy of this file, and the interpreter
//! uses it too, so that both write the same traces.

#[path = "executor.rs"]
pub mod executor;

use kont::{Coroutine, State, cps};
use std::cell::RefCell;
use std::fmt::Write;
use std::ops::{Add, Deref};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// A run panics at this point at the latest.
const LAST_POINT: usize = 300;

#[derive(Default)]
struct Run {
    trace: String,
    points: usize,
    panic_at: usize,
    loop_tests: Vec<u32>,
    /// Drops whose order does not count.
    dropped: Vec<u32>,
}

thread_local!(static RUN: RefCell<Run> = RefCell::default());

fn note(tag: char, value: u32) {
    RUN.with_borrow_mut(|run| write!(run.trace, "{tag}{value} ")).unwrap();
}

/// Notes an event, at which the run may have been told to panic.
fn point(tag: char, value: u32) -> u32 {
    note(tag, value);
    let is_due = RUN.with_borrow_mut(|run| {
        run.points += 1;
        run.points == run.panic_at
    });
    if is_due {
        stop("chosen point");
    }
    value
}

pub fn stop(why: &str) -> ! {
    resume_unwind(Box::new(why.to_owned()))
}

pub const STALE_JUMP: &str = "not on the current continuation";

fn run_once(program: impl FnOnce() -> String, panic_at: usize) -> Run {
    RUN.set(Run { panic_at, ..Run::default() });
    let outcome = catch_unwind(AssertUnwindSafe(program)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref().copied()).unwrap_or_default();
        let text = if text.contains(STALE_JUMP) { STALE_JUMP } else { text };
        format!("panic {text:?}")
    });
    let mut run = RUN.take();
    run.dropped.sort_unstable();
    run.dropped.iter().for_each(|value| write!(run.trace, "e{value} ").unwrap());
    write!(run.trace, "=> {outcome}; ").unwrap();
    run
}

/// The traces of `program` on each input: undisturbed, and with a panic at each of a few points.
pub fn observe(program: &dyn Fn(u32) -> String) -> String {
    let mut traces = String::new();
    for input in 0..3 {
        let Run { trace, points, .. } = run_once(|| program(input), LAST_POINT);
        traces += &trace;
        for panic_at in (1..=points).step_by(1 + points / 6) {
            traces += &run_once(|| program(input), panic_at).trace;
        }
    }
    traces
}

fn has_budget() -> bool {
    run_once(|| kont::__private::has_budget().to_string(), 0).trace.contains("true")
}

/// Runs `run` this many small frames above where a program would find the stack budget spent.
/// Returns how far above that the caller is.
#[inline(never)]
fn near_the_end_of_the_budget(frames: usize, run: &dyn Fn()) -> usize {
    let height = if has_budget() { near_the_end_of_the_budget(frames, run) + 1 } else { 0 };
    if height == frames {
        run();
    }
    height
}

/// The `main` of a batch, which prints a line for each variant. Its arguments are the first variant
/// and, optionally, the frames of budget to leave.
pub fn print_traces(variants: &[fn(u32) -> String]) {
    std::panic::set_hook(Box::new(|_| {}));
    let (finished, progress) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        while progress.recv_timeout(std::time::Duration::from_secs(20)).is_ok() {}
        eprintln!("no end in sight");
        std::process::exit(1);
    });
    let mut arguments = std::env::args().skip(1).map(|number| number.parse().unwrap());
    let first = arguments.next().unwrap_or(0);
    let print = || {
        for variant in &variants[first..] {
            println!("{}", observe(variant));
            finished.send(()).unwrap();
        }
    };
    match arguments.next() {
        Some(frames) => _ = near_the_end_of_the_budget(frames, &print),
        None => print(),
    }
    std::process::exit(0);
}

pub fn log(value: u32) -> u32 {
    point('v', value)
}

/// Whether the loop at `site` goes on, which it does twice in three times.
pub fn more(site: u32) -> bool {
    point('m', site);
    RUN.with_borrow_mut(|run| {
        run.loop_tests.push(site);
        run.loop_tests.iter().filter(|earlier| **earlier == site).count() % 3 != 0
    })
}

pub fn mix(first: u32, second: u32) -> u32 {
    point('x', first.wrapping_mul(7).wrapping_add(second))
}

pub fn maybe(value: u32) -> Option<u32> {
    (!point('o', value).is_multiple_of(3)).then_some(value)
}

pub fn bump(place: &mut u32) -> u32 {
    *place = place.wrapping_add(1);
    point('b', *place)
}

/// Logs when it is dropped.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard(pub u32);

impl Guard {
    pub fn new(value: u32) -> Self {
        Self(point('+', value))
    }

    pub fn get(&self) -> u32 {
        point('g', self.0)
    }

    pub fn plus(&self, other: u32) -> u32 {
        mix(self.0, other)
    }

    pub fn spend(self, other: u32) -> u32 {
        mix(self.0, other)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        note('-', self.0);
    }
}

impl Add for Guard {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(mix(self.0, other.0))
    }
}

/// Makes a coercion show in the trace.
impl Deref for Guard {
    type Target = u32;

    fn deref(&self) -> &u32 {
        point('*', self.0);
        &self.0
    }
}

pub fn spend(guard: Guard, other: u32) -> u32 {
    guard.spend(other)
}

pub fn read(place: &u32, other: u32) -> u32 {
    mix(*place, other)
}

/// A reference whose coercion shows in the trace.
pub fn lazy(value: u32) -> &'static Guard {
    Box::leak(Box::new(Guard(value)))
}

/// Has fewer rows than a program may ask for.
pub static GRID: [[u8; 2]; 2] = [[4, 7], [1, 9]];

#[derive(Clone, Copy)]
pub struct Point {
    pub x: u32,
    pub y: u32,
}

impl Point {
    pub fn at(value: u32) -> Self {
        Self { x: log(value), y: value }
    }

    pub fn sum(&self) -> u32 {
        mix(self.x, self.y)
    }
}

pub enum Tree {
    Leaf,
    Node(Box<Tree>, u32, Box<Tree>),
}

impl Tree {
    pub fn of_depth(depth: u32) -> Self {
        let child = |less| Box::new(Self::of_depth(depth.saturating_sub(less)));
        if depth == 0 { Self::Leaf } else { Self::Node(child(1), depth, child(2)) }
    }
}

#[cps(closures)]
pub fn by_closures(value: u32) -> u32 {
    point('c', value)
}

#[cps(pinned)]
pub fn by_pinning(value: u32) -> u32 {
    point('p', value)
}

/// An iterator that logs each `next`, and how far it has come when it is dropped.
pub struct Feed {
    pub items: std::ops::Range<u32>,
    /// If not, the trace only shows that it is dropped once, and not when.
    pub drops_in_turn: bool,
}

impl Iterator for Feed {
    type Item = Guard;

    fn next(&mut self) -> Option<Guard> {
        point('n', self.items.start);
        self.items.next().map(Guard)
    }
}

impl Drop for Feed {
    fn drop(&mut self) {
        if self.drops_in_turn {
            return note('e', self.items.start);
        }
        RUN.with_borrow_mut(|run| run.dropped.push(self.items.start));
    }
}

/// `go!`, for a program without kont.
pub fn jump(value: u32) -> ! {
    resume_unwind(Box::new(value))
}

/// `here!`, for a program without kont.
pub fn landing(body: impl FnOnce() -> u32) -> u32 {
    let landed = catch_unwind(AssertUnwindSafe(body)).or_else(|it| it.downcast().map(|it| *it));
    landed.unwrap_or_else(|other| resume_unwind(other))
}

/// Logs all that a value shows of itself.
pub fn show(value: impl std::fmt::Debug) -> u32 {
    log(format!("{value:?}").bytes().fold(0, |sum, it| sum.wrapping_mul(31) ^ u32::from(it)))
}

/// An N frame.
pub fn apply(body: impl FnOnce() -> u32) -> u32 {
    body()
}

pub fn caught(value: u32) -> u32 {
    point('!', value).wrapping_add(100)
}

/// An item or a result.
pub trait Number {
    fn number(self) -> u32;
}

impl Number for u32 {
    fn number(self) -> u32 {
        self
    }
}

impl Number for Result<u32, u32> {
    fn number(self) -> u32 {
        self.unwrap_or_else(caught)
    }
}

/// What a coroutine is resumed with.
pub trait Answer {
    fn of(number: u32) -> Self;
}

impl Answer for u32 {
    fn of(number: u32) -> Self {
        number
    }
}

impl Answer for () {
    fn of(_: u32) {}
}

/// Gives a type to the items of a generator that has no `yield_!`.
pub fn of_numbers<I: Iterator<Item = u32>>(items: I) -> I {
    items
}

/// Goes on asking after the last item.
fn take_turns(items: &mut impl Iterator<Item: Number>, turns: usize) -> u32 {
    let mut sum = 0;
    for _ in 0..turns {
        if let Some(item) = items.next() {
            sum = mix(sum, item.number());
        }
    }
    sum
}

pub fn by_next(mut items: impl Iterator<Item: Number>, turns: usize) -> u32 {
    take_turns(&mut items, turns)
}

pub fn by_next_then_fold(mut items: impl Iterator<Item: Number>, turns: usize) -> u32 {
    take_turns(&mut items, turns).wrapping_add(by_fold(items))
}

pub fn by_fold(items: impl Iterator<Item: Number>) -> u32 {
    items.fold(0, |sum, item| mix(sum, item.number()))
}

pub fn by_for_each(items: impl Iterator<Item: Number>) -> u32 {
    let mut sum = 0;
    items.for_each(|item| sum = mix(sum, item.number()));
    sum
}

/// Runs the coroutine up to `turns` times, and then drops it.
pub fn converse<A: Answer>(
    mut coroutine: impl Coroutine<Yield = u32, Resume = A, Return: Number>,
    turns: usize,
) -> u32 {
    let mut last = 0;
    for turn in 0..turns {
        match if turn == 0 { coroutine.start() } else { coroutine.resume(A::of(last)) } {
            State::Yielded(item) => last = mix(item, 1),
            State::Complete(result) => return result.number(),
        }
    }
    last
}
