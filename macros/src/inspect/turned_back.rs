//! Takes the direct-style function that one in CPS has become, and prints it as a user would write it.

use crate::model::{Function, names};
use crate::syntax::printing::pretty;
use crate::syntax::tokens::replace_idents;
use proc_macro2::Ident;
use quote::{ToTokens, quote};

/// The name that the user knows a function by.
pub fn name(function: &Function) -> Ident {
    names::in_cps(&function.sig.ident).unwrap_or_else(|| function.sig.ident.clone())
}

pub fn print(function: &Function) {
    if let Some(text) = source(function) {
        eprintln!("kont: `{}` in direct style is\n\n{text}", name(function));
    }
}

/// `None` if the function was not written in CPS.
pub fn source(function: &Function) -> Option<String> {
    names::in_cps(&function.sig.ident)?;
    let Function { written_sig: sig, body, rt, .. } = function;
    let options = function.effects().throws.as_ref().map(|answer| quote!((throws(#answer))));
    let item = replace_idents(quote!(#[cps #options] #sig #body), &mut |name, _| {
        names::in_cps(name).map(ToTokens::into_token_stream)
    });
    let text = syn::parse2(item.clone()).map_or_else(|_| item.to_string(), |file| pretty(&file));
    Some(text.replace(&rt.prefix(), "").replace("::kont::", ""))
}
