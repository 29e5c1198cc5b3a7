//! `c!(chain, ..)`: annotates the links of a method chain, whose closure literals are C code.

use super::generator_calls::Wanted;
use super::scope::{Binding, Scope};
use super::{Annotator, Context, Mode};
use crate::desugar::chain::{self, Rewriter};
use crate::model::{Function, Role};
use crate::syntax::expressions::{bare, ungrouped_mut};
use crate::syntax::hygiene::{generated, parenthesized};
use crate::syntax::standard::SCALARS;
use crate::syntax::tokens::{any, first_span};
use crate::syntax::types::receiver_type;
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Expr, ExprClosure, Macro, Token};

/// The chain of `c!(chain, ..)`, if that is what `mac` is.
pub fn as_chain(mac: &Macro) -> Option<syn::Result<Expr>> {
    let read = |input: ParseStream<'_>| {
        if input.parse::<Ident>()? != "chain" {
            return Ok(None);
        }
        input.parse::<Token![,]>()?;
        let chain = input.parse::<TokenStream>()?;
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
        let (scope, function) = (&self.scope, self.function);
        // Outside an annotation, the variables around are out of sight.
        let is_plain =
            |name: &str, is_move| function.is_some_and(|own| is_plain(name, is_move, scope, own));
        let mut rewriter = Rewriter::new(&mut self.found.ops, self.rt, &is_plain, self.chains);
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
        if is_visible || !matches!(expr, Expr::MethodCall(_)) {
            self.visit_expr_mut(expr);
            return Ok(());
        }
        self.want_iterators(expr, None);
        let Expr::MethodCall(link) = expr else { return Ok(()) };
        // A link is N, whatever the next one wants of it.
        Wanted::take(&mut link.attrs);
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

/// Whether `name` is no variable, or a reference or a number whose copy would stay the same as it.
fn is_plain(name: &str, is_move: bool, scope: &Scope, function: &Function) -> bool {
    // A word of a format string may be no identifier.
    if !name.is_ascii() || !name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return name.is_ascii();
    }
    let variable = Ident::new(name, Span::call_site());
    let receiver = function.sig.receiver().filter(|_| name == "self");
    let ty = match (scope.get(&variable), receiver) {
        (Some(Binding::Typed(ty, _)), _) => ty.clone(),
        (None, Some(own)) => receiver_type(own).to_token_stream().to_string(),
        // A macro may have declared it.
        (None | Some(Binding::Item), _) => {
            return !is_move || function.survey.unknown_macro.is_none();
        }
        (Some(_), _) => return false,
    };
    let is_mutable = || {
        let (mut follows_mut, all) = (
            false,
            function
                .sig
                .inputs
                .to_token_stream()
                .into_iter()
                .chain(function.body.to_token_stream()),
        );
        any(all.collect(), &mut |tree| {
            let word = if let TokenTree::Ident(word) = tree {
                word.unraw().to_string()
            } else {
                String::new()
            };
            std::mem::replace(&mut follows_mut, word == "mut") && word == name
        })
    };
    (ty.starts_with('&') || SCALARS.contains(&ty.as_str())) && !(is_move && is_mutable())
}
