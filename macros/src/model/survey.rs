//! What one pass over a body's tokens tells. Most bodies need nothing more, which keeps builds fast.

use super::Operator;
use crate::syntax::standard::PLAIN_MACROS;
use crate::syntax::tokens::{is_punct, macro_name};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::HashSet;

/// Words that start something with an identity, of which a program must not get two.
const UNIQUE: &[&str] = &[
    "enum",
    "export_name",
    "extern",
    "impl",
    "macro_rules",
    "mod",
    "no_mangle",
    "static",
    "struct",
    "trait",
    "union",
];

#[derive(Default)]
pub struct Survey {
    pub words: HashSet<String>,
    pub has_our_macro: bool,
    /// The first macro that might expand to anything.
    pub unknown_macro: Option<proc_macro2::Ident>,
    pub has_unique_item: bool,
    pub has_call: bool,
    /// Has punctuation that may run a trait method.
    pub has_operator: bool,
}

impl Survey {
    pub fn of(tokens: TokenStream) -> Self {
        let mut survey = Self::default();
        survey.scan(tokens);
        survey
    }

    /// Whether a second copy of the body would behave as the first.
    pub fn can_be_copied(&self) -> bool {
        self.unknown_macro.is_none() && !self.has_unique_item
    }

    fn scan(&mut self, tokens: TokenStream) {
        let trees: Vec<_> = tokens.into_iter().collect();
        for (at, tree) in trees.iter().enumerate() {
            let before = at.checked_sub(1).map(|before| &trees[before]);
            match tree {
                TokenTree::Ident(_) if before.is_some_and(|before| is_punct(before, '\'')) => {}
                TokenTree::Ident(ident) => {
                    let word = ident.to_string();
                    if macro_name(&trees[at..]).is_some() {
                        self.has_call = true;
                        if Operator::named(&word).is_some() {
                            self.has_our_macro = true;
                        } else if !PLAIN_MACROS.contains(&word.as_str()) {
                            self.unknown_macro.get_or_insert_with(|| ident.clone());
                        }
                    }
                    self.has_unique_item |= UNIQUE.contains(&word.as_str());
                    self.words.insert(word.trim_start_matches("r#").to_owned());
                }
                TokenTree::Group(group) => {
                    self.has_call |= group.delimiter() == Delimiter::Parenthesis;
                    self.has_operator |= group.delimiter() == Delimiter::Bracket;
                    self.scan(group.stream());
                }
                TokenTree::Punct(punct) => self.has_operator |= !".&:,;".contains(punct.as_char()),
                TokenTree::Literal(_) => {}
            }
        }
    }
}
