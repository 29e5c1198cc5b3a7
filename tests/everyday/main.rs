//! What people write first.
#![deny(warnings)]

#[path = "../common/mod.rs"]
mod common;

mod coroutine_programs;
mod effect_programs;
mod general_impls;
mod generator_calls;
mod generator_programs;
mod python_programs;
mod question_marks;
mod sides;
mod type_parameters;
