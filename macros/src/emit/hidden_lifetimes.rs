//! Takes a parameter of a trait's twin, and bounds the lifetimes that its type may hide, as
//! `Formatter` does. No `where` clause could name them.
//!
//! ```text
//! f: &'a mut Formatter   =>   f: &'a mut Within<'__call, Formatter>
//! ```

use crate::model::Function;
use crate::syntax::standard::is_primitive;
use crate::syntax::tokens::{any, has_lifetime, is_punct};
use crate::syntax::types::receiver_type;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{FnArg, Lifetime, Signature, Type, parse_quote};

fn may_hide_one(ty: TokenStream) -> bool {
    const PLAIN: [&str; 5] = ["Box", "Option", "Self", "String", "Vec"];
    any(ty, &mut |tree| {
        matches!(tree, TokenTree::Ident(name)
            if !is_primitive(name) && !PLAIN.iter().any(|it| name == it))
    })
}

/// Whether the parameters, which elide so many `borrows`, may gain a lifetime. Without `&self`, a
/// result that hides one needs them to have no other.
pub fn can_be_bounded(sig: &Signature, borrows: usize, result: &TokenStream) -> bool {
    let is_of_std = matches!(&Vec::from_iter(result.clone())[..],
        [.., TokenTree::Ident(module), _, _, TokenTree::Ident(_)] if module == "fmt");
    let may_borrow =
        may_hide_one(result.clone()) || any(result.clone(), &mut |it| is_punct(it, '&'));
    sig.receiver().is_some_and(|own| matches!(receiver_type(own), Type::Reference(_)))
        || borrows > 1
        || is_of_std
        || !may_borrow
}

/// Makes the type behind the references of `ty` outlive `call`, and returns their lifetimes.
pub fn bound(ty: &mut Type, function: &Function, call: &Lifetime) -> Option<Vec<Lifetime>> {
    let tokens = ty.to_token_stream();
    // Inside `Within`, a lifetime that the result names too would change how it is bound.
    let names_a_lifetime =
        function.sig.generics.lifetimes().any(|it| has_lifetime(tokens.clone(), &it.lifetime));
    match ty {
        Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => {
            bound(elem, function, call)
        }
        Type::Reference(it) => {
            let mut lifetimes = bound(&mut it.elem, function, call)?;
            lifetimes.extend(it.lifetime.clone());
            Some(lifetimes)
        }
        // A `dyn` would lose the lifetime that its reference gives it.
        Type::TraitObject(_) | Type::Macro(_) => None,
        _ if names_a_lifetime || !may_hide_one(tokens) => None,
        _ => {
            let rt = &function.rt;
            *ty = parse_quote!(#rt::Within<#call, #ty>);
            Some(Vec::new())
        }
    }
}

/// A signature that users see has no place for `Within`, so rustc's lint says what to write there.
pub fn refuse(sig: &mut Signature) {
    for input in &mut sig.inputs {
        // A function type binds the lifetimes that it hides, and a macro may write one.
        let may_bind = &mut |tree: &TokenTree| {
            is_punct(tree, '!')
                || matches!(tree, TokenTree::Ident(it) if it == "fn" || it.to_string().contains("Fn"))
        };
        if let FnArg::Typed(typed) = input
            && may_hide_one(typed.ty.to_token_stream())
            && !any(typed.ty.to_token_stream(), may_bind)
        {
            typed.attrs.push(parse_quote!(#[deny(
                elided_lifetimes_in_paths,
                reason = "the iterator of a trait's method has to name each lifetime that it holds"
            )]));
        }
    }
}
