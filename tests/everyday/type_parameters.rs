//! `C![F]`, and the types that a C closure takes from its place.

use kont::prelude::*;

#[cps]
fn count_up<F>(top: u32, visit: &mut C![F])
where
    F: FnMut(u32) + ?Sized,
{
    if top > 0 {
        count_up::<F>(top - 1, visit);
        visit(top);
    }
}

#[cps]
fn compose<A, B, F: FnOnce(A) -> B, G>(value: A, first: C![F], second: C![Option<G>]) -> B
where
    G: Fn(B) -> B + Clone,
{
    match second.clone() {
        Some(step) => step(first(value)),
        None => first(value),
    }
}

#[cps]
fn trimmed<'a, F>(text: &'a str, cut: C![&F]) -> &'a str
where
    for<'t> F: Fn(&'t str) -> &'t str,
{
    cut(text)
}

#[cps(throws(u32))]
fn checked<F: Fn(u32) -> u32>(step: C![F, throws(u32)]) -> u32 {
    step(step(1))
}

#[cps]
fn tally<F: FnOnce(String)>(text: String, body: C![F, answer(usize)]) -> usize {
    reset!(|| {
        body(text);
        0
    })
}

#[cps(N)]
fn plainly<F: Fn() -> u32>(get: C![F]) -> u32 {
    get()
}

#[cps]
trait Walk {
    fn walk<F: FnMut(u32)>(&self, visit: C![F]);
}

#[cps(twin)]
impl Walk for u32 {
    fn walk<F: FnMut(u32)>(&self, mut visit: C![F]) {
        c!(count_up(*self, &mut visit));
    }
}

impl Walk for () {
    fn walk<F: FnMut(u32)>(&self, mut visit: F) {
        visit(0);
    }
}

#[test]
fn plain_rust_passes_plain_closures() {
    let mut sum = 0;
    count_up::<dyn FnMut(u32)>(3, &mut |n| sum += n);
    2.walk(|n| sum += n);
    assert_eq!(sum, 9);
    assert_eq!(compose::<_, _, _, fn(usize) -> usize>("ab", str::len, Some(|n| n + 1)), 3);
    assert_eq!(trimmed(" a", &|text| text.trim()), "a");
    assert_eq!(checked(|n| if n > 1 { Err(n) } else { Ok(n + 1) }), Err(2));
    assert_eq!(plainly(|| 1), 1);
}

#[test]
fn c_code_passes_c_closures() {
    assert!(generator!(|| c!(3.walk(c!(|n| yield_!(n))))).eq([1, 2, 3]));
    assert_eq!(catch!(|| c!(checked(c!(throws(u32), |n| go!(n))))), Err(1));
    assert_eq!(c!(plainly(c!(|| 2))), 2);
    c!(().walk(c!(|n| assert_eq!(n, 0))));
}

#[cps(answer(usize))]
fn count(extra: usize) {
    shift!(move |k| k.resume(()) + extra)
}

#[cps]
mod named_reset {
    use super::*;

    #[cps(answer('r, usize))]
    fn maybe<'r>(text: &str, body: Option<C![impl Fn(&str), answer('r, usize)]>) {
        if let Some(body) = body {
            body(text);
        }
    }

    pub fn length(text: &str) -> usize {
        reset!(|| {
            maybe(text, Some(|text| c!(count(text.len()))));
            0
        })
    }
}

#[test]
fn a_closure_with_an_effect_takes_its_parameter_types() {
    assert_eq!(tally("abc".to_owned(), c!(answer(usize), |text| c!(count(text.len())))), 3);
    assert_eq!(named_reset::length("ab"), 2);
}
