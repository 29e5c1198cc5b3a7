//! What the options of `#[cps(..)]` ask for.

use super::Runtime;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Lifetime, Path, Type};

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Side {
    #[default]
    C,
    N,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lowering {
    Closures,
    Pinned,
}

#[derive(Clone)]
pub struct Answer {
    pub lifetime: Option<Lifetime>,
    pub ty: Type,
}

/// What a function takes from its caller's delimiters.
#[derive(Clone, Default)]
pub struct Effects {
    pub answer: Option<Answer>,
    pub throws: Option<Type>,
    pub yields: Option<Type>,
    pub resumes: Option<Type>,
}

impl Effects {
    pub fn is_pure(&self) -> bool {
        self.answer.is_none() && self.throws.is_none() && self.yields.is_none()
    }
}

/// The options that the members of a block inherit.
#[derive(Clone, Default)]
pub struct Inherited {
    pub side: Side,
    pub lowering: Option<Lowering>,
    pub inspect: bool,
    /// The names in `calls(..)`, without `r#`.
    pub calls: Vec<String>,
    pub krate: Option<Path>,
}

#[derive(Clone, Default)]
pub struct Options {
    pub inherited: Inherited,
    pub effects: Effects,
    /// Where the first effect is written.
    pub effects_span: Option<Span>,
    /// Where `local` and `send` are written.
    pub local: Option<Span>,
    pub send: Option<Span>,
    /// `twin` on an impl, or `twin = Name` on a data type.
    pub twin: Option<(Span, Option<Ident>)>,
    /// The parameter that `continuation = k` names.
    pub continuation: Option<Ident>,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::C => Self::N,
            Self::N => Self::C,
        }
    }
}

impl Effects {
    /// The `Fx<..>` that takes these from the caller. `reset` stands for a lifetime left unnamed.
    pub fn ty(&self, reset: &Lifetime, rt: &Runtime) -> TokenStream {
        if self.is_pure() {
            return quote!(#rt::Pure);
        }
        let prompt = self.answer.as_ref().map(|answer| {
            let (lifetime, ty) = (answer.lifetime.as_ref().unwrap_or(reset), &answer.ty);
            quote!(#rt::Prompt<#lifetime, #ty>)
        });
        let label = self.throws.as_ref().map(|ty| quote!(#rt::Throws<#ty>));
        let resume = self.resume_type();
        let yielder = self.yields.as_ref().map(|item| quote!(#rt::Yielder<#item, #resume>));
        let fields =
            [prompt, label, yielder].map(|field| field.unwrap_or_else(|| quote!(#rt::Absent)));
        quote!(#rt::Fx<#(#fields),*>)
    }

    pub fn resume_type(&self) -> Type {
        self.resumes.clone().unwrap_or_else(|| syn::parse_quote!(()))
    }
}
