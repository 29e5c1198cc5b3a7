//! The kinds of delimiter, and the hidden variables and arguments that name those in reach.

use super::{Effects, Runtime};
use crate::syntax::hygiene::local;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// The kinds of delimiter. A hidden variable names the nearest of each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    Reset,
    Here,
    Generator,
}

impl Delimiter {
    pub const ALL: [Self; 3] = [Self::Reset, Self::Here, Self::Generator];

    pub fn variable(self) -> Ident {
        local(match self {
            Self::Reset => "__prompt",
            Self::Here => "__label",
            Self::Generator => "__yielder",
        })
    }
}

/// A set of [`Delimiter`]s.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct Delimiters(u8);

impl Delimiters {
    pub const NONE: Self = Self(0);

    pub fn of(effects: &Effects) -> Self {
        let declared =
            [effects.answer.is_some(), effects.throws.is_some(), effects.yields.is_some()];
        let kinds = Delimiter::ALL.into_iter().zip(declared).filter(|(_, declared)| *declared);
        kinds.fold(Self::NONE, |set, (kind, _)| set.with(kind))
    }

    pub fn with(self, kind: Delimiter) -> Self {
        Self(self.0 | 1 << kind as u8)
    }

    pub fn without(self, kind: Delimiter) -> Self {
        Self(self.0 & !(1 << kind as u8))
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn minus(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// A pattern for any `Fx` that has these, which binds their variables.
    pub fn pattern(self, rt: &Runtime) -> TokenStream {
        let fields = Delimiter::ALL.map(|kind| {
            if self.has(kind) { kind.variable().into_token_stream() } else { quote!(_) }
        });
        if self == Self::NONE { quote!(_) } else { quote!(#rt::Fx(#(#fields),*)) }
    }

    pub fn has(self, kind: Delimiter) -> bool {
        self.with(kind) == self
    }

    pub fn covers(self, other: Self) -> bool {
        self.union(other) == self
    }

    pub fn variables(self) -> impl Iterator<Item = Ident> {
        Delimiter::ALL.into_iter().filter(move |kind| self.has(*kind)).map(Delimiter::variable)
    }

    /// `Fx(..)` of their variables, as an expression or a pattern.
    pub fn fx(self, rt: &TokenStream, span: Span) -> TokenStream {
        let fields = Delimiter::ALL.map(|kind| match kind.variable() {
            mut variable if self.has(kind) => {
                variable.set_span(span);
                quote!(#variable)
            }
            _ => quote_spanned!(span=> #rt::Absent),
        });
        quote_spanned!(span=> #rt::Fx(#(#fields),*))
    }
}
