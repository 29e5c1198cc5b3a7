//! Takes what each function of a unit calls, and tells which of them need no transform.

use super::Function;

/// What the call graph needs to know of a function.
pub struct Node {
    pub callees: Vec<usize>,
    /// It may capture, jump or yield.
    pub has_control: bool,
    /// It cannot be transformed.
    pub is_held_back: bool,
}

/// For each function, whether it neither recurses nor reaches control, by C calls.
pub fn stay_direct(nodes: &[Node], functions: &[Function]) -> Vec<bool> {
    let needs_twin = |start: usize| {
        let mut seen = vec![false; nodes.len()];
        let mut pending = vec![start];
        while let Some(at) = pending.pop() {
            let node = &nodes[at];
            if node.is_held_back || std::mem::replace(&mut seen[at], true) {
                continue;
            }
            if node.has_control || node.callees.contains(&start) {
                return true;
            }
            pending.extend(&node.callees);
        }
        false
    };
    let is_forced = |index: usize| {
        functions[index].options.inherited.lowering.is_some() && !nodes[index].is_held_back
    };
    (0..nodes.len()).map(|index| !is_forced(index) && !needs_twin(index)).collect()
}
