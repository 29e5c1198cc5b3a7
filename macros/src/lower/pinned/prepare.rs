//! Takes a body, and gives it with all rewritten that would change its meaning once a C call is an
//! `.await`.

use super::arguments::Scope;
use super::{hidden_indices, indices};
use crate::lower::input::Input;
use crate::model::Op;
use crate::syntax::attributes;
use crate::syntax::hygiene::local;
use crate::syntax::standard::SCALARS;
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::mem::{replace, take};
use syn::{BinOp, Block, Expr, Stmt, Type, parse_quote};

pub struct Prepare<'a> {
    pub(super) input: &'a Input<'a>,
    /// The variables that are shared references wherever they are in scope.
    pub(super) shared: Vec<Ident>,
    /// Those, and the variables that are numbers: nothing is written through them.
    pub(super) constant: Vec<Ident>,
    /// What the innermost block has to start with.
    pub(super) prelude: Vec<Stmt>,
    /// The `cfg`s around the code being visited. Its variables have to go with it.
    conditions: Vec<TokenStream>,
    /// That code is an argument of a macro, which may leave it out.
    pub(super) is_in_macro: bool,
    names_made: usize,
}

fn is_shared(ty: &Type) -> bool {
    matches!(ty, Type::Reference(it) if it.mutability.is_none())
}

fn is_scalar(ty: &Type) -> bool {
    matches!(ty, Type::Path(it) if SCALARS.iter().any(|scalar| it.path.is_ident(scalar)))
}

impl<'a> Prepare<'a> {
    pub fn new(input: &'a Input<'a>, parameters: &[(Ident, Type)]) -> Self {
        let names = |test: fn(&Type) -> bool| {
            parameters.iter().filter(|(_, ty)| test(ty)).map(|(name, _)| name.clone()).collect()
        };
        Self {
            input,
            shared: names(is_shared),
            constant: names(|ty| is_shared(ty) || is_scalar(ty)),
            prelude: Vec::new(),
            conditions: Vec::new(),
            is_in_macro: false,
            names_made: 0,
        }
    }

    /// For a body that may have no block of its own.
    pub fn body(&mut self, body: &mut Expr) {
        let outer = take(&mut self.prelude);
        self.visit_expr_mut(body);
        let stmts = replace(&mut self.prelude, outer);
        if !stmts.is_empty() {
            let mut block = Block { brace_token: syn::token::Brace::default(), stmts };
            block.stmts.push(Stmt::Expr(replace(body, Expr::PLACEHOLDER), None));
            *body = Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block });
        }
    }

    /// Visits a node that may have attributes.
    fn node(&mut self, visit: impl FnOnce(&mut Self)) {
        let (conditions, is_in_macro) = (self.conditions.len(), self.is_in_macro);
        visit(self);
        self.conditions.truncate(conditions);
        self.is_in_macro = is_in_macro;
    }

    fn statements(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(self, block);
        if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
            self.keep_drop_order(last, Scope::FromEdition2024(block.brace_token.span.join()));
        }
    }

    fn expression(&mut self, expr: &mut Expr) {
        // With a statement of ours in them, needless braces would draw no warning.
        if let Expr::Block(it) = expr
            && it.attrs.is_empty()
            && it.block.stmts.len() == 1
        {
            return self.statements(&mut it.block);
        }
        self.is_in_macro |= matches!(self.input.ops.get(expr), Some((Op::Macro(_), _)));
        hidden_indices::settle(self, expr);
        indices::settle(self, expr);
        visit_mut::visit_expr_mut(self, expr);
        match expr {
            Expr::If(syn::ExprIf { cond, .. }) | Expr::While(syn::ExprWhile { cond, .. }) => {
                self.keep_drop_order(cond, Scope::Always);
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.keep_drop_order(&mut it.left, Scope::Always);
                self.keep_drop_order(&mut it.right, Scope::Always);
            }
            _ => self.pass_on_expected_type(expr),
        }
    }

    pub(super) fn declare(&mut self, statement: &TokenStream) {
        let conditions = &self.conditions;
        self.prelude.push(parse_quote!(#(#conditions)* #statement));
    }

    pub(super) fn fresh_name(&mut self, stem: &str) -> Ident {
        self.names_made += 1;
        local(&format!("{stem}{}", self.names_made))
    }

    /// A new variable, and the assignment of `value` to it.
    pub(super) fn assign(&mut self, stem: &str, value: Expr) -> (Ident, Expr) {
        let name = self.fresh_name(stem);
        self.declare(&quote!(let mut #name;));
        if self.is_in_macro {
            // The macro may leave the assignment out, and the variable would then have no type.
            let rt = self.input.rt;
            self.declare(
                &quote!(#[allow(unreachable_code, clippy::diverging_sub_expression)] if false { #name = #rt::unreachable!(); }),
            );
        }
        let mut assignment: syn::ExprAssign = parse_quote!(#name = ());
        *assignment.right = value;
        (name, Expr::Assign(assignment))
    }
}

impl VisitMut for Prepare<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_block_mut(&mut self, block: &mut Block) {
        let outer = take(&mut self.prelude);
        self.statements(block);
        block.stmts.splice(..0, replace(&mut self.prelude, outer));
    }

    fn visit_attribute_mut(&mut self, attr: &mut syn::Attribute) {
        self.conditions.push(attributes::only_cfg(std::slice::from_ref(attr)));
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        self.node(|this| visit_mut::visit_stmt_mut(this, statement));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        hidden_indices::settle_local(self, local);
        visit_mut::visit_local_mut(self, local);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        self.node(|this| visit_mut::visit_field_value_mut(this, field));
    }

    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        if let syn::Pat::Guard(syn::PatGuard { guard, .. }) = pattern {
            self.visit_expr_mut(guard);
            self.keep_drop_order(guard, Scope::Always);
        }
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.node(|this| visit_mut::visit_arm_mut(this, arm));
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        self.body(&mut closure.body);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.node(|this| this.expression(expr));
    }
}
