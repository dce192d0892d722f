//! The tasks of a TwinCAT project. Each is a configuration of its own, and runs the programs
//! themselves, where the standard's tasks run instances of them.

use super::Tables;
use crate::check::definitions::{DeclId, ScopeId, Space};
use crate::check::{Checked, Context, Problem};
use crate::source::Origin;
use crate::syntax::ast::{self, Argument};

impl<'a> Tables<'_, 'a> {
    /// The program that a task's line names, which from now on is in use.
    pub(super) fn called_program(
        &mut self,
        line: &'a ast::ProgramInstance,
        scope: ScopeId,
    ) -> Checked<DeclId> {
        let decl = self.decls().lookup_path(scope, Space::Types, &line.ty)?;
        let ty = self.decls().declared_type(decl)?;
        if !self.defs.declares_program(decl) {
            return self.error(line.ty[0].span, Problem::NotAProgram { ty: self.show(ty) });
        }
        Ok(decl)
    }

    /// The programs of a task with their arguments. The built-in program that keeps `_TaskInfo` up
    /// to date is left out unless a global of its file is used.
    pub(super) fn project_calls(
        &mut self,
        resource: &'a ast::Resource,
        scope: ScopeId,
    ) -> Vec<(DeclId, &'a [Argument])> {
        let mut calls = Vec::new();
        for line in &resource.programs {
            let Ok(program) = self.called_program(line, scope) else { continue };
            let span = self.defs[program].ident.span;
            if self.defs.origin(span) != Origin::Library {
                self.program.startup.named.insert((None, program));
            } else if !self
                .defs
                .variables()
                .iter()
                .any(|each| each.ident.span.file == span.file && each.decl.is_some() && each.ty.is_some())
            {
                continue;
            }
            calls.push((program, &line.arguments[..]));
        }
        calls
    }
}
