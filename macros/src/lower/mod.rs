//! Stage 4: takes each function's plan, and gives its body with no marker left: the body of its twin
//! if it is transformed. `closures` and `pinned` are the two lowerings, and neither knows the other.

mod closures;
mod code_twin;
mod convention;
mod expected_types;
mod input;
mod islands;
mod pinned;
mod receiver;
mod twin_body;
mod warnings;

use crate::model::{
    Annotated, AnnotatedMacro, Entry, Findings, Form, Function, Lowered, Plan, Runtime, TwinBody,
    Unit,
};
use input::Input;
use islands::Islands;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;

pub fn unit(unit: &Unit, plans: Vec<Plan>) -> Vec<Lowered> {
    let functions = &unit.functions[..];
    functions.iter().zip(plans).map(|(it, plan)| function(it, plan, functions)).collect()
}

fn function(function: &Function, plan: Plan, functions: &[Function]) -> Lowered {
    let (Annotated { mut block, found, .. }, entry) = match plan {
        Plan::Direct(why, None) => {
            let (found, description) = (Findings::default(), format!("none, as {why}"));
            return Lowered { form: Form::Written, found, description };
        }
        Plan::Direct(why, Some(body)) => (body, Err(why)),
        Plan::Transformed(body, entry) => (body, Ok(entry)),
    };
    let input = &Input { ops: &found.ops, functions, rt: &function.rt };
    let drops_a_must_use = warnings::must_use::keep(&mut block, input);
    Islands { around: Some(function), input }.visit_block_mut(&mut block);
    let (form, description) = match entry {
        Err(why) => (Form::Rewritten(block), format!("none, as {why}")),
        Ok(entry) => {
            let endless = warnings::endless::warning(function, &block, input);
            block.stmts.splice(..0, endless);
            let (twin, mut description) = twin_body::lower(function, &block, input);
            if entry == Entry::DirectStyle {
                description += "; without debug assertions, the N entry starts in direct style";
            }
            (Form::Transformed(TwinBody { drops_a_must_use, ..twin }, entry), description)
        }
    };
    Lowered { form, found, description }
}

pub fn standalone(annotated: AnnotatedMacro, rt: &Runtime) -> TokenStream {
    let (items, mut value, ops) = match annotated {
        AnnotatedMacro::Type(ty) => return ty,
        AnnotatedMacro::Value { items, value, ops } => (items, value, ops),
    };
    let input = &Input { ops: &ops, functions: &[], rt };
    Islands { around: None, input }.visit_expr_mut(&mut value);
    if items.is_empty() { value.into_token_stream() } else { quote!({ #(#items)* #value }) }
}
