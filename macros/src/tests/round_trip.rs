//! `inspect` prints a function in CPS as the direct-style one that it is the transform of.

use crate::inspect::turned_back;
use crate::read::{self, Read};
use crate::syntax::printing::pretty;
use quote::quote;

fn turned_back(in_cps: &str) -> String {
    let Read::Code(mut unit) = read::item(quote!(continuation = k), in_cps.parse().unwrap()) else {
        panic!("no function");
    };
    crate::desugar::unit(&mut unit);
    unit.functions.iter().filter_map(turned_back::source).collect()
}

#[test]
fn the_inverse_undoes_the_transform() {
    let cases = [
        (
            "fn fib<R>(n: u64, k: impl FnOnce(u64) -> R) -> R {
                if n < 2 { k(n) } else { fib(n - 1, move |a| fib(n - 2, move |b| k(a + b))) }
            }",
            "#[cps] fn fib(n: u64) -> u64 {
                if n < 2 { n } else { let a = fib(n - 1); let b = fib(n - 2); a + b }
            }",
        ),
        (
            "fn ack<K: FnOnce(u32) -> R, R>(m: u32, n: u32, k: K) -> R {
                if m == 0 { return k(n + 1); }
                if n == 0 { ack(m - 1, 1, k) } else { ack(m, n - 1, |v| ack(m - 1, v, k)) }
            }",
            "#[cps] fn ack(m: u32, n: u32) -> u32 {
                if m == 0 { return n + 1; }
                if n == 0 { ack(m - 1, 1) } else { let v = ack(m, n - 1); ack(m - 1, v) }
            }",
        ),
        (
            "fn product<'a>(all: &[u8], k: Box<dyn FnOnce(u8) -> bool + 'a>) -> bool {
                let [first, rest @ ..] = all else { return k(1) };
                if *first == 0 { false } else { product(rest, Box::new(|v| k(first * v))) }
            }",
            "#[cps(throws(bool))] fn product(all: &[u8]) -> u8 {
                let [first, rest @ ..] = all else { return 1 };
                if *first == 0 { go!(false) } else { let v = product(rest); first * v }
            }",
        ),
    ];
    for (in_cps, direct) in cases {
        assert_eq!(turned_back(in_cps), pretty(&syn::parse_file(direct).unwrap()));
    }
}
