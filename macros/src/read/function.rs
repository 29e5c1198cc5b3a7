//! A function, with its body as the user's own tokens.

use super::options::{Effects, Options, Side};
use super::survey::Survey;
use crate::glue::SignatureGlue;
use crate::names::Runtime;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Path, ReturnType, Signature, Token, Type, Visibility};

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

/// What a function is a member of.
#[derive(Clone)]
pub enum Home {
    Free,
    /// Holds the self type as text: impls of one type see each other's methods.
    Inherent(String),
    /// An impl of this trait, or its definition, with no place for twins.
    Twinless(Path),
    /// `#[cps(twin)] impl`.
    TwinImpl(Path),
    /// `#[cps] trait`.
    Trait(Path),
}

impl Home {
    pub fn trait_path(&self) -> Option<&Path> {
        match self {
            Self::Free | Self::Inherent(_) => None,
            Self::Twinless(path) | Self::TwinImpl(path) | Self::Trait(path) => Some(path),
        }
    }

    /// Whether the twin is a method of a trait, and so may be called through `dyn`.
    pub fn has_trait_twins(&self) -> bool {
        matches!(self, Self::TwinImpl(_) | Self::Trait(_))
    }
}

/// An annotated function.
pub struct Function {
    /// Outer and inner ones.
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    /// With each `C![T]` as its C type.
    pub sig: Signature,
    /// With each `C![T]` as `T`, where glue can reach.
    pub n_sig: Signature,
    pub written_sig: Signature,
    pub glue: SignatureGlue,
    /// If not, rustc cannot tell from C calls that the N entry is in use.
    pub twin_can_call_entry: bool,
    /// Without its inner attributes.
    pub body: Option<Group>,
    pub survey: Survey,
    pub options: Options,
    /// Its options were wrong, so its body would only give further errors.
    pub misread: bool,
    pub home: Home,
    /// Numbers the inline module that holds it.
    pub module: usize,
    pub rt: Runtime,
}

impl Function {
    pub fn new(declaration: Declaration, options: Options, home: Home, module: usize) -> Self {
        let Declaration { mut attrs, vis, sig: written_sig, body } = declaration;
        let body = body.map(|body| take_inner_attributes(body, &mut attrs));
        let survey = body.as_ref().map(|body| Survey::of(body.stream())).unwrap_or_default();
        if survey.has_our_macro {
            // clippy asks this of no macro call, and a `shift!` may need its place for its type.
            attrs.push(syn::parse_quote!(#[allow(clippy::semicolon_if_nothing_returned)]));
        }
        let rt = Runtime::new(options.inherited.krate.as_ref());
        let glue = SignatureGlue::of(&written_sig, &rt);
        let [mut sig, n_sig] = [Side::C, Side::N].map(|side| glue.apply(&written_sig, side, &rt));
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

    pub fn effects(&self) -> &Effects {
        &self.options.effects
    }

    pub fn is_n(&self) -> bool {
        self.options.inherited.side == Side::N
    }

    pub fn body_span(&self) -> Span {
        self.body.as_ref().map_or_else(|| self.sig.ident.span(), Group::span)
    }

    pub fn return_type(&self) -> Type {
        match &self.sig.output {
            ReturnType::Default => syn::parse_quote!(()),
            ReturnType::Type(_, ty) => (**ty).clone(),
        }
    }

    pub fn returns_impl_trait(&self) -> bool {
        crate::tokens::has_ident(self.sig.output.to_token_stream(), &["impl"])
    }

    /// Whether `yield_!` makes it a coroutine, and not an iterator.
    pub fn is_coroutine(&self) -> bool {
        self.effects().yields.is_some()
            && (self.effects().resumes.is_some() || !is_unit(&self.return_type()))
    }
}

/// The type of a parameter, which a receiver may leave unwritten.
pub fn type_of(input: &syn::FnArg) -> Type {
    match input {
        syn::FnArg::Receiver(own) => receiver_type(own),
        syn::FnArg::Typed(typed) => (*typed.ty).clone(),
    }
}

pub fn receiver_type(own: &syn::Receiver) -> Type {
    let this = proc_macro2::Ident::new("Self", own.self_token.span);
    match &own.kind {
        syn::ReceiverKind::Typed(_, ty) => (**ty).clone(),
        syn::ReceiverKind::Reference(and, lifetime, mutability) => {
            syn::parse_quote!(#and #lifetime #mutability #this)
        }
        _ => syn::parse_quote!(#this),
    }
}

pub fn is_unit(ty: &Type) -> bool {
    matches!(ty, Type::Tuple(tuple) if tuple.elems.is_empty())
}

fn take_inner_attributes(body: Group, attrs: &mut Vec<Attribute>) -> Group {
    if !body.stream().into_iter().next().is_some_and(|first| crate::tokens::is_punct(&first, '#')) {
        return body;
    }
    let split = |input: ParseStream<'_>| Ok((Attribute::parse_inner(input)?, input.parse()?));
    let Ok((inner, rest)) = syn::parse::Parser::parse2(split, body.stream()) else { return body };
    attrs.extend(inner.into_iter().map(|attr| Attribute { style: syn::AttrStyle::Outer, ..attr }));
    let mut stripped = Group::new(Delimiter::Brace, rest);
    stripped.set_span(body.span());
    stripped
}
