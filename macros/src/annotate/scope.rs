//! Takes the patterns and items that the walk passes, and gives the local names in scope, which may
//! hide a sibling.

use super::known::Known;
use crate::syntax::visit::{self, Visit};
use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Block, Item, Pat, Stmt};

#[derive(Clone)]
pub enum Binding {
    Item,
    Value,
    /// A variable that holds functions on a known side.
    Known(Known),
    /// A variable with this declared type, as text, which glue may convert if it has a twin.
    Typed(String, Option<Known>),
    /// The binder of a `shift!`.
    Continuation,
}

enum Entry {
    Name(Ident, Binding),
    /// A glob import, which may bring in any name.
    Glob,
}

#[derive(Default)]
pub struct Scope(Vec<Entry>);

impl Scope {
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    pub fn bind(&mut self, pattern: &Pat) {
        self.bind_as(pattern, Binding::Value);
    }

    /// `binding` describes the whole value, so it holds only if `pattern` is one name.
    pub fn bind_as(&mut self, pattern: &Pat, binding: Binding) {
        let pattern = if let Pat::Type(typed) = pattern { &typed.pat } else { pattern };
        let binding = if matches!(pattern, Pat::Ident(_)) { binding } else { Binding::Value };
        struct Bind<'s>(&'s mut Scope, Binding);
        impl Visit<'_> for Bind<'_> {
            fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
                self.0.push(&pattern.ident, self.1.clone());
                visit::visit_pat_ident(self, pattern);
            }
        }
        Bind(self, binding).visit_pat(pattern);
    }

    /// Items are in scope in all of their block.
    pub fn bind_items(&mut self, block: &Block) {
        for statement in &block.stmts {
            match statement {
                Stmt::Item(Item::Fn(item)) => self.push(&item.sig.ident, Binding::Item),
                Stmt::Item(
                    Item::Const(syn::ItemConst { ident, .. })
                    | Item::Static(syn::ItemStatic { ident, .. })
                    | Item::Enum(syn::ItemEnum { ident, .. })
                    | Item::Struct(syn::ItemStruct { ident, .. })
                    | Item::Type(syn::ItemType { ident, .. }),
                ) => self.push(ident, Binding::Item),
                Stmt::Item(Item::Use(item)) => self.bind_import(&item.tree, None),
                Stmt::Item(Item::ForeignMod(block)) => {
                    for item in &block.items {
                        if let syn::ForeignItem::Fn(item) = item {
                            self.push(&item.sig.ident, Binding::Item);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn bind_import(&mut self, tree: &syn::UseTree, parent: Option<&Ident>) {
        match tree {
            syn::UseTree::Path(path) => self.bind_import(&path.tree, Some(&path.ident)),
            syn::UseTree::Name(name) => self.push(&name.ident, Binding::Item),
            syn::UseTree::Rename(name) => self.push(&name.rename, Binding::Item),
            syn::UseTree::Group(group) => {
                group.items.iter().for_each(|tree| self.bind_import(tree, parent));
            }
            // `use Enum::*` brings in only variants, and our prelude no function of the user's.
            syn::UseTree::Glob(_) => {
                let parent = parent.map(Ident::to_string).unwrap_or_default();
                if !parent.starts_with(char::is_uppercase) && parent != "prelude" {
                    self.0.push(Entry::Glob);
                }
            }
        }
    }

    pub fn push(&mut self, name: &Ident, binding: Binding) {
        self.0.push(Entry::Name(name.unraw(), binding));
    }

    pub fn get(&self, name: &Ident) -> Option<&Binding> {
        let name = name.unraw();
        self.0.iter().rev().find_map(|entry| match entry {
            Entry::Name(bound, binding) if *bound == name => Some(binding),
            _ => None,
        })
    }

    pub fn is_variable(&self, name: &Ident) -> bool {
        self.get(name).is_some_and(|binding| !matches!(binding, Binding::Item))
    }

    pub fn known(&self, name: &Ident) -> Option<&Known> {
        match self.get(name)? {
            Binding::Known(known) => Some(known),
            Binding::Typed(_, known) => known.as_ref(),
            _ => None,
        }
    }

    /// Whether `name` may mean something other than the module's item.
    pub fn may_hide(&self, name: &Ident) -> bool {
        self.get(name).is_some() || self.0.iter().any(|entry| matches!(entry, Entry::Glob))
    }
}
