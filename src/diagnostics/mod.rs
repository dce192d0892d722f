//! Errors and warnings. A stage reports a problem as data; a table here words it.

mod advice;
mod excerpt;
mod explain;
mod fixes;
mod phrases;
mod render;

pub(crate) use advice::{Advice, translation};
pub use codespan_reporting::term::termcolor;
pub use explain::explain;
pub use render::{Format, render};

use crate::source::Span;

/// Declares an enum of problems, each with its stable code and its wording.
/// A code that starts with `W` is a warning's.
macro_rules! problems {
    ($(#[$doc:meta])* $enum:ident:
     $($code:literal $variant:ident $({ $($field:ident: $ty:ty),* $(,)? })? => $wording:expr;)*) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub enum $enum {
            $($variant $({ $($field: $ty),* })?,)*
        }

        impl $crate::diagnostics::Problem for $enum {
            const CODES: &'static [&'static str] = &[$($code),*];

            fn word(self) -> (&'static str, $crate::diagnostics::Wording) {
                match self {
                    $(Self::$variant $({ $($field),* })? => ($code, $wording),)*
                }
            }
        }
    };
}

/// Starts a [`Wording`] from a format string.
macro_rules! say {
    ($($format:tt)*) => {
        $crate::diagnostics::Wording::new(format!($($format)*))
    };
}

// After the macros, which it uses.
mod check_problems;
mod codegen_problems;
mod lint_problems;
mod project_problems;
mod syntax_problems;
mod task_problems;

pub(crate) use check_problems::CheckProblem;
pub(crate) use codegen_problems::CodegenProblem;
pub(crate) use lint_problems::LintProblem;
pub(crate) use project_problems::{PARTIAL_LIBRARIES, ProjectProblem};
pub(crate) use syntax_problems::SyntaxProblem;
pub(crate) use task_problems::{Danger, TaskProblem, TaskUse};

/// A mistake as data, which a table puts into words.
pub trait Problem {
    const CODES: &'static [&'static str];

    fn word(self) -> (&'static str, Wording);
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wording {
    pub message: String,
    /// Stands under the place.
    pub label: String,
    /// Other places that bear on the problem.
    pub related: Vec<(Span, String)>,
    /// What to do about it.
    pub help: Vec<String>,
}

impl Wording {
    pub fn new(message: String) -> Self {
        Self { message, ..Self::default() }
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn related_if(self, span: Option<Span>, label: &str) -> Self {
        span.into_iter().fold(self, |wording, span| wording.related(span, label))
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.help_if(Some(help))
    }

    pub fn help_if(mut self, help: Option<impl Into<String>>) -> Self {
        self.help.extend(help.map(Into::into));
        self
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A worded problem at a place in the source.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    pub span: Span,
    pub wording: Wording,
}

impl Diagnostic {
    pub fn new(span: Span, problem: impl Problem) -> Self {
        let (code, wording) = problem.word();
        let severity = if code.starts_with('W') { Severity::Warning } else { Severity::Error };
        Self { code, severity, span, wording }
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
