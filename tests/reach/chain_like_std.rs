//! Each chain here runs as std's own, and as a chain in C code and in N code.
#![allow(clippy::bind_instead_of_map, clippy::double_ended_iterator_last)]

use crate::common::{Noisy, log, logged};
use kont::prelude::*;
use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::*;
use std::ops::ControlFlow;

#[cps(pinned)]
fn note(n: u32) -> u32 {
    log("c", n)
}

/// The statements, then `=>` and the chain, and then `;` and what else to compare.
macro_rules! like_std {
    ($($name:ident { $([$($before:tt)*])? => $chain:expr $(; $after:expr)? })*) => {$(
        #[test]
        fn $name() {
            #[cps]
            fn in_c_code() -> String {
                $($($before)*)?
                let result = c!(chain, $chain);
                format!("{:?}", (result, $($after)?))
            }

            #[cps(N)]
            fn in_n_code() -> String {
                $($($before)*)?
                let result = c!(chain, $chain);
                format!("{:?}", (result, $($after)?))
            }

            let expected = (in_n_code(), logged());
            assert!(expected.1.contains('c'), "no C call ran");
            assert_eq!((in_c_code(), logged()), expected);
        }
    )*};
}

macro_rules! give_up {
    ($value:expr) => {
        return $value
    };
}

fn even(n: u32) -> Result<u32, u32> {
    if n.is_multiple_of(2) { Ok(n) } else { Err(n) }
}

fn pairs() -> impl Iterator<Item = (u32, Noisy)> {
    (0..4).map(|n| (n % 2, Noisy("-", n)))
}

like_std! {
    one_item_at_a_time {
        => (1..).filter(|n| c!(note(*n)) % 2 == 1).flat_map(|n| [c!(note(n)), 0])
            .filter_map(|n| n.checked_sub(1)).enumerate().take(log("t", 2) as usize).collect::<Vec<_>>()
    }
    a_result_stops_at_its_first_failure { => (0..4).map(|n| even(c!(note(n)))).collect::<Result<VecDeque<_>, _>>() }
    a_vec_of_results_does_not { => (0..4).map(|n| even(c!(note(n)))).collect::<Vec<_>>() }
    nested_failures { => (0..4).map(|n| (c!(note(n)) < 3).then(|| even(2 * n).map(drop))).collect::<Option<Result<(), _>>>() }
    a_product_of_results { => (2..5).map(|n| even(c!(note(n)))).product::<Result<u32, _>>() }
    floats_keep_their_order { => [1e16, 1.0, -1e16].iter().filter(|_| c!(note(0)) == 0).sum::<f64>() }
    an_empty_sum_keeps_its_sign { => [1.0].iter().filter(|_| c!(note(0)) == 1).sum::<f32>() }
    a_heap_has_the_same_order { => [1, 2, 3, 4, 5].into_iter().map(|n| c!(note(n))).collect::<BinaryHeap<_>>() }
    a_hash_map_drops_at_once { => pairs().map(|(k, v)| (c!(note(k)), v)).collect::<HashMap<_, _>>().into_values().map(std::mem::forget).count() }
    a_tree_drops_at_the_end { => pairs().map(|(k, v)| (c!(note(k)), v)).collect::<BTreeMap<_, _>>().len() }
    text { => ["a", "b"].iter().copied().filter(|_| c!(note(1)) > 0).collect::<Cow<'_, str>>() }
    the_last_of_equals_is_the_greatest { [let same = [5, 5];] => (0..2).map(|at| &same[c!(note(at)) as usize]).max().map(|it| std::ptr::eq(it, &same[1])) }
    the_first_is_the_least { => (0..3).min_by_key(|_| c!(note(0))) }
    a_variable_keeps_the_rest { [let mut items = 1..9;] => items.position(|n| c!(note(n)) == 4); items }
    so_does_a_reference { [let items: &mut dyn Iterator<Item = u32> = &mut (1..9);] => items.map(|n| c!(note(n))).take(2).count(); items.next() }
    and_a_guard { [let cell = RefCell::new(1..9);] => cell.borrow_mut().any(|n| c!(note(n)) == 2); cell.borrow().start }
    a_temporary_lasts { => String::from("a b").split(' ').map(|it| (c!(note(1)), it)).last().map(|it| it.1.len()) }
    an_option_behind_a_reference { [let some = &Some(1);] => some.map(|n| c!(note(n))); some }
    a_link_ends_before_the_next_ones_arguments { => Some(1).and_then(|n| Some(c!(note(n)))).map_or(log("d", 2), |n| c!(note(n))) }
    an_unused_closure_drops_what_it_took { [let own = Noisy("-", 1);] => None.map(|n| { drop(own); c!(note(n)) }).or_else(|| Some(c!(note(2)))) }
    a_move_closure_has_its_own_copy { [let mut seen: u32 = 0;] => (0..3).map(|n| c!(note(n))).fold(0, move |sum, n| { seen += 1; sum + seen * n }); seen }
    a_return_leaves_the_closure { => (0..4).map(|n| { if c!(note(n)) == 1 { return 10; } n }).sum::<u32>() }
    also_from_a_macro { => (0..4).map(|n| { if c!(note(n)) == 1 { give_up!(10); } n }).sum::<u32>() }
    a_question_mark_converts { => Ok::<u32, u64>(1).and_then(|n| Ok(even(c!(note(n)))?)) }
    a_question_mark_in_a_macro { => (0..3).map(|n| Some(format!("{:02x}", even(c!(note(n))).ok()?))).last() }
    a_default_coerces_the_closure { => Some(1).map_or(Box::new(0) as Box<dyn std::fmt::Debug>, |n| Box::new(c!(note(n)))) }
    a_function_as_the_default { => even(1).map(|n| c!(note(n))).map_or_else(note, |n| c!(note(n))) }
    type_arguments { => (0..4).try_for_each::<_, Result<(), u32>>(|n| { even(c!(note(n)))?; Ok(()) }) }
    control_flow { => (0..4).try_fold(0, |sum, n| if c!(note(n)) < 2 { ControlFlow::Continue(sum + n) } else { ControlFlow::Break(sum) }) }
    a_stated_result_coerces { => (0..2).map(|n| -> Box<dyn std::fmt::Debug> { Box::new(c!(note(n))) }).collect::<Vec<_>>() }
    a_second_loop { => (0..3).map(|n| c!(note(n))).collect::<Vec<_>>().into_iter().rev().find(|n| c!(note(*n)) < 2) }
}

#[cps]
fn all_of<T: Clone>(items: &[T]) -> HashSet<u32> {
    let mut late = c!(chain, items.iter().enumerate().map(|(at, _)| c!(note(at as u32))).collect());
    assert_eq!(c!(chain, Some(1).map(|n| c!(note(n)))), Some(1));
    HashSet::insert(&mut late, 9);
    late
}

#[test]
fn the_target_may_be_inferred_later() {
    assert_eq!(all_of(&['a', 'b']), HashSet::from([0, 1, 9]));
}
