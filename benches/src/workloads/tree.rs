//! A boxed tree, summed and walked.

use super::{digest, maybe_grow, mix, stackful};
use crate::row::{KONT, Row};
use corosensei::Yielder;
use kont::prelude::*;
use reblessive::{Stack, Stk};
use std::ops::Range;

const NODES: u64 = 1 << 13;

enum Tree {
    Leaf,
    Node(Box<Tree>, u64, Box<Tree>),
}

fn balanced(values: Range<u64>) -> Box<Tree> {
    if values.is_empty() {
        return Box::new(Tree::Leaf);
    }
    let middle = values.start.midpoint(values.end);
    Box::new(Tree::Node(balanced(values.start..middle), middle, balanced(middle + 1..values.end)))
}

#[cps]
fn sum(tree: &Tree) -> u64 {
    match tree {
        Tree::Leaf => 0,
        Tree::Node(left, value, right) => sum(left) + value + sum(right),
    }
}

fn native_sum(tree: &Tree) -> u64 {
    match tree {
        Tree::Leaf => 0,
        Tree::Node(left, value, right) => native_sum(left) + value + native_sum(right),
    }
}

fn stacker_sum(tree: &Tree) -> u64 {
    maybe_grow(|| match tree {
        Tree::Leaf => 0,
        Tree::Node(left, value, right) => stacker_sum(left) + value + stacker_sum(right),
    })
}

async fn reblessive_sum(stk: &mut Stk, tree: &Tree) -> u64 {
    match tree {
        Tree::Leaf => 0,
        Tree::Node(left, value, right) => {
            stk.run(|stk| reblessive_sum(stk, left)).await
                + value
                + stk.run(|stk| reblessive_sum(stk, right)).await
        }
    }
}

pub fn sum_row() -> Row {
    let tree: &Tree = Box::leak(balanced(0..NODES));
    Row::new("tree-sum", "Sum of a boxed tree of 2^13 nodes", NODES)
        .with(KONT, tree, sum)
        .with("stacker", tree, stacker_sum)
        .with("native", tree, native_sum)
        .with("reblessive", tree, |tree| {
            Stack::new().enter(|stk| reblessive_sum(stk, tree)).finish()
        })
}

#[cps(yields(u64))]
fn walk(tree: &Tree) {
    if let Tree::Node(left, value, right) = tree {
        walk(left);
        yield_!(*value);
        walk(right);
    }
}

fn corosensei_walk(tree: &Tree, yielder: &Yielder<(), u64>) {
    if let Tree::Node(left, value, right) = tree {
        corosensei_walk(left, yielder);
        yielder.suspend(*value);
        corosensei_walk(right, yielder);
    }
}

fn iterator_walk(mut tree: &Tree) -> impl Iterator<Item = u64> {
    let mut pending = Vec::new();
    std::iter::from_fn(move || {
        while let Tree::Node(left, value, right) = tree {
            pending.push((value, right));
            tree = left;
        }
        let (value, right) = pending.pop()?;
        tree = right;
        Some(*value)
    })
}

/// `sum`, `for_each`, `count` and `max` all consume a generator this way.
pub fn folded_walk_row() -> Row {
    let tree: &Tree = Box::leak(balanced(0..NODES));
    Row::new("tree-fold", "Recursive generator over the tree, by `fold`", NODES)
        .with(KONT, tree, |tree| walk(tree).fold(0, mix))
        .with("corosensei", tree, |tree| stackful::digest_of(|to| corosensei_walk(tree, to)))
        .with("iterator with a stack", tree, |tree| iterator_walk(tree).fold(0, mix))
}

pub fn walk_row() -> Row {
    let tree: &Tree = Box::leak(balanced(0..NODES));
    Row::new("tree-walk", "Recursive generator over the tree, by `for`", NODES)
        .with(KONT, tree, |tree| digest(walk(tree)))
        .with("corosensei", tree, |tree| stackful::digest_of(|to| corosensei_walk(tree, to)))
        .with("iterator with a stack", tree, |tree| digest(iterator_walk(tree)))
}
