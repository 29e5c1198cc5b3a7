//! All that one attribute sees: its functions, and the tokens around them.

use super::{Function, Home, Inherited, Operator, Runtime};
use proc_macro2::{Group, TokenStream};
use syn::{Attribute, Error, Macro};

pub enum Member {
    /// An index into [`Unit::functions`].
    Function(usize),
    /// Two of them, in the place of one that was written.
    Pair([usize; 2]),
    Block(Box<ItemBlock>),
    Other(TokenStream),
}

/// An `impl`, a `trait` or an inline `mod`.
pub struct ItemBlock {
    pub attrs: Vec<Attribute>,
    pub head: TokenStream,
    pub braces: Group,
    pub members: Vec<Member>,
    pub home: Home,
    pub options: Inherited,
}

pub struct Unit {
    pub functions: Vec<Function>,
    pub errors: Vec<Error>,
    /// The item that the attribute is on.
    pub root: Member,
}

/// One of our macros outside any annotation.
pub struct Standalone {
    pub operator: Operator,
    pub call: Macro,
    pub rt: Runtime,
}
