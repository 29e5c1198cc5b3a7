//! Takes the receiver and the arguments of some links, and gives each a variable.
//!
//! They are evaluated in their order, as the scrutinee of a `match`. So their temporaries last as long
//! as they would in std's chain.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

/// The values that the links hold, as one nested tuple.
pub struct Held {
    value: TokenStream,
    /// Their names, in the same shape.
    shape: TokenStream,
    pub names: Vec<Ident>,
}

impl Held {
    fn name(at: usize, span: Span) -> Ident {
        Ident::new(&format!("__held{at}"), span)
    }

    pub fn source(value: &Expr, span: Span) -> Self {
        let name = Self::name(0, span);
        Self { value: quote_spanned!(span=> (#value,)), shape: quote!((#name,)), names: vec![name] }
    }

    pub fn add(&mut self, value: impl ToTokens, span: Span) -> Ident {
        let (Self { value: before, shape, .. }, name) =
            (&*self, Self::name(self.names.len(), span));
        (self.value, self.shape) = (quote!((#before, #value)), quote!((#shape, #name)));
        self.names.push(name.clone());
        name
    }

    /// Adds a value that needs the names of those before it.
    pub fn add_after(&mut self, value: &TokenStream, span: Span) -> Ident {
        let (before, shape) = (self.value.clone(), self.shape.clone());
        let (variables, name) = (self.variables(0, span), self.add(value, span));
        let all = &self.shape;
        self.value = quote_spanned!(span=> match #before { #shape => { #variables let #name = #value; #all } });
        name
    }

    /// Makes each a variable. The last `folded` drop first, from the end, and then the others in order.
    fn variables(&self, folded: usize, span: Span) -> TokenStream {
        let (others, folded) = self.names.split_at(self.names.len() - folded);
        let names = others.iter().rev().chain(folded);
        quote_spanned!(span=> #(let mut #names = #names;)*)
    }

    /// Evaluates the values, and then `statements`, which have them as [`Held::variables`].
    pub fn around(&self, folded: usize, statements: &TokenStream, span: Span) -> TokenStream {
        let (Self { value, shape, .. }, variables) = (self, self.variables(folded, span));
        quote_spanned!(span=> match #value { #shape => { #variables #statements } })
    }
}
