//! The processors and systems that Ferrule compiles for.

/// All are little-endian, and align 64-bit values to 8 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    X86_64Linux,
    Aarch64Linux,
    Armv7Linux,
    CortexM4,
    CortexM0,
}

impl Target {
    pub const ALL: [Target; 5] =
        [Self::X86_64Linux, Self::Aarch64Linux, Self::Armv7Linux, Self::CortexM4, Self::CortexM0];

    pub const HOST: Target = if cfg!(target_arch = "aarch64") {
        Self::Aarch64Linux
    } else if cfg!(target_arch = "arm") {
        Self::Armv7Linux
    } else {
        Self::X86_64Linux
    };

    pub fn triple(self) -> &'static str {
        match self {
            Self::X86_64Linux => "x86_64-unknown-linux-gnu",
            Self::Aarch64Linux => "aarch64-unknown-linux-gnu",
            Self::Armv7Linux => "armv7-unknown-linux-gnueabihf",
            Self::CortexM4 => "thumbv7em-none-eabihf",
            Self::CortexM0 => "thumbv6m-none-eabi",
        }
    }

    pub fn pointer_size(self) -> u64 {
        match self {
            Self::X86_64Linux | Self::Aarch64Linux => 8,
            Self::Armv7Linux | Self::CortexM4 | Self::CortexM0 => 4,
        }
    }

    pub fn is_bare_metal(self) -> bool {
        matches!(self, Self::CortexM4 | Self::CortexM0)
    }
}
