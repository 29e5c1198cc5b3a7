//! The closures lowering: takes a body, and gives its one-pass partial CPS transform.
//!
//! ```text
//! f(a) + g(b)   =>   then(_cps_f(a), move |f_1| then(_cps_g(b), move |g_2| ret(f_1 + g_2)))
//! ```
//!
//! A continuation takes its variables by value, and drops them in an order of its own. So this
//! lowering gives up, with an [`Obstacle`], wherever it cannot show that neither matters.

mod addresses;
mod branches;
mod c_calls;
mod captured_lifetimes;
mod code;
mod code_twin;
mod coercions;
mod desugar;
mod endings;
mod expression_shapes;
mod loops;
mod mentions;
mod methods;
mod operands;
mod patterns;
mod plain;
mod read_back;
mod regions;
mod shape;
mod statements;
mod variables;

use super::input::Input;
use super::receiver;
use crate::model::{Body, Delimiter, Function, Op, Parameters, inferred};
use crate::syntax::hygiene::{generated, local};
use crate::syntax::tokens::has_ident;
use crate::syntax::types::receiver_type;
use crate::syntax::visit::Visit;
use crate::syntax::visit_mut::VisitMut;
use code::{Access, Code};
use code_twin::twin_of_code;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use regions::{Destination, Region};
use shape::Shape;
use std::cell::Cell;
use syn::spanned::Spanned;
use syn::{Block, Expr, ExprClosure, Lifetime, Pat, ReturnType};
use variables::Variable;

/// The most C calls in a body whose continuations are inlined.
const MOST_INLINED: usize = 16;

/// What shows that a value may cross a C call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    /// The syntax alone, so the output compiles whenever the input does.
    BySyntax,
    /// `closures` is forced: where the syntax leaves a doubt, rustc checks.
    ByRustc,
}

pub struct Obstacle {
    pub span: Span,
    /// Completes "pinned, as ..".
    pub why: String,
}

pub struct Output {
    pub twin: TokenStream,
    /// Where `closures` is forced: why `twin` must not run, though rustc may accept it.
    pub moved_address: Option<Obstacle>,
}

type Result<T> = std::result::Result<T, Obstacle>;

fn obstacle<T>(at: &impl Spanned, why: impl Into<String>) -> Result<T> {
    Err(Obstacle { span: at.span(), why: why.into() })
}

struct Lowerer<'a> {
    input: &'a Input<'a>,
    proof: Proof,
    /// Whether a value that may borrow a variable has an unknown shape.
    doubts_borrows: Cell<bool>,
    variables: Vec<Variable>,
    /// Each mention of a variable so far.
    accesses: Vec<(usize, Access)>,
    regions: Vec<Region>,
    /// The label of the join block that code is directly in. Elsewhere, `return` leaves a region.
    open_block: Option<Lifetime>,
    /// Gives generated blocks the user's edition, and so the user's scope of temporaries.
    braces: Span,
    /// Variables of unknown type may be in scope: this is a delimiter in N code.
    is_island: bool,
    /// `Prompt` and `Label` are ours.
    has_operators: bool,
    /// The attribute of a continuation.
    inlined: Option<TokenStream>,
    /// A temporary that is still alive, and whose address has been taken.
    borrowed_temporary: Option<Span>,
    /// A `ref` binding of what is not behind a reference, and so may be any variable.
    bound_by_reference: Option<Span>,
    /// The output moves a value whose address has been taken.
    moved_address: Option<Obstacle>,
    names_made: usize,
}

/// Moving variables and operands from closure to closure misleads these lints.
pub fn lints(lowered: &TokenStream, proof: Proof) -> TokenStream {
    let may_mutate = proof == Proof::ByRustc || has_ident(lowered.clone(), &["mut"]);
    let of_writes = may_mutate.then(|| quote!(unused_assignments, unused_mut,));
    quote!(#[allow(unreachable_code, #of_writes unused_braces, unused_parens, clippy::double_parens, clippy::used_underscore_binding)])
}

pub fn function(
    function: &Function,
    parameters: &Parameters,
    body: &Block,
    proof: Proof,
    input: &Input<'_>,
) -> Result<Output> {
    if proof == Proof::BySyntax && function.returns_impl_trait() {
        return obstacle(&function.sig.output, "it returns `impl Trait`");
    }
    let mut body = body.clone();
    read_back::block(&mut body, input.rt)?;
    mentions::check_syntax(|check| check.visit_block(&body))?;
    let mut lowerer = Lowerer::new(input, proof, body.brace_token.span.join());
    lowerer.has_operators = function.survey.has_our_macro;
    // Each continuation would hold a copy of all the later ones.
    lowerer.inlined = function.inlined().filter(|_| input.ops.calls().count() <= MOST_INLINED);
    lowerer.regions.push(Region::function(Some(inferred(&function.return_type(), input.rt))));

    let mut patterns = Vec::new();
    if let Some(own) = function.sig.receiver() {
        receiver::Rename(own.self_token.span).visit_block_mut(&mut body);
        let pattern = syn::parse::Parser::parse2(Pat::parse_single, receiver::pattern(own));
        let Ok(pattern) = pattern else { return obstacle(own, "its receiver is unusual") };
        lowerer.bind_parameter(&pattern, &receiver_type(own))?;
        patterns.push(pattern);
    }
    for parameter in &parameters.others {
        if let Some(attr) = parameter.attrs.first() {
            return obstacle(attr, "a parameter has an attribute");
        }
        lowerer.bind_parameter(&parameter.pattern, &parameter.ty)?;
        patterns.push(parameter.pattern.clone());
    }
    let step = lowerer.branch(|this, code| this.block(body, Destination::Value(0), code))?;
    let twin = twin_of_code(function, parameters, &quote!(#(#patterns,)*), &step);
    match lowerer.moved_address {
        Some(obstacle) if proof == Proof::BySyntax => Err(obstacle),
        moved_address => Ok(Output { twin, moved_address }),
    }
}

/// Lowers the body of a delimiter in N code, if it captures nothing.
pub fn island(marker: &Expr, input: &Input<'_>) -> Result<Expr> {
    let Some((Op::Body(body), Expr::Closure(closure))) = input.ops.get(marker) else {
        return obstacle(marker, "it is not a delimiter");
    };
    mentions::check_syntax(|check| check.visit_expr(&closure.body))?;
    let mut lowerer = Lowerer::new(input, Proof::BySyntax, closure.inputs_begin.span);
    (lowerer.is_island, lowerer.has_operators) = (true, true);
    let closure = lowerer.delimited(body, closure.clone())?;
    lowerer.moved_address.map_or(Ok(()), Err)?;
    let lints = lints(&closure, Proof::BySyntax);
    Ok(Expr::Verbatim(quote!(#lints #closure)))
}

impl<'a> Lowerer<'a> {
    fn new(input: &'a Input<'a>, proof: Proof, braces: Span) -> Self {
        let delimiters = Delimiter::ALL.map(|kind| Variable::new(kind.variable(), Shape::Copy, 0));
        Self {
            input,
            proof,
            doubts_borrows: Cell::new(proof == Proof::BySyntax),
            variables: delimiters.into(),
            accesses: Vec::new(),
            regions: Vec::new(),
            open_block: None,
            braces,
            is_island: false,
            has_operators: false,
            inlined: None,
            borrowed_temporary: None,
            bound_by_reference: None,
            moved_address: None,
            names_made: 0,
        }
    }

    fn fresh_name(&mut self, stem: &str, at: Span) -> Ident {
        self.names_made += 1;
        let stem = stem.trim_start_matches("r#").trim_matches(['_', '!']).to_lowercase();
        Ident::new(&format!("{stem}_{}", self.names_made), generated(at))
    }

    /// The closure of a delimiter or a `shift!`.
    fn delimited(&mut self, body: &Body, closure: ExprClosure) -> Result<TokenStream> {
        let mentioned = mentions::of(&closure.body);
        if closure.capture.is_none() {
            self.check_captures_by_reference(&mentioned, body.is_shift)?;
        }
        let ty = match &closure.output {
            ReturnType::Type(_, ty) => Some(inferred(ty, self.input.rt)),
            ReturnType::Default => None,
        };
        let Body { parameters, binder, .. } = body;
        let outer_block = self.open_block.take();
        self.regions.push(Region::function(ty));
        let destination = Destination::Value(self.regions.len() - 1);
        let step = self.branch(|this, code| {
            if let Some(last) = parameters.last() {
                this.bind_binder(binder.as_ref(), last, body.is_shift, code)?;
            }
            this.tail(*closure.body, destination, code)
        })?;
        self.regions.pop();
        self.open_block = outer_block;
        self.used_in_region(&mentioned)?;
        let cx = local("__cx");
        // A continuation stays a parameter, which drops after the temporaries of the body.
        let own = binder.as_ref().filter(|_| body.is_shift).into_iter();
        let parameters = &parameters[..parameters.len().saturating_sub(own.len())];
        Ok(quote!(move |#cx, #(#parameters,)* #(#own)*| #step))
    }

    fn bind_binder(
        &mut self,
        binder: Option<&Pat>,
        given: &Ident,
        is_shift: bool,
        code: &mut Code,
    ) -> Result<()> {
        let Some(binder) = binder else { return Ok(()) };
        let shape = if is_shift { Shape::NotCopy } else { Shape::Copy };
        let pattern = if let Pat::Type(typed) = binder { &typed.pat } else { binder };
        if let Pat::Wild(_) = pattern {
            self.variables.push(Variable::new(given.clone(), shape, self.regions.len()));
        } else {
            self.bind(pattern, &shape)?;
        }
        if !is_shift {
            code.push(quote!(let #binder = #given;));
        }
        Ok(())
    }
}
