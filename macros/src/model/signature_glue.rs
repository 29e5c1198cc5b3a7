//! The two faces of a signature that has `C![..]` in it.

use super::{Glued, Runtime, Side};
use crate::syntax::tokens::has_lifetime;
use proc_macro2::TokenStream;
use syn::{FnArg, Lifetime, Path, ReturnType, Signature, Type};

/// Empty if the signature has no `C![..]`.
#[derive(Default)]
pub struct SignatureGlue {
    /// For each parameter other than `self`.
    pub inputs: Vec<Glued>,
    pub output: Option<Glued>,
    /// The paths of its `C![..]`s.
    pub marks: Vec<Path>,
    /// The type parameters that they mark, each of which means another type on each face.
    pub parameters: Vec<syn::Ident>,
    pub errors: Vec<syn::Error>,
}

impl SignatureGlue {
    /// The types of the parameters other than `self`.
    pub fn input_types(sig: &mut Signature) -> impl Iterator<Item = &mut Type> {
        sig.inputs.iter_mut().filter_map(|input| match input {
            FnArg::Typed(typed) => Some(&mut *typed.ty),
            FnArg::Receiver(_) => None,
        })
    }

    pub fn is_marked(&self) -> bool {
        !self.marks.is_empty()
    }

    pub fn apply(&self, written: &Signature, side: Side, rt: &Runtime) -> Signature {
        let mut sig = written.clone();
        Self::input_types(&mut sig)
            .zip(&self.inputs)
            .for_each(|(ty, glued)| *ty = glued.ty(side, rt));
        if let (ReturnType::Type(_, ty), Some(glued)) = (&mut sig.output, &self.output) {
            **ty = glued.ty(side, rt);
        }
        sig
    }

    /// The N entry converts a borrowed function to a temporary, which cannot live as long as a
    /// named lifetime. So the twin's signature, `sig`, takes it for any, unless `body` names that one.
    /// Returns whether it has changed.
    pub fn shorten_borrows(&self, sig: &mut Signature, body: &TokenStream) -> bool {
        let is_needless = |it: &mut Lifetime| it.ident != "_" && !has_lifetime(body.clone(), it);
        let mut has_changed = false;
        for (ty, glued) in Self::input_types(sig).zip(&self.inputs) {
            if let (Type::Reference(reference), true) = (ty, glued.is_borrowed_function()) {
                has_changed |= reference.lifetime.take_if(is_needless).is_some();
            }
        }
        has_changed
    }
}
