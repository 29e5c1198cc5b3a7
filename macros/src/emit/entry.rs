//! Takes a function and its body or twin, and gives the N entry: the function that plain Rust calls.

use super::{boxed, forwarded, traits};
use crate::glue::pinned_statements;
use crate::model::{
    Convention, Delimiters, Function, Glued, Home, Parameters, Receiver, Side, inferred,
    output_type,
};
use crate::syntax::attributes;
use crate::syntax::hygiene::{as_inner_block, generated};
use crate::syntax::tokens::has_ident;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{ToTokens, quote};
use syn::{Block, Signature};

/// The body of a function in direct style.
#[derive(Clone, Copy)]
pub enum Body<'a> {
    Written,
    /// What keeps imports in use, and the block.
    Rewritten(&'a TokenStream, &'a Block),
}

/// The braces of an N entry. Being the user's, they keep the item's span, and so its lints.
fn braces(function: &Function, inside: TokenStream) -> Group {
    let mut group = Group::new(Delimiter::Brace, inside);
    group.set_span(function.body_span());
    group
}

/// An impl's signature may be more general than its trait's, and another attribute may wrap the
/// body. Either way, the function cannot just call itself on a new segment.
fn can_call_itself(function: &Function) -> bool {
    function.home.trait_path().is_none() && !attributes::has_unknown(&function.attrs)
}

/// Whether a cycle of calls needs a stack check here. Every cycle has a function that does.
fn may_recurse(function: &Function) -> bool {
    let survey = &function.survey;
    let returns_closure = function.returns_impl_trait()
        && has_ident(function.sig.output.to_token_stream(), &["Fn", "FnMut", "FnOnce"]);
    // Inside a closure of ours, the user's would lose its signature.
    let cannot_be_wrapped = returns_closure && !can_call_itself(function);
    !function.is_n()
        && !cannot_be_wrapped
        && !attributes::has(&function.attrs, "track_caller")
        && (survey.has_call || survey.has_operator && function.home.trait_path().is_some())
}

/// A function that stays in direct style, over the net of a growing stack.
pub fn direct(function: &Function, parameters: &Parameters, body: Body<'_>) -> TokenStream {
    let Function { attrs, vis, n_sig: sig, rt, .. } = function;
    let Some(written) = &function.body else { return traits::required(function) };
    let (imports, body) = match body {
        Body::Written => (None, written.to_token_stream()),
        Body::Rewritten(imports, block) => (Some(imports), block.to_token_stream()),
    };
    if !may_recurse(function) {
        let body = match imports {
            Some(imports) => {
                let body = as_inner_block(&body);
                braces(function, quote!(#imports #body)).into_token_stream()
            }
            None => body,
        };
        return quote!(#(#attrs)* #vis #sig #body);
    }
    let sig = parameters.signature(sig, Receiver::Used);
    let any_result = forwarded::for_closure_returning(&sig.output);
    let otherwise = if can_call_itself(function) {
        let mut name = sig.ident.clone();
        name.set_span(name.span().located_at(proc_macro2::Span::call_site()));
        let again = parameters.call(function, &name);
        quote!(#rt::grow(#any_result move || #again))
    } else {
        let (ty, own) = (inferred(&function.return_type(), rt), parameters.receiver.iter());
        let (bind, inner) = (parameters.bind(), as_inner_block(&body));
        let closure = quote!(move || -> #ty { #(let _ = &#own;)* #bind #inner });
        if !function.survey.can_be_copied() || function.returns_impl_trait() {
            let body = braces(
                function,
                quote! {
                    #imports
                    let __body = #rt::once(#any_result #closure);
                    if #rt::has_room() { __body() } else { #rt::grow(__body) }
                },
            );
            return quote!(#(#attrs)* #vis #sig #body);
        }
        // A second copy, as a closure would lose a `#[track_caller]` that the trait declares.
        quote!(#rt::grow(#any_result #closure))
    };
    let body = if function.returns_impl_trait() {
        // A closure takes its signature from `impl Fn` only where no `if` or `match` is in between.
        let (bind, label) =
            (parameters.bind(), syn::Lifetime::new("'__room", proc_macro2::Span::mixed_site()));
        quote! {
            #label: {
                if !#rt::has_room() { break #label; }
                #bind
                #[allow(unreachable_code, unused_braces)]
                return #body;
            }
            #otherwise
        }
    } else {
        let (bind, body) = (parameters.bind(), as_inner_block(&body));
        quote!(if #rt::has_room() { #bind #body } else { #otherwise })
    };
    let body = braces(function, quote!(#imports #body));
    let attrs = forwarded::for_self_calling(attrs);
    let ignores_self = sig.receiver().is_some() && !function.survey.words.contains("self");
    let lints = ignores_self.then(|| quote!(#[allow(clippy::self_only_used_in_recursion)]));
    quote!(#attrs #lints #vis #sig #body)
}

/// `c2n` of a transformed function, whose twin `call` gives.
pub fn transformed(
    function: &Function,
    parameters: &Parameters,
    call: &TokenStream,
    convention: Convention,
) -> TokenStream {
    let Function { attrs, vis, rt, .. } = function;
    let effects = function.effects();
    let calls_twin = super::twin::has_place(function) && !traits::repeats_body(function);
    let receiver = if calls_twin { Receiver::PassedOn } else { Receiver::Used };
    let sig = n_signature(function, parameters.signature(&function.n_sig, receiver));
    let (arguments, call) = with_glue(function, parameters, call);
    let body = match &effects.answer {
        Some(_) => quote!(#rt::unreachable!()),
        None => c2n(function, &call, convention),
    };
    let (attrs, more) = (forwarded::for_entry_without_body(attrs), effect_attributes(function));
    let body =
        braces(function, if effects.answer.is_some() { body } else { quote!(#arguments #body) });
    quote!(#attrs #more #vis #sig #body)
}

/// Runs `call` to its end, or makes the iterator or coroutine that will.
fn c2n(function: &Function, call: &TokenStream, convention: Convention) -> TokenStream {
    let (rt, effects) = (&function.rt, function.effects());
    let apply = |name: &str, operand: &TokenStream| {
        let name = syn::Ident::new(name, generated(function.sig.ident.span()));
        quote!(#rt::#name(#operand))
    };
    let throws = effects.throws.is_some();
    if effects.yields.is_none() {
        return apply(if throws { "run_catching" } else { "run" }, call);
    }
    let resumable = match convention {
        Convention::Leaf => quote!((#call).0),
        Convention::Twin => apply(if throws { "catching_fiber" } else { "fiber" }, call),
    };
    let lazy = match (function.is_coroutine(), throws) {
        (true, _) => apply("coroutine", &resumable),
        (false, true) => apply("try_generator", &resumable),
        (false, false) => apply("generator", &resumable),
    };
    if function.home.has_trait_twins() { quote!(#rt::Box::new(#lazy)) } else { lazy }
}

/// The statements that convert the arguments, and `call` with its result converted.
fn with_glue(
    function: &Function,
    parameters: &Parameters,
    call: &TokenStream,
) -> (TokenStream, TokenStream) {
    let (rt, glue) = (&function.rt, &function.glue);
    let (arguments, result) =
        (parameters.convert(function, Side::C), glue.convert_result(quote!(__result), Side::N, rt));
    let call = if glue.output.as_ref().is_some_and(Glued::converts) {
        quote!(#rt::map(#call, |__result| #result))
    } else {
        call.clone()
    };
    if function.effects().yields.is_none() || !glue.inputs.iter().any(Glued::is_borrowed_function) {
        return (arguments, call);
    }
    // A borrowed function converts to a temporary, which has to live as long as the generator.
    let fx = Delimiters::of(function.effects()).fx(&quote!(#rt), proc_macro2::Span::mixed_site());
    (
        TokenStream::new(),
        pinned_statements(function, &quote!(#arguments #rt::call(#fx.give(#call)).await.value())),
    )
}

pub fn effect_attributes(function: &Function) -> TokenStream {
    let effects = function.effects();
    // Elsewhere the result's own type has this warning.
    let is_boxed_iterator =
        matches!(function.home, Home::Trait(_)) && !function.is_coroutine() && !function.is_async();
    // These would fault a signature that the user did not write.
    let lints = (!effects.is_pure()).then(|| quote!(#[allow(clippy::elidable_lifetime_names, clippy::implied_bounds_in_impls, clippy::missing_errors_doc, clippy::needless_lifetimes)]));
    let own = if effects.answer.is_some() {
        // The body that uses the parameters is in the twin alone.
        quote!(#[allow(unused_variables, clippy::boxed_local, clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters, clippy::missing_const_for_fn, clippy::needless_pass_by_ref_mut, clippy::needless_pass_by_value, clippy::ptr_arg, clippy::unused_self)])
    } else if effects.yields.is_some()
        && is_boxed_iterator
        && !attributes::has(&function.attrs, "must_use")
    {
        quote!(#[must_use = "this call is N, so it yields nothing here: write `c!(..)` around it to pass its items on"])
    } else {
        TokenStream::new()
    };
    let in_use = (!function.twin_can_call_entry).then(|| quote!(#[allow(dead_code)]));
    quote!(#lints #in_use #own)
}

/// Gives `sig` the result that plain Rust sees.
pub fn n_signature(function: &Function, mut sig: Signature) -> Signature {
    let (rt, effects) = (&function.rt, function.effects());
    if effects.answer.is_some() {
        let bound = syn::parse_quote!(for<'__n> #rt::NCall<'__n>: #rt::CalledUnderReset);
        sig.generics.make_where_clause().predicates.push(bound);
        return sig;
    }
    let fallible = |ty: TokenStream| match &effects.throws {
        Some(error) => quote!(#rt::Result<#ty, #error>),
        None => ty,
    };
    let result = fallible(output_type(&sig, rt));
    let result = match &effects.yields {
        None if effects.throws.is_none() => return sig,
        None => result,
        Some(item) => {
            let (bound, fused) = if function.is_coroutine() {
                let resume = effects.resume_type();
                (quote!(#rt::Coroutine<Yield = #item, Resume = #resume, Return = #result>), None)
            } else {
                let item = fallible(quote!(#item));
                (quote!(#rt::Iterator<Item = #item>), Some(quote!(+ #rt::Yielding)))
            };
            if function.home.has_trait_twins() {
                boxed::items_result(function, &mut sig, &bound)
            } else {
                quote!(impl #bound #fused)
            }
        }
    };
    sig.output = super::twin::returning(result);
    sig
}
