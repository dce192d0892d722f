//! Why a command failed, when it is not for a mistake in the source's text.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use serde_json::json;

use super::output;
use crate::diagnostics::Format;
use crate::source::{Position, Sources, Span};

/// The exit status for a bug in the compiler, as for any Rust panic.
pub const INTERNAL_ERROR: u8 = 101;

/// The messages and the exit status with which a command ends.
pub struct Failure {
    status: u8,
    messages: Vec<Message>,
}

struct Message {
    place: Option<(String, Position)>,
    text: String,
    help: Option<String>,
}

impl Failure {
    /// An error with status 1.
    pub fn new(text: impl Into<String>) -> Self {
        Self { status: 1, messages: vec![Message { place: None, text: text.into(), help: None }] }
    }

    /// A wrong command line.
    pub fn usage(text: impl Into<String>) -> Self {
        Self { status: 2, ..Self::new(text) }
    }

    /// A bug of ours.
    pub fn internal(text: &str) -> Self {
        let failure = Self::new(format!("internal compiler error: {text}"));
        Self { status: INTERNAL_ERROR, ..failure }.help(
            "this is our bug, a bug in Ferrule and not in your program; please report it with the source that causes it",
        )
    }

    /// All that there is to say is said already.
    pub fn silent(status: u8) -> Self {
        Self { status, messages: Vec::new() }
    }

    /// "cannot `verb` `path`", and the reason.
    pub fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot {verb} `{}`: {}", path.display(), reason(error)))
    }

    /// Adds advice to the last message.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        if let Some(message) = self.messages.last_mut() {
            message.help = Some(help.into());
        }
        self
    }

    /// Gives the last message a place in the sources.
    pub fn at(mut self, sources: &Sources, span: Span) -> Self {
        if let Some(message) = self.messages.last_mut() {
            message.place = Some((sources.file(span.file).name.clone(), sources.position(span)));
        }
        self
    }

    /// The messages, a line for each.
    pub fn into_text(self) -> String {
        self.messages.into_iter().map(|message| message.render(Format::Short)).collect()
    }

    /// Prints the messages on standard error, and returns the status.
    pub fn report(self, format: Format) -> ExitCode {
        for message in self.messages {
            output::print_error(&message.render(format));
        }
        ExitCode::from(self.status)
    }
}

impl FromIterator<Failure> for Failure {
    fn from_iter<T: IntoIterator<Item = Failure>>(failures: T) -> Self {
        Self { status: 1, messages: failures.into_iter().flat_map(|failure| failure.messages).collect() }
    }
}

impl Message {
    fn render(self, format: Format) -> String {
        let Self { place, text, help } = self;
        if matches!(format, Format::Json) {
            let mut object =
                json!({ "severity": "error", "code": null, "message": text, "help": Vec::from_iter(help) });
            if let Some((file, position)) = place {
                object["file"] = file.into();
                object["line"] = position.line.into();
                object["column"] = position.column.into();
            }
            return format!("{object}\n");
        }
        let place =
            place.map_or_else(String::new, |(file, at)| format!("{file}:{}:{}: ", at.line, at.column));
        match (help, format) {
            (None, _) => format!("{place}error: {text}\n"),
            (Some(help), Format::Short) => format!("{place}error: {text}; {help}\n"),
            (Some(help), _) => format!("{place}error: {text}\n  help: {help}\n"),
        }
    }
}

/// The system's words, without its error number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
