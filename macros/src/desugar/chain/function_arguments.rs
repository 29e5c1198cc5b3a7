//! Takes a closure literal of a chain, and gives it in a form that may hold C operations: its body in
//! place, or an async closure.

use crate::model::{Op, Ops, Runtime, Survey};
use crate::syntax::expressions::bare;
use crate::syntax::hygiene::generated;
use crate::syntax::tokens::{any, has_ident, is_punct};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit::{self, Visit};
use syn::{Expr, ExprClosure, ReturnType};

pub fn literal(argument: &Expr) -> Option<&ExprClosure> {
    let Expr::Closure(closure) = bare(argument) else { return None };
    closure.asyncness.is_none().then_some(closure)
}

/// The user's span gives it the capture rules of the user's edition.
fn async_keyword(closure: &ExprClosure) -> syn::token::Async {
    syn::token::Async(closure.inputs_begin.span)
}

pub fn as_async(closure: &ExprClosure) -> ExprClosure {
    ExprClosure { asyncness: Some(async_keyword(closure)), ..closure.clone() }
}

/// Whether the body may hold a `return` or a `?`, which in place would leave the function.
pub fn may_leave(closure: &ExprClosure, ops: &Ops) -> bool {
    let mut search = Exits { ops, loops: 0, found: false };
    search.visit_expr(&closure.body);
    search.found
}

/// A call of a closure that borrows all that it captures, and so needs no value of its own. Its result
/// has the type `result`, if that is given.
pub fn in_place(
    closure: &ExprClosure,
    arguments: &[TokenStream],
    result: Option<TokenStream>,
    ops: &Ops,
    rt: &Runtime,
) -> TokenStream {
    let span = generated(closure.inputs_begin.span);
    let (rt, body, patterns) = (rt.at(span), &closure.body, closure.inputs.iter());
    let names = (0..arguments.len()).map(|at| Ident::new(&format!("__parameter{at}"), span));
    let names = Vec::from_iter(names);
    let result = match &closure.output {
        ReturnType::Type(_, ty) => ty.to_token_stream(),
        ReturnType::Default => result.unwrap_or_else(|| quote!(_)),
    };
    // A parameter lasts as long as the call, whatever its pattern takes of it.
    let call = |values: &[TokenStream]| {
        quote_spanned!(span=>
            #(let mut #names = #values; let #patterns = #names;)*
            #rt::typed::<#result>(match true { true => #body, false => #rt::chain::not_taken() })
        )
    };
    if !may_leave(closure, ops) {
        let call = call(arguments);
        return quote_spanned!(span=> ({ #call }));
    }
    let values = Vec::from_iter(names.iter().map(ToTokens::to_token_stream));
    let (keyword, call) = (async_keyword(closure), call(&values));
    let block = quote_spanned!(closure.inputs_end.span=> #keyword {});
    let mut block: syn::ExprAsync = syn::parse_quote!(#block);
    block.block.stmts.push(syn::Stmt::Expr(
        Expr::Verbatim(quote_spanned!(span=>
            if let #rt::Some(__result) = #rt::None::<#result> { return __result; }
            let (#(#names,)*) = __arguments.take();
            #call
        )),
        None,
    ));
    quote_spanned!(span=> ({ let __arguments = #rt::Moved((#(#arguments,)*)); #block.await }))
}

struct Exits<'a> {
    ops: &'a Ops,
    loops: usize,
    found: bool,
}

impl Exits<'_> {
    fn tokens(&mut self, tokens: TokenStream) {
        self.found |= Survey::of(tokens.clone()).unknown_macro.is_some()
            || has_ident(tokens.clone(), &["break", "continue", "return"])
            || any(tokens, &mut |tree| is_punct(tree, '?'));
    }
}

impl Visit<'_> for Exits<'_> {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_macro(&mut self, mac: &syn::Macro) {
        self.tokens(mac.to_token_stream());
    }

    fn visit_expr(&mut self, expr: &Expr) {
        if let Some((Op::Macro(template), _)) = self.ops.get(expr) {
            self.visit_macro(&template.0);
        }
        match expr {
            Expr::Async(_) | Expr::Closure(_) => return,
            Expr::Return(_) | Expr::Try(_) => self.found = true,
            // This is a mistake, which rustc reports in an `async` block.
            Expr::Break(syn::ExprBreak { label: None, .. })
            | Expr::Continue(syn::ExprContinue { label: None, .. }) => {
                self.found |= self.loops == 0
            }
            Expr::Verbatim(tokens) => self.tokens(tokens.clone()),
            _ => {}
        }
        let is_loop =
            usize::from(matches!(expr, Expr::ForLoop(_) | Expr::Loop(_) | Expr::While(_)));
        self.loops += is_loop;
        visit::visit_expr(self, expr);
        self.loops -= is_loop;
    }
}
