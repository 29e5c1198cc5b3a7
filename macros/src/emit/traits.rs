//! Takes the methods of a trait or a twin impl, and gives the default twins by which plain impls keep
//! working.

use super::{entry, twin};
use crate::glue::pinned_statements;
use crate::model::{
    Delimiter, Function, Home, ItemBlock, Member, Parameters, Receiver, Runtime, Side,
};
use crate::read::Declaration;
use crate::syntax::attributes;
use crate::syntax::tokens::has_ident;
use crate::syntax::types::receiver_type;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Signature, Type};

/// The hidden methods by which an impl says that it has twins, and leaves a method to its trait. The
/// name of the one without a receiver is what rustc says of a plain trait.
pub fn markers(block: &ItemBlock, functions: &[Function]) -> TokenStream {
    let rt = Runtime::new(block.options.krate.as_ref());
    let methods = || {
        block.members.iter().filter_map(|member| match member {
            Member::Function(index) => Some(&functions[*index]),
            _ => None,
        })
    };
    let rules_out_dyn = |Function { sig, .. }: &Function| {
        (sig.receiver().is_none() || sig.asyncness.is_some())
            && !has_ident(sig.generics.where_clause.to_token_stream(), &["Sized"])
    };
    let (answer, bound) = match block.home {
        Home::TwinImpl(_) => {
            // An `async fn` without the attribute has no twin, but overrides its trait's too.
            let plain = Vec::from_iter(block.members.iter().filter_map(|member| match member {
                Member::Other(tokens) => syn::parse2::<Declaration>(tokens.clone()).ok(),
                _ => None,
            }));
            let all = || {
                methods()
                    .map(|it| (&it.attrs, &it.sig))
                    .chain(plain.iter().map(|it| (&it.attrs, &it.sig)))
            };
            let conditions = all().map(|(attrs, _)| attributes::only_cfg(attrs));
            let names = all().map(|(_, sig)| sig.ident.unraw().to_string());
            (quote!(match __method { #(#conditions #names => false,)* _ => true }), None)
        }
        Home::Trait(_) if methods().any(rules_out_dyn) => (quote!(false), None),
        Home::Trait(_) => (quote!(false), Some(quote!(where Self: #rt::Sized))),
        _ => return TokenStream::new(),
    };
    quote! {
        #[doc(hidden)]
        #[inline]
        fn _cps_twin_needs_the_attribute_on_the_trait(__method: &#rt::str) -> #rt::bool #bound { #answer }
        #[doc(hidden)]
        #[inline]
        fn _cps_inherits(&self, __method: &#rt::str) -> #rt::bool { #answer }
    }
}

/// Whether the N method holds the lowered body too. An impl reaches its own twin only through the
/// trait's signature, which may ask more than the impl's, or promise less.
pub fn repeats_body(function: &Function) -> bool {
    matches!(function.home, Home::TwinImpl(_))
        && function.effects().answer.is_none()
        && function.survey.can_be_copied()
}

/// The N method of a method without a body.
pub fn required(function: &Function) -> TokenStream {
    let (attrs, rt) = (&function.attrs, &function.rt);
    let (sig, more) =
        (entry::n_signature(function, function.n_sig.clone()), entry::effect_attributes(function));
    match function.effects().answer {
        Some(_) => quote!(#(#attrs)* #more #sig { #rt::unreachable!() }),
        None => quote!(#(#attrs)* #more #sig;),
    }
}

/// A twin that calls the N method, or the provided C `body` if the impl says that it has not
/// overridden that.
pub fn default_twin(
    function: &Function,
    parameters: &Parameters,
    body: Option<&Ident>,
) -> TokenStream {
    let sig = twin::signature(function, parameters, &twin::name(function), Receiver::PassedOn);
    let provided = body.map(|name| parameters.call(function, name));
    let body = match (provided, function.effects().answer.is_some()) {
        (provided, true) => provided,
        (None, false) => Some(n2c(function, parameters)),
        (Some(provided), false) => {
            let (is_inherited, n2c) = (is_inherited(function), n2c(function, parameters));
            Some(quote!(if #is_inherited { #provided } else { #n2c }))
        }
    };
    twin::item(function, &TokenStream::new(), &sig, body)
}

fn takes_self_by_value(sig: &Signature) -> bool {
    matches!(sig.receiver().map(receiver_type), Some(Type::Path(ty)) if ty.path.is_ident("Self"))
}

fn is_inherited(function: &Function) -> TokenStream {
    let (path, name) = (function.home.trait_path(), function.sig.ident.unraw().to_string());
    match function.sig.receiver().map(|own| own.self_token) {
        Some(own) if takes_self_by_value(&function.sig) => {
            quote!(<Self as #path>::_cps_inherits(&#own, #name))
        }
        Some(own) => quote!(<Self as #path>::_cps_inherits(&*#own, #name)),
        None => quote!(<Self as #path>::_cps_twin_needs_the_attribute_on_the_trait(#name)),
    }
}

/// Turns the N method's `Result`, iterator or coroutine back into effects.
fn n2c(function: &Function, parameters: &Parameters) -> TokenStream {
    let (rt, effects) = (&function.rt, function.effects());
    let call = parameters.call(function, &function.sig.ident);
    let marks = &function.glue.marks;
    if effects.is_pure() {
        let call = parameters.call_entry(function);
        return quote!(#(#marks! { @used })* #rt::boxed(#rt::direct(move || #call)));
    }
    let (label, yielder) = (Delimiter::Here.variable(), Delimiter::Generator.variable());
    let or_go = |value: TokenStream| match effects.throws {
        Some(_) => quote!(match #value {
            #rt::Ok(__value) => __value,
            #rt::Err(__error) => #rt::absurd(#rt::call(#rt::go(#label, __error)).await.value()),
        }),
        None => value,
    };
    let body = if function.is_coroutine() {
        or_go(quote!({
            let mut __coroutine = #call;
            let mut __state = #rt::Coroutine::start(&mut __coroutine);
            loop {
                let __answer = match __state {
                    #rt::State::Yielded(__item) => #rt::call(#rt::yield_(#yielder, __item)).await.value(),
                    #rt::State::Complete(__result) => break __result,
                };
                __state = #rt::Coroutine::resume(&mut __coroutine, __answer);
            }
        }))
    } else if effects.yields.is_some() {
        let item = or_go(quote!(__item));
        quote!(for __item in #call { #rt::call(#rt::yield_(#yielder, #item)).await; })
    } else {
        or_go(call)
    };
    let (arguments, result) =
        (parameters.convert(function, Side::N), function.glue.convert_result(body, Side::C, rt));
    let twin = pinned_statements(function, &quote!(#arguments #result));
    quote!(#(#marks! { @used })* #rt::boxed(#twin))
}
