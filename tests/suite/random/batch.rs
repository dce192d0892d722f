//! Builds many programs into one executable, and compares what each prints with the model.

use std::fs;
use std::ops::Range;
use std::path::Path;

use super::generate::generate;
use super::model::{Machine, Stop};
use super::source::{Form, PRELUDE, source};
use super::tree::Program;
use crate::support::{LINUX, Platform, Project, repository};

const SEEDS_AT_ONCE: u64 = 200;

pub struct Batch {
    checks: &'static str,
    programs: Vec<Program>,
    /// Each program's output, ending in its fault if it has one.
    pub expected: Vec<String>,
}

impl Batch {
    pub fn new(seeds: impl Iterator<Item = u64>, checks_overflow: bool) -> Self {
        let programs: Vec<_> = seeds.map(|seed| generate(seed, checks_overflow)).collect();
        let run = |program: &Program| match Machine::new(checks_overflow).run(&program.globals, &program.main)
        {
            (output, Ok(())) => output,
            (output, Err(Stop::Fault(label))) => format!("{output}fault in statement {label}\n"),
            (_, Err(Stop::Undecided)) => {
                panic!("the generator kept an undecided statement: {}", program.seed)
            }
        };
        let expected = programs.iter().map(run).collect();
        Self { checks: if checks_overflow { "all" } else { "default" }, programs, expected }
    }

    /// Describes each disagreement with the model.
    pub fn disagreements(&self) -> Vec<String> {
        let list: String = self.programs.iter().map(|each| format!("PROGRAM({})\n", each.seed)).collect();
        let project = Project::new(&[("host.c", include_str!("host.c")), ("programs.h", &list)]);
        project
            .write("ferrule_rt.h", fs::read(repository("runtime-c/include/ferrule_rt.h")).expect("a header"));
        let [host, _, armv7] = &LINUX;
        // Optimising takes most of the time, so only one batch in ten has it for armv7 too.
        let arm_level =
            if (self.programs[0].seed / SEEDS_AT_ONCE).is_multiple_of(10) { "-O2" } else { "-O0" };
        let builds = [
            (Form::Variables, "-O0", host),
            (Form::Variables, "-O2", host),
            (Form::Variables, arm_level, armv7),
            (Form::Constants, "-O0", host),
        ];
        builds
            .iter()
            .flat_map(|&(form, level, platform)| self.try_build(&project, form, level, platform))
            .collect()
    }

    fn try_build(&self, project: &Project, form: Form, level: &str, platform: &Platform) -> Vec<String> {
        let sources: Vec<_> = self.programs.iter().map(|program| source(program, form)).collect();
        let text = PRELUDE.to_owned() + &sources.concat();
        project.write("batch.st", &text);
        let Platform { triple, cc, runner, .. } = platform;
        let options = format!("{level} --checks {} --target {triple}", self.checks);
        let ran = project.shell(&format!(
            "test -e {triple}.o || {cc} -Wall -Wextra -Werror -c host.c -o {triple}.o
             ferrule build batch.st {triple}.o {options} -j 1 --message-format short -o batch
             timeout 60 {runner} ./batch"
        ));
        let lines: Vec<_> = text.lines().collect();
        let mut found = Vec::new();
        for (index, printed) in ran.stdout.split_terminator("====\n").enumerate() {
            let (seed, expected) = (self.programs[index].seed, &self.expected[index]);
            if with_labels(printed, &lines) != *expected {
                let saved = save(&format!("{seed}-{form:?}.st"), &(PRELUDE.to_owned() + &sources[index]));
                let difference = first_difference(expected, printed, &lines);
                found.push(format!("seed {seed}, {options}, {saved}\n{difference}"));
            }
        }
        if ran.status != Some(0) || ran.stdout.matches("====\n").count() != self.programs.len() {
            let saved = save(&format!("batch-{}-{form:?}.st", self.programs[0].seed), &text);
            let errors: Vec<_> = ran.stderr.lines().filter(|line| !line.contains(": warning[")).collect();
            found.push(format!("status {:?}, {options}, {saved}\n{}", ran.status, errors.join("\n")));
        }
        found
    }
}

/// Replaces `fault LINE MESSAGE` by the model's words, with the label that ends that line of the source.
fn with_labels(printed: &str, source: &[&str]) -> String {
    let label = |line: &str| {
        let number: usize = line.strip_prefix("fault ")?.split(' ').next()?.parse().ok()?;
        Some(format!("fault in statement {}", source.get(number.checked_sub(1)?)?.rsplit_once("// ")?.1))
    };
    printed.lines().map(|line| label(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}

fn first_difference(expected: &str, printed: &str, source: &[&str]) -> String {
    let labelled = with_labels(printed, source);
    let same = expected.lines().zip(labelled.lines()).take_while(|(one, other)| one == other).count();
    let [model, program] = [expected, printed].map(|text| text.lines().nth(same).unwrap_or("(nothing)"));
    format!("  line {} of the output\n    model:   {model}\n    program: {program}", same + 1)
}

fn save(name: &str, text: &str) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random");
    fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(name), text)).expect(name);
    folder.join(name).display().to_string()
}

/// Splits seeds into batches. Every fourth seed is compiled with `--checks all`.
pub fn batches(seeds: Range<u64>) -> impl Iterator<Item = Batch> {
    let end = seeds.end;
    let batches = seeds.step_by(SEEDS_AT_ONCE as usize).flat_map(move |first| {
        [false, true].map(|checks_overflow| {
            let seeds = first..end.min(first + SEEDS_AT_ONCE);
            Batch::new(seeds.filter(|seed| (seed % 4 == 3) == checks_overflow), checks_overflow)
        })
    });
    batches.filter(|batch| !batch.programs.is_empty())
}
