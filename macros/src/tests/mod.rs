//! Tests of what the macros write. `UPDATE_EXPECT=1 cargo test -p kont-macros` refreshes snapshots.

mod layout;
mod messages;
mod one_pass;
mod reasons;
mod round_trip;
mod snapshots;

use proc_macro2::TokenStream;
use quote::quote;
use std::path::{Path, PathBuf};

fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The files below `folder` with this extension.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|it| it == extension) {
            found.push(path);
        }
    }
    found
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The expansions of those items of `source` that start with `#[cps]`.
fn expand(source: &str) -> TokenStream {
    let expand_item = |item: syn::Item| {
        let split = |input: syn::parse::ParseStream<'_>| {
            Ok((syn::Attribute::parse_outer(input)?, input.parse::<TokenStream>()?))
        };
        let (attrs, rest) = syn::parse::Parser::parse2(split, quote!(#item)).unwrap();
        let (cps, others) =
            attrs.split_first().filter(|(first, _)| first.path().is_ident("cps"))?;
        let options = cps.meta.require_list().map(|list| list.tokens.clone()).unwrap_or_default();
        Some(crate::expand::attribute(options, quote!(#(#others)* #rest)))
    };
    syn::parse_file(source).unwrap().items.into_iter().filter_map(expand_item).collect()
}

/// The sources whose expansions have snapshots.
fn constructs() -> Vec<PathBuf> {
    let mut all = files(&in_workspace("tests/expansion"), "rs");
    all.retain(|path| !path.ends_with("main.rs"));
    assert!(!all.is_empty());
    all
}
