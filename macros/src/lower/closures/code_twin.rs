//! Takes a lowered body that captures nothing, and gives the twin that runs it.

use crate::model::{Function, Parameters, effects_pattern, effects_type, inferred};
use crate::syntax::hygiene::{generated, local};
use proc_macro2::TokenStream;
use quote::quote_spanned;

/// A twin whose body is the closure `|cx, arguments, effects| step`.
pub fn twin_of_code(
    function: &Function,
    parameters: &Parameters,
    patterns: &TokenStream,
    step: &TokenStream,
) -> TokenStream {
    let (span, cx) = (generated(function.body_span()), local("__cx"));
    let rt = function.rt.at(span);
    let receiver = parameters.receiver.iter();
    let arguments = parameters.others.iter().map(|parameter| &parameter.argument);
    let (output, effects) =
        (inferred(&function.return_type(), &function.rt), effects_type(function));
    let (fx, inlined) = (effects_pattern(function), function.inlined());
    quote_spanned! {span=>
        let __arguments = (#(#receiver,)* #(#arguments,)*);
        let __body = #rt::body::<#output, #effects, _, _>(&__arguments, #inlined |#cx, (#patterns), #fx| #step);
        #rt::twin_of_body(__arguments, __body, __body)
    }
}
