//! What a lowering reads besides the code.

use crate::model::{Function, Ops, Runtime};

pub struct Input<'a> {
    pub ops: &'a Ops,
    pub functions: &'a [Function],
    pub rt: &'a Runtime,
}
