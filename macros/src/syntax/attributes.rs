//! Questions and rewrites for a list of attributes, which see through `cfg_attr`.

use super::tokens::is_punct;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

pub const LINT_LEVELS: &[&str] = &["allow", "deny", "expect", "forbid", "warn"];

/// Built-in attributes that leave the function's code as it is.
const INERT: &[&str] = &[
    "cfg",
    "clippy",
    "cold",
    "deprecated",
    "diagnostic",
    "doc",
    "export_name",
    "inline",
    "link_section",
    "must_use",
    "no_mangle",
    "rustfmt",
    "track_caller",
    "unsafe",
];

pub fn name(meta: &Meta) -> String {
    meta.path().segments.first().map(|first| first.ident.to_string()).unwrap_or_default()
}

pub fn arguments(meta: &Meta) -> Vec<Meta> {
    let parse = Punctuated::<Meta, Token![,]>::parse_terminated;
    let parsed = meta.require_list().and_then(|list| list.parse_args_with(parse));
    parsed.map(|list| list.into_iter().collect()).unwrap_or_default()
}

/// The predicate of a `cfg_attr`, which need not be a `Meta`, and its attributes.
fn conditional(meta: &Meta) -> Option<(TokenStream, Vec<Meta>)> {
    let list = meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let mut trees = list.tokens.clone().into_iter();
    let predicate = trees.by_ref().take_while(|tree| !is_punct(tree, ',')).collect();
    Some((
        predicate,
        arguments(&Meta::List(syn::MetaList { tokens: trees.collect(), ..list.clone() })),
    ))
}

fn any(meta: &Meta, test: &impl Fn(&str) -> bool) -> bool {
    match conditional(meta) {
        Some((_, inner)) => inner.iter().any(|meta| any(meta, test)),
        None => test(&name(meta)),
    }
}

pub fn has(attrs: &[Attribute], wanted: &str) -> bool {
    attrs.iter().any(|attr| any(&attr.meta, &|name| name == wanted))
}

/// Whether one of `lints` is allowed, in every build.
pub fn allows(attrs: &[Attribute], lints: &[&str]) -> bool {
    let allowed = attrs.iter().filter(|attr| attr.path().is_ident("allow"));
    allowed.flat_map(|attr| arguments(&attr.meta)).any(|it| lints.contains(&name(&it).as_str()))
}

pub fn has_unknown(attrs: &[Attribute]) -> bool {
    attrs
        .iter()
        .any(|attr| any(&attr.meta, &|name| !INERT.contains(&name) && !LINT_LEVELS.contains(&name)))
}

/// Rewrites or drops each attribute, also under `cfg_attr`.
pub fn map(attrs: &[Attribute], rewrite: &impl Fn(&Meta) -> Option<TokenStream>) -> TokenStream {
    fn one(meta: &Meta, rewrite: &impl Fn(&Meta) -> Option<TokenStream>) -> Option<TokenStream> {
        let Some((predicate, inner)) = conditional(meta) else { return rewrite(meta) };
        let kept: Vec<_> = inner.iter().filter_map(|meta| one(meta, rewrite)).collect();
        (!kept.is_empty()).then(|| quote!(cfg_attr(#predicate, #(#kept),*)))
    }

    let mut out = TokenStream::new();
    for attr in attrs {
        if let Some(meta) = one(&attr.meta, rewrite) {
            attr.pound_token.to_tokens(&mut out);
            attr.bracket_token.surround(&mut out, |out| out.extend(meta));
        }
    }
    out
}

pub fn only_cfg(attrs: &[Attribute]) -> TokenStream {
    map(attrs, &|meta| (name(meta) == "cfg").then(|| quote!(#meta)))
}
