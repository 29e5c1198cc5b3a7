//! Takes the annotated body of a generator, and guards each N call that has to give `()`. If that is
//! a generator's without its `c!`, rustc then says so. Its own advice is a `;`, which loses the items.

use super::Annotator;
use crate::model::{Function, Runtime, UNIT_CALL, UNIT_LABEL};
use crate::syntax::expressions::{applied, ungrouped};
use crate::syntax::hygiene::{generated, local};
use crate::syntax::standard::mutates_receiver;
use crate::syntax::tokens::has_ident;
use crate::syntax::types::is_unit;
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, Span};
use quote::{ToTokens, quote_spanned};
use std::mem::replace;
use syn::{Block, Expr, ExprBlock, Lifetime, Stmt, parse_quote};

pub(super) struct Guard<'a> {
    siblings: &'a [Function],
    rt: &'a Runtime,
}

impl Annotator<'_> {
    pub(super) fn forgotten_marks(&self) -> Guard<'_> {
        Guard { siblings: self.siblings.functions, rt: self.rt }
    }
}

impl Guard<'_> {
    /// The name that `call` calls, if that may be a generator's.
    fn suspect<'c>(&self, call: &'c Expr) -> Option<&'c Ident> {
        let name = match call {
            Expr::MethodCall(it) if it.attrs.is_empty() => &it.method,
            Expr::Call(it) if it.attrs.is_empty() => match ungrouped(&it.func) {
                Expr::Path(callee) => &callee.path.segments.last()?.ident,
                _ => return None,
            },
            _ => return None,
        };
        let is_sibling = |it: &Function| it.sig.ident == *name && it.effects().yields.is_some();
        let is_of_std = mutates_receiver(name) || name == "drop" || name == "for_each";
        let may_yield = self.siblings.iter().any(is_sibling)
            || !is_of_std && !name.to_string().starts_with(char::is_uppercase);
        // These could not leave a labelled block.
        (may_yield && !has_ident(call.to_token_stream(), &["break", "continue"])).then_some(name)
    }

    /// `at` is the user's span, which gives the block the user's scope of temporaries.
    fn guarded(&self, call: Expr, at: Span) -> Expr {
        let (rt, label) =
            (self.rt, Lifetime { apostrophe: Span::mixed_site(), ident: local(UNIT_LABEL) });
        let mut block: ExprBlock =
            parse_quote!(#label: { if false { break #label #rt::any_value(); } });
        block.block.brace_token = syn::token::Brace(at);
        block.block.stmts.push(Stmt::Expr(call, None));
        let span = generated(at);
        let mut tuple: syn::ExprTuple = syn::parse_quote_spanned!(span=> ((),));
        tuple.paren_token = syn::token::Paren(at);
        tuple.elems[0] = Expr::Block(block);
        let (rt, name) = (rt.at(span), Ident::new(UNIT_CALL, span));
        applied(quote_spanned!(span=> #rt::#name), Expr::Tuple(tuple), span)
    }

    /// Guards the calls that give the value of `expr`, which has to be `()`.
    pub(super) fn value(&self, expr: &mut Expr) {
        match expr {
            Expr::Block(ExprBlock { block, .. }) | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => {
                self.tail(block);
            }
            Expr::Group(it) => self.value(&mut it.expr),
            Expr::If(it) => {
                self.tail(&mut it.then_branch);
                it.else_branch.iter_mut().for_each(|(_, otherwise)| self.value(otherwise));
            }
            Expr::Match(it) => it.arms.iter_mut().for_each(|arm| self.value(&mut arm.body)),
            _ => {
                if let Some(at) = self.suspect(expr).map(Ident::span) {
                    *expr = self.guarded(replace(expr, Expr::PLACEHOLDER), at);
                }
            }
        }
    }

    pub(super) fn function(&mut self, function: &Function, body: &mut Block) {
        if function.effects().yields.is_none() {
            return;
        }
        if is_unit(&function.return_type()) {
            self.tail(body);
        }
        self.visit_block_mut(body);
    }

    fn tail(&self, block: &mut Block) {
        if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
            self.value(last);
        }
    }
}

impl VisitMut for Guard<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_block_mut(&mut self, block: &mut Block) {
        for statement in block.stmts.iter_mut().rev().skip(1) {
            if let Stmt::Expr(block_like, None) = statement {
                self.value(block_like);
            }
        }
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::ForLoop(syn::ExprForLoop { body, .. })
            | Expr::Loop(syn::ExprLoop { body, .. })
            | Expr::While(syn::ExprWhile { body, .. })
            | Expr::If(syn::ExprIf { then_branch: body, else_branch: None, .. }) => self.tail(body),
            // Only an iterator's `for_each` surely expects `()`.
            Expr::MethodCall(it)
                if it.method == "for_each"
                    && has_ident(
                        it.receiver.to_token_stream(),
                        &["iter", "iter_mut", "into_iter"],
                    ) =>
            {
                if let Some(Expr::Closure(each)) = it.args.first_mut() {
                    self.value(&mut each.body);
                }
            }
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }
}
