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

/// How diagnostics are printed.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::{SyntaxProblem, termcolor::NoColor};
    use crate::source::{FileId, Origin};

    fn at(start: u32) -> Span {
        Span { file: FileId(0), start, end: start + 1 }
    }

    fn unclosed(start: u32, opener: u32) -> Diagnostic {
        Diagnostic::new(at(start), SyntaxProblem::MissingBracket { closer: ")", opener: at(opener) })
    }

    fn rendered(text: &str, diagnostics: &[Diagnostic], format: Format) -> String {
        let (mut sources, mut out) = (Sources::default(), NoColor::new(Vec::new()));
        sources.add("a.st".to_owned(), text.to_owned(), Origin::Source);
        render(&mut out, &sources, diagnostics, format).expect("a vector takes any output");
        String::from_utf8_lossy(out.get_ref()).into_owned()
    }

    #[test]
    fn short_lines_are_sorted_and_distinct() {
        assert_eq!(
            rendered("(ä;\nb", &[unclosed(5, 0), unclosed(3, 0), unclosed(5, 0)], Format::Short),
            "a.st:1:3: error[E0003]: missing `)`\na.st:2:1: error[E0003]: missing `)`\n"
        );
    }

    #[test]
    fn json_has_every_part() -> serde_json::Result<()> {
        let found: Value = serde_json::from_str(&rendered("(\n;", &[unclosed(2, 0)], Format::Json))?;
        let opener = json!({"file": "a.st", "line": 1, "column": 1, "end_line": 1, "end_column": 2, "label": "to close this"});
        let expected = json!({
            "code": "E0003", "severity": "error", "message": "missing `)`", "label": "add `)` here", "help": [],
            "file": "a.st", "line": 2, "column": 1, "end_line": 2, "end_column": 2, "related": [opener],
        });
        assert_eq!(found, expected);
        Ok(())
    }

    #[test]
    fn errors_and_warnings_are_capped_apart() {
        let warnings = (0..101).map(|start| Diagnostic::new(at(start), SyntaxProblem::ConditionalPragma));
        let all: Vec<_> = warnings.chain((200..350).map(|start| unclosed(start, 0))).collect();
        let output = rendered(&" ".repeat(400), &all, Format::Short);
        assert_eq!(output.lines().count(), 201);
        assert!(output.ends_with("note: 50 more errors and 1 more warning not shown\n"));
    }

    #[test]
    fn long_lines_are_cut_and_control_characters_hidden() {
        let text = format!("({}\u{1b}[2J;{}", "a".repeat(100_000), "b".repeat(100_000));
        let output = rendered(&text, &[unclosed(100_005, 0)], Format::Human);
        assert!(
            output.len() < 1000 && output.contains("a.st:1:100006") && output.contains("\u{fffd}[2J;"),
            "{output}"
        );
    }
}
