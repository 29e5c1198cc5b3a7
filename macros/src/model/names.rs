//! The names of twins, and the path by which generated code reaches the runtime.

use crate::syntax::hygiene::generated;
use crate::syntax::tokens::is_punct;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

/// Starts with `_`, so that an unused twin draws no warning and keeps nothing else in use.
pub fn twin(function: &Ident) -> Ident {
    format_ident!("_cps_{}", function.unraw(), span = function.span())
}

const DIRECT_STYLE: &str = "_direct_style_";

/// The function that a function in CPS is turned back to.
pub fn direct_style(function: &Ident) -> Ident {
    format_ident!("{DIRECT_STYLE}{}", function.unraw(), span = generated(function.span()))
}

/// The name that [`direct_style`] has made this one of.
pub fn in_cps(function: &Ident) -> Option<Ident> {
    let name = function.to_string().strip_prefix(DIRECT_STYLE)?.to_owned();
    syn::parse_str(&name).or_else(|_| syn::parse_str(&format!("r#{name}"))).ok()
}

const ADVICE: &str = "needs_the_attribute_and_a_path_to_its_module";

/// Another name for a free function's twin, for `c!(f(x))`. If rustc cannot find it, it says why.
pub fn imported_twin(function: &Ident) -> Ident {
    format_ident!("_cps_{}_{ADVICE}", function.unraw(), span = function.span())
}

/// How many `_` a caller adds to the type arguments of that twin, for the generics that it adds.
pub const SPARE_TYPE_ARGUMENTS: usize = 4;

/// The usual name for what [`imported_twin`] gives.
pub fn without_advice(name: &Ident) -> Option<Ident> {
    Some(format_ident!("{}", name.to_string().strip_suffix(ADVICE)?.strip_suffix('_')?))
}

/// Whether an item of this name serves only to word a message.
pub fn is_for_messages(name: &Ident) -> bool {
    let name = name.to_string();
    name.to_lowercase().starts_with("__explain") || name.contains(ADVICE)
}

/// The path of `kont::__private`.
#[derive(Clone)]
pub struct Runtime(TokenStream);

impl Runtime {
    pub fn new(krate: Option<&syn::Path>) -> Self {
        Self(krate.map_or_else(|| quote!(::kont), ToTokens::to_token_stream))
    }

    /// The same path, placed so that an error in what it starts points at `span`.
    pub fn at(&self, span: Span) -> TokenStream {
        let krate = self.0.clone().into_iter().map(|mut tree| {
            tree.set_span(tree.span().located_at(span));
            tree
        });
        quote_spanned!(generated(span)=> #(#krate)*::__private)
    }

    /// The path of the item `name`, which rustc takes for the user's unless it starts with `$crate`.
    pub fn as_written_at(&self, span: Span, name: &str) -> TokenStream {
        let adopt = |(at, mut tree): (usize, TokenTree)| {
            if at < 2 && is_punct(&tree, ':') {
                tree.set_span(span);
            }
            tree
        };
        let (path, name) =
            (self.at(span).into_iter().enumerate().map(adopt), Ident::new(name, span));
        quote!(#(#path)*::#name)
    }

    /// What its items' names start with, when printed.
    pub fn prefix(&self) -> String {
        format!("{}::", self.to_token_stream()).replace(' ', "")
    }

    /// Whether `name` can start a path to one of our macros.
    pub fn is_named(&self, name: &Ident) -> bool {
        name == "kont" || self.0.clone().into_iter().any(|tree| *name == tree.to_string())
    }
}

impl ToTokens for Runtime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let krate = &self.0;
        tokens.extend(quote!(#krate::__private));
    }
}
