//! Steps that a body holds, drops, leaks, or returns out of order.

use crate::common::{logged, panic_message};
use crate::support::*;
use kont::__private::{Boxed, Cps, Cx, PURE, Step, Then, boxed, catch, direct};
use kont::__private::{go, reset, resume, shift, twin};
use std::mem::forget;

fn then<'m, 's, A, B>(
    cx: Cx<'m, 's>,
    step: Step<'m, 's, A>,
    k: impl for<'n> FnOnce(Cx<'n, 's>, A) -> Step<'n, 's, B> + 's,
) -> Step<'m, 's, B> {
    match cx.join(step, k) {
        Then::Returned(k, value) => k(cx, value),
        Then::Suspended(step) => step,
    }
}

#[test]
fn only_the_step_that_is_returned_runs() {
    let body = twin((), |cx, (), _| {
        let kept = cx.tail(ViaHeap(owner(1)));
        let dropped = cx.tail(ViaHeap((String::from("another type"), owner(2))));
        let leaked = cx.tail(ViaHeap(3_u8));
        let kept = then(cx, kept, |cx, value| cx.ret(*value.0));
        drop(then(cx, dropped, |_, _| -> Step<'_, '_, ()> { panic!("it ran") }));
        forget(leaked);
        kept
    });
    assert_eq!((run(body), logged()), (1, "2 1".into()));
}

#[test]
fn a_step_that_is_dropped_drops_its_frames_innermost_first() {
    let body = twin((), |cx, (), _| {
        let outermost = owner(2);
        let step = cx.pin(async {
            let local = owner(1);
            kont::__private::call(ViaHeap(Reader(&local))).await;
        });
        drop(then(cx, step, move |cx, ()| cx.ret(outermost)));
        cx.ret(())
    });
    run(body);
    assert_eq!(logged(), "read1 1 2");
}

#[test]
fn a_jump_may_be_held_while_another_is_made_and_dropped() {
    let body = catch::<(), _, _>(|cx, label| {
        let first = cx.tail(go(label, owner(1)));
        drop(cx.tail(go(label, owner(2))));
        then(cx, first, |_, never| match never {})
    });
    assert_eq!((run(body).map_err(|value| *value.0), logged()), (Err(1), "2 1".into()));
}

#[test]
fn a_shift_that_is_dropped_captures_nothing() {
    let body = reset(|cx, prompt| {
        let held = owner(1);
        drop(cx.tail(shift::<(), _, _>(prompt, move |cx, _, _| cx.ret(*held.0))));
        cx.ret(7)
    });
    assert_eq!((run(body), logged()), (7, "1".into()));
}

#[test]
fn a_resumption_that_is_dropped_drops_its_value_and_its_frames() {
    let body = reset(|cx, prompt| {
        let kept = owner(1);
        let step = cx.tail(shift(prompt, |cx, _, k| {
            drop(cx.tail(resume(k, owner(2))));
            cx.ret(7)
        }));
        then(cx, step, move |cx, given| cx.ret(*given.0 + *kept.0))
    });
    assert_eq!((run(body), logged()), (7, "2 1".into()));
}

#[test]
fn a_step_may_be_made_under_another_machine_and_carried_out_as_a_value() {
    let body = twin((), |cx, (), _| via_heap(run(direct(move || cx.tail(ViaHeap(owner(1)))))));
    assert_eq!(*run(body).0, 1);
}

#[test]
fn the_machine_outside_cannot_jump_to_a_label_of_the_machine_inside() {
    let body = twin((), |outer, (), _| {
        let inside = catch::<(), Owner, _>(move |cx, label| {
            drop(go(label, owner(1)).start(outer, PURE));
            cx.ret(())
        });
        outer.ret(run(inside).is_ok())
    });
    assert!(panic_message(|| run(body)).contains(STALE));
    assert_eq!(logged(), "1");
}

#[test]
fn a_small_result_survives_a_machine_that_runs_while_it_is_on_its_way() {
    struct Overwrites;
    impl Drop for Overwrites {
        fn drop(&mut self) {
            let body = twin((), |cx, (), _| {
                then(cx, cx.tail(ViaHeap([usize::MAX; 2])), |cx, words| cx.ret(words))
            });
            assert_eq!(run(body), [usize::MAX; 2]);
        }
    }
    let body = twin((), |cx, (), _| {
        let step = cx.pin(async {
            let _local = Overwrites;
            kont::__private::call(ViaHeap(owner(1))).await.value()
        });
        then(cx, step, |cx, value| cx.ret(*value.0))
    });
    assert_eq!((run(body), logged()), (1, "1".into()));
}

#[test]
fn a_boxed_call_that_is_stored_inline_keeps_its_pointers_when_it_moves() {
    let (mut first, mut second) = (1, 2);
    let (borrowed, owned) = ((&mut first, &mut second), owner(4));
    let call: Boxed<'_, ()> = boxed(direct(move || *borrowed.0 += *borrowed.1 + *{ owned }.0));
    let nested: Boxed<'_, ()> = boxed(via_heap(call));
    run(*Box::new(nested));
    assert_eq!((first, logged()), (7, "4".into()));
}
