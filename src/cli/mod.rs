//! The command line.

mod arguments;
mod project;
mod triple;
mod values;

use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use clap::{CommandFactory, Parser};

use crate::diagnostics::{self, Format};
use crate::driver::{self, Failure, Session, output};
use crate::types::Target;
use arguments::{Arguments, Command, Compile};
use project::Project;

/// Runs the `ferrule` command with this process's arguments.
///
/// It takes the process over: it installs signal handlers and a panic hook, and `ferrule run`
/// replaces the process with the program.
pub fn main() -> ExitCode {
    match Arguments::parse().command {
        Command::Build { output, compile } => start(compile, |session| session.build(output)),
        Command::Check { compile } => start(compile, Session::check),
        Command::Run { runner, runtime, compile } => {
            let (mut options, arguments) = match options(compile) {
                Ok(options) => (options, runtime.into_arguments()),
                Err(failure) => return finish(Err(failure)),
            };
            if !arguments.iter().any(|argument| argument == "--preempt") {
                options.warnings.allow.push(crate::tasks::WARNING.to_owned());
            }
            Session::start(options, |session| session.run(runner.runner, &arguments))
        }
        Command::Test { filter, junit, timeout, runner, compile } => {
            let timeout = Duration::from_secs(timeout.get());
            let options = driver::TestOptions { filter, junit, timeout, runner: runner.runner };
            start(compile, |session| session.test(options))
        }
        Command::Layout { name, json, compile } => start(compile, |session| session.layout(&name, json)),
        Command::Size { json, compile } => start(compile, |session| session.size(json)),
        Command::Header { output, compile } => start(compile, |session| session.header(&output)),
        Command::Runtime { output, target, cpu, features } => {
            let target = target.map_or(Target::HOST, |triple| triple.target);
            finish(driver::write_runtime(target, cpu.as_deref(), Some(&features.join(",")), &output))
        }
        Command::Fmt { check, paths } => start(Compile::of_sources(paths), |session| session.format(check)),
        Command::Lsp { stdio: _ } => finish(driver::with_deep_stacks(|| crate::lsp::serve(editor_options))),
        Command::Explain { code } => finish(explain(&code)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ferrule", &mut script);
            finish(output::print(&script))
        }
        Command::Man { output } => finish(manual(output.as_deref())),
    }
}

fn start(compile: Compile, command: impl FnOnce(&Session) -> Result<(), Failure> + Send) -> ExitCode {
    let format = compile.message_format;
    options(compile).map_or_else(|failure| failure.report(format), |options| Session::start(options, command))
}

/// A command that names its sources never reads `ferrule.toml`, so a Makefile means the same anywhere.
fn options(compile: Compile) -> Result<driver::Options, Failure> {
    if compile.has_sources() {
        return Ok(compile.into());
    }
    let project = Project::find(Path::new(""))?.ok_or_else(|| {
        Failure::usage("<SOURCES> are required, since there is no `ferrule.toml` here or in a folder above")
            .help("name files or folders, such as `.`")
    })?;
    Ok(compile.within(project).into())
}

fn editor_options(folder: Option<&Path>) -> Result<driver::Options, Failure> {
    let project = folder.map_or(Ok(None), Project::find)?;
    Ok(Compile::of_sources(Vec::new()).within(project.unwrap_or_default()).into())
}

fn finish(result: Result<(), Failure>) -> ExitCode {
    result.map_or_else(|failure| failure.report(Format::Human), |()| ExitCode::SUCCESS)
}

fn explain(code: &str) -> Result<(), Failure> {
    let text =
        diagnostics::explain(code).ok_or_else(|| Failure::internal(&format!("{code} has no explanation")))?;
    output::print(text.as_bytes())
}

fn manual(folder: Option<&Path>) -> Result<(), Failure> {
    let Some(folder) = folder else {
        let mut page = Vec::new();
        let rendered = clap_mangen::Man::new(Arguments::command()).render(&mut page);
        rendered.map_err(|error| Failure::io("write", Path::new("-"), &error))?;
        return output::print(&page);
    };
    output::create_folder(folder)?;
    clap_mangen::generate_to(Arguments::command(), folder)
        .map_err(|error| Failure::io("write", folder, &error))
}
