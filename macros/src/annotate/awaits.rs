//! The body of an `async fn` or a `send` generator: which calls are C there, and what it cannot do.
//!
//! Its own frame belongs to a task. Each delimiter in it is an island, which runs on a machine.

use super::{Annotator, Context, Mode, mistake};
use crate::model::{Call, Delimiter, Delimiters, Effects, Function, Op, Role, Task, inferred};
use crate::syntax::attributes;
use crate::syntax::expressions::ungrouped_mut;
use crate::syntax::tokens::ends;
use crate::syntax::visit_mut::VisitMut;
use proc_macro2::Span;
use quote::quote_spanned;
use std::mem::{replace, take};
use syn::{Error, Expr, ExprAwait, parse_quote_spanned};

impl<'u> Annotator<'u> {
    /// The function, if the code being visited runs in a task's frame.
    pub(super) fn task(&self) -> Option<&'u Function> {
        self.function.filter(|own| own.task().is_some() && self.islands == 0 && self.is_c_code())
    }

    /// The delimiters that a C function value can take from where it is written or called.
    pub(super) fn reach_of_values(&self) -> Delimiters {
        if self.task().is_some() { Delimiters::NONE } else { self.context.reach }
    }

    /// What the closure of a delimiter that is written here may do. To yield, it would have to pause
    /// a machine, which cannot change thread.
    pub(super) fn context_of_delimiter(&self) -> Context {
        match self.task().and_then(Function::task) {
            None | Some(Task::LocalAsync) => self.context,
            Some(_) => {
                Context { reach: self.context.reach.without(Delimiter::Generator), ..self.context }
            }
        }
    }

    /// Whether the call about to be visited is awaited just if `callee` is async. Another attribute
    /// wraps the N entry and has to see each call, so then only effects make one C.
    pub(super) fn is_awaited_as_declared(&self, callee: &Function) -> bool {
        let is_wrapped = || callee.effects().is_pure() && attributes::has_unknown(&callee.attrs);
        self.is_awaited == callee.is_async() && !(self.is_awaited && is_wrapped())
    }

    /// Whether an unmarked call of `callee` should be C here, given that its effects are in reach.
    pub(super) fn suits(&self, callee: &Function) -> bool {
        // From a task, a twin without effects would only start the machine that its N entry starts.
        let gains = callee.is_async() || !callee.effects().is_pure() || self.task().is_none();
        gains && self.is_awaited_as_declared(callee)
    }

    fn check_may_await(&self, at: Span) -> syn::Result<()> {
        let message = match self.function.filter(|own| own.is_async()) {
            Some(_) if self.task().is_some() => return Ok(()),
            Some(_) => {
                "the closure of a delimiter, a generator or `c!` is not async, and cannot `.await`: \
                 await this before or after it"
            }
            None => {
                "C code that is not async cannot `.await`: make it a `#[cps] async fn`, or move this \
                 into an `async` block"
            }
        };
        Err(Error::new(at, message))
    }

    /// Visits an `.await` in C code.
    pub(super) fn unmarked_await(&mut self, expr: &mut Expr) {
        let Expr::Await(wait) = expr else { return };
        if let Err(error) = self.check_may_await(wait.await_token.span) {
            *expr = mistake(&error);
            return;
        }
        let call = unwrapped(&mut wait.base);
        self.is_awaited = self.context.mode == Mode::C;
        let is_c = self.is_awaited && self.is_c_unmarked(call);
        self.is_awaited = is_c;
        if !is_c {
            self.visit_expr_mut(&mut wait.base);
            // A macro's arguments stay as written. The lowering provides for those.
            if self.context.mode == Mode::C {
                self.wrap_as_foreign(&mut wait.base);
            }
            return;
        }
        self.unmarked_call(call);
        self.is_awaited = false;
        self.found.ops.set_awaited(call, wait.await_token.span);
        let (call, attrs) = (replace(call, Expr::PLACEHOLDER), take(&mut wait.attrs));
        *expr = super::walk::with_attributes(call, attrs);
    }

    /// Has `future` polled with the executor's own waker. It stays a tree, as it may hold markers.
    fn wrap_as_foreign(&self, future: &mut Expr) {
        let [start, end] = ends(future);
        let function = Expr::Verbatim(self.rt.as_written_at(start, "foreign"));
        let mut tuple: syn::ExprTuple = parse_quote_spanned!(end=> ());
        tuple.elems.push(replace(future, Expr::PLACEHOLDER));
        let mut call: syn::ExprCall = parse_quote_spanned!(end=> #function());
        call.args.push(Expr::Tuple(tuple));
        *future = Expr::Call(call);
    }

    /// `c!(call.await)`.
    pub(super) fn marked_await(&mut self, mut wait: ExprAwait, role: Role) -> syn::Result<Expr> {
        if !self.is_c_code() {
            // There the N entry starts the task that `c!` would.
            self.visit_expr_mut(&mut wait.base);
            return Ok(Expr::Await(wait));
        }
        self.check_may_await(wait.await_token.span)?;
        let call = replace(unwrapped(&mut wait.base), Expr::PLACEHOLDER);
        if !matches!(call, Expr::Call(_) | Expr::MethodCall(_)) {
            let message = "`c!` takes a call that is awaited on the spot: write `c!(f(x).await)`";
            return Err(Error::new_spanned(call, message));
        }
        self.is_awaited = true;
        let call = self.marked_call(call, role);
        self.is_awaited = false;
        call.inspect(|call| self.found.ops.set_awaited(call, wait.await_token.span))
    }

    /// Rejects a marked call of a visible `callee` that is awaited but not async, or the reverse.
    pub(super) fn check_awaited(&self, callee: Option<&Function>, at: Span) -> syn::Result<()> {
        let message = match (self.is_awaited, callee.map(Function::is_async)) {
            (true, Some(false)) => {
                "this function is not async: write `c!(f(x))`, and any `.await` after it"
            }
            (false, Some(true)) if self.task().is_some_and(Function::is_async) => {
                "a C call of an `async fn` is awaited on the spot: write `c!(f(x).await)`"
            }
            (false, Some(true)) => {
                "only a `#[cps] async fn` can make a C call of an `async fn`: make the caller one and \
                 write `c!(f(x).await)`, or remove `c!` to get the future"
            }
            _ => return Ok(()),
        };
        Err(Error::new(at, message))
    }

    /// Rejects an operator that cannot work in a task's own frame.
    pub(super) fn check_in_task(&self, name: &str, is_tagged: bool) -> Result<(), String> {
        const FRAME: &str = "an `async fn` or a `send` generator";
        let declares_items =
            self.function.is_some_and(|own| own.task().is_some() && own.effects().yields.is_some());
        match name {
            "yield_"
                if declares_items
                    && self.is_c_code()
                    && !self.context.reach.has(Delimiter::Generator) =>
            {
                Err(format!("`yield_!` cannot pause {FRAME} from inside this closure: move it out"))
            }
            _ if self.task().is_none() => Ok(()),
            "tail" => Err(format!("`tail!` cannot replace {FRAME}: write `return c!(..)`")),
            "shift" => Err(format!(
                "`shift!` cannot capture {FRAME}: put a `reset!` around it, in this function"
            )),
            "go" if is_tagged => Err(format!(
                "a label cannot be reached from {FRAME}: put its `here!` around this, or declare `throws(Type)` and write `go!(value)`"
            )),
            _ => Ok(()),
        }
    }

    /// Gives the `operand` of a delimiter in a task the function's own delimiters, if it uses them.
    pub(super) fn pass_effects_to(&self, call: &mut Call, operand: &mut Expr) {
        let (Some(own), Expr::Call(delimiter)) = (self.task(), &*operand) else { return };
        let ops = &self.found.ops;
        let body = delimiter.args.first().and_then(|island| ops.get(ops.get(island)?.1));
        let Some((Op::Body(body), _)) = body else { return };
        if body.carried == Delimiters::NONE {
            return;
        }
        let if_used = |kind, ty: &Option<syn::Type>| {
            ty.as_ref().filter(|_| body.carried.has(kind)).map(|ty| inferred(ty, self.rt))
        };
        let used = Effects {
            throws: if_used(Delimiter::Here, &own.effects().throws),
            yields: if_used(Delimiter::Generator, &own.effects().yields),
            ..own.effects().clone()
        };
        let (rt, span) = (self.rt.at(call.span), call.span);
        let (ty, fx) = (used.ty(&syn::parse_quote!('_), self.rt), body.carried.pattern(self.rt));
        let mut closure: syn::ExprClosure = parse_quote_spanned!(span=> |#fx| ());
        *closure.body = replace(operand, Expr::PLACEHOLDER);
        let function = Expr::Verbatim(quote_spanned!(span=> #rt::task::deferred::<#ty, _, _>));
        let mut deferred: syn::ExprCall = parse_quote_spanned!(span=> #function());
        deferred.args.push(Expr::Closure(closure));
        (*operand, call.effects) = (Expr::Call(deferred), Some(body.carried));
    }
}

/// `expr` without the parentheses around it.
fn unwrapped(expr: &mut Expr) -> &mut Expr {
    match ungrouped_mut(expr) {
        Expr::Paren(inner) => unwrapped(&mut inner.expr),
        other => other,
    }
}
