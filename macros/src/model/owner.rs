//! What the caller of a free function that the attribute cannot see knows of the twin's owner.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::Expr;

#[derive(Clone)]
pub enum Owner {
    /// It has to be the function that this path names.
    Named(Box<Expr>),
    /// It may be an `answer` function, whose N entry no code can name.
    Unchecked,
}

impl Owner {
    /// The twin's result, given the call that has it with its owner.
    pub fn check(&self, call: &Expr, span: Span) -> TokenStream {
        let Self::Named(function) = self else { return quote_spanned!(span=> #call.unchecked()) };
        quote_spanned!(span=> match #call {
            __claimed => {
                let __function = #function;
                if false { __claimed.infer(__function); }
                __claimed.checked(__function)
            }
        })
    }
}
