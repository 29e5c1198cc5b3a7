//! An `async fn` recurses to any depth with no box: itself, mutually, as a method, and with borrows.

use crate::executor::*;
use kont::prelude::*;

#[cps]
async fn count(n: u64) -> u64 {
    tick().await;
    if n == 0 { 0 } else { 1 + count(n - 1).await }
}

#[cps]
mod parity {
    #[cps]
    pub async fn even(n: u32) -> bool {
        n == 0 || odd(n - 1).await
    }

    #[cps]
    async fn odd(n: u32) -> bool {
        n != 0 && even(n - 1).await
    }

    /// Unmarked, so it stays N, and need not be `Send`.
    pub async fn unmarked(n: std::rc::Rc<u32>) -> bool {
        even(*n).await
    }
}

#[cps]
impl Tree {
    #[cps]
    async fn paths(
        &self,
        prefix: &str,
        out: &mut Vec<String>,
    ) -> Result<(), std::num::ParseIntError> {
        let path = format!("{prefix}/{}", self.0.parse::<u8>()?);
        for child in &self.1 {
            tick().await;
            child_paths(child, &path, out).await?;
        }
        out.push(path);
        Ok(())
    }

    #[cps]
    async fn first_leaf(&self) -> &str {
        match self.1.first() {
            Some(child) => c!(child.first_leaf().await),
            None => self.0,
        }
    }
}

#[cps]
async fn child_paths(
    tree: &Tree,
    prefix: &str,
    out: &mut Vec<String>,
) -> Result<(), std::num::ParseIntError> {
    c!(tree.paths(prefix, out).await)
}

#[cps]
async fn last<T: Sync>(items: &[T]) -> Option<&T> {
    match items {
        [] | [_] => items.first(),
        [_, rest @ ..] => last(rest).await,
    }
}

struct Tree(&'static str, Vec<Tree>);

#[test]
fn deep_self_and_mutual() {
    assert_eq!(block_on(count(100_000)), 100_000);
    assert!(block_on(parity::even(100_000)));
    assert!(!block_on(parity::unmarked(7.into())));
    let items = Vec::from_iter(0..100_000);
    assert_eq!(block_on(last(&items)), Some(&99_999));
}

#[test]
fn methods_borrow_their_callers_locals() {
    let tree = Tree("1", vec![Tree("2", vec![Tree("3", vec![])]), Tree("4", vec![])]);
    let mut out = Vec::new();
    assert_eq!(block_on(tree.paths("", &mut out)), Ok(()));
    assert_eq!(out, ["/1/2/3", "/1/2", "/1/4", "/1"]);
    assert_eq!(block_on(tree.first_leaf()), "3");

    let bad = Tree("1", vec![Tree("2", vec![]), Tree("x", vec![])]);
    out.clear();
    assert!(block_on(bad.paths("", &mut out)).is_err());
    assert_eq!(out, ["/1/2"]);
}

#[test]
fn keeps_its_signature() {
    async fn twice(f: impl AsyncFn(u64) -> u64) -> u64 {
        f(2).await + f(3).await
    }
    assert_eq!(block_on(twice(count)), 5);
}
