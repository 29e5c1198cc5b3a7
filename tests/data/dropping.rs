//! What `#[cps(drop)]` does to the destructors of the parts.

use crate::support::on_small_stack;
use kont::cps;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

const DEPTH: u32 = 20_000;

#[derive(Default)]
struct Log {
    dropped: RefCell<Vec<u32>>,
    panics_at: Option<u32>,
}

struct Noted<'l>(u32, &'l Log);

impl Drop for Noted<'_> {
    fn drop(&mut self) {
        self.1.dropped.borrow_mut().push(self.0);
        if self.1.panics_at == Some(self.0) {
            resume_unwind(Box::new(()));
        }
    }
}

#[cps(drop)]
enum Tree<'l> {
    Leaf,
    Node { _before: Noted<'l>, _below: Vec<Tree<'l>>, _after: Noted<'l> },
}

#[cps(drop)]
struct Rose<'l> {
    _before: Noted<'l>,
    _below: Vec<Rose<'l>>,
    _after: Noted<'l>,
}

/// Each numbers its parts in the order in which Rust drops them.
fn tree(log: &Log) -> Tree<'_> {
    (0..DEPTH).rev().fold(Tree::Leaf, |below, at| Tree::Node {
        _before: Noted(at, log),
        _below: vec![below],
        _after: Noted(2 * DEPTH - 1 - at, log),
    })
}

fn roses(log: &Log) -> Vec<Rose<'_>> {
    (0..DEPTH).rev().fold(Vec::new(), |_below, at| {
        vec![Rose { _before: Noted(at, log), _below, _after: Noted(2 * DEPTH - 1 - at, log) }]
    })
}

#[test]
fn deep_drop_loses_no_part_to_a_panic() {
    on_small_stack(|| {
        for panics_at in [0, 20, DEPTH / 2, DEPTH, 3 * DEPTH / 2, 2 * DEPTH - 1] {
            for build_and_drop in [|log: &Log| drop(tree(log)), |log: &Log| drop(roses(log))] {
                let log = Log { panics_at: Some(panics_at), ..Log::default() };
                assert!(catch_unwind(AssertUnwindSafe(|| build_and_drop(&log))).is_err());
                let mut dropped = log.dropped.take();
                dropped.sort();
                assert!(dropped.into_iter().eq(0..2 * DEPTH));
            }
        }
    });
}

#[cfg(feature = "grow-stack")]
#[test]
fn deep_enum_drops_in_order() {
    on_small_stack(|| {
        let log = Log::default();
        drop(tree(&log));
        assert!(log.dropped.take().into_iter().eq(0..2 * DEPTH));
    });
}

#[cfg(feature = "grow-stack")]
#[test]
fn deep_through_any_container() {
    use std::collections::HashMap;

    #[derive(Clone, Debug, PartialEq)]
    struct Unmarked(HashMap<u8, Value>);

    #[cps(drop)]
    #[derive(Clone, Debug, PartialEq)]
    enum Value {
        Null,
        Table(Unmarked),
    }

    #[cps(drop)]
    struct Directory(HashMap<u8, Directory>);

    on_small_stack(|| {
        let value = (0..DEPTH).fold(Value::Null, |it, _| Value::Table(Unmarked([(0, it)].into())));
        assert!(value == value.clone());
        assert_eq!(format!("{value:?}").matches("Table").count(), DEPTH as usize);
        let root = (0..DEPTH).fold(Directory([].into()), |it, _| Directory([(0, it)].into()));
        assert_eq!(root.0.len(), 1);
    });
}

#[test]
fn a_written_destructor_sees_its_fields_whole() {
    #[cps(drop)]
    enum Outer<'l> {
        End,
        Holds { _inner: Box<Inner<'l>> },
    }

    #[cps]
    struct Inner<'l>(Vec<Outer<'l>>, &'l Log);

    impl Drop for Inner<'_> {
        fn drop(&mut self) {
            self.1.dropped.borrow_mut().push(self.0.len() as u32);
        }
    }

    let log = Log::default();
    drop(Outer::Holds { _inner: Box::new(Inner(vec![Outer::End, Outer::End], &log)) });
    assert_eq!(log.dropped.take(), [2]);
}
