//! Takes a function, and gives the reason, if any, why it cannot be the task that it asks to be.

use crate::model::{Function, Lowering, Options};
use crate::syntax::types::is_unit;
use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Error, ReturnType};

/// After a mistake, the function keeps only the options that make sense, so that it is the only error.
pub fn check(function: &mut Function) -> Option<Error> {
    let (span, message) = mistake(function).filter(|_| !function.misread)?;
    let is_async = function.is_async();
    let options = &mut function.options;
    if is_async {
        (options.effects.answer, options.effects.resumes) = (None, None);
    }
    (options.send, options.continuation, function.misread) = (None, None, true);
    if is_async && options.effects.yields.is_some() {
        function.n_sig.output = ReturnType::Default;
    }
    function.sig = function.n_sig.clone();
    function.glue.inputs.clear();
    Some(Error::new(span, message))
}

/// The same for the options of a block or a type.
pub fn misplaced(options: &Options) -> Option<Error> {
    let message = "`local` and `send` belong to one function: move this option to the function";
    options.local.or(options.send).map(|span| Error::new(span, message))
}

fn mistake(function: &Function) -> Option<(Span, &'static str)> {
    let Options { local, send, effects, inherited, .. } = &function.options;
    let answer = effects.answer.as_ref().map(|answer| answer.ty.span());
    let [yields, resumes] =
        [&effects.yields, &effects.resumes].map(|it| it.as_ref().map(Spanned::span));
    let glue = function.glue.marks.first().map(Spanned::span);
    let result = match &function.sig.output {
        ReturnType::Type(_, ty) if !is_unit(ty) => Some(ty.span()),
        _ => None,
    };
    let forced = send.or(function.sig.asyncness.map(|token| token.span));
    let either = [
        (
            forced.and(function.options.continuation.as_ref().map(Spanned::span)),
            "a function in CPS cannot be async or `send`: write it in direct style, and remove `continuation`",
        ),
        (
            forced.and(glue),
            "a C function value cannot be passed to an `async fn` or a `send` generator: remove `C![..]`",
        ),
        (
            forced.filter(|_| inherited.lowering == Some(Lowering::Closures)),
            "an `async fn` or a `send` generator is always pinned: write `#[cps(pinned)]` on it, in place of `closures`",
        ),
    ];
    let own = if function.is_async() {
        vec![
            (
                answer,
                "no continuation can span an `.await`: remove `answer(..)`, and put a `reset!` inside this function",
            ),
            (resumes, "a stream takes no answers: remove `resumes(..)`, or `async`"),
            (*send, "the future of an `async fn` is `Send` already: remove `send`"),
            (
                yields.and(result),
                "a stream has no result: remove this type, and `yield_!` the value",
            ),
        ]
    } else {
        vec![
            (*local, "only an `async fn` is `Send` by default: remove `local`"),
            (
                send.filter(|_| yields.is_none()),
                "`send` makes a generator `Send`: add `yields(Type)`, or remove `send`",
            ),
            (
                send.and(answer),
                "a continuation cannot change thread: remove `answer(..)`, or `send`",
            ),
            (
                send.filter(|_| function.home.has_trait_twins()),
                "the generators of a `#[cps]` trait are not `Send`: remove `send`, or move this to a function of its own",
            ),
        ]
    };
    own.into_iter().chain(either).find_map(|(span, message)| Some((span?, message)))
}
