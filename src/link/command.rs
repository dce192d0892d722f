//! The C driver's command line for one link.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{CommandLine, Options, OutputKind, toolchain};
use crate::types::{Architecture, CortexM, Fpu, Target};

const STRIP: [&str; 3] = ["-s", "-Wl,-s", "-Wl,--strip-all"];

/// The inputs and the output of a link.
pub(super) struct Job {
    pub kind: OutputKind,
    pub cortex_m: Option<CortexM>,
    /// The objects that we wrote.
    pub objects: Vec<PathBuf>,
    /// The user's objects and libraries.
    pub files: Vec<PathBuf>,
    pub runtime: PathBuf,
    /// Symbols to take from the archives, whether or not anything uses them.
    pub roots: Vec<String>,
    /// For the linker itself.
    pub flags: Vec<OsString>,
    /// The output is only read. It has its symbols, and on bare metal its relocations, whatever the
    /// user asks for, and it need not fit the emulated board.
    pub is_measured: bool,
    pub output: PathBuf,
}

/// The user's arguments for the driver, which replace our defaults.
struct UserArguments(Vec<String>);

impl UserArguments {
    fn new(options: &Options, driver: &CommandLine) -> Self {
        let arguments = options.arguments.iter().map(|each| each.to_string_lossy().into_owned());
        Self(arguments.chain(driver.arguments.iter().cloned()).collect())
    }

    /// Whether an option starts with `name`, after any dashes.
    fn has(&self, name: &str) -> bool {
        self.0.iter().any(|each| each.trim_start_matches('-').starts_with(name))
    }

    fn mentions(&self, text: &str) -> bool {
        self.0.iter().any(|each| each.contains(text))
    }
}

impl Job {
    pub fn command(&self, options: &Options) -> Command {
        let target = options.target;
        let driver = toolchain::driver(options);
        let user = UserArguments::new(options, &driver);
        let is_clang = Path::new(&driver.program)
            .file_name()
            .is_some_and(|name| name.to_string_lossy().starts_with("clang"));

        let mut command = driver.command();
        if is_clang && target != Target::HOST && !user.has("target") {
            command.arg(format!("--target={}", target.triple()));
        }
        command.args(machine_flags(target, self.cortex_m.and_then(|core| core.fpu), &user));
        if target.is_bare_metal() && !is_clang {
            if !user.has("specs") && !user.has("nostdlib") {
                command.arg("--specs=picolibc.specs");
            }
            command.args(board_defaults(target, &user, self.is_measured));
        }
        command.args(options.sysroot.as_deref().map(sysroot_option));
        match self.kind {
            OutputKind::SharedLibrary => command.arg("-shared"),
            OutputKind::Executable => command.args(options.is_static.then_some("-static")),
        };
        command.arg("-Wl,--gc-sections").arg("-o").arg(&self.output);
        if target.is_bare_metal() {
            // Newlib's and libgcc's objects do not say, and the linker would warn about each.
            command.arg("-Wl,-z,noexecstack");
            command.args(self.is_measured.then_some("-Wl,--emit-relocs"));
        }
        command.args(self.flags.iter().flat_map(|flag| ["-Xlinker".as_ref(), flag.as_os_str()]));
        command.args(self.roots.iter().map(|symbol| format!("-Wl,-u,{symbol}")));
        command.args(options.library_folders.iter().map(|folder| joined("-L", folder)));
        self.add_inputs(&mut command, options, &user);
        command
    }

    fn add_inputs(&self, command: &mut Command, options: &Options, user: &UserArguments) {
        let libraries = || options.libraries.iter().map(|name| joined("-l", name));
        let is_strip = |argument: &OsString| STRIP.iter().any(|each| argument == each);
        let arguments = options.arguments.iter().filter(|each| !(self.is_measured && is_strip(each)));
        // In a group, the order of the archives does not matter.
        command.arg("-Wl,--start-group").args(&self.objects).args(&self.files).args(arguments);
        command.args(libraries()).arg(&self.runtime).arg("-Wl,--end-group");
        if !options.target.is_bare_metal() {
            command.args(["-Wl,--as-needed", "-lm", "-lpthread"]);
        } else if !user.has("nostdlib") {
            command.arg("-lm");
            let is_archive = |file: &&PathBuf| file.extension().is_some_and(|extension| extension == "a");
            let archives = self.files.iter().filter(is_archive).map(OsString::from).chain(libraries());
            let archives: Vec<_> = archives.collect();
            if !archives.is_empty() && !user.has("nodefaultlibs") && !user.has("nolibc") {
                // The C library has a port too: `stdout`, `_exit`, `_write` and the like.
                command.args(["-Wl,--start-group", "-lc"]).args(archives).arg(&self.runtime);
                command.args(["-lm", "-Wl,--end-group"]);
            }
        }
    }
}

/// The driver's options that choose among the builds of its C library.
fn machine_flags(target: Target, fpu: Option<Fpu>, user: &UserArguments) -> Vec<&'static str> {
    let architecture = match target.architecture() {
        Architecture::X86_64 | Architecture::Aarch64 => return Vec::new(),
        // OpenEmbedded's driver would name the soft-float loader.
        Architecture::Armv7 => {
            return Vec::from_iter((!user.has("mfloat-abi")).then_some("-mfloat-abi=hard"));
        }
        Architecture::Armv8M => "-march=armv8-m.main",
        Architecture::Armv6M if fpu.is_none() => "-march=armv6s-m",
        Architecture::Armv7M if fpu.is_none() => "-march=armv7-m",
        _ => "-march=armv7e-m",
    };
    let float_abi = match fpu {
        _ if target.is_hard_float() => "-mfloat-abi=hard",
        Some(_) => "-mfloat-abi=softfp",
        None => "-mfloat-abi=soft",
    };
    let fpu = fpu.map(|fpu| match fpu {
        Fpu::Double => "-mfpu=fpv5-d16",
        Fpu::Single if target.architecture() == Architecture::Armv8M => "-mfpu=fpv5-sp-d16",
        Fpu::Single => "-mfpu=fpv4-sp-d16",
    });
    let flags = [
        Some("-mthumb"),
        Some(architecture).filter(|_| !user.has("march") && !user.has("mcpu")),
        Some(float_abi).filter(|_| !user.has("mfloat-abi")),
        fpu.filter(|_| !user.has("mfpu")),
    ];
    flags.into_iter().flatten().collect()
}

/// With no word about the board, the firmware is made for QEMU's.
fn board_defaults(target: Target, user: &UserArguments, is_measured: bool) -> Vec<String> {
    let mut defaults = Vec::new();
    if user.0.is_empty() {
        defaults.push("--oslib=semihost".to_owned());
    } else if !user.mentions("--oslib=semihost") {
        return defaults;
    }
    if !user.mentions("crt0") && !user.mentions("-nostartfiles") {
        // The default start-up code spins when `main` returns.
        defaults.push("--crt0=hosted".to_owned());
    }
    if !["-T", "--script", ".ld", "__flash", "__ram"].into_iter().any(|text| user.mentions(text)) {
        let (flash, flash_size, ram, ram_size) = match target.architecture() {
            // All that the architecture's memory map has for each.
            _ if is_measured => ("0", "512M", "0x20000000", "512M"),
            Architecture::Armv6M => ("0", "256K", "0x20000000", "16K"),
            // The core starts in the secure state, which has these addresses.
            Architecture::Armv8M => ("0x10000000", "4M", "0x38000000", "4M"),
            _ => ("0", "4M", "0x20000000", "4M"),
        };
        defaults.push(format!("-Wl,--defsym=__flash={flash},--defsym=__flash_size={flash_size}"));
        defaults.push(format!("-Wl,--defsym=__ram={ram},--defsym=__ram_size={ram_size}"));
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

fn joined(option: &str, value: impl AsRef<OsStr>) -> OsString {
    OsString::from_iter([option.as_ref(), value.as_ref()])
}
