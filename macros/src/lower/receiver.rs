//! Takes a body that becomes a closure without captures, and gives it with `self` renamed.

use crate::syntax::tokens::{
    has_ident, is_punct, replace_idents, starts_with_colons, words_if_format_string,
};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

pub const RENAMED: &str = "__self";

pub fn renamed(own: proc_macro2::Span) -> Ident {
    Ident::new(RENAMED, own)
}

/// The pattern that binds the receiver.
pub fn pattern(receiver: &syn::Receiver) -> TokenStream {
    let mutability = receiver.mutability;
    let name = renamed(receiver.self_token.span);
    quote!(#mutability #name)
}

fn rename_tokens(tokens: TokenStream) -> TokenStream {
    replace_idents(tokens, &mut |ident, after| {
        (ident == "self" && !starts_with_colons(after))
            .then(|| renamed(ident.span()).into_token_stream())
    })
}

/// Holds the span of the receiver.
pub struct Rename(pub proc_macro2::Span);

impl VisitMut for Rename {
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Macro(definition) = item
            && !has_ident(definition.mac.tokens.clone(), &["fn"])
        {
            definition.mac.tokens = rename_tokens(definition.mac.tokens.clone());
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut syn::Expr) {
        match expr {
            syn::Expr::Path(path) if path.path.is_ident("self") => {
                let own = &mut path.path.segments[0].ident;
                *own = renamed(own.span());
            }
            syn::Expr::Verbatim(tokens) => *tokens = rename_tokens(tokens.clone()),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_macro_mut(&mut self, mac: &mut syn::Macro) {
        let trees: Vec<_> = rename_tokens(mac.tokens.clone()).into_iter().collect();
        let formats_self = trees.iter().flat_map(words_if_format_string).any(|word| word == "self");
        let comma = trees.last().filter(|last| !is_punct(last, ',')).map(|_| quote!(,));
        let name = renamed(self.0);
        let argument = formats_self.then(|| quote!(#comma self = #name));
        mac.tokens = quote!(#(#trees)* #argument);
    }
}
