//! An annotated function: its two signatures, its options, and its body as the user's own tokens.

use super::{Effects, Options, Runtime, Side, SignatureGlue, Survey};
use crate::syntax::attributes;
use crate::syntax::tokens::has_ident;
use crate::syntax::types::is_unit;
use proc_macro2::{Group, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Path, ReturnType, Signature, Type, Visibility};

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
    pub fn effects(&self) -> &Effects {
        &self.options.effects
    }

    pub fn is_n(&self) -> bool {
        self.options.inherited.side == Side::N
    }

    /// Whether its twin takes what its N entry does not.
    pub fn has_c_signature(&self) -> bool {
        self.task().is_some() || !self.effects().is_pure() || self.glue.is_marked() && !self.is_n()
    }

    /// An impl may give any method of a `#[cps]` trait a twin that takes control.
    pub fn takes_control(&self) -> bool {
        self.has_c_signature() || matches!(self.home, Home::Trait(_)) && !self.returns_impl_trait()
    }

    /// The attribute for the closures and `async` blocks that hold the body. Inlining gives the
    /// direct mode and the machine an instance each. It would take a target's features from them.
    pub fn inlined(&self) -> Option<TokenStream> {
        let has_features = attributes::has(&self.attrs, "target_feature");
        (!has_features).then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]))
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
        has_ident(self.sig.output.to_token_stream(), &["impl"])
    }

    /// Whether `yield_!` makes it a coroutine, and not an iterator.
    pub fn is_coroutine(&self) -> bool {
        self.effects().yields.is_some()
            && (self.effects().resumes.is_some() || !is_unit(&self.return_type()))
    }
}
