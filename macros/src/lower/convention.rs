//! Takes a body, and tells from its C operations how little it needs: a generator that only yields
//! needs no machine, and a body that is never resumed needs no heap frame.

use crate::model::{Convention, Frame, Function, Op, Ops, Role, Runtime};
use crate::syntax::visit::{self, Visit};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Block, Expr};

impl Convention {
    /// A leaf is slower as a callee, so a helper that yields once or twice is not made one.
    pub fn of_function(function: &Function, body: &Block, ops: &Ops) -> Self {
        let effects = function.effects();
        let may_be_leaf = effects.yields.is_some()
            && effects.throws.is_none()
            && effects.answer.is_none()
            && !function.home.has_trait_twins()
            && !function.glue.is_marked();
        let mut found = Operations::among(ops);
        if may_be_leaf {
            found.visit_block(body);
        }
        if found.has_loop && !found.has_others { Self::Leaf } else { Self::Twin }
    }

    /// What the body starts with.
    pub fn opening(self, rt: &Runtime) -> Option<TokenStream> {
        (self == Self::Leaf).then(|| quote!(#rt::starting();))
    }

    /// For the marked closure of a `generator!` or `coroutine!`.
    pub fn of_closure(closure: &Expr, ops: &Ops) -> Self {
        let mut found = Operations::among(ops);
        found.visit_expr(ops.get(closure).map_or(closure, |(_, operand)| operand));
        if found.has_others { Self::Twin } else { Self::Leaf }
    }
}

impl Frame {
    pub fn of(body: &Block, ops: &Ops) -> Self {
        let mut found = Operations::among(ops);
        found.visit_block(body);
        found.frame()
    }

    pub fn of_value(body: &Expr, ops: &Ops) -> Self {
        let mut found = Operations::among(ops);
        found.visit_expr(body);
        found.frame()
    }
}

/// Whether a loop in `body` may be captured at each turn. Closures would build its frames anew each time.
pub fn may_shift_in_a_loop(function: &Function, body: &Block, ops: &Ops) -> bool {
    let mut found = Operations::among(ops);
    found.visit_block(body);
    found.has_loop && (found.has_shift || function.effects().answer.is_some())
}

struct Operations<'a> {
    ops: &'a Ops,
    has_loop: bool,
    /// C operations besides `yield_!`.
    has_others: bool,
    /// C operations besides `go!` and `tail!`.
    may_return: bool,
    has_shift: bool,
}

impl<'a> Operations<'a> {
    fn frame(&self) -> Frame {
        if self.may_return { Frame::Lasting } else { Frame::Brief }
    }

    fn among(ops: &'a Ops) -> Self {
        Self { ops, has_loop: false, has_others: false, may_return: false, has_shift: false }
    }
}

impl Visit<'_> for Operations<'_> {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_expr(&mut self, expr: &Expr) {
        self.has_loop |= matches!(expr, Expr::ForLoop(_) | Expr::Loop(_) | Expr::While(_));
        let role = match self.ops.get(expr) {
            None | Some((Op::Macro(_) | Op::Island(..), _)) => None,
            Some((Op::Call(call), _)) => Some(call.role),
            Some((Op::Awaited(_) | Op::Body(_), _)) => Some(Role::Function),
        };
        self.has_others |= role.is_some_and(|role| role != Role::Yield);
        self.may_return |= role.is_some_and(|role| !matches!(role, Role::Go | Role::Tail));
        self.has_shift |= role == Some(Role::Shift);
        visit::visit_expr(self, expr);
    }
}
