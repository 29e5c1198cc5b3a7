//! Functions in one block pass continuations to one another.

use crate::common::on_a_small_stack;
use kont::{c, cps};

#[cps]
mod parity {
    #[cps(continuation = k)]
    pub fn even(n: u32, k: impl FnOnce(bool) -> &'static str) -> &'static str {
        if n == 0 { k(true) } else { odd(Box::new(|count| k(count == 1)), n - 1) }
    }

    #[cps(continuation = next)]
    fn odd<'a>(next: Box<dyn FnOnce(u8) -> &'static str + 'a>, n: u32) -> &'static str {
        match n {
            0 => next(0),
            13 => "unlucky",
            _ => self::even(n - 1, |is_even| next(is_even.into())),
        }
    }

    /// Recurses through a function in direct style.
    #[cps(continuation = k)]
    pub fn depth<R>(n: u32, k: impl FnOnce(u32) -> R) -> R {
        if n == 0 { k(0) } else { k(below(n) + 1) }
    }

    fn below(n: u32) -> u32 {
        depth(n - 1, std::convert::identity)
    }
}

#[test]
fn an_early_exit_passes_through_a_sibling() {
    let name = |is_even| if is_even { "even" } else { "odd" };
    assert_eq!([4, 7].map(|n| parity::even(n, name)), ["even", "odd"]);
    assert_eq!(on_a_small_stack(move || parity::even(100_000, name)), "unlucky");
}

#[test]
fn deep_recursion_through_direct_style() {
    assert_eq!(on_a_small_stack(|| parity::depth(100_000, |n| n)), 100_000);
}

enum Tree<T> {
    Leaf(T),
    Node(Box<Self>, Box<Self>),
}

#[cps]
impl<T: Copy + Into<u64>> Tree<T> {
    #[cps(continuation = k)]
    fn sum<R>(&self, k: impl FnOnce(u64) -> R) -> R {
        match self {
            Self::Leaf(value) => k((*value).into()),
            Self::Node(left, right) => left.sum(|a| c!(right.sum(|b| k(a + b)))),
        }
    }

    #[cps(continuation = k)]
    fn into_leaves<R>(self, mut leaves: Vec<T>, k: impl FnOnce(Vec<T>) -> R) -> R {
        match self {
            Self::Leaf(value) => {
                leaves.push(value);
                k(leaves)
            }
            Self::Node(left, right) => {
                Self::into_leaves(*left, leaves, |leaves| Tree::into_leaves(*right, leaves, k))
            }
        }
    }
}

#[test]
fn deep_methods_on_other_receivers() {
    let run = || {
        let grow = |tree, _| Tree::Node(Box::new(tree), Box::new(Tree::Leaf(2_u8)));
        let tree = (0..50_000).fold(Tree::Leaf(1), grow);
        (tree.sum(|sum| sum), tree.into_leaves(Vec::new(), |leaves| leaves.len()))
    };
    assert_eq!(on_a_small_stack(run), (100_001, 50_001));
}

struct Parser<'t>(&'t [u8]);

impl Parser<'_> {
    #[cps(continuation = k)]
    fn nested<R>(&mut self, k: impl FnOnce(&mut Self, u32) -> Option<R>) -> Option<R> {
        let Some(rest) = self.0.strip_prefix(b"(") else { return k(self, 0) };
        self.0 = rest;
        self.nested(|this, depth| {
            this.0 = this.0.strip_prefix(b")")?;
            k(this, depth + 1)
        })
    }
}

#[test]
fn a_method_hands_self_on() {
    let parse = |text| Parser(text).nested(|parser, depth| Some((depth, parser.0.len())));
    assert_eq!([parse(b"(())x"), parse(b"(()")], [Some((2, 1)), None]);
}
