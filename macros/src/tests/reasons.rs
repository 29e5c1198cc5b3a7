//! Why the default choice pins a function that forced `closures` would accept.

use crate::read::{self, Read};
use crate::{annotate, choose, lower};
use proc_macro2::TokenStream;

/// Each function, and the end of what `inspect` says of its lowering.
pub const REASONS: [(&str, &str); 33] = [
    (
        "fn f(n: u8) -> u8 { if let Some(a) = { return f(n) } { a } else { 0 } }",
        "a value with a C call is never given",
    ),
    ("fn f(n: u8) -> bool { f(n); n % 2 = 0 }", "a value that is no place is assigned"),
    ("#[cps(yields(R))] fn f() { f(); g()?; }", "a `?` yields its error before the locals drop"),
    ("fn f(n: u8) -> u8 { f(n, f(n)) }", "a call has the wrong number of arguments"),
    ("fn f(n: u8) -> u8 { if n > 0 { f(n) } }", "a branch seems to lack its value"),
    ("fn f(n: u8) -> impl Sized { f(n); }", "it returns `impl Trait`"),
    ("fn f(n: u8) { g(&n); f(n); f(n) }", "`n` is borrowed before a C call"),
    ("fn f(n: u8) { assert!(g(&n)); f(n); f(n) }", "`n` is borrowed before a C call"),
    ("fn f(n: u8) { { let ref m = n; g(m); } f(n); f(n) }", "`n` is borrowed before a C call"),
    ("fn f(n: u8) { for _ in 0..2 { f(n); g(&n); } }", "`n` is borrowed before a C call"),
    (
        "fn f(n: usize) { f(&(n + 1) as *const usize as usize) }",
        "a value is borrowed before a C call",
    ),
    ("fn f(n: u8) { n = 1; f(n) }", "`n` is assigned, and is not `mut`"),
    ("fn f(a: A) { let a = g(a); f(A); g(a) }", "`a` shares its name"),
    ("fn f(n: u8) { reset!(|| shift!(|k| k.resume(n))); }", "`n` is borrowed by a `shift!`"),
    ("fn f() -> u8 { g(h(), f()) }", "a reference may be coerced before a C call"),
    ("fn f(a: &A) -> u8 { g(a.field, f(a)) }", "a reference may be coerced before a C call"),
    ("fn f() -> u8 { g().max(f()) }", "a receiver may be dereferenced before a C call"),
    ("fn f() -> A { A(Some(1), f()) }", "an operand before a C call may need its expected type"),
    (
        "fn f() -> A { let a = if g() { f() } else { f() }; a }",
        "branches with C calls meet, and their type is not written",
    ),
    (
        "fn f() -> A { let a = if g() { Some(f()) } else { None }; A }",
        "the value of a branch may need its expected type",
    ),
    (
        "fn f() -> u8 { f(); g(A, h().get()) }",
        "a panic may drop an operand before or after a temporary",
    ),
    (
        "fn f(a: &A) -> B { B(Box::new(a), f(a)) }",
        "an operand before a C call may need its expected type",
    ),
    (
        "mod m { fn f() -> A { g(Some(h())) } fn g<T>(t: T) -> T { f(); t } }",
        "the arguments of a generic call may need its expected type",
    ),
    (
        "fn f(a: &u8) -> u8 { let mut b = a; let c = f(a); if c > 0 { b = &c; } *b }",
        "`b` may take a borrow after a C call",
    ),
    (
        "fn f() { loop { loop { loop { loop { loop { loop { loop { f(); return } } } } } } } }",
        "an exit leaves many nested loops or branches",
    ),
    (
        "fn f() -> char { ({ f(); 97 }) as char }",
        "the value of a block may take its type from a cast",
    ),
    ("fn f(n: u8) -> u8 { f((n)) + 1 }", "warn of needless brackets"),
    ("fn f(n: u8) -> u8 { f(n); assert!(g({ n })); 1 }", "warn of needless brackets"),
    ("fn f(n: u8) -> u8 { f(n); return 1; 2 }", "warn of unreachable code"),
    ("fn f(n: u8) -> u8 { f(n); std::process::exit(1); 2 }", "warn of unreachable code"),
    ("fn f(mut n: u8) -> u8 { f(n) + 1 }", "warn of a needless `mut` on `n`"),
    ("fn f(mut n: u8) -> u8 { n = 1; f(n) + 1 }", "warn of a value of `n` that is never read"),
    (
        "fn f(mut n: u8) { for _ in 0..2 { n += 1; f(0); } }",
        "warn of a value of `n` that is never read",
    ),
];

fn lowering(source: &str) -> String {
    let Read::Code(unit) = read::item(TokenStream::new(), source.parse().unwrap()) else {
        panic!("`{source}` is not code")
    };
    let plans = choose::unit(&unit, annotate::unit(&unit));
    lower::unit(&unit, plans).remove(0).description
}

#[test]
fn each_doubt_is_named() {
    let is_named =
        |(said, reason): &(String, &str)| said.starts_with("pinned") && said.ends_with(reason);
    let said = REASONS.map(|(source, reason)| (lowering(source), reason));
    let wrong = Vec::from_iter(said.into_iter().filter(|it| !is_named(it)));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_body_that_deserves_no_warning_is_not_pinned_for_one() {
    for source in [
        "fn f(n: u8) -> u8 { (f(n) + 1) * (n - 1).pow(2) }",
        "fn f(n: u8) -> u8 { let mut best = 0; for at in 0..n { best = f(at).max(best); } best }",
        "fn f(mut n: u8) -> u8 { loop { if f(n) > 1 { break n; } n /= 2; } }",
        "fn f(n: u8) -> u8 { let mut last = 0; for at in 0..n { g(last); last = f(at); } n }",
        "fn f(n: u8) -> Vec<u8> { let mut all = f(n - 1); all.push(n); all }",
        "fn f(n: u8, _unused: u8) { f(0, 0); println!(\"{n}\"); }",
        "fn f(t: &T) -> T { match t { T::Leaf => T::Leaf, T::Node(l, v, r) => T::Node(Box::new(f(r)), *v, Box::new(f(l))) } }",
        "#[allow(unused)] fn f(mut n: u8) -> u8 { f((n)) + 1 }",
    ] {
        let said = lowering(source);
        assert!(said.starts_with("closures"), "`{source}` is {said}");
    }
}
