//! Takes a C closure, a call of a C function value or an explicit conversion, and gives it marked.

use super::known::Known;
use super::sides::{Sided, inferred_type, reparse};
use super::{Annotator, Context, Mode, NCode, mistake};
use crate::model::{
    CClosure, Call, Delimiter, Delimiters, Effects, ErrorRoute, FunctionType, Glued, Island, Op,
    Operator, Role, Side, inferred,
};
use crate::read::{Reader, TypeWithEffects};
use crate::syntax::expressions::bare;
use crate::syntax::hygiene::{generated, local, parenthesized};
use crate::syntax::printing::as_written;
use crate::syntax::tokens::{first_span, is_punct};
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::mem::replace;
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprCall, ExprClosure, Macro, Pat, ReturnType};

/// `c!(|x| e)` or `c!(throws(E), |x| e)`, if that is what `mac` is.
pub fn as_c_closure(mac: &Macro) -> Option<syn::Result<(Effects, ExprClosure)>> {
    let trees: Vec<_> = mac.tokens.clone().into_iter().collect();
    let is_start = |tree: &TokenTree| {
        is_punct(tree, '|') || matches!(tree, TokenTree::Ident(it) if it == "move" || it == "for")
    };
    let start = (0..trees.len())
        .find(|&at| is_start(&trees[at]) && (at == 0 || is_punct(&trees[at - 1], ',')));
    let Some(start) = start else {
        // A closure from `$f:expr`.
        let Ok(Expr::Group(group)) = mac.parse_body() else { return None };
        return if let Expr::Closure(closure) = *group.expr {
            Some(Ok((Effects::default(), closure)))
        } else {
            None
        };
    };
    let (options, closure) = trees.split_at(start);
    let trailing_comma = usize::from(closure.last().is_some_and(|last| is_punct(last, ',')));
    let closure = closure[..closure.len() - trailing_comma].iter().cloned().collect();
    Some(
        Effects::parse(options.iter().cloned().collect())
            .and_then(|effects| Ok((effects, syn::parse2(closure)?))),
    )
}

impl Annotator<'_> {
    pub(super) fn is_literal(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Closure(closure) => closure.asyncness.is_none(),
            Expr::Macro(call) => {
                self.operator_at(&call.mac.path) == Some(Operator::C)
                    && as_c_closure(&call.mac).is_some()
            }
            _ => false,
        }
    }

    /// The type that a C closure states for itself.
    fn type_of_c_closure(&self, effects: Effects, closure: &ExprClosure) -> Sided {
        let mut reader = Reader::new(self.rt);
        let inputs = closure.inputs.iter().map(|input| match input {
            Pat::Type(typed) => reader.parameter(&typed.ty),
            _ => inferred_type(),
        });
        let inputs = inputs.collect();
        let output = match &closure.output {
            ReturnType::Type(_, ty) => reader.result(ty),
            ReturnType::Default => inferred_type(),
        };
        Sided::function(Side::C, inputs, output, effects)
    }

    /// What is known of what `c!(..)` gives.
    pub(super) fn known_of_marked(&self, mac: &Macro) -> Option<Known> {
        match as_c_closure(mac) {
            Some(closure) => {
                let (effects, closure) = closure.ok()?;
                Some(Known::Sided(self.type_of_c_closure(effects, &closure)))
            }
            None => self.known_of_call(&mac.parse_body().ok()?, true),
        }
    }

    /// If `expr` is a closure, or the name of a visible C function, makes it the `expected` function.
    pub(super) fn literal_for(
        &mut self,
        expr: &Expr,
        expected: &FunctionType,
        sided: &Sided,
    ) -> Option<Expr> {
        let side = sided.side;
        let (written, closure) = match expr {
            Expr::Closure(closure) if closure.asyncness.is_none() => (None, closure.clone()),
            Expr::Macro(call) if self.is_literal(expr) => {
                let (effects, closure) = as_c_closure(&call.mac)?.ok()?;
                self.keep_import(&call.mac.path);
                (Some(effects), closure)
            }
            Expr::Path(_) if side == Side::C && self.names_c_function(expr) => {
                let names: Vec<_> = (0..expected.inputs.len())
                    .map(|at| local(&format!("__argument{at}")))
                    .collect();
                (None, syn::parse_quote!(|#(#names),*| #expr(#(#names),*)))
            }
            _ => return None,
        };
        // With the wrong number of parameters, rustc has the better error.
        let expected =
            Some(expected).filter(|expected| expected.inputs.len() == closure.inputs.len());
        Some(match (side, written, expected) {
            (Side::C, written, _) => {
                let effects = written.or_else(|| expected.map(|it| it.effects.clone()));
                self.c_closure(effects.unwrap_or_default(), closure, expected)
            }
            (Side::N, None, Some(expected)) if sided.is_converted => {
                let closure = self.plain_closure(closure, Some(expected));
                reparse(expected.bounded(closure.into_token_stream(), Side::N, self.rt))
            }
            (Side::N, None, _) => self.plain_closure(closure, None),
            (Side::N, Some(effects), Some(expected)) => {
                let closure = self.c_closure(effects, closure, Some(expected));
                let sided = |side| {
                    Sided::new(
                        side,
                        Glued::Function(Box::new(FunctionType {
                            is_dyn: false,
                            ..expected.clone()
                        })),
                    )
                };
                self.converted(closure, &sided(Side::C), &sided(Side::N))
            }
            (Side::N, Some(effects), None) => self.c_closure(effects, closure, None),
        })
    }

    /// Binds a closure's parameters, writing in the types that `expected` has for them.
    fn bind_closure_parameters(
        &mut self,
        closure: &mut ExprClosure,
        expected: Option<&FunctionType>,
        side: Side,
    ) {
        for (at, input) in closure.inputs.iter_mut().enumerate() {
            match expected.filter(|_| !matches!(input, Pat::Type(_))) {
                Some(expected) => {
                    self.bind_known(input, self.known_part(side, &expected.inputs[at]));
                    let (pat, ty) = (
                        Box::new(input.clone()),
                        Box::new(expected.parameter_type(&expected.inputs[at], side, self.rt)),
                    );
                    *input = Pat::Type(syn::PatType {
                        attrs: Vec::new(),
                        pat,
                        colon_token: Default::default(),
                        ty,
                    });
                }
                None => self.bind_declared(input),
            }
        }
    }

    /// Visits a closure's body, whose value and `return`s expect the side of its result.
    pub(super) fn visit_closure_body(
        &mut self,
        closure: &mut ExprClosure,
        expected: Option<Sided>,
    ) {
        let stated = if let ReturnType::Type(_, ty) = &closure.output {
            self.declared(ty, Side::C)
        } else {
            None
        };
        let result = stated.or(expected);
        let outer = replace(&mut self.returns, result.clone());
        self.visit_expecting(&mut closure.body, result.as_ref());
        self.returns = outer;
    }

    pub(super) fn plain_closure(
        &mut self,
        mut closure: ExprClosure,
        expected: Option<&FunctionType>,
    ) -> Expr {
        let why = if closure.asyncness.is_some() { NCode::Block } else { NCode::Closure };
        self.in_n_code(why, |this| {
            this.bind_closure_parameters(&mut closure, expected, Side::N);
            this.visit_closure_body(&mut closure, None);
        });
        Expr::Closure(closure)
    }

    /// Marks a C closure that takes `effects` from its caller.
    pub(super) fn c_closure(
        &mut self,
        effects: Effects,
        mut closure: ExprClosure,
        expected: Option<&FunctionType>,
    ) -> Expr {
        let own = self.type_of_c_closure(effects.clone(), &closure);
        let Some(mut ty) = expected.or(own.glued.function()).cloned() else {
            return Expr::Closure(closure);
        };
        let dynamic = Delimiters::of(&effects);
        if !effects.is_pure() {
            ty.effects = effects;
        }
        let (outer, first_op) =
            (replace(&mut self.used, Delimiters::NONE), self.found.ops.calls().count());
        let reach = self.reach_of_values();
        self.islands += 1;
        let context = Context { mode: Mode::C, reach: reach.union(dynamic) };
        let answer = self.answer.clone().filter(|_| !dynamic.has(Delimiter::Reset));
        self.under_answer(answer, |this| {
            this.within(context, |this| {
                this.bind_closure_parameters(&mut closure, expected, Side::C);
                this.visit_closure_body(&mut closure, this.side_of_part(Side::C, &ty.output));
            });
        });
        if dynamic.has(Delimiter::Here) {
            let route = ErrorRoute::throwing(&match &closure.output {
                ReturnType::Type(_, stated) => (**stated).clone(),
                ReturnType::Default => ty.output.ty(Side::C, self.rt),
            });
            self.question_marks(route).visit_expr_mut(&mut closure.body);
        }
        self.found.has_c_values = true;
        self.islands -= 1;
        self.used = outer.union(self.used.minus(dynamic));
        if let Some(tail) =
            self.found.ops.calls().skip(first_op).find(|call| call.role == Role::Tail)
        {
            let message = "`tail!` cannot replace a C closure: write `c!` here, and `tail!` in the `#[cps]` function that it calls";
            return mistake(&Error::new(tail.span, message));
        }

        let (span, island) = (
            generated(closure.inputs_begin.span),
            Island::Closure(Box::new(CClosure { ty, takes: dynamic })),
        );
        self.found.ops.mark(Op::Island(span, island), Expr::Closure(closure))
    }

    /// The call of a C function value, of type `known` if that is known.
    pub(super) fn value_call(
        &mut self,
        mut call: ExprCall,
        known: Option<&FunctionType>,
        role: Role,
    ) -> Expr {
        let (span, name) = (generated(call.func.span()), as_written(&call.func.to_token_stream()));
        self.is_awaited = false;
        self.visit_expr_mut(&mut call.func);
        if let Expr::Yield(_) = *call.func {
            *call.func = parenthesized(replace(&mut call.func, Expr::PLACEHOLDER), span);
        }
        self.visit_arguments_of_value(&mut call, known, Side::C);
        self.found.has_c_values = true;
        let rt = self.rt.at(span);
        let given = known.map_or(self.reach_of_values(), |known| {
            Delimiters::of(&known.effects).intersection(self.reach_of_values())
        });
        self.used = self.used.union(given);
        let fx = given.fx(&rt, span);
        let fx = if known.is_some_and(|known| known.effects.is_pure()) {
            fx
        } else {
            quote_spanned!(span=> #fx.narrow())
        };
        let (function, arguments) = (&call.func, call.args.iter());
        let result = known
            .map(|known| known.result_type(Side::C, self.rt))
            .filter(|ty| !matches!(ty, syn::Type::Infer(_)));
        let it = Call { result, ..Call::new(span, name, role) };
        self.note_operator();
        let operand = match known {
            Some(known) if !known.is_dyn && role == Role::Tail => {
                let names: Vec<_> =
                    (0..call.args.len()).map(|at| local(&format!("__argument{at}"))).collect();
                quote_spanned!(span=> #rt::typed(match (#function, #fx, #(#arguments,)*) {
                    (mut __function, __effects, #(#names,)*) => #rt::future(async move { __function(__effects, #(#names),*).await }),
                }))
            }
            // The callee's future becomes a part of the caller's frame.
            Some(known) if !known.is_dyn && self.is_c_code() && self.task().is_none() => {
                let fx = self.found.ops.mark(Op::Awaited(it), Expr::Verbatim(fx));
                let end = call.paren_token.span.close();
                let wait = syn::token::Await(end);
                let awaited = quote_spanned!(span=> #function(#fx, #(#arguments),*).#wait);
                let wrapper = self.rt.as_written_at(first_span(function), "Awaited");
                let value = quote_spanned!(end=> #wrapper(#awaited).value());
                return reparse(if known.never_returns() { awaited } else { value });
            }
            Some(known) if !known.is_dyn => {
                quote_spanned!(span=> #rt::future(#function(#fx, #(#arguments),*)))
            }
            _ => {
                self.calls_unknown_value |= known.is_none();
                let function = parenthesized(bare(function).clone(), span);
                quote_spanned!(span=> #function._cps_call((#fx, #(#arguments,)*)))
            }
        };
        self.c_operation(it, reparse(operand))
    }

    pub(super) fn visit_arguments_of_value(
        &mut self,
        call: &mut ExprCall,
        known: Option<&FunctionType>,
        side: Side,
    ) {
        for (at, argument) in call.args.iter_mut().enumerate() {
            let expected = known.and_then(|known| self.side_of_part(side, known.inputs.get(at)?));
            self.visit_expecting(argument, expected.as_ref());
        }
    }

    /// The operand of `n2c!` or `c2n!`, and what it becomes.
    pub(super) fn conversion_operands(
        &self,
        operator: Operator,
        mac: &Macro,
    ) -> syn::Result<(Expr, Sided)> {
        let (name, to) =
            if operator == Operator::N2c { ("n2c", Side::C) } else { ("c2n", Side::N) };
        let trees: Vec<_> = mac.tokens.clone().into_iter().collect();
        let mut error = Error::new_spanned(&mac.path, format!("write `{name}!(value as Type)`"));
        for at in (0..trees.len())
            .filter(|&at| matches!(&trees[at], TokenTree::Ident(it) if it == "as"))
            .rev()
        {
            let Ok(value) = syn::parse2(trees[..at].iter().cloned().collect()) else { continue };
            match syn::parse2::<TypeWithEffects>(trees[at + 1..].iter().cloned().collect()) {
                Ok(ty) => {
                    let mut reader = Reader::new(self.rt);
                    let glued = reader.operand(&ty);
                    return match reader.errors.pop().or_else(|| glued.unreachable().cloned()) {
                        Some(error) => Err(error),
                        None => Ok((value, Sided::new(to, glued))),
                    };
                }
                Err(wrong) => error = wrong,
            }
        }
        Err(error)
    }

    pub(super) fn conversion(&mut self, operator: Operator, mac: &Macro) -> syn::Result<Expr> {
        let (mut value, to) = self.conversion_operands(operator, mac)?;

        let from = Sided { side: to.side.other(), is_converted: true, ..to.clone() };
        if !to.glued.converts() {
            self.visit_expr_mut(&mut value);
            let (rt, ty) = (self.rt, inferred(&to.glued.ty(Side::N, self.rt), self.rt));
            return Ok(reparse(quote!(#rt::typed::<#ty>(#value))));
        }
        // A plain closure takes whichever side is expected of it.
        let takes_a_side = matches!(value, Expr::Closure(_)) || self.wraps_literal(&mut value);
        if !takes_a_side && self.side_of(&value).is_some_and(|found| found.side == to.side) {
            let ty = as_written(&to.glued.ty(Side::N, self.rt).into_token_stream())
                .replace(&self.rt.prefix(), "");
            let (side, other) = if to.side == Side::C { ("C", "c2n") } else { ("N", "n2c") };
            let message = format!(
                "this `{ty}` is already on the {side} side: remove the conversion, or write `{other}!`"
            );
            return Err(Error::new_spanned(&value, message));
        }
        self.visit_expecting(&mut value, Some(&from));
        // The result may be a borrow, whose temporary only a bare expression extends.
        let value = self.with_imports_kept(value);
        Ok(self.converted(value, &from, &to))
    }

    /// `C![..]` as a type.
    pub(super) fn c_type(&self, mac: &Macro) -> syn::Result<TokenStream> {
        let mut reader = Reader::new(self.rt);
        let glued = reader.operand(&mac.parse_body()?);
        reader.errors.pop().map_or_else(|| Ok(glued.ty(Side::C, self.rt).into_token_stream()), Err)
    }
}
