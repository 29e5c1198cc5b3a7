//! Takes the annotated body of a function that throws, or of a generator, and writes out each `?`
//! whose failure its result may not take.
//!
//! ```text
//! x?   =>   or_throw(match branch(x) { Next(v) => v, Exit(r) => go!(thrown(r)) })
//! ```

use super::Annotator;
use super::foreign::split;
use crate::model::{Call, Delimiter, ErrorRoute, Function, Op, Ops, Role, Runtime, Template, is_c};
use crate::syntax::expressions::{applied, tuple};
use crate::syntax::hygiene::generated;
use crate::syntax::standard::{PLAIN_MACROS, is_one_of, is_primitive};
use crate::syntax::tokens::{any, first_span, is_punct};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::Span;
use quote::quote_spanned;
use std::mem::{replace, take};
use syn::{Expr, ExprMatch, ExprTry, Macro, Stmt, Type, TypeParamBound, parse_quote_spanned};

impl ErrorRoute {
    pub(super) fn of_function(function: &Function) -> Option<Self> {
        let effects = function.effects();
        if effects.throws.is_some() {
            return Some(Self::throwing(&function.return_type()));
        }
        (effects.yields.is_some() && !function.is_coroutine()).then_some(Self::Yield)
    }

    /// For a body with `throws` that gives a `result`.
    pub(super) fn throwing(result: &Type) -> Self {
        // rustc cannot decide by a type that it has still to infer.
        const NOT_OF_RESULTS: [&str; 9] = [
            "AsyncFn",
            "AsyncFnMut",
            "AsyncFnOnce",
            "Display",
            "Error",
            "Fn",
            "FnMut",
            "FnOnce",
            "Future",
        ];
        let rules_out_failure = |bound: &TypeParamBound| {
            let TypeParamBound::Trait(bound) = bound else { return false };
            let name =
                bound.path.segments.last().map(|it| it.ident.to_string()).unwrap_or_default();
            NOT_OF_RESULTS.contains(&name.as_str())
                || name.ends_with("Iterator") && !name.starts_with("Into")
        };
        match result {
            Type::Group(it) => Self::throwing(&it.elem),
            Type::Array(_) | Type::Never(_) | Type::Reference(_) | Type::Tuple(_) => Self::Throw,
            Type::Path(it) if it.path.get_ident().is_some_and(is_primitive) => Self::Throw,
            Type::ImplTrait(it) if it.bounds.iter().any(rules_out_failure) => Self::Throw,
            _ => Self::ReturnOrThrow,
        }
    }
}

pub(super) struct QuestionMarks<'a> {
    route: ErrorRoute,
    ops: &'a mut Ops,
    rt: &'a Runtime,
}

impl Annotator<'_> {
    pub(super) fn question_marks(&mut self, route: ErrorRoute) -> QuestionMarks<'_> {
        QuestionMarks { route, ops: &mut self.found.ops, rt: self.rt }
    }
}

impl QuestionMarks<'_> {
    fn operator(&mut self, role: Role, value: Expr, span: Span) -> Expr {
        let (kind, name) = match role {
            Role::Yield => (Delimiter::Generator, "yield_"),
            _ => (Delimiter::Here, "go"),
        };
        let (rt, function, mut target) =
            (self.rt.at(span), syn::Ident::new(name, span), kind.variable());
        target.set_span(span);
        let operand = parse_quote_spanned!(span=> #rt::#function(#target, #value));
        self.ops.mark(Op::Call(Call::new(span, format!("{name}!"), role)), operand)
    }

    /// What becomes of `__residual`.
    fn failure(&mut self, span: Span) -> Expr {
        let rt = self.rt.at(span);
        match self.route {
            ErrorRoute::Throw => {
                self.operator(Role::Go, parse_quote_spanned!(span=> #rt::thrown(__residual)), span)
            }
            ErrorRoute::ReturnOrThrow => {
                let go = self.operator(Role::Go, parse_quote_spanned!(span=> __error), span);
                parse_quote_spanned!(span=> {
                    let __failure = #rt::Failure::of(&__residual);
                    if let #rt::Some(__result) = __failure.no_result() {
                        return __result;
                    }
                    match __failure.settle(__residual) {
                        #rt::Flow::Next(__result) => return __result,
                        #rt::Flow::Exit(__error) => #go,
                    }
                })
            }
            ErrorRoute::Yield => {
                let item = parse_quote_spanned!(span=> #rt::yielded(__residual));
                let last = self.operator(Role::Yield, item, span);
                parse_quote_spanned!(span=> { #last; return; })
            }
        }
    }

    fn written_out(&mut self, attempt: ExprTry) -> Expr {
        let (start, end) = (first_span(&attempt.expr), attempt.question_token.span);
        let span = generated(end);
        let (rt, failure) = (self.rt.at(span), self.failure(span));
        let mut choice: ExprMatch = parse_quote_spanned!(span=> match () {
            #rt::Flow::Next(__value) => __value,
            #rt::Flow::Exit(__residual) => #failure,
        });
        *choice.expr = applied(quote_spanned!(span=> #rt::branch), *attempt.expr, span);
        // With the user's spans at its ends, a panic beside it keeps its location.
        let around = self.rt.as_written_at(start, self.route.name());
        let mut whole = applied(around, Expr::Match(choice), end);
        if let Expr::Call(call) = &mut whole {
            call.attrs = attempt.attrs;
        }
        whole
    }

    /// Another macro may put its arguments into a closure, where `?` has a meaning already.
    fn reaches_into(&self, mac: &Macro) -> bool {
        // A `?` that returns has to be printed as it was written.
        let quotes = self.route == ErrorRoute::ReturnOrThrow && is_one_of(mac, &["dbg"]);
        is_one_of(mac, PLAIN_MACROS) && !is_one_of(mac, &["stringify"]) && !quotes
    }

    /// What a macro call becomes, if one of its arguments has such a `?`.
    fn macro_call(&mut self, mac: &Macro) -> Option<Expr> {
        if !self.reaches_into(mac) || !any(mac.tokens.clone(), &mut |it| is_punct(it, '?')) {
            return None;
        }
        let (template, mut arguments) = split(mac)?;
        arguments.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
        arguments.iter().any(is_c).then(|| self.ops.mark(Op::Macro(template), tuple(arguments)))
    }
}

impl VisitMut for QuestionMarks<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        let Stmt::Macro(call) = statement else {
            return visit_mut::visit_stmt_mut(self, statement);
        };
        if let Some(expr) = self.macro_call(&call.mac) {
            let expr = super::walk::with_attributes(expr, take(&mut call.attrs));
            *statement = Stmt::Expr(expr, call.semi_token);
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match (self.ops.get(expr), &*expr) {
            (Some((Op::Island(..), _)), _)
            | (_, Expr::Async(_) | Expr::Closure(_) | Expr::Const(_)) => return,
            (Some((Op::Macro(Template(mac)), _)), _) if !self.reaches_into(mac) => return,
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        *expr = match replace(expr, Expr::PLACEHOLDER) {
            Expr::Try(attempt) => self.written_out(attempt),
            Expr::Macro(call) => match self.macro_call(&call.mac) {
                Some(marked) => super::walk::with_attributes(marked, call.attrs),
                None => Expr::Macro(call),
            },
            other => other,
        };
    }
}
