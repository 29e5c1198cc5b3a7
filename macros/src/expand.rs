//! The driver: takes a macro's input, calls each stage once and in order, and gives the expansion.

use crate::model::Route;
use crate::read::{self, Read};
use crate::{annotate, choose, desugar, emit, inspect, lower};
use proc_macro2::TokenStream;
use quote::quote;

pub fn attribute(options: TokenStream, item: TokenStream) -> TokenStream {
    match read::item(options, item.clone()) {
        Read::Code(mut unit) => {
            desugar::unit(&mut unit);
            let annotated = annotate::unit(&unit);
            let plans = choose::unit(&unit, annotated);
            let lowered = lower::unit(&unit, plans);
            let emitted = emit::unit(&unit, &lowered);
            inspect::unit(&unit, &lowered, &emitted);
            emitted.item
        }
        Read::Data(data) => {
            let emitted = emit::data_type(&data);
            inspect::data_type(&data, &emitted);
            emitted
        }
        Read::Import(item) => emit::import(&item),
        Read::Refused(error) => {
            let error = error.map(syn::Error::into_compile_error);
            quote!(#error #item)
        }
    }
}

/// The derive that the attribute leaves on deep data.
pub fn derive(input: TokenStream, route: Route) -> TokenStream {
    read::deep_type(input).map_or_else(syn::Error::into_compile_error, |data| {
        let emitted = emit::deep_type(&data, route);
        inspect::deep_type(&data, &emitted);
        emitted
    })
}

/// One of our macros outside any annotation has no functions to choose among or to emit.
pub fn standalone(input: TokenStream) -> TokenStream {
    match read::standalone(input) {
        Ok(call) => lower::standalone(annotate::standalone(&call), &call.rt),
        Err(error) => error.into_compile_error(),
    }
}
