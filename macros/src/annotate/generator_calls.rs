//! Takes an unmarked call of a visible generator, and tells by its place whether it is the iterator.
//!
//! The expression around such a call notes what it wants in an attribute, which the walk takes off.

use super::Annotator;
use crate::model::Function;
use crate::syntax::expressions::{applied, bare};
use crate::syntax::tokens::{ends, has_ident};
use crate::syntax::types::{is_unit, type_of};
use quote::ToTokens;
use std::mem::replace;
use syn::{Attribute, Expr, ExprMethodCall, Pat, parse_quote};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Iterator,
    /// The call stays C, so this is `()`.
    Value,
}

impl Wanted {
    fn attribute(self) -> Attribute {
        match self {
            Self::Iterator => parse_quote!(#[__kont_iterator]),
            Self::Value => parse_quote!(#[__kont_value]),
        }
    }

    pub(super) fn take(attrs: &mut Vec<Attribute>) -> Option<Self> {
        let last = attrs.last()?.path();
        let wanted = [Self::Iterator, Self::Value]
            .into_iter()
            .find(|it| last.get_ident() == it.attribute().path().get_ident())?;
        attrs.pop();
        Some(wanted)
    }
}

/// Whether `call` is of a method that `()` has, and so has a meaning on a C call.
fn is_method_of_unit(call: &ExprMethodCall) -> bool {
    const OF_UNIT: [&str; 10] = [
        "borrow",
        "borrow_mut",
        "clamp",
        "clone",
        "clone_into",
        "hash",
        "into",
        "report",
        "to_owned",
        "try_into",
    ];
    const OF_BOTH: [&str; 8] = ["cmp", "eq", "ge", "gt", "le", "lt", "ne", "partial_cmp"];
    fn is_nothing(expr: &Expr) -> bool {
        match bare(expr) {
            Expr::Reference(it) => is_nothing(&it.expr),
            other => matches!(other, Expr::Tuple(it) if it.elems.is_empty()),
        }
    }

    let is_among = |names: &[&str]| names.iter().any(|name| call.method == name);
    is_among(&OF_UNIT)
        || is_among(&OF_BOTH) && call.args.iter().any(is_nothing)
        || is_among(&["max", "min"]) && !call.args.is_empty()
}

impl Annotator<'_> {
    /// Whether `call` is an unmarked C call of a generator that has an N entry.
    fn calls_generator(&self, call: &Expr) -> bool {
        self.visible_callee(call).is_some_and(|(callee, is_c)| {
            let effects = callee.effects();
            is_c && effects.yields.is_some() && effects.answer.is_none() && !callee.is_coroutine()
        })
    }

    pub(super) fn want(&self, wanted: Wanted, expr: &mut Expr) {
        let calls_generator = self.calls_generator(expr);
        match expr {
            Expr::Group(syn::ExprGroup { expr, .. })
            | Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::Reference(syn::ExprReference { expr, .. }) => self.want(wanted, expr),
            Expr::Call(syn::ExprCall { attrs, .. })
            | Expr::MethodCall(ExprMethodCall { attrs, .. })
                if calls_generator =>
            {
                attrs.push(wanted.attribute());
            }
            Expr::Call(it) if wanted == Wanted::Value && is_box(&it.func) => {
                it.args.iter_mut().for_each(|boxed| self.want(wanted, boxed));
            }
            _ => {}
        }
    }

    /// Notes what `call`, perhaps of a visible `callee`, wants of its operands.
    pub(super) fn want_iterators(&self, call: &mut Expr, callee: Option<&Function>) {
        let arguments = match call {
            Expr::Call(it) => &mut it.args,
            Expr::MethodCall(it) => {
                if ["chain", "extend", "zip"].iter().any(|name| it.method == name) {
                    // On any other receiver, a method of this name might take a `()`.
                    let wanted = if self.is_iterator(&it.receiver) {
                        Wanted::Iterator
                    } else {
                        Wanted::Value
                    };
                    it.args.iter_mut().for_each(|argument| self.want(wanted, argument));
                }
                if !is_method_of_unit(it) {
                    self.want(Wanted::Iterator, &mut it.receiver);
                }
                &mut it.args
            }
            _ => return,
        };
        let Some(callee) = callee else { return };
        for (argument, parameter) in arguments.iter_mut().rev().zip(callee.sig.inputs.iter().rev())
        {
            if takes_iterator(callee, &type_of(parameter)) {
                self.want(Wanted::Iterator, argument);
            }
        }
    }

    /// Whether `expr` is a range or a generator's call, with any methods after it.
    fn is_iterator(&self, expr: &Expr) -> bool {
        match bare(expr) {
            call if self.calls_generator(call) => true,
            Expr::MethodCall(it) => self.is_iterator(&it.receiver),
            other => matches!(other, Expr::Range(_)),
        }
    }

    /// Notes the generators' calls in `value` that `pattern` names.
    pub(super) fn want_values(&self, pattern: &Pat, value: &mut Expr) {
        match (pattern, value) {
            (Pat::Ident(_), value) => self.want(Wanted::Value, value),
            (Pat::Type(typed), value) if !is_unit(&typed.ty) => self.want_values(&typed.pat, value),
            (Pat::Tuple(names), Expr::Tuple(values)) => {
                for (pattern, value) in names.elems.iter().zip(&mut values.elems) {
                    self.want_values(pattern, value);
                }
            }
            _ => {}
        }
    }

    /// Visits an unmarked call.
    pub(super) fn call(&mut self, call: &mut Expr, wanted: Option<Wanted>) {
        match wanted {
            None => self.unmarked_call(call),
            Some(Wanted::Iterator) => self.n_call(call),
            Some(Wanted::Value) => {
                let [start, end] = ends(call);
                self.unmarked_call(call);
                let warning = self.rt.as_written_at(start, "generator_as_value");
                *call = applied(warning, replace(call, Expr::PLACEHOLDER), end);
            }
        }
    }
}

fn is_box(function: &Expr) -> bool {
    matches!(function, Expr::Path(it) if it.path.segments.iter().any(|it| it.ident == "Box"))
}

fn takes_iterator(callee: &Function, ty: &syn::Type) -> bool {
    let is_iterator = |bound: &syn::TypeParamBound| {
        matches!(bound, syn::TypeParamBound::Trait(it) if it.path.segments.last()
            .is_some_and(|last| has_ident(last.ident.to_token_stream(), &["IntoIterator", "Iterator"])))
    };
    Annotator::with_bounds(callee, ty).iter().any(|ty| match ty {
        syn::Type::ImplTrait(it) => it.bounds.iter().any(is_iterator),
        syn::Type::TraitObject(it) => it.bounds.iter().any(is_iterator),
        syn::Type::Reference(it) => takes_iterator(callee, &it.elem),
        _ => false,
    })
}
