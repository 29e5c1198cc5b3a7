//! Generates first-order functions, and prints them in direct style and in CPS. The first is the
//! reference for the second, both as plain Rust with boxes and with `continuation = k`.
//!
//! Every value is a `u32`, and so is the answer: only its meaning tells a result from an early exit.
//! No local needs dropping, as those drop sooner with the option.

use crate::choices::{Choices, when};
use crate::program::{Annotation, Text, Variant};

enum Term {
    /// A variable or a number.
    Atom(String),
    /// `log` or `mix`, which show in the trace.
    Effect(&'static str, Vec<Term>),
    /// A call of the function with this number, where `n > 0`.
    Call(usize, Box<Term>),
    Let(&'static str, Box<Term>, Box<Term>),
    IfEven(Box<Term>, Box<[Term; 2]>),
    Match(Box<Term>, Box<[Term; 3]>),
    Exit(Box<Term>, Exit),
}

#[derive(Clone, Copy)]
enum Exit {
    Value,
    Return,
    InMacro,
}

/// Each hides the last of its name.
const VARIABLES: [&str; 3] = ["a", "b", "c"];

struct Builder<'c> {
    choices: &'c mut Choices,
    functions: usize,
    may_exit: bool,
    scope: Vec<&'static str>,
    calls: usize,
}

impl Builder<'_> {
    fn term(&mut self, depth: usize, may_call: bool) -> Term {
        let start = self.choices.made.len();
        let inner = |weight| when(depth > 0, weight);
        let (call, exit) = (when(may_call, inner(8)), when(self.may_exit, inner(1)));
        let kinds = [2, inner(2), inner(4), call, inner(3), inner(2), inner(1), exit];
        let kind = self.choices.weighted(&Vec::from_iter(kinds.into_iter().zip(0..)));
        let part = |this: &mut Self| this.term(depth - 1, may_call);
        let term = match kind {
            0 if self.choices.percent(75) => Term::Atom(self.choices.pick(&self.scope).to_owned()),
            0 => Term::Atom(format!("{}_u32", self.choices.below(9))),
            1 => Term::Effect("log", vec![part(self)]),
            2 => Term::Effect("mix", vec![part(self), part(self)]),
            3 => {
                self.calls += 1;
                Term::Call(self.choices.below(self.functions), part(self).into())
            }
            4 => {
                let (name, value) = (self.choices.pick(&VARIABLES), part(self));
                self.scope.push(name);
                let body = part(self);
                self.scope.pop();
                Term::Let(name, value.into(), body.into())
            }
            5 => Term::IfEven(part(self).into(), [part(self), part(self)].into()),
            6 => Term::Match(part(self).into(), [part(self), part(self), part(self)].into()),
            _ => {
                let exit = self.choices.pick(&[Exit::Value, Exit::Return, Exit::InMacro]);
                Term::Exit(part(self).into(), exit)
            }
        };
        self.choices.end_node(start);
        term
    }
}

/// An early exit is an `Err`.
fn direct(term: &Term) -> String {
    match term {
        Term::Atom(text) => text.clone(),
        Term::Effect(name, operands) => {
            format!("{name}({})", Vec::from_iter(operands.iter().map(direct)).join(", "))
        }
        Term::Call(callee, argument) => format!("f{callee}(n - 1, {})?", direct(argument)),
        Term::Let(name, value, body) => {
            format!("({{ let {name} = {}; {} }})", direct(value), direct(body))
        }
        Term::IfEven(test, branches) => if_even(&direct(test), branches.each_ref().map(direct)),
        Term::Match(test, arms) => match_third(&direct(test), arms.each_ref().map(direct)),
        Term::Exit(answer, _) => format!("Err::<u32, u32>({})?", direct(answer)),
    }
}

fn if_even(test: &str, [even, odd]: [String; 2]) -> String {
    format!("(if {test} % 2 == 0 {{ {even} }} else {{ {odd} }})")
}

fn match_third(test: &str, [zero, one, two]: [String; 3]) -> String {
    format!("(match {test} % 3 {{ 0 => {zero}, 1 => {one}, _ => {two} }})")
}

/// What is left to do with a value.
#[derive(Clone, Copy)]
enum Rest<'r> {
    K,
    Code(&'r dyn Fn(&str) -> String),
}

/// The one-pass CPS transform. Each branch gets its own copy of the rest.
struct Cps {
    is_boxed: bool,
    names_made: std::cell::Cell<usize>,
}

type Names<'n> = &'n [(&'static str, String)];

impl Cps {
    fn fresh(&self) -> String {
        format!("v{}", self.names_made.replace(self.names_made.get() + 1))
    }

    fn give(rest: Rest<'_>, atom: &str) -> String {
        match rest {
            Rest::K => format!("k({atom})"),
            Rest::Code(code) => code(atom),
        }
    }

    /// `names` renames the variables, as the rest moves into their scope.
    fn term(&self, term: &Term, names: Names<'_>, rest: Rest<'_>) -> String {
        let then = |first, code: &dyn Fn(&str) -> String| self.term(first, names, Rest::Code(code));
        let named = |value: String| {
            let name = self.fresh();
            match rest {
                Rest::K => format!("k({value})"),
                Rest::Code(code) => format!("{{ let {name} = {value}; {} }}", code(&name)),
            }
        };
        let branch = |it| self.term(it, names, rest);
        match term {
            Term::Atom(text) => {
                let renamed = names.iter().rfind(|(name, _)| name == text);
                Self::give(rest, renamed.map_or(text, |(_, atom)| atom))
            }
            Term::Effect(name, operands) => then(&operands[0], &|first| match operands.get(1) {
                None => named(format!("{name}({first})")),
                Some(it) => then(it, &|second| named(format!("{name}({first}, {second})"))),
            }),
            Term::Call(callee, argument) => then(argument, &|argument| {
                let Rest::Code(code) = rest else {
                    return format!("f{callee}(n - 1, {argument}, k)");
                };
                let name = self.fresh();
                let closure = format!("move |{name}| {}", code(&name));
                let closure = if self.is_boxed { format!("Box::new({closure})") } else { closure };
                format!("f{callee}(n - 1, {argument}, {closure})")
            }),
            Term::Let(name, value, body) => then(value, &|atom| {
                self.term(body, &[names, &[(*name, atom.to_owned())]].concat(), rest)
            }),
            Term::IfEven(test, branches) => {
                then(test, &|test| if_even(test, branches.each_ref().map(branch)))
            }
            Term::Match(test, arms) => {
                then(test, &|test| match_third(test, arms.each_ref().map(branch)))
            }
            Term::Exit(answer, exit) => then(answer, &|answer| match exit {
                Exit::Value => answer.to_owned(),
                Exit::Return => format!("{{ return {answer}; }}"),
                Exit::InMacro => format!("{{ leave!({answer}); unreachable!() }}"),
            }),
        }
    }
}

/// The CPS of a program grows with the product of its branches.
const LONGEST: usize = 2500;

pub fn generate(choices: &mut Choices) -> Option<Text> {
    let (functions, may_exit) = (1 + choices.below(3), choices.percent(50));
    let is_boxed = choices.percent(50);
    let mut builder = Builder { choices, functions, may_exit, scope: vec!["n", "a"], calls: 0 };
    let bodies =
        Vec::from_iter((0..functions).map(|_| [builder.term(1, false), builder.term(3, true)]));
    let module =
        |attribute: &str, function: &dyn Fn(&[Term; 2]) -> String, marks: &str, call: &str| {
            let items = bodies
                .iter()
                .enumerate()
                .map(|(at, it)| format!("{marks} pub fn f{at}{} ", function(it)));
            format!(
                "#[allow(unused)] macro_rules! leave {{ ($answer:expr) => {{ return $answer }} }} \
             {attribute} mod m {{ #![allow(unused)] use super::*; {} }} \
             pub fn run(input: u32) -> String {{ {call}.to_string() }}",
                String::from_iter(items)
            )
        };
    let in_direct_style = |[base, step]: &[Term; 2]| {
        let (base, step) = (direct(base), direct(step));
        format!(
            "(n: u32, a: u32) -> Result<u32, u32> {{ Ok(if n == 0 {{ {base} }} else {{ {step} }}) }}"
        )
    };
    let in_cps = |attribute, marks, is_boxed| {
        let function = |body: &[Term; 2]| {
            let cps = Cps { is_boxed, names_made: 0.into() };
            let [base, step] = body.each_ref().map(|it| cps.term(it, &[], Rest::K));
            let k =
                if is_boxed { "Box<dyn FnOnce(u32) -> u32>" } else { "impl FnOnce(u32) -> u32" };
            format!("(n: u32, a: u32, k: {k}) -> u32 {{ if n == 0 {{ return {base}; }} {step} }}")
        };
        module(attribute, &function, marks, "m::f0(input, 5, Box::new(caught))")
    };
    let option = "#[cps(continuation = k)]";
    let variants = [
        (
            Annotation::Plain,
            module(
                "",
                &in_direct_style,
                "",
                "m::f0(input, 5).map_or_else(|answer| answer, caught)",
            ),
        ),
        (Annotation::PlainCps, in_cps("", "", true)),
        (Annotation::Default, in_cps("#[kont::cps]", option, is_boxed)),
        (Annotation::Pinned, in_cps("#[kont::cps(pinned)]", option, is_boxed)),
    ];
    let is_fit = builder.calls > 0 && variants[1].1.len() <= LONGEST;
    let variant = |(annotation, source)| Variant { annotation, source, may_fail_checks: false };
    is_fit.then(|| Text { variants: variants.map(variant).into(), interpreted: None })
}
