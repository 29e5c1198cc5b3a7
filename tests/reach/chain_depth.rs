//! Recursion through std's methods takes no native stack.

use crate::common::on_a_small_stack;
use kont::prelude::*;
use std::mem::ManuallyDrop;

struct Tree(u32, Vec<Tree>);

#[cps]
fn depth(tree: &Tree) -> u32 {
    1 + c!(chain, tree.1.iter().rev().map(depth).max()).unwrap_or(0)
}

#[cps]
fn eval(tree: &Tree) -> Result<u32, String> {
    let count = c!(chain, tree.1.iter().map(|kid| eval(kid)).collect::<Result<Vec<_>, _>>()?.len());
    Ok(count as u32)
}

#[cps]
fn has(tree: &Tree, n: u32) -> bool {
    tree.0 == n || c!(chain, tree.1.iter().any(move |kid| has(kid, n)))
}

#[cps]
fn steps(n: u32) -> Result<u32, ()> {
    c!(chain, (n > 0).then(|| steps(n - 1)).unwrap_or_else(|| Ok(0)).map(|rest| rest + 1))
}

#[cps(calls(sum, last, checked_sum))]
impl Tree {
    /// The list reaches into the closure, but not the links.
    fn sum(&self) -> u32 {
        self.0 + c!(chain, self.1.iter().map(|kid| kid.sum()).sum::<u32>())
    }

    fn last(&self) -> &u32 {
        c!(chain, self.1.last().map_or(&self.0, Self::last))
    }

    fn checked_sum(&self) -> Option<u32> {
        c!(chain, self.1.iter().try_fold(self.0, |sum, kid| sum.checked_add(kid.checked_sum()?)))
    }
}

struct Parser(u32);

#[cps]
impl Parser {
    fn open(&mut self) -> Option<u32> {
        self.0 = self.0.checked_sub(1)?;
        self.nested()
    }

    /// A visible call at the start of a chain is no link.
    fn nested(&mut self) -> Option<u32> {
        c!(chain, self.open().map(|n| n + 1).or_else(|| self.open()).or(Some(0)))
    }
}

#[test]
fn deep_chains() {
    let got = on_a_small_stack(|| {
        let tree = (1..20_000).fold(Tree(7, vec![]), |kid, _| Tree(1, vec![Tree(2, vec![]), kid]));
        let tree = ManuallyDrop::new(tree);
        let sums = (tree.sum(), tree.checked_sum());
        (
            depth(&tree),
            sums,
            *tree.last(),
            has(&tree, 7),
            eval(&tree),
            steps(20_000),
            Parser(20_000).nested(),
        )
    });
    assert_eq!(got, (20_000, (60_004, Some(60_004)), 7, true, Ok(2), Ok(20_001), Some(20_000)));
}
