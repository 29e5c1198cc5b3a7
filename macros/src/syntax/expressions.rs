//! Questions about one expression or arm.

use super::standard::assigns;
use proc_macro2::{Ident, Span, TokenStream};
use syn::punctuated::Punctuated;
use syn::{Arm, BinOp, Expr, ExprTuple, Macro, Pat, Token, UnOp};

/// `expr` without the parentheses and invisible groups around it.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
            bare(expr)
        }
        _ => expr,
    }
}

pub fn has_loose_precedence(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Assign(_)
            | Expr::Binary(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::Range(_)
            | Expr::RawAddr(_)
            | Expr::Reference(_)
            | Expr::Struct(_)
            | Expr::Unary(_)
    )
}

pub fn compares(op: BinOp) -> bool {
    matches!(
        op,
        BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_)
    )
}

/// Whether `condition` is a `let`, or a chain with one in it.
pub fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Let(_) => true,
        Expr::Binary(it) if matches!(it.op, BinOp::And(_)) => {
            has_let(&it.right) || has_let(&it.left)
        }
        _ => false,
    }
}

/// The value that a `return` or a `break` carries.
pub fn exit_value(exit: &Expr) -> Option<&Expr> {
    match exit {
        Expr::Return(syn::ExprReturn { expr, .. }) | Expr::Break(syn::ExprBreak { expr, .. }) => {
            expr.as_deref()
        }
        _ => None,
    }
}

/// The left side of `=`, `+=` and the like.
pub fn assigned(expr: &Expr) -> Option<&Expr> {
    match expr {
        Expr::Assign(it) => Some(&it.left),
        Expr::Binary(it) if assigns(it.op) => Some(&it.left),
        _ => None,
    }
}

/// The pattern of an arm, without its guard.
pub fn pattern_of(arm: &Arm) -> &Pat {
    if let Pat::Guard(guarded) = &arm.pat { &guarded.pat } else { &arm.pat }
}

pub fn guard_of(arm: &Arm) -> Option<&Expr> {
    if let Pat::Guard(guarded) = &arm.pat { Some(&guarded.guard) } else { None }
}

pub fn guard_of_mut(arm: &mut Arm) -> Option<&mut Expr> {
    if let Pat::Guard(guarded) = &mut arm.pat { Some(&mut guarded.guard) } else { None }
}

pub fn ungrouped(expr: &Expr) -> &Expr {
    if let Expr::Group(group) = expr { ungrouped(&group.expr) } else { expr }
}

pub fn ungrouped_mut(expr: &mut Expr) -> &mut Expr {
    if let Expr::Group(group) = expr { ungrouped_mut(&mut group.expr) } else { expr }
}

/// The identifier that names the callee.
pub fn callee_name(call: &mut Expr) -> Option<&mut Ident> {
    match call {
        Expr::MethodCall(call) => Some(&mut call.method),
        Expr::Call(call) => match ungrouped_mut(&mut call.func) {
            Expr::Path(path) => path.path.segments.last_mut().map(|last| &mut last.ident),
            _ => None,
        },
        _ => None,
    }
}

pub fn tuple(elems: impl IntoIterator<Item = Expr>) -> Expr {
    let paren_token = syn::token::Paren::default();
    Expr::Tuple(ExprTuple { attrs: Vec::new(), paren_token, elems: elems.into_iter().collect() })
}

pub fn is_place(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Path(_) => true,
        Expr::Field(syn::ExprField { base: inner, .. })
        | Expr::Index(syn::ExprIndex { expr: inner, .. })
        | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: inner, .. }) => is_place(inner),
        _ => false,
    }
}

/// A macro's arguments, if all are expressions. Of `name = value`, only the value is one.
pub fn macro_arguments(mac: &Macro) -> Option<Vec<Expr>> {
    let all = mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok()?;
    let value = |argument| if let Expr::Assign(named) = argument { *named.right } else { argument };
    Some(all.into_iter().map(value).collect())
}

/// `function(argument)`, with its parentheses at `end`.
pub fn applied(function: TokenStream, argument: Expr, end: Span) -> Expr {
    Expr::Call(syn::ExprCall {
        attrs: Vec::new(),
        func: Box::new(Expr::Verbatim(function)),
        paren_token: syn::token::Paren(end),
        args: [argument].into_iter().collect(),
    })
}
