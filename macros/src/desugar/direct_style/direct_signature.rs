//! Takes the signature of a function in CPS, and gives that of its direct style: without `k`, with
//! `k`'s parameters as the result, and with only the generics that are still in use.

use super::{Exits, InCps, Inverted, Needs};
use crate::model::names;
use crate::syntax::elision::{NameElided, has_elided};
use crate::syntax::tokens::{any, has_ident, has_lifetime, is_punct, mentions};
use crate::syntax::types::{is_unit, type_of};
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{FnArg, GenericParam, Generics, Lifetime, ReceiverKind, Signature, Type, WherePredicate};

fn is_named_in(tokens: &TokenStream, parameter: &GenericParam) -> bool {
    match parameter {
        GenericParam::Lifetime(it) => has_lifetime(tokens.clone(), &it.lifetime),
        GenericParam::Type(syn::TypeParam { ident, .. })
        | GenericParam::Const(syn::ConstParam { ident, .. }) => {
            mentions(tokens.clone(), &ident.to_string())
        }
    }
}

/// `generics` with only the parameters that stay, and the predicates on those.
fn retained(generics: &Generics, stays: &[bool]) -> Generics {
    let all = || generics.params.iter().zip(stays);
    let is_on_those = |predicate: &WherePredicate| {
        let bounded = match predicate {
            WherePredicate::Lifetime(it) => it.lifetime.to_token_stream(),
            WherePredicate::Type(it) => it.bounded_ty.to_token_stream(),
            _ => TokenStream::new(),
        };
        all().all(|(parameter, stays)| *stays || !is_named_in(&bounded, parameter))
    };
    let mut retained = generics.clone();
    retained.params = all().filter(|(_, stays)| **stays).map(|(it, _)| it.clone()).collect();
    if let Some(clause) = &mut retained.where_clause {
        clause.predicates =
            clause.predicates.iter().filter(|it| is_on_those(it)).cloned().collect();
    }
    retained
}

/// One more step towards all that the function needs, given its body as inverted so far.
pub fn needs(own: &InCps<'_>, inverted: &Inverted) -> Needs {
    let generics = &own.function.written_sig.generics;
    let (inputs, result, body) = (own.inputs(), own.continuation.result(), &inverted.body);
    let (face, answer) = (quote!(#(#inputs)* #result), own.continuation.answer.to_token_stream());
    let so_far = retained(generics, &own.needs.generics);
    let clause = &so_far.where_clause;
    let rest = quote!(#so_far #clause #body);
    // Only `throws` lets a caller infer a type that is known from the answer alone.
    let is_known_from_answer = |it: &GenericParam| {
        !matches!(it, GenericParam::Lifetime(_))
            && is_named_in(&answer, it)
            && is_named_in(&rest, it)
            && !is_named_in(&face, it)
    };
    let mut exits = inverted.exits;
    if generics.params.iter().any(is_known_from_answer) {
        exits = exits.max(Exits::InSight);
    }
    let thrown = (exits != Exits::None).then_some(&answer);
    let in_use = quote!(#face #rest #thrown);
    Needs { exits, generics: generics.params.iter().map(|it| is_named_in(&in_use, it)).collect() }
}

pub fn of(own: &InCps<'_>) -> Signature {
    let written = &own.function.written_sig;
    let mut sig = Signature {
        ident: names::direct_style(&written.ident),
        abi: None,
        generics: retained(&written.generics, &own.needs.generics),
        inputs: own.inputs().cloned().collect(),
        output: syn::ReturnType::Default,
        ..written.clone()
    };
    let mut result = own.continuation.result();
    if has_elided(&result) {
        lend_from_arguments(&mut sig, &mut result);
    }
    if !is_unit(&result) {
        sig.output = syn::parse_quote!(-> #result);
    }
    sig
}

/// An `FnOnce(&T)` may be lent from any argument, as all of them are borrowed while it runs. So the
/// result gets a lifetime that they all outlive.
fn lend_from_arguments(sig: &mut Signature, result: &mut Type) {
    let lent = Lifetime::new("'__lent", Span::call_site());
    NameElided(|| lent.clone()).visit_type_mut(result);
    let (mut lifetimes, mut lenders) = (vec![lent.clone()], Vec::new());
    for input in &mut sig.inputs {
        let ty = match input {
            FnArg::Typed(typed) => Some(&mut *typed.ty),
            FnArg::Receiver(own) => match &mut own.kind {
                ReceiverKind::Typed(_, ty) => Some(&mut **ty),
                ReceiverKind::Reference(_, lifetime @ None, _) => {
                    *lifetime = Some(lent.clone());
                    continue;
                }
                _ => None,
            },
        };
        match ty {
            Some(Type::Reference(it)) if it.lifetime.is_none() => {
                it.lifetime = Some(lent.clone());
                continue;
            }
            Some(ty) => NameElided(|| {
                let name = format!("'__lender{}", lifetimes.len());
                lifetimes.push(Lifetime::new(&name, Span::call_site()));
                lifetimes[lifetimes.len() - 1].clone()
            })
            .visit_type_mut(ty),
            None => {}
        }
        let ty = type_of(input).into_token_stream();
        let may_borrow =
            any(ty.clone(), &mut |it| is_punct(it, '\'')) || has_ident(ty.clone(), &["Self"]);
        if may_borrow && !has_ident(ty.clone(), &["impl"]) {
            lenders.push(ty);
        }
    }
    for lifetime in lifetimes.into_iter().rev() {
        sig.generics.params.insert(0, syn::parse_quote!(#lifetime));
    }
    for ty in lenders {
        sig.generics.make_where_clause().predicates.push(syn::parse_quote!(#ty: #lent));
    }
}
