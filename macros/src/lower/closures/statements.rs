//! Takes a block, a statement or an expression in tail position, and gives the code up to its step.

use super::code::{Code, braced};
use super::regions::{Arrival, Destination, Kind};
use super::shape::Shape;
use super::variables::{Usage, Variable};
use super::{Lowerer, Proof, Result, desugar, obstacle};
use crate::model::{Op, inferred, is_c, is_c_statement};
use crate::syntax::expressions::{bare, exit_value, tuple};
use crate::syntax::standard::never_returns;
use crate::syntax::tokens::{any, has_ident, is_punct};
use crate::syntax::types::is_unit;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{BinOp, Block, Expr, Local, Pat, Stmt};

fn has_ampersand(expr: &Expr) -> bool {
    any(expr.to_token_stream(), &mut |tree| is_punct(tree, '&'))
}

/// Whether a `let` may extend the temporaries of this value.
fn may_extend(value: &Expr) -> bool {
    !matches!(bare(value), Expr::Binary(_) | Expr::MethodCall(_) | Expr::Try(_))
        && has_ampersand(value)
}

/// Whether `expr` holds each of its operands while it evaluates the next.
fn is_operation(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Binary(it) => !matches!(it.op, BinOp::And(_) | BinOp::Or(_)),
        Expr::Array(_) | Expr::Call(_) | Expr::MethodCall(_) | Expr::Struct(_) | Expr::Tuple(_) => {
            true
        }
        _ => false,
    }
}

impl Lowerer<'_> {
    /// Whether `statement`, at the end of a block, may as well be the block's value.
    fn is_as_good_as_a_value(&self, statement: &Stmt) -> bool {
        let Stmt::Expr(expr, semicolon) = statement else { return false };
        let gives_unit = matches!(self.input.ops.get(expr), Some((Op::Call(call), _)) if call.result.as_ref().is_some_and(is_unit));
        semicolon.is_none() || gives_unit || self.diverges(expr)
    }

    pub(super) fn block(
        &mut self,
        block: Block,
        destination: Destination,
        code: &mut Code,
    ) -> Result<TokenStream> {
        let (items, mut statements): (Vec<_>, Vec<_>) =
            block.stmts.into_iter().partition(|it| matches!(it, Stmt::Item(_)));
        // Items are in scope in the whole block, so they go before any continuation.
        code.push(quote!(#(#items)*));
        if let Some(Stmt::Macro(last)) = statements.pop_if(|last| matches!(last, Stmt::Macro(it) if it.semi_token.is_none() || never_returns(&it.mac))) {
            statements.push(Stmt::Expr(Expr::Macro(syn::ExprMacro { attrs: last.attrs, mac: last.mac }), None));
        }
        let last = statements.pop_if(|last| self.is_as_good_as_a_value(last));
        let mut is_reached = true;
        for statement in statements {
            if !is_reached && is_c_statement(&statement) {
                return obstacle(&statement, "a C call is never reached");
            }
            is_reached &= !self.statement_diverges(&statement);
            // Temporaries end with the statement, unless a `let` extends them.
            let are_extended = matches!(&statement, Stmt::Local(Local { init: Some(it), .. }) if may_extend(&it.expr));
            let outer = self.borrowed_temporary;
            self.statement(statement, code)?;
            self.borrowed_temporary = self.borrowed_temporary.filter(|_| are_extended).or(outer);
        }
        match last {
            Some(last) if !is_reached && is_c_statement(&last) => {
                obstacle(&last, "a C call is never reached")
            }
            // The semicolon ends the exit's temporaries before the locals drop.
            Some(Stmt::Expr(exit, Some(_)))
                if exit_value(&exit).is_some()
                    && self.variables.iter().any(Variable::may_need_dropping)
                    && self.may_leave_temporary(&exit) =>
            {
                self.leave_by(exit).map(|leave| quote!(#leave;))
            }
            Some(Stmt::Expr(last, None)) if is_operation(&last) => {
                let ty = self.type_at(destination);
                let value = self.value(last, ty.as_ref(), code)?;
                self.arrive(value, Some(block.brace_token.span.join()), destination, code)
            }
            Some(Stmt::Expr(last, _)) => self.tail(last, destination, code),
            _ => self.fall_off(block.brace_token.span.join(), destination, code),
        }
    }

    /// Ends a block that has no tail expression.
    fn fall_off(&mut self, braces: Span, to: Destination, code: &mut Code) -> Result<TokenStream> {
        let Destination::Value(at) = to else { return self.deliver(to, Arrival::unit()) };
        let ty = self.regions[at].ty.as_ref();
        let statements = if ty.is_some_and(is_unit) { quote!() } else { code.take_unsettled() };
        if statements.is_empty() && ty.is_none_or(is_unit) {
            return self.deliver(to, Arrival::unit());
        }
        // Only rustc knows whether they diverge, and so give the block any type.
        self.deliver(
            to,
            Arrival { value: braced(statements, braces), shape: None, ..Arrival::unit() },
        )
    }

    /// Lowers `exit`, which never gives a value, to an expression that ends the region.
    pub(super) fn leave_by(&mut self, exit: Expr) -> Result<Expr> {
        if let Some(operand) = self.find_owned(|variable| variable.is_temporary) {
            return operand.in_the_way("is dropped by an exit with a C call");
        }
        let never_reached = Destination::Value(self.regions.len() - 1);
        let step = self.branch(|this, code| this.tail(exit, never_reached, code))?;
        Ok(self.leave(&step))
    }

    fn statement(&mut self, statement: Stmt, code: &mut Code) -> Result<()> {
        let is_c = is_c_statement(&statement);
        match statement {
            Stmt::Local(local) => return self.local(local, code),
            Stmt::Expr(expr, semicolon) => {
                let unit = syn::parse_quote!(());
                let lacks_else = matches!(&expr, Expr::If(it) if it.else_branch.is_none());
                let ty = (lacks_else || semicolon.is_none()).then_some(&unit);
                let must_use = match self.input.ops.get(&expr) {
                    Some((Op::Call(call), _))
                        if has_ident(call.result.to_token_stream(), &["Result"])
                            || self.shape_of_result(call) != Shape::Scalar =>
                    {
                        Some(call.ends)
                    }
                    _ => None,
                };
                let expr = if is_c { self.value(expr, ty, code)? } else { expr };
                let done = self.received_in(&expr).map(|at| &self.variables[at]);
                match (done, must_use) {
                    // The warning of a value that must be used then has the span of the user's call.
                    (Some(done), Some([start, end])) => {
                        let name = done.name.clone();
                        let typed = self.input.rt.as_written_at(start, "typed");
                        self.touch(&name.to_string())?;
                        code.push(quote_spanned!(end=> #typed(#name);));
                    }
                    (Some(done), None) if done.shape == Shape::Scalar => {
                        _ = code.rename_last(&done.name.to_token_stream(), quote!(_))
                    }
                    _ => {
                        let expr = self.plain(expr)?;
                        code.push(
                            Stmt::Expr(expr, Some(semicolon.unwrap_or_default()))
                                .into_token_stream(),
                        );
                    }
                }
            }
            other => code.push(self.plain_statement(other)?),
        }
        Ok(())
    }

    fn local(&mut self, mut local: Local, code: &mut Code) -> Result<()> {
        let (pattern, ty) = match local.pat.clone() {
            Pat::Type(typed) => (*typed.pat, Some(inferred(&typed.ty, self.input.rt))),
            pattern => (pattern, None),
        };
        let Some(mut init) = local.init.take() else {
            code.push(local.into_token_stream());
            return self.bind(&pattern, &Shape::Unknown);
        };
        if !local.attrs.is_empty() && is_c(&init.expr) {
            return obstacle(&local.attrs[0], "a statement with a C call has an attribute");
        }
        let is_result_of_call = self.input.ops.get(&init.expr).is_some();
        let value = self.value(*init.expr, ty.as_ref(), code)?;
        let place = self.place(&value);
        let shape = self.shape_of_local(&value, ty.as_ref());
        let may_extend = shape == Shape::Unknown && has_ampersand(&value);
        let is_whole =
            matches!(&pattern, Pat::Ident(it) if it.by_ref.is_none() && it.subpat.is_none());
        let is_data = match &ty {
            Some(ty) => matches!(ty, syn::Type::Path(_)),
            None => {
                !matches!(shape, Shape::Ref(_) | Shape::Unknown) && !self.may_be_reference(&value)
            }
        };
        let received = self.received_in(&value).map(|at| self.variables[at].name.to_token_stream());
        let is_variable = self.position_of(&value).filter(|_| received.is_none() && !is_whole);
        let usage = is_variable.map(|at| (at, self.variables[at].usage));
        init.expr = Box::new(self.plain(value)?);
        // A pattern may move only a part of a variable.
        if let Some((at, before)) = usage {
            self.variables[at].usage = before.max(Usage::Touched);
        }
        if let Some((_, otherwise)) = &mut init.diverge {
            let written = std::mem::replace(&mut **otherwise, Expr::PLACEHOLDER);
            **otherwise = self.diverging(written)?;
        }
        // A parameter would drop after the temporaries of the continuation's value.
        let is_parameter = is_whole
            && shape.is_copy()
            && init.diverge.is_none()
            && ty.is_none()
            && received.is_some_and(|name| code.rename_last(&name, quote!(#pattern)));
        if !is_parameter {
            code.push(Local { init: Some(init), ..local }.into_token_stream());
        }
        let depth = self.variables.len();
        self.bind_to(&pattern, place.filter(|_| ty.is_none()), &shape)?;
        self.note_data(depth, is_whole && is_data);
        if is_result_of_call && !shape.is_copy() {
            self.note_declared(depth);
        }
        if self.variables.len() == depth && may_extend {
            let name = self.fresh_name("extended", pattern.span());
            let unnamed = Variable::new(name, Shape::Unknown, self.regions.len());
            self.variables.push(Variable { is_temporary: true, ..unnamed });
        }
        Ok(())
    }

    fn shape_of_local(&self, value: &Expr, ty: Option<&syn::Type>) -> Shape {
        let mut shape = self.shape(value);
        // Temporaries end with the statement, unless a `&` extends them.
        if shape == Shape::Unknown && !has_ampersand(value) {
            shape = self.borrowing();
        }
        match ty.map(|ty| self.shape_of_type(ty)) {
            Some(Shape::Scalar) => Shape::Scalar,
            Some(declared) if shape != Shape::Unknown => declared,
            _ => shape,
        }
    }

    /// A block that control never falls out of. It needs no join point: it ends the region.
    pub(super) fn diverging(&mut self, block: Expr) -> Result<Expr> {
        if !is_c(&block) {
            let before = self.variables.clone();
            let block = self.plain(block)?;
            self.restore(before);
            return Ok(block);
        }
        if !self.diverges(&block) {
            return obstacle(&block, "a block with a C call does not end in an exit");
        }
        let leave = self.leave_by(block)?;
        Ok(Expr::Verbatim(quote!({ #leave })))
    }

    /// Evaluates `expr`, and returns the `Step` that takes its value to `destination`.
    pub(super) fn tail(
        &mut self,
        mut expr: Expr,
        destination: Destination,
        code: &mut Code,
    ) -> Result<TokenStream> {
        let ops = self.input.ops;
        if let Some((Op::Call(_), _)) = ops.get(&expr)
            && let Some((Op::Call(call), operand)) = ops.take(&mut expr)
        {
            return self.tail_call(call, operand, destination, code);
        }
        match expr {
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => {
                let value = exit_value(&expr).cloned().unwrap_or_else(|| tuple([]));
                self.tail(value, self.destination_of(&expr)?, code)
            }
            Expr::Block(it)
                if it.label.is_none()
                    && it.attrs.is_empty()
                    && (matches!(it.block.stmts[..], [] | [Stmt::Expr(_, None)])
                        || self.block_diverges(&it.block)
                        || it.block.stmts.iter().any(is_c_statement)) =>
            {
                // Its items must not come into the scope of the code before it.
                if it.block.stmts.iter().any(|statement| matches!(statement, Stmt::Item(_))) {
                    return self.branch(|this, code| this.block(it.block, destination, code));
                }
                self.block(it.block, destination, code)
            }
            Expr::Paren(it) if it.attrs.is_empty() => self.tail(*it.expr, destination, code),
            Expr::Binary(it)
                if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) && is_c(&it.right) =>
            {
                self.tail(desugar::short_circuit(it), destination, code)
            }
            Expr::If(_) | Expr::Match(_) if is_c(&expr) => {
                self.branches_to(expr, destination, code)
            }
            _ => {
                let value = self.value(expr, self.type_at(destination).as_ref(), code)?;
                self.arrive(value, None, destination, code)
            }
        }
    }

    fn type_at(&self, destination: Destination) -> Option<syn::Type> {
        let Destination::Value(at) = destination else { return None };
        self.regions[at].ty.clone()
    }

    /// Takes the N expression `value` to `destination`. It ended the block with `braces`, if any.
    pub(super) fn arrive(
        &mut self,
        value: Expr,
        braces: Option<Span>,
        destination: Destination,
        code: &mut Code,
    ) -> Result<TokenStream> {
        let is_absurd = matches!(bare(&value), Expr::Verbatim(tokens) if has_ident(tokens.clone(), &["absurd"]) && !has_ident(tokens.clone(), &["move"]));
        if is_absurd || self.diverges(&value) {
            return Ok(self.plain(value)?.into_token_stream());
        }
        let (shape, may_leave_temporary) = (self.shape(&value), self.may_leave_temporary(&value));
        let region = match destination {
            Destination::Value(at) => Some(&self.regions[at]),
            Destination::NextTurn(_) => None,
        };
        let (kind, has_type) = region.map_or((Kind::Turn, true), |it| (it.kind, it.ty.is_some()));
        let is_untyped_join = kind != Kind::Function && !has_type && self.proof == Proof::BySyntax;
        if is_untyped_join && shape != Shape::Scalar && self.may_coerce_inside(&value) {
            return obstacle(&value, "the value of a branch may need its expected type");
        }
        if may_leave_temporary && kind == Kind::Block {
            return obstacle(&value, "a temporary may outlive a block with a C call");
        }
        let is_order_open = may_leave_temporary && self.holds_an_operand(&value);
        if is_order_open && self.proof == Proof::BySyntax {
            return obstacle(&value, "a panic may drop an operand before or after a temporary");
        }
        let is_nothing = matches!(&value, Expr::Tuple(unit) if unit.elems.is_empty());
        let mut value = self.plain(value)?.into_token_stream();
        if let Some(braces) = braces.filter(|_| is_order_open) {
            value = braced(value, braces);
        }
        if may_leave_temporary
            && let Some(variable) = self.find_owned(|it| it.is_displaced || kind == Kind::Turn)
        {
            return variable.in_the_way("may drop before or after a temporary");
        }
        if kind == Kind::Turn && !is_nothing {
            code.push(quote!(let () = #value;));
        }
        self.deliver(destination, Arrival { value, shape: Some(shape), may_leave_temporary })
    }
}
