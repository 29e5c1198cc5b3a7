//! Depth in a WebAssembly engine, whose own call stack can be neither measured nor switched.
#![deny(warnings)]

mod depth;

use depth::*;
use std::hint::black_box;

#[test]
fn deep_c_calls() {
    every_c_call();
}

#[test]
fn deep_c_calls_under_n_entries() {
    let at_the_bottom = |n| assert!(n > 0 || count(DEEP) == DEEP);
    assert_eq!(through_closures(500, &at_the_bottom), 500);
}

#[cfg(feature = "grow-stack")]
#[test]
fn shallow_data_in_deep() {
    #[derive(Clone, Debug, PartialEq)]
    struct List(Option<kont::Deep<Box<List>>>);

    let list = (0..100).fold(List(None), |rest, _| List(Some(Box::new(rest).into())));
    assert_eq!(list.clone(), list);
}

#[unsafe(no_mangle)]
extern "C" fn a_shallow_call_takes_no_segment() -> bool {
    let pages = core::arch::wasm32::memory_size::<0>;
    let before = pages();
    count(black_box(3)) == 3 && pages() <= before + 4
}

/// On a segment, which has no guard, this would write over the heap and return.
#[unsafe(no_mangle)]
extern "C" fn traps_when_plain_code_overflows() -> bool {
    let heap = black_box(vec![1_u8; 4 << 20]);
    through_closures(1, &|n| _ = black_box(n == 0 && plain(1200) > 0));
    black_box(heap).is_empty()
}

#[unsafe(no_mangle)]
extern "C" fn traps_when_n_entries_overflow() -> bool {
    through_closures(DEEP, &|_| ()) == DEEP
}
