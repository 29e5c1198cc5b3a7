//! Takes statements and C calls in order, and gives a block in which each call has the rest as its
//! continuation.

use super::regions::Region;
use super::{Lowerer, Result};
use crate::syntax::hygiene::{generated, local};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

/// What a continuation waits for.
pub enum Source {
    /// A `Cps`, the user's token for it, and the spans at the ends of the call that starts it.
    Call(TokenStream, Span, [Span; 2]),
    /// The `Step` of branches that meet again, and the type in it.
    Branches(TokenStream, Span, TokenStream),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

struct Wait {
    source: Source,
    parameter: TokenStream,
    /// How many variables and accesses there were before it.
    variables: usize,
    accesses: usize,
}

enum Piece {
    Statement(TokenStream),
    Wait(Wait),
}

#[derive(Default)]
pub struct Code {
    pieces: Vec<Piece>,
    /// The pieces from here on declare nothing that a region hands on.
    settled: usize,
}

impl Code {
    pub fn push(&mut self, statement: TokenStream) {
        self.pieces.push(Piece::Statement(statement));
    }

    pub fn settle(&mut self) {
        self.settled = self.pieces.len();
    }

    /// Takes back the statements since the last wait.
    pub fn take_unsettled(&mut self) -> TokenStream {
        let statements = self.pieces.drain(self.settled..).filter_map(|piece| match piece {
            Piece::Statement(statement) => Some(statement),
            Piece::Wait(_) => None,
        });
        statements.collect()
    }

    /// Names the value of the last wait, if nothing follows it yet and it has this name.
    pub fn rename_last(&mut self, name: &TokenStream, pattern: TokenStream) -> bool {
        match self.pieces.last_mut() {
            Some(Piece::Wait(Wait { parameter, .. }))
                if parameter.to_string() == name.to_string() =>
            {
                *parameter = pattern;
                true
            }
            _ => false,
        }
    }
}

pub fn braced(inside: TokenStream, span: Span) -> TokenStream {
    let mut group = Group::new(Delimiter::Brace, inside);
    group.set_span(span);
    group.into_token_stream()
}

impl Lowerer<'_> {
    /// Makes `expr` pass for the user's code at `at`. A panic in an operation whose first or last
    /// token is a macro's would give the attribute as its location.
    pub(super) fn in_place_of(&self, expr: Expr, at: Span) -> Expr {
        let paren_token = syn::token::Paren(self.braces.located_at(at));
        Expr::Paren(syn::ExprParen { attrs: Vec::new(), paren_token, expr: Box::new(expr) })
    }

    /// Makes all that follows in `code` the continuation of `source`.
    pub(super) fn wait(
        &mut self,
        source: Source,
        parameter: TokenStream,
        code: &mut Code,
    ) -> Result<()> {
        let carried = self.cross_call(code)?;
        self.note_captured();
        let (variables, accesses) = (self.variables.len(), self.accesses.len());
        code.pieces.push(Piece::Wait(Wait { source, parameter, variables, accesses }));
        // Takes the whole variable into the continuation, where it drops at its usual place.
        code.pieces.extend(carried.map(Piece::Statement));
        code.settle();
        self.open_block = None;
        Ok(())
    }

    /// Lowers a path of control with a scope of its own, to a block that gives a `Step`.
    pub(super) fn branch(
        &mut self,
        lower: impl FnOnce(&mut Self, &mut Code) -> Result<TokenStream>,
    ) -> Result<TokenStream> {
        let (variables, open_block) = (self.variables.clone(), self.open_block.clone());
        let mut code = Code::default();
        let last = lower(self, &mut code)?;
        let mut rest = vec![last];
        for piece in code.pieces.into_iter().rev() {
            let next = match piece {
                Piece::Statement(statement) => statement,
                Piece::Wait(wait) => self.continued(wait, rest.drain(..).rev().collect()),
            };
            rest.push(next);
        }
        self.restore(variables);
        self.open_block = open_block;
        Ok(braced(rest.into_iter().rev().collect(), self.braces))
    }

    fn continued(&mut self, wait: Wait, rest: TokenStream) -> TokenStream {
        let (cx, reads, parameter) = (local("__cx"), self.reads_of_written(&wait), wait.parameter);
        let body = braced(quote!(#reads #rest), self.braces);
        let inlined = &self.inlined;
        let k = quote!(#inlined move |#cx, #parameter| #body);
        // Told their results, branches and continuations have type errors where they are made.
        let result = self.regions.last().map(Region::type_of_step);
        let (Source::Call(_, at, _) | Source::Branches(_, at, _)) = wait.source;
        let (span, rt) = (generated(at), self.input.rt.at(at));
        let outcome = match wait.source {
            Source::Call(call, _, [start, end]) => {
                let then = Ident::new("then", start);
                let arguments = quote_spanned!(end=> (#call, #k));
                quote_spanned!(span=> __cx.#then::<_, #result, _> #arguments)
            }
            Source::Branches(step, _, ty) => {
                quote_spanned!(span=> __cx.join::<#ty, #result, _>(#step, #k))
            }
        };
        quote_spanned!(span=> match #outcome {
            #rt::Then::Returned(__k, __value) => __k(__cx, __value),
            #rt::Then::Suspended(__step) => __step,
        })
    }

    /// rustc would call a variable unused if a continuation took it only to write it.
    fn reads_of_written(&mut self, wait: &Wait) -> TokenStream {
        let mut reads = TokenStream::new();
        for (at, variable) in self.variables.iter().enumerate().take(wait.variables) {
            let has = |access| self.accesses[wait.accesses..].contains(&(at, access));
            if variable.is_mutable
                && variable.shape.is_copy()
                && has(Access::Write)
                && !has(Access::Read)
            {
                let name = &variable.name;
                reads.extend(quote!(let _ = &#name;));
                self.accesses.push((at, Access::Read));
            }
        }
        reads
    }
}
