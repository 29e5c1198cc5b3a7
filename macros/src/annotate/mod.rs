//! Stage 2: takes the functions of a unit, and gives their bodies with each C operation and island
//! marked, and with glue inserted. It checks that each operator is where it may be.

mod awaits;
mod bodies;
mod c_holders;
mod callee;
mod calls;

mod foreign;
mod foreign_generics;
mod forgotten_marks;
mod function_values;
mod generator_calls;
mod known;
mod links;
mod listed;
mod missing_twin;
mod operators;
mod question_marks;
mod scope;
mod sides;
mod tracing;

mod walk;

use crate::desugar::chain;
use crate::model::{
    AnnotatedMacro, Delimiters, ErrorRoute, Findings, Function, Operator, Runtime, Standalone,
    Surroundings,
};
use crate::syntax::hygiene::generated;
use crate::syntax::tokens::{ends, first_span};
use crate::syntax::visit_mut::VisitMut;
pub use bodies::unit;
use missing_twin::Unseen;
use quote::{ToTokens, quote};
use scope::Scope;
use sides::Sided;
use std::mem::replace;
use syn::{Block, Error, Expr, Macro, Path, Stmt};

/// Why code is N.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NCode {
    Unannotated,
    Function,
    Closure,
    Block,
    Marked,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    C,
    /// C code among another macro's arguments, where only marked calls are C.
    MarkedOnly,
    N(NCode),
}

/// What the code being visited may do.
#[derive(Clone, Copy)]
struct Context {
    mode: Mode,
    /// The delimiters in reach.
    reach: Delimiters,
}

/// The functions that an attribute sees.
#[derive(Clone, Copy, Default)]
pub struct Siblings<'u> {
    pub functions: &'u [Function],
    /// For each, whether it surely stays in direct style, so that a plain call is all that it needs.
    pub direct: &'u [bool],
    pub surroundings: &'u [Surroundings],
    /// Those of the function being annotated.
    pub around: Option<&'u Surroundings>,
    /// The names by which it may come by a C function that no `C![..]` of its own shows.
    pub c_holders: Option<&'u std::collections::HashSet<String>>,
}

struct Annotator<'u> {
    siblings: Siblings<'u>,
    /// `None` outside any annotation.
    function: Option<&'u Function>,
    rt: &'u Runtime,
    context: Context,
    /// The delimiters in reach that have been used.
    used: Delimiters,
    /// How many islands are open.
    islands: usize,
    /// The function's own name occurs other than in a C call.
    names_itself: bool,
    /// Its own C code has a call that is C by `calls(..)` alone.
    has_unseen_callee: bool,
    /// A call needs the trait `CFn` in scope.
    calls_unknown_value: bool,
    /// How many chains have been rewritten, which need their traits in scope.
    chains: usize,
    unseen: Unseen,
    /// The call about to be visited is awaited on the spot.
    is_awaited: bool,
    /// What is expected of the expression about to be visited, and of a `return`.
    expected: Option<Sided>,
    returns: Option<Sided>,
    /// The type of the nearest reset, if that is written.
    answer: Option<syn::Type>,
    scope: Scope,
    found: Findings,
}

pub fn standalone(Standalone { operator, call, rt }: &Standalone) -> AnnotatedMacro {
    let context = Context { mode: Mode::N(NCode::Unannotated), reach: Delimiters::NONE };
    let mut annotator = Annotator::new(Siblings::default(), None, rt, context);
    if *operator == Operator::CType {
        return AnnotatedMacro::Type(
            annotator.c_type(call).unwrap_or_else(Error::into_compile_error),
        );
    }
    let mut value = annotator.operator(*operator, call);
    // Only a block passes on the type that is expected of a closure.
    if *operator == Operator::C && function_values::as_c_closure(call).is_some() {
        let kept = annotator.found.keep_imports();
        if !std::mem::take(&mut annotator.found.macros).is_empty() {
            value = sides::reparse(quote!({ #kept #value }));
        }
    }
    let value = Box::new(annotator.with_imports_kept(value));
    let mut items = annotator.imports_needed();
    // The block would end the temporaries of these, which their result may borrow.
    if !matches!(operator, Operator::C | Operator::N | Operator::N2c | Operator::C2n) {
        items.extend(annotator.unseen.items(ends(&call.tokens), rt));
    }
    AnnotatedMacro::Value { items, value, ops: annotator.found.ops }
}

impl<'u> Annotator<'u> {
    fn new(
        siblings: Siblings<'u>,
        function: Option<&'u Function>,
        rt: &'u Runtime,
        context: Context,
    ) -> Self {
        let (used, scope, found) = (Delimiters::NONE, Scope::default(), Findings::default());
        Self {
            siblings,
            function,
            rt,
            context,
            used,
            islands: 0,
            names_itself: false,
            has_unseen_callee: false,
            calls_unknown_value: false,
            chains: 0,
            unseen: Unseen::default(),
            is_awaited: false,
            expected: None,
            returns: None,
            answer: function.and_then(|own| Some(own.effects().answer.as_ref()?.ty.clone())),
            scope,
            found,
        }
    }

    fn of(function: &'u Function, siblings: Siblings<'u>) -> Self {
        let mode = if function.is_n() { Mode::N(NCode::Function) } else { Mode::C };
        let context = Context { mode, reach: Delimiters::of(function.effects()) };
        Self::new(siblings, Some(function), &function.rt, context)
    }

    fn function_body(&mut self, function: &Function, body: &mut Block) {
        function.glue.marks.iter().for_each(|mark| self.keep_import(mark));
        function.written_sig.inputs.iter().for_each(|it| self.bind_parameter(function, it));
        if let syn::ReturnType::Type(_, ty) = &function.written_sig.output {
            self.give_arguments_to_tail(body, ty);
            self.returns = self.declared(ty, self.own_side());
            // In a twin, `impl Fn` no longer gives a closure its signature.
            let is_converted = self.found.held_back.is_none() && function.returns_impl_trait();
            self.returns.iter_mut().for_each(|returns| returns.is_converted = is_converted);
        }
        self.expected = self.returns.clone();
        self.visit_block_mut(body);
        if let Some(route) = ErrorRoute::of_function(function) {
            self.question_marks(route).visit_block_mut(body);
        }
        self.forgotten_marks().function(function, body);
        let unseen = self.unseen.items([function.body_span(); 2], self.rt);
        body.stmts.splice(..0, self.imports_needed().into_iter().chain(unseen));
    }

    fn imports_needed(&self) -> Vec<Stmt> {
        let rt = self.rt;
        let for_values = self
            .calls_unknown_value
            .then(|| syn::parse_quote!(#[allow(unused_imports)] use #rt::CFn as _;));
        for_values.into_iter().chain((self.chains > 0).then(|| chain::imports(rt))).collect()
    }

    /// Outside an annotation there is no statement to keep imports in use, and a block would end
    /// the temporaries of `expr`.
    fn with_imports_kept(&mut self, expr: Expr) -> Expr {
        if self.function.is_some() || self.found.macros.is_empty() {
            return expr;
        }
        let kept = self.found.keep_imports();
        self.found.macros.clear();
        sides::reparse(quote!(({ #kept }, #expr).1))
    }

    fn keep_import(&mut self, path: &Path) {
        let text = |path: &Path| path.to_token_stream().to_string();
        if !self.found.macros.iter().any(|seen| text(seen) == text(path)) {
            self.found.macros.push(path.clone());
        }
    }

    fn within<T>(&mut self, context: Context, visit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.context, context);
        let result = self.scoped(visit);
        self.context = outer;
        result
    }

    fn under_answer<T>(
        &mut self,
        answer: Option<syn::Type>,
        visit: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = replace(&mut self.answer, answer);
        let result = visit(self);
        self.answer = outer;
        result
    }

    fn in_n_code<T>(&mut self, why: NCode, visit: impl FnOnce(&mut Self) -> T) -> T {
        let context = Context { mode: Mode::N(why), reach: Delimiters::NONE };
        self.within(context, visit)
    }

    fn scoped<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scope.depth();
        let result = visit(self);
        self.scope.truncate(depth);
        result
    }

    fn is_c_code(&self) -> bool {
        !matches!(self.context.mode, Mode::N(_))
    }

    /// Which of our macros `path` names, if any.
    fn operator_at(&self, path: &Path) -> Option<Operator> {
        let is_ours = path.segments.len() == 1
            || self.function.is_none()
            || self.rt.is_named(&path.segments.first()?.ident);
        Operator::named(&path.segments.last()?.ident.to_string()).filter(|_| is_ours)
    }

    /// The expression that a macro call becomes, unless it stays as it is.
    fn macro_call(&mut self, mac: &Macro) -> Option<Expr> {
        let Some(operator) = self.operator_at(&mac.path) else { return self.foreign_macro(mac) };
        self.keep_import(&mac.path);
        let expr = self.operator(operator, mac);
        self.found.ops.locate(&expr, [first_span(&mac.path), mac.delimiter.span().close()]);
        Some(expr)
    }
}

/// An error in place of an expression, so that the rest of the body is still checked.
fn mistake(error: &Error) -> Expr {
    let errors = error.to_compile_error();
    Expr::Verbatim(quote::quote_spanned!(generated(error.span())=> ({ #errors })))
}
