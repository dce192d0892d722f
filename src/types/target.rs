//! The processors and systems that Ferrule compiles for.

/// A processor architecture with a system and its calling convention: what a triple names.
///
/// All are little-endian, and align 64-bit values to 8 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    triple: &'static str,
    architecture: Architecture,
    system: System,
}

/// The oldest instruction set that a target's code may assume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    X86_64,
    Aarch64,
    /// ARMv7-A.
    Armv7,
    /// Cortex-M0 and M0+.
    Armv6M,
    /// Cortex-M3.
    Armv7M,
    /// Cortex-M4 and M7.
    Armv7EM,
    /// ARMv8-M Mainline: Cortex-M33 and later.
    Armv8M,
}

/// What a program runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Glibc,
    Musl,
    BareMetal,
}

/// What decides which builds of the C library and the runtime suit a Cortex-M, beyond its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CortexM {
    /// The FPU that code may use.
    pub fpu: Option<Fpu>,
    /// An unaligned load or store would fault.
    pub needs_aligned_access: bool,
}

/// The precision of a Cortex-M's floating-point unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fpu {
    Single,
    Double,
}

impl Target {
    pub const ALL: [Target; 11] = [
        Self::new("x86_64-unknown-linux-gnu", Architecture::X86_64, System::Glibc),
        Self::new("aarch64-unknown-linux-gnu", Architecture::Aarch64, System::Glibc),
        Self::new("armv7-unknown-linux-gnueabihf", Architecture::Armv7, System::Glibc),
        Self::new("x86_64-unknown-linux-musl", Architecture::X86_64, System::Musl),
        Self::new("aarch64-unknown-linux-musl", Architecture::Aarch64, System::Musl),
        Self::new("armv7-unknown-linux-musleabihf", Architecture::Armv7, System::Musl),
        Self::new("thumbv6m-none-eabi", Architecture::Armv6M, System::BareMetal),
        Self::new("thumbv7m-none-eabi", Architecture::Armv7M, System::BareMetal),
        Self::new("thumbv7em-none-eabi", Architecture::Armv7EM, System::BareMetal),
        Self::new("thumbv7em-none-eabihf", Architecture::Armv7EM, System::BareMetal),
        Self::new("thumbv8m.main-none-eabihf", Architecture::Armv8M, System::BareMetal),
    ];

    /// The system that the compiler itself runs on.
    pub const HOST: Target = {
        let processor = if cfg!(target_arch = "aarch64") {
            1
        } else if cfg!(target_arch = "arm") {
            2
        } else {
            0
        };
        Self::ALL[processor + if cfg!(target_env = "musl") { 3 } else { 0 }]
    };

    const fn new(triple: &'static str, architecture: Architecture, system: System) -> Self {
        Self { triple, architecture, system }
    }

    /// The canonical name, in LLVM's spelling.
    pub fn triple(self) -> &'static str {
        self.triple
    }

    /// The processor family.
    pub fn architecture(self) -> Architecture {
        self.architecture
    }

    /// What the program runs on.
    pub fn system(self) -> System {
        self.system
    }

    /// In bytes.
    pub fn pointer_size(self) -> u64 {
        if matches!(self.architecture, Architecture::X86_64 | Architecture::Aarch64) { 8 } else { 4 }
    }

    /// Whether it is a Cortex-M, which has no operating system.
    pub fn is_bare_metal(self) -> bool {
        self.system == System::BareMetal
    }

    /// Whether reals pass in floating-point registers, so that the processor must have an FPU.
    pub fn is_hard_float(self) -> bool {
        !self.triple.ends_with("eabi")
    }

    /// Whether this machine's processor and kernel run the target's executables.
    pub fn is_native(self) -> bool {
        self.architecture == Self::HOST.architecture
    }
}
