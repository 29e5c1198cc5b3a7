//! Stage 5: takes the lowered functions of a unit, and gives the item with an N entry and a twin in
//! the place of each.

mod boxed;
mod claim;
mod data;
mod entry;
mod forwarded;
mod hidden_lifetimes;
mod imported_twins;
mod task_faces;
mod traits;
mod twin;

use crate::model::{
    Emitted, Form, Function, Home, ItemBlock, Lowered, Member, Parameters, TwinBody, Unit,
};
use crate::syntax::attributes;
use crate::syntax::tokens::regroup;
use proc_macro2::TokenStream;
use quote::quote;

pub use data::{data_type, deep_type};
pub use imported_twins::import;

pub fn unit(unit: &Unit, lowered: &[Lowered]) -> Emitted {
    let all = &unit.functions[..];
    let functions = Vec::from_iter(all.iter().zip(lowered).map(|(it, body)| function(it, body)));
    let errors = unit.errors.iter().map(syn::Error::to_compile_error);
    let root = member(&unit.root, all, &functions);
    Emitted { item: quote!(#(#errors)* #root), functions }
}

fn member(member: &Member, functions: &[Function], emitted: &[TokenStream]) -> TokenStream {
    match member {
        Member::Function(index) => emitted[*index].clone(),
        Member::Pair(pair) => pair.iter().map(|index| emitted[*index].clone()).collect(),
        Member::Block(it) => block(it, functions, emitted),
        Member::Other(tokens) => tokens.clone(),
    }
}

fn block(block: &ItemBlock, functions: &[Function], emitted: &[TokenStream]) -> TokenStream {
    let mut members = block.members.iter().map(|it| match it {
        Member::Other(item) if matches!(block.home, Home::Free) => forwarded::keep_cps_import(item),
        _ => member(it, functions, emitted),
    });
    // Straight after the inner attributes, so that the first error of a misplaced `twin` advises.
    let (inner_attrs, markers) = (members.next(), traits::markers(block, functions));
    let (head, braces) =
        (&block.head, regroup(&block.braces, quote!(#inner_attrs #markers #(#members)*)));
    let attrs = forwarded::for_self_calling(&block.attrs);
    let lints = block.home.trait_path().and_then(forwarded::for_impl_of);
    quote!(#attrs #lints #head #braces)
}

fn function(function: &Function, lowered: &Lowered) -> TokenStream {
    if let Some(task) = function.task() {
        return task_faces::function(function, task, lowered);
    }
    let (parameters, imports) = (Parameters::of(function), lowered.found.keep_imports());
    let body = match &lowered.form {
        Form::Written | Form::Task(_) => entry::Body::Written,
        Form::Rewritten(block) => entry::Body::Rewritten(&imports, block),
        Form::Transformed(twin) => return transformed(function, &parameters, twin, &imports),
    };
    let (entry, twin) =
        (entry::direct(function, &parameters, body), twin::direct(function, &parameters));
    quote!(#entry #twin)
}

fn transformed(
    function: &Function,
    parameters: &Parameters,
    TwinBody { statements, lints, convention }: &TwinBody,
    imports: &TokenStream,
) -> TokenStream {
    // A pinned body is `async` only in how it is built.
    let lints = quote!(#lints #[allow(clippy::await_holding_invalid_type, clippy::await_holding_lock, clippy::await_holding_refcell_ref, clippy::suspicious_else_formatting)]);
    let body = quote!(#imports #statements);
    if !twin::has_place(function) || traits::repeats_body(function) {
        let entry = entry::transformed(function, parameters, &quote!({ #body }), *convention);
        let twins = twin::has_place(function)
            .then(|| twin::transformed(function, parameters, &lints, &body, *convention).1);
        return quote!(#lints #entry #twins);
    }
    let (name, twins) = twin::transformed(function, parameters, &lints, &body, *convention);
    let call = parameters.call(function, &name);
    let entry = entry::transformed(function, parameters, &call, *convention);
    // The entry names its twin, which is deprecated with it.
    let lint = attributes::has(&function.attrs, "deprecated").then(|| quote!(#[allow(deprecated)]));
    quote!(#lint #entry #twins)
}
