//! Takes an assignment or a call, and gives an obstacle if a captured variable may come to borrow its
//! continuation's own variables: its lifetimes are fixed from outside.

use super::shape::Shape;
use super::variables::Variable;
use super::{Lowerer, Proof, Result, mentions};
use crate::syntax::tokens::any;
use proc_macro2::{Delimiter, TokenTree};
use syn::{Expr, Macro};

/// What is known of the lifetimes in a variable's type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lifetimes {
    /// A signature states them.
    Declared,
    /// They follow from what is put into the variable.
    Inferred,
    /// Inferred, and a closure has captured the variable.
    Captured,
}

impl Variable {
    fn may_take_a_borrow(&self) -> bool {
        self.lifetimes == Lifetimes::Captured
            && self.shape != Shape::Scalar
            && (self.is_mutable || !self.shape.is_copy())
    }

    fn refuse(&self) -> Result<()> {
        self.in_the_way("may take a borrow after a C call")
    }
}

impl Lowerer<'_> {
    pub(super) fn note_captured(&mut self) {
        let inferred = self.variables.iter_mut().filter(|it| it.lifetimes == Lifetimes::Inferred);
        inferred.for_each(|variable| variable.lifetimes = Lifetimes::Captured);
    }

    pub(super) fn note_declared(&mut self, first: usize) {
        self.variables[first..].iter_mut().for_each(|it| it.lifetimes = Lifetimes::Declared);
    }

    /// A macro's arguments are only tokens, in which a block may hold an assignment.
    pub(super) fn check_lifetimes_in(&self, mac: &Macro) -> Result<()> {
        let is_block = &mut |tree: &TokenTree| matches!(tree, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        if self.proof == Proof::ByRustc || !any(mac.tokens.clone(), is_block) {
            return Ok(());
        }
        let mut takers = self.variables.iter().filter(|it| it.may_take_a_borrow());
        takers
            .find(|it| crate::syntax::tokens::mentions(mac.tokens.clone(), &it.text))
            .map_or(Ok(()), Variable::refuse)
    }

    /// Checks that `operation` puts no borrow into a captured variable.
    pub(super) fn check_lifetimes(
        &self,
        operation: &Expr,
        may_borrow: impl Fn(&Expr) -> bool,
    ) -> Result<()> {
        if self.proof == Proof::ByRustc || !self.variables.iter().any(Variable::may_take_a_borrow) {
            return Ok(());
        }
        // By its name, or through an earlier borrow of it.
        let in_operand = |operand: &Expr| {
            let names = mentions::of(operand);
            let mut takers = self.variables.iter().filter(|it| it.may_take_a_borrow());
            takers.find(|it| names.contains(&it.text) || it.is_borrowed && may_borrow(operand))
        };
        let beside_a_borrow = |operands: Vec<&Expr>| {
            let borrowing =
                Vec::from_iter((0..operands.len()).filter(|at| may_borrow(operands[*at])));
            let has_other = |at: &usize| borrowing.iter().any(|other| other != at);
            (0..operands.len()).filter(has_other).find_map(|at| in_operand(operands[at]))
        };
        let taker = match operation {
            Expr::Assign(it) if may_borrow(&it.right) => in_operand(&it.left),
            Expr::Call(it) => beside_a_borrow(it.args.iter().collect()),
            Expr::MethodCall(it) => {
                beside_a_borrow([&*it.receiver].into_iter().chain(&it.args).collect())
            }
            Expr::Reference(it) if it.mutability.is_some() => in_operand(&it.expr),
            _ => None,
        };
        taker.map_or(Ok(()), Variable::refuse)
    }
}
