//! Generates async functions, streams and `send` generators that call one another, to compare with
//! plain `async fn`s that box each call, return `Result`s and hand their items to the executor.
//!
//! One text serves both: `⟦with kont¦by hand⟧` marks where they differ.

use crate::choices::{Choices, when};
use crate::program::{Annotation, Text, Variant};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Future,
    Stream,
    Generator,
}

#[derive(Clone, Copy)]
enum Form {
    Number,
    Variable,
    Lent,
    Mix,
    Tick,
    Call,
    Temporary,
    Block,
    Branch,
    Either,
    Later,
    Race,
    InMacro,
    Delimiter,
    Machine,
    Check,
    Leave,
    Go,
}

struct Writer<'c> {
    choices: &'c mut Choices,
    kind: Kind,
    throws: bool,
    functions: usize,
    /// How many guards are in scope, from `g0` up.
    guards: usize,
    fuel: usize,
    numbers: u32,
}

pub fn generate(choices: &mut Choices) -> Option<Text> {
    let kind = choices.weighted(&[(3, Kind::Future), (2, Kind::Stream), (1, Kind::Generator)]);
    let (throws, functions) = (choices.percent(40), 1 + choices.below(2));
    let is_local = kind != Kind::Generator && choices.percent(20);
    let mut writer = Writer { choices, kind, throws, functions, guards: 0, fuel: 0, numbers: 0 };
    let items = String::from_iter((0..functions).map(|at| writer.function(at, is_local)));
    let steps = match kind {
        Kind::Future => "future",
        Kind::Stream => "⟦stream¦future⟧",
        Kind::Generator => "⟦generator¦future⟧",
    };
    let text = format!(
        "use executor::*; #[allow(warnings)] ⟦#[kont::cps]¦⟧ mod all {{ use super::*; use kont::prelude::*; {items} }} \
         pub fn run(input: u32) -> String {{ drive(|| {steps}(all::f0(input, Guard::new(0), lazy(1), Guard::new(2)))) }}"
    );
    let variant = |annotation, side| Variant {
        annotation,
        source: one_side(&text, side),
        may_fail_checks: false,
    };
    let variants = vec![variant(Annotation::Plain, 1), variant(Annotation::Default, 0)];
    Some(Text { variants, interpreted: None })
}

/// `text` with the first or the second side of each pair.
fn one_side(text: &str, side: usize) -> String {
    let mut open = Vec::new();
    let keep = |letter: &char| {
        match letter {
            '⟦' => open.push(0),
            '¦' => open.last_mut().into_iter().for_each(|at| *at = 1),
            '⟧' => _ = open.pop(),
            _ => return open.iter().all(|at| *at == side),
        }
        false
    };
    text.chars().filter(keep).collect()
}

impl Writer<'_> {
    fn function(&mut self, at: usize, is_local: bool) -> String {
        let options = [
            (self.kind != Kind::Future, "yields(u32)"),
            (self.throws, "throws(u32)"),
            (self.kind == Kind::Generator, "send"),
            (is_local, "local"),
        ];
        let options = Vec::from_iter(options.iter().filter(|it| it.0).map(|it| it.1)).join(", ");
        let keyword = if self.kind == Kind::Generator { "⟦¦async⟧" } else { "async" };
        let result = if self.kind == Kind::Future { "u32" } else { "()" };
        let result = if self.throws {
            format!("⟦{result}¦Result<{result}, u32>⟧")
        } else {
            result.to_owned()
        };
        let last = self.choices.pick(&["_last", "_", "ref last"]);
        (self.guards, self.fuel) = (1, 14);
        let (base, statements) = (self.result("log(n)"), self.statements());
        let value = self.expression();
        format!(
            "⟦#[cps({options})]¦⟧ pub {keyword} fn f{at}(n: u32, g0: Guard, lent: &Guard, {last}: Guard) -> {result} \
             {{ if n == 0 {{ return {base}; }} {statements} {} }} ",
            self.result(&value)
        )
    }

    /// What a function gives for `value`. One that yields gives nothing.
    fn result(&self, value: &str) -> String {
        let value =
            if self.kind == Kind::Future { value.to_owned() } else { format!("drop({value})") };
        if self.throws { format!("⟦¦Ok(⟧{value}⟦¦)⟧") } else { value }
    }

    fn statements(&mut self) -> String {
        String::from_iter((0..=self.choices.below(3)).map(|_| self.statement()))
    }

    fn statement(&mut self) -> String {
        let (start, yields) = (self.choices.made.len(), self.kind != Kind::Future);
        let form = self.choices.weighted(&[(2, 0), (3, 1), (1, 2), (when(yields, 4), 3), (3, 4)]);
        let value = if form == 4 { self.call() } else { self.expression() };
        let statement = match form {
            1 => {
                self.guards += 1;
                format!("let g{} = Guard::new({value});", self.guards - 1)
            }
            2 => format!("for _ in 0..2 {{ log({value}); }}"),
            3 => format!("⟦yield_!¦give⟧({value})⟦¦.await⟧;"),
            _ => format!("log({value});"),
        };
        self.choices.end_node(start);
        statement
    }

    /// A call that has not been awaited.
    fn invocation(&mut self) -> String {
        let (callee, first) = (self.choices.below(self.functions), self.expression());
        let lent = match self.choices.below(3) {
            0 => "lent".to_owned(),
            1 => format!("&g{}", self.choices.below(self.guards)),
            _ => format!("&Guard::new({})", self.number()),
        };
        format!("f{callee}(n - 1, Guard::new({first}), {lent}, Guard::new({}))", self.number())
    }

    fn call(&mut self) -> String {
        let (call, rethrow) = (self.invocation(), if self.throws { "⟦¦?⟧" } else { "" });
        let wait = if self.kind == Kind::Generator { "⟦¦.await⟧" } else { ".await" };
        let (open, close) = self.choices.pick(&[("", ""), ("⟦c!(¦⟧", "⟦)¦⟧")]);
        let call = format!("{open}⟦¦Box::pin(⟧{call}⟦¦)⟧{wait}{close}{rethrow}");
        if self.kind == Kind::Future { call } else { format!("({call}, 3).1") }
    }

    /// An N call, whose arguments are plain.
    fn future(&mut self) -> String {
        let (callee, first, last) =
            (self.choices.below(self.functions), self.number(), self.number());
        format!("⟦¦Box::pin(⟧f{callee}(n - 1, Guard::new({first}), lent, Guard::new({last}))⟦¦)⟧")
    }

    fn number(&mut self) -> u32 {
        self.numbers += 1;
        self.numbers
    }

    fn expression(&mut self) -> String {
        self.fuel = self.fuel.saturating_sub(1);
        let (start, nested) = (self.choices.made.len(), when(self.fuel > 0, 1));
        let (waits, is_future) = (self.kind != Kind::Generator, self.kind == Kind::Future);
        let form = self.choices.weighted(&[
            (2, Form::Number),
            (2, Form::Variable),
            (2, Form::Lent),
            (3 * nested, Form::Mix),
            (when(waits, 6 * nested), Form::Tick),
            (4 * nested, Form::Call),
            (2 * nested, Form::Temporary),
            (2 * nested, Form::Block),
            (2 * nested, Form::Branch),
            (nested, Form::Either),
            (when(is_future, nested), Form::Later),
            (when(is_future, nested), Form::Race),
            (nested, Form::InMacro),
            (nested, Form::Delimiter),
            (nested, Form::Machine),
            (when(self.throws, 2 * nested), Form::Check),
            (nested, Form::Leave),
            (when(self.throws, nested), Form::Go),
        ]);
        let expression = self.of_form(form);
        self.choices.end_node(start);
        expression
    }

    fn of_form(&mut self, form: Form) -> String {
        match form {
            Form::Number => format!("log({})", self.number()),
            Form::Variable => format!("g{}.get()", self.choices.below(self.guards)),
            Form::Lent => "lent.get()".to_owned(),
            Form::Mix => format!("mix({}, {})", self.expression(), self.expression()),
            Form::Tick => format!("tick({}).await", self.expression()),
            Form::Call => self.call(),
            Form::Temporary => {
                let method = self.choices.pick(&["plus", "spend"]);
                format!("Guard::new({}).{method}({})", self.expression(), self.expression())
            }
            Form::Block => {
                let outer = self.guards;
                let block = format!("({{ {} let value = {}; value }})", self.statements(), self.expression());
                self.guards = outer;
                block
            }
            Form::Branch => {
                let [test, first, second] = [(); 3].map(|()| self.expression());
                format!("(match Guard::new({test}).get() % 2 {{ 0 => {first}, _ => {second} }})")
            }
            Form::Either => format!("u32::from({} % 2 == 0 || {} % 2 == 0)", self.expression(), self.expression()),
            Form::Later => {
                let (later, first) = (self.future(), self.expression());
                format!("({{ let later = {later}; let first = {first}; mix(first, later.await.number()) }})")
            }
            Form::Race => format!("race({}, {}).await.number()", self.future(), self.future()),
            Form::InMacro => {
                let (number, rethrow) = (self.number(), if self.throws { "⟦¦?⟧" } else { "" });
                let wait = if self.kind == Kind::Generator { "⟦¦.await⟧" } else { ".await" };
                let call = format!("⟦c!¦Box::pin⟧(f0(n - 1, Guard::new({number}), &g0, Guard::new(0))⟦{wait}¦⟧)⟦¦.await⟧{rethrow}");
                format!("(vec![{call}].len() as u32)")
            }
            Form::Delimiter if self.throws => "⟦reset!(|| mix(c!(check(g0.get())), shift!(|k| k.resume(1))))¦mix(checked(g0.get())?, 1)⟧".to_owned(),
            Form::Delimiter => "⟦reset!(|| mix(g0.get(), shift!(|k| k.resume(1))))¦mix(g0.get(), 1)⟧".to_owned(),
            Form::Machine => format!("⟦c!¦⟧(by_pinning({}))", self.expression()),
            Form::Check => format!("⟦c!(check¦checked⟧({})⟦)¦?⟧", self.expression()),
            Form::Leave | Form::Go => {
                let (test, value) = (self.expression(), self.expression());
                let exit = match form {
                    Form::Go => format!("⟦go!¦return Err⟧({value})"),
                    _ => format!("return {}", self.result(&value)),
                };
                format!("(if {test} % 3 == 0 {{ {exit} }} else {{ log(5) }})")
            }
        }
    }
}
