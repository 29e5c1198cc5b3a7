//! Takes a value and its type, and gives `n2c` or `c2n` of it, by one recursion over the type.
//!
//! ```text
//! n2c(base)   = λv. v                    c2n(base)   = λv. v
//! n2c(A → B)  = λf. λx. λK. K (n2c(B) (f (c2n(A) x)))
//! c2n(A → B)  = λf. λx. f (n2c(A) x) c2n(B)
//! data types    take apart, convert each field, rebuild
//! ```

use crate::model::{Container, FunctionType, Glued, Holder, Runtime, Side, inferred};
use crate::syntax::hygiene::local;
use crate::syntax::tokens::has_ident;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// How the surrounding code waits for the conversion of a data type, which is a C call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Waiting {
    /// N code.
    Runs,
    /// A pinned body.
    Awaits,
}

#[derive(Clone, Copy)]
pub struct Converter<'r> {
    pub to: Side,
    pub waiting: Waiting,
    pub rt: &'r Runtime,
}

fn numbered(stem: &str, count: usize) -> Vec<Ident> {
    (0..count).map(|at| local(&format!("__{stem}{at}"))).collect()
}

impl<'r> Converter<'r> {
    pub fn to(to: Side, rt: &'r Runtime) -> Self {
        Self { to, waiting: Waiting::Runs, rt }
    }

    pub fn convert(self, glued: &Glued, value: &TokenStream) -> TokenStream {
        let (rt, item) = (self.rt, local("__item"));
        let part = |at: usize| {
            glued
                .parts()
                .get(at)
                .map_or_else(|| quote!(#item), |part| self.convert(part, &quote!(#item)))
        };
        match glued {
            _ if !glued.converts() => value.clone(),
            Glued::Base(_) | Glued::Unreachable { .. } => value.clone(),
            Glued::Function(function) => self.function(function, function.is_dyn, value),
            Glued::Data { n_type, .. } => {
                let direction = local(if self.to == Side::C { "n2c" } else { "c2n" });
                let call = quote!(<#n_type as #rt::Convert>::#direction(#value));
                match self.waiting {
                    Waiting::Runs => quote!(#rt::run(#call)),
                    Waiting::Awaits => quote!(#rt::call(#call).await.value()),
                }
            }
            Glued::Tuple(parts) => {
                let names = numbered("part", parts.len());
                let parts =
                    parts.iter().zip(&names).map(|(part, name)| self.convert(part, &quote!(#name)));
                quote!((match #value { (#(#names,)*) => (#(#parts,)*) }))
            }
            Glued::Array(_, length) => {
                let elements = self.each(value, &part(0));
                quote!(#rt::into_array::<_, { #length }>(#elements))
            }
            Glued::Container(Container::Vec, ..) => self.each(value, &part(0)),
            Glued::Container(Container::Box, path, _) => {
                let inner = part(0);
                quote!((match *#value { #item => #path::new(#inner) }))
            }
            Glued::Container(Container::Deep, path, _) => {
                let inner = part(0);
                quote!((match #path::into_inner(#value) { #item => #path::new(#inner) }))
            }
            Glued::Container(Container::Option, ..) => {
                let some = part(0);
                quote!((match #value { #rt::Some(#item) => #rt::Some(#some), #rt::None => #rt::None }))
            }
            Glued::Container(Container::Result, ..) => {
                let (ok, err) = (part(0), part(1));
                quote!((match #value { #rt::Ok(#item) => #rt::Ok(#ok), #rt::Err(#item) => #rt::Err(#err) }))
            }
        }
    }

    fn each(self, elements: &TokenStream, converted: &TokenStream) -> TokenStream {
        let (rt, item, from, to) = (self.rt, local("__item"), local("__from"), local("__to"));
        quote!((match #elements {
            #from => {
                let mut #to = #rt::Vec::with_capacity(#from.len());
                for #item in #from {
                    #to.push(#converted);
                }
                #to
            }
        }))
    }

    /// Eta-expands `value`, which may be a `dyn` where the result is an `impl`.
    pub fn function(
        self,
        function: &FunctionType,
        source_is_dyn: bool,
        value: &TokenStream,
    ) -> TokenStream {
        let (rt, f) = (self.rt, local("__function"));
        let closure = match self.to {
            Side::C => Self::to(Side::C, rt).n2c(function),
            Side::N => Self::to(Side::N, rt).c2n(function, source_is_dyn),
        };
        let closure = function.bounded(closure, self.to, rt);
        let source = match inferred(&function.ty(self.to.other(), rt), rt) {
            syn::Type::Infer(_) => value.clone(),
            ty => quote!(#rt::typed::<#ty>(#value)),
        };
        let closure = quote!(match #source { mut #f => #closure });
        let held = match &function.holder {
            Holder::Direct => closure,
            Holder::Reference(reference) if has_ident(reference.clone(), &["mut"]) => {
                quote!(&mut #closure)
            }
            Holder::Reference(_) => quote!(&#closure),
            Holder::Pointer(pointer) => quote!(#pointer::new(#closure)),
        };
        let mut cast = function.is_dyn.then(|| function.ty(self.to, rt));
        if let Some(syn::Type::Reference(of_a_temporary)) = &mut cast {
            of_a_temporary.lifetime = None;
        }
        let cast = cast.into_iter();
        quote!((#held #(as #cast)*))
    }

    /// The closure's parameters, and statements that take each to the other side.
    fn parameters(self, function: &FunctionType) -> (Vec<Ident>, TokenStream, TokenStream) {
        let (names, back) =
            (numbered("argument", function.inputs.len()), Self { to: self.to.other(), ..self });
        let types =
            function.inputs.iter().map(|input| function.parameter_type(input, self.to, self.rt));
        let converted =
            function.inputs.iter().zip(&names).filter(|(input, _)| input.converts()).map(
                |(input, name)| {
                    let value = back.convert(input, &quote!(#name));
                    quote!(let #name = #value;)
                },
            );
        let (declared, converted) = (quote!(#(#names: #types),*), quote!(#(#converted)*));
        (names, declared, converted)
    }

    fn n2c(self, function: &FunctionType) -> TokenStream {
        let (rt, f, fx, result) =
            (self.rt, local("__function"), local("__effects"), local("__result"));
        let (names, parameters, convert_arguments) = self.parameters(function);
        let mut call = quote!(#f(#(#names),*));
        if function.effects.throws.is_some() {
            call = quote!(match #call {
                #rt::Ok(#result) => #result,
                #rt::Err(#result) => #rt::absurd(#rt::call(#rt::go(#fx.1, #result)).await.value()),
            });
        }
        let effects = function.effects_type(rt);
        let result = self.as_result(function, &self.convert(&function.output, &call));
        quote!(async move |#fx: #effects, #parameters| {
            #convert_arguments
            #result
        })
    }

    fn c2n(self, function: &FunctionType, is_dyn: bool) -> TokenStream {
        let (rt, f, result) = (self.rt, local("__function"), local("__result"));
        let (names, parameters, convert_arguments) = self.parameters(function);
        let call = |fx: TokenStream| match is_dyn {
            true => quote!(#f._cps_call((#fx, #(#names,)*))),
            false => quote!(#rt::future(#f(#fx, #(#names),*))),
        };
        let body = if function.effects.throws.is_some() {
            let call = call(quote!(#rt::Fx(#rt::Absent, __label, #rt::Absent)));
            let converted = self.convert(&function.output, &quote!(#result));
            quote!(#rt::run(#rt::catch(|__cx, __label| __cx.tail(#call))).map(|#result| #converted))
        } else {
            let call = call(quote!(#rt::PURE));
            self.convert(&function.output, &quote!(#rt::run(#call)))
        };
        let result = self.as_result(function, &body);
        quote!(move |#parameters| {
            #convert_arguments
            #result
        })
    }

    fn as_result(self, function: &FunctionType, value: &TokenStream) -> TokenStream {
        let (rt, ty) = (self.rt, function.result_type(self.to, self.rt));
        let lint = function.never_returns().then(|| quote!(#[allow(unreachable_code)]));
        quote!(#lint #rt::typed::<#ty>(#value))
    }
}
