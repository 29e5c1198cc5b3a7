//! What annotate, choose, lower and emit each hand to the next stage.

use super::{Glued, Ops, Side};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::rc::Rc;
use syn::{Block, Expr, Path, Stmt};

/// A body with its C operations marked.
pub struct Annotated {
    pub block: Block,
    /// Even in direct style it cannot stay as written: it may need glue, or hold macros of ours.
    pub is_rewritten: bool,
    pub found: Findings,
}

/// The same for one of our macros outside any annotation.
pub enum AnnotatedMacro {
    Type(TokenStream),
    Value {
        /// What has to be in scope for the value.
        items: Vec<Stmt>,
        value: Box<Expr>,
        ops: Ops,
    },
}

/// What annotation found.
#[derive(Default)]
pub struct Findings {
    pub ops: Ops,
    /// Visible functions that the function's own C code calls.
    pub callees: Vec<usize>,
    /// Its own C code has a C operation other than an unmarked call.
    pub has_operator: bool,
    /// Why it has to stay in direct style, whatever it calls.
    pub held_back: Option<&'static str>,
    /// It makes, calls or converts a C function value.
    pub has_c_values: bool,
    /// The conversions inserted: to which side, of what, and where.
    pub glue: Vec<(Side, Rc<Glued>, Span)>,
    /// Our macros that were rewritten, whose imports must stay in use.
    pub macros: Vec<Path>,
}

impl Findings {
    pub fn keep_imports(&self) -> TokenStream {
        let macros = &self.macros;
        quote!(#(#macros! { @used })*)
    }
}

pub enum Plan {
    /// The function stays as written, for this reason, and its twin is `n2c` of it. The body is
    /// given if it holds macros of ours.
    Direct(&'static str, Option<Annotated>),
    Transformed(Annotated),
}

/// What a lowered body evaluates to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Convention {
    /// A C call.
    Twin,
    /// A coroutine with one frame, which its caller can inline.
    Leaf,
}

/// Where a pinned body runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    /// On the native stack: its only C operations are `go!` and `tail!`, so nothing resumes it.
    Brief,
    /// On the heap.
    Lasting,
}

pub struct Lowered {
    pub form: Form,
    pub found: Findings,
    /// The lowering and the reason for it.
    pub description: String,
}

pub enum Form {
    /// In direct style, with the body as written.
    Written,
    /// In direct style, with its macros and glue expanded.
    Rewritten(Block),
    Transformed(TwinBody),
    /// The body of the twin of an `async fn` or a `send` generator.
    Task(TokenStream),
}

pub struct TwinBody {
    /// Statements that end in the `Twin`.
    pub statements: TokenStream,
    /// Attributes for the function that holds them.
    pub lints: TokenStream,
    pub convention: Convention,
}

pub struct Emitted {
    /// What stands in the place of the annotated item.
    pub item: TokenStream,
    /// The part of that which each function has become.
    pub functions: Vec<TokenStream>,
}
