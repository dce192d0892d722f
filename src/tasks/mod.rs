//! What follows from a program's tasks: which variables they share, and the runtime's plan for
//! running them. It is a pass over the finished IR.

mod hazards;
mod memory;
mod plan;
mod region;
mod uses;
mod variables;

use std::collections::BTreeSet;

pub use plan::add_plan;

use crate::diagnostics::{Diagnostic, TaskProblem};
use crate::ir::Program;
use crate::source::{FileId, Origin, Sources};

/// The code of the warnings, which matter only if tasks interrupt one another.
pub const WARNING: &str = "W0701";

/// What tasks of different priorities share.
#[derive(Default)]
pub struct Sharing {
    hazards: Vec<hazards::Hazard>,
    contested: BTreeSet<hazards::ImageValue>,
    /// The files whose code the tasks run. A change to any may change the findings.
    pub files: BTreeSet<FileId>,
}

/// Whether any task could interrupt another.
pub fn has_priorities(program: &Program) -> bool {
    program.tasks.last().is_some_and(|task| task.rank > 0)
}

impl Sharing {
    /// Sees only the functions that have a body in `program`.
    pub fn of(program: &Program, sources: &Sources) -> Self {
        if !has_priorities(program) {
            return Self::default();
        }
        let uses = uses::find(program, sources);
        let (hazards, contested) = hazards::find(program, &uses.by_task);
        Self { hazards, contested, files: uses.files }
    }

    /// Each stands in a file that is being compiled: at the interrupted statement, or else at its task.
    pub fn warnings(&self, sources: &Sources) -> impl Iterator<Item = Diagnostic> {
        self.hazards.iter().map(|hazard| {
            let hazards::Hazard { variable, danger, low, high, low_task } = hazard.clone();
            let is_ours = sources.file(low.span.file).origin == Origin::Source;
            let span = if is_ours { low.span } else { low_task };
            Diagnostic::new(span, TaskProblem::Shared { variable, danger, low, high, is_at_use: is_ours })
        })
    }
}
