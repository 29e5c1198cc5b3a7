//! The parameters of a function, each with a name by which generated code can pass it on.

use super::{Function, Home};
use crate::syntax::attributes;
use crate::syntax::hygiene::generated;
use crate::syntax::tokens::{any, has_ident, is_punct};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, FnArg, GenericParam, Pat, Signature, Type};

/// A parameter other than `self`.
pub struct Parameter {
    pub attrs: Vec<Attribute>,
    pub pattern: Pat,
    pub ty: Type,
    /// Names the whole argument. It looks like the user's name, if any, but cannot meet it, so
    /// passing it on hides no warning.
    pub argument: Ident,
}

pub struct Parameters {
    pub receiver: Option<syn::token::SelfValue>,
    pub others: Vec<Parameter>,
    /// A trait dictates their types, so no lint faults those and rustc suggests no others.
    are_dictated: bool,
}

/// The name of a pattern that takes its whole value.
fn whole(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(name) if name.by_ref.is_none() && name.subpat.is_none() => {
            Some(&name.ident).filter(|name| !name.to_string().starts_with(char::is_uppercase))
        }
        _ => None,
    }
}

/// Whether `ty` is a `&T` that means the same on a `let` as on a parameter.
fn is_plain_shared_reference(ty: &Type) -> bool {
    let is_opaque = &mut |tree: &TokenTree| {
        is_punct(tree, '!')
            || matches!(tree, TokenTree::Ident(word) if word == "impl" || word == "dyn")
    };
    matches!(ty, Type::Reference(it) if it.mutability.is_none()) && !any(quote!(#ty), is_opaque)
}

impl Parameters {
    pub fn of(function: &Function) -> Self {
        let mut others = Vec::<Parameter>::new();
        for input in &function.sig.inputs {
            let FnArg::Typed(typed) = input else { continue };
            let is_free =
                |name: &&Ident| others.iter().all(|other| other.argument.unraw() != name.unraw());
            let mut argument = match whole(&typed.pat).filter(is_free) {
                Some(name) => name.clone(),
                None => quote::format_ident!("__argument{}", others.len()),
            };
            argument.set_span(generated(typed.pat.span()));
            let (attrs, pattern, ty) =
                (typed.attrs.clone(), (*typed.pat).clone(), (*typed.ty).clone());
            others.push(Parameter { attrs, pattern, ty, argument });
        }
        let receiver = function.sig.receiver().map(|receiver| receiver.self_token);
        Self { receiver, others, are_dictated: function.home.trait_path().is_some() }
    }

    /// The signature, with a name for each argument.
    pub fn signature(&self, face: &Signature, receiver: Receiver) -> Signature {
        let mut sig = face.clone();
        let mut others = self.others.iter();
        for input in &mut sig.inputs {
            match input {
                FnArg::Receiver(own) if receiver == Receiver::PassedOn => {
                    own.mutability = None;
                }
                FnArg::Receiver(_) => {}
                FnArg::Typed(typed) => {
                    let Some(Parameter { attrs, argument, .. }) = others.next() else { continue };
                    let cfg = attributes::only_cfg(attrs);
                    *typed.pat = Pat::Verbatim(quote!(#cfg #argument));
                    typed.attrs.clear();
                }
            }
        }
        sig
    }

    /// Binds the user's patterns, so that they drop as parameters do.
    pub fn bind(&self) -> TokenStream {
        let bind = |Parameter { attrs, pattern, ty, argument }: &Parameter| {
            let cfg = attributes::only_cfg(attrs);
            let has = |word| has_ident(quote!(#pattern), &[word]);
            let mutability = (has("ref") && has("mut")).then(|| quote!(mut));
            let keep_rest = whole(pattern)
                .is_none()
                .then(|| quote!(#cfg let #mutability #argument = #argument;));
            let is_unused = whole(pattern).is_some_and(|name| name.to_string().starts_with('_'));
            let lint = is_unused.then(|| quote!(#[allow(clippy::no_effect_underscore_binding)]));
            // Shows rustc which type to amend when it suggests `&mut`.
            let ty =
                (!self.are_dictated && whole(pattern).is_some() && is_plain_shared_reference(ty))
                    .then(|| quote!(: #ty));
            let value = match pattern {
                // rustc says that a value is never read only if the user's tokens made it.
                Pat::Ident(syn::PatIdent {
                    mutability: Some(start), ident, by_ref: None, ..
                }) => {
                    let field = syn::Index { index: 0, span: ident.span() };
                    quote_spanned!(start.span=> (#argument,).#field)
                }
                _ => quote!(#argument),
            };
            quote!(#keep_rest #(#attrs)* #lint let #pattern #ty = #value;)
        };
        self.others.iter().map(bind).collect()
    }

    /// Calls the sibling `name`, which has the function's generics, with all its arguments.
    pub fn call(&self, function: &Function, name: &Ident) -> TokenStream {
        let path = match (&function.home, function.home.trait_path()) {
            (_, Some(path)) => quote!(<Self as #path>::#name),
            (Home::Free, _) => quote!(#name),
            _ => quote!(Self::#name),
        };
        let generics = turbofish(function);
        let receiver = self.receiver.iter();
        let others = self.others.iter().map(|Parameter { attrs, argument, .. }| {
            let cfg = attributes::only_cfg(attrs);
            quote!(#cfg #argument)
        });
        let call = quote!(#path #generics(#(#receiver,)* #(#others),*));
        if matches!(function.sig.safety, syn::Safety::Unsafe(_)) {
            quote!(unsafe { #call })
        } else {
            call
        }
    }
}

/// What the body of a signature does with `self`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Used,
    PassedOn,
}

/// Empty if `cfg` may remove a parameter: then they are inferred.
fn turbofish(function: &Function) -> TokenStream {
    let mut names = Vec::new();
    for parameter in &function.sig.generics.params {
        let (attrs, name) = match parameter {
            GenericParam::Type(ty) => (&ty.attrs, &ty.ident),
            GenericParam::Const(value) => (&value.attrs, &value.ident),
            GenericParam::Lifetime(_) => continue,
        };
        if attributes::has(attrs, "cfg") {
            return TokenStream::new();
        }
        names.push(if function.glue.parameters.contains(name) { quote!(_) } else { quote!(#name) });
    }
    if names.is_empty() { TokenStream::new() } else { quote!(::<#(#names),*>) }
}
