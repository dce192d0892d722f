//! Runs the pass over a program's tasks, with the code of included files if they run any.

use crate::diagnostics::Diagnostic;
use crate::source::{Origin, Sources};
use crate::syntax::ast;
use crate::tasks::{self, Sharing};
use crate::{check, ir};

/// Completes a program that has no errors, and returns the warnings about its tasks.
pub(super) fn complete(
    program: &mut ir::Program,
    sources: &Sources,
    modules: &[ast::Module],
    options: check::Options,
) -> Vec<Diagnostic> {
    let has_includes = sources.iter().any(|(_, file)| file.origin == Origin::Included);
    let sharing = if has_includes && tasks::has_priorities(program) {
        let mut whole = sources.clone();
        for (id, _) in sources.iter().filter(|(_, file)| file.origin == Origin::Included) {
            whole.file_mut(id).origin = Origin::Source;
        }
        // The included files' own messages are for the builds that compile them.
        Sharing::of(&check::check(&whole, modules, options).program, &whole)
    } else {
        Sharing::of(program, sources)
    };
    program.used_files.extend(&sharing.files);
    tasks::add_plan(program, &sharing);
    sharing.warnings(sources).collect()
}
