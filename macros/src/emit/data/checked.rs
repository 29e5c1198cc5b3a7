//! The route with a net. Takes deep data, and gives std's impls, each behind one check of the stack.
//!
//! ```text
//! fn eq(&self, other: &Self) -> bool {
//!     match (self, other) {
//!         (Leaf(a), Leaf(b)) => a == b,
//!         (Link(a), Link(b)) => if has_room() { a == b } else { grow(|| self == other) },
//!         _ => false,
//!     }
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
    let (rt, outer, name, method) = (&impls.rt, &impls.data.rt, derived.name(), method(derived));
    let argument = (derived != Derived::Clone).then(|| quote!(__other));
    // One closure serves all the arms, so that `grow` has one instance.
    let again = quote!(let __again = move || <Self as #rt::#name>::#method(__this, #argument););
    let check = quote!(if !#outer::has_room() { return #outer::grow(__again); });
    let arm = |form: &DataForm| {
        let (check, fields) = (form.may_recurse().then_some(&check), fields(impls, derived, form));
        quote!(#check #fields)
    };
    let has_variants = impls.data.forms.len() > 1;
    let [this, other] = [quote!(__this), quote!(__other)].map(|it| quote!(#rt::discriminant(#it)));
    match derived {
        Derived::Debug => {
            let body = impls.each_form(|form| printing(impls, form));
            quote!(#rt::print_level(__other, &|__other| #body))
        }
        Derived::Hash => {
            let (may_recurse, body) =
                (impls.may_recurse(), impls.each_form(|it| fields(impls, derived, it)));
            let variant = has_variants.then(|| quote!(#rt::Hash::hash(&#this, __other);));
            quote!(if #may_recurse && !#outer::has_room() { #again return #outer::grow(__again); } #variant #body)
        }
        Derived::Clone => {
            let body = impls.each_form(arm);
            quote!(#again #body)
        }
        Derived::PartialEq => {
            // As in std's, this spares each arm a test of its own.
            let is_same_variant = has_variants.then(|| quote!(#this == #other &&));
            let body = impls.each_pair(arm, quote!(false));
            quote!(#again #is_same_variant #body)
        }
        Derived::PartialOrd | Derived::Ord => {
            let body = impls.each_pair(arm, ordering(impls, derived, impls.order_of_variants()));
            quote!(#again #body)
        }
    }
}

/// What std's impl does with the fields of one form.
fn fields(impls: &Impls<'_>, derived: Derived, form: &DataForm) -> TokenStream {
    let (name, method) = (derived.name(), method(derived));
    let borrow = impls.data.is_packed.then(|| quote!(&));
    let call = |part: &Part| {
        let (rt, this, other) = (impls.data.rt.at(part.span), this(part), other(part));
        let argument = match derived {
            Derived::Clone => None,
            Derived::Hash => Some(quote!(__other)),
            _ => Some(quote!(#borrow #other)),
        };
        quote_spanned!(generated(part.span)=> #rt::data::#name::#method(#borrow #this, #argument))
    };
    let mut calls = in_order(form, derived).into_iter().map(call);
    match derived {
        Derived::Clone => impls.form(form, call),
        Derived::PartialEq => quote!(true #(&& #calls)*),
        Derived::PartialOrd | Derived::Ord => {
            let rt = &impls.rt;
            let equal = ordering(impls, derived, quote!(#rt::Ordering::Equal));
            let last = calls.next_back().unwrap_or_else(|| equal.clone());
            quote!(#(match #calls { #equal => {} __order => return __order })* #last)
        }
        Derived::Debug | Derived::Hash => quote!(#(#calls;)*),
    }
}

fn ordering(impls: &Impls<'_>, derived: Derived, order: TokenStream) -> TokenStream {
    let rt = &impls.data.rt;
    if derived == Derived::PartialOrd { quote!(#rt::Some(#order)) } else { order }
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
