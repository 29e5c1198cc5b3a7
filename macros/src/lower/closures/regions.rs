//! Regions: a body, the branches before a join point, or one turn of a loop. Each gives a `Step`
//! of its own type, through which `return`, `?`, `break` and `continue` pass as variants.

use super::code::{Access, Code, Source};
use super::mentions::{self, Names};
use super::plain::lowered;
use super::shape::Shape;
use super::{Lowerer, Proof, Result, obstacle};
use crate::syntax::hygiene::{as_inner_block, generated, local};
use crate::syntax::tokens::{ends, has_ident};
use crate::syntax::types::is_unit;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Lifetime, Type};

/// An exit is wrapped once for each region that it leaves, so beyond this the output would not stay
/// linear.
const DEEPEST_EXIT: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Function,
    Join,
    /// The join after a block, which does not end its value's temporaries as a branch does.
    Block,
    /// Always directly inside the join that `break` leaves.
    Turn,
}

pub struct Region {
    pub kind: Kind,
    label: Option<Lifetime>,
    /// The declared type of its value.
    pub ty: Option<Type>,
    /// The mutable variables that it hands on.
    threaded: Vec<usize>,
    has_exit: bool,
    /// The shapes of the values that reach its end. `None` is `()`, unless control never gets there.
    arrivals: Vec<Option<Shape>>,
    /// Whether the syntax shows that one of those is `()`, and that one is not.
    gives_nothing: bool,
    pub gives_something: bool,
}

/// What goes to a [`Destination`].
pub struct Arrival {
    pub value: TokenStream,
    pub shape: Option<Shape>,
    pub may_leave_temporary: bool,
}

impl Arrival {
    pub fn unit() -> Self {
        Self { value: quote!(()), shape: Some(Shape::Scalar), may_leave_temporary: false }
    }
}

impl Region {
    pub fn function(ty: Option<Type>) -> Self {
        let (threaded, arrivals) = (Vec::new(), Vec::new());
        Self {
            kind: Kind::Function,
            label: None,
            ty,
            threaded,
            has_exit: false,
            arrivals,
            gives_nothing: false,
            gives_something: false,
        }
    }

    /// Whether its `Step` holds the bare value.
    fn is_bare(&self) -> bool {
        self.kind != Kind::Turn && !self.has_exit && self.threaded.is_empty()
    }

    /// The type in its `Step`, or `_`.
    pub fn type_of_step(&self) -> TokenStream {
        self.ty
            .as_ref()
            .filter(|_| self.is_bare())
            .map_or_else(|| quote!(_), ToTokens::to_token_stream)
    }
}

/// Where control goes, by the index of a region.
#[derive(Clone, Copy)]
pub enum Destination {
    Value(usize),
    NextTurn(usize),
}

/// What is known of an expression before it is taken apart into a region.
pub struct Outline {
    mentioned: Names,
    has_exit: bool,
    kind: Kind,
    span: Span,
}

impl Outline {
    pub fn of(expr: &Expr, span: Span) -> Self {
        let kind = if let Expr::Block(_) = expr { Kind::Block } else { Kind::Join };
        Self { mentioned: mentions::of(expr), has_exit: mentions::has_exit(expr), kind, span }
    }
}

impl Lowerer<'_> {
    /// Where `exit`, a `return`, `?`, `break` or `continue`, goes.
    pub(super) fn destination_of(&self, exit: &Expr) -> Result<Destination> {
        let body =
            self.regions.iter().rposition(|region| region.kind == Kind::Function).unwrap_or(0);
        let find = |label: &Option<Lifetime>, wants_turn: bool| {
            (body..self.regions.len()).rev().find(|&at| {
                let region = &self.regions[at];
                let is_named = label.is_some() && region.label == *label;
                if region.kind == Kind::Turn {
                    label.is_none() || is_named
                } else {
                    is_named && !wants_turn
                }
            })
        };
        let found = match exit {
            Expr::Break(it) => find(&it.label, false).map(|at| {
                Destination::Value(at - usize::from(self.regions[at].kind == Kind::Turn))
            }),
            Expr::Continue(it) => find(&it.label, true).map(Destination::NextTurn),
            _ => Some(Destination::Value(body)),
        };
        found.map_or_else(|| obstacle(exit, "a `break` or `continue` has no loop"), Ok)
    }

    /// If a value can go straight to `destination`, as the result of the current region, that region.
    pub(super) fn bare_region(&mut self, destination: Destination) -> Option<&mut Region> {
        let Destination::Value(at) = destination else { return None };
        let is_current = at + 1 == self.regions.len();
        Some(&mut self.regions[at]).filter(|region| is_current && region.is_bare())
    }

    pub(super) fn note_arrival(&mut self, destination: Destination, shape: Option<Shape>) {
        if let Destination::Value(at) = destination {
            self.regions[at].arrivals.push(shape);
        }
    }

    fn threaded_names(&self, region: usize) -> Result<Vec<&proc_macro2::Ident>> {
        self.regions[region].threaded.iter().map(|at| self.name_in_scope(*at)).collect()
    }

    /// The result of region `at` when `arrival` reaches its end.
    pub(super) fn result(&self, at: usize, arrival: &Arrival) -> Result<TokenStream> {
        let (rt, region, names) = (self.input.rt, &self.regions[at], self.threaded_names(at)?);
        let Arrival { value, may_leave_temporary, .. } = arrival;
        let is_nothing = value.to_string() == "()";
        let is_direct = at + 1 == self.regions.len() && region.is_bare();
        let value = match &region.ty {
            Some(ty) if is_nothing && is_unit(ty) => value.clone(),
            // Pinned, this mistake gets rustc's usual message.
            Some(ty) if is_nothing && self.proof == Proof::BySyntax => {
                return obstacle(ty, "a branch seems to lack its value");
            }
            Some(ty) => {
                // A wrong type is then an error in the value, and not in our call.
                let is_wrapped = !may_leave_temporary && !is_unit(ty);
                let value = if is_wrapped { as_inner_block(value) } else { value.clone() };
                let is_expected = is_direct && self.shape_of_type(ty) == Shape::Scalar;
                // So is a wrong lifetime.
                let [start, end] = ends(&arrival.value).map(generated);
                let rt = rt.at(start);
                if is_expected { value } else { quote_spanned!(end=> #rt::typed::<#ty>(#value)) }
            }
            None if region.kind == Kind::Function && !is_nothing && !may_leave_temporary => {
                as_inner_block(value)
            }
            // In a tuple, `!` would not coerce.
            None if !names.is_empty() && !is_nothing => quote!(#rt::typed(#value)),
            None => value.clone(),
        };
        let value = if names.is_empty() { value } else { quote!((#value, #(#names),*)) };
        Ok(if region.has_exit { quote!(#rt::Flow::Next(#value)) } else { value })
    }

    /// The `Step` of the current region that takes `value` to `destination`.
    pub(super) fn deliver(
        &mut self,
        destination: Destination,
        arrival: Arrival,
    ) -> Result<TokenStream> {
        let (rt, span) = (self.input.rt, generated(arrival.value.span()));
        let (at, mut result) = match destination {
            Destination::Value(at) => (at, self.result(at, &arrival)?),
            Destination::NextTurn(at) => {
                let names = self.threaded_names(at)?;
                (at, quote!(#rt::Turn::Again((#(#names,)*))))
            }
        };
        for inner in &self.regions[at + 1..] {
            result = match inner.kind {
                Kind::Turn => quote!(#rt::Turn::Stop(#result)),
                _ => quote!(#rt::Flow::Exit(#result)),
            };
        }
        self.accesses.extend(self.regions[at].threaded.iter().map(|at| (*at, Access::Read)));
        if self.regions[at].ty.is_none() {
            let gives_something = self.is_surely_a_value(&arrival.value);
            let region = &mut self.regions[at];
            region.gives_nothing |= arrival.shape.is_none() || arrival.value.to_string() == "()";
            region.gives_something |= gives_something;
        }
        self.note_arrival(destination, arrival.shape);
        Ok(quote_spanned!(span=> __cx.ret(#result)))
    }

    /// Ends the current region with `step`, from the middle of N code.
    pub(super) fn leave(&self, step: &TokenStream) -> Expr {
        let (attrs, expr) = (Vec::new(), Some(Box::new(Expr::Verbatim(step.clone()))));
        match self.open_block.clone() {
            Some(label) => Expr::Break(syn::ExprBreak {
                attrs,
                break_token: Default::default(),
                label: Some(label),
                expr,
            }),
            None => Expr::Return(syn::ExprReturn { attrs, return_token: Default::default(), expr }),
        }
    }

    /// Opens one turn of the loop whose join is the current region. Returns the state's names.
    pub(super) fn open_turn(&mut self, label: Option<Lifetime>) -> Result<Vec<proc_macro2::Ident>> {
        let threaded = self.regions.last().map(|join| join.threaded.clone()).unwrap_or_default();
        self.regions.push(Region { kind: Kind::Turn, label, threaded, ..Region::function(None) });
        self.open_block = None;
        self.note_captured();
        Ok(self.threaded_names(self.regions.len() - 1)?.into_iter().cloned().collect())
    }

    /// Lowers branches that meet again, and returns their value. The join point comes after the
    /// branches, so that rustc infers its parameter.
    pub(super) fn join(
        &mut self,
        outline: &Outline,
        label: Option<Lifetime>,
        ty: Option<Type>,
        code: &mut Code,
        lower: impl FnOnce(&mut Self, Destination, &mut Code) -> Result<TokenStream>,
    ) -> Result<Expr> {
        if self.proof == Proof::BySyntax && outline.has_exit && self.regions.len() > DEEPEST_EXIT {
            return obstacle(&outline.span, "an exit leaves many nested loops or branches");
        }
        let threaded = self.mutable_among(&outline.mentioned);
        let ident = self.fresh_name("join", Span::call_site());
        let block = Lifetime { apostrophe: Span::mixed_site(), ident };
        let outer_block = self.open_block.replace(block.clone());
        self.regions.push(Region {
            kind: outline.kind,
            label,
            threaded,
            has_exit: outline.has_exit,
            ..Region::function(ty)
        });
        let at = self.regions.len() - 1;
        let step = self.branch(|this, code| lower(this, Destination::Value(at), code))?;
        let names: Vec<_> = self.threaded_names(at)?.into_iter().cloned().collect();
        let region = self.regions.remove(at);
        self.open_block = outer_block;
        self.used_in_region(&outline.mentioned)?;

        let uses_label = has_ident(step.clone(), &[&block.ident.to_string()]);
        let step = if uses_label { quote!(#block: #step) } else { step };
        let source = Source::Branches(step, outline.span, region.type_of_step());
        let (rt, cx, flow) = (self.input.rt, local("__cx"), local("__flow"));
        let name = self.fresh_name("joined", outline.span);
        // If nothing arrives and nothing has said what would, its type is the empty one.
        let is_typed = region.ty.is_some() && region.is_bare();
        let never = if is_typed { quote!(#rt::unreachable!()) } else { quote!(#name) };
        let pattern = if is_typed && region.arrivals.is_empty() {
            quote!(_)
        } else if names.is_empty() || region.arrivals.is_empty() {
            quote!(#name)
        } else {
            quote!((#name, #(mut #names),*))
        };
        // Rust 1.88 faults a variable that is handed on and not used again.
        let lints = (!names.is_empty() && !region.arrivals.is_empty())
            .then(|| quote!(#[allow(unused_variables)]));
        if region.has_exit {
            self.wait(source, flow.to_token_stream(), code)?;
            code.push(quote!(#lints let #pattern = match #flow {
                #rt::Flow::Next(__value) => __value,
                #rt::Flow::Exit(__exit) => return #cx.ret(__exit),
            };));
            code.settle();
        } else {
            self.wait(source, quote!(#lints #pattern), code)?;
        }
        if region.arrivals.is_empty() {
            // Branches that all diverge have any type, even where `!` would not coerce.
            return Ok(lowered(quote!(#rt::typed(#rt::absurd(#never)))));
        }
        let shape = self.shape_of_join(&region, outline.span)?;
        Ok(self.received(name, shape))
    }

    /// Branches of different types may coerce to one, which separate closures cannot.
    fn shape_of_join(&self, region: &Region, span: Span) -> Result<Shape> {
        let declared = region.ty.as_ref().map(|ty| self.shape_of_type(ty));
        let arrivals: Vec<_> = region.arrivals.iter().flatten().cloned().collect();
        // Pinned, this mistake gets rustc's usual message.
        if region.gives_nothing && region.gives_something && self.proof == Proof::BySyntax {
            return obstacle(&span, "a branch seems to lack its value");
        }
        match (declared, &arrivals[..]) {
            (Some(Shape::Scalar), _) | (None, []) => Ok(Shape::Scalar),
            (_, all) if all.contains(&Shape::Scalar) => Ok(Shape::Scalar),
            (_, all) if all.contains(&Shape::Unknown) => {
                obstacle(&span, "the value of a branch may borrow a local")
            }
            (Some(shape), _) => Ok(shape),
            (None, [only]) => Ok(only.clone()),
            (None, _) if self.proof == Proof::ByRustc => Ok(Shape::Owned),
            (None, _) => {
                obstacle(&span, "branches with C calls meet, and their type is not written")
            }
        }
    }
}
