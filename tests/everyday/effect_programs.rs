//! Effects, after the ideas in OCaml's manual.

mod exchange {
    use kont::prelude::*;

    enum Status<'r> {
        Complete(i32),
        Suspended(i32, Continuation<'r, i32, Status<'r>>),
    }

    #[cps(answer('r, Status<'r>))]
    fn exchange<'r>(message: i32) -> i32 {
        shift!(move |k| Status::Suspended(message, k))
    }

    #[cps]
    fn run_both<'r>(a: Status<'r>, b: Status<'r>) -> (i32, i32) {
        match (a, b) {
            (Status::Complete(x), Status::Complete(y)) => (x, y),
            (Status::Suspended(x, left), Status::Suspended(y, right)) => {
                run_both(left.resume(y), right.resume(x))
            }
            _ => panic!("improper synchronization"),
        }
    }

    #[test]
    fn two_tasks_swap_messages() {
        let a = reset!(|| Status::Complete(c!(exchange(0)) + c!(exchange(1))));
        let b = reset!(|| Status::Complete(c!(exchange(21)) * c!(exchange(21))));
        assert_eq!(run_both(a, b), (42, 0));
    }
}

mod invert {
    use kont::prelude::*;

    #[cps]
    mod inversion {
        use super::*;

        pub fn each_char<F>(text: &str, mut f: C![F])
        where
            F: FnMut(char),
        {
            for letter in text.chars() {
                f(letter);
            }
        }

        pub fn invert(text: &str) -> impl Iterator<Item = char> {
            generator!(move || each_char(text, |letter| yield_!(letter)))
        }
    }

    #[test]
    fn a_push_becomes_a_pull() {
        let mut letters = inversion::invert("OC");
        assert_eq!([letters.next(), letters.next(), letters.next()], [Some('O'), Some('C'), None]);
    }
}

mod state {
    use kont::prelude::*;

    #[cps]
    trait Store<T> {
        fn get(&mut self) -> T;
        fn put(&mut self, value: T);
    }

    struct History<T>(Vec<T>);

    #[cps(twin)]
    impl<T: Clone> Store<T> for History<T> {
        fn get(&mut self) -> T {
            self.0.last().unwrap().clone()
        }

        fn put(&mut self, value: T) {
            self.0.push(value);
        }
    }

    #[cps]
    fn count_down(store: &mut impl Store<u32>) {
        let n = c!(store.get());
        if n > 0 {
            c!(store.put(n - 1));
            count_down(store);
        }
    }

    #[test]
    fn the_handler_keeps_each_state() {
        let mut history = History(vec![2]);
        count_down(&mut history);
        assert_eq!(history.0, [2, 1, 0]);
    }
}

mod resumable_failure {
    use kont::prelude::*;

    #[cps]
    mod sums {
        use super::*;

        pub type Recover<'a> = C![Box<dyn Fn(&str) -> i32 + 'a>];

        pub struct Handlers<'a> {
            pub on_failure: Recover<'a>,
        }

        fn sum(text: &str, handlers: &Handlers) -> i32 {
            let mut total = 0;
            for word in text.split(' ') {
                total += match word.parse() {
                    Ok(n) => n,
                    Err(_) => (handlers.on_failure)(word),
                };
            }
            total
        }

        pub fn lenient(text: &str) -> i32 {
            sum(text, &Handlers { on_failure: Box::new(|word| word.len() as i32) })
        }

        pub fn strict(text: &str) -> Result<i32, String> {
            here!(|l| Ok(sum(
                text,
                &Handlers { on_failure: Box::new(move |word| go!(l, Err(word.to_owned()))) }
            )))
        }
    }

    #[test]
    fn a_handler_resumes_or_leaves() {
        assert_eq!(sums::lenient("1 two 3"), 7);
        assert_eq!(sums::strict("1 two 3"), Err("two".to_owned()));
    }
}

mod transaction {
    use kont::prelude::*;
    use std::cell::Cell;

    #[cps(answer('r, Result<(), String>))]
    fn update<'r>(cell: &'r Cell<i32>, value: i32) {
        shift!(move |k| {
            let old = cell.replace(value);
            k.resume(()).inspect_err(|_| cell.set(old))
        })
    }

    fn withdraw(balance: &Cell<i32>, amount: &str) -> Result<(), String> {
        reset!(|| {
            c!(update(balance, balance.get() - 1));
            let amount: i32 = amount.parse().map_err(|_| "not a number")?;
            c!(update(balance, balance.get() - amount));
            Ok(())
        })
    }

    #[test]
    fn a_failure_rolls_back() {
        let balance = Cell::new(10);
        assert_eq!((withdraw(&balance, "4"), balance.get()), (Ok(()), 5));
        assert_eq!((withdraw(&balance, "x").is_err(), balance.get()), (true, 5));
    }
}
