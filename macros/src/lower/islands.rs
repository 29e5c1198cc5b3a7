//! Takes a body, and gives it back with its islands lowered, innermost first. What is then still
//! marked are the body's own C operations.

use super::input::Input;
use super::{closures, pinned, warnings};
use crate::model::{CClosure, Function, Island, Op, Side, inferred, is_c};
use crate::syntax::hygiene::as_inner_block;
use crate::syntax::visit_mut::{self, VisitMut};
use quote::{quote, quote_spanned};
use std::mem::{replace, take};
use syn::{Expr, ExprClosure, ReturnType};

pub struct Islands<'a> {
    /// `None` outside any annotation.
    pub around: Option<&'a Function>,
    pub input: &'a Input<'a>,
}

impl VisitMut for Islands<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        *expr = match self.input.ops.get_mut(expr) {
            Some((Op::Island(_, island), it)) => {
                self.island(island, replace(it, Expr::PLACEHOLDER))
            }
            Some((Op::Macro(template), Expr::Tuple(it))) if !it.elems.iter().any(is_c) => {
                let mac = template.fill(&Vec::from_iter(take(&mut it.elems)));
                Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac })
            }
            _ => return,
        };
    }
}

impl Islands<'_> {
    fn island(&self, island: &Island, operand: Expr) -> Expr {
        let input = self.input;
        match (island, operand) {
            (Island::Delimiter, body) => closures::island(&body, input)
                .ok()
                .filter(|_| warnings::in_island(&body, self.around, input).is_none())
                .unwrap_or_else(|| pinned::island(body, input)),
            (Island::Generator, body) => pinned::generator_body(body, input),
            (Island::Closure(it), Expr::Closure(closure)) => self.c_closure(it, closure),
            (Island::Closure(_), other) => other,
            (Island::Run(call), operand) => {
                let (rt, complete) = (input.rt.at(call.span), call.complete(&operand, input.rt));
                Expr::Verbatim(quote_spanned!(call.span=> #rt::run(#complete)))
            }
        }
    }

    /// An async closure, whose first parameter is the delimiters that it takes from its caller.
    fn c_closure(&self, CClosure { ty, takes }: &CClosure, closure: ExprClosure) -> Expr {
        let rt = self.input.rt;
        let result = match &closure.output {
            ReturnType::Type(_, stated) => inferred(stated, rt),
            ReturnType::Default => ty.result_type(Side::C, rt),
        };
        let ExprClosure { capture, inputs_begin, inputs, inputs_end, body, .. } = closure;
        let body = as_inner_block(&pinned::island(*body, self.input));
        let (keyword, effects) = (syn::token::Async(inputs_begin.span), ty.effects_type(rt));
        let fx = takes.pattern(rt);
        let closure = quote!(#keyword #capture #inputs_begin #fx: #effects, #inputs #inputs_end {
            if let #rt::Some(__result) = #rt::None::<#result> { return __result; }
            #body
        });
        Expr::Verbatim(ty.bounded(closure, Side::C, rt))
    }
}
