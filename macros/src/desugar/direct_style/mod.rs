//! The inverse of the CPS transform. Takes each function with `continuation = k`, and gives two: the
//! function in direct style, and one with the written signature that hands its result to `k`.
//!
//! ```text
//! fn f<R>(n: u32, k: impl FnOnce(u32) -> R) -> R { g(n, |v| k(v + 1)) }
//!
//! fn f<R>(n: u32, k: impl FnOnce(u32) -> R) -> R { k(_direct_style_f(n)) }
//! fn _direct_style_f(n: u32) -> u32 { let v = _direct_style_g(n); v + 1 }
//! ```

mod binders;
mod continuation;
mod direct_signature;
mod exits;
mod inverse;
mod pair;
mod passing;
mod tail_calls;
mod uses;

use crate::model::{Function, Member, Unit};
use continuation::Continuation;
use exits::Exits;
use inverse::Inverted;
use quote::ToTokens;
use syn::{Block, Error, FnArg};

/// A function in CPS.
struct InCps<'u> {
    /// Its place in the unit.
    index: usize,
    function: &'u Function,
    continuation: Continuation,
    body: Block,
    needs: Needs,
}

/// What a direct-style function takes over from the function in CPS.
#[derive(Clone, Default, PartialEq)]
struct Needs {
    exits: Exits,
    /// For each generic parameter, whether it stays.
    generics: Vec<bool>,
}

pub fn unit(unit: &mut Unit) {
    let functions = unit.functions.iter().enumerate();
    let marked = functions.filter(|(_, it)| it.options.continuation.is_some());
    let marked = Vec::from_iter(marked.map(|(index, _)| index));
    if marked.is_empty() {
        return;
    }
    match pairs(unit, &marked) {
        Ok(pairs) => {
            for (index, [entry, direct]) in marked.into_iter().zip(pairs) {
                add_beside(&mut unit.root, index, unit.functions.len());
                unit.functions[index] = entry;
                unit.functions.push(direct);
            }
        }
        // They call one another, so what is left of any would only give further errors.
        Err(errors) => {
            unit.errors.extend(errors);
            for index in marked {
                unit.functions[index] = pair::stand_in(&unit.functions[index]);
            }
        }
    }
}

fn pairs(unit: &Unit, marked: &[usize]) -> Result<Vec<[Function; 2]>, Vec<Error>> {
    let (mut all, mut errors) = (Vec::new(), Vec::new());
    for &index in marked {
        match InCps::new(index, &unit.functions[index]) {
            Ok(it) => all.push(it),
            Err(error) => errors.push(error),
        }
    }
    if !unit.errors.is_empty() {
        return Err(Vec::new());
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let inverted = invert_together(&mut all)?;
    let is_called = |callee: usize| {
        let mut others = all.iter().zip(&inverted).filter(|(it, _)| it.index != callee);
        others.any(|(_, caller)| caller.callees.contains(&callee))
    };
    let pair = |(it, inverted): (&InCps<'_>, &Inverted)| {
        let direct = pair::direct(it, &tail_calls::mark(it, &all, &inverted.body));
        [pair::entry(it, &direct, is_called(it.index)), direct]
    };
    Ok(all.iter().zip(&inverted).map(pair).collect())
}

/// What a function needs depends on what its callees do. Needs only grow, so this settles.
fn invert_together(all: &mut [InCps<'_>]) -> Result<Vec<Inverted>, Vec<Error>> {
    loop {
        let inverted = Vec::from_iter(all.iter().map(|own| inverse::body(own, all)));
        let errors = Vec::from_iter(inverted.iter().flat_map(|it| it.errors.clone()));
        if !errors.is_empty() {
            return Err(errors);
        }
        let mut is_settled = true;
        for (own, inverted) in all.iter_mut().zip(&inverted) {
            let needs = direct_signature::needs(own, inverted);
            is_settled &= needs == own.needs;
            own.needs = needs;
        }
        if is_settled {
            return Ok(inverted);
        }
    }
}

impl<'u> InCps<'u> {
    fn new(index: usize, function: &'u Function) -> syn::Result<Self> {
        let continuation = Continuation::of(function)?;
        let body = syn::parse2(function.body.to_token_stream())?;
        let generics = vec![false; function.written_sig.generics.params.len()];
        let needs = Needs { exits: Exits::None, generics };
        Ok(Self { index, function, continuation, body, needs })
    }

    /// The parameters other than `k`.
    fn inputs(&self) -> impl Iterator<Item = &FnArg> {
        let inputs = self.function.written_sig.inputs.iter().enumerate();
        inputs.filter(|(at, _)| *at != self.continuation.position).map(|(_, input)| input)
    }
}

fn add_beside(member: &mut Member, written: usize, added: usize) {
    match member {
        Member::Function(index) if *index == written => *member = Member::Pair([written, added]),
        Member::Block(block) => {
            block.members.iter_mut().for_each(|member| add_beside(member, written, added));
        }
        _ => {}
    }
}
