//! What lives while a continuation runs.

use crate::common::{Noisy, log, logged, panic_message};
use kont::cps;

#[cps(continuation = k)]
fn lend<R>(n: u32, outer: &Noisy, k: impl FnOnce(Noisy) -> R) -> R {
    match n {
        0 => k(Noisy("value", outer.1)),
        1 => lend(0, &Noisy("temporary", 1), |_| k(Noisy("result", log("rest", 1)))),
        2 => {
            let local = Noisy("local", 2);
            lend(0, &local, k)
        }
        _ => lend(0, outer, |_value| panic!("stop")),
    }
}

fn run(n: u32) -> String {
    let outer = std::mem::ManuallyDrop::new(Noisy("outer", 0));
    let held = Noisy("held", 0);
    lend(n, &outer, move |_result| log("k", { &held }.1));
    logged()
}

#[test]
fn a_temporary_and_an_ignored_value_outlast_the_continuation_that_follows_them() {
    assert_eq!(run(1), "rest1 value1 temporary1 k0 result1 held0");
}

#[test]
fn a_local_outlasts_the_callee_and_drops_before_k_runs() {
    assert_eq!(run(2), "local2 k0 value2 held0");
}

#[test]
fn a_panic_drops_the_continuation() {
    assert_eq!(panic_message(|| run(3)), "stop");
    assert_eq!(logged(), "value0 held0");
}
