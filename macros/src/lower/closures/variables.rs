//! Takes the variables in scope at a C call, and gives an obstacle if one cannot cross it.

use super::captured_lifetimes::Lifetimes;
use super::code::{Access, Code};
use super::mentions::Names;
use super::shape::Shape;
use super::{Lowerer, Obstacle, Proof, Result};
use crate::syntax::expressions::bare;
use crate::syntax::hygiene::generated;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::Expr;
use syn::ext::IdentExt;

/// What has become of a variable that is not known to be `Copy`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Whole,
    /// It may be borrowed, or partly moved.
    Touched,
    /// Passed by value since the last C call.
    Moved,
    /// Passed by value before a C call. If it is named again, it was lent and not moved.
    Gone,
    /// Used on only some paths, or in a loop.
    Entangled,
}

#[derive(Clone)]
pub struct Variable {
    pub name: Ident,
    pub text: String,
    pub shape: Shape,
    pub is_mutable: bool,
    /// It is known not to be a reference.
    pub is_data: bool,
    /// A half-evaluated operand, which is used once.
    pub is_temporary: bool,
    /// Its address has been taken, so it has to stay where it is.
    pub is_borrowed: bool,
    /// It has become a local of an inner block, and so may drop before that block's temporaries.
    pub is_displaced: bool,
    pub lifetimes: Lifetimes,
    pub usage: Usage,
    /// How many regions were open at its declaration.
    pub depth: usize,
}

impl Variable {
    pub fn new(name: Ident, shape: Shape, depth: usize) -> Self {
        let text = name.unraw().to_string();
        Self {
            name,
            text,
            shape,
            is_mutable: false,
            is_data: false,
            is_temporary: false,
            is_borrowed: false,
            is_displaced: false,
            lifetimes: Lifetimes::Inferred,
            usage: Usage::Whole,
            depth,
        }
    }

    pub fn in_the_way<T>(&self, how: &str) -> Result<T> {
        let what = match self.text.as_str() {
            _ if self.is_temporary => "a half-evaluated operand".to_owned(),
            crate::lower::receiver::RENAMED => "`self`".to_owned(),
            name => format!("`{name}`"),
        };
        Err(Obstacle { span: self.name.span(), why: format!("{what} {how}") })
    }

    /// Whether it may still hold something with a destructor.
    pub fn may_need_dropping(&self) -> bool {
        !self.shape.has_no_destructor() && !matches!(self.usage, Usage::Moved | Usage::Gone)
    }

    fn may_be_copy(&self) -> bool {
        self.shape == Shape::Owned
    }
}

impl Lowerer<'_> {
    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.variables.iter().rposition(|variable| variable.text == name)
    }

    pub(super) fn position_of(&self, expr: &Expr) -> Option<usize> {
        let Expr::Path(path) = bare(expr) else { return None };
        self.position(&path.path.get_ident()?.unraw().to_string())
    }

    pub(super) fn variable(&self, expr: &Expr) -> Option<&Variable> {
        self.position_of(expr).map(|at| &self.variables[at])
    }

    /// The variable that `expr` is, or is a field or an element of.
    pub(super) fn root_variable(&self, expr: &Expr) -> Option<usize> {
        match bare(expr) {
            Expr::Field(field) => self.root_variable(&field.base),
            Expr::Index(index) if self.shape(&index.index) != Shape::Unknown => {
                self.root_variable(&index.expr)
            }
            _ => self.position_of(expr),
        }
    }

    /// Notes whether the variables from `first` on are one that is known not to be a reference.
    pub(super) fn note_data(&mut self, first: usize, is_data: bool) {
        if let [only] = &mut self.variables[first..] {
            only.is_data = is_data;
        }
    }

    /// Ends a branch. What it moved is still there on the other paths.
    pub(super) fn restore(&mut self, mut before: Vec<Variable>) {
        for (variable, after) in before.iter_mut().zip(&self.variables) {
            variable.is_borrowed |= after.is_borrowed;
            if after.shape == Shape::Unknown {
                variable.shape = Shape::Unknown;
            }
        }
        self.variables = before;
    }

    /// Notes that code in a region, now closed, mentions `names`.
    pub(super) fn used_in_region(&mut self, names: &Names) -> Result<()> {
        for name in names {
            self.touch(name)?;
            if let Some(at) = self.position(name) {
                self.variables[at].usage = Usage::Entangled;
            }
        }
        Ok(())
    }

    pub(super) fn touch(&mut self, name: &str) -> Result<()> {
        let Some(at) = self.position(name) else { return Ok(()) };
        self.accesses.push((at, Access::Read));
        let variable = &mut self.variables[at];
        variable.usage = match variable.usage {
            _ if variable.is_temporary => Usage::Gone,
            Usage::Gone if self.proof == Proof::ByRustc && variable.may_be_copy() => Usage::Gone,
            Usage::Gone if !variable.shape.is_copy() => {
                return variable.in_the_way("is lent to a C call and used after it");
            }
            Usage::Entangled => Usage::Entangled,
            _ => Usage::Touched,
        };
        Ok(())
    }

    /// A closure without `move` borrows, but a continuation copies.
    pub(super) fn check_captures_by_reference(&self, names: &Names, is_shift: bool) -> Result<()> {
        for variable in self
            .variables
            .iter()
            .filter(|variable| variable.depth > 0 && names.contains(&variable.text))
        {
            if variable.is_mutable {
                return variable.in_the_way("is captured by reference, and may be written");
            }
            if is_shift && self.proof == Proof::BySyntax {
                return variable.in_the_way("is borrowed by a `shift!`");
            }
        }
        Ok(())
    }

    /// The mutable variables among `names`, which a region has to hand on.
    pub(super) fn mutable_among(&self, names: &Names) -> Vec<usize> {
        let is_wanted = |at: &usize| {
            self.variables[*at].is_mutable && names.contains(&self.variables[*at].text)
        };
        (0..self.variables.len()).filter(is_wanted).collect()
    }

    /// The name of a variable, if nothing shadows it here.
    pub(super) fn name_in_scope(&self, at: usize) -> Result<&Ident> {
        let variable = &self.variables[at];
        if self.position(&variable.text) == Some(at) {
            Ok(&variable.name)
        } else {
            variable.in_the_way("is shadowed")
        }
    }

    pub(super) fn assert_copy(&mut self, at: usize, code: &mut Code) -> Result<()> {
        let name = self.name_in_scope(at)?.clone();
        let span = generated(name.span());
        let rt = self.input.rt.at(span);
        code.push(quote_spanned!(span=> #rt::must_be_copy(&#name);));
        self.variables[at].shape = Shape::Copy;
        Ok(())
    }

    /// A variable of the current region that passes `test`, and may need dropping.
    pub(super) fn find_owned(&self, test: impl Fn(&Variable) -> bool) -> Option<&Variable> {
        let own = self.variables.iter().filter(|variable| variable.depth == self.regions.len());
        own.filter(|variable| variable.may_need_dropping()).rfind(|variable| test(variable))
    }

    /// The variables of this region that may need dropping, and are still whole. Those of outer
    /// regions are checked where those wait.
    pub(super) fn owned_across_call(&mut self, code: &mut Code) -> Result<Vec<usize>> {
        self.check_addresses()?;
        let mut owned = Vec::new();
        for at in 0..self.variables.len() {
            let variable = &self.variables[at];
            if variable.depth != self.regions.len() || variable.shape.is_copy() {
                continue;
            }
            let is_shadowing =
                self.variables.iter().filter(|other| other.text == variable.text).count() > 1;
            match (&variable.shape, variable.usage) {
                (_, Usage::Gone) => {}
                (Shape::Unknown, _) => {
                    return variable.in_the_way("may be borrowing, or a guard, across a C call");
                }
                _ if is_shadowing && self.proof == Proof::BySyntax => {
                    return variable.in_the_way("shares its name");
                }
                (_, Usage::Moved) => self.variables[at].usage = Usage::Gone,
                (Shape::Exclusive, Usage::Whole | Usage::Touched) => {}
                (_, Usage::Whole) => owned.push(at),
                _ if self.proof == Proof::ByRustc && variable.may_be_copy() => {
                    self.assert_copy(at, code)?
                }
                _ => {
                    return variable
                        .in_the_way("is in use across a C call, and is not known to be `Copy`");
                }
            }
        }
        Ok(owned)
    }

    /// Checks all that is in scope at a C call. Returns the statement that keeps the one value
    /// that may need dropping, if there is one.
    pub(super) fn cross_call(&mut self, code: &mut Code) -> Result<Option<TokenStream>> {
        let mut owned = self.owned_across_call(code)?;
        owned.sort_by_key(|at| !self.variables[*at].may_be_copy());
        let Some(kept) = owned.pop() else { return Ok(None) };
        for at in owned {
            if self.proof == Proof::BySyntax || !self.variables[at].may_be_copy() {
                return self.variables[at].in_the_way("is a second value to drop after a C call");
            }
            self.assert_copy(at, code)?;
        }
        if self.variables[kept].is_temporary {
            return Ok(None);
        }
        self.variables[kept].is_displaced = true;
        let (mutability, name) =
            (self.variables[kept].is_mutable.then(|| quote!(mut)), self.name_in_scope(kept)?);
        let mut again = name.clone();
        again.set_span(name.span().located_at(proc_macro2::Span::call_site()));
        Ok(Some(quote!(#[allow(unused_variables)] let #mutability #again = #again;)))
    }
}
