//! Takes a link of an `Option`, a `Result` or a `bool`, and gives a `match`.
//!
//! ```text
//! value.map_or(0, |x| f(x))   =>   match (value, 0) { (value, zero) => match value { Err(_) => zero, Ok(x) => f(x) } }
//! ```
//!
//! The runtime presents all three as a `Result`, so the code is the same for each.

use super::function_arguments::{Given, literal};
use super::held::Held;
use super::std_methods::{OnValue, Side};
use super::{Rewriter, is_c_closure, method_call, not_called, stated_result, wrong_parameters};
use crate::syntax::hygiene::generated;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprMethodCall};

impl Rewriter<'_> {
    pub(super) fn value_link(
        &mut self,
        receiver: Expr,
        kind: OnValue,
        link: &ExprMethodCall,
    ) -> syn::Result<Expr> {
        let span = generated(link.method.span());
        let (rt, result) = (self.rt.at(span), stated_result(kind.result_argument(), link)?);
        let start =
            method_call(receiver, "c_chain_needs_an_option_a_result_or_a_bool", &link.method);
        let (mut held, mut values) = (Held::source(&start, span), Vec::new());
        for (argument, side) in link.args.iter().zip(kind.arguments()) {
            values.push(match side {
                Some(side) => {
                    self.call_on_side(link, argument, *side, result.as_ref(), &mut held)?
                }
                None if is_c_closure(argument, self.ops) => return Err(not_called(argument)),
                None => held.add(argument, span).into_token_stream(),
            });
        }
        let (own, first, last) = (&held.names[0], &values[0], &values[values.len() - 1]);
        let value = quote_spanned!(span=> __success.0);
        let (success, failure) = (
            quote_spanned!(span=> #own.0.success(#value)),
            quote_spanned!(span=> #own.0.failure(__failure)),
        );
        let (on_success, on_failure) = match kind {
            OnValue::Map => (quote_spanned!(span=> #own.0.success(#last)), failure),
            OnValue::MapOr | OnValue::MapOrElse => (last.clone(), first.clone()),
            OnValue::MapErr | OnValue::OkOrElse => {
                (quote_spanned!(span=> #rt::Ok(#value)), quote_spanned!(span=> #rt::Err(#last)))
            }
            OnValue::AndThen => (last.clone(), failure),
            OnValue::OrElse => (success, last.clone()),
            OnValue::UnwrapOrElse => (value, last.clone()),
            OnValue::Filter => {
                (quote_spanned!(span=> if #last { #rt::Some(#value) } else { #rt::None }), failure)
            }
            OnValue::Inspect => (quote_spanned!(span=> { let () = #last; #success }), failure),
            OnValue::Test { otherwise } => (last.clone(), quote!(#otherwise)),
            OnValue::IsErrAnd => (quote!(false), last.clone()),
            OnValue::Then => (quote_spanned!(span=> #rt::Some(#last)), failure),
        };
        // What an arm does not use stays in the receiver, which drops last.
        let pattern = |name: TokenStream, is_used: bool| if is_used { name } else { quote!(_) };
        let success = pattern(quote_spanned!(span=> __success), kind != OnValue::IsErrAnd);
        let failure = pattern(
            quote_spanned!(span=> __failure),
            !matches!(kind, OnValue::MapOr | OnValue::Test { .. }),
        );
        let mut arms = [
            quote_spanned!(span=> #rt::Err(#failure) => __result = #on_failure,),
            quote_spanned!(span=> #rt::Ok(#success) => __result = #on_success,),
        ];
        // The arm without a closure comes first, and gives the other the type to expect.
        if kind.arguments().last() == Some(&Some(Side::Failure)) {
            arms.reverse();
        }
        let run = quote_spanned!(span=> let __result; match #own.1 { #(#arms)* } __result);
        self.finish(held.around(held.names.len(), &run, span), link)
    }

    fn call_on_side(
        &mut self,
        link: &ExprMethodCall,
        function: &Expr,
        side: Side,
        result: Option<&TokenStream>,
        held: &mut Held,
    ) -> syn::Result<TokenStream> {
        let span = generated(link.method.span());
        let (rt, own) = (self.rt.at(span), held.names[0].clone());
        let (tuple, of_side) = match side {
            Side::Failure => (quote_spanned!(span=> __failure), quote!(of_failure)),
            Side::Success | Side::Borrowed => {
                (quote_spanned!(span=> __success), quote!(of_success))
            }
        };
        let Some(closure) = literal(function) else {
            let name = held.add(function, span);
            return Ok(match side {
                Side::Borrowed => quote_spanned!(span=> #name(&#tuple.0)),
                _ => quote_spanned!(span=> #rt::chain::Arguments::pass_to(#tuple, #name)),
            });
        };
        let (arguments, typing) = match closure.inputs.len() {
            0 => (vec![], quote!(once)),
            1 if side == Side::Borrowed => {
                (vec![quote_spanned!(span=> &#tuple.0)], quote!(once_borrowing))
            }
            1 => (vec![quote_spanned!(span=> #tuple.0)], quote!(once_taking)),
            _ => return Err(wrong_parameters(closure, link, "value")),
        };
        let given = Given { arguments: &arguments, result };
        if self.may_own(closure) {
            let types = quote_spanned!(span=> #rt::chain::#of_side(&#own.1));
            return Ok(self.kept(closure, [typing, types], &given, held));
        }
        let (call, none) =
            (self.in_place(closure, &given), arguments.is_empty().then_some(tuple).into_iter());
        Ok(quote_spanned!(span=> ({ #(let () = #none;)* #call })))
    }
}
