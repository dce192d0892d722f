//! Writes diagnostics for people, for editors and for programs.

use std::io;

use codespan_reporting::diagnostic::{self as report, Label};
use codespan_reporting::term::{self, Config, Styles, StylesWriter, termcolor::WriteColor};
use serde_json::{Value, json};

use super::excerpt::{Excerpt, printable};
use super::{Diagnostic, Severity};
use crate::source::{Sources, Span};

/// How many errors are shown, and how many warnings.
const SHOWN: usize = 100;
/// Messages quote names, which may be of any length.
const LONGEST_TEXT: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Human,
    /// `file:line:column: error[E0123]: message`
    Short,
    /// One object on each line.
    Json,
}

/// Writes the first diagnostics in the order of their places, then a count of the rest.
pub fn render(
    out: &mut dyn WriteColor,
    sources: &Sources,
    diagnostics: &[Diagnostic],
    format: Format,
) -> io::Result<()> {
    let mut sorted: Vec<&Diagnostic> = diagnostics.iter().collect();
    sorted.sort_by_key(|&diagnostic| (diagnostic.span, diagnostic.code, &diagnostic.wording.message));
    sorted.dedup();

    let (mut errors, mut warnings) = (0_usize, 0_usize);
    for diagnostic in sorted {
        let count = if diagnostic.is_error() { &mut errors } else { &mut warnings };
        *count += 1;
        if *count <= SHOWN {
            match format {
                Format::Human => human(out, sources, diagnostic)?,
                Format::Short => short(out, sources, diagnostic)?,
                Format::Json => writeln!(out, "{}", as_json(sources, diagnostic))?,
            }
        }
    }
    omitted(out, errors.saturating_sub(SHOWN), warnings.saturating_sub(SHOWN), format)?;
    out.flush()
}

fn omitted(out: &mut dyn WriteColor, errors: usize, warnings: usize, format: Format) -> io::Result<()> {
    let counts: Vec<String> = [(errors, "error"), (warnings, "warning")]
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, noun)| format!("{count} more {noun}{}", if count == 1 { "" } else { "s" }))
        .collect();
    if counts.is_empty() {
        return Ok(());
    }
    let message = format!("{} not shown", counts.join(" and "));
    if format == Format::Json {
        let note = json!({"severity": "note", "message": message, "omitted_errors": errors, "omitted_warnings": warnings});
        writeln!(out, "{note}")
    } else {
        writeln!(out, "note: {message}")
    }
}

fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

/// One line of bounded length.
fn tidy(text: &str) -> String {
    let mut characters =
        text.chars().map(|character| if character == '\n' { ' ' } else { printable(character) });
    let mut line: String = characters.by_ref().take(LONGEST_TEXT).collect();
    line.extend(characters.next().map(|_| '…'));
    line
}

fn human(out: &mut dyn WriteColor, sources: &Sources, diagnostic: &Diagnostic) -> io::Result<()> {
    let Diagnostic { code, severity, span, wording } = diagnostic;
    let excerpt = Excerpt::new(sources, wording.related.iter().map(|(span, _)| *span).chain([*span]));
    let primary = Label::primary(span.file, excerpt.range(*span)).with_message(tidy(&wording.label));
    let related = wording
        .related
        .iter()
        .map(|(span, label)| Label::secondary(span.file, excerpt.range(*span)).with_message(tidy(label)));
    let help = wording.help.iter().map(|help| help.lines().map(tidy).collect::<Vec<_>>().join("\n"));
    let report = match severity {
        Severity::Error => report::Diagnostic::error(),
        Severity::Warning => report::Diagnostic::warning(),
    }
    .with_code(code)
    .with_message(tidy(&wording.message))
    .with_label(primary)
    .with_labels_iter(related)
    .with_notes_iter(help.map(|help| format!("help: {help}")));

    let styles = Styles::default();
    term::emit_to_write_style(&mut StylesWriter::new(out, &styles), &Config::default(), &excerpt, &report)
        .map_err(|error| match error {
            codespan_reporting::files::Error::Io(error) => error,
            other => io::Error::other(other),
        })
}

fn short(out: &mut dyn WriteColor, sources: &Sources, diagnostic: &Diagnostic) -> io::Result<()> {
    let file = tidy(&sources.file(diagnostic.span.file).name);
    let at = sources.position(diagnostic.span);
    let (severity, message) = (severity_name(diagnostic.severity), tidy(&diagnostic.wording.message));
    writeln!(out, "{file}:{}:{}: {severity}[{}]: {message}", at.line, at.column, diagnostic.code)
}

fn labelled_place(sources: &Sources, span: Span, label: &str) -> Value {
    let file = sources.file(span.file);
    let (start, end) = (file.position(span.start), file.position(span.end));
    json!({
        "file": file.name, "line": start.line, "column": start.column,
        "end_line": end.line, "end_column": end.column, "label": tidy(label),
    })
}

fn as_json(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let wording = &diagnostic.wording;
    let mut object = labelled_place(sources, diagnostic.span, &wording.label);
    object["code"] = diagnostic.code.into();
    object["severity"] = severity_name(diagnostic.severity).into();
    object["message"] = tidy(&wording.message).into();
    object["related"] =
        wording.related.iter().map(|(span, label)| labelled_place(sources, *span, label)).collect();
    object["help"] = wording.help.as_slice().into();
    object
}
