//! Takes the body of a transformed function, and gives its twin's: by closures where that is exact,
//! and otherwise pinned.

use super::closures::{self, Output, Proof};
use super::convention::may_shift_in_a_loop;
use super::input::Input;
use super::{pinned, warnings};
use crate::model::{Convention, Function, Lowering, Parameters, TwinBody};
use crate::syntax::standard::never_returns;
use crate::syntax::tokens::{first_span, has_ident};
use crate::syntax::types::is_unit;
use proc_macro2::TokenStream;
use quote::quote;
use std::fmt::Display;
use syn::{Block, Expr, Stmt, Type};

/// Also says which lowering it took, and why.
pub fn lower(function: &Function, body: &Block, input: &Input<'_>) -> (TwinBody, String) {
    let parameters = &Parameters::of(function);
    let located = lacks_a_value(function, body).map(|ty| Block {
        brace_token: syn::token::Brace(body.brace_token.span.join().located_at(first_span(&ty))),
        stmts: body.stmts.clone(),
    });
    let body = located.as_ref().unwrap_or(body);
    let convention = Convention::of_function(function, body, input.ops);
    let pinned = |convention| pinned::function(function, parameters, body, convention, input);
    let by_pinning = |before: TokenStream, description| {
        let twin = pinned(convention);
        let statements = quote!(#before #twin);
        (TwinBody { statements, lints: TokenStream::new(), convention }, description)
    };
    let pinned_as = |why: &dyn Display| by_pinning(TokenStream::new(), format!("pinned, as {why}"));
    let (proof, description) = match function.options.inherited.lowering {
        Some(Lowering::Pinned) => return pinned_as(&"forced"),
        Some(Lowering::Closures) => (Proof::ByRustc, "closures, as forced"),
        None if convention == Convention::Leaf => {
            let why = "pinned, as it only yields, and so needs just one frame";
            return by_pinning(TokenStream::new(), why.to_owned());
        }
        None if may_shift_in_a_loop(function, body, input.ops) => {
            let why = "pinned, as it loops and may `shift!`, and so keeps one frame for all turns";
            return by_pinning(TokenStream::new(), why.to_owned());
        }
        None => (Proof::BySyntax, "closures, as nothing is borrowed or guarded across a C call"),
    };
    let Output { twin, moved_address } = match closures::function(
        function, parameters, body, proof, input,
    ) {
        Ok(output) => output,
        Err(obstacle) if proof == Proof::BySyntax => return pinned_as(&obstacle.why),
        Err(obstacle) => {
            let message = format!(
                "`#[cps(closures)]` cannot lower this function, as {}: remove `closures` to let it be pinned",
                obstacle.why
            );
            let error = syn::Error::new(obstacle.span, &message).into_compile_error();
            return by_pinning(error, message);
        }
    };
    let (rt, lints) = (input.rt, closures::lints(&twin, proof));
    let never_run = |copy: TokenStream| quote!(if false { #rt::mention(move || { #copy }) });
    let (quiet, can_be_copied) =
        (quote!(#lints #[allow(warnings)] { #twin }), function.survey.can_be_copied());
    if let Some(obstacle) = moved_address {
        // What rustc refuses as closures stays refused.
        let check = if can_be_copied { never_run(quiet) } else { TokenStream::new() };
        return by_pinning(check, format!("pinned, as {}", obstacle.why));
    }
    let (statements, lints) = match warnings::in_function(function, body, input) {
        Some(warning) if proof == Proof::BySyntax => return pinned_as(&warning),
        Some(_) if can_be_copied => {
            let draws_the_warnings = never_run(pinned(Convention::Twin));
            (quote!(#draws_the_warnings #quiet), TokenStream::new())
        }
        _ => (twin, lints),
    };
    (TwinBody { statements, lints, convention: Convention::Twin }, description.to_owned())
}

/// The return type, if `body` seems to end without a value of it. rustc reports that at the type.
fn lacks_a_value(function: &Function, body: &Block) -> Option<Type> {
    let gives_nothing = match body.stmts.last()? {
        Stmt::Expr(Expr::Loop(it), Some(_)) => has_ident(quote!(#it), &["break"]),
        Stmt::Expr(Expr::Return(_), _) => false,
        Stmt::Macro(call) => call.semi_token.is_some() && !never_returns(&call.mac),
        Stmt::Expr(_, semicolon) => semicolon.is_some(),
        Stmt::Item(_) | Stmt::Local(_) => true,
    };
    Some(function.return_type()).filter(|ty| gives_nothing && !is_unit(ty))
}
