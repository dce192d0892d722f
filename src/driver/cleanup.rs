//! Temporary files and child processes, which a signal or a panic must not leave behind.

use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{fs, mem, ptr, thread};

use libc::{SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGTERM, SIGXFSZ, c_int, pid_t};

use super::{Failure, progress};

/// All that must go when the process ends early.
pub struct Registry {
    paths: Vec<PathBuf>,
    /// Each is a process, or if it is negative a process group, as for `kill`.
    children: Vec<(pid_t, OnSignal)>,
}

/// What a signal to us means for a child.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnSignal {
    /// The child is killed with all that it started, and we end.
    Kill,
    /// The child gets the signal and decides what it means.
    Forward,
}

static REGISTRY: Mutex<Registry> = Mutex::new(Registry { paths: Vec::new(), children: Vec::new() });

fn registry() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills the children and removes the files. Nothing more can be made while the result is held.
pub fn remove_everything() -> MutexGuard<'static, Registry> {
    let registry = registry();
    registry.children.iter().for_each(|&(child, _)| send(child, SIGKILL));
    registry.paths.iter().for_each(|path| remove(path));
    registry
}

fn remove(path: &Path) {
    // A second try, for a linker that made a file in the folder while it was being emptied.
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)).or_else(|_| fs::remove_dir_all(path));
}

fn send(child: pid_t, signal: c_int) {
    // SAFETY: `kill` touches no memory. The id is a child's that is not yet reaped, or its group's.
    unsafe { libc::kill(child, signal) };
}

fn watch_signals() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        // `nohup` and background jobs ignore some, and expect that to be passed on.
        let wanted =
            [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
            // Once SIGXFSZ is caught, the write that was too large fails and is reported.
            thread::spawn(move || signals.forever().filter(|&signal| signal != SIGXFSZ).for_each(handle));
        }
    });
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zero is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

fn handle(signal: c_int) {
    if let Some(&(child, _)) = registry().children.iter().find(|(_, action)| *action == OnSignal::Forward) {
        return send(child, signal);
    }
    progress::hide();
    let _nothing_new = remove_everything();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
}

/// A file or a folder that is removed when this is dropped, if it is still there.
pub struct Temporary(PathBuf);

impl Temporary {
    /// Takes charge of the path that `create` makes.
    pub fn create(create: impl FnOnce() -> io::Result<PathBuf>) -> io::Result<Self> {
        watch_signals();
        let mut registry = registry();
        let path = create()?;
        registry.paths.push(path.clone());
        Ok(Self(path))
    }

    /// A new folder in the system's place for them.
    pub fn folder() -> Result<Self, Failure> {
        Self::create(|| Ok(tempfile::Builder::new().prefix("ferrule-").tempdir()?.keep())).map_err(|error| {
            Failure::io("make a temporary folder in", &std::env::temp_dir(), &error)
                .help("set TMPDIR to a folder that you can write to")
        })
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut registry = registry();
        remove(&self.0);
        registry.paths.retain(|path| *path != self.0);
    }
}

/// The leader of a process group, which kills the group when its input closes. That covers the one
/// end of ours that no handler sees, SIGKILL.
struct GroupLeader(Child);

impl GroupLeader {
    fn spawn() -> io::Result<Self> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read -r line; kill -s KILL 0"]).env_clear().process_group(0);
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().map(Self)
    }
}

impl Drop for GroupLeader {
    /// Spares the group: a tool that ended by itself may have started a server on purpose.
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A child process that does not outlive us.
pub struct ChildProcess {
    child: Child,
    leader: Option<GroupLeader>,
}

impl ChildProcess {
    /// Starts `command`. One that a signal kills gets a process group, since a C driver's linker and
    /// a runner's emulator are not our own children.
    pub fn spawn(command: &mut Command, action: OnSignal) -> io::Result<Self> {
        watch_signals();
        let mut registry = registry();
        let leader = (action == OnSignal::Kill).then(GroupLeader::spawn).and_then(Result::ok);
        if let Some(GroupLeader(leader)) = &leader {
            command.process_group(leader.id() as pid_t);
        }
        let process = Self { child: command.spawn()?, leader };
        registry.children.extend(process.signal_targets().into_iter().map(|target| (target, action)));
        Ok(process)
    }

    fn signal_targets(&self) -> Vec<pid_t> {
        let child = self.child.id() as pid_t;
        match &self.leader {
            // The child may start a group of its own, as `timeout` does.
            Some(GroupLeader(leader)) => vec![-(leader.id() as pid_t), -child, child],
            None => vec![child],
        }
    }

    /// Returns when the child has ended. Its id stays reserved until [`Self::status`].
    pub fn wait(&self) {
        // SAFETY: all zero is a valid `siginfo_t`, which is all that the call writes.
        let wait = || unsafe {
            libc::waitid(libc::P_PID, self.child.id(), &mut mem::zeroed(), libc::WEXITED | libc::WNOWAIT)
        };
        while wait() != 0 && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted {}
    }

    /// Kills the child and its group.
    pub fn kill(&self) {
        self.signal_targets().into_iter().for_each(|target| send(target, SIGKILL));
    }

    /// Waits for the child, and reaps it.
    pub fn status(mut self) -> io::Result<ExitStatus> {
        self.wait();
        registry().children.retain(|(target, _)| !self.signal_targets().contains(target));
        self.child.wait()
    }
}

/// Runs a tool to its end, and returns its status and what it printed on either stream.
pub fn run_tool(command: &mut Command) -> io::Result<(ExitStatus, Vec<u8>)> {
    let (mut reader, writer) = io::pipe()?;
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    let child = ChildProcess::spawn(command, OnSignal::Kill);
    // The command holds our ends of the pipe, which would keep it open.
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let (child, mut printed) = (child?, Vec::new());
    let read = reader.read_to_end(&mut printed);
    let status = child.status()?;
    read.map(|_| (status, printed))
}
