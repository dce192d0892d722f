//! Temporary files and child processes, which a signal or a panic must not leave behind.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{fs, mem, ptr, thread};

use libc::{SIGHUP, SIGINT, SIGKILL, SIGQUIT, SIGTERM, SIGXFSZ, c_int};

use super::{Failure, progress};

pub struct Leftovers {
    paths: Vec<PathBuf>,
    children: Vec<(u32, OnSignal)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnSignal {
    /// The child is killed, and we end.
    Kill,
    /// The child gets the signal and decides what it means.
    Forward,
}

static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers { paths: Vec::new(), children: Vec::new() });

fn leftovers() -> MutexGuard<'static, Leftovers> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Nothing more can be made while the result is held.
pub fn remove_everything() -> MutexGuard<'static, Leftovers> {
    let leftovers = leftovers();
    leftovers.children.iter().for_each(|&(child, _)| send(child, SIGKILL));
    leftovers.paths.iter().for_each(|path| remove(path));
    leftovers
}

fn remove(path: &Path) {
    // A second try, for a linker that made a file in the folder while it was being emptied.
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)).or_else(|_| fs::remove_dir_all(path));
}

fn send(child: u32, signal: c_int) {
    // SAFETY: `kill` touches no memory. The id is a child's that is not yet reaped.
    unsafe { libc::kill(child as libc::pid_t, signal) };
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
    if let Some(&(child, _)) = leftovers().children.iter().find(|(_, action)| *action == OnSignal::Forward) {
        return send(child, signal);
    }
    progress::hide();
    let _nothing_new = remove_everything();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
}

/// A file or a folder that is removed when this is dropped, if it is still there.
pub struct Temporary(PathBuf);

impl Temporary {
    pub fn create(create: impl FnOnce() -> io::Result<PathBuf>) -> io::Result<Self> {
        watch_signals();
        let mut leftovers = leftovers();
        let path = create()?;
        leftovers.paths.push(path.clone());
        Ok(Self(path))
    }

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
        let mut leftovers = leftovers();
        remove(&self.0);
        leftovers.paths.retain(|path| *path != self.0);
    }
}

/// A child process that does not outlive us.
pub struct Watched(Child);

impl Watched {
    pub fn spawn(command: &mut Command, action: OnSignal) -> io::Result<Self> {
        watch_signals();
        let mut leftovers = leftovers();
        let child = command.spawn()?;
        leftovers.children.push((child.id(), action));
        Ok(Self(child))
    }

    /// Returns when the child has ended. Its id stays reserved until [`Self::status`].
    pub fn wait(&self) {
        // SAFETY: all zero is a valid `siginfo_t`, which is all that the call writes.
        let wait = || unsafe {
            libc::waitid(libc::P_PID, self.0.id(), &mut mem::zeroed(), libc::WEXITED | libc::WNOWAIT)
        };
        while wait() != 0 && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted {}
    }

    pub fn kill(&self) {
        send(self.0.id(), SIGKILL);
    }

    pub fn status(mut self) -> io::Result<ExitStatus> {
        self.wait();
        leftovers().children.retain(|&(child, _)| child != self.0.id());
        self.0.wait()
    }
}
