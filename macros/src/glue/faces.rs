//! Takes the arguments and the result of a function from one of its faces to the other.

use super::Converter;
use crate::model::{Function, Glued, Parameter, Parameters, Runtime, Side, SignatureGlue};
use crate::syntax::attributes;
use proc_macro2::TokenStream;
use quote::quote;

impl Parameters {
    /// Statements that take the arguments to the side `to`.
    pub fn convert(&self, function: &Function, to: Side) -> TokenStream {
        let glued =
            self.others.iter().zip(&function.glue.inputs).filter(|(_, glued)| glued.converts());
        let convert = |(Parameter { attrs, argument, .. }, glued): (&Parameter, &Glued)| {
            let (cfg, value) = (
                attributes::only_cfg(attrs),
                Converter::to(to, &function.rt).convert(glued, &quote!(#argument)),
            );
            quote!(#cfg let #argument = #value;)
        };
        glued.map(convert).collect()
    }

    /// `n2c` of the function: calls its N entry with the twin's arguments.
    pub fn call_entry(&self, function: &Function) -> TokenStream {
        let call = self.call(function, &function.sig.ident);
        if !function.glue.is_marked() {
            return call;
        }
        let (arguments, result) = (
            self.convert(function, Side::N),
            function.glue.convert_result(call, Side::C, &function.rt),
        );
        quote!({ #arguments #result })
    }
}

impl SignatureGlue {
    /// Takes the function's `result` to the side `to`.
    pub fn convert_result(&self, result: TokenStream, to: Side, rt: &Runtime) -> TokenStream {
        self.output
            .iter()
            .fold(result, |result, glued| Converter::to(to, rt).convert(glued, &result))
    }
}
