//! Takes a body, follows control through it, and tells whether it has code that is never reached.

use super::Warning;
use super::liveness::{Current, Use, Values};
use crate::lower::input::Input;
use crate::model::{Op, Role};
use crate::syntax::expressions::macro_arguments;
use crate::syntax::expressions::{guard_of, pattern_of};
use crate::syntax::standard::{assigns, is_one_of, mutates_receiver, never_returns};
use crate::syntax::tokens::{any, words_if_format_string};
use crate::syntax::visit::{self, Visit};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::mem::{replace, take};
use syn::{BinOp, Block, Expr, Lifetime, Pat, Stmt, Type};

pub fn search(input: &Input<'_>, visit: impl FnOnce(&mut Flow<'_>)) -> Option<Warning> {
    let mut flow =
        Flow { input, values: Values::at_start(), targets: Vec::new(), has_dead_code: false };
    visit(&mut flow);
    flow.values.warning().or(flow.has_dead_code.then_some(Warning::Unreachable))
}

/// A loop or a labelled block.
struct Target {
    label: Option<Lifetime>,
    broken: Current,
    /// `None` for a block.
    continued: Option<Current>,
}

pub struct Flow<'a> {
    input: &'a Input<'a>,
    values: Values,
    targets: Vec<Target>,
    has_dead_code: bool,
}

impl Flow<'_> {
    fn check_is_reached(&mut self) {
        self.has_dead_code |= !self.values.current.is_reached();
    }

    fn leave(&mut self) -> Current {
        take(&mut self.values.current)
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let depth = self.values.scope.len();
        visit(self);
        self.values.scope.truncate(depth);
    }

    /// Visits code that may not run.
    fn maybe(&mut self, visit: impl FnOnce(&mut Self)) {
        let skipped = self.values.current.clone();
        visit(self);
        self.values.current.join(skipped);
    }

    fn target(&mut self, label: &Option<Lifetime>) -> Option<&mut Target> {
        let is_meant = |it: &&mut Target| match label {
            Some(_) => it.label == *label,
            None => it.continued.is_some(),
        };
        self.targets.iter_mut().rfind(is_meant)
    }

    fn enter(&mut self, label: &Option<syn::Label>, continued: Option<Current>) {
        let label = label.as_ref().map(|label| label.name.clone());
        self.targets.push(Target { label, broken: Current::default(), continued });
    }

    /// `test` starts each turn, and returns what holds if the loop ends there.
    fn repeat(
        &mut self,
        label: &Option<syn::Label>,
        test: impl FnOnce(&mut Self) -> Current,
        body: &Block,
    ) {
        let carried = self.values.start_loop();
        self.enter(label, Some(Current::default()));
        self.scoped(|this| {
            let mut ended = test(this);
            this.visit_block(body);
            let Some(Target { broken, continued, .. }) = this.targets.pop() else { return };
            this.values.current.join(continued.unwrap_or_default());
            this.values.end_loop(carried);
            ended.join(broken);
            this.values.current = ended;
        });
    }

    fn choose(&mut self, choice: &syn::ExprMatch) {
        self.visit_expr(&choice.expr);
        let (mut unmatched, mut after) = (self.leave(), Current::default());
        for arm in &choice.arms {
            self.values.current = unmatched.clone();
            self.scoped(|this| {
                this.values.declare(pattern_of(arm));
                if let Some(guard) = guard_of(arm) {
                    this.visit_expr(guard);
                    unmatched.join(this.values.current.clone());
                }
                this.visit_expr(&arm.body);
            });
            after.join(self.leave());
        }
        self.values.current = after;
    }

    /// Visits a place, whose variable is used in this way if the place is the whole of it.
    fn place(&mut self, place: &Expr, how: Use) {
        match place {
            Expr::Path(it) => {
                it.path
                    .get_ident()
                    .iter()
                    .for_each(|name| self.values.note(&name.to_string(), how));
            }
            Expr::Tuple(parts) => parts.elems.iter().for_each(|part| self.place(part, how)),
            Expr::Group(syn::ExprGroup { expr, .. }) | Expr::Paren(syn::ExprParen { expr, .. }) => {
                self.place(expr, how);
            }
            // Through a reference, this reads the variable. Otherwise it updates it.
            Expr::Field(syn::ExprField { base, .. }) if how != Use::Lent => {
                self.place(base, Use::PartAssigned);
            }
            _ => self.visit_expr(place),
        }
    }

    fn read_all(&mut self, tokens: TokenStream) {
        any(tokens, &mut |tree| {
            let name = matches!(tree, TokenTree::Ident(_)).then(|| tree.to_string());
            let names = name.into_iter().chain(words_if_format_string(tree));
            names.for_each(|name| self.values.note(&name, Use::Read));
            false
        });
    }

    /// Whether `call` names a function that is known never to return.
    fn never_returns(&self, call: &syn::ExprCall) -> bool {
        let Expr::Path(callee) = &*call.func else { return false };
        let Some(name) = callee.path.segments.last().map(|last| &last.ident) else { return false };
        let mut siblings = self.input.functions.iter().filter(|it| it.sig.ident == *name);
        ["abort", "exit", "panic_any", "resume_unwind"].iter().any(|known| name == known)
            || siblings.any(|it| matches!(it.return_type(), Type::Never(_)))
    }

    /// An expression that evaluates its operands in order.
    fn operation(&mut self, expr: &Expr) {
        let ends = match (expr, self.input.ops.get(expr)) {
            (Expr::Call(call), _) => self.never_returns(call),
            (_, Some((Op::Call(call), _))) => {
                matches!(call.role, Role::Go | Role::Tail)
                    || matches!(call.result, Some(Type::Never(_)))
            }
            _ => false,
        };
        visit::visit_expr(self, expr);
        if !matches!(expr, Expr::Block(_) | Expr::Group(_) | Expr::Macro(_) | Expr::Unsafe(_)) {
            self.check_is_reached();
        }
        if ends {
            self.leave();
        }
    }
}

impl Visit<'_> for Flow<'_> {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_receiver(&mut self, own: &syn::Receiver) {
        if own.mutability.is_some() {
            self.values.declare(&syn::parse_quote!(mut self));
        }
    }

    fn visit_pat_type(&mut self, parameter: &syn::PatType) {
        self.values.declare(&parameter.pat);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        self.values.declare(pattern);
    }

    fn visit_block(&mut self, block: &Block) {
        self.scoped(|this| visit::visit_block(this, block));
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        if !matches!(statement, Stmt::Item(_)) {
            self.check_is_reached();
        }
        let Stmt::Local(local) = statement else { return visit::visit_stmt(self, statement) };
        let Some(init) = &local.init else { return self.values.declare_unset(&local.pat) };
        self.visit_expr(&init.expr);
        if let Some((_, otherwise)) = &init.diverge {
            let matched = self.values.current.clone();
            self.visit_expr(otherwise);
            self.values.current = matched;
        }
        self.values.declare(&local.pat);
    }

    fn visit_macro(&mut self, mac: &syn::Macro) {
        match macro_arguments(mac) {
            Some(arguments) => {
                arguments.iter().for_each(|it| self.maybe(|this| this.visit_expr(it)))
            }
            None => self.read_all(mac.tokens.clone()),
        }
        if let Some(first) = mac.tokens.clone().into_iter().next()
            && is_one_of(mac, &["write", "writeln"])
        {
            self.values.note(&first.to_string(), Use::Lent);
        }
        if never_returns(mac) {
            self.leave();
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.check_is_reached();
        match expr {
            Expr::Path(_) => self.place(expr, Use::Read),
            // A literal may be a format string.
            Expr::Lit(_) | Expr::Verbatim(_) => self.read_all(expr.to_token_stream()),
            Expr::Reference(it) if it.mutability.is_some() => self.place(&it.expr, Use::Lent),
            Expr::MethodCall(it) if mutates_receiver(&it.method) => {
                self.place(&it.receiver, Use::Lent);
                it.args.iter().for_each(|argument| self.visit_expr(argument));
                self.check_is_reached();
            }
            Expr::Assign(it) => {
                self.visit_expr(&it.right);
                self.check_is_reached();
                self.place(&it.left, Use::Assigned);
            }
            Expr::Binary(it) if assigns(it.op) => {
                self.visit_expr(&it.right);
                self.check_is_reached();
                self.place(&it.left, Use::Updated);
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.visit_expr(&it.left);
                self.maybe(|this| this.visit_expr(&it.right));
            }
            Expr::Let(it) => {
                self.visit_expr(&it.expr);
                self.values.declare(&it.pat);
            }
            Expr::If(it) => {
                let mut other = Current::default();
                self.scoped(|this| {
                    this.visit_expr(&it.cond);
                    this.check_is_reached();
                    let tested = this.values.current.clone();
                    this.visit_block(&it.then_branch);
                    other = replace(&mut this.values.current, tested);
                });
                it.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
                self.values.current.join(other);
            }
            Expr::Match(it) => self.choose(it),
            Expr::Loop(it) => self.repeat(&it.label, |_| Current::default(), &it.body),
            Expr::While(it) => {
                let test = |this: &mut Self| {
                    this.visit_expr(&it.cond);
                    this.values.current.clone()
                };
                self.repeat(&it.label, test, &it.body);
            }
            Expr::ForLoop(it) => {
                self.visit_expr(&it.expr);
                let test = |this: &mut Self| {
                    this.check_is_reached();
                    this.values.declare(&it.pat);
                    this.values.current.clone()
                };
                self.repeat(&it.label, test, &it.body);
            }
            Expr::Block(it) if it.label.is_some() => {
                self.enter(&it.label, None);
                self.visit_block(&it.block);
                self.values
                    .current
                    .join(self.targets.pop().map(|it| it.broken).unwrap_or_default());
            }
            Expr::Paren(it) => self.visit_expr(&it.expr),
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => {
                self.operation(expr);
                let left = self.leave();
                let arrivals = match expr {
                    Expr::Break(it) => self.target(&it.label).map(|to| &mut to.broken),
                    Expr::Continue(it) => {
                        self.target(&it.label).and_then(|to| to.continued.as_mut())
                    }
                    _ => None,
                };
                if let Some(arrivals) = arrivals {
                    arrivals.join(left);
                }
            }
            Expr::Async(_) | Expr::Closure(_) | Expr::Const(_) => {
                self.maybe(|this| this.scoped(|this| visit::visit_expr(this, expr)));
            }
            _ => self.operation(expr),
        }
    }
}
