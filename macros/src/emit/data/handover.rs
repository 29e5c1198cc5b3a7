//! Takes a marked type, and gives it with kont's derive in the place of std's.

use crate::model::{Derived, HANDOVER, MarkedType};
use crate::syntax::hygiene::local;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse_quote;

pub fn with_derive(marked: &MarkedType) -> TokenStream {
    let MarkedType { written_options, replaced, kept, rt, .. } = marked;
    let mut item = marked.item.clone();
    let Some(at) = marked.place else { return item.into_token_stream() };
    let (names, kept) = (replaced.iter().map(|it| it.0.name()), kept.iter().map(|it| it.name()));
    let helper = local(HANDOVER);
    item.attrs.insert(at, parse_quote!(#[#helper((#written_options) (#(#names)*) (#(#kept)*))]));
    item.attrs.insert(at, parse_quote!(#[derive(#rt::data::Derive)]));
    let imports = (!replaced.is_empty()).then(|| use_imports(marked));
    quote!(#item #imports)
}

/// A derive may be the only use of `use std::hash::Hash`, so the paths are derived for a dummy.
fn use_imports(MarkedType { replaced, rt, .. }: &MarkedType) -> TokenStream {
    let has = |derived| replaced.iter().any(|it| it.0 == derived);
    let (is_ord, is_partial_ord) = (has(Derived::Ord), has(Derived::PartialOrd));
    let supertraits = [
        (is_ord, "Eq"),
        (is_ord && !is_partial_ord, "PartialOrd"),
        ((is_ord || is_partial_ord) && !has(Derived::PartialEq), "PartialEq"),
    ];
    let supertraits = supertraits.iter().filter(|it| it.0).map(|it| local(it.1));
    let paths = replaced.iter().map(|it| &it.1);
    quote!(
        const _: () = {
            #[derive(#(#paths,)* #(#rt::data::#supertraits),*)]
            struct __Imports;
        };
    )
}
