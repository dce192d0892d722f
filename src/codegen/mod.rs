//! From the IR to machine code, through LLVM.

mod aliasing;
mod analysis;
mod arithmetic;
mod branchless;
mod calls;
mod clock;
mod cpu;
mod data;
mod debug;
mod disassembler;
mod expressions;
mod function;
mod initialize;
mod inlining;
mod loops;
pub mod lto;
mod machine;
mod outlining;
mod partition;
mod pipeline;
mod places;
mod rounding;
mod scalarize;
mod stack_note;
mod statements;
mod text;
mod unit;

use std::cell::Cell;
use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use inkwell::builder::BuilderError;
use inkwell::context::Context;
use inkwell::module::Module;
use inkwell::targets::TargetMachine;
use rayon::prelude::*;

use crate::ir::{FunctionId, Program};
use crate::source::{Sources, Span};
use crate::types::Target;
use analysis::Facts;
pub use cpu::{Cpu, CpuError};
pub use debug::PrefixMap;
pub use disassembler::{Disassembler, InstructionSet};
use machine::Processor;
use partition::Plan;
use unit::Unit;

/// The `-O` level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimization {
    O0,
    O1,
    O2,
    O3,
    Size,
}

/// What the code is written as.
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

impl Exports {
    /// Whether `Only(symbols)` keeps this symbol.
    fn includes(symbols: &HashSet<String>, symbol: &str) -> bool {
        symbol.starts_with("ferrule_") || symbols.contains(symbol)
    }

    /// Whether no other object uses or defines anything of Structured Text's.
    fn is_whole_program(&self) -> bool {
        matches!(self, Self::Only(symbols) if !symbols.iter().any(|symbol| symbol.starts_with("st_")))
    }
}

/// How a program is to be compiled.
#[derive(Clone, Debug)]
pub struct Options {
    pub format: Format,
    pub optimization: Optimization,
    /// With `-g`: the folder that relative source paths start from.
    pub debug_directory: Option<String>,
    pub debug_prefix_map: PrefixMap,
    pub cpu: Cpu,
    pub exports: Exports,
    /// Assembler text for the top of the (first) module.
    pub assembly: String,
}

/// The result of [`compile`].
pub struct Output {
    /// One, but for a large program as `Format::Object`. How it is divided depends on the program
    /// alone. The parts refer to each other by global symbols, and may repeat `Linkage::Shared`
    /// ones in COMDAT groups.
    pub parts: Vec<Vec<u8>>,
    /// The time that each step took, summed over the parts.
    pub timings: Vec<(&'static str, Duration)>,
    /// The functions that were too large to optimise.
    pub unoptimized: Vec<FunctionId>,
}

/// Why no code could be made. A checked program gives no cause for it.
#[derive(Debug)]
pub enum Error {
    /// LLVM refused what we gave it, which is our bug.
    Internal(String),
}

impl From<BuilderError> for Error {
    fn from(error: BuilderError) -> Self {
        Self::Internal(error.to_string())
    }
}

type Built<T> = Result<T, Error>;

/// Something that the IR promises cannot happen.
fn bug<T>(what: &str) -> Built<T> {
    Err(Error::Internal(what.to_owned()))
}

const STEPS: [&str; 3] = ["generate", "optimise", "emit"];

/// Compiles on rayon's current pool. `progress` is told how many parts of how many are done.
pub fn compile(
    program: &Program,
    sources: &Sources,
    options: &Options,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Output, Error> {
    let processor = Processor::new(program, options);
    let plan = Plan::new(program, options);
    let is_optimized = options.optimization != Optimization::O0;
    let mut facts = Facts::new(program, is_optimized && options.exports.is_whole_program());
    if is_optimized {
        facts.summarize(&plan.callees_first);
    }
    let done = AtomicUsize::new(0);
    let compile_part = |part| {
        let result = compile_part(&facts, sources, options, &processor, &plan, part);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, plan.parts);
        result
    };
    progress(0, plan.parts);
    let results: Vec<_> = match plan.parts {
        1 => vec![compile_part(0)?],
        parts => (0..parts).into_par_iter().with_max_len(1).map(compile_part).collect::<Built<_>>()?,
    };
    let timings = STEPS
        .iter()
        .enumerate()
        .map(|(step, &name)| (name, results.iter().map(|part| part.times[step]).sum()))
        .collect();
    let mut unoptimized: Vec<_> = results.iter().flat_map(|part| part.unoptimized.iter().copied()).collect();
    unoptimized.sort();
    unoptimized.dedup();
    Ok(Output { parts: results.into_iter().map(|part| part.bytes).collect(), timings, unoptimized })
}

struct Part {
    bytes: Vec<u8>,
    times: [Duration; 3],
    unoptimized: Vec<FunctionId>,
}

fn compile_part(
    facts: &Facts,
    sources: &Sources,
    options: &Options,
    processor: &Processor,
    plan: &Plan,
    part: usize,
) -> Built<Part> {
    let (start, program) = (Instant::now(), facts.program);
    let (context, machine) = (Context::create(), processor.machine()?);
    let (module, unoptimized) =
        Unit::new(&context, &machine, facts, sources, options, plan, part).generate()?;
    module.verify().map_err(|message| Error::Internal(message.to_string()))?;
    CURRENT_SPAN.set(None);
    let generated = Instant::now();
    pipeline::optimize(&module, &machine, options.optimization, program.types.target())?;
    let optimized = Instant::now();
    let bytes = emit_part(&module, &machine, options.format, program.types.target())?;
    Ok(Part { bytes, times: [generated - start, optimized - generated, optimized.elapsed()], unoptimized })
}

fn emit_part(module: &Module, machine: &TargetMachine, format: Format, target: Target) -> Built<Vec<u8>> {
    let mut bytes = machine::emit(module, machine, format)?;
    if format == Format::Object && target.is_bare_metal() {
        stack_note::disown(&mut bytes);
    }
    Ok(bytes)
}

thread_local! {
    static CURRENT_SPAN: Cell<Option<Span>> = const { Cell::new(None) };
}

/// What this thread is compiling, for the report of a panic.
pub fn current_span() -> Option<Span> {
    CURRENT_SPAN.get()
}
