//! Takes a unit, and gives the surroundings of each function. Most modules declare no type that holds
//! a function, and then no item is parsed.

use super::function_types::marks_in;
use crate::model::{
    Constructor, DeclaredType, Definition, Home, ItemBlock, Member, ModuleTypes, Surroundings, Unit,
};
use crate::syntax::tokens::{any, has_ident, replace_idents};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::HashSet;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{Attribute, Fields, Item, Type};

pub const FN_TRAITS: &[&str] = &["Fn", "FnMut", "FnOnce"];

pub fn surroundings(unit: &Unit) -> Vec<Surroundings> {
    let mut all = vec![Surroundings::default(); unit.functions.len()];
    note(&unit.root, &Surroundings::default(), &mut all);
    all
}

fn note(member: &Member, around: &Surroundings, all: &mut [Surroundings]) {
    match member {
        Member::Function(index) => all[*index] = around.clone(),
        Member::Pair(pair) => pair.iter().for_each(|index| all[*index] = around.clone()),
        Member::Block(block) => {
            let inside = match block.home {
                Home::Free => Surroundings { module: Rc::new(types_in(block)), own: None },
                _ if around.module.types.is_empty() => return,
                _ => Surroundings { own: self_type(&block.head), ..around.clone() },
            };
            block.members.iter().for_each(|member| note(member, &inside, all));
        }
        Member::Other(_) => {}
    }
}

fn self_type(head: &TokenStream) -> Option<Rc<(syn::Generics, Type)>> {
    let block: syn::ItemImpl = syn::parse2(quote!(#head {})).ok()?;
    Some(Rc::new((block.generics, *block.self_ty)))
}

fn types_in(module: &ItemBlock) -> ModuleTypes {
    let items = module.members.iter().filter_map(|member| match member {
        Member::Other(item) if has_ident(item.clone(), &["enum", "struct", "type"]) => Some(item),
        _ => None,
    });
    let items = Vec::from_iter(items.cloned());
    if !items.iter().any(|item| has_ident(item.clone(), &["C", "Fn", "FnMut", "FnOnce"])) {
        return ModuleTypes::default();
    }
    let mut types = Vec::new();
    for item in items.into_iter().filter_map(|item| syn::parse2(item).ok()) {
        declare(item, &mut types);
    }
    // Under `cfg`, a name may have two meanings.
    let names = Vec::from_iter(types.iter().map(|it| it.name.unraw()));
    types.retain(|it| names.iter().filter(|name| **name == it.name.unraw()).count() == 1);
    ModuleTypes { c_holders: c_holders(&types), types }
}

fn declare(item: Item, types: &mut Vec<DeclaredType>) {
    let (attrs, name, generics, constructors) = match item {
        Item::Type(it) => {
            let definition = Definition::Alias(it.ty);
            let (name, generics) = (it.ident, it.generics);
            return types.push(DeclaredType { name, generics, definition, twin: None });
        }
        Item::Struct(it) => (it.attrs, it.ident, it.generics, vec![(None, it.fields)]),
        Item::Enum(it) => {
            let variants = it.variants.into_iter().map(|it| (Some(it.ident), it.fields));
            (it.attrs, it.ident, it.generics, variants.collect())
        }
        _ => return,
    };
    let data = |name: &Ident, twin: Option<&Ident>, of_field: &dyn Fn(&Type) -> Option<Type>| {
        let constructors = constructors.iter().map(|(variant, fields)| Constructor {
            variant: variant.clone(),
            fields: typed_fields(fields, of_field),
        });
        let definition = Definition::Data(constructors.collect());
        DeclaredType {
            name: name.clone(),
            generics: generics.clone(),
            definition,
            twin: twin.cloned(),
        }
    };
    let arguments = generics.split_for_impl().1;
    let renamed = |ty: &Type, to: &Ident| {
        syn::parse2::<Type>(replace_idents(ty.to_token_stream(), &mut |word, _| match word {
            _ if word == "Self" => Some(quote!(#to #arguments)),
            _ => (*word == name).then(|| quote!(#to)),
        }))
        .ok()
    };
    let Some(twin) = twin_in(&attrs) else {
        return types.push(data(&name, None, &|ty| renamed(ty, &name)));
    };
    // A type with a twin has each function on the N side, and the twin has each on the C side.
    types.push(data(&name, Some(&twin), &|ty| renamed(ty, &name).filter(|ty| !is_marked(ty))));
    types.push(data(&twin, None, &|ty| {
        let ty = renamed(ty, &twin)?;
        let has_function = has_ident(ty.to_token_stream(), FN_TRAITS);
        Some(if has_function { syn::parse_quote!(C![#ty]) } else { ty })
    }));
}

fn typed_fields(
    fields: &Fields,
    of_field: &dyn Fn(&Type) -> Option<Type>,
) -> Vec<(syn::Member, Type)> {
    let is_conditional =
        |field: &syn::Field| field.attrs.iter().any(|it| it.path().is_ident("cfg"));
    // A field that `cfg` may remove leaves those after it without a sure position.
    let is_sure = |field: &&syn::Field| field.ident.is_some() || !is_conditional(field);
    let is_unique = |field: &syn::Field| {
        field.ident.is_none()
            || fields.iter().filter(|other| other.ident == field.ident).count() == 1
    };
    let sure = fields.iter().take_while(is_sure).zip(fields.members());
    sure.filter(|(field, _)| is_unique(field))
        .filter_map(|(field, member)| Some((member, of_field(&field.ty)?)))
        .collect()
}

/// The `Name` of `#[cps(twin = Name)]`.
fn twin_in(attrs: &[Attribute]) -> Option<Ident> {
    let is_cps =
        |it: &&Attribute| it.path().segments.last().is_some_and(|last| last.ident == "cps");
    let options = &attrs.iter().find(is_cps)?.meta.require_list().ok()?.tokens;
    Vec::from_iter(options.clone()).windows(3).find_map(|trees| match trees {
        [TokenTree::Ident(option), _, TokenTree::Ident(name)] if option == "twin" => {
            Some(name.clone())
        }
        _ => None,
    })
}

pub fn is_marked(ty: &Type) -> bool {
    !marks_in(|marks| marks.visit_type(ty)).is_empty()
}

pub fn names_one_of(tokens: TokenStream, names: &HashSet<String>) -> bool {
    any(
        tokens,
        &mut |it| matches!(it, TokenTree::Ident(it) if names.contains(&it.unraw().to_string())),
    )
}

fn c_holders(types: &[DeclaredType]) -> HashSet<String> {
    let mut names = HashSet::new();
    loop {
        let before = names.len();
        for declared in types {
            let holds = |ty: &Type| is_marked(ty) || names_one_of(ty.to_token_stream(), &names);
            let is_holder = match &declared.definition {
                Definition::Alias(ty) => holds(ty),
                Definition::Data(all) => {
                    all.iter().flat_map(|it| &it.fields).any(|it| holds(&it.1))
                }
            };
            names.extend(is_holder.then(|| declared.name.unraw().to_string()));
        }
        if names.len() == before {
            return names;
        }
    }
}
