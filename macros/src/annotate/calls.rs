//! Takes a call, and gives it marked if it is C: of a visible or listed function, or in `c!` or
//! `tail!`.

use super::missing_twin::Callee;
use super::scope::Binding;
use super::sides::Sided;
use super::{Annotator, Mode, NCode, mistake};
use crate::model::{Call, Delimiters, Function, Home, Island, Op, Role, Side, Unmarked, names};
use crate::syntax::expressions::{bare, callee_name, ungrouped, ungrouped_mut};
use crate::syntax::hygiene::generated;
use crate::syntax::tokens::first_span;
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::{Error, Expr, FnArg};

/// How a call names its callee.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    /// `f(..)`
    Bare,
    /// `Self::f(..)`
    OnSelfType,
    /// `self.f(..)`
    OnSelf,
    /// `k.resume(..)` on the binder of a `shift!`
    Resume,
    Other,
}

/// How many arguments a call has, with its receiver.
fn arity(call: &Expr) -> usize {
    match call {
        Expr::MethodCall(call) => call.args.len() + 1,
        Expr::Call(call) => call.args.len(),
        _ => 0,
    }
}

/// The first and last spans of a visible call, whose callee or receiver is a path.
fn ends_of(call: &Expr) -> [Span; 2] {
    match call {
        Expr::MethodCall(call) => [first_span(&call.receiver), call.paren_token.span.close()],
        Expr::Call(call) => [first_span(&call.func), call.paren_token.span.close()],
        other => [first_span(other); 2],
    }
}

/// What a call of a name means.
struct Resolved<'u> {
    name: Ident,
    spelling: Spelling,
    /// The siblings that it may mean, and the first of them, or else a listed call's namesake.
    callees: Vec<usize>,
    function: Option<&'u Function>,
    is_c_unmarked: bool,
}

impl Resolved<'_> {
    /// Whether it is C by `calls(..)` alone.
    fn is_listed(&self) -> bool {
        self.is_c_unmarked && self.callees.is_empty() && self.spelling != Spelling::Resume
    }

    fn is_variable(&self, annotator: &Annotator<'_>, callee: &Expr) -> bool {
        matches!(ungrouped(callee), Expr::Path(it) if it.path.get_ident().is_some())
            && annotator.scope.is_variable(&self.name)
    }
}

impl<'u> Annotator<'u> {
    fn spelling(&self, call: &Expr) -> Spelling {
        match call {
            Expr::MethodCall(call) => match ungrouped(&call.receiver) {
                Expr::Path(path) => match path.path.get_ident() {
                    Some(name) if name == "self" => Spelling::OnSelf,
                    Some(name)
                        if call.method == "resume"
                            && matches!(self.scope.get(name), Some(Binding::Continuation)) =>
                    {
                        Spelling::Resume
                    }
                    _ => Spelling::Other,
                },
                _ => Spelling::Other,
            },
            Expr::Call(call) => match ungrouped(&call.func) {
                Expr::Path(path) if path.qself.is_none() && path.path.leading_colon.is_none() => {
                    let first = &path.path.segments[0].ident;
                    match path.path.segments.len() {
                        1 if !self.scope.may_hide(first) => Spelling::Bare,
                        2 if first == "Self" => Spelling::OnSelfType,
                        _ => Spelling::Other,
                    }
                }
                _ => Spelling::Other,
            },
            _ => Spelling::Other,
        }
    }

    /// The siblings that a call may mean: more than one only under `cfg`.
    fn visible(&self, spelling: Spelling, name: &Ident) -> Vec<usize> {
        let Some(caller) = self.function else { return Vec::new() };
        let name = name.unraw();
        let is_meant = |callee: &Function| {
            let is_own_method = match (&caller.home, &callee.home) {
                (Home::Inherent(own), Home::Inherent(other)) => own == other,
                (Home::Trait(own), Home::Trait(other)) => {
                    own.segments[0].ident == other.segments[0].ident
                }
                _ => false,
            };
            match spelling {
                Spelling::Bare => matches!(callee.home, Home::Free),
                Spelling::OnSelfType => is_own_method,
                Spelling::OnSelf => is_own_method && callee.sig.receiver().is_some(),
                Spelling::Resume | Spelling::Other => false,
            }
        };
        let functions = self.siblings.functions.iter().enumerate();
        functions
            .filter(|(_, callee)| {
                callee.module == caller.module && callee.sig.ident.unraw() == name
            })
            .filter_map(|(index, callee)| is_meant(callee).then_some(index))
            .collect()
    }

    pub(super) fn note_mention(&mut self, name: Option<&Ident>) {
        self.names_itself |= self.function.is_some_and(|own| Some(&own.sig.ident) == name);
    }

    /// Visits the receiver and the arguments, which expect the `side` of a visible callee's face.
    fn visit_operands(&mut self, call: &mut Expr, callee: Option<&Function>, side: Side) {
        let is_awaited = std::mem::take(&mut self.is_awaited);
        self.want_iterators(call, callee);
        let mut stored = self.expected_by_types(call).into_iter();
        let mut parameters = callee.into_iter().flat_map(|callee| &callee.written_sig.inputs);
        let arguments = match call {
            Expr::MethodCall(call) => {
                self.visit_expr_mut(&mut call.receiver);
                parameters.next();
                &mut call.args
            }
            Expr::Call(call) => {
                if !matches!(ungrouped(&call.func), Expr::Path(_)) {
                    self.visit_expr_mut(&mut call.func);
                }
                &mut call.args
            }
            _ => return,
        };
        for argument in arguments {
            let expected = match (callee, parameters.next()) {
                (Some(callee), Some(FnArg::Typed(typed))) => {
                    self.declared_by(callee, &typed.ty, side)
                }
                _ => stored.next().flatten(),
            };
            self.visit_expecting(argument, expected.as_ref());
        }
        self.is_awaited = is_awaited;
    }

    fn can_be_c(&self, callee: usize) -> bool {
        let needs = Delimiters::of(self.siblings.functions[callee].effects());
        !self.siblings.direct[callee]
            && self.context.reach.covers(needs)
            && self.suits(&self.siblings.functions[callee])
    }

    fn resolve(&self, call: &Expr) -> Option<Resolved<'u>> {
        let name = match call {
            Expr::MethodCall(call) => &call.method,
            Expr::Call(call) => match ungrouped(&call.func) {
                Expr::Path(path) => &path.path.segments.last()?.ident,
                _ => return None,
            },
            _ => return None,
        };
        let spelling = self.spelling(call);
        let callees = self.visible(spelling, name);
        let listed = self.listed(call, name).filter(|_| callees.is_empty());
        let is_c_unmarked = match self.context.mode {
            Mode::C | Mode::MarkedOnly if spelling == Spelling::Resume => true,
            Mode::C => {
                (self.found.held_back.is_none() || self.islands > 0)
                    && (listed.is_some() || callees.iter().any(|it| self.can_be_c(*it)))
            }
            Mode::MarkedOnly | Mode::N(_) => false,
        };
        let function = callees.first().map(|callee| &self.siblings.functions[*callee]);
        let function = function.or(listed.and_then(|it| it.namesake).filter(|_| is_c_unmarked));
        Some(Resolved { name: name.clone(), spelling, callees, function, is_c_unmarked })
    }

    pub(super) fn is_c_unmarked(&self, call: &Expr) -> bool {
        self.called_value(call).is_none() && self.resolve(call).is_some_and(|it| it.is_c_unmarked)
    }

    pub(super) fn has_visible_callee(&self, call: &Expr) -> bool {
        self.resolve(call)
            .is_some_and(|it| !it.callees.is_empty() || it.spelling == Spelling::Resume)
    }

    /// Whether `expr` is the name of a visible function that may be transformed.
    pub(super) fn names_c_function(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Path(_))
            && self.resolve(&syn::parse_quote!(#expr())).is_some_and(|it| {
                it.is_c_unmarked || it.callees.iter().any(|callee| !self.siblings.direct[*callee])
            })
    }

    /// The visible function that `call` calls, and whether the call is C without a mark.
    pub(super) fn visible_callee(&self, call: &Expr) -> Option<(&'u Function, bool)> {
        let resolved = self.resolve(call)?;
        Some((resolved.function?, resolved.is_c_unmarked))
    }

    /// Visits a call that goes to an N entry.
    pub(super) fn n_call(&mut self, call: &mut Expr) {
        let callee = self.visible_callee(call).map(|(callee, _)| callee);
        self.visit_operands(call, callee, Side::N);
    }

    /// The function value that `call` calls, if its side is known.
    pub(super) fn called_value(&self, call: &Expr) -> Option<Sided> {
        let Expr::Call(call) = call else { return None };
        self.side_of(&call.func).filter(|known| known.glued.function().is_some())
    }

    /// Rejects `k(value)`, as the papers write it.
    fn check_not_a_continuation(&self, call: &Expr) -> syn::Result<()> {
        if let Expr::Call(call) = call
            && let Expr::Path(callee) = ungrouped(&call.func)
            && let Some(k) = callee.path.get_ident()
            && matches!(self.scope.get(k), Some(Binding::Continuation))
        {
            let message = format!("a continuation is not a function: write `{k}.resume(value)`");
            return Err(Error::new(k.span(), message));
        }
        Ok(())
    }

    pub(super) fn unmarked_call(&mut self, call: &mut Expr) {
        if let Err(error) = self.check_not_a_continuation(call) {
            *call = mistake(&error);
            return;
        }
        if let (Some(value), Expr::Call(it)) = (self.called_value(call), &mut *call) {
            let known = value.glued.function();
            match (value.side, self.context.mode) {
                (Side::N, _) => {
                    self.visit_expr_mut(&mut it.func);
                    self.visit_arguments_of_value(it, known, Side::N);
                }
                (Side::C, Mode::MarkedOnly) => {
                    *call = self.in_n_code(NCode::Marked, |this| {
                        this.value_call(it.clone(), known, Role::Function)
                    })
                }
                (Side::C, _) => {
                    let ends = [first_span(&it.func), it.paren_token.span.close()];
                    *call = self.value_call(it.clone(), known, Role::Function);
                    self.found.ops.locate(call, ends);
                }
            }
            return;
        }
        let Some(resolved) = self.resolve(call) else {
            return self.visit_operands(call, None, Side::N);
        };
        if !resolved.is_c_unmarked {
            self.visit_operands(call, resolved.function, Side::N);
            return self.note_mention(Some(&resolved.name));
        }
        let ends = ends_of(call);
        self.visit_operands(call, resolved.function, Side::C);
        if self.islands == 0 {
            self.found.callees.extend(&resolved.callees);
            self.has_unseen_callee |= resolved.is_listed();
        }
        let operand = std::mem::replace(call, Expr::PLACEHOLDER);
        let candidates =
            Vec::from_iter(resolved.callees.iter().copied().filter(|it| self.can_be_c(*it)));
        let unmarked = (!resolved.callees.is_empty()).then(|| Unmarked {
            name: resolved.name.clone(),
            candidates,
            is_in_island: self.islands > 0,
        });
        *call = self.twin_call(operand, &resolved, Role::Function, unmarked);
        self.found.ops.locate(call, ends);
    }

    /// `c!(call)` or `tail!(call)`.
    pub(super) fn marked_call(&mut self, mut call: Expr, role: Role) -> syn::Result<Expr> {
        call = std::mem::replace(ungrouped_mut(&mut call), Expr::PLACEHOLDER);
        self.check_not_a_continuation(&call)?;
        let mark = if role == Role::Tail { "tail" } else { "c" };
        let (value, resolved) = (self.called_value(&call), self.resolve(&call));
        match (call, value, resolved) {
            (Expr::Await(wait), ..) => self.marked_await(wait, role),
            (Expr::Call(it), Some(value), _) if value.side == Side::N => {
                let message = format!(
                    "this function value is N: call it without `{mark}!`, or convert it with `n2c!(value as Type)`"
                );
                Err(Error::new_spanned(bare(&it.func), message))
            }
            (Expr::Call(it), Some(value), _) => {
                Ok(self.value_call(it, value.glued.function(), role))
            }
            (Expr::Call(it), None, resolved)
                if resolved.as_ref().is_none_or(|callee| callee.is_variable(self, &it.func)) =>
            {
                Ok(self.value_call(it, None, role))
            }
            (mut call, _, Some(resolved)) => {
                self.check_awaited(resolved.function, resolved.name.span())?;
                self.visit_operands(&mut call, resolved.function, Side::C);
                self.note_operator();
                Ok(self.twin_call(call, &resolved, role, None))
            }
            (call, ..) => {
                let message = format!(
                    "`{mark}!` takes a call: write `{mark}!(f(x))` or `{mark}!(value.method(x))`"
                );
                Err(Error::new_spanned(call, message))
            }
        }
    }

    fn twin_call(
        &mut self,
        mut call: Expr,
        resolved: &Resolved<'_>,
        role: Role,
        unmarked: Option<Unmarked>,
    ) -> Expr {
        let (spelling, callees) = (resolved.spelling, &resolved.callees[..]);
        let kind = Callee::of(&call);
        let owner = callees.is_empty().then(|| kind.owner(&mut call, self.context.reach)).flatten();
        let Some(name) = callee_name(&mut call) else { return call };
        let twin = if callees.is_empty() && spelling != Spelling::Resume {
            self.unseen.twin(kind, name)
        } else {
            names::twin(name)
        };
        let written = std::mem::replace(name, twin);
        let callee = if let [only] = *callees { Some(only) } else { None };
        let function = callee.map(|callee| &self.siblings.functions[callee]);
        let needs = function.map(|function| Delimiters::of(function.effects()));
        let effects = match needs {
            _ if spelling == Spelling::Resume => None,
            Some(Delimiters::NONE) => None,
            Some(needs) if self.context.reach.covers(needs) => Some(needs),
            _ => Some(self.context.reach),
        };
        // With another number of arguments, the parameters' types say nothing of them.
        let fitting = function.filter(|callee| callee.sig.inputs.len() == arity(&call));
        let parameters = fitting.map(|callee| self.parameter_types(callee)).unwrap_or_default();
        let generic_result = fitting.and_then(|callee| self.generic_result(callee));
        let span = generated(written.span());
        let result = function.map(Function::return_type);
        self.c_operation(
            Call {
                span,
                ends: [span; 2],
                name: written.to_string(),
                role,
                effects,
                callee,
                unmarked,
                owner,
                parameters,
                result,
                generic_result,
            },
            call,
        )
    }

    /// Marks `operand` in C code. In N code, runs it to its end.
    pub(super) fn c_operation(&mut self, call: Call, operand: Expr) -> Expr {
        self.used = self.used.union(call.effects.unwrap_or_default());
        let op = if self.is_c_code() {
            Op::Call(call)
        } else {
            Op::Island(call.span, Island::Run(Box::new(call)))
        };
        self.found.ops.mark(op, operand)
    }

    pub(super) fn note_operator(&mut self) {
        self.found.has_operator |= self.is_c_code() && self.islands == 0;
    }
}
