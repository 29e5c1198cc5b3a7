//! Takes an annotated struct or enum, and gives its model, or the reason to refuse it.

use super::deep_type::{forms, marked_type};
use super::function_types::{Reader, marks_in};
use crate::model::{DataType, Inherited, Options, Runtime, TwinnedType};
use crate::syntax::tokens::replace_idents;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Error, Field};

pub fn is_data(item: &TokenStream) -> bool {
    let words = item.clone().into_iter().filter(|tree| matches!(tree, TokenTree::Ident(_)));
    words
        .map(|word| word.to_string())
        .find(|word| word != "pub")
        .is_some_and(|word| ["enum", "struct", "union"].contains(&word.as_str()))
}

pub fn data_type(written: TokenStream, item: DeriveInput) -> syn::Result<DataType> {
    let options = Options::parse_for_data(written.clone())?;
    if let Data::Union(it) = &item.data {
        let message = match options.twin {
            Some(_) => "a union can have no twin: use an enum",
            None => {
                "nothing tells which field of a union is in use: remove `#[cps]`, or use an enum"
            }
        };
        return Err(Error::new(it.union_token.span, message));
    }
    match options.twin {
        Some(twin) => Ok(DataType::WithTwin(twinned_type(item, twin, options.inherited))),
        None => marked_type(written, &options, item).map(DataType::Marked),
    }
}

fn twinned_type(item: DeriveInput, twin: Ident, options: Inherited) -> TwinnedType {
    let rt = Runtime::new(options.krate.as_ref());
    let (name, (_, arguments, _)) = (&item.ident, item.generics.split_for_impl());
    let mut reader = Reader::defining(&rt, name, &twin);
    let mut read = |field: &Field| {
        let own = &mut |ident: &Ident, _: &[_]| (ident == "Self").then(|| quote!(#name #arguments));
        let ty = syn::parse2(replace_idents(field.ty.to_token_stream(), own))
            .unwrap_or_else(|_| field.ty.clone());
        let glued = reader.field(&ty);
        reader.errors.extend(glued.unreachable().cloned());
        glued
    };
    let fields = forms(&item).iter().map(|it| it.1.iter().map(&mut read).collect()).collect();
    let (marks, errors) = (marks_in(|marks| marks.visit_derive_input(&item)), reader.errors);
    TwinnedType { item, twin, fields, marks, options, rt, errors }
}
