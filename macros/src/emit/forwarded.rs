//! Takes a function's attributes, and gives those for its N entry and those for its twin.

use crate::syntax::attributes::{LINT_LEVELS, arguments, map, name};
use crate::syntax::tokens::{any, has_ident};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Meta};

/// The lints of an `expect`, but for `dead_code`: allowing that would keep the item in use.
fn expected_lints(meta: &Meta) -> (Vec<Meta>, Vec<Meta>) {
    arguments(meta).into_iter().partition(|lint| !lint.path().is_ident("dead_code"))
}

/// `cfg`, `deprecated`, lint levels, and what says which instructions the body may use, and so who may
/// call it. A twin may not have the lint that the function expects.
pub fn for_twin(attrs: &[Attribute]) -> TokenStream {
    map(attrs, &|meta| match name(meta).as_str() {
        "expect" => {
            let (lints, _) = expected_lints(meta);
            lints
                .iter()
                .any(|lint| !lint.path().is_ident("reason"))
                .then(|| quote!(allow(#(#lints),*)))
        }
        "deprecated" => Some(quote!(cfg_attr(all(), #meta, allow(deprecated)))),
        "cfg" | "instruction_set" | "target_feature" => Some(quote!(#meta)),
        name if LINT_LEVELS.contains(&name) => Some(quote!(#meta)),
        _ => None,
    })
}

/// For an N entry whose body has moved to the twin, and the expected lints with it.
pub fn for_entry_without_body(attrs: &[Attribute]) -> TokenStream {
    map(attrs, &|meta| {
        if name(meta) != "expect" {
            return Some(quote!(#meta));
        }
        let (lints, dead_code) = expected_lints(meta);
        Some(quote!(cfg_attr(all(), allow(#(#lints),*), expect(#(#dead_code),*))))
            .filter(|_| {
                !dead_code.is_empty() && lints.iter().any(|lint| !lint.path().is_ident("reason"))
            })
            .or_else(|| {
                Some(if dead_code.is_empty() { quote!(allow(#(#lints),*)) } else { quote!(#meta) })
            })
    })
}

/// For an item that calls itself to change stacks, which rustc counts as a use of it.
pub fn for_self_calling(attrs: &[Attribute]) -> TokenStream {
    map(attrs, &|meta| {
        let lints = if name(meta) == "expect" { arguments(meta) } else { Vec::new() };
        let expects_no_use =
            lints.iter().any(|lint| ["dead_code", "unused"].contains(&name(lint).as_str()));
        Some(if expects_no_use { quote!(allow(#(#lints),*)) } else { quote!(#meta) })
    })
}

/// clippy faults a closure of ours for a large error, also where it excuses the function.
pub fn for_closure_returning(output: &syn::ReturnType) -> Option<TokenStream> {
    let is_result = &mut |tree: &TokenTree| matches!(tree, TokenTree::Ident(name) if name.to_string().ends_with("Result"));
    any(quote!(#output), is_result).then(|| quote!(#[allow(clippy::result_large_err)]))
}

/// clippy expects one exact body of these traits' methods, without a stack check.
pub fn for_impl_of(path: &syn::Path) -> Option<TokenStream> {
    match path.segments.last()?.ident.to_string().as_str() {
        "Clone" => Some(quote!(#[allow(clippy::non_canonical_clone_impl)])),
        "PartialOrd" => Some(quote!(#[allow(clippy::non_canonical_partial_ord_impl)])),
        _ => None,
    }
}

/// A module's members lose their own `#[cps]`, which may have been an import's only use.
pub fn keep_cps_import(item: &TokenStream) -> TokenStream {
    let has = |words| has_ident(item.clone(), words);
    let may_import_cps = has(&["use"]) && (has(&["cps"]) || has(&["kont"]) && has(&["prelude"]));
    if may_import_cps && syn::parse2::<syn::ItemUse>(item.clone()).is_ok() {
        return quote!(#[allow(unused_imports)] #item);
    }
    item.clone()
}
