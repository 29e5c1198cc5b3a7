//! Stage 4: takes each function's plan, and gives its body with no marker left: the body of its twin
//! if it is transformed. `closures` and `pinned` are the two lowerings, and neither knows the other.

mod closures;
mod convention;
mod expected_types;
mod input;
mod islands;
mod pinned;
mod receiver;
mod task_body;
mod twin_body;
mod warnings;

use crate::model::{
    Annotated, AnnotatedMacro, Findings, Form, Function, Lowered, Plan, Runtime, Unit,
};
use crate::syntax::visit_mut::VisitMut;
use input::Input;
use islands::Islands;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

pub fn unit(unit: &Unit, plans: Vec<Plan>) -> Vec<Lowered> {
    let functions = &unit.functions[..];
    functions.iter().zip(plans).map(|(it, plan)| function(it, plan, functions)).collect()
}

fn function(function: &Function, plan: Plan, functions: &[Function]) -> Lowered {
    let (Annotated { mut block, found, .. }, why_direct) = match plan {
        Plan::Direct(why, None) => {
            let (found, description) = (Findings::default(), format!("none, as {why}"));
            return Lowered { form: Form::Written, found, description };
        }
        Plan::Direct(why, Some(body)) => (body, Some(why)),
        Plan::Transformed(body) => (body, None),
    };
    let input = &Input { ops: &found.ops, functions, rt: &function.rt };
    warnings::must_use::keep(&mut block, input);
    Islands { around: Some(function), input }.visit_block_mut(&mut block);
    if let Some(task) = function.task() {
        let form = Form::Task(task_body::lower(function, task, block, input));
        return Lowered { form, found, description: "pinned, as a frame of a task".to_owned() };
    }
    let (form, description) = match why_direct {
        Some(why) => (Form::Rewritten(block), format!("none, as {why}")),
        None => {
            let endless = warnings::endless::warning(function, &block, input);
            block.stmts.splice(..0, endless);
            let (twin, description) = twin_body::lower(function, &block, input);
            (Form::Transformed(twin), description)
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
