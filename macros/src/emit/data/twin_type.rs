//! Takes a struct or an enum with `twin = OpC`, and gives that twin and both conversions.

use crate::glue::{Converter, Waiting};
use crate::model::{Glued, Runtime, Side, TwinnedType};
use crate::syntax::attributes;
use crate::syntax::hygiene::local;
use crate::syntax::tokens::has_ident;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Error, Fields};

/// A struct, or one variant of an enum.
struct Constructor {
    cfg: TokenStream,
    variant: Option<Ident>,
    fields: Vec<(TokenStream, syn::Member, Glued)>,
}

type VariantHead<'v> = (&'v Ident, &'v mut Vec<Attribute>);

fn constructors(item: &mut DeriveInput) -> Vec<(Option<VariantHead<'_>>, &mut Fields)> {
    match &mut item.data {
        Data::Struct(it) => vec![(None, &mut it.fields)],
        Data::Enum(it) => it
            .variants
            .iter_mut()
            .map(|it| (Some((&it.ident, &mut it.attrs)), &mut it.fields))
            .collect(),
        Data::Union(_) => Vec::new(),
    }
}

pub fn with_twin(data: &TwinnedType) -> TokenStream {
    let (TwinnedType { twin, marks, rt, .. }, mut item) = (data, data.item.clone());
    let (name, generics) = (item.ident.clone(), item.generics.clone());
    let (_, arguments, _) = generics.split_for_impl();

    let all: Vec<_> = constructors(&mut item)
        .into_iter()
        .zip(&data.fields)
        .map(|((variant, fields), glued)| Constructor {
            cfg: variant.as_ref().map(|(_, attrs)| attributes::only_cfg(attrs)).unwrap_or_default(),
            variant: variant.map(|(name, _)| name.clone()),
            fields: fields
                .iter()
                .zip(fields.members())
                .zip(glued)
                .map(|((field, member), glued)| {
                    (attributes::only_cfg(&field.attrs), member, glued.clone())
                })
                .collect(),
        })
        .collect();
    let errors = data.errors.iter().map(Error::to_compile_error);

    let mut c_item = DeriveInput { ident: twin.clone(), ..item.clone() };
    set_field_types(&mut item, &all, Side::N, rt);
    set_field_types(&mut c_item, &all, Side::C, rt);
    let clone = item
        .attrs
        .iter()
        .any(|attr| attr.path().is_ident("derive") && has_ident(quote!(#attr), &["Clone"]));
    let clone = clone.then(|| quote!(#[derive(Clone)]));
    keep_inert_attributes(&mut c_item);

    let bounded = outliving_boxes(generics.clone(), &all, &name);
    let ((parameters, _, clause), (_, _, bounded_clause)) =
        (generics.split_for_impl(), bounded.split_for_impl());
    let (n2c, c2n) =
        (conversion(&all, &name, twin, Side::C, rt), conversion(&all, twin, &name, Side::N, rt));
    let doc = format!("The C twin of [`{name}`].");
    quote! {
        #(#errors)*
        #item
        #[doc = #doc]
        #[allow(dead_code)]
        #clone
        #c_item
        impl #parameters #rt::DataTwin for #name #arguments #clause {
            type C = #twin #arguments;
        }
        impl #parameters #rt::Convert for #name #arguments #bounded_clause {
            fn n2c(__value: Self) -> #rt::Twin<impl #rt::Sized, Self::C> {
                #(#marks! { @used })*
                #n2c
            }
            fn c2n(__value: Self::C) -> #rt::Twin<impl #rt::Sized, Self> { #c2n }
        }
    }
}

fn set_field_types(item: &mut DeriveInput, all: &[Constructor], side: Side, rt: &Runtime) {
    for ((_, fields), constructor) in constructors(item).into_iter().zip(all) {
        for (field, (_, _, glued)) in fields.iter_mut().zip(&constructor.fields) {
            field.ty = glued.ty(side, rt);
        }
    }
}

/// Derives and their helper attributes are for the N type.
fn keep_inert_attributes(item: &mut DeriveInput) {
    let is_one_of =
        |attr: &Attribute, names: &[&str]| names.iter().any(|name| attr.path().is_ident(name));
    item.attrs.retain(|attr| is_one_of(attr, &["allow", "non_exhaustive", "repr"]));
    let is_kept = |attr: &Attribute| is_one_of(attr, &["allow", "cfg", "doc"]);
    for (variant, fields) in constructors(item) {
        variant.into_iter().for_each(|(_, attrs)| attrs.retain(is_kept));
        fields.iter_mut().for_each(|field| field.attrs.retain(is_kept));
    }
}

/// A converted function holds the original, so the types that it names outlive its box.
fn outliving_boxes(mut generics: syn::Generics, all: &[Constructor], own: &Ident) -> syn::Generics {
    fn collect(glued: &Glued, own: &Ident, types: &mut TokenStream) {
        match glued {
            Glued::Function(function) => {
                types.extend(function.ty(Side::N, &Runtime::new(None)).into_token_stream())
            }
            Glued::Data { n_type, c_type: None }
                if !has_ident(quote!(#n_type), &[&own.to_string()]) =>
            {
                n_type.to_tokens(types)
            }
            _ => glued.parts().iter().for_each(|part| collect(part, own, types)),
        }
    }

    let mut types = TokenStream::new();
    all.iter().flat_map(|it| &it.fields).for_each(|(_, _, glued)| collect(glued, own, &mut types));
    let is_named = |name: &Ident| has_ident(types.clone(), &[&name.to_string()]);
    let lifetime =
        generics.lifetimes().map(|it| it.lifetime.clone()).find(|it| is_named(&it.ident));
    let lifetime = lifetime.unwrap_or_else(|| syn::parse_quote!('static));
    let named: Vec<_> =
        generics.type_params().map(|it| it.ident.clone()).filter(is_named).collect();
    for ty in named {
        generics.make_where_clause().predicates.push(syn::parse_quote!(#ty: #lifetime));
    }
    generics
}

fn conversion(
    all: &[Constructor],
    from: &Ident,
    to: &Ident,
    side: Side,
    rt: &Runtime,
) -> TokenStream {
    let converter = Converter { to: side, waiting: Waiting::Awaits, rt };
    let arms = all.iter().map(|Constructor { cfg, variant, fields }| {
        let variant = variant.as_ref().map(|variant| quote!(::#variant));
        let (taken, built): (Vec<_>, Vec<_>) = (fields.iter().enumerate())
            .map(|(at, (cfg, member, glued))| {
                let name = local(&format!("__field{at}"));
                let value = converter.convert(glued, &quote!(#name));
                (quote!(#cfg #member: #name), quote!(#cfg #member: #value))
            })
            .unzip();
        quote!(#cfg #from #variant { #(#taken),* } => #to #variant { #(#built),* })
    });
    quote!(#rt::pinned_twin(move |_| async move { let __value = __value; match __value { #(#arms,)* } }, #rt::Future::poll))
}
