//! Takes an operand that is evaluated apart from its operation, and tells what it loses: its expected
//! type, and the turn of its coercion.

use super::Lowerer;
use super::shape::{Pointee, Shape};
use crate::lower::expected_types::{function_name, is_constructor, needs_its_expected_type};
use crate::syntax::expressions::bare;
use syn::{Expr, UnOp, parse_quote_spanned};

/// The `value` of `(value,).0`.
pub fn out_of_tuple(field: &syn::ExprField) -> Option<&Expr> {
    let Expr::Tuple(tuple) = &*field.base else { return None };
    tuple.elems.first().filter(|_| tuple.elems.len() == 1)
}

impl Lowerer<'_> {
    /// A received value stands in a block, which has to be of the type that rustc expects. Where
    /// that is only a hint, as `T` is in `&f(x)` for a `&T`, it comes out of a tuple instead.
    pub(super) fn keep_own_types(&self, operation: &mut Expr) {
        let operands = match operation {
            Expr::Array(it) => it.elems.iter_mut().skip(1).collect(),
            Expr::Reference(it) => vec![&mut *it.expr],
            Expr::Unary(it) if !matches!(it.op, UnOp::Deref(_)) => vec![&mut *it.expr],
            _ => Vec::new(),
        };
        for operand in operands {
            if let (Expr::Block(_), Some(at)) = (bare(operand), self.received_in(operand)) {
                let name = &self.variables[at].name;
                let value = parse_quote_spanned!(name.span()=> (#name,).0);
                *operand = self.in_place_of(value, name.span());
            }
        }
    }

    pub(super) fn may_coerce_inside(&self, expr: &Expr) -> bool {
        let may_be_pointer = |argument| match self.shape(argument) {
            Shape::Ref(pointee) => pointee != Pointee::Str,
            shape => matches!(shape, Shape::Exclusive | Shape::NotCopy),
        };
        match bare(expr) {
            Expr::Call(call) if call.args.iter().any(may_be_pointer) => true,
            _ => needs_its_expected_type(expr),
        }
    }

    /// Whether `expr` may be a reference to something with a `Deref` of the user's.
    pub(super) fn may_be_reference(&self, expr: &Expr) -> bool {
        if !matches!(self.shape(expr), Shape::Copy | Shape::Exclusive | Shape::Owned) {
            return false;
        }
        if let Some(at) = self.received_in(expr).or_else(|| self.position_of(expr)) {
            return !self.variables[at].is_data;
        }
        match bare(expr) {
            Expr::Call(call) => {
                !is_constructor(call) && function_name(call).is_none_or(|it| it != "new")
            }
            Expr::Path(it) => it.path.get_ident().is_none_or(|name| name != "None"),
            Expr::Array(_) | Expr::Binary(_) | Expr::Lit(_) | Expr::Struct(_) | Expr::Tuple(_) => {
                false
            }
            _ => true,
        }
    }
}
