//! Takes the body of an `async fn` or a `send` generator, and gives its twin's: an `async` block
//! whose C calls are awaiters of a task.
//!
//! ```text
//! f(a).await   =>   Fx(..).wait_for(_cps_f(a)).await
//! c!(g(b))     =>   run(_cps_g(b))
//! go!(e)       =>   break 'frame e
//! ```
//!
//! `go!` leaves the body before it tells the task, so what is in scope there need not be `Send`.

use super::input::Input;
use super::pinned;
use crate::model::{
    Call, Delimiter, Delimiters, Function, Op, Operator, Parameters, Role, Task, effects_pattern,
    inferred,
};
use crate::syntax::hygiene::{as_inner_block, generated};
use crate::syntax::standard::PLAIN_MACROS;
use crate::syntax::tokens::{first_span, has_ident, macro_name};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::mem::replace;
use syn::{Block, Expr, Lifetime};

pub fn lower(function: &Function, task: Task, mut body: Block, input: &Input<'_>) -> TokenStream {
    let (rt, effects, parameters) = (input.rt, function.effects(), Parameters::of(function));
    pinned::prepare(function, &mut body, input);
    let is_unlent = function.is_async()
        && function.body.as_ref().is_some_and(|written| may_hide_an_await(written.stream()));
    let mut frame = Frame {
        input,
        is_unlent,
        is_in_macro: false,
        has_exit: false,
        calls_a_machine: false,
        has_callees: false,
    };
    frame.visit_block_mut(&mut body);

    let (output, span) = (inferred(&function.return_type(), rt), generated(function.body_span()));
    let (at, keep_self) = (rt.at(span), parameters.receiver.iter());
    // After a mistake there is no body, and what it would hold draws no second error.
    let (bind, body) = ((!function.misread).then(|| parameters.bind()), as_inner_block(&body));
    let mut statements = quote!(#bind #body);
    if frame.has_exit {
        let (exit, label) = (exit(span), Delimiter::Here.variable());
        let throw = frame.own(quote_spanned!(span=> #at::task::throw(#label, __error)), span);
        let (error, leave) = match &effects.throws {
            Some(error) => {
                (inferred(error, rt).into_token_stream(), quote_spanned!(span=> #throw.await))
            }
            None => (quote!(#rt::task::Infallible), quote_spanned!(span=> match __error {})),
        };
        statements = quote_spanned! {span=>
            let __error: #error = #exit: {
                let __result: #output = { #statements };
                #[allow(unreachable_code)]
                return __result;
            };
            #[allow(unreachable_code)]
            return #leave;
        };
    }
    let import = frame
        .calls_a_machine
        .then(|| quote!(#[allow(unused_imports)] use #rt::task::OnMachine as _;));
    // An `async` block learns its return type, and so its coercions, from its first `return`.
    let lint = has_ident(quote!(#output), &["Never"]).then(|| quote!(#[allow(unreachable_code)]));
    let returns = quote_spanned!(generated(first_span(&output))=> #lint if let #rt::Some(__result) = #rt::None::<#output> { return __result; });
    // A flat generator is inlined where it is resumed, and then an item stays in the registers.
    let is_flat = effects.yields.is_some() && !frame.has_callees;
    let inline = is_flat.then(|| quote!(#[inline(always)]));
    let starting = is_flat.then(|| quote!(#rt::starting();));
    let future = quote_spanned!(span=> #at::returning::<#output, _>(#inline async move { #import #starting #returns #(let _ = &#keep_self;)* #statements }));
    let (constructor, fx) = (task.constructor(span), effects_pattern(function));
    let effects = function.inferred_task_effects();
    let unlent = is_unlent.then(|| quote_spanned!(span=> .unlent()));
    quote_spanned!(span=> #at::task::#constructor::<#output, #effects, #is_flat, _, _>(move |#fx| #future, #rt::Future::poll) #unlent)
}

/// Whether a macro may write an `.await`, or has one among arguments that kont leaves as they are.
fn may_hide_an_await(tokens: TokenStream) -> bool {
    let writes_none = |name: &&Ident| ["n", "pin"].iter().chain(PLAIN_MACROS).any(|it| *name == it);
    let trees = Vec::from_iter(tokens);
    trees.iter().enumerate().any(|(at, tree)| match (tree, macro_name(&trees[at..])) {
        (TokenTree::Group(group), _) => may_hide_an_await(group.stream()),
        (_, Some(name)) if writes_none(&name) => {
            has_ident(trees[at + 2].to_token_stream(), &["await"])
        }
        (_, Some(name)) => Operator::named(&name.to_string()).is_none(),
        _ => false,
    })
}

/// Names the block around the body. rustc shows it if a macro has put a C operation out of its reach.
fn exit(span: Span) -> Lifetime {
    Lifetime::new("'move_this_out_of_the_macros_async_block_or_closure", span)
}

struct Frame<'a> {
    input: &'a Input<'a>,
    /// Whether it runs with the executor's waker, for the sake of a macro's `.await`.
    is_unlent: bool,
    is_in_macro: bool,
    has_exit: bool,
    calls_a_machine: bool,
    has_callees: bool,
}

impl Frame<'_> {
    fn exit(&mut self, span: Span) -> Lifetime {
        self.has_exit = true;
        exit(span)
    }

    /// One of the task's own awaiters, which needs the lent waker.
    fn own(&self, awaiter: TokenStream, span: Span) -> TokenStream {
        let rt = self.input.rt.at(span);
        if self.is_unlent { quote_spanned!(span=> #rt::task::asking(#awaiter)) } else { awaiter }
    }

    /// `value`, for an awaiter. That suspends the whole frame, so another `async` block must not
    /// come in between, as one that a macro races against a timer would.
    fn in_this_frame(&mut self, value: TokenStream, span: Span) -> TokenStream {
        if !self.is_in_macro {
            return value;
        }
        let (rt, exit) = (self.input.rt.at(span), self.exit(span));
        quote_spanned!(span=> (match #rt::None { #rt::Some(__error) => break #exit __error, #rt::None => #value }))
    }

    fn operation(&mut self, call: &Call, operand: &Expr) -> TokenStream {
        let ([start, end], span) = (call.ends, call.span);
        let (rt, wait) = (self.input.rt.at(span), syn::token::Await(end));
        let given = call.effects.unwrap_or_default();
        let arguments = match operand {
            Expr::Call(it) => Vec::from_iter(&it.args),
            _ => Vec::new(),
        };
        let callee = call.callee.map(|callee| &self.input.functions[callee]);
        let twin = call.checked(operand);
        let result = match (call.role, &arguments[..]) {
            (Role::Await, _) => {
                self.has_callees = true;
                let fx = self.in_this_frame(given.fx(&rt, span), span);
                let typed = self.input.rt.as_written_at(start, "typed");
                let awaiter = self.own(quote_spanned!(span=> #fx.wait_for(#twin)), span);
                return quote_spanned!(end=> #typed(#awaiter).#wait);
            }
            (Role::Go, [_, error]) => {
                let exit = self.exit(span);
                return quote_spanned!(span=> (break #exit (#error)));
            }
            (Role::Yield, [yielder, item]) => {
                let yielder = self.in_this_frame(yielder.to_token_stream(), span);
                let awaiter =
                    self.own(quote_spanned!(span=> #rt::task::emit(#yielder, #item)), span);
                quote_spanned!(span=> #awaiter.#wait)
            }
            _ if given == Delimiters::NONE => {
                let (run, cps) = (
                    self.input.rt.as_written_at(start, "run"),
                    call.complete(operand, self.input.rt),
                );
                return quote_spanned!(end=> #run(#cps));
            }
            _ if !given.has(Delimiter::Generator) => {
                let (exit, label) = (self.exit(span), Delimiter::Here.variable());
                quote_spanned!(span=> match #rt::task::catching(#label, #twin) {
                    #rt::Ok(__value) => __value,
                    #rt::Err(__error) => break #exit __error,
                })
            }
            _ if callee.is_some_and(|callee| callee.task() == Some(Task::Generator)) => {
                self.has_callees = true;
                let fx = self.in_this_frame(given.fx(&rt, span), span);
                let awaiter = self.own(quote_spanned!(span=> #fx.wait_for(#twin.0)), span);
                quote_spanned!(span=> #awaiter.#wait)
            }
            // Moving the scrutinee shows rustc that no result is held across the `.await`.
            _ => {
                (self.calls_a_machine, self.has_callees) = (true, true);
                let fx = self.in_this_frame(given.fx(&rt, span), span);
                let rest = self.own(quote_spanned!(span=> __rest), span);
                quote_spanned!(span=> match (#twin).__in_task(#fx) {
                    __begun => '__call: {
                        let __rest = match { __begun } {
                            #rt::Ok(__value) => break '__call __value,
                            #rt::Err(__rest) => __rest,
                        };
                        #rest.#wait
                    }
                })
            }
        };
        let wrapper = self.input.rt.as_written_at(start, "Awaited");
        quote_spanned!(end=> #wrapper(#result).value())
    }
}

impl VisitMut for Frame<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let Some((op, mut operand)) = self.input.ops.take(expr) else {
            return visit_mut::visit_expr_mut(self, expr);
        };
        *expr = Expr::Verbatim(match (op, &mut operand) {
            (Op::Macro(template), Expr::Tuple(arguments)) => {
                let outer = replace(&mut self.is_in_macro, true);
                arguments.elems.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
                self.is_in_macro = outer;
                template.fill(&Vec::from_iter(arguments.elems.clone())).into_token_stream()
            }
            (Op::Call(call), _) => {
                self.visit_expr_mut(&mut operand);
                self.operation(call, &operand)
            }
            _ => operand.into_token_stream(),
        });
    }
}
