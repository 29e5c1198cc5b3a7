//! The N and the C version of a type.
//!
//! ```text
//! C![impl Fn(A) -> B]   =   impl AsyncFn(Fx, C![A]) -> C![B]
//! C![dyn Fn(&A) -> B]   =   dyn for<'a> CFn<(Fx, &'a C![A]), C![B]>
//! ```

use super::{FnKind, FunctionType, Glued, Holder, Runtime, Side};
use crate::syntax::elision::NameElided;
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Lifetime, Type};

fn parse(tokens: TokenStream) -> Type {
    syn::parse2(tokens.clone()).unwrap_or(Type::Verbatim(tokens))
}

pub fn for_lifetimes(binder: &[Lifetime]) -> Option<TokenStream> {
    (!binder.is_empty()).then(|| quote!(for<#(#binder),*>))
}

impl Glued {
    pub fn ty(&self, side: Side, rt: &Runtime) -> Type {
        let parts = self.parts().iter().map(|part| part.ty(side, rt));
        match (self, side) {
            (Self::Base(ty) | Self::Unreachable { c_type: ty, .. }, _)
            | (Self::Data { n_type: ty, .. }, Side::N)
            | (Self::Data { c_type: Some(ty), .. }, Side::C) => ty.clone(),
            (Self::Data { n_type, .. }, Side::C) => {
                let span = syn::spanned::Spanned::span(n_type);
                let rt = rt.at(span);
                parse(quote::quote_spanned!(span=> <#n_type as #rt::DataTwin>::C))
            }
            (Self::Function(function), _) => function.ty(side, rt),
            (Self::Tuple(_), _) => parse(quote!((#(#parts,)*))),
            (Self::Array(_, length), _) => parse(quote!([#(#parts)*; #length])),
            (Self::Container(_, path, _), _) => parse(quote!(#path<#(#parts),*>)),
        }
    }

    /// How deep functions nest in it.
    fn order(&self) -> usize {
        match self {
            Self::Function(function) => function.order(),
            _ => self.parts().iter().map(Self::order).max().unwrap_or(0),
        }
    }
}

impl FnKind {
    /// The name of its trait, after `prefix`.
    pub fn name(self, prefix: &str) -> Ident {
        let name = match self {
            Self::Fn => "Fn",
            Self::FnMut => "FnMut",
            Self::FnOnce => "FnOnce",
        };
        format_ident!("{prefix}{name}")
    }
}

impl FunctionType {
    fn order(&self) -> usize {
        1 + self.inputs.iter().chain([&self.output]).map(Glued::order).max().unwrap_or(0)
    }

    pub fn never_returns(&self) -> bool {
        matches!(self.output, Glued::Base(Type::Never(_)))
    }

    /// What it returns on `side`: on the N side, a `go!` is an `Err`.
    pub fn output_type(&self, side: Side, rt: &Runtime) -> Type {
        match (self.output.ty(side, rt), &self.effects.throws, side) {
            (ty, Some(error), Side::N) => parse(quote!(#rt::Result<#ty, #error>)),
            (Type::Never(_), ..) => parse(quote!(#rt::Never)),
            (ty, ..) => ty,
        }
    }

    /// The type of the parameter that comes first on the C side.
    pub fn effects_type(&self, rt: &Runtime) -> Type {
        parse(self.effects.ty(&syn::parse_quote!('_), rt))
    }

    pub fn ty(&self, side: Side, rt: &Runtime) -> Type {
        let inputs = self.inputs.iter().map(|input| input.ty(side, rt));
        let (output, binder) = (self.output_type(side, rt), for_lifetimes(&self.binder));
        let bound = match side {
            Side::N => {
                let name = self.kind.name("");
                quote!(#binder #rt::#name(#(#inputs),*) -> #output)
            }
            Side::C if self.is_dyn => self.dyn_bound(
                [self.effects_type(rt)].into_iter().chain(inputs).collect(),
                output,
                rt,
            ),
            Side::C => {
                let (name, effects) = (self.kind.name("Async"), self.effects_type(rt));
                quote!(#binder #rt::#name(#effects, #(#inputs),*) -> #output)
            }
        };
        let (keyword, others) =
            (if self.is_dyn { quote!(dyn) } else { quote!(impl) }, &self.other_bounds);
        let function = quote!(#keyword #bound #(+ #others)*);
        parse(match &self.holder {
            Holder::Direct => function,
            Holder::Reference(reference) if others.is_empty() => quote!(#reference #function),
            Holder::Reference(reference) => quote!(#reference (#function)),
            Holder::Pointer(pointer) => quote!(#pointer<#function>),
        })
    }

    /// `CFn` has no `Fn(..)` syntax, so this does that syntax's elision.
    fn dyn_bound(&self, mut inputs: Vec<Type>, mut output: Type, rt: &Runtime) -> TokenStream {
        let (mut binder, order) = (self.binder.clone(), self.order());
        let mut name = NameElided(|| {
            let lifetime =
                Lifetime::new(&format!("'__order{order}_{}", binder.len()), Span::call_site());
            binder.push(lifetime.clone());
            lifetime
        });
        inputs.iter_mut().for_each(|input| name.visit_type_mut(input));
        if let Some(last) = binder.last() {
            NameElided(|| last.clone()).visit_type_mut(&mut output);
        }
        let (name, binder) = (self.kind.name("C"), for_lifetimes(&binder));
        quote!(#binder #rt::#name<(#(#inputs,)*), #output>)
    }
}
