//! Stage 1: takes the tokens of an annotated item, and gives its model. Every refusal of an item or
//! an option is made here. Bodies stay unparsed.

mod data_type;
mod declaration;
mod deep_type;
mod enclosing;
mod function_types;
mod import;
mod item;
mod module_types;
mod option_list;
mod outline;
mod task_rules;
mod type_parameters;

use crate::model::{DataType, Operator, Runtime, Standalone, Unit};
use proc_macro2::TokenStream;
use syn::Error;
use syn::parse::{ParseStream, Parser};

pub use declaration::Declaration;
pub use deep_type::deep_type;
pub use function_types::{Reader, TypeWithEffects, as_mark, edit_mark, marks_in};
pub use module_types::{FN_TRAITS, is_marked, names_one_of, surroundings};

pub enum Read {
    Code(Box<Unit>),
    Data(Box<DataType>),
    Import(Box<syn::ItemUse>),
    /// The item stays as written, after this error. Without one, its syntax is wrong, which rustc
    /// reports better than we could.
    Refused(Option<Error>),
}

pub fn item(options: TokenStream, item: TokenStream) -> Read {
    if data_type::is_data(&item)
        && let Ok(data) = syn::parse2(item.clone())
    {
        let data = data_type::data_type(options, data);
        return data.map_or_else(|error| Read::Refused(Some(error)), |it| Read::Data(Box::new(it)));
    }
    if import::is_import(&item)
        && let Ok(it) = syn::parse2(item.clone())
    {
        let import = import::import(options, it);
        return import
            .map_or_else(|error| Read::Refused(Some(error)), |it| Read::Import(Box::new(it)));
    }
    item::unit(options, item).map_or(Read::Refused(None), |it| Read::Code(Box::new(it)))
}

/// Reads `$crate, name!(..)`, which one of our macros passes on outside any annotation.
pub fn standalone(input: TokenStream) -> syn::Result<Standalone> {
    let read = |input: ParseStream<'_>| {
        let rt = Runtime::new(Some(&input.parse()?));
        input.parse::<syn::Token![,]>()?;
        let call: syn::Macro = input.parse()?;
        let operator = Operator::named(&call.path.require_ident()?.to_string());
        let operator = operator.ok_or_else(|| input.error("expected a macro of kont"))?;
        Ok(Standalone { operator, call, rt })
    };
    read.parse2(input)
}
