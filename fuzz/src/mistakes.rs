//! Plants a mistake in a generated function.

use crate::choices::Choices;
use crate::functions;
use crate::program::{Edition, Text};

/// What to write in place of what.
const EDITS: &[(&str, &str)] = &[
    ("log(", "more("),
    ("more(", "log("),
    ("maybe(", "log("),
    ("Guard::new(", "log("),
    ("log(", "missing("),
    ("n - 1", "'w'"),
    ("n - 1", "n - 1, 0"),
    ("n - 1", "n.missing()"),
    (".get()", ".spend(0)"),
    ("mut ", ""),
    ("return ", "return &"),
    ("let ", "let &"),
    ("log(", "log('w', "),
    ("n - 1, ", ""),
    (", &", ", "),
    ("&mut ", "&"),
    ("?", ""),
    (".get()", ".get"),
    ("(f(", "(&f("),
    (" f(", " *f("),
    ("c!(", "!c!("),
    (" + ", " == "),
    (" == ", " = "),
    ("if ", "if &"),
    ("break '", "break 'missing_"),
    ("_ =>", "0 =>"),
    (";", ""),
    (" }", "; }"),
];

pub fn generate(choices: &mut Choices, edition: Edition) -> Option<Text> {
    let mut function = functions::function(choices, edition)?;
    let (right, wrong) = choices.pick(EDITS);
    let places = Vec::from_iter(function.items.match_indices(right).map(|(at, _)| at));
    let at = *places.get(choices.below(places.len().max(1)))?;
    function.items.replace_range(at..at + right.len(), wrong);
    // A syntax error would hide the errors of the whole batch.
    syn::parse_file(&function.items.replace("c!(", "(")).ok()?;
    Some(function.unforced_variants())
}
