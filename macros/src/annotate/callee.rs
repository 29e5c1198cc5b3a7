//! What a C call takes over from a visible callee's declaration.

use super::Annotator;
use super::scope::Binding;
use crate::model::{Function, Home};
use crate::syntax::tokens::{any, has_ident, is_punct, replace_idents, starts_with_colons};
use crate::syntax::types::type_of;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Type};

fn is_generic(owner: &Function, name: &Ident) -> bool {
    owner.sig.generics.params.iter().any(|parameter| match parameter {
        GenericParam::Const(it) => it.ident == *name,
        GenericParam::Lifetime(it) => it.lifetime.ident == *name,
        GenericParam::Type(it) => it.ident == *name,
    })
}

/// Whether a value of this type can never be coerced itself, but only by way of its type arguments.
fn is_rigid(ty: &Type) -> bool {
    const POINTERS: [&str; 7] = ["Arc", "Box", "NonNull", "Pin", "Rc", "Ref", "RefMut"];
    match ty {
        Type::Group(it) => is_rigid(&it.elem),
        Type::Array(_) | Type::Tuple(_) => true,
        Type::Path(it) => {
            it.path.segments.last().is_some_and(|last| !POINTERS.iter().any(|it| last.ident == it))
        }
        _ => false,
    }
}

impl Annotator<'_> {
    /// Whether the tokens of a type mean something else here than in the signature of `callee`.
    fn differs(&self, ty: TokenStream, callee: &Function) -> bool {
        let is_of_caller = |caller: &Function, name: &Ident| {
            let is_of_impl = matches!((&caller.home, &callee.home), (Home::Inherent(own), Home::Free)
                if own.split(' ').skip(1).any(|word| name == word));
            is_of_impl || is_generic(caller, name)
        };
        any(ty, &mut |tree| {
            let TokenTree::Ident(name) = tree else { return false };
            name == "impl"
                || is_generic(callee, name)
                || matches!(self.scope.get(name), Some(Binding::Item))
                || self.function.is_some_and(|it| is_of_caller(it, name))
        })
    }

    /// The types of its parameters, with `None` for one that means something else in the caller.
    pub(super) fn parameter_types(&self, callee: &Function) -> Vec<Option<Type>> {
        let types = callee.sig.inputs.iter().map(type_of);
        types.map(|ty| (!self.differs(ty.to_token_stream(), callee)).then_some(ty)).collect()
    }

    /// Its result, with `_` for its generics, if a type that is expected of it binds arguments to
    /// those. A function's calls of itself keep the types that it has.
    pub(super) fn generic_result(&self, callee: &Function) -> Option<Type> {
        let result = callee.return_type();
        let is_own = self.function.is_some_and(|own| std::ptr::eq(own, callee));
        let has_plain_twin = matches!(callee.home, Home::Free | Home::Inherent(_));
        if is_own || !has_plain_twin || !callee.effects().is_pure() || !is_rigid(&result) {
            return None;
        }
        let binds = |name: &Ident| {
            callee.sig.inputs.iter().map(|it| type_of(it).to_token_stream()).any(|ty| {
                has_ident(ty.clone(), &[&name.to_string()])
                    && !has_ident(ty.clone(), &["impl"])
                    && !any(ty, &mut |it| is_punct(it, ':'))
            })
        };
        let (mut has_generic, mut all_bind) = (false, true);
        let erased = replace_idents(result.to_token_stream(), &mut |name, rest| {
            if !is_generic(callee, name) {
                return None;
            }
            if callee.sig.generics.lifetimes().all(|it| it.lifetime.ident != *name) {
                has_generic = true;
                all_bind &= binds(name) && !starts_with_colons(rest);
                return Some(quote!(_));
            }
            Some(Ident::new("_", name.span()).into_token_stream())
        });
        let is_qualified = has_ident(erased.clone(), &["as"]);
        let can_be_written = !is_qualified && !self.differs(erased.clone(), callee);
        syn::parse2(erased).ok().filter(|_| has_generic && all_bind && can_be_written)
    }
}
