//! An annotated struct or enum.
//!
//! Deep data takes two steps. The attribute sees a [`MarkedType`], and puts a derive of kont's in the
//! place of std's. That derive sees a [`DeepType`], with `cfg` applied, and knows the route.

use super::{Glued, Inherited, Runtime};
use proc_macro2::{Ident, Span, TokenStream};
use syn::{DeriveInput, Error, Expr, Member, Path};

pub enum DataType {
    WithTwin(TwinnedType),
    Marked(MarkedType),
}

pub struct TwinnedType {
    pub item: DeriveInput,
    /// The name that `twin = ..` gives to its C twin.
    pub twin: Ident,
    /// The fields of the struct, or of each variant, as glue sees them.
    pub fields: Vec<Vec<Glued>>,
    /// The paths of its `C![..]`s.
    pub marks: Vec<Path>,
    pub options: Inherited,
    pub rt: Runtime,
    pub errors: Vec<Error>,
}

pub struct DataOptions {
    pub twin: Option<Ident>,
    /// `drop` or `drop = expr`.
    pub drop: Option<(Span, Option<Expr>)>,
    pub inherited: Inherited,
}

/// The helper attribute in which the first step tells the second `(options) (replaced) (kept)`.
pub const HANDOVER: &str = "cps_data";

pub struct MarkedType {
    /// Without the derives that are replaced.
    pub item: DeriveInput,
    /// Where among its attributes kont's derive goes, if it needs one.
    pub place: Option<usize>,
    pub written_options: TokenStream,
    /// With their paths as written.
    pub replaced: Vec<(Derived, Path)>,
    /// Derives that stay std's, though deep data may pass through the type's parameters.
    pub kept: Vec<Derived>,
    pub options: Inherited,
    pub rt: Runtime,
}

/// The traits whose derived impls recurse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derived {
    Clone,
    Debug,
    Hash,
    PartialEq,
    PartialOrd,
    Ord,
}

impl Derived {
    pub const ALL: [Self; 6] =
        [Self::Clone, Self::Debug, Self::Hash, Self::PartialEq, Self::PartialOrd, Self::Ord];

    pub fn name(self) -> Ident {
        let names = ["Clone", "Debug", "Hash", "PartialEq", "PartialOrd", "Ord"];
        Ident::new(names[self as usize], Span::mixed_site())
    }
}

/// Whether the runtime can move to a new segment.
#[derive(Clone, Copy)]
pub enum Route {
    WithNet,
    WithoutNet,
}

pub struct DeepType {
    pub item: DeriveInput,
    /// The struct, or each variant.
    pub forms: Vec<DataForm>,
    pub replaced: Vec<Derived>,
    pub kept: Vec<Derived>,
    pub drop: Option<Dropped>,
    /// The integer that `repr` names.
    pub repr: Option<Ident>,
    pub is_packed: bool,
    pub options: Inherited,
    pub rt: Runtime,
    pub error: Option<Error>,
}

pub enum Dropped {
    Struct,
    Enum { placeholder: TokenStream },
}

pub struct DataForm {
    pub variant: Option<Ident>,
    pub discriminant: Option<Expr>,
    pub parts: Vec<Part>,
}

/// A field.
pub struct Part {
    pub index: usize,
    pub member: Member,
    pub outline: Outline,
    /// Whether std's `==` compares it ahead of the others.
    pub is_scalar: bool,
    /// Where its type is written.
    pub span: Span,
}

/// What the syntax shows of a field's type.
pub enum Outline {
    /// It names only primitives and std's types of them, so it cannot recurse.
    Plain,
    /// The type's own parameter at this place, not counting lifetimes.
    Parameter(usize),
    Tuple(Vec<Outline>),
    /// With its arguments, but for lifetimes.
    Other(Vec<Outline>),
}

impl Outline {
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Plain)
    }
}

impl DataForm {
    pub fn may_recurse(&self) -> bool {
        self.parts.iter().any(|part| !part.outline.is_plain())
    }
}
