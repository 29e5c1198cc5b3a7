//! Generates programs, compiles them in batches, and compares what they do with a reference.

mod asynchronous;
mod batch;
mod chains;
mod choices;
mod coercions;
mod control;
mod diagnostics;
mod direct_style;
mod errors;
mod functions;
mod mistakes;
mod program;
mod report;
mod shrink;
pub mod support;
mod toolchain;
mod types;

pub use batch::Focus;
pub use program::{Edition, Generator, Program};
pub use report::{Fault, Tally};
pub use shrink::shrink;
pub use toolchain::{Macros, Toolchain};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Checks `programs`, which share a generator, an edition and each run of rustc. Returns the faulty ones.
pub fn check(
    toolchain: &Toolchain,
    programs: Vec<Program>,
    focus: Focus,
    tally: &mut Tally,
) -> Result<Vec<(Program, Fault)>> {
    let faults = faults(toolchain, &programs, focus, tally)?;
    Ok(programs.into_iter().zip(faults).filter_map(|(it, fault)| Some((it, fault?))).collect())
}

fn faults(
    toolchain: &Toolchain,
    programs: &[Program],
    focus: Focus,
    tally: &mut Tally,
) -> Result<Vec<Option<Fault>>> {
    match programs.first().map(|program| program.generator) {
        Some(Generator::Coercions | Generator::Mistakes) => {
            errors::check(toolchain, programs, tally)
        }
        _ => batch::check(toolchain, programs, focus, tally),
    }
}
