//! The second copy of a body, in direct style, with which an N entry starts.
//!
//! The copy is what makes shallow calls fast, but rustc reports some errors once for each copy. So
//! debug builds, where errors are met, go without it.

use crate::model::{Findings, Function, TwinBody};
use crate::syntax::attributes;
use proc_macro2::TokenStream;
use quote::quote;

pub fn by_build(without_copy: &TokenStream, with_copy: &TokenStream) -> TokenStream {
    quote!(#[cfg(debug_assertions)] #without_copy #[cfg(not(debug_assertions))] #with_copy)
}

/// Leaves the warnings to the copy. A lint is named, for where it is denied, only if the twin may
/// draw it in other words: the user may have forbidden it.
pub fn quiet_twin(lowered: &TwinBody, found: &Findings, functions: &[Function]) -> TokenStream {
    let is_deprecated = |callee: &usize| attributes::has(&functions[*callee].attrs, "deprecated");
    let lints = [
        found.callees.iter().any(is_deprecated).then(|| quote!(deprecated)),
        lowered.drops_a_must_use.then(|| quote!(unused_must_use)),
        lowered.may_warn.then(|| quote!(unreachable_code, unused_braces, unused_parens)),
    ];
    let (lints, twin) = (lints.into_iter().flatten(), &lowered.statements);
    quote!(#[cfg_attr(not(debug_assertions), allow(warnings #(, #lints)*))] { #twin })
}
