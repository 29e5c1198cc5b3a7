//! Stage 4: turns an annotated body into a twin, by closures where that is exact, else pinned.

pub mod closures;
mod convention;
pub mod pinned;
pub mod receiver;
pub mod syntax;
mod warnings;

use crate::emit::{Parameters, effects_type, inferred};
use crate::ir::{Delimiters, Ops};
use crate::names::{Runtime, generated, local};
use crate::read::function::{Function, is_unit};
use crate::read::options::Lowering;
use crate::standard::never_returns;
use crate::tokens::{ends, first_span, last_statement};
use closures::Proof;
pub use convention::Convention;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Block, Expr, Stmt, Type};

/// What a lowering reads besides the code.
pub struct Input<'a> {
    pub ops: &'a Ops,
    pub functions: &'a [Function],
    pub rt: &'a Runtime,
}

pub struct Lowered {
    /// Statements that end in the `Twin`.
    pub twin: TokenStream,
    /// Attributes for the function that holds them.
    pub lints: TokenStream,
    /// rustc may find dead code, a dead value or needless brackets in them.
    pub may_warn: bool,
    pub convention: Convention,
    /// The lowering and the reason for it.
    pub description: String,
}

pub fn function(
    function: &Function,
    parameters: &Parameters,
    body: &Block,
    input: &Input<'_>,
) -> Lowered {
    let located = lacks_a_value(function, body).map(|ty| Block {
        brace_token: syn::token::Brace(body.brace_token.span.join().located_at(first_span(&ty))),
        stmts: body.stmts.clone(),
    });
    let body = located.as_ref().unwrap_or(body);
    let convention = Convention::of_function(function, body, input.ops);
    let warning = warnings::in_function(function, body, input);
    let by_pinning = |description| Lowered {
        convention,
        twin: pinned::function(function, parameters, body, convention, input),
        lints: TokenStream::new(),
        may_warn: warning.is_some(),
        description,
    };
    let proof = match function.options.inherited.lowering {
        Some(Lowering::Pinned) => return by_pinning("pinned, as forced".to_owned()),
        Some(Lowering::Closures) => Proof::ByRustc,
        None if convention == Convention::Leaf => {
            return by_pinning("pinned, as it only yields, and so needs just one frame".to_owned());
        }
        None => Proof::BySyntax,
    };
    let by_closures = |twin| Lowered {
        lints: closures::lints(&twin, proof),
        twin,
        may_warn: false,
        convention: Convention::Twin,
        description: match proof {
            Proof::ByRustc => "closures, as forced",
            Proof::BySyntax => "closures, as nothing is borrowed or guarded across a C call",
        }
        .to_owned(),
    };
    match (closures::function(function, parameters, body, proof, input), &warning) {
        (Ok(_), Some(warning)) if proof == Proof::BySyntax => {
            by_pinning(format!("pinned, as {warning}"))
        }
        // A pinned copy that never runs draws the warnings.
        (Ok(twin), Some(_)) if function.survey.can_be_copied() => {
            let (rt, convention) = (input.rt, Convention::Twin);
            let copy = pinned::function(function, parameters, body, convention, input);
            let Lowered { twin, lints, description, .. } = by_closures(twin);
            let twin = quote!(if false { #rt::mention(move || { #copy }) } #lints #[allow(warnings)] { #twin });
            Lowered { twin, lints: TokenStream::new(), may_warn: true, convention, description }
        }
        (Ok(twin), _) => by_closures(twin),
        (Err(obstacle), _) if proof == Proof::BySyntax => {
            by_pinning(format!("pinned, as {}", obstacle.why))
        }
        (Err(obstacle), _) => {
            let message = format!(
                "`#[cps(closures)]` cannot lower this function, as {}: remove `closures` to let it be pinned",
                obstacle.why
            );
            let error = syn::Error::new(obstacle.span, &message).into_compile_error();
            let pinned = by_pinning(message);
            let twin = &pinned.twin;
            Lowered { twin: quote!(#error #twin), ..pinned }
        }
    }
}

/// The return type, if `body` seems to end without a value of it. rustc reports that at the type.
fn lacks_a_value(function: &Function, body: &Block) -> Option<Type> {
    let gives_nothing = match body.stmts.last()? {
        Stmt::Expr(Expr::Loop(_) | Expr::Return(_), _) => false,
        Stmt::Macro(call) => call.semi_token.is_some() && !never_returns(&call.mac),
        Stmt::Expr(_, semicolon) => semicolon.is_some(),
        Stmt::Item(_) | Stmt::Local(_) => true,
    };
    Some(function.return_type()).filter(|ty| gives_nothing && !is_unit(ty))
}

/// Lowers the body of a delimiter that stands in N code.
pub fn island(body: Expr, around: Option<&Function>, input: &Input<'_>) -> Expr {
    let by_closures = closures::island(&body, input).ok();
    let by_closures = by_closures.filter(|_| warnings::in_island(&body, around, input).is_none());
    by_closures.unwrap_or_else(|| pinned::island(body, input))
}

/// A twin whose body is a function pointer, `|cx, arguments, effects| step`.
fn twin_of_code(
    function: &Function,
    parameters: &Parameters,
    patterns: &TokenStream,
    step: &TokenStream,
) -> TokenStream {
    let (span, cx) = (generated(function.body_span()), local("__cx"));
    let rt = function.rt.at(span);
    let receiver = parameters.receiver.iter();
    let arguments = parameters.others.iter().map(|parameter| &parameter.argument);
    let (output, effects) =
        (inferred(&function.return_type(), &function.rt), effects_type(function));
    let fx = effects_pattern(function);
    quote_spanned! {span=>
        let __arguments = (#(#receiver,)* #(#arguments,)*);
        let __body = #rt::body::<#output, #effects, _, _>(&__arguments, |#cx, (#patterns), #fx| #step);
        #rt::twin(__arguments, __body)
    }
}

/// Binds the variables of the delimiters that the function declares.
fn effects_pattern(function: &Function) -> TokenStream {
    let rt = &function.rt;
    match Delimiters::of(function.effects()) {
        Delimiters::NONE => quote!(_),
        declared => declared.fx(
            &quote!(#rt),
            generated(function.options.effects_span.unwrap_or_else(Span::call_site)),
        ),
    }
}

/// A function's `body`, placed after other `let`s: its temporaries drop before those do, in every
/// edition, and no lint finds its braces needless.
pub fn as_inner_block(body: &impl ToTokens) -> TokenStream {
    let tokens = body.to_token_stream();
    // An error about the value of the `match` then points at the last statement.
    let [start, end] = ends(&last_statement(&tokens)).map(generated);
    let keyword = syn::token::Match(start);
    quote_spanned!(end=> #keyword () { () => #tokens })
}
