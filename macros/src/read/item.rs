//! Takes an annotated function, `impl`, `trait` or `mod`, and gives its unit.

use super::declaration::Declaration;
use super::enclosing::{Impl, impl_around};
use super::task_rules;
use crate::model::{Function, Home, Inherited, ItemBlock, Member, Options, Side, Unit};
use crate::syntax::tokens::{has_ident, is_punct};
use crate::syntax::visit::{self, Visit};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Error, Item, Meta, Token, Visibility};

/// The state of reading one annotated item.
#[derive(Default)]
struct UnitReader {
    functions: Vec<Function>,
    errors: Vec<Error>,
    modules: usize,
}

/// Where a member stands.
#[derive(Clone)]
struct Place {
    /// `None` for the item that the attribute is on.
    home: Option<Home>,
    module: usize,
    options: Inherited,
}

pub fn unit(options: TokenStream, item: TokenStream) -> syn::Result<Unit> {
    let mut reader = UnitReader::default();
    let place = Place { home: None, module: 0, options: Inherited::default() };
    let read = |input: ParseStream<'_>| reader.member(input, &place, Some(options));
    let root = read.parse2(item)?;
    Ok(Unit { functions: reader.functions, errors: reader.errors, root })
}

impl UnitReader {
    fn member(
        &mut self,
        input: ParseStream<'_>,
        place: &Place,
        written: Option<TokenStream>,
    ) -> syn::Result<Member> {
        if Declaration::is_next(input) {
            return Ok(self.function(input.parse()?, place, written));
        }
        let mut attrs = Attribute::parse_outer(input)?;
        let is_block = starts_block(input);
        let mut trees = item_tokens(input)?;
        if is_block && let Some(TokenTree::Group(braces)) = trees.last().cloned() {
            let written = take_cps(&mut attrs).or(written);
            trees.pop();
            return self.block(attrs, quote!(#(#trees)*), braces, place, written);
        }
        if place.home.is_none() {
            let message = "`#[cps]` goes on a function, an `impl`, a `trait`, a struct, an enum, a `use` or an inline `mod`: remove it here";
            self.errors.push(Error::new(Span::call_site(), message));
        }
        Ok(Member::Other(quote!(#(#attrs)* #(#trees)*)))
    }

    /// Returns `None`, having reported it, if they are wrong.
    fn options(&mut self, written: Option<TokenStream>, place: &Place) -> Option<Options> {
        match written {
            Some(tokens) => {
                Options::parse(tokens, &place.options).map_err(|error| self.errors.push(error)).ok()
            }
            None => Some(Options { inherited: place.options.clone(), ..Options::default() }),
        }
    }

    fn function(
        &mut self,
        mut it: Declaration,
        place: &Place,
        written: Option<TokenStream>,
    ) -> Member {
        let written = take_cps(&mut it.attrs).or(written);
        let is_marked = written.is_some();
        let options = self.options(written.clone(), place);
        let misread = options.is_none();
        let options = options
            .unwrap_or_else(|| Options::salvage(written.unwrap_or_default(), &place.options));
        if let Some((span, _)) = options.twin {
            let message = "`twin` goes on an `impl` of a `#[cps]` trait: move it to the block";
            self.errors.push(Error::new(span, message));
        }
        let wants_c = is_marked && options.inherited.side == Side::C;
        if it.sig.constness.is_some() || it.sig.asyncness.is_some() && !wants_c {
            let message = "a `const fn` cannot be C: remove `const`, or `#[cps]`";
            let constness = it.sig.constness.filter(|_| wants_c);
            self.errors.extend(constness.map(|token| Error::new(token.span, message)));
            return Member::Other(it.into_token_stream());
        }
        let home = place.home.clone().unwrap_or_else(|| guess_home(&it));
        if place.home.is_none()
            && let Some(error) = belongs_on_block(&it, &home)
        {
            // The rest of its expansion would only fail in ways that hide this.
            self.errors.push(error);
            let home = Home::Twinless(syn::parse_quote!(Self));
            self.functions.push(Function::new(it, options, home, place.module));
            return Member::Function(self.functions.len() - 1);
        }
        if it.sig.abi.is_some() && !is_marked
            || it.body.is_none() && !matches!(home, Home::Trait(_))
        {
            if is_marked && it.body.is_none() {
                let message = "this function has no body to transform: put `#[cps]` on the trait";
                self.errors.push(Error::new(it.sig.ident.span(), message));
            }
            return Member::Other(it.into_token_stream());
        }
        let mut function = Function { misread, ..Function::new(it, options, home, place.module) };
        self.errors.append(&mut function.glue.errors);
        self.errors.extend(task_rules::check(&mut function));
        self.functions.push(function);
        Member::Function(self.functions.len() - 1)
    }

    fn block(
        &mut self,
        attrs: Vec<Attribute>,
        head: TokenStream,
        braces: Group,
        place: &Place,
        written: Option<TokenStream>,
    ) -> syn::Result<Member> {
        let is_marked = written.is_some();
        let options = self.options(written, place).unwrap_or_default();
        if let Some(span) = options.effects_span {
            let message = "an effect belongs to one function: move this option to the function";
            self.errors.push(Error::new(span, message));
        }
        if let Some(name) = &options.continuation {
            let message =
                "a continuation belongs to one function: move this option to each function in CPS";
            self.errors.push(Error::new(name.span(), message));
        }
        self.errors.extend(task_rules::misplaced(&options));
        let mut module = place.module;
        let home = match syn::parse2(quote!(#head {}))? {
            Item::Impl(block) => match block.trait_ {
                Some((path, _)) if options.twin.is_some() => Home::TwinImpl(path),
                Some((path, _)) => Home::Twinless(path),
                None => Home::Inherent(block.self_ty.to_token_stream().to_string()),
            },
            Item::Trait(block) => {
                let (name, (_, arguments, _)) = (&block.ident, block.generics.split_for_impl());
                let path = syn::parse2(quote!(#name #arguments))?;
                if is_marked { Home::Trait(path) } else { Home::Twinless(path) }
            }
            _ => {
                self.modules += 1;
                module = self.modules;
                Home::Free
            }
        };
        if let Some((span, name)) = &options.twin
            && (name.is_some() || !matches!(home, Home::TwinImpl(_)))
        {
            let message = "write `#[cps(twin)]` on an impl of a `#[cps]` trait, \
                           or `#[cps(twin = Name)]` on a struct or enum";
            self.errors.push(Error::new(*span, message));
        }
        let place = Place { home: Some(home.clone()), module, options: options.inherited };
        let read = |input: ParseStream<'_>| {
            let inner_attrs = Attribute::parse_inner(input)?;
            let mut members = vec![Member::Other(quote!(#(#inner_attrs)*))];
            while !input.is_empty() {
                members.push(self.member(input, &place, None)?);
            }
            Ok(members)
        };
        let members = read.parse2(braces.stream())?;
        let block = ItemBlock { attrs, head, braces, members, home, options: place.options };
        Ok(Member::Block(Box::new(block)))
    }
}

fn belongs_on_block(function: &Declaration, home: &Home) -> Option<Error> {
    let why = match (impl_around(function.sig.ident.span())?, home) {
        (Impl::OfTrait, _) => "a trait impl has no place for this method's twin",
        (Impl::Inherent, Home::Free) => {
            "this function names neither `self` nor `Self`, so the attribute cannot tell that it is in an impl"
        }
        (Impl::Inherent, _) => return None,
    };
    // In an annotated block, an `async fn` still needs its own.
    let how = if function.sig.asyncness.is_some() { "too" } else { "instead" };
    Some(Error::new(Span::call_site(), format!("{why}: put `#[cps]` on the `impl` block {how}")))
}

/// A lone function shows that it is associated only by naming `self` or `Self`.
fn guess_home(function: &Declaration) -> Home {
    struct NamesSelf(bool);
    impl Visit<'_> for NamesSelf {
        fn visit_item(&mut self, _: &Item) {}
        fn visit_ident(&mut self, ident: &proc_macro2::Ident) {
            self.0 |= ident == "Self";
        }
        fn visit_macro(&mut self, mac: &syn::Macro) {
            let has = |word| has_ident(mac.tokens.clone(), word);
            self.0 |= has(&["Self"]) && !has(&["impl", "trait", "struct", "enum"]);
        }
    }

    let mut names_self = NamesSelf(function.sig.receiver().is_some());
    visit::visit_signature(&mut names_self, &function.sig);
    let body = function.body.to_token_stream();
    if !names_self.0
        && has_ident(body.clone(), &["Self"])
        && let Ok(block) = syn::parse2(body)
    {
        visit::visit_block(&mut names_self, &block);
    }
    if names_self.0 { Home::Inherent(String::new()) } else { Home::Free }
}

/// Removes a member's own `#[cps]`, and returns its options.
fn take_cps(attrs: &mut Vec<Attribute>) -> Option<TokenStream> {
    let is_cps =
        |attr: &Attribute| attr.path().segments.last().is_some_and(|last| last.ident == "cps");
    let lists: Vec<_> = attrs
        .extract_if(.., |attr| is_cps(attr))
        .map(|attr| match attr.meta {
            Meta::List(list) => list.tokens,
            Meta::Path(_) => TokenStream::new(),
            Meta::NameValue(pair) => quote::quote_spanned!(pair.span()=> #pair),
        })
        .collect();
    let given = lists.iter().filter(|list| !list.is_empty());
    (!lists.is_empty()).then(|| quote!(#(#given),*))
}

fn starts_block(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    let _ = ahead.parse::<Visibility>();
    let _ = ahead.parse::<Option<Token![unsafe]>>();
    ahead.peek(Token![impl]) || ahead.peek(Token![trait]) || ahead.peek(Token![mod])
}

/// The tokens of the next item, after its attributes.
fn item_tokens(input: ParseStream<'_>) -> syn::Result<Vec<TokenTree>> {
    let ahead = input.fork();
    let _ = ahead.parse::<Visibility>();
    let ends_at_semicolon = ahead.peek(Token![const])
        || ahead.peek(Token![static])
        || ahead.peek(Token![type])
        || ahead.peek(Token![use]);
    let mut trees: Vec<TokenTree> = Vec::new();
    while !input.is_empty() {
        let tree: TokenTree = input.parse()?;
        let is_last = match &tree {
            // Braces before `>` or `,` are a const argument.
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                !ends_at_semicolon && !input.peek(Token![>]) && !input.peek(Token![,])
            }
            // An `$item` is whole. A `$vis` is not.
            TokenTree::Group(group) if group.delimiter() == Delimiter::None && trees.is_empty() => {
                let last = group.stream().into_iter().last();
                last.is_some_and(|last| is_punct(&last, ';') || last.to_string().ends_with('}'))
            }
            other => is_punct(other, ';'),
        };
        trees.push(tree);
        if is_last {
            break;
        }
    }
    Ok(trees)
}
