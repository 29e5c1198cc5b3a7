//! Takes a lone function, and gives the `impl` that it is written in.
//!
//! An attribute is not told, so this reads the source. It serves only to choose a better error for
//! code that could not compile, and gives up at the least doubt.

use proc_macro2::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Impl {
    Inherent,
    OfTrait,
}

/// `name` is the span of the function's name.
pub fn impl_around(name: Span) -> Option<Impl> {
    let name = proc_macro::is_available().then(|| name.unwrap())?;
    // An item that starts its line is in no block, so most files need no reading.
    if proc_macro::Span::call_site().column() == 1 {
        return None;
    }
    let source = std::fs::read_to_string(name.local_file()?).ok()?;
    let lines: Vec<_> = source.lines().take(name.line()).collect();
    let (own, before) = lines.split_last()?;
    let indent = |line: &str| line.len() - line.trim_start().len();
    let is_outer =
        |line: &&str| indent(line) < indent(own) && !matches!(line.trim(), "" | "where" | "{");
    let text = before[before.iter().rposition(is_outer)?..].join("\n");
    let (head, members) = text.split_once('{')?;
    let is_balanced = members.matches('{').count() == members.matches('}').count();
    let is_plain = head.trim_start().trim_start_matches("unsafe ").starts_with("impl")
        && !head.contains(['"', '/', '$', '(', '[']);
    let is_plain = is_plain && !head.contains("for <") && own.contains("fn ");
    let words = || head.split_whitespace().take_while(|word| *word != "where");
    (is_balanced && is_plain)
        .then(|| if words().any(|word| word == "for") { Impl::OfTrait } else { Impl::Inherent })
}
