//! A generator method that loops over its children.

use super::{digest, stackful};
use crate::row::{KONT, RESTYLED, Row};
use corosensei::Yielder;
use kont::prelude::*;

struct Node {
    value: u64,
    children: Vec<Node>,
}

/// A tree of `size` nodes, in which each has up to four children.
fn tree(size: u64, random: &mut fastrand::Rng) -> Node {
    let count = random.u64(2..=4).min(size - 1);
    let children = (0..count).map(|at| tree((size - 1 + at) / count, random)).collect();
    Node { value: random.u64(..), children }
}

impl Node {
    #[cps(yields(u64))]
    fn walk(&self) {
        for child in &self.children {
            c!(child.walk());
        }
        yield_!(self.value);
    }

    fn corosensei(&self, yielder: &Yielder<(), u64>) {
        for child in &self.children {
            child.corosensei(yielder);
        }
        yielder.suspend(self.value);
    }

    fn with_a_stack(&self) -> impl Iterator<Item = u64> {
        let mut pending = vec![(self, self.children.iter())];
        std::iter::from_fn(move || {
            while let Some(child) = pending.last_mut()?.1.next() {
                pending.push((child, child.children.iter()));
            }
            pending.pop().map(|(node, _)| node.value)
        })
    }
}

#[cps(yields(u64))]
fn restyled(Node { value, children }: &Node) {
    let mut rest = children.as_slice();
    while let [child, others @ ..] = rest {
        restyled(child);
        rest = others;
    }
    yield_!(*value);
}

pub fn row() -> Row {
    let size = 1 << 13;
    let tree: &Node = Box::leak(Box::new(tree(size, &mut fastrand::Rng::with_seed(1))));
    Row::new("children", "Generator method that loops over its children, by `for`", size)
        .with(KONT, tree, |tree| digest(tree.walk()))
        .with("corosensei", tree, |tree| stackful::digest_of(|to| tree.corosensei(to)))
        .with("iterator with a stack", tree, |tree| digest(tree.with_a_stack()))
        .with(RESTYLED, tree, |tree| digest(restyled(tree)))
}
