//! Checks `--cpu` and `--features` against the target.
//!
//! The runtime and the C library are compiled for the target's baseline, so the processor must have
//! at least that. A Cortex-M must also have all that the features ask for.

mod extensions;
mod features;

use std::io::Read;
use std::os::fd::{AsFd, AsRawFd};

use inkwell::targets::TargetMachine;

use super::disassembler::{Disassembler, InstructionSet};
use crate::types::{Architecture, CortexM, Fpu, Target};
use extensions::Extension;

/// A processor, with its features, that can run a target's code.
#[derive(Clone, Debug)]
pub struct Cpu {
    target: Target,
    name: String,
    /// Each starts with its sign, and a later one wins.
    features: Vec<String>,
}

/// Why `--cpu` or `--features` cannot be used.
#[derive(Debug)]
pub enum CpuError {
    UnknownCpu(String),
    UnknownFeature(String),
    /// `--cpu native` for another processor than this one.
    NotNative,
    /// `option` is the culprit as it was typed, and `reason` a sentence.
    Unsuitable {
        option: String,
        reason: String,
    },
}

impl Cpu {
    /// The processor that the target is compiled for when the user names none.
    pub fn default_for(target: Target) -> Self {
        let (name, features): (_, &[_]) = match target.architecture() {
            Architecture::X86_64 => ("x86-64", &[]),
            Architecture::Aarch64 => ("generic", &["+neon"]),
            Architecture::Armv7 => ("generic", &["+vfp3", "+neon"]),
            Architecture::Armv6M => ("cortex-m0", &[]),
            Architecture::Armv7M => ("cortex-m3", &[]),
            Architecture::Armv7EM => ("cortex-m4", &[]),
            // The DSP extension is an option of this core.
            Architecture::Armv8M => ("cortex-m33", &["-dsp"]),
        };
        Self::named(target, name).with(features)
    }

    /// The processor for `--cpu name` and the comma-separated `--features`.
    pub fn select(target: Target, name: Option<&str>, features: Option<&str>) -> Result<Self, CpuError> {
        let plain = match name {
            None => Self::default_for(target),
            Some("generic") if target.architecture() != Architecture::X86_64 => Self::default_for(target),
            Some("native") if !target.is_native() => return Err(CpuError::NotNative),
            Some("native") => {
                let features = TargetMachine::get_host_cpu_features().to_string();
                let cpu = Self::named(target, &TargetMachine::get_host_cpu_name().to_string());
                cpu.with(&features.split_terminator(',').collect::<Vec<_>>())
            }
            Some(name) => {
                let cpu = Self::named(target, name);
                if !cpu.knows(name) {
                    return Err(CpuError::UnknownCpu(name.to_owned()));
                }
                if let Some(reason) = cpu.shortcoming() {
                    return Err(CpuError::Unsuitable { option: format!("--cpu {name}"), reason });
                }
                cpu
            }
        };
        let Some(list) = features else { return Ok(plain) };

        let mut cpu = plain.clone();
        for given in list.split(',').map(str::trim).filter(|feature| !feature.is_empty()) {
            let feature = if given.starts_with(['+', '-']) { given.to_owned() } else { format!("+{given}") };
            if let Some(reason) = features::obstacle(target, &feature) {
                let option = format!("--features {feature}");
                return Err(CpuError::Unsuitable { option, reason: reason.to_owned() });
            }
            if !plain.clone().with(&[&feature]).knows(&feature[1..]) {
                return Err(CpuError::UnknownFeature(given.to_owned()));
            }
            let implied = (feature == "+soft-float").then(|| "-fpregs".to_owned());
            cpu.features.extend([feature].into_iter().chain(implied));
        }
        // Processors without NEON usually have 16 double registers, and LLVM's `vfp3` and `vfp4` mean 32.
        if target.architecture() == Architecture::Armv7
            && cpu.setting("d32").is_none()
            && !cpu.has(extensions::NEON)
        {
            cpu = cpu.with(&["-d32"]);
        }
        let model = name.filter(|&name| name != "generic");
        match cpu.shortcoming().or_else(|| cpu.excess(model)).or_else(|| cpu.contradiction()) {
            Some(reason) => Err(CpuError::Unsuitable { option: format!("--features {list}"), reason }),
            None => Ok(cpu),
        }
    }

    /// For a Cortex-M: what decides which builds of the C library and the runtime suit it.
    pub fn cortex_m(&self) -> Option<CortexM> {
        let mut processor = self.disassembler().filter(|_| self.target.is_bare_metal())?;
        let mut has = |extension: Extension| extension.is_in(&mut processor);
        let fpu = match has(extensions::FPU_REGISTERS) {
            true if has(extensions::DOUBLE) && has(extensions::FPV5) => Some(Fpu::Double),
            true => Some(Fpu::Single),
            false => None,
        };
        Some(CortexM { fpu, needs_aligned_access: self.setting("strict-align") == Some(true) })
    }

    /// LLVM's name for it.
    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// LLVM's feature string.
    pub(super) fn features(&self) -> String {
        // Some models have these by default, and they flush tiny reals to zero.
        let inexact = match self.target.architecture() {
            Architecture::X86_64 | Architecture::Aarch64 => None,
            Architecture::Armv7 => Some("-neonfp"),
            _ => Some("-mve.fp"),
        };
        self.features.iter().map(String::as_str).chain(inexact).collect::<Vec<_>>().join(",")
    }

    fn named(target: Target, name: &str) -> Self {
        let mut features = Vec::new();
        if target.architecture() == Architecture::Armv7 && name == "generic" {
            features.push("+armv7-a");
        }
        // The soft-float C library's start-up code leaves an FPU switched off.
        features.extend((!target.is_hard_float()).then_some("-fpregs"));
        features.extend((target.architecture() == Architecture::Armv6M).then_some("+strict-align"));
        Self { target, name: name.to_owned(), features: Vec::new() }.with(&features)
    }

    fn with(mut self, features: &[&str]) -> Self {
        self.features.extend(features.iter().map(|&feature| feature.to_owned()));
        self
    }

    /// Whether a feature was last switched on or off, if either.
    fn setting(&self, name: &str) -> Option<bool> {
        self.features.iter().rfind(|feature| &feature[1..] == name).map(|feature| feature.starts_with('+'))
    }

    fn has(&self, extension: Extension) -> bool {
        self.disassembler().is_some_and(|mut processor| extension.is_in(&mut processor))
    }

    fn disassembler(&self) -> Option<Disassembler> {
        Disassembler::new(InstructionSet::of(self.target), &self.name, &self.features())
    }

    /// Whether LLVM knows `name`, which is the model or the last feature. Its C interface cannot be
    /// asked. It only complains on standard error and carries on, so that is where the answer is read.
    fn knows(&self, name: &str) -> bool {
        let is_plain = name.len() < 64
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
        is_plain
            && !matches!(name, "" | "help" | "cpuhelp")
            && captured_stderr(|| drop(self.disassembler())).is_ok_and(|text| text.is_empty())
    }

    /// Why the processor cannot run the target's C library and runtime, if it cannot.
    fn shortcoming(&self) -> Option<String> {
        if self.target.architecture() == Architecture::X86_64 {
            return is_32_bit_x86(&self.name).then(|| "it is a 32-bit processor".to_owned());
        }
        let mut processor = self.disassembler()?;
        if self.target.architecture() == Architecture::Armv7 {
            if extensions::M_PROFILE.is_in(&mut processor) || extensions::V8_1_M.is_in(&mut processor) {
                return Some("a Cortex-M cannot run Linux's code".to_owned());
            }
            if self.name.starts_with("cortex-r") {
                return Some("code for a Cortex-R cannot be linked with the target's libraries".to_owned());
            }
        }
        let missing =
            extensions::required(self.target).into_iter().find(|each| !each.is_in(&mut processor))?;
        Some(format!("the target's C library and runtime need {}", missing.name))
    }

    /// What the features ask of a Cortex-M that `model` lacks. With no model, they may ask for what
    /// the most capable core that has this as its nearest target has.
    fn excess(&self, model: Option<&str>) -> Option<String> {
        let most_capable = match self.target.architecture() {
            Architecture::X86_64 | Architecture::Aarch64 | Architecture::Armv7 => return None,
            Architecture::Armv6M => "cortex-m0",
            Architecture::Armv7M => "cortex-m3",
            Architecture::Armv7EM => "cortex-m7",
            Architecture::Armv8M => "cortex-m33",
        };
        let model = model.unwrap_or(most_capable);
        let mut real = Disassembler::new(InstructionSet::of(self.target), model, "")?;
        if self.setting("strict-align") == Some(false) && !extensions::THUMB2.is_in(&mut real) {
            return Some(format!("a {model} faults on an unaligned access"));
        }
        // This shows in no instruction until the core has the encoding for it.
        if self.setting("hwdiv") == Some(true) && !extensions::DIVISION.is_in(&mut real) {
            return Some(format!("a {model} lacks {}", extensions::DIVISION.name));
        }
        let mut asked = self.disassembler()?;
        let extra =
            extensions::OPTIONAL.into_iter().find(|each| each.is_in(&mut asked) && !each.is_in(&mut real))?;
        Some(format!("a {model} lacks {}", extra.name))
    }

    /// A feature that is on without the instructions that it builds on. LLVM would abort.
    fn contradiction(&self) -> Option<String> {
        if matches!(self.target.architecture(), Architecture::X86_64 | Architecture::Aarch64) {
            return None;
        }
        let is_on = |name| self.setting(name) == Some(true);
        if is_on("lob") && !self.has(extensions::V8_1_M) {
            return Some(format!("low-overhead loops need {}", extensions::V8_1_M.name));
        }
        // Helium has a use of its own for the registers.
        let needs_fpu =
            self.has(extensions::FPU_REGISTERS) && (is_on("fp64") || !self.has(extensions::HELIUM));
        (needs_fpu && !self.has(extensions::SINGLE)).then(|| {
            "it names no whole FPU; that is `+vfp4d16sp` for single precision, or `+fp-armv8d16` for double"
                .to_owned()
        })
    }
}

/// The disassembler knows every x86 instruction whatever the processor, so these go by name.
fn is_32_bit_x86(name: &str) -> bool {
    const FAMILIES: [&str; 13] = [
        "i386", "i486", "i586", "i686", "pentium", "k6", "athlon-", "geode", "c3", "winchip", "lakemont",
        "yonah", "prescott",
    ];
    name != "athlon-fx" && (name == "athlon" || FAMILIES.iter().any(|family| name.starts_with(family)))
}

/// What `work` writes on standard error, which must be less than a pipe holds.
fn captured_stderr(work: impl FnOnce()) -> std::io::Result<String> {
    let (mut reader, writer) = std::io::pipe()?;
    let saved = std::io::stderr().as_fd().try_clone_to_owned()?;
    // SAFETY: both descriptors are open, and standard error is put back before this returns.
    unsafe { libc::dup2(writer.as_raw_fd(), libc::STDERR_FILENO) };
    work();
    // SAFETY: as above.
    unsafe { libc::dup2(saved.as_raw_fd(), libc::STDERR_FILENO) };
    drop(writer);
    let mut text = String::new();
    reader.read_to_string(&mut text).map(|_| text)
}
