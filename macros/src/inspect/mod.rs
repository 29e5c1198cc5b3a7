//! Stage 6: takes what the other stages gave, and prints it for `#[cps(inspect)]` and `KONT_INSPECT`.

mod abridge;
mod n_calls;
pub mod turned_back;

use crate::choose::NO_NEED;
use crate::model::{
    DataType, Emitted, Form, Function, Glued, Inherited, Lowered, Runtime, Side, Unit,
};
use crate::syntax::printing::{as_written, pretty};
use n_calls::NCall;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use std::fmt::Write;
use syn::ext::IdentExt;

pub fn unit(unit: &Unit, lowered: &[Lowered], emitted: &Emitted) {
    let stays_direct =
        Vec::from_iter(lowered.iter().map(|it| !matches!(it.form, Form::Transformed(..))));
    let n_calls = |function, lowered: &Lowered| {
        n_calls::find(function, &lowered.found, &unit.functions, &stays_direct)
    };
    for ((function, lowered), expansion) in
        unit.functions.iter().zip(lowered).zip(&emitted.functions)
    {
        if is_wanted(&turned_back::name(function), &function.options.inherited) {
            turned_back::print(function);
            print(function, lowered, expansion, &n_calls(function, lowered));
        }
    }
}

fn is_wanted(name: &Ident, options: &Inherited) -> bool {
    options.inspect
        || std::env::var("KONT_INSPECT")
            .is_ok_and(|wanted| wanted == "all" || name.unraw() == wanted.trim_start_matches("r#"))
}

fn print(function: &Function, lowered: &Lowered, expansion: &TokenStream, n_calls: &[NCall]) {
    let Lowered { found, description, .. } = lowered;
    // It may well recurse, through those.
    let lowering = match n_calls {
        [] => description.clone(),
        _ => description
            .replace(NO_NEED, "only N calls may lead back to it, and it reaches no operator"),
    };
    let (name, rt) = (&function.sig.ident, &function.rt);
    let place = name.span().unwrap();
    let side = if function.is_n() { "N" } else { "C" };
    let mut report = format!("kont: `{name}` at {}:{} is {side}\n", place.file(), place.line());
    for call in found.ops.calls() {
        let _ =
            writeln!(report, "  C call of `{}` on line {}", call.name, call.span.unwrap().line());
    }
    for call in n_calls {
        let (name, line) = (&call.name, call.name.span().unwrap().line());
        let _ = writeln!(report, "  N call of `{name}` on line {line}: {call}");
    }
    let text = |glued: &Glued| {
        as_written(&glued.ty(Side::N, rt).into_token_stream()).replace(&rt.prefix(), "")
    };
    let glue = &function.glue;
    for glued in glue.inputs.iter().chain(&glue.output).filter(|glued| glued.converts()) {
        let _ = writeln!(report, "  glue between the N entry and the twin for `{}`", text(glued));
    }
    for (to, glued, span) in &found.glue {
        let direction = if *to == Side::C { "n2c" } else { "c2n" };
        let _ = writeln!(
            report,
            "  glue on line {}: {direction} of `{}`",
            span.unwrap().line(),
            text(glued)
        );
    }
    eprintln!("{report}  lowering: {lowering}\n{HEADING}\n\n{}", formatted(expansion, rt));
}

pub fn data_type(data: &DataType, expansion: &TokenStream) {
    match data {
        DataType::WithTwin(it) if is_wanted(&it.item.ident, &it.options) => {
            let (name, twin, expansion) = (&it.item.ident, &it.twin, formatted(expansion, &it.rt));
            eprintln!("kont: `{name}` has the twin `{twin}`\n{HEADING}\n\n{expansion}");
        }
        DataType::Marked(it) if it.place.is_none() && is_wanted(&it.item.ident, &it.options) => {
            eprintln!("kont: `{}` cannot recurse, and keeps std's derives", it.item.ident);
        }
        _ => {}
    }
}

pub fn deep_type(data: &crate::model::DeepType, expansion: &TokenStream) {
    if is_wanted(&data.item.ident, &data.options) {
        let (name, expansion) = (&data.item.ident, formatted(expansion, &data.rt));
        eprintln!("kont: `{name}` is deep data\n{HEADING}\n\n{expansion}");
    }
}

const HEADING: &str = "  expansion, without the runtime's path and what only steers rustc:";

pub fn formatted(items: &TokenStream, rt: &Runtime) -> String {
    abridge::items(items, rt).map_or_else(|_| items.to_string(), |file| pretty(&file))
}
