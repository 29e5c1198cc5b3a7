//! Takes a method call, and gives the shape of its result, if the method is the standard library's.

use super::Lowerer;
use super::shape::{Pointee, Shape};

const SCALAR_METHODS: &str = "abs abs_diff clamp count_ones div_ceil div_euclid ilog2 is_multiple_of \
    is_none is_power_of_two is_some isqrt leading_zeros max min pow powi rem_euclid rotate_left \
    rotate_right signum sqrt to_digit trailing_zeros unwrap unwrap_or";

/// Whether a scalar's method of this name gives a scalar, and keeps no borrow.
pub fn is_scalar_method(name: &str) -> bool {
    let is_arithmetic = |(overflow, operation)| {
        matches!(overflow, "checked" | "overflowing" | "saturating" | "wrapping")
            && matches!(
                operation,
                "add" | "sub" | "mul" | "div" | "rem" | "pow" | "neg" | "shl" | "shr"
            )
    };
    SCALAR_METHODS.split(' ').any(|known| known == name)
        || name.starts_with("is_ascii")
        || name.split_once('_').is_some_and(is_arithmetic)
}

impl Lowerer<'_> {
    /// Only the standard library's own methods are known: another may borrow its receiver.
    pub(super) fn shape_of_method_call(&self, call: &syn::ExprMethodCall) -> Shape {
        let receiver =
            self.place(&call.receiver).map_or_else(|| self.shape(&call.receiver), Shape::Ref);
        let items = |item| Shape::Items(Box::new(item));
        let name = call.method.to_string();
        let gives_scalar = receiver.is_number()
            && is_scalar_method(&name)
            && (receiver == Shape::Scalar || !["max", "min", "clamp"].contains(&name.as_str()));
        let is_known = |argument| {
            self.shape(argument) != Shape::Unknown
                || gives_scalar && self.is_self_contained(argument)
        };
        if !call.args.iter().all(is_known) {
            return Shape::Unknown;
        }
        match (&receiver, name.as_str()) {
            _ if gives_scalar => Shape::Scalar,
            (Shape::Option(inner), "expect" | "unwrap") => (**inner).clone(),
            (Shape::Option(_), "is_none" | "is_some") => Shape::Scalar,
            (Shape::Ref(Pointee::Slice(_) | Pointee::Str), "len" | "is_empty") => Shape::Scalar,
            (Shape::Ref(whole @ (Pointee::Slice(_) | Pointee::Str)), "split_at") => {
                Shape::Tuple(vec![Shape::Ref(whole.clone()); 2])
            }
            (Shape::Ref(Pointee::Slice(_)), "first" | "last") => receiver.item().optional(),
            (Shape::Ref(Pointee::Slice(_)), "split_first" | "split_last") => {
                Shape::Tuple(vec![receiver.item(), receiver.clone()]).optional()
            }
            (Shape::Ref(Pointee::Slice(_)), "get") => {
                match call.args.first().map(|at| self.shape(at)) {
                    Some(Shape::Scalar) => receiver.item().optional(),
                    _ => Shape::Copy,
                }
            }
            (Shape::Ref(Pointee::Slice(_)), "iter") => items(receiver.item()),
            (Shape::Ref(Pointee::Str), "bytes" | "char_indices" | "chars") => items(Shape::Scalar),
            (Shape::Items(_), "rev" | "skip" | "step_by" | "take") => receiver,
            (Shape::Items(item), "enumerate") => {
                items(Shape::tuple(vec![Shape::Scalar, (**item).clone()]))
            }
            (Shape::Ref(_), "as_deref" | "as_ref" | "iter")
                if self.place(&call.receiver).is_some() =>
            {
                Shape::Owned
            }
            _ if self.root_variable(&call.receiver).is_some() || receiver.has_no_destructor() => {
                self.borrowing()
            }
            _ => Shape::Unknown,
        }
    }
}
