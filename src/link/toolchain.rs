//! Each target's C toolchain, and its command line for a link.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Options, Product};
use crate::types::{Architecture, System, Target};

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
fn driver(options: &Options) -> CommandLine {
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

/// The driver's options that choose the variant of the C library.
fn machine_flags(target: Target) -> &'static [&'static str] {
    match target.architecture() {
        Architecture::X86_64 | Architecture::Aarch64 => &[],
        // OpenEmbedded's driver would name the soft-float loader.
        Architecture::Armv7 => &["-mfloat-abi=hard"],
        Architecture::Armv6M => &["-mthumb", "-mcpu=cortex-m0plus", "-mfloat-abi=soft"],
        Architecture::Armv7M => &["-mthumb", "-mcpu=cortex-m3", "-mfloat-abi=soft"],
        Architecture::Armv7EM if target.is_hard_float() => {
            &["-mthumb", "-mcpu=cortex-m4", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16"]
        }
        Architecture::Armv7EM => &["-mthumb", "-mcpu=cortex-m4", "-mfloat-abi=soft"],
        Architecture::Armv8M => &["-mthumb", "-mcpu=cortex-m33", "-mfloat-abi=hard", "-mfpu=fpv5-sp-d16"],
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
        let linker = driver(options);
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
        command.args(machine_flags(target).iter().filter(|flag| !is_overridden(flag)));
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
        let (flash, flash_size, ram, ram_size) = match target.architecture() {
            Architecture::Armv6M => ("0", "256K", "0x20000000", "16K"),
            // The core starts in the secure state, which has these addresses.
            Architecture::Armv8M => ("0x10000000", "4M", "0x38000000", "4M"),
            _ => ("0", "4M", "0x20000000", "4M"),
        };
        defaults.push(format!("-Wl,--defsym=__flash={flash},--defsym=__flash_size={flash_size},--defsym=__ram={ram},--defsym=__ram_size={ram_size}"));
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
