//! The procedural macros of `kont`. Depend on that crate instead.
//!
//! `expand` runs the stages: `read` the item and its options, `annotate` each body's C operations,
//! `choose` which functions to transform, `lower` those, `emit` the result and `inspect` it. Each
//! stage imports only from earlier ones, and from `syntax`, `model` and `glue`, which lie below all.

mod annotate;
mod choose;
mod desugar;
mod emit;
mod expand;
mod glue;
mod inspect;
mod lower;
mod manual;
mod model;
mod read;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

#[proc_macro_attribute]
pub fn cps(options: TokenStream, item: TokenStream) -> TokenStream {
    with_stack_for(item.into(), |item| expand::attribute(options.into(), item))
}

/// One of the other macros, outside any annotation: `standalone!($crate, reset!(..))`.
#[doc(hidden)]
#[proc_macro]
pub fn standalone(input: TokenStream) -> TokenStream {
    with_stack_for(input.into(), expand::standalone)
}

/// What `#[cps]` leaves on a type. The runtime exports one of these two.
#[doc(hidden)]
#[proc_macro_derive(DataWithNet, attributes(cps_data))]
pub fn data_with_net(item: TokenStream) -> TokenStream {
    with_stack_for(item.into(), |item| expand::derive(item, model::Route::WithNet))
}

#[doc(hidden)]
#[proc_macro_derive(DataWithoutNet, attributes(cps_data))]
pub fn data_without_net(item: TokenStream) -> TokenStream {
    with_stack_for(item.into(), |item| expand::derive(item, model::Route::WithoutNet))
}

/// A page of the manual, for rustdoc: `manual_page!("tour")`.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    manual::page(name.into()).into()
}

/// syn recurses as deep as the input nests, and `a + b + ..` nests once for each operand.
fn with_stack_for(
    input: proc_macro2::TokenStream,
    expand: impl FnOnce(proc_macro2::TokenStream) -> proc_macro2::TokenStream,
) -> TokenStream {
    const STACK_PER_TOKEN: usize = 48 << 10;
    let needed = (syntax::tokens::nesting_bound(&input) + 16) * STACK_PER_TOKEN;
    stacker::maybe_grow(needed, needed, || syntax::edition::adapted(expand(input))).into()
}
