//! Takes the signature of a trait's twin or iterator, which is boxed so that `dyn` can call it, and
//! gives it with a name for every lifetime that the box holds.

use super::hidden_lifetimes;
use crate::model::Function;
use crate::syntax::elision::{NameElided, has_elided};
use crate::syntax::tokens::{has_ident, has_lifetime};
use crate::syntax::types::{receiver_type, type_of};
use crate::syntax::visit::{self, Visit};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{FnArg, Lifetime, Receiver, ReceiverKind, ReturnType, Signature, Type, parse_quote};

/// Names the lifetimes that a parameter elides, and makes its `impl Trait`s outlive `outlived`.
fn name_lifetimes(input: &mut FnArg, mut name: impl FnMut() -> Lifetime, outlived: &Lifetime) {
    struct Bound<'l>(&'l Lifetime);
    impl VisitMut for Bound<'_> {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            visit_mut::visit_type_mut(self, ty);
            if let (Type::ImplTrait(bounds), Self(outlived)) = (&*ty, self) {
                *ty = parse_quote!((#bounds + #outlived));
            }
        }
    }

    match input {
        FnArg::Receiver(Receiver { kind: ReceiverKind::Reference(_, lifetime, _), .. }) => {
            if lifetime.as_ref().is_none_or(|it| it.ident == "_") {
                *lifetime = Some(name());
            }
        }
        FnArg::Receiver(Receiver { kind: ReceiverKind::Typed(_, ty), .. })
        | FnArg::Typed(syn::PatType { ty, .. }) => {
            NameElided(name).visit_type_mut(ty);
            Bound(outlived).visit_type_mut(ty);
        }
        FnArg::Receiver(_) => {}
    }
}

fn require_to_outlive(sig: &mut Signature, parameters: &[impl ToTokens], lifetime: &Lifetime) {
    for parameter in parameters {
        sig.generics.make_where_clause().predicates.push(parse_quote!(#parameter: #lifetime));
    }
}

/// Requires that the method's own type parameters, and an owned `self`, outlive `lifetime`.
fn bound_generics(sig: &mut Signature, lifetime: &Lifetime) {
    let mut types: Vec<_> =
        sig.generics.type_params().map(|ty| ty.ident.to_token_stream()).collect();
    if !sig.receiver().is_some_and(|own| matches!(receiver_type(own), Type::Reference(_))) {
        types.push(quote!(Self));
    }
    require_to_outlive(sig, &types, lifetime);
}

/// Declares `outlived` and a lifetime for each that the parameters elide. Returns the latter.
fn name_each_lifetime(sig: &mut Signature, outlived: &Lifetime) -> Vec<Lifetime> {
    let mut added = Vec::new();
    let mut name = || {
        let name = Lifetime::new(&format!("'__borrow{}", added.len() + 1), Span::call_site());
        added.push(name.clone());
        name
    };
    sig.inputs.iter_mut().for_each(|input| name_lifetimes(input, &mut name, outlived));
    for lifetime in added.iter().rev().chain([outlived]) {
        sig.generics.params.insert(0, parse_quote!(#lifetime));
    }
    bound_generics(sig, outlived);
    added
}

/// The result of a trait's twin, `Boxed<'__call, ..>`, which `sig` is changed to allow.
pub fn twin_result(
    function: &Function,
    sig: &mut Signature,
    output: TokenStream,
    effects: TokenStream,
) -> TokenStream {
    let (rt, call) = (&function.rt, Lifetime::new("'__call", Span::call_site()));
    let borrows = name_each_lifetime(sig, &call).len();
    let [output, effects] = [output, effects].map(|ty| with_elision_written(ty, sig));
    let (mut held, may_bound) =
        (Vec::new(), hidden_lifetimes::can_be_bounded(sig, borrows, &output));
    for input in &mut sig.inputs {
        let ty = &type_of(input);
        match input {
            FnArg::Typed(it) if !has_ident(quote!(#ty), &["impl"]) => {
                let outside =
                    may_bound.then(|| hidden_lifetimes::bound(&mut it.ty, function, &call));
                match outside.flatten() {
                    Some(outside) => held.extend(outside.iter().map(|it| quote!(&#it ()))),
                    None => held.push(quote!(#ty)),
                }
            }
            _ => held.extend(lifetimes_in(ty).iter().map(|lifetime| quote!(&#lifetime ()))),
        }
    }
    if moves_a_self(&function.sig) {
        sig.generics.make_where_clause().predicates.push(parse_quote!(Self: #rt::Sized));
    }
    quote!(#rt::Boxed<#call, #output, #effects, #rt::Holding<#call, (#(#held,)*)>>)
}

/// A method without a body may do so even if `Self` is not sized. Its twin has a body.
pub fn moves_a_self(sig: &Signature) -> bool {
    fn is_self(ty: &Type) -> bool {
        match ty {
            Type::Group(it) => is_self(&it.elem),
            Type::Path(it) => it.qself.is_none() && it.path.is_ident("Self"),
            Type::Tuple(it) => it.elems.last().is_some_and(is_self),
            _ => false,
        }
    }

    matches!(&sig.output, ReturnType::Type(_, ty) if is_self(ty))
        || sig.inputs.iter().any(|input| is_self(&type_of(input)))
}

/// rustc warns of a result that elides a lifetime which the parameters of `sig` name.
fn with_elision_written(result: TokenStream, sig: &Signature) -> TokenStream {
    let own = sig.receiver().and_then(|own| lifetimes_in(&receiver_type(own)).into_iter().next());
    let mut all = sig.inputs.iter().flat_map(|input| lifetimes_in(&type_of(input)));
    let only = all.next().filter(|first| all.all(|other| other == *first));
    let (Some(lifetime), Ok(mut ty)) = (own.or(only), syn::parse2(result.clone())) else {
        return result;
    };
    NameElided(|| lifetime.clone()).visit_type_mut(&mut ty);
    ty.into_token_stream()
}

/// The lifetimes of the references in `ty`.
fn lifetimes_in(ty: &Type) -> Vec<Lifetime> {
    struct Collect(Vec<Lifetime>);
    impl Visit<'_> for Collect {
        fn visit_lifetime(&mut self, lifetime: &Lifetime) {
            self.0.push(lifetime.clone());
        }
        fn visit_type_impl_trait(&mut self, _: &syn::TypeImplTrait) {}
    }

    let mut found = Collect(Vec::new());
    visit::visit_type(&mut found, ty);
    found.0
}

/// The result of a trait's `yields` method, `Box<dyn bound>`, which `sig` is changed to allow.
pub fn items_result(function: &Function, sig: &mut Signature, bound: &TokenStream) -> TokenStream {
    if function.body.is_some() {
        hidden_lifetimes::refuse(sig);
    }
    let lifetime = if items_borrow_only_self(sig, bound) {
        outlive_one_lifetime(sig)
    } else {
        share_one_lifetime(sig)
    };
    let rt = &function.rt;
    with_elision_written(quote!(#rt::Box<dyn #bound + #lifetime>), sig)
}

/// Whether items borrow from `self`, and so may outlive some other argument.
fn items_borrow_only_self(sig: &Signature, bound: &TokenStream) -> bool {
    let Some(Type::Reference(own)) = sig.receiver().map(receiver_type) else { return false };
    let others = || sig.inputs.iter().skip(1).map(type_of);
    let borrows_more = others().any(|ty| has_elided(&ty));
    match own.lifetime.as_ref().filter(|it| it.ident != "_") {
        Some(named) => borrows_more && has_lifetime(bound.clone(), named),
        None => {
            let is_generic = !sig.generics.params.is_empty()
                || others().any(|ty| has_ident(ty.to_token_stream(), &["impl"]));
            let may_be_brief = is_generic && !has_ident(sig.to_token_stream(), &["static"]);
            (borrows_more || may_be_brief)
                && syn::parse2(quote!(dyn #bound)).is_ok_and(|items| has_elided(&items))
        }
    }
}

/// A new lifetime, which each of the arguments' outlives.
fn outlive_one_lifetime(sig: &mut Signature) -> Lifetime {
    let items = Lifetime::new("'__items", Span::call_site());
    let mut all = Vec::from_iter(sig.generics.lifetimes().map(|it| it.lifetime.clone()));
    all.extend(name_each_lifetime(sig, &items));
    require_to_outlive(sig, &all, &items);
    items
}

/// A lifetime that all arguments share: that of `&self`, if there is one.
fn share_one_lifetime(sig: &mut Signature) -> Lifetime {
    let own = sig
        .receiver()
        .and_then(|own| lifetimes_in(&receiver_type(own)).pop())
        .filter(|own| own.ident != "_");
    let shared = own.clone().unwrap_or_else(|| Lifetime::new("'__items", Span::call_site()));
    let named = sig.generics.lifetimes().map(|other| other.lifetime.clone());
    let others = Vec::from_iter(named.filter(|other| *other != shared));
    require_to_outlive(sig, &others, &shared);
    if own.is_none() {
        sig.generics.params.insert(0, parse_quote!(#shared));
    }

    sig.inputs.iter_mut().for_each(|input| name_lifetimes(input, || shared.clone(), &shared));
    bound_generics(sig, &shared);
    shared
}
