//! Takes the tokens of one function, and gives its model.

use super::type_parameters;
use crate::model::{Function, Home, Options, Runtime, Side, SignatureGlue, Survey};
use crate::syntax::tokens::is_punct;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Signature, Token, Visibility};

/// A function as written.
pub struct Declaration {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub sig: Signature,
    /// Starts with the inner attributes, if any. A trait's required method has none.
    pub body: Option<Group>,
}

impl Declaration {
    /// Whether the next item is a function.
    pub fn is_next(input: ParseStream<'_>) -> bool {
        let ahead = input.fork();
        let _ = Attribute::parse_outer(&ahead);
        let _ = ahead.parse::<Visibility>();
        let _ = ahead.parse::<Option<Token![const]>>();
        let _ = ahead.parse::<Option<Token![async]>>();
        let _ = ahead.parse::<Option<Token![unsafe]>>();
        let _ = ahead.parse::<Option<syn::Abi>>();
        ahead.peek(Token![fn])
    }
}

impl Parse for Declaration {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (attrs, vis, sig) = (Attribute::parse_outer(input)?, input.parse()?, input.parse()?);
        if input.parse::<Option<Token![;]>>()?.is_some() {
            return Ok(Self { attrs, vis, sig, body: None });
        }
        let mut tree: TokenTree = input.parse()?;
        // A `$body:block` arrives in an invisible group.
        loop {
            match tree {
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    return Ok(Self { attrs, vis, sig, body: Some(group) });
                }
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    tree = syn::parse2(group.stream())?;
                }
                other => return Err(syn::Error::new(other.span(), "expected a function body")),
            }
        }
    }
}

impl ToTokens for Declaration {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { attrs, vis, sig, body } = self;
        let body = body.as_ref().map_or_else(|| quote!(;), ToTokens::to_token_stream);
        tokens.extend(quote!(#(#attrs)* #vis #sig #body));
    }
}

impl Function {
    pub fn new(declaration: Declaration, options: Options, home: Home, module: usize) -> Self {
        let Declaration { mut attrs, vis, sig: mut written_sig, body } = declaration;
        let body = body.map(|body| take_inner_attributes(body, &mut attrs));
        let survey = body.as_ref().map(|body| Survey::of(body.stream())).unwrap_or_default();
        if survey.has_our_macro {
            // clippy asks this of no macro call, and a `shift!` may need its place for its type.
            attrs.push(syn::parse_quote!(#[allow(clippy::semicolon_if_nothing_returned)]));
        }
        let rt = Runtime::new(options.inherited.krate.as_ref());
        let mut errors = Vec::new();
        let parameters = type_parameters::to_impl_types(&mut written_sig, &mut errors);
        let mut glue = SignatureGlue { parameters, ..SignatureGlue::of(&written_sig, &rt) };
        glue.errors.append(&mut errors);
        let [mut sig, n_sig] = [Side::C, Side::N].map(|side| {
            let mut face = glue.apply(&written_sig, side, &rt);
            type_parameters::to_names(&mut face, &glue.parameters);
            face
        });
        let has_entry = options.effects.answer.is_none();
        let entry_converts =
            has_entry && options.inherited.side == Side::C && home.trait_path().is_none();
        let is_shortened =
            entry_converts && glue.shorten_borrows(&mut sig, &body.to_token_stream());
        Self {
            attrs,
            vis,
            sig,
            n_sig,
            written_sig,
            glue,
            twin_can_call_entry: has_entry && !is_shortened,
            body,
            survey,
            options,
            misread: false,
            home,
            module,
            rt,
        }
    }
}

fn take_inner_attributes(body: Group, attrs: &mut Vec<Attribute>) -> Group {
    if !body.stream().into_iter().next().is_some_and(|first| is_punct(&first, '#')) {
        return body;
    }
    let split = |input: ParseStream<'_>| Ok((Attribute::parse_inner(input)?, input.parse()?));
    let Ok((inner, rest)) = syn::parse::Parser::parse2(split, body.stream()) else { return body };
    attrs.extend(inner.into_iter().map(|attr| Attribute { style: syn::AttrStyle::Outer, ..attr }));
    let mut stripped = Group::new(Delimiter::Brace, rest);
    stripped.set_span(body.span());
    stripped
}
