//! Which side a function value is on, where that is known, and the glue where another is expected.

use super::scope::Binding;
use super::{Annotator, mistake};
use crate::glue::Converter;
use crate::model::{
    Container, Effects, FnKind, Function, FunctionType, Glued, Holder, Operator, Side, inferred,
};
use crate::read::{Reader, marks_in};
use crate::syntax::tokens::{has_ident, replace_idents};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::mem::replace;
use std::rc::Rc;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Type};

/// A type, and the side of it that a value is on or should be on.
#[derive(Clone)]
pub struct Sided {
    pub side: Side,
    pub glued: Rc<Glued>,
    /// Nothing else gives a plain closure here its signature.
    pub is_converted: bool,
}

impl Sided {
    pub fn new(side: Side, glued: Glued) -> Self {
        Self { side, glued: Rc::new(glued), is_converted: false }
    }

    /// A function of which only the side, and perhaps the parameters, are known.
    pub fn function(side: Side, inputs: Vec<Glued>, output: Glued, effects: Effects) -> Self {
        let (binder, other_bounds) = (Vec::new(), Vec::new());
        let function = FunctionType {
            holder: Holder::Direct,
            is_dyn: false,
            kind: FnKind::Fn,
            binder,
            inputs,
            output,
            effects,
            other_bounds,
        };
        Self::new(side, Glued::Function(Box::new(function)))
    }

    fn plain_function() -> Self {
        Self::function(Side::N, Vec::new(), inferred_type(), Effects::default())
    }

    pub fn converting(side: Side, glued: &Glued) -> Option<Self> {
        glued.converts().then(|| Self::new(side, glued.clone()))
    }
}

pub fn inferred_type() -> Glued {
    Glued::Base(syn::parse_quote!(_))
}

/// Parses generated code back into the tree, so that the markers in it are found.
pub fn reparse(tokens: TokenStream) -> Expr {
    syn::parse2(tokens).unwrap_or_else(|error| mistake(&error))
}

/// The operand of `&`, `Box::new`, `Rc::new`, `Arc::new` or `Some`.
fn wrapped(expr: &mut Expr) -> Option<&mut Expr> {
    match expr {
        Expr::Reference(reference) => Some(&mut reference.expr),
        Expr::Call(call) if call.args.len() == 1 => {
            let Expr::Path(callee) = &*call.func else { return None };
            let names: Vec<_> =
                callee.path.segments.iter().map(|it| it.ident.to_string()).collect();
            match &names.iter().map(String::as_str).collect::<Vec<_>>()[..] {
                [.., "Box" | "Rc" | "Arc", "new"] | [.., "Some"] => call.args.first_mut(),
                _ => None,
            }
        }
        _ => None,
    }
}

/// What is expected of the operand of such a wrapper.
fn unwrapped(expected: &Sided) -> Option<Sided> {
    let glued = match &*expected.glued {
        Glued::Container(Container::Box | Container::Option, _, parts) => parts.first()?.clone(),
        Glued::Function(function) if !matches!(function.holder, Holder::Direct) => {
            Glued::Function(Box::new(FunctionType {
                holder: Holder::Direct,
                ..(**function).clone()
            }))
        }
        Glued::Function(_) => return Some(expected.clone()),
        _ => return None,
    };
    Some(Sided { glued: Rc::new(glued), ..expected.clone() })
}

/// Replaces what only the callee's own generics can name.
struct Forget<'f>(&'f Function);

impl VisitMut for Forget<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let generics = &self.0.sig.generics;
        let is_own = match &*ty {
            Type::Path(path) => {
                path.qself.is_some()
                    || generics.type_params().any(|it| it.ident == path.path.segments[0].ident)
            }
            Type::Reference(it) => {
                generics.lifetimes().any(|own| Some(&own.lifetime) == it.lifetime.as_ref())
            }
            _ => false,
        };
        match ty {
            Type::Reference(it)
                if is_own
                    && matches!(
                        *it.elem,
                        Type::Paren(_) | Type::TraitObject(_) | Type::ImplTrait(_)
                    ) =>
            {
                it.lifetime = None;
                self.visit_type_mut(&mut it.elem);
            }
            _ if is_own => *ty = syn::parse_quote!(_),
            Type::Macro(mark) => {
                if let Ok((mut inner, rest)) =
                    mark.mac.parse_body_with(|input: syn::parse::ParseStream<'_>| {
                        Ok((input.parse::<Type>()?, input.parse::<TokenStream>()?))
                    })
                {
                    self.visit_type_mut(&mut inner);
                    let own = &mut |name: &syn::Ident, _: &[_]| {
                        generics.type_params().any(|it| it.ident == *name).then(|| quote!(_))
                    };
                    let rest = replace_idents(rest, own);
                    mark.mac.tokens = quote!(#inner #rest);
                }
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        if self.0.sig.generics.lifetimes().any(|own| own.lifetime == *lifetime) {
            *lifetime = syn::parse_quote!('_);
        }
    }
}

impl Annotator<'_> {
    /// The side that a type states. What `C![..]` marks is on `marked`, and any other function is N.
    pub(super) fn declared(&self, ty: &Type, marked: Side) -> Option<Sided> {
        let mut reader = Reader::new(self.rt);
        if !marks_in(|marks| marks.visit_type(ty)).is_empty() {
            return match reader.parameter(ty) {
                // It has only its C version, which can still be called.
                Glued::Unreachable { function: Some(function), .. } => {
                    Some(Sided::new(Side::C, Glued::Function(function)))
                }
                glued => Sided::converting(marked, &glued),
            };
        }
        match ty {
            Type::FnPtr(_) => Some(Sided::plain_function()),
            _ => Sided::converting(Side::N, &reader.variable(ty)),
        }
    }

    /// As [`Annotator::declared`], for a type in a callee's signature.
    pub(super) fn declared_by(&self, callee: &Function, ty: &Type, marked: Side) -> Option<Sided> {
        Self::with_bounds(callee, ty).into_iter().find_map(|mut ty| {
            Forget(callee).visit_type_mut(&mut ty);
            self.declared(&ty, marked)
        })
    }

    /// The side of `C![..]` in the function's own signature.
    pub(super) fn own_side(&self) -> Side {
        self.function.map_or(Side::C, |own| own.options.inherited.side)
    }

    pub(super) fn bind_parameter(&mut self, own: &Function, parameter: &syn::PatType) {
        let sided = Self::with_bounds(own, &parameter.ty)
            .iter()
            .find_map(|ty| self.declared(ty, self.own_side()));
        self.bind_typed(parameter, sided);
    }

    pub(super) fn bind_declared(&mut self, pattern: &syn::Pat) {
        match pattern {
            syn::Pat::Type(typed) => self.bind_typed(typed, self.declared(&typed.ty, Side::C)),
            _ => self.scope.bind(pattern),
        }
    }

    fn bind_typed(&mut self, typed: &syn::PatType, sided: Option<Sided>) {
        let binding = sided
            .map_or_else(|| Binding::Typed(typed.ty.to_token_stream().to_string()), Binding::Sided);
        self.scope.bind_as(&typed.pat, binding);
    }

    /// A `let` with a type expects a side, and one without takes the side of its value.
    pub(super) fn visit_let(&mut self, local: &mut syn::Local) {
        let expected = if let syn::Pat::Type(typed) = &local.pat {
            self.declared(&typed.ty, Side::C)
        } else {
            None
        };
        let mut found = None;
        if let Some(init) = &mut local.init {
            found = self.side_of(&init.expr).or_else(|| self.side_of_function_name(&init.expr));
            self.visit_expecting(&mut init.expr, expected.as_ref());
            init.diverge.iter_mut().for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
        }
        let syn::Pat::Type(typed) = &mut local.pat else {
            return self.scope.bind_sided(&local.pat, found);
        };
        // A `let` cannot have an `impl` type, but it may say which side it wants.
        if let Some(expected) = expected.as_ref().filter(|it| it.side == Side::C) {
            marks_in(|marks| marks.visit_type(&typed.ty))
                .iter()
                .for_each(|mark| self.keep_import(mark));
            *typed.ty = inferred(&expected.glued.ty(Side::C, self.rt), self.rt);
        }
        self.bind_typed(typed, expected);
    }

    /// `ty`, and if it is a type parameter of `owner`, its bounds as `impl` types.
    fn with_bounds(owner: &Function, ty: &Type) -> Vec<Type> {
        let generics = &owner.sig.generics;
        let inline = generics.type_params().map(|it| (it.ident.to_token_stream(), &it.bounds));
        let clauses =
            generics.where_clause.iter().flat_map(|it| &it.predicates).filter_map(|it| match it {
                syn::WherePredicate::Type(it) => {
                    Some((it.bounded_ty.to_token_stream(), &it.bounds))
                }
                _ => None,
            });
        let text = ty.to_token_stream().to_string();
        let bounds = inline
            .chain(clauses)
            .filter(|(name, bounds)| name.to_string() == text && !bounds.is_empty());
        let as_impl = bounds.filter_map(|(_, bounds)| syn::parse2(quote!(impl #bounds)).ok());
        [ty.clone()].into_iter().chain(as_impl).collect()
    }

    /// The side of a value, if it is known. `expr` has not been visited.
    pub(super) fn side_of(&self, expr: &Expr) -> Option<Sided> {
        match expr {
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) | Expr::Reference(syn::ExprReference { expr, .. }) => self.side_of(expr),
            Expr::Closure(closure) if closure.asyncness.is_none() => Some(Sided::plain_function()),
            Expr::Path(path) => self.scope.side_of(path.path.get_ident()?),
            Expr::Macro(call) => match self.operator_at(&call.mac.path)? {
                Operator::C => self.side_of_marked(&call.mac),
                Operator::N => {
                    let inner = self.side_of(&call.mac.parse_body().ok()?)?;
                    Some(Sided { side: Side::N, ..inner })
                }
                operator @ (Operator::N2c | Operator::C2n) => self.conversion_operands(operator, &call.mac).ok().map(|(_, to)| to),
                _ => None,
            },
            Expr::Call(_) | Expr::MethodCall(_) => self.side_of_result(expr, false).or_else(|| {
                let mut expr = expr.clone();
                let inner = self.side_of(wrapped(&mut expr)?)?;
                // An `Option` of a function cannot be called.
                let is_option = matches!(&expr, Expr::Call(call) if has_ident(call.func.to_token_stream(), &["Some"]));
                Some(if is_option { Sided::new(inner.side, Glued::Container(Container::Option, syn::parse_quote!(Option), vec![(*inner.glued).clone()])) } else { inner })
            }),
            _ => None,
        }
    }

    /// Whether `expr` names a function, and not a variable.
    fn is_function_name(&self, expr: &Expr) -> bool {
        let Expr::Path(path) = expr else { return false };
        let is_local = path
            .path
            .get_ident()
            .is_some_and(|name| self.function.is_none() || self.scope.is_variable(name));
        let is_constant = path.path.segments.last().is_some_and(|last| {
            let name = last.ident.to_string();
            name == "None" || !name.contains(char::is_lowercase)
        });
        !is_local && !is_constant
    }

    /// With no type to go by, a capital may mean a unit variant, and `self` anything.
    fn side_of_function_name(&self, expr: &Expr) -> Option<Sided> {
        let Expr::Path(path) = expr else { return None };
        let name = path.path.segments.last()?.ident.to_string();
        (name != "self" && !name.starts_with(char::is_uppercase) && self.is_function_name(expr))
            .then(Sided::plain_function)
    }

    /// Visits an expression whose value should be on a side.
    pub(super) fn visit_expecting(&mut self, expr: &mut Expr, expected: Option<&Sided>) {
        let Some(expected) = expected else { return self.visit_expr_mut(expr) };
        if let Expr::Group(group) = expr
            && self.is_literal(&group.expr)
        {
            *expr = replace(&mut *group.expr, Expr::PLACEHOLDER);
        }
        if matches!(
            expr,
            Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::Paren(_) | Expr::Group(_)
        ) {
            self.expected = Some(expected.clone());
            return self.visit_expr_mut(expr);
        }
        if let Some(function) = expected.glued.function()
            && matches!(function.holder, Holder::Direct)
            && let Some(closure) = self.literal_for(expr, function, expected)
        {
            *expr = closure;
            return;
        }
        if self.wraps_literal(expr)
            && let (Some(inner), Some(expected)) = (wrapped(expr), unwrapped(expected))
        {
            return self.visit_expecting(inner, Some(&expected));
        }
        let mut innermost = expr.clone();
        while let Some(inner) = wrapped(&mut innermost) {
            innermost = inner.clone();
        }
        let found = self.side_of(expr).or_else(|| {
            (expected.glued.any(&|it| it.function().is_some()) && self.is_function_name(&innermost))
                .then(Sided::plain_function)
        });
        let found = found.or_else(|| self.plain_data(expr, expected));
        self.visit_expr_mut(expr);
        if let Some(found) = found.filter(|found| found.side != expected.side) {
            *expr = self.converted(replace(expr, Expr::PLACEHOLDER), &found, expected);
        }
    }

    /// Whether `expr` is a closure or a function's name, inside `&`, `Box::new` and the like.
    pub(super) fn wraps_literal(&self, expr: &mut Expr) -> bool {
        wrapped(expr).is_some_and(|inner| {
            self.is_literal(inner) || self.names_c_function(inner) || self.wraps_literal(inner)
        })
    }

    /// A variable declared with the N version of a type that has a twin.
    fn plain_data(&self, expr: &Expr, expected: &Sided) -> Option<Sided> {
        let Expr::Path(path) = expr else { return None };
        let Binding::Typed(declared) = self.scope.get(path.path.get_ident()?)? else { return None };
        (*declared == expected.glued.ty(Side::N, self.rt).to_token_stream().to_string())
            .then(|| Sided { side: Side::N, ..expected.clone() })
    }

    pub(super) fn converted(&mut self, value: Expr, found: &Sided, expected: &Sided) -> Expr {
        let (converter, tokens) = (Converter::to(expected.side, self.rt), value.to_token_stream());
        self.found.glue.push((
            expected.side,
            Rc::clone(&expected.glued),
            syn::spanned::Spanned::span(&value),
        ));
        reparse(match expected.glued.function() {
            Some(function) => {
                // A bare function is unsized by whatever holds it.
                let is_held = !matches!(function.holder, Holder::Direct);
                let function =
                    FunctionType { is_dyn: function.is_dyn && is_held, ..function.clone() };
                let source_is_dyn =
                    function.is_dyn || found.glued.function().is_some_and(|found| found.is_dyn);
                converter.function(&function, source_is_dyn, &tokens)
            }
            None => converter.convert(&expected.glued, &tokens),
        })
    }
}
