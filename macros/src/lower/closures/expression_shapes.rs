//! Takes an expression, and gives its shape.

use super::Lowerer;
use super::coercions::out_of_tuple;
use super::shape::{Pointee, Shape};
use crate::syntax::expressions::{bare, compares, has_let};
use crate::syntax::standard::{SCALARS, assigns};
use syn::{BinOp, Expr, Stmt, UnOp};

impl Lowerer<'_> {
    /// A value without temporaries, which may borrow a variable.
    pub(super) fn borrowing(&self) -> Shape {
        if self.doubts_borrows.get() { Shape::Unknown } else { Shape::Owned }
    }

    /// If `expr` is a place behind a shared reference, what is there.
    pub(super) fn place(&self, expr: &Expr) -> Option<Pointee> {
        let behind = |base: &Expr| {
            self.place(base).or_else(|| {
                if let Shape::Ref(pointee) = self.shape(base) { Some(pointee) } else { None }
            })
        };
        match bare(expr) {
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                match self.place(&unary.expr) {
                    Some(_) => Some(Pointee::Other),
                    None => behind(&unary.expr),
                }
            }
            Expr::Field(field) => behind(&field.base)
                .map(|base| if base == Pointee::Scalar { base } else { Pointee::Other }),
            Expr::Index(index) => match (behind(&index.expr)?, self.shape(&index.index)) {
                (_, Shape::Unknown) => None,
                (Pointee::Slice(element), Shape::Scalar) => Some(*element),
                (whole @ (Pointee::Slice(_) | Pointee::Str), Shape::Items(_)) => Some(whole),
                _ => Some(Pointee::Other),
            },
            _ => None,
        }
    }

    /// Whether borrowing `expr` leaves no temporary that needs dropping.
    pub(super) fn is_borrowed_freely(&self, expr: &Expr) -> bool {
        self.root_variable(expr).is_some()
            || self.place(expr).is_some()
            || self.shape(expr).has_no_destructor()
    }

    /// The value of an operation that takes `operands` by value.
    pub(super) fn built_from<'e>(&self, operands: impl IntoIterator<Item = &'e Expr>) -> Shape {
        let is_known = operands.into_iter().all(|operand| self.shape(operand) != Shape::Unknown);
        if is_known { Shape::Owned } else { Shape::Unknown }
    }

    pub(super) fn shape(&self, expr: &Expr) -> Shape {
        if let Some(pointee) = self.place(expr) {
            return pointee.read();
        }
        match bare(expr) {
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(_), .. }) => Shape::Ref(Pointee::Str),
            Expr::Lit(syn::ExprLit { lit: syn::Lit::ByteStr(_) | syn::Lit::CStr(_), .. }) => {
                Shape::Copy
            }
            Expr::Lit(_) | Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => Shape::Scalar,
            Expr::Path(path) => match (self.variable(expr), path.path.get_ident()) {
                (Some(variable), _) => variable.shape.clone(),
                (None, Some(name)) if !name.to_string().starts_with(char::is_uppercase) => {
                    self.borrowing()
                }
                (None, _)
                    if path.path.segments.len() == 2
                        && SCALARS.iter().any(|name| path.path.segments[0].ident == name) =>
                {
                    Shape::Copy
                }
                (None, _) => Shape::Owned,
            },
            Expr::Reference(reference) => match self.place(&reference.expr) {
                Some(pointee) if reference.mutability.is_none() => Shape::Ref(pointee),
                _ if reference.mutability.is_none() && matches!(*reference.expr, Expr::Lit(_)) => {
                    Shape::Copy
                }
                _ if self.is_borrowed_freely(&reference.expr) => self.borrowing(),
                _ => Shape::Unknown,
            },
            Expr::Field(field) => match out_of_tuple(field) {
                Some(value) => self.shape(value),
                None => match self.shape(&field.base) {
                    Shape::Scalar => Shape::Scalar,
                    base if base.is_copy() => Shape::Copy,
                    _ if self.root_variable(expr).is_some() => self.borrowing(),
                    _ => Shape::Unknown,
                },
            },
            Expr::Unary(unary) => match (unary.op, self.shape(&unary.expr)) {
                (UnOp::Deref(_), _) if self.is_borrowed_freely(&unary.expr) => self.borrowing(),
                (UnOp::Deref(_), _) | (_, Shape::Unknown) => Shape::Unknown,
                (_, operand) => {
                    if operand.is_number() {
                        Shape::Scalar
                    } else {
                        Shape::Owned
                    }
                }
            },
            Expr::Binary(binary) => self.shape_of_binary(binary),
            Expr::Cast(cast) => match (self.shape(&cast.expr), self.shape_of_type(&cast.ty)) {
                (Shape::Unknown, Shape::Scalar) if self.is_self_contained(&cast.expr) => {
                    Shape::Scalar
                }
                (Shape::Unknown, _) => Shape::Unknown,
                (_, Shape::Scalar) => Shape::Scalar,
                _ => self.borrowing(),
            },
            Expr::Range(range) => {
                let bounds: Vec<_> =
                    range.start.iter().chain(&range.end).map(|bound| self.shape(bound)).collect();
                match bounds {
                    _ if bounds.contains(&Shape::Unknown) => Shape::Unknown,
                    _ if bounds.contains(&Shape::Scalar) || bounds.is_empty() => {
                        Shape::Items(Box::new(Shape::Scalar))
                    }
                    _ => Shape::Owned,
                }
            }
            Expr::Tuple(tuple) => {
                Shape::tuple(tuple.elems.iter().map(|part| self.shape(part)).collect())
            }
            Expr::Array(array) => self.built_from(&array.elems),
            Expr::Struct(value) if value.rest.is_none() => {
                self.built_from(value.fields.iter().map(|field| &field.expr))
            }
            Expr::Call(call) if matches!(*call.func, Expr::Path(_) | Expr::Verbatim(_)) => {
                match (self.built_from(&call.args), self.variable(&call.func)) {
                    (Shape::Owned, Some(callee)) if !callee.shape.is_copy() => self.borrowing(),
                    (shape, _) => shape,
                }
            }
            Expr::MethodCall(call) => self.shape_of_method_call(call),
            Expr::Try(attempt) => match self.shape(&attempt.expr) {
                shape @ (Shape::Scalar | Shape::Copy | Shape::Unknown) => shape,
                Shape::Option(inner) => *inner,
                _ => Shape::Owned,
            },
            Expr::Block(block) if block.label.is_none() => self.shape_of_block(&block.block),
            Expr::If(branch) if !has_let(&branch.cond) => {
                let otherwise =
                    branch.else_branch.as_ref().map(|(_, otherwise)| self.shape(otherwise));
                let is_scalar = self.shape_of_block(&branch.then_branch) == Shape::Scalar
                    && otherwise == Some(Shape::Scalar);
                if is_scalar { Shape::Scalar } else { self.borrowing() }
            }
            Expr::Macro(call) => {
                let is_flat = !call
                    .mac
                    .tokens
                    .clone()
                    .into_iter()
                    .any(|tree| matches!(tree, proc_macro2::TokenTree::Group(_)));
                if call.mac.path.is_ident("format") && is_flat {
                    Shape::NotCopy
                } else {
                    Shape::Unknown
                }
            }
            _ => Shape::Unknown,
        }
    }

    fn shape_of_block(&self, block: &syn::Block) -> Shape {
        if let [Stmt::Expr(value, None)] = &block.stmts[..] {
            self.shape(value)
        } else {
            Shape::Unknown
        }
    }

    fn shape_of_binary(&self, binary: &syn::ExprBinary) -> Shape {
        let syn::ExprBinary { left, op, right, .. } = binary;
        if matches!(op, BinOp::And(_) | BinOp::Or(_)) {
            return Shape::Scalar;
        }
        if compares(*op) || assigns(*op) {
            let is_free = self.is_borrowed_freely(left) && self.is_borrowed_freely(right);
            return if is_free { Shape::Scalar } else { Shape::Unknown };
        }
        match (self.shape(left), self.shape(right)) {
            (Shape::Unknown, _) | (_, Shape::Unknown) => Shape::Unknown,
            (left, right) if left.is_number() && right.is_number() => Shape::Scalar,
            _ => Shape::Owned,
        }
    }
}
