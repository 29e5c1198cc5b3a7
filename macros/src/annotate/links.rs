//! `c!(chain, ..)`: annotates the links of a method chain, whose closure literals are C code.

use super::{Annotator, Context, Mode};
use crate::desugar::chain::{self, Rewriter};
use crate::model::Role;
use crate::syntax::expressions::{bare, ungrouped_mut};
use crate::syntax::hygiene::{generated, parenthesized};
use crate::syntax::tokens::first_span;
use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::visit_mut::VisitMut;
use syn::{Error, Expr, ExprClosure, ExprMethodCall, Macro, Token};

/// The chain of `c!(chain, ..)`, if that is what `mac` is.
pub fn as_chain(mac: &Macro) -> Option<syn::Result<Expr>> {
    let read = |input: ParseStream<'_>| {
        if input.parse::<Ident>()? != "chain" {
            return Ok(None);
        }
        input.parse::<Token![,]>()?;
        let chain = input.parse::<proc_macro2::TokenStream>()?;
        Ok(Some(chain))
    };
    let tokens = mac.parse_body_with(read).ok()??;
    let one = |input: ParseStream<'_>| {
        Ok((input.parse::<Expr>()?, input.parse::<Option<Token![,]>>()?).0)
    };
    let mut chain = syn::parse::Parser::parse2(one, tokens).ok();
    let is_chain =
        |it: &mut Expr| matches!(it, Expr::MethodCall(_)) || chain::between_links(it).is_some();
    let message = "`chain` takes method calls: write `c!(chain, items.iter().any(|x| f(x)))`";
    Some(chain.take_if(is_chain).ok_or_else(|| Error::new_spanned(&mac.tokens, message)))
}

impl Annotator<'_> {
    pub(super) fn chain(&mut self, mut expr: Expr) -> syn::Result<Expr> {
        // No delimiter is in reach and each C call runs to its end, so std's own chain does the same.
        if !self.is_c_code() {
            let span = first_span(&expr);
            self.visit_expr_mut(&mut expr);
            return Ok(parenthesized(expr, span));
        }
        self.within(Context { mode: Mode::C, ..self.context }, |this| this.links(&mut expr))?;
        self.chains += 1;
        let mut rewriter = Rewriter::new(&mut self.found.ops, self.rt, self.chains);
        let expr = rewriter.chain(expr);
        if rewriter.awaits {
            self.note_operator();
        }
        expr
    }

    fn links(&mut self, expr: &mut Expr) -> syn::Result<()> {
        if let Some(inner) = chain::between_links(expr) {
            return self.links(inner);
        }
        let is_visible = self.has_visible_callee(expr);
        let Some(link) = as_link(expr).filter(|_| !is_visible) else {
            self.visit_expr_mut(expr);
            return Ok(());
        };
        self.links(&mut link.receiver)?;
        for at in 0..link.args.len() {
            let arities = chain::arities(link, at);
            match ungrouped_mut(&mut link.args[at]) {
                Expr::Closure(closure) if closure.asyncness.is_none() => {
                    self.link_closure(closure)?
                }
                name @ Expr::Path(_) if !arities.is_empty() => {
                    self.link_function(name, &arities)?
                }
                other => self.visit_expr_mut(other),
            }
        }
        Ok(())
    }

    fn link_closure(&mut self, closure: &mut ExprClosure) -> syn::Result<()> {
        let first = self.found.ops.calls().count();
        self.scoped(|this| {
            closure.inputs.iter().for_each(|input| this.bind_declared(input));
            this.visit_closure_body(closure, None);
        });
        let tail = self.found.ops.calls().skip(first).find(|call| call.role == Role::Tail);
        let message = "`tail!` cannot replace the closure of a chain: write `c!` here";
        tail.map_or(Ok(()), |tail| Err(Error::new(tail.span, message)))
    }

    /// `map(f)` means `map(|x| f(x))`, if that call is C.
    fn link_function(&mut self, name: &mut Expr, arities: &[usize]) -> syn::Result<()> {
        let Some(&arity) =
            arities.iter().find(|it| arities.len() == 1 || self.arity_of(name) == Some(**it))
        else {
            self.visit_expr_mut(name);
            return Ok(());
        };
        let span = generated(first_span(name));
        let parameters =
            Vec::from_iter((0..arity).map(|at| Ident::new(&format!("__argument{at}"), span)));
        let mut closure =
            syn::parse_quote_spanned!(span=> |#(#parameters),*| #name(#(#parameters),*));
        self.link_closure(&mut closure)?;
        let closure = Expr::Closure(closure);
        if chain::is_c_closure(&closure, &self.found.ops) {
            *name = closure;
        }
        Ok(())
    }

    /// How many parameters a function value or a sibling of this name has.
    fn arity_of(&self, name: &Expr) -> Option<usize> {
        if let Some(value) = self.side_of(name) {
            return Some(value.glued.function()?.inputs.len());
        }
        let Expr::Path(path) = bare(name) else { return None };
        let name = path.path.segments.last()?.ident.unraw();
        let sibling = self.siblings.functions.iter().find(|it| it.sig.ident.unraw() == name)?;
        Some(sibling.sig.inputs.len())
    }
}

fn as_link(expr: &mut Expr) -> Option<&mut ExprMethodCall> {
    if let Expr::MethodCall(link) = expr { Some(link) } else { None }
}
