//! Takes a function with `continuation = k`, and gives what its signature says of `k`.

use crate::model::Function;
use crate::syntax::attributes;
use crate::syntax::elision::elide;
use crate::syntax::types::{is_unit, named};
use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{
    BoundLifetimes, Error, FnArg, GenericParam, Generics, Pat, PathArguments, ReturnType, Type,
    TypeParamBound, WherePredicate,
};

pub struct Continuation {
    /// Without `r#`.
    pub name: Ident,
    /// Its place among the parameters, of which `self` is one.
    pub position: usize,
    /// The types that it takes, with the lifetimes of a `for<..>` elided.
    pub values: Vec<Type>,
    /// The type of an early exit.
    pub answer: Type,
    /// Neither it nor the function returns anything, so `k(v);` is as good as `k(v)`.
    pub gives_nothing: bool,
}

impl Continuation {
    pub fn of(function: &Function) -> syn::Result<Self> {
        let sig = &function.written_sig;
        let name = function.options.continuation.as_ref().unwrap_or(&sig.ident);
        check_place(function, name)?;
        let parameter = sig.inputs.iter().enumerate().find_map(|(at, input)| match input {
            FnArg::Typed(typed) => {
                matches!(&*typed.pat, Pat::Ident(it) if it.ident.unraw() == name.unraw())
                    .then_some((at, &*typed.ty))
            }
            FnArg::Receiver(_) => None,
        });
        let Some((position, ty)) = parameter else {
            let message = format!(
                "this function has no parameter `{name}`: name the one that is its continuation"
            );
            return Err(Error::new(name.span(), message));
        };
        let Some((values, output)) = called_once(ty, &sig.generics) else {
            let message = format!(
                "the continuation `{name}` has to be written as an `FnOnce`: write `impl FnOnce(T) -> R`, \
                 `Box<dyn FnOnce(T) -> R>`, or a type parameter of this function with that bound"
            );
            return Err(Error::new_spanned(ty, message));
        };
        let gives_nothing = is_unit(&output) && is_unit(&function.return_type());
        let answer = if function.returns_impl_trait() { output } else { function.return_type() };
        Ok(Self { name: name.unraw(), position, values, answer, gives_nothing })
    }

    /// What the direct-style function returns.
    pub fn result(&self) -> Type {
        match &self.values[..] {
            [only] => only.clone(),
            values => syn::parse_quote!((#(#values),*)),
        }
    }
}

fn check_place(function: &Function, name: &Ident) -> syn::Result<()> {
    if function.home.trait_path().is_some() {
        let message = "a trait has no place for this method's direct style: move the body and this \
                       option to an inherent method or a free function, and call that from here";
        return Err(Error::new(name.span(), message));
    }
    let is_unknown = |attr: &&_| attributes::has_unknown(std::slice::from_ref(*attr));
    function.attrs.iter().find(is_unknown).map_or(Ok(()), |attr| {
        let message = "with `continuation`, this attribute would miss the body and the recursive \
                       calls: move it to a function that calls this one";
        Err(Error::new_spanned(attr, message))
    })
}

/// The parameters and the result of `ty`, if it is written as an `FnOnce`.
fn called_once(ty: &Type, generics: &Generics) -> Option<(Vec<Type>, Type)> {
    match ty {
        Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => {
            called_once(elem, generics)
        }
        Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
        | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => among(bounds, None),
        _ => match named(ty)? {
            (name, arguments) if name == "Box" => called_once(arguments.first()?, generics),
            (name, _) => of_type_parameter(name, generics),
        },
    }
}

fn of_type_parameter(name: &Ident, generics: &Generics) -> Option<(Vec<Type>, Type)> {
    let declared = generics.type_params().find(|it| it.ident == *name)?;
    let mut predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    among(&declared.bounds, None).or_else(|| {
        predicates.find_map(|predicate| match predicate {
            WherePredicate::Type(it) if named(&it.bounded_ty)?.0 == name => {
                among(&it.bounds, it.lifetimes.as_ref())
            }
            _ => None,
        })
    })
}

fn among<'b>(
    bounds: impl IntoIterator<Item = &'b TypeParamBound>,
    outer: Option<&BoundLifetimes>,
) -> Option<(Vec<Type>, Type)> {
    bounds.into_iter().find_map(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return None };
        let last = bound.path.segments.last().filter(|last| last.ident == "FnOnce")?;
        let PathArguments::Parenthesized(arguments) = &last.arguments else { return None };
        let binder = bound.lifetimes.iter().chain(outer).flat_map(|it| &it.lifetimes);
        let binder = Vec::from_iter(binder.filter_map(|it| match it {
            GenericParam::Lifetime(it) => Some(it.lifetime.clone()),
            _ => None,
        }));
        let mut values = Vec::from_iter(arguments.inputs.iter().map(|it| it.ty.clone()));
        values.iter_mut().for_each(|ty| elide(ty, &binder));
        Some(match &arguments.output {
            ReturnType::Default => (values, syn::parse_quote!(())),
            ReturnType::Type(_, output) => (values, (**output).clone()),
        })
    })
}
