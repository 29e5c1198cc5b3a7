//! Takes a way out of a body in CPS, and gives its direct style: a result goes to `k`, and any other
//! answer is an early exit.

use super::InCps;
use super::binders::{block, is_unit_value};
use crate::syntax::expressions::bare;
use crate::syntax::hygiene::{generated, local};
use crate::syntax::standard::never_returns;
use crate::syntax::tokens::first_span;
use crate::syntax::types::named;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Block, Expr, Stmt, parse_quote, parse_quote_spanned};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exits {
    #[default]
    None,
    /// Each is a `go!`, and the function `throws` its answer.
    InSight,
    /// A macro may hide a `return`. So the body keeps the answer's type, inside a delimiter, and it is
    /// the results that jump.
    Hidden,
}

/// Whether control surely never reaches the end of `statement`.
pub fn diverges(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(expr, _) => match bare(expr) {
            Expr::Return(syn::ExprReturn { attrs, .. })
            | Expr::Break(syn::ExprBreak { attrs, .. })
            | Expr::Continue(syn::ExprContinue { attrs, .. }) => attrs.is_empty(),
            Expr::Macro(it) => it.attrs.is_empty() && never_returns(&it.mac),
            _ => false,
        },
        _ => false,
    }
}

impl InCps<'_> {
    /// A call of one of our macros, which the user need not have imported.
    pub fn operator(&self, name: &str, at: Span, arguments: &TokenStream) -> Expr {
        let krate = self.function.options.inherited.krate.as_ref();
        let span = generated(at);
        let krate = krate.map_or_else(|| quote_spanned!(span=> ::kont), |path| quote!(#path));
        let name = Ident::new(name, span);
        parse_quote_spanned!(span=> #krate::#name!(#arguments))
    }

    pub fn result(&self, value: Expr) -> Expr {
        if self.needs.exits != Exits::Hidden {
            return value;
        }
        let (rt, label) = (&self.function.rt, local("__k"));
        self.operator("go", first_span(&value), &quote!(#label, #rt::Ok(#value)))
    }

    pub fn exit(&self, answer: Expr) -> Expr {
        let at = first_span(&answer);
        let leave = |answer: Expr| match self.needs.exits {
            Exits::Hidden => answer,
            _ => self.operator("go", at, &quote!(#answer)),
        };
        if !self.continuation.gives_nothing || is_unit_value(&answer) {
            return leave(answer);
        }
        // Its `;` may have been taken off, so it may be of any type.
        let span = generated(at);
        let last = Stmt::Expr(answer, Some(syn::token::Semi(span)));
        Expr::Block(block(span, [last, Stmt::Expr(leave(parse_quote_spanned!(span=> ())), None)]))
    }

    /// `operand?` with an early exit for its `return`, if the answer is written as a type that has `?`.
    pub fn question_mark(&self, operand: &Expr, at: Span) -> Option<Expr> {
        let (rt, span) = (self.function.rt.at(at), generated(at));
        let (success, failure, answer) = match named(&self.continuation.answer)?.0 {
            name if name == "Option" => {
                (quote_spanned!(span=> Some), quote!(#rt::None), quote!(#rt::None))
            }
            name if name == "Result" => (
                quote_spanned!(span=> Ok),
                quote_spanned!(span=> #rt::Err(__error)),
                quote_spanned!(span=> #rt::Err(#rt::From::from(__error))),
            ),
            _ => return None,
        };
        let jump = self.operator("go", at, &answer);
        let mut choice: syn::ExprMatch = parse_quote_spanned! {span=>
            match () { #rt::#success(__value) => __value, #failure => #jump }
        };
        *choice.expr = operand.clone();
        Some(Expr::Match(choice))
    }

    /// The whole body, in its delimiters if it needs them.
    pub fn delimited(&self, body: &Block) -> Block {
        if self.needs.exits != Exits::Hidden {
            return body.clone();
        }
        let (rt, at) = (&self.function.rt, self.function.body_span());
        let (answer, label) = (&self.continuation.answer, local("__k"));
        let (mut result, value) = (self.continuation.result(), local("__value"));
        if let syn::ReturnType::Type(_, named) = super::direct_signature::of(self).output {
            result = *named;
        }
        let answered = self.operator("here", at, &quote!(|| -> #answer #body));
        let either = quote!(|#label| -> #rt::Result<#result, #answer> { #rt::Err(#answered) });
        let (either, jump) =
            (self.operator("here", at, &either), self.operator("go", at, &quote!(#value)));
        let choice: Expr =
            parse_quote!(match #either { #rt::Ok(#value) => #value, #rt::Err(#value) => #jump });
        Block { brace_token: body.brace_token, stmts: vec![Stmt::Expr(choice, None)] }
    }
}
