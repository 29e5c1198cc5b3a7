//! Takes a body in CPS, and gives it in direct style. One walk finds the tail positions, and each use
//! of `k` that is outside the range of CPS.

use super::exits::diverges;
use super::passing::{Mark, remarked};
use super::{Exits, InCps, binders};
use crate::model::Operator;
use crate::syntax::expressions::{bare, guard_of_mut, has_loose_precedence, pattern_of, tuple};
use crate::syntax::hygiene::{generated, parenthesized};
use crate::syntax::standard::never_returns;
use crate::syntax::tokens::{first_span, has_ident, is_punct};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::Ident;
use quote::{ToTokens, quote};
use std::mem::{replace, take};
use syn::{BinOp, Block, Error, Expr, Label, Lifetime, Stmt, parse_quote_spanned};

pub struct Inverted {
    pub body: Block,
    pub exits: Exits,
    /// The functions in CPS that it passes a continuation to.
    pub callees: Vec<usize>,
    pub errors: Vec<Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// Its value is the function's answer.
    Tail,
    Operand,
}

/// Whose code is being walked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Code {
    /// The function's, or that of a closure which is a continuation.
    Own,
    /// A macro's arguments, which stay as written.
    Macro,
    /// Another closure, or an `async` or `const` block.
    Nested,
}

/// Where a `break` may go.
struct Target {
    label: Option<Lifetime>,
    is_loop: bool,
    position: Position,
}

pub struct Inverse<'a> {
    pub(super) all: &'a [InCps<'a>],
    pub(super) own: &'a InCps<'a>,
    pub(super) found: Inverted,
    pub(super) code: Code,
    /// The names in scope other than `k`, and whether each is `mut`.
    pub(super) names: Vec<(Ident, bool)>,
    /// A glob import has been met, after which only marked calls are C.
    pub(super) has_glob: bool,
    targets: Vec<Target>,
}

pub fn body<'a>(own: &'a InCps<'a>, all: &'a [InCps<'a>]) -> Inverted {
    let empty = Block { brace_token: own.body.brace_token, stmts: Vec::new() };
    let (callees, errors, names, targets) = Default::default();
    let found = Inverted { body: empty, exits: own.needs.exits, callees, errors };
    let mut inverse = Inverse { all, own, found, code: Code::Own, names, has_glob: false, targets };
    inverse.bind_parameters();
    let mut body = own.body.clone();
    inverse.block(&mut body, Position::Tail);
    Inverted { body, ..inverse.found }
}

fn unit_at(span: proc_macro2::Span) -> Expr {
    parse_quote_spanned!(generated(span)=> ())
}

impl Inverse<'_> {
    pub(super) fn note(&mut self, exits: Exits) {
        self.found.exits = self.found.exits.max(exits);
    }

    fn exit(&mut self, answer: Expr) -> Expr {
        self.note(Exits::InSight);
        self.own.exit(answer)
    }

    pub(super) fn within(&mut self, code: Code, walk: impl FnOnce(&mut Self)) {
        let (outer, targets) = (replace(&mut self.code, code), take(&mut self.targets));
        self.scoped(walk);
        (self.code, self.targets) = (outer, targets);
    }

    fn breakable(
        &mut self,
        label: Option<&Label>,
        is_loop: bool,
        body: &mut Block,
        position: Position,
    ) {
        self.targets.push(Target { label: label.map(|it| it.name.clone()), is_loop, position });
        self.block(body, if is_loop { Position::Operand } else { position });
        self.targets.pop();
    }

    fn block(&mut self, block: &mut Block, position: Position) {
        self.as_expressions(&mut block.stmts, position);
        self.scoped(|this| {
            this.bind_items(block);
            let is_tail = position == Position::Tail;
            // Under `cfg`, the statement before the last may be the last.
            if is_tail && block.stmts.last().is_some_and(is_conditional) {
                this.note(Exits::Hidden);
            }
            let last = block.stmts.pop_if(|last| is_tail && matches!(last, Stmt::Expr(_, None)));
            let goes_on = is_tail && !block.stmts.last().is_some_and(diverges);
            block.stmts.iter_mut().for_each(|statement| this.visit_stmt_mut(statement));
            match last {
                Some(Stmt::Expr(mut last @ Expr::Block(_), _)) => {
                    this.walk(&mut last, position);
                    block.stmts.push(Stmt::Expr(last, None));
                }
                Some(Stmt::Expr(mut last, _)) => {
                    this.walk(&mut last, position);
                    block.stmts.extend(binders::statements(last));
                }
                _ if goes_on && this.own.continuation.gives_nothing => {
                    let exit = this.exit(unit_at(block.brace_token.span.close()));
                    block.stmts.push(Stmt::Expr(exit, None));
                }
                // Only rustc can tell whether this end is reached.
                _ if goes_on => this.note(Exits::Hidden),
                _ => {}
            }
        });
    }

    /// Writes what may be in tail position as an expression that is.
    fn as_expressions(&self, statements: &mut Vec<Stmt>, position: Position) {
        let count = statements.len();
        for (at, statement) in statements.iter_mut().enumerate() {
            if let Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token }) = statement
                && (at + 1 == count && semi_token.is_none()
                    || never_returns(mac)
                    || self.operator(mac).is_some())
            {
                let call = syn::ExprMacro { attrs: take(attrs), mac: mac.clone() };
                let semicolon = semi_token.or((at + 1 < count).then(Default::default));
                *statement = Stmt::Expr(Expr::Macro(call), semicolon);
            }
        }
        if !self.own.continuation.gives_nothing || self.code != Code::Own {
            return;
        }
        let may_pass = |expr: &Expr| {
            !matches!(expr, Expr::Return(_))
                && (self.names_k(expr) || self.passing(expr, Mark::None).is_some())
        };
        match &mut statements[..] {
            [.., before @ Stmt::Expr(..), Stmt::Expr(Expr::Return(last), _)]
                if last.expr.is_none() && last.attrs.is_empty() && !is_conditional(before) =>
            {
                if let Stmt::Expr(call, _) = before
                    && may_pass(call)
                {
                    last.expr = Some(Box::new(call.clone()));
                    statements.remove(count - 2);
                }
            }
            [.., Stmt::Expr(last, semicolon)] if position == Position::Tail && may_pass(last) => {
                *semicolon = None;
            }
            _ => {}
        }
    }

    /// The forms that hand their position on, or make one.
    pub(super) fn walk(&mut self, expr: &mut Expr, position: Position) {
        match expr {
            Expr::Paren(it) => self.walk(&mut it.expr, position),
            // rustc ignores the invisible group of an `$e:expr` once a macro has rebuilt it.
            Expr::Group(it) => {
                self.walk(&mut it.expr, position);
                if has_loose_precedence(&it.expr) {
                    *expr = parenthesized(
                        replace(&mut it.expr, Expr::PLACEHOLDER),
                        it.group_token.span,
                    );
                }
            }
            Expr::Block(it) => self.breakable(it.label.as_ref(), false, &mut it.block, position),
            Expr::Loop(it) => self.breakable(it.label.as_ref(), true, &mut it.body, position),
            Expr::Unsafe(it) => self.block(&mut it.block, position),
            Expr::If(it) => {
                self.scoped(|this| {
                    this.visit_expr_mut(&mut it.cond);
                    this.block(&mut it.then_branch, position);
                });
                if position == Position::Tail && it.else_branch.is_none() {
                    let span = generated(it.if_token.span);
                    it.else_branch =
                        Some((syn::token::Else(span), parse_quote_spanned!(span=> {})));
                }
                it.else_branch.iter_mut().for_each(|(_, otherwise)| self.walk(otherwise, position));
            }
            Expr::Match(it) => {
                self.visit_expr_mut(&mut it.expr);
                for arm in &mut it.arms {
                    self.scoped(|this| {
                        this.bind(pattern_of(arm));
                        guard_of_mut(arm).into_iter().for_each(|it| this.visit_expr_mut(it));
                        this.walk(&mut arm.body, position);
                    });
                    arm.comma.get_or_insert_default();
                }
            }
            Expr::Return(it) if self.code == Code::Own => {
                let value = it.expr.get_or_insert_with(|| Box::new(unit_at(it.return_token.span)));
                self.walk(value, Position::Tail);
                if binders::is_unit_value(value) {
                    it.expr = None;
                    return;
                }
                // These leave by themselves.
                if let Expr::Macro(jump) = &mut **value
                    && matches!(self.operator(&jump.mac), Some(Operator::Go | Operator::Tail))
                {
                    *expr = Expr::Macro(syn::ExprMacro {
                        attrs: take(&mut it.attrs),
                        mac: jump.mac.clone(),
                    });
                }
            }
            Expr::Break(it) => {
                let is_meant = |target: &&Target| match &it.label {
                    Some(label) => target.label.as_ref() == Some(label),
                    None => target.is_loop,
                };
                let target = self.targets.iter().rev().find(is_meant);
                let position = target.map_or(Position::Operand, |it| it.position);
                if position == Position::Tail {
                    it.expr.get_or_insert_with(|| Box::new(unit_at(it.break_token.span)));
                }
                it.expr.iter_mut().for_each(|value| self.walk(value, position));
            }
            // `tail!` is a `return`, wherever it stands.
            Expr::Macro(it)
                if position == Position::Operand
                    && self.code == Code::Own
                    && self.operator(&it.mac) == Some(Operator::Tail) =>
            {
                let (attrs, span) = (take(&mut it.attrs), generated(first_span(&it.mac)));
                *expr = parse_quote_spanned!(span=> #(#attrs)* return #it);
                self.walk(expr, position);
            }
            _ if position == Position::Tail => {
                *expr = self.tail(replace(expr, Expr::PLACEHOLDER), Mark::None);
            }
            _ => self.operand(expr),
        }
    }

    /// An expression whose own value is the answer.
    fn tail(&mut self, mut expr: Expr, mark: Mark<'_>) -> Expr {
        match &mut expr {
            Expr::Call(syn::ExprCall { attrs, .. })
            | Expr::MethodCall(syn::ExprMethodCall { attrs, .. })
            | Expr::Macro(syn::ExprMacro { attrs, .. })
                if !attrs.is_empty() =>
            {
                let (span, attrs) = (generated(attrs[0].pound_token.span), take(attrs));
                let inside = binders::block(span, [Stmt::Expr(self.tail(expr, mark), None)]);
                return Expr::Block(syn::ExprBlock { attrs, ..inside });
            }
            Expr::Call(call) if self.is_k(&call.func) => {
                call.args.iter_mut().for_each(|value| self.visit_expr_mut(value));
                let mut values = Vec::from_iter(take(&mut call.args));
                let only = (values.len() == 1).then(|| values.remove(0));
                return self.own.result(only.unwrap_or_else(|| tuple(values)));
            }
            // Nothing is left to do after the right side.
            Expr::Binary(it)
                if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) && self.names_k(&it.right) =>
            {
                let mut choice = as_branches(it);
                self.walk(&mut choice, Position::Tail);
                return choice;
            }
            Expr::Macro(it) => {
                if let Some(direct) = self.marked(&it.mac) {
                    return direct;
                }
            }
            _ => {}
        }
        if let Some(passing) = self.passing(&expr, mark) {
            return self.pass(expr, &passing, mark);
        }
        self.operand(&mut expr);
        match &expr {
            Expr::Continue(_) => expr,
            Expr::Macro(it)
                if never_returns(&it.mac) || self.operator(&it.mac) == Some(Operator::Go) =>
            {
                expr
            }
            _ => self.exit(match mark {
                Mark::None => expr,
                Mark::C(mark) => remarked(mark, &expr),
                Mark::Tail(mark) => self.own.operator("c", first_span(mark), &quote!(#expr)),
            }),
        }
    }

    /// `c!(call)` or `tail!(call)` in tail position.
    fn marked(&mut self, mac: &syn::Macro) -> Option<Expr> {
        let mark = match self.operator(mac)? {
            Operator::C => Mark::C(mac),
            Operator::Tail => Mark::Tail(mac),
            _ => return None,
        };
        let call = mac.parse_body::<Expr>().ok()?;
        let calls_k = match bare(&call) {
            Expr::Call(it) => self.is_k(&it.func),
            Expr::MethodCall(_) => false,
            _ => return None,
        };
        let direct = self.tail(bare(&call).clone(), mark);
        let is_tail =
            matches!(&direct, Expr::Macro(it) if self.operator(&it.mac) == Some(Operator::Tail));
        if is_tail || matches!(mark, Mark::C(_)) && !calls_k {
            return Some(direct);
        }
        Some(binders::keeping_import(mac, direct))
    }

    /// Any other form, with work after it.
    fn operand(&mut self, expr: &mut Expr) {
        if self.refuse(expr) {
            return;
        }
        match expr {
            Expr::Try(it) if self.code == Code::Own && self.own.needs.exits != Exits::Hidden => {
                self.visit_expr_mut(&mut it.expr);
                let choice = self.own.question_mark(&it.expr, it.question_token.span);
                let choice = choice.filter(|_| it.attrs.is_empty());
                self.note(if choice.is_some() { Exits::InSight } else { Exits::Hidden });
                choice.into_iter().for_each(|choice| *expr = choice);
            }
            Expr::Closure(it) => self.within(Code::Nested, |this| {
                it.inputs.iter().for_each(|input| this.bind(input));
                this.visit_expr_mut(&mut it.body);
            }),
            Expr::Async(syn::ExprAsync { block, .. })
            | Expr::Const(syn::ExprConst { block, .. }) => {
                self.within(Code::Nested, |this| this.visit_block_mut(block));
            }
            Expr::Let(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.bind(&it.pat);
            }
            Expr::While(it) => self.scoped(|this| {
                this.visit_expr_mut(&mut it.cond);
                this.breakable(it.label.as_ref(), true, &mut it.body, Position::Operand);
            }),
            Expr::ForLoop(it) => self.scoped(|this| {
                this.visit_expr_mut(&mut it.expr);
                this.bind(&it.pat);
                this.breakable(it.label.as_ref(), true, &mut it.body, Position::Operand);
            }),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}

/// `a && b` as `if a { b } else { false }`, and `a || b` likewise.
fn as_branches(lazy: &syn::ExprBinary) -> Expr {
    let span = generated(first_span(&lazy.op));
    let right = binders::block(span, [Stmt::Expr(bare(&lazy.right).clone(), None)]);
    let mut choice: syn::ExprIf = match lazy.op {
        BinOp::And(_) => parse_quote_spanned!(span=> if true #right else { false }),
        _ => parse_quote_spanned!(span=> if true { true } else #right),
    };
    *choice.cond = bare(&lazy.left).clone();
    Expr::If(choice)
}

fn is_conditional(statement: &Stmt) -> bool {
    let mut trees = statement.to_token_stream().into_iter();
    while trees.next().is_some_and(|first| is_punct(&first, '#')) {
        if has_ident(trees.next().into_iter().collect(), &["cfg"]) {
            return true;
        }
    }
    false
}

impl VisitMut for Inverse<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.walk(expr, Position::Operand);
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.block(block, Position::Operand);
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        self.bind(&local.pat);
    }

    /// Of all items, only a macro can name a variable.
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Macro(it) = item {
            self.refuse_in_tokens(it.mac.tokens.clone());
        }
    }

    fn visit_macro_mut(&mut self, mac: &mut syn::Macro) {
        self.look_into(mac);
    }
}
