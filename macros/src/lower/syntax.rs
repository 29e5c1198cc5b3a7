//! Questions about one node of the tree.

use crate::standard::assigns;
use syn::{Arm, BinOp, Expr, Pat};

pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
            bare(expr)
        }
        _ => expr,
    }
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
