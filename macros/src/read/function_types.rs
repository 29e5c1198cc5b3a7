//! Takes a written type, and gives the places of the functions in it.

use crate::model::{
    Container, Effects, FnKind, FunctionType, Glued, Holder, Inherited, Options, Runtime, Side,
    SignatureGlue,
};
use crate::syntax::printing::as_written;
use crate::syntax::standard::is_primitive;
use crate::syntax::types::named;
use crate::syntax::visit::{self, Visit};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, Path, PathArguments, ReturnType, Signature, Token, Type, TypeParamBound};

/// `T` or `T, throws(E)`: what `C![..]` holds, and what follows the `as` of a conversion.
pub struct TypeWithEffects(pub Type, pub Effects);

impl Parse for TypeWithEffects {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let ty = input.parse()?;
        if input.parse::<Option<Token![,]>>()?.is_none() {
            return Ok(Self(ty, Effects::default()));
        }
        Ok(Self(ty, Effects::parse(input.parse()?)?))
    }
}

impl Effects {
    /// Options where only effects may stand.
    pub fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let options = Options::parse(tokens.clone(), &Inherited::default())?;
        let Inherited { side, lowering, inspect, calls, krate } = options.inherited;
        if side == Side::N
            || lowering.is_some()
            || inspect
            || !calls.is_empty()
            || krate.is_some()
            || options.twin.is_some()
            || options.continuation.is_some()
            || options.local.or(options.send).is_some()
        {
            let message = "only `answer`, `throws`, `yields` and `resumes` may stand here";
            return Err(Error::new_spanned(tokens, message));
        }
        Ok(options.effects)
    }
}

pub fn as_mark(ty: &Type) -> Option<&syn::Macro> {
    let Type::Macro(syn::TypeMacro { mac, .. }) = ty else { return None };
    mac.path.segments.last().is_some_and(|last| last.ident == "C").then_some(mac)
}

/// Edits the type in a `C![..]`, and its options.
pub fn edit_mark(mark: &mut syn::Macro, edit: impl FnOnce(&mut Type, &mut TokenStream)) {
    let read = |input: ParseStream<'_>| Ok((input.parse()?, input.parse()?));
    if let Ok((mut ty, mut options)) = mark.parse_body_with(read) {
        edit(&mut ty, &mut options);
        mark.tokens = quote!(#ty #options);
    }
}

/// The paths of the `C![..]`s in a signature or a type.
pub fn marks_in(visit: impl FnOnce(&mut dyn for<'t> Visit<'t>)) -> Vec<Path> {
    struct Marks(Vec<Path>);
    impl Visit<'_> for Marks {
        fn visit_type(&mut self, ty: &Type) {
            self.0.extend(as_mark(ty).map(|mark| mark.path.clone()));
            visit::visit_type(self, ty);
        }
    }

    let mut marks = Marks(Vec::new());
    visit(&mut marks);
    marks.0
}

/// Where a type stands.
#[derive(Clone, Copy)]
struct Position<'e> {
    /// Inside a `C![..]`, whose outermost functions take these effects.
    marked: Option<&'e Effects>,
    /// It is a whole argument or operand, so a temporary can stand in for it.
    is_argument: bool,
}

pub struct Reader<'r> {
    rt: &'r Runtime,
    /// The data type being defined, and its twin.
    defining: Option<(&'r Ident, &'r Ident)>,
    pub errors: Vec<Error>,
}

impl<'r> Reader<'r> {
    pub fn new(rt: &'r Runtime) -> Self {
        Self { rt, defining: None, errors: Vec::new() }
    }

    pub fn defining(rt: &'r Runtime, name: &'r Ident, twin: &'r Ident) -> Self {
        Self { defining: Some((name, twin)), ..Self::new(rt) }
    }

    /// A parameter's type, in which only what `C![..]` marks counts.
    pub fn parameter(&mut self, ty: &Type) -> Glued {
        self.read(ty, Position { marked: None, is_argument: true })
    }

    pub fn result(&mut self, ty: &Type) -> Glued {
        self.read(ty, Position { marked: None, is_argument: false })
    }

    /// A type in which every function counts, such as a field's.
    pub fn field(&mut self, ty: &Type) -> Glued {
        self.read(ty, Position { marked: Some(&Effects::default()), is_argument: false })
    }

    /// As `field`, for a parameter or a variable.
    pub fn variable(&mut self, ty: &Type) -> Glued {
        self.read(ty, Position { marked: Some(&Effects::default()), is_argument: true })
    }

    /// The inside of a `C![..]`, or the type of a conversion.
    pub fn operand(&mut self, TypeWithEffects(ty, effects): &TypeWithEffects) -> Glued {
        self.marked(ty, Position { marked: Some(effects), is_argument: true })
    }

    /// Here a name on its own is a data type with a twin.
    fn marked(&mut self, ty: &Type, position: Position<'_>) -> Glued {
        let glued = self.read(ty, position);
        let is_known = |name: &Ident| {
            is_primitive(name) || name == "Arc" || name == "Rc" || container(name).is_some()
        };
        match (&glued, named(ungrouped(ty))) {
            (Glued::Base(_), Some((name, _))) if !is_known(name) => {
                Glued::Data { n_type: ty.clone(), c_type: None }
            }
            _ => glued,
        }
    }

    fn read(&mut self, ty: &Type, position: Position<'_>) -> Glued {
        let ty = ungrouped(ty);
        if let Some(mark) = as_mark(ty) {
            return match mark.parse_body() {
                Ok(TypeWithEffects(inner, effects)) => {
                    self.marked(&inner, Position { marked: Some(&effects), ..position })
                }
                Err(error) => {
                    self.errors.push(error);
                    Glued::Base(syn::parse_quote!(()))
                }
            };
        }
        if let Some(own) = self.own_twin(ty) {
            return Glued::Data { n_type: ty.clone(), c_type: Some(own) };
        }
        if let Some(function) = self.held_function(ty, position) {
            return self.reach(function, ty, position);
        }
        let inside = Position { is_argument: false, ..position };
        let glued = match (ty, named(ty)) {
            (Type::Tuple(tuple), _) => {
                Glued::Tuple(tuple.elems.iter().map(|part| self.read(part, inside)).collect())
            }
            (Type::Array(array), _) => {
                Glued::Array(Box::new(self.read(&array.elem, inside)), array.len.clone())
            }
            (Type::Path(path), Some((name, arguments))) if !arguments.is_empty() => {
                let Some(kind) = container(name) else { return self.opaque(ty, inside) };
                let parts = arguments.iter().map(|part| self.read(part, inside)).collect();
                Glued::Container(kind, without_arguments(&path.path), parts)
            }
            _ => return self.opaque(ty, inside),
        };
        if glued.converts() || glued.unreachable().is_some() {
            glued
        } else {
            Glued::Base(glued.ty(Side::C, self.rt))
        }
    }

    fn own_twin(&self, ty: &Type) -> Option<Type> {
        let (name, twin) = self.defining?;
        let Type::Path(syn::TypePath { qself: None, path, .. }) = ty else { return None };
        let only = path.segments.first().filter(|_| path.segments.len() == 1)?;
        let arguments = &only.arguments;
        (only.ident == *name).then(|| syn::parse_quote!(#twin #arguments))
    }

    /// A type that glue cannot take apart.
    fn opaque(&mut self, ty: &Type, position: Position<'_>) -> Glued {
        struct ToC<'a, 'r>(&'a mut Reader<'r>, Position<'a>, bool);
        impl VisitMut for ToC<'_, '_> {
            fn visit_type_mut(&mut self, ty: &mut Type) {
                let glued = self.0.read(ty, self.1);
                self.2 |= !matches!(glued, Glued::Base(_));
                *ty = glued.ty(Side::C, self.0.rt);
            }
            fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
        }

        let (mut c_type, mut to_c) = (ty.clone(), ToC(self, position, false));
        visit_mut::visit_type_mut(&mut to_c, &mut c_type);
        if !to_c.2 {
            return Glued::Base(c_type);
        }
        let how = "hold them in a tuple, an array, an `Option`, a `Result`, a `Vec` or a `Box`, or convert each one";
        Glued::Unreachable { c_type, error: cannot_reach(ty, how), function: None }
    }

    /// Decides whether glue can convert `function`.
    fn reach(&mut self, function: FunctionType, written: &Type, position: Position<'_>) -> Glued {
        let is_nested_borrow =
            matches!(function.holder, Holder::Reference(_)) && !position.is_argument;
        let inner =
            function.inputs.iter().chain([&function.output]).find_map(Glued::unreachable).cloned();
        let error = if is_nested_borrow {
            Some(cannot_reach(
                written,
                "a borrowed function converts only as a whole argument, so put it in a `Box`",
            ))
        } else if function.effects.answer.is_some() || function.effects.yields.is_some() {
            Some(cannot_reach(
                written,
                "a function with `answer` or `yields` has no N version, so call it from C code",
            ))
        } else {
            inner
        };
        let function = Box::new(function);
        match error {
            Some(error) => Glued::Unreachable {
                c_type: function.ty(Side::C, self.rt),
                error,
                function: Some(function),
            },
            None => Glued::Function(function),
        }
    }

    fn held_function(&mut self, ty: &Type, position: Position<'_>) -> Option<FunctionType> {
        let (holder, held) = match (ty, named(ty)) {
            (
                Type::Reference(syn::TypeReference {
                    and_token, lifetime, mutability, elem, ..
                }),
                _,
            ) => (Holder::Reference(quote!(#and_token #lifetime #mutability)), &**elem),
            (Type::Path(path), Some((name, arguments)))
                if ["Arc", "Box", "Rc"].iter().any(|pointer| name == pointer) =>
            {
                (Holder::Pointer(without_arguments(&path.path)), *arguments.first()?)
            }
            _ => (Holder::Direct, ty),
        };
        // `&C![dyn Fn()]` is `C![&dyn Fn()]`.
        if let Some(TypeWithEffects(inner, effects)) =
            as_mark(ungrouped(held)).and_then(|mark| mark.parse_body().ok())
        {
            return self.function(holder, &inner, &effects);
        }
        self.function(holder, held, position.marked?)
    }

    fn function(&mut self, holder: Holder, ty: &Type, effects: &Effects) -> Option<FunctionType> {
        let (is_dyn, bounds) = match ungrouped(ty) {
            Type::ImplTrait(it) => (false, &it.bounds),
            Type::TraitObject(it) => (true, &it.bounds),
            _ => return None,
        };
        let (at, (kind, bound, signature)) =
            bounds.iter().enumerate().find_map(|(at, bound)| Some((at, fn_bound(bound)?)))?;
        let binder =
            bound.lifetimes.iter().flat_map(|binder| &binder.lifetimes).filter_map(|it| match it {
                syn::GenericParam::Lifetime(it) => Some(it.lifetime.clone()),
                _ => None,
            });
        let output = match &signature.output {
            ReturnType::Type(_, ty) => self.field(ty),
            ReturnType::Default => Glued::Base(syn::parse_quote!(())),
        };
        Some(FunctionType {
            holder,
            is_dyn,
            kind,
            binder: binder.collect(),
            inputs: signature.inputs.iter().map(|input| self.variable(&input.ty)).collect(),
            output,
            effects: effects.clone(),
            other_bounds: bounds
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != at)
                .map(|(_, bound)| bound.clone())
                .collect(),
        })
    }
}

pub fn fn_bound(
    bound: &TypeParamBound,
) -> Option<(FnKind, &syn::TraitBound, &syn::ParenthesizedGenericArguments)> {
    let TypeParamBound::Trait(bound) = bound else { return None };
    let last = bound.path.segments.last()?;
    let PathArguments::Parenthesized(signature) = &last.arguments else { return None };
    let kind = match last.ident.to_string().as_str() {
        "Fn" => FnKind::Fn,
        "FnMut" => FnKind::FnMut,
        "FnOnce" => FnKind::FnOnce,
        _ => return None,
    };
    Some((kind, bound, signature))
}

fn container(name: &Ident) -> Option<Container> {
    Some(match name.to_string().as_str() {
        "Box" => Container::Box,
        "Deep" => Container::Deep,
        "Option" => Container::Option,
        "Result" => Container::Result,
        "Vec" => Container::Vec,
        _ => return None,
    })
}

fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(syn::TypeGroup { elem, .. }) => ungrouped(elem),
        Type::Paren(syn::TypeParen { elem, .. })
            if matches!(**elem, Type::ImplTrait(_) | Type::TraitObject(_)) =>
        {
            elem
        }
        _ => ty,
    }
}

fn without_arguments(path: &Path) -> Path {
    let mut path = path.clone();
    if let Some(last) = path.segments.last_mut() {
        last.arguments = PathArguments::None;
    }
    path
}

fn cannot_reach(ty: &Type, how: &str) -> Error {
    let written = as_written(&ty.to_token_stream());
    Error::new_spanned(ty, format!("glue cannot reach the functions in `{written}`: {how}"))
}

impl SignatureGlue {
    pub fn of(sig: &Signature, rt: &Runtime) -> Self {
        let marks = marks_in(|marks| marks.visit_signature(sig));
        if marks.is_empty() {
            return Self::default();
        }
        let mut reader = Reader::new(rt);
        let inputs = Self::input_types(&mut sig.clone()).map(|ty| reader.parameter(ty)).collect();
        let output = match &sig.output {
            ReturnType::Type(_, ty) => Some(reader.result(ty)),
            ReturnType::Default => None,
        };
        Self { inputs, output, marks, parameters: Vec::new(), errors: reader.errors }
    }
}
