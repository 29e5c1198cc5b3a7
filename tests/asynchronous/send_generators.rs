//! A `send` generator changes thread between items, at any depth, and mixes with other C functions.

use crate::executor::*;
use kont::prelude::*;
use std::sync::Mutex;
use std::thread;

#[cps(yields(&'t u32), send)]
fn walk<'t>(tree: &'t Tree) {
    yield_!(&tree.0);
    for child in &tree.1 {
        walk(child);
    }
}

#[cps(yields(u32), send)]
fn upwards(n: u32) {
    let _held = Level(n);
    if n > 0 {
        upwards(n - 1);
    }
    yield_!(n);
}

/// It cannot yield, so it may hold what it likes.
#[cps]
fn count(n: u32) -> u32 {
    let one = std::rc::Rc::new(1);
    if n == 0 { 0 } else { count(n - 1) + *one }
}

#[cps(yields(u32), send)]
fn calls_others() {
    yield_!(c!(count(100_000)));
    c!(upwards(1));
}

#[cps(yields(u32))]
fn not_send(shared: std::rc::Rc<u32>) {
    c!(upwards(1));
    yield_!(*shared);
}

struct Tree(u32, Vec<Tree>);

/// As rayon's `par_bridge` does.
#[test]
fn threads_take_turns() {
    let tree = Tree(0, Vec::from_iter((1..=100).map(|n| Tree(n, vec![Tree(n, vec![])]))));
    let items = Mutex::new(walk(&tree));
    // ThreadSanitizer sees `try_lock`, but not the part of `lock` that is compiled into std.
    let lock = || {
        std::iter::repeat_with(|| items.try_lock())
            .find_map(|it| it.inspect_err(|_| thread::yield_now()).ok())
    };
    let take = || std::iter::from_fn(|| lock()?.next()).sum::<u32>();
    let sums =
        thread::scope(|scope| [(); 4].map(|()| scope.spawn(take)).map(|it| it.join().unwrap()));
    assert_eq!(sums.iter().sum::<u32>(), 10_100);
}

#[test]
fn deep_outlives_the_thread_that_started_it() {
    let start = || {
        let mut items = upwards(100_000);
        assert_eq!(items.next(), Some(0));
        items
    };
    let mut items = thread::spawn(start).join().unwrap();
    assert_eq!(items.nth(49_999), Some(50_000));
    drop(items);
    assert!(dropped().into_iter().eq(0..=100_000));
}

#[test]
fn deep_mixes_with_other_c_functions() {
    let items = calls_others();
    assert_eq!(thread::spawn(|| Vec::from_iter(items)).join().unwrap(), [100_000, 0, 1]);
    assert!(not_send(7.into()).eq([0, 1, 7]));
}

#[cps(yields(u32), resumes(u32), throws(char), send)]
fn haggle(rounds: u32) -> u32 {
    let offer = yield_!(rounds);
    if offer == 0 {
        go!('0');
    }
    if rounds == 0 { offer } else { offer + haggle(rounds - 1) }
}

#[cps(yields(u32), resumes(u32))]
fn haggle_and_catch() -> Result<u32, char> {
    catch!(|| c!(haggle(1)))
}

#[test]
fn a_coroutine_trades_values_and_throws() {
    let mut it = send(haggle(1));
    assert_eq!([it.start(), it.resume(3)], [State::Yielded(1), State::Yielded(0)]);
    assert_eq!(it.resume(4), State::Complete(Ok(7)));

    let mut it = haggle_and_catch();
    assert_eq!([it.start(), it.resume(3)], [State::Yielded(1), State::Yielded(0)]);
    assert_eq!(it.resume(0), State::Complete(Err('0')));
}

#[cps]
fn shared(n: u32) -> std::rc::Rc<u32> {
    std::rc::Rc::new(if n == 0 { 0 } else { *shared(n - 1) + 1 })
}

#[cps(yields(u32), send)]
fn cell(grid: &[[u32; 2]], row: usize) -> usize {
    let count = *c!(shared(2));
    yield_!(count);
    if row > 0 {
        let found = grid[row][cell(grid, row - 1)];
        yield_!(found);
    }
    1
}

#[test]
fn an_index_and_a_result_that_is_not_send_survive_a_call() {
    let mut it = cell(&[[1, 2], [3, 4]], 1);
    assert_eq!([it.start(), it.resume(()), it.resume(())], [2, 2, 4].map(State::Yielded));
}
