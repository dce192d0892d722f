//! `ferrule test`: each test runs in a process of its own, so that it starts afresh and fails alone.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::analysis::Analysis;
use super::cleanup::{ChildProcess, OnSignal, Temporary};
use super::run::Launcher;
use super::{Failure, Session, junit, output};
use crate::ir;
use crate::link::{CommandLine, OutputKind};

/// How much of what a test writes to each stream is kept.
const MAX_OUTPUT: u64 = 1 << 20;

/// The options that only `ferrule test` has.
pub struct TestOptions {
    pub filter: Option<String>,
    pub junit: Option<PathBuf>,
    pub timeout: Duration,
    pub runner: Option<CommandLine>,
}

/// How one test ended.
pub struct TestResult<'a> {
    pub title: &'a str,
    pub file: &'a str,
    pub line: u32,
    pub time: Duration,
    pub printed: String,
    /// What the test wrote to standard error, or else how it ended. `None` if it passed.
    pub failure: Option<String>,
}

impl Session {
    /// `ferrule test`: builds the tests, runs them and reports on each.
    pub fn test(&self, options: TestOptions) -> Result<(), Failure> {
        let target = self.options.link.target;
        if target.is_bare_metal() {
            return Err(Failure::usage(format!(
                "cannot run tests on {}: it is a bare-metal target",
                target.triple()
            ))
            .help("`--target armv7-unknown-linux-gnueabihf` has the same layouts and results"));
        }
        let launcher = Launcher::new(options.runner, &self.options.link)?;
        let analysis = self.analyse(true)?;
        if let Some(path) = &options.junit {
            analysis.inputs.protect_from(path)?;
        }
        let filter = options.filter.as_deref().unwrap_or("").to_lowercase();
        let all = analysis.program.tests.iter().enumerate();
        let chosen: Vec<_> = all.filter(|(_, test)| test.title.to_lowercase().contains(&filter)).collect();

        let mut results = Vec::new();
        if chosen.is_empty() {
            output::print_error(&match &options.filter {
                Some(filter) => format!("warning: no test has `{filter}` in its title\n"),
                None => "warning: the sources hold no TEST block\n".to_owned(),
            });
        } else {
            let folder = Temporary::folder()?;
            let executable =
                self.link(&analysis, self.linker(&analysis, OutputKind::Executable)?, folder.path())?;
            let suite = Suite { analysis: &analysis, launcher, executable, timeout: options.timeout };
            // In batches, so that results appear in order as the run goes on.
            for batch in chosen.chunks(4 * rayon::current_num_threads()) {
                let ran: Vec<_> =
                    batch.par_iter().map(|&(index, test)| suite.run(index, test, folder.path())).collect();
                for result in ran {
                    let result = result.map_err(|error| suite.launcher.failure(&error))?;
                    output::print(result.describe().as_bytes())?;
                    results.push(result);
                }
            }
        }

        let failed = results.iter().filter(|result| result.failure.is_some()).count();
        output::print(format!("{} passed, {failed} failed\n", results.len() - failed).as_bytes())?;
        if let Some(path) = &options.junit {
            output::write_all(&[output::File::data(path, junit::report(&results).as_bytes())])?;
        }
        if failed == 0 { analysis.write_stamp(&self.options) } else { Err(Failure::silent(1)) }
    }
}

struct Suite<'a> {
    analysis: &'a Analysis,
    launcher: Launcher,
    executable: PathBuf,
    timeout: Duration,
}

impl<'a> Suite<'a> {
    fn run(&self, index: usize, test: &'a ir::Test, folder: &Path) -> io::Result<TestResult<'a>> {
        // Files, not pipes: a runner's own children could hold a pipe open after a time-out.
        let (printed, stderr) = (tempfile::tempfile_in(folder)?, tempfile::tempfile_in(folder)?);
        let mut command = self.launcher.command(&self.executable);
        command.arg(index.to_string()).stdin(Stdio::null());
        command.stdout(printed.try_clone()?).stderr(stderr.try_clone()?);
        let started = Instant::now();
        let status = run_for(&mut command, self.timeout)?;
        let time = started.elapsed();

        let file = &self.analysis.sources.file(test.span.file).name;
        let at = self.analysis.sources.position(test.span);
        let error_output = read_back(stderr)?;
        let ending =
            |how: String| format!("{error_output}{file}:{}:{}: the test {how}\n", at.line, at.column);
        let failure = match status.map(|status| (status.code(), status.signal())) {
            Some((Some(0), _)) => None,
            Some((Some(_), _)) if !error_output.is_empty() => Some(error_output),
            Some((Some(code), _)) => Some(ending(format!("ended with status {code}"))),
            Some((None, signal)) => {
                let name = signal.and_then(signal_hook::low_level::signal_name);
                Some(ending(format!("was ended by {}", name.unwrap_or("a signal"))))
            }
            None => Some(ending(format!("was stopped after {} s (see --timeout)", self.timeout.as_secs()))),
        };
        Ok(TestResult {
            title: &test.title,
            file,
            line: at.line,
            time,
            printed: read_back(printed)?,
            failure,
        })
    }
}

/// `None` if the command ran out of time.
fn run_for(command: &mut Command, timeout: Duration) -> io::Result<Option<ExitStatus>> {
    let child = ChildProcess::spawn(command, OnSignal::Kill)?;
    let (running, ended) = mpsc::channel::<()>();
    let is_late = thread::scope(|scope| {
        scope.spawn(|| {
            child.wait();
            drop(running);
        });
        let is_late = ended.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout);
        if is_late {
            child.kill();
        }
        is_late
    });
    Ok(Some(child.status()?).filter(|_| !is_late))
}

fn read_back(mut file: File) -> io::Result<String> {
    file.rewind()?;
    let mut bytes = Vec::new();
    (&file).take(MAX_OUTPUT).read_to_end(&mut bytes)?;
    let mut text = String::from_utf8_lossy(&bytes).into_owned();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    if file.metadata()?.len() > MAX_OUTPUT {
        text.push_str("(the rest is cut)\n");
    }
    Ok(text)
}

impl TestResult<'_> {
    fn describe(&self) -> String {
        let verdict = if self.failure.is_some() { "FAIL" } else { "pass" };
        let details = self.printed.lines().chain(self.failure.iter().flat_map(|failure| failure.lines()));
        details.fold(format!("{verdict}  {}\n", self.title), |text, line| text + "      " + line + "\n")
    }
}
