//! Takes an expression that has not been visited, and gives what is known of the functions in its
//! value, or what a call expects of its arguments by the types of the module.

use super::Annotator;
use super::foreign_generics::forget;
use super::known::Known;
use super::sides::{Sided, wrapper};
use crate::model::{Container, Function, Glued, Home, Operator, Side};
use crate::read::is_marked;
use crate::syntax::expressions::{bare, has_let, ungrouped};
use crate::syntax::standard::is_one_of;
use crate::syntax::tokens::{any, has_ident};
use crate::syntax::types::{named, type_of};
use proc_macro2::TokenTree;
use quote::ToTokens;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Block, Expr, ExprMethodCall, Macro, ReturnType, Stmt, Token, Type, UnOp};

impl Annotator<'_> {
    /// The side of a value, if it is known.
    pub(super) fn side_of(&self, expr: &Expr) -> Option<Sided> {
        self.known_of(expr)?.sided()
    }

    pub(super) fn known_of(&self, expr: &Expr) -> Option<Known> {
        match expr {
            Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::Group(syn::ExprGroup { expr, .. })
            | Expr::Reference(syn::ExprReference { expr, .. }) => self.known_of(expr),
            Expr::Closure(it) if it.asyncness.is_none() => {
                Some(Known::Sided(Sided::plain_function()))
            }
            Expr::Path(it) => self.scope.known(it.path.get_ident()?).cloned(),
            Expr::Macro(call) => self.known_of_macro(&call.mac),
            Expr::Call(_) | Expr::MethodCall(_) => self.known_of_call(expr, false),
            _ => self.known_of_part(expr).map(Known::traced),
        }
    }

    fn known_of_part(&self, expr: &Expr) -> Option<Known> {
        match expr {
            Expr::Array(it) => Some(self.known_of_one(it.elems.first()?)?.inside(Known::Items)),
            Expr::Block(it) if it.label.is_none() => self.known_of_block(&it.block),
            Expr::Cast(it) => self.known_as(&it.ty, Side::C),
            Expr::Field(it) => self.field(self.known_of(&it.base)?, &it.member),
            Expr::If(it) if !has_let(&it.cond) => self.known_of_block(&it.then_branch),
            Expr::Index(it) => match self.opened(self.known_of(&it.expr)?)? {
                whole @ Known::Items(_) if matches!(bare(&it.index), Expr::Range(_)) => Some(whole),
                Known::Items(item) | Known::Values(item) => Some((*item).clone()),
                _ => None,
            },
            Expr::Match(it) => it.arms.iter().find_map(|arm| self.known_of_arm(arm)),
            Expr::Struct(it) => Some(Known::Data(Rc::new(self.constructor(&it.path)?.data))),
            Expr::Try(it) => match self.opened(self.known_of(&it.expr)?)? {
                Known::Maybe(inner) => Some((*inner).clone()),
                _ => None,
            },
            Expr::Tuple(it) => Known::tuple(it.elems.iter().map(|part| self.known_of(part))),
            Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) => {
                self.opened(self.known_of(&it.expr)?)
            }
            _ => None,
        }
    }

    fn known_of_block(&self, block: &Block) -> Option<Known> {
        let [Stmt::Expr(value, None)] = &block.stmts[..] else { return None };
        self.known_of_one(value)
    }

    /// The names of its pattern are not in scope yet, so the value must not depend on them.
    fn known_of_arm(&self, arm: &syn::Arm) -> Option<Known> {
        let decisive = match &*arm.body {
            call @ Expr::Call(it) if self.visible_callee(call).is_some() => &it.func,
            other => other,
        };
        let is_bound = &mut |it: &TokenTree| matches!(it, TokenTree::Ident(name) if has_ident(arm.pat.to_token_stream(), &[&name.to_string()]));
        self.known_of_one(&arm.body).filter(|_| !any(decisive.to_token_stream(), is_bound))
    }

    /// For one of several values, which may coerce a closure to their `dyn` type.
    fn known_of_one(&self, value: &Expr) -> Option<Known> {
        let may_coerce = |it: &Glued| it.function().is_some_and(|function| !function.is_dyn);
        self.known_of(value)
            .filter(|it| !matches!(it, Known::Sided(it) if it.glued.any(&may_coerce)))
    }

    fn known_of_macro(&self, mac: &Macro) -> Option<Known> {
        if is_one_of(mac, &["vec"]) {
            let elements =
                mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok()?;
            let first = elements.first().filter(|it| self.is_the_same_as_n(it))?;
            return Some(self.known_of_one(first)?.inside(Known::Items));
        }
        match self.operator_at(&mac.path)? {
            Operator::C => self.known_of_marked(mac),
            Operator::N => {
                let operand = mac.parse_body().ok()?;
                match self.known_of(&operand)? {
                    Known::Sided(it) if !it.is_traced => {
                        Some(Known::Sided(Sided { side: Side::N, ..it }))
                    }
                    traced => self.is_the_same_as_n(&operand).then_some(traced),
                }
            }
            operator @ (Operator::N2c | Operator::C2n) => {
                self.conversion_operands(operator, mac).ok().map(|(_, to)| Known::Sided(to))
            }
            _ => None,
        }
    }

    /// Whether the side of `expr` surely is the same where its calls go to N entries.
    fn is_the_same_as_n(&self, expr: &Expr) -> bool {
        let expr = bare(expr);
        match (expr, self.visible_callee(expr)) {
            (_, Some((callee, _))) => !callee.glue.output.as_ref().is_some_and(Glued::converts),
            (Expr::Field(it), _) => self.is_the_same_as_n(&it.base),
            _ => matches!(expr, Expr::Macro(_) | Expr::Path(_)),
        }
    }

    /// `is_marked` if the call stands in `c!`.
    pub(super) fn known_of_call(&self, call: &Expr, is_marked: bool) -> Option<Known> {
        if let Some(value) = self.called_value(call) {
            let result = self.known_part(value.side, &value.glued.function()?.output)?;
            return Some(if value.is_traced { result.traced() } else { result });
        }
        if let Some((callee, is_c)) = self.visible_callee(call) {
            return self.known_result(callee, is_marked || is_c, &|ty| {
                Self::with_bounds(callee, ty).into_iter().find_map(|mut ty| {
                    forget(&callee.sig.generics, &mut ty);
                    self.known_as(&ty, if is_marked || is_c { Side::C } else { Side::N })
                })
            });
        }
        let receiver =
            if let Expr::MethodCall(it) = call { Some(self.known_of(&it.receiver)?) } else { None };
        if let Some(at) = self.method_of_data(call, receiver.as_ref()) {
            let known = |ty: &Type| {
                self.known_as(&self.in_either_face(at, ty)?, Side::C).map(Known::traced)
            };
            return self.known_result(&self.siblings.functions[at], is_marked, &known);
        }
        match call {
            Expr::MethodCall(it) => self.known_of_std_method(receiver?, it).map(Known::traced),
            Expr::Call(it) => {
                let Expr::Path(callee) = ungrouped(&it.func) else { return None };
                if let Some(built) = self.constructor(&callee.path) {
                    return Some(Known::Data(Rc::new(built.data)));
                }
                let wrapper = wrapper(it)?;
                match (wrapper, self.known_of(it.args.first()?)?) {
                    ("Some", Known::Sided(it)) => {
                        let parts = vec![(*it.glued).clone()];
                        let glued =
                            Glued::Container(Container::Option, syn::parse_quote!(Option), parts);
                        Some(Known::Sided(Sided { glued: Rc::new(glued), ..it }))
                    }
                    ("Some" | "Ok", inner) => Some(inner.inside(Known::Maybe)),
                    ("clone", inner) => Some(inner.traced()),
                    (_, inner) => Some(inner),
                }
            }
            _ => None,
        }
    }

    fn known_result(
        &self,
        callee: &Function,
        is_c: bool,
        known: &dyn Fn(&Type) -> Option<Known>,
    ) -> Option<Known> {
        let effects = callee.effects();
        let fallible =
            |it: Known| if effects.throws.is_some() { it.inside(Known::Maybe) } else { it };
        match (&callee.written_sig.output, &effects.yields) {
            // An item's type is the same on both faces.
            (_, Some(item)) if !callee.is_coroutine() => {
                let mut item = item.clone();
                forget(&callee.sig.generics, &mut item);
                let item =
                    if is_marked(&item) { self.known_as(&item, Side::C) } else { known(&item) };
                Some(fallible(item?).inside(Known::Items))
            }
            (ReturnType::Type(_, ty), _) if is_c => known(ty),
            (ReturnType::Type(_, ty), None) => known(ty).map(fallible),
            _ => None,
        }
    }

    /// The sibling that `call` calls on a type of the module, or on a `receiver` of that type.
    fn method_of_data(&self, call: &Expr, receiver: Option<&Known>) -> Option<usize> {
        let (data, name) = match (call, receiver) {
            (Expr::MethodCall(it), Some(Known::Data(data))) => (data.ident.clone(), &it.method),
            (Expr::Call(it), _) => {
                let Expr::Path(syn::ExprPath { qself: None, path, .. }) = ungrouped(&it.func)
                else {
                    return None;
                };
                let owner = path.segments.iter().take(path.segments.len() - 1);
                (self.type_named(owner)?.1.ident, &path.segments.last()?.ident)
            }
            _ => return None,
        };
        let module = self.function?.module;
        let is_meant = |at: &usize| {
            let (callee, own) =
                (&self.siblings.functions[*at], &self.siblings.surroundings[*at].own);
            callee.sig.ident.unraw() == name.unraw()
                && callee.module == module
                && matches!(callee.home, Home::Inherent(_))
                && own.as_ref().and_then(|own| named(&own.1)).is_some_and(|(it, _)| *it == data)
        };
        let mut meant = (0..self.siblings.functions.len()).filter(is_meant);
        meant.next().filter(|_| meant.next().is_none())
    }

    /// A type from the signature of such a sibling, unless its two faces differ in it.
    fn in_either_face(&self, callee: usize, ty: &Type) -> Option<Type> {
        self.outside_its_impl(callee, ty).filter(|ty| !is_marked(ty))
    }

    fn known_of_std_method(&self, receiver: Known, call: &ExprMethodCall) -> Option<Known> {
        let name = call.method.to_string();
        if ["borrow", "borrow_mut", "clone"].contains(&name.as_str()) {
            return Some(receiver);
        }
        let opened = self.opened(receiver)?;
        let is_range = call.args.first().is_some_and(|it| matches!(bare(it), Expr::Range(_)));
        match (&opened, name.as_str()) {
            (Known::Data(_) | Known::Tuple(_), _) => None,
            (_, "as_deref" | "as_deref_mut" | "as_mut" | "as_ref" | "cloned" | "copied") => {
                Some(opened)
            }
            (_, "drain" | "into_iter" | "iter" | "iter_mut") => {
                Some(self.item(opened)?.inside(Known::Items))
            }
            (Known::Maybe(_), "ok" | "ok_or" | "ok_or_else" | "take") => Some(opened),
            (Known::Maybe(inner), "expect" | "unwrap" | "unwrap_or" | "unwrap_or_else") => {
                Some((**inner).clone())
            }
            (
                Known::Items(_),
                "as_slice" | "by_ref" | "filter" | "peekable" | "rev" | "skip" | "take",
            ) => Some(opened),
            (Known::Items(item), "enumerate") => {
                Some(Known::tuple([None, Some((**item).clone())])?.inside(Known::Items))
            }
            (Known::Items(item), "zip") => {
                Some(Known::tuple([Some((**item).clone()), None])?.inside(Known::Items))
            }
            (Known::Items(item), "split_first" | "split_last") => Some(
                Known::tuple([Some((**item).clone()), Some(opened.clone())])?.inside(Known::Maybe),
            ),
            (Known::Items(item), "remove" | "swap_remove") => Some((**item).clone()),
            (
                Known::Items(item),
                "back" | "find" | "first" | "front" | "last" | "next" | "pop" | "pop_back"
                | "pop_front",
            )
            | (Known::Items(item) | Known::Values(item), "get" | "get_mut")
            | (Known::Values(item), "remove") => (!is_range).then(|| Known::Maybe(Rc::clone(item))),
            (Known::Values(value), "into_values" | "values" | "values_mut") => {
                Some(Known::Items(Rc::clone(value)))
            }
            _ => None,
        }
    }

    /// What each argument of a call expects, if that builds or fills a value of a known type.
    pub(super) fn expected_by_types(&self, call: &Expr) -> Vec<Option<Sided>> {
        let (receiver, count) = match call {
            Expr::MethodCall(it) if !it.args.is_empty() => {
                (self.known_of(&it.receiver), it.args.len())
            }
            Expr::Call(it) => (None, it.args.len()),
            _ => return Vec::new(),
        };
        if let Some(at) = self.method_of_data(call, receiver.as_ref()) {
            let inputs = self.siblings.functions[at].written_sig.inputs.iter();
            let side = |input| self.through_aliases(&self.in_either_face(at, &type_of(input))?);
            return inputs.skip(usize::from(receiver.is_some())).map(side).collect();
        }
        match (call, receiver.and_then(|it| self.opened(it))) {
            (Expr::Call(it), _) => {
                let Expr::Path(callee) = ungrouped(&it.func) else { return Vec::new() };
                let Some(built) = self.constructor(&callee.path) else { return Vec::new() };
                (0..count).map(|at| self.expected_in(built.type_of(&at.into()))).collect()
            }
            (Expr::MethodCall(it), Some(Known::Items(item) | Known::Values(item)))
                if ["insert", "push", "push_back", "push_front"]
                    .iter()
                    .any(|name| it.method == name) =>
            {
                (1..=count).map(|at| (*item).clone().sided().filter(|_| at == count)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// What a field of this type expects.
    pub(super) fn expected_in(&self, field: Option<Type>) -> Option<Sided> {
        Some(Sided { is_traced: true, ..self.declared(&field?, Side::C)? })
    }
}
