//! Takes the name of a page of the manual, and gives its text with links that work in rustdoc.

use proc_macro2::TokenStream;
use quote::quote;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

pub fn page(name: TokenStream) -> TokenStream {
    let text = syn::parse2::<syn::LitStr>(name).and_then(|name| {
        for_rustdoc(&name.value()).map_err(|error| syn::Error::new(name.span(), error))
    });
    text.map_or_else(syn::Error::into_compile_error, |text| quote!(#text))
}

/// The package holds a copy. A checkout has a link in its place, which Windows may not follow.
fn folder() -> PathBuf {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    Some(package.join("docs")).filter(|it| it.is_dir()).unwrap_or_else(|| package.join("../docs"))
}

fn for_rustdoc(name: &str) -> io::Result<String> {
    let (folder, mut out) = (folder(), String::new());
    let text = fs::read_to_string(folder.join(name).with_extension("md"))?;
    let mut rest = &text[..];
    while let Some((before, after)) = rest.split_once("](") {
        let (target, after) = after.split_once(')').unwrap_or((after, ""));
        let (path, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        out += before;
        rest = after;
        let label = out.rfind('[').unwrap_or_default();
        if path.starts_with("../") {
            // rustdoc has no copy of the repository's other files.
            out.remove(label);
        } else if let Some(page) = path.strip_suffix(".md") {
            out += &format!("](crate::manual::{}{anchor})", page.replace('-', "_"));
        } else if Path::new(path).extension().is_some_and(|it| it == "svg") {
            out.truncate(label.saturating_sub("!".len()));
            let chart = fs::read_to_string(folder.join(path))?;
            out += &format!("<div style='overflow-x: auto'>{}</div>", chart.trim());
        } else {
            out += &format!("]({target})");
        }
    }
    Ok(out + rest)
}
