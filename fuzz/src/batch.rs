//! Checks many programs with a few runs of rustc.

use crate::Result;
use crate::diagnostics::{self, Diagnostic, Level, locate};
use crate::program::{Annotation, Edition, Program, Variant};
use crate::report::{Fault, Symptom, Tally};
use crate::toolchain::{Build, Goal, Setting, Toolchain};

/// Which programs to run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    All,
    /// Only those that the closures lowering accepts, and not as pinned.
    Closures,
}

enum Status {
    Wanted,
    /// It need not run: it is out of focus, or is lowered as the default variant is.
    Skipped,
    /// Its lowering has refused it, as it may.
    Refused,
    Failed(String),
}

struct Unit<'p> {
    variant: &'p Variant,
    status: Status,
    /// Those of each build.
    warnings: Vec<Vec<Diagnostic>>,
    /// The lowering of each function in it.
    lowerings: Vec<String>,
    traces: Vec<(Setting, String)>,
}

impl<'p> Unit<'p> {
    fn new(variant: &'p Variant) -> Self {
        let (warnings, lowerings, traces) = Default::default();
        Self { variant, status: Status::Wanted, warnings, lowerings, traces }
    }

    fn is(&self, annotation: Annotation) -> bool {
        self.variant.annotation == annotation
    }

    fn is_wanted(&self) -> bool {
        matches!(self.status, Status::Wanted)
    }

    fn has_closures(&self) -> bool {
        self.lowerings.iter().any(|lowering| lowering == "closures")
    }

    fn fail(&mut self, error: &str, goal: Goal) {
        let is_refusal = match goal {
            Goal::Expansion => error.contains("`#[cps(closures)]` cannot lower"),
            _ => self.variant.may_fail_checks,
        };
        if self.is_wanted() {
            self.status = if is_refusal { Status::Refused } else { Status::Failed(error.into()) };
        }
    }
}

fn read_output(said: &str, units: &mut [&mut Unit<'_>], goal: Goal, is_built: bool) {
    let mut warnings = vec![Vec::new(); units.len()];
    let mut inspected = None;
    for line in said.lines() {
        if line.starts_with("kont: ") {
            inspected = locate(line).map(|(at, _)| at).filter(|at| *at < units.len());
        } else if let (Some(how), Some(at)) = (line.strip_prefix("  lowering: "), inspected) {
            units[at].lowerings.extend(how.split(',').next().map(str::to_owned));
        } else if let Some((at, it)) = Diagnostic::read(line).filter(|(at, _)| *at < units.len()) {
            match it.level {
                Level::Error => units[at].fail(&it.text, goal),
                Level::Warning => warnings[at].push(it),
            }
        }
    }
    if is_built && matches!(goal, Goal::Binary(_)) {
        units.iter_mut().zip(warnings).for_each(|(unit, warnings)| unit.warnings.push(warnings));
    }
}

/// Compiles the units, without those that prove to have an error. Runs them if `goal` is a binary.
fn build<'u, 'p: 'u>(
    toolchain: &Toolchain,
    units: impl Iterator<Item = &'u mut Unit<'p>>,
    edition: Edition,
    goal: Goal,
) -> Result<()> {
    let mut units: Vec<_> = units.filter(|unit| unit.is_wanted()).collect();
    while !units.is_empty() {
        let variants = Vec::from_iter(units.iter().map(|unit| unit.variant));
        let (is_built, said) = toolchain.compile(&variants, edition, goal)?;
        read_output(&said, &mut units, goal, is_built);
        let count = units.len();
        units.retain(|unit| unit.is_wanted());
        match goal {
            _ if !is_built && units.len() == count => return Err(said.into()),
            Goal::Expansion | Goal::Diagnostics => break,
            Goal::Binary(build) if is_built => {
                for setting in build.settings() {
                    for (unit, trace) in units.iter_mut().zip(toolchain.traces(count, setting)?) {
                        unit.traces.push((setting, trace));
                    }
                }
                break;
            }
            Goal::Binary(_) => {}
        }
    }
    Ok(())
}

fn find<'u, 'p>(units: &'u [Unit<'p>], annotation: Annotation) -> Option<&'u Unit<'p>> {
    units.iter().find(|unit| unit.is(annotation))
}

/// Skips the variants of one program that can show nothing.
fn skip_needless(units: &mut [Unit<'_>], focus: Focus) {
    let is_invalid = find(units, Annotation::Plain).is_some_and(|plain| !plain.is_wanted());
    let has_closures = units.iter().any(|unit| unit.is_wanted() && unit.has_closures());
    let chosen = find(units, Annotation::Default).map(|unit| unit.lowerings.clone());
    for unit in units.iter_mut().filter(|unit| unit.is_wanted()) {
        let is_forced = !unit.is(Annotation::Default) && !unit.is(Annotation::Plain);
        let is_repeated = is_forced && chosen.as_ref() == Some(&unit.lowerings);
        let is_in_focus = unit.has_closures() || unit.is(Annotation::Plain) && has_closures;
        if is_invalid || is_repeated || focus == Focus::Closures && !is_in_focus {
            unit.status = Status::Skipped;
        }
    }
}

/// The first fault of each program. They must share an edition.
pub fn check(
    toolchain: &Toolchain,
    programs: &[Program],
    focus: Focus,
    tally: &mut Tally,
) -> Result<Vec<Option<Fault>>> {
    let Some(&Program { edition, .. }) = programs.first() else { return Ok(Vec::new()) };
    let mut all: Vec<Vec<_>> =
        programs.iter().map(|it| it.text.variants.iter().map(Unit::new).collect()).collect();
    for goal in [Goal::Expansion, Goal::Diagnostics].into_iter().chain(Build::ALL.map(Goal::Binary))
    {
        let units = all.iter_mut().flatten().filter(|unit| match goal {
            Goal::Diagnostics => unit.is(Annotation::Plain) || unit.variant.may_fail_checks,
            Goal::Binary(Build::Release) => true,
            Goal::Expansion | Goal::Binary(Build::AlwaysSpilling) => !unit.is(Annotation::Plain),
        });
        build(toolchain, units, edition, goal)?;
        all.iter_mut().for_each(|units| skip_needless(units, focus));
    }
    Ok(programs.iter().zip(&all).map(|(program, units)| judge(program, units, tally)).collect())
}

fn judge(program: &Program, units: &[Unit<'_>], tally: &mut Tally) -> Option<Fault> {
    let plain = find(units, Annotation::Plain);
    if plain.is_some_and(|plain| matches!(plain.status, Status::Failed(_))) {
        tally.invalid += 1;
        return None;
    }
    if units.iter().all(|unit| unit.traces.is_empty() && !matches!(unit.status, Status::Failed(_)))
    {
        return None;
    }
    let reference = plain.and_then(|plain| plain.traces.first()).map(|(_, trace)| trace);
    let expected = reference.or(program.text.interpreted.as_ref());
    let symptom = |unit: &Unit<'_>| {
        if let Status::Failed(error) = &unit.status {
            return Some(Symptom::Error(error.clone()));
        }
        let (expected, mut traces) = (expected?, unit.traces.iter());
        if let Some((setting, trace)) = traces.find(|(_, trace)| trace != expected) {
            return Some(Symptom::difference(*setting, expected, trace));
        }
        let plain = plain.filter(|_| unit.is_wanted() && !unit.is(Annotation::Unwarned))?;
        let expected = plain.warnings.first()?;
        unit.warnings.iter().find_map(|it| diagnostics::compare(expected, it)).map(Symptom::Said)
    };
    let faults = units.iter().filter_map(|unit| {
        let Variant { annotation, source, .. } = unit.variant;
        Some(Fault { annotation: *annotation, source: source.clone(), symptom: symptom(unit)? })
    });
    let fault = faults.min_by_key(Fault::rank);
    let ran_closures = |unit: &Unit<'_>| unit.is_wanted() && unit.has_closures();
    tally.programs += 1;
    tally.traces += units.iter().map(|unit| unit.traces.len()).sum::<usize>();
    tally.chose_closures +=
        usize::from(units.iter().any(|unit| !unit.is(Annotation::Closures) && ran_closures(unit)));
    tally.ran_closures += usize::from(units.iter().any(ran_closures));
    tally.faults += usize::from(fault.is_some());
    fault
}
