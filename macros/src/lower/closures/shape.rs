//! Takes a written type, and gives its shape: whether a value is `Copy`, may borrow a local, or
//! leaves a temporary behind.

use super::Lowerer;
use crate::syntax::standard::SCALARS;
use syn::{GenericArgument, PathArguments, Type};

#[derive(Clone, PartialEq, Eq)]
pub enum Shape {
    /// `Copy` data of the standard library, without borrows: a number, `()`, `Option<char>`.
    Scalar,
    /// A shared reference, not to a local.
    Ref(Pointee),
    Tuple(Vec<Shape>),
    /// An `Option` of a `Copy` value that is not a scalar.
    Option(Box<Shape>),
    /// Some other `Copy` value that borrows no local.
    Copy,
    /// A `&mut`, not to a local.
    Exclusive,
    /// A standard iterator, without a destructor, that borrows no local.
    Items(Box<Shape>),
    /// Borrows no local, and may need dropping.
    Owned,
    /// Owned, and known not to be `Copy`.
    NotCopy,
    /// May borrow a local, or leave a temporary that needs dropping.
    Unknown,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Pointee {
    Scalar,
    Str,
    /// A slice, an array or a `Vec`.
    Slice(Box<Pointee>),
    Other,
}

impl Shape {
    pub fn is_copy(&self) -> bool {
        match self {
            Self::Scalar | Self::Ref(_) | Self::Option(_) | Self::Copy => true,
            Self::Tuple(parts) => parts.iter().all(Self::is_copy),
            _ => false,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Scalar | Self::Ref(Pointee::Scalar))
    }

    /// Whether it can be a temporary without anything noticing when that ends.
    pub fn has_no_destructor(&self) -> bool {
        self.is_copy() || matches!(self, Self::Items(_) | Self::Exclusive)
    }

    pub fn tuple(parts: Vec<Self>) -> Self {
        match parts {
            _ if parts.iter().all(|part| *part == Self::Scalar) => Self::Scalar,
            _ if parts.contains(&Self::Unknown) => Self::Unknown,
            _ if parts.iter().all(Self::is_copy) => Self::Tuple(parts),
            _ => Self::Owned,
        }
    }

    pub fn optional(self) -> Self {
        match self {
            Self::Scalar | Self::Unknown => self,
            _ if self.is_copy() => Self::Option(Box::new(self)),
            _ => Self::Owned,
        }
    }

    /// What a `for` loop over it gives.
    pub fn item(&self) -> Self {
        match self {
            Self::Items(item) => (**item).clone(),
            Self::Ref(Pointee::Slice(element)) => Self::Ref((**element).clone()),
            Self::Unknown => Self::Unknown,
            _ => Self::Owned,
        }
    }
}

impl Pointee {
    /// The value read out from behind a reference, which only a `Copy` one can be.
    pub fn read(&self) -> Shape {
        if *self == Self::Scalar { Shape::Scalar } else { Shape::Copy }
    }
}

/// The name and the type arguments of a type such as `Vec<T>`.
fn named(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = ty else { return None };
    let last = path
        .segments
        .last()
        .filter(|_| path.segments.len() == 1 || path.segments[0].ident == "kont")?;
    let mut arguments = Vec::new();
    if let PathArguments::AngleBracketed(angled) = &last.arguments {
        for argument in &angled.args {
            if let GenericArgument::Type(ty) = argument {
                arguments.push(ty);
            }
        }
    }
    Some((last.ident.to_string(), arguments))
}

impl Lowerer<'_> {
    pub(super) fn shape_of_type(&self, ty: &Type) -> Shape {
        let all = |types: &[&Type]| match Shape::tuple(
            types.iter().map(|ty| self.shape_of_type(ty)).collect(),
        ) {
            Shape::Tuple(_) => Shape::Copy,
            shape => shape,
        };
        match ty {
            Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => {
                self.shape_of_type(elem)
            }
            Type::Never(_) => Shape::Scalar,
            Type::FnPtr(_) => Shape::Copy,
            Type::Reference(reference) if reference.mutability.is_some() => Shape::Exclusive,
            Type::Reference(reference) => Shape::Ref(self.pointee_of_type(&reference.elem)),
            Type::Tuple(tuple) => {
                Shape::tuple(tuple.elems.iter().map(|ty| self.shape_of_type(ty)).collect())
            }
            _ => {
                match named(ty).as_ref().map(|(name, arguments)| (name.as_str(), &arguments[..])) {
                    Some((name, [])) if SCALARS.contains(&name) => Shape::Scalar,
                    Some(("Option", [inner])) => self.shape_of_type(inner).optional(),
                    Some(("Result", parts @ [_, _])) => all(parts),
                    Some(("Prompt" | "Label", [_])) if self.has_operators => Shape::Copy,
                    Some(("Arc" | "Box" | "Continuation" | "Rc" | "String" | "Vec", _)) => {
                        Shape::NotCopy
                    }
                    _ => Shape::Owned,
                }
            }
        }
    }

    fn pointee_of_type(&self, ty: &Type) -> Pointee {
        let slice = |element| Pointee::Slice(Box::new(self.pointee_of_type(element)));
        match (ty, named(ty).as_ref().map(|(name, arguments)| (name.as_str(), &arguments[..]))) {
            (
                Type::Slice(syn::TypeSlice { elem, .. }) | Type::Array(syn::TypeArray { elem, .. }),
                _,
            ) => slice(elem),
            (_, Some(("str", []))) => Pointee::Str,
            _ if self.shape_of_type(ty) == Shape::Scalar => Pointee::Scalar,
            _ => Pointee::Other,
        }
    }
}
