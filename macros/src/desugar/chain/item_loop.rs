//! Takes the links of an iterator, from the first C closure to the one that uses the items, and gives
//! one loop.
//!
//! ```text
//! items.map(|x| f(x)).take(n).any(|y| y > 0)
//!
//! match (items, n) { (items, n) => 'done: {
//!     'end: loop {
//!         let item = { if n == 0 { break 'end } n -= 1; let x = next(items) or break 'end; f(x) };
//!         if { let y = item; y > 0 } { break 'done true }
//!     }
//!     false
//! }}
//! ```

use super::function_arguments::{Given, literal};
use super::held::Held;
use super::std_methods::{Adapter, Consumer, OnItems, Takes, makes_an_iterator};
use super::{Rewriter, is_c_closure, method_call, not_called, stated_result, wrong_parameters};
use crate::syntax::hygiene::generated;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprMethodCall};

/// One link, with what it needs of those before it.
struct Link<'a> {
    written: &'a ExprMethodCall,
    span: Span,
    rt: TokenStream,
    /// An expression for its next item, which breaks `'__chain_end` if there is none.
    item: TokenStream,
    /// The call of its function on `__item`, and on `__so_far` if it folds.
    call: TokenStream,
    /// Its argument that is no function.
    argument: Option<Ident>,
    /// What its type arguments say of its result.
    result: Option<TokenStream>,
}

/// What a consumer does before the loop, with each item, and after the last.
struct Parts([TokenStream; 3]);

impl Rewriter<'_> {
    pub(super) fn item_loop(
        &mut self,
        receiver: Expr,
        links: &[(OnItems, &ExprMethodCall)],
    ) -> syn::Result<Expr> {
        let [(first_kind, first), (last_kind, last)] = [links[0], links[links.len() - 1]];
        let span = generated(first.method.span());
        // A reference into the frame is slower than the iterator itself.
        let start = if first_kind.borrows() && !makes_an_iterator(&receiver) {
            "c_chain_needs_an_iterator_to_borrow"
        } else {
            "c_chain_needs_an_iterator"
        };
        let mut held = Held::source(&method_call(receiver, start, &first.method), span);
        let mut item = next_of(&held.names[0], &self.rt.at(span));
        // Of the closures that are called many times, only one with `move` can own a value. It gets its
        // parameters' types from a dead copy of the links before it, whose closures are therefore kept too.
        let is_kept = |(kind, link): &(OnItems, &ExprMethodCall)| {
            let closure = kind.takes().and(link.args.last()).and_then(literal);
            closure.is_some_and(|it| it.capture.is_some() && self.may_own(it))
        };
        let kept = links.iter().rposition(is_kept).map_or(0, |at| at + 1);

        // How many values the links hold up to the last that does not fold, and up to the consumer.
        let (mut unfolded, mut adapters, mut parts) = (0, 0, Parts(Default::default()));
        for (at, (kind, written)) in links.iter().enumerate() {
            adapters = held.names.len();
            let link = self.link(*kind, written, item, at < kept, &mut held)?;
            item = match *kind {
                OnItems::Adapter(adapter) => link.adapter(adapter, &mut held),
                OnItems::Consumer(consumer) => {
                    parts = link.consumer(consumer);
                    link.item
                }
            };
            unfolded = if kind.folds() { unfolded } else { held.names.len() };
        }

        let (span, Parts([before, each, after])) = (generated(last.method.span()), parts);
        let (rt, folded) = (self.rt.at(span), held.names.len() - unfolded.min(adapters));
        let run = quote_spanned!(span=> '__chain_done: {
            #before
            '__chain_end: loop { let __item = #item; #each }
            #after
        });
        let value = match last_kind {
            // std's adapters are then temporaries, which last to the end of the statement.
            _ if last_kind.borrows() => {
                let adapters = &held.names[..adapters];
                let both =
                    held.around(folded, &quote_spanned!(span=> (#run, #(#adapters),*)), span);
                quote_spanned!(span=> #both.0)
            }
            OnItems::Consumer(Consumer::Collect | Consumer::Sum | Consumer::Product) => {
                let partial = held.around(folded, &run, span);
                let ty = stated_result(Some(0), last)?.unwrap_or_else(|| quote!(_));
                quote_spanned!(span=> #rt::chain::Gathering::<#ty, _>::finish(#partial))
            }
            _ => held.around(folded, &run, span),
        };
        self.finish(value, last)
    }

    /// Holds the link's arguments. A closure literal is held only if it `is_kept`.
    fn link<'l>(
        &mut self,
        kind: OnItems,
        written: &'l ExprMethodCall,
        item: TokenStream,
        is_kept: bool,
        held: &mut Held,
    ) -> syn::Result<Link<'l>> {
        let span = generated(written.method.span());
        let (rt, result) = (self.rt.at(span), stated_result(kind.result_argument(), written)?);
        let mut arguments = Vec::from_iter(&written.args);
        let function = kind.takes().and_then(|takes| Some((takes, arguments.pop()?)));
        let argument = match (arguments.pop(), kind) {
            (None, _) => None,
            (Some(it), _) if is_c_closure(it, self.ops) => return Err(not_called(it)),
            (Some(it), OnItems::Adapter(Adapter::Zip)) => {
                Some(quote_spanned!(span=> #rt::chain::IntoIterator::into_iter(#it)))
            }
            (Some(it), OnItems::Adapter(_)) => {
                Some(quote_spanned!(span=> #rt::typed::<#rt::chain::usize>(#it)))
            }
            (Some(it), OnItems::Consumer(consumer)) => {
                let ty = result.as_ref().filter(|_| consumer == Consumer::Fold).into_iter();
                Some(quote_spanned!(span=> #rt::typed #(::<#ty>)* (#it)))
            }
        };
        let argument = argument.map(|value| held.add(value, span));
        let mut link = Link { written, span, rt, item, call: TokenStream::new(), argument, result };
        if let Some((takes, function)) = function {
            link.call = self.call(&link, takes, function, is_kept, held)?;
        }
        Ok(link)
    }

    fn call(
        &mut self,
        link: &Link<'_>,
        takes: Takes,
        function: &Expr,
        is_kept: bool,
        held: &mut Held,
    ) -> syn::Result<TokenStream> {
        let Link { span, rt, item, argument, result, .. } = link;
        let (so_far, own) = (quote_spanned!(*span=> __so_far), quote_spanned!(*span=> __item));
        let (typing, arguments) = match takes {
            Takes::Item => (quote!(taking), vec![own]),
            Takes::Reference => (quote!(borrowing), vec![quote_spanned!(*span=> &#own)]),
            Takes::AccumulatorAndItem => (quote!(folding), vec![so_far, own]),
        };
        let Some(closure) = literal(function) else {
            let (name, ty) = (held.add(function, *span), result.iter());
            return Ok(quote_spanned!(*span=> #rt::typed #(::<#ty>)* (#name(#(#arguments),*))));
        };
        if closure.inputs.len() != arguments.len() {
            let wanted = if arguments.len() == 1 { "item" } else { "so_far, item" };
            return Err(wrong_parameters(closure, link.written, wanted));
        }
        let (given, start) =
            (Given { arguments: &arguments, result: result.as_ref() }, argument.iter());
        if !is_kept {
            return Ok(self.in_place(closure, &given));
        }
        let types = quote_spanned!(*span=> #(&#start,)* {
            let mut __item = #rt::None;
            '__chain_end: while false { __item = #rt::Some(#item); }
            __item
        });
        Ok(self.kept(closure, [typing, types], &given, held))
    }
}

fn next_of(iterator: &Ident, rt: &TokenStream) -> TokenStream {
    quote_spanned!(iterator.span()=> match #rt::Iterator::next(&mut #iterator) {
        #rt::Some(__item) => __item,
        #rt::None => break '__chain_end,
    })
}

impl Link<'_> {
    /// The expression for the next item of the link after this.
    fn adapter(&self, adapter: Adapter, held: &mut Held) -> TokenStream {
        let Self { span, rt, item, call, argument, .. } = self;
        let (span, method) = (*span, &self.written.method);
        let mapped = quote_spanned!(span=> { let __item = #item; #call });
        let mut flattened = |item| {
            let inner = held.add(quote_spanned!(span=> #rt::None), span);
            quote_spanned!(span=> loop {
                if let #rt::Some(__item) = #rt::chain::next_inner(&mut #inner) { break __item; }
                #inner = #rt::Some(#rt::chain::IntoIterator::into_iter(#item));
            })
        };
        match adapter {
            Adapter::Map => mapped,
            Adapter::FlatMap => flattened(&mapped),
            Adapter::Flatten => flattened(item),
            Adapter::Filter => {
                quote_spanned!(span=> loop { let __item = #item; if #call { break __item; } })
            }
            Adapter::FilterMap => quote_spanned!(span=> loop {
                let __item = #item;
                if let #rt::Some(__item) = #call { break __item; }
            }),
            Adapter::Inspect => {
                quote_spanned!(span=> { let __item = #item; let () = #call; __item })
            }
            Adapter::MapWhile => quote_spanned!(span=> {
                let __item = #item;
                let #rt::Some(__item) = #call else { break '__chain_end };
                __item
            }),
            Adapter::TakeWhile => {
                quote_spanned!(span=> { let __item = #item; if #call { __item } else { break '__chain_end } })
            }
            Adapter::SkipWhile => {
                let skips = held.add(quote!(true), span);
                quote_spanned!(span=> loop {
                    let __item = #item;
                    #skips = #skips && #call;
                    if !#skips { break __item; }
                })
            }
            Adapter::Enumerate => {
                let count = held.add(quote!(0_usize), span);
                quote_spanned!(span=> { let __item = #item; #count += 1; (#count - 1, __item) })
            }
            Adapter::Take => quote_spanned!(span=> {
                if #argument == 0 { break '__chain_end; }
                #argument -= 1;
                #item
            }),
            Adapter::Skip => quote_spanned!(span=> loop {
                let __item = #item;
                if #argument == 0 { break __item; }
                #argument -= 1;
            }),
            Adapter::Zip => {
                let other = argument.as_ref().map(|other| next_of(other, rt));
                quote_spanned!(span=> (#item, #other))
            }
            Adapter::Copy => quote_spanned!(span=> #rt::chain::#method(#item)),
        }
    }

    fn consumer(&self, consumer: Consumer) -> Parts {
        let Self { span, rt, call, argument, .. } = self;
        let (span, method) = (*span, &self.written.method);
        let folding = |start: TokenStream, each: TokenStream, after: TokenStream| {
            Parts([quote_spanned!(span=> let mut __so_far = #start;), each, after])
        };
        let searching = |each: TokenStream, otherwise: TokenStream| {
            Parts([TokenStream::new(), each, otherwise])
        };
        let (so_far, none) = (quote_spanned!(span=> __so_far), quote_spanned!(span=> #rt::None));
        let gathering = |method: TokenStream| {
            folding(
                quote_spanned!(span=> #rt::chain::gathering::<_, #rt::chain::#method, _, _>()),
                quote_spanned!(span=> if #rt::chain::Gathering::add(&mut __so_far, __item).is_break() { break; }),
                so_far.clone(),
            )
        };
        match consumer {
            Consumer::ForEach => {
                searching(quote_spanned!(span=> let () = #call;), TokenStream::new())
            }
            Consumer::Fold => {
                folding(quote!(#argument), quote_spanned!(span=> __so_far = #call;), so_far)
            }
            Consumer::TryFold | Consumer::TryForEach => folding(
                argument.as_ref().map_or_else(|| quote!(()), ToTokens::to_token_stream),
                quote_spanned!(span=> __so_far = match #rt::chain::MayFail::split(#call) {
                    #rt::chain::Continue(__value) => __value,
                    #rt::chain::Break(__failure) => break '__chain_done __failure,
                };),
                quote_spanned!(span=> #rt::chain::MayFail::success(__so_far)),
            ),
            Consumer::Any => searching(
                quote_spanned!(span=> if #call { break '__chain_done true; }),
                quote!(false),
            ),
            Consumer::All => searching(
                quote_spanned!(span=> if #call {} else { break '__chain_done false; }),
                quote!(true),
            ),
            Consumer::Find => searching(
                quote_spanned!(span=> if #call { break '__chain_done #rt::Some(__item); }),
                none,
            ),
            Consumer::FindMap => searching(
                quote_spanned!(span=> if let #rt::Some(__found) = #call { break '__chain_done #rt::Some(__found); }),
                none,
            ),
            Consumer::Next => {
                searching(quote_spanned!(span=> break '__chain_done #rt::Some(__item);), none)
            }
            Consumer::Position => folding(
                quote!(0_usize),
                quote_spanned!(span=> if #call { break '__chain_done #rt::Some(__so_far); } __so_far += 1;),
                none,
            ),
            Consumer::Count => {
                folding(quote!(0_usize), quote_spanned!(span=> __so_far += 1;), so_far)
            }
            Consumer::Choose => folding(
                none,
                quote_spanned!(span=> __so_far = #rt::chain::#method(__so_far, __item);),
                so_far,
            ),
            Consumer::ChooseByKey => folding(
                none,
                quote_spanned!(span=> let __keyed = (#call, __item); __so_far = #rt::chain::#method(__so_far, __keyed);),
                quote_spanned!(span=> #rt::chain::without_key(__so_far)),
            ),
            Consumer::Collect => gathering(quote!(Collect)),
            Consumer::Sum => gathering(quote!(Sum)),
            Consumer::Product => gathering(quote!(Product)),
        }
    }
}
