//! Takes syntax, and gives text for a person to read.

use proc_macro2::TokenStream;
use quote::ToTokens;

/// prettyplease panics at syntax that it does not know.
pub fn pretty(file: &syn::File) -> String {
    let format = std::panic::AssertUnwindSafe(|| prettyplease::unparse(file));
    std::panic::catch_unwind(format).unwrap_or_else(|_| file.to_token_stream().to_string())
}

/// The text of a type, for a message.
pub fn as_written(ty: &TokenStream) -> String {
    let Ok(file) = syn::parse2(quote::quote!(type T = #ty;)) else { return ty.to_string() };
    let text = pretty(&file).split_whitespace().collect::<Vec<_>>().join(" ");
    text.trim_start_matches("type T = ").trim_end_matches(';').to_owned()
}
