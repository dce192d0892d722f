//! The C runtime, compiled for each target by the build script.

use crate::types::Target;

/// `ferrule_rt.h`, the runtime's interface for C and C++ hosts.
pub const HEADER: &str = include_str!("../runtime-c/include/ferrule_rt.h");

macro_rules! built_for {
    ($target:expr, $extension:literal) => {
        match $target {
            Target::X86_64Linux => built_for!(@"x86_64-unknown-linux-gnu", $extension),
            Target::Aarch64Linux => built_for!(@"aarch64-unknown-linux-gnu", $extension),
            Target::Armv7Linux => built_for!(@"armv7-unknown-linux-gnueabihf", $extension),
            Target::CortexM4 => built_for!(@"thumbv7em-none-eabihf", $extension),
            Target::CortexM0 => built_for!(@"thumbv6m-none-eabi", $extension),
        }
    };
    (@$triple:literal, $extension:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $triple, $extension))
    };
}

/// The contents of `libferrule_rt.a`.
pub fn archive(target: Target) -> &'static [u8] {
    built_for!(target, ".a")
}

/// The hot string functions as LLVM bitcode, for the optimiser to inline. The archive defines them
/// too, along with the functions that they call.
pub fn bitcode(target: Target) -> &'static [u8] {
    built_for!(target, ".bc")
}
