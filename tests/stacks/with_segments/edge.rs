//! Calls near the end of a stack.

use crate::common::{on_a_small_stack, panic_message};
use crate::depth::*;
use kont::__private::grow;
use kont::prelude::*;
use std::hint::black_box;

pub fn on_a_thread(kib: usize, run: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(kib << 10).spawn(run).unwrap().join().unwrap();
}

/// A new mapping costs at least one page fault.
#[track_caller]
pub fn assert_shallow_calls_map_little() {
    const CALLS: u64 = 200;
    let faults = || -> u64 {
        let status = std::fs::read_to_string("/proc/thread-self/stat").unwrap();
        status.rsplit(')').next().unwrap().split_whitespace().nth(7).unwrap().parse().unwrap()
    };
    let before = faults();
    (0..CALLS).for_each(|_| assert_eq!(count(black_box(2)), 2));
    let taken = faults() - before;
    assert!(taken < CALLS / 2, "{taken} page faults in {CALLS} calls");
}

/// Runs `run` where an N entry first has to leave this stack.
#[inline(never)]
fn at_the_edge(run: fn()) {
    if kont::__private::has_room() {
        at_the_edge(run)
    } else {
        run()
    }
    black_box(());
}

#[test]
fn shallow_calls_share_a_segment_on_a_small_thread() {
    on_a_thread(32, assert_shallow_calls_map_little);
}

#[test]
fn shallow_calls_share_a_segment_at_the_edge_of_a_thread_or_of_a_segment() {
    at_the_edge(assert_shallow_calls_map_little);
    grow(|| at_the_edge(assert_shallow_calls_map_little));
    grow(|| grow(|| grow(|| at_the_edge(assert_shallow_calls_map_little))));
}

#[test]
fn deep_calls_and_panics_on_a_kept_segment() {
    on_a_thread(32, || {
        assert_shallow_calls_map_little();
        every_call();
        let fail = |n| assert!(n > 0, "bottom");
        assert_eq!(grow(|| panic_message(|| through_closures(20_000, &fail))), "bottom");
        assert_shallow_calls_map_little();
    });
}

#[test]
fn a_thread_local_destructor_may_need_a_segment() {
    struct Late;
    impl Drop for Late {
        fn drop(&mut self) {
            (0..10).for_each(|_| assert_eq!(through_closures(100, &|_| ()), 100));
        }
    }
    thread_local!(static LATE: Late = const { Late });
    on_a_thread(32, || {
        LATE.with(|_| ());
        assert_shallow_calls_map_little();
    });
}

#[test]
fn n_code_has_a_quarter_of_the_stack_under_any_c_call() {
    #[inline(never)]
    fn takes_60_kib() {
        black_box(&std::mem::MaybeUninit::<[u8; 60 << 10]>::uninit());
    }

    #[cps(pinned)]
    fn descend(n: u32) {
        takes_60_kib();
        if n > 0 {
            descend(n - 1);
        }
    }

    let depth = on_a_small_stack(|| through_closures(4000, &|_| descend(black_box(150))));
    assert_eq!(depth, 4000);
}
