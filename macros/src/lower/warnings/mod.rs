//! Takes a body, and gives the warning, if any, that a lowering would hide.
//!
//! The closures lowering has to allow some lints, so this predicts them. A body that may deserve one
//! is pinned, where rustc sees it as written, and a wrong guess costs only speed.

mod brackets;
pub mod endless;
mod flow;
mod liveness;
pub mod must_use;

use super::input::Input;
use crate::model::Function;
use crate::syntax::attributes;
use crate::syntax::visit::Visit;
use proc_macro2::Ident;
use std::fmt;
use syn::{Block, Expr};

pub enum Warning {
    Brackets,
    Unreachable,
    NeedlessMut(Ident),
    UnreadValue(Ident),
}

/// Completes "pinned, as ..".
impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("rustc may have to warn of ")?;
        match self {
            Self::Brackets => f.write_str("needless brackets"),
            Self::Unreachable => f.write_str("unreachable code"),
            Self::NeedlessMut(name) => write!(f, "a needless `mut` on `{name}`"),
            Self::UnreadValue(name) => write!(f, "a value of `{name}` that is never read"),
        }
    }
}

fn allows_all(function: &Function) -> bool {
    attributes::allows(&function.attrs, &["unused", "warnings"])
}

pub fn in_function(function: &Function, body: &Block, input: &Input<'_>) -> Option<Warning> {
    if allows_all(function) {
        return None;
    }
    let by_flow = flow::search(input, |flow| {
        flow.visit_signature(&function.sig);
        flow.visit_block(body);
    });
    by_flow.or_else(|| brackets::search(|brackets| brackets.visit_block(body)))
}

pub fn in_island(body: &Expr, around: Option<&Function>, input: &Input<'_>) -> Option<Warning> {
    if around.is_some_and(allows_all) {
        return None;
    }
    flow::search(input, |flow| flow.visit_expr(body))
        .or_else(|| brackets::search(|brackets| brackets.visit_expr(body)))
}
