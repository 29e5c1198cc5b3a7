//! Recursion through `map` and `sum`, beside the same recursion as a loop.

use crate::row::{KONT, Row};
use kont::prelude::*;

struct Node {
    value: u64,
    children: Vec<Node>,
}

fn tree(depth: u32) -> Node {
    let children = if depth == 0 { Vec::new() } else { (0..3).map(|_| tree(depth - 1)).collect() };
    Node { value: depth.into(), children }
}

#[cps]
impl Node {
    fn by_chain(&self) -> u64 {
        self.value + c!(chain, self.children.iter().map(|it| c!(it.by_chain())).sum::<u64>())
    }

    fn by_loop(&self) -> u64 {
        let mut sum = 0;
        for child in &self.children {
            sum += c!(child.by_loop());
        }
        self.value + sum
    }
}

fn native(node: &Node) -> u64 {
    node.value + node.children.iter().map(native).sum::<u64>()
}

pub fn row() -> Row {
    let depth = 8;
    let tree: &Node = Box::leak(Box::new(tree(depth)));
    Row::new("chain", "Recursion through `c!(chain, ..)`", 3_u64.pow(depth + 1) / 2)
        .with(KONT, tree, Node::by_chain)
        .with("the same as a loop", tree, Node::by_loop)
        .with("native", tree, native)
}
