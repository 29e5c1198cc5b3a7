//! An annotated body: the user's syntax tree, with a marker at each C operation.
//!
//! A marker is `yield (index, operand)`, which stable Rust leaves free. The operand stays in the
//! tree, where visitors find it, and the index names the rest in [`Ops`].

use super::{Delimiters, FunctionType, Owner, Runtime};
use crate::syntax::expressions::{callee_name, tuple};
use crate::syntax::hygiene::{generated, local};
use crate::syntax::tokens::replace_idents;
use crate::syntax::visit::{self, Visit};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Block, Expr, ExprLit, ExprTuple, ExprYield, Lit, LitInt, Macro, Pat, Type};

#[allow(clippy::large_enum_variant, reason = "most operations are calls, the largest kind")]
pub enum Op {
    /// The operand is a call that returns a `Cps`.
    Call(Call),
    /// The operand is the effects of a call of an `impl` C function, which is awaited already.
    Awaited(Call),
    /// The operand is the closure of a delimiter or a `shift!`.
    Body(Body),
    /// The operand is the tuple of another macro's arguments, some of which are C.
    Macro(Template),
    /// The operand is C code that N code enters. So the whole is no C operation of the code around it.
    Island(Span, Island),
}

pub enum Island {
    /// The operand is the [`Op::Body`] of a `reset!`, `here!` or `catch!` in N code.
    Delimiter,
    /// The operand is the [`Op::Body`] of a `generator!` or `coroutine!`.
    Generator,
    /// The operand is the closure.
    Closure(Box<CClosure>),
    /// The operand is a C call in N code, which runs to its end.
    Run(Box<Call>),
}

pub struct CClosure {
    pub ty: FunctionType,
    /// The delimiters that it takes from its caller.
    pub takes: Delimiters,
}

/// A call without `c!`, which is C only if a function that it may mean is transformed.
#[derive(Clone)]
pub struct Unmarked {
    /// The callee's name, which the operand has given up for the twin's.
    pub name: Ident,
    pub candidates: Vec<usize>,
    pub is_in_island: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Of a twin.
    Function,
    /// Of the twin of an `async fn`, with its `.await`.
    Await,
    Tail,
    Delimiter,
    Shift,
    Go,
    Yield,
}

impl Role {
    /// Whether it panics if its delimiter is not on the continuation.
    pub fn is_jump(self) -> bool {
        matches!(self, Self::Shift | Self::Go | Self::Yield)
    }
}

#[derive(Clone)]
pub struct Call {
    /// At the user's tokens, with the macro's hygiene.
    pub span: Span,
    /// The user's own spans at its start and end. rustc locates a panic in an expression at the
    /// attribute if either of its outer tokens is the macro's.
    pub ends: [Span; 2],
    /// What the user called.
    pub name: String,
    pub role: Role,
    /// The delimiters to pass, unless the callee is known to take none.
    pub effects: Option<Delimiters>,
    /// The index of a visible callee.
    pub callee: Option<usize>,
    pub unmarked: Option<Unmarked>,
    /// For a free function that the attribute cannot see.
    pub owner: Option<Owner>,
    /// A visible callee's parameter types, with `None` for one that means something else here.
    pub parameters: Vec<Option<Type>>,
    pub result: Option<Type>,
    /// A result from which rustc infers parameters' types, with `_` for the callee's generics.
    pub generic_result: Option<Type>,
}

impl Call {
    /// A call of which only the place and the name are known.
    pub fn new(span: Span, name: String, role: Role) -> Self {
        Self {
            span,
            ends: [span; 2],
            name,
            role,
            effects: None,
            callee: None,
            unmarked: None,
            owner: None,
            parameters: Vec::new(),
            result: None,
            generic_result: None,
        }
    }

    /// The twin's result, given the operand.
    pub fn checked(&self, operand: &Expr) -> TokenStream {
        self.owner.as_ref().map_or_else(|| quote!(#operand), |it| it.check(operand, self.span))
    }

    /// The `Cps` to run, given the operand.
    pub fn complete(&self, operand: &Expr, rt: &Runtime) -> TokenStream {
        let (rt, span) = (rt.at(self.span), self.span);
        let operand = self.checked(operand);
        match self.effects.map(|effects| effects.fx(&rt, span)) {
            Some(fx) => quote_spanned!(span=> #fx.give(#operand)),
            None => operand,
        }
    }
}

#[derive(Clone)]
pub struct Body {
    pub span: Span,
    pub is_shift: bool,
    /// What the runtime passes, after the machine.
    pub parameters: Vec<Ident>,
    /// The user's name for the last of those.
    pub binder: Option<Pat>,
    /// The delimiters further out that it uses.
    pub carried: Delimiters,
    /// The type of a `shift!`'s body, if its reset states that.
    pub answer: Option<Type>,
}

/// A macro call with a hole, named by [`Template::hole`], for each argument.
#[derive(Clone)]
pub struct Template(pub Macro);

impl Template {
    const HOLE: &'static str = "__kont_argument_";

    pub fn hole(index: usize) -> Ident {
        local(&format!("{}{index}", Self::HOLE))
    }

    pub fn fill(&self, arguments: &[Expr]) -> Macro {
        let tokens = replace_idents(self.0.tokens.clone(), &mut |ident, _| {
            let index: usize = ident.to_string().strip_prefix(Self::HOLE)?.parse().ok()?;
            arguments.get(index).map(|argument| quote!(#argument))
        });
        Macro { tokens, ..self.0.clone() }
    }
}

/// The index and the operand of a marker.
fn marker(expr: &Expr) -> Option<(usize, &Expr)> {
    let Expr::Yield(ExprYield { expr: Some(pair), .. }) = expr else { return None };
    let Expr::Tuple(ExprTuple { elems, .. }) = &**pair else { return None };
    let Expr::Lit(ExprLit { lit: Lit::Int(index), .. }) = elems.first()? else { return None };
    Some((index.base10_parse().ok()?, elems.get(1)?))
}

/// The operations of a body, by their markers' indices. A call that is N again leaves a gap.
#[derive(Default)]
pub struct Ops(Vec<Option<Op>>);

impl Ops {
    pub fn mark(&mut self, op: Op, operand: Expr) -> Expr {
        let lit = Lit::Int(LitInt::new(&self.0.len().to_string(), Span::call_site()));
        // An error about the marker then points at the operation.
        let yield_token = syn::token::Yield(match &op {
            Op::Call(Call { span, .. })
            | Op::Awaited(Call { span, .. })
            | Op::Body(Body { span, .. })
            | Op::Island(span, _) => *span,
            Op::Macro(Template(mac)) => generated(mac.bang_token.span),
        });
        self.0.push(Some(op));
        let pair = tuple([Expr::Lit(ExprLit { attrs: Vec::new(), lit }), operand]);
        Expr::Yield(ExprYield { attrs: Vec::new(), yield_token, expr: Some(Box::new(pair)) })
    }

    /// The operation that `expr` marks, and its operand.
    pub fn get<'e>(&self, expr: &'e Expr) -> Option<(&Op, &'e Expr)> {
        let (at, operand) = marker(expr)?;
        Some((self.0.get(at)?.as_ref()?, operand))
    }

    pub fn get_mut<'e>(&self, expr: &'e mut Expr) -> Option<(&Op, &'e mut Expr)> {
        let (op, _) = self.get(expr)?;
        let Expr::Yield(ExprYield { expr: Some(pair), .. }) = expr else { return None };
        let Expr::Tuple(ExprTuple { elems, .. }) = &mut **pair else { return None };
        Some((op, elems.last_mut()?))
    }

    /// As [`Ops::get`], but takes the operand out of the marker.
    pub fn take(&self, expr: &mut Expr) -> Option<(&Op, Expr)> {
        self.get_mut(expr).map(|(op, operand)| (op, std::mem::replace(operand, Expr::PLACEHOLDER)))
    }

    /// Notes where the user wrote the call, if any, that was marked last and is `expr`.
    pub fn locate(&mut self, expr: &Expr, ends: [Span; 2]) {
        if let (Expr::Yield(_), Some(Some(Op::Call(call)))) = (expr, self.0.last_mut()) {
            call.ends = ends;
        }
    }

    /// Notes that the call, if any, that was marked last and is `expr` is awaited at `keyword`.
    pub fn set_awaited(&mut self, expr: &Expr, keyword: Span) {
        if let (Expr::Yield(_), Some(Some(Op::Call(call)))) = (expr, self.0.last_mut()) {
            (call.role, call.ends[1]) = (Role::Await, keyword);
        }
    }

    /// Whether `block` has a C operation of its own, and not only islands.
    pub fn has_own(&self, block: &Block) -> bool {
        struct Find<'o>(&'o Ops, bool);
        impl Visit<'_> for Find<'_> {
            fn visit_item(&mut self, _: &syn::Item) {}
            fn visit_expr(&mut self, expr: &Expr) {
                match self.0.get(expr) {
                    Some((Op::Island(..), _)) => {}
                    None | Some((Op::Macro(_), _)) => visit::visit_expr(self, expr),
                    Some(_) => self.1 = true,
                }
            }
        }

        let mut find = Find(self, false);
        find.visit_block(block);
        find.1
    }

    /// Makes the unmarked calls that pass `test` N again, as they were written.
    pub fn unmark(&mut self, block: &mut Block, test: &dyn Fn(&Unmarked) -> bool) {
        struct Unmark<'o>(&'o mut Ops, &'o dyn Fn(&Unmarked) -> bool);
        impl VisitMut for Unmark<'_> {
            fn visit_item_mut(&mut self, _: &mut syn::Item) {}
            fn visit_expr_mut(&mut self, expr: &mut Expr) {
                visit_mut::visit_expr_mut(self, expr);
                let Some((at, _)) = marker(expr) else { return };
                if let Some((Op::Call(Call { unmarked: Some(it), .. }), _)) = self.0.get(expr)
                    && self.1(it)
                    && let Some((_, mut call)) = self.0.take(expr)
                {
                    callee_name(&mut call).into_iter().for_each(|name| *name = it.name.clone());
                    (*expr, self.0.0[at]) = (call, None);
                }
            }
        }

        Unmark(self, test).visit_block_mut(block);
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.0.iter().flatten().filter_map(|op| {
            if let Op::Call(call) | Op::Awaited(call) = op { Some(call) } else { None }
        })
    }
}

/// Finds markers. Once its islands are lowered, N code holds none.
#[derive(Default)]
struct FindMarker(bool);

impl Visit<'_> for FindMarker {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            _ if self.0 => {}
            Expr::Yield(_) => self.0 = true,
            _ => visit::visit_expr(self, expr),
        }
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}

pub fn is_c(expr: &Expr) -> bool {
    let mut found = FindMarker::default();
    found.visit_expr(expr);
    found.0
}

pub fn is_c_statement(statement: &syn::Stmt) -> bool {
    let mut found = FindMarker::default();
    found.visit_stmt(statement);
    found.0
}
