//! Generates a recursive function around `c!(chain, ..)`, to compare with std's own chain.
//!
//! Between two links the items are guards, which log their drops. In the tables, `«pattern»{..}` is a
//! closure, `#` a number that it computes from the guard `x`, and `N` a small number.

use crate::choices::Choices;
use crate::program::{Annotation, Text, Variant};

const SOURCES: &[&str] = &[
    "feed(0..N)",
    "feed(1..6)",
    "source.by_ref()",
    "feed(0..7).skip(N).step_by(2)",
    "vec![Guard(1), Guard(2), Guard(2), Guard(4)].into_iter()",
    "feed(0..Guard::new(4).get())",
];

const ADAPTERS: &[&str] = &[
    ".map(«x»{Guard::new(#)})",
    ".map(«x»{#; x})",
    ".filter(«x»{# % 3 != 0})",
    ".filter_map(«x»{maybe(#).map(Guard::new)})",
    ".filter_map(«x»{maybe(#)?; Some(x)})",
    ".flat_map(«x»{feed(10..10 + # % 3)})",
    ".flat_map(«x»{[Guard::new(#), x]})",
    ".map(«x»{(# % 2 == 0).then_some(x)}).flatten()",
    ".map(«x»{#}).map(Guard::new)",
    ".inspect(«x»{#;})",
    ".take_while(«x»{# % 5 != 0})",
    ".skip_while(«x»{# % 3 != 0})",
    ".map_while(«x»{(# % 5 != 0).then_some(x)})",
    ".enumerate().map(«(at, x)»{Guard::new(# + at as u32)})",
    ".zip(feed(20..2N)).map(«(x, _)»{Guard::new(#)})",
    ".zip(feed(20..2N)).map(|(_, other)| other)",
    ".take(log(N) as usize)",
    ".skip(Guard::new(N).get() as usize)",
];

/// Those that borrow the iterator.
const SEARCHES: &[&str] = &[
    ".any(«x»{# % 4 == 0})",
    ".all(«x»{# % 4 != 0})",
    ".find(«x»{# % 3 == 0})",
    ".find_map(«x»{(# % 3 == 0).then_some(x)})",
    ".position(«x»{# % 3 == 0})",
    ".try_for_each(«x»{if # % 4 == 0 { Err(x) } else { Ok(()) }})",
    ".try_fold(Guard::new(N), «sum, x»{Some(sum + Guard(maybe(#)?))})",
];

const CONSUMERS: &[&str] = &[
    ".count()",
    ".for_each(«x»{#;})",
    ".for_each(drop)",
    ".fold(Guard::new(N), «sum, x»{Guard::new(#) + sum})",
    ".next()",
    ".last()",
    ".max()",
    ".min()",
    ".max_by_key(«x»{# % 2})",
    ".min_by_key(«x»{# % 2})",
    ".map(«x»{#}).sum::<u32>()",
    ".map(«x»{u64::from(# % 5)}).product::<u64>()",
    ".map(«x»{maybe(#)}).sum::<Option<u32>>()",
    ".collect::<Vec<_>>()",
    ".collect::<std::collections::BTreeSet<_>>()",
    ".map(«x»{(# % 2, x)}).collect::<std::collections::BTreeMap<_, _>>()",
    ".map(«x»{#.to_string()}).collect::<String>()",
    ".map(«x»{if # % 4 == 0 { Err(x) } else { Ok(x) }}).collect::<Result<Vec<_>, _>>()",
    ".map(«x»{maybe(#).map(Guard::new)}).collect::<Option<Box<[_]>>>()",
];

const OPTIONS: &[&str] = &[
    "maybe(input + N).map(Guard::new)",
    "(input != 1).then(«»{let x = Guard::new(N); #; x})",
    "feed(0..N).find(«x»{# % 2 == 0})",
];

/// From an `Option` to another, perhaps through a `Result`.
const OPTION_LINKS: &[&str] = &[
    ".map(«x»{Guard::new(#)})",
    ".and_then(«x»{maybe(#)?; Some(x)})",
    ".filter(«x»{# % 3 != 0})",
    ".inspect(«x»{#;})",
    ".or_else(«»{let x = Guard::new(N); maybe(#).map(Guard::new)})",
    ".xor(maybe(N).map(Guard::new))",
    ".ok_or_else(«»{let x = Guard::new(N); #; x}).map(«x»{Guard::new(#)}).ok()",
    ".ok_or(Guard::new(N)).map_err(«x»{Guard::new(#)}).err()",
    ".ok_or(Guard::new(N)).and_then(«x»{if # % 2 == 0 { Ok(x) } else { Err(x) }}).ok()",
    ".ok_or(Guard::new(N)).or_else(«x»{if # % 2 == 0 { Ok(x) } else { Err(x) }}).ok()",
];

const OPTION_ENDS: &[&str] = &[
    "",
    ".map_or(Guard::new(N), «x»{Guard::new(#)})",
    ".map_or_else(«»{let x = Guard::new(N); #}, «x»{#})",
    ".map_or_else(u32::default, «x»{#})",
    ".unwrap_or_else(«»{let x = Guard::new(N); #; x})",
    ".is_some_and(«x»{# % 2 == 0})",
    ".is_none_or(«x»{# % 2 == 0})",
    ".ok_or(Guard::new(N)).map_or(Guard::new(N), «x»{Guard::new(#)})",
    ".ok_or(Guard::new(N)).map_or_else(«x»{#}, «x»{#})",
    ".ok_or(Guard::new(N)).unwrap_or_else(«x»{#; x})",
    ".ok_or(Guard::new(N)).is_ok_and(«x»{# % 2 == 0})",
    ".ok_or(Guard::new(N)).is_err_and(«x»{# % 2 == 0})",
];

const NUMBERS: &[&str] = &[
    "mix(x.get(), f(n - 1, input))",
    "c!(by_pinning(x.get() + input))",
    "x.plus(input)",
    "Guard::new(N).plus(c!(by_closures(x.get())))",
    "(if (x.get() + input) % 4 == 3 { go!(log(N)) } else { x.get() })",
    "c!(chain, feed(0..2).fold(x.get(), |sum, y| mix(sum, c!(by_pinning(y.get())))))",
];

/// With these, the time at which std drops an adapter depends on the types, or on the item that it is at.
const SPECIALISED: &[&str] = &[".flat", ".collect", ".sum::<Option", ".max", ".min", ".skip"];

/// The same goes for guards that the first of a pair holds, where the second is in the chain too.
const UNORDERED: &[(&str, &str)] = &[
    ("vec![", ".collect"),
    ("[Guard::new(", ".collect"),
    ("[Guard::new(", ".sum::<Option"),
    (".flat", ".last"),
    ("[Guard::new(", "vec!["),
];

const WITHOUT_KONT: &str = "macro_rules! c { (chain, $all:expr) => { $all }; ($call:expr) => { $call } } \
    macro_rules! here { ($body:expr) => { landing($body) } } \
    macro_rules! go { ($value:expr) => { jump($value) } }";

struct Builder<'c> {
    choices: &'c mut Choices,
    /// What the closures capture is declared by these, and logged by those.
    before: String,
    after: String,
}

impl Builder<'_> {
    fn link(&mut self, table: &[&str], is_called_once: bool) -> String {
        let start = self.choices.made.len();
        let mut parts = self.choices.pick(table).split('«');
        let mut link = parts.next().unwrap_or_default().to_owned();
        for (pattern, rest) in parts.filter_map(|part| part.split_once('»')) {
            let (capture, first) = self.capture(is_called_once);
            let rest = rest[1..].replace('#', self.choices.pick(NUMBERS));
            link += &format!("{capture} |{pattern}| {{ {first} {rest}");
        }
        while let Some(at) = link.find('N') {
            link.replace_range(at..=at, &self.choices.below(6).to_string());
        }
        self.choices.end_node(start);
        link
    }

    /// `move` or nothing, and a statement that uses a variable from outside the closure.
    fn capture(&mut self, is_called_once: bool) -> (&'static str, String) {
        let name = format!("own{}", self.before.len());
        let (capture, value, statement) = match self.choices.below(9) {
            0..=3 => return ("", String::new()),
            4 => return ("move", String::new()),
            5 => ("", "0", format!("bump(&mut {name});")),
            6 => ("move", "0", format!("bump(&mut {name});")),
            7 if is_called_once => ("", "Guard::new(90)", format!("{name}.spend(1);")),
            _ => ("move", "feed(80..90)", format!("{name}.next();")),
        };
        let ty = if value == "0" { self.choices.pick(&["", ": u32"]) } else { "" };
        self.before += &format!("let mut {name}{ty} = {value};");
        if value == "0" {
            self.after += &format!("log({name});");
        }
        (capture, statement)
    }

    fn links(&mut self, table: &[&str], is_called_once: bool) -> String {
        (0..self.choices.below(4)).map(|_| self.link(table, is_called_once)).collect()
    }

    fn chain(&mut self) -> String {
        match self.choices.below(8) {
            0 => "source".to_owned() + &self.link(SEARCHES, false),
            1 | 2 => {
                self.link(OPTIONS, false)
                    + &self.links(OPTION_LINKS, true)
                    + &self.link(OPTION_ENDS, true)
            }
            3 | 4 => {
                self.link(SOURCES, false)
                    + &self.links(ADAPTERS, false)
                    + &self.link(SEARCHES, false)
            }
            _ => {
                self.link(SOURCES, false)
                    + &self.links(ADAPTERS, false)
                    + &self.link(CONSUMERS, false)
            }
        }
    }
}

pub fn generate(choices: &mut Choices) -> Option<Text> {
    let mut builder = Builder { choices, before: String::new(), after: String::new() };
    let (chain, Builder { before, after, .. }) = (builder.chain(), builder);
    if !["f(n", "c!", "go!"].iter().any(|operation| chain.contains(operation)) {
        return None;
    }
    if UNORDERED.iter().any(|(first, second)| chain.contains(first) && chain.contains(second)) {
        return None;
    }
    // Nor does std promise an order for what two closures own.
    let drops_in_turn = before.matches("feed").count() < 2
        && !SPECIALISED.iter().any(|method| chain.contains(method));
    let function = format!(
        "fn feed(items: std::ops::Range<u32>) -> Feed {{ Feed {{ items, drops_in_turn: {drops_in_turn} }} }} \
         #[cps] fn f(n: u32, input: u32) -> u32 {{ if n == 0 {{ return log(7); }} \
         let mut source = feed(30..35); {before} \
         let result = here!(|| {{ let result = mix(show(c!(chain, {chain})), log(1)); result }}); \
         {after} result }} \
         pub fn run(input: u32) -> String {{ f(1 + input / 2, input).to_string() }}"
    );
    let variant = |annotation, head: &str, function: &str| Variant {
        annotation,
        source: format!(
            "pub use all::run; #[allow(unused)] mod all {{ use super::*; {head} {function} }}"
        ),
        may_fail_checks: false,
    };
    let variants = vec![
        variant(Annotation::Plain, WITHOUT_KONT, &function.replace("#[cps]", "")),
        variant(Annotation::Default, "use kont::prelude::*;", &function),
    ];
    Some(Text { variants, interpreted: None })
}
