//! Each target's C toolchain, and its command line for a link.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Options, Product};
use crate::types::Target;

#[derive(Clone)]
pub struct CommandLine {
    pub program: String,
    pub arguments: Vec<String>,
}

impl CommandLine {
    pub fn new(program: &str) -> Self {
        Self { program: program.to_owned(), arguments: Vec::new() }
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        command
    }
}

/// The packages are Debian's.
pub struct Toolchain {
    driver: &'static str,
    /// These choose the variant of the C library.
    machine: &'static [&'static str],
    pub compiler_package: &'static str,
    pub library_package: &'static str,
    /// The user-mode emulator, and the folder with the target's shared libraries.
    pub emulator: Option<(&'static str, &'static str)>,
}

impl Toolchain {
    pub fn of(target: Target) -> Self {
        let linux = |driver, compiler_package, library_package, emulator| Self {
            driver,
            machine: &[],
            compiler_package,
            library_package,
            emulator,
        };
        let bare_metal = |machine| Self {
            machine,
            ..linux("arm-none-eabi-gcc", "gcc-arm-none-eabi", "picolibc-arm-none-eabi", None)
        };
        match target {
            _ if target == Target::HOST => linux("cc", "gcc", "libc6-dev", None),
            Target::X86_64Linux => linux(
                "x86_64-linux-gnu-gcc",
                "gcc-x86-64-linux-gnu",
                "libc6-dev-amd64-cross",
                Some(("qemu-x86_64", "/usr/x86_64-linux-gnu")),
            ),
            Target::Aarch64Linux => linux(
                "aarch64-linux-gnu-gcc",
                "gcc-aarch64-linux-gnu",
                "libc6-dev-arm64-cross",
                Some(("qemu-aarch64", "/usr/aarch64-linux-gnu")),
            ),
            Target::Armv7Linux => linux(
                "arm-linux-gnueabihf-gcc",
                "gcc-arm-linux-gnueabihf",
                "libc6-dev-armhf-cross",
                Some(("qemu-arm", "/usr/arm-linux-gnueabihf")),
            ),
            Target::CortexM4 => {
                bare_metal(&["-mthumb", "-mcpu=cortex-m4", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16"])
            }
            Target::CortexM0 => bare_metal(&["-mthumb", "-mcpu=cortex-m0plus", "-mfloat-abi=soft"]),
        }
    }
}

pub(super) struct Job {
    pub product: Product,
    pub files: Vec<PathBuf>,
    pub runtime: PathBuf,
    /// Symbols to take from the archives, whether or not anything uses them.
    pub wanted: Vec<String>,
    pub output: PathBuf,
}

impl Job {
    pub fn command(&self, options: &Options) -> Command {
        let target = options.target;
        let toolchain = Toolchain::of(target);
        let linker = options.linker.clone().unwrap_or_else(|| CommandLine::new(toolchain.driver));
        let mut given =
            options.arguments.iter().map(|each| each.to_string_lossy().into_owned()).collect::<Vec<_>>();
        given.extend(linker.arguments.iter().cloned());
        let is_given =
            |option: &str| given.iter().any(|each| each.trim_start_matches('-').starts_with(option));
        let is_clang = Path::new(&linker.program)
            .file_name()
            .is_some_and(|name| name.to_string_lossy().starts_with("clang"));

        let mut command = linker.command();
        if is_clang && target != Target::HOST && !is_given("target") {
            command.arg(format!("--target={}", target.triple()));
        }
        let is_overridden = |flag: &str| flag.trim_start_matches('-').split('=').next().is_some_and(is_given);
        command.args(toolchain.machine.iter().filter(|flag| !is_overridden(flag)));
        if target.is_bare_metal() && !is_clang && !is_given("specs") && !is_given("nostdlib") {
            command.arg("--specs=picolibc.specs");
        }
        if target.is_bare_metal() && !is_clang {
            command.args(board_defaults(target, &given));
        }
        if let Some(sysroot) = &options.sysroot {
            command.arg(sysroot_option(sysroot));
        }
        match self.product {
            Product::SharedLibrary => command.arg("-shared"),
            Product::Executable => command.args(options.is_static.then_some("-static")),
        };
        command.arg("-Wl,--gc-sections").arg("-o").arg(&self.output);
        if target.is_bare_metal() {
            // Newlib's and libgcc's objects do not say, and the linker would warn about each.
            command.arg("-Wl,-z,noexecstack");
        }
        command.args(self.wanted.iter().map(|symbol| format!("-Wl,-u,{symbol}")));
        command.args(options.library_folders.iter().map(|folder| joined("-L", folder)));

        // In a group, the order of the archives does not matter.
        command.arg("-Wl,--start-group").args(&self.files).args(&options.arguments);
        command.args(options.libraries.iter().map(|name| joined("-l", name)));
        command.arg(&self.runtime).arg("-Wl,--end-group");
        if !target.is_bare_metal() {
            command.args(["-Wl,--as-needed", "-lm", "-lpthread"]);
        } else if !is_given("nostdlib") {
            command.arg("-lm");
        }
        command
    }
}

/// With no word about the board, the firmware is made for QEMU's.
fn board_defaults(target: Target, given: &[String]) -> Vec<String> {
    let mentions = |text: &str| given.iter().any(|each| each.contains(text));
    let mut defaults = Vec::new();
    if given.is_empty() {
        defaults.push("--oslib=semihost".to_owned());
    } else if !mentions("--oslib=semihost") {
        return defaults;
    }
    if !mentions("crt0") && !mentions("-nostartfiles") {
        // The default start-up code spins when `main` returns.
        defaults.push("--crt0=hosted".to_owned());
    }
    if !["-T", "--script", ".ld", "__flash", "__ram"].into_iter().any(mentions) {
        let (flash, ram) = if target == Target::CortexM0 { ("256K", "16K") } else { ("4M", "4M") };
        defaults.push(format!("-Wl,--defsym=__flash=0,--defsym=__flash_size={flash},--defsym=__ram=0x20000000,--defsym=__ram_size={ram}"));
    }
    defaults
}

/// Debian's cross libraries (`/usr/aarch64-linux-gnu`) look like a sysroot, and are one to QEMU. But
/// their `libc.so` holds full paths, which the linker would look for inside the sysroot again.
fn sysroot_option(sysroot: &Path) -> OsString {
    let libraries = sysroot.canonicalize().unwrap_or_else(|_| sysroot.to_owned()).join("lib");
    let script = std::fs::read_to_string(libraries.join("libc.so")).unwrap_or_default();
    let has_full_paths = script.split_whitespace().any(|word| Path::new(word).starts_with(&libraries));
    if has_full_paths { joined("-B", libraries) } else { joined("--sysroot=", sysroot) }
}

fn joined(option: &str, value: impl AsRef<std::ffi::OsStr>) -> OsString {
    OsString::from_iter([option.as_ref(), value.as_ref()])
}
