//! Takes a body, and tells whether it has parentheses or braces that may be needless.

use super::Warning;
use crate::syntax::expressions::macro_arguments;
use crate::syntax::standard::assigns;
use crate::syntax::visit::{self, Visit};
use syn::{Expr, Pat, Stmt, Type};

pub fn search(visit: impl FnOnce(&mut Brackets)) -> Option<Warning> {
    let mut brackets = Brackets { found: false };
    visit(&mut brackets);
    brackets.found.then_some(Warning::Brackets)
}

pub struct Brackets {
    found: bool,
}

impl Brackets {
    /// Visits an expression that may need parentheses where it stands.
    fn operand(&mut self, expr: &Expr) {
        self.visit_expr(if let Expr::Paren(it) = expr { &it.expr } else { expr });
    }

    /// Notes braces around a lone expression, where any expression could stand.
    fn whole(&mut self, expr: &Expr) {
        self.found |= matches!(expr, Expr::Block(it)
            if it.label.is_none() && matches!(it.block.stmts[..], [Stmt::Expr(_, None) | Stmt::Macro(_)]));
    }
}

impl Visit<'_> for Brackets {
    fn visit_local_init(&mut self, init: &syn::LocalInit) {
        self.whole(&init.expr);
        visit::visit_local_init(self, init);
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        if let Stmt::Expr(value, None) = statement {
            self.whole(value);
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_macro(&mut self, mac: &syn::Macro) {
        macro_arguments(mac).iter().flatten().for_each(|argument| self.operand(argument));
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        self.found |= matches!(pattern, Pat::Paren(_));
        visit::visit_pat(self, pattern);
    }

    fn visit_type(&mut self, ty: &Type) {
        self.found |= matches!(ty, Type::Paren(_));
        visit::visit_type(self, ty);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Paren(_) => self.found = true,
            Expr::Call(syn::ExprCall { func: head, args, .. })
            | Expr::MethodCall(syn::ExprMethodCall { receiver: head, args, .. }) => {
                self.operand(head);
                for argument in args {
                    self.whole(argument);
                    self.visit_expr(argument);
                }
            }
            Expr::Binary(it) if !assigns(it.op) => {
                self.operand(&it.left);
                self.operand(&it.right);
            }
            Expr::Assign(syn::ExprAssign { left: place, right: inner, .. })
            | Expr::Binary(syn::ExprBinary { left: place, right: inner, .. })
            | Expr::Index(syn::ExprIndex { expr: place, index: inner, .. }) => {
                self.operand(place);
                self.whole(inner);
                self.visit_expr(inner);
            }
            Expr::Range(it) => it.start.iter().chain(&it.end).for_each(|end| self.operand(end)),
            Expr::Cast(it) => {
                self.operand(&it.expr);
                self.visit_type(&it.ty);
            }
            Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Reference(syn::ExprReference { expr: inner, .. })
            | Expr::Try(syn::ExprTry { expr: inner, .. })
            | Expr::Unary(syn::ExprUnary { expr: inner, .. }) => self.operand(inner),
            Expr::Break(syn::ExprBreak { expr: Some(head), .. })
            | Expr::ForLoop(syn::ExprForLoop { expr: head, .. })
            | Expr::If(syn::ExprIf { cond: head, .. })
            | Expr::Let(syn::ExprLet { expr: head, .. })
            | Expr::Match(syn::ExprMatch { expr: head, .. })
            | Expr::Return(syn::ExprReturn { expr: Some(head), .. })
            | Expr::While(syn::ExprWhile { cond: head, .. }) => {
                self.whole(head);
                visit::visit_expr(self, expr);
            }
            _ => visit::visit_expr(self, expr),
        }
    }
}
