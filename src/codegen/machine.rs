//! The processor that code is made for, and the output formats.

use std::io::Read;
use std::os::fd::AsRawFd;
use std::sync::Once;

use inkwell::OptimizationLevel;
use inkwell::module::Module;
use inkwell::targets::{
    CodeModel, FileType, InitializationConfig, RelocMode, Target as Backend, TargetMachine, TargetTriple,
};

use super::{Built, Error, Format, Optimization, Options, bug};
use crate::ir::Program;
use crate::types::{Architecture, MAX_SIZE, Target};

#[derive(Clone)]
pub(super) struct Processor {
    target: Target,
    cpu: String,
    features: String,
    optimization: Optimization,
    /// The variables may lie more than 2 GiB from the code, which x86-64 must be told.
    has_far_data: bool,
}

impl Processor {
    pub fn new(program: &Program, options: &Options) -> Built<Self> {
        let target = program.types.target();
        let data: u64 = program.globals.iter().map(|global| program.types.size(global.ty)).sum();
        let has_far_data = target.architecture() == Architecture::X86_64 && data > MAX_SIZE;
        initialize(target);
        let (cpu, features) = match target.architecture() {
            Architecture::X86_64 => ("x86-64", ""),
            Architecture::Aarch64 => ("generic", "+neon"),
            Architecture::Armv7 => ("generic", "+vfp3,+neon"),
            Architecture::Armv7M => ("cortex-m3", ""),
            Architecture::Armv7EM if target.is_hard_float() => ("cortex-m4", ""),
            Architecture::Armv7EM => ("cortex-m4", "-fpregs"),
            Architecture::Armv8M => ("cortex-m33", "-dsp"),
            Architecture::Armv6M => ("cortex-m0", "+strict-align"),
        };
        let mut processor = Self {
            target,
            cpu: cpu.to_owned(),
            features: features.to_owned(),
            optimization: options.optimization,
            has_far_data,
        };
        match options.cpu.as_deref() {
            None => {}
            Some("native") if target == Target::HOST => {
                processor.cpu = TargetMachine::get_host_cpu_name().to_string();
                processor.features = TargetMachine::get_host_cpu_features().to_string();
            }
            Some(cpu) => {
                processor.cpu = cpu.to_owned();
                if !suits(target, cpu) || !processor.is_known(cpu) {
                    return Err(Error::UnknownCpu(cpu.to_owned()));
                }
            }
        }
        for feature in options
            .features
            .iter()
            .flat_map(|list| list.split(','))
            .map(str::trim)
            .filter(|feature| !feature.is_empty())
        {
            let signed =
                if feature.starts_with(['+', '-']) { feature.to_owned() } else { format!("+{feature}") };
            let is_needed = target.architecture() == Architecture::X86_64
                && matches!(&*signed, "-sse" | "-sse2" | "-64bit" | "+soft-float");
            if is_needed || !(Self { features: signed.clone(), ..processor.clone() }).is_known(&signed[1..]) {
                return Err(Error::UnknownFeature(feature.to_owned()));
            }
            processor.features = [processor.features, signed].join(",").trim_start_matches(',').to_owned();
        }
        Ok(processor)
    }

    /// LLVM's C interface cannot be asked whether it knows a name. It only complains on standard
    /// error and carries on, so that is where the answer is read.
    fn is_known(&self, name: &str) -> bool {
        let is_plain = name.len() < 64
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
        is_plain
            && !matches!(name, "" | "help" | "cpuhelp")
            && complaints(|| drop(self.machine())).is_ok_and(|text| text.is_empty())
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

/// Whether a processor that LLVM may know can run the target's C library and runtime.
fn suits(target: Target, cpu: &str) -> bool {
    const ONLY_32_BITS: [&str; 13] = [
        "i386", "i486", "i586", "i686", "pentium", "k6", "athlon-", "geode", "c3", "winchip", "lakemont",
        "yonah", "prescott",
    ];
    match target.architecture() {
        Architecture::X86_64 => {
            cpu == "athlon-fx" || !(cpu == "athlon" || ONLY_32_BITS.iter().any(|old| cpu.starts_with(old)))
        }
        Architecture::Aarch64 => true,
        Architecture::Armv7 => cpu.starts_with("cortex-a") || matches!(cpu, "generic" | "krait"),
        Architecture::Armv7M | Architecture::Armv7EM | Architecture::Armv8M => cpu
            .strip_prefix("cortex-m")
            .is_some_and(|model| matches!(model, "4" | "7" | "33" | "35p" | "52" | "55" | "85")),
        Architecture::Armv6M => cpu.starts_with("cortex-m") || cpu == "sc000",
    }
}

fn initialize(target: Target) {
    static ONCE: [Once; 3] = [const { Once::new() }; 3];
    let config = InitializationConfig { disassembler: false, ..InitializationConfig::default() };
    match target.architecture() {
        Architecture::X86_64 => ONCE[0].call_once(|| Backend::initialize_x86(&config)),
        Architecture::Aarch64 => ONCE[1].call_once(|| Backend::initialize_aarch64(&config)),
        _ => ONCE[2].call_once(|| Backend::initialize_arm(&config)),
    }
}

/// What `work` writes on standard error, which must be less than a pipe holds.
fn complaints(work: impl FnOnce()) -> std::io::Result<String> {
    let (mut reader, writer) = std::io::pipe()?;
    let saved = std::os::fd::AsFd::as_fd(&std::io::stderr()).try_clone_to_owned()?;
    // SAFETY: both descriptors are open, and standard error is put back before this returns.
    unsafe { libc::dup2(writer.as_raw_fd(), libc::STDERR_FILENO) };
    work();
    // SAFETY: as above.
    unsafe { libc::dup2(saved.as_raw_fd(), libc::STDERR_FILENO) };
    drop(writer);
    let mut text = String::new();
    reader.read_to_string(&mut text).map(|_| text)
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
