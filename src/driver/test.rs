//! `ferrule test`: each test runs in a process of its own, so that it starts afresh and fails alone.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::analysis::Analysis;
use super::cleanup::{ChildProcess, OnSignal, Temporary};
use super::run::Launcher;
use super::{Failure, Session, junit, output};
use crate::link::{CommandLine, OutputKind};
use crate::source::Span;
use crate::{ir, twincat};

/// How much of what a test writes to each stream is kept.
const MAX_OUTPUT: u64 = 1 << 20;
const MAX_SUITE_OUTPUT: u64 = 64 << 20;

/// The options that only `ferrule test` has.
pub struct TestOptions {
    pub filter: Option<String>,
    pub junit: Option<PathBuf>,
    pub timeout: Duration,
    pub runner: Option<CommandLine>,
}

/// How one test ended.
pub struct TestResult<'a> {
    pub title: String,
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
        let is_chosen = |title: &str| title.to_lowercase().contains(&filter);
        let all = analysis.program.tests.iter().enumerate();
        let chosen: Vec<_> =
            all.filter(|(_, test)| runs_suites(&analysis, test) || is_chosen(&test.title)).collect();

        let mut results = Vec::new();
        if !chosen.is_empty() {
            let folder = Temporary::folder()?;
            let executable =
                self.link(&analysis, self.linker(&analysis, OutputKind::Executable)?, folder.path())?;
            let (folder, timeout) = (folder.path().to_owned(), options.timeout);
            let runner = Runner { analysis: &analysis, launcher, executable, folder, timeout };
            results = runner.run_all(&chosen, &is_chosen)?;
        }
        if results.is_empty() {
            output::print_error(&match &options.filter {
                Some(filter) => format!("warning: no test has `{filter}` in its title\n"),
                None if analysis.sources.projects().next().is_some() => {
                    "warning: no task runs a TcUnit test, and the sources hold no TEST block\n".to_owned()
                }
                None => "warning: the sources hold no TEST block\n".to_owned(),
            });
        }

        let failed = results.iter().filter(|result| result.failure.is_some()).count();
        output::print(format!("{} passed, {failed} failed\n", results.len() - failed).as_bytes())?;
        if let Some(path) = &options.junit {
            output::write_all(&[output::File::data(path, junit::report(&results).as_bytes())])?;
        }
        if failed == 0 { analysis.write_stamp(&self.options) } else { Err(Failure::silent(1)) }
    }
}

/// Whether it is the test that scans a TwinCAT project's tasks, and so stands for its suites.
fn runs_suites(analysis: &Analysis, test: &ir::Test) -> bool {
    analysis.sources.file(test.span.file).name == twincat::TEST_DRIVER
}

/// Starts the executable that holds the tests.
pub(super) struct Runner<'a> {
    pub analysis: &'a Analysis,
    launcher: Launcher,
    executable: PathBuf,
    folder: PathBuf,
    timeout: Duration,
}

/// What one process did.
pub(super) struct Ran {
    /// `None` if it ran out of time.
    status: Option<ExitStatus>,
    pub time: Duration,
    pub printed: String,
    error_output: String,
}

impl Ran {
    /// Whether a fault or a signal ended it.
    pub fn is_crash(&self) -> bool {
        self.status.is_some_and(|status| !status.success())
    }
}

impl<'a> Runner<'a> {
    /// Runs the tests, each with its index among all, and prints the results that are wanted.
    fn run_all(
        &self,
        tests: &[(usize, &ir::Test)],
        is_chosen: &dyn Fn(&str) -> bool,
    ) -> Result<Vec<TestResult<'a>>, Failure> {
        let (mut jobs, mut results) = (Vec::new(), Vec::new());
        let mut show = |result: TestResult<'a>| {
            output::print(result.describe().as_bytes()).map(|()| results.push(result))
        };
        for &(index, test) in tests {
            if !runs_suites(self.analysis, test) {
                jobs.push((index, test, None));
                continue;
            }
            match self.count_suites(index, test.span).map_err(|error| self.launcher.failure(&error))? {
                Ok(count) => jobs.extend((1..=count).map(|suite| (index, test, Some(suite)))),
                Err(failed) => show(failed)?,
            }
        }
        // In batches, so that results appear in order as the run goes on.
        for batch in jobs.chunks(4 * rayon::current_num_threads()) {
            let run = |&(index, test, suite): &(usize, &ir::Test, Option<usize>)| match suite {
                Some(suite) => self.run_suite(index, suite, test.span),
                None => self.run(index, test).map(|result| vec![(result, true)]),
            };
            for ran in batch.par_iter().map(run).collect::<Vec<_>>() {
                for (result, is_wanted) in ran.map_err(|error| self.launcher.failure(&error))? {
                    if is_wanted || is_chosen(&result.title) {
                        show(result)?;
                    }
                }
            }
        }
        Ok(results)
    }

    fn run(&self, index: usize, test: &ir::Test) -> io::Result<TestResult<'a>> {
        let ran = self.launch(index, "")?;
        let failure = self.failure(&ran, test.span);
        Ok(TestResult {
            time: ran.time,
            printed: ran.printed,
            failure,
            ..self.result(test.title.clone(), test.span)
        })
    }

    /// Runs the test at `index`, with `input` on its standard input.
    pub fn launch(&self, index: usize, input: &str) -> io::Result<Ran> {
        // Files, not pipes: a runner's own children could hold a pipe open after a time-out.
        let scratch = || tempfile::tempfile_in(&self.folder);
        let (mut stdin, printed, stderr) = (scratch()?, scratch()?, scratch()?);
        stdin.write_all(input.as_bytes())?;
        stdin.rewind()?;
        let mut command = self.launcher.command(&self.executable);
        command.arg(index.to_string()).stdin(stdin);
        command.stdout(printed.try_clone()?).stderr(stderr.try_clone()?);
        let started = Instant::now();
        let status = run_for(&mut command, self.timeout)?;
        let time = started.elapsed();
        // A suite's results are among what it prints.
        let most = if input.is_empty() { MAX_OUTPUT } else { MAX_SUITE_OUTPUT };
        Ok(Ran {
            status,
            time,
            printed: read_back(printed, most)?,
            error_output: read_back(stderr, MAX_OUTPUT)?,
        })
    }

    /// The result of a test at `place` that passed in no time.
    pub fn result(&self, title: String, place: Span) -> TestResult<'a> {
        let sources = &self.analysis.sources;
        let (file, line) = (&sources.file(place.file).name, sources.position(place).line);
        TestResult { title, file, line, time: Duration::ZERO, printed: String::new(), failure: None }
    }

    /// What went wrong with the process of the test at `place`, if anything did.
    pub fn failure(&self, ran: &Ran, place: Span) -> Option<String> {
        let Ran { status, error_output, .. } = ran;
        let (file, at) =
            (&self.analysis.sources.file(place.file).name, self.analysis.sources.position(place));
        let ending =
            |how: String| format!("{error_output}{file}:{}:{}: the test {how}\n", at.line, at.column);
        match status.map(|status| (status.code(), status.signal())) {
            Some((Some(0), _)) => None,
            Some((Some(_), _)) if !error_output.is_empty() => Some(error_output.clone()),
            Some((Some(code), _)) => Some(ending(format!("ended with status {code}"))),
            Some((None, signal)) => {
                let name = signal.and_then(signal_hook::low_level::signal_name);
                Some(ending(format!("was ended by {}", name.unwrap_or("a signal"))))
            }
            None => Some(ending(format!("was stopped after {} s (see --timeout)", self.timeout.as_secs()))),
        }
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

fn read_back(mut file: File, most: u64) -> io::Result<String> {
    file.rewind()?;
    let mut bytes = Vec::new();
    (&file).take(most).read_to_end(&mut bytes)?;
    let mut text = String::from_utf8_lossy(&bytes).into_owned();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    if file.metadata()?.len() > most {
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
