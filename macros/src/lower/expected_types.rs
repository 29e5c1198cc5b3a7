//! Takes an operand, and tells whether it means the same apart from its place: whether it needs the
//! type that rustc expects there, or leaves a temporary.

use crate::model::{Call, Role};
use crate::syntax::expressions::{bare, compares, is_place};
use crate::syntax::standard::never_returns;
use crate::syntax::visit::{self, Visit};
use syn::{Expr, UnOp};

pub fn function_name(call: &syn::ExprCall) -> Option<String> {
    let Expr::Path(callee) = &*call.func else { return None };
    callee.path.segments.last().map(|last| last.ident.to_string())
}

pub fn is_constructor(call: &syn::ExprCall) -> bool {
    function_name(call).is_some_and(|name| name.starts_with(char::is_uppercase))
}

fn ignores_its_expected_type(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Block(it) => matches!(&it.block.stmts[..], [syn::Stmt::Expr(Expr::Path(_), None)]),
        Expr::Array(_)
        | Expr::Call(_)
        | Expr::Closure(_)
        | Expr::If(_)
        | Expr::Loop(_)
        | Expr::Macro(_)
        | Expr::Match(_)
        | Expr::Range(_)
        | Expr::Reference(_)
        | Expr::Struct(_)
        | Expr::Tuple(_) => false,
        _ => true,
    }
}

/// Whether a coercion may apply inside `expr`, which only its place in the source would cause.
pub fn needs_its_expected_type(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Call(call) => {
            function_name(call).is_none()
                || is_constructor(call)
                || !call.args.iter().all(ignores_its_expected_type)
        }
        Expr::Array(_) | Expr::Struct(_) | Expr::Tuple(_) => true,
        _ => false,
    }
}

/// Whether `expr` needs no expected type, and is no place that a call would reborrow.
pub fn has_its_own_type(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Reference(it) => {
            it.mutability.is_none() && (is_place(&it.expr) || has_its_own_type(&it.expr))
        }
        Expr::Call(_) => !needs_its_expected_type(expr),
        Expr::MethodCall(it) => it.args.iter().all(|it| is_place(it) || has_its_own_type(it)),
        Expr::Binary(_) | Expr::Cast(_) | Expr::Lit(_) | Expr::Yield(_) => true,
        _ => false,
    }
}

pub fn may_make_a_temporary(expr: &Expr) -> bool {
    struct Find(bool);
    impl Visit<'_> for Find {
        fn visit_expr(&mut self, expr: &Expr) {
            let is_value = |expr: &Expr| !is_place(expr) && !matches!(expr, Expr::Lit(_));
            self.0 |= match expr {
                Expr::Closure(_) => return,
                Expr::Verbatim(_) => true,
                Expr::Binary(it) => compares(it.op) && (is_value(&it.left) || is_value(&it.right)),
                Expr::Struct(it) => it.rest.as_deref().is_some_and(is_value),
                Expr::Call(syn::ExprCall { func: borrowed, .. })
                | Expr::Field(syn::ExprField { base: borrowed, .. })
                | Expr::Index(syn::ExprIndex { expr: borrowed, .. })
                | Expr::Let(syn::ExprLet { expr: borrowed, .. })
                | Expr::Match(syn::ExprMatch { expr: borrowed, .. })
                | Expr::MethodCall(syn::ExprMethodCall { receiver: borrowed, .. })
                | Expr::Reference(syn::ExprReference { expr: borrowed, .. })
                | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: borrowed, .. }) => {
                    is_value(borrowed)
                }
                _ => false,
            };
            visit::visit_expr(self, expr);
        }

        fn visit_macro(&mut self, mac: &syn::Macro) {
            self.0 |= !never_returns(mac);
        }
    }

    let mut find = Find(false);
    find.visit_expr(expr);
    find.0
}

/// Whether an argument of `operand` may depend on what is expected of the result.
pub fn needs_a_hint(call: &Call, operand: &Expr) -> bool {
    let (Expr::Call(syn::ExprCall { args, .. })
    | Expr::MethodCall(syn::ExprMethodCall { args, .. })) = operand
    else {
        return false;
    };
    let mut generic =
        args.iter().rev().zip(call.parameters.iter().rev()).filter(|it| it.1.is_none());
    // Then the order of drops comes first, which the pinned lowering keeps only in a bare call.
    let has_temporary = args.iter().skip(1).any(may_make_a_temporary);
    let is_fixed = |argument: &Expr| match bare(argument) {
        Expr::Call(_) | Expr::Reference(_) => has_temporary && has_its_own_type(argument),
        _ => is_place(argument) || has_its_own_type(argument),
    };
    call.role == Role::Function
        && call.generic_result.is_some()
        && generic.any(|(argument, _)| !is_fixed(argument))
}
