//! Takes N code, and notes the variables and temporaries whose address it takes. A pointer may
//! outlast its borrow, and a continuation would move the value from under it.

use super::mentions::{self, Names};
use super::methods::is_scalar_method;
use super::regions::Kind;
use super::shape::Shape;
use super::{Lowerer, Obstacle, Proof, Result};
use crate::syntax::expressions::{bare, macro_arguments};
use crate::syntax::tokens::{any, has_ident, is_punct};
use crate::syntax::visit::{self, Visit};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Expr, Macro, Pat, UnOp};

fn binds_by_reference(pattern: &Pat) -> bool {
    has_ident(pattern.to_token_stream(), &["ref"])
}

/// Whether rustc gives a borrow of `expr` a static home.
fn is_constant(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Lit(_) => true,
        Expr::Path(it) => it.path.get_ident().is_none_or(|name| {
            name.to_string().starts_with(char::is_uppercase) && !name.to_string().contains('_')
        }),
        Expr::Array(syn::ExprArray { elems, .. }) | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
            elems.iter().all(is_constant)
        }
        Expr::Unary(it) => matches!(it.op, UnOp::Neg(_)) && is_constant(&it.expr),
        _ => false,
    }
}

impl Lowerer<'_> {
    /// Looks at `expr` itself, and not at its operands.
    pub(super) fn note_borrows_by(&mut self, expr: &Expr) {
        match expr {
            Expr::Reference(syn::ExprReference { expr, .. })
            | Expr::RawAddr(syn::ExprRawAddr { expr, .. }) => self.note_borrow_of(expr),
            Expr::MethodCall(call) => {
                let name = call.method.to_string();
                let is_harmless = is_scalar_method(&name)
                    || ["_cps_resume", "clone", "to_string"].contains(&name.as_str());
                let is_passed_on = match self.shape(&call.receiver) {
                    Shape::Ref(_) => true,
                    Shape::Items(_) => self.root_variable(&call.receiver).is_none(),
                    _ => false,
                };
                if !is_harmless && !is_passed_on {
                    self.note_borrow_of(&call.receiver);
                }
            }
            Expr::Let(test) => self.note_match(&test.pat, &test.expr),
            Expr::Match(it) => it.arms.iter().for_each(|arm| self.note_match(&arm.pat, &it.expr)),
            _ => {}
        }
    }

    pub(super) fn note_match(&mut self, pattern: &Pat, value: &Expr) {
        if binds_by_reference(pattern) {
            self.note_borrow_of(value);
        }
    }

    /// For a macro of the standard library.
    pub(super) fn note_borrows_in(&mut self, mac: &Macro) {
        struct Inside<'l, 'a>(&'l mut Lowerer<'a>);
        impl Visit<'_> for Inside<'_, '_> {
            fn visit_macro(&mut self, mac: &Macro) {
                self.0.note_borrows_in(mac);
            }
            fn visit_local(&mut self, local: &syn::Local) {
                local.init.iter().for_each(|init| self.0.note_match(&local.pat, &init.expr));
                visit::visit_local(self, local);
            }
            fn visit_expr(&mut self, expr: &Expr) {
                self.0.note_borrows_by(expr);
                visit::visit_expr(self, expr);
            }
        }

        let tokens = || mac.tokens.clone();
        let arguments = macro_arguments(mac);
        let may_borrow_anything = arguments.is_none()
            && (has_ident(tokens(), &["ref"])
                || any(tokens(), &mut |it| is_punct(it, '&') || is_punct(it, '.')));
        arguments.iter().flatten().for_each(|argument| Inside(self).visit_expr(argument));
        let mut names = Names::new();
        mentions::in_tokens(tokens(), &mut names);
        for at in Vec::from_iter(names.iter().filter_map(|name| self.position(name))) {
            // Formatting and comparing lend a value to its traits, which may be the user's.
            let is_lent = matches!(self.variables[at].shape, Shape::Copy | Shape::Owned);
            if is_lent || may_borrow_anything {
                self.note_variable_borrowed(at);
            }
        }
    }

    fn note_borrow_of(&mut self, value: &Expr) {
        if self.place(value).is_some() || is_constant(value) {
            return;
        }
        match (self.root_variable(value), bare(value)) {
            (Some(at), _) => self.note_variable_borrowed(at),
            (None, Expr::Path(_)) => {}
            (
                None,
                Expr::Field(syn::ExprField { base: whole, .. })
                | Expr::Index(syn::ExprIndex { expr: whole, .. })
                | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: whole, .. }),
            ) => {
                if !matches!(self.shape(whole), Shape::Ref(_)) {
                    self.note_borrow_of(whole);
                }
            }
            (None, _) => self.borrowed_temporary = Some(value.span()),
        }
    }

    fn note_variable_borrowed(&mut self, at: usize) {
        let variable = &mut self.variables[at];
        variable.is_borrowed |= variable.shape != Shape::Exclusive;
        // The C calls that came earlier in a loop come again.
        let is_in_loop = self.regions.iter().skip(variable.depth).any(|it| it.kind == Kind::Turn);
        if variable.is_borrowed && is_in_loop {
            self.moved_address = variable.in_the_way::<()>(BORROWED).err();
        }
    }

    /// At a C call. Where `closures` is forced, the lowering goes on, to find what it refuses.
    pub(super) fn check_addresses(&mut self) -> Result<()> {
        let variable = self.variables.iter().find(|variable| variable.is_borrowed);
        let of_variable = variable.and_then(|it| it.in_the_way::<()>(BORROWED).err());
        let of_value = self.bound_by_reference.or(self.borrowed_temporary);
        let of_value = of_value.map(|span| Obstacle { span, why: format!("a value {BORROWED}") });
        match of_variable {
            Some(obstacle) if self.proof == Proof::BySyntax => return Err(obstacle),
            _ => self.moved_address = self.moved_address.take().or(of_variable).or(of_value),
        }
        Ok(())
    }
}

const BORROWED: &str = "is borrowed before a C call";
