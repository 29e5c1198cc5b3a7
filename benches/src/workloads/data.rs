//! A shallow syntax tree, with its derives and its `Drop` made safe at depth.

use crate::row::{KONT, Row};
use std::hint::black_box;

const LEVELS: u32 = 12;

macro_rules! syntax_tree {
    ($module:ident, $(#[$attribute:meta])? $holder:ident) => {
        mod $module {
            use super::*;

            $(#[$attribute])?
            #[derive(Clone, PartialEq)]
            pub enum Expr {
                Nil,
                Number(u64),
                Name(String),
                Binary(u8, $holder<Box<Expr>>, $holder<Box<Expr>>),
                Call($holder<Vec<Expr>>),
            }

            /// Counts its nodes in `nodes`.
            #[allow(clippy::useless_conversion)]
            pub fn build(levels: u32, nodes: &mut u64) -> Expr {
                *nodes += 1;
                let choice = nodes.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 62;
                let mut child = || build(levels - 1, nodes);
                match (levels, choice) {
                    (0, 0) => Expr::Nil,
                    (0, 1) => Expr::Name("name".to_owned()),
                    (0, _) => Expr::Number(choice),
                    (_, 0) => Expr::Call(vec![child(), child(), child()].into()),
                    _ => Expr::Binary(b'+', Box::new(child()).into(), Box::new(child()).into()),
                }
            }

            pub fn leaked() -> &'static Expr {
                Box::leak(Box::new(build(LEVELS, &mut 0)))
            }

            pub fn clone(tree: &Expr) -> u64 {
                matches!(black_box(tree.clone()), Expr::Nil).into()
            }

            pub fn compare((tree, other): (&Expr, &Expr)) -> u64 {
                (tree == other).into()
            }

            pub fn build_and_drop(levels: u32) -> u64 {
                let mut nodes = 0;
                drop(black_box(build(levels, &mut nodes)));
                nodes
            }
        }
    };
}

type Bare<T> = T;
use stacksafe::StackSafe;

syntax_tree!(
    marked,
    #[kont::cps(drop)]
    Bare
);
syntax_tree!(native, Bare);
syntax_tree!(wrapped, StackSafe);

pub fn rows() -> [Row; 3] {
    let nodes = native::build_and_drop(LEVELS);
    [
        Row::new("data-clone", "Clone a shallow tree, and drop the clone", nodes)
            .with(KONT, marked::leaked(), marked::clone)
            .with("native", native::leaked(), native::clone)
            .with("stacksafe", wrapped::leaked(), wrapped::clone),
        Row::new("data-eq", "Compare two shallow trees", nodes)
            .with(KONT, (marked::leaked(), marked::leaked()), marked::compare)
            .with("native", (native::leaked(), native::leaked()), native::compare)
            .with("stacksafe", (wrapped::leaked(), wrapped::leaked()), wrapped::compare),
        Row::new("data-drop", "Build a shallow tree, and drop it", nodes)
            .with(KONT, LEVELS, marked::build_and_drop)
            .with("native", LEVELS, native::build_and_drop)
            .with("stacksafe", LEVELS, wrapped::build_and_drop),
    ]
}
