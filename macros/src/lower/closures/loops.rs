//! Takes a loop with C calls, and gives a `while` that applies its body, as a closure of the mutable
//! variables.

use super::code::Code;
use super::regions::{Arrival, Destination, Outline};
use super::shape::Shape;
use super::{Lowerer, Result, desugar, obstacle};
use crate::model::is_c_statement;
use crate::syntax::hygiene::local;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Block, Expr, Label, Pat, Type};

/// What a `for` loop runs over.
struct Items {
    pattern: Pat,
    iterable: Expr,
    item: Shape,
}

impl Lowerer<'_> {
    pub(super) fn repetition(
        &mut self,
        expr: Expr,
        ty: Option<&Type>,
        code: &mut Code,
    ) -> Result<Expr> {
        let (whole, items) = match expr {
            Expr::While(it) if it.attrs.is_empty() => (desugar::while_loop(it), None),
            Expr::Loop(it) if it.attrs.is_empty() => (it, None),
            Expr::ForLoop(mut it) if it.attrs.is_empty() => {
                it.expr = Box::new(self.value(*it.expr, None, code)?);
                if !it.body.stmts.iter().any(is_c_statement) {
                    return Ok(Expr::ForLoop(it));
                }
                let item = self.shape(&it.expr).item();
                if item == Shape::Unknown {
                    return obstacle(
                        &it.expr,
                        "a loop's iterator may borrow a local or a temporary",
                    );
                }
                let items = Items { pattern: *it.pat, iterable: self.plain(*it.expr)?, item };
                let loop_token = syn::token::Loop(it.for_token.span);
                (
                    syn::ExprLoop { attrs: Vec::new(), label: it.label, loop_token, body: it.body },
                    Some(items),
                )
            }
            other => return obstacle(&other, "a loop with a C call has an attribute"),
        };
        let outline = Outline::of(&Expr::Loop(whole.clone()), whole.loop_token.span);
        self.join(&outline, None, ty.cloned(), code, |this, after, _| {
            this.turns(whole.label, items, whole.body, after)
        })
    }

    fn turns(
        &mut self,
        label: Option<Label>,
        items: Option<Items>,
        body: Block,
        after: Destination,
    ) -> Result<TokenStream> {
        let (rt, cx, join) = (self.input.rt, local("__cx"), self.regions.len() - 1);
        let state = self.open_turn(label.map(|label| label.name))?;
        let body = self.branch(|this, code| {
            if let Some(Items { pattern, item, .. }) = &items {
                if !item.is_copy() && !matches!(pattern, Pat::Ident(_)) {
                    return obstacle(pattern, "a loop takes apart items that may need dropping");
                }
                this.bind(pattern, item)?;
            }
            this.block(body, Destination::NextTurn(join + 1), code)
        })?;
        self.regions.pop();
        let inlined = self.inlined.clone();
        let (pattern, iterable, exhausted) = match items {
            Some(Items { pattern, iterable, .. }) => {
                self.note_arrival(after, Some(Shape::Scalar));
                let result = self.result(join, &Arrival::unit())?;
                (quote!(#pattern), quote!(#iterable), quote!(|(#(#state,)*)| #result))
            }
            None => (quote!(()), quote!(#rt::forever()), quote!(|_| #rt::unreachable!())),
        };
        Ok(quote! {
            let mut __turns = #rt::Turns::new(#cx, #iterable, (#(#state,)*), #inlined move |#cx, (#(mut #state,)*), #pattern| #body);
            while let #rt::Some((__body, __state, __item)) = __turns.next_turn() {
                __turns.end_turn(__body(#cx, __state, __item));
            }
            __turns.finish(#cx, #exhausted)
        })
    }
}
