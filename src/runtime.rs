//! The C runtime, compiled for each target by the build script.

use crate::types::{Architecture, CortexM, Target};

/// `ferrule_rt.h`, the runtime's interface for C and C++ hosts.
pub const HEADER: &str = include_str!("../runtime-c/include/ferrule_rt.h");

macro_rules! variant {
    ($name:literal, $extension:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name, $extension))
    };
}

// One Linux build serves glibc and musl.
macro_rules! built_for {
    ($target:expr, $extension:literal) => {
        match $target.architecture() {
            Architecture::X86_64 => variant!("x86_64", $extension),
            Architecture::Aarch64 => variant!("aarch64", $extension),
            Architecture::Armv7 => variant!("armv7", $extension),
            Architecture::Armv6M => variant!("v6m", $extension),
            Architecture::Armv7EM if $target.is_hard_float() => variant!("v7em-hard", $extension),
            Architecture::Armv7M | Architecture::Armv7EM => variant!("v7m", $extension),
            Architecture::Armv8M => variant!("v8m-hard", $extension),
        }
    };
}

/// The contents of `libferrule_rt.a`.
pub fn archive(target: Target, cortex_m: Option<CortexM>) -> &'static [u8] {
    match cortex_m.is_some_and(|core| core.needs_aligned_access) {
        true if target.is_hard_float() => variant!("v7m-hard-aligned", ".a"),
        true => variant!("v6m", ".a"),
        false => built_for!(target, ".a"),
    }
}

/// The hot string functions as LLVM bitcode, for the optimiser to inline. The archive defines them
/// too, along with the functions that they call.
pub fn bitcode(target: Target) -> &'static [u8] {
    built_for!(target, ".bc")
}
