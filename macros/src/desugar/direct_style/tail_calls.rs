//! Takes an inverted body, and writes `tail!` around each call that was given `k`, where the syntax
//! shows that no local is borrowed or needs dropping.
//!
//! A body with only numbers and shared references stays unmarked. The closures lowering makes its
//! tail calls anyway, and a mark would keep its N entry from starting in direct style.

use super::binders::{keeping_import, leaves_temporary, unmarked};
use super::{Exits, InCps};
use crate::model::{Lowering, names};
use crate::syntax::expressions::{bare, callee_name, compares, pattern_of};
use crate::syntax::standard::is_primitive;
use crate::syntax::tokens::{any, first_span, has_ident, is_punct};
use crate::syntax::types::{is_unit, named, type_of};
use crate::syntax::visit::{self, Visit};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{BinOp, Block, Expr, FnArg, Pat, Stmt, Type, UnOp};

/// What a variable or a temporary holds. Only the last may borrow a local.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holds {
    Scalar,
    Reference,
    Owned,
    Unknown,
}

struct Marker<'a> {
    own: &'a InCps<'a>,
    all: &'a [InCps<'a>],
    /// All that is live. A temporary has no name.
    live: Vec<(Option<Ident>, Holds)>,
    /// The variables whose address is taken, which a raw pointer may keep.
    borrowed: Vec<Ident>,
    may_be_pinned: bool,
}

pub fn mark(own: &InCps<'_>, all: &[InCps<'_>], body: &Block) -> Block {
    let (lowering, tokens) = (own.function.options.inherited.lowering, body.to_token_stream());
    if own.needs.exits == Exits::Hidden
        || lowering == Some(Lowering::Closures)
        || has_ident(tokens.clone(), &["ref"])
    {
        return body.clone();
    }
    let mut borrowed = Vec::new();
    find_borrowed(tokens, &mut borrowed);
    let may_be_pinned = lowering.is_some() || !borrowed.is_empty();
    let mut marker = Marker { own, all, live: Vec::new(), borrowed, may_be_pinned };
    for input in own.inputs() {
        let ty = type_of(input);
        marker.may_be_pinned |= matches!(&ty, Type::Reference(it) if it.mutability.is_some());
        match input {
            FnArg::Receiver(it) => marker.push(Some(it.self_token.into()), of_type(&ty)),
            FnArg::Typed(it) => match &*it.pat {
                Pat::Ident(name) => marker.push(Some(name.ident.clone()), of_type(&ty)),
                pattern => marker.bind(pattern, of_type(&ty)),
            },
        }
    }
    let mut marked = body.clone();
    marker.block(&mut marked, true);
    if marker.may_be_pinned { marked } else { body.clone() }
}

/// Each `x` of `&x`, `&mut x` or `&raw const x`.
fn find_borrowed(tokens: TokenStream, found: &mut Vec<Ident>) {
    let (trees, mut is_operand) = (Vec::from_iter(tokens), false);
    for (at, tree) in trees.iter().enumerate() {
        let is_projected = trees.get(at + 1).is_some_and(|next| {
            is_punct(next, '.')
                || matches!(next, TokenTree::Group(it) if it.delimiter() == Delimiter::Bracket)
        });
        match tree {
            TokenTree::Ident(word) if word == "mut" || word == "raw" || word == "const" => continue,
            TokenTree::Ident(name) if is_operand && !is_projected => found.push(name.clone()),
            TokenTree::Group(group) if is_operand => {
                find_borrowed(quote!(&).into_iter().chain(group.stream()).collect(), found)
            }
            TokenTree::Group(group) => find_borrowed(group.stream(), found),
            _ => {}
        }
        is_operand = is_punct(tree, '&');
    }
}

fn of_type(ty: &Type) -> Holds {
    match ty {
        Type::Group(it) => of_type(&it.elem),
        Type::Reference(_) => Holds::Reference,
        _ if is_unit(ty) || named(ty).is_some_and(|it| is_primitive(it.0)) => Holds::Scalar,
        _ => Holds::Owned,
    }
}

fn cannot_borrow(ty: &Type) -> bool {
    let is_of_such = |(name, parts): (&Ident, Vec<&Type>)| {
        ["Box", "Option", "String", "Vec"].iter().any(|it| name == it)
            && parts.into_iter().all(cannot_borrow)
    };
    of_type(ty) == Holds::Scalar || named(ty).is_some_and(is_of_such)
}

fn variable(expr: &Expr) -> Option<&Ident> {
    if let Expr::Path(it) = bare(expr) { it.path.get_ident() } else { None }
}

impl<'a> Marker<'a> {
    fn push(&mut self, name: Option<Ident>, holds: Holds) {
        self.may_be_pinned |= holds >= Holds::Owned;
        self.live.push((name, holds));
    }

    fn position(&self, expr: &Expr) -> Option<usize> {
        let name = variable(expr)?;
        self.live.iter().rposition(|(bound, _)| bound.as_ref() == Some(name))
    }

    fn bind(&mut self, pattern: &Pat, whole: Holds) {
        struct Names(Vec<Ident>);
        impl Visit<'_> for Names {
            fn visit_pat_ident(&mut self, it: &syn::PatIdent) {
                self.0.push(it.ident.clone());
                visit::visit_pat_ident(self, it);
            }
        }

        if let Pat::Type(typed) = pattern {
            let is_scalar = of_type(&typed.ty) == Holds::Scalar;
            return self.bind(&typed.pat, if is_scalar { Holds::Scalar } else { whole });
        }
        let tokens = pattern.to_token_stream();
        let holds = match whole {
            Holds::Scalar => whole,
            // It may be given a borrow later.
            _ if has_ident(tokens.clone(), &["mut"]) => Holds::Unknown,
            Holds::Reference if any(tokens, &mut |it| is_punct(it, '&')) => Holds::Owned,
            _ => whole,
        };
        if whole >= Holds::Owned && !matches!(pattern, Pat::Ident(_)) {
            self.push(None, whole);
        }
        let mut names = Names(Vec::new());
        names.visit_pat(pattern);
        names.0.into_iter().for_each(|name| self.push(Some(name), holds));
    }

    /// Whether `place` lies behind a reference that is not to a local.
    fn is_outside(&self, place: &Expr) -> bool {
        match bare(place) {
            Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Index(syn::ExprIndex { expr: inner, .. })
            | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: inner, .. }) => {
                self.position(inner).is_some_and(|at| self.live[at].1 == Holds::Reference)
                    || self.is_outside(inner)
            }
            _ => false,
        }
    }

    fn callee(&self, call: &Expr) -> Option<&'a InCps<'a>> {
        let name = callee_name(&mut call.clone())?.clone();
        let mut named =
            self.all.iter().filter(|it| names::direct_style(&it.function.sig.ident) == name);
        named.next().filter(|_| named.next().is_none())
    }

    fn of_value(&self, value: &Expr) -> Holds {
        match bare(value) {
            _ if leaves_temporary(value) => Holds::Unknown,
            Expr::Lit(it) if matches!(it.lit, syn::Lit::Str(_)) => Holds::Reference,
            Expr::Lit(_) => Holds::Scalar,
            Expr::Path(_) => self.position(value).map_or(Holds::Unknown, |at| self.live[at].1),
            Expr::Binary(it) if compares(it.op) => Holds::Scalar,
            Expr::Binary(it) => match self.of_value(&it.left).max(self.of_value(&it.right)) {
                Holds::Reference => Holds::Owned,
                holds => holds,
            },
            Expr::Cast(it) if of_type(&it.ty) == Holds::Scalar => Holds::Scalar,
            Expr::Reference(it) if self.is_outside(&it.expr) => Holds::Reference,
            place if self.is_outside(place) => Holds::Owned,
            call => match self.callee(&unmarked(call)).map(|it| it.continuation.result()) {
                Some(ty) if of_type(&ty) == Holds::Scalar => Holds::Scalar,
                Some(ty) if cannot_borrow(&ty) => Holds::Owned,
                _ => Holds::Unknown,
            },
        }
    }

    fn can_leave(&self, call: &Expr) -> bool {
        let Some(callee) = self.callee(call) else { return false };
        let mut types = callee.inputs().map(type_of);
        let arguments = match call {
            Expr::MethodCall(it) => {
                let is_lent = matches!(types.next(), Some(Type::Reference(_)));
                let is_outside = self.of_value(&it.receiver) == Holds::Reference
                    || self.is_outside(&it.receiver);
                if !is_lent || !is_outside {
                    return false;
                }
                &it.args
            }
            Expr::Call(it) => &it.args,
            _ => return false,
        };
        let is_free = |(argument, ty): (&Expr, Type)| {
            cannot_borrow(&ty) || self.of_value(argument) != Holds::Unknown
        };
        let can_go = |(at, (name, holds)): (usize, &(Option<Ident>, Holds))| match holds {
            Holds::Scalar | Holds::Reference => {
                !name.as_ref().is_some_and(|it| self.borrowed.contains(it))
            }
            Holds::Owned | Holds::Unknown => {
                arguments.iter().any(|it| self.position(it) == Some(at))
            }
        };
        !leaves_temporary(call)
            && arguments.iter().zip(types).all(is_free)
            && self.live.iter().enumerate().all(can_go)
    }

    fn block(&mut self, block: &mut Block, is_tail: bool) {
        let (depth, count) = (self.live.len(), block.stmts.len());
        for (at, statement) in block.stmts.iter_mut().enumerate() {
            match statement {
                Stmt::Local(local) => {
                    let init = local.init.as_mut();
                    let holds = init.as_ref().map_or(Holds::Unknown, |it| self.of_value(&it.expr));
                    if let Some((_, otherwise)) = init.and_then(|it| it.diverge.as_mut()) {
                        self.expr(otherwise, false);
                    }
                    self.bind(&local.pat, holds);
                }
                Stmt::Expr(expr, semicolon) => {
                    self.expr(expr, is_tail && at + 1 == count && semicolon.is_none());
                }
                Stmt::Item(_) | Stmt::Macro(_) => {}
            }
        }
        self.live.truncate(depth);
    }

    fn condition(&mut self, condition: &Expr) {
        match condition {
            Expr::Let(it) => self.bind(&it.pat, self.of_value(&it.expr)),
            Expr::Binary(it) if matches!(it.op, BinOp::And(_)) => {
                self.condition(&it.left);
                self.condition(&it.right);
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &mut Expr, is_tail: bool) {
        let depth = self.live.len();
        match expr {
            Expr::Group(syn::ExprGroup { expr, .. }) => self.expr(expr, is_tail),
            Expr::Return(syn::ExprReturn { expr: Some(value), .. }) => self.expr(value, true),
            Expr::Block(it) => self.block(&mut it.block, is_tail),
            Expr::If(it) => {
                self.condition(&it.cond);
                self.block(&mut it.then_branch, is_tail);
                // Before edition 2024, the temporaries of an `if let` outlast its `else`.
                let held = self.live.split_off(depth).into_iter().map(|it| it.1).max();
                self.live.extend(held.map(|holds| (None, holds)));
                it.else_branch.iter_mut().for_each(|(_, otherwise)| self.expr(otherwise, is_tail));
            }
            Expr::Match(it) => {
                let holds = self.of_value(&it.expr);
                for arm in &mut it.arms {
                    if holds == Holds::Unknown {
                        self.push(None, holds);
                    }
                    self.bind(pattern_of(arm), holds);
                    self.expr(&mut arm.body, is_tail);
                    self.live.truncate(depth);
                }
            }
            _ if is_tail && self.can_leave(&unmarked(expr)) => {
                let call = unmarked(expr);
                let marked = self.own.operator("tail", first_span(&call), &quote!(#call));
                *expr = match &*expr {
                    Expr::Macro(mark) => keeping_import(&mark.mac, marked),
                    _ => marked,
                };
            }
            _ => {}
        }
        self.live.truncate(depth);
    }
}
