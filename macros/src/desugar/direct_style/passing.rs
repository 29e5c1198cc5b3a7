//! Takes a call that is given a continuation, and gives the function in CPS that it means, and its
//! direct style.

use super::inverse::{Inverse, Position};
use super::{Exits, InCps, binders};
use crate::model::{Home, names};
use crate::syntax::expressions::{bare, ungrouped, ungrouped_mut};
use crate::syntax::hygiene::local;
use crate::syntax::tokens::{first_span, mentions};
use crate::syntax::types::receiver_type;
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::Ident;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{
    AngleBracketedGenericArguments, Error, Expr, GenericParam, Macro, PathArguments, Token, Type,
};

/// The macro of ours around a call.
#[derive(Clone, Copy)]
pub enum Mark<'m> {
    None,
    C(&'m Macro),
    Tail(&'m Macro),
}

/// The user's own macro around another call, which keeps its import in use.
pub fn remarked(mark: &Macro, call: &Expr) -> Expr {
    let mac = Macro { tokens: call.to_token_stream(), ..mark.clone() };
    Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac })
}

/// A call of a function in CPS.
pub struct Passing<'a> {
    pub name: Ident,
    /// More than one under `cfg`, or where only the receiver's type would tell.
    callees: Vec<&'a InCps<'a>>,
    /// Which argument is the continuation.
    position: usize,
    is_visible: bool,
}

fn arguments_mut(call: &mut Expr) -> Option<&mut Punctuated<Expr, Token![,]>> {
    match call {
        Expr::Call(it) => Some(&mut it.args),
        Expr::MethodCall(it) => Some(&mut it.args),
        _ => None,
    }
}

/// The continuation in `Box::new(..)`, which may be cast.
fn unboxed(given: &Expr) -> &Expr {
    match bare(given) {
        Expr::Cast(it) => unboxed(&it.expr),
        Expr::Call(call) if call.args.len() == 1 => {
            let Expr::Path(callee) = bare(&call.func) else { return given };
            let names = callee.path.segments.iter().rev().map(|it| it.ident.to_string());
            if names.take(2).eq(["new", "Box"]) { unboxed(&call.args[0]) } else { given }
        }
        other => other,
    }
}

impl<'a> Inverse<'a> {
    pub(super) fn passing(&self, call: &Expr, mark: Mark<'_>) -> Option<Passing<'a>> {
        let caller = self.own.function;
        let (name, arguments, skipped, is_bare, is_on_self) = match call {
            Expr::MethodCall(it) => {
                let is_on_self =
                    matches!(ungrouped(&it.receiver), Expr::Path(it) if it.path.is_ident("self"));
                (&it.method, &it.args, 1, false, is_on_self)
            }
            Expr::Call(it) => {
                let Expr::Path(callee) = ungrouped(&it.func) else { return None };
                let (segments, is_plain) = (&callee.path.segments, callee.qself.is_none());
                let is_on_self = is_plain && segments.len() == 2 && segments[0].ident == "Self";
                (&segments.last()?.ident, &it.args, 0, is_plain && segments.len() == 1, is_on_self)
            }
            _ => return None,
        };
        let fitting = self.all.iter().filter(|callee| {
            let sig = &callee.function.sig;
            sig.ident.unraw() == name.unraw()
                && sig.inputs.len() == arguments.len() + skipped
                && (skipped == 0 || sig.receiver().is_some())
        });
        let is_visible = |callee: &&InCps<'_>| {
            callee.function.module == caller.module
                && match (&caller.home, &callee.function.home) {
                    (_, Home::Free) => is_bare && !self.is_hidden(name),
                    (Home::Inherent(own), Home::Inherent(other)) => is_on_self && own == other,
                    _ => false,
                }
        };
        // Only a function in CPS can be given `k`, so that is as good as a mark.
        let is_meant = |callee: &&InCps<'_>| {
            let given = &arguments[callee.continuation.position - skipped];
            !is_bare && (!matches!(mark, Mark::None) || self.names_k(given))
        };
        let visible = Vec::from_iter(fitting.clone().filter(is_visible));
        let is_visible = !visible.is_empty();
        let callees = if is_visible { visible } else { fitting.filter(is_meant).collect() };
        let position = callees.first()?.continuation.position - skipped;
        Some(Passing { name: name.clone(), callees, position, is_visible })
    }

    /// Takes the continuation out of `call`, and walks what is left.
    pub(super) fn take_continuation(&mut self, call: &mut Expr, passing: &Passing<'_>) -> Expr {
        let Some(arguments) = arguments_mut(call) else { return Expr::PLACEHOLDER };
        let mut others = Vec::from_iter(std::mem::take(arguments));
        let given = others.remove(passing.position);
        *arguments = others.into_iter().collect();
        match call {
            Expr::MethodCall(it) => self.visit_expr_method_call_mut(it),
            Expr::Call(it) => self.visit_expr_call_mut(it),
            _ => {}
        }
        given
    }

    /// A call in tail position, in direct style.
    pub(super) fn pass(&mut self, mut call: Expr, passing: &Passing<'a>, mark: Mark<'_>) -> Expr {
        let (own, callee, at) = (self.own, passing.callees[0], passing.name.span());
        let given = self.take_continuation(&mut call, passing);
        for callee in &passing.callees {
            self.found.callees.push(callee.index);
            self.note(callee.needs.exits.min(Exits::InSight));
        }
        redirect(&mut call, callee);
        let direct = match mark {
            Mark::C(mark) => remarked(mark, &call),
            _ if passing.is_visible && !self.has_glob => call.clone(),
            _ => own.operator("c", at, &quote!(#call)),
        };
        let values = &callee.continuation.values;
        let mut closure = match unboxed(&given) {
            k if self.is_k(k) => {
                return match mark {
                    Mark::Tail(mark) if own.needs.exits != Exits::Hidden => remarked(mark, &call),
                    _ => own.result(direct),
                };
            }
            Expr::Closure(it) if it.asyncness.is_none() && it.inputs.len() == values.len() => {
                it.clone()
            }
            Expr::Path(function) => {
                let values = (0..values.len()).map(|at| local(&format!("__value{at}")));
                let values = quote!(#(#values),*);
                syn::parse_quote!(|#values| #function(#values))
            }
            _ => {
                let (k, name) = (&own.continuation.name, &passing.name);
                let message = format!(
                    "the continuation of `{name}` has to be `{k}`, a name, or a closure of its values that \
                     is written here: move other work before the call, or write direct style with `shift!`"
                );
                self.found.errors.push(Error::new_spanned(&given, message));
                return direct;
            }
        };
        self.check_copies(&closure, &call, passing);
        self.scoped(|this| {
            closure.inputs.iter().for_each(|input| this.bind(input));
            this.walk(&mut closure.body, Position::Tail);
        });
        binders::bind(direct, closure, values)
    }

    /// A `move` closure copies its variables before later arguments and the callee can change them.
    /// The code that it becomes would read them afterwards.
    fn check_copies(&mut self, closure: &syn::ExprClosure, call: &Expr, passing: &Passing<'_>) {
        let receiver = passing.callees[0].function.sig.receiver().map(receiver_type);
        let lends_receiver =
            matches!(receiver, Some(Type::Reference(it)) if it.mutability.is_some());
        let (receiver, arguments) = match call {
            _ if closure.capture.is_none() => return,
            Expr::MethodCall(it) => (lends_receiver.then_some(&*it.receiver), &it.args),
            Expr::Call(it) => (None, &it.args),
            _ => return,
        };
        for later in receiver.into_iter().chain(arguments.iter().skip(passing.position)) {
            let is_shared = |name: &String| {
                mentions(later.to_token_stream(), name) && mentions(closure.to_token_stream(), name)
            };
            let shared = self.mutable_variables().map(Ident::to_string).find(is_shared);
            if let Some(name) = shared {
                let message = format!(
                    "this may change `{name}` after the continuation has copied it: copy what the \
                     continuation needs into a variable of its own, before the call"
                );
                self.found.errors.push(Error::new(first_span(later), message));
            }
        }
    }
}

/// Makes `call` go to the direct-style function, with the generic arguments that it still takes.
fn redirect(call: &mut Expr, callee: &InCps<'_>) {
    let retained = |mut written: AngleBracketedGenericArguments| {
        let parameters = callee.function.written_sig.generics.params.iter();
        let stays = parameters.zip(&callee.needs.generics);
        let stays = stays.filter(|(it, _)| !matches!(it, GenericParam::Lifetime(_)));
        let arguments =
            written.args.iter().filter(|it| !matches!(it, syn::GenericArgument::Lifetime(_)));
        written.args =
            arguments.zip(stays).filter(|(_, it)| *it.1).map(|it| it.0.clone()).collect();
        (!written.args.is_empty()).then_some(written)
    };
    match call {
        Expr::MethodCall(it) => {
            it.method = names::direct_style(&it.method);
            it.turbofish = it.turbofish.take().and_then(retained);
        }
        Expr::Call(it) => {
            if let Expr::Path(path) = ungrouped_mut(&mut it.func)
                && let Some(last) = path.path.segments.last_mut()
            {
                last.ident = names::direct_style(&last.ident);
                if let PathArguments::AngleBracketed(written) = std::mem::take(&mut last.arguments)
                {
                    last.arguments = retained(written)
                        .map_or(PathArguments::None, PathArguments::AngleBracketed);
                }
            }
        }
        _ => {}
    }
}
