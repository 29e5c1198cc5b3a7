//! Takes a C call, and gives it so that a panic drops its arguments and their temporaries in Rust's
//! order.
//!
//! An argument drops before all temporaries, unless the call is itself their scope: a condition, an
//! operand of `&&` or `||`, or from edition 2024 the end of a block. Then all drop in reverse order
//! of creation. Under `.await` the call is no longer that scope, so the argument is made a temporary:
//!
//! ```text
//! f(a(), b().len())   =>   f(Temporary::hold(a()).__during(second = b().len()), second)
//! ```

use super::prepare::Prepare;
use crate::lower::expected_types::{has_its_own_type, may_make_a_temporary};
use crate::model::{Op, Role, Runtime};
use crate::syntax::expressions::{bare, is_place, tuple};
use crate::syntax::hygiene::generated;
use crate::syntax::standard::SCALARS;
use crate::syntax::tokens::{any, ends, is_punct, mentions};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::iter::repeat;
use std::mem::replace;
use syn::{Expr, Stmt, Type, parse_quote, parse_quote_spanned};

/// How a call is the scope of its temporaries.
#[derive(Clone, Copy)]
pub enum Scope {
    Always,
    /// It ends the block with these braces.
    FromEdition2024(Span),
}

struct Argument<'a> {
    value: &'a mut Expr,
    /// The parameter's type, if it means the same in the caller.
    ty: Option<&'a Type>,
}

impl Argument<'_> {
    fn may_need_dropping(&self) -> bool {
        match (self.ty, bare(self.value)) {
            (Some(Type::Reference(_)), _) | (_, Expr::Lit(_) | Expr::Reference(_)) => false,
            (Some(Type::Path(ty)), _) => !SCALARS.iter().any(|scalar| ty.path.is_ident(scalar)),
            (None, Expr::Binary(it)) => !matches!(*it.right, Expr::Lit(_)),
            _ => true,
        }
    }

    /// Whether it lends a `&mut` variable that `later` does not assign, and so can wait for them.
    fn can_wait(&self, later: &[Self]) -> bool {
        let (Some(Type::Reference(ty)), Expr::Path(name)) = (self.ty, bare(self.value)) else {
            return false;
        };
        let may_assign = |it: &Self| {
            let tokens = it.value.to_token_stream();
            mentions(tokens.clone(), &name.to_token_stream().to_string())
                && any(tokens, &mut |tree| is_punct(tree, '='))
        };
        ty.mutability.is_some() && !later.iter().any(may_assign)
    }

    /// Whether it means the same when it is evaluated apart from the call, before `later`.
    fn can_stand_apart(&self, later: &[Self]) -> bool {
        let tokens = self.value.to_token_stream();
        let is_named_later = &mut |tree: &TokenTree| {
            let is_in = |it: &Self| mentions(it.value.to_token_stream(), &tree.to_string());
            matches!(tree, TokenTree::Ident(_)) && later.iter().any(is_in)
        };
        match self.ty {
            // An attribute may be a `cfg`.
            _ if tokens.clone().into_iter().next().is_some_and(|it| is_punct(&it, '#')) => false,
            // Only in the call itself is a reborrow two-phase. Another type may be an alias.
            Some(Type::Reference(ty)) => {
                ty.mutability.is_none() || later.is_empty() || !is_place(self.value)
            }
            Some(_) if self.may_need_dropping() && is_place(self.value) => {
                !any(tokens, is_named_later)
            }
            Some(_) => true,
            None => has_its_own_type(self.value),
        }
    }
}

fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => {
            ungrouped(elem)
        }
        _ => ty,
    }
}

fn applied(function: TokenStream, argument: Expr) -> Expr {
    let mut call: syn::ExprCall = parse_quote!(#function());
    call.args.push(argument);
    Expr::Call(call)
}

/// Names `Temporary` or `Operand`, by the edition of `at`: only from 2024 does `expr` match `_`.
fn holder_by_edition(name: &Ident, at: Span, rt: &Runtime) -> [Stmt; 2] {
    let choose = Ident::new("__by_edition", at);
    let [late, early] =
        [quote!(Temporary), quote!(Operand)].map(|it| quote!(use #rt::#it as #name;));
    let lints = quote!(#[allow(edition_2024_expr_fragment_specifier)]);
    [
        parse_quote_spanned!(at=> #lints macro_rules! #choose { ($any:expr) => { #late }; (_) => { #early }; }),
        parse_quote!(#choose!(_);),
    ]
}

impl Prepare<'_> {
    /// Rewrites `expr`, if it is a C call whose arguments need it.
    pub(super) fn keep_drop_order(&mut self, expr: &mut Expr, scope: Scope) {
        let (call, operand) = match expr {
            _ if self.is_in_macro => return,
            Expr::Group(syn::ExprGroup { expr, attrs, .. })
            | Expr::Paren(syn::ExprParen { expr, attrs, .. })
                if attrs.is_empty() =>
            {
                return self.keep_drop_order(expr, scope);
            }
            _ => match self.input.ops.get_mut(expr) {
                Some((Op::Call(call), operand)) if call.role == Role::Function => (call, operand),
                _ => return,
            },
        };
        let (Expr::Call(syn::ExprCall { args, .. })
        | Expr::MethodCall(syn::ExprMethodCall { args, .. })) = operand
        else {
            return;
        };
        let types = call.parameters.iter().skip(call.parameters.len().saturating_sub(args.len()));
        let types = types.map(|ty| ty.as_ref().map(ungrouped)).chain(repeat(None));
        let mut arguments =
            Vec::from_iter(args.iter_mut().zip(types).map(|(value, ty)| Argument { value, ty }));
        let Some(first) = arguments.iter().position(Argument::may_need_dropping) else { return };
        for at in (first..arguments.len()).rev() {
            if arguments[at].can_wait(&arguments[at + 1..]) {
                arguments.remove(at);
            }
        }
        let arguments = &mut arguments[first..];
        let can_move = |at: usize| arguments[at].can_stand_apart(&arguments[at + 1..]);
        if arguments[1..].iter().any(|it| may_make_a_temporary(it.value))
            && (0..arguments.len()).all(can_move)
        {
            let holder = self.holder(scope);
            *arguments[0].value = self.evaluate_together(arguments, &holder);
        }
    }

    fn holder(&mut self, scope: Scope) -> TokenStream {
        let rt = self.input.rt;
        let Scope::FromEdition2024(braces) = scope else { return quote!(#rt::Temporary) };
        let name = self.fresh_name("__Held");
        self.prelude.extend(holder_by_edition(&name, braces, rt));
        name.into_token_stream()
    }

    /// The value of the first argument. On the way it evaluates the others, and leaves in their
    /// places the variables that take them.
    fn evaluate_together(&mut self, arguments: &mut [Argument<'_>], holder: &TokenStream) -> Expr {
        let [first, later @ ..] = arguments else { return tuple([]) };
        let (rt, ty) = (self.input.rt, first.ty.map_or_else(|| quote!(_), |ty| quote!(#ty)));
        let own = if first.may_need_dropping() { holder.clone() } else { quote!(#rt::Operand) };
        let value = replace(first.value, Expr::PLACEHOLDER);
        if later.is_empty() {
            return applied(quote!(#rt::typed::<#ty>), value);
        }
        let (own_ends, second_ends) =
            (ends(&value).map(generated), ends(later[0].value).map(generated));
        let second = self.evaluate_together(later, holder);
        let (mut name, assignment) =
            self.assign("__argument", applied(quote!(#rt::Parked::new), second));
        // A wrong type is reported where the argument was.
        name.set_span(second_ends[0]);
        *later[0].value = parse_quote_spanned!(second_ends[1]=> #name.take());
        let mut during: syn::ExprMethodCall = parse_quote_spanned!(own_ends[1]=> ().__during());
        *during.receiver = applied(quote_spanned!(own_ends[0]=> <#own<#ty>>::hold), value);
        during.args.push(assignment);
        Expr::MethodCall(during)
    }
}
