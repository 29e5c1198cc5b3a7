//! Generates an enum and a struct that hold each other, and shows all that their derives do.
//!
//! In the tables, `$` is the inner type and `@` a value of it, and `~` is a number.

use crate::choices::{Choices, when};
use crate::program::{Annotation, Text, Variant};

pub const OBSERVER: &str = include_str!("observer.rs");

/// A type that does not recurse, a value, and the generic parameter that it needs.
const LEAVES: &[(&str, &str, &str)] = &[
    ("Loud", "loud(~)", ""),
    ("u8", "~", ""),
    ("usize", "usize::from(~)", ""),
    ("bool", "~ % 2 == 0", ""),
    ("()", "()", ""),
    ("String", "format!(\"a\\n{}\", ~)", ""),
    ("Vec<u16>", "vec![7, u16::from(~)]", ""),
    ("Vec<Byte>", "vec![7, ~]", ""),
    ("[Loud; 2]", "[loud(~), loud(~)]", ""),
    ("Option<(Loud,)>", "Some((loud(~),))", ""),
    ("Packed<u32>", "Packed { small: ~, wide: u32::from(~) }", ""),
    ("Rc<Open<[u8]>>", "Rc::new(Open { head: loud(~), tail: [~, ~] })", ""),
    ("Projected<Loud>", "Projected(Some(i16::from(~)))", ""),
    ("&'a u8", "&[1, 2][usize::from(~ % 2)]", "'a"),
    ("&'a str", "[\"x\", \"y\"][usize::from(~ % 2)]", "'a"),
    ("T", "loud(~)", "T"),
    ("Vec<T>", "vec![loud(~)]", "T"),
    ("[u8; N]", "[~; 2]", "N"),
];

const FLOAT: (&str, &str, &str) = ("f32", "[0.5, -1.25, f32::NAN][usize::from(~ % 3)]", "");

/// The first four hold their value on the heap.
const HOLDERS: &[(&str, &str)] = &[
    ("Box<$>", "Box::new(@)"),
    ("Vec<$>", "(0..1 + ~ % 2).map(|_| @).collect::<Vec<_>>()"),
    ("Rc<$>", "Rc::new(@)"),
    ("BTreeMap<u8, $>", "(0..1 + ~ % 2).map(|key| (key, @)).collect::<BTreeMap<_, _>>()"),
    ("Option<$>", "(~ % 8 > 0).then(|| @)"),
    ("VecDeque<$>", "(0..~ % 3).map(|_| @).collect::<VecDeque<_>>()"),
    ("std::sync::Arc<$>", "std::sync::Arc::new(@)"),
    ("Box<[$]>", "Box::from([@])"),
    ("Rc<[$]>", "Rc::from([@])"),
    ("[$; 2]", "[@, @]"),
    ("($,)", "(@,)"),
    ("(Loud, $, u8)", "(loud(~), @, ~)"),
    ("Alias<$>", "vec![(~, @)]"),
    ("Open<$>", "Open { head: loud(~), tail: @ }"),
    ("Result<$, u8>", "Ok(@)"),
];

const DERIVES: &[&str] = &[
    "Debug",
    "Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash",
    "Clone, std::fmt::Debug, PartialEq, PartialOrd",
    "Clone",
    "Hash, PartialEq",
];

const NAMES: [&str; 5] = ["a", "r#type", "other", "r#gen", "f"];

/// The parameter, as it is declared, and as `run` gives it.
const PARAMETERS: [(&str, &str, &str); 3] =
    [("'a", "'a", "'static"), ("T", "T: Kind", "Loud"), ("N", "const N: usize = 2", "2")];

const COMMON: &str = "#[allow(unused_imports)] use {crate::support::observer::*, std::{collections::*, rc::Rc}}; \
    #[allow(dead_code)] type Byte = u8; #[allow(dead_code)] type Alias<T> = Vec<(u8, T)>; \
    #[cps] #[derive(%)] #[repr(C, packed)] pub struct Packed<T> { small: u8, wide: T } \
    #[cps] #[derive(%)] pub struct Open<T: ?Sized> { head: Loud, tail: T } \
    #[cps] #[derive(%)] pub struct Projected<T: Kind>(Option<T::Part>);";

struct Builder<'c> {
    choices: &'c mut Choices,
    parameters: Vec<(&'static str, &'static str, &'static str)>,
    has_floats: bool,
}

impl Builder<'_> {
    fn leaf(&mut self) -> (String, String) {
        let has = |name: &str| name.is_empty() || self.parameters.iter().any(|it| it.0 == name);
        let mut leaves = Vec::from_iter(LEAVES.iter().filter(|it| has(it.2)).copied());
        leaves.extend(self.has_floats.then_some(FLOAT));
        let (ty, value, _) = self.choices.pick(&leaves);
        (ty.to_owned(), value.to_owned())
    }

    fn holder(&mut self, (ty, value): &(String, String)) -> (String, String) {
        let mut holders = vec![self.choices.pick(&HOLDERS[..4])];
        for _ in 0..self.choices.below(3) {
            holders.insert(self.choices.below(holders.len() + 1), self.choices.pick(HOLDERS));
        }
        holders.iter().fold((ty.clone(), value.clone()), |(ty, value), holder| {
            (holder.0.replace('$', &ty), holder.1.replace('@', &value))
        })
    }

    /// The fields as declared and as built. One holds the first of `inner`, and more may hold any.
    fn fields(&mut self, inner: &[(String, String)]) -> (String, String) {
        let (count, is_named) = (1 + self.choices.below(4), self.choices.percent(50));
        let deep = self.choices.below(count);
        let (mut declared, mut built) = (String::new(), String::new());
        for (at, name) in NAMES.iter().enumerate().take(count) {
            let (ty, value) = match inner.first() {
                Some(first) if at == deep => self.holder(first),
                Some(_) if self.choices.percent(20) => {
                    let any = self.choices.pick(inner);
                    self.holder(&any)
                }
                _ => self.leaf(),
            };
            let [name, absent] = [name, &"absent"]
                .map(|it| if is_named { format!("{it}: ") } else { String::new() });
            if self.choices.percent(15) {
                declared += &format!("#[cfg(any())] {absent}Missing, #[cfg(all())] ");
            }
            declared += &format!("{name}{ty}, ");
            built += &format!("{name}{value}, ");
        }
        let enclose = |it| if is_named { format!("{{ {it} }}") } else { format!("({it})") };
        (enclose(declared), enclose(built))
    }
}

pub fn generate(choices: &mut Choices) -> Option<Text> {
    let derives = choices.pick(DERIVES);
    let parameters = Vec::from_iter(PARAMETERS.into_iter().filter(|_| choices.percent(40)));
    let list = |part: fn(&(&'static str, &'static str, &'static str)) -> &'static str| {
        format!("<{}>", Vec::from_iter(parameters.iter().map(part)).join(", "))
    };
    let (arguments, generics, given) = (list(|it| it.0), list(|it| it.1), list(|it| it.2));
    let uses = parameters.iter().filter_map(|it| LEAVES.iter().find(|leaf| leaf.2 == it.0));
    let (used, uses): (String, String) =
        uses.map(|(ty, value, _)| (format!("{ty}, "), format!("{value}, "))).unzip();
    let has_floats = !derives.contains("Hash");
    let mut builder = Builder { choices, parameters, has_floats };

    let node = |ty: &str| (ty.to_owned(), "node(s)".to_owned());
    let (declared, built) = builder.fields(&[node(&format!("Node{arguments}"))]);
    let end = if declared.ends_with(')') { ";" } else { "" };
    let item = (format!("Item{arguments}"), "item(s)".to_owned());
    let mut variants = vec![("r#Unit".to_owned(), "Unit".to_owned())];
    variants.push((format!("Uses({used})"), format!("Uses({uses})")));
    let inner = [vec![], vec![item.clone(), node("Self")], vec![node("Self"), item]];
    for (at, inner) in inner.iter().enumerate().take(2 + builder.choices.below(2)) {
        let (declared, built) = builder.fields(inner);
        variants.push((format!("V{at}{declared}"), format!("V{at}{built}")));
    }
    let repr = choices.pick(&["", "#[repr(i8)]", "#[repr(C, u64)]"]);
    let (mut body, mut arms) = (String::new(), String::new());
    for (at, (declared, built)) in variants.iter().enumerate() {
        let is_numbered = choices.weighted(&[(1, false), (when(!repr.is_empty(), 1), true)]);
        let sign = if repr.contains("i8") && at % 2 == 1 { "-" } else { "" };
        let number =
            if is_numbered { format!(" = {sign}{} + 1", 99 - 10 * at) } else { String::new() };
        let absent = if choices.percent(15) { "#[cfg(any())] Absent(Missing)," } else { "" };
        body += &format!("{absent} {declared}{number}, ");
        arms += &format!("{at} => Node::{built}, ");
    }
    let deep = variants.len() - 3;
    let (on_node, on_item) =
        choices.pick(&[("", ""), ("drop", ""), ("", "drop"), ("drop", "drop")]);

    let shown = [
        ("Clone", "values.push(values[0].clone());"),
        ("Debug", "print(&values[0]); print(&values[values.len() - 1]);"),
        ("Hash", "std::hash::Hash::hash(&values[0], &mut Writes);"),
        ("PartialEq", "for it in &values { see(&(values[0] == *it)); }"),
        ("PartialOrd", "for it in &values { see(&values[0].partial_cmp(it)); }"),
        (" Ord", "for it in &values { see(&it.cmp(&values[0])); }"),
    ];
    let shown = String::from_iter(shown.iter().filter(|it| derives.contains(it.0)).map(|it| it.1));
    let code = format!(
        "fn item(s: &mut Source) -> Item{given} {{ Item{built} }} \
         fn node(s: &mut Source) -> Node{given} {{ \
             match if s.has_nodes() {{ 3 + ~ % {deep} }} else {{ ~ % 3 }} {{ {arms} _ => unreachable!() }} }} \
         pub fn run(input: u32) -> String {{ \
             #[allow(unused_mut)] let mut values = Vec::from_iter(sources(input).iter_mut().map(node)); \
             {shown} drop(values); seen() }}"
    );
    let code = code.replace('~', "s.number()");
    // Only the types in use, as each takes time to compile.
    let is_used = |item: &&str| {
        let name = item.split_once("struct ").and_then(|it| it.1.split_inclusive('<').next());
        name.is_none_or(|name| body.contains(name) || declared.contains(name))
    };
    let common = Vec::from_iter(COMMON.split("#[cps]").filter(is_used)).join("#[cps]");
    let common = common.replace('%', derives);
    let variant = |annotation| {
        // Padded, so that a token has the same column in each variant.
        let mark = |option| {
            let attribute = format!("#[kont::cps({option})]");
            format!("{:20}", if annotation == Annotation::Plain { "" } else { &attribute })
        };
        let (common, on_node, on_item) =
            (common.replace("#[cps]", &mark("")), mark(on_node), mark(on_item));
        let source = format!(
            "{common} {on_node} #[derive({derives})] {repr} enum Node{generics} {{ {body} }} \
             {on_item} #[derive({derives})] struct Item{generics}{declared}{end} {code}"
        );
        Variant { annotation, source, may_fail_checks: false }
    };
    let variants = vec![variant(Annotation::Plain), variant(Annotation::Default)];
    Some(Text { variants, interpreted: None })
}
