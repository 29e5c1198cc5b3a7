//! The lifetimes that a type elides.

use super::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type};

/// Gives each elided lifetime the name that the closure returns.
pub struct NameElided<F>(pub F);

impl<F: FnMut() -> Lifetime> VisitMut for NameElided<F> {
    fn visit_type_reference_mut(&mut self, ty: &mut syn::TypeReference) {
        if ty.lifetime.is_none() {
            ty.lifetime = Some((self.0)());
            return self.visit_type_mut(&mut ty.elem);
        }
        visit_mut::visit_type_reference_mut(self, ty);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = (self.0)();
        }
    }

    // These bind lifetimes of their own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }
}

pub fn has_elided(ty: &Type) -> bool {
    let mut found = false;
    let note = || {
        found = true;
        syn::parse_quote!('_)
    };
    NameElided(note).visit_type_mut(&mut ty.clone());
    found
}

/// Replaces the lifetimes of a `for<..>` by `'_`.
pub fn elide(ty: &mut Type, binder: &[Lifetime]) {
    struct Elide<'b>(&'b [Lifetime]);
    impl VisitMut for Elide<'_> {
        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if self.0.contains(lifetime) {
                *lifetime = syn::parse_quote!('_);
            }
        }
    }
    Elide(binder).visit_type_mut(ty);
}
