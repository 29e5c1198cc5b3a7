//! Takes a `use` item, and gives it with another for the twins of the functions that it names.

use super::forwarded;
use crate::model::names;
use crate::syntax::hygiene::{generated, respan};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{ItemUse, UseTree};

pub fn import(item: &ItemUse) -> TokenStream {
    let Some(twins) = twins(&item.tree) else { return quote!(#item) };
    let ItemUse { attrs, vis, leading_colon, .. } = item;
    // As the macro's own tokens, it draws no warning if no C call needs it.
    let (attrs, vis) = (forwarded::for_twin(attrs), respan(quote!(#vis)));
    quote!(#item #[doc(hidden)] #attrs #vis use #leading_colon #twins;)
}

fn twins(tree: &UseTree) -> Option<TokenStream> {
    match tree {
        UseTree::Path(syn::UsePath { ident, tree, .. }) => {
            twins(tree).map(|twins| quote!(#ident::#twins))
        }
        UseTree::Name(name) => twin(&name.ident).map(|twin| quote!(#twin)),
        UseTree::Rename(it) if it.rename == "_" => None,
        UseTree::Rename(it) => twin(&it.ident).map(|twin| {
            let rename = hidden(&it.rename);
            quote!(#twin as #rename)
        }),
        UseTree::Group(group) => {
            let twins = Vec::from_iter(group.items.iter().filter_map(twins));
            (!twins.is_empty()).then(|| quote!({ #(#twins),* }))
        }
        // A glob brings the twins by itself.
        UseTree::Glob(_) => None,
    }
}

/// `None` for what cannot be a function, and for a capital, which starts a type or a constant.
fn twin(name: &Ident) -> Option<Ident> {
    let is_module = ["self", "super", "crate", "$crate"].iter().any(|keyword| name == keyword);
    (!is_module && !name.unraw().to_string().starts_with(char::is_uppercase)).then(|| hidden(name))
}

fn hidden(name: &Ident) -> Ident {
    let mut twin = names::imported_twin(name);
    twin.set_span(generated(name.span()));
    twin
}
