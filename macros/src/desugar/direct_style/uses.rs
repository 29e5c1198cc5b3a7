//! Takes the use of a name, and gives what it means there, or the error for a `k` outside the range
//! of CPS.

use super::Exits;
use super::inverse::{Code, Inverse};
use super::passing::Mark;
use crate::model::Operator;
use crate::syntax::expressions::bare;
use crate::syntax::standard::{PLAIN_MACROS, is_one_of};
use crate::syntax::tokens::{any, is_punct, macro_name};
use crate::syntax::visit::{self, Visit};
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Block, Error, Expr, FnArg, Item, Macro, Pat, Stmt, Token};

const ADVICE: &str = "to do more with a continuation, write direct style and take it with `shift!`";

struct Binds<'n>(&'n mut Vec<(Ident, bool)>);

impl Visit<'_> for Binds<'_> {
    fn visit_pat_ident(&mut self, it: &syn::PatIdent) {
        self.0.push((it.ident.unraw(), it.by_ref.is_none() && it.mutability.is_some()));
        visit::visit_pat_ident(self, it);
    }

    fn visit_use_name(&mut self, it: &syn::UseName) {
        self.0.push((it.ident.unraw(), false));
    }

    fn visit_use_rename(&mut self, it: &syn::UseRename) {
        self.0.push((it.rename.unraw(), false));
    }
}

/// Whether the arguments of a macro that is known may leave the function.
fn may_return(tokens: TokenStream) -> bool {
    let trees = Vec::from_iter(tokens);
    trees.iter().enumerate().any(|(at, tree)| match tree {
        TokenTree::Group(group) => may_return(group.stream()),
        TokenTree::Ident(word) if word == "return" || word == "break" => true,
        _ => {
            let name = macro_name(&trees[at..]).map(Ident::to_string);
            is_punct(tree, '?')
                || name.is_some_and(|name| {
                    !PLAIN_MACROS.contains(&name.as_str())
                        && Operator::named(&name).is_none_or(|it| it == Operator::Tail)
                })
        }
    })
}

impl Inverse<'_> {
    pub(super) fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let depth = self.names.len();
        walk(self);
        self.names.truncate(depth);
    }

    pub(super) fn bind(&mut self, pattern: &Pat) {
        Binds(&mut self.names).visit_pat(pattern);
    }

    pub(super) fn bind_parameters(&mut self) {
        for (at, input) in self.own.function.written_sig.inputs.iter().enumerate() {
            match input {
                _ if at == self.own.continuation.position => {}
                FnArg::Typed(typed) => self.bind(&typed.pat),
                FnArg::Receiver(own) => {
                    self.names.push((own.self_token.into(), own.mutability.is_some()));
                }
            }
        }
    }

    pub(super) fn bind_items(&mut self, block: &Block) {
        for statement in &block.stmts {
            match statement {
                Stmt::Item(Item::Fn(it)) => self.names.push((it.sig.ident.unraw(), false)),
                Stmt::Item(Item::Use(it)) => {
                    Binds(&mut self.names).visit_item_use(it);
                    self.has_glob |= any(it.to_token_stream(), &mut |tree| is_punct(tree, '*'));
                }
                _ => {}
            }
        }
    }

    /// Whether `name` means something of the body's own.
    pub(super) fn is_hidden(&self, name: &Ident) -> bool {
        self.names.iter().any(|(bound, _)| *bound == name.unraw())
    }

    pub(super) fn mutable_variables(&self) -> impl Iterator<Item = &Ident> {
        self.names.iter().filter(|(_, is_mut)| *is_mut).map(|(name, _)| name)
    }

    fn means_k(&self, name: &Ident) -> bool {
        name.unraw() == self.own.continuation.name && !self.is_hidden(name)
    }

    pub(super) fn is_k(&self, expr: &Expr) -> bool {
        matches!(bare(expr), Expr::Path(it) if it.path.get_ident().is_some_and(|it| self.means_k(it)))
    }

    /// Where tokens may mean `k`, and not a field or a macro's `$k`.
    fn mentions_of_k(&self, tokens: TokenStream) -> Vec<Span> {
        let (mut found, mut is_prefixed) = (Vec::new(), false);
        any(tokens, &mut |tree| {
            if matches!(tree, TokenTree::Ident(name) if !is_prefixed && self.means_k(name)) {
                found.push(tree.span());
            }
            is_prefixed = ['.', '$', '\''].iter().any(|prefix| is_punct(tree, *prefix));
            false
        });
        found
    }

    pub(super) fn names_k(&self, expr: &Expr) -> bool {
        !self.mentions_of_k(expr.to_token_stream()).is_empty()
    }

    /// Which of our macros this is, if any.
    pub(super) fn operator(&self, mac: &Macro) -> Option<Operator> {
        let segments = &mac.path.segments;
        let is_ours = segments.len() == 1 || self.own.function.rt.is_named(&segments[0].ident);
        Operator::named(&segments.last()?.ident.to_string()).filter(|_| is_ours)
    }

    fn error(&mut self, at: Span, why: &str) {
        self.found.errors.push(Error::new(at, format!("{why}; {ADVICE}")));
    }

    fn refuse_k(&mut self, at: Span, is_called: bool) {
        let k = &self.own.continuation.name;
        let why = match self.code {
            Code::Macro => format!("a macro hides what becomes of `{k}`: move this use out of it"),
            Code::Nested => format!(
                "only the continuation of a tail call may hold `{k}`, where the callee is this \
                 function or has `continuation` in the same `#[cps]` block"
            ),
            Code::Own if is_called => {
                format!(
                    "work is left after this call of `{k}`: make it the last thing, or `return` it"
                )
            }
            Code::Own => format!(
                "`{k}` can only be called, or passed on in a tail call to this function or to one \
                 with `continuation` in the same `#[cps]` block"
            ),
        };
        self.error(at, &why);
    }

    pub(super) fn refuse_in_tokens(&mut self, tokens: TokenStream) {
        for at in self.mentions_of_k(tokens) {
            self.within(Code::Macro, |this| this.refuse_k(at, false));
        }
    }

    /// Reports `expr`, which is not in tail position, if it uses `k` or passes a continuation.
    pub(super) fn refuse(&mut self, expr: &mut Expr) -> bool {
        match expr {
            Expr::Path(it) if it.path.get_ident().is_some_and(|it| self.means_k(it)) => {
                self.refuse_k(it.path.segments[0].ident.span(), false);
            }
            Expr::Call(it) if self.is_k(&it.func) => {
                self.refuse_k(syn::spanned::Spanned::span(&it.func), true);
                it.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            }
            _ => {
                let passing = self.passing(expr, Mark::None).filter(|_| self.code == Code::Own);
                let Some(passing) = passing else { return false };
                let name = &passing.name;
                let why = format!(
                    "work is left after this call of `{name}`, which is given a continuation: move \
                     that work into the continuation"
                );
                self.error(name.span(), &why);
                self.take_continuation(expr, &passing);
            }
        }
        true
    }

    /// A macro stays as written. It may not use `k`, and it may hide an early exit.
    pub(super) fn look_into(&mut self, mac: &Macro) {
        let is_known = is_one_of(mac, PLAIN_MACROS) || self.operator(mac).is_some();
        if self.code == Code::Own && (!is_known || may_return(mac.tokens.clone())) {
            self.note(Exits::Hidden);
        }
        if self.mentions_of_k(mac.tokens.clone()).is_empty() {
            return;
        }
        let Ok(arguments) = mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        else {
            return self.refuse_in_tokens(mac.tokens.clone());
        };
        self.within(Code::Macro, |this| {
            for argument in arguments {
                let mut value =
                    if let Expr::Assign(named) = argument { *named.right } else { argument };
                this.visit_expr_mut(&mut value);
            }
        });
    }
}
