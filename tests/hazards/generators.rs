//! Fibers and leaves that are driven out of turn, leaked or re-entered, and the sink of `fold`.

use crate::common::{logged, on_a_small_stack, panic_message};
use crate::support::*;
use kont::__private::{Cps, PURE, Relay, Resumable, Yielder, call, closure_fiber, fiber};
use kont::__private::{generator, leaf, pause, yield_};
use kont::prelude::*;
use std::cell::{Cell, RefCell};
use std::mem::forget;
use std::pin::pin;
use std::rc::Rc;

fn a_fiber() -> impl Resumable<Yield = (), Resume = Owner, Return = ()> {
    closure_fiber(|cx, yielder| {
        cx.pin(async move {
            let _local = owner(1);
            call(yield_(yielder, ())).await;
        })
    })
}

fn a_leaf() -> impl Resumable<Yield = (), Resume = Owner, Return = ()> {
    let body = async |yielder| {
        let _local = owner(1);
        pause(yield_(yielder, ())).await;
    };
    leaf(body, Future::poll)
}

fn panics_out_of_turn<K: Resumable<Resume = Owner>>(make: fn() -> K) {
    panic_message(|| make().carry_on(owner(2)));
    panic_message(|| make().pour(Some(owner(3)), &mut |_| owner(0)));
    assert_eq!(logged(), "2 3");

    let mut started = make();
    started.begin();
    panic_message(|| started.begin());
    panic_message(|| started.carry_on(owner(4)));
    assert_eq!(logged(), "1 4");
}

#[test]
fn a_fiber_panics_out_of_turn() {
    panics_out_of_turn(a_fiber);
}

#[test]
fn a_leaf_panics_out_of_turn() {
    panics_out_of_turn(a_leaf);
}

#[test]
fn a_leaked_generator_never_touches_what_it_borrowed() {
    let lent = owner(1);
    let mut items = generator!(|| {
        let _reader = Reader(&lent);
        yield_!(c!(via_heap(())));
    });
    items.next();
    forget(items);
    drop(lent);
    assert_eq!((via_heap(7), logged()), (7, "1".into()));
}

#[test]
fn a_generator_that_reaches_itself_finds_itself_borrowed() {
    let slot = Rc::new(RefCell::new(None::<Box<dyn Iterator<Item = bool>>>));
    let own = Rc::clone(&slot);
    slot.replace(Some(Box::new(generator!(move || yield_!(own.try_borrow_mut().is_err())))));
    assert_eq!(slot.borrow_mut().as_mut().unwrap().next(), Some(true));
    drop(slot.take());
    assert_eq!(Rc::strong_count(&slot), 1);
}

#[test]
fn the_later_of_two_items_in_one_pause_replaces_the_earlier() {
    let fiber = closure_fiber(|cx, yielder: Yielder<Owner, ()>| {
        let first = yield_(yielder, owner(1)).start(cx, PURE);
        drop(yield_(yielder, owner(2)).start(cx, PURE));
        first
    });
    let leaf = leaf(
        async |yielder: Yielder<Owner, ()>| {
            _ = poll_once(pin!(pause(yield_(yielder, owner(3))))).await;
            pause(yield_(yielder, owner(4))).await;
        },
        Future::poll,
    );
    let (mut fiber, mut leaf) = (generator(fiber), generator(leaf));
    let items = [fiber.next(), fiber.next(), leaf.next(), leaf.next()];
    assert_eq!(items.map(|item| item.map(|item| *item.0)), [Some(2), None, Some(4), None]);
    assert_eq!(logged(), "1 3 2 4");
}

#[test]
fn an_item_whose_pause_is_dropped_is_dropped_too() {
    let fiber = closure_fiber(|cx, yielder: Yielder<Owner, ()>| {
        drop(yield_(yielder, owner(1)).start(cx, PURE));
        cx.ret(())
    });
    assert!(generator(fiber).next().is_none());
    assert_eq!(logged(), "1");
}

#[test]
fn a_generator_that_catches_the_panic_of_its_consumer_gets_no_result() {
    let fiber = closure_fiber(|cx, yielder: Yielder<Owner, ()>| {
        assert_eq!(panic_message(|| yield_(yielder, owner(1)).start(cx, PURE)), "bomb");
        cx.tail(yield_(yielder, owner(2)))
    });
    let consume = || {
        generator(fiber).fold(owner(3), |folded, _item| {
            drop(Bomb);
            folded
        })
    };
    assert!(panic_message(consume).contains("caught the panic of its consumer"));
    assert_eq!(logged(), "1 3 2");
}

#[test]
fn a_consumer_cannot_jump_into_the_generator_that_it_runs_on_top_of() {
    let labels = generator!(|| here!(|l| yield_!(Escaped(l))));
    struct Escaped(Label<'static, ()>);
    #[cps]
    fn leave(label: Label<'_, ()>) {
        go!(label, ())
    }
    assert!(panic_message(|| labels.for_each(|label| leave(label.0))).contains(STALE));
}

#[test]
fn a_consumer_cannot_yield_to_the_generator_that_it_runs_on_top_of() {
    let lent = Cell::new(None);
    let fiber = closure_fiber(|cx, yielder: Yielder<Owner, ()>| {
        lent.set(Some(yielder));
        cx.tail(yield_(yielder, owner(1)))
    });
    let consume = |_item| run(yield_(lent.get().unwrap(), owner(2)));
    assert!(panic_message(|| generator(fiber).for_each(consume)).contains(STALE));
    assert_eq!(logged(), "2 1");
}

#[test]
fn a_relay_of_a_started_coroutine_panics() {
    let mut started = a_leaf();
    started.begin();
    panic_message(|| fiber(Relay(started)).begin());
    assert_eq!(logged(), "1");
}

#[test]
fn a_leaf_whose_body_cannot_be_made_is_finished() {
    let (kept, bomb) = (owner(1), Bomb);
    let make = move |_: Yielder<(), ()>| {
        drop((bomb, kept));
        std::future::ready(())
    };
    let mut items = generator(leaf(make, Future::poll));
    assert_eq!(panic_message(|| items.next()), "bomb");
    assert_eq!((items.next(), logged()), (None, "1".into()));
}

#[test]
fn an_answer_that_a_leaf_never_collects_is_dropped() {
    let body = async |yielder: Yielder<(), Owner>| {
        _ = poll_once(pin!(pause(yield_(yielder, ())))).await;
        suspend().await;
        pause(yield_(yielder, ())).await.value()
    };
    let mut leaf = leaf(body, Future::poll);
    leaf.begin();
    leaf.carry_on(owner(1));
    assert_eq!(logged(), "1");
    assert!(matches!(leaf.carry_on(owner(2)), State::Complete(answer) if *answer.0 == 2));
}

#[test]
fn a_pause_cannot_collect_the_answer_of_another_leaf() {
    let outer = async |yielder: Yielder<(), Owner>| {
        let mut waiting = pin!(pause(yield_(yielder, ())));
        _ = poll_once(waiting.as_mut()).await;
        let inner = async |yielder: Yielder<(), usize>| {
            _ = poll_once(pin!(pause(yield_(yielder, ())))).await;
            suspend().await;
            waiting.await
        };
        let mut inner = leaf(inner, Future::poll);
        inner.begin();
        inner.carry_on(8);
    };
    assert!(panic_message(|| leaf(outer, Future::poll).begin()).contains(FOREIGN));
}

#[test]
fn deep_fold_over_a_leaf_with_a_c_caller() {
    #[cps(yields(u64))]
    fn numbers() {
        for number in 0..100_000 {
            yield_!(number);
        }
    }
    assert_eq!(on_a_small_stack(|| generator!(|| c!(numbers())).sum::<u64>()), 4_999_950_000);
}
