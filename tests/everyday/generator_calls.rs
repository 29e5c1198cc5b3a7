//! Where a visible generator's call is its iterator, and the calls that end a generator's blocks.

use crate::common::{Noisy, log, logged};
use kont::prelude::*;

#[cps]
mod numbers {
    use super::*;

    #[cps(yields(u32))]
    pub fn up_to(top: u32) {
        if top > 0 {
            up_to(top - 1);
            yield_!(top);
        }
    }

    #[cps(yields(u32), throws(char))]
    fn failing() {
        yield_!(1);
        go!('x');
    }

    #[cps(yields(u32), resumes(u32))]
    fn ask() -> u32 {
        yield_!(0)
    }

    fn total<I: IntoIterator<Item = u32>>(items: I) -> u32 {
        items.into_iter().sum()
    }

    #[cps(yields(u32), throws(char))]
    pub fn mixed() {
        for n in up_to(2) {
            yield_!(10 * n);
        }
        for item in &mut failing() {
            yield_!(item.unwrap_or(7));
        }
        yield_!(up_to(3).chain(up_to(2)).sum());
        yield_!(total(up_to(4)));
        for (at, n) in (5..).zip(up_to(1)) {
            yield_!(at + n);
        }
        assert!(up_to(2).eq([1, 2]));
    }

    #[cps(yields(String))]
    pub fn of_another_type() {
        yield_!(up_to(3).map(|n| n.to_string()).collect());
    }

    #[cps(yields(u32))]
    #[allow(clippy::let_unit_value, clippy::unit_arg)]
    pub fn as_unit() {
        let _ = up_to(1);
        let () = up_to(1);
        let _done: () = up_to(1);
        let _same = up_to(1).eq(&());
        let _wrapped: Option<()> = up_to(1).into();
    }

    #[cps(yields(u32), resumes(u32))]
    pub fn doubled_answer() -> u32 {
        ask().pow(2)
    }
}

#[test]
fn a_loop_or_a_method_takes_the_iterator() {
    assert!(numbers::mixed().map(Result::unwrap).eq([10, 20, 1, 7, 9, 10, 6]));
    assert!(numbers::of_another_type().eq(["123"]));
}

#[test]
fn what_takes_a_unit_or_a_result_stays_a_c_call() {
    assert_eq!(numbers::as_unit().count(), 5);
    let mut asking = numbers::doubled_answer();
    assert_eq!((asking.start(), asking.resume(3)), (State::Yielded(0), State::Complete(9)));
}

struct Bits;

#[cps]
impl Bits {
    #[cps(yields(String))]
    fn strings(&self, length: u32) {
        if length == 0 {
            return yield_!(String::new());
        }
        for rest in self.strings(c!(Self::less(length))) {
            yield_!(format!("{rest}0"));
            yield_!(format!("{rest}1"));
        }
    }

    fn less(n: u32) -> u32 {
        n - 1
    }
}

#[test]
fn a_generator_loops_over_itself() {
    assert!(Bits.strings(2).eq(["00", "01", "10", "11"]));
}

fn fail() -> ! {
    panic!("never")
}

fn any<T: Default>(_: &Noisy) -> T {
    T::default()
}

macro_rules! ending_in_calls {
    ($name:ident $(, $lowering:ident)?) => {
        #[cps(yields(()) $(, $lowering)?)]
        fn $name(n: u32) {
            if n > 5 {
                fail()
            }
            match n {
                0 => Default::default(),
                1 => {
                    let _local = Noisy("local", n);
                    any(&Noisy("temporary", n))
                }
                _ => std::iter::repeat_n((), log("turn", n) as usize).collect(),
            }
            yield_!();
            if n > 0 {
                $name(n - 1)
            }
        }
    };
}

ending_in_calls!(by_closures, closures);
ending_in_calls!(by_pinning, pinned);

#[test]
fn a_call_that_ends_a_block_keeps_its_type_and_its_temporaries() {
    assert_eq!((by_closures(2).count(), logged().as_str()), (3, "turn2 temporary1 local1"));
    assert_eq!((by_pinning(2).count(), logged().as_str()), (3, "turn2 temporary1 local1"));
}
