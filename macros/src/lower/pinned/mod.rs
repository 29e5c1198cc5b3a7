//! The pinned lowering: takes a body, and gives an `async` block, whose continuations rustc builds.
//!
//! ```text
//! f(a) + g(b)   =>   call(_cps_f(a)).await + call(_cps_g(b)).await
//! ```

mod arguments;
mod hidden_indices;
mod hints;
mod indices;
mod prepare;

use super::input::Input;
use super::receiver;
use crate::glue::pinned_twin;
use crate::model::{
    Body, Convention, Delimiter, Frame, Function, Op, Parameters, Role, Runtime, effects_pattern,
    effects_type, inferred,
};
use crate::syntax::hygiene::{as_inner_block, generated, local};
use crate::syntax::tokens::{first_span, has_ident};
use crate::syntax::visit_mut::{self, VisitMut};
use prepare::Prepare;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Block, Expr, ExprClosure, ReturnType, Type};

struct Pin<'a> {
    input: &'a Input<'a>,
    convention: Convention,
    /// The innermost body has a `tail!`.
    has_tail_call: bool,
}

pub fn function(
    function: &Function,
    parameters: &Parameters,
    body: &Block,
    convention: Convention,
    input: &Input<'_>,
) -> TokenStream {
    let (rt, mut body) = (input.rt, body.clone());
    let mut pin = Pin { input, convention, has_tail_call: false };
    let frame = Frame::of(&body, input.ops);
    prepare(function, &mut body, input);
    pin.visit_block_mut(&mut body);
    let output = inferred(&function.return_type(), rt);
    let (returns, bind) = (state_return_type(&output, rt), parameters.bind());
    // An error about the whole, such as a lifetime's, then points at the body.
    let span = generated(function.body_span());
    if !pin.has_tail_call {
        // Takes all of `self`, which then drops last.
        let (keep_self, body) = (parameters.receiver.iter(), as_inner_block(&body));
        let (starting, at) = (convention.opening(rt), rt.at(span));
        let future = quote_spanned!(span=> async move { #starting #returns #(let _ = &#keep_self;)* #bind #body });
        return match convention {
            Convention::Twin => pinned_twin(function, frame, &output, &future, span),
            Convention::Leaf => {
                let (effects, yielder) = (function.effects(), Delimiter::Generator.variable());
                let item = effects.yields.as_ref().map(|item| inferred(item, rt));
                let answer = effects.resume_type();
                quote_spanned!(span=> #at::Relay(#at::leaf::<#item, #answer, _, _>(move |#yielder| #rt::typed(#[inline(always)] #future), #rt::Future::poll)))
            }
        };
    }
    // A tail call needs a lifetime outside the body, which only the form without captures has.
    let own = function.sig.receiver();
    let rebind_self = own.map(|own| {
        receiver::Rename(own.self_token.span).visit_block_mut(&mut body);
        let (pattern, name) = (receiver::pattern(own), receiver::renamed(own.self_token.span));
        quote!(let #pattern = #name;)
    });
    // Whether `mut self` is needed shows on the renamed variable.
    let use_mut = own.filter(|own| own.mutability.is_some()).map(|own| own.self_token).into_iter();
    let own = own.map(|own| receiver::renamed(own.self_token.span)).into_iter();
    let arguments = Vec::from_iter(parameters.others.iter().map(|parameter| &parameter.argument));
    let (body, inlined) = (as_inner_block(&body), function.inlined());
    let block = |exit| quote_spanned!(span=> #inlined async move { #returns #exit #rebind_self #bind #body });
    let (fx, effects) = (effects_pattern(function), effects_type(function));
    let others = quote!((#(#own,)* #(#arguments,)*), #fx);
    let make = taking_an_exit(&TokenStream::new(), &others, block, span, rt);
    let (at, is_brief, receiver) = (rt.at(span), frame == Frame::Brief, parameters.receiver.iter());
    let all = quote!((#(#receiver,)* #(#arguments,)*));
    let twin = quote_spanned!(span=> #at::tail_twin::<#is_brief, #output, #effects, _, _, _>(#all, #make, #rt::Future::poll));
    quote!(#(let _ = &mut #use_mut;)* #twin)
}

/// Rewrites what would change its meaning once each C operation in `body` is an `.await`.
pub fn prepare(function: &Function, body: &mut Block, input: &Input<'_>) {
    Prepare::new(input, &indices::unshadowed_parameters(&function.sig, body)).visit_block_mut(body);
}

fn expression(mut body: Expr, convention: Convention, input: &Input<'_>) -> Expr {
    Prepare::new(input, &[]).body(&mut body);
    Pin { input, convention, has_tail_call: false }.visit_expr_mut(&mut body);
    body
}

pub fn island(body: Expr, input: &Input<'_>) -> Expr {
    expression(body, Convention::Twin, input)
}

/// The body of a `generator!` or `coroutine!`, as a `Resumable`.
pub fn generator_body(body: Expr, input: &Input<'_>) -> Expr {
    let (rt, convention) = (input.rt, Convention::of_closure(&body, input.ops));
    let body = expression(body, convention, input);
    Expr::Verbatim(match convention {
        Convention::Twin => quote!(#rt::closure_fiber(#body)),
        Convention::Leaf => quote!(#rt::leaf(#body, #rt::Future::poll)),
    })
}

/// An `async` block learns its return type, and so its coercions, from its first `return`.
fn state_return_type(ty: &Type, rt: &Runtime) -> TokenStream {
    let lint = has_ident(quote!(#ty), &["Never"]).then(|| quote!(#[allow(unreachable_code)]));
    quote_spanned!(generated(first_span(ty))=> #lint if let #rt::Some(__result) = #rt::None::<#ty> { return __result; })
}

/// The closure that takes an exit and `others`, and returns the `async` block of a body with `tail!`.
/// `block` makes that, given the statement that it has to start with.
fn taking_an_exit(
    capture: &TokenStream,
    others: &TokenStream,
    block: impl FnOnce(TokenStream) -> TokenStream,
    span: Span,
    rt: &Runtime,
) -> TokenStream {
    let exit = local("__tail_call");
    let block = block(quote!(let #exit = __exit.take();));
    let future = quote!({ let __exit = #rt::Moved(#exit); #rt::typed(#block) });
    quote_spanned!(span=> #capture |#exit, #others| #future)
}

impl Pin<'_> {
    fn delimited(&mut self, it: &Body, mut closure: ExprClosure) -> TokenStream {
        let frame = Frame::of_value(&closure.body, self.input.ops);
        let outer = std::mem::replace(&mut self.has_tail_call, false);
        self.visit_expr_mut(&mut closure.body);
        let has_tail_call = std::mem::replace(&mut self.has_tail_call, outer);

        let (rt, cx) = (self.input.rt, local("__cx"));
        let ExprClosure { capture, inputs_begin, inputs_end, output, body, .. } = &closure;
        let returns = match output {
            ReturnType::Type(_, ty) => Some(&**ty),
            ReturnType::Default => it.answer.as_ref(),
        };
        let returns = returns.map(|ty| state_return_type(&inferred(ty, rt), rt));
        let Body { parameters, carried, span, .. } = it;
        let bind = it
            .binder
            .iter()
            .zip(parameters.last())
            .map(|(binder, last)| quote!(let #binder = #last;));
        let carried: Vec<_> = carried.variables().collect();
        let (keep, take) = (!carried.is_empty())
            .then(|| {
                (
                    quote!(let __outer = #rt::Moved((#(#carried,)*));),
                    quote!(let (#(#carried,)*) = __outer.take();),
                )
            })
            .unzip();
        let body = as_inner_block(body);
        let starting = self.convention.opening(rt);
        let statements = quote!(#starting #returns #take let (#(#parameters,)*) = __delimiter.take(); #(#bind)* #body);
        let future = |opening: TokenStream| {
            // The user's span gives the block the capture rules of the user's edition.
            let keyword = syn::token::Async(inputs_begin.span);
            let mut block = TokenStream::new();
            syn::token::Brace(inputs_end.span)
                .surround(&mut block, |inside| inside.extend([opening, statements]));
            quote!(#keyword #capture #block)
        };
        let step = if has_tail_call {
            let make = taking_an_exit(&quote!(#capture), &TokenStream::new(), future, *span, rt);
            let at = rt.at(*span);
            quote_spanned!(*span=> #at::with_tail_calls(#cx, #make))
        } else {
            let future = future(TokenStream::new());
            match self.convention {
                Convention::Twin if frame == Frame::Brief => {
                    quote_spanned!(*span=> #cx.pin_briefly(#future))
                }
                Convention::Twin => quote_spanned!(*span=> #cx.pin(#future)),
                Convention::Leaf => quote!(#rt::typed(#[inline(always)] #future)),
            }
        };
        let machine = (self.convention == Convention::Twin).then(|| quote!(#cx,));
        let closure = quote!(#capture #inputs_begin #machine #(#parameters),* #inputs_end {
            let __delimiter = #rt::Moved((#(#parameters,)*));
            #step
        });
        match keep {
            Some(keep) => quote!({ #keep #closure }),
            None => closure,
        }
    }
}

impl VisitMut for Pin<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let Some((op, mut operand)) = self.input.ops.take(expr) else {
            return visit_mut::visit_expr_mut(self, expr);
        };
        *expr = Expr::Verbatim(match (op, &mut operand) {
            (Op::Body(body), Expr::Closure(closure)) => self.delimited(body, closure.clone()),
            (Op::Macro(template), Expr::Tuple(arguments)) => {
                arguments.elems.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
                template.fill(&Vec::from_iter(arguments.elems.clone())).into_token_stream()
            }
            (Op::Call(call), _) => {
                self.visit_expr_mut(&mut operand);
                let (rt, cps) =
                    (self.input.rt.at(call.span), call.complete(&operand, self.input.rt));
                match call.role {
                    Role::Go => {
                        let wait = syn::token::Await(call.ends[0]);
                        quote_spanned!(call.span=> #rt::absurd(#rt::call(#cps).#wait.value()))
                    }
                    Role::Tail => {
                        self.has_tail_call = true;
                        quote_spanned!(call.span=> #rt::absurd(#rt::tail(&__tail_call, #cps).await))
                    }
                    _ => {
                        let name =
                            if self.convention == Convention::Leaf { "pause" } else { "call" };
                        let [start, end] = call.ends;
                        let awaiter = self.input.rt.as_written_at(start, name);
                        let wait = syn::token::Await(if call.role.is_jump() { start } else { end });
                        let awaited = quote_spanned!(call.span=> #awaiter(#cps).#wait);
                        quote_spanned!(end=> #awaited.value())
                    }
                }
            }
            _ => operand.into_token_stream(),
        });
    }
}
