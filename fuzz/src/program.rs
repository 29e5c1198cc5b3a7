//! A generated program: the variants to compile, and what they have to agree with.

use crate::choices::Choices;
use crate::functions::{self, Function};
use crate::{asynchronous, chains, coercions, control, direct_style, mistakes};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Generator {
    /// Ordinary functions, against the same function unannotated.
    Functions,
    /// Control operators, against an interpreter.
    Control,
    /// Ordinary functions with a mistake, against rustc's errors for them unannotated.
    Mistakes,
    /// Functions that rely on expected types, which have to compile if they do unannotated.
    Coercions,
    /// Functions in CPS with `continuation`, against the same without it and in direct style.
    DirectStyle,
    /// Structs and enums, against std's derives.
    Types,
    /// Method chains with C closures, against std's own.
    Chains,
    /// Async functions, streams and `send` generators, against the same functions boxed by hand.
    Async,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Edition {
    Rust2021,
    Rust2024,
}

impl Edition {
    pub const ALL: [Self; 2] = [Self::Rust2024, Self::Rust2021];

    pub fn year(self) -> &'static str {
        match self {
            Self::Rust2021 => "2021",
            Self::Rust2024 => "2024",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Annotation {
    /// None: this variant is the reference.
    Plain,
    Default,
    /// The default choice where warnings are allowed, so that none makes it pin.
    Unwarned,
    Pinned,
    Closures,
    /// None, in CPS with boxes.
    PlainCps,
}

pub struct Variant {
    pub annotation: Annotation,
    /// The items of a module, on one line. Among them is `pub fn run(input: u32) -> String`.
    pub source: String,
    /// The macro may refuse any forced `closures`. In this variant, rustc may too.
    pub may_fail_checks: bool,
}

pub struct Text {
    pub variants: Vec<Variant>,
    /// The trace to expect, where no variant is the reference.
    pub interpreted: Option<String>,
}

pub struct Program {
    pub generator: Generator,
    pub edition: Edition,
    pub seed: u64,
    pub(crate) choices: Choices,
    pub(crate) text: Text,
}

impl Program {
    /// The first program from `seed` that has something to transform.
    pub fn seeded(generator: Generator, edition: Edition, seed: u64) -> Self {
        let mut attempts = fastrand::Rng::with_seed(seed);
        loop {
            let choices = Choices::random(attempts.u64(..));
            if let Some(program) = Self::new(generator, edition, seed, choices) {
                return program;
            }
        }
    }

    pub(crate) fn new(
        generator: Generator,
        edition: Edition,
        seed: u64,
        mut choices: Choices,
    ) -> Option<Self> {
        let text = match generator {
            Generator::Functions => {
                functions::function(&mut choices, edition).map(Function::variants)
            }
            Generator::Mistakes => mistakes::generate(&mut choices, edition),
            Generator::Coercions => coercions::generate(&mut choices),
            Generator::Types => crate::types::generate(&mut choices),
            Generator::Chains => chains::generate(&mut choices),
            Generator::Async => asynchronous::generate(&mut choices),
            Generator::Control => control::generate(&mut choices),
            Generator::DirectStyle => direct_style::generate(&mut choices),
        }?;
        Some(Self { generator, edition, seed, choices, text })
    }

    /// A function that was not generated: `#[cps] fn f(n: u32)`, among other items.
    pub fn written(items: &str, edition: Edition) -> Self {
        let code = Vec::from_iter(items.lines().filter(|line| !line.trim().starts_with("//")));
        let (items, call) = (code.join(" "), "f(input)".to_owned());
        let text = Function { items, call, may_fail_checks: true }.variants();
        let (generator, choices) = (Generator::Functions, Choices::replay(Vec::new()));
        Self { generator, edition, seed: 0, choices, text }
    }

    pub fn size(&self) -> usize {
        self.text.variants[0].source.len()
    }
}
