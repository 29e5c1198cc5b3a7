//! `grow`, which moves a closure to a new segment, and its result back, through raw pointers.

use crate::common::{logged, panic_message};
use crate::support::*;
use kont::__private::grow;
use kont::prelude::*;
use std::hint::black_box;

#[test]
fn a_closure_and_its_result_drop_once() {
    let (kept, returned) = (owner(1), owner(2));
    let result = grow(move || {
        let _kept = kept;
        grow(|| returned)
    });
    assert_eq!((*result.0, logged()), (2, "1".into()));
}

#[test]
fn a_closure_that_panics_drops_once_and_leaves_no_result() {
    let (kept, bomb) = (owner(1), Bomb);
    let attempt = move || {
        drop((bomb, kept));
        owner(2)
    };
    assert_eq!(panic_message(|| grow(attempt)), "bomb");
    assert_eq!(logged(), "1");
}

#[test]
fn a_closure_and_its_result_may_be_over_aligned() {
    #[repr(align(4096))]
    struct Page(Owner);
    let page = Page(owner(1));
    let (offset, page) = grow(move || (black_box(&raw const page).addr() % 4096, page));
    assert_eq!((offset, *page.0.0, logged()), (0, 1, String::new()));
}

#[test]
fn a_closure_that_the_limit_refuses_drops_once() {
    passes_alone(|| {
        set_stack_limit(0);
        let kept = owner(1);
        assert!(panic_message(|| grow(|| grow(move || kept))).contains("set_stack_limit"));
        assert_eq!(logged(), "1");
    });
}

#[test]
fn frames_outlive_the_segment_that_they_started_on() {
    let lent = owner(1);
    let mut items = generator!(|| {
        let _reader = Reader(&lent);
        yield_!(c!(borrower(&lent)));
        yield_!(c!(borrower(&lent)) + 1);
    });
    assert_eq!([grow(|| items.next()), items.next()], [Some(1), Some(2)]);
    grow(|| drop(items));
    assert_eq!(logged(), "read1 read1 read1");
}
