//! Spells programs as Structured Text, dealt over a few files.

mod declarations;
mod expressions;
mod statements;

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::declarations::{FILE_COUNT, Program};
use expressions::untyped;

/// What the operands of a program are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// Members of a global whose address C has seen, so that no optimiser knows their values.
    Variables,
    /// Constants. An expression of nothing else becomes a constant's initial value, which only the
    /// compiler's constant evaluator can compute.
    Constants,
}

const PRELUDE: &str = "\
{external} FUNCTION hide VAR_INPUT {ref} anchor : BYTE; END_VAR END_FUNCTION
{external} FUNCTION chosen_seed : ULINT END_FUNCTION
";

pub struct File {
    pub name: String,
    /// Each line, with the seed of the program that it belongs to.
    pub lines: Vec<(Option<u64>, String)>,
}

impl File {
    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|(_, line)| [line, "\n"]).collect()
    }

    fn add(&mut self, seed: Option<u64>, text: &str) {
        self.lines.extend(text.lines().map(|line| (seed, line.to_owned())));
    }
}

/// The source of a batch. Its programs share one configuration, whose scan runs the one that the host has chosen.
pub fn files(programs: &[&Program], form: Form) -> Vec<File> {
    let file = |index| File { name: format!("part{index}.st"), lines: Vec::new() };
    let mut files: Vec<_> = (0..FILE_COUNT).map(file).collect();
    files[0].add(None, PRELUDE);
    let mut configured = Vec::new();
    for program in programs {
        let mut writer = Writer::new(program, form);
        for (name, text) in writer.declarations() {
            files[program.file_of(&name)].add(Some(program.seed), &text);
        }
        configured.extend(program.configured().map(|instance| (program.seed, instance, writer.settings())));
    }
    if !configured.is_empty() {
        let file = &mut files[programs[0].configuration_file()];
        file.add(None, "CONFIGURATION Batch");
        for (seed, instance, _) in &configured {
            file.add(Some(*seed), &format!("PROGRAM {} : {};", instance.name, instance.ty));
        }
        file.add(None, "VAR_CONFIG");
        configured.iter().for_each(|(seed, _, settings)| file.add(Some(*seed), settings));
        file.add(None, "END_VAR\nEND_CONFIGURATION");
    }
    files
}

struct Writer<'p> {
    program: &'p Program,
    form: Form,
    /// The declaration being written.
    text: String,
    constants: Vec<String>,
    used_operands: RefCell<BTreeSet<usize>>,
}

impl<'p> Writer<'p> {
    fn new(program: &'p Program, form: Form) -> Self {
        Self { program, form, text: String::new(), constants: Vec::new(), used_operands: RefCell::default() }
    }

    /// Comes last, since it declares only the operands that the rest has used.
    fn operands(&mut self) -> String {
        let (seed, mut members) = (self.program.seed, String::new());
        for index in self.used_operands.take() {
            let (ty, value) = &self.program.operands[index];
            members += &format!(" k{index} : {ty} := {};", untyped(ty, value));
            if self.form == Form::Constants {
                self.constants.push(format!("k{index}_{seed} : {ty} := {};", untyped(ty, value)));
            }
        }
        let mut text = format!("VAR_GLOBAL in{seed} : Operands{seed}; END_VAR\n");
        text += &format!("TYPE Operands{seed} : STRUCT anchor : BYTE;{members} END_STRUCT; END_TYPE\n");
        if !self.constants.is_empty() {
            text += &format!("VAR_GLOBAL CONSTANT\n    {}\nEND_VAR\n", self.constants.join("\n    "));
        }
        text
    }
}

fn joined<T>(items: impl IntoIterator<Item = T>, separator: &str, spell: impl FnMut(T) -> String) -> String {
    items.into_iter().map(spell).collect::<Vec<_>>().join(separator)
}
