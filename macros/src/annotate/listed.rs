//! Takes a call, and tells whether `calls(..)` makes it C.

use super::Annotator;
use crate::model::{Delimiters, Function};
use crate::syntax::expressions::ungrouped;
use proc_macro2::Ident;
use syn::Expr;
use syn::ext::IdentExt;

/// A call by a listed name.
#[derive(Clone, Copy)]
pub struct Listed<'u> {
    /// A sibling of that name. The callee may be another function, so this only tells where the
    /// arguments need glue.
    pub namesake: Option<&'u Function>,
}

impl<'u> Annotator<'u> {
    /// As a visible call does, it stays N if a variable hides `name`, or if the effects that the
    /// siblings of that name declare are out of reach.
    pub(super) fn listed(&self, call: &Expr, name: &Ident) -> Option<Listed<'u>> {
        let (names, name) = (&self.function?.options.inherited.calls, name.unraw());
        if !names.iter().any(|listed| name == listed) || self.calls_a_variable(call) {
            return None;
        }
        let namesakes = self.siblings.functions.iter().filter(|it| it.sig.ident.unraw() == name);
        let is_in_reach = |it: &&Function| self.context.reach.covers(Delimiters::of(it.effects()));
        let namesake =
            namesakes.clone().filter(|it| self.is_awaited_as_declared(it)).find(is_in_reach);
        (namesake.is_some() || namesakes.count() == 0).then_some(Listed { namesake })
    }

    fn calls_a_variable(&self, call: &Expr) -> bool {
        let Expr::Call(call) = call else { return false };
        let Expr::Path(callee) = ungrouped(&call.func) else { return false };
        callee.path.get_ident().is_some_and(|name| self.scope.is_variable(name))
    }
}
