//! Spells a program as Structured Text.

mod expressions;
mod statements;

use super::tree::{Program, Routine, RoutineKind};
use super::types::{Derived, Member, Packing, Section, Shape, Variable};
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

pub const PRELUDE: &str = "{external} FUNCTION hide VAR_INPUT {ref} anchor : BYTE; END_VAR END_FUNCTION\n";

struct Writer {
    seed: u64,
    form: Form,
    text: String,
    constants: Vec<String>,
}

pub fn source(program: &Program, form: Form) -> String {
    let seed = program.seed;
    let mut writer = Writer { seed, form, text: String::new(), constants: Vec::new() };
    let mut operands = String::new();
    for (index, (ty, value)) in program.operands.iter().enumerate() {
        operands += &format!(" k{index} : {ty} := {};", untyped(ty, value));
        if form == Form::Constants {
            writer.constants.push(format!("k{index}_{seed} : {ty} := {};", untyped(ty, value)));
        }
    }
    program.types.iter().for_each(|derived| writer.text += &type_declaration(derived));
    writer.text += &format!("VAR_GLOBAL in{seed} : Operands{seed}; END_VAR\n");
    writer.text += &format!("TYPE Operands{seed} : STRUCT anchor : BYTE;{operands} END_STRUCT; END_TYPE\n");
    writer.variables(&program.globals);
    program.routines.iter().for_each(|routine| writer.routine(routine, ""));
    writer.routine(&program.main, &format!("    hide(in{seed}.anchor);\n"));
    if !writer.constants.is_empty() {
        writer.text += &format!("VAR_GLOBAL CONSTANT\n    {}\nEND_VAR\n", writer.constants.join("\n    "));
    }
    writer.text
}

impl Writer {
    fn routine(&mut self, routine: &Routine, opening: &str) {
        let keyword = match routine.kind {
            RoutineKind::Function => "FUNCTION",
            RoutineKind::Block { .. } => "FUNCTION_BLOCK",
            RoutineKind::Method => "METHOD",
        };
        let access = if keyword == "METHOD" { " PUBLIC" } else { "" };
        let result = routine.variables.iter().find(|each| each.section == Section::Result);
        let result = result.map(|result| format!(" : {}", result.ty)).unwrap_or_default();
        self.text += &format!("{keyword}{access} {}{result}\n", routine.name);
        self.variables(&routine.variables);
        if let RoutineKind::Block { method: Some(method) } = &routine.kind {
            self.routine(method, "");
        }
        self.text += opening;
        self.statements(&routine.body, 1);
        self.text += &format!("END_{keyword}\n");
    }

    fn variables(&mut self, variables: &[Variable]) {
        for variable in variables {
            let keyword = match variable.section {
                Section::Global => "VAR_GLOBAL",
                Section::Local | Section::Counter => "VAR",
                Section::Temporary => "VAR_TEMP",
                Section::Input => "VAR_INPUT",
                Section::Output => "VAR_OUTPUT",
                Section::InOut => "VAR_IN_OUT",
                Section::Result => continue,
            };
            self.text += &format!("{keyword} {} END_VAR\n", declaration(variable, ""));
        }
    }
}

fn declaration(Variable { name, ty, initial, .. }: &Variable, position: &str) -> String {
    let initial = initial.as_ref().map(|value| format!(" := {}", untyped(ty, value))).unwrap_or_default();
    format!("{name}{position} : {ty}{initial};")
}

fn member_declaration(member: &Member) -> String {
    let position = match (member.packing, member.bit) {
        (Packing::Natural, _) => String::new(),
        (_, Some(bit)) => format!(" AT %X{}.{bit}", member.offset),
        (_, None) => format!(" AT %B{}", member.offset),
    };
    declaration(&member.variable, &position)
}

fn type_declaration(derived: &Derived) -> String {
    let definition = match &derived.shape {
        Shape::Enumeration { count } => format!("({})", joined(0..*count, ", ", |index| format!("V{index}"))),
        Shape::Subrange { base, range: (low, high) } => format!("{base}({low}..{high})"),
        Shape::Array { bounds, element } => {
            format!("ARRAY[{}] OF {element}", joined(bounds, ", ", |(low, high)| format!("{low}..{high}")))
        }
        Shape::Structure(packing, members) => {
            let overlap = if *packing == Packing::Overlap { " OVERLAP" } else { "" };
            format!("STRUCT{overlap} {} END_STRUCT", joined(members, " ", member_declaration))
        }
        Shape::Block(_) => unreachable!("a block is declared as a routine"),
    };
    format!("TYPE {} : {definition}; END_TYPE\n", derived.name)
}

fn joined<T>(items: impl IntoIterator<Item = T>, separator: &str, spell: impl FnMut(T) -> String) -> String {
    items.into_iter().map(spell).collect::<Vec<_>>().join(separator)
}
