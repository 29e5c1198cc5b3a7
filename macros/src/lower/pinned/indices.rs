//! Takes a place, and gives it with no index live across an `.await`. rustc would read the place with
//! an uninitialised index (rust-lang/rust#158655).
//!
//! ```text
//! grid[i][f(n)]              =>   (*&grid[i])[f(n)]
//! match row[i] { _ if f(n)   =>   match *&row[i] { _ if f(n)
//! ```
//!
//! Where the syntax does not show which borrow is right, the lookup has to wait for the call:
//!
//! ```text
//! grid[i][f(n)]              =>   grid[(i, index = f(n)).0][index]
//! ```

use super::prepare::Prepare;
use crate::model::{Op, is_c};
use crate::syntax::expressions::{guard_of, pattern_of};
use crate::syntax::hygiene::generated;
use crate::syntax::standard::{assigns, is_one_of};
use crate::syntax::tokens::{first_span, mentions};
use crate::syntax::types::type_of;
use crate::syntax::visit::{self, Visit};
use proc_macro2::Ident;
use quote::ToTokens;
use std::mem::replace;
use syn::token::Mut;
use syn::{
    Block, Expr, ExprMatch, FnArg, Pat, Signature, Type, UnOp, parse_quote, parse_quote_spanned,
};

/// The parameters whose names `body` does not bind again, with their types.
pub fn unshadowed_parameters(sig: &Signature, body: &Block) -> Vec<(Ident, Type)> {
    struct Unbound(Vec<(Ident, Type)>);
    impl Visit<'_> for Unbound {
        fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
            self.0.retain(|(name, _)| *name != binding.ident);
            visit::visit_pat_ident(self, binding);
        }
    }

    let name = |input: &FnArg| {
        let name = match input {
            FnArg::Receiver(own) => own.self_token.into(),
            FnArg::Typed(it) => match &*it.pat {
                Pat::Ident(name) => name.ident.clone(),
                _ => return None,
            },
        };
        Some((name, type_of(input)))
    };
    let mut unbound = Unbound(sig.inputs.iter().filter_map(name).collect());
    unbound.visit_block(body);
    unbound.0
}

/// Rewrites `expr` or its operands. The walk comes to those later.
pub fn settle(prepare: &mut Prepare<'_>, expr: &mut Expr) {
    match expr {
        Expr::Index(_) => {
            if root(expr).is_some_and(|root| prepare.shared.contains(root)) {
                reborrow_prefixes(expr);
            } else {
                hoist(prepare, expr);
            }
        }
        Expr::Match(choice) => reborrow_scrutinee(choice),
        Expr::Reference(it) if it.mutability.is_none() => settle_read(&mut it.expr),
        Expr::Cast(it) if matches!(*it.ty, Type::Path(_)) => settle_read(&mut it.expr),
        Expr::Binary(it) => {
            if !assigns(it.op) {
                settle_read(&mut it.left);
            }
            settle_read(&mut it.right);
        }
        _ => {
            if let Some((Op::Macro(template), Expr::Tuple(arguments))) =
                prepare.input.ops.get_mut(expr)
                && is_one_of(&template.0, &["matches"])
                && arguments.elems.iter().skip(1).any(is_c)
                && !indices(&mut arguments.elems[0]).is_empty()
            {
                reborrow(&mut arguments.elems[0], None);
            }
        }
    }
}

/// The place that `place` is a part of, and the index on the way, if any.
pub(super) fn step_out(place: &mut Expr) -> Option<(&mut Expr, Option<&mut Expr>)> {
    match place {
        Expr::Index(it) => Some((&mut it.expr, Some(&mut it.index))),
        Expr::Field(syn::ExprField { base: inner, .. })
        | Expr::Group(syn::ExprGroup { expr: inner, .. })
        | Expr::Paren(syn::ExprParen { expr: inner, .. })
        | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: inner, .. }) => {
            Some((inner, None))
        }
        _ => None,
    }
}

/// The indices on the way to a place, in the order of evaluation.
pub(super) fn indices(mut place: &mut Expr) -> Vec<&mut Expr> {
    let mut found = Vec::new();
    while let Some((outer, index)) = step_out(place) {
        found.extend(index);
        place = outer;
    }
    found.reverse();
    found
}

/// The variable that `place` is inside of, if no `*` is on the way: that may be a raw pointer's.
fn root(place: &Expr) -> Option<&Ident> {
    match place {
        Expr::Path(it) => it.path.get_ident(),
        Expr::Field(syn::ExprField { base: inner, .. })
        | Expr::Group(syn::ExprGroup { expr: inner, .. })
        | Expr::Index(syn::ExprIndex { expr: inner, .. })
        | Expr::Paren(syn::ExprParen { expr: inner, .. }) => root(inner),
        _ => None,
    }
}

pub(super) fn reborrow(place: &mut Expr, mutability: Option<Mut>) {
    let span = generated(first_span(place));
    let mut borrow: syn::ExprReference = parse_quote_spanned!(span=> &#mutability ());
    *borrow.expr = replace(place, Expr::PLACEHOLDER);
    let mut again: syn::ExprUnary = parse_quote_spanned!(span=> *());
    *again.expr = Expr::Reference(borrow);
    *place = Expr::Unary(again);
}

/// For a place that is only read. An early borrow is no obstacle if it is a constant or a static,
/// or if later indices do not name it.
fn settle_read(place: &mut Expr) {
    let Some(root) = root(place).map(Ident::to_string) else { return };
    let is_named = |index: &&mut Expr| mentions(index.to_token_stream(), &root);
    if root.starts_with(char::is_uppercase) || !indices(place).iter().skip(1).any(is_named) {
        reborrow_prefixes(place);
    }
}

/// Borrows each element that is looked up before a C index.
fn reborrow_prefixes(mut place: &mut Expr) {
    let mut before_c = false;
    loop {
        if before_c && matches!(place, Expr::Index(_)) {
            reborrow_prefixes(place);
            // A bad index is located by the first token of its expression.
            let paren_token = syn::token::Paren(first_span(place));
            reborrow(place, None);
            let expr = Box::new(replace(place, Expr::PLACEHOLDER));
            return *place = Expr::Paren(syn::ExprParen { attrs: Vec::new(), paren_token, expr });
        }
        let Some((outer, index)) = step_out(place) else { return };
        before_c |= index.is_some_and(|index| is_c(index));
        place = outer;
    }
}

/// Evaluates the indices up to the last C one along with the first.
fn hoist(prepare: &mut Prepare<'_>, place: &mut Expr) {
    let mut indices = indices(place);
    let Some(last) = indices.iter().rposition(|index| is_c(index)) else { return };
    let [first, later @ ..] = &mut indices[..=last] else { return };
    if later.is_empty() {
        return;
    }
    let span = generated(first_span(first));
    let mut parts = vec![replace(*first, Expr::PLACEHOLDER)];
    for index in later {
        let span = generated(first_span(index));
        let (mut name, assignment) = prepare.assign("__index", replace(*index, Expr::PLACEHOLDER));
        name.set_span(span);
        **index = parse_quote!(#name);
        parts.push(assignment);
    }
    let mut field: syn::ExprField = parse_quote_spanned!(span=> ().0);
    let (paren_token, elems) = (syn::token::Paren(span), parts.into_iter().collect());
    *field.base = Expr::Tuple(syn::ExprTuple { attrs: Vec::new(), paren_token, elems });
    **first = Expr::Field(field);
}

/// A guard cannot change the matched place, so a borrow of it is no obstacle.
fn reborrow_scrutinee(choice: &mut ExprMatch) {
    struct BindsMutably(bool);
    impl Visit<'_> for BindsMutably {
        fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
            self.0 |= binding.by_ref.is_some() && binding.mutability.is_some();
            visit::visit_pat_ident(self, binding);
        }
    }

    let has_c_guard = choice.arms.iter().filter_map(guard_of).any(is_c);
    if has_c_guard && !indices(&mut choice.expr).is_empty() {
        let mut binds_mutably = BindsMutably(false);
        choice.arms.iter().for_each(|arm| binds_mutably.visit_pat(pattern_of(arm)));
        reborrow(&mut choice.expr, binds_mutably.0.then(Mut::default));
    }
}
