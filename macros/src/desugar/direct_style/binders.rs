//! Takes a call and the closure that was its continuation, and gives them in direct style.
//!
//! That is `let v = f(x); rest` wherever it drops nothing sooner. A closure runs while the call's
//! temporaries live, and keeps all of its argument to its end, and so does `match f(x) { v => rest }`.

use crate::syntax::expressions::{bare, compares, has_let, is_place};
use crate::syntax::hygiene::generated;
use crate::syntax::standard::{is_primitive, never_returns};
use crate::syntax::tokens::first_span;
use crate::syntax::types::{is_unit, named};
use proc_macro2::Span;
use quote::quote_spanned;
use syn::{Expr, ExprBlock, ExprClosure, Macro, Pat, Stmt, Type, parse_quote_spanned};

/// `values` are the types of the closure's parameters, as the callee declares them.
pub fn bind(call: Expr, closure: ExprClosure, values: &[Type]) -> Expr {
    let span = generated(closure.inputs_begin.span);
    let (patterns, types): (Vec<_>, Vec<_>) = (closure.inputs.iter())
        .map(|input| match input {
            Pat::Type(typed) => (&*typed.pat, Some(&*typed.ty)),
            other => (other, None),
        })
        .unzip();
    let joined = |parts: Vec<_>| match &parts[..] {
        [only] => quote_spanned!(span=> #only),
        parts => quote_spanned!(span=> (#(#parts),*)),
    };
    let pattern = joined(patterns.iter().map(|it| quote_spanned!(span=> #it)).collect());
    let ty = types.iter().any(Option::is_some).then(|| {
        let or_inferred =
            |ty: &Option<_>| ty.map_or(quote_spanned!(span=> _), |ty| quote_spanned!(span=> #ty));
        joined(types.iter().map(or_inferred).collect())
    });
    let keeps_all = patterns.iter().zip(values).all(|(it, ty)| is_whole(it) || has_no_drop(ty));
    let rest = *closure.body;
    if !keeps_all || leaves_temporary(&call) || leaves_temporary(&rest) {
        let mut choice: syn::ExprMatch = parse_quote_spanned!(span=> match () { #pattern => (), });
        *choice.arms[0].body = rest;
        *choice.expr = match ty {
            Some(ty) => parse_quote_spanned!(span=> ::core::convert::identity::<#ty>(#call)),
            None => call,
        };
        return Expr::Match(choice);
    }
    let ty = ty.into_iter();
    let first = match patterns[..] {
        [] => Stmt::Expr(call, Some(syn::token::Semi(span))),
        _ => parse_quote_spanned!(span=> let #pattern #(: #ty)* = #call;),
    };
    Expr::Block(block(span, [first].into_iter().chain(statements(rest))))
}

pub fn block(span: Span, statements: impl IntoIterator<Item = Stmt>) -> ExprBlock {
    let mut braces: ExprBlock = parse_quote_spanned!(span=> {});
    braces.block.stmts.extend(statements);
    braces
}

/// `value` in the place of a `mark` that is gone, whose import has to stay in use.
pub fn keeping_import(mark: &Macro, value: Expr) -> Expr {
    let (path, span) = (&mark.path, generated(first_span(mark)));
    let kept = parse_quote_spanned!(span=> const _: () = { #path! { @used } };);
    Expr::Block(block(span, [kept, Stmt::Expr(value, None)]))
}

/// The call in `c!(call)`, or else `expr`.
pub fn unmarked(expr: &Expr) -> Expr {
    match expr {
        Expr::Macro(it) if is_named(&it.mac, "c") => it.mac.parse_body().ok(),
        _ => None,
    }
    .unwrap_or_else(|| expr.clone())
}

fn is_named(mac: &Macro, name: &str) -> bool {
    mac.path.segments.last().is_some_and(|last| last.ident == name)
}

pub fn is_unit_value(expr: &Expr) -> bool {
    matches!(expr, Expr::Tuple(it) if it.elems.is_empty())
}

/// `last` as the end of another block: without its own braces, unless they hold something in.
pub fn statements(last: Expr) -> Vec<Stmt> {
    match last {
        Expr::Block(it)
            if it.attrs.is_empty()
                && it.label.is_none()
                && !it.block.stmts.iter().any(|it| matches!(it, Stmt::Item(_))) =>
        {
            it.block.stmts
        }
        other if is_unit_value(&other) => Vec::new(),
        other => vec![Stmt::Expr(other, None)],
    }
}

/// Whether `pattern` moves all of its value into variables.
fn is_whole(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(it) => it.by_ref.is_none() && it.subpat.is_none(),
        Pat::Tuple(it) => it.elems.iter().all(is_whole),
        _ => false,
    }
}

fn has_no_drop(ty: &Type) -> bool {
    is_unit(ty)
        || matches!(ty, Type::Reference(_))
        || named(ty).is_some_and(|it| is_primitive(it.0))
}

/// Whether `expr` may make a temporary that lives to the end of its statement. Before edition 2024,
/// that is after the variables of a block that it ends.
pub fn leaves_temporary(expr: &Expr) -> bool {
    let if_borrowed = |operand: &Expr| {
        leaves_temporary(operand) || !is_place(operand) && !matches!(bare(operand), Expr::Lit(_))
    };
    match bare(expr) {
        Expr::Lit(_) | Expr::Path(_) | Expr::Closure(_) | Expr::Loop(_) => false,
        Expr::Array(syn::ExprArray { elems, .. }) | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
            elems.iter().any(leaves_temporary)
        }
        Expr::Binary(it) if compares(it.op) => if_borrowed(&it.left) || if_borrowed(&it.right),
        Expr::Binary(it) => leaves_temporary(&it.left) || leaves_temporary(&it.right),
        Expr::Block(it) => {
            matches!(it.block.stmts.last(), Some(Stmt::Expr(last, None)) if leaves_temporary(last))
        }
        Expr::Call(it) => if_borrowed(&it.func) || it.args.iter().any(leaves_temporary),
        Expr::Cast(it) => leaves_temporary(&it.expr),
        Expr::Field(syn::ExprField { base: operand, .. })
        | Expr::Match(syn::ExprMatch { expr: operand, .. })
        | Expr::Reference(syn::ExprReference { expr: operand, .. })
        | Expr::Unary(syn::ExprUnary { expr: operand, .. }) => if_borrowed(operand),
        Expr::If(it) => {
            has_let(&it.cond)
                || it
                    .else_branch
                    .iter()
                    .any(|(_, it)| matches!(**it, Expr::If(_)) && leaves_temporary(it))
        }
        Expr::Index(it) => if_borrowed(&it.expr) || leaves_temporary(&it.index),
        Expr::Macro(it) if is_named(&it.mac, "c") => {
            it.mac.parse_body().ok().is_none_or(|call| leaves_temporary(&call))
        }
        Expr::Macro(it) => !never_returns(&it.mac) && !is_named(&it.mac, "go"),
        Expr::MethodCall(it) => if_borrowed(&it.receiver) || it.args.iter().any(leaves_temporary),
        Expr::Range(it) => it.start.iter().chain(&it.end).any(|end| leaves_temporary(end)),
        _ => true,
    }
}
