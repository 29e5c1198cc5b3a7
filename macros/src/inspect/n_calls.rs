//! Takes a function as written, and gives its N calls that look recursive: those that have the name of
//! a function of the unit, or one in `calls(..)`. Each comes with the reason, and with the form that
//! would make it C.

use crate::model::{Findings, Function, Home, Operator};
use crate::syntax::expressions::{bare, ungrouped};
use crate::syntax::tokens::has_ident;
use crate::syntax::visit::{self, Visit};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::fmt;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Expr, Macro, Token};

pub struct NCall {
    pub name: Ident,
    pub why: Why,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Why {
    FunctionIsN,
    HeldBack(&'static str),
    InClosure,
    InBlock,
    InNestedFunction,
    MarkedN,
    InMacro,
    Link,
    Value,
    NoTwins,
    InTraitImpl,
    Receiver,
    Path,
    Effects,
    CalleeIsDirect,
    CallerIsDirect,
    Hidden,
}

impl fmt::Display for NCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        let either = format!("write `c!(..)` around it, or `#[cps(calls({name}))]`");
        let (reason, form) = match self.why {
            Why::FunctionIsN => ("this function is annotated N", "make it `#[cps]`"),
            Why::HeldBack(why) => {
                return write!(
                    f,
                    "this function stays in direct style, as {why}; write `c!(..)` around the call"
                );
            }
            Why::InClosure => (
                "it is in a plain closure",
                "write `c!(chain, ..)` around std's methods, a loop, or a `C![..]` parameter",
            ),
            Why::InBlock => ("it is in an `async` or `const` block", "move it out"),
            Why::InNestedFunction => {
                ("it is in a nested function", "put `#[cps]` on that, and `c!(..)` around the call")
            }
            Why::MarkedN => ("it is in `n!`", "remove that"),
            Why::InMacro => ("it is among another macro's arguments", "write `c!(..)` around it"),
            Why::Link => ("it is a link of a chain", "write `c!(..)` around it"),
            Why::Value => (
                "the function is passed as a value",
                "write `c!(chain, ..)` around std's methods, or a closure for a `C![..]` parameter",
            ),
            Why::NoTwins => (
                "this impl has no twins",
                "put `#[cps]` on the trait and `#[cps(twin)]` here, or call an inherent method with `c!(..)`",
            ),
            Why::InTraitImpl => {
                ("in a trait impl the name may mean another method", either.as_str())
            }
            Why::Receiver => {
                ("its receiver is not `self`, or the method is another type's", either.as_str())
            }
            Why::Path => ("its path may mean another function", either.as_str()),
            Why::Effects => (
                "the effects that its callee declares are not in reach",
                "declare them here too, or add their delimiter",
            ),
            Why::CallerIsDirect => (
                "no C call leads back to this function",
                "write `c!(..)` around it if an N call does",
            ),
            Why::CalleeIsDirect => (
                "its callee stays in direct style",
                "make the N calls in that C, or write `c!(..)` around this one",
            ),
            Why::Hidden => (
                "a local name or a glob import may hide the function",
                "write `c!(..)` around it, with the function's path",
            ),
        };
        write!(f, "{reason}; {form}")
    }
}

/// `stays_direct` has an answer for each of `functions`.
pub fn find(
    own: &Function,
    found: &Findings,
    functions: &[Function],
    stays_direct: &[bool],
) -> Vec<NCall> {
    let Some(Ok(body)) = own.body.as_ref().map(|body| syn::parse2(body.to_token_stream())) else {
        return Vec::new();
    };
    let around =
        if own.is_n() { Some(Why::FunctionIsN) } else { found.held_back.map(Why::HeldBack) };
    let c_calls = found.ops.calls().map(|call| place(call.span)).collect();
    let mut search = Search { own, functions, stays_direct, c_calls, around, calls: Vec::new() };
    search.visit_block(&body);
    search.calls.sort_by_key(|call| place(call.name.span()));
    search.calls
}

fn place(span: Span) -> (usize, usize) {
    (span.unwrap().line(), span.unwrap().column())
}

struct Search<'a> {
    own: &'a Function,
    functions: &'a [Function],
    stays_direct: &'a [bool],
    /// Where the names of the C calls stand.
    c_calls: Vec<(usize, usize)>,
    /// What keeps all unmarked calls here N.
    around: Option<Why>,
    calls: Vec<NCall>,
}

impl Search<'_> {
    fn namesakes(&self, name: &Ident) -> impl Iterator<Item = (&Function, bool)> {
        let all = self.functions.iter().zip(self.stays_direct.iter().copied());
        all.filter(move |(it, _)| it.sig.ident.unraw() == name.unraw())
    }

    fn is_direct(&self) -> bool {
        self.namesakes(&self.own.sig.ident)
            .any(|(it, is_direct)| is_direct && std::ptr::eq(it, self.own))
    }

    fn note(&mut self, name: &Ident, why: Why) {
        let is_known = self.is_listed(name) || self.namesakes(name).next().is_some();
        if !is_known || self.c_calls.contains(&place(name.span())) {
            return;
        }
        let why = match self.around.unwrap_or(why) {
            Why::InMacro if self.lacks_twins(name) => Why::NoTwins,
            why => why,
        };
        self.calls.push(NCall { name: name.clone(), why });
    }

    fn is_listed(&self, name: &Ident) -> bool {
        self.own.options.inherited.calls.contains(&name.unraw().to_string())
    }

    fn lacks_twins(&self, name: &Ident) -> bool {
        let mut namesakes = self.namesakes(name).peekable();
        namesakes.peek().is_some() && namesakes.all(|(it, _)| matches!(it.home, Home::Twinless(_)))
    }

    /// Why a call of `name` is N in C code. `is_meant` tells the siblings that its spelling can mean.
    fn why(&self, name: &Ident, is_meant: impl Fn(&Function) -> bool, otherwise: Why) -> Why {
        let is_listed = self.is_listed(name);
        let is_here = |it: &Function| it.module == self.own.module && is_meant(it);
        match self.namesakes(name).find(|(it, _)| is_listed || is_here(it)) {
            Some((callee, _)) if !callee.effects().is_pure() => Why::Effects,
            _ if self.lacks_twins(name) => Why::NoTwins,
            Some((_, true)) => Why::CalleeIsDirect,
            Some(_) if self.is_direct() => Why::CallerIsDirect,
            Some(_) => Why::Hidden,
            None if is_listed => Why::Hidden,
            None if matches!(self.own.home, Home::TwinImpl(_)) => Why::InTraitImpl,
            None => otherwise,
        }
    }

    fn within(&mut self, why: Option<Why>, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.around, why);
        visit(self);
        self.around = outer;
    }

    /// The arguments of a call or of a macro.
    fn arguments<'e>(
        &mut self,
        arguments: impl IntoIterator<Item = &'e Expr>,
        closures_are_c: bool,
    ) {
        for argument in arguments {
            match bare(argument) {
                Expr::Closure(closure) if closures_are_c => self.visit_expr(&closure.body),
                Expr::Path(path) => {
                    let last = &path.path.segments[path.path.segments.len() - 1].ident;
                    // A bare name that only a method has is a variable's.
                    let is_free = self.namesakes(last).next().is_none()
                        || self.namesakes(last).any(|(it, _)| matches!(it.home, Home::Free));
                    let is_parameter =
                        has_ident(self.own.sig.inputs.to_token_stream(), &[&last.to_string()]);
                    if path.path.get_ident().is_none() || is_free && !is_parameter {
                        self.note(last, Why::Value);
                    }
                }
                _ => self.visit_expr(argument),
            }
        }
    }

    fn takes_c_functions(&self, name: &Ident) -> bool {
        self.namesakes(name).any(|(it, _)| it.glue.is_marked())
    }

    fn links(&mut self, expr: &Expr) {
        match bare(expr) {
            Expr::MethodCall(link) if !is_self(&link.receiver) => {
                self.links(&link.receiver);
                self.note(&link.method, Why::Link);
                self.arguments(&link.args, true);
            }
            Expr::Try(syn::ExprTry { expr: inner, .. })
            | Expr::Field(syn::ExprField { base: inner, .. }) => self.links(inner),
            other => self.visit_expr(other),
        }
    }

    /// Finds `name(..)` in what cannot be parsed.
    fn tokens(&mut self, tokens: TokenStream) {
        let trees = Vec::from_iter(tokens);
        for (at, tree) in trees.iter().enumerate() {
            match (tree, trees.get(at + 1)) {
                (TokenTree::Group(group), _) => self.tokens(group.stream()),
                (TokenTree::Ident(name), Some(TokenTree::Group(next)))
                    if next.delimiter() == Delimiter::Parenthesis =>
                {
                    self.note(name, Why::InMacro);
                }
                _ => {}
            }
        }
    }
}

fn is_self(receiver: &Expr) -> bool {
    matches!(ungrouped(receiver), Expr::Path(it) if it.path.is_ident("self"))
}

impl Visit<'_> for Search<'_> {
    fn visit_item(&mut self, item: &syn::Item) {
        self.within(Some(Why::InNestedFunction), |this| visit::visit_item(this, item));
    }

    fn visit_macro(&mut self, mac: &Macro) {
        let Ok(arguments) = mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        else {
            return self.tokens(mac.tokens.clone());
        };
        let operator =
            mac.path.segments.last().and_then(|last| Operator::named(&last.ident.to_string()));
        let is_chain =
            matches!(arguments.first(), Some(Expr::Path(it)) if it.path.is_ident("chain"));
        let has_closure = matches!(arguments.last().map(bare), Some(Expr::Closure(_)));
        let in_c_code = self.around.filter(|why| *why != Why::InMacro);
        match operator {
            None => self.within(self.around.or(Some(Why::InMacro)), |this| {
                this.arguments(&arguments, false)
            }),
            Some(Operator::N) => {
                self.within(Some(Why::MarkedN), |this| this.arguments(&arguments, false))
            }
            Some(Operator::C) if is_chain => self
                .within(in_c_code, |this| arguments.iter().skip(1).for_each(|it| this.links(it))),
            Some(Operator::Go | Operator::Yield) => self.arguments(&arguments, false),
            Some(_) if has_closure => self.within(None, |this| this.arguments(&arguments, true)),
            Some(_) => self.arguments(&arguments, false),
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        let in_n_code = |why| {
            self.around.filter(|it| matches!(it, Why::FunctionIsN | Why::MarkedN)).or(Some(why))
        };
        let own = self.own;
        let is_own_method = |it: &Function| match (&own.home, &it.home) {
            (Home::Inherent(own), Home::Inherent(other)) => own == other,
            (Home::Trait(_), Home::Trait(_)) => true,
            _ => false,
        };
        match expr {
            Expr::Closure(closure) => {
                self.within(in_n_code(Why::InClosure), |this| this.visit_expr(&closure.body))
            }
            Expr::Async(_) | Expr::Const(_) => {
                self.within(in_n_code(Why::InBlock), |this| visit::visit_expr(this, expr))
            }
            Expr::MethodCall(call) => {
                self.visit_expr(&call.receiver);
                let is_meant = |it: &Function| is_self(&call.receiver) && is_own_method(it);
                self.note(&call.method, self.why(&call.method, is_meant, Why::Receiver));
                self.arguments(&call.args, self.takes_c_functions(&call.method));
            }
            Expr::Call(call) => {
                let Expr::Path(syn::ExprPath { path, .. }) = ungrouped(&call.func) else {
                    return visit::visit_expr(self, expr);
                };
                let (first, name) =
                    (&path.segments[0].ident, &path.segments[path.segments.len() - 1].ident);
                let is_meant = |it: &Function| match path.segments.len() {
                    1 => matches!(it.home, Home::Free),
                    2 => first == "Self" && is_own_method(it),
                    _ => false,
                };
                self.note(name, self.why(name, is_meant, Why::Path));
                self.arguments(&call.args, self.takes_c_functions(name));
            }
            _ => visit::visit_expr(self, expr),
        }
    }
}
