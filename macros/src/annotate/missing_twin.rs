//! Takes the callees that only rustc can see, and gives the names and items that make its error
//! helpful where one has no twin.

use crate::model::{Delimiter, Delimiters, Owner, Runtime, names};
use crate::syntax::expressions::{ungrouped, ungrouped_mut};
use crate::syntax::hygiene::generated;
use crate::syntax::standard::is_primitive;
use proc_macro2::{Ident, Span};
use quote::format_ident;
use syn::{Expr, GenericArgument, PathArguments, Stmt, parse_quote, parse_quote_spanned};

/// Where rustc looks for a callee.
#[derive(Clone, Copy)]
pub enum Callee {
    InScope,
    InModule,
    /// A method, or an associated function.
    OnType,
    /// In `<T as Trait>` or `<T>`.
    Qualified,
}

impl Callee {
    pub fn of(call: &Expr) -> Self {
        let Expr::Call(call) = call else { return Self::OnType };
        let Expr::Path(syn::ExprPath { qself: None, path, .. }) = ungrouped(&call.func) else {
            return Self::Qualified;
        };
        let is_module =
            |name: &Ident| !name.to_string().contains(char::is_uppercase) && !is_primitive(name);
        match path.segments.iter().nth_back(1) {
            None => Self::InScope,
            Some(it) if it.arguments.is_none() && is_module(&it.ident) => Self::InModule,
            Some(_) => Self::OnType,
        }
    }

    /// Whose twin an unseen free function's has to be. Makes room in `call` for that twin's generics.
    pub fn owner(self, call: &mut Expr, reach: Delimiters) -> Option<Owner> {
        let (Self::InScope | Self::InModule, Expr::Call(call)) = (self, call) else { return None };
        let mut function = call.func.clone();
        // As the macro's own, the path draws no lint that the twin's does not.
        if let Expr::Path(callee) = ungrouped_mut(&mut function) {
            let name = &mut callee.path.segments.last_mut()?.ident;
            name.set_span(generated(name.span()));
        }
        if let Expr::Path(callee) = ungrouped_mut(&mut call.func)
            && let PathArguments::AngleBracketed(list) =
                &mut callee.path.segments.last_mut()?.arguments
            && list.args.iter().any(|it| !matches!(it, GenericArgument::Lifetime(_)))
        {
            let spare: GenericArgument = parse_quote!(_);
            list.args.extend(std::iter::repeat_n(spare, names::SPARE_TYPE_ARGUMENTS));
        }
        Some(if reach.has(Delimiter::Reset) { Owner::Unchecked } else { Owner::Named(function) })
    }
}

/// The twins that a body names and the attribute cannot see.
#[derive(Default)]
pub struct Unseen {
    functions: Vec<Ident>,
    methods: Vec<Ident>,
}

impl Unseen {
    /// The name by which to call the twin of `name`.
    pub fn twin(&mut self, callee: Callee, name: &Ident) -> Ident {
        let (twin, noted) = match callee {
            Callee::InScope => (names::imported_twin(name), &mut self.functions),
            Callee::InModule => return names::imported_twin(name),
            Callee::OnType => (names::twin(name), &mut self.methods),
            Callee::Qualified => return names::twin(name),
        };
        if !noted.contains(&twin) {
            noted.push(twin.clone());
        }
        twin
    }

    /// Items for the start of the code from `first` to `last`, which no correct program reaches.
    pub fn items(&self, [first, last]: [Span; 2], rt: &Runtime) -> Vec<Stmt> {
        // rustc would suggest any other twin, as their names end alike. It suggests nothing if the
        // nearest name is defined where the error is.
        let (keyword, span) = (syn::token::Fn(generated(first)), generated(last));
        let nearest = self.functions.iter().map(|twin| format_ident!("{twin}_", span = span));
        let mut items: Vec<Stmt> =
            nearest.map(|name| parse_quote_spanned!(span=> #keyword #name() {})).collect();
        if self.methods.is_empty() {
            return items;
        }
        // For a missing method, rustc suggests one that has its name as an alias, if no other
        // trait has the same.
        let line = if proc_macro::is_available() { first.unwrap().line() } else { 0 };
        let advice = format_ident!("put_cps_on_this_method_or_call_it_without_c_{line}");
        let aliases = self.methods.iter().map(Ident::to_string);
        items.extend([
            parse_quote!(
                trait __Explain {
                    #[doc(alias(#(#aliases),*))]
                    fn #advice(&self) {}
                }
            ),
            parse_quote!(impl<__T: ?#rt::Sized> __Explain for __T {}),
        ]);
        items
    }
}
