//! Each target's C toolchain.

use std::process::Command;

use super::Options;
use crate::types::{Architecture, System, Target};

/// A program and its first arguments, as `--linker` and `--runner` take them.
#[derive(Clone)]
pub struct CommandLine {
    pub program: String,
    pub arguments: Vec<String>,
}

impl CommandLine {
    /// One with no arguments.
    pub fn new(program: &str) -> Self {
        Self { program: program.to_owned(), arguments: Vec::new() }
    }

    /// A command to which more arguments can be added.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        command
    }
}

/// The tools that link and run a target's programs unless the user names others.
pub struct Toolchain {
    /// The C driver, and other names that it may have.
    drivers: &'static [&'static str],
    /// The Debian packages with the driver and with the C library.
    pub compiler_package: &'static str,
    pub library_package: &'static str,
    /// For a foreign Linux: the user-mode emulator, and the folder with the target's shared libraries.
    pub emulator: Option<(&'static str, &'static str)>,
}

impl Toolchain {
    /// The usual tools for `target`.
    pub fn of(target: Target) -> Self {
        use Architecture::{Aarch64, Armv7, X86_64};
        let (drivers, library_package): (&[&str], _) = match (target.system(), target.architecture()) {
            _ if target == Target::HOST => (&["cc"], "libc6-dev"),
            (System::BareMetal, _) => (&["arm-none-eabi-gcc"], "picolibc-arm-none-eabi"),
            (System::Glibc, X86_64) => (&["x86_64-linux-gnu-gcc"], "libc6-dev-amd64-cross"),
            (System::Glibc, Aarch64) => {
                (&["aarch64-linux-gnu-gcc", "aarch64-none-linux-gnu-gcc"], "libc6-dev-arm64-cross")
            }
            (System::Glibc, _) => {
                (&["arm-linux-gnueabihf-gcc", "arm-none-linux-gnueabihf-gcc"], "libc6-dev-armhf-cross")
            }
            (System::Musl, X86_64) => (&["x86_64-linux-musl-gcc"], "musl-dev:amd64"),
            (System::Musl, Aarch64) => (&["aarch64-linux-musl-gcc"], "musl-dev:arm64"),
            (System::Musl, _) => (&["arm-linux-musleabihf-gcc"], "musl-dev:armhf"),
        };
        let (compiler_package, emulator) = match target.architecture() {
            _ if target.is_native() => ("gcc", None),
            X86_64 => ("gcc-x86-64-linux-gnu", Some(("qemu-x86_64", "/usr/x86_64-linux-gnu"))),
            Aarch64 => ("gcc-aarch64-linux-gnu", Some(("qemu-aarch64", "/usr/aarch64-linux-gnu"))),
            Armv7 => ("gcc-arm-linux-gnueabihf", Some(("qemu-arm", "/usr/arm-linux-gnueabihf"))),
            _ => ("gcc-arm-none-eabi", None),
        };
        Self { drivers, compiler_package, library_package, emulator }
    }
}

/// The driver that the user named, or else the first of the target's that is installed.
pub(super) fn driver(options: &Options) -> CommandLine {
    let target = options.target;
    options.linker.clone().unwrap_or_else(|| {
        let usual = Toolchain::of(target).drivers;
        let vendors = options.tool_prefix.as_ref().map(|prefix| format!("{prefix}-gcc"));
        let by_triple = format!("{}-gcc", target.triple());
        let wrapper = (target.system() == System::Musl && target.is_native()).then_some("musl-gcc");
        let mut names =
            vendors.as_deref().into_iter().chain(usual.iter().copied()).chain([&*by_triple]).chain(wrapper);
        CommandLine::new(names.find(|name| is_installed(name)).unwrap_or(usual[0]))
    })
}

fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}
