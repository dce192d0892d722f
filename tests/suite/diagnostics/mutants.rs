//! A short, seeded run of the fuzzer's mutator, and the inputs with which fuzzing has found faults.

#[path = "../../../fuzz/src/mutation.rs"]
mod mutation;

use std::fs;

use crate::support::{Project, repository};
use mutation::Mutator;

/// Whether the program compiled. If not, it must have been refused with an error of the source's.
fn compiles(project: &Project, text: &[u8], dialect: &str) -> bool {
    project.write("case.st", text);
    let ran = project.ferrule(&["build", "case.st", "-O0", "--emit", "llvm-bc", "--dialect", dialect]);
    let is_refused = ran.status == Some(1) && ran.stderr.contains("error[E");
    assert!(ran.status == Some(0) || is_refused, "{dialect}:\n{}\n{ran:#?}", String::from_utf8_lossy(text));
    !is_refused
}

fn files(folder: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(repository(folder)).expect(folder);
    let mut paths: Vec<_> = entries.map(|entry| entry.expect(folder).path()).collect();
    paths.sort();
    paths.iter().map(|path| fs::read(path).expect(folder)).collect()
}

#[test]
fn a_mutated_program_is_compiled_or_refused() {
    let (project, mut mutator) = (Project::new(&[]), Mutator::new(1));
    let mut compiled = 0;
    for explanation in files("src/diagnostics/explanations") {
        let explanation = String::from_utf8_lossy(&explanation);
        let right = explanation.rsplit("```").nth(1).and_then(|fenced| fenced.split_once('\n'));
        // A page about project files or the optimiser shows no program.
        let Some((_, program)) = right else { continue };
        for dialect in ["iec", "codesys", "codesys"] {
            compiled += usize::from(compiles(&project, mutator.mutate(program).as_bytes(), dialect));
        }
    }
    assert!(compiled > 20, "only {compiled} mutants reached code generation");
}

#[test]
fn what_fuzzing_has_found_stays_fixed() {
    let project = Project::new(&[]);
    for text in files("fuzz/findings") {
        for dialect in ["iec", "codesys"] {
            compiles(&project, &text, dialect);
        }
    }
}
