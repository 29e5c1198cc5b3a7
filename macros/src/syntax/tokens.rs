//! Questions and rewrites that work on raw tokens, and so reach into other macros' arguments.

use proc_macro2::{Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

/// No syntax tree of these tokens is deeper than this.
pub fn nesting_bound(tokens: &TokenStream) -> usize {
    let mut deepest = 0;
    let mut pending = vec![(tokens.clone(), 0)];
    while let Some((stream, above)) = pending.pop() {
        let trees: Vec<_> = stream.into_iter().collect();
        for statement in trees.split(|tree| is_punct(tree, ';')) {
            let depth = above + statement.len();
            deepest = deepest.max(depth);
            pending.extend(statement.iter().filter_map(|tree| match tree {
                TokenTree::Group(group) => Some((group.stream(), depth)),
                _ => None,
            }));
        }
    }
    deepest
}

pub fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// Whether `test` holds for a token, at any depth.
pub fn any(tokens: TokenStream, test: &mut impl FnMut(&TokenTree) -> bool) -> bool {
    tokens.into_iter().any(|tree| {
        test(&tree) || matches!(&tree, TokenTree::Group(group) if any(group.stream(), test))
    })
}

pub fn has_ident(tokens: TokenStream, names: &[&str]) -> bool {
    any(
        tokens,
        &mut |tree| matches!(tree, TokenTree::Ident(ident) if names.contains(&ident.to_string().as_str())),
    )
}

pub fn has_lifetime(tokens: TokenStream, lifetime: &syn::Lifetime) -> bool {
    let mut after_apostrophe = false;
    any(tokens, &mut |tree| {
        std::mem::replace(&mut after_apostrophe, is_punct(tree, '\''))
            && matches!(tree, TokenTree::Ident(name) if *name == lifetime.ident)
    })
}

/// Whether `tokens` name the variable, also in a format string.
pub fn mentions(tokens: TokenStream, variable: &str) -> bool {
    any(tokens, &mut |tree| {
        matches!(tree, TokenTree::Ident(name) if name == variable)
            || words_if_format_string(tree).iter().any(|word| word == variable)
    })
}

/// The name of the macro that `trees` starts by invoking.
pub fn macro_name(trees: &[TokenTree]) -> Option<&Ident> {
    const KEYWORDS: &[&str] = &["break", "else", "if", "in", "match", "mut", "return", "while"];
    match trees {
        [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(_), ..]
            if bang.as_char() == '!' && !KEYWORDS.iter().any(|keyword| name == keyword) =>
        {
            Some(name)
        }
        _ => None,
    }
}

/// Whether `trees` starts with `::`.
pub fn starts_with_colons(trees: &[TokenTree]) -> bool {
    matches!(trees, [TokenTree::Punct(first), second, ..]
        if first.as_char() == ':' && first.spacing() == Spacing::Joint && is_punct(second, ':'))
}

pub fn first_span(syntax: &impl ToTokens) -> Span {
    syntax.to_token_stream().into_iter().next().map_or_else(Span::call_site, |first| first.span())
}

/// The spans of the first token and the last.
pub fn ends(syntax: &impl ToTokens) -> [Span; 2] {
    let last = syntax.to_token_stream().into_iter().last();
    [first_span(syntax), last.map_or_else(Span::call_site, |last| last.span())]
}

/// What follows the last `;` of a block, or else all of `tokens`.
pub fn last_statement(tokens: &TokenStream) -> TokenStream {
    let inside = match &Vec::from_iter(tokens.clone())[..] {
        [TokenTree::Group(block)] => Vec::from_iter(block.stream()),
        _ => Vec::new(),
    };
    let last = inside.rsplit(|tree| is_punct(tree, ';')).next().filter(|last| !last.is_empty());
    last.map_or_else(|| tokens.clone(), |last| last.iter().cloned().collect())
}

pub fn regroup(like: &Group, stream: TokenStream) -> TokenTree {
    let mut group = Group::new(like.delimiter(), stream);
    group.set_span(like.span());
    group.into()
}

/// Replaces identifiers at any depth. `replace` also sees the tokens that follow.
pub fn replace_idents(
    tokens: TokenStream,
    replace: &mut impl FnMut(&Ident, &[TokenTree]) -> Option<TokenStream>,
) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut out = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        out.extend(match tree {
            TokenTree::Group(group) => {
                regroup(group, replace_idents(group.stream(), replace)).into()
            }
            TokenTree::Ident(ident) => {
                replace(ident, &trees[at + 1..]).unwrap_or_else(|| tree.clone().into())
            }
            _ => TokenStream::from(tree.clone()),
        });
    }
    out
}

/// The words of a literal, among which are the variables that a format string captures.
pub fn words_if_format_string(tree: &TokenTree) -> Vec<String> {
    let TokenTree::Literal(literal) = tree else { return Vec::new() };
    let text = literal.to_string();
    let holes = text.split('{').skip(1).filter_map(|rest| rest.split('}').next());
    let words = holes.flat_map(|hole| hole.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.map(str::to_owned).collect()
}
