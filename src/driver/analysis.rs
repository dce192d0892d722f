//! The stages that every command runs: reading, parsing and checking.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::inputs::Inputs;
use super::{Failure, Options, Session, dep_file, output, panic, projects};
use crate::diagnostics::{Diagnostic, render, termcolor::Buffer};
use crate::source::{Origin, Sources};
use crate::{check, ir, lints, syntax, twincat};

/// A checked program, and the files that it came from.
pub struct Analysis {
    pub inputs: Inputs,
    pub sources: Arc<Sources>,
    pub program: ir::Program,
}

impl Session {
    /// Reports the diagnostics, and fails if any is an error.
    pub(super) fn analyse(&self, tests: bool) -> Result<Analysis, Failure> {
        let (analysis, diagnostics) = self.analyse_quietly(tests, None)?;
        self.report(&analysis.sources, diagnostics)?;
        Ok(analysis)
    }

    /// `extra` is the text of one more source.
    pub(super) fn analyse_quietly(
        &self,
        tests: bool,
        extra: Option<String>,
    ) -> Result<(Analysis, Vec<Diagnostic>), Failure> {
        let mut sources = check::library();
        let (inputs, (overrides, mut file_errors)) = self.progress.step("read", || {
            let mut inputs = Inputs::find(&self.options)?;
            projects::read_texts(&mut inputs, &mut sources, &self.options, tests).map(|read| (inputs, read))
        })?;
        if let Some(text) = extra {
            sources.add("<command line>".to_owned(), text, Origin::Source);
        }
        let sources = Arc::new(sources);
        panic::set_sources(Arc::clone(&sources));

        let files: Vec<_> = sources.iter().collect();
        let (mut modules, syntax_errors): (Vec<_>, Vec<_>) = self.progress.step("parse", || {
            files
                .par_iter()
                .map(|&(id, file)| panic::while_parsing(id, || syntax::parse_source(id, file)))
                .unzip()
        });

        file_errors.extend(twincat::apply_overrides(&overrides, &sources, &mut modules));
        let syntax_errors = syntax_errors.into_iter().flatten().collect();
        let check::Analysis { program, diagnostics, .. } = self
            .progress
            .step("check", || examine(&sources, &modules, file_errors, syntax_errors, &self.options, tests));
        // Freeing the trees takes long enough to be left to a worker.
        rayon::spawn(|| drop(modules));
        Ok((Analysis { inputs, sources, program }, diagnostics))
    }

    /// Shows the diagnostics that the options allow, and fails if any is an error.
    pub(super) fn report(&self, sources: &Sources, mut diagnostics: Vec<Diagnostic>) -> Result<(), Failure> {
        self.options.warnings.filter(sources, &mut diagnostics);
        let has_errors = diagnostics.iter().any(Diagnostic::is_error);
        if !diagnostics.is_empty() {
            let mut text = if wants_colour() { Buffer::ansi() } else { Buffer::no_color() };
            let rendered = render(&mut text, sources, &diagnostics, self.options.message_format);
            output::print_error(&String::from_utf8_lossy(text.as_slice()));
            rendered.map_err(|error| Failure::internal(&format!("cannot show a message: {error}")))?;
        }
        if has_errors { Err(Failure::silent(1)) } else { Ok(()) }
    }
}

/// Checks parsed sources. The result holds every error and warning, starting with the parser's.
pub fn examine<'a>(
    sources: &'a Sources,
    modules: &'a [syntax::ast::Module],
    mut file_errors: Vec<Diagnostic>,
    syntax_errors: Vec<Diagnostic>,
    given: &Options,
    tests: bool,
) -> check::Analysis<'a> {
    let dialect = if sources.projects().next().is_some() { check::Dialect::Codesys } else { given.dialect };
    let options = check::Options { target: given.link.target, dialect, checks: given.checks, tests };
    let mut analysis = check::check(sources, modules, options);
    let definitions = &analysis.definitions;
    file_errors.retain(|error| !definitions.is_in_uncalled_member(error.span));
    // A file that could not be read would be missed wherever it is used.
    if file_errors.iter().any(|error| !sources.file(error.span.file).is_code) {
        analysis.diagnostics.clear();
    }
    let early = file_errors.into_iter().chain(syntax_errors);
    let mut diagnostics: Vec<_> =
        early.filter(|each| !definitions.is_in_unused_file(each.span, modules)).collect();
    diagnostics.append(&mut analysis.diagnostics);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(lints::run(&analysis, modules, given.warnings.wants_lints()));
        diagnostics.extend(super::tasks::complete(&mut analysis.program, sources, modules, options));
    }
    check::Analysis { diagnostics, ..analysis }
}

fn wants_colour() -> bool {
    std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

impl Drop for Analysis {
    /// The process need not wait for a large program's code to be freed.
    fn drop(&mut self) {
        let functions = std::mem::take(&mut self.program.functions);
        rayon::spawn(|| drop(functions));
    }
}

impl Analysis {
    /// Writes a result and, if they were asked for, its Make rules.
    pub fn write(&self, file: output::File<'_>, options: &Options) -> Result<(), Failure> {
        self.inputs.protect_from(file.path)?;
        let Some(rules_path) = &options.dep_file else { return output::write_all(&[file]) };
        self.inputs.protect_from(rules_path)?;
        if rules_path == file.path {
            return Err(Failure::usage(format!(
                "`{}` is both the output and the `--dep-file`",
                file.path.display()
            )));
        }
        let rules = dep_file::rules(file.path, &self.dependencies())?;
        // The rules come first: a new output with old rules could miss a rebuild.
        output::write_all(&[output::File::data(rules_path, &rules), file])
    }

    /// For a command that has no output file, the rules are their own target.
    pub fn write_stamp(&self, options: &Options) -> Result<(), Failure> {
        let Some(path) = &options.dep_file else { return Ok(()) };
        self.inputs.protect_from(path)?;
        output::write_all(&[output::File::data(path, &dep_file::rules(path, &self.dependencies())?)])
    }

    /// The sources, the included files that they use, and the objects.
    fn dependencies(&self) -> Vec<&Path> {
        let used = &self.program.used_files;
        let ids = self.sources.iter().filter(|(_, file)| file.origin != Origin::Library).map(|(id, _)| id);
        let texts = self.inputs.texts.iter().zip(ids);
        let needed = texts.filter(|((_, origin), id)| *origin == Origin::Source || used.contains(id));
        needed.map(|((path, _), _)| path).chain(&self.inputs.objects).map(AsRef::as_ref).collect()
    }
}
