//! Takes a type from another item, and gives what can be written of it here: `_` for what only that
//! item's generics can name, or the arguments that they have been given.

use super::Annotator;
use crate::read::edit_mark;
use crate::syntax::tokens::{
    any, has_ident, is_punct, regroup, replace_idents, starts_with_colons,
};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{
    Block, Expr, GenericArgument, GenericParam, Generics, Lifetime, PathArguments, Stmt, Type,
};

pub fn forget(generics: &Generics, ty: &mut Type) {
    Forget { generics, is_in_signature: false }.visit_type_mut(ty);
}

struct Forget<'g> {
    generics: &'g Generics,
    /// Among a function type's parameters, `'_` would mean any lifetime.
    is_in_signature: bool,
}

impl Forget<'_> {
    fn has_type(&self, name: &Ident) -> bool {
        self.generics.type_params().any(|it| it.ident == *name)
            || self.generics.const_params().any(|it| it.ident == *name)
    }

    fn has_lifetime(&self, name: &Ident) -> bool {
        self.generics.lifetimes().any(|it| it.lifetime.ident == *name)
    }

    fn in_options(&self, options: TokenStream) -> TokenStream {
        let mut is_lifetime = false;
        let forget = |tree: TokenTree| {
            let is_lifetime = std::mem::replace(&mut is_lifetime, is_punct(&tree, '\''));
            match &tree {
                TokenTree::Group(it) => regroup(it, self.in_options(it.stream())),
                TokenTree::Ident(it) if is_lifetime && self.has_lifetime(it) => {
                    Ident::new("_", it.span()).into()
                }
                TokenTree::Ident(it) if !is_lifetime && self.has_type(it) => {
                    Ident::new("_", it.span()).into()
                }
                _ => tree,
            }
        };
        options.into_iter().map(forget).collect()
    }
}

impl VisitMut for Forget<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Path(it) if it.qself.is_some() || self.has_type(&it.path.segments[0].ident) => {
                *ty = syn::parse_quote!(_);
            }
            Type::Array(it)
                if any(
                    it.len.to_token_stream(),
                    &mut |it| matches!(it, TokenTree::Ident(it) if self.has_type(it)),
                ) =>
            {
                it.len = syn::parse_quote!(_);
                self.visit_type_mut(&mut it.elem);
            }
            Type::Reference(it)
                if it.lifetime.as_ref().is_some_and(|it| self.has_lifetime(&it.ident)) =>
            {
                let is_function =
                    matches!(*it.elem, Type::Paren(_) | Type::TraitObject(_) | Type::ImplTrait(_));
                if self.is_in_signature && !is_function {
                    *ty = syn::parse_quote!(_);
                } else {
                    it.lifetime = None;
                    self.visit_type_mut(&mut it.elem);
                }
            }
            Type::Macro(mark) => edit_mark(&mut mark.mac, |inner, options| {
                self.visit_type_mut(inner);
                *options = self.in_options(std::mem::take(options));
            }),
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        signature: &mut syn::ParenthesizedGenericArguments,
    ) {
        let outer = std::mem::replace(&mut self.is_in_signature, true);
        visit_mut::visit_parenthesized_generic_arguments_mut(self, signature);
        self.is_in_signature = outer;
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.has_lifetime(&lifetime.ident) {
            *lifetime = syn::parse_quote!('_);
        }
    }
}

/// `ty`, from the definition of a type with these `generics`, where that type has these `arguments`.
pub fn instance(generics: &Generics, arguments: &PathArguments, ty: &Type) -> Option<Type> {
    let written = match arguments {
        PathArguments::AngleBracketed(it) => Vec::from_iter(&it.args),
        _ => Vec::new(),
    };
    let (lifetimes, others): (Vec<_>, Vec<_>) =
        written.into_iter().partition(|it| matches!(it, GenericArgument::Lifetime(_)));
    let (mut lifetimes, mut others) = (lifetimes.into_iter(), others.into_iter());
    let (mut given, mut open) = (Vec::new(), Generics::default());
    for parameter in &generics.params {
        let (name, argument) = match parameter {
            GenericParam::Lifetime(it) => (&it.lifetime.ident, lifetimes.next()),
            GenericParam::Type(it) => (&it.ident, others.next()),
            GenericParam::Const(it) => (&it.ident, others.next()),
        };
        match argument {
            Some(GenericArgument::Lifetime(it)) if it.ident != "_" => {
                given.push((name, it.ident.to_token_stream()))
            }
            Some(GenericArgument::Lifetime(_)) | None => open.params.push(parameter.clone()),
            // Only a parameter's bound says which trait `T::Item` is of.
            Some(_) if starts_a_path(ty, name) => open.params.push(parameter.clone()),
            Some(other) => given.push((name, other.to_token_stream())),
        }
    }
    let mut ty = ty.clone();
    forget(&open, &mut ty);
    let replace = &mut |word: &Ident, _: &[_]| {
        given.iter().find(|it| it.0 == word).map(|(_, it)| quote!(#it))
    };
    syn::parse2(replace_idents(ty.into_token_stream(), replace)).ok()
}

fn starts_a_path(ty: &Type, name: &Ident) -> bool {
    let mut found = false;
    replace_idents(ty.to_token_stream(), &mut |word, rest| {
        found |= word == name && starts_with_colons(rest);
        None
    });
    found
}

impl Annotator<'_> {
    /// Writes the arguments of `ty` on the literals that give `value`, if it is a generic type of the
    /// module. The closures in their fields then get whole parameter types.
    pub(super) fn give_arguments(&self, value: &mut Expr, ty: &Type) {
        let path = match value {
            Expr::Block(it) => return self.give_arguments_to_tail(&mut it.block, ty),
            Expr::If(it) => {
                self.give_arguments_to_tail(&mut it.then_branch, ty);
                return it.else_branch.iter_mut().for_each(|it| self.give_arguments(&mut it.1, ty));
            }
            Expr::Match(it) => {
                return it.arms.iter_mut().for_each(|arm| self.give_arguments(&mut arm.body, ty));
            }
            Expr::Call(it) => {
                if let Expr::Path(callee) = &mut *it.func {
                    &mut callee.path
                } else {
                    return;
                }
            }
            Expr::Struct(it) => &mut it.path,
            _ => return,
        };
        if let Type::Path(syn::TypePath { qself: None, path: wanted, .. }) = ty
            && let Some((_, wanted)) = self.type_named(&wanted.segments)
            && let PathArguments::AngleBracketed(mut arguments) = wanted.arguments
            && self.constructor(path).is_some_and(|it| it.data.ident == wanted.ident)
            && !has_ident(arguments.to_token_stream(), &["impl"])
            && path.segments.iter().all(|it| it.arguments.is_none())
            && let Some(segment) = path.segments.iter_mut().find(|it| it.ident == wanted.ident)
        {
            arguments.colon2_token.get_or_insert_default();
            segment.arguments = PathArguments::AngleBracketed(arguments);
        }
    }

    pub(super) fn give_arguments_to_tail(&self, block: &mut Block, ty: &Type) {
        // An item of the block could hide one of the names.
        if !block.stmts.iter().any(|it| matches!(it, Stmt::Item(_)))
            && let Some(Stmt::Expr(last, None)) = block.stmts.last_mut()
        {
            self.give_arguments(last, ty);
        }
    }
}
