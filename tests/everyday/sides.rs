//! A function value keeps its side through aliases, fields and patterns.

use crate::common::on_a_small_stack;
use kont::prelude::*;
use std::collections::HashMap;
use std::rc::Rc;

#[cps]
mod parsers {
    use super::*;

    pub type Matcher = C![Box<dyn Fn(&str) -> Option<&str>>];
    type Parser<'a, T> = C![Rc<dyn Fn(&'a str) -> Option<(T, &'a str)> + 'a>];
    type Plain = Box<dyn Fn(&str) -> Option<&str>>;
    type Both = (Plain, Matcher);

    pub fn letter(wanted: char) -> Matcher {
        Box::new(move |text| text.strip_prefix(wanted))
    }

    fn then(first: Matcher, second: Matcher) -> Matcher {
        Box::new(move |text| second(first(text)?))
    }

    fn maybe(wanted: char) -> Result<Matcher, ()> {
        Ok(Box::new(move |text| Some(text.trim_start_matches(wanted))))
    }

    fn digit<'a>() -> Parser<'a, u32> {
        Rc::new(|text| Some((text.chars().next()?.to_digit(10)?, &text[1..])))
    }

    fn twice<'a, T: 'a>(parser: Parser<'a, T>) -> Parser<'a, [T; 2]> {
        let again = Rc::clone(&parser);
        Rc::new(move |text| {
            let (first, text) = parser(text)?;
            let (second, text) = again(text)?;
            Some(([first, second], text))
        })
    }

    #[allow(clippy::type_complexity)]
    fn as_written((plain, c): (Box<dyn Fn(&str) -> Option<&str>>, Matcher)) -> bool {
        plain("ab") == c("ab")
    }

    #[test]
    fn through_aliases() {
        let both = then(letter('a'), Box::new(|text| text.strip_prefix('b')));
        assert_eq!((both("ab"), both("ba")), (Some(""), None));
        assert_eq!(maybe('a').unwrap()("aab"), Some("b"));
        assert_eq!(twice(digit())("123"), Some(([1, 2], "3")));
        let cast = Box::new(|text| text.get(1..)) as Matcher;
        assert_eq!(cast("ab"), Some("b"));
    }

    #[test]
    fn glue_converts_to_an_alias_and_from_it() {
        let plain: Plain = letter('a');
        let matcher = then(plain, n!(letter('b')));
        assert_eq!(c!((matcher)("abc")), Some("c"));
        let both: Both = (letter('a'), letter('a'));
        assert!(as_written(both));
    }
}

#[cps]
mod fields {
    use super::*;

    type Step<'a> = C![Box<dyn Fn(u32) -> u32 + 'a>];

    #[derive(Default)]
    struct Machine<'a> {
        steps: Vec<Step<'a>>,
        named: HashMap<&'a str, Step<'a>>,
        last: Option<Step<'a>>,
    }

    struct Parser<T>(C![Box<dyn Fn(&str) -> T>]);

    struct Borrowing<'a> {
        r#fn: &'a C![dyn Fn(u32) -> u32],
    }

    enum Rule {
        Map(Step<'static>),
        Both { first: Box<Rule>, second: Step<'static> },
    }

    impl<'a> Machine<'a> {
        fn new(last: Step<'a>) -> Self {
            Self { steps: vec![Box::new(|n| n + 1)], last: Some(last), ..Self::default() }
        }

        fn add(&mut self, step: Step<'a>) {
            self.steps.push(step);
        }

        fn run(&self, mut n: u32) -> u32 {
            for (_, step) in self.steps.iter().enumerate().rev() {
                n = step(n);
            }
            if let Some(step) = self.named.get("extra") {
                n = step(n);
            }
            self.last.as_ref().map_or(n, |_| 0) + self.last.as_ref().unwrap()(n)
        }
    }

    impl From<Parser<usize>> for usize {
        fn from(parser: Parser<usize>) -> Self {
            parser.0("abc")
        }
    }

    fn apply(rule: &Rule, n: u32) -> u32 {
        match rule {
            Rule::Map(step) => step(n),
            Rule::Both { first, second } => second(apply(first, n)),
        }
    }

    #[test]
    fn fields_take_closures_and_give_them_back() {
        let mut machine = Machine::new(Box::new(|n| n.pow(2)));
        machine.add(Box::new(|n| n.pow(3)));
        machine.steps.push(Box::new(|n| n.max(2)));
        machine.named.insert("extra", Box::new(|n| n.min(7)));
        assert_eq!((machine.run(0), machine.steps[0](1)), (49, 2));
        machine.last = Some(Box::new(|n| n.count_ones()));
        assert_eq!(machine.run(0), 3);
        assert_eq!(usize::from(Parser(Box::new(|text| text.len()))), 3);
        let borrowing = Borrowing { r#fn: &|n| n.pow(2) };
        assert_eq!((borrowing.r#fn)(3), 9);
    }

    struct Measure<T> {
        of: C![Box<dyn Fn(&T) -> usize>],
    }

    fn length() -> Measure<String> {
        Measure { of: Box::new(|text| text.len()) }
    }

    #[test]
    fn a_generic_field_takes_the_arguments_of_its_type() {
        let ones: Measure<u8> = Measure { of: Box::new(|n| n.count_ones() as usize) };
        let chosen = match (ones.of)(&3) {
            2 => length(),
            _ => unreachable!(),
        };
        assert_eq!((chosen.of)(&"abc".to_owned()), 3);
    }

    #[test]
    fn a_jump_passes_through_a_field() {
        let left = here!(|l| {
            let first = Box::new(Rule::Map(Box::new(|n| n + 1)));
            let rule = Rule::Both { first, second: Box::new(|n| n * 2) };
            let machine = Machine::new(Box::new(move |n| go!(l, n + 100)));
            c!(machine.run(apply(&rule, 1)))
        });
        assert_eq!(left, 105);
    }

    #[cps(twin = PipeC)]
    pub enum Pipe {
        End,
        Map(Box<dyn Fn(u64) -> u64>, Box<Pipe>),
    }

    pub fn flow(pipe: C![Pipe], x: u64) -> u64 {
        match pipe {
            PipeC::End => x,
            PipeC::Map(step, rest) => flow(*rest, step(x)),
        }
    }

    #[test]
    fn a_twin_has_its_fields_on_the_c_side() {
        let squaring = PipeC::Map(Box::new(|x| x.pow(2)), Box::new(PipeC::End));
        assert_eq!(c!(flow(squaring, 3)), 9);
        let plain: Pipe = Pipe::Map(Box::new(|x| x.pow(3)), Box::new(Pipe::End));
        assert_eq!(flow(plain, 2), 8);
    }
}

#[cps]
mod patterns {
    use super::*;

    pub fn chain(length: u32) -> C![Rc<dyn Fn(u32) -> u32>] {
        if length == 0 {
            return Rc::new(|n| n);
        }
        let (rest, step) = (chain(length - 1), 1);
        Rc::new(move |n| rest(n) + step)
    }

    fn plus(left: u32) -> C![impl Fn(u32) -> u32] {
        move |right| left + right
    }

    fn pair() -> C![(Box<dyn Fn() -> u32>, u32, Option<Box<dyn Fn() -> u32>>)] {
        (Box::new(|| 1), 2, Some(Box::new(|| 3)))
    }

    #[cps(yields(C![Box<dyn Fn() -> u32>]))]
    fn thunks() {
        yield_!(Box::new(c!(|| 5)));
    }

    pub fn all(
        steps: C![Vec<Box<dyn Fn(u32) -> u32>>],
        extra: &[C![Box<dyn Fn(u32) -> u32>]],
    ) -> u32 {
        let mut n = 0;
        for step in steps {
            n = step(n);
        }
        if let [first, ..] = extra { first(n) } else { n }
    }

    #[test]
    fn through_tuples_options_and_loops() {
        let (one, .., Some(three)) = pair() else { panic!() };
        let sum = one() + three() + pair().0();
        let total = all(vec![Box::new(|n| n + 1), Box::new(|n| n.pow(2) + 1)], &[]);
        assert_eq!((sum, total), (5, 2));
        for thunk in thunks() {
            assert_eq!(thunk(), 5);
        }
    }

    #[test]
    fn a_returned_function_is_called_at_once() {
        let sum = plus(1)(2) + chain(2)(1) + c!(plus(1))(plus(2)(3));
        assert_eq!((sum, plus(1)(1), Some(2).map(|n| plus(n)(n))), (12, 2, Some(4)));
    }
}

#[test]
fn such_calls_are_c() {
    let depth = on_a_small_stack(|| {
        let chain = patterns::chain(20_000);
        let depth = chain(0);
        // Its drop would recurse.
        std::mem::forget(chain);
        depth
    });
    assert_eq!(depth, 20_000);
}
