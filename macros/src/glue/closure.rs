//! Takes a closure that stands for a function type, and gives it with that signature stated for
//! rustc.

use crate::model::{FunctionType, Glued, Runtime, Side, for_lifetimes, inferred};
use crate::syntax::elision::{elide, has_elided};
use crate::syntax::hygiene::generated;
use crate::syntax::types::named;
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Lifetime, Type};

impl FunctionType {
    fn in_closure(&self, ty: &Type, rt: &Runtime) -> Type {
        let mut ty = inferred(ty, rt);
        elide(&mut ty, &self.binder);
        ty
    }

    /// The type to write on a closure's parameter.
    pub fn parameter_type(&self, input: &Glued, side: Side, rt: &Runtime) -> Type {
        let mut ty = self.in_closure(&input.ty(side, rt), rt);
        // clippy finds a type too complex here that it lets pass in a bound.
        if let (Type::Reference(reference), true) = (&mut ty, input.converts()) {
            reference.and_token.span = generated(reference.and_token.span);
        }
        ty
    }

    /// The type to give to a closure's result.
    pub fn result_type(&self, side: Side, rt: &Runtime) -> Type {
        self.in_closure(&self.output_type(side, rt), rt)
    }

    /// A closure's result can borrow from a parameter only if a bound says so.
    pub fn bounded(&self, closure: TokenStream, side: Side, rt: &Runtime) -> TokenStream {
        let mut output = inferred(&self.output_type(side, rt), rt);
        let mut inputs =
            Vec::from_iter(self.inputs.iter().map(|it| inferred(&it.ty(side, rt), rt)));
        let mut generic = Generalize { binder: &self.binder, ..Generalize::default() };
        let lenders = inputs.iter().filter(|input| generic.borrows(input)).count();
        if !generic.borrows(&output) || has_elided(&output) && lenders != 1 {
            return closure;
        }
        if side == Side::C {
            inputs.insert(0, syn::parse_quote!(_));
        }
        inputs.iter_mut().chain([&mut output]).for_each(|ty| generic.visit_type_mut(ty));
        let (parameters, name) =
            (generic.parameters, self.kind.name(if side == Side::C { "Async" } else { "" }));
        let binder = for_lifetimes(&self.binder);
        quote!(({
            fn __signature<#(#parameters,)* __F: #binder #rt::#name(#(#inputs),*) -> #output>(function: __F) -> __F {
                function
            }
            __signature(#closure)
        }))
    }
}

/// Keeps the borrows of a type and makes parameters of the rest, as a nested function cannot name
/// the generics around it.
#[derive(Default)]
struct Generalize<'b> {
    binder: &'b [Lifetime],
    parameters: Vec<TokenStream>,
    is_behind_pointer: bool,
}

impl Generalize<'_> {
    fn borrows(&self, ty: &Type) -> bool {
        let mut ty = ty.clone();
        elide(&mut ty, self.binder);
        has_elided(&ty)
    }
}

impl VisitMut for Generalize<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let is_unsized = std::mem::take(&mut self.is_behind_pointer);
        if !self.borrows(ty) {
            let name = format_ident!("__T{}", self.parameters.len());
            self.parameters.push(if is_unsized { quote!(#name: ?Sized) } else { quote!(#name) });
            *ty = syn::parse_quote!(#name);
            return;
        }
        // Another type's arguments may have bounds to meet.
        if named(ty)
            .is_none_or(|(name, _)| ["Box", "Option", "Result", "Vec"].iter().any(|it| name == it))
        {
            self.is_behind_pointer = matches!(ty, Type::Reference(_));
            visit_mut::visit_type_mut(self, ty);
        }
    }
}
