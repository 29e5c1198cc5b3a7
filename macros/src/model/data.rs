//! An annotated struct or enum.

use super::{Glued, Inherited, Runtime};
use proc_macro2::Ident;
use syn::{DeriveInput, Error, Path};

pub struct DataType {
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
