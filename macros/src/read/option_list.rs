//! Takes the tokens between the parentheses of `#[cps(..)]`, and gives options or their mistakes.

use crate::model::{Answer, DataOptions, Effects, Inherited, Lowering, Options, Side};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Expr, Lifetime, Meta, Token};

impl Parse for Answer {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let lifetime: Option<Lifetime> = input.parse()?;
        if lifetime.is_some() {
            input.parse::<Token![,]>()?;
        }
        Ok(Self { lifetime, ty: input.parse()? })
    }
}

/// Each option, as a message shows it.
const OPTIONS: &[&str] = &[
    "C",
    "N",
    "closures",
    "pinned",
    "inspect",
    "calls(..)",
    "answer(..)",
    "throws(..)",
    "yields(..)",
    "resumes(..)",
    "continuation = ..",
    "local",
    "send",
    "twin",
    "drop",
    "crate = ..",
];

fn names() -> impl Iterator<Item = &'static str> {
    OPTIONS.iter().filter_map(|option| option.split(['(', ' ']).next())
}

fn listed() -> String {
    let all = OPTIONS.iter().map(|option| format!("`{option}`")).collect::<Vec<_>>().join(", ");
    let (others, last) = all.rsplit_once(", ").unwrap_or_default();
    format!("the options are {others} and {last}")
}

fn malformed(span: Span) -> Error {
    Error::new(span, format!("this option is malformed: {}", listed()))
}

/// The option that `name` is, or is probably a misspelling of.
fn nearest(name: &str) -> Option<&'static str> {
    let scored = names().map(|known| (strsim::jaro_winkler(name, known), known));
    scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
}

fn name_of(option: &Meta) -> String {
    option.path().to_token_stream().to_string()
}

fn split(tokens: TokenStream) -> syn::Result<Punctuated<Meta, Token![,]>> {
    Punctuated::parse_terminated.parse2(tokens).map_err(|error| malformed(error.span()))
}

/// The options as written. Each is taken out by its name, and mistakes are gathered on the way.
struct Written {
    options: Vec<Meta>,
    errors: Vec<Error>,
}

impl Written {
    fn new(tokens: TokenStream) -> syn::Result<Self> {
        let mut written = Self { options: Vec::new(), errors: Vec::new() };
        for option in split(tokens)? {
            let name = name_of(&option);
            let message = match nearest(&name) {
                None => format!("unknown option `{name}`: {}", listed()),
                Some(meant) if meant != name => {
                    format!("unknown option `{name}`: did you mean `{meant}`?")
                }
                Some(_) if written.span(&name).is_some() => {
                    format!("`{name}` is given twice: remove one")
                }
                Some(_) => {
                    written.options.push(option);
                    continue;
                }
            };
            written.errors.push(Error::new(option.path().span(), message));
        }
        Ok(written)
    }

    fn get(&self, name: &str) -> Option<&Meta> {
        self.options.iter().find(|option| option.path().is_ident(name))
    }

    fn span(&self, name: &str) -> Option<Span> {
        self.get(name).map(|option| option.path().span())
    }

    fn take<T>(&mut self, name: &str, read: impl FnOnce(&Meta) -> syn::Result<T>) -> Option<T> {
        read(self.get(name)?).map_err(|error| self.errors.push(error)).ok()
    }

    /// `name`
    fn flag(&mut self, name: &str) -> Option<Span> {
        self.take(name, |option| match option {
            Meta::Path(path) => Ok(path.span()),
            Meta::NameValue(pair) => Err(malformed(pair.value.span())),
            Meta::List(_) => Err(malformed(option.span())),
        })
    }

    /// `name(Type)`
    fn ty<T: Parse>(&mut self, name: &str) -> Option<T> {
        self.take(name, |option| {
            let message = format!("`{name}` takes one type: write `{name}(Type)`");
            let ty = option.require_list().and_then(syn::MetaList::parse_args);
            ty.map_err(|_| Error::new(option.path().span(), message))
        })
    }

    /// `name` or `name = value`
    fn optional<T>(
        &mut self,
        name: &str,
        read: fn(&Meta) -> syn::Result<T>,
    ) -> Option<(Span, Option<T>)> {
        self.take(name, |option| match option {
            Meta::Path(path) => Ok((path.span(), None)),
            _ => Ok((value(option)?.span(), Some(read(option)?))),
        })
    }

    fn effects_span(&self) -> Option<Span> {
        ["answer", "throws", "yields", "resumes"].into_iter().find_map(|name| self.span(name))
    }

    fn contradictions(&self) -> Vec<Error> {
        let given = |name| self.span(name);
        let lowering = given("closures").or(given("pinned"));
        [
            (given("drop"), "`drop` goes on a struct or enum: move it there"),
            (given("C").and(given("N")), "a function is `C` or `N`: remove one of them"),
            (
                given("closures").and(given("pinned")),
                "`closures` and `pinned` are two lowerings: remove one of them",
            ),
            (
                given("N").and(lowering.or(self.effects_span())),
                "an `N` function stays in direct style: remove this option, or `N`",
            ),
            (
                given("continuation").and(given("N").or(self.effects_span())),
                "a function with `continuation` is C, and its only effect is an early exit: remove this option",
            ),
            (
                given("resumes").filter(|_| given("yields").is_none()),
                "`resumes` is the answer to a `yield_!`: add `yields(Type)`",
            ),
        ]
        .into_iter()
        .filter_map(|(span, message)| Some(Error::new(span?, message)))
        .collect()
    }
}

/// What follows the `=` of an option.
fn value(option: &Meta) -> syn::Result<&Expr> {
    Ok(&option.require_name_value().map_err(|_| malformed(option.span()))?.value)
}

/// The same for a name or a path, which may be in quotes.
fn path_value<T: Parse>(option: &Meta) -> syn::Result<T> {
    let tokens = value(option)?.to_token_stream();
    let quoted = syn::parse2::<syn::LitStr>(tokens.clone());
    let parsed = quoted.map_or_else(|_| syn::parse2(tokens.clone()), |text| text.parse());
    parsed.map_err(|_| malformed(tokens.span()))
}

/// The names in `calls(..)`.
fn called_names(option: &Meta) -> syn::Result<Vec<String>> {
    let message =
        "`calls` takes the bare names of functions and methods: write `calls(eval, walk)`";
    let read = Punctuated::<Ident, Token![,]>::parse_terminated;
    let names = option.require_list().and_then(|list| list.parse_args_with(read));
    let names = names.map_err(|_| Error::new_spanned(option, message))?;
    Ok(names.iter().map(|name| name.unraw().to_string()).collect())
}

impl Options {
    /// The effects that wrong options seem to declare, so that callers still compile.
    pub fn salvage(tokens: TokenStream, outer: &Inherited) -> Self {
        let mut lists = Vec::new();
        for option in split(tokens).unwrap_or_default() {
            if let (Some(name), Meta::List(mut list)) = (nearest(&name_of(&option)), option) {
                list.path = Ident::new(name, Span::call_site()).into();
                lists.push(list);
            }
        }
        Self::parse(quote::quote!(#(#lists),*), outer)
            .unwrap_or_else(|_| Self { inherited: outer.clone(), ..Self::default() })
    }

    /// The options of a struct or an enum.
    pub fn parse_for_data(tokens: TokenStream) -> syn::Result<DataOptions> {
        let mut written = Written::new(tokens.clone())?;
        let drop = written.optional("drop", |option| value(option).cloned());
        written.options.retain(|option| !option.path().is_ident("drop"));
        let Self { inherited, effects_span, twin, continuation, local, send, .. } =
            Self::read(written, &Inherited::default())?;
        let effects_span = effects_span.or(continuation.map(|name| name.span()));
        let is_for_code = inherited.lowering.is_some() || !inherited.calls.is_empty();
        if effects_span.or(local).or(send).is_some() || is_for_code || inherited.side == Side::N {
            let message = "a struct or enum takes only `drop`, `twin = Name`, `inspect` and `crate = ..`: remove the other options";
            return Err(Error::new_spanned(tokens, message));
        }
        let (span, message) = match (twin, &drop) {
            (Some((span, None)), _) => {
                (span, "the twin of a struct or enum needs a name: write `#[cps(twin = Name)]`")
            }
            (Some(_), Some((span, _))) => {
                (*span, "a twin takes the fields that `drop` forbids to move: remove one of them")
            }
            (twin, _) => {
                return Ok(DataOptions { twin: twin.and_then(|it| it.1), drop, inherited });
            }
        };
        Err(Error::new(span, message))
    }

    pub fn parse(tokens: TokenStream, outer: &Inherited) -> syn::Result<Self> {
        Self::read(Written::new(tokens)?, outer)
    }

    fn read(mut written: Written, outer: &Inherited) -> syn::Result<Self> {
        let [_, n, closures, pinned, inspect] =
            ["C", "N", "closures", "pinned", "inspect"].map(|name| written.flag(name));
        let lowering = closures.map(|_| Lowering::Closures).or(pinned.map(|_| Lowering::Pinned));
        let calls = written.take("calls", called_names);
        let options = Self {
            effects_span: written.effects_span(),
            inherited: Inherited {
                side: if n.is_some() { Side::N } else { Side::C },
                lowering: lowering.or(outer.lowering),
                inspect: inspect.is_some() || outer.inspect,
                calls: [outer.calls.clone(), calls.unwrap_or_default()].concat(),
                krate: written.take("crate", path_value).or_else(|| outer.krate.clone()),
            },
            effects: Effects {
                answer: written.ty("answer"),
                throws: written.ty("throws"),
                yields: written.ty("yields"),
                resumes: written.ty("resumes"),
            },
            local: written.flag("local"),
            send: written.flag("send"),
            twin: written.optional("twin", path_value),
            continuation: written.take("continuation", path_value),
        };
        let errors =
            if written.errors.is_empty() { written.contradictions() } else { written.errors };
        let combined = errors.into_iter().reduce(|mut all, next| {
            all.combine(next);
            all
        });
        combined.map_or(Ok(options), Err)
    }
}
