//! Takes a body, and gives a statement that draws rustc's `unconditional_recursion` warning, which a
//! lazy twin hides from it.
//!
//! Where the syntax shows that a function cannot return, its body gets a function that plainly
//! calls itself, made of the user's spans.

use crate::lower::input::Input;
use crate::model::{Function, Op, Ops};
use crate::syntax::standard::is_one_of;
use crate::syntax::tokens::{any, has_ident, is_punct};
use crate::syntax::visit::{self, Visit};
use proc_macro2::{Ident, Span};
use quote::{quote, quote_spanned};
use syn::{BinOp, Block, Expr, Stmt};

pub fn warning(own: &Function, body: &Block, input: &Input<'_>) -> Option<Stmt> {
    let ops = input.ops;
    // An operator may leave, or be what the recursion is for.
    if own.survey.has_our_macro || !own.effects().is_pure() || ops.calls().next().is_none() {
        return None;
    }
    let is_own = &|callee: usize| std::ptr::eq(own, &input.functions[callee]);
    let mut search = Search { ops, is_own, outcome: Outcome::GoesOn };
    search.visit_block(body);
    let Outcome::Recurses(calls) = search.outcome else { return None };

    let (vis, sig) = (&own.vis, &own.written_sig);
    let head: Vec<_> = quote!(#vis #sig).into_iter().map(|tree| tree.span()).collect();
    let name = |span| Ident::new("__explain_recursion", span);
    let calls = calls.into_iter().map(|[start, end]| {
        let name = name(start);
        quote_spanned!(end=> #name())
    });
    let branches = calls.reduce(|others, call| quote!(if true { #others } else { #call }));
    let (keyword, name) = (syn::token::Fn(*head.first()?), name(sig.ident.span()));
    let inside = quote!(#branches;);
    Some(syn::parse_quote_spanned!(*head.last()?=> #keyword #name() { #inside }))
}

enum Outcome {
    GoesOn,
    /// It may return, or diverge as any function called in a branch may.
    MayLeave,
    /// Every path meets one of these calls, given by their first and last tokens.
    Recurses(Vec<[Span; 2]>),
}

/// Follows the order of evaluation, up to the first outcome.
struct Search<'a> {
    ops: &'a Ops,
    is_own: &'a dyn Fn(usize) -> bool,
    outcome: Outcome,
}

impl Search<'_> {
    fn settle(&mut self, outcome: Outcome) {
        if matches!(self.outcome, Outcome::GoesOn) {
            self.outcome = outcome;
        }
    }

    /// The calls that every path of a branch meets.
    fn branch(&self, visit: impl FnOnce(&mut Self)) -> Option<Vec<[Span; 2]>> {
        let mut search = Self { outcome: Outcome::GoesOn, ..*self };
        visit(&mut search);
        if let Outcome::Recurses(calls) = search.outcome { Some(calls) } else { None }
    }

    fn join(branches: impl IntoIterator<Item = Option<Vec<[Span; 2]>>>) -> Outcome {
        match branches.into_iter().collect::<Option<Vec<_>>>() {
            Some(calls) if !calls.is_empty() => Outcome::Recurses(calls.concat()),
            _ => Outcome::MayLeave,
        }
    }
}

impl Visit<'_> for Search<'_> {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_attribute(&mut self, _: &syn::Attribute) {
        self.settle(Outcome::MayLeave);
    }

    fn visit_macro(&mut self, mac: &syn::Macro) {
        let only_formats = is_one_of(mac, &["eprint", "eprintln", "format", "print", "println"])
            && !has_ident(mac.tokens.clone(), &["break", "continue", "if", "match", "return"])
            && !any(mac.tokens.clone(), &mut |tree| is_punct(tree, '?') || is_punct(tree, '!'));
        if !only_formats {
            self.settle(Outcome::MayLeave);
        }
    }

    fn visit_local_init(&mut self, init: &syn::LocalInit) {
        self.visit_expr(&init.expr);
        if init.diverge.is_some() {
            self.settle(Outcome::MayLeave);
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        if !matches!(self.outcome, Outcome::GoesOn) {
            return;
        }
        if let Some((op, operand)) = self.ops.get(expr) {
            self.visit_expr(operand);
            if let Op::Call(call) = op
                && call.callee.is_some_and(self.is_own)
            {
                self.settle(Outcome::Recurses(vec![call.ends]));
            }
            return;
        }
        let outcome = match expr {
            Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) => Outcome::GoesOn,
            Expr::If(choice) if choice.attrs.is_empty() => {
                self.visit_expr(&choice.cond);
                let otherwise = choice.else_branch.as_ref().map(|(_, otherwise)| otherwise);
                Self::join([
                    self.branch(|it| it.visit_block(&choice.then_branch)),
                    otherwise.and_then(|otherwise| self.branch(|it| it.visit_expr(otherwise))),
                ])
            }
            Expr::Match(choice) if choice.attrs.is_empty() => {
                self.visit_expr(&choice.expr);
                Self::join(choice.arms.iter().map(|arm| self.branch(|it| it.visit_arm(arm))))
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.visit_expr(&it.left);
                Outcome::MayLeave
            }
            Expr::While(_) | Expr::ForLoop(_) | Expr::Verbatim(_) => Outcome::MayLeave,
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) | Expr::Try(_) | Expr::Loop(_) => {
                visit::visit_expr(self, expr);
                Outcome::MayLeave
            }
            // The right side runs first.
            Expr::Assign(it) if it.attrs.is_empty() => {
                self.visit_expr(&it.right);
                return self.visit_expr(&it.left);
            }
            _ => return visit::visit_expr(self, expr),
        };
        self.settle(outcome);
    }
}
