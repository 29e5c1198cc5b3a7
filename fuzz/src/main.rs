//! The long run.

use kont_fuzz::{
    Edition, Focus, Generator, Macros, Program, Result, Tally, Toolchain, check, shrink,
};
use std::collections::BTreeMap;
use std::process::ExitCode;

const USAGE: &str = "\
Usage: cargo run -p kont-fuzz -- [OPTIONS]

  --functions N  how many ordinary functions to generate [default: 10000]
  --control N    how many control programs to generate [default: 10000]
  --mistakes N   how many functions with a mistake to generate [default: 0]
  --coercions N  how many functions that rely on expected types to generate [default: 0]
  --direct N     how many programs in CPS to generate [default: 0]
  --async N      how many async programs to generate [default: 0]
  --types N      how many pairs of a struct and an enum to generate [default: 0]
  --no-net       build kont without `grow-stack`
  --chains N     how many functions with a method chain to generate [default: 0]
  --seed N       the seed of the first of each; the others count up from it [default: 0]
  --shrink N     how many kinds of fault to shrink [default: 3]
  --closures     run only what the closures lowering accepts
  --debug-macros use kont-macros as `cargo test` builds it, and not optimised";

const SEEDS_PER_BATCH: u64 = 250;

fn main() -> Result<ExitCode> {
    let mut arguments = pico_args::Arguments::from_env();
    let mut number =
        |name, default| arguments.opt_value_from_str(name).map(|it| it.unwrap_or(default));
    let (functions, control) = (number("--functions", 10_000)?, number("--control", 10_000)?);
    let (mistakes, coercions) = (number("--mistakes", 0)?, number("--coercions", 0)?);
    let direct = number("--direct", 0)?;
    let asynchronous = number("--async", 0)?;
    let types = number("--types", 0)?;
    let chains = number("--chains", 0)?;
    let (first, to_shrink): (u64, u64) = (number("--seed", 0)?, number("--shrink", 3)?);
    let is_debug = arguments.contains("--debug-macros");
    let new = if arguments.contains("--no-net") { Toolchain::without_net } else { Toolchain::new };
    let focus = if arguments.contains("--closures") { Focus::Closures } else { Focus::All };
    if !arguments.finish().is_empty() {
        eprintln!("{USAGE}");
        return Ok(ExitCode::from(2));
    }
    let toolchain = new(if is_debug { Macros::AsTested } else { Macros::Optimised })?;

    let mut runs = [
        (Generator::Functions, functions),
        (Generator::Control, control),
        (Generator::Mistakes, mistakes),
        (Generator::Coercions, coercions),
        (Generator::DirectStyle, direct),
        (Generator::Async, asynchronous),
        (Generator::Types, types),
        (Generator::Chains, chains),
    ]
    .map(|(generator, count)| (generator, first..first + count, Tally::default()));
    let mut kinds = BTreeMap::<_, Vec<_>>::new();
    while runs.iter().any(|(_, seeds, _)| !seeds.is_empty()) {
        for (generator, seeds, tally) in runs.iter_mut().filter(|(_, seeds, _)| !seeds.is_empty()) {
            // The seed alone decides the edition, so that `--seed` finds a program again.
            let batch = seeds.start / SEEDS_PER_BATCH;
            let edition = Edition::ALL[usize::from(batch % 2 == 1)];
            let end = seeds.end.min((batch + 1) * SEEDS_PER_BATCH);
            let now = std::mem::replace(&mut seeds.start, end)..end;
            let programs = now.map(|seed| Program::seeded(*generator, edition, seed)).collect();
            for (program, fault) in check(&toolchain, programs, focus, tally)? {
                println!("{generator:?}, seed {}: {}", program.seed, fault.kind());
                kinds.entry(fault.kind()).or_default().push((program, fault));
            }
            println!("{generator:?}: {tally}");
        }
    }

    let status = if kinds.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    for (at, (kind, found)) in (0..).zip(kinds) {
        let count = found.len();
        let smallest = found.into_iter().min_by_key(|(program, _)| program.size());
        let Some((program, fault)) = smallest else { continue };
        let (generator, seed, year) = (program.generator, program.seed, program.edition.year());
        println!("\n{count} times {kind}\nfrom {generator:?}, seed {seed}, edition {year}:");
        println!("{}", if at < to_shrink { shrink(&toolchain, program, fault)? } else { fault });
    }
    Ok(status)
}
