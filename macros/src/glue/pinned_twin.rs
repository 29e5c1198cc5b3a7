//! Takes an `async` block, and gives the C call that runs it with a function's effects.

use crate::model::{Frame, Function, effects_pattern, effects_type};
use crate::syntax::tokens::{any, is_punct};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;

/// A twin with the function's effects, whose body is the `async` block `future`.
pub fn pinned_twin(
    function: &Function,
    frame: Frame,
    output: &Type,
    future: &TokenStream,
    span: Span,
) -> TokenStream {
    let (rt, at, effects) = (&function.rt, function.rt.at(span), effects_type(function));
    let fx = effects_pattern(function);
    let may_borrow = any(quote!(#output), &mut |it| is_punct(it, '&') || is_punct(it, '\''));
    let checked = if may_borrow { quote!(returning::<#output, _>) } else { quote!(typed) };
    let inlined = function.inlined();
    let future = quote!(#rt::#checked(#inlined #future));
    let twin = Ident::new(if frame == Frame::Brief { "brief_twin" } else { "pinned_twin" }, span);
    quote_spanned!(span=> #at::#twin::<#output, #effects, _, _>(move |#fx| #future, #rt::Future::poll))
}

/// A twin with the function's effects, whose body is these `async` statements.
pub fn pinned_statements(function: &Function, statements: &TokenStream) -> TokenStream {
    let future = quote!(async move { #statements });
    pinned_twin(function, Frame::Lasting, &syn::parse_quote!(_), &future, Span::call_site())
}
