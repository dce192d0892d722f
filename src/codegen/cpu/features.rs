//! LLVM's features that are no instructions, but change what the code assumes of all other code.

use crate::types::{Architecture, Target};

const FLOAT_ABI: &str = "the target's C library and runtime pass reals in the FPU's registers";
const MODE: &str = "the processor does not run the target's code in that mode";
const REGISTER: &str = "the target's C library and runtime use that register in another way";
const DATA_IN_CODE: &str = "the runtime reads constants that lie among its instructions";
const SUPPORT: &str = "it needs support from the system that the target does not have";
const SUBNORMALS: &str = "those instructions flush tiny reals to zero, which changes results";

/// Why `feature`, which starts with its sign, cannot be used for `target`, if that is so.
pub fn obstacle(target: Target, feature: &str) -> Option<&'static str> {
    let starts = |prefix: &str| feature.starts_with(prefix);
    Some(match (target.architecture(), feature) {
        (_, "+soft-float") if target.is_hard_float() => FLOAT_ABI,
        (_, "+tagged-globals") => SUPPORT,

        (Architecture::X86_64, "-sse" | "-sse2") => FLOAT_ABI,
        (Architecture::X86_64, "-64bit" | "-64bit-mode" | "+32bit-mode" | "+16bit-mode" | "+x32") => MODE,
        (Architecture::X86_64, "+retpoline-external-thunk") => SUPPORT,
        (Architecture::X86_64, _) => return None,

        (Architecture::Aarch64, "+reserve-x18") => return None,
        (Architecture::Aarch64, _) if starts("+reserve-x") || starts("+call-saved-") => REGISTER,
        (Architecture::Aarch64, _) => return None,

        (_, "+execute-only") => DATA_IN_CODE,
        (_, "+big-endian-instructions") => MODE,
        (_, "+neonfp" | "+mve.fp") => SUBNORMALS,
        (Architecture::Armv7, "+noarm") => MODE,
        (Architecture::Armv7, _) => return None,
        (_, "-thumb-mode" | "-noarm" | "+aclass" | "+rclass") => MODE,
        (_, "+armv7-r" | "+armv8-r" | "+virtualization") => MODE,
        _ => return None,
    })
}
