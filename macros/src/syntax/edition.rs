//! Takes an expansion, and gives one that a crate of edition 2015 can compile.
//!
//! A token has the edition of its span. Generated code gives some `async`s and `await`s the user's
//! spans, for the user's rules of capture and the location of a panic. In 2015 they are no keywords.
//! An error's `::core::compile_error!` has the user's spans too, and in 2015 that path leads nowhere.

use super::hygiene::generated;
use super::tokens::{macro_name, regroup, replace_idents, starts_with_colons};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use std::sync::LazyLock;

/// A macro is told no edition, but it runs inside rustc, whose arguments name it. A wrong guess of
/// 2015 would cost only the two things above, and any doubt is taken for a later edition.
fn is_2015(arguments: &[String]) -> bool {
    let edition = arguments.iter().enumerate().find_map(|(at, argument)| {
        match argument.strip_prefix("--edition")? {
            "" => arguments.get(at + 1).map(String::as_str),
            joined => joined.strip_prefix('='),
        }
    });
    let are_all = !arguments.iter().any(|it| it.starts_with('@'));
    let compiles_a_file = arguments.iter().any(|it| it.ends_with(".rs"));
    edition.map_or(are_all && compiles_a_file, |year| year == "2015")
}

pub fn adapted(expansion: TokenStream) -> TokenStream {
    static IS_2015: LazyLock<bool> = LazyLock::new(|| {
        is_2015(&Vec::from_iter(std::env::args_os().map(|it| it.to_string_lossy().into_owned())))
    });
    if !*IS_2015 {
        return expansion;
    }
    replace_idents(with_bare_errors(expansion), &mut |word, _| {
        let name = ["async", "await"].into_iter().find(|keyword| word == keyword)?;
        Some(Ident::new(name, generated(word.span())).into_token_stream())
    })
}

fn with_bare_errors(tokens: TokenStream) -> TokenStream {
    /// The tokens of `::core::`.
    const PREFIX: usize = 5;
    let starts_an_error = |trees: &[TokenTree]| {
        starts_with_colons(trees)
            && matches!(trees.get(2), Some(TokenTree::Ident(root)) if root == "core")
            && trees.get(PREFIX..).and_then(macro_name).is_some_and(|name| name == "compile_error")
    };
    let (trees, mut out) = (Vec::from_iter(tokens), TokenStream::new());
    let mut rest = &trees[..];
    while let [tree, after @ ..] = if starts_an_error(rest) { &rest[PREFIX..] } else { rest } {
        out.extend([match tree {
            TokenTree::Group(group) => regroup(group, with_bare_errors(group.stream())),
            other => other.clone(),
        }]);
        rest = after;
    }
    out
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_plain_arguments_show_2015() {
        let is_2015 =
            |line: &str| super::is_2015(&Vec::from_iter(line.split(' ').map(str::to_owned)));
        for line in ["rustc lib.rs", "rustc --edition=2015 lib.rs", "rustc --edition 2015 -"] {
            assert!(is_2015(line), "{line}");
        }
        for line in
            ["rustc --edition=2018 a.rs", "rustc a.rs --edition 2024", "rustc a.rs @more", "server"]
        {
            assert!(!is_2015(line), "{line}");
        }
    }
}
