//! Does for a place that a macro writes what [`super::indices`] does for one in sight. The macro may
//! give an element, another place or a value, so a rewrite has to suit all three.
//!
//! ```text
//! row!(grid, i)[f(n)]        =>   (*&row!(grid, i))[f(n)]
//! ```
//!
//! Where that borrow may be wrong, the calls run to their end on the spot, with no `.await`:
//!
//! ```text
//! row!(grid, i)[f(n)] = 1    =>   row!(grid, i)[run(_cps_f(n))] = 1
//! ```

use super::indices::{indices, reborrow, step_out};
use super::prepare::Prepare;
use crate::lower::input::Input;
use crate::model::{Delimiters, Op, Role, is_c};
use crate::syntax::expressions::guard_of_mut;
use crate::syntax::hygiene::parenthesized;
use crate::syntax::standard::{PLAIN_MACROS, assigns, is_one_of, mutates_receiver};
use crate::syntax::tokens::{any, first_span, has_ident, mentions};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::mem::replace;
use syn::token::Mut;
use syn::{Expr, Local, Pat, parse_quote};

/// What the code around a place does with it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Read,
    Write,
    /// Most likely a read.
    Unknown,
}

impl Use {
    fn by<'p>(patterns: impl IntoIterator<Item = &'p Pat>) -> Self {
        let has = |pattern: &Pat, word| has_ident(pattern.to_token_stream(), &[word]);
        let binds_mutably = patterns.into_iter().any(|it| has(it, "ref") && has(it, "mut"));
        if binds_mutably { Self::Write } else { Self::Unknown }
    }
}

/// Rewrites `expr` or its operands. The walk comes to those later, when they are settled.
pub fn settle(prepare: &Prepare<'_>, expr: &mut Expr) {
    let place = |place: &mut Expr, used| settle_place(prepare, place, used);
    match expr {
        Expr::Index(_) => place(expr, Use::Read),
        Expr::Assign(it) => place(&mut it.left, Use::Write),
        Expr::Binary(it) if assigns(it.op) => place(&mut it.left, Use::Write),
        Expr::Reference(it) if it.mutability.is_some() => place(&mut it.expr, Use::Write),
        Expr::RawAddr(it) => place(&mut it.expr, Use::Unknown),
        Expr::Call(it) => {
            place(&mut it.func, Use::Unknown);
            it.args.iter_mut().for_each(|argument| place(argument, Use::Unknown));
        }
        Expr::MethodCall(it) => {
            let used = if mutates_receiver(&it.method) { Use::Write } else { Use::Unknown };
            place(&mut it.receiver, used);
            it.args.iter_mut().for_each(|argument| place(argument, Use::Unknown));
        }
        Expr::Let(it) => place(&mut it.expr, Use::by([&*it.pat])),
        Expr::Match(it) => {
            let used = Use::by(it.arms.iter().map(|arm| &arm.pat));
            place(&mut it.expr, used);
            let guards = it.arms.iter_mut().filter_map(guard_of_mut).collect();
            settle_scrutinee(prepare.input, &mut it.expr, guards, used);
        }
        _ => {
            let Some((Op::Macro(template), Expr::Tuple(it))) = prepare.input.ops.get_mut(expr)
            else {
                return;
            };
            it.elems.iter_mut().for_each(|argument| place(argument, Use::Unknown));
            let mut arguments = it.elems.iter_mut();
            if let Some(value) = arguments.next().filter(|_| is_one_of(&template.0, &["matches"])) {
                settle_scrutinee(prepare.input, value, arguments.collect(), Use::Unknown);
            }
        }
    }
}

pub fn settle_local(prepare: &Prepare<'_>, local: &mut Local) {
    if let Some(init) = &mut local.init
        && has_ident(local.pat.to_token_stream(), &["ref"])
    {
        settle_place(prepare, &mut init.expr, Use::by([&local.pat]));
    }
}

/// The call of a macro that may expand to anything, if `place` lies inside that.
fn macro_under<'e>(mut place: &'e mut Expr, input: &Input<'_>) -> Option<&'e mut Expr> {
    while step_out(place).is_some() {
        place = step_out(place)?.0;
    }
    let mac = match (&*place, input.ops.get(place)) {
        (Expr::Macro(it), _) => &it.mac,
        (_, Some((Op::Macro(template), _))) => &template.0,
        _ => return None,
    };
    (!is_one_of(mac, PLAIN_MACROS)).then_some(place)
}

fn settle_place(prepare: &Prepare<'_>, place: &mut Expr, used: Use) {
    let input = prepare.input;
    let Some(call) = macro_under(place, input).map(|call| call.to_token_stream()) else { return };
    if !indices(place).into_iter().any(|index| is_c(index)) {
        return;
    }
    let later = TokenStream::from_iter(indices(place).iter().map(ToTokens::to_token_stream));
    let may_be_written = &mut |tree: &TokenTree| {
        matches!(tree, TokenTree::Ident(name) if !prepare.constant.contains(name))
            && mentions(later.clone(), &tree.to_string())
    };
    if used != Use::Read || any(call, may_be_written) {
        indices(place).into_iter().for_each(|index| OnTheSpot(input).visit_expr_mut(index));
    }
    if indices(place).into_iter().any(|index| is_c(index))
        && let Some(call) = macro_under(place, input)
    {
        borrow(call, used);
    }
}

fn settle_scrutinee(input: &Input<'_>, value: &mut Expr, mut guards: Vec<&mut Expr>, used: Use) {
    // An index in sight has the whole place borrowed.
    if macro_under(value, input).is_some() && indices(value).is_empty() {
        guards.iter_mut().for_each(|guard| OnTheSpot(input).visit_expr_mut(guard));
        if guards.iter().any(|guard| is_c(guard)) {
            borrow(value, used);
        }
    }
}

/// Afterwards the place lies inside a reference, and no longer inside the macro.
fn borrow(place: &mut Expr, used: Use) {
    let span = first_span(place);
    reborrow(place, (used == Use::Write).then(Mut::default));
    *place = parenthesized(replace(place, Expr::PLACEHOLDER), span);
}

/// Runs each call of a function to its end, unless it takes a delimiter from here.
struct OnTheSpot<'a>(&'a Input<'a>);

impl VisitMut for OnTheSpot<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_expr_closure_mut(&mut self, _: &mut syn::ExprClosure) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        let Input { ops, rt, .. } = self.0;
        match ops.get_mut(expr) {
            Some((Op::Call(call), operand))
                if call.role == Role::Function
                    && call.effects.is_none_or(|given| given == Delimiters::NONE) =>
            {
                let (rt, cps) = (rt.at(call.span), call.complete(operand, rt));
                *expr = parse_quote!(#rt::run(#cps));
            }
            Some((Op::Macro(template), Expr::Tuple(it))) if !it.elems.iter().any(is_c) => {
                let mac = template.fill(&Vec::from_iter(it.elems.clone()));
                *expr = Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac });
            }
            _ => {}
        }
    }
}
