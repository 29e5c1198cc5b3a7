//! Takes an annotated struct or enum, and gives the items that stand in its place.

mod checked;
mod handover;
mod impls;
mod twin_type;
mod walked;
use crate::model::{DataType, DeepType, Route};
use crate::syntax::attributes;
use crate::syntax::tokens::has_ident;
use impls::Impls;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

pub fn data_type(data: &DataType) -> TokenStream {
    match data {
        DataType::WithTwin(it) => twin_type::with_twin(it),
        DataType::Marked(it) => handover::with_derive(it),
    }
}

pub fn deep_type(data: &DeepType, route: Route) -> TokenStream {
    let impls = Impls::new(data);
    let items = match route {
        // A walk holds references to the fields.
        Route::WithoutNet if !data.is_packed => walked::items(&impls),
        _ => checked::items(&impls),
    };
    // The impls repeat the type's generics and name its fields.
    let lints = attributes::map(&data.item.attrs, &|meta| {
        let is_allowed = ["allow", "expect"].contains(&&*attributes::name(meta));
        let mut lints = attributes::arguments(meta);
        // Those would make the impls count as used, and so the type.
        lints.retain(|it| !["dead_code", "unused", "reason"].contains(&&*attributes::name(it)));
        (is_allowed && !lints.is_empty()).then(|| quote!(allow(#(#lints),*)))
    });
    let is_deprecated = has_ident(data.item.to_token_stream(), &["deprecated"]);
    let deprecated = is_deprecated.then(|| quote!(#[allow(deprecated)]));
    let error = data.error.as_ref().map(syn::Error::to_compile_error);
    quote!(#error #lints #deprecated const _: () = { #items };)
}
