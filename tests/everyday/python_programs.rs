//! Generators, after the ideas in Python's documentation.

mod permutations {
    use kont::prelude::*;

    #[cps(yields(Vec<T>))]
    fn permutations<T: Clone>(items: Vec<T>) {
        if items.len() <= 1 {
            yield_!(items);
            return;
        }
        for i in 0..items.len() {
            let mut rest = items.clone();
            let first = rest.remove(i);
            for mut tail in permutations(rest) {
                tail.insert(0, first.clone());
                yield_!(tail);
            }
        }
    }

    #[test]
    fn three_items_have_six_orders() {
        let all: Vec<_> = permutations(vec![1, 2, 3]).collect();
        assert_eq!((all.len(), &all[1]), (6, &vec![1, 3, 2]));
    }
}

mod inorder {
    use kont::prelude::*;

    struct Tree<T> {
        label: T,
        left: Option<Box<Tree<T>>>,
        right: Option<Box<Tree<T>>>,
    }

    impl<T> Tree<T> {
        #[cps(yields(&T))]
        fn inorder(&self) {
            if let Some(left) = &self.left {
                c!(left.inorder());
            }
            yield_!(&self.label);
            if let Some(right) = &self.right {
                c!(right.inorder());
            }
        }
    }

    #[test]
    fn labels_come_in_order() {
        let leaf = |label| Some(Box::new(Tree { label, left: None, right: None }));
        let tree = Tree { label: 'b', left: leaf('a'), right: leaf('c') };
        assert_eq!(tree.inorder().collect::<String>(), "abc");
    }
}

mod averager {
    use kont::prelude::*;

    #[cps]
    mod averages {
        use super::*;

        #[cps(yields(()), resumes(Option<f64>))]
        fn averager() -> f64 {
            let (mut total, mut count) = (0.0, 0);
            while let Some(term) = yield_!() {
                total += term;
                count += 1;
            }
            total / count as f64
        }

        #[cps(yields(()), resumes(Option<f64>))]
        pub fn grouper(results: &mut Vec<f64>) {
            loop {
                results.push(averager());
            }
        }
    }

    #[test]
    fn each_group_has_its_average() {
        let mut results = vec![];
        let mut co = averages::grouper(&mut results);
        co.start();
        for sent in [Some(1.0), Some(3.0), None, Some(5.0), None] {
            co.resume(sent);
        }
        drop(co);
        assert_eq!(results, [2.0, 5.0]);
    }
}

mod pipeline {
    use kont::prelude::*;

    #[cps]
    mod log {
        use super::*;

        #[cps(yields(&'a str))]
        fn lines<'a>(text: &'a str) {
            for line in text.lines() {
                yield_!(line.trim());
            }
        }

        #[cps(yields(&'a str))]
        fn grep<'a>(pattern: &str, lines: impl Iterator<Item = &'a str>) {
            for line in lines {
                if line.contains(pattern) {
                    yield_!(line);
                }
            }
        }

        #[cps(yields(u64), throws(String))]
        pub fn sizes(text: &str) {
            for (number, line) in grep("GET", lines(text)).enumerate() {
                let size = line.rsplit(' ').next().ok_or("no size")?;
                yield_!(size.parse().map_err(|_| format!("request {number}"))?);
            }
        }
    }

    #[test]
    fn the_stages_combine() {
        let sizes: Vec<_> = log::sizes("GET / 10\nPUT / 5\nGET /a -").collect();
        assert_eq!(sizes, [Ok(10), Err("request 1".to_owned())]);
    }
}

mod sieve {
    use kont::prelude::*;

    #[cps(yields(u64))]
    fn primes() {
        yield_!(2);
        for candidate in (3..).step_by(2) {
            if primes().take_while(|p| p * p <= candidate).all(|p| candidate % p != 0) {
                yield_!(candidate);
            }
        }
    }

    #[test]
    fn the_generator_consults_itself() {
        assert_eq!(primes().take(6).collect::<Vec<_>>(), [2, 3, 5, 7, 11, 13]);
    }
}
