//! A short run of each generator, and the functions that have shown faults.

use kont_fuzz::{Edition, Focus, Generator, Macros, Program, Tally, Toolchain, check};
use std::sync::Mutex;

/// Checks the programs of each edition, and fails with all their faults.
fn run(programs: impl Fn(Edition) -> Vec<Program>) -> Tally {
    // A process has one folder for its batches.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let (toolchain, mut tally) = (Toolchain::new(Macros::AsTested).unwrap(), Tally::default());
    let mut report = String::new();
    for edition in Edition::ALL {
        for (it, fault) in check(&toolchain, programs(edition), Focus::All, &mut tally).unwrap() {
            report += &format!("\n\nseed {}, edition {}:\n{fault}", it.seed, edition.year());
        }
    }
    assert!(report.is_empty(), "{tally}{report}");
    tally
}

fn run_seeded(generator: Generator, count: u64) -> Tally {
    run(|edition| {
        // Seeds that the long run gives this edition, so that it can shrink a failure.
        let first = if edition == Edition::ALL[0] { 0 } else { 250 };
        (first..first + count).map(|seed| Program::seeded(generator, edition, seed)).collect()
    })
}

fn run_generated(generator: Generator, count: u64) {
    let tally = run_seeded(generator, count);
    assert!(tally.invalid * 4 < tally.programs, "too few programs are valid: {tally}");
    assert!(tally.chose_closures * 8 > tally.programs, "too few come out as closures: {tally}");
}

#[test]
fn functions_behave_as_they_do_unannotated() {
    run_generated(Generator::Functions, 30);
}

#[test]
fn control_programs_behave_as_the_interpreter_says() {
    run_generated(Generator::Control, 15);
}

#[test]
fn programs_in_cps_behave_as_they_do_in_direct_style() {
    let tally = run_seeded(Generator::DirectStyle, 6);
    assert!(tally.invalid == 0 && tally.chose_closures > 0, "{tally}");
}

#[test]
fn a_mistake_gets_the_errors_that_it_does_unannotated() {
    let tally = run(|edition| {
        (0..25).map(|seed| Program::seeded(Generator::Mistakes, edition, seed)).collect()
    });
    // Most changes to a `;` are harmless.
    assert!(tally.invalid * 2 < tally.programs, "too few mistakes are errors: {tally}");
}

#[test]
fn expected_types_reach_across_c_calls() {
    let tally = run_seeded(Generator::Coercions, 20);
    assert!(tally.invalid < tally.programs, "too few programs are valid: {tally}");
}

#[test]
fn types_agree_with_the_derives_of_std() {
    let tally = run_seeded(Generator::Types, 2);
    assert_eq!((tally.programs, tally.invalid), (4, 0), "{tally}");
}

#[test]
fn chains_behave_as_stds_do() {
    let tally = run_seeded(Generator::Chains, 10);
    assert!(tally.invalid * 4 < tally.programs, "too few programs are valid: {tally}");
}

#[test]
fn async_programs_behave_as_they_do_boxed_by_hand() {
    let tally = run_seeded(Generator::Async, 4);
    assert_eq!((tally.programs, tally.invalid), (8, 0), "{tally}");
}

#[test]
fn past_faults_stay_fixed() {
    let cases = include_str!("../regressions.rs").split("\n\n").skip(1);
    let tally = run(|edition| {
        let has_chains = edition == Edition::Rust2024;
        let cases = cases.clone().filter(|case| has_chains || !case.contains("let chain"));
        cases.map(|case| Program::written(case, edition)).collect()
    });
    assert_eq!(tally.invalid, 0, "{tally}");
}
