//! The wording of the warning about a variable that tasks of two priorities share.

use super::Wording;
use crate::source::{Name, Span};

problems! {
    /// What the pass over the tasks finds.
    TaskProblem:

    "W0701" Shared { variable: String, danger: Danger, low: TaskUse, high: TaskUse, is_at_use: bool } =>
        word_shared(&variable, danger, low, high, is_at_use);
}

/// What can go wrong when the task of higher priority interrupts the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Danger {
    /// The value takes the interrupted task several steps to read or write.
    Torn,
    /// The interrupted task stores a value that it computed from an older one.
    LostUpdate,
    /// The interrupted task sets some bits, by storing all their neighbours too.
    Neighbours,
    BothWriteImage,
}

/// What one task does with the variable, and where.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TaskUse {
    pub task: Name,
    pub is_write: bool,
    pub span: Span,
}

impl TaskUse {
    fn verb(self) -> &'static str {
        if self.is_write { "writes" } else { "reads" }
    }
}

/// The warning stands at the use by `low` if `is_at_use`, and else at that task.
fn word_shared(variable: &str, danger: Danger, low: TaskUse, high: TaskUse, is_at_use: bool) -> Wording {
    let (slow, fast) = (low.task, high.task);
    let (risk, step, help) = match danger {
        Danger::Torn => (
            "could tear",
            format!("{slow} {} it in several steps", low.verb()),
            "give the tasks one priority, or hand the value over with a flag and allow this warning",
        ),
        Danger::LostUpdate => (
            "could lose a write",
            format!("{slow} may store a value here that is out of date"),
            "give the tasks one priority, or let only one of them write it",
        ),
        Danger::Neighbours => (
            "could tear",
            format!("to set some bits, {slow} stores those beside them too"),
            "give the tasks one priority, or let each write bytes of its own",
        ),
        Danger::BothWriteImage => (
            "could lose a write",
            format!("{slow} writes it here"),
            "let only one task write it; otherwise the last run to end that has changed it wins",
        ),
    };
    let wording =
        say!("under `--preempt`, `{variable}` {risk} when the task {fast} interrupts the task {slow}");
    let wording = if is_at_use {
        wording.label(step)
    } else {
        wording.label("the task that is interrupted").related(low.span, step)
    };
    wording.related(high.span, format!("{fast} {} it here", high.verb())).help(help)
}
