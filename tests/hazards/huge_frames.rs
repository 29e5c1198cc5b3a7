//! Recursion through frames so large that a few copies of one fill the stack's margin.

use crate::support::*;
use kont::prelude::*;
use std::hint::black_box;

const SIZE: usize = 100_000;
/// Several times what the stack of a test could hold.
const DEPTH: u32 = 100;

/// So that the last frame ends at many places in the margin.
fn on_stacks_of_each_size(test: fn()) {
    for size in (2 << 20..3 << 20).step_by(64 << 10) {
        std::thread::Builder::new().stack_size(size).spawn(test).unwrap().join().unwrap();
    }
}

fn one(bytes: &[u8]) -> u32 {
    black_box(bytes)[5].into()
}

#[cps(pinned)]
fn function<const N: usize>(n: u32) -> u32 {
    let bytes = [1; N];
    if n == 0 { 0 } else { function::<N>(n - 1) + one(&bytes) }
}

#[cps(pinned)]
fn with_a_tail_call(n: u32) -> u32 {
    let bytes = [1; SIZE];
    if n == 0 { tail!(via_heap(0)) } else { with_a_tail_call(n - 1) + one(&bytes) }
}

#[cps(pinned)]
fn under_a_reset(n: u32) -> u32 {
    reset!(move || {
        let bytes = [1; SIZE];
        if n == 0 { 0 } else { under_a_reset(n - 1) + one(&bytes) }
    })
}

#[test]
fn deep_huge_frames() {
    on_stacks_of_each_size(|| {
        assert_eq!(
            [function::<{ 2 * SIZE }>(DEPTH), with_a_tail_call(DEPTH), under_a_reset(DEPTH)],
            [DEPTH; 3]
        );
    });
}

#[cfg(feature = "grow-stack")]
#[test]
fn a_segment_grows_with_the_values_on_it() {
    #[cps]
    fn huge_result(n: u32) -> [u8; 2 * SIZE] {
        if n == 0 { [1; 2 * SIZE] } else { black_box(huge_result(n - 1)) }
    }

    on_stacks_of_each_size(|| assert_eq!(one(&huge_result(3)), 1));
}

type Bytes = [u8; SIZE / 3];

#[cps(closures)]
fn pass(n: u32, bytes: Bytes) -> Bytes {
    if n == 0 { bytes } else { black_box(pass(n - 1, bytes)) }
}

#[test]
fn deep_huge_arguments_and_results() {
    on_stacks_of_each_size(|| assert_eq!(reset!(|| one(&c!(pass(DEPTH, [1; SIZE / 3])))), 1));
}

#[cfg(feature = "grow-stack")]
#[test]
fn deep_huge_results_through_n_entries() {
    #[cps]
    fn through(n: u32) -> Bytes {
        if n == 0 { [1; SIZE / 3] } else { pass(1, n!(through(n - 1))) }
    }
    on_stacks_of_each_size(|| assert_eq!(one(&through(DEPTH)), 1));
}

/// Without `grow-stack` there is no margin, and no new segment.
#[cfg(feature = "grow-stack")]
#[test]
fn deep_small_frames_with_a_huge_one_on_top() {
    #[cps(pinned)]
    fn small(n: u32) -> u32 {
        let mut padding = [0_u8; 1000];
        let rest = if n == 0 { c!(function::<SIZE>(1)) } else { small(n - 1) };
        black_box(&mut padding);
        rest
    }
    assert!((0..2000).step_by(10).all(|depth| small(depth) == 1));
}

#[cfg(feature = "grow-stack")]
#[test]
fn deep_huge_leaves() {
    fn leaves(n: u32) -> Box<dyn Iterator<Item = u32>> {
        Box::new(generator!(move || {
            let bytes = [1; SIZE];
            yield_!(if n == 0 { 0 } else { leaves(n - 1).next().unwrap() + one(&bytes) });
            one(&bytes);
        }))
    }
    on_stacks_of_each_size(|| assert_eq!(leaves(DEPTH).next(), Some(DEPTH)));
}

#[test]
fn a_huge_frame_that_never_starts_is_dropped() {
    let body = kont::__private::twin((), |cx, (), _| {
        let kept = (owner(1), [1_u8; 5000]);
        drop(cx.pin(async move { kont::__private::call(ViaHeap(kept)).await }));
        cx.ret(())
    });
    kont::__private::run(body);
    assert_eq!(crate::common::logged(), "1");
}
