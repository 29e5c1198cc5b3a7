//! Takes a unit, and gives the annotated body of each function that may need one.
//!
//! A function can only call the siblings whose names it mentions. So the names alone show that most
//! stay as written, and their bodies are never parsed.

use super::c_holders::{c_holders, meets};
use super::{Annotator, Siblings};
use crate::model::{Annotated, Findings, Function, Node, Unit, stay_direct};
use crate::read::surroundings;
use crate::syntax::attributes;
use quote::ToTokens;
use std::collections::HashMap;
use syn::Block;
use syn::ext::IdentExt;

pub fn unit(unit: &Unit) -> Vec<Option<Annotated>> {
    let functions = &unit.functions[..];
    let surroundings = &surroundings(unit)[..];
    let c_holders = c_holders(functions, surroundings);
    let may_hold_c = |at: usize| meets(&functions[at], &surroundings[at], &c_holders);
    let mut mentions = by_mentions(functions);
    mentions.iter_mut().enumerate().for_each(|(at, it)| it.has_control |= may_hold_c(at));
    let direct = stay_direct(&mentions, functions);
    let c_holders = Some(&c_holders);
    let siblings = Siblings { functions, direct: &direct, surroundings, around: None, c_holders };
    let annotate = |(at, function): (usize, &Function)| {
        let is_rewritten = function.survey.has_our_macro
            || function.glue.is_marked()
            || mentions[at].callees.iter().any(|callee| functions[*callee].glue.is_marked());
        let written =
            (!direct[at] || is_rewritten || may_hold_c(at)).then(|| parse_body(function))??;
        let siblings = Siblings { around: Some(&surroundings[at]), ..siblings };
        let (block, found) = body(function, siblings, written);
        Some(Annotated { block, is_rewritten: is_rewritten || found.has_c_values, found })
    };
    functions.iter().enumerate().map(annotate).collect()
}

fn by_mentions(functions: &[Function]) -> Vec<Node> {
    let mut named = HashMap::<String, Vec<usize>>::new();
    for (index, function) in functions.iter().enumerate() {
        named.entry(function.sig.ident.unraw().to_string()).or_default().push(index);
    }
    let node = |function: &Function| {
        let mentioned = function.survey.words.iter().filter_map(|word| named.get(word));
        let is_mentioned = |name: &String| function.survey.words.contains(name);
        Node {
            callees: mentioned.flatten().copied().collect(),
            has_control: function.survey.has_our_macro
                || function.takes_control()
                || function.options.inherited.calls.iter().any(is_mentioned),
            is_held_back: function.is_n(),
        }
    };
    functions.iter().map(node).collect()
}

/// A body that syn cannot parse stays as it is, for rustc to report.
fn parse_body(function: &Function) -> Option<Block> {
    let body = function.body.as_ref()?;
    if function.misread {
        let rt = &function.rt;
        return Some(syn::parse_quote!({ #rt::unreachable!() }));
    }
    syn::parse2(body.to_token_stream()).ok()
}

fn body(function: &Function, siblings: Siblings<'_>, mut block: Block) -> (Block, Findings) {
    let annotator = || Annotator::of(function, siblings);
    // An attribute or `impl Trait` keeps a function in direct style only if it has no operator. Its
    // calls then take and give values on the N side, so such a body is tried as C code first.
    let held_back = match Restraint::of(function) {
        _ if function.is_n() => Some("it is annotated N"),
        Some(restraint) if !function.has_c_signature() => {
            let mut trial = annotator();
            trial.function_body(function, &mut block.clone());
            let applies = restraint != Restraint::OwnOpaqueType || trial.names_itself;
            (applies && !trial.found.has_operator).then_some(restraint.reason())
        }
        _ => None,
    };
    let mut annotator = annotator();
    annotator.found.held_back = held_back;
    annotator.function_body(function, &mut block);
    // Nothing shows whether such a callee calls back, or takes control.
    annotator.found.has_operator |= annotator.has_unseen_callee;
    (block, annotator.found)
}

/// What a transform would lose.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Restraint {
    TrackCaller,
    UnknownAttribute,
    TraitsOpaqueType,
    /// It matters only if the function's N code calls the function.
    OwnOpaqueType,
}

impl Restraint {
    fn of(function: &Function) -> Option<Self> {
        if attributes::has(&function.attrs, "track_caller") {
            Some(Self::TrackCaller)
        } else if attributes::has_unknown(&function.attrs) {
            Some(Self::UnknownAttribute)
        } else if function.home.trait_path().is_some() {
            function.returns_impl_trait().then_some(Self::TraitsOpaqueType)
        } else {
            function.returns_impl_trait().then_some(Self::OwnOpaqueType)
        }
    }

    fn reason(self) -> &'static str {
        match self {
            Self::TrackCaller => "it is `#[track_caller]`",
            Self::UnknownAttribute => "another attribute may rewrite it",
            Self::TraitsOpaqueType | Self::OwnOpaqueType => {
                "it returns `impl Trait`, and N code needs that type"
            }
        }
    }
}
