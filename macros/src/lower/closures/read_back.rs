//! Takes a body, and gives it with the forms that annotation has written out made short again. As an
//! exit, a `?` that throws needs no continuation of its own.

use super::regions::{Arrival, Destination, Kind};
use super::shape::Shape;
use super::{Lowerer, Obstacle, Result, obstacle};
use crate::model::{Delimiter, ErrorRoute, Runtime, as_attempt, as_unit_call};
use crate::syntax::expressions::applied;
use crate::syntax::hygiene::generated;
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, Span};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Block, Expr, ExprTry, parse_quote};

pub fn block(body: &mut Block, rt: &Runtime) -> Result<()> {
    let mut read_back = ReadBack { rt, obstacle: None };
    read_back.visit_block_mut(body);
    read_back.obstacle.map_or(Ok(()), Err)
}

struct ReadBack<'r> {
    rt: &'r Runtime,
    obstacle: Option<Obstacle>,
}

impl VisitMut for ReadBack<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let (attempt, unit_call) =
            (as_attempt(expr).map(|(route, it)| (route, it.clone())), as_unit_call(expr).cloned());
        match (&mut *expr, attempt, unit_call) {
            (Expr::Call(it), Some((ErrorRoute::Yield, _)), _) => {
                let why = "a `?` yields its error before the locals drop";
                self.obstacle =
                    self.obstacle
                        .take()
                        .or(obstacle::<()>(&it.paren_token.span.close(), why).err());
            }
            (Expr::Call(it), Some((route, operand)), _) => {
                let (name, mut attrs) =
                    (Ident::new(route.name(), Span::call_site()), it.attrs.clone());
                attrs.push(parse_quote!(#[#name]));
                let question_token = syn::token::Question(it.paren_token.span.close());
                *expr = Expr::Try(ExprTry { attrs, expr: Box::new(operand), question_token });
            }
            // This lowering allows unreachable code, so `!` only has to coerce.
            (Expr::Call(it), _, Some(call)) => {
                if let Some(Expr::Tuple(tuple)) = it.args.first_mut() {
                    let (rt, span) = (self.rt, Span::mixed_site());
                    tuple.elems[0] = applied(quote!(#rt::typed), call, span);
                }
            }
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }
}

impl Lowerer<'_> {
    /// A `?`, which goes to `destination` if it returns.
    pub(super) fn attempt(
        &mut self,
        attempt: &ExprTry,
        destination: Destination,
        arrival: Arrival,
    ) -> Result<Expr> {
        let span = generated(attempt.question_token.span);
        let (rt, operand, mut label) =
            (self.input.rt.at(span), &attempt.expr, Delimiter::Here.variable());
        label.set_span(span);
        let returning = |this: &mut Self, value| {
            this.deliver(destination, Arrival { value, shape: Some(Shape::Owned), ..arrival })
        };
        let step = match attempt
            .attrs
            .last()
            .and_then(|it| ErrorRoute::named(it.path().get_ident()?))
        {
            Some(ErrorRoute::ReturnOrThrow) => {
                let body = self.regions.iter().rfind(|it| it.kind == Kind::Function);
                let result = body.and_then(|it| it.ty.as_ref()).map(ToTokens::to_token_stream);
                let returned = returning(self, quote_spanned!(span=> __result))?;
                quote_spanned!(span=> match #rt::Failure::<#result, _>::of(&__residual).settle(__residual) {
                    #rt::Flow::Next(__result) => #returned,
                    #rt::Flow::Exit(__error) => #rt::throw(__cx, #label, __error),
                })
            }
            Some(_) => quote_spanned!(span=> #rt::throw(__cx, #label, #rt::thrown(__residual))),
            None => returning(self, quote_spanned!(span=> #rt::from_residual(__residual)))?,
        };
        let leave = self.leave(&step);
        let choice = quote_spanned!(span=> match #rt::branch(#operand) {
            #rt::Flow::Next(__value) => __value,
            #rt::Flow::Exit(__residual) => #leave,
        });
        Ok(self.in_place_of(Expr::Verbatim(choice), operand.span()))
    }
}
