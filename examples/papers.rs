//! Examples after the papers that `kont` is built on.
//!
//! ```text
//! cargo run --example papers
//! ```

use kont::prelude::*;

/// Jung-taek Kim and Kwangkeun Yi, "Interconnecting Between CPS Terms and Non-CPS Terms".
/// Any part of `((λx. x) 1) + 1` may be in CPS, and glue chosen by the type joins the parts.
mod kim_and_yi {
    use super::*;

    fn n_context(f: impl Fn(i32) -> i32) -> i32 {
        f(1) + 1
    }

    #[cps]
    fn c_context(f: C![impl Fn(i32) -> i32]) -> i32 {
        f(1) + 1
    }

    pub fn every_annotation() -> [i32; 4] {
        let n_identity = |x| x;
        [
            n_context(n_identity),
            n_context(c2n!(c!(|x| x) as impl Fn(i32) -> i32)),
            c!(c_context(n2c!(n_identity as impl Fn(i32) -> i32))),
            c!(c_context(c!(|x| x))),
        ]
    }

    #[test]
    fn the_annotation_does_not_change_the_value() {
        assert_eq!(every_annotation(), [2; 4]);
    }
}

/// Hayo Thielecke, "Comparing Control Constructs by Typing Double-barrelled CPS Transforms".
/// A `go` in a function may bind where the function is written, where it is called, or to its return.
#[cps]
mod thielecke {
    use super::*;

    fn call(f: C![impl Fn(i32) -> i32, throws(i32)]) -> i32 {
        here!(|| f(1) + 10) + 100
    }

    pub fn static_dynamic_and_return_go() -> [i32; 3] {
        [
            here!(|l| call(c!(throws(i32), |x| go!(l, x))) + 1000),
            here!(|| call(c!(throws(i32), |x| go!(x))) + 1000),
            here!(|| call(c!(throws(i32), |x| here!(|| go!(x)))) + 1000),
        ]
    }

    /// Peter Landin's J, from "A Generalization of Jumps and Labels": a function like `f`, whose
    /// result goes to `exit` and not to its caller.
    fn j(exit: Label<'_, i32>, f: fn(i32) -> i32) -> C![impl Fn(i32) -> i32] {
        move |x| go!(exit, f(x))
    }

    pub fn landins_j() -> i32 {
        here!(|exit| {
            let leave_doubled = j(exit, |x| 2 * x);
            1000 + leave_doubled(21)
        })
    }

    #[test]
    fn each_go_skips_less_than_the_last() {
        assert_eq!(static_dynamic_and_return_go(), [1, 1101, 1111]);
    }

    #[test]
    fn j_applies_its_function_and_leaves() {
        assert_eq!(landins_j(), 42);
    }
}

/// Yukiyoshi Kameyama, "Towards Logical Understanding of Delimited Continuations".
/// A tag says which reset a shift captures up to.
mod kameyama {
    use super::*;

    pub fn inner_and_outer_tag() -> [i32; 2] {
        [
            reset!(|| 100 + reset!(|inner| 10 + shift!(inner, |k| 2 * k.resume(1)))),
            reset!(|outer| 100 + reset!(move || 10 + shift!(outer, |k| 2 * k.resume(1)))),
        ]
    }

    #[test]
    fn the_tag_decides_what_is_doubled() {
        assert_eq!(inner_and_outer_tag(), [122, 222]);
    }
}

/// Andrzej Filinski, "Representing Monads". Reflect is a shift that binds, and reify is a reset
/// around a unit. Continuations are one-shot, so a bind may use its function once at most.
mod filinski {
    use super::*;

    /// A monad that logs, and may fail.
    type Logged<T> = (String, Option<T>);

    fn unit<T>(value: T) -> Logged<T> {
        (String::new(), Some(value))
    }

    fn bind<A, B>((before, value): Logged<A>, f: impl FnOnce(A) -> Logged<B>) -> Logged<B> {
        let (after, result) = value.map(f).unwrap_or_default();
        (before + &after, result)
    }

    #[cps(answer('r, Logged<R>))]
    fn reflect<'r, T: 'r, R: 'r>(computation: Logged<T>) -> T {
        shift!(move |k| bind(computation, |value| k.resume(value)))
    }

    macro_rules! reify {
        ($body:expr) => {
            reset!(|| unit($body))
        };
    }

    fn halve(n: u32) -> Logged<u32> {
        (format!("halve {n}; "), n.is_multiple_of(2).then_some(n / 2))
    }

    pub fn quarter_plus_one(n: u32) -> Logged<u32> {
        reify!(c!(reflect(halve(c!(reflect(halve(n)))))) + 1)
    }

    #[test]
    fn direct_style_has_the_effects_of_the_monad() {
        assert_eq!(quarter_plus_one(12), ("halve 12; halve 6; ".into(), Some(4)));
        assert_eq!(quarter_plus_one(7), ("halve 7; ".into(), None));
    }
}

/// John Reppy, "Local CPS Conversion in a Direct-style Compiler". Nested loops stay loops around a
/// C call. `KONT_INSPECT=pairs` prints them.
mod reppy {
    use super::*;

    #[cps(closures, yields((u32, u32)))]
    pub fn pairs(n: u32) {
        for i in 0..n {
            for j in 0..i {
                yield_!((i, j));
            }
        }
    }

    #[test]
    fn both_loops_resume_where_they_stopped() {
        assert!(pairs(3).eq([(1, 0), (2, 0), (2, 1)]));
    }
}

/// Josh Berdine, Peter O'Hearn and Hayo Thielecke, "Extracting the Range of CPS from Affine Typing".
/// A term that uses its continuation at most once is the CPS of some term in direct style, and
/// `FnOnce` is that type. `KONT_INSPECT=product` prints the function in direct style.
mod berdine {
    use super::*;

    #[cps(continuation = k)]
    pub fn fib<R>(n: u64, k: impl FnOnce(u64) -> R) -> R {
        if n < 2 { k(n) } else { fib(n - 1, move |a| fib(n - 2, move |b| k(a + b))) }
    }

    /// A path that does not use the continuation is a jump.
    #[cps(continuation = k)]
    pub fn product(factors: &[u64], k: impl FnOnce(u64) -> String) -> String {
        match factors {
            [] => k(1),
            [0, ..] => "zero".to_owned(),
            [first, rest @ ..] => product(rest, move |others| k(first * others)),
        }
    }

    #[test]
    fn a_continuation_that_is_used_once_is_a_return() {
        assert_eq!(fib(10, |n| [n]), [55]);
        assert_eq!(product(&vec![1; 100_000], |n| n.to_string()), "1");
    }

    #[test]
    fn a_continuation_that_is_dropped_is_a_jump() {
        assert_eq!(product(&[u64::MAX, 2, 0], |n| n.to_string()), "zero");
    }
}

fn main() {
    println!("Kim and Yi, every annotation: {:?}", kim_and_yi::every_annotation());
    println!("Thielecke, three kinds of go: {:?}", thielecke::static_dynamic_and_return_go());
    println!("Landin, J: {}", thielecke::landins_j());
    println!("Kameyama, two tags: {:?}", kameyama::inner_and_outer_tag());
    println!("Filinski, reflect and reify: {:?}", filinski::quarter_plus_one(12));
    println!("Reppy, nested loops: {:?}", reppy::pairs(3).collect::<Vec<_>>());
    let back = berdine::fib(10, |n| berdine::product(&[n, 2], |n| n.to_string()));
    println!("Berdine, O'Hearn and Thielecke, back to direct style: {back}");
}
