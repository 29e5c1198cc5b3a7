//! Takes a function value, and gives its side where that is known, with glue where the other is
//! expected.

use super::foreign_generics::forget;
use super::known::Known;
use super::scope::Binding;
use super::walk::with_attributes;
use super::{Annotator, mistake};
use crate::glue::Converter;
use crate::model::{
    Container, Effects, FnKind, Function, FunctionType, Glued, Holder, Side, inferred,
};
use crate::read::{Reader, is_marked, marks_in};
use crate::syntax::standard::is_one_of;
use crate::syntax::types::type_of;
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::mem::replace;
use std::rc::Rc;
use syn::{Expr, Type};

/// A type, and the side of it that a value is on or should be on.
#[derive(Clone)]
pub struct Sided {
    pub side: Side,
    pub glued: Rc<Glued>,
    /// Nothing else gives a plain closure here its signature.
    pub is_converted: bool,
    /// It is known by way of an alias, a field or a pattern. `n!` leaves such a value as it is.
    pub is_traced: bool,
}

impl Sided {
    pub fn new(side: Side, glued: Glued) -> Self {
        Self { side, glued: Rc::new(glued), is_converted: false, is_traced: false }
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

    pub fn plain_function() -> Self {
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

/// The last name in a call of `Some`, `Ok`, or the `new` or `clone` of a `Box`, `Rc` or `Arc`.
pub fn wrapper(call: &syn::ExprCall) -> Option<&'static str> {
    let Expr::Path(callee) = &*call.func else { return None };
    let names: Vec<_> = callee.path.segments.iter().map(|it| it.ident.to_string()).collect();
    match &names.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        _ if call.args.len() != 1 => None,
        [.., "Box" | "Rc" | "Arc", "new"] => Some("new"),
        [.., "Rc" | "Arc", "clone"] => Some("clone"),
        [.., "Some"] => Some("Some"),
        [.., "Ok"] => Some("Ok"),
        _ => None,
    }
}

/// The operand of `&`, `Box::new`, `Rc::new`, `Arc::new`, `Some` or `Ok`.
fn wrapped(expr: &mut Expr) -> Option<&mut Expr> {
    match expr {
        Expr::Reference(reference) => Some(&mut reference.expr),
        Expr::Call(call) if wrapper(call).is_some_and(|it| it != "clone") => call.args.first_mut(),
        _ => None,
    }
}

/// Whether `expr` lists the parts of a tuple, an array or a `Vec`.
fn is_list(expr: &Expr) -> bool {
    match expr {
        Expr::Macro(call) => is_one_of(&call.mac, &["vec"]),
        _ => matches!(expr, Expr::Array(_) | Expr::Tuple(_)),
    }
}

/// Whether glue would convert the same parts of both. If not, one has both sides in it.
fn is_alike(one: &Glued, other: &Glued) -> bool {
    one.converts() == other.converts()
        && one.parts().iter().zip(other.parts()).all(|(one, other)| is_alike(one, other))
}

/// A type whose functions have only their C version, which can still be called and expected.
fn only_on_c(glued: Glued) -> Glued {
    let each = |parts: Vec<Glued>| parts.into_iter().map(only_on_c).collect();
    match glued {
        Glued::Unreachable { function: Some(function), .. } => Glued::Function(function),
        Glued::Tuple(parts) => Glued::Tuple(each(parts)),
        Glued::Array(element, length) => Glued::Array(Box::new(only_on_c(*element)), length),
        Glued::Container(kind, path, parts) => Glued::Container(kind, path, each(parts)),
        other => other,
    }
}

/// What is expected of the operand of such a wrapper.
fn unwrapped(expected: &Sided) -> Option<Sided> {
    let glued = match &*expected.glued {
        Glued::Container(Container::Box | Container::Option | Container::Result, _, parts) => {
            parts.first().filter(|it| it.converts())?.clone()
        }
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

impl Annotator<'_> {
    /// The side that a type states. What `C![..]` marks is on `marked`, and any other function is N.
    pub(super) fn declared(&self, ty: &Type, marked: Side) -> Option<Sided> {
        self.stated(ty, marked).or_else(|| self.through_aliases(ty))
    }

    /// As [`Annotator::declared`], without regard to aliases.
    pub(super) fn stated(&self, ty: &Type, marked: Side) -> Option<Sided> {
        let mut reader = Reader::new(self.rt);
        if is_marked(ty) {
            let glued = reader.parameter(ty);
            let is_traced = !matches!(glued, Glued::Unreachable { .. });
            return Sided::converting(marked, &glued).or_else(|| {
                Some(Sided { is_traced, ..Sided::converting(Side::C, &only_on_c(glued))? })
            });
        }
        match ty {
            Type::FnPtr(_) => Some(Sided::plain_function()),
            _ => Sided::converting(Side::N, &reader.variable(ty)),
        }
    }

    /// As [`Annotator::declared`], for a type in a callee's signature.
    pub(super) fn declared_by(&self, callee: &Function, ty: &Type, marked: Side) -> Option<Sided> {
        Self::with_bounds(callee, ty).into_iter().find_map(|mut ty| {
            forget(&callee.sig.generics, &mut ty);
            self.declared(&ty, marked)
        })
    }

    /// The side of `C![..]` in the function's own signature.
    pub(super) fn own_side(&self) -> Side {
        self.function.map_or(Side::C, |own| own.options.inherited.side)
    }

    pub(super) fn bind_parameter(&mut self, own: &Function, parameter: &syn::FnArg) {
        let known = Self::with_bounds(own, &type_of(parameter))
            .iter()
            .find_map(|ty| self.known_as(ty, self.own_side()));
        match (parameter, known) {
            (syn::FnArg::Typed(typed), known) => self.bind_typed(typed, known),
            (syn::FnArg::Receiver(own), Some(known)) => {
                self.scope.push(&own.self_token.into(), Binding::Known(known));
            }
            (syn::FnArg::Receiver(_), None) => {}
        }
    }

    pub(super) fn bind_declared(&mut self, pattern: &syn::Pat) {
        match pattern {
            syn::Pat::Type(typed) => self.bind_typed(typed, self.known_as(&typed.ty, Side::C)),
            _ => self.bind_known(pattern, None),
        }
    }

    fn bind_typed(&mut self, typed: &syn::PatType, known: Option<Known>) {
        match (&*typed.pat, known) {
            (syn::Pat::Ident(name), known)
                if !matches!(known, Some(Known::Sided(_))) && name.subpat.is_none() =>
            {
                let text = typed.ty.to_token_stream().to_string();
                self.scope.push(&name.ident, Binding::Typed(text, known));
            }
            (pattern, known) => self.bind_known(pattern, known),
        }
    }

    /// A `let` with a type expects a side, and one without takes the side of its value.
    pub(super) fn visit_let(&mut self, local: &mut syn::Local) {
        let ty = if let syn::Pat::Type(typed) = &local.pat { Some(&*typed.ty) } else { None };
        let stated = ty.and_then(|ty| self.known_as(ty, Side::C));
        let expected = ty.and_then(|ty| self.declared(ty, Side::C));
        let mut found = None;
        if let Some(init) = &mut local.init {
            let named = || self.side_of_function_name(&init.expr).map(Known::Sided);
            found = self.known_of(&init.expr).or_else(named);
            ty.iter().for_each(|ty| self.give_arguments(&mut init.expr, ty));
            self.want_values(&local.pat, &mut init.expr);
            self.visit_expecting(&mut init.expr, expected.as_ref());
            init.diverge.iter_mut().for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
        }
        let syn::Pat::Type(typed) = &mut local.pat else {
            return self.bind_known(&local.pat, found);
        };
        // A `let` cannot have an `impl` type, but it may say which side it wants.
        if let Some(expected) = self.stated(&typed.ty, Side::C).filter(|it| it.side == Side::C) {
            marks_in(|marks| marks.visit_type(&typed.ty))
                .iter()
                .for_each(|mark| self.keep_import(mark));
            *typed.ty = inferred(&expected.glued.ty(Side::C, self.rt), self.rt);
        }
        self.bind_typed(typed, stated);
    }

    /// `ty`, and if it is a type parameter of `owner`, its bounds as `impl` types.
    pub(super) fn with_bounds(owner: &Function, ty: &Type) -> Vec<Type> {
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
        if is_list(expr) && (expected.side == Side::C || expected.is_traced) {
            return self.visit_list(expr, expected);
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
        let is_sure = |found: &Sided| {
            !found.is_traced && !expected.is_traced || is_alike(&found.glued, &expected.glued)
        };
        if let Some(found) = found.filter(|found| found.side != expected.side && is_sure(found)) {
            *expr = self.converted(replace(expr, Expr::PLACEHOLDER), &found, expected);
        }
    }

    /// Visits a tuple, an array or a `vec!`, whose parts expect those of `expected`.
    fn visit_list(&mut self, list: &mut Expr, expected: &Sided) {
        let part = |this: &Self, at: usize| {
            let at = if let Glued::Tuple(_) = *expected.glued { at } else { 0 };
            match expected.glued.parts().get(at)? {
                Glued::Base(ty) => this.declared(ty, Side::C),
                glued => glued
                    .converts()
                    .then(|| Sided { glued: Rc::new(glued.clone()), ..expected.clone() }),
            }
        };
        match list {
            Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
                for (at, element) in elems.iter_mut().enumerate() {
                    self.visit_expecting(element, part(self, at).as_ref());
                }
            }
            Expr::Macro(call) => {
                if let Some(rewritten) = self.macro_arguments(&call.mac, part(self, 0).as_ref()) {
                    *list = with_attributes(rewritten, std::mem::take(&mut call.attrs));
                }
            }
            _ => {}
        }
    }

    /// Visits a struct's literal, whose fields expect the sides that the module declares.
    pub(super) fn visit_fields(&mut self, literal: &mut syn::ExprStruct) {
        let built = self.constructor(&literal.path);
        for field in &mut literal.fields {
            let expected =
                self.expected_in(built.as_ref().and_then(|it| it.type_of(&field.member)));
            self.visit_expecting(&mut field.expr, expected.as_ref());
            if !matches!(field.expr, Expr::Path(_)) {
                field.colon_token.get_or_insert_default();
            }
        }
        literal.rest.iter_mut().for_each(|rest| self.visit_expr_mut(rest));
    }

    /// Whether `expr` is a closure, a function's name or a list, inside `&`, `Box::new` and the like.
    pub(super) fn wraps_literal(&self, expr: &mut Expr) -> bool {
        wrapped(expr).is_some_and(|inner| {
            self.is_literal(inner)
                || is_list(inner)
                || self.names_c_function(inner)
                || self.wraps_literal(inner)
        })
    }

    /// A variable declared with the N version of a type that has a twin.
    fn plain_data(&self, expr: &Expr, expected: &Sided) -> Option<Sided> {
        let Expr::Path(path) = expr else { return None };
        let Binding::Typed(declared, _) = self.scope.get(path.path.get_ident()?)? else {
            return None;
        };
        (*declared == expected.glued.ty(Side::N, self.rt).to_token_stream().to_string())
            .then(|| Sided { side: Side::N, ..expected.clone() })
    }

    pub(super) fn converted(&mut self, value: Expr, found: &Sided, expected: &Sided) -> Expr {
        let (converter, tokens) = (Converter::to(expected.side, self.rt), value.to_token_stream());
        self.found.has_c_values = true;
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
