//! The processor that code is made for, and the output formats.

use std::sync::Once;

use inkwell::OptimizationLevel;
use inkwell::module::Module;
use inkwell::targets::{
    CodeModel, FileType, InitializationConfig, RelocMode, Target as Backend, TargetMachine, TargetTriple,
};

use super::disassembler::InstructionSet;
use super::{Built, Error, Format, Optimization, Options, bug};
use crate::ir::Program;
use crate::types::{Architecture, MAX_SIZE, Target};

/// The settings of LLVM's target machine, from which each thread makes its own.
pub(super) struct Processor {
    target: Target,
    cpu: String,
    features: String,
    optimization: Optimization,
    /// The variables may lie more than 2 GiB from the code, which x86-64 must be told.
    has_far_data: bool,
}

impl Processor {
    pub fn new(program: &Program, options: &Options) -> Self {
        let cpu = (options.cpu.name(), &*options.cpu.features());
        Self::with(program.types.target(), cpu, options.optimization, data_size(program))
    }

    /// For a processor's name and features, and variables that take `data_size` bytes.
    pub fn with(
        target: Target,
        (cpu, features): (&str, &str),
        optimization: Optimization,
        data_size: u64,
    ) -> Self {
        let has_far_data = target.architecture() == Architecture::X86_64 && data_size > MAX_SIZE;
        initialize(InstructionSet::of(target));
        Self { target, cpu: cpu.to_owned(), features: features.to_owned(), optimization, has_far_data }
    }

    pub fn machine(&self) -> Built<TargetMachine> {
        let triple = TargetMachine::normalize_triple(&TargetTriple::create(self.target.triple()));
        let level = match self.optimization {
            Optimization::O0 => OptimizationLevel::None,
            Optimization::O1 => OptimizationLevel::Less,
            Optimization::O2 | Optimization::Size => OptimizationLevel::Default,
            Optimization::O3 => OptimizationLevel::Aggressive,
        };
        let relocation = if self.target.is_bare_metal() { RelocMode::Static } else { RelocMode::PIC };
        let model = if self.has_far_data { CodeModel::Medium } else { CodeModel::Default };
        let backend =
            Backend::from_triple(&triple).map_err(|message| Error::Internal(message.to_string()))?;
        backend
            .create_target_machine(&triple, &self.cpu, &self.features, level, relocation, model)
            .map_or_else(|| bug("no target machine"), Ok)
    }
}

/// The bytes that a program's globals take.
pub(super) fn data_size(program: &Program) -> u64 {
    program.globals.iter().map(|global| program.types.size(global.ty)).sum()
}

/// Registers LLVM's back end, once.
pub(super) fn initialize(set: InstructionSet) {
    static ONCE: [Once; 3] = [const { Once::new() }; 3];
    let config = InitializationConfig::default();
    match set {
        InstructionSet::X86_64 => ONCE[0].call_once(|| Backend::initialize_x86(&config)),
        InstructionSet::Aarch64 => ONCE[1].call_once(|| Backend::initialize_aarch64(&config)),
        InstructionSet::Arm | InstructionSet::Thumb => ONCE[2].call_once(|| Backend::initialize_arm(&config)),
    }
}

/// Assembler text that every module of the target starts with.
pub(super) fn module_assembly(target: Target) -> &'static str {
    // Unwind tables name these routines of the unwinder. A strong reference would make every
    // program need libgcc_s, and a program that does unwind has them anyway.
    match target.architecture() {
        Architecture::Armv7 => ".weak __aeabi_unwind_cpp_pr0, __aeabi_unwind_cpp_pr1\n",
        _ => "",
    }
}

pub(super) fn emit(module: &Module, machine: &TargetMachine, format: Format) -> Built<Vec<u8>> {
    let buffer = match format {
        Format::LlvmIr => return Ok(module.print_to_string().to_bytes().to_vec()),
        Format::Bitcode => Ok(module.write_bitcode_to_memory()),
        Format::Assembly => machine.write_to_memory_buffer(module, FileType::Assembly),
        Format::Object => machine.write_to_memory_buffer(module, FileType::Object),
    };
    buffer.map(|buffer| buffer.as_slice().to_vec()).map_err(|message| Error::Internal(message.to_string()))
}
