//! Two forms that annotation writes out as plain Rust, and that the closures lowering reads back.

use crate::syntax::tokens::has_ident;
use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::{Expr, Stmt};

/// Where a `?` sends a failure, if it may not be able to return it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ErrorRoute {
    Throw,
    /// Only rustc knows whether the result's type takes it.
    ReturnOrThrow,
    Yield,
}

impl ErrorRoute {
    const ALL: [Self; 3] = [Self::Throw, Self::ReturnOrThrow, Self::Yield];

    /// The runtime's identity function that stands around such a `?`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Throw => "or_throw",
            Self::ReturnOrThrow => "or_return_or_throw",
            Self::Yield => "or_yield",
        }
    }

    pub fn named(name: &syn::Ident) -> Option<Self> {
        Self::ALL.into_iter().find(|route| name == route.name())
    }
}

/// The name of the runtime's function that `expr` calls, and its argument.
fn runtime_call(expr: &Expr) -> Option<(syn::Ident, &Expr)> {
    let Expr::Call(call) = expr else { return None };
    let Expr::Verbatim(path) = &*call.func else { return None };
    let Some(TokenTree::Ident(name)) = path.clone().into_iter().last() else { return None };
    Some((name, call.args.first().filter(|_| has_ident(path.clone(), &["__private"]))?))
}

/// The route and the operand of `or_throw(match branch(operand) { .. })` and the like.
pub fn as_attempt(expr: &Expr) -> Option<(ErrorRoute, &Expr)> {
    let (name, Expr::Match(choice)) = runtime_call(expr)? else { return None };
    Some((ErrorRoute::named(&name)?, runtime_call(&choice.expr)?.1))
}

/// The runtime's function that checks that a call gives `()`.
pub const UNIT_CALL: &str = "unit_call";
/// The label of the block that keeps a call of a `-> !` function from making that check unreachable.
pub const UNIT_LABEL: &str = "__unit";

/// The call in `unit_call((call,))`, with that block or `typed(..)` around it.
pub fn as_unit_call(expr: &Expr) -> Option<&Expr> {
    let (name, Expr::Tuple(tuple)) = runtime_call(expr)? else { return None };
    match tuple.elems.first().filter(|_| name == UNIT_CALL)? {
        Expr::Block(it) if has_ident(it.label.to_token_stream(), &[UNIT_LABEL]) => {
            if let Stmt::Expr(call, None) = it.block.stmts.last()? {
                Some(call)
            } else {
                None
            }
        }
        coerced => Some(runtime_call(coerced)?.1),
    }
}
