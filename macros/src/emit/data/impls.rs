//! Takes deep data, and gives what both routes write: heads with std's bounds, patterns and orders.

use crate::model::{DataForm, DeepType, Derived, Part};
use crate::syntax::hygiene::{generated, local};
use crate::syntax::tokens::replace_idents;
use crate::syntax::visit::{self, Visit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{BoundLifetimes, GenericParam, Generics, Member, parse_quote};

pub struct Impls<'d> {
    pub data: &'d DeepType,
    /// The runtime's module for data.
    pub rt: TokenStream,
    /// The type, with its parameters as arguments.
    pub ty: TokenStream,
}

/// The variable for a field of `__this`.
pub fn this(part: &Part) -> Ident {
    variable("this", part)
}

/// The same for `__other`.
pub fn other(part: &Part) -> Ident {
    variable("other", part)
}

/// It stands at the field's type, where the error for a missing impl belongs.
pub fn variable(owner: &str, part: &Part) -> Ident {
    format_ident!("__{owner}_{}", part.index, span = generated(part.span))
}

/// A field's name as `Debug` prints it.
pub fn label(part: &Part) -> Option<String> {
    match &part.member {
        Member::Named(name) => Some(name.unraw().to_string()),
        Member::Unnamed(_) => None,
    }
}

/// The fields in the order in which std's impl takes them.
pub fn in_order(form: &DataForm, derived: Derived) -> Vec<&Part> {
    let is_early = |part: &&Part| derived == Derived::PartialEq && part.is_scalar;
    form.parts.iter().filter(is_early).chain(form.parts.iter().filter(|it| !is_early(it))).collect()
}

impl<'d> Impls<'d> {
    pub fn new(data: &'d DeepType) -> Self {
        let (name, rt) = (as_generated(&data.item.ident), &data.rt);
        let (_, arguments, _) = data.item.generics.split_for_impl();
        Self { data, rt: quote!(#rt::data), ty: quote!(#name #arguments) }
    }

    /// The type's generics, with the bounds that std's derive adds.
    pub fn generics(&self, derived: Option<Derived>) -> Generics {
        let (mut generics, rt) = (self.data.item.generics.clone(), &self.rt);
        let Some(name) = derived.map(Derived::name) else { return generics };
        let copy = self.data.is_packed.then(|| quote!(+ #rt::Copy));
        let mut bounded = Bounded { generics: &generics, binders: Vec::new(), found: Vec::new() };
        bounded.found.extend(generics.type_params().map(|it| it.ident.to_token_stream()));
        bounded.visit_data(&self.data.item.data);
        for ty in bounded.found {
            generics.make_where_clause().predicates.push(parse_quote!(#ty: #rt::#name #copy));
        }
        generics
    }

    pub fn block(&self, generics: &Generics, of: TokenStream, items: TokenStream) -> TokenStream {
        let ((parameters, _, clause), ty) = (generics.split_for_impl(), &self.ty);
        quote!(#[automatically_derived] impl #parameters #of for #ty #clause { #items })
    }

    /// The impl of a derived trait. `body` has `__this`, and `__other` if there is another argument.
    pub fn derived(&self, derived: Derived, body: TokenStream) -> TokenStream {
        let (rt, outer, name) = (&self.rt, &self.data.rt, derived.name());
        let signature = match derived {
            Derived::Clone => quote!((&self) -> Self),
            Derived::Debug => {
                quote!((&self, __other: &mut #rt::fmt::Formatter<'_>) -> #rt::fmt::Result)
            }
            Derived::Hash => quote!(<__H: #rt::Hasher>(&self, __other: &mut __H)),
            Derived::PartialEq => quote!((&self, __other: &Self) -> #outer::bool),
            Derived::PartialOrd => quote!((&self, __other: &Self) -> #outer::Option<#rt::Ordering>),
            Derived::Ord => quote!((&self, __other: &Self) -> #rt::Ordering),
        };
        let method = method(derived);
        let function = quote!(#[inline] fn #method #signature { let __this = self; #body });
        self.block(&self.generics(Some(derived)), quote!(#rt::#name), function)
    }

    pub fn destructor(&self, body: TokenStream) -> TokenStream {
        let (rt, generics) = (&self.rt, self.generics(None));
        let function = quote!(#[inline] fn drop(&mut self) { let __this = self; #body });
        self.block(&generics, quote!(#rt::Drop), function)
    }

    /// A statement that runs `body` where the lint `dead_code` does not look, so that a field is still
    /// unread if only `body` reads it. It looks everywhere but in a derived `Clone` or `Debug`.
    pub fn unread(
        &self,
        generics: &Generics,
        arguments: [TokenStream; 3],
        body: TokenStream,
    ) -> TokenStream {
        let ([values, pattern, types], rt, outer) = (arguments, &self.rt, &self.data.rt);
        let (parameters, _, clause) = generics.split_for_impl();
        let head = quote!(impl #parameters #rt::Clone for __Unread<(#types)> #clause);
        let head = self.without_self(head);
        quote!({
            struct __Unread<T>(#rt::Cell<#outer::Option<T>>);
            #[automatically_derived]
            #head {
                #[inline]
                fn clone(&self) -> Self {
                    if let #outer::Some((#pattern)) = self.0.take() { #body }
                    Self(#rt::Cell::new(#outer::None))
                }
            }
            let _ = <__Unread<(#types)> as #rt::Clone>::clone(&__Unread(#rt::Cell::new(#outer::Some((#values)))));
        })
    }

    fn without_self(&self, tokens: TokenStream) -> TokenStream {
        replace_idents(tokens, &mut |name, _| (name == "Self").then(|| self.ty.clone()))
    }

    /// A pattern or an expression, with something for each field.
    pub fn form<T: ToTokens>(&self, form: &DataForm, field: impl Fn(&Part) -> T) -> TokenStream {
        let (path, values) = (self.path(form), form.parts.iter().map(field));
        let members = form.parts.iter().map(|part| match &part.member {
            Member::Named(name) => as_generated(name).into_token_stream(),
            Member::Unnamed(at) => Literal::u32_unsuffixed(at.index).into_token_stream(),
        });
        quote!(#path { #(#members: #values),* })
    }

    fn path(&self, form: &DataForm) -> TokenStream {
        let (name, variant) =
            (as_generated(&self.data.item.ident), form.variant.iter().map(as_generated));
        quote!(#name #(::#variant)*)
    }

    /// The name that `Debug` prints.
    pub fn name(&self, form: &DataForm) -> String {
        form.variant.as_ref().unwrap_or(&self.data.item.ident).unraw().to_string()
    }

    /// Matches `__this`, and gives each arm a reference to each field. A packed struct has to copy them.
    pub fn each_form(&self, arm: impl Fn(&DataForm) -> TokenStream) -> TokenStream {
        let copy = self.data.is_packed.then(|| quote!(*));
        self.arms(quote!(#copy __this), None, |form| (self.form(form, this), arm(form)))
    }

    /// The same for `__this` and `__other`.
    pub fn each_pair(
        &self,
        arm: impl Fn(&DataForm) -> TokenStream,
        otherwise: TokenStream,
    ) -> TokenStream {
        if let ([form], true) = (&self.data.forms[..], self.data.is_packed) {
            let (other, body) = (self.form(form, other), arm(form));
            return self.each_form(|_| quote!(let #other = *__other; #body));
        }
        let otherwise = (self.data.forms.len() > 1).then(|| quote!(_ => #otherwise));
        self.arms(quote!((__this, __other)), otherwise, |form| {
            let (this, other) = (self.form(form, this), self.form(form, other));
            (quote!((#this, #other)), arm(form))
        })
    }

    fn arms(
        &self,
        value: TokenStream,
        otherwise: Option<TokenStream>,
        arm: impl Fn(&DataForm) -> (TokenStream, TokenStream),
    ) -> TokenStream {
        if self.data.forms.is_empty() {
            return quote!(match *__this {});
        }
        let (patterns, bodies): (Vec<_>, Vec<_>) = self.data.forms.iter().map(arm).unzip();
        quote!(match #value { #(#patterns => { #bodies })* #otherwise })
    }

    /// Whether `__this` has a part that may be deep.
    pub fn may_recurse(&self) -> TokenStream {
        let forms = &self.data.forms;
        let paths =
            Vec::from_iter(forms.iter().filter(|it| it.may_recurse()).map(|it| self.path(it)));
        match paths.len() {
            0 => quote!(false),
            count if count == forms.len() => quote!(true),
            _ => quote!((match *__this { #(#paths { .. })|* => true, _ => false })),
        }
    }

    /// How the variants of `__this` and `__other` compare: by their discriminants.
    pub fn order_of_variants(&self) -> TokenStream {
        let (rt, ty) = (&self.rt, &self.ty);
        let number = self.data.repr.as_ref().map_or(quote!(#rt::isize), |it| quote!(#it));
        let (mut base, mut offset) = (None, 0);
        let arms = self.data.forms.iter().map(|form| {
            if let Some(value) = &form.discriminant {
                let value = self.without_self(value.to_token_stream());
                (base, offset) = (Some(quote!(const { let __it: #number = #value; __it })), 0);
            }
            // The sum fits the type, though the offset alone may not.
            let (path, step) = (self.path(form), Literal::usize_suffixed(offset));
            offset += 1;
            let base = base.iter();
            quote!(#path { .. } => (#step as #number) #(.wrapping_add(#base))*)
        });
        quote!({
            let __rank = |__it: &#ty| match *__it { #(#arms,)* };
            #rt::Ord::cmp(&__rank(__this), &__rank(__other))
        })
    }
}

pub fn method(derived: Derived) -> Ident {
    local(["clone", "fmt", "hash", "eq", "partial_cmp", "cmp"][derived as usize])
}

/// The user's name, where no lint takes it for the user's.
fn as_generated(name: &Ident) -> Ident {
    let (text, span) = (name.unraw().to_string(), generated(name.span()));
    // The span has this crate's edition, in which more words are reserved.
    if name.unraw() != *name || ["async", "await", "dyn", "gen", "try"].contains(&&*text) {
        Ident::new_raw(&text, span)
    } else {
        Ident::new(&text, span)
    }
}

/// Finds the types such as `T::Item` in the fields, which std bounds as it does `T`.
struct Bounded<'g> {
    generics: &'g Generics,
    binders: Vec<GenericParam>,
    found: Vec<TokenStream>,
}

impl Bounded<'_> {
    fn under(&mut self, binder: &Option<BoundLifetimes>, visit: impl FnOnce(&mut Self)) {
        let outer = self.binders.len();
        self.binders.extend(binder.iter().flat_map(|it| it.lifetimes.clone()));
        visit(self);
        self.binders.truncate(outer);
    }
}

impl Visit<'_> for Bounded<'_> {
    fn visit_type_path(&mut self, ty: &syn::TypePath) {
        let (segments, binders) = (&ty.path.segments, &self.binders);
        let is_first = |it: &syn::TypeParam| it.ident == segments[0].ident;
        if ty.qself.is_none() && segments.len() > 1 && self.generics.type_params().any(is_first) {
            self.found.push(quote!(for<#(#binders),*> #ty));
        }
        visit::visit_type_path(self, ty);
    }

    fn visit_type_fn_ptr(&mut self, ty: &syn::TypeFnPtr) {
        self.under(&ty.lifetimes, |it| visit::visit_type_fn_ptr(it, ty));
    }

    fn visit_trait_bound(&mut self, bound: &syn::TraitBound) {
        self.under(&bound.lifetimes, |it| visit::visit_trait_bound(it, bound));
    }
}
