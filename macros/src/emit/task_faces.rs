//! The N entry and the twin of an `async fn` or a `send` generator.
//!
//! ```text
//! async fn f(x: X) -> T { future(_cps_f(x)).await }
//! fn _cps_f(x: X) -> AsyncTwin<impl Body<Output = T>, Sendable> { .. }
//! ```
//!
//! The twin's type says whether the future is `Send`, so rustc need not look into the body, which
//! may be the one that asks.

use super::{boxed, entry, forwarded, twin};
use crate::model::{
    Delimiter, Delimiters, Form, Function, Home, Lowered, Parameters, Receiver, Task,
    effects_pattern, output_type,
};
use crate::syntax::attributes;
use crate::syntax::hygiene::generated;
use crate::syntax::tokens::regroup;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Signature;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

struct Faces<'a> {
    function: &'a Function,
    task: Task,
    parameters: Parameters,
}

pub fn function(function: &Function, task: Task, lowered: &Lowered) -> TokenStream {
    let faces = Faces { function, task, parameters: Parameters::of(function) };
    let Function { attrs, vis, written_sig, body: written, .. } = function;
    let imports = lowered.found.keep_imports();
    let body = match (&lowered.form, written) {
        (Form::Task(body), _) => quote!(#imports #body),
        // Its syntax is wrong, which rustc reports.
        (_, Some(written)) => return quote!(#(#attrs)* #vis #written_sig #written),
        (_, None) => {
            let (sig, twin) = (faces.n_signature(function.n_sig.clone()), faces.default_twin(None));
            let lints = entry::effect_attributes(function);
            return quote!(#(#attrs)* #lints #sig; #twin);
        }
    };
    let name = twin::name(function);
    let (name, body, others) = match function.home {
        Home::Twinless(_) => return faces.entry(&quote!({ #body }), Receiver::Used),
        Home::Trait(_) => {
            let name = format_ident!("{name}_body");
            let default = faces.default_twin(Some(&name));
            (name, body, default)
        }
        Home::TwinImpl(_) => (name, body, TokenStream::new()),
        Home::Free | Home::Inherent(_) => {
            let keep_entry = twin::keep_entry_in_use(function, &faces.parameters);
            let sig = faces.twin_signature(&name, Receiver::PassedOn);
            let forwarder = twin::for_unseen_callers(function, &faces.parameters, &sig);
            (name, quote!(#keep_entry #body), forwarder)
        }
    };
    let entry = faces.entry(&faces.parameters.call(function, &name), Receiver::PassedOn);
    let sig = faces.twin_signature(&name, Receiver::Used);
    let twin = twin::item(function, &TokenStream::new(), &sig, Some(body));
    quote!(#entry #twin #others)
}

/// Gives `sig` the result that plain Rust gets from a call, written out as an `impl Trait`.
pub fn without_async(function: &Function, sig: Signature) -> Signature {
    let (rt, effects) = (&function.rt, function.effects());
    let send = (function.task() != Some(Task::LocalAsync)).then(|| quote!(+ #rt::task::Send));
    let output = output_type(&entry::n_signature(function, sig.clone()), rt);
    let result = match &effects.yields {
        Some(_) if !function.is_async() => output,
        Some(item) => {
            let item = effects
                .throws
                .as_ref()
                .map_or_else(|| quote!(#item), |error| quote!(#rt::Result<#item, #error>));
            // A plain impl need not fuse its own.
            let fused =
                function.home.trait_path().is_none().then(|| quote!(+ #rt::task::FusedStream));
            quote!(impl #rt::task::Stream<Item = #item> #fused + #rt::task::Unpin)
        }
        None => quote!(impl #rt::Future<Output = #output>),
    };
    Signature { asyncness: None, output: twin::returning(quote!(#result #send)), ..sig }
}

impl Faces<'_> {
    fn is_stream(&self) -> bool {
        self.function.is_async() && self.function.effects().yields.is_some()
    }

    /// Only the runtime knows whether it has streams.
    fn require_feature(&self) -> Option<TokenStream> {
        let span = generated(self.function.effects().yields.as_ref()?.span());
        let rt = self.function.rt.at(span);
        Some(quote_spanned!(span=> #rt::task::require(#rt::task::FeatureStream);))
    }

    fn twin_signature(&self, name: &Ident, receiver: Receiver) -> Signature {
        let Function { sig, rt, .. } = self.function;
        let (output, effects) = (output_type(sig, rt), self.function.task_effects());
        let body = quote!(impl #rt::task::Body<Effects = #effects, Output = #output>);
        let output = twin::returning(match self.task {
            Task::Async => quote!(#rt::task::AsyncTwin<#body, #rt::task::Sendable>),
            Task::LocalAsync => quote!(#rt::task::AsyncTwin<#body, #rt::task::Local>),
            Task::Generator => quote!(#rt::task::SendTwin<#body>),
        });
        let mut sig = self.parameters.signature(sig, receiver);
        if self.function.home.has_trait_twins() && boxed::moves_a_self(&sig) {
            sig.generics.make_where_clause().predicates.push(syn::parse_quote!(Self: #rt::Sized));
        }
        Signature { ident: name.clone(), asyncness: None, abi: None, output, ..sig }
    }

    /// A trait's method has to say that it is `Send`, and so cannot stay an `async fn`.
    fn n_signature(&self, sig: Signature) -> Signature {
        let function = self.function;
        if function.effects().yields.is_none() && function.home.trait_path().is_none() {
            return entry::n_signature(function, sig);
        }
        without_async(function, sig)
    }

    /// Starts a task for the twin that `call` gives.
    fn entry(&self, call: &TokenStream, receiver: Receiver) -> TokenStream {
        let Function { attrs, vis, n_sig, body, rt, home, .. } = self.function;
        let sig = self.n_signature(self.parameters.signature(n_sig, receiver));
        let started = match self.task {
            Task::Generator if self.function.is_coroutine() => {
                quote!(#rt::coroutine(#rt::task::resumable(#call)))
            }
            Task::Generator if self.function.effects().throws.is_some() => {
                quote!(#rt::try_generator(#rt::task::resumable(#call)))
            }
            Task::Generator => quote!(#rt::generator(#rt::task::resumable(#call))),
            _ if self.is_stream() => {
                let feature = self.require_feature();
                quote!(#feature #rt::task::stream(#call))
            }
            _ if sig.asyncness.is_some() => quote!(#rt::task::future(#call).await),
            _ => quote!(#rt::task::future(#call)),
        };
        let body = body.as_ref().map(|braces| regroup(braces, started));
        let attrs = match receiver {
            Receiver::PassedOn => forwarded::for_entry_without_body(attrs),
            Receiver::Used => quote!(#(#attrs)*),
        };
        let lints = entry::effect_attributes(self.function);
        let deprecated = attributes::has(&self.function.attrs, "deprecated")
            .then(|| quote!(#[allow(deprecated)]));
        let refines =
            matches!(home, Home::Twinless(_)).then(|| quote!(#[allow(refining_impl_trait)]));
        quote!(#attrs #lints #deprecated #refines #vis #sig #body)
    }

    /// A twin that awaits the N method, or the provided `body` if the impl has twins and leaves the
    /// method alone.
    fn default_twin(&self, body: Option<&Ident>) -> TokenStream {
        let (function, parameters, span) = (self.function, &self.parameters, Span::mixed_site());
        let (rt, effects, name) = (&function.rt, function.effects(), &function.sig.ident);
        let [label, yielder] = [Delimiter::Here, Delimiter::Generator].map(Delimiter::variable);
        let or_go = |value: TokenStream| match effects.throws {
            Some(_) => quote_spanned!(span=> {
                let __error = match #value {
                    #rt::Ok(__value) => break '__value __value,
                    #rt::Err(__error) => __error,
                };
                #rt::task::throw(#label, __error).await
            }),
            None => quote_spanned!(span=> { #value }),
        };
        let n2c = if self.is_stream() {
            let item = or_go(quote_spanned!(span=> __item));
            let feature = self.require_feature().filter(|_| body.is_none());
            quote_spanned!(span=> {
                #feature
                let mut __plain = __plain;
                while let #rt::Some(__item) = #rt::foreign((#rt::task::next(&mut __plain),)).await {
                    let __item = '__value: #item;
                    #rt::task::emit(#yielder, __item).await;
                }
            })
        } else {
            let value = or_go(quote_spanned!(span=> #rt::foreign((__plain,)).await));
            quote_spanned!(span=> '__value: #value)
        };
        let plain = parameters.call(function, name);
        let plain = quote_spanned!(span=> let __plain = #plain;);
        // Without a body, nothing has shown that the arguments are `Send`, but the future is.
        let (before, statements) = match body {
            _ if function.misread => (None, quote!(#rt::unreachable!())),
            None => (Some(plain), n2c),
            Some(body) => {
                let (path, name) = (function.home.trait_path(), name.unraw().to_string());
                let fx = Delimiters::of(effects).fx(&quote!(#rt), span);
                let provided = parameters.call(function, body);
                let is_inherited =
                    quote!(<Self as #path>::_cps_twin_needs_the_attribute_on_the_trait(#name));
                (
                    None,
                    quote!(if #is_inherited { #fx.wait_for(#provided).await } else { #plain #n2c }),
                )
            }
        };
        let (constructor, fx) = (self.task.constructor(span), effects_pattern(function));
        let effects = function.inferred_task_effects();
        let twin = quote!(#before #rt::task::#constructor::<_, #effects, false, _, _>(move |#fx| async move { #statements }, #rt::Future::poll));
        let sig = self.twin_signature(&twin::name(function), Receiver::PassedOn);
        twin::item(function, &quote!(#[allow(unused_labels)]), &sig, Some(twin))
    }
}
