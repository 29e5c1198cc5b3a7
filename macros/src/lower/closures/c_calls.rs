//! Takes a C call, and gives it a continuation of its own, or the caller's.

use super::code::{Code, Source};
use super::plain::lowered;
use super::regions::Destination;
use super::shape::Shape;
use super::{Lowerer, Proof, Result, mentions, obstacle};
use crate::lower::expected_types::needs_a_hint;
use crate::model::{Call, Role};
use crate::syntax::types::is_unit;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

/// The spans for the method call that starts `call`. Those of a jump locate its panic.
fn ends_of_start(call: &Call) -> [Span; 2] {
    if call.role.is_jump() { call.ends } else { [call.span; 2] }
}

impl Lowerer<'_> {
    /// The `Cps` of a C call, whose arguments go to the heap with it.
    fn prepare_call(
        &mut self,
        call: &Call,
        mut operand: Expr,
        code: &mut Code,
    ) -> Result<TokenStream> {
        if self.proof == Proof::BySyntax && needs_a_hint(call, &operand) {
            return obstacle(
                &call.span,
                "the arguments of a generic call may need its expected type",
            );
        }
        self.operands(&mut operand, Some(call), code)?;
        let (receiver, arguments) = match &operand {
            Expr::MethodCall(it) => {
                (Some(&*it.receiver).filter(|_| it.method != "_cps_resume"), &it.args)
            }
            Expr::Call(it) => (None, &it.args),
            other => return obstacle(other, "it calls a function value"),
        };
        // Pinned, this mistake gets rustc's usual message.
        if self.proof == Proof::BySyntax
            && call.callee.is_some()
            && call.parameters.len() < arguments.len()
        {
            return obstacle(&call.span, "a call has the wrong number of arguments");
        }
        if let Some(receiver) = receiver
            && self.place(receiver).is_none()
            && !matches!(self.shape(receiver), Shape::Ref(_))
            && !(self.proof == Proof::ByRustc
                && self.root_variable(receiver).is_some()
                && self.shape(receiver) != Shape::Exclusive)
        {
            let name = receiver
                .to_token_stream()
                .to_string()
                .replace(crate::lower::receiver::RENAMED, "self");
            return obstacle(receiver, format!("a C call may borrow its receiver, `{name}`"));
        }
        let is_lowered = |argument: &Expr| matches!(argument, Expr::Group(group) if matches!(*group.expr, Expr::Verbatim(_)));
        let mut types =
            call.parameters.iter().skip(usize::from(matches!(operand, Expr::MethodCall(_))));
        // rustc rejects a `tail!` that borrows a local, under either lowering.
        let may_borrow = |argument: &&Expr| {
            self.shape_as(argument, types.next().and_then(Option::as_ref)) == Shape::Unknown
                && !is_lowered(argument)
                && !(call.role == Role::Tail && self.is_self_contained(argument))
        };
        if let Some(argument) = arguments.iter().find(may_borrow) {
            let why = match mentions::of(argument)
                .into_iter()
                .filter(|name| self.position(name).is_some())
                .min()
            {
                Some(name) => {
                    format!("an argument of a C call may borrow `{name}`, or a temporary")
                }
                None => "an argument of a C call may borrow a temporary".to_owned(),
            };
            return obstacle(argument, why);
        }
        Ok(call.complete(&self.plain(operand)?, self.input.rt))
    }

    pub(super) fn shape_of_result(&self, call: &Call) -> Shape {
        call.result.as_ref().map_or(Shape::Owned, |ty| self.shape_of_type(ty))
    }

    pub(super) fn call_and_wait(
        &mut self,
        call: &Call,
        operand: Expr,
        code: &mut Code,
    ) -> Result<Expr> {
        if call.role == Role::Tail {
            return obstacle(&call.span, "a `tail!` stands inside a loop or an operand");
        }
        let cps = self.prepare_call(call, operand, code)?;
        self.wait_for_call(call, cps, code)
    }

    fn wait_for_call(&mut self, call: &Call, cps: TokenStream, code: &mut Code) -> Result<Expr> {
        let name = self.fresh_name(&call.name, call.ends[0]);
        self.wait(Source::Call(cps, call.span, ends_of_start(call)), name.to_token_stream(), code)?;
        if call.role == Role::Go {
            let rt = self.input.rt;
            return Ok(lowered(quote!(#rt::absurd(#name))));
        }
        let (first, value) =
            (self.variables.len(), self.received(name, self.shape_of_result(call)));
        self.note_data(first, matches!(call.result, Some(syn::Type::Path(_))));
        Ok(value)
    }

    /// A call whose result needs no coercion, and no drop after it, takes the continuation as it is.
    pub(super) fn tail_call(
        &mut self,
        call: &Call,
        operand: Expr,
        destination: Destination,
        code: &mut Code,
    ) -> Result<TokenStream> {
        let destination = if call.role == Role::Tail {
            self.destination_of(&Expr::PLACEHOLDER)?
        } else {
            destination
        };
        let cps = self.prepare_call(call, operand, code)?;
        if let (Destination::Value(at), Some(result)) = (destination, &call.result) {
            self.regions[at].gives_something |=
                !is_unit(result) && !matches!(result, syn::Type::Never(_));
        }
        let is_last = self.owned_across_call(code)?.is_empty();
        let text = |ty: &syn::Type| ty.to_token_stream().to_string();
        let expected =
            self.bare_region(destination).filter(|_| is_last).map(|region| region.ty.clone());
        let fits = expected.is_some_and(|expected| match (call.role, &call.result, expected) {
            (Role::Go, ..) | (_, Some(syn::Type::Never(_)), _) => false,
            // A callee that is not visible may return `!`, which only a continuation can coerce.
            (Role::Function, None, _) if call.name != "resume" => false,
            (Role::Tail | Role::Shift, ..) | (_, _, None) => true,
            (_, Some(result), Some(expected)) => text(result) == text(&expected),
            (_, None, Some(expected)) => self.shape_of_type(&expected) == Shape::Scalar,
        });
        if fits {
            self.note_arrival(destination, Some(self.shape_of_result(call)));
            let [start, end] = ends_of_start(call);
            let (tail, argument) = (Ident::new("tail", start), quote_spanned!(end=> (#cps)));
            return Ok(quote_spanned!(call.span=> __cx.#tail #argument));
        }
        if call.role == Role::Tail {
            return obstacle(&call.span, "a `tail!` leaves a loop, or a value that needs dropping");
        }
        let value = self.wait_for_call(call, cps, code)?;
        self.arrive(value, None, destination, code)
    }
}
