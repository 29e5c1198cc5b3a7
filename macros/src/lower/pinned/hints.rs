//! Takes a generic C call, and gives it with its expected type passed on to its arguments, which
//! `.await` does not do.
//!
//! ```text
//! fold(t, None, |a, x| ..)   =>   expecting(hint, call(hinted(hint, _cps_fold(t, None, |a, x| ..))).await)
//! ```
//!
//! rustc checks the first `hint` against that type before it comes to the call.

use super::prepare::Prepare;
use crate::lower::expected_types::needs_a_hint;
use crate::model::Op;
use quote::quote;
use std::mem::replace;
use syn::{Expr, parse_quote, parse_quote_spanned};

impl Prepare<'_> {
    /// Rewrites `expr`, if it is a C call that needs a hint.
    pub(super) fn pass_on_expected_type(&mut self, expr: &mut Expr) {
        let Some((Op::Call(call), operand)) = self.input.ops.get_mut(expr) else { return };
        if self.is_in_macro || !needs_a_hint(call, operand) {
            return;
        }
        let (rt, hint) = (self.input.rt, self.fresh_name("__hint"));
        self.declare(&quote!(let #hint = #rt::Hint::NEW;));
        let mut hinted: syn::ExprCall = parse_quote!(#rt::hinted(#hint));
        hinted.args.push(replace(operand, Expr::PLACEHOLDER));
        *operand = Expr::Call(hinted);

        let ([start, end], ty) = (call.ends, &call.generic_result);
        let function = rt.as_written_at(start, "expecting");
        let mut expecting: syn::ExprCall = parse_quote_spanned!(end=> #function::<#ty>(#hint));
        expecting.args.push(replace(expr, Expr::PLACEHOLDER));
        *expr = Expr::Call(expecting);
    }
}
