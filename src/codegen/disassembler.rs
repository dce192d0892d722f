//! LLVM's disassembler, which tells what machine code does, and which instructions a processor has.

use std::ffi::{CStr, CString, c_char};
use std::ptr;

use inkwell::llvm_sys::disassembler::{
    LLVMCreateDisasmCPUFeatures, LLVMDisasmContextRef, LLVMDisasmDispose, LLVMDisasmInstruction,
    LLVMDisassembler_Option_AsmPrinterVariant, LLVMSetDisasmOptions,
};

use super::machine;
use crate::types::{Architecture, Target};

/// An encoding of instructions. One 32-bit ARM program may mix `Arm` and `Thumb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum InstructionSet {
    X86_64,
    Aarch64,
    Arm,
    Thumb,
}

impl InstructionSet {
    /// One that every processor of the target has.
    pub fn of(target: Target) -> Self {
        match target.architecture() {
            Architecture::X86_64 => Self::X86_64,
            Architecture::Aarch64 => Self::Aarch64,
            _ => Self::Thumb,
        }
    }
}

/// Turns machine code into assembler text, in Intel's syntax on x86-64.
pub struct Disassembler(LLVMDisasmContextRef);

impl Disassembler {
    /// One that knows the instructions of the newest processors of a family.
    pub fn for_any_cpu(set: InstructionSet, is_cortex_m: bool) -> Option<Self> {
        match set {
            InstructionSet::X86_64 => Self::new(set, "x86-64", ""),
            InstructionSet::Aarch64 => Self::new(set, "generic", "+all"),
            // Without `v8` it refuses libgcc's `strd` to `[sp, #-16]!`, which every core runs.
            _ if is_cortex_m => Self::new(set, "cortex-m85", "+8msecext,+v8"),
            _ => Self::new(set, "cortex-a76", ""),
        }
    }

    /// One that refuses what this processor lacks, except on x86-64.
    pub(super) fn new(set: InstructionSet, cpu: &str, features: &str) -> Option<Self> {
        machine::initialize(set);
        let triple = match set {
            InstructionSet::X86_64 => c"x86_64-unknown-linux-gnu",
            InstructionSet::Aarch64 => c"aarch64-unknown-linux-gnu",
            // With no version, so that only `cpu` and `features` say what there is.
            InstructionSet::Arm => c"arm-unknown-none-eabi",
            InstructionSet::Thumb => c"thumb-unknown-none-eabi",
        };
        let (cpu, features) = (CString::new(cpu).ok()?, CString::new(features).ok()?);
        // SAFETY: the strings are terminated, and LLVM copies them. There are no callbacks.
        let context = unsafe {
            LLVMCreateDisasmCPUFeatures(
                triple.as_ptr(),
                cpu.as_ptr(),
                features.as_ptr(),
                ptr::null_mut(),
                0,
                None,
                None,
            )
        };
        if !context.is_null() && set == InstructionSet::X86_64 {
            // SAFETY: the context is valid.
            unsafe { LLVMSetDisasmOptions(context, LLVMDisassembler_Option_AsmPrinterVariant) };
        }
        (!context.is_null()).then(|| Self(context))
    }

    /// The length and the text of the instruction at the start of `code`, if there is one.
    ///
    /// Thumb code must be decoded in order, since `IT` changes the instructions that follow it.
    pub fn decode(&mut self, code: &[u8], address: u64) -> Option<(usize, String)> {
        let mut text = [0 as c_char; 256];
        // SAFETY: LLVM only reads `code`, within its length, and terminates `text` within its own.
        let length = unsafe {
            let (bytes, size) = (code.as_ptr().cast_mut(), code.len() as u64);
            LLVMDisasmInstruction(self.0, bytes, size, address, text.as_mut_ptr(), text.len())
        };
        // SAFETY: `text` is terminated, as above or because it is still all zero.
        let text = unsafe { CStr::from_ptr(text.as_ptr()) };
        (length > 0).then(|| (length, text.to_string_lossy().trim().to_owned()))
    }
}

impl Drop for Disassembler {
    fn drop(&mut self) {
        // SAFETY: the context is valid, and is not used again.
        unsafe { LLVMDisasmDispose(self.0) };
    }
}
