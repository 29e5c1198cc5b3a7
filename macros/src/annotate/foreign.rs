//! Takes the call of another macro, as in `println!("{}", c!(f(x)))`, and gives a template with a
//! hole for each argument.

use super::known::Known;
use super::sides::Sided;
use super::{Annotator, Context, Mode};
use crate::model::{Op, Operator, Side, Template, is_c};
use crate::syntax::expressions::tuple;
use crate::syntax::standard::is_one_of;
use crate::syntax::tokens::{any, has_ident, is_punct, macro_name, regroup, starts_with_colons};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, ExprMacro, Macro, Token};

const ASSERTS: &[&str] = &["assert", "debug_assert"];

pub(super) fn holds_our_macro(tokens: TokenStream) -> bool {
    let trees: Vec<_> = tokens.into_iter().collect();
    (0..trees.len()).any(|at| match &trees[at] {
        TokenTree::Group(group) => holds_our_macro(group.stream()),
        _ => macro_name(&trees[at..])
            .is_some_and(|name| Operator::named(&name.to_string()).is_some()),
    })
}

impl Annotator<'_> {
    pub(super) fn foreign_macro(&mut self, mac: &Macro) -> Option<Expr> {
        if let Some(own) = self.function {
            self.names_itself |= has_ident(mac.tokens.clone(), &[&own.sig.ident.to_string()]);
        }
        let is_c_value = &mut |tree: &TokenTree| matches!(tree, TokenTree::Ident(name) if matches!(self.scope.known(name), Some(Known::Sided(it)) if it.side == Side::C && !it.is_traced));
        // Around a `tail!`, `self` is renamed.
        let quotes_self = self
            .function
            .is_some_and(|own| own.survey.words.contains("tail") && own.survey.has_our_macro)
            && is_one_of(mac, ASSERTS)
            && has_ident(mac.tokens.clone(), &["self"]);
        let concerns_us = holds_our_macro(mac.tokens.clone())
            || quotes_self
            || any(mac.tokens.clone(), is_c_value);
        let may_hold_c = &mut |tree: &TokenTree| matches!(tree, TokenTree::Ident(name) if self.scope.known(name).is_some() || self.siblings.c_holders.is_some_and(|it| it.contains(&name.unraw().to_string())));
        if mac.path.is_ident("stringify") || !concerns_us && !any(mac.tokens.clone(), may_hold_c) {
            return None;
        }
        let before = std::mem::take(&mut self.found.has_c_values);
        let rewritten =
            self.macro_arguments(mac, None).filter(|_| concerns_us || self.found.has_c_values);
        self.found.has_c_values |= before;
        rewritten
    }

    /// Visits the arguments of another macro, each of which should be `expected`.
    pub(super) fn macro_arguments(
        &mut self,
        mac: &Macro,
        expected: Option<&Sided>,
    ) -> Option<Expr> {
        let (template, mut arguments) = split(mac)?;
        let mode = if self.is_c_code() { Mode::MarkedOnly } else { self.context.mode };
        self.within(Context { mode, ..self.context }, |this| {
            arguments.iter_mut().for_each(|argument| this.visit_expecting(argument, expected));
        });
        Some(if arguments.iter().any(is_c) {
            self.found.ops.mark(Op::Macro(template), tuple(arguments))
        } else {
            Expr::Macro(ExprMacro { attrs: Vec::new(), mac: template.fill(&arguments) })
        })
    }
}

/// Takes a macro call apart into its arguments and the rest.
pub(super) fn split(mac: &Macro) -> Option<(Template, Vec<Expr>)> {
    let mut arguments = Vec::new();
    let split = |input: ParseStream<'_>| split_arguments(input, &mut arguments);
    let tokens = split.parse2(mac.tokens.clone()).ok()?;
    let tokens = with_message_as_written(mac).unwrap_or(tokens);
    Some((Template(Macro { tokens, ..mac.clone() }), arguments))
}

/// The template of an `assert!` without a message, which would quote its rewritten condition.
fn with_message_as_written(mac: &Macro) -> Option<TokenStream> {
    if !is_one_of(mac, ASSERTS) {
        return None;
    }
    let conditions = mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok()?;
    conditions.first().filter(|_| conditions.len() == 1)?;
    let written = mac.tokens.to_string();
    // Later stages take a literal with braces for a format string.
    let text: String = written.trim_end_matches(',').chars().map(escaped).collect();
    let (hole, text) = (Template::hole(0), format!("\"{text}\"").parse::<TokenStream>().ok()?);
    Some(quote!(#hole, "assertion failed: {}", #text))
}

fn escaped(c: char) -> String {
    if c == '{' { r"\x7b".to_owned() } else { c.escape_debug().to_string() }
}

fn hole_for(argument: Expr, arguments: &mut Vec<Expr>) -> TokenStream {
    arguments.push(argument);
    Template::hole(arguments.len() - 1).into_token_stream()
}

/// Makes a hole of each argument that is an expression. In any other, only our macros are holes.
fn split_arguments(input: ParseStream<'_>, arguments: &mut Vec<Expr>) -> syn::Result<TokenStream> {
    let at_end =
        |input: ParseStream<'_>| input.is_empty() || input.peek(Token![,]) || input.peek(Token![;]);
    let mut template = TokenStream::new();
    while !input.is_empty() {
        let ahead = input.fork();
        match ahead.parse::<Expr>() {
            Ok(argument) if at_end(&ahead) => {
                input.advance_to(&ahead);
                template.extend(match argument {
                    Expr::Assign(named) if matches!(*named.left, Expr::Path(_)) => {
                        let (name, equals) = (named.left, named.eq_token);
                        let hole = hole_for(*named.right, arguments);
                        quote!(#name #equals #hole)
                    }
                    argument => hole_for(argument, arguments),
                });
            }
            _ => {
                let mut trees = Vec::new();
                while !at_end(input) {
                    trees.push(input.parse()?);
                }
                template.extend(hole_our_macros(&trees, arguments)?);
            }
        }
        template.extend(input.parse::<Option<TokenTree>>()?);
    }
    Ok(template)
}

fn hole_our_macros(trees: &[TokenTree], arguments: &mut Vec<Expr>) -> syn::Result<TokenStream> {
    let mut template = Vec::<TokenTree>::new();
    let mut rest = trees;
    while let Some(first) = rest.first() {
        let is_ours =
            macro_name(rest).is_some_and(|name| Operator::named(&name.to_string()).is_some());
        let follows_dot = matches!(&template[..], [.., before, dot] if is_punct(dot, '.') && !is_punct(before, '.'));
        let length = around_an_index(rest).filter(|_| !follows_dot).or(is_ours.then_some(3));
        if let Some(length) = length {
            let path_start = path_start(&template);
            let call = template.drain(path_start..).chain(rest[..length].iter().cloned()).collect();
            template.extend(hole_for(syn::parse2(call)?, arguments));
            rest = &rest[length..];
            continue;
        }
        template.push(match first {
            TokenTree::Group(group) if holds_our_macro(group.stream()) => {
                let split = |input: ParseStream<'_>| split_arguments(input, arguments);
                regroup(group, split.parse2(group.stream())?)
            }
            other => other.clone(),
        });
        rest = &rest[1..];
    }
    Ok(template.into_iter().collect())
}

/// How many of `trees` make an expression in which an index may be live across one of our macros: a
/// place, a `match` or a `matches!`. The pinned lowering has to see that whole.
fn around_an_index(trees: &[TokenTree]) -> Option<usize> {
    let is_group = |tree: &TokenTree, delimiter| matches!(tree, TokenTree::Group(it) if it.delimiter() == delimiter);
    let tokens = |trees: &[TokenTree]| TokenStream::from_iter(trees.iter().cloned());
    let length = match trees {
        [TokenTree::Ident(word), ..] if word == "match" => {
            trees.iter().position(|tree| is_group(tree, Delimiter::Brace))? + 1
        }
        _ if macro_name(trees).is_some_and(|name| name == "matches") => 3,
        _ => {
            let goes_on = |pair: &[TokenTree]| match pair {
                [TokenTree::Punct(_), _] => true,
                [_, TokenTree::Punct(next)] => ".!?".contains(next.as_char()),
                [_, next] => {
                    is_group(next, Delimiter::Bracket) || is_group(next, Delimiter::Parenthesis)
                }
                _ => false,
            };
            let chain = trees.get(..1 + trees.windows(2).take_while(|it| goes_on(it)).count())?;
            let is_c_index = |tree: &TokenTree| {
                is_group(tree, Delimiter::Bracket) && holds_our_macro(tree.clone().into())
            };
            let last = chain
                .iter()
                .rposition(is_c_index)
                .filter(|_| !matches!(chain[0], TokenTree::Punct(_)))?;
            let may_index =
                &mut |tree: &TokenTree| is_group(tree, Delimiter::Bracket) || is_punct(tree, '!');
            any(tokens(&chain[..last]), may_index).then_some(chain.len())?
        }
    };
    let whole = tokens(&trees[..length]);
    let is_meant = |expr| match expr {
        Expr::Match(_) => has_ident(whole.clone(), &["if"]),
        Expr::Break(_) | Expr::Return(_) => false,
        _ => true,
    };
    (holds_our_macro(whole.clone()) && syn::parse2(whole.clone()).is_ok_and(is_meant))
        .then_some(length)
}

/// Where the `a::b::` at the end of `trees` starts.
fn path_start(trees: &[TokenTree]) -> usize {
    match trees {
        [before @ .., _, last]
            if is_punct(last, ':') && starts_with_colons(&trees[before.len()..]) =>
        {
            match before {
                [earlier @ .., TokenTree::Ident(_)] => path_start(earlier),
                _ => before.len(),
            }
        }
        _ => trees.len(),
    }
}
