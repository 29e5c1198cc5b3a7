//! Takes the method chain of `c!(chain, ..)`, with its C operations marked, and gives code in which no
//! plain closure holds one. Only the marks show which closures those are, so annotation calls this.
//!
//! The links of an iterator become one loop. A link of an `Option`, a `Result` or a `bool` becomes a
//! `match`. All other links stay as written.

mod function_arguments;
mod held;
mod item_loop;
mod std_methods;
mod value_link;

use crate::model::{Call, Op, Ops, Role, Runtime};
use crate::syntax::expressions::{tuple, ungrouped};
use crate::syntax::hygiene::generated;
use crate::syntax::tokens::{first_span, replace_idents};
use function_arguments::literal;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};
use std::mem::replace;
pub use std_methods::arities;
use std_methods::{OnItems, OnValue};
use syn::{Error, Expr, ExprClosure, ExprMethodCall, Stmt};

/// The traits that a rewritten chain needs in scope.
pub fn imports(rt: &Runtime) -> Stmt {
    syn::parse_quote!(use #rt::chain::{OfIterator as _, OfUnfinished as _, OfValue as _};)
}

/// What `expr` takes its value from, if it may stand between two links.
pub fn between_links(expr: &mut Expr) -> Option<&mut Expr> {
    let (Expr::Field(syn::ExprField { base: inner, .. })
    | Expr::Group(syn::ExprGroup { expr: inner, .. })
    | Expr::Paren(syn::ExprParen { expr: inner, .. })
    | Expr::Try(syn::ExprTry { expr: inner, .. })) = expr
    else {
        return None;
    };
    let goes_on = matches!(
        ungrouped(inner),
        Expr::Field(_) | Expr::MethodCall(_) | Expr::Paren(_) | Expr::Try(_)
    );
    goes_on.then_some(inner)
}

/// Whether `argument` is a closure literal with a C operation.
pub fn is_c_closure(argument: &Expr, ops: &Ops) -> bool {
    literal(argument).is_some_and(|closure| {
        let stmts = vec![Stmt::Expr((*closure.body).clone(), None)];
        ops.has_own(&syn::Block { brace_token: Default::default(), stmts })
    })
}

/// Takes a name, and whether a closure that has it is `move`. Tells whether that closure surely owns
/// nothing by it.
pub type IsPlain<'a> = dyn Fn(&str, bool) -> bool + 'a;

pub struct Rewriter<'a> {
    ops: &'a mut Ops,
    rt: &'a Runtime,
    is_plain: &'a IsPlain<'a>,
    /// Tells the chain from the others in its body.
    number: usize,
    /// It has written an `.await`, which only a pinned body can hold.
    pub awaits: bool,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        ops: &'a mut Ops,
        rt: &'a Runtime,
        is_plain: &'a IsPlain<'a>,
        number: usize,
    ) -> Self {
        Self { ops, rt, is_plain, number, awaits: false }
    }

    pub fn chain(&mut self, mut expr: Expr) -> syn::Result<Expr> {
        let mut links = Vec::new();
        while let Expr::MethodCall(last) = ungrouped(&expr) {
            let mut last = last.clone();
            expr = replace(&mut last.receiver, Expr::PLACEHOLDER);
            links.push(last);
        }
        if let Some(inner) = between_links(&mut expr) {
            *inner = self.chain(replace(inner, Expr::PLACEHOLDER))?;
        }
        links.reverse();
        let mut rest = &links[..];
        while let Some(first) = rest.first() {
            let mut taken = 1;
            expr = if !self.has_c_closure(first) {
                Expr::MethodCall(ExprMethodCall { receiver: Box::new(expr), ..first.clone() })
            } else if let Some(on_items) = on_items(rest)? {
                taken = on_items.len();
                self.item_loop(expr, &on_items)?
            } else {
                let kind = OnValue::of(first).ok_or_else(|| unknown(&first.method))?;
                self.value_link(expr, kind, first)?
            };
            rest = &rest[taken..];
        }
        Ok(expr)
    }

    fn has_c_closure(&self, link: &ExprMethodCall) -> bool {
        link.args.iter().any(|argument| is_c_closure(argument, self.ops))
    }

    /// A `()` that keeps the body pinned, also if every call in it proves to be N.
    fn mark_await(&mut self, span: Span) -> Expr {
        self.awaits = true;
        self.ops.mark(Op::Awaited(Call::new(span, "closure".to_owned(), Role::Function)), tuple([]))
    }

    /// Makes `value`, which ends with `link`, a call as the user's was. A `match` has to be of the type
    /// that rustc merely expects.
    fn finish(&self, value: TokenStream, link: &ExprMethodCall) -> syn::Result<Expr> {
        // rustc warns of a label that shadows another, as those of a chain in a closure would.
        let value = replace_idents(value, &mut |name, _| {
            let is_label =
                ["__chain_call", "__chain_done", "__chain_end"].iter().any(|it| name == it);
            is_label.then(|| format_ident!("{name}{}", self.number).into_token_stream())
        });
        let wrapper = self.rt.as_written_at(link.method.span(), "Awaited");
        syn::parse2(quote_spanned!(link.paren_token.span.close()=> #wrapper(#value).value()))
    }
}

fn method_call(receiver: Expr, name: &str, at: &Ident) -> Expr {
    let name = Ident::new(name, generated(at.span()));
    let mut call: ExprMethodCall = syn::parse_quote_spanned!(name.span()=> ().#name());
    *call.receiver = receiver;
    Expr::MethodCall(call)
}

/// The type argument `at` of `link`, if it has any.
fn stated_result(at: Option<usize>, link: &ExprMethodCall) -> syn::Result<Option<TokenStream>> {
    let Some(stated) = &link.turbofish else { return Ok(None) };
    let message = "a chain cannot use these type arguments: write the type on the closure, as in `|x| -> Type { .. }`";
    let result = at.and_then(|at| stated.args.get(at));
    result.map(|ty| Some(ty.to_token_stream())).ok_or_else(|| Error::new_spanned(stated, message))
}

fn unknown(method: &Ident) -> Error {
    let message = format!(
        "a C operation cannot pass through the closure of `{method}`: write a loop or a `match`, or keep the call N with `n!(..)`"
    );
    Error::new(method.span(), message)
}

fn wrong_parameters(closure: &ExprClosure, link: &ExprMethodCall, wanted: &str) -> Error {
    let message =
        format!("`{}` calls its closure with other parameters: write `|{wanted}| ..`", link.method);
    Error::new(closure.inputs_begin.span, message)
}

fn not_called(closure: &Expr) -> Error {
    let message =
        "the chain does not call this closure, so it cannot be C code: keep it N with `n!(..)`";
    Error::new(first_span(closure), message)
}

/// The first of `links` up to the one that uses the items, if their names show an iterator.
fn on_items(links: &[ExprMethodCall]) -> syn::Result<Option<Vec<(OnItems, &ExprMethodCall)>>> {
    let mut known = Vec::<(OnItems, _)>::new();
    for link in links {
        let Some(kind) = OnItems::of(link) else { break };
        known.push((kind, link));
        if let OnItems::Consumer(_) = kind {
            return Ok(Some(known));
        }
    }
    let next = links.get(known.len());
    let is_of_items = !known.is_empty() && next.is_some_and(std_methods::is_only_of_iterators);
    if !is_of_items && known.iter().all(|(kind, _)| kind.is_also_of_values()) {
        return Ok(None);
    }
    Err(match next {
        Some(ExprMethodCall { method, .. }) => Error::new(
            method.span(),
            format!(
                "`{method}` cannot follow a C closure in a chain: move it before the closure, or collect into a `Vec` first"
            ),
        ),
        None => Error::new(
            links[known.len() - 1].method.span(),
            "an iterator with a C closure has to be used up inside `c!(chain, ..)`: after this, write `collect`, `sum`, `for_each` or the like",
        ),
    })
}
