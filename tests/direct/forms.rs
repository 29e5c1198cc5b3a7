//! The ways to declare a continuation, and to reach a tail position.

use kont::cps;
use std::collections::BTreeMap;

#[cps(continuation = k)]
pub fn fib<R>(n: u64, k: impl FnOnce(u64) -> R) -> R {
    if n < 2 { k(n) } else { fib(n - 1, move |a| fib(n - 2, move |b| k(a + b))) }
}

#[cps(continuation = done)]
pub fn total<K: FnOnce(u64) -> R, R>(items: &[u64], done: K) -> R {
    let [first, rest @ ..] = items else { return done(0) };
    total::<_, R>(rest, move |sum| done(sum + first))
}

#[cps(continuation = r#fn)]
fn r#match<'a, T, K, R, const N: usize>(r#fn: K, mut n: usize) -> R
where
    T: Default + 'a,
    K: FnOnce(Vec<T>) -> R + 'a,
{
    if n == 0 {
        return r#fn(Vec::new());
    }
    n -= 1;
    let rest = n;
    r#match::<T, _, R, N>(
        |mut items: Vec<T>| -> R {
            items.extend((0..N).map(|_| T::default()));
            r#fn(items)
        },
        rest,
    )
}

#[test]
fn the_continuation_gets_the_result() {
    assert_eq!(fib(10, |n| format!("<{n}>")), "<55>");
    assert_eq!(total(&[1, 2, 3], |sum| sum * 2), 12);
    assert_eq!(r#match::<u8, _, _, 2>(|items| items.len(), 3), 6);
}

#[cps(continuation = k)]
fn divide<R>(n: u32, by: u32, k: impl FnOnce(u32, u32) -> R) -> R {
    if n < by { k(0, n) } else { divide(n - by, by, |times, rest: u32| k(times + 1, rest)) }
}

#[cps(continuation = k)]
fn count_down(n: u32, out: &mut Vec<u32>, k: impl FnOnce()) {
    if n == 0 {
        k();
        return;
    }
    out.push(n);
    count_down(n - 1, out, || {
        k();
    });
}

#[test]
fn a_continuation_takes_any_number_of_values() {
    assert_eq!(divide(17, 5, |times, rest| [times, rest]), [3, 2]);
    let (mut out, mut is_done) = (Vec::new(), false);
    count_down(2, &mut out, || is_done = true);
    assert_eq!((out, is_done), (vec![2, 1], true));
}

#[cps(continuation = k)]
fn skip<R>(text: &str, blank: &str, k: impl FnOnce(usize, &str) -> R) -> R {
    match text.strip_prefix(blank) {
        Some(rest) => skip(rest, blank, |count, rest| k(count + 1, rest)),
        None => k(0, text),
    }
}

#[cps(continuation = k)]
fn count_up<K, R>(n: u32, _names: Option<&str>, out: &mut Vec<u32>, k: K) -> R
where
    K: for<'o> FnOnce(&'o mut Vec<u32>) -> R,
{
    if n == 0 {
        return k(out);
    }
    count_up(n - 1, None, out, move |out| {
        out.push(n);
        k(out)
    })
}

#[test]
fn a_continuation_borrows_from_any_argument() {
    assert_eq!(skip("--a", "-", |count, rest| format!("{count}{rest}")), "2a");
    assert_eq!(count_up(3, None, &mut Vec::new(), |out| out.clone()), [1, 2, 3]);
}

#[cps(continuation = k)]
fn positions<R>(n: u32, map: &BTreeMap<u32, u32>, k: impl FnOnce(u32) -> R) -> R {
    for (k, v) in map {
        assert!(*k < *v && map.keys().all(|k| *k > 0), "{k}");
    }
    'found: {
        if n == 0 {
            break 'found k(0);
        }
        let mut odd = n;
        loop {
            match odd % 2 {
                0 => odd /= 2,
                _ if odd == 7 => unreachable!(),
                _ => break positions(odd - 1, map, |n| (k)(n + 1)),
            }
        }
    }
}

#[test]
fn breaks_are_in_tail_position_and_other_variables_may_be_named_k() {
    assert_eq!(positions(11, &BTreeMap::from([(1, 2)]), |ones| ones), 3);
}

macro_rules! scaled_count {
    ($name:ident, $k:ident, $scale:expr) => {
        #[cps(continuation = $k)]
        fn $name<R>(n: u32, $k: impl FnOnce(u32) -> R) -> R {
            if n == 0 { $k(0) } else { $name(n - 1, |rest| $k(rest + 2 * $scale)) }
        }
    };
}

scaled_count!(by_six, next, 1 + 2);

#[cps(continuation = k)]
#[expect(unused_variables)]
unsafe fn read<R>(at: *const u8, (n, unused): (usize, u8), k: impl FnOnce(u8) -> R) -> R {
    unsafe { if n == 0 { k(*at) } else { read(at.add(1), (n - 1, 0), k) } }
}

#[cps(continuation = k)]
fn size_of_answer<R>(n: u32, k: impl FnOnce(usize) -> R) -> R {
    if n == 0 { k(size_of::<R>()) } else { size_of_answer(n - 1, k) }
}

#[test]
fn the_rest_of_a_declaration_keeps_its_meaning() {
    assert_eq!(by_six(2, |n| n), 12);
    assert_eq!(unsafe { read([1, 2, 3].as_ptr(), (2, 0), |byte| byte) }, 3);
    assert_eq!(size_of_answer(2, |size| [size as u8; 3]), [3; 3]);
}
