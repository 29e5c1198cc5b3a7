//! `calls(..)`, and what stays as it is without it.

use crate::common::on_a_small_stack;
use kont::prelude::*;
use std::rc::Rc;

enum Tree {
    Leaf(Vec<u64>),
    Boxed(Box<Tree>),
    Shared(Rc<Tree>),
}

fn tree(depth: u32) -> Tree {
    (0..depth).fold(Tree::Leaf(vec![1, 2]), |child, level| match level % 2 {
        0 => Tree::Boxed(Box::new(child)),
        _ => Tree::Shared(Rc::new(child)),
    })
}

#[cps(calls(sum, push, r#into_depth))]
impl Tree {
    fn sum(&self) -> u64 {
        match self {
            Tree::Leaf(items) => {
                n!(items.iter().sum::<u64>())
                    + Some(0).map_or(0, |_| items[..0].iter().sum::<u64>())
            }
            Tree::Boxed(child) => 1 + child.sum(),
            Tree::Shared(child) => 1 + Tree::sum(child),
        }
    }

    fn width(&self) -> u64 {
        if let Tree::Leaf(items) = self { items.len() as u64 } else { 1 }
    }

    fn push(&mut self, item: u64, tag: &[u8]) {
        match self {
            Tree::Leaf(items) => n!(items.push(item + tag.len() as u64)),
            // A two-phase borrow, and an unsizing.
            Tree::Boxed(child) => child.push(child.width() + item, &[0, 0]),
            Tree::Shared(child) => Rc::get_mut(child).unwrap().push(item, tag),
        }
    }

    fn into_depth(self) -> u64 {
        1 + match self {
            Tree::Leaf(_) => 0,
            Tree::Boxed(child) => child.into_depth(),
            Tree::Shared(child) => Rc::into_inner(child).unwrap().into_depth(),
        }
    }

    /// Its list adds to the block's.
    #[cps(yields(u64), calls(walk))]
    fn walk(&self) {
        match self {
            Tree::Leaf(_) => {}
            Tree::Boxed(child) => child.walk(),
            Tree::Shared(child) => {
                child.walk();
                yield_!(child.sum());
            }
        }
    }

    /// No generator is in reach here, so the call gives an iterator.
    #[cps(calls(walk))]
    fn count_sums(other: &Self) -> usize {
        other.walk().count()
    }

    #[cps(calls(each))]
    fn each(&self, by: u64, step: C![&dyn Fn(u64) -> u64]) -> u64 {
        match self {
            Tree::Leaf(_) => step(by),
            Tree::Boxed(child) => child.each(by, &|n| step(n) + 1),
            Tree::Shared(child) => child.each(by + 1, step),
        }
    }
}

#[test]
fn any_receiver_at_any_depth() {
    let got = on_a_small_stack(|| {
        let mut tree = tree(20_000);
        tree.push(0, &[]);
        (tree.sum(), tree.into_depth())
    });
    assert_eq!(got, (30_006, 20_001));
}

#[test]
fn effects_and_c_functions_go_as_in_a_visible_call() {
    assert!(tree(4).walk().eq([4, 6]));
    assert_eq!((Tree::count_sums(&tree(4)), tree(4).each(0, &|n| 10 * n)), (2, 22));
}

mod parity {
    #[kont::cps(calls(odd))]
    pub fn even(n: u32) -> bool {
        n == 0 || self::odd(n - 1)
    }

    #[kont::cps(calls(even))]
    pub fn odd(n: u32) -> bool {
        n != 0 && even(n - 1)
    }
}

#[test]
fn functions_with_attributes_of_their_own() {
    assert!(on_a_small_stack(|| parity::even(50_000)));
}

#[cps(calls(twice))]
fn through_a_variable(twice: impl Fn(u32) -> u32) -> u32 {
    twice(2)
}

#[cps(calls(odd))]
#[track_caller]
fn located() -> (bool, u32) {
    (parity::odd(1), std::panic::Location::caller().line())
}

#[test]
fn what_keeps_a_visible_call_n_keeps_a_listed_one_n() {
    assert_eq!(through_a_variable(|n| 2 * n), 4);
    assert_eq!(located(), (true, line!()));
}

struct Link(Option<Box<Link>>);

trait Named {
    fn name(&self) -> &'static str {
        "trait on the box"
    }
}

impl Named for Box<Link> {}

#[cps]
impl Link {
    fn name(&self) -> &'static str {
        match &self.0 {
            Some(child) => child.name(),
            None => "sibling",
        }
    }

    fn fold(&self, start: u32, step: impl Fn(u32) -> u32) -> u32 {
        step(start)
    }
}

#[test]
fn an_unlisted_call_and_a_mark_without_chain_keep_their_meaning() {
    assert_eq!(Link(Some(Box::new(Link(None)))).name(), "trait on the box");
    assert_eq!(c!(Link(None).fold(1, |n| n + 1)), 2);
}
