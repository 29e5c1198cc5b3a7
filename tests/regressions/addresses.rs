//! A value whose address has been taken stays where it is across a C call.

use kont::prelude::*;
use std::cell::Cell;

thread_local!(static SEEN: Cell<usize> = const { Cell::new(0) });

fn address(value: &u64) -> usize {
    std::ptr::from_ref(value).addr()
}

fn publish(value: &u64) -> bool {
    SEEN.set(address(value));
    true
}

#[cps]
mod stays {
    use super::*;

    #[cps(yields(()))]
    fn pause() {
        yield_!(());
    }

    #[cps(yields(()))]
    pub fn in_a_macro(n: u64) -> bool {
        assert!(publish(&n));
        pause();
        SEEN.get() == address(&n)
    }

    #[cps(yields(()))]
    #[allow(clippy::toplevel_ref_arg)]
    pub fn by_a_pattern(n: u64) -> bool {
        {
            let ref own = n;
            publish(own);
        }
        pause();
        SEEN.get() == address(&n)
    }

    #[cps(yields(()))]
    pub fn in_a_loop(n: u64) -> bool {
        for turn in 0..2 {
            pause();
            if turn == 1 {
                return SEEN.get() == address(&n);
            }
            publish(&n);
        }
        false
    }

    #[cps(yields(()), closures)]
    pub fn forced(n: u64) -> bool {
        publish(&n);
        pause();
        SEEN.get() == address(&n)
    }
}

fn result(mut coroutine: impl Coroutine<Resume = (), Return = bool>) -> bool {
    let mut state = coroutine.start();
    loop {
        match state {
            State::Yielded(_) => state = coroutine.resume(()),
            State::Complete(result) => return result,
        }
    }
}

#[test]
fn a_variable_keeps_its_address() {
    assert!(result(stays::in_a_macro(1)));
    assert!(result(stays::by_a_pattern(1)));
    assert!(result(stays::in_a_loop(1)));
    assert!(result(stays::forced(1)));
}
