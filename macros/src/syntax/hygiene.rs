//! Spans and names for generated code, which must neither meet the user's variables nor draw lints.

use super::tokens::{ends, last_statement, regroup};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Expr;

/// Generated code that stands for the user's token: errors point there, lints pass it by, and its
/// variables cannot meet the user's.
pub fn generated(at: Span) -> Span {
    Span::mixed_site().located_at(at)
}

pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The same tokens, as if the macro had written them.
pub fn respan(tokens: TokenStream) -> TokenStream {
    let respan_tree = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree = regroup(group, respan(group.stream()));
        }
        tree.set_span(generated(tree.span()));
        tree
    };
    tokens.into_iter().map(respan_tree).collect()
}

/// Parentheses that no lint takes for the user's.
pub fn parenthesized(expr: Expr, span: Span) -> Expr {
    let paren_token = syn::token::Paren(generated(span));
    Expr::Paren(syn::ExprParen { attrs: Vec::new(), paren_token, expr: Box::new(expr) })
}

/// A function's `body`, placed after other `let`s: its temporaries drop before those do, in every
/// edition, and no lint finds its braces needless.
pub fn as_inner_block(body: &impl ToTokens) -> TokenStream {
    let tokens = body.to_token_stream();
    // An error about the value of the `match` then points at the last statement.
    let [start, end] = ends(&last_statement(&tokens)).map(generated);
    let keyword = syn::token::Match(start);
    quote_spanned!(end=> #keyword () { () => #tokens })
}
