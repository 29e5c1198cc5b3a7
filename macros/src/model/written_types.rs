//! The types that generated code writes for results and effects.

use super::{Delimiters, Function, Runtime};
use crate::syntax::hygiene::generated;
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Lifetime, Signature, Type};

/// A signature's result, as a type argument.
pub fn output_type(sig: &Signature, rt: &Runtime) -> TokenStream {
    match &sig.output {
        syn::ReturnType::Default => quote!(()),
        syn::ReturnType::Type(_, ty) if matches!(**ty, Type::Never(_)) => quote!(#rt::Never),
        syn::ReturnType::Type(_, ty) => ty.into_token_stream(),
    }
}

/// A type for use inside a body, where `impl Trait` has to be inferred.
pub fn inferred(ty: &Type, rt: &Runtime) -> Type {
    struct Infer;
    impl VisitMut for Infer {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                Type::ImplTrait(_) => *ty = syn::parse_quote!(_),
                _ => visit_mut::visit_type_mut(self, ty),
            }
        }
    }

    let mut ty = if let Type::Never(_) = ty { syn::parse_quote!(#rt::Never) } else { ty.clone() };
    Infer.visit_type_mut(&mut ty);
    ty
}

/// The lifetime of the caller's reset, if the function leaves it unnamed.
pub fn hidden_reset_lifetime() -> Lifetime {
    Lifetime::new("'__reset", Span::call_site())
}

/// The `Fx<..>` that the twin takes from its caller.
pub fn effects_type(function: &Function) -> TokenStream {
    function.effects().ty(&hidden_reset_lifetime(), &function.rt)
}

/// Binds the variables of the delimiters that the function declares.
pub fn effects_pattern(function: &Function) -> TokenStream {
    let rt = &function.rt;
    match Delimiters::of(function.effects()) {
        Delimiters::NONE => quote!(_),
        declared => declared.fx(
            &quote!(#rt),
            generated(function.options.effects_span.unwrap_or_else(Span::call_site)),
        ),
    }
}
