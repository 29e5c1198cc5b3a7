//! What a written type shows of the functions in a value, with the module's aliases and fields, and
//! what a pattern or a field takes from that.

use super::Annotator;
use super::foreign_generics::{forget, instance};
use super::scope::Binding;
use super::sides::Sided;
use crate::model::{Constructor, Container, DeclaredType, Definition, Glued, Side};
use crate::read::{FN_TRAITS, TypeWithEffects, as_mark, edit_mark, is_marked};
use crate::syntax::tokens::{has_ident, replace_idents, starts_with_colons};
use crate::syntax::types::named;
use crate::syntax::visit_mut::{self, VisitMut};
use quote::{ToTokens, quote};
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{GenericArgument, Ident, Member, Pat, Path, PathArguments, PathSegment, Type};

/// A value that holds functions on a known side. References and pointers to it are not told apart.
#[derive(Clone)]
pub enum Known {
    Sided(Sided),
    /// A struct or an enum of the module, with its arguments.
    Data(Rc<PathSegment>),
    Tuple(Vec<Option<Known>>),
    /// An `Option`, or the `Ok` of a `Result`.
    Maybe(Rc<Known>),
    /// A sequence, or an iterator.
    Items(Rc<Known>),
    /// A map with these values.
    Values(Rc<Known>),
}

impl Known {
    pub fn sided(self) -> Option<Sided> {
        if let Self::Sided(sided) = self { Some(sided) } else { None }
    }

    pub fn traced(self) -> Self {
        match self {
            Self::Sided(sided) => Self::Sided(Sided { is_traced: true, ..sided }),
            other => other,
        }
    }

    pub fn inside(self, holder: fn(Rc<Self>) -> Self) -> Self {
        holder(Rc::new(self.traced()))
    }

    pub fn tuple(parts: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        let parts = Vec::from_iter(parts.into_iter().map(|part| part.map(Self::traced)));
        parts.iter().any(Option::is_some).then_some(Self::Tuple(parts))
    }
}

/// Writes out the module's aliases, but not where glue leaves them as they are.
struct Expand<'a, 'u> {
    annotator: &'a Annotator<'u>,
    /// How many more it may write out: an alias may be of itself.
    fuel: usize,
}

impl VisitMut for Expand<'_, '_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Type::Path(syn::TypePath { qself: None, path, .. }) = ty
            && let Some((declared, segment)) = self.annotator.type_named(path.segments.iter())
            && let Definition::Alias(meaning) = &declared.definition
            && let Some(meaning) = instance(&declared.generics, &segment.arguments, meaning)
            && self.fuel > 0
        {
            (*ty, self.fuel) = (meaning, self.fuel - 1);
            return self.visit_type_mut(ty);
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
}

/// The `T` of `impl Iterator<Item = T>`.
fn item_of<'b>(bounds: impl IntoIterator<Item = &'b syn::TypeParamBound>) -> Option<&'b Type> {
    bounds.into_iter().find_map(|bound| {
        let syn::TypeParamBound::Trait(bound) = bound else { return None };
        let last =
            bound.path.segments.last().filter(|it| it.ident.to_string().ends_with("Iterator"))?;
        let PathArguments::AngleBracketed(angled) = &last.arguments else { return None };
        if let GenericArgument::AssocType(item) = angled.args.first()? {
            Some(&item.ty)
        } else {
            None
        }
    })
}

impl<'u> Annotator<'u> {
    fn declaration(&self, name: &Ident) -> Option<&'u DeclaredType> {
        self.siblings.around?.module.types.iter().find(|it| it.name.unraw() == name.unraw())
    }

    /// The module's type that a path names, and the arguments that it has.
    pub(super) fn type_named<'p>(
        &self,
        path: impl IntoIterator<Item = &'p PathSegment>,
    ) -> Option<(&'u DeclaredType, PathSegment)> {
        let around = self.siblings.around.filter(|it| !it.module.types.is_empty())?;
        let own = around.own.as_deref();
        let segment = match Vec::from_iter(path)[..] {
            [module, last] if module.ident == "self" => last,
            [only] if only.ident == "Self" => {
                let Type::Path(ty) = &own?.1 else { return None };
                ty.path.segments.last().filter(|_| ty.path.segments.len() == 1)?
            }
            [only] if !self.scope.may_hide(&only.ident) => only,
            _ => return None,
        };
        let generics =
            self.function.map(|it| &it.sig.generics).into_iter().chain(own.map(|it| &it.0));
        let is_generic =
            generics.flat_map(|it| it.type_params()).any(|it| it.ident == segment.ident);
        Some((self.declaration(&segment.ident).filter(|_| !is_generic)?, segment.clone()))
    }

    /// `ty` with the module's aliases written out, if it has any.
    fn without_aliases(&self, ty: &Type) -> Option<Type> {
        const MOST: usize = 32;
        self.siblings.around.filter(|it| !it.module.types.is_empty())?;
        let (mut ty, mut expand) = (ty.clone(), Expand { annotator: self, fuel: MOST });
        expand.visit_type_mut(&mut ty);
        (1..MOST).contains(&expand.fuel).then_some(ty)
    }

    /// The side that the aliases in `ty` state. An alias means the same on both faces of a function.
    pub(super) fn through_aliases(&self, ty: &Type) -> Option<Sided> {
        let stated = self.stated(&self.without_aliases(ty)?, Side::C)?;
        Some(Sided { is_traced: true, ..stated })
    }

    /// The side of a function's parameter or result, where the function is on `side`.
    pub(super) fn side_of_part(&self, side: Side, part: &Glued) -> Option<Sided> {
        match part {
            Glued::Base(ty) => self.through_aliases(ty),
            _ => Sided::converting(side, part),
        }
    }

    pub(super) fn known_part(&self, side: Side, part: &Glued) -> Option<Known> {
        match part {
            Glued::Base(ty) => self.known_as(ty, Side::C).map(Known::traced),
            Glued::Unreachable { function, .. } => {
                Some(Known::Sided(Sided::new(Side::C, Glued::Function(function.clone()?))).traced())
            }
            _ => Sided::converting(side, part).map(Known::Sided),
        }
    }

    /// What `ty` shows. What `C![..]` marks is on `marked` where glue can reach it, and else on C.
    pub(super) fn known_as(&self, ty: &Type, marked: Side) -> Option<Known> {
        if let Some(sided) = self.declared(ty, marked) {
            return Some(Known::Sided(sided));
        }
        let has_types = self.siblings.around.is_some_and(|it| !it.module.types.is_empty());
        if !has_types && !is_marked(ty) && !has_ident(ty.to_token_stream(), FN_TRAITS) {
            return None;
        }
        let expanded = self.without_aliases(ty);
        let ty = expanded.as_ref().unwrap_or(ty);
        let Some(mark) = as_mark(ty) else {
            return self
                .known_by_parts(ty, &|part| self.known_as(part, Side::C))
                .map(Known::traced);
        };
        // The mark goes on to each part that has a function.
        let known_marked = |part: &Type| {
            let mut mark = mark.clone();
            edit_mark(&mut mark, |inner, _| *inner = part.clone());
            let has_function = has_ident(part.to_token_stream(), FN_TRAITS);
            self.known_as(
                &if has_function { syn::parse_quote!(#mark) } else { part.clone() },
                Side::C,
            )
        };
        let TypeWithEffects(inner, _) = mark.parse_body().ok()?;
        self.known_by_parts(&inner, &known_marked).map(Known::traced)
    }

    fn known_by_parts(&self, ty: &Type, known: &dyn Fn(&Type) -> Option<Known>) -> Option<Known> {
        let path = match ty {
            Type::Group(syn::TypeGroup { elem, .. })
            | Type::Paren(syn::TypeParen { elem, .. })
            | Type::Reference(syn::TypeReference { elem, .. }) => return known(elem),
            Type::Array(syn::TypeArray { elem, .. }) | Type::Slice(syn::TypeSlice { elem, .. }) => {
                return Some(known(elem)?.inside(Known::Items));
            }
            Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
            | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => {
                return Some(known(item_of(bounds)?)?.inside(Known::Items));
            }
            Type::Tuple(it) => return Known::tuple(it.elems.iter().map(known)),
            Type::Path(syn::TypePath { qself: None, path, .. }) => path,
            _ => return None,
        };
        if let Some((declared, segment)) = self.type_named(&path.segments) {
            return matches!(declared.definition, Definition::Data(_))
                .then(|| Known::Data(Rc::new(segment)));
        }
        let (name, arguments) = named(ty)?;
        match (name.to_string().as_str(), &arguments[..]) {
            ("Arc" | "Box" | "Deep" | "Rc" | "Ref" | "RefCell" | "RefMut", [inner]) => known(inner),
            ("Option" | "Result", [inner, ..]) => Some(known(inner)?.inside(Known::Maybe)),
            ("LinkedList" | "Vec" | "VecDeque", [item]) => Some(known(item)?.inside(Known::Items)),
            ("BTreeMap" | "HashMap", [_, value, ..]) => Some(known(value)?.inside(Known::Values)),
            _ => None,
        }
    }

    /// `known` with its outermost container taken apart.
    pub(super) fn opened(&self, known: Known) -> Option<Known> {
        let Known::Sided(Sided { side, glued, .. }) = &known else { return Some(known) };
        let part = |part| self.known_part(*side, part).map(Known::traced);
        match &**glued {
            Glued::Tuple(parts) => Known::tuple(parts.iter().map(part)),
            Glued::Array(element, _) => Some(part(element)?.inside(Known::Items)),
            Glued::Container(kind, _, parts) => match (kind, part(parts.first()?)?) {
                (Container::Box | Container::Deep, inner) => self.opened(inner),
                (Container::Option | Container::Result, inner) => Some(inner.inside(Known::Maybe)),
                (Container::Vec, item) => Some(item.inside(Known::Items)),
            },
            Glued::Data { n_type: Type::Path(ty), .. } => {
                let (declared, segment) = self.type_named(&ty.path.segments)?;
                let ident = if *side == Side::C { declared.twin.clone()? } else { segment.ident };
                Some(Known::Data(Rc::new(PathSegment { ident, arguments: segment.arguments })))
            }
            _ => Some(known.traced()),
        }
    }

    /// What a `for` loop over `known` gives.
    pub(super) fn item(&self, known: Known) -> Option<Known> {
        match self.opened(known)? {
            Known::Items(item) | Known::Maybe(item) => Some((*item).clone()),
            Known::Values(value) => Known::tuple([None, Some((*value).clone())]),
            _ => None,
        }
    }

    pub(super) fn field(&self, known: Known, member: &Member) -> Option<Known> {
        match (self.opened(known)?, member) {
            (Known::Tuple(parts), Member::Unnamed(at)) => parts.get(at.index as usize)?.clone(),
            (Known::Data(data), _) => {
                let ty = self.constructor_of(&data, None)?.type_of(member)?;
                self.known_as(&ty, Side::C).map(Known::traced)
            }
            _ => None,
        }
    }

    fn constructor_of(&self, data: &PathSegment, variant: Option<&Ident>) -> Option<Built<'u>> {
        let declared = self.declaration(&data.ident)?;
        let Definition::Data(all) = &declared.definition else { return None };
        let mut named = all.iter().filter(|it| it.variant.as_ref() == variant);
        let constructor = named.next().filter(|_| named.next().is_none())?;
        Some(Built { declared, constructor, data: data.clone() })
    }

    /// The struct or the variant that `path` names.
    pub(super) fn constructor(&self, path: &Path) -> Option<Built<'u>> {
        let of = |path: &[&PathSegment], variant| {
            let (_, data) = self.type_named(path.iter().copied())?;
            self.constructor_of(&data, variant)
        };
        self.siblings
            .around
            .filter(|it| !it.module.types.is_empty() && path.leading_colon.is_none())?;
        let all = Vec::from_iter(&path.segments);
        let (last, before) = all.split_last()?;
        of(&all, None).or_else(|| of(before, Some(&last.ident)))
    }

    /// Binds the names of `pattern`, which matches a value of which this is known.
    pub(super) fn bind_known(&mut self, pattern: &Pat, known: Option<Known>) {
        let opened = known.clone().and_then(|known| self.opened(known));
        match pattern {
            // A name with a capital is a constant.
            Pat::Ident(it) if !it.ident.to_string().starts_with(char::is_uppercase) => {
                self.scope.bind_as(pattern, known.clone().map_or(Binding::Value, Binding::Known));
                it.subpat.iter().for_each(|(_, inner)| self.bind_known(inner, known.clone()));
            }
            Pat::Or(it) => it.cases.iter().for_each(|case| self.bind_known(case, known.clone())),
            Pat::Paren(syn::PatParen { pat, .. })
            | Pat::Reference(syn::PatReference { pat, .. }) => {
                self.bind_known(pat, known.map(Known::traced));
            }
            Pat::Slice(it) => {
                let item = known.clone().and_then(|known| self.item(known));
                for element in &it.elems {
                    let is_rest = matches!(element, Pat::Ident(it) if it.subpat.as_ref().is_some_and(|it| matches!(*it.1, Pat::Rest(_))));
                    let known =
                        item.clone().map(|it| if is_rest { it.inside(Known::Items) } else { it });
                    self.bind_known(element, known);
                }
            }
            Pat::Struct(it) => {
                let built = self.constructor(&it.path).map(|built| built.like(opened.as_ref()));
                for field in &it.fields {
                    let known = self.known_field(built.as_ref(), &field.member);
                    self.bind_known(&field.pat, known);
                }
            }
            Pat::Tuple(it) => {
                let parts = if let Some(Known::Tuple(parts)) = opened { parts } else { Vec::new() };
                for (at, element) in positions(&it.elems, Some(parts.len())) {
                    self.bind_known(element, at.and_then(|at| parts.get(at)?.clone()));
                }
            }
            Pat::TupleStruct(it) => {
                let built = self.constructor(&it.path).map(|built| built.like(opened.as_ref()));
                let is_success = it
                    .path
                    .segments
                    .last()
                    .is_some_and(|it| it.ident == "Some" || it.ident == "Ok");
                for (at, element) in positions(&it.elems, None) {
                    let known = match &opened {
                        Some(Known::Maybe(inner)) if is_success => Some((**inner).clone()),
                        _ => at.and_then(|at| self.known_field(built.as_ref(), &at.into())),
                    };
                    self.bind_known(element, known);
                }
            }
            _ => self.scope.bind(pattern),
        }
    }

    fn known_field(&self, built: Option<&Built<'_>>, member: &Member) -> Option<Known> {
        self.known_as(&built?.type_of(member)?, Side::C).map(Known::traced)
    }

    /// `ty`, from the signature of the sibling `callee`, as it can be written in any `impl`.
    pub(super) fn outside_its_impl(&self, callee: usize, ty: &Type) -> Option<Type> {
        let (generics, own) = self.siblings.surroundings[callee].own.as_deref()?;
        let replace = &mut |word: &Ident, rest: &[_]| {
            let is_whole = !starts_with_colons(rest);
            (word == "Self").then(|| if is_whole { own.to_token_stream() } else { quote!(<#own>) })
        };
        let mut ty = syn::parse2(replace_idents(ty.to_token_stream(), replace)).ok()?;
        forget(generics, &mut ty);
        forget(&self.siblings.functions[callee].sig.generics, &mut ty);
        Some(ty)
    }
}

/// A struct or a variant, with the arguments of its type.
pub(super) struct Built<'u> {
    declared: &'u DeclaredType,
    constructor: &'u Constructor,
    pub data: PathSegment,
}

impl Built<'_> {
    pub fn type_of(&self, member: &Member) -> Option<Type> {
        let (_, ty) = self.constructor.fields.iter().find(|(it, _)| it == member)?;
        instance(&self.declared.generics, &self.data.arguments, ty)
    }

    /// Takes the arguments of the value that it is matched against.
    fn like(self, matched: Option<&Known>) -> Self {
        match matched {
            Some(Known::Data(data)) if data.ident == self.data.ident => {
                Self { data: (**data).clone(), ..self }
            }
            _ => self,
        }
    }
}

/// Each pattern of a tuple of `length`, with its position if that is known.
fn positions<'p>(
    patterns: impl IntoIterator<Item = &'p Pat>,
    length: Option<usize>,
) -> Vec<(Option<usize>, &'p Pat)> {
    let all = Vec::from_iter(patterns);
    let rest = all.iter().position(|it| matches!(it, Pat::Rest(_))).unwrap_or(all.len());
    let position =
        |at: usize| if at < rest { Some(at) } else { (length? + at).checked_sub(all.len()) };
    all.iter().enumerate().map(|(at, pattern)| (position(at), *pattern)).collect()
}
