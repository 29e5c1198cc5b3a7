//! Takes a body, and hands each expression to its part of annotation, with its scope and what it is
//! expected to be.

use super::generator_calls::Wanted;
use super::known::Known;
use super::sides::Sided;
use super::{Annotator, NCode, foreign, mistake};
use crate::model::{Operator, Side};
use crate::syntax::expressions::{guard_of_mut, has_loose_precedence, pattern_of};
use crate::syntax::hygiene::parenthesized;
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::Span;
use quote::ToTokens;
use std::mem::replace;
use syn::{Block, Error, Expr, Stmt};

impl Annotator<'_> {
    /// Visits a value that patterns take apart.
    fn visit_matched(&mut self, value: &mut Expr) -> Option<Known> {
        let known = self.known_of(value).map(Known::traced);
        self.visit_expr_mut(value);
        known
    }

    fn visit_arm(&mut self, arm: &mut syn::Arm, matched: Option<Known>, expected: Option<&Sided>) {
        self.scoped(|this| {
            this.bind_known(pattern_of(arm), matched);
            if let Some(guard) = guard_of_mut(arm) {
                this.visit_expr_mut(guard);
            }
            this.visit_expecting(&mut arm.body, expected);
        });
        // A block-like body may have become another kind of expression.
        arm.comma.get_or_insert_default();
    }
}

impl VisitMut for Annotator<'_> {
    /// A nested item is on its own.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_block_mut(&mut self, block: &mut Block) {
        let expected = self.expected.take();
        self.scoped(|this| {
            this.scope.bind_items(block);
            // `name! { .. }` needs no semicolon, but what it becomes does.
            for statement in block.stmts.iter_mut().rev().skip(1) {
                if let Stmt::Macro(call) = statement
                    && foreign::holds_our_macro(call.mac.to_token_stream())
                {
                    call.semi_token.get_or_insert_default();
                }
            }
            let Some((last, others)) = block.stmts.split_last_mut() else { return };
            others.iter_mut().for_each(|statement| this.visit_stmt_mut(statement));
            if let (Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token: None }), Some(_)) =
                (&*last, &expected)
            {
                *last = Stmt::Expr(
                    Expr::Macro(syn::ExprMacro { attrs: attrs.clone(), mac: mac.clone() }),
                    None,
                );
            }
            match last {
                Stmt::Expr(value, None) => this.visit_expecting(value, expected.as_ref()),
                other => this.visit_stmt_mut(other),
            }
        });
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Macro(call) => {
                if let Some(expr) = self.macro_call(&call.mac) {
                    let attrs = std::mem::take(&mut call.attrs);
                    *statement = Stmt::Expr(with_attributes(expr, attrs), call.semi_token);
                }
            }
            Stmt::Local(local) => self.visit_let(local),
            _ => visit_mut::visit_stmt_mut(self, statement),
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let expected = self.expected.take();
        match expr {
            Expr::Call(syn::ExprCall { attrs, .. })
            | Expr::MethodCall(syn::ExprMethodCall { attrs, .. }) => {
                // A `cfg` has to remove all that the call becomes.
                let (wanted, written) = (Wanted::take(attrs), std::mem::take(attrs));
                self.call(expr, wanted);
                match expr {
                    Expr::Call(syn::ExprCall { attrs, .. })
                    | Expr::MethodCall(syn::ExprMethodCall { attrs, .. }) => *attrs = written,
                    _ => *expr = with_attributes(replace(expr, Expr::PLACEHOLDER), written),
                }
            }
            Expr::Paren(inner) => self.visit_expecting(&mut inner.expr, expected.as_ref()),
            Expr::Block(inner) => {
                self.expected = expected;
                self.visit_block_mut(&mut inner.block);
            }
            Expr::Match(choice) => {
                let matched = self.visit_matched(&mut choice.expr);
                for arm in &mut choice.arms {
                    self.visit_arm(arm, matched.clone(), expected.as_ref());
                }
            }
            Expr::Struct(literal) => self.visit_fields(literal),
            Expr::Assign(it) => {
                let place = self.known_of(&it.left).and_then(|it| it.traced().sided());
                if matches!(*it.left, Expr::Path(_)) {
                    self.want(Wanted::Value, &mut it.right);
                }
                self.visit_expr_mut(&mut it.left);
                self.visit_expecting(&mut it.right, place.as_ref());
            }
            Expr::Cast(it) => {
                let target = self.declared(&it.ty, Side::C).filter(|it| it.side == Side::C);
                self.visit_expecting(&mut it.expr, target.as_ref());
                self.visit_type_mut(&mut it.ty);
            }
            // `tail!` leaves by itself, so the `return` would be unreachable.
            Expr::Return(syn::ExprReturn { expr: Some(value), .. }) if matches!(&**value, Expr::Macro(it) if self.operator_at(&it.mac.path) == Some(Operator::Tail)) =>
            {
                *expr = replace(value, Expr::PLACEHOLDER);
                self.visit_expr_mut(expr);
            }
            Expr::Return(syn::ExprReturn { expr: Some(value), .. }) => {
                self.visit_expecting(value, self.returns.clone().as_ref());
            }
            Expr::Macro(call) => {
                if let Some(rewritten) = self.macro_call(&call.mac) {
                    *expr = with_attributes(rewritten, std::mem::take(&mut call.attrs));
                }
            }
            Expr::Path(path) => {
                self.note_mention(path.path.segments.last().map(|last| &last.ident))
            }
            Expr::Closure(_) => {
                if let Expr::Closure(closure) = replace(expr, Expr::PLACEHOLDER) {
                    *expr = self.plain_closure(closure, None);
                }
            }
            Expr::Async(syn::ExprAsync { block, .. })
            | Expr::Const(syn::ExprConst { block, .. }) => {
                self.in_n_code(NCode::Block, |this| this.visit_block_mut(block));
            }
            Expr::Await(_) if self.is_c_code() => self.unmarked_await(expr),
            Expr::Yield(keyword) => {
                *expr = mistake(&Error::new(keyword.yield_token.span, "write `yield_!(value)`"));
            }
            Expr::Let(test) => {
                let matched = self.visit_matched(&mut test.expr);
                self.bind_known(&test.pat, matched);
            }
            Expr::If(branch) => {
                self.scoped(|this| {
                    this.visit_expr_mut(&mut branch.cond);
                    this.expected.clone_from(&expected);
                    this.visit_block_mut(&mut branch.then_branch);
                });
                if let Some((_, otherwise)) = &mut branch.else_branch {
                    self.visit_expecting(otherwise, expected.as_ref());
                }
            }
            Expr::While(repeat) => {
                self.scoped(|this| visit_mut::visit_expr_while_mut(this, repeat))
            }
            Expr::ForLoop(each) => {
                self.want(Wanted::Iterator, &mut each.expr);
                let item = self.visit_matched(&mut each.expr).and_then(|all| self.item(all));
                self.scoped(|this| {
                    this.bind_known(&each.pat, item);
                    this.visit_block_mut(&mut each.body);
                });
            }
            // rustc ignores the invisible group of an `$e:expr` once a macro has rebuilt it.
            Expr::Group(group) => {
                self.visit_expecting(&mut group.expr, expected.as_ref());
                if has_loose_precedence(&group.expr) {
                    let inner = replace(&mut *group.expr, Expr::PLACEHOLDER);
                    *expr = parenthesized(inner, group.group_token.span);
                }
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}

pub(super) fn with_attributes(expr: Expr, attrs: Vec<syn::Attribute>) -> Expr {
    if attrs.is_empty() {
        return expr;
    }
    let paren_token = syn::token::Paren(Span::mixed_site());
    Expr::Paren(syn::ExprParen { attrs, paren_token, expr: Box::new(expr) })
}
