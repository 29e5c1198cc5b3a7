//! Takes a struct or an enum that is to be safe at depth, and gives its model at each of two steps.

use super::outline::{borrows_deeply, is_scalar, outline};
use crate::model::{
    DataForm, DataOptions, DeepType, Derived, Dropped, HANDOVER, MarkedType, Options, Part, Runtime,
};
use crate::syntax::attributes;
use crate::syntax::standard::SCALARS;
use crate::syntax::tokens::{first_span, has_ident};
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Meta, Path, Token, Variant};

/// The struct, or each variant.
pub fn forms(item: &DeriveInput) -> Vec<(Option<&Variant>, &Fields)> {
    match &item.data {
        Data::Struct(it) => vec![(None, &it.fields)],
        Data::Enum(it) => it.variants.iter().map(|it| (Some(it), &it.fields)).collect(),
        Data::Union(_) => Vec::new(),
    }
}

fn derives(attr: &Attribute) -> Option<Punctuated<Path, Token![,]>> {
    let attr = Some(attr).filter(|attr| attr.path().is_ident("derive"))?;
    attr.parse_args_with(Punctuated::parse_terminated).ok()
}

/// Whether `path` is `name` of std's, as in `Debug`, `fmt::Debug` and `::core::fmt::Debug`.
fn is_std(path: &Path, name: &str) -> bool {
    const ROOTS: [&str; 7] = ["std", "core", "clone", "cmp", "fmt", "hash", "marker"];
    path.segments.last().is_some_and(|last| last.ident == name)
        && (path.segments.len() == 1 || ROOTS.iter().any(|root| path.segments[0].ident == root))
}

/// Another crate's derive may be imported under std's name. Its helper attribute gives it away.
fn has_helper(item: &DeriveInput, derived: Derived) -> bool {
    let name = derived.name().to_string().to_lowercase().replace("partial", "partial_");
    attributes::has(&item.attrs, &name)
        || forms(item).iter().any(|(variant, fields)| {
            variant.is_some_and(|it| attributes::has(&it.attrs, &name))
                || fields.iter().any(|it| attributes::has(&it.attrs, &name))
        })
}

fn reprs(item: &DeriveInput) -> Vec<Ident> {
    let lists = item.attrs.iter().filter(|attr| attr.path().is_ident("repr"));
    let all = lists.flat_map(|attr| attributes::arguments(&attr.meta));
    all.filter_map(|it| it.path().get_ident().cloned()).collect()
}

pub fn marked_type(
    written_options: TokenStream,
    options: &DataOptions,
    mut item: DeriveInput,
) -> syn::Result<MarkedType> {
    let is_copy = item.attrs.iter().filter_map(derives).flatten().any(|it| is_std(&it, "Copy"));
    check(&item, options, is_copy)?;
    let types = Vec::from_iter(forms(&item).into_iter().flat_map(|it| it.1).map(|it| &it.ty));
    let is_plain = types.iter().all(|ty| outline(ty, &item).is_plain());
    let may_recurse = !is_plain && (!is_copy || types.iter().any(|ty| borrows_deeply(ty, &item)));
    let passes_on = !is_plain && item.generics.type_params().next().is_some();

    let own = Vec::from_iter(Derived::ALL.into_iter().filter(|it| !has_helper(&item, *it)));
    let (mut replaced, mut kept, mut place) = (Vec::new(), Vec::new(), None);
    for (at, attr) in item.attrs.iter_mut().enumerate() {
        let (Some(paths), Meta::List(list)) = (derives(attr), &mut attr.meta) else { continue };
        place.get_or_insert(at);
        list.tokens = TokenStream::new();
        for path in paths {
            match own.iter().find(|it| is_std(&path, &it.name().to_string())) {
                Some(&it) if may_recurse && !(is_copy && it == Derived::Clone) => {
                    replaced.push((it, path));
                }
                found => {
                    kept.extend(found.filter(|_| passes_on));
                    list.tokens.extend(quote!(#path,));
                }
            }
        }
    }
    // None of the attributes before the first derive goes.
    item.attrs.retain(|attr| derives(attr).is_none_or(|paths| !paths.is_empty()));
    let is_needed = may_recurse || passes_on || options.drop.is_some();
    let place = is_needed.then(|| place.unwrap_or(item.attrs.len()));
    let rt = Runtime::new(options.inherited.krate.as_ref());
    Ok(MarkedType {
        item,
        place,
        written_options,
        replaced,
        kept,
        options: options.inherited.clone(),
        rt,
    })
}

fn check(item: &DeriveInput, options: &DataOptions, is_copy: bool) -> syn::Result<()> {
    let (drop, value) = options.drop.as_ref().map(|(span, value)| (*span, value.as_ref())).unzip();
    let if_so = |is_so: bool| is_so.then(Span::call_site);
    let mistakes = [
        (
            if_so(attributes::has(&item.attrs, HANDOVER)),
            "this type has `#[cps]` already: write its options in one attribute",
        ),
        (
            if_so(is_below_a_derive()),
            "`#[cps]` cannot see the derives above it: move it above them",
        ),
        (
            drop.filter(|_| is_copy),
            "a `Copy` type cannot implement `Drop`, and owns nothing deep: remove `drop`",
        ),
        (
            drop.filter(|_| reprs(item).iter().any(|it| it == "packed")),
            "`drop` cannot reach the fields of a packed struct: put it on another type of the cycle",
        ),
        (
            drop.filter(|_| value.flatten().is_some() && matches!(item.data, Data::Struct(_))),
            "a struct leaves nothing in the place of its parts: write `#[cps(drop)]`",
        ),
    ];
    let first = mistakes.into_iter().find_map(|(span, text)| Some(Error::new(span?, text)));
    first.map_or(Ok(()), Err)
}

/// An attribute is not shown those above it, so this reads the source. It gives up at any doubt.
fn is_below_a_derive() -> bool {
    let before = || {
        let own = proc_macro::is_available().then(proc_macro::Span::call_site)?;
        let source = std::fs::read_to_string(own.local_file()?).ok()?;
        let mut lines = Vec::from_iter(source.lines().take(own.line()));
        let line = lines.pop()?;
        let (column, _) =
            line.char_indices().nth(own.column().checked_sub(1)?).filter(|it| it.1 == '#')?;
        lines.retain(|line| !line.trim_start().starts_with("//"));
        lines.push(&line[..column]);
        Some(lines.join("\n"))
    };
    let before = before().unwrap_or_default();
    let mut rest = before.trim_end();
    while rest.ends_with(']')
        && let Some((earlier, attr)) = rest.rsplit_once("#[")
        && attr.matches(']').count() == attr.matches('[').count() + 1
        && !earlier.rsplit('\n').next().is_some_and(|line| line.contains("//"))
    {
        let list = attr.strip_prefix("derive(").and_then(|it| it.strip_suffix(")]"));
        let mut paths = list.unwrap_or_default().split(',').flat_map(syn::parse_str::<Path>);
        if paths.any(|path| Derived::ALL.iter().any(|it| is_std(&path, &it.name().to_string()))) {
            return true;
        }
        rest = earlier.trim_end();
    }
    false
}

/// The input of kont's derive.
pub fn deep_type(input: TokenStream) -> syn::Result<DeepType> {
    let item: DeriveInput = syn::parse2(input)?;
    let handover = item.attrs.iter().find(|attr| attr.path().is_ident(HANDOVER));
    let handover =
        handover.ok_or_else(|| Error::new(item.ident.span(), "write `#[cps]` instead"))?;
    let [options, replaced, kept]: [Group; 3] =
        handover.parse_args_with(|input: ParseStream<'_>| {
            Ok([input.parse()?, input.parse()?, input.parse()?])
        })?;
    let [replaced, kept] = [replaced, kept].map(|list| {
        let is_listed = |it: &Derived| has_ident(list.stream(), &[&it.name().to_string()]);
        Derived::ALL.into_iter().filter(is_listed).collect()
    });
    let DataOptions { drop, inherited: options, .. } = Options::parse_for_data(options.stream())?;

    let form = |(variant, fields): (Option<&Variant>, &Fields)| DataForm {
        variant: variant.map(|it| it.ident.clone()),
        discriminant: variant.and_then(|it| it.discriminant.clone()).map(|(_, value)| value),
        parts: Vec::from_iter(fields.iter().zip(fields.members()).enumerate().map(
            |(index, (field, member))| Part {
                index,
                member,
                outline: outline(&field.ty, &item),
                is_scalar: is_scalar(&field.ty),
                span: first_span(&field.ty),
            },
        )),
    };
    let forms = Vec::from_iter(forms(&item).into_iter().map(form));
    let drop = drop.map(|(span, value)| dropped(&item, &forms, span, value)).transpose();
    let (error, reprs) = (drop.as_ref().err().cloned(), reprs(&item));
    Ok(DeepType {
        drop: drop.unwrap_or_default(),
        is_packed: reprs.iter().any(|it| it == "packed"),
        repr: reprs.into_iter().find(|it| SCALARS.iter().any(|scalar| it == scalar)),
        rt: Runtime::new(options.krate.as_ref()),
        item,
        forms,
        replaced,
        kept,
        options,
        error,
    })
}

fn dropped(
    item: &DeriveInput,
    forms: &[DataForm],
    span: Span,
    value: Option<syn::Expr>,
) -> syn::Result<Dropped> {
    if matches!(item.data, Data::Struct(_)) {
        return Ok(Dropped::Struct);
    }
    let unit = forms.iter().find(|it| it.parts.is_empty()).map(|it| &it.variant);
    let placeholder =
        value.map(ToTokens::into_token_stream).or(unit.map(|it| quote!(Self::#it {})));
    placeholder.map(|placeholder| Dropped::Enum { placeholder }).ok_or_else(|| {
        let name = &item.ident;
        let message = format!(
            "`{name}` has no unit variant to leave in the place of a part: \
             write `#[cps(drop = expr)]`, with a cheap `{name}` that holds no other"
        );
        Error::new(span, message)
    })
}
