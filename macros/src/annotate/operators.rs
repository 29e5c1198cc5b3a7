//! Takes the call of a control operator, checks that its delimiter is in reach, and gives it marked.

use super::function_values::as_c_closure;
use super::links::as_chain;
use super::scope::Binding;
use super::sides::Sided;
use super::{Annotator, Context, Mode, NCode, mistake};
use crate::model::{
    Body, Call, Delimiter, Delimiters, ErrorRoute, Island, Op, Operator, Role, Side, inferred,
};
use crate::syntax::hygiene::{generated, local, parenthesized};
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::Span;
use quote::quote_spanned;
use std::mem::replace;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprClosure, Macro, ReturnType, Token};

/// One use of an operator.
struct Use<'m> {
    mac: &'m Macro,
    name: String,
    span: Span,
}

impl Use<'_> {
    fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new_spanned(&self.mac.path, message)
    }

    fn malformed(&self, operator: Operator) -> Error {
        let name = &self.name;
        self.error(match operator {
            Operator::C | Operator::Tail => format!("write `{name}!(f(x))`"),
            Operator::N | Operator::Yield => format!("write `{name}!(value)`"),
            Operator::Reset => "write `reset!(|| body)` or `reset!(|p| body)`".to_owned(),
            Operator::Here => "write `here!(|| body)` or `here!(|l| body)`".to_owned(),
            Operator::Shift => "write `shift!(|k| body)` or `shift!(p, |k| body)`".to_owned(),
            Operator::Go => "write `go!(value)` or `go!(label, value)`".to_owned(),
            Operator::CType => "`C![..]` is a type: for a value, write `c!(..)`".to_owned(),
            _ => format!("write `{name}!(|| body)`"),
        })
    }

    fn call(&self, role: Role, result: Option<syn::Type>) -> Call {
        Call { result, ..Call::new(self.span, format!("{}!", self.name), role) }
    }
}

fn as_closure(expr: &Expr, binders: &[usize]) -> Option<ExprClosure> {
    match expr {
        Expr::Group(group) => as_closure(&group.expr, binders),
        Expr::Closure(closure) if closure.asyncness.is_none() => {
            binders.contains(&closure.inputs.len()).then(|| closure.clone())
        }
        _ => None,
    }
}

impl Annotator<'_> {
    pub(super) fn operator(&mut self, operator: Operator, mac: &Macro) -> Expr {
        let name = mac.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
        let it = Use { mac, name, span: generated(mac.path.span()) };
        self.try_operator(operator, &it).unwrap_or_else(|error| mistake(&error))
    }

    fn try_operator(&mut self, operator: Operator, it: &Use<'_>) -> syn::Result<Expr> {
        if operator == Operator::C
            && let Some(chain) = as_chain(it.mac)
        {
            return self.chain(chain?);
        }
        if operator == Operator::C
            && let Some(closure) = as_c_closure(it.mac)
        {
            return closure.map(|(effects, closure)| self.c_closure(effects, closure, None));
        }
        if let Operator::N2c | Operator::C2n = operator {
            return self.conversion(operator, it.mac);
        }
        let arguments = it.mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
        let mut arguments: Vec<_> = arguments.into_iter().collect();
        let malformed = || it.malformed(operator);
        let nothing =
            || (operator == Operator::Yield).then(|| syn::parse_quote_spanned!(it.span=> ()));
        let last = arguments.pop().or_else(nothing).ok_or_else(malformed)?;
        let tag = arguments.pop();
        if !arguments.is_empty()
            || tag.is_some() && !matches!(operator, Operator::Shift | Operator::Go)
        {
            return Err(malformed());
        }
        self.check_in_task(&it.name, tag.is_some()).map_err(|message| it.error(message))?;
        let closure = |binders| as_closure(&last, binders).ok_or_else(malformed);
        match operator {
            Operator::C => self.marked_call(last, Role::Function),
            Operator::Tail => self.tail(it, last),
            Operator::N => Ok(self.n(it, last)),
            Operator::Reset => Ok(self.delimiter(it, Delimiter::Reset, closure(&[0, 1])?)),
            Operator::Here => Ok(self.delimiter(it, Delimiter::Here, closure(&[0, 1])?)),
            Operator::Catch => Ok(self.delimiter(it, Delimiter::Here, closure(&[0])?)),
            Operator::Generator | Operator::Coroutine => Ok(self.generator(it, closure(&[0])?)),
            Operator::Shift => self.shift(it, tag, closure(&[1])?),
            Operator::Go => self.go(it, tag, last),
            Operator::Yield => self.yield_(it, last),
            Operator::CType | Operator::N2c | Operator::C2n => Err(malformed()),
        }
    }

    fn require_c_code(&self, it: &Use<'_>) -> syn::Result<()> {
        let Mode::N(why) = self.context.mode else { return Ok(()) };
        let advice = match why {
            NCode::Unannotated => {
                "put `#[cps]` on the function, and write it there directly, not through another macro"
            }
            NCode::Function => "this function is `#[cps(N)]`: make it `#[cps]`",
            NCode::Closure => {
                "a plain closure is N code: use a `for` loop, or a C closure, `c!(|x| ..)`"
            }
            NCode::Block => "an `async` or `const` block is N code: move this out of it",
            NCode::Marked => "`n!` makes N code: move this out of it",
        };
        Err(it.error(format!("`{}!` works only in C code; {advice}", it.name)))
    }

    /// The prompt, label or generator that an operator goes to: its tag, or the nearest.
    fn target(&mut self, it: &Use<'_>, kind: Delimiter, tag: Option<Expr>) -> syn::Result<Expr> {
        self.require_c_code(it)?;
        self.note_operator();
        if let Some(mut tag) = tag {
            self.visit_expr_mut(&mut tag);
            return Ok(tag);
        }
        if !self.context.reach.has(kind) {
            let (delimiter, option) = match kind {
                Delimiter::Reset => ("`reset!`", "answer(Type)"),
                Delimiter::Here => ("`here!` or `catch!`", "throws(Type)"),
                Delimiter::Generator => ("`generator!` or `coroutine!`", "yields(Type)"),
            };
            let name = &it.name;
            return Err(it.error(format!(
                "this `{name}!` has no {delimiter} around it: add one, or declare `#[cps({option})]` on the function"
            )));
        }
        self.used = self.used.with(kind);
        let mut variable = kind.variable();
        variable.set_span(it.span);
        Ok(syn::parse_quote!(#variable))
    }

    /// Calls the runtime's function that has the operator's name.
    fn runtime_call(&self, it: &Use<'_>, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let (rt, name) = (self.rt.at(it.span), syn::Ident::new(&it.name, it.span));
        Expr::Call(syn::ExprCall {
            attrs: Vec::new(),
            func: Box::new(Expr::Verbatim(quote_spanned!(it.span=> #rt::#name))),
            paren_token: syn::token::Paren(generated(it.mac.delimiter.span().join())),
            args: arguments.into_iter().collect(),
        })
    }

    fn n(&mut self, it: &Use<'_>, mut expr: Expr) -> Expr {
        self.in_n_code(NCode::Marked, |this| {
            let plain = this.side_of(&expr).filter(|found| !found.is_traced);
            let plain = plain.map(|found| Sided { side: Side::N, ..found });
            this.visit_expecting(&mut expr, plain.as_ref());
        });
        parenthesized(expr, it.span)
    }

    fn tail(&mut self, it: &Use<'_>, call: Expr) -> syn::Result<Expr> {
        self.require_c_code(it)?;
        self.marked_call(call, Role::Tail)
    }

    fn go(&mut self, it: &Use<'_>, tag: Option<Expr>, mut value: Expr) -> syn::Result<Expr> {
        let label = self.target(it, Delimiter::Here, tag)?;
        self.visit_expr_mut(&mut value);
        let operand = self.runtime_call(it, [label, value]);
        Ok(self.c_operation(it.call(Role::Go, None), operand))
    }

    fn yield_(&mut self, it: &Use<'_>, mut item: Expr) -> syn::Result<Expr> {
        let generator = self.target(it, Delimiter::Generator, None)?;
        self.visit_expr_mut(&mut item);
        let declared = self.function.filter(|_| self.islands == 0).map(|own| own.effects());
        let answer =
            declared.map(|own| own.resumes.clone().unwrap_or_else(|| syn::parse_quote!(())));
        let operand = self.runtime_call(it, [generator, item]);
        Ok(self.c_operation(it.call(Role::Yield, answer), operand))
    }

    fn shift(
        &mut self,
        it: &Use<'_>,
        tag: Option<Expr>,
        closure: ExprClosure,
    ) -> syn::Result<Expr> {
        let answer = self.answer.clone().filter(|_| tag.is_none());
        let prompt = self.target(it, Delimiter::Reset, tag)?;
        // Operators in the body go to the same reset.
        let body = self.under_answer(answer, |this| {
            this.body(it, Delimiter::Reset, Binding::Continuation, closure)
        });
        let operand = self.runtime_call(it, [prompt, body]);
        Ok(self.c_operation(it.call(Role::Shift, None), operand))
    }

    /// `reset!`, `here!` or `catch!`.
    fn delimiter(&mut self, it: &Use<'_>, kind: Delimiter, closure: ExprClosure) -> Expr {
        self.note_operator();
        let result = match &closure.output {
            ReturnType::Type(_, ty) if it.name != "catch" => Some((**ty).clone()),
            _ => None,
        };
        let is_island = !self.is_c_code() || self.task().is_some();
        let context = self.context_of_delimiter();
        self.islands += usize::from(is_island);
        let answer = if kind == Delimiter::Reset { &result } else { &self.answer }.clone();
        let mut body = self.within(context, |this| {
            this.under_answer(answer, |this| this.body(it, kind, Binding::Value, closure))
        });
        if is_island {
            self.islands -= 1;
            body = self.found.ops.mark(Op::Island(it.span, Island::Delimiter), body);
        }
        let mut operand = self.runtime_call(it, [body]);
        // The operators inside then coerce their values to it.
        if let (Expr::Call(call), Some(ty)) = (&mut operand, &result) {
            let (function, ty) = (&call.func, inferred(ty, self.rt));
            *call.func = Expr::Verbatim(quote_spanned!(it.span=> #function::<#ty, _>));
        }
        let mut call = it.call(Role::Delimiter, result);
        self.pass_effects_to(&mut call, &mut operand);
        self.c_operation(call, operand)
    }

    /// `generator!` or `coroutine!`: an N value, which no effect leaves.
    fn generator(&mut self, it: &Use<'_>, closure: ExprClosure) -> Expr {
        self.islands += 1;
        let body = self.in_n_code(NCode::Marked, |this| {
            this.body(it, Delimiter::Generator, Binding::Value, closure)
        });
        self.islands -= 1;
        let body = self.found.ops.mark(Op::Island(it.span, Island::Generator), body);
        self.runtime_call(it, [body])
    }

    /// Lets the type of a coroutine's answers fall back, as that of a `loop` does, if nothing resumes it.
    fn default_answer(&self) -> syn::Stmt {
        let (rt, yielder) = (self.rt, Delimiter::Generator.variable());
        syn::parse_quote!(if false {
            #rt::mention(move || #rt::answered(#yielder, if true { #rt::any_value() } else { loop {} }))
        })
    }

    /// Annotates the closure that runs inside a delimiter of this `kind`.
    fn body(
        &mut self,
        it: &Use<'_>,
        kind: Delimiter,
        binding: Binding,
        mut closure: ExprClosure,
    ) -> Expr {
        let is_shift = matches!(binding, Binding::Continuation);
        let binder = closure.inputs.pop();
        let context = Context { mode: Mode::C, reach: self.context.reach.with(kind) };
        let outer = replace(&mut self.used, Delimiters::NONE);
        self.within(context, |this| {
            binder.iter().for_each(|binder| this.scope.bind_as(binder, binding.clone()));
            this.visit_closure_body(&mut closure, None);
        });
        if kind == Delimiter::Generator {
            if it.name == "generator" {
                self.question_marks(ErrorRoute::Yield).visit_expr_mut(&mut closure.body);
                self.forgotten_marks().value(&mut closure.body);
            } else if let Expr::Block(body) = &mut *closure.body {
                body.block.stmts.insert(0, self.default_answer());
            }
            self.forgotten_marks().visit_expr_mut(&mut closure.body);
        }
        let carried = self.used.without(kind);
        self.used = outer.union(carried);

        let parameters =
            [kind.variable()].into_iter().chain(is_shift.then(|| local("__k"))).collect();
        let answer = self.answer.clone().filter(|_| is_shift);
        let body = Body { span: it.span, is_shift, parameters, binder, carried, answer };
        self.found.ops.mark(Op::Body(body), Expr::Closure(closure))
    }
}
