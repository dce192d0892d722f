//! What the tests share: a scratch folder, and running commands in it.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const FERRULE: &str = env!("CARGO_BIN_EXE_ferrule");

/// A path in the checkout.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A target, with the shell commands that compile C for it and run its executables.
pub struct Platform {
    pub triple: &'static str,
    pub cc: &'static str,
    /// What `ferrule build` and `cc` need to link for the emulated board.
    pub link_arguments: &'static [&'static str],
    pub runner: &'static str,
}

pub const LINUX: [Platform; 3] = [
    Platform { triple: "x86_64-unknown-linux-gnu", cc: "gcc", link_arguments: &[], runner: "env" },
    Platform {
        triple: "aarch64-unknown-linux-gnu",
        cc: "aarch64-linux-gnu-gcc",
        link_arguments: &[],
        runner: "qemu-aarch64 -L /usr/aarch64-linux-gnu",
    },
    Platform {
        triple: "armv7-unknown-linux-gnueabihf",
        cc: "arm-linux-gnueabihf-gcc",
        link_arguments: &[],
        runner: "qemu-arm -L /usr/arm-linux-gnueabihf",
    },
];

const BOARD: &[&str] = &[
    "--oslib=semihost",
    "--crt0=hosted",
    "-Wl,--defsym=__flash=0,--defsym=__flash_size=256K,--defsym=__ram=0x20000000,--defsym=__ram_size=16K",
];

pub const BARE_METAL: [Platform; 2] = [
    Platform {
        triple: "thumbv7em-none-eabihf",
        cc: "arm-none-eabi-gcc -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16 --specs=picolibc.specs",
        link_arguments: BOARD,
        runner: "timeout 60 qemu-system-arm -M mps2-an386 -display none -nic none -chardev stdio,id=out -semihosting-config enable=on,chardev=out -kernel",
    },
    Platform {
        triple: "thumbv6m-none-eabi",
        cc: "arm-none-eabi-gcc -mcpu=cortex-m0 --specs=picolibc.specs",
        link_arguments: BOARD,
        runner: "timeout 60 qemu-system-arm -M microbit -display none -nic none -chardev stdio,id=out -semihosting-config enable=on,chardev=out -kernel",
    },
];

/// The Cortex-M targets that only the tests of targets need.
const OTHER_BOARDS: [Platform; 3] = [
    Platform {
        triple: "thumbv7m-none-eabi",
        cc: "arm-none-eabi-gcc -mcpu=cortex-m3 --specs=picolibc.specs",
        link_arguments: BOARD,
        runner: "timeout 60 qemu-system-arm -M mps2-an385 -display none -nic none -chardev stdio,id=out -semihosting-config enable=on,chardev=out -kernel",
    },
    Platform {
        triple: "thumbv7em-none-eabi",
        cc: "arm-none-eabi-gcc -mcpu=cortex-m4 -mfloat-abi=soft --specs=picolibc.specs",
        link_arguments: BOARD,
        runner: BARE_METAL[0].runner,
    },
    Platform {
        triple: "thumbv8m.main-none-eabihf",
        cc: "arm-none-eabi-gcc -mcpu=cortex-m33 -mfloat-abi=hard -mfpu=fpv5-sp-d16 --specs=picolibc.specs",
        link_arguments: &[
            "--oslib=semihost",
            "--crt0=hosted",
            "-Wl,--defsym=__flash=0x10000000,--defsym=__flash_size=256K,--defsym=__ram=0x38000000,--defsym=__ram_size=16K",
        ],
        runner: "timeout 60 qemu-system-arm -M mps2-an505 -display none -nic none -chardev stdio,id=out -semihosting-config enable=on,chardev=out -kernel",
    },
];

/// Debian installs each one's loader at its own path, so QEMU needs no folder of libraries.
pub const MUSL: [Platform; 3] = [
    Platform {
        triple: "x86_64-unknown-linux-musl",
        cc: "x86_64-linux-musl-gcc",
        link_arguments: &[],
        runner: "env",
    },
    Platform {
        triple: "aarch64-unknown-linux-musl",
        cc: "aarch64-linux-musl-gcc",
        link_arguments: &[],
        runner: "qemu-aarch64",
    },
    Platform {
        triple: "armv7-unknown-linux-musleabihf",
        cc: "arm-linux-musleabihf-gcc",
        link_arguments: &[],
        runner: "qemu-arm",
    },
];

pub fn every_board() -> impl Iterator<Item = &'static Platform> {
    BARE_METAL.iter().chain(&OTHER_BOARDS)
}

pub fn every_platform() -> impl Iterator<Item = &'static Platform> {
    LINUX.iter().chain(&BARE_METAL)
}

impl Platform {
    /// The options of `ferrule build` for an executable that `runner` can run.
    pub fn options(&self) -> String {
        self.link_arguments
            .iter()
            .fold(format!("--target {}", self.triple), |all, each| all + " --link-arg=" + each)
    }
}

/// A temporary folder, in which commands run with `ferrule` on their path.
pub struct Project(tempfile::TempDir);

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().expect("a temporary folder can be made"));
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.with_file_name("")).and_then(|()| fs::write(&path, contents)).expect(name);
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let folders =
            [Path::new(FERRULE).with_file_name("")].into_iter().chain(std::env::split_paths(&inherited));
        let mut command = Command::new(program);
        command.env("PATH", std::env::join_paths(folders).expect("the path has no colon"));
        command.current_dir(self.0.path()).stdin(Stdio::null()).env("LC_ALL", "C");
        command.env_remove("MAKEFLAGS").env_remove("RUST_BACKTRACE");
        command
    }

    /// Runs the compiler.
    pub fn ferrule(&self, arguments: &[&str]) -> Ran {
        Ran::of(self.command(FERRULE).args(arguments))
    }

    /// Runs a bash script, which stops at the first command that fails.
    pub fn shell(&self, script: &str) -> Ran {
        Ran::of(self.command("bash").args(["-e", "-o", "pipefail", "-c", script]))
    }
}

#[derive(Debug)]
pub struct Ran {
    command: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let shown = format!("{:?} {:?}", command.get_program(), command.get_args().collect::<Vec<_>>());
        let output = command.output().unwrap_or_else(|error| panic!("cannot run {shown}: {error}"));
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            command: shown,
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    fn expect_status(&self, status: i32) {
        assert_eq!(self.status, Some(status), "{}\n{}{}", self.command, self.stdout, self.stderr);
    }

    /// Asserts status 0, and returns standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        self.expect_status(0);
        self.stdout
    }

    /// Asserts this status, and returns standard error.
    #[track_caller]
    pub fn fails(self, status: i32) -> String {
        self.expect_status(status);
        self.stderr
    }
}
