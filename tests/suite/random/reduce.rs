//! Shrinks a program that disagrees with the model, by omitting statements, values, and what nothing names any more.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use super::batch::{Case, Disagreement, disagreements, expected_of};
use super::build::Build;
use super::declarations::{Omitted, Program, Role, Section, Variable};
use super::source::files;
use super::types::Type;

#[derive(Clone)]
enum Part {
    Statement(u32),
    Name(Rc<str>),
    InitialValue(Rc<str>),
    ConfiguredValue(u32),
}

struct Reducer<'r> {
    case: &'r mut Case,
    build: &'r Build,
    found: Disagreement,
}

/// Gives the disagreement as it is in the smaller program.
pub fn reduce(case: &mut Case, build: &Build, found: Disagreement) -> Disagreement {
    let mut reducer = Reducer { case, build, found };
    loop {
        let mut is_smaller = reducer.omit_some(&reducer.labels());
        while let names = reducer.unused_names()
            && reducer.omit_some(&names)
        {
            is_smaller = true;
        }
        if !reducer.omit_some(&reducer.values()) && !is_smaller {
            return reducer.found;
        }
    }
}

impl Reducer<'_> {
    /// Tries all the parts at once, and then each half.
    fn omit_some(&mut self, parts: &[Part]) -> bool {
        if parts.is_empty() || self.try_without(parts) {
            return !parts.is_empty();
        }
        let (first, second) = parts.split_at(parts.len() / 2);
        parts.len() > 1 && (self.omit_some(second) | self.omit_some(first))
    }

    fn try_without(&mut self, parts: &[Part]) -> bool {
        let (omitted, expected) = (self.case.program.omitted.clone(), self.case.expected.clone());
        parts.iter().for_each(|part| part.omit(&mut self.case.program.omitted));
        if let Some(expected) = expected_of(&self.case.program) {
            self.case.expected = expected;
            let found = disagreements(&[self.case], self.build).pop();
            if let Some(found) = found.filter(|found| found.symptom == self.found.symptom) {
                self.found = found;
                return true;
            }
        }
        (self.case.program.omitted, self.case.expected) = (omitted, expected);
        false
    }

    fn text(&self) -> String {
        files(&[&self.case.program], self.build.form).iter().map(|file| file.text()).collect()
    }

    fn labels(&self) -> Vec<Part> {
        let (text, mut seen) = (self.text(), HashSet::new());
        let labels = text.lines().filter_map(|line| line.rsplit_once("// ")?.1.parse().ok());
        labels.filter(|label| seen.insert(*label)).map(Part::Statement).collect()
    }

    /// Those that are still in the text.
    fn values(&self) -> Vec<Part> {
        let (program, text) = (&self.case.program, self.text());
        let given = variables(program).filter(|each| program.initial_value(each).is_some());
        let names: BTreeSet<_> =
            given.map(|each| each.name.clone()).filter(|name| has_word(&text, name)).collect();
        let settings = program.settings.iter().filter(|each| program.has_setting(each));
        let labels = settings.filter(|each| program.configured_value(each).is_some()).map(|each| each.label);
        labels.map(Part::ConfiguredValue).chain(names.into_iter().map(Part::InitialValue)).collect()
    }

    /// Those that vanish from the text when their declarations do.
    fn unused_names(&mut self) -> Vec<Part> {
        let (text, mut unused) = (self.text(), Vec::new());
        for name in declared_names(&self.case.program) {
            if has_word(&text, &name) && self.case.program.omitted.names.insert(name.clone()) {
                let is_used = has_word(&self.text(), &name);
                self.case.program.omitted.names.remove(&name);
                unused.extend((!is_used).then_some(Part::Name(name)));
            }
        }
        unused
    }
}

impl Part {
    fn omit(&self, omitted: &mut Omitted) {
        match self {
            Self::Statement(label) => omitted.statements.insert(*label),
            Self::Name(name) => omitted.names.insert(name.clone()),
            Self::InitialValue(name) => omitted.initial_values.insert(name.clone()),
            Self::ConfiguredValue(label) => omitted.configured_values.insert(*label),
        };
    }
}

fn has_word(text: &str, name: &str) -> bool {
    text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_').any(|word| word == name)
}

/// The variables that may be omitted. A structure's members may not, since they decide its layout.
fn variables(program: &Program) -> impl Iterator<Item = &Variable> {
    let members = program.types.iter().filter(|ty| ty.class().is_some()).flat_map(Type::members);
    let parameters = program.routines.iter().flat_map(|routine| &routine.signature.parameters);
    (program.globals.iter().filter(|each| each.section == Section::Global))
        .chain(program.routines.iter().flat_map(|routine| &routine.locals))
        .chain(members.map(|member| &member.variable).filter(|each| each.section != Section::Eno))
        .chain(parameters.filter(|each| !each.is_generic))
}

fn declared_names(program: &Program) -> BTreeSet<Rc<str>> {
    let signatures = program.routines.iter().map(|routine| &routine.signature);
    let routines = signatures.filter(|signature| signature.role != Role::Body).map(|each| each.name.clone());
    let types = program.types.iter().map(|ty| ty.to_string().into());
    let names = variables(program).map(|each| each.name.clone()).chain(routines).chain(types);
    names.filter(|name| *name != program.main().signature.name).collect()
}
