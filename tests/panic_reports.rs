//! A panic in annotated code reads as it would in plain code.

use kont::prelude::*;
use std::backtrace::Backtrace;
use std::cell::Cell;
use std::panic::{UnwindSafe, catch_unwind, set_hook, take_hook};
use std::sync::Once;

struct Report {
    message: String,
    /// The source from the panic's location to the end of that line.
    at: &'static str,
    backtrace: Backtrace,
}

fn report<T>(run: impl FnOnce() -> T + UnwindSafe) -> Report {
    thread_local!(static LAST: Cell<Option<Report>> = const { Cell::new(None) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = take_hook();
        set_hook(Box::new(move |panic| {
            print(panic);
            let place = panic.location().filter(|place| place.file() == file!());
            LAST.set(place.map(|place| {
                let line = include_str!("panic_reports.rs").lines().nth(place.line() as usize - 1);
                let text = panic.payload().downcast_ref::<&str>().copied();
                let owned = panic.payload().downcast_ref::<String>();
                Report {
                    message: text.or(owned.map(String::as_str)).unwrap_or_default().to_owned(),
                    at: &line.unwrap_or_default()[place.column() as usize - 1..],
                    backtrace: Backtrace::force_capture(),
                }
            }));
        }));
    });
    assert!(catch_unwind(run).is_err());
    LAST.take().expect("the panic is located in another file")
}

#[cps(closures)]
fn unwraps(n: u8) -> Option<u8> {
    if n == 0 { None } else { Some(unwraps(n - 1).unwrap()) }
}

#[cps(closures)]
fn halves(n: u32) -> u32 {
    if n == 0 { 0 } else { n.pow(2) / halves(n / 2) }
}

#[cps(pinned)]
fn indexes(n: usize, table: &[usize]) -> usize {
    if n == 0 { 7 } else { table[indexes(n - 1, table)] }
}

#[cps(pinned)]
fn divides(n: u32, step: C![&dyn Fn(u32) -> u32], last: C![&dyn Fn() -> u32]) -> u32 {
    let mut total = n;
    match n {
        0 => {}
        1 => total /= divides(0, &|x| x, &|| 0),
        2 => total = divides(0, &|x| x, &|| 0).pow(2) % c!(divides(0, &|x| x, &|| 0)),
        3 => total = step(n) / last(),
        _ => total = c!(step(n)) / here!(|| 0),
    }
    total
}

#[cps(yields(u8))]
fn after_a_yield() {
    yield_!(1);
    panic!("resumed");
}

#[test]
fn a_panic_has_the_location_of_its_expression() {
    assert_eq!(report(|| unwraps(3)).at, "unwrap()) }");
    assert_eq!(report(|| indexes(3, &[])).at, "table[indexes(n - 1, table)] }");
    assert_eq!(report(|| after_a_yield().count()).at, r#"panic!("resumed");"#);
}

#[cps]
fn by_a_c_function(divisor: C![impl Fn() -> u32]) -> u32 {
    divisor() / divisor()
}

#[test]
fn an_expression_that_starts_or_ends_with_a_c_call_keeps_its_location() {
    for (n, at) in
        [(1, "total /= divides("), (2, "divides(0, "), (3, "step(n) /"), (4, "c!(step(n)) /")]
    {
        let report = report(|| divides(n, &|x| x, &|| 0));
        assert!(report.at.starts_with(at), "{}", report.at);
    }
    assert_eq!(report(|| halves(1)).at, "n.pow(2) / halves(n / 2) }");
    assert_eq!(report(|| by_a_c_function(|| 0)).at, "divisor() / divisor()");
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "an optimised build inlines the twin")]
fn a_backtrace_names_the_function() {
    for (report, name) in [
        (report(|| unwraps(3)), "panic_reports::_cps_unwraps"),
        (report(|| indexes(3, &[])), "panic_reports::_cps_indexes"),
        (report(|| after_a_yield().count()), "panic_reports::_cps_after_a_yield"),
    ] {
        assert!(report.backtrace.to_string().contains(name), "{}", report.backtrace);
    }
}

struct Limit(u8);

impl Limit {
    #[cps]
    fn with_a_c_call(&self, n: u8) -> u8 {
        assert!(n == 0 || { c!(self.with_a_c_call(n - 1)) } > b'\\');
        n
    }

    #[cps]
    fn before_a_tail_call(&self, n: u8) -> u8 {
        assert!(n < self.0);
        tail!(self.before_a_tail_call(n + 1))
    }
}

#[test]
fn an_assertion_quotes_its_condition_as_written() {
    let Report { message, at, .. } = report(|| Limit(0).with_a_c_call(1));
    assert_eq!(message, r"assertion failed: n == 0 || { c!(self.with_a_c_call(n - 1)) } > b'\\'");
    assert!(at.starts_with("assert!(n == 0"));
    assert_eq!(report(|| Limit(3).before_a_tail_call(0)).message, "assertion failed: n < self.0");
}

#[cps]
trait Jump {
    fn by_closures(&self, n: u8) -> u8;
    fn by_pinning(&self, n: u8) -> u8;
}

#[cps(twin)]
impl Jump for (Label<'_, u8>, Prompt<'_, u8>) {
    #[cps(closures)]
    fn by_closures(&self, n: u8) -> u8 {
        match n {
            0 => go!(self.0, 0),
            1 => shift!(self.1, |_k| 1),
            _ => n.max(shift!(self.1, |_k| 2)),
        }
    }

    #[cps(pinned)]
    fn by_pinning(&self, n: u8) -> u8 {
        match n {
            0 => go!(self.0, 0),
            _ => shift!(self.1, |k| {
                drop(k);
                1
            }),
        }
    }
}

#[cps(N)]
fn beyond_an_n_frame(call: C![impl Fn()]) {
    call();
}

#[test]
fn a_stale_jump_is_located_at_the_jump() {
    let at = |jump: fn(&dyn Jump) -> u8| report(|| here!(|l| reset!(|p| jump(&(l, p))))).at;
    assert_eq!(at(|it| it.by_closures(0)), "go!(self.0, 0),");
    assert_eq!(at(|it| it.by_closures(1)), "shift!(self.1, |_k| 1),");
    assert_eq!(at(|it| it.by_closures(2)), "shift!(self.1, |_k| 2)),");
    assert_eq!(at(|it| it.by_pinning(0)), "go!(self.0, 0),");
    assert_eq!(at(|it| it.by_pinning(1)), "shift!(self.1, |k| {");
    let stale = || generator!(|| c!(beyond_an_n_frame(c!(|| yield_!(1))))).count();
    assert!(report(stale).at.starts_with("yield_!(1)"));
}
