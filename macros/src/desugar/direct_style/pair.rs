//! Takes a function in CPS and its inverted body, and gives the two functions that stand for it.

use super::{Exits, InCps, direct_signature};
use crate::model::{Function, Options, Parameters, Receiver};
use crate::read::Declaration;
use crate::syntax::attributes::{self, LINT_LEVELS, arguments};
use crate::syntax::hygiene::local;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::{Attribute, Block, Meta, Signature, Visibility};

/// A function in the place of `written`. Its own braces keep the item's span, and so its lints.
fn like(
    written: &Function,
    options: Options,
    (attrs, vis, sig): (TokenStream, Visibility, Signature),
    statements: TokenStream,
) -> Function {
    let mut body = Group::new(Delimiter::Brace, statements);
    body.set_span(written.body_span());
    let attrs = Attribute::parse_outer.parse2(attrs).unwrap_or_default();
    let declaration = Declaration { attrs, vis, sig, body: written.body.as_ref().and(Some(body)) };
    Function::new(declaration, options, written.home.clone(), written.module)
}

fn inherited(written: &Function) -> Options {
    Options { inherited: written.options.inherited.clone(), ..Options::default() }
}

/// A lint that is expected may come in either function.
fn for_either(attribute: &Meta) -> TokenStream {
    if attributes::name(attribute) != "expect" {
        return attribute.to_token_stream();
    }
    let lints = arguments(attribute);
    quote!(allow(#(#lints),*))
}

pub fn direct(own: &InCps<'_>, body: &Block) -> Function {
    let written = own.function;
    let mut attrs = attributes::map(&written.attrs, &|attribute| {
        let name = attributes::name(attribute);
        let is_of_body = ["cfg", "cold", "inline", "track_caller"].contains(&name.as_str());
        (is_of_body || LINT_LEVELS.contains(&name.as_str())).then(|| for_either(attribute))
    });
    // These would fault code that the user did not write.
    attrs.extend(quote!(#[doc(hidden)] #[allow(clippy::let_and_return, clippy::needless_lifetimes, clippy::unnecessary_wraps, clippy::used_underscore_items)]));
    let mut options = inherited(written);
    if own.needs.exits != Exits::None {
        // An answer that never comes, such as `exit(1)`, is thrown too.
        attrs.extend(quote!(#[allow(unreachable_code)]));
        options.effects.throws = Some(own.continuation.answer.clone());
    }
    let vis = match &written.vis {
        Visibility::Public(_) => syn::parse_quote!(pub(crate)),
        narrower => narrower.clone(),
    };
    let statements = own.delimited(body).stmts;
    like(written, options, (attrs, vis, direct_signature::of(own)), quote!(#(#statements)*))
}

/// The function with the written signature. Its siblings go past it, so rustc sees no use of theirs.
pub fn entry(own: &InCps<'_>, direct: &Function, is_called_by_sibling: bool) -> Function {
    let (written, rt) = (own.function, &own.function.rt);
    let mut parameters = Parameters::of(written);
    let sig = parameters.signature(&written.written_sig, Receiver::PassedOn);
    let sig = syn::parse2(sig.to_token_stream()).unwrap_or(sig);
    let position = own.continuation.position - usize::from(parameters.receiver.is_some());
    let k = parameters.others.remove(position).argument;
    let call = parameters.call(direct, &direct.sig.ident);
    let values = (0..own.continuation.values.len()).map(|at| local(&format!("__value{at}")));
    let values = quote!(#(#values),*);
    let pattern =
        if own.continuation.values.len() == 1 { values.clone() } else { quote!((#values)) };
    let statements = if own.needs.exits == Exits::None {
        quote!(let #pattern = #call; #k(#values))
    } else {
        let caught = own.operator("catch", written.sig.ident.span(), &quote!(move || #call));
        let answer = local("__answer");
        quote!(match #caught { #rt::Ok(#pattern) => #k(#values), #rt::Err(#answer) => #answer })
    };
    let mut attrs = attributes::map(&written.attrs, &|attribute| Some(for_either(attribute)));
    attrs.extend(is_called_by_sibling.then(|| quote!(#[allow(dead_code)])));
    let mut options = inherited(written);
    // These are about the body.
    (options.inherited.lowering, options.inherited.inspect) = (None, false);
    like(written, options, (attrs, written.vis.clone(), sig), statements)
}

/// The signature alone, which keeps callers compiling beside an error.
pub fn stand_in(written: &Function) -> Function {
    let (attrs, rt) = (&written.attrs, &written.rt);
    let head =
        (quote!(#(#attrs)* #[allow(unused)]), written.vis.clone(), written.written_sig.clone());
    like(written, inherited(written), head, quote!(#rt::unreachable!()))
}
