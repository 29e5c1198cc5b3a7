//! A type as glue sees it: where the functions in it are, and how each is held.

use super::Effects;
use proc_macro2::TokenStream;
use syn::{Path, Type};

/// A type, as glue sees it.
#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a signature has only a few")]
pub enum Glued {
    /// Holds nothing to convert, and is written so on both sides.
    Base(Type),
    /// Holds functions that glue cannot reach. It is the C type on both sides, and says why.
    Unreachable {
        c_type: Type,
        error: syn::Error,
        function: Option<Box<FunctionType>>,
    },
    Function(Box<FunctionType>),
    /// A data type, and its twin where that can be named directly.
    Data {
        n_type: Type,
        c_type: Option<Type>,
    },
    Tuple(Vec<Glued>),
    Array(Box<Glued>, syn::Expr),
    /// The path is without its arguments.
    Container(Container, Path, Vec<Glued>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Box,
    Deep,
    Option,
    Result,
    Vec,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FnKind {
    Fn,
    FnMut,
    FnOnce,
}

#[derive(Clone)]
pub enum Holder {
    Direct,
    /// The `&`, its lifetime and its `mut`.
    Reference(TokenStream),
    /// `Box`, `Rc` or `Arc`.
    Pointer(Path),
}

#[derive(Clone)]
pub struct FunctionType {
    pub holder: Holder,
    pub is_dyn: bool,
    pub kind: FnKind,
    /// The lifetimes of its `for<..>`.
    pub binder: Vec<syn::Lifetime>,
    pub inputs: Vec<Glued>,
    pub output: Glued,
    pub effects: Effects,
    /// Such as `Send` or a lifetime.
    pub other_bounds: Vec<syn::TypeParamBound>,
}

impl Glued {
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Tuple(parts) | Self::Container(_, _, parts) => parts,
            Self::Array(element, _) => std::slice::from_ref(element),
            _ => &[],
        }
    }

    /// Whether `test` holds of this type or of one that it contains, functions' own types aside.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    /// Whether its two sides differ.
    pub fn converts(&self) -> bool {
        self.any(&|it| matches!(it, Self::Function(_) | Self::Data { .. }))
    }

    pub fn unreachable(&self) -> Option<&syn::Error> {
        match self {
            Self::Unreachable { error, .. } => Some(error),
            _ => self.parts().iter().find_map(Self::unreachable),
        }
    }

    pub fn function(&self) -> Option<&FunctionType> {
        if let Self::Function(function) = self { Some(function) } else { None }
    }

    /// Whether converting it makes a temporary, which the result borrows.
    pub fn is_borrowed_function(&self) -> bool {
        self.function().is_some_and(|function| matches!(function.holder, Holder::Reference(_)))
    }
}
