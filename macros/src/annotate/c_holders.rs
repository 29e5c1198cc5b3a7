//! Takes a unit, and tells by names alone which bodies may meet a C function in their module's types.

use crate::model::{Function, Surroundings};
use crate::read::names_one_of;
use quote::ToTokens;
use std::collections::HashSet;
use syn::ext::IdentExt;

fn signature_meets(function: &Function, around: &Surroundings) -> bool {
    let types = &around.module.c_holders;
    !types.is_empty()
        && (names_one_of(function.written_sig.to_token_stream(), types)
            || names_one_of(function.effects().yields.to_token_stream(), types)
            || around.own.as_ref().is_some_and(|own| names_one_of(own.1.to_token_stream(), types)))
}

/// The names of the types that hold a C function, and of the functions that take or give one of those.
pub fn c_holders(functions: &[Function], surroundings: &[Surroundings]) -> HashSet<String> {
    let mut names = HashSet::new();
    for (function, around) in functions.iter().zip(surroundings) {
        names.extend(around.module.c_holders.iter().cloned());
        if signature_meets(function, around) {
            names.insert(function.sig.ident.unraw().to_string());
        }
    }
    names
}

pub fn meets(function: &Function, around: &Surroundings, c_holders: &HashSet<String>) -> bool {
    signature_meets(function, around) || !function.survey.words.is_disjoint(c_holders)
}
