//! What kont and its peers take from the heap.

use crate::allocations::count;
use crate::workloads::{deep, fold, generators};

pub fn table() -> String {
    let each = |total: isize, count: u64| total as f64 / count as f64;
    let (values, items) = (deep::values(), Vec::from_iter(0..fold::ITEMS));
    let level =
        |run: fn(&'static [u64]) -> u64| each(count(|| run(values)).peak_bytes, deep::DEPTH);
    let generator =
        |run: fn(u64) -> u64| each(count(|| run(generators::CROWD)).peak_bytes, generators::CROWD);
    let allocations = |items| count(|| fold::with_c_closure(items)).allocations;
    format!(
        "| Memory | kont | Peer |\n|---|--:|---|\n\
         | Bytes a level, 5,000,000 deep | {:.1} | decurse {:.1} |\n\
         | Bytes a generator, with 20,000 alive | {:.1} | genawaiter (rc) {:.1} |\n\
         | Allocations that 10,000 more calls of a C closure add | {} | |\n",
        level(deep::with_kont),
        level(deep::with_decurse),
        generator(generators::kont_crowd),
        generator(generators::genawaiter_crowd),
        allocations(&items) - allocations(&items[..1]),
    )
}
