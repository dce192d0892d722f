//! Runs the stages for each command, and does their reading and writing.

mod analysis;
mod build;
mod cleanup;
mod dep_file;
mod describe;
mod failure;
mod format;
mod inputs;
mod junit;
mod link_errors;
mod lto;
mod options;
pub mod output;
mod panic;
mod progress;
mod projects;
mod run;
mod size;
mod suites;
mod tasks;
mod test;
mod threads;

use std::path::Path;
use std::process::ExitCode;

pub use analysis::examine;
pub use failure::Failure;
pub use inputs::{read_leniently, read_text};
pub use options::{Emit, Options, Warnings};
use progress::Progress;
pub use test::TestOptions;

use crate::runtime;
use crate::types::Target;

/// One command that reads sources.
pub struct Session {
    options: Options,
    progress: Progress,
}

impl Session {
    /// Runs `command` with stacks deep enough for the stages, and reports how it ended.
    pub fn start(options: Options, command: impl FnOnce(&Session) -> Result<(), Failure> + Send) -> ExitCode {
        panic::install_hook();
        let session = Session { progress: Progress::start(options.time_passes), options };
        let result = threads::run(session.options.jobs, || command(&session));
        session.progress.finish();
        result.map_or_else(|failure| failure.report(session.options.message_format), |()| ExitCode::SUCCESS)
    }

    /// `ferrule check`: reports errors and warnings.
    pub fn check(&self) -> Result<(), Failure> {
        self.analyse(false)?.write_stamp(&self.options)
    }
}

/// Runs `work` with stacks deep enough for the stages. Unlike in a [`Session`], a panic unwinds.
pub fn with_deep_stacks(work: impl FnOnce() -> Result<(), Failure> + Send) -> Result<(), Failure> {
    threads::run(None, work)
}

/// `ferrule runtime`: writes the runtime's archive and header to `folder`.
pub fn write_runtime(
    target: Target,
    cpu: Option<&str>,
    features: Option<&str>,
    folder: &Path,
) -> Result<(), Failure> {
    let archive = runtime::archive(target, options::select_cpu(target, cpu, features)?.cortex_m());
    output::create_folder(folder)?;
    output::write_all(&[
        output::File::data(&folder.join("ferrule_rt.h"), runtime::HEADER.as_bytes()),
        output::File::data(&folder.join("libferrule_rt.a"), archive),
    ])
}
