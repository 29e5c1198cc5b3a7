//! The workloads, each written as a user of each contender would write it.

mod asynchronous;
mod cell;
mod chain;
mod children;
mod data;
pub mod deep;
mod escape;
mod evaluator;
mod fib;
mod fib_in_cps;
pub mod fold;
pub mod generators;
mod handlers;
mod interpreter;
mod json;
mod sql;
mod stackful;
mod tail_calls;
mod tail_methods;
mod tasks;
mod tree;

use crate::row::Row;

pub fn all() -> Vec<Row> {
    let mut rows = vec![
        fib::row(),
        fib_in_cps::row(),
        tree::sum_row(),
        interpreter::loop_row(),
        interpreter::straight_row(),
        evaluator::row(),
        json::row(),
        sql::row(),
        deep::row(),
        tail_calls::row(),
        tail_methods::row(),
        generators::range_row(),
        tree::walk_row(),
        tree::folded_walk_row(),
        children::row(),
        generators::brief_row(),
        generators::crowd_row(),
        generators::round_trip_row(),
        escape::row(),
        fold::row(),
        cell::row(),
        tasks::row(),
        chain::row(),
    ];
    rows.extend(data::rows());
    rows.extend(handlers::rows());
    rows.extend(asynchronous::rows());
    rows
}

/// `stacker` with the sizes that its documentation suggests.
#[inline(always)]
fn maybe_grow<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(32 << 10, 1 << 20, body)
}

/// Depends on the order of the values, and keeps a loop from being summed in closed form.
#[inline]
fn mix(digest: u64, value: u64) -> u64 {
    digest.rotate_left(1) ^ value
}

/// Consumes `items` through `next`, as a `for` loop does.
#[inline]
pub(crate) fn digest(items: impl IntoIterator<Item = u64>) -> u64 {
    let mut digest = 0;
    for item in items {
        digest = mix(digest, item);
    }
    digest
}
