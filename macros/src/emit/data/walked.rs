//! The route without a net. Takes deep data, and gives a walk over its fields for each trait, and
//! std's traits as calls that start those walks.

use super::impls::{Impls, in_order, label, other, this, variable};
use crate::model::{DataForm, Derived, Dropped, Outline, Part};
use crate::syntax::hygiene::{generated, local};
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::{GenericParam, Generics, parse_quote};

pub fn items(impls: &Impls<'_>) -> TokenStream {
    let (data, rt) = (impls.data, &impls.rt);
    let starts = data.replaced.iter().map(|&derived| {
        let start = match derived {
            Derived::Clone => quote!(clone(__this)),
            Derived::Debug => quote!(print(__this, __other)),
            Derived::Hash => quote!(hash(__this, __other)),
            Derived::PartialEq => quote!(eq(__this, __other)),
            Derived::PartialOrd => quote!(partial_cmp(__this, __other)),
            Derived::Ord => quote!(cmp(__this, __other)),
        };
        impls.derived(derived, quote!(#rt::#start))
    });
    let walks = data.replaced.iter().chain(&data.kept).map(|&derived| {
        let walk = Walk::new(impls, Some(derived));
        if derived == Derived::Clone { walk.cloning() } else { walk.reading(derived) }
    });
    let destructor = data.drop.as_ref().map(|dropped| match dropped {
        Dropped::Struct => impls.destructor(quote!(#rt::drop_struct(__this))),
        Dropped::Enum { .. } => impls.destructor(quote!(#rt::drop_enum(__this))),
    });
    let arguments = type_parameters(&data.item.generics).map(|(at, name)| {
        let at = Literal::usize_unsuffixed(at);
        impls.block(&data.item.generics, quote!(#rt::Argument<#at>), quote!(type Type = #name;))
    });
    let shedding = Walk::new(impls, None).shedding();
    quote!(#(#starts)* #(#walks)* #destructor #shedding #(#arguments)*)
}

/// Each with its place among the parameters that are not lifetimes.
fn type_parameters(generics: &Generics) -> impl Iterator<Item = (usize, &syn::Ident)> {
    let all = generics.params.iter().filter(|it| !matches!(it, GenericParam::Lifetime(_)));
    all.enumerate().filter_map(|(at, parameter)| match parameter {
        GenericParam::Type(it) => Some((at, &it.ident)),
        _ => None,
    })
}

/// The impl of one walk, for any list `__A` of the ways of the type's arguments.
struct Walk<'i> {
    impls: &'i Impls<'i>,
    job: TokenStream,
    /// The trait, up to the way.
    walk: TokenStream,
    generics: Generics,
}

impl<'i> Walk<'i> {
    /// Without a trait, it is the walk that drops.
    fn new(impls: &'i Impls<'i>, derived: Option<Derived>) -> Self {
        let rt = &impls.rt;
        let jobs =
            ["Cloning", "Printing", "Hashing", "Equating", "PartlyOrdering", "TotallyOrdering"];
        let job = local(derived.map_or("Dropping", |it| jobs[it as usize]));
        let walk = match derived {
            None => quote!(#rt::Shed<),
            Some(Derived::Clone) => quote!(#rt::Duplicate<),
            Some(_) => quote!(#rt::Read<#rt::#job,),
        };
        let mut generics = impls.generics(derived);
        generics.params.push(parse_quote!(__A: #rt::Ways));
        for (at, name) in type_parameters(&impls.data.item.generics) {
            let way = way_of_parameter(rt, at);
            generics.make_where_clause().predicates.push(parse_quote!(#name: #walk #way>));
        }
        Self { impls, job: quote!(#rt::#job), walk, generics }
    }

    fn block(&self, items: TokenStream) -> TokenStream {
        let (rt, walk) = (&self.impls.rt, &self.walk);
        self.impls.block(&self.generics, quote!(#walk #rt::In<__A>>), items)
    }

    fn work(&self) -> TokenStream {
        let (rt, job) = (&self.impls.rt, &self.job);
        quote!(&mut #rt::Work<'__w, #job>)
    }

    /// Hides `body` from `dead_code`. It has `__work`, and `names`, which are of these `types`.
    fn unread(&self, names: TokenStream, types: TokenStream, body: TokenStream) -> TokenStream {
        let (rt, ty, work) = (&self.impls.rt, &self.impls.ty, self.work());
        let mut generics = self.generics.clone();
        generics.params.insert(0, parse_quote!('__w));
        generics.make_where_clause().predicates.push(parse_quote!(#ty: '__w));
        let arguments = [
            quote!(#names, __work, #rt::Way::NEW),
            quote!(#names, __work, _),
            quote!(#types, #work, #rt::Way<__A>),
        ];
        self.impls.unread(&generics, arguments, body)
    }

    /// `__work.method(way, field, ..)`, at the field's type.
    fn step(&self, method: &str, part: &Part, rest: TokenStream) -> TokenStream {
        let (rt, job, this) = (&self.impls.rt, &self.job, this(part));
        let way = way(rt, quote!(#rt::Probe::<#job, _>::of(&*#this)), &part.outline);
        let (work, method) = (quote!(__work), syn::Ident::new(method, generated(part.span)));
        quote_spanned!(generated(part.span)=> #work.#method(#way, #this, #rest))
    }

    fn reading(&self, derived: Derived) -> TokenStream {
        let (impls, ty, work) = (self.impls, &self.impls.ty, self.work());
        let compare = |form: &DataForm| {
            let steps = in_order(form, derived).into_iter().map(|part| {
                let other = if derived == Derived::Hash { this(part) } else { other(part) };
                self.step("read", part, quote!(#other))
            });
            quote!(#(#steps;)*)
        };
        let body = match derived {
            Derived::Debug => {
                let body = impls.each_form(|form| self.printing(form));
                self.unread(quote!(__this), quote!(&'__w #ty), body)
            }
            Derived::Hash => {
                let variant = (impls.data.forms.len() > 1).then(|| quote!(__work.variant(__this);));
                let fields = impls.each_form(compare);
                quote!(#variant #fields)
            }
            _ => {
                let rt = &impls.rt;
                let order = match derived {
                    Derived::PartialEq => quote!(#rt::Ordering::Less),
                    _ => impls.order_of_variants(),
                };
                impls.each_pair(compare, quote!(__work.order(#order)))
            }
        };
        self.block(quote! {
            fn read<'__w>(&'__w self, __other: &'__w Self, __work: #work) { let __this = self; #body }
        })
    }

    fn printing(&self, form: &DataForm) -> TokenStream {
        let (rt, name) = (&self.impls.rt, self.impls.name(form));
        let brackets = match form.parts.first().map(label) {
            None => return quote!(__work.mark(#rt::Mark::Text(#name))),
            Some(None) => quote!(#rt::Brackets::Tuple),
            Some(Some(_)) => quote!(#rt::Brackets::Struct),
        };
        let fields = form.parts.iter().map(|part| {
            let (label, this) = (label(part).map(|it| it + ": ").unwrap_or_default(), this(part));
            let step = self.step("read", part, quote!(#this));
            quote!(__work.mark(#rt::Mark::Item(#label)); #step;)
        });
        quote! {
            __work.mark(#rt::Mark::Open(#name, #brackets));
            #(#fields)*
            __work.mark(#rt::Mark::Close(#brackets));
        }
    }

    fn cloning(&self) -> TokenStream {
        let (impls, work) = (self.impls, self.work());
        let (rt, outer, ty) = (&impls.rt, &impls.data.rt, &impls.ty);
        let body = impls.each_form(|form| {
            let names = form.parts.iter().map(|part| variable("clone", part));
            let steps = form.parts.iter().map(|part| self.step("duplicate", part, quote!()));
            let built = impls.form(form, |part| {
                let name = variable("clone", part);
                quote!(#rt::Later::get(#name))
            });
            quote!(#(let #names = #steps;)* *__out = #outer::Some(__work.build(move || #built));)
        });
        let types = quote!(&'__w #ty, &mut #outer::Option<#rt::Later<#ty>>);
        let body = self.unread(quote!(__this, __out), types, body);
        self.block(quote! {
            fn duplicate<'__w>(&'__w self, __work: #work) -> #rt::Later<Self> {
                let mut __clone = #outer::None;
                let (__this, __out) = (self, &mut __clone);
                #body
                #outer::Option::unwrap(__clone)
            }
        })
    }

    fn shedding(&self) -> TokenStream {
        let (impls, work) = (self.impls, self.work());
        let (rt, ty, may_recurse) = (&impls.rt, &impls.ty, impls.may_recurse());
        let body = impls.each_form(|form| {
            let parts = form.parts.iter().filter(|part| !part.outline.is_plain());
            let steps = parts.map(|part| self.step("detach", part, quote!()));
            quote!(#(#steps;)*)
        });
        let body = self.unread(quote!(__this), quote!(&mut #ty), body);
        let signature = quote!(<'__w>(&mut self, __work: #work) where Self: '__w);
        let (guard, detach) = match &impls.data.drop {
            None => (quote!(if #rt::Destructor::of(&*__this).__is_written() { return; }), None),
            Some(Dropped::Struct) => (quote!(), None),
            Some(Dropped::Enum { placeholder }) => {
                let replace =
                    quote!(__work.replace(#rt::Way::<#rt::In<__A>>::NEW, __this, || #placeholder));
                (
                    quote!(),
                    Some(
                        quote!(fn detach #signature { let __this = self; if #may_recurse { #replace } }),
                    ),
                )
            }
        };
        self.block(quote!(fn shed #signature { let __this = self; #guard #body } #detach))
    }
}

fn way_of_parameter(rt: &TokenStream, at: usize) -> TokenStream {
    let ways = (0..at).fold(quote!(__A), |ways, _| quote!(<#ways as #rt::Ways>::Tail));
    quote!(<#ways as #rt::Ways>::Head)
}

/// An expression whose type is the way of the type that `probe` stands for.
fn way(rt: &TokenStream, probe: TokenStream, outline: &Outline) -> TokenStream {
    let offered = match outline {
        Outline::Plain => return quote!(#rt::ATOM),
        Outline::Parameter(at) => {
            let way = way_of_parameter(rt, *at);
            quote!(#rt::Way::<#way>::NEW)
        }
        Outline::Tuple(arguments) | Outline::Other(arguments) => {
            let ways = arguments.iter().enumerate().rev().map(|(at, argument)| {
                let at = Literal::usize_unsuffixed(at);
                way(rt, quote!(__probe.argument::<#at>().__probe()), argument)
            });
            quote!(#rt::END #(.after(#ways))*)
        }
    };
    quote!({ let __probe = #probe; __probe.offer(#offered).__way() })
}
