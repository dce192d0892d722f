//! What the user asked of a compilation.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::check::{Checks, Dialect};
use crate::codegen::Optimization;
use crate::diagnostics::Format;
use crate::diagnostics::Severity;
use crate::link;

pub struct Options {
    pub sources: Vec<PathBuf>,
    pub includes: Vec<PathBuf>,
    pub emit: Emit,
    pub dep_file: Option<PathBuf>,
    pub optimization: Optimization,
    pub debug: bool,
    pub jobs: Option<NonZeroUsize>,
    pub dialect: Dialect,
    pub checks: Checks,
    pub time_passes: bool,
    pub cpu: Option<String>,
    pub features: Option<String>,
    pub link: link::Options,
    pub message_format: Format,
    pub warnings: Warnings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emit {
    Executable,
    Object,
    StaticLibrary,
    SharedLibrary,
    Assembly,
    LlvmIr,
    Bitcode,
}

pub struct Warnings {
    pub allow_all: bool,
    pub deny_all: bool,
    pub allow: Vec<String>,
    pub warn: Vec<String>,
    pub deny: Vec<String>,
}

impl Warnings {
    /// How to report the warning with this code, if at all. A rule for the code beats one for all
    /// warnings, and among its own rules the strictest wins.
    pub fn severity(&self, code: &str) -> Option<Severity> {
        let listed = |codes: &[String]| codes.iter().any(|each| each == code);
        if listed(&self.deny) {
            Some(Severity::Error)
        } else if listed(&self.warn) {
            Some(Severity::Warning)
        } else if listed(&self.allow) || self.allow_all {
            None
        } else if self.deny_all {
            Some(Severity::Error)
        } else {
            Some(Severity::Warning)
        }
    }
}
