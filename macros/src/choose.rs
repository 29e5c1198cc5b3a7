//! Stage 3: takes the annotated bodies of a unit, and gives each function a plan: it is transformed
//! if it recurses or reaches an operator, and otherwise stays in direct style.

use crate::model::{Annotated, Function, Node, Plan, Unit, stay_direct};

/// Why most functions stay in direct style.
pub const NO_NEED: &str = "it neither recurses nor reaches an operator";

pub fn unit(unit: &Unit, bodies: Vec<Option<Annotated>>) -> Vec<Plan> {
    let functions = &unit.functions[..];
    let nodes =
        Vec::from_iter(functions.iter().zip(&bodies).map(|(it, body)| node(it, body.as_ref())));
    let direct = stay_direct(&nodes, functions);
    let plan = |(at, body): (usize, Option<Annotated>)| {
        let function = &functions[at];
        let held_back = body.as_ref().and_then(|body| body.found.held_back);
        let why = held_back.or(function.is_n().then_some("it is annotated N"));
        let why = why.unwrap_or(NO_NEED);
        let Some(mut body) = body else { return Plan::Direct(why, None) };
        body.found.ops.unmark(&mut body.block, &|call| {
            direct[at] && !call.is_in_island || call.candidates.iter().all(|callee| direct[*callee])
        });
        if direct[at] || !has_a_use_for_a_twin(function, &body) {
            return Plan::Direct(why, body.is_rewritten.then_some(body));
        }
        Plan::Transformed(body)
    };
    bodies.into_iter().enumerate().map(plan).collect()
}

fn node(function: &Function, body: Option<&Annotated>) -> Node {
    let found = body.map(|body| &body.found);
    Node {
        callees: found.map(|found| found.callees.clone()).unwrap_or_default(),
        has_control: function.takes_control() || found.is_some_and(|found| found.has_operator),
        is_held_back: function.is_n() || found.is_some_and(|found| found.held_back.is_some()),
    }
}

fn has_a_use_for_a_twin(function: &Function, body: &Annotated) -> bool {
    function.has_c_signature()
        || function.options.inherited.lowering.is_some()
        || body.found.ops.has_own(&body.block)
}
