//! Takes a call, an operator, a constructor or a macro, and gives it with the operands before its
//! last C call evaluated in order.
//!
//! Operands up to the last C one are computed first, and the rest stays as written.

use super::captured_lifetimes::Lifetimes;
use super::code::Code;
use super::methods::is_scalar_method;
use super::plain::lowered;
use super::shape::{Pointee, Shape};
use super::variables::Variable;
use super::{Lowerer, Proof, Result, desugar, mentions, obstacle};
use crate::lower::expected_types::is_constructor;
use crate::model::{Call, Op, Role, Template, is_c};
use crate::syntax::expressions::{bare, compares};
use crate::syntax::standard::assigns;
use proc_macro2::Ident;
use quote::{ToTokens, quote};
use std::mem::replace;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, Type, parse_quote_spanned};

/// How an operation uses an operand.
#[derive(Clone, Copy)]
enum Passing<'t> {
    /// By value, as it is.
    Value,
    /// By value, coerced to a type that may be known.
    Coerced(Option<&'t Type>),
    /// By value, into a tuple, a struct or the like.
    Stored,
    /// As a place, which it may borrow.
    Place,
    /// As a place, which it may also dereference.
    Indexed,
    /// As a place, which it may borrow mutably.
    Receiver,
}

fn path(name: &Ident) -> Expr {
    Expr::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path: name.clone().into() })
}

impl Lowerer<'_> {
    /// The shape of `argument` as a parameter of type `ty`.
    pub(super) fn shape_as(&self, argument: &Expr, ty: Option<&Type>) -> Shape {
        let is_scalar = ty.is_some_and(|ty| self.shape_of_type(ty) == Shape::Scalar);
        match self.shape(argument) {
            Shape::Unknown if is_scalar && self.is_self_contained(argument) => Shape::Copy,
            shape => shape,
        }
    }

    /// The expression for a value that a continuation has received as `name`.
    pub(super) fn received(&mut self, name: Ident, shape: Shape) -> Expr {
        let is_scalar = shape == Shape::Scalar;
        let mut variable = Variable::new(name.clone(), shape, self.regions.len());
        (variable.is_temporary, variable.lifetimes) = (true, Lifetimes::Declared);
        self.variables.push(variable);
        // The block makes it a temporary again, which may be borrowed and drops with its statement.
        let value =
            if is_scalar { path(&name) } else { parse_quote_spanned!(name.span()=> { #name }) };
        self.in_place_of(value, name.span())
    }

    /// Puts the C parts of `expr` into `code`, and returns the N expression that is left.
    pub(super) fn value(
        &mut self,
        mut expr: Expr,
        ty: Option<&Type>,
        code: &mut Code,
    ) -> Result<Expr> {
        if !is_c(&expr) {
            return Ok(expr);
        }
        let ops = self.input.ops;
        match ops.take(&mut expr) {
            Some((Op::Call(call), operand)) => return self.call_and_wait(call, operand, code),
            Some((Op::Body(body), Expr::Closure(closure))) => {
                return self.delimited(body, closure).map(lowered);
            }
            Some((Op::Macro(template), Expr::Tuple(tuple))) => {
                return self.macro_call(template, tuple.elems.into_iter().collect(), code);
            }
            _ => {}
        }
        match &mut expr {
            Expr::Paren(syn::ExprParen { expr: inner, .. })
            | Expr::Group(syn::ExprGroup { expr: inner, .. }) => {
                **inner = self.value(replace(inner, Expr::PLACEHOLDER), ty, code)?;
            }
            Expr::Binary(it)
                if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) && is_c(&it.right) =>
            {
                let rt = self.input.rt;
                let ty = syn::parse_quote!(#rt::bool);
                return self.value(desugar::short_circuit(it.clone()), Some(&ty), code);
            }
            Expr::If(_) | Expr::Match(_) | Expr::Block(_) => return self.branches(expr, ty, code),
            Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) => {
                return self.repetition(expr, ty, code);
            }
            Expr::Return(_) | Expr::Break(_) => {
                let leave = self.leave_by(expr)?;
                return Ok(lowered(quote!((#leave))));
            }
            _ => self.operands(&mut expr, None, code)?,
        }
        Ok(expr)
    }

    pub(super) fn operands(
        &mut self,
        expr: &mut Expr,
        call: Option<&Call>,
        code: &mut Code,
    ) -> Result<()> {
        let is_operator =
            call.is_some_and(|call| !matches!(call.role, Role::Function | Role::Tail));
        let mut parameters = call.into_iter().flat_map(|call| &call.parameters);
        let mut argument = || {
            if is_operator {
                Passing::Value
            } else {
                Passing::Coerced(parameters.next().and_then(Option::as_ref))
            }
        };
        let by_syntax = self.proof == Proof::BySyntax;
        let unsupported = |expr: &Expr| {
            obstacle(expr, "a C call stands where a place or an `unsafe` block needs it")
        };
        let operands: Vec<(&mut Expr, Passing<'_>)> = match expr {
            Expr::Call(it) if call.is_none() && is_constructor(it) => {
                it.args.iter_mut().map(|field| (field, Passing::Stored)).collect()
            }
            Expr::Call(it) => {
                let is_named = matches!(*it.func, Expr::Path(_) | Expr::Verbatim(_))
                    && self.variable(&it.func).is_none();
                let callee = (!is_named).then_some((&mut *it.func, Passing::Place));
                callee
                    .into_iter()
                    .chain(it.args.iter_mut().map(|operand| (operand, argument())))
                    .collect()
            }
            Expr::MethodCall(it) => {
                argument();
                let receiver =
                    if it.method == "_cps_resume" { Passing::Value } else { Passing::Receiver };
                let rest = it.args.iter_mut().map(|operand| (operand, argument()));
                [(&mut *it.receiver, receiver)].into_iter().chain(rest).collect()
            }
            Expr::Assign(syn::ExprAssign { left, right, .. }) if self.variable(left).is_some() => {
                vec![(right, Passing::Value)]
            }
            Expr::Binary(it) if assigns(it.op) && self.variable(&it.left).is_some() => {
                vec![(&mut it.right, Passing::Value)]
            }
            Expr::Binary(it) if !assigns(it.op) => {
                let passing = if compares(it.op) { Passing::Place } else { Passing::Value };
                vec![(&mut it.left, passing), (&mut it.right, passing)]
            }
            Expr::Index(it) => {
                vec![(&mut it.expr, Passing::Indexed), (&mut it.index, Passing::Value)]
            }
            Expr::Range(it) => it
                .start
                .iter_mut()
                .chain(&mut it.end)
                .map(|bound| (&mut **bound, Passing::Value))
                .collect(),
            Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
                elems.iter_mut().map(|part| (part, Passing::Stored)).collect()
            }
            Expr::Struct(it) => {
                let fields = it.fields.iter_mut().map(|field| {
                    field.colon_token.get_or_insert_default();
                    (&mut field.expr, Passing::Stored)
                });
                fields.chain(it.rest.as_deref_mut().map(|rest| (rest, Passing::Place))).collect()
            }
            Expr::Reference(it) if it.mutability.is_none() => vec![(&mut it.expr, Passing::Place)],
            // `{ f(n); 97 } as char` makes the literal a `u8`.
            Expr::Cast(it) if matches!(bare(&it.expr), Expr::Block(_)) && by_syntax => {
                return obstacle(&it.expr, "the value of a block may take its type from a cast");
            }
            Expr::Cast(syn::ExprCast { expr, .. })
            | Expr::Field(syn::ExprField { base: expr, .. })
            | Expr::Let(syn::ExprLet { expr, .. })
            | Expr::Repeat(syn::ExprRepeat { expr, .. })
            | Expr::Try(syn::ExprTry { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. }) => vec![(expr, Passing::Value)],
            Expr::Await(it) => return obstacle(&it.base, "it calls a function value"),
            other => return unsupported(other),
        };
        self.in_order(operands, code)?;
        self.keep_own_types(expr);
        // The method may take `&mut self`, which a temporary allows.
        if let Expr::MethodCall(it) = expr
            && !is_scalar_method(&it.method.to_string())
            && let Some(name) =
                self.variable(&it.receiver).filter(|it| it.is_temporary).map(|it| &it.name)
        {
            *it.receiver =
                self.in_place_of(parse_quote_spanned!(name.span()=> { #name }), name.span());
        }
        Ok(())
    }

    fn in_order(&mut self, operands: Vec<(&mut Expr, Passing<'_>)>, code: &mut Code) -> Result<()> {
        let Some(last) = operands.iter().rposition(|(operand, _)| is_c(operand)) else {
            return Ok(());
        };
        for (at, (operand, passing)) in operands.into_iter().enumerate().take(last + 1) {
            self.check_is_given(operand)?;
            let left = self.value(replace(operand, Expr::PLACEHOLDER), None, code)?;
            *operand = if at == last { left } else { self.compute_now(left, passing, code)? };
        }
        Ok(())
    }

    /// Whether `expr` is a value that a continuation has received.
    pub(super) fn received_in(&self, expr: &Expr) -> Option<usize> {
        let inner = match bare(expr) {
            Expr::Block(block) => match &block.block.stmts[..] {
                [syn::Stmt::Expr(inner, None)] => inner,
                _ => return None,
            },
            other => other,
        };
        self.position_of(inner).filter(|at| self.variables[*at].is_temporary)
    }

    fn may_run_deref(&self, expr: &Expr, passing: Passing<'_>, is_reference: bool) -> bool {
        match passing {
            Passing::Value => false,
            Passing::Place | Passing::Indexed | Passing::Receiver => is_reference,
            Passing::Coerced(_) => is_reference || self.may_be_reference(expr),
            // A field that is copied from one node to another is trusted, or no tree would map.
            Passing::Stored => {
                is_reference || self.place(expr).is_none() && self.may_be_reference(expr)
            }
        }
    }

    /// Evaluates an operand that a C call follows.
    fn compute_now(&mut self, expr: Expr, passing: Passing<'_>, code: &mut Code) -> Result<Expr> {
        let ty = if let Passing::Coerced(ty) = passing { ty } else { None };
        let (shape, by_syntax) = (self.shape_as(&expr, ty), self.proof == Proof::BySyntax);
        let variable = self.variable(&expr);
        let is_fixed = variable.is_some_and(|variable| !variable.is_mutable && shape.is_copy());
        let is_self =
            variable.is_some_and(|variable| variable.name == crate::lower::receiver::RENAMED);
        // Coercing such a reference may run a `Deref`, which has to come before the call too.
        let may_deref = shape == Shape::Ref(Pointee::Other) && !is_self;
        let annotation = match passing {
            Passing::Coerced(Some(ty)) if shape != Shape::Scalar => Some(quote!(: #ty)),
            _ if by_syntax && self.may_run_deref(&expr, passing, may_deref) => {
                return obstacle(&expr, "a reference may be coerced before a C call");
            }
            Passing::Receiver | Passing::Indexed if by_syntax && !shape.has_no_destructor() => {
                return obstacle(&expr, "a receiver may be dereferenced before a C call");
            }
            _ => None,
        };
        if matches!(expr, Expr::Lit(_))
            || self.received_in(&expr).is_some() && annotation.is_none()
            || is_fixed && !(may_deref && annotation.is_some())
        {
            return Ok(expr);
        }
        if shape == Shape::Unknown {
            return obstacle(
                &expr,
                "an operand may borrow a local, or leave a temporary, across a C call",
            );
        }
        let may_be_static = matches!(bare(&expr), Expr::Path(_)) && shape == Shape::Owned;
        let is_place =
            self.root_variable(&expr).is_some() || self.place(&expr).is_some() || may_be_static;
        let may_be_copied = match passing {
            Passing::Value | Passing::Coerced(_) | Passing::Stored => true,
            Passing::Place | Passing::Indexed => shape == Shape::Scalar,
            Passing::Receiver => shape == Shape::Scalar && self.place(&expr).is_some(),
        };
        if is_place && !may_be_copied {
            return obstacle(
                &expr,
                format!("`{}` is borrowed across a C call", expr.to_token_stream())
                    .replace(" [", "["),
            );
        }
        if by_syntax
            && annotation.is_none()
            && shape != Shape::Scalar
            && self.may_coerce_inside(&expr)
        {
            return obstacle(&expr, "an operand before a C call may need its expected type");
        }
        let (name, expr) = (self.fresh_name("operand", expr.span()), self.plain(expr)?);
        code.push(quote!(let #name #annotation = #expr;));
        let shape = if annotation.is_some() && shape.is_copy() { Shape::Copy } else { shape };
        Ok(self.received(name, shape))
    }

    fn macro_call(
        &mut self,
        template: &Template,
        mut arguments: Vec<Expr>,
        code: &mut Code,
    ) -> Result<Expr> {
        mentions::check_syntax(|check| check.check_macro(&template.0))?;
        let name =
            template.0.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
        let always_evaluated = match name.as_str() {
            "assert" | "matches" => 1,
            "assert_eq" | "assert_ne" => 2,
            "eprint" | "eprintln" | "format" | "panic" | "print" | "println" | "vec" => {
                arguments.len()
            }
            _ => 0,
        };
        if arguments.iter().skip(always_evaluated).any(is_c)
            || arguments.iter().any(mentions::has_exit)
        {
            return obstacle(&template.0.path, format!("`{name}!` decides when its arguments run"));
        }
        let passing = if name == "vec" { Passing::Stored } else { Passing::Place };
        self.in_order(arguments.iter_mut().map(|argument| (argument, passing)).collect(), code)?;
        Ok(Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: template.fill(&arguments) }))
    }
}
