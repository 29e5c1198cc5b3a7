//! Questions about a written type or parameter.

use proc_macro2::Ident;
use syn::Type;

/// The type of a parameter, which a receiver may leave unwritten.
pub fn type_of(input: &syn::FnArg) -> Type {
    match input {
        syn::FnArg::Receiver(own) => receiver_type(own),
        syn::FnArg::Typed(typed) => (*typed.ty).clone(),
    }
}

pub fn receiver_type(own: &syn::Receiver) -> Type {
    let this = proc_macro2::Ident::new("Self", own.self_token.span);
    match &own.kind {
        syn::ReceiverKind::Typed(_, ty) => (**ty).clone(),
        syn::ReceiverKind::Reference(and, lifetime, mutability) => {
            syn::parse_quote!(#and #lifetime #mutability #this)
        }
        _ => syn::parse_quote!(#this),
    }
}

pub fn is_unit(ty: &Type) -> bool {
    matches!(ty, Type::Tuple(tuple) if tuple.elems.is_empty())
}

/// The last name of a type's path, and its type arguments.
pub fn named(ty: &Type) -> Option<(&Ident, Vec<&Type>)> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = ty else { return None };
    let last = path.segments.last()?;
    let arguments = match &last.arguments {
        syn::PathArguments::AngleBracketed(angled) => angled.args.iter().collect(),
        _ => Vec::new(),
    };
    let types = arguments.into_iter().filter_map(|argument| match argument {
        syn::GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    Some((&last.ident, types.collect()))
}
