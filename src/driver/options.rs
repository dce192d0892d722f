//! What the user asked of a compilation.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::Failure;
use crate::check::{Checks, Dialect};
use crate::codegen::{Cpu, CpuError, Optimization, PrefixMap};
use crate::diagnostics::{Diagnostic, Format, Severity};
use crate::source::{Defines, Origin, ProjectKind, Sources};
use crate::types::Target;
use crate::{link, lints};

/// The options of every command that reads sources.
pub struct Options {
    pub sources: Vec<PathBuf>,
    pub includes: Vec<PathBuf>,
    pub emit: Emit,
    pub dep_file: Option<PathBuf>,
    pub optimization: Optimization,
    pub debug: bool,
    pub debug_prefix_map: PrefixMap,
    pub jobs: Option<NonZeroUsize>,
    pub dialect: Dialect,
    pub defines: Defines,
    pub checks: Checks,
    /// Objects carry bitcode, and a link optimises those that do as one.
    pub lto: bool,
    pub time_passes: bool,
    pub cpu: Option<String>,
    pub features: Option<String>,
    pub link: link::Options,
    /// With `--soname`: its value, if it has one.
    pub soname: Option<Option<OsString>>,
    pub message_format: Format,
    pub warnings: Warnings,
}

impl Options {
    /// The processor to compile for.
    pub(super) fn cpu(&self) -> Result<Cpu, Failure> {
        select_cpu(self.link.target, self.cpu.as_deref(), self.features.as_deref())
    }
}

/// Checks `--cpu` and `--features`, and words a refusal.
pub(super) fn select_cpu(target: Target, name: Option<&str>, features: Option<&str>) -> Result<Cpu, Failure> {
    let triple = target.triple();
    let unknown = |what: &str, name: &str, listing: &str| {
        Failure::usage(format!("unknown {what} `{name}` for {triple}"))
            .help(format!("the names are LLVM's: `llc -mtriple={triple} {listing}=help` lists them"))
    };
    Cpu::select(target, name, features).map_err(|error| match error {
        CpuError::UnknownCpu(name) => unknown("CPU", &name, "-mcpu"),
        CpuError::UnknownFeature(name) => unknown("feature", &name, "-mattr"),
        CpuError::NotNative => {
            Failure::usage(format!("`--cpu native` means this processor, which is not one for {triple}"))
        }
        CpuError::Unsuitable { option, reason } => {
            let suits = |other: &Target| {
                (other.system(), other.pointer_size()) == (target.system(), target.pointer_size())
                    && (other.is_bare_metal() || other.architecture() == target.architecture())
                    && Cpu::select(*other, name, features).is_ok()
            };
            let advice = match Target::ALL.into_iter().rfind(suits) {
                Some(other) => format!(", as they do `--target {}`", other.triple()),
                None if target.is_bare_metal() && name.is_none() => "; `--cpu` names another core".to_owned(),
                None => String::new(),
            };
            Failure::usage(format!("`{option}` cannot be used for {triple}: {reason}"))
                .help(format!("the processor and its features must suit the target{advice}"))
        }
    })
}

/// What `ferrule build` writes.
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

/// Which warnings are shown, and which are errors.
pub struct Warnings {
    /// Shows those that are matters of taste too.
    pub lint: bool,
    pub allow_all: bool,
    pub deny_all: bool,
    pub allow: Vec<String>,
    pub warn: Vec<String>,
    pub deny: Vec<String>,
}

impl Warnings {
    /// Drops the warnings that are not to be shown, and makes errors of those that are denied.
    pub fn filter(&self, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| {
            // The warnings of an included file or a library are for those who work on it.
            let file = sources.file(diagnostic.span.file);
            let is_ours = file.origin == Origin::Source
                && file.project.is_none_or(|id| sources.project(id).kind != ProjectKind::Library);
            let severity = || self.severity(diagnostic.code).filter(|_| is_ours);
            diagnostic.is_error() || severity().map(|severity| diagnostic.severity = severity).is_some()
        });
    }

    /// Whether any of the warnings of `--lint` would be shown.
    pub fn wants_lints(&self) -> bool {
        lints::OPTIONAL.iter().any(|code| self.severity(code).is_some())
    }

    /// How to report the warning with this code, if at all. A rule for the code beats one for all
    /// warnings, and among its own rules the strictest wins.
    pub fn severity(&self, code: &str) -> Option<Severity> {
        let listed = |codes: &[String]| codes.iter().any(|each| each == code);
        if listed(&self.deny) {
            Some(Severity::Error)
        } else if listed(&self.warn) {
            Some(Severity::Warning)
        } else if listed(&self.allow) || self.allow_all || (!self.lint && lints::OPTIONAL.contains(&code)) {
            None
        } else if self.deny_all {
            Some(Severity::Error)
        } else {
            Some(Severity::Warning)
        }
    }
}
