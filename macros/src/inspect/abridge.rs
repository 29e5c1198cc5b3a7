//! Takes an expansion, and gives it without what says nothing of how it runs.

use crate::model::{Runtime, names};
use crate::syntax::tokens::{has_ident, regroup};
use crate::syntax::visit_mut::{self, VisitMut};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Block, Expr, Item, Stmt, parse_quote};

pub fn items(items: &TokenStream, rt: &Runtime) -> syn::Result<syn::File> {
    let path: Vec<_> = quote!(#rt::).into_iter().map(|tree| tree.to_string()).collect();
    let mut file = syn::parse2(without(&path, items.clone()))?;
    Abridge.visit_file_mut(&mut file);
    Ok(file)
}

fn without(path: &[String], tokens: TokenStream) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let (mut rest, mut out) = (&trees[..], TokenStream::new());
    while let Some((first, others)) = rest.split_first() {
        let is_same = |(tree, text): (&TokenTree, &String)| {
            !matches!(tree, TokenTree::Group(_)) && tree.to_string() == *text
        };
        if rest.len() > path.len() && rest.iter().zip(path).all(is_same) {
            rest = &rest[path.len()..];
            continue;
        }
        out.extend([match first {
            TokenTree::Group(group) => regroup(group, without(path, group.stream())),
            other => other.clone(),
        }]);
        rest = others;
    }
    out
}

fn is_alias(item: &Item) -> bool {
    matches!(item, Item::Fn(it) if names::is_for_messages(&it.sig.ident))
}

/// Whether it is there for a message, a lint, a scope or inference, and computes nothing.
fn only_steers(statement: &Stmt) -> bool {
    match statement {
        Stmt::Item(
            Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, .. })
            | Item::Const(syn::ItemConst { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. }),
        ) => names::is_for_messages(ident),
        Stmt::Item(Item::Impl(syn::ItemImpl { trait_: Some((path, _)), .. })) => {
            path.get_ident().is_some_and(names::is_for_messages)
        }
        // `let n = n;`, which makes a parameter a local.
        Stmt::Local(syn::Local { pat, init: Some(init), .. }) => {
            let name = if let syn::Pat::Type(typed) = pat { &typed.pat } else { pat };
            matches!(name, syn::Pat::Ident(_))
                && name.to_token_stream().to_string() == init.expr.to_token_stream().to_string()
        }
        Stmt::Item(Item::Macro(it)) => it.ident.as_ref().is_some_and(|name| name == "__by_edition"),
        Stmt::Macro(call) => call.mac.tokens.to_string() == quote!(@used).to_string(),
        Stmt::Expr(Expr::If(branch), _) => match &*branch.cond {
            Expr::Let(test) => has_ident(test.pat.to_token_stream(), &["__result"]),
            Expr::Lit(_) => has_ident(branch.then_branch.to_token_stream(), &["mention"]),
            _ => false,
        },
        _ => false,
    }
}

/// `twin(arguments, code)`, from the statements that name the two to give the code its types.
fn twin_in_one_piece(statements: &[Stmt]) -> Option<Expr> {
    let [Stmt::Local(arguments), Stmt::Local(body), _] = statements else { return None };
    let Expr::Call(typed) = &*body.init.as_ref()?.expr else { return None };
    let (tuple, code) = (&arguments.init.as_ref()?.expr, typed.args.last()?);
    has_ident(arguments.pat.to_token_stream(), &["__arguments"])
        .then(|| parse_quote!(twin(#tuple, #code)))
}

/// The `.await` in `call(..).await.value()` or `Awaited(f(..).await).value()`.
fn awaited_in(call: &syn::ExprMethodCall) -> Option<&Expr> {
    let inner = match &*call.receiver {
        Expr::Call(it) if has_ident(it.func.to_token_stream(), &["Awaited"]) => it.args.first()?,
        receiver => receiver,
    };
    (call.method == "value" && matches!(inner, Expr::Await(_))).then_some(inner)
}

struct Abridge;

impl VisitMut for Abridge {
    fn visit_attributes_mut(&mut self, attrs: &mut Vec<Attribute>) {
        attrs.retain(|attr| {
            let is_hidden = attr.path().is_ident("doc") && matches!(attr.meta, syn::Meta::List(_));
            let is_conditional = attr.path().is_ident("cfg_attr");
            let steers = attr.path().is_ident("allow")
                || is_conditional && has_ident(attr.meta.to_token_stream(), &["allow", "inline"]);
            !is_hidden && !steers
        });
    }

    fn visit_file_mut(&mut self, file: &mut syn::File) {
        file.items.retain(|item| !is_alias(item));
        visit_mut::visit_file_mut(self, file);
    }

    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        module.content.iter_mut().for_each(|(_, items)| items.retain(|item| !is_alias(item)));
        visit_mut::visit_item_mod_mut(self, module);
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        block.stmts.retain(|statement| !only_steers(statement));
        visit_mut::visit_block_mut(self, block);
        if let Some(Stmt::Expr(Expr::Block(last), None)) = block.stmts.last_mut()
            && last.label.is_none()
        {
            let inner = std::mem::take(&mut last.block.stmts);
            block.stmts.pop();
            block.stmts.extend(inner);
        }
        if let Some(twin) = twin_in_one_piece(&block.stmts) {
            block.stmts = vec![Stmt::Expr(twin, None)];
        }
    }

    fn visit_ident_mut(&mut self, name: &mut Ident) {
        if let Some(short) = names::without_advice(name) {
            *name = short;
        }
    }

    fn visit_path_segment_mut(&mut self, segment: &mut syn::PathSegment) {
        if ["brief_twin", "leaf", "pinned_twin", "tail_twin"]
            .iter()
            .any(|name| segment.ident == name)
        {
            segment.arguments = syn::PathArguments::None;
        }
        visit_mut::visit_path_segment_mut(self, segment);
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        visit_mut::visit_expr_closure_mut(self, closure);
        if let (Expr::Block(body), syn::ReturnType::Default) = (&*closure.body, &closure.output)
            && let ([Stmt::Expr(only, None)], None) = (&body.block.stmts[..], &body.label)
        {
            *closure.body = only.clone();
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        // These only keep the user's span.
        if let Expr::Paren(inner) = expr
            && inner.attrs.is_empty()
            && matches!(*inner.expr, Expr::Path(_) | Expr::Await(_))
        {
            *expr = (*inner.expr).clone();
        }
        if let Expr::Field(field) = expr
            && let Expr::Tuple(tuple) = &*field.base
            && let (1, Some(only @ Expr::Path(_))) = (tuple.elems.len(), tuple.elems.first())
        {
            *expr = only.clone();
        }
        // This one only gives the block a place for an attribute.
        if let Expr::Call(call) = expr
            && let Some(block @ Expr::Async(_)) = call.args.first()
            && has_ident(call.func.to_token_stream(), &["typed"])
        {
            *expr = block.clone();
        }
        if let Expr::MethodCall(call) = expr
            && let Some(awaited) = awaited_in(call)
        {
            *expr = awaited.clone();
        }
        if let Expr::MethodCall(call) = expr
            && call.method == "unchecked"
            && call.receiver.to_token_stream().to_string().contains("_cps_")
        {
            *expr = (*call.receiver).clone();
        }
        let Expr::Match(choice) = expr else { return };
        match (&*choice.expr, &choice.arms[..]) {
            // What `as_inner_block` puts around a body.
            (Expr::Tuple(unit), [only]) if unit.elems.is_empty() => *expr = (*only.body).clone(),
            // The check that the twin is the callee's.
            (call, [only]) if has_ident(only.pat.to_token_stream(), &["__claimed"]) => {
                *expr = call.clone()
            }
            // The `match` by which the closures lowering applies a continuation.
            (Expr::MethodCall(wait), [returned, _])
                if has_ident(returned.pat.to_token_stream(), &["__k"]) =>
            {
                let (name, arguments) = (&wait.method, &wait.args);
                *expr = parse_quote!(#name(#arguments));
            }
            _ => {}
        }
    }
}
