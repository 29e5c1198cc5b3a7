//! Takes a function and its lowered body, and gives the twin: the hidden function that C calls go to.

use super::{boxed, claim, forwarded, traits};
use crate::model::{
    Convention, Function, Home, Parameters, Receiver, Side, effects_type, hidden_reset_lifetime,
    names, output_type,
};
use crate::syntax::attributes;
use crate::syntax::elision::has_elided;
use crate::syntax::hygiene::{generated, respan};
use crate::syntax::tokens::has_lifetime;
use crate::syntax::types::type_of;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::mem::take;
use syn::punctuated::Punctuated;
use syn::{GenericParam, ReturnType, Signature, Type, TypeParamBound, WherePredicate};

/// Whether the function's block can hold a twin.
pub fn has_place(function: &Function) -> bool {
    match function.home {
        Home::Free | Home::Inherent(_) => true,
        Home::Twinless(_) => false,
        Home::TwinImpl(_) | Home::Trait(_) => !function.returns_impl_trait(),
    }
}

pub fn name(function: &Function) -> Ident {
    let mut name = names::twin(&function.sig.ident);
    name.set_span(generated(name.span()));
    name
}

pub fn signature(
    function: &Function,
    parameters: &Parameters,
    name: &Ident,
    receiver: Receiver,
) -> Signature {
    let mut sig = Signature {
        ident: name.clone(),
        abi: None,
        ..parameters.signature(&function.sig, receiver)
    };
    if function.effects().answer.as_ref().is_some_and(|answer| answer.lifetime.is_none()) {
        let lifetime = hidden_reset_lifetime();
        sig.generics.params.insert(0, syn::parse_quote!(#lifetime));
    }
    let (rt, output, effects) =
        (&function.rt, output_type(&function.sig, &function.rt), effects_type(function));
    let result = if function.home.has_trait_twins() {
        boxed::twin_result(function, &mut sig, output, effects)
    } else {
        let body = &function.body;
        drop_idle_lifetimes(&mut sig, &quote!(#effects #body));
        let effects = (!function.effects().is_pure()).then(|| quote!(, #effects));
        quote!(#rt::Twin<impl #rt::Sized, #output #effects>)
    };
    sig.output = returning(result);
    sig
}

/// Removes each `'a` that stands only in bounds like `T: 'a`. Nothing tells a call what it is, so beside
/// an elided lifetime, an `impl Trait` that holds the call would take it for `'static`.
fn drop_idle_lifetimes(sig: &mut Signature, other_uses: &TokenStream) {
    // Otherwise a call may name the lifetimes.
    if !sig.inputs.iter().any(|input| has_elided(&type_of(input))) {
        return;
    }
    for idle in Vec::from_iter(sig.generics.lifetimes().map(|it| it.lifetime.clone())) {
        let mut without = sig.clone();
        let keep = |bounds: &mut Punctuated<TypeParamBound, _>| {
            let is_idle = |it: &_| matches!(it, TypeParamBound::Lifetime(it) if *it == idle);
            *bounds = take(bounds).into_iter().filter(|it| !is_idle(it)).collect();
        };
        let generics = &mut without.generics;
        generics.type_params_mut().for_each(|it| keep(&mut it.bounds));
        for predicate in generics.where_clause.iter_mut().flat_map(|it| &mut it.predicates) {
            if let WherePredicate::Type(it) = predicate {
                keep(&mut it.bounds);
            }
        }
        let is_idle = |it: &_| matches!(it, GenericParam::Lifetime(it) if it.lifetime == idle);
        generics.params =
            take(&mut generics.params).into_iter().filter(|it| !is_idle(it)).collect();
        if !has_lifetime(quote!(#without #other_uses), &idle) {
            *sig = without;
        }
    }
}

pub fn returning(ty: TokenStream) -> ReturnType {
    ReturnType::Type(syn::token::RArrow::default(), Box::new(Type::Verbatim(ty)))
}

pub fn item(
    function: &Function,
    lints: &TokenStream,
    sig: &Signature,
    body: Option<TokenStream>,
) -> TokenStream {
    let (attrs, vis) = (forwarded::for_twin(&function.attrs), &function.vis);
    let (inline, body) = match body {
        Some(body) => (Some(quote!(#[inline])), quote!({ #body })),
        None => (None, quote!(;)),
    };
    // Starting with our own token keeps lints about the item to the N entry.
    let sig = Signature { fn_token: syn::token::Fn::default(), ..sig.clone() };
    let vis = respan(quote!(#vis));
    let any_result = forwarded::for_closure_returning(&function.sig.output);
    // The result repeats the parameters' types, which may hide lifetimes. That lint has had two names.
    // Each type parameter gains a bound in a `where` clause.
    let hidden = (function.home.has_trait_twins() && sig.inputs.len() > 1)
        .then(|| quote!(#[allow(unknown_lints, renamed_and_removed_lints, elided_named_lifetimes, mismatched_lifetime_syntaxes, clippy::multiple_bound_locations)]));
    quote!(#[doc(hidden)] #attrs #lints #any_result #hidden #inline #vis #sig #body)
}

/// The twin by the name that `c!` uses for a free function that it cannot see. It is no `use`, as
/// rustc finds that ambiguous if a glob imports another twin of the same name.
pub fn for_unseen_callers(
    function: &Function,
    parameters: &Parameters,
    twin: &Signature,
) -> TokenStream {
    if !matches!(function.home, Home::Free) {
        return TokenStream::new();
    }
    let mut ident = names::imported_twin(&function.sig.ident);
    ident.set_span(twin.ident.span());
    let call = parameters.call(function, &twin.ident);
    let (sig, body) = claim::forwarder(function, Signature { ident, ..twin.clone() }, &call);
    item(function, &TokenStream::new(), &sig, Some(body))
}

/// `n2c` of a function in direct style.
pub fn direct(function: &Function, parameters: &Parameters) -> TokenStream {
    match function.home {
        _ if !has_place(function) => TokenStream::new(),
        Home::Trait(_) => traits::default_twin(function, parameters, None),
        // The trait's twin does the same, and fits however general the impl is.
        Home::TwinImpl(_) => TokenStream::new(),
        // The other attribute may remove the function, or change its signature.
        _ if attributes::has_unknown(&function.attrs) => TokenStream::new(),
        _ => {
            let (rt, call) = (&function.rt, parameters.call_entry(function));
            let sig = signature(function, parameters, &name(function), Receiver::PassedOn);
            let body = quote!(#rt::direct(move || #call));
            let mut twins = item(function, &TokenStream::new(), &sig, Some(body));
            twins.extend(for_unseen_callers(function, parameters, &sig));
            twins
        }
    }
}

/// The items that hold a lowered `body`, and the name of the one that the N entry calls.
pub fn transformed(
    function: &Function,
    parameters: &Parameters,
    lints: &TokenStream,
    body: &TokenStream,
    convention: Convention,
) -> (Ident, TokenStream) {
    let (rt, mut name) = (&function.rt, name(function));
    let mut default = TokenStream::new();
    if let Home::Trait(_) = function.home {
        name = quote::format_ident!("{name}_body");
        default = traits::default_twin(function, parameters, Some(&name));
    }
    let body = if function.home.has_trait_twins() {
        quote!(#rt::boxed({ #body }))
    } else {
        let keep_entry = keep_entry_in_use(function, parameters);
        quote!(#keep_entry #body)
    };
    let mut sig = signature(function, parameters, &name, Receiver::Used);
    if convention == Convention::Leaf {
        let (effects, output) = (function.effects(), output_type(&function.sig, rt));
        let (item, answer) = (&effects.yields, effects.resume_type());
        let leaf = quote!(impl #rt::Resumable<Yield = #item, Resume = #answer, Return = #output>);
        sig.output = returning(quote!(#rt::Relay<#leaf>));
    }
    let twin = item(function, lints, &sig, Some(body));
    let forwarder = for_unseen_callers(function, parameters, &sig);
    (name, quote!(#twin #forwarder #default))
}

/// A function that only C code calls is not dead code.
pub fn keep_entry_in_use(function: &Function, parameters: &Parameters) -> Option<TokenStream> {
    if !function.twin_can_call_entry || attributes::has_unknown(&function.attrs) {
        return None;
    }
    let (rt, call) = (&function.rt, parameters.call(function, &function.sig.ident));
    let arguments = parameters.convert(function, Side::N);
    // The result may borrow the converted arguments.
    let call = if arguments.is_empty() { call } else { quote!({ #arguments let _ = #call; }) };
    Some(quote!(if false { #rt::mention(move || #call) }))
}
