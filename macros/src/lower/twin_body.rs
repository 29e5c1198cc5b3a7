//! Takes the body of a transformed function, and gives its twin's: by closures where that is exact,
//! and otherwise pinned.

use super::closures::{self, Proof};
use super::input::Input;
use super::{pinned, warnings};
use crate::model::{Convention, Function, Lowering, Parameters, TwinBody};
use crate::syntax::standard::never_returns;
use crate::syntax::tokens::first_span;
use crate::syntax::types::is_unit;
use proc_macro2::TokenStream;
use quote::quote;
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
    let warning = warnings::in_function(function, body, input);
    let by_pinning = |description| {
        (
            TwinBody {
                convention,
                statements: pinned::function(function, parameters, body, convention, input),
                lints: TokenStream::new(),
                may_warn: warning.is_some(),
                drops_a_must_use: false,
            },
            description,
        )
    };
    let proof = match function.options.inherited.lowering {
        Some(Lowering::Pinned) => return by_pinning("pinned, as forced".to_owned()),
        Some(Lowering::Closures) => Proof::ByRustc,
        None if convention == Convention::Leaf => {
            return by_pinning("pinned, as it only yields, and so needs just one frame".to_owned());
        }
        None => Proof::BySyntax,
    };
    let by_closures = |statements| {
        (
            TwinBody {
                lints: closures::lints(&statements, proof),
                statements,
                may_warn: false,
                drops_a_must_use: false,
                convention: Convention::Twin,
            },
            match proof {
                Proof::ByRustc => "closures, as forced",
                Proof::BySyntax => "closures, as nothing is borrowed or guarded across a C call",
            }
            .to_owned(),
        )
    };
    match (closures::function(function, parameters, body, proof, input), &warning) {
        (Ok(_), Some(warning)) if proof == Proof::BySyntax => {
            by_pinning(format!("pinned, as {warning}"))
        }
        // A pinned copy that never runs draws the warnings.
        (Ok(twin), Some(_)) if function.survey.can_be_copied() => {
            let (rt, convention) = (input.rt, Convention::Twin);
            let copy = pinned::function(function, parameters, body, convention, input);
            let (TwinBody { statements: twin, lints, .. }, description) = by_closures(twin);
            let statements = quote!(if false { #rt::mention(move || { #copy }) } #lints #[allow(warnings)] { #twin });
            (
                TwinBody {
                    statements,
                    lints: TokenStream::new(),
                    may_warn: true,
                    drops_a_must_use: false,
                    convention,
                },
                description,
            )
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
            let (pinned, description) = by_pinning(message);
            let twin = &pinned.statements;
            (TwinBody { statements: quote!(#error #twin), ..pinned }, description)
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
