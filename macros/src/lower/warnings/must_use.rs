//! Takes a body, and gives it with a warning at each dropped result of a `#[must_use]` function. A
//! twin's result is not its callee's, so the attribute there would not reach the call.

use crate::lower::input::Input;
use crate::model::{Op, Role};
use crate::syntax::attributes;
use crate::syntax::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Stmt, Type};

pub fn keep(body: &mut Block, input: &Input<'_>) {
    Keep { input }.visit_block_mut(body);
}

struct Keep<'a> {
    input: &'a Input<'a>,
}

impl VisitMut for Keep<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        visit_mut::visit_stmt_mut(self, statement);
        if let Stmt::Expr(dropped, Some(_)) = statement {
            self.dropped(dropped);
        }
    }
}

impl Keep<'_> {
    fn dropped(&mut self, dropped: &mut Expr) {
        match dropped {
            Expr::Paren(it) => return self.dropped(&mut it.expr),
            Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => {
                if let Some(syn::Stmt::Expr(last, None)) = block.stmts.last_mut() {
                    self.dropped(last);
                }
            }
            _ => {}
        }
        let Some((Op::Call(call), _)) = self.input.ops.get(dropped) else { return };
        let callee = call.callee.map(|callee| &self.input.functions[callee]);
        if call.role == Role::Function
            && !matches!(call.result, Some(Type::Never(_)))
            && callee
                .is_some_and(|it| it.effects().is_pure() && attributes::has(&it.attrs, "must_use"))
        {
            let [start, end] = call.ends;
            *dropped = Expr::Call(syn::ExprCall {
                attrs: Vec::new(),
                func: Box::new(Expr::Verbatim(self.input.rt.as_written_at(start, "must_use"))),
                paren_token: syn::token::Paren(end),
                args: [std::mem::replace(dropped, Expr::PLACEHOLDER)].into_iter().collect(),
            });
        }
    }
}
