//! Takes the reads and writes of a body's variables, and tells which values are read, and which
//! variables need their `mut`.

use super::Warning;
use crate::syntax::visit::{self, Visit};
use proc_macro2::Ident;
use std::collections::BTreeSet;
use std::ops::Range;
use syn::{Pat, PatIdent};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Read,
    /// As `&mut`.
    Lent,
    Assigned,
    /// By `+=` or the like, which rustc does not count as a read.
    Updated,
    PartAssigned,
}

struct Variable {
    name: Ident,
    is_mutable: bool,
    /// It is `mut`, and nothing so far has needed that.
    has_idle_mut: bool,
    /// Declared without a value, so that an assignment may be its first.
    is_unset: bool,
}

struct Value {
    variable: usize,
    is_read: bool,
    /// Given if this stands for whatever a turn of a loop leaves to the next.
    carries: Option<Vec<usize>>,
}

/// The values that the variables may have at some point, or `None` if control never gets there.
#[derive(Clone, Default)]
pub struct Current(Option<BTreeSet<usize>>);

impl Current {
    pub fn is_reached(&self) -> bool {
        self.0.is_some()
    }

    pub fn join(&mut self, other: Self) {
        if let Some(values) = other.0 {
            self.0.get_or_insert_default().extend(values);
        }
    }
}

#[derive(Default)]
pub struct Values {
    variables: Vec<Variable>,
    values: Vec<Value>,
    pub scope: Vec<usize>,
    pub current: Current,
}

fn bindings(pattern: &Pat) -> Vec<&PatIdent> {
    struct Collect<'p>(Vec<&'p PatIdent>);
    impl<'p> Visit<'p> for Collect<'p> {
        fn visit_pat_ident(&mut self, binding: &'p PatIdent) {
            // The cases of an or-pattern repeat their names, and a capital starts a constant.
            if self.0.iter().all(|other| other.ident != binding.ident)
                && !binding.ident.to_string().starts_with(char::is_uppercase)
            {
                self.0.push(binding);
            }
            visit::visit_pat_ident(self, binding);
        }
    }

    let mut found = Collect(Vec::new());
    found.visit_pat(pattern);
    found.0
}

impl Values {
    pub fn at_start() -> Self {
        Self { current: Current(Some(BTreeSet::new())), ..Self::default() }
    }

    pub fn declare_unset(&mut self, pattern: &Pat) {
        for binding in bindings(pattern) {
            let (name, is_mutable) =
                (binding.ident.clone(), binding.mutability.is_some() && binding.by_ref.is_none());
            self.scope.push(self.variables.len());
            self.variables.push(Variable {
                name,
                is_mutable,
                has_idle_mut: is_mutable,
                is_unset: true,
            });
        }
    }

    pub fn declare(&mut self, pattern: &Pat) {
        let first = self.variables.len();
        self.declare_unset(pattern);
        for variable in first..self.variables.len() {
            self.variables[variable].is_unset = false;
            self.add(variable, None);
        }
    }

    fn add(&mut self, variable: usize, carries: Option<Vec<usize>>) {
        self.current.0.iter_mut().for_each(|current| _ = current.insert(self.values.len()));
        self.values.push(Value { variable, is_read: false, carries });
    }

    fn current_of(&self, variable: usize) -> Vec<usize> {
        let current = self.current.0.iter().flatten().copied();
        current.filter(|value| self.values[*value].variable == variable).collect()
    }

    pub fn note(&mut self, name: &str, how: Use) {
        let Some(&at) = self.scope.iter().rfind(|at| self.variables[**at].name == name) else {
            return;
        };
        let (earlier, variable) = (self.current_of(at), &mut self.variables[at]);
        let how = if how == Use::PartAssigned && !variable.is_mutable { Use::Read } else { how };
        match how {
            Use::Read => {}
            Use::Assigned if variable.is_unset => {}
            _ => variable.has_idle_mut = false,
        }
        match how {
            Use::Read | Use::Lent => earlier.iter().for_each(|it| self.values[*it].is_read = true),
            Use::Updated | Use::PartAssigned => self.add(at, None),
            Use::Assigned => {
                self.current.0.iter_mut().for_each(|all| all.retain(|it| !earlier.contains(it)));
                self.add(at, None);
            }
        }
    }

    /// Returns what to pass to [`Values::end_loop`].
    pub fn start_loop(&mut self) -> Range<usize> {
        let first = self.values.len();
        for variable in self.scope.clone() {
            if self.variables[variable].is_mutable {
                self.add(variable, Some(Vec::new()));
            }
        }
        first..self.values.len()
    }

    /// Hands the current values to the next turn.
    pub fn end_loop(&mut self, carriers: Range<usize>) {
        for carrier in carriers {
            self.values[carrier].carries = Some(self.current_of(self.values[carrier].variable));
        }
    }

    pub fn warning(mut self) -> Option<Warning> {
        let mut read = Vec::from_iter((0..self.values.len()).filter(|at| self.values[*at].is_read));
        while let Some(at) = read.pop() {
            self.values[at].is_read = true;
            read.extend(self.values[at].carries.take().into_iter().flatten());
        }
        let unread = self.values.iter().filter(|it| !it.is_read && it.carries.is_none());
        let mut unread = unread.map(|value| &self.variables[value.variable]);
        let is_meant_for_use = |it: &&Variable| !it.name.to_string().starts_with('_');
        let idle = self.variables.iter().filter(is_meant_for_use).find(|it| it.has_idle_mut);
        (unread.find(is_meant_for_use).map(|it| Warning::UnreadValue(it.name.clone())))
            .or(idle.map(|it| Warning::NeedlessMut(it.name.clone())))
    }
}
