//! An evaluator as people write one: a method on each child, a `&mut` environment, errors as strings,
//! and a macro of its own.

use super::{digest, maybe_grow};
use crate::row::{KONT, RESTYLED, Row};
use kont::prelude::*;
use std::rc::Rc;

const DEPTH: u32 = 7;
const TURNS: u64 = 25;

enum Expr {
    Number(i64),
    Variable(usize),
    Add(Rc<Expr>, Rc<Expr>),
    Divide(Rc<Expr>, Rc<Expr>),
    Let(Rc<Expr>, Rc<Expr>),
}

type Environment = Vec<i64>;
type Value = Result<i64, String>;

macro_rules! fail {
    ($($message:tt)*) => { return Err(format!($($message)*)) };
}

/// The body of the method, with `$value` for each call on a child.
macro_rules! evaluate {
    ($expr:expr, $env:ident, |$child:ident| $value:expr) => {{
        let value = |$child: &Expr, $env: &mut Environment| $value;
        match $expr {
            Expr::Number(number) => Ok(*number),
            Expr::Variable(index) => match $env.get(*index) {
                Some(value) => Ok(*value),
                None => fail!("variable {index} is not bound"),
            },
            Expr::Add(left, right) => Ok(value(left, $env)?.wrapping_add(value(right, $env)?)),
            Expr::Divide(left, right) => {
                let (left, right) = (value(left, $env)?, value(right, $env)?);
                if right == i64::MIN {
                    fail!("{left} cannot be divided by {right}");
                }
                Ok(left >> (right & 3))
            }
            Expr::Let(bound, body) => {
                let bound = value(bound, $env)?;
                $env.push(bound);
                let result = value(body, $env);
                $env.pop();
                result
            }
        }
    }};
}

impl Expr {
    #[cps]
    fn value(&self, env: &mut Environment) -> Value {
        match self {
            Expr::Number(number) => Ok(*number),
            Expr::Variable(index) => match env.get(*index) {
                Some(value) => Ok(*value),
                None => fail!("variable {index} is not bound"),
            },
            Expr::Add(left, right) => Ok(c!(left.value(env))?.wrapping_add(c!(right.value(env))?)),
            Expr::Divide(left, right) => {
                let (left, right) = (c!(left.value(env))?, c!(right.value(env))?);
                if right == i64::MIN {
                    fail!("{left} cannot be divided by {right}");
                }
                Ok(left >> (right & 3))
            }
            Expr::Let(bound, body) => {
                let bound = c!(bound.value(env))?;
                env.push(bound);
                let result = c!(body.value(env));
                env.pop();
                result
            }
        }
    }

    fn native(&self, env: &mut Environment) -> Value {
        evaluate!(self, env, |child| child.native(env))
    }

    fn stacker(&self, env: &mut Environment) -> Value {
        maybe_grow(|| evaluate!(self, env, |child| child.stacker(env)))
    }
}

#[cps]
fn restyled(env: &mut Environment, expr: &Expr) -> Value {
    let result = match expr {
        Expr::Number(number) => *number,
        Expr::Variable(index) => {
            let Some(value) = env.get(*index) else { fail!("variable {index} is not bound") };
            *value
        }
        Expr::Add(left, right) => restyled(env, left)?.wrapping_add(restyled(env, right)?),
        Expr::Divide(left, right) => match (restyled(env, left)?, restyled(env, right)?) {
            (left, right @ i64::MIN) => fail!("{left} cannot be divided by {right}"),
            (left, right) => left >> (right & 3),
        },
        Expr::Let(bound, body) => {
            let bound = restyled(env, bound)?;
            env.push(bound);
            let result = restyled(env, body);
            env.pop();
            result?
        }
    };
    Ok(result)
}

fn program(depth: u32, bound: usize, random: &mut fastrand::Rng) -> Rc<Expr> {
    let (kind, number, index) = (random.u8(0..3), random.i64(0..100), random.usize(..bound));
    let mut part = |bound| program(depth - 1, bound, random);
    Rc::new(match (depth, kind) {
        (0, 0) => Expr::Number(number),
        (0, _) => Expr::Variable(index),
        (_, 0) => Expr::Add(part(bound), part(bound)),
        (_, 1) => Expr::Divide(part(bound), part(bound)),
        (_, _) => Expr::Let(part(bound), part(bound + 1)),
    })
}

pub fn row() -> Row {
    let expr: &Expr = Box::leak(Box::new(program(DEPTH, 1, &mut fastrand::Rng::with_seed(1))));
    let each_turn = |value: fn(&Expr, &mut Environment) -> Value| {
        move |expr| {
            let mut env = vec![0];
            digest((0..TURNS).map(|turn| {
                env[0] = turn.cast_signed();
                value(expr, &mut env).expect("every variable is bound").cast_unsigned()
            }))
        }
    };
    let title = "Evaluator method, with `?` and a macro of its own";
    Row::new("evaluator", title, TURNS * ((2 << DEPTH) - 1))
        .with(KONT, expr, each_turn(Expr::value))
        .with("stacker", expr, each_turn(Expr::stacker))
        .with("native", expr, each_turn(Expr::native))
        .with(RESTYLED, expr, each_turn(|expr, env| restyled(env, expr)))
}
