//! The types that an annotated module declares around a function, where they may hold functions.

use std::collections::HashSet;
use std::rc::Rc;
use syn::{Generics, Ident, Member, Type};

/// A struct, or a variant of an enum.
pub struct Constructor {
    pub variant: Option<Ident>,
    pub fields: Vec<(Member, Type)>,
}

pub enum Definition {
    Alias(Box<Type>),
    Data(Vec<Constructor>),
}

pub struct DeclaredType {
    pub name: Ident,
    pub generics: Generics,
    pub definition: Definition,
    /// The name of its twin.
    pub twin: Option<Ident>,
}

/// Empty if none of a module's types holds a function.
#[derive(Default)]
pub struct ModuleTypes {
    pub types: Vec<DeclaredType>,
    /// The names of the types that may hold a C function.
    pub c_holders: HashSet<String>,
}

#[derive(Clone, Default)]
pub struct Surroundings {
    pub module: Rc<ModuleTypes>,
    /// The generics and the type of the function's `impl`.
    pub own: Option<Rc<(Generics, Type)>>,
}
