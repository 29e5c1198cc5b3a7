//! Takes an `if`, a `match` or an inner block with C calls, and gives its branches and their join
//! point.

use super::code::Code;
use super::plain::lowered;
use super::regions::{Destination, Outline};
use super::shape::{Pointee, Shape};
use super::variables::Usage;
use super::{Lowerer, Proof, Result, desugar, obstacle};
use crate::model::{is_c, is_c_statement};
use crate::syntax::expressions::{bare, guard_of, guard_of_mut, has_let, pattern_of, tuple};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::mem::replace;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprIf, ExprMatch, Type};

/// Lowers one branch of an `if` or a `match`.
type LowerBranch<'f, 'a> = &'f mut dyn FnMut(&mut Lowerer<'a>, Expr) -> Result<TokenStream>;

fn has_c_branch(expr: &Expr) -> bool {
    match expr {
        Expr::If(it) => {
            it.then_branch.stmts.iter().any(is_c_statement)
                || it.else_branch.as_ref().is_some_and(|(_, otherwise)| is_c(otherwise))
        }
        Expr::Match(it) => it.arms.iter().any(|arm| is_c(&arm.body)),
        _ => true,
    }
}

impl<'a> Lowerer<'a> {
    /// Evaluates the condition or the scrutinee. A C call that may not run becomes a branch.
    fn head(&mut self, expr: Expr, code: &mut Code) -> Result<Expr> {
        let matched = match &expr {
            Expr::If(it) => {
                if let Expr::Let(test) = &*it.cond {
                    Some(&test.expr)
                } else {
                    None
                }
            }
            Expr::Match(it) => Some(&it.expr),
            _ => None,
        };
        matched.map_or(Ok(()), |value| self.check_is_given(value))?;
        Ok(match expr {
            Expr::If(it) if desugar::is_chain_with_c(&it.cond) => {
                let name = self.fresh_name("chain", it.if_token.span);
                desugar::let_chain(it, name)
            }
            Expr::If(mut it) => {
                it.cond = Box::new(self.value(*it.cond, None, code)?);
                Expr::If(it)
            }
            Expr::Match(mut it) => {
                it.expr = Box::new(self.value(*it.expr, None, code)?);
                if !it.arms.iter().any(|arm| guard_of(arm).is_some_and(is_c)) {
                    return Ok(Expr::Match(it));
                }
                it.expr = Box::new(self.matchable_twice(*it.expr, code)?);
                let name = self.fresh_name("matched", it.match_token.span);
                desugar::guards(it, name, self.input.rt)?
            }
            other => other,
        })
    }

    fn matchable_twice(&mut self, scrutinee: Expr, code: &mut Code) -> Result<Expr> {
        let (scrutinee, place, shape) = self.scrutinee(scrutinee, code)?;
        let name = self.fresh_name("scrutinee", scrutinee.span());
        let (borrow, deref) = place.is_some().then(|| (quote!(&), quote!(*))).unzip();
        code.push(quote!(let #name = #borrow(#scrutinee);));
        self.received(name.clone(), place.map_or(shape, Shape::Ref));
        Ok(syn::parse_quote!(#deref #name))
    }

    /// A scrutinee lives until the end of its branches, so it must need no dropping.
    fn scrutinee(&mut self, expr: Expr, code: &mut Code) -> Result<(Expr, Option<Pointee>, Shape)> {
        let (place, shape) = (self.place(&expr), self.shape(&expr));
        if shape.is_copy() {
            return Ok((self.plain(expr)?, place, shape));
        }
        if shape != Shape::Owned || self.proof == Proof::BySyntax {
            return match self.variable(&expr) {
                Some(variable) => variable.in_the_way("is matched across a C call"),
                None => obstacle(&expr, "a matched value may need dropping after a C call"),
            };
        }
        let expr = match self.position_of(&expr) {
            Some(_) => expr,
            None => {
                let (name, value) = (self.fresh_name("scrutinee", expr.span()), self.plain(expr)?);
                code.push(quote!(let #name = #value;));
                self.received(name.clone(), Shape::Owned);
                syn::parse_quote!(#name)
            }
        };
        self.position_of(&expr).map_or(Ok(()), |at| self.assert_copy(at, code))?;
        Ok((expr, None, Shape::Copy))
    }

    /// Lowers an N condition, and binds its patterns.
    fn condition(&mut self, condition: &mut Expr, is_first: bool, code: &mut Code) -> Result<()> {
        match condition {
            Expr::Binary(both)
                if matches!(both.op, BinOp::And(_))
                    && (has_let(&both.right) || has_let(&both.left)) =>
            {
                self.condition(&mut both.left, is_first, code)?;
                self.condition(&mut both.right, false, code)
            }
            Expr::Let(test) => {
                if !is_first && !self.shape(&test.expr).is_copy() {
                    return obstacle(
                        &test.expr,
                        "a matched value may need dropping after a C call",
                    );
                }
                let (scrutinee, place, shape) =
                    self.scrutinee(replace(&mut test.expr, Expr::PLACEHOLDER), code)?;
                *test.expr = scrutinee;
                self.bind_to(&test.pat, place, &shape)
            }
            _ => {
                *condition = self.conditional(replace(condition, Expr::PLACEHOLDER))?;
                Ok(())
            }
        }
    }

    /// N code that may not run, and so surely moves nothing.
    fn conditional(&mut self, expr: Expr) -> Result<Expr> {
        let before: Vec<_> = self.variables.iter().map(|variable| variable.usage).collect();
        let expr = self.plain(expr)?;
        for (variable, before) in self.variables.iter_mut().zip(before) {
            if variable.usage == Usage::Moved && before != Usage::Moved {
                variable.usage = Usage::Touched;
            }
        }
        Ok(expr)
    }

    fn each_if_branch(
        &mut self,
        mut it: ExprIf,
        code: &mut Code,
        lower: LowerBranch<'_, 'a>,
    ) -> Result<TokenStream> {
        let depth = self.variables.len();
        self.condition(&mut it.cond, true, code)?;
        let then = lower(self, desugar::block(None, it.then_branch))?;
        let bound = self.variables.split_off(depth);
        self.variables.extend(bound.into_iter().filter(|variable| variable.is_temporary));
        let otherwise =
            lower(self, it.else_branch.map_or_else(|| tuple([]), |(_, otherwise)| *otherwise))?;
        let (keyword, condition) = (it.if_token, in_head(*it.cond));
        Ok(quote!(#keyword #condition #then else #otherwise))
    }

    fn each_arm(
        &mut self,
        it: ExprMatch,
        code: &mut Code,
        lower: LowerBranch<'_, 'a>,
    ) -> Result<TokenStream> {
        let (scrutinee, place, shape) = self.scrutinee(*it.expr, code)?;
        let mut arms = Vec::new();
        for mut arm in it.arms {
            let depth = self.variables.len();
            self.bind_to(pattern_of(&arm), place.clone(), &shape)?;
            if let Some(guard) = guard_of_mut(&mut arm) {
                self.condition(guard, false, code)?;
            }
            arm.body = Box::new(Expr::Verbatim(lower(self, *arm.body)?));
            self.variables.truncate(depth);
            arms.push(arm);
        }
        Ok(ExprMatch { expr: Box::new(scrutinee), arms, ..it }.into_token_stream())
    }

    fn each_branch(
        &mut self,
        expr: Expr,
        code: &mut Code,
        lower: LowerBranch<'_, 'a>,
    ) -> Result<TokenStream> {
        match expr {
            Expr::If(it) if it.attrs.is_empty() => self.each_if_branch(it, code, lower),
            Expr::Match(it) if it.attrs.is_empty() => self.each_arm(it, code, lower),
            other => obstacle(&other, "an expression with a C call has an attribute"),
        }
    }

    /// An `if` or a `match` in tail position: each branch goes on to `destination` itself.
    pub(super) fn branches_to(
        &mut self,
        expr: Expr,
        destination: Destination,
        code: &mut Code,
    ) -> Result<TokenStream> {
        match self.head(expr, code)? {
            expr @ Expr::Block(_) => self.tail(expr, destination, code),
            expr if has_c_branch(&expr) => self.each_branch(expr, code, &mut |this, branch| {
                this.branch(|this, code| this.tail(branch, destination, code))
            }),
            expr => self.arrive(expr, None, destination, code),
        }
    }

    /// An `if`, a `match` or a block, with more to do after it.
    pub(super) fn branches(
        &mut self,
        expr: Expr,
        ty: Option<&Type>,
        code: &mut Code,
    ) -> Result<Expr> {
        let expr = self.head(expr, code)?;
        if !has_c_branch(&expr) {
            return Ok(expr);
        }
        let span = match &expr {
            Expr::If(it) => it.if_token.span,
            Expr::Match(it) => it.match_token.span,
            Expr::Block(it) => it.block.brace_token.span.join(),
            _ => self.braces,
        };
        let is_early_exit = matches!(&expr, Expr::If(it) if it.else_branch.is_none() && self.block_diverges(&it.then_branch));
        if is_early_exit {
            let tokens = self.each_branch(expr, code, &mut |this, branch| match bare(&branch) {
                Expr::Tuple(_) => Ok(quote!({})),
                _ => this.diverging(branch).map(ToTokens::into_token_stream),
            })?;
            return Ok(lowered(tokens));
        }
        let outline = Outline::of(&expr, span);
        match expr {
            Expr::Block(it) if it.attrs.is_empty() => {
                let label = it.label.map(|label| label.name);
                self.join(&outline, label, ty.cloned(), code, |this, to, code| {
                    this.block(it.block, to, code)
                })
            }
            expr => self.join(&outline, None, ty.cloned(), code, |this, to, code| {
                this.each_branch(expr, code, &mut |this, branch| {
                    this.branch(|this, code| this.tail(branch, to, code))
                })
            }),
        }
    }
}

/// Prints a condition as an `if` needs it, with parentheses around a struct literal.
fn in_head(condition: Expr) -> TokenStream {
    let branch = desugar::if_else(condition, Vec::new(), None).into_token_stream();
    let trees: Vec<_> = branch.into_iter().collect();
    trees[1..trees.len() - 1].iter().cloned().collect()
}
