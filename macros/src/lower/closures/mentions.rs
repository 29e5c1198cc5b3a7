//! Takes a subtree, and gives the names that it mentions, the exits that leave it, and syntax that
//! hides either.

use super::{Obstacle, Result};
use crate::model::{Survey, UNIT_LABEL};
use crate::syntax::expressions::bare;
use crate::syntax::tokens::{any, has_ident, is_punct, replace_idents, words_if_format_string};
use crate::syntax::visit::{self, Visit};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::HashSet;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, Lifetime};

pub type Names = HashSet<String>;

pub fn in_tokens(tokens: TokenStream, names: &mut Names) {
    any(tokens, &mut |tree| {
        if let TokenTree::Ident(ident) = tree {
            names.insert(ident.unraw().to_string());
        }
        names.extend(words_if_format_string(tree));
        false
    });
}

/// Every name in `expr` that may be a variable.
pub fn of(expr: &Expr) -> Names {
    struct Collect(Names);
    impl Visit<'_> for Collect {
        fn visit_item(&mut self, _: &syn::Item) {}
        fn visit_macro(&mut self, mac: &syn::Macro) {
            in_tokens(mac.tokens.clone(), &mut self.0);
        }
        fn visit_expr(&mut self, expr: &Expr) {
            match expr {
                Expr::Path(path) => {
                    self.0.extend(path.path.get_ident().map(|name| name.unraw().to_string()))
                }
                Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => {
                    in_tokens(text.to_token_stream(), &mut self.0)
                }
                Expr::Verbatim(tokens) => in_tokens(tokens.clone(), &mut self.0),
                _ => visit::visit_expr(self, expr),
            }
        }
    }

    let mut names = Collect(Names::new());
    names.visit_expr(expr);
    names.0
}

/// The loops and labelled blocks that a visitor is inside of.
#[derive(Default)]
pub struct Targets(Vec<(Option<Lifetime>, bool)>);

impl Targets {
    /// Notes `expr` if `break` can leave it, and returns what to pass to [`Targets::leave`].
    pub fn enter(&mut self, expr: &Expr) -> usize {
        let depth = self.0.len();
        let name = |label: &Option<syn::Label>| label.as_ref().map(|label| label.name.clone());
        match expr {
            Expr::ForLoop(syn::ExprForLoop { label, .. })
            | Expr::While(syn::ExprWhile { label, .. })
            | Expr::Loop(syn::ExprLoop { label, .. }) => self.0.push((name(label), true)),
            Expr::Block(block) if block.label.is_some() => self.0.push((name(&block.label), false)),
            _ => {}
        }
        depth
    }

    pub fn leave(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    /// Whether `expr` is an exit that none of these catches.
    pub fn is_left_by(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Return(_) | Expr::Try(_) => true,
            Expr::Break(syn::ExprBreak { label, .. })
            | Expr::Continue(syn::ExprContinue { label, .. }) => !self
                .0
                .iter()
                .any(|(name, is_loop)| if label.is_some() { name == label } else { *is_loop }),
            _ => false,
        }
    }
}

/// Whether exits inside `expr` stay inside it.
pub fn is_function_like(expr: &Expr) -> bool {
    matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_))
}

/// Whether control may leave `expr` other than with its value.
pub fn has_exit(expr: &Expr) -> bool {
    #[derive(Default)]
    struct Find(Targets, bool);
    impl Visit<'_> for Find {
        fn visit_item(&mut self, _: &syn::Item) {}
        fn visit_expr(&mut self, expr: &Expr) {
            self.1 |= self.0.is_left_by(expr);
            if let Expr::ForLoop(each) = expr {
                self.visit_expr(&each.expr);
            }
            if !self.1 && !is_function_like(expr) {
                let depth = self.0.enter(expr);
                match expr {
                    Expr::ForLoop(each) => self.visit_block(&each.body),
                    _ => visit::visit_expr(self, expr),
                }
                self.0.leave(depth);
            }
        }
    }

    let mut find = Find::default();
    find.visit_expr(expr);
    find.1
}

fn is_never_a_place(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Unary(it) => !matches!(it.op, syn::UnOp::Deref(_)),
        Expr::Binary(_)
        | Expr::Block(_)
        | Expr::Cast(_)
        | Expr::If(_)
        | Expr::Lit(_)
        | Expr::Loop(_)
        | Expr::Match(_)
        | Expr::MethodCall(_)
        | Expr::Try(_)
        | Expr::Yield(_) => true,
        _ => false,
    }
}

#[derive(Default)]
pub struct CheckSyntax(Option<Obstacle>);

/// Rejects a body in which a macro or `cfg` hides what the lowering has to see.
pub fn check_syntax(visit: impl FnOnce(&mut CheckSyntax)) -> Result<()> {
    let mut check = CheckSyntax::default();
    visit(&mut check);
    check.0.map_or(Ok(()), Err)
}

impl CheckSyntax {
    fn reject(&mut self, at: &impl Spanned, why: String) {
        self.0.get_or_insert(Obstacle { span: at.span(), why });
    }

    fn check_tokens(&mut self, tokens: &TokenStream) {
        let is_exit = &mut |tree: &TokenTree| is_punct(tree, '?');
        let others = replace_idents(tokens.clone(), &mut |word, rest| {
            let is_ours = matches!(rest, [_, TokenTree::Ident(label), ..] if label == UNIT_LABEL);
            (word == "break" && is_ours).then(TokenStream::new)
        });
        if has_ident(others, &["return", "break", "continue"]) || any(tokens.clone(), is_exit) {
            self.reject(tokens, "a macro's arguments may leave the function or a loop".to_owned());
        }
    }

    pub fn check_macro(&mut self, mac: &syn::Macro) {
        if let Some(name) = Survey::of(mac.to_token_stream()).unknown_macro {
            self.reject(&name, format!("`{name}!` may expand to anything"));
        }
        let quotes = ["assert", "dbg", "debug_assert", "stringify"];
        if has_ident(mac.to_token_stream(), &quotes) && has_ident(mac.tokens.clone(), &["self"]) {
            self.reject(mac, "a macro quotes `self`".to_owned());
        }
        self.check_tokens(&mac.tokens);
    }
}

impl Visit<'_> for CheckSyntax {
    fn visit_item(&mut self, item: &syn::Item) {
        if let syn::Item::Macro(item) = item {
            self.reject(&item.mac.path, "it defines or expands a macro of its own".to_owned());
        }
    }

    fn visit_attribute(&mut self, attr: &syn::Attribute) {
        if attr.path().is_ident("cfg") || attr.path().is_ident("cfg_attr") {
            self.reject(attr, "`cfg` may remove some of its code".to_owned());
        }
    }

    fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
        if binding.by_ref.is_some() && binding.mutability.is_some() {
            self.reject(binding, format!("`{}` borrows what it matches", binding.ident));
        }
        visit::visit_pat_ident(self, binding);
    }

    fn visit_macro(&mut self, mac: &syn::Macro) {
        self.check_macro(mac);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Verbatim(tokens) => self.check_tokens(tokens),
            // Pinned, this mistake gets rustc's usual message.
            Expr::Assign(it) if is_never_a_place(&it.left) => {
                self.reject(&it.left, "a value that is no place is assigned".to_owned());
            }
            _ => visit::visit_expr(self, expr),
        }
    }
}
