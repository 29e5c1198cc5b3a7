//! Takes the other forms of control, and gives them as `if`, `match`, `loop` and labelled blocks.

use super::{Result, obstacle};
use crate::model::{Runtime, is_c};
use crate::syntax::expressions::{guard_of, guard_of_mut, has_let, pattern_of, tuple};
use crate::syntax::hygiene::generated;
use crate::syntax::tokens::{any, is_punct};
use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::{
    Arm, BinOp, Block, Expr, ExprBinary, ExprIf, ExprLoop, ExprMatch, ExprWhile, Lifetime, Pat,
    Stmt, parse_quote,
};

fn braces(stmts: Vec<Stmt>) -> Block {
    Block { brace_token: syn::token::Brace::default(), stmts }
}

pub fn block(label: Option<Lifetime>, block: Block) -> Expr {
    let label = label.map(|name| syn::Label { name, colon_token: syn::token::Colon::default() });
    Expr::Block(syn::ExprBlock { attrs: Vec::new(), label, block })
}

pub fn if_else(condition: Expr, then: Vec<Stmt>, otherwise: Option<Expr>) -> Expr {
    if_block(condition, braces(then), otherwise)
}

fn if_block(condition: Expr, then_branch: Block, otherwise: Option<Expr>) -> Expr {
    let otherwise = otherwise.map(|value| block(None, braces(vec![Stmt::Expr(value, None)])));
    Expr::If(ExprIf {
        attrs: Vec::new(),
        if_token: syn::token::If::default(),
        cond: Box::new(condition),
        then_branch,
        else_branch: otherwise.map(|block| (syn::token::Else::default(), Box::new(block))),
    })
}

fn break_with(label: &Lifetime, value: Expr) -> Expr {
    let (label, expr) = (Some(label.clone()), Some(Box::new(value)));
    Expr::Break(syn::ExprBreak { attrs: Vec::new(), break_token: Default::default(), label, expr })
}

fn statement(expr: Expr) -> Stmt {
    Stmt::Expr(expr, Some(syn::token::Semi::default()))
}

fn label(name: Ident) -> Lifetime {
    Lifetime { apostrophe: Span::mixed_site(), ident: name }
}

/// `a && b` is `if a { b } else { false }`.
pub fn short_circuit(it: ExprBinary) -> Expr {
    let (then, otherwise) = match it.op {
        BinOp::And(_) => (*it.right, parse_quote!(false)),
        _ => (parse_quote!(true), *it.right),
    };
    if_else(*it.left, vec![Stmt::Expr(then, None)], Some(otherwise))
}

/// `while c { b }` is `loop { if c { b } else { break } }`.
pub fn while_loop(it: ExprWhile) -> ExprLoop {
    let turn = if_block(*it.cond, it.body, Some(parse_quote!(break)));
    let (loop_token, body) =
        (syn::token::Loop(it.while_token.span), braces(vec![Stmt::Expr(turn, None)]));
    ExprLoop { attrs: Vec::new(), label: it.label, loop_token, body }
}

pub fn is_chain_with_c(condition: &Expr) -> bool {
    matches!(condition, Expr::Binary(_)) && has_let(condition) && is_c(condition)
}

/// Runs `then` if one link of a chain holds. On its own in an `if`, a `let` has to be refutable.
fn link(test: Expr, then: Expr) -> Expr {
    let Expr::Let(syn::ExprLet { pat, expr, .. }) = test else {
        return if_else(test, vec![statement(then)], None);
    };
    let mut choice: ExprMatch = parse_quote!(match () { #pat => {} _ => {} });
    choice.expr = expr;
    *choice.arms[0].body = block(None, braces(vec![statement(then)]));
    Expr::Match(choice)
}

/// `if a && b { x } else { y }` is `'chain: { if a { if b { break 'chain x } } y }`.
pub fn let_chain(it: ExprIf, name: Ident) -> Expr {
    let name = label(name);
    let (mut inner, mut links) = (break_with(&name, block(None, it.then_branch)), *it.cond);
    while let Expr::Binary(ExprBinary { left, op: BinOp::And(_), right, .. }) = links {
        inner = link(*right, inner);
        links = *left;
    }
    let otherwise = it.else_branch.map_or_else(|| tuple([]), |(_, otherwise)| *otherwise);
    let tests = Stmt::Expr(link(links, inner), None);
    block(Some(name), braces(vec![tests, Stmt::Expr(otherwise, None)]))
}

/// Splits a `match` after each guard with a C call, so that a failed guard falls to the next part.
pub fn guards(it: ExprMatch, name: Ident, rt: &Runtime) -> Result<Expr> {
    let name = label(name);
    let part = |arms| {
        Expr::Match(ExprMatch {
            arms,
            attrs: Vec::new(),
            expr: it.expr.clone(),
            match_token: syn::token::Match(generated(it.match_token.span)),
            brace_token: it.brace_token,
        })
    };
    let (mut parts, mut arms, mut passed) = (Vec::new(), Vec::new(), Vec::<Arm>::new());
    for mut arm in it.arms.iter().cloned() {
        // An arm that still has a guard draws the same warnings about its variables.
        let Some(guard) = guard_of_mut(&mut arm).filter(|guard| is_c(guard)) else {
            arms.push(arm);
            continue;
        };
        let guard = std::mem::replace(guard, parse_quote!(true));
        if may_match_twice(pattern_of(&arm)) {
            return obstacle(pattern_of(&arm), "a guard with a C call may run once for each `|`");
        }
        for earlier in &mut arms {
            let earlier: &mut Arm = earlier;
            let pattern = &earlier.pat;
            // The last part repeats these, so that rustc still checks that all cases are covered.
            if guard_of(earlier).is_none() {
                passed.push(
                    parse_quote!(#[allow(unused_variables)] #pattern => #rt::unreachable!(),),
                );
            }
            *earlier.body =
                break_with(&name, std::mem::replace(&mut *earlier.body, Expr::PLACEHOLDER));
        }
        arm.body = Box::new(if_else(guard, vec![statement(break_with(&name, *arm.body))], None));
        arms.extend([arm, parse_quote!(_ => {})]);
        parts.push(Stmt::Expr(part(std::mem::take(&mut arms)), None));
    }
    passed.append(&mut arms);
    parts.push(Stmt::Expr(part(passed), None));
    Ok(block(Some(name), braces(parts)))
}

/// Whether one value may match two alternatives. Distinct literals cannot.
fn may_match_twice(pattern: &Pat) -> bool {
    let is_literals =
        matches!(pattern, Pat::Or(it) if it.cases.iter().all(|case| matches!(case, Pat::Lit(_))));
    !is_literals && any(pattern.to_token_stream(), &mut |tree| is_punct(tree, '|'))
}
