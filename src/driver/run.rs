//! `ferrule run`, and starting an executable that was built for any target.

use std::ffi::OsString;
use std::os::fd::AsRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use super::cleanup::{ChildProcess, OnSignal, Temporary};
use super::{Emit, Failure, Session, failure};
use crate::link::{self, CommandLine, OutputKind, Toolchain};

/// How an executable is started on this machine.
pub enum Launcher {
    Direct,
    Emulator(CommandLine),
    Runner(CommandLine),
}

impl Launcher {
    pub fn new(runner: Option<CommandLine>, options: &link::Options) -> Result<Self, Failure> {
        if let Some(runner) = runner {
            return Ok(Self::Runner(runner));
        }
        if options.target.is_native() {
            return Ok(Self::Direct);
        }
        let Some((emulator, libraries)) = Toolchain::of(options.target).emulator else {
            let triple = options.target.triple();
            return Err(Failure::usage(format!("cannot run a program for {triple} here: it is a bare-metal target"))
                .help("make the firmware with `ferrule build`, or name a board's emulator or loader with `--runner`"));
        };
        let libraries =
            options.sysroot.as_ref().map_or(libraries.to_owned(), |path| path.display().to_string());
        Ok(Self::Emulator(CommandLine {
            program: emulator.to_owned(),
            arguments: vec!["-L".to_owned(), libraries],
        }))
    }

    pub fn command(&self, executable: &Path) -> Command {
        let (Self::Emulator(line) | Self::Runner(line)) = self else { return Command::new(executable) };
        let mut command = line.command();
        command.arg(executable);
        command
    }

    pub fn failure(&self, error: &io::Error) -> Failure {
        let reason = failure::reason(error);
        match self {
            Self::Direct => Failure::new(format!("cannot start the program: {reason}")),
            Self::Runner(line) => {
                Failure::new(format!("cannot start the runner `{}`: {reason}", line.program))
            }
            Self::Emulator(line) => {
                Failure::new(format!("cannot start the emulator `{}`: {reason}", line.program))
                    .help("install it (on Debian, `apt install qemu-user`), or name another with `--runner`")
            }
        }
    }
}

impl Session {
    /// `ferrule run`: builds in a temporary folder, and runs the program with `arguments`.
    pub fn run(&self, runner: Option<CommandLine>, arguments: &[OsString]) -> Result<(), Failure> {
        let launcher = Launcher::new(runner, &self.options.link)?;
        let analysis = self.analyse(false)?;
        let folder = Temporary::folder()?;
        let executable =
            self.link(&analysis, self.linker(&analysis, OutputKind::Executable)?, folder.path())?;
        analysis.write_stamp(&self.options)?;
        self.progress.finish();

        // Becoming the program gives it our process id, so that every signal, SIGKILL too, is its
        // own. A runner may copy the file elsewhere, and needs a real path.
        if !matches!(launcher, Launcher::Runner(_))
            && let Some((_open, path)) = keep_open(&executable)
        {
            drop(folder);
            let mut command = launcher.command(&path);
            if matches!(launcher, Launcher::Direct) {
                command.arg0(self.default_output(Emit::Executable));
            }
            return Err(launcher.failure(&command.args(arguments).exec()));
        }
        let child = ChildProcess::spawn(launcher.command(&executable).args(arguments), OnSignal::Forward);
        let status = child.and_then(ChildProcess::status).map_err(|error| launcher.failure(&error))?;
        match status.code().or(status.signal().map(|signal| 128 + signal)) {
            Some(0) => Ok(()),
            code => Err(Failure::silent(code.map_or(1, |code| code as u8))),
        }
    }
}

/// A path to the file that outlasts both its deletion and `exec`.
fn keep_open(path: &Path) -> Option<(fs::File, PathBuf)> {
    let file = fs::File::open(path).ok()?;
    // SAFETY: the descriptor is open; this only clears its close-on-exec flag.
    let is_inherited = unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETFD, 0) } == 0;
    let path = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    (is_inherited && path.exists()).then_some((file, path))
}
