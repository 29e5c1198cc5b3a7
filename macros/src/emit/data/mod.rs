//! Takes an annotated struct or enum, and gives the items that stand in its place.

mod twin_type;
use crate::model::DataType;
use proc_macro2::TokenStream;

pub fn data_type(data: &DataType) -> TokenStream {
    twin_type::with_twin(data)
}
