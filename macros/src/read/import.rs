//! Takes a `use` item with the attribute, and gives it back if its options fit.

use crate::model::{Inherited, Options};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Error, ItemUse, Meta, Token, punctuated::Punctuated};

pub fn is_import(item: &TokenStream) -> bool {
    item.clone().into_iter().any(|tree| match tree {
        TokenTree::Ident(word) => word == "use",
        // An `$item` arrives in an invisible group.
        TokenTree::Group(group) => {
            group.delimiter() == Delimiter::None && is_import(&group.stream())
        }
        _ => false,
    })
}

pub fn import(options: TokenStream, item: ItemUse) -> syn::Result<ItemUse> {
    Options::parse(options.clone(), &Inherited::default())?;
    let written =
        syn::parse::Parser::parse2(Punctuated::<Meta, Token![,]>::parse_terminated, options)?;
    // A macro that re-exports the attribute may put `crate = ..` on everything.
    match written.iter().find(|option| !option.path().is_ident("crate")) {
        Some(option) => {
            Err(Error::new_spanned(option, "a `use` takes no options: write `#[cps]` alone"))
        }
        None => Ok(item),
    }
}
