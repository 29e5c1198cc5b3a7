//! Takes the steps of a walk, and runs them in order on a bounded stack.
//!
//! A step runs at once until the walk is too deep. From then on each is put off, as a C call spills,
//! until the native frames have returned to [`Work::finish`].

use alloc::{boxed::Box, vec::Vec};

/// How many fields deep a walk goes on the native stack.
const DEEPEST: u8 = 16;

/// What a walk is for.
pub trait Job: Sized + 'static {
    type State<'w>;

    /// Whether the rest of the walk can change nothing.
    fn is_over(_: &Self::State<'_>) -> bool {
        false
    }
}

type Step<'w, J> = Box<dyn FnOnce(&mut Work<'w, J>) + 'w>;

pub struct Work<'w, J: Job> {
    pub(super) state: J::State<'w>,
    pub(super) depth: u8,
    put_off: Vec<Step<'w, J>>,
}

impl<'w, J: Job> Work<'w, J> {
    pub(super) fn new(state: J::State<'w>) -> Self {
        Self { state, depth: 0, put_off: Vec::new() }
    }

    /// Whether an earlier step has yet to run.
    pub(super) fn is_behind(&self) -> bool {
        !self.put_off.is_empty()
    }

    pub(super) fn may_descend(&self) -> bool {
        !self.is_behind() && self.depth < DEEPEST
    }

    pub(super) fn put_off(&mut self, step: impl FnOnce(&mut Self) + 'w) {
        self.put_off.push(Box::new(step));
    }

    /// Runs `step` after all earlier ones.
    pub(super) fn then(&mut self, step: impl FnOnce(&mut Self) + 'w) {
        if self.is_behind() {
            self.put_off(step);
        } else if !J::is_over(&self.state) {
            step(self);
        }
    }

    /// The same for a step that may recurse.
    pub(super) fn descend(&mut self, step: impl FnOnce(&mut Self) + 'w) {
        if J::is_over(&self.state) {
        } else if self.may_descend() {
            self.depth += 1;
            step(self);
            self.depth -= 1;
        } else {
            self.put_off(step);
        }
    }

    /// A step for each item. Those that have to wait do so as one.
    pub(super) fn each<I: Iterator + 'w>(
        &mut self,
        mut items: I,
        step: impl Fn(&mut Self, I::Item) + 'w,
    ) {
        while !J::is_over(&self.state) {
            if self.is_behind() {
                return self.put_off(move |work| work.each(items, step));
            }
            let Some(item) = items.next() else { return };
            step(self, item);
        }
    }

    pub(super) fn finish(mut self) -> J::State<'w> {
        let mut waiting = Vec::new();
        while !J::is_over(&self.state) {
            waiting.extend(self.put_off.drain(..).rev());
            let Some(step) = waiting.pop() else { break };
            step(&mut self);
        }
        self.state
    }
}
