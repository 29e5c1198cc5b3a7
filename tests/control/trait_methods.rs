//! Provided methods and methods with options, through `dyn`, in plain impls and in twin impls.

use crate::common::on_a_small_stack;
use kont::prelude::*;

under_each_lowering!(
    #[cps]
    trait Counter {
        fn step(&self) -> u32;

        fn count(&self, n: u32) -> u32 {
            if n == 0 { 0 } else { self.step() + self.count(n - 1) }
        }
    }

    struct Ones;

    #[cps(N)]
    impl Counter for Ones {
        fn step(&self) -> u32 {
            1
        }
    }

    struct Overriding;

    #[cps(N)]
    impl Counter for Overriding {
        fn step(&self) -> u32 {
            1
        }

        fn count(&self, n: u32) -> u32 {
            500 + n
        }
    }

    struct Metered<'r>(Prompt<'r, u32>);

    #[cps(twin)]
    impl Counter for Metered<'_> {
        fn step(&self) -> u32 {
            shift!(self.0, |k| 100 + k.resume(2))
        }
    }

    #[cps]
    fn count_with(counter: &dyn Counter, n: u32) -> u32 {
        c!(counter.count(n))
    }

    #[test]
    fn a_plain_impl_keeps_or_overrides_a_provided_method() {
        assert_eq!((count_with(&Ones, 3), count_with(&Overriding, 3)), (3, 503));
    }

    #[test]
    #[cps(pinned)]
    fn a_capture_passes_through_a_provided_method() {
        assert_eq!(reset!(|p| c!(count_with(&Metered(p), 3))), 306);
    }

    #[test]
    fn deep_provided_method() {
        let got = on_a_small_stack(|| reset!(|p| c!(count_with(&Metered(p), 50_000))));
        assert_eq!(got, 5_100_000);
    }

    #[cps]
    trait Shelf {
        #[cps(yields(u32))]
        fn items(&self);

        #[cps(throws(usize))]
        fn item(&self, at: usize) -> u32;
    }

    struct Listed(Vec<u32>);

    #[cps(N)]
    impl Shelf for Listed {
        fn items(&self) -> Box<dyn Iterator<Item = u32> + '_> {
            Box::new(self.0.iter().copied())
        }

        fn item(&self, at: usize) -> Result<u32, usize> {
            self.0.get(at).copied().ok_or(at)
        }
    }

    /// Another shelf, after one item of its own.
    struct Prefixed<'s>(u32, &'s dyn Shelf);

    #[cps(twin)]
    impl Shelf for Prefixed<'_> {
        #[cps(yields(u32))]
        fn items(&self) {
            yield_!(self.0);
            c!(self.1.items());
        }

        #[cps(throws(usize))]
        fn item(&self, at: usize) -> u32 {
            if at == 0 { self.0 } else { c!(self.1.item(at - 1)) }
        }
    }

    #[test]
    fn yields_through_dyn() {
        let last = Listed(vec![3, 4]);
        let rest = Prefixed(2, &last);
        let shelf: &dyn Shelf = &Prefixed(1, &rest);
        assert_eq!(shelf.items().collect::<Vec<_>>(), [1, 2, 3, 4]);
    }

    #[test]
    #[cps(pinned)]
    fn throws_through_dyn() {
        let rest = Listed(vec![3, 4]);
        let shelf: &dyn Shelf = &Prefixed(1, &rest);
        assert_eq!([0, 2, 5].map(|at| shelf.item(at)), [Ok(1), Ok(4), Err(4)]);
        assert_eq!(catch!(|| 10 * c!(shelf.item(1))), Ok(30));
        assert_eq!(catch!(|| 10 * c!(shelf.item(3))), Err(2));
    }
);
