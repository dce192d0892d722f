//! Random programs must do what an independent model of the language says.
//!
//! docs/development.md describes the variables `FERRULE_SEEDS`, `FERRULE_REDUCE` and `FERRULE`.

mod batch;
mod build;
mod declarations;
mod generate;
mod model;
mod reduce;
mod source;
mod tree;
mod types;

use std::ops::Range;

use crate::support::Project;
use batch::{Case, Disagreement, Symptom, disagreements, expected_of, save};
use build::Build;
use declarations::{BATCH_SIZE, Section, Variable};
use source::{File, Form, files};
use types::DINT;

const FIXED_SEEDS: Range<u64> = 0..4 * BATCH_SIZE;

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("FERRULE_SEEDS") else { return FIXED_SEEDS };
    let parse =
        || text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    parse().filter(|seeds| !seeds.is_empty()).expect("FERRULE_SEEDS is a range such as 0..1000")
}

/// Every fourth batch has `--checks all`.
fn case(seed: u64) -> Case {
    let program = generate::generate(seed, seed / BATCH_SIZE % 4 == 3);
    Case { expected: expected_of(&program).expect("what is undecided has been omitted"), program }
}

/// Prints each program that disagrees with the model in some build, and gives their number.
fn try_batch(number: u64, cases: &[Case]) -> usize {
    let mut agreeing: Vec<_> = cases.iter().collect();
    for build in Build::all_for(number) {
        for mut found in disagreements(&agreeing, &build) {
            agreeing.retain(|case| case.program.seed != found.seed);
            let mut case = case(found.seed);
            if std::env::var_os("FERRULE_REDUCE").is_some() {
                found = reduce::reduce(&mut case, &build, found);
            }
            let Disagreement { seed, symptom, details } = found;
            println!("seed {seed}: {symptom:?}, saved in {}\n  {details}", save(&case, &build));
        }
    }
    cases.len() - agreeing.len()
}

#[test]
fn programs_agree_with_the_model() {
    let (mut programs, mut faults, mut lines, mut failures) = (0, 0, 0, 0);
    let seeds: Vec<_> = seeds().collect();
    for batch in seeds.chunk_by(|one, other| one / BATCH_SIZE == other / BATCH_SIZE) {
        let cases: Vec<_> = batch.iter().copied().map(case).collect();
        failures += try_batch(batch[0] / BATCH_SIZE, &cases);
        programs += cases.len();
        faults += cases.iter().filter(|case| case.expected.contains("fault")).count();
        lines += cases.iter().map(|case| case.expected.lines().count()).sum::<usize>();
        println!(
            "{programs} programs, {faults} ending in a fault, {lines} lines of output, {failures} disagreeing"
        );
    }
    assert_eq!(failures, 0, "the disagreements are listed above");
}

/// If the optimiser knew the operands, `-O2` would test its folding instead of the code that it generates.
#[test]
fn optimised_programs_still_load_their_operands() {
    let cases: Vec<_> = (0..10).map(case).collect();
    let programs: Vec<_> = cases.iter().map(|case| &case.program).collect();
    let project = Project::new(&[]);
    files(&programs, Form::Variables).iter().for_each(|file| project.write(&file.name, file.text()));
    let ir = project.ferrule(&["build", ".", "-O2", "--emit", "llvm-ir", "-o", "-"]).succeeds();
    for seed in programs.iter().map(|program| program.seed) {
        let operands = format!("@st_in{seed},");
        assert!(ir.lines().any(|line| line.contains("= load") && line.contains(&operands)), "seed {seed}");
    }
}

/// A compiler that does wrong is played by a model that expects the wrong thing.
#[test]
fn a_wrong_line_is_blamed_on_its_program() {
    let mut cases: Vec<_> = (0..3).map(case).collect();
    cases[1].expected.insert_str(0, "more ");
    let found = disagreements(&cases.iter().collect::<Vec<_>>(), &Build::all_for(1)[0]);
    let found: Vec<_> = found.into_iter().map(|each| (each.seed, each.symptom)).collect();
    assert_eq!(found, [(1, Symptom::WrongOutput)]);
}

#[test]
fn a_reduced_program_keeps_only_what_goes_wrong() {
    let (mut case, build) = (case(1), Build::all_for(1)[0]);
    let twice = Variable::new("twice", &DINT, Section::Global);
    case.program.globals.extend([twice.clone(), twice]);
    let found = disagreements(&[&case], &build).pop().expect("a name cannot be declared twice");
    assert!(matches!(reduce::reduce(&mut case, &build, found).symptom, Symptom::Refused(_)));
    let text = text_of(&[case]);
    assert!(text.contains("twice") && !text.contains("PRINT") && text.lines().count() < 20, "{text}");
}

/// The generator omits what it cannot run, so a mistake in it could drop a feature unnoticed.
#[test]
fn every_feature_is_left_in_a_batch() {
    let text = text_of(&(BATCH_SIZE..2 * BATCH_SIZE).map(case).collect::<Vec<_>>());
    let words = [
        "SUPER(",
        "SUPER.",
        "OVERRIDE",
        "IMPLEMENTS",
        "PROPERTY_SET",
        "REF(",
        "ADR(",
        "^.",
        "?=",
        "{ref}",
        "VAR_IN_OUT CONSTANT",
        "UPPER_BOUND(",
        "<T :",
        "FB_init",
        "call_after_init",
        "EN := ",
        "ENO => ",
        ".ENO",
        "AT %Q*",
        "%MW",
        "VAR_CONFIG",
        "VAR_STAT",
        "DT#",
    ];
    let missing: Vec<_> = words.into_iter().filter(|word| !text.contains(word)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

fn text_of(cases: &[Case]) -> String {
    let programs: Vec<_> = cases.iter().map(|case| &case.program).collect();
    files(&programs, Form::Variables).iter().map(File::text).collect()
}
