//! Which instructions an ARM processor has.
//!
//! LLVM's features imply one another, and its C interface does not give the result. Its
//! disassembler does: it decodes an instruction only if the processor has it.

use crate::codegen::disassembler::Disassembler;
use crate::types::{Architecture, Target};

/// A group of instructions, known by one of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Extension {
    /// Completes "it lacks …".
    pub name: &'static str,
    /// The Thumb encoding, in the order of memory.
    code: &'static [u8],
    text: &'static str,
}

const fn extension(name: &'static str, code: &'static [u8], text: &'static str) -> Extension {
    Extension { name, code, text }
}

pub const M_PROFILE: Extension = extension("the Cortex-M profile", b"\xef\xf3\x10\x80", "mrs\tr0, primask");
const V6: Extension = extension("ARMv6's instructions", b"\x00\xba", "rev");
pub const THUMB2: Extension = extension("Thumb-2", b"\x00\xfb\x00\x00", "mla");
const WIDE_MOVES: Extension = extension("MOVW and MOVT", b"\x40\xf2\x00\x00", "movw");
const V7: Extension = extension("ARMv7's instructions", b"\x90\xf9\x00\xf0", "pli");
pub const DIVISION: Extension = extension("integer division", b"\x90\xfb\xf0\xf0", "sdiv");
const DSP: Extension = extension("the DSP extension", b"\x80\xfa\x40\xf0", "uadd8");
const ACQUIRE: Extension = extension("ARMv8's loads and stores", b"\xd0\xe8\xaf\x0f", "lda");
const V8_A: Extension = extension("ARMv8-A's instructions", b"\x80\xba", "hlt");
pub const V8_1_M: Extension = extension("ARMv8.1-M's instructions", b"\x51\xea\x02\x80", "csel");
pub const FPU_REGISTERS: Extension = extension("an FPU", b"\x00\xee\x10\x0a", "vmov");
pub const SINGLE: Extension = extension("an FPU", b"\x30\xee\x00\x0a", "vadd.f32");
pub const DOUBLE: Extension = extension("a double-precision FPU", b"\x30\xee\x00\x0b", "vadd.f64");
const HALF: Extension = extension("a half-precision FPU", b"\x30\xee\x00\x09", "vadd.f16");
const VFP3: Extension = extension("VFPv3", b"\xb7\xee\x00\x0a", "vmov.f32");
const VFP4: Extension = extension("VFPv4", b"\xa0\xee\x00\x0a", "vfma.f32");
pub const FPV5: Extension = extension("FPv5", b"\x80\xfe\x00\x0a", "vmaxnm.f32");
const D32: Extension = extension("the registers D16 to D31", b"\x41\xec\x30\x0b", "vmov\td16");
pub const NEON: Extension = extension("NEON", b"\x20\xef\x00\x08", "vadd.i32");
pub const HELIUM: Extension = extension("Helium", b"\x71\xfe\x4d\x0f", "vpst");
/// In AArch64's encoding.
const AARCH64_FPU: Extension = extension("an FPU", b"\x00\x28\x60\x1e", "fadd");

/// All that a Cortex-M may or may not have, the most telling first.
pub const OPTIONAL: [Extension; 17] = [
    NEON,
    HELIUM,
    V8_A,
    V8_1_M,
    FPU_REGISTERS,
    SINGLE,
    D32,
    DOUBLE,
    HALF,
    VFP3,
    VFP4,
    FPV5,
    THUMB2,
    V7,
    WIDE_MOVES,
    DIVISION,
    DSP,
];

/// What the target's runtime, C library and calling convention use.
pub fn required(target: Target) -> Vec<Extension> {
    let v7_m = [M_PROFILE, THUMB2, V7, DIVISION];
    let fpu: &[_] = if target.is_hard_float() { &[SINGLE, VFP4] } else { &[] };
    match target.architecture() {
        Architecture::X86_64 => Vec::new(),
        Architecture::Aarch64 => vec![AARCH64_FPU],
        Architecture::Armv7 => vec![V7, THUMB2, DSP, SINGLE, DOUBLE, VFP3],
        Architecture::Armv6M => vec![M_PROFILE, V6],
        Architecture::Armv7M => v7_m.to_vec(),
        Architecture::Armv7EM => [&v7_m[..], &[DSP], fpu].concat(),
        Architecture::Armv8M => [&v7_m[..], &[ACQUIRE], fpu, &[FPV5]].concat(),
    }
}

impl Extension {
    pub fn is_in(self, processor: &mut Disassembler) -> bool {
        processor.decode(self.code, 0).is_some_and(|(_, text)| text.starts_with(self.text))
    }
}
