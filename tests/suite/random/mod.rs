//! Random programs must do what an independent model of the language says.
//!
//! `FERRULE_SEEDS=5000..15000` chooses other programs than the fixed batch.

mod batch;
mod generate;
mod model;
mod source;
mod tree;
mod types;

use std::ops::Range;

use crate::support::Project;
use source::{Form, PRELUDE, source};

const FIXED_BATCH: Range<u64> = 0..200;

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("FERRULE_SEEDS") else { return FIXED_BATCH };
    let parse =
        || text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    parse().filter(|seeds| !seeds.is_empty()).expect("FERRULE_SEEDS is a range such as 0..1000")
}

#[test]
fn programs_agree_with_the_model() {
    let (mut programs, mut faults, mut lines, mut disagreements) = (0, 0, 0, 0);
    for batch in batch::batches(seeds()) {
        for disagreement in batch.disagreements() {
            println!("{disagreement}");
            disagreements += 1;
        }
        programs += batch.expected.len();
        faults += batch.expected.iter().filter(|output| output.contains("fault")).count();
        lines += batch.expected.iter().map(|output| output.lines().count()).sum::<usize>();
        println!("{programs} programs, {faults} ending in a fault, {lines} lines of output");
    }
    assert_eq!(disagreements, 0, "the disagreements are listed above");
}

/// If the optimiser knew the operands, `-O2` would test its folding instead of the code that it generates.
#[test]
fn optimised_programs_still_load_their_operands() {
    let seeds = 0..10;
    let programs = seeds.clone().map(|seed| source(&generate::generate(seed, false), Form::Variables));
    let project = Project::new(&[("batch.st", &(PRELUDE.to_owned() + &programs.collect::<String>()))]);
    let ir = project.ferrule(&["build", "batch.st", "-O2", "--emit", "llvm-ir", "-o", "-"]).succeeds();
    for seed in seeds {
        let operands = format!("@st_in{seed},");
        assert!(ir.lines().any(|line| line.contains("= load") && line.contains(&operands)), "seed {seed}");
    }
}
