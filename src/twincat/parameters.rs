//! The values that a project gives to its libraries' parameters.

use super::plcproj::Parameter;
use super::xml::Overlay;
use crate::diagnostics::{Diagnostic, ProjectProblem};
use crate::source::{FileId, Name, ProjectId, ProjectKind, Sources};
use crate::syntax::ast::{Item, Module, VarDecl};

/// A source that declares one reference's parameters, each with its value.
pub struct Overrides {
    pub(super) file: FileId,
    pub(super) library: ProjectId,
    /// The list that holds each parameter, if the reference says.
    pub(super) lists: Vec<Option<Name>>,
}

/// The parameters as declarations, laid over the project's file. Their type means nothing.
pub(super) fn declarations(xml: &str, parameters: &[Parameter]) -> String {
    let mut overlay = Overlay::new(xml);
    overlay.write_at(0, "VAR_GLOBAL CONSTANT");
    for Parameter { key, value, at, .. } in parameters {
        overlay.write_at(*at, &format!("{key} : ANY := {value};"));
    }
    overlay.finish() + "END_VAR\n"
}

/// Moves each value into the library's own declaration. `modules` has a tree for each source.
pub fn apply_overrides(all: &[Overrides], sources: &Sources, modules: &mut [Module]) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for Overrides { file, library, lists } in all {
        let mut given = std::mem::take(&mut modules[file.0 as usize]);
        for (parameter, list) in constants(&mut given).zip(lists) {
            let Some(&key) = parameter.names.first() else { continue };
            let files = sources.iter().zip(&mut *modules).filter(|((_, file), _)| {
                file.project == Some(*library) && (list.is_none() || file.list_name == *list)
            });
            let mut declared = files.flat_map(|(_, module)| constants(module));
            let library = sources.project(*library);
            match declared.find(|each| matches!(each.names[..], [only] if only.name == key.name)) {
                Some(declaration) => declaration.initial = parameter.initial.take(),
                // The others size buffers and tables that the built-in libraries do not have.
                None if library.kind == ProjectKind::BuiltIn => {}
                None => {
                    let problem =
                        ProjectProblem::UnknownParameter { name: key.name, library: library.title.clone() };
                    diagnostics.push(Diagnostic::new(key.span, problem));
                }
            }
        }
    }
    diagnostics
}

fn constants(module: &mut Module) -> impl Iterator<Item = &mut VarDecl> {
    module.items.iter_mut().flat_map(|item| match item {
        Item::Globals(block) if block.constant => &mut block.declarations[..],
        _ => &mut [],
    })
}
