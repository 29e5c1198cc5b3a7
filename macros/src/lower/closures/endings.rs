//! How an expression ends: whether it gives a value at all, and whether temporaries outlast it.

use super::mentions::{self, Names};
use super::shape::Shape;
use super::{Lowerer, Proof, Result, obstacle};
use crate::model::{Op, Role, as_unit_call, is_c};
use crate::syntax::expressions::{bare, exit_value, has_let};
use crate::syntax::standard::{assigns, never_returns};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Block, Expr, Stmt, Type};

impl Lowerer<'_> {
    /// Whether control surely never reaches the end of `expr`.
    pub(super) fn diverges(&self, expr: &Expr) -> bool {
        match (bare(expr), self.input.ops.get(bare(expr))) {
            (Expr::Return(_) | Expr::Break(_) | Expr::Continue(_), _) => true,
            (Expr::Block(block), _) => block.label.is_none() && self.block_diverges(&block.block),
            (Expr::If(it), _) => {
                it.else_branch.as_ref().is_some_and(|(_, otherwise)| self.diverges(otherwise))
                    && self.block_diverges(&it.then_branch)
            }
            (Expr::Match(it), _) => it.arms.iter().all(|arm| self.diverges(&arm.body)),
            (Expr::Macro(call), _) => never_returns(&call.mac),
            (_, Some((Op::Call(call), _))) => {
                matches!(call.role, Role::Go | Role::Tail)
                    || matches!(call.result, Some(Type::Never(_)))
            }
            _ => false,
        }
    }

    /// Pinned, the use of a value that nothing gives a type gets rustc's usual message.
    pub(super) fn check_is_given(&self, value: &Expr) -> Result<()> {
        let has_branches = matches!(bare(value), Expr::Block(_) | Expr::If(_) | Expr::Match(_));
        if self.proof == Proof::BySyntax && has_branches && is_c(value) && self.diverges(value) {
            return obstacle(value, "a value with a C call is never given");
        }
        Ok(())
    }

    pub(super) fn statement_diverges(&self, statement: &Stmt) -> bool {
        match statement {
            Stmt::Expr(expr, _) => self.diverges(expr),
            Stmt::Macro(call) => never_returns(&call.mac),
            Stmt::Local(_) | Stmt::Item(_) => false,
        }
    }

    pub(super) fn block_diverges(&self, block: &Block) -> bool {
        block.stmts.last().is_some_and(|last| self.statement_diverges(last))
    }

    /// Whether evaluating `expr` may make a temporary that needs dropping, and that lives to the end
    /// of the statement. Before edition 2024, that is after the locals of a block that it ends.
    pub(super) fn may_leave_temporary(&self, expr: &Expr) -> bool {
        // With no doubt about borrows, only temporaries make a shape unknown.
        let doubts = self.doubts_borrows.replace(false);
        let found = self.has_temporary(expr);
        self.doubts_borrows.set(doubts);
        found
    }

    /// Whether nothing is left of `expr`, of unknown shape, but its value. If that is a scalar, it
    /// borrows nothing either.
    pub(super) fn is_self_contained(&self, expr: &Expr) -> bool {
        self.doubts_borrows.get() && !self.may_leave_temporary(expr)
    }

    /// Whether an operand of `expr` may need dropping while a later one runs. In a panic, it drops
    /// before the temporaries or after them, as `expr` is an argument or ends a block.
    pub(super) fn holds_an_operand(&self, expr: &Expr) -> bool {
        let operands: Vec<&Expr> = match bare(as_unit_call(expr).unwrap_or(expr)) {
            Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Call(syn::ExprCall { args: elems, .. })
            | Expr::Tuple(syn::ExprTuple { elems, .. }) => elems.iter().collect(),
            Expr::Binary(it) => vec![&it.left, &it.right],
            Expr::MethodCall(it) => [&*it.receiver].into_iter().chain(&it.args).collect(),
            Expr::Struct(it) => {
                it.fields.iter().map(|it| &it.expr).chain(it.rest.as_deref()).collect()
            }
            _ => return false,
        };
        operands.iter().rev().skip(1).any(|operand| !self.shape(operand).has_no_destructor())
    }

    /// Whether the syntax shows that `value` is not `()`.
    pub(super) fn is_surely_a_value(&self, value: &TokenStream) -> bool {
        let Ok(value) = syn::parse2(value.clone()) else { return false };
        match bare(&value) {
            Expr::Array(_)
            | Expr::Cast(_)
            | Expr::Lit(_)
            | Expr::Reference(_)
            | Expr::Struct(_) => true,
            Expr::Binary(it) => !assigns(it.op),
            Expr::Path(_) => self.variable(&value).is_some_and(|it| !it.is_temporary),
            _ => false,
        }
    }

    /// Whether `statement` may hide a variable whose shape is known.
    fn shadows(&self, statement: &Stmt) -> bool {
        let Stmt::Local(local) = statement else { return false };
        let mut names = Names::new();
        mentions::in_tokens(local.pat.to_token_stream(), &mut names);
        names.iter().any(|name| self.position(name).is_some())
    }

    fn has_temporary(&self, expr: &Expr) -> bool {
        match bare(expr) {
            Expr::Path(_) | Expr::ForLoop(_) | Expr::Loop(_) | Expr::While(_) => false,
            exit @ (Expr::Return(_) | Expr::Break(_)) => {
                exit_value(exit).is_some_and(|value| self.has_temporary(value))
            }
            Expr::Assign(it) => !self.is_borrowed_freely(&it.left) || self.has_temporary(&it.right),
            Expr::Block(it) => match &it.block.stmts[..] {
                [before @ .., Stmt::Expr(last, None)] => {
                    self.has_temporary(last) || before.iter().any(|it| self.shadows(it))
                }
                [.., Stmt::Macro(last)] => last.semi_token.is_none(),
                _ => false,
            },
            Expr::If(it) => match &*it.cond {
                Expr::Let(test) => !self.is_borrowed_freely(&test.expr),
                chain => has_let(chain),
            },
            Expr::Match(it) => !self.is_borrowed_freely(&it.expr),
            other => self.shape(other) == Shape::Unknown,
        }
    }
}
