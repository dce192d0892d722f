//! From the IR to machine code, through LLVM.

use std::collections::HashSet;
use std::time::Duration;

use crate::ir::Program;
use crate::source::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimization {
    O0,
    O1,
    O2,
    O3,
    Size,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Object,
    Assembly,
    LlvmIr,
    Bitcode,
}

/// Which of the program's symbols something outside it may use.
#[derive(Clone, Debug)]
pub enum Exports {
    All,
    /// These, and what the runtime looks for. The rest is optimised as a whole program.
    Only(HashSet<String>),
}

#[derive(Clone, Debug)]
pub struct Options {
    pub format: Format,
    pub optimization: Optimization,
    /// With `-g`: the folder that relative source paths start from.
    pub debug_directory: Option<String>,
    /// An LLVM processor name, or `native`.
    pub cpu: Option<String>,
    /// LLVM features, such as `+neon,-crc`.
    pub features: Option<String>,
    pub exports: Exports,
    /// Assembler text for the top of the (first) module.
    pub assembly: String,
}

pub struct Output {
    /// One, but for a large program as `Format::Object`. How it is divided depends on the program
    /// alone. The parts refer to each other by global symbols, and may repeat `Linkage::Shared`
    /// ones in COMDAT groups.
    pub parts: Vec<Vec<u8>>,
    /// The time that each step took, summed over the parts.
    pub timings: Vec<(&'static str, Duration)>,
}

#[derive(Debug)]
pub enum Error {
    UnknownCpu(String),
    UnknownFeature(String),
    /// LLVM refused what we gave it, which is our bug.
    Internal(String),
}

/// Compiles on rayon's current pool. `progress` is told how many parts of how many are done.
pub fn compile(
    _program: &Program,
    _sources: &Sources,
    _options: &Options,
    _progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Output, Error> {
    Err(Error::Internal("code generation is not written yet".to_owned()))
}

/// What this thread is compiling, for the report of a panic.
pub fn current_span() -> Option<Span> {
    None
}
