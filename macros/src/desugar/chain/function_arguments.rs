//! Takes a function that a link is given, and gives its call, in a form that may hold C operations.
//!
//! The body of a closure stands in place of the call, which costs nothing. But a closure that may own
//! a value has to exist, so that the value drops with it. That is kept, as an async closure.

use super::Rewriter;
use super::held::Held;
use crate::model::{Op, Ops, Survey};
use crate::syntax::expressions::bare;
use crate::syntax::hygiene::generated;
use crate::syntax::tokens::{any, has_ident, is_punct, words_if_format_string};
use crate::syntax::visit::{self, Visit};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::mem::replace;
use syn::ext::IdentExt;
use syn::{Expr, ExprClosure, ReturnType};

pub fn literal(argument: &Expr) -> Option<&ExprClosure> {
    let Expr::Closure(closure) = bare(argument) else { return None };
    closure.asyncness.is_none().then_some(closure)
}

/// The user's span gives it the capture rules of the user's edition.
fn async_keyword(closure: &ExprClosure) -> syn::token::Async {
    syn::token::Async(closure.inputs_begin.span)
}

/// What a closure is called with, and the type of its result if the link states that.
pub struct Given<'a> {
    pub arguments: &'a [TokenStream],
    pub result: Option<&'a TokenStream>,
}

impl Rewriter<'_> {
    /// Whether it may capture by value something that it drops, or of which it changes its own copy.
    pub(super) fn may_own(&self, closure: &ExprClosure) -> bool {
        let macros = Macros::in_body(closure, self.ops);
        let mut may_own = |word: &str| {
            let is_parameter = closure.inputs.iter().any(|it| binds(it, word));
            !is_parameter && !(self.is_plain)(word, closure.capture.is_some())
        };
        Survey::of(macros.clone()).unknown_macro.is_some()
            || any(
                macros.into_iter().chain(closure.body.to_token_stream()).collect(),
                &mut |tree| match tree {
                    TokenTree::Ident(name) => may_own(&name.unraw().to_string()),
                    other => {
                        words_if_format_string(other).iter().map(String::as_str).any(&mut may_own)
                    }
                },
            )
    }

    /// Holds the closure. `typing` is the start of the call that gives it its parameters' types.
    pub(super) fn kept(
        &mut self,
        closure: &ExprClosure,
        typing: [TokenStream; 2],
        given: &Given<'_>,
        held: &mut Held,
    ) -> TokenStream {
        let (span, [function, types]) = (generated(closure.inputs_begin.span), typing);
        let (rt, mark) = (self.rt.at(span), self.mark_await(span));
        let closure = ExprClosure { asyncness: Some(async_keyword(closure)), ..closure.clone() };
        let name = held.add_after(
            &quote_spanned!(span=> (#mark, #rt::chain::#function(#types, #closure)).1),
            span,
        );
        let (arguments, result) = (given.arguments, given.result.into_iter());
        quote_spanned!(span=> #rt::typed #(::<#result>)* (#name(#(#arguments),*).await))
    }

    pub(super) fn in_place(&mut self, closure: &ExprClosure, given: &Given<'_>) -> TokenStream {
        let span = generated(closure.inputs_begin.span);
        let (rt, arguments, patterns) = (self.rt.at(span), given.arguments, closure.inputs.iter());
        let names = Vec::from_iter(
            (0..arguments.len()).map(|at| Ident::new(&format!("__parameter{at}"), span)),
        );
        let result = match &closure.output {
            ReturnType::Type(_, ty) => ty.to_token_stream(),
            ReturnType::Default => given.result.cloned().unwrap_or_else(|| quote!(_)),
        };
        // A parameter lasts as long as the call, whatever its pattern takes of it.
        let call = |values: TokenStream, body: &Expr| {
            quote_spanned!(span=>
                let (#(#names,)*) = #values;
                #(let mut #names = #names; let #patterns = #names;)*
                #rt::typed::<#result>('__chain_call: { match true { true => #body, false => #rt::chain::not_taken() } })
            )
        };
        let (values, mut body) =
            (quote_spanned!(span=> (#(#arguments,)*)), (*closure.body).clone());
        let macros = Macros::in_body(closure, self.ops);
        let may_hide_an_exit = Survey::of(macros.clone()).unknown_macro.is_some()
            || has_ident(macros.clone(), &["return"])
            || any(macros, &mut |tree| is_punct(tree, '?'));
        if !may_hide_an_exit {
            ExitsAsBreaks { rt: &rt, span }.visit_expr_mut(&mut body);
            let call = call(values, &body);
            return quote_spanned!(span=> ({ #call }));
        }
        // An `async` block takes a `return` as the closure would.
        let (call, mark) =
            (call(quote_spanned!(span=> __arguments.take()), &body), self.mark_await(span));
        let inside = quote_spanned!(span=> if let #rt::Some(__result) = #rt::None::<#result> { return __result; } #call);
        let (keyword, block) =
            (async_keyword(closure), quote_spanned!(closure.inputs_end.span=> { #inside }));
        quote_spanned!(span=> ({ let ((), __arguments) = (#mark, #rt::Moved(#values)); #keyword #block.await }))
    }
}

fn binds(pattern: &syn::Pat, name: &str) -> bool {
    struct Find<'a>(&'a str, bool);
    impl Visit<'_> for Find<'_> {
        fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
            self.1 |= binding.ident.unraw() == self.0;
        }
    }

    let mut find = Find(name, false);
    find.visit_pat(pattern);
    find.1
}

/// Gathers the code that a visitor cannot see into.
struct Macros<'a>(&'a Ops, TokenStream);

impl<'a> Macros<'a> {
    fn in_body(closure: &ExprClosure, ops: &'a Ops) -> TokenStream {
        let mut found = Self(ops, TokenStream::new());
        found.visit_expr(&closure.body);
        found.1
    }
}

impl Visit<'_> for Macros<'_> {
    fn visit_macro(&mut self, mac: &syn::Macro) {
        mac.to_tokens(&mut self.1);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match (expr, self.0.get(expr)) {
            (Expr::Verbatim(tokens), _) => tokens.to_tokens(&mut self.1),
            (_, Some((Op::Macro(template), _))) => self.visit_macro(&template.0),
            _ => {}
        }
        visit::visit_expr(self, expr);
    }
}

/// Makes each `return` and `?` of a body leave its block.
struct ExitsAsBreaks<'a> {
    rt: &'a TokenStream,
    span: Span,
}

impl VisitMut for ExitsAsBreaks<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if matches!(expr, Expr::Async(_) | Expr::Closure(_) | Expr::Const(_)) {
            return;
        }
        visit_mut::visit_expr_mut(self, expr);
        let (rt, label) = (self.rt, syn::Lifetime::new("'__chain_call", self.span));
        *expr = match replace(expr, Expr::PLACEHOLDER) {
            Expr::Return(syn::ExprReturn { attrs, return_token, expr }) => {
                Expr::Break(syn::ExprBreak {
                    attrs,
                    break_token: syn::token::Break(return_token.span),
                    label: Some(label),
                    expr,
                })
            }
            Expr::Try(syn::ExprTry { attrs, expr, question_token }) => Expr::Verbatim(
                quote_spanned!(generated(question_token.span)=> #(#attrs)* (match #rt::branch(#expr) {
                    #rt::Flow::Next(__value) => __value,
                    #rt::Flow::Exit(__failure) => break #label #rt::from_residual(__failure),
                })),
            ),
            other => other,
        };
    }
}
