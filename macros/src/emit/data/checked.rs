//! The route with a net. Takes deep data, and gives std's impls, each behind one check of the stack.
//!
//! ```text
//! fn eq(&self, other: &Self) -> bool {
//!     if !has_room() { return grow(|| self.eq(other)); }
//!     match (self, other) { .. }
//! }
//! ```

use super::impls::{Impls, in_order, label, method, other, this};
use crate::model::{DataForm, Derived, Dropped, Outline, Part};
use crate::syntax::hygiene::generated;
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

pub fn items(impls: &Impls<'_>) -> TokenStream {
    let derived = impls.data.replaced.iter().map(|&it| impls.derived(it, checked(impls, it)));
    let destructor = impls.data.drop.as_ref().map(|it| impls.destructor(dropping(impls, it)));
    quote!(#(#derived)* #destructor)
}

fn checked(impls: &Impls<'_>, derived: Derived) -> TokenStream {
    let (rt, outer, body) = (&impls.rt, &impls.data.rt, as_std(impls, derived));
    if derived == Derived::Debug {
        return quote!(#rt::print_level(__other, &|__other| #body));
    }
    let (name, method, may_recurse) = (derived.name(), method(derived), impls.may_recurse());
    let argument = (derived != Derived::Clone).then(|| quote!(__other));
    quote! {
        if #may_recurse && !#outer::has_room() {
            return #outer::grow(move || <Self as #rt::#name>::#method(__this, #argument));
        }
        #body
    }
}

fn as_std(impls: &Impls<'_>, derived: Derived) -> TokenStream {
    let (rt, outer, name, method) = (&impls.rt, &impls.data.rt, derived.name(), method(derived));
    // A packed struct's fields cannot be borrowed, so its patterns copy them.
    let (by_value, borrow) = impls.data.is_packed.then(|| (quote!(*), quote!(&))).unzip();
    let call = |part: &Part, argument: TokenStream| {
        let (this, rt) = (this(part), outer.at(part.span));
        quote_spanned!(generated(part.span)=> #rt::data::#name::#method(#borrow #this, #argument))
    };
    let each_form = |arm: &dyn Fn(&DataForm) -> TokenStream| match &impls.data.forms[..] {
        [form] if impls.data.is_packed => {
            let (pattern, body) = (impls.form(form, this), arm(form));
            let is_pair =
                matches!(derived, Derived::PartialEq | Derived::PartialOrd | Derived::Ord);
            let others = is_pair.then(|| impls.form(form, other)).into_iter();
            Some(
                quote!({ let #pattern = #by_value __this; #(let #others = #by_value __other;)* #body }),
            )
        }
        _ => None,
    };
    let single =
        |arm: &dyn Fn(&DataForm) -> _| each_form(arm).unwrap_or_else(|| impls.each_form(arm));
    let pair = |arm: &dyn Fn(&DataForm) -> _, otherwise| {
        each_form(arm).unwrap_or_else(|| impls.each_pair(arm, otherwise))
    };
    let comparisons = |form: &DataForm| {
        Vec::from_iter(in_order(form, derived).into_iter().map(|part| {
            let other = other(part);
            call(part, quote!(#borrow #other))
        }))
    };
    match derived {
        Derived::Clone => single(&|form| impls.form(form, |part| call(part, quote!()))),
        Derived::Debug => single(&|form| printing(impls, form)),
        Derived::Hash => {
            let variant = (impls.data.forms.len() > 1)
                .then(|| quote!(#rt::Hash::hash(&#rt::discriminant(__this), __other);));
            let fields = single(&|form| {
                let calls = form.parts.iter().map(|part| call(part, quote!(__other)));
                quote!(#(#calls;)*)
            });
            quote!(#variant #fields)
        }
        Derived::PartialEq => {
            let all = |form: &DataForm| {
                let calls = comparisons(form);
                quote!(true #(&& #calls)*)
            };
            pair(&all, quote!(false))
        }
        Derived::PartialOrd | Derived::Ord => {
            let some = (derived == Derived::PartialOrd).then(|| quote!(#outer::Some));
            let result = |it| some.as_ref().map_or(quote!(#it), |some| quote!(#some(#it)));
            let equal = result(quote!(#rt::Ordering::Equal));
            let first_difference = |form: &DataForm| {
                let mut calls = comparisons(form);
                let last = calls.pop().unwrap_or_else(|| equal.clone());
                quote!(#(match #calls { #equal => {} __order => return __order })* #last)
            };
            pair(&first_difference, result(impls.order_of_variants()))
        }
    }
}

fn printing(impls: &Impls<'_>, form: &DataForm) -> TokenStream {
    let (name, formatter) = (impls.name(form), &impls.rt);
    let formatter = quote!(#formatter::fmt::Formatter);
    let start = match form.parts.first().map(label) {
        None => return quote!(#formatter::write_str(__other, #name)),
        Some(None) => quote!(debug_tuple),
        Some(Some(_)) => quote!(debug_struct),
    };
    let fields = form.parts.iter().map(|part| {
        let (label, this) = (label(part).into_iter(), this(part));
        quote_spanned!(generated(part.span)=> .field(#(#label,)* &#this))
    });
    quote!(#formatter::#start(__other, #name) #(#fields)* .finish())
}

/// With room, the fields drop as usual once this returns. Without, they drop on a new segment.
fn dropping(impls: &Impls<'_>, dropped: &Dropped) -> TokenStream {
    let (rt, outer, ty, may_recurse) = (&impls.rt, &impls.data.rt, &impls.ty, impls.may_recurse());
    let drop_parts = match dropped {
        Dropped::Enum { placeholder } => quote!({ *__this = #placeholder; }),
        Dropped::Struct => {
            let body = impls.each_form(|form| {
                let fields = form.parts.iter().map(|it| (this(it), &it.outline));
                fields.map(|(this, outline)| emptying(rt, quote!((*#this)), outline)).collect()
            });
            let arguments = [quote!(&mut *__this,), quote!(__this,), quote!(&mut #ty,)];
            impls.unread(&impls.generics(None), arguments, body)
        }
    };
    quote!(if #may_recurse && !#outer::has_room() { #rt::drop_on_a_segment(&mut move || #drop_parts) })
}

fn emptying(rt: &TokenStream, place: TokenStream, outline: &Outline) -> TokenStream {
    match outline {
        Outline::Plain | Outline::Parameter(_) => TokenStream::new(),
        Outline::Other(_) => quote!(#rt::Field(&mut #place).__empty();),
        Outline::Tuple(elements) => {
            let places = (0..).map(Literal::usize_unsuffixed).map(|at| quote!(#place.#at));
            places.zip(elements).map(|(place, outline)| emptying(rt, place, outline)).collect()
        }
    }
}
