//! A tree-walking interpreter, with `&mut self` and a `Vec` for its environment.

use super::{digest, maybe_grow};
use crate::row::{KONT, Row};
use kont::cps;
use reblessive::{Stack, Stk};

enum Expr {
    Number(u64),
    /// Counts from the innermost binding.
    Variable(usize),
    Add(Box<Expr>, Box<Expr>),
    Multiply(Box<Expr>, Box<Expr>),
    Let(Box<Expr>, Box<Expr>),
    IfEven(Box<Expr>, Box<Expr>, Box<Expr>),
}

/// A program of mixed shape, whose variables are among the `bound` ones.
fn program(depth: u32, bound: usize, random: &mut fastrand::Rng) -> Box<Expr> {
    let (kind, number, index) = (random.u8(0..4), random.u64(..100), random.usize(..bound.max(1)));
    let mut part = |bound| program(depth - 1, bound, random);
    Box::new(match (depth, kind) {
        (0, 0..2) if bound > 0 => Expr::Variable(index),
        (0, _) => Expr::Number(number),
        (_, 0) => Expr::Add(part(bound), part(bound)),
        (_, 1) => Expr::Multiply(part(bound), part(bound)),
        (_, 2) => Expr::Let(part(bound), part(bound + 1)),
        (_, _) => Expr::IfEven(part(bound), part(bound), part(bound)),
    })
}

struct Interpreter {
    environment: Vec<u64>,
}

impl Interpreter {
    fn look_up(&self, index: usize) -> u64 {
        self.environment[self.environment.len() - 1 - index]
    }

    #[cps]
    fn eval(&mut self, expr: &Expr) -> u64 {
        match expr {
            Expr::Number(number) => *number,
            Expr::Variable(index) => self.look_up(*index),
            Expr::Add(left, right) => self.eval(left).wrapping_add(self.eval(right)),
            Expr::Multiply(left, right) => self.eval(left).wrapping_mul(self.eval(right)),
            Expr::Let(value, body) => {
                let value = self.eval(value);
                self.environment.push(value);
                let result = self.eval(body);
                self.environment.pop();
                result
            }
            Expr::IfEven(test, even, odd) => {
                let branch = if self.eval(test).is_multiple_of(2) { even } else { odd };
                self.eval(branch)
            }
        }
    }

    fn native(&mut self, expr: &Expr) -> u64 {
        match expr {
            Expr::Number(number) => *number,
            Expr::Variable(index) => self.look_up(*index),
            Expr::Add(left, right) => self.native(left).wrapping_add(self.native(right)),
            Expr::Multiply(left, right) => self.native(left).wrapping_mul(self.native(right)),
            Expr::Let(value, body) => {
                let value = self.native(value);
                self.environment.push(value);
                let result = self.native(body);
                self.environment.pop();
                result
            }
            Expr::IfEven(test, even, odd) => {
                let branch = if self.native(test).is_multiple_of(2) { even } else { odd };
                self.native(branch)
            }
        }
    }

    fn stacker(&mut self, expr: &Expr) -> u64 {
        maybe_grow(|| match expr {
            Expr::Number(number) => *number,
            Expr::Variable(index) => self.look_up(*index),
            Expr::Add(left, right) => self.stacker(left).wrapping_add(self.stacker(right)),
            Expr::Multiply(left, right) => self.stacker(left).wrapping_mul(self.stacker(right)),
            Expr::Let(value, body) => {
                let value = self.stacker(value);
                self.environment.push(value);
                let result = self.stacker(body);
                self.environment.pop();
                result
            }
            Expr::IfEven(test, even, odd) => {
                let branch = if self.stacker(test).is_multiple_of(2) { even } else { odd };
                self.stacker(branch)
            }
        })
    }

    async fn reblessive(&mut self, stk: &mut Stk, expr: &Expr) -> u64 {
        macro_rules! eval {
            ($expr:expr) => {
                stk.run(|stk| self.reblessive(stk, $expr)).await
            };
        }
        match expr {
            Expr::Number(number) => *number,
            Expr::Variable(index) => self.look_up(*index),
            Expr::Add(left, right) => eval!(left).wrapping_add(eval!(right)),
            Expr::Multiply(left, right) => eval!(left).wrapping_mul(eval!(right)),
            Expr::Let(value, body) => {
                let value = eval!(value);
                self.environment.push(value);
                let result = eval!(body);
                self.environment.pop();
                result
            }
            Expr::IfEven(test, even, odd) => {
                let branch = if eval!(test).is_multiple_of(2) { even } else { odd };
                eval!(branch)
            }
        }
    }
}

/// Runs a program `turns` times, with the turn as its outermost variable.
fn row(key: &'static str, title: &'static str, depth: u32, turns: u64) -> Row {
    let expr: &Expr = Box::leak(program(depth, 1, &mut fastrand::Rng::with_seed(1)));
    let each_turn = move |eval: fn(&mut Interpreter, &Expr) -> u64| {
        move |expr| {
            let mut interpreter = Interpreter { environment: vec![0] };
            digest((0..turns).map(|turn| {
                interpreter.environment[0] = turn;
                eval(&mut interpreter, expr)
            }))
        }
    };
    let reblessive = |interpreter: &mut Interpreter, expr: &Expr| {
        Stack::new().enter(|stk| interpreter.reblessive(stk, expr)).finish()
    };
    // Every operator evaluates two operands.
    Row::new(key, title, turns * ((2 << depth) - 1))
        .with(KONT, expr, each_turn(Interpreter::eval))
        .with("stacker", expr, each_turn(Interpreter::stacker))
        .with("native", expr, each_turn(Interpreter::native))
        .with("reblessive", expr, each_turn(reblessive))
}

pub fn loop_row() -> Row {
    row("interpreter", "Tree-walking interpreter: 63 nodes, 100 times", 5, 100)
}

/// Too long for the processor to learn, so most of its time goes to mispredicted branches.
pub fn straight_row() -> Row {
    row("interpreter-once", "Tree-walking interpreter: 4,095 nodes, once", 11, 1)
}
