//! Takes N code, notes what it does to the variables, and gives it as written but for its exits.

use super::code::Access;
use super::mentions::{self, Names, Targets, is_function_like};
use super::regions::Arrival;
use super::shape::Shape;
use super::variables::Usage;
use super::{Lowerer, Obstacle, Proof, Result, obstacle};
use crate::syntax::expressions::{assigned, bare, compares, exit_value};
use crate::syntax::standard::assigns;
use crate::syntax::tokens::is_punct;
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, Stmt};

struct Plain<'l, 'a> {
    lowerer: &'l mut Lowerer<'a>,
    targets: Targets,
    /// Inside a closure, whose exits are its own.
    closures: usize,
    /// The names that it has bound so far, of which the lowerer knows nothing.
    bound: Names,
    obstacle: Option<Obstacle>,
}

impl Lowerer<'_> {
    /// Takes note of what `expr` does to the variables, and rewrites its exits.
    pub(super) fn plain(&mut self, mut expr: Expr) -> Result<Expr> {
        let mut moved = Vec::new();
        self.find_moves(&expr, &mut moved);
        self.visit_plain(|plain| plain.visit_expr_mut(&mut expr))?;
        for at in moved {
            let usage = &mut self.variables[at].usage;
            *usage = Usage::Moved.max(*usage);
        }
        Ok(expr)
    }

    pub(super) fn plain_statement(&mut self, mut statement: Stmt) -> Result<TokenStream> {
        self.visit_plain(|plain| plain.visit_stmt_mut(&mut statement))?;
        Ok(statement.into_token_stream())
    }

    fn visit_plain(&mut self, visit: impl FnOnce(&mut Plain<'_, '_>)) -> Result<()> {
        let mut plain = Plain {
            lowerer: self,
            targets: Targets::default(),
            closures: 0,
            bound: Names::new(),
            obstacle: None,
        };
        visit(&mut plain);
        plain.obstacle.map_or(Ok(()), Err)
    }

    /// The variables that evaluating `expr` surely passes by value.
    fn find_moves(&self, expr: &Expr, moved: &mut Vec<usize>) {
        let operands: Vec<&Expr> = match bare(expr) {
            Expr::Call(call) => call.args.iter().collect(),
            Expr::MethodCall(call) => {
                let receiver = Some(&*call.receiver).filter(|_| call.method == "_cps_resume");
                receiver.into_iter().chain(&call.args).collect()
            }
            Expr::Tuple(tuple) => tuple.elems.iter().collect(),
            Expr::Binary(it)
                if !compares(it.op)
                    && !assigns(it.op)
                    && !matches!(it.op, BinOp::And(_) | BinOp::Or(_)) =>
            {
                vec![&it.left, &it.right]
            }
            _ => return moved.extend(self.position_of(expr)),
        };
        operands.into_iter().for_each(|operand| self.find_moves(operand, moved));
    }
}

impl Plain<'_, '_> {
    fn attempt(&mut self, result: Result<()>) {
        if let Err(found) = result {
            self.obstacle.get_or_insert(found);
        }
    }

    fn shape(&self, expr: &Expr) -> Shape {
        let is_known = self.bound.is_empty() || self.bound.is_disjoint(&mentions::of(expr));
        if is_known { self.lowerer.shape(expr) } else { self.lowerer.borrowing() }
    }

    /// The first accesses since `from` to the variables in `place` were writes.
    fn note_writes(&mut self, place: &Expr, from: usize) {
        let lowerer = &mut *self.lowerer;
        for name in mentions::of(place) {
            let at = lowerer.position(&name);
            if let Some(first) = lowerer.accesses[from..].iter_mut().find(|it| Some(it.0) == at) {
                first.1 = Access::Write;
            }
        }
    }

    /// Pinned, this mistake gets rustc's usual message.
    fn check_is_mutable(&mut self, place: &Expr) {
        if let Some(variable) = self.lowerer.variable(place)
            && self.lowerer.proof == Proof::BySyntax
            && !variable.is_mutable
            && variable.shape != Shape::Unknown
            && !self.bound.contains(&variable.name.unraw().to_string())
        {
            let result = variable.in_the_way("is assigned, and is not `mut`");
            self.attempt(result);
        }
    }

    fn mention(&mut self, name: &str, at: &impl Spanned) {
        let may_be_captured = self.lowerer.is_island
            && self.lowerer.position(name).is_none()
            && !name.starts_with(char::is_uppercase)
            && !name.starts_with("_cps_");
        let result = if may_be_captured {
            obstacle(at, format!("`{name}` is captured"))
        } else {
            self.lowerer.touch(name)
        };
        self.attempt(result);
    }

    fn mention_all(&mut self, tokens: &TokenStream) {
        let mut names = Names::new();
        mentions::in_tokens(tokens.clone(), &mut names);
        names.iter().filter(|name| !name.is_empty()).for_each(|name| self.mention(name, tokens));
    }

    /// After an assignment, a variable may borrow what its new value does.
    fn note_assignment(&mut self, assign: &syn::ExprAssign) {
        if self.shape(&assign.right) != Shape::Unknown {
            return;
        }
        for name in mentions::of(&assign.left) {
            if let Some(at) = self.lowerer.position(&name)
                && self.lowerer.variables[at].is_mutable
                && self.lowerer.variables[at].shape != Shape::Scalar
            {
                self.lowerer.variables[at].shape = self.lowerer.borrowing();
            }
        }
    }

    fn rewrite_exit(&mut self, exit: &mut Expr, mut arrival: Arrival) -> Result<()> {
        let lowerer = &mut *self.lowerer;
        let destination = lowerer.destination_of(exit)?;
        *exit = match &*exit {
            Expr::Try(attempt) => lowerer.attempt(attempt, destination, arrival)?,
            _ => {
                if let Some(value) = exit_value(exit) {
                    arrival.value = value.to_token_stream();
                }
                let step = lowerer.deliver(destination, arrival)?;
                lowerer.leave(&step)
            }
        };
        Ok(())
    }
}

impl VisitMut for Plain<'_, '_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_macro_mut(&mut self, mac: &mut syn::Macro) {
        let checked = self.lowerer.check_lifetimes_in(mac);
        self.attempt(checked);
        self.lowerer.note_borrows_in(mac);
        self.mention_all(&mac.tokens);
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter().for_each(|init| self.lowerer.note_match(&local.pat, &init.expr));
        visit_mut::visit_local_mut(self, local);
    }

    /// An inner `let` could shadow a variable that an exit hands on.
    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        self.bound.insert(binding.ident.unraw().to_string());
        if let Some(at) = self.lowerer.position(&binding.ident.unraw().to_string())
            && self.lowerer.variables[at].is_mutable
        {
            let shadowed = self.lowerer.variables[at].in_the_way("is shadowed");
            self.attempt(shadowed);
        }
        visit_mut::visit_pat_ident_mut(self, binding);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.lowerer.note_borrows_by(expr);
        let checked = self.lowerer.check_lifetimes(expr, |it| self.shape(it) == Shape::Unknown);
        self.attempt(checked);
        let is_exit = self.closures == 0 && self.targets.is_left_by(expr);
        let arrival = is_exit.then(|| match exit_value(expr) {
            Some(value) => Arrival {
                shape: (!self.lowerer.diverges(value)).then(|| self.shape(value)),
                may_leave_temporary: !self.bound.is_empty()
                    || self.lowerer.may_leave_temporary(value),
                ..Arrival::unit()
            },
            None => Arrival::unit(),
        });
        let accesses = self.lowerer.accesses.len();
        match expr {
            Expr::Path(path) => {
                if let Some(name) = path.path.get_ident() {
                    self.mention(name.to_string().trim_start_matches("r#"), name);
                }
            }
            Expr::Verbatim(tokens) if !is_our_path(tokens) => self.mention_all(tokens),
            Expr::Assign(assign) => self.note_assignment(assign),
            Expr::ForLoop(each) => self.visit_expr_mut(&mut each.expr),
            _ => {}
        }
        let (depth, is_closure) = (self.targets.enter(expr), usize::from(is_function_like(expr)));
        self.closures += is_closure;
        match expr {
            Expr::ForLoop(each) => {
                self.visit_pat_mut(&mut each.pat);
                self.visit_block_mut(&mut each.body);
            }
            // Lowered already.
            Expr::Group(group) if matches!(*group.expr, Expr::Verbatim(_)) => {}
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        self.closures -= is_closure;
        self.targets.leave(depth);
        if let Some(place) = assigned(expr) {
            self.check_is_mutable(place);
            self.note_writes(place, accesses);
        }
        if let Some(arrival) = arrival {
            let rewritten = self.rewrite_exit(expr, arrival);
            self.attempt(rewritten);
        }
    }
}

fn is_our_path(tokens: &TokenStream) -> bool {
    let trees: Vec<_> = tokens.clone().into_iter().collect();
    let generics = trees.iter().position(|tree| is_punct(tree, '<'));
    let trees = &trees[..generics.map_or(trees.len(), |at| at.saturating_sub("::".len()))];
    matches!(trees, [.., module, _, _, _] if module.to_string() == "__private")
}

/// Wraps output of the lowering, so that it is not taken for the user's code again.
pub fn lowered(tokens: TokenStream) -> Expr {
    let (attrs, group_token) = (Vec::new(), syn::token::Group::default());
    Expr::Group(syn::ExprGroup { attrs, group_token, expr: Box::new(Expr::Verbatim(tokens)) })
}
