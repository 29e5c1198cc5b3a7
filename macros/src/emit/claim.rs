//! Takes the twin that unseen callers go to, and makes it say whose it is.
//!
//! The caller compares that with the function that its own path names. It can name a generic function
//! only with all its generics, so the result also describes the N entry, in this call's types.

use super::{entry, task_faces};
use crate::model::{Function, names};
use crate::syntax::attributes;
use crate::syntax::elision::NameElided;
use crate::syntax::hygiene::local;
use crate::syntax::tokens::{has_ident, replace_idents, starts_with_colons};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{
    FnArg, Lifetime, PathArguments, ReturnType, Signature, Type, TypeImplTrait, TypeParamBound,
    WherePredicate, parse_quote,
};

/// The most parameters that the runtime's `Generic` describes.
const MOST_PARAMETERS: usize = 24;

/// The signature and the body, given those of a function that only passes `call` on.
pub fn forwarder(
    function: &Function,
    mut sig: Signature,
    call: &TokenStream,
) -> (Signature, TokenStream) {
    let (rt, own) = (&function.rt, type_names(&sig));
    let mut added = Added::default();
    let is_generic =
        !own.is_empty() || has_ident(function.n_sig.inputs.to_token_stream(), &["impl"]);
    // No caller names the entry of an `answer` function.
    let described = if is_generic && function.effects().answer.is_none() {
        describe(function, &mut sig, &own, &mut added)
    } else {
        quote!(#rt::NotGeneric)
    };
    while !own.is_empty() && added.types.len() < names::SPARE_TYPE_ARGUMENTS {
        let spare = added.name(&TokenStream::new(), []);
        sig.generics.make_where_clause().predicates.push(parse_quote!((): #rt::Spare<#spare>));
    }
    if added.has_lifetime {
        let lifetime = any_lifetime();
        sig.generics.params.insert(sig.generics.lifetimes().count(), parse_quote!(#lifetime));
    }
    sig.generics.params.extend(added.types);
    let added = type_names(&sig).into_iter().filter(|name| !own.contains(name));
    let mut captures = Captures(added.collect());
    if let ReturnType::Type(_, twin) = &mut sig.output {
        if has_ident(twin.to_token_stream(), &["use"]) {
            **twin = parse_quote!(#twin);
            captures.visit_type_mut(twin);
        }
        **twin = Type::Verbatim(quote!(#rt::Claimed<#twin, #described>));
    }
    let (inner, name) = (local("__inner"), function.sig.ident.unraw().to_string());
    let suffix = format!("{}::{inner}", sig.ident);
    (sig, quote!(fn #inner() {} #rt::claimed(#call, #inner, #suffix, #name)))
}

/// Adds types to each `use<..>`, which has to name all that are in scope.
struct Captures(Vec<Ident>);

impl VisitMut for Captures {
    fn visit_precise_capture_mut(&mut self, list: &mut syn::PreciseCapture) {
        list.params.extend(self.0.iter().cloned().map(syn::CapturedParam::Ident));
    }
}

fn type_names(sig: &Signature) -> Vec<Ident> {
    let types = sig.generics.type_params().map(|it| it.ident.clone());
    types.chain(sig.generics.const_params().map(|it| it.ident.clone())).collect()
}

fn any_lifetime() -> Lifetime {
    Lifetime::new("'__any", proc_macro2::Span::mixed_site())
}

/// The generics that name each `impl Trait`, which a function pointer cannot hold.
#[derive(Default)]
struct Added {
    types: Vec<syn::GenericParam>,
    has_lifetime: bool,
}

impl Added {
    fn name(
        &mut self,
        cfg: &TokenStream,
        bounds: impl IntoIterator<Item = TypeParamBound>,
    ) -> Type {
        let (name, bounds) = (format_ident!("__Type{}", self.types.len()), bounds.into_iter());
        self.types.push(parse_quote!(#cfg #name: #(#bounds)+*));
        parse_quote!(#name)
    }
}

/// The type that tells the runtime the N entry's signature.
fn describe(
    function: &Function,
    twin: &mut Signature,
    own: &[Ident],
    added: &mut Added,
) -> TokenStream {
    let of_entry =
        if function.task().is_some() { task_faces::without_async } else { entry::n_signature };
    let (rt, entry) = (&function.rt, of_entry(function, function.n_sig.clone()));
    let mut parameters = Vec::new();
    for pair in entry.inputs.iter().zip(&mut twin.inputs) {
        if let (FnArg::Typed(of_entry), FnArg::Typed(of_twin)) = pair {
            let cfg = attributes::only_cfg(&of_entry.attrs);
            let ty = parameter((*of_entry.ty).clone(), &mut of_twin.ty, &cfg, added);
            parameters.push(with_pointers(quote!(#cfg #ty), function));
        }
    }
    let result = match syn::parse2(with_pointers(entry.output.to_token_stream(), function)) {
        Ok(ReturnType::Type(_, ty)) => *ty,
        _ => parse_quote!(()),
    };
    let (abi, written) = (&entry.abi, result.to_token_stream());
    let is_opaque = has_ident(written.clone(), &["impl"]);
    if !is_opaque && (abi.is_some() || parameters.len() > MOST_PARAMETERS) {
        return quote!(#rt::Exactly<unsafe #abi fn(#(#parameters),*) -> #result>);
    }
    let only_the_result_shows = |name: &Ident| {
        has_ident(written.clone(), &[&name.to_string()])
            && (!is_opaque || !shows(quote!(#(#parameters)*), name))
    };
    let known = own
        .iter()
        .any(only_the_result_shows)
        .then(|| opaque_types_named(result, added))
        .into_iter();
    quote!(#rt::Generic<fn(#(#parameters),*) -> (#(fn(#known),)*)>)
}

/// Whether `types` have the generic `name` itself, and not only its associated types.
fn shows(types: TokenStream, name: &Ident) -> bool {
    let mut found = false;
    replace_idents(types, &mut |ident, rest| {
        let is_cast = matches!(rest.first(), Some(TokenTree::Ident(next)) if next == "as");
        found |= ident == name && !is_cast && !starts_with_colons(rest);
        None
    });
    found
}

/// Gives an `impl Trait` that both faces have one name in both. Any other is a function that glue
/// converts, for which a pointer can stand.
fn parameter(mut of_entry: Type, of_twin: &mut Type, cfg: &TokenStream, added: &mut Added) -> Type {
    let text = |it: &TypeImplTrait| it.to_token_stream().to_string();
    replace_impls(&mut of_entry, &mut |wanted| {
        let mut name = None;
        replace_impls(of_twin, &mut |it| {
            (name.is_none() && text(it) == text(wanted))
                .then(|| name.insert(added.name(cfg, it.bounds.clone())).clone())
        });
        name.or_else(|| wanted.bounds.iter().find_map(as_pointer))
    });
    of_entry
}

/// The `F` of a `C![F]` is another type in the N entry, for which a pointer can stand too.
fn with_pointers(types: TokenStream, function: &Function) -> TokenStream {
    let generics = &function.n_sig.generics;
    replace_idents(types, &mut |name, _| {
        function.glue.parameters.iter().find(|marked| *marked == name)?;
        let inline =
            generics.type_params().filter(|it| it.ident == *name).map(|it| (&None, &it.bounds));
        let clauses =
            generics.where_clause.iter().flat_map(|it| &it.predicates).filter_map(|it| match it {
                WherePredicate::Type(it)
                    if *name == it.bounded_ty.to_token_stream().to_string() =>
                {
                    Some((&it.lifetimes, &it.bounds))
                }
                _ => None,
            });
        inline.chain(clauses).find_map(|(binder, bounds)| {
            let pointer = bounds.iter().find_map(as_pointer)?;
            Some(quote!(#binder #pointer))
        })
    })
}

fn as_pointer(bound: &TypeParamBound) -> Option<Type> {
    let TypeParamBound::Trait(bound) = bound else { return None };
    let (binder, arguments) = (&bound.lifetimes, &bound.path.segments.last()?.arguments);
    matches!(arguments, PathArguments::Parenthesized(_))
        .then(|| parse_quote!(#binder fn #arguments))
}

fn opaque_types_named(mut result: Type, added: &mut Added) -> Type {
    replace_impls(&mut result, &mut |it| {
        let mut bounds = Vec::from_iter(
            it.bounds.iter().filter(|it| matches!(it, TypeParamBound::Trait(_))).cloned(),
        );
        // A bound of a type parameter cannot elide a lifetime, as that of a result can.
        let mut elided = NameElided(|| {
            added.has_lifetime = true;
            any_lifetime()
        });
        bounds.iter_mut().for_each(|bound| elided.visit_type_param_bound_mut(bound));
        Some(added.name(&TokenStream::new(), bounds))
    });
    result
}

/// Replaces each `impl Trait` for which `replace` has a type, innermost first.
fn replace_impls(ty: &mut Type, replace: &mut dyn FnMut(&TypeImplTrait) -> Option<Type>) {
    struct Replace<'r>(&'r mut dyn FnMut(&TypeImplTrait) -> Option<Type>);
    impl VisitMut for Replace<'_> {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            visit_mut::visit_type_mut(self, ty);
            match ty {
                Type::ImplTrait(it) => *ty = self.0(it).unwrap_or_else(|| ty.clone()),
                // rustc would find the parentheses of `&(impl A + B)` needless.
                Type::Paren(it) if matches!(*it.elem, Type::Path(_)) => *ty = (*it.elem).clone(),
                _ => {}
            }
        }
    }

    Replace(replace).visit_type_mut(ty);
}
