//! Builds many programs into one executable, and compares what each prints with the model.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use super::build::{Build, MEMORY_ERROR};
use super::declarations::Program;
use super::model::{Machine, Stop};
use super::source::{File, files};
use crate::support::{Project, repository};

/// A program, and what it must print. That ends in its fault if it has one.
pub struct Case {
    pub program: Program,
    pub expected: String,
}

pub struct Disagreement {
    pub seed: u64,
    pub symptom: Symptom,
    pub details: String,
}

/// What a reduced program must keep.
#[derive(Clone, Debug, PartialEq)]
pub enum Symptom {
    /// The compiler gives the error with this code.
    Refused(String),
    /// The compiler crashes, the link fails, or the executable does not get as far as the program.
    DoesNotStart,
    Crash,
    MemoryError,
    WrongFault,
    WrongOutput,
}

/// What a program must print, unless the rules leave that open.
pub fn expected_of(program: &Program) -> Option<String> {
    let run = Machine::new(program).run();
    match run.stop {
        None => Some(run.output),
        Some(Stop::Fault) => Some(format!("{}fault in statement {}\n", run.output, run.label)),
        Some(Stop::Undecided) => None,
    }
}

/// Programs that fail to build are set aside, so that the others are still tried.
pub fn disagreements(cases: &[&Case], build: &Build) -> Vec<Disagreement> {
    let Some(first) = cases.first() else { return Vec::new() };
    let programs: Vec<_> = cases.iter().map(|case| &case.program).collect();
    let sources = files(&programs, build.form);
    let project = Project::new(&[]);
    project_files(&programs, &sources, build).iter().for_each(|(name, text)| project.write(name, text));
    let ran = project.shell(". ./run.sh");
    let outputs: HashMap<u64, &str> = (ran.stdout.split("\n==== ").skip(1))
        .filter_map(|part| {
            part.split_once('\n').and_then(|(seed, output)| Some((seed.parse().ok()?, output)))
        })
        .collect();
    if ran.status == Some(0) && outputs.len() == cases.len() {
        return cases
            .iter()
            .filter_map(|case| compare(case, outputs[&case.program.seed], &sources))
            .collect();
    }
    let mut found: Vec<_> = ran.stderr.lines().filter_map(|line| refusal(line, &sources)).collect();
    found.sort_by_key(|each| each.seed);
    found.dedup_by_key(|each| each.seed);
    if !found.is_empty() {
        let is_accepted = |case: &&Case| found.iter().all(|each| each.seed != case.program.seed);
        let others: Vec<_> = cases.iter().copied().filter(is_accepted).collect();
        found.extend(disagreements(&others, build));
    } else if cases.len() > 1 {
        found.extend(cases.chunks(cases.len().div_ceil(2)).flat_map(|half| disagreements(half, build)));
    }
    if found.is_empty() {
        let details =
            format!("status {:?} for {} programs from here on\n{}", ran.status, cases.len(), ran.stderr);
        found.push(Disagreement { seed: first.program.seed, symptom: Symptom::DoesNotStart, details });
    }
    found
}

fn project_files(programs: &[&Program], sources: &[File], build: &Build) -> Vec<(String, String)> {
    let line = |program: &&Program| match program.configured() {
        Some(_) => format!("#define HAS_CONFIGURATION\nCONFIGURED({})\n", program.seed),
        None => format!("FUNCTION({})\n", program.seed),
    };
    let others = [
        ("host.c", include_str!("host.c").to_owned()),
        ("programs.h", programs.iter().map(line).collect()),
        ("ferrule_rt.h", fs::read_to_string(repository("runtime-c/include/ferrule_rt.h")).expect("a header")),
        ("run.sh", build.script(sources, programs[0].checks_overflow)),
    ];
    let others = others.map(|(name, text)| (name.to_owned(), text));
    sources.iter().map(|file| (file.name.clone(), file.text())).chain(others).collect()
}

/// The line of the source that `text` starts by naming, as in `part1.st:20`.
fn line_at<'f>(text: &str, sources: &'f [File]) -> Option<&'f (Option<u64>, String)> {
    let mut fields = text.trim_start_matches("./").split([':', ' ']);
    let (name, number) = (fields.next()?, fields.next()?.parse::<usize>().ok()?);
    sources.iter().find(|file| file.name == name)?.lines.get(number.checked_sub(1)?)
}

fn refusal(message: &str, sources: &[File]) -> Option<Disagreement> {
    let (seed, line) = line_at(message, sources)?;
    let code = message.split_once(": error[")?.1.split_once(']')?.0;
    let details = format!("{message}\n{line}");
    Some(Disagreement { seed: (*seed)?, symptom: Symptom::Refused(code.to_owned()), details })
}

fn compare(Case { program, expected }: &Case, printed: &str, sources: &[File]) -> Option<Disagreement> {
    // The model knows a fault by the label that ends its line of the source.
    let labelled = |line: &str| {
        let (_, source) = line_at(line.strip_prefix("fault ")?, sources)?;
        Some(format!("fault in statement {}", source.rsplit_once("// ")?.1))
    };
    let lines: Vec<_> =
        printed.lines().map(|line| labelled(line).unwrap_or_else(|| line.to_owned())).collect();
    if expected.lines().eq(&lines) {
        return None;
    }
    let same = expected.lines().zip(&lines).take_while(|(one, other)| one == other).count();
    let [model, compiled] = [expected, printed].map(|text| text.lines().nth(same).unwrap_or("(nothing)"));
    let symptom = if printed.contains("ended by signal") {
        Symptom::Crash
    } else if compiled == format!("ended with status {MEMORY_ERROR}") {
        Symptom::MemoryError
    } else if model.starts_with("fault ") || compiled.starts_with("fault ") {
        Symptom::WrongFault
    } else {
        Symptom::WrongOutput
    };
    let details = format!("line {} of the output\n    model:   {model}\n    program: {compiled}", same + 1);
    Some(Disagreement { seed: program.seed, symptom, details })
}

/// Writes a folder in which `bash run.sh` builds and runs the program alone, and gives its path.
pub fn save(case: &Case, build: &Build) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random/{}-{build}", case.program.seed));
    let mut all = project_files(&[&case.program], &files(&[&case.program], build.form), build);
    all.push(("expected.txt".to_owned(), case.expected.clone()));
    for (name, text) in all {
        fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(&name), text)).expect(&name);
    }
    folder.display().to_string()
}
