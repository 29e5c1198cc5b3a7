//! Coroutines, after the ideas in corosensei's documentation.

mod counter {
    use kont::prelude::*;

    #[test]
    fn values_go_both_ways() {
        let mut seen = vec![];
        let mut co = coroutine!(|| {
            for i in 0..3 {
                let input = yield_!(i);
                seen.push(input);
            }
        });
        let mut counter = 100;
        let mut state = co.start();
        while let State::Yielded(i) = state {
            counter += i;
            state = co.resume(counter);
        }
        drop(co);
        assert_eq!(seen, [100, 101, 103]);
    }
}

mod suspend_in_callback {
    use kont::prelude::*;

    enum Node {
        Leaf(i32),
        Branch(Vec<Node>),
    }

    #[cps]
    impl Node {
        fn visit<F: FnMut(i32)>(&self, callback: &mut C![F]) {
            match self {
                Node::Leaf(value) => callback(*value),
                Node::Branch(children) => {
                    for child in children {
                        c!(child.visit(callback));
                    }
                }
            }
        }

        #[cps(yields(i32))]
        fn leaves(&self) {
            self.visit(&mut |value| yield_!(value));
        }
    }

    #[test]
    fn a_visitor_becomes_an_iterator() {
        let tree = Node::Branch(vec![Node::Leaf(1), Node::Branch(vec![Node::Leaf(2)])]);
        assert_eq!(tree.leaves().collect::<Vec<_>>(), [1, 2]);
    }
}

mod cleanup {
    use kont::prelude::*;
    use std::cell::Cell;

    struct Guard<'a>(&'a Cell<bool>);

    impl Drop for Guard<'_> {
        fn drop(&mut self) {
            self.0.set(true);
        }
    }

    #[test]
    fn dropping_a_suspended_coroutine_cleans_up() {
        let dropped = Cell::new(false);
        let mut co = coroutine!(|| {
            let _guard = Guard(&dropped);
            yield_!();
            unreachable!();
        });
        co.start();
        assert!(!dropped.get());
        drop(co);
        assert!(dropped.get());
    }
}

mod round_robin {
    use kont::prelude::*;
    use std::{cell::RefCell, collections::VecDeque};

    type Task<'a> = Box<dyn Iterator<Item = ()> + 'a>;

    #[cps(yields(()))]
    fn worker(name: char, steps: u32, log: &RefCell<String>) {
        for _ in 0..steps {
            log.borrow_mut().push(name);
            yield_!();
        }
    }

    #[test]
    fn tasks_take_turns() {
        let log = RefCell::new(String::new());
        let mut ready: VecDeque<Task> = VecDeque::new();
        ready.push_back(Box::new(worker('a', 3, &log)));
        ready.push_back(Box::new(worker('b', 1, &log)));
        while let Some(mut task) = ready.pop_front() {
            if task.next().is_some() {
                ready.push_back(task);
            }
        }
        assert_eq!(*log.borrow(), "abaa");
    }
}

mod reader {
    use kont::prelude::*;

    #[cps]
    mod frames {
        use super::*;

        #[cps(yields(()), resumes(u8))]
        fn byte() -> u8 {
            yield_!()
        }

        #[cps(yields(()), resumes(u8), throws(std::string::FromUtf8Error))]
        pub fn text() -> String {
            let length = byte();
            let mut bytes = Vec::new();
            for _ in 0..length {
                bytes.push(byte());
            }
            String::from_utf8(bytes)?
        }
    }

    #[test]
    fn a_frame_is_read_byte_by_byte() {
        let mut co = frames::text();
        co.start();
        co.resume(2);
        co.resume(b'h');
        assert_eq!(co.resume(b'i'), State::Complete(Ok("hi".to_owned())));
    }
}
