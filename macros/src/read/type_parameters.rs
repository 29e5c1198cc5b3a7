//! `C![F]`, where `F` is a type parameter with a function's bound. Takes a signature, and gives it with
//! an `impl` type for `F`, which glue knows. Each face then gets `F` back, with the bound of its side.
//!
//! ```text
//! f: C![F] where F: Fn(A)   =>   f: C![impl Fn(A) + '__F]   =>   f: F where F: AsyncFn(Fx, A)
//! ```

use super::function_types::{TypeWithEffects, as_mark, edit_mark, fn_bound};
use crate::model::SignatureGlue;
use crate::syntax::tokens::any;
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, TokenTree};
use quote::{ToTokens, format_ident};
use syn::punctuated::Punctuated;
use syn::{
    BoundLifetimes, Error, Generics, Lifetime, Signature, Token, Type, TypeParamBound,
    WherePredicate, parse_quote,
};

type Bounds = Punctuated<TypeParamBound, Token![+]>;

/// Tells the `impl` type that stands for `name`.
fn stand_in(name: &Ident) -> Lifetime {
    Lifetime { apostrophe: name.span(), ident: format_ident!("__{}", name) }
}

fn is_named(ty: &Type, name: &Ident) -> bool {
    match ty {
        Type::Group(it) => is_named(&it.elem, name),
        Type::Path(it) => it.qself.is_none() && it.path.is_ident(name),
        _ => false,
    }
}

/// The list that has the function's bound of the parameter `name`, the bound's place in it, and the
/// `for<..>` before the list.
fn function_bound<'g>(
    generics: &'g mut Generics,
    name: &Ident,
) -> Option<(&'g mut Bounds, usize, Option<&'g mut Option<BoundLifetimes>>)> {
    let own = generics.params.iter_mut().find_map(|it| match it {
        syn::GenericParam::Type(it) if it.ident == *name => Some(it),
        _ => None,
    })?;
    let clauses = generics.where_clause.iter_mut().flat_map(|it| &mut it.predicates);
    let clauses = clauses.filter_map(|it| match it {
        WherePredicate::Type(it) if is_named(&it.bounded_ty, name) => {
            Some((&mut it.bounds, Some(&mut it.lifetimes)))
        }
        _ => None,
    });
    [(&mut own.bounds, None)].into_iter().chain(clauses).find_map(|(bounds, binder)| {
        let at = bounds.iter().position(|bound| fn_bound(bound).is_some())?;
        Some((bounds, at, binder))
    })
}

struct ToImpl {
    generics: Generics,
    is_marked: bool,
    found: Vec<Ident>,
}

impl VisitMut for ToImpl {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let is_mark = as_mark(ty).is_some();
        match ty {
            Type::Macro(mark) if is_mark => edit_mark(&mut mark.mac, |inner, _| {
                let outer = std::mem::replace(&mut self.is_marked, true);
                self.visit_type_mut(inner);
                self.is_marked = outer;
            }),
            Type::Path(path) if self.is_marked && path.qself.is_none() => {
                let Some(name) = path.path.get_ident().cloned() else {
                    return visit_mut::visit_type_mut(self, ty);
                };
                let Some((bounds, at, binder)) = function_bound(&mut self.generics, &name) else {
                    return;
                };
                let (binder, bound, tag) =
                    (binder.and_then(|it| it.clone()), &bounds[at], stand_in(&name));
                *ty = parse_quote!((impl #binder #bound + #tag));
                self.found.push(name);
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    /// An `impl` cannot stand in the signature of a function type.
    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
}

/// Leaves a signature that draws no further error.
struct Unmark<'n>(&'n [Ident]);

impl VisitMut for Unmark<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let is_ours =
            &mut |it: &TokenTree| matches!(it, TokenTree::Ident(it) if self.0.contains(it));
        let mark = as_mark(ty).filter(|mark| any(mark.tokens.clone(), is_ours));
        if let Some(Ok(TypeWithEffects(inner, _))) = mark.map(syn::Macro::parse_body) {
            *ty = inner;
        }
        visit_mut::visit_type_mut(self, ty);
    }
}

/// Writes an `impl` type for each parameter that a `C![..]` marks, and returns their names.
pub fn to_impl_types(sig: &mut Signature, errors: &mut Vec<Error>) -> Vec<Ident> {
    if !sig
        .generics
        .type_params()
        .any(|it| function_bound(&mut sig.generics.clone(), &it.ident).is_some())
    {
        return Vec::new();
    }
    let mut marked = sig.clone();
    let mut visitor =
        ToImpl { generics: sig.generics.clone(), is_marked: false, found: Vec::new() };
    SignatureGlue::input_types(&mut marked).for_each(|ty| visitor.visit_type_mut(ty));
    visitor.visit_return_type_mut(&mut marked.output);
    let names = visitor.found;
    let (inputs, output) = (sig.inputs.to_token_stream(), sig.output.to_token_stream());
    for name in &names {
        // The N entry has an `F`, and the twin what glue has made of it. No other value has that type.
        let mut mentions = Vec::new();
        for (tokens, is_input) in [(&inputs, true), (&output, false)] {
            any(tokens.clone(), &mut |tree| {
                if matches!(tree, TokenTree::Ident(it) if it == name) {
                    mentions.push((tree.span(), is_input));
                }
                false
            });
        }
        if let [.., (span, false)] | [_, .., (span, _)] = mentions[..] {
            let message = format!(
                "`C![{name}]` has to be the only use of `{name}`, and among the parameters: write another type parameter or an `impl Fn` here"
            );
            errors.push(Error::new(span, message));
            Unmark(&names).visit_signature_mut(sig);
            return Vec::new();
        }
    }
    if !names.is_empty() {
        *sig = marked;
    }
    names
}

struct ToNames<'n> {
    names: &'n [Ident],
    /// The function's bound that each has on this face.
    bounds: Vec<(&'n Ident, TypeParamBound)>,
}

impl VisitMut for ToNames<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let inner = if let Type::Paren(it) = &*ty { &*it.elem } else { &*ty };
        if let Type::ImplTrait(it) = inner
            && let Some(TypeParamBound::Lifetime(tag)) = it.bounds.last()
            && let Some(name) = self.names.iter().find(|name| stand_in(name) == *tag)
        {
            self.bounds.push((name, it.bounds[0].clone()));
            *ty = parse_quote!(#name);
            return;
        }
        visit_mut::visit_type_mut(self, ty);
    }
}

/// Undoes [`to_impl_types`] on a face.
pub fn to_names(face: &mut Signature, names: &[Ident]) {
    let mut visitor = ToNames { names, bounds: Vec::new() };
    SignatureGlue::input_types(face).for_each(|ty| visitor.visit_type_mut(ty));
    visitor.visit_return_type_mut(&mut face.output);
    for (name, bound) in visitor.bounds {
        if let Some((bounds, at, binder)) = function_bound(&mut face.generics, name) {
            bounds[at] = bound;
            binder.into_iter().for_each(|binder| *binder = None);
        }
    }
}
