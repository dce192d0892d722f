//! Tells the user that a panic is our bug, and what was being compiled.

use std::cell::Cell;
use std::sync::{Arc, Mutex, PoisonError};

use super::failure::{Failure, INTERNAL_ERROR};
use super::{cleanup, progress};
use crate::diagnostics::Format;
use crate::source::{FileId, Sources, Span};
use crate::{check, codegen};

static SOURCES: Mutex<Option<Arc<Sources>>> = Mutex::new(None);

thread_local! {
    static PARSING: Cell<Option<FileId>> = const { Cell::new(None) };
}

/// Makes any panic clean up, report and end the process.
pub fn install_hook() {
    std::panic::set_hook(Box::new(|panic| {
        // Held to the end, so that only the first of several threads reports.
        let sources = SOURCES.lock().unwrap_or_else(PoisonError::into_inner);
        let mut failure = Failure::internal(&panic.to_string().replace('\n', " "));
        let parsing = PARSING.take().map(|file| Span { file, ..Span::default() });
        let span = parsing.or_else(codegen::current_span).or_else(check::current_span);
        if let (Some(sources), Some(span)) = (&*sources, span) {
            failure = failure.at(sources, span);
        }
        progress::hide();
        failure.report(Format::Human);
        let backtrace = std::backtrace::Backtrace::capture();
        if backtrace.status() == std::backtrace::BacktraceStatus::Captured {
            super::output::print_error(&backtrace.to_string());
        }
        let _nothing_new = cleanup::remove_everything();
        // SAFETY: `_exit` is always sound. `exit` would destroy LLVM's statics under other threads.
        unsafe { libc::_exit(INTERNAL_ERROR.into()) }
    }));
}

/// Lets a report name a place in these sources.
pub fn set_sources(sources: Arc<Sources>) {
    *SOURCES.lock().unwrap_or_else(PoisonError::into_inner) = Some(sources);
}

/// Blames a panic in `parse` on `file`.
pub fn while_parsing<T>(file: FileId, parse: impl FnOnce() -> T) -> T {
    let outer = PARSING.replace(Some(file));
    let result = parse();
    PARSING.set(outer);
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Origin;

    /// The hook ends the process, so the test runs itself again to meet it.
    #[test]
    fn a_panic_is_called_our_bug_and_placed() {
        if std::env::var_os("FERRULE_TEST_PANIC").is_some() {
            let mut sources = Sources::default();
            let file = sources.add("plant.st".to_owned(), String::new(), Origin::Source);
            set_sources(Arc::new(sources));
            install_hook();
            let _folder = cleanup::Temporary::folder();
            while_parsing(file, || panic!("planted"));
        }
        let folder = tempfile::tempdir().expect("a temporary folder");
        let mut again = std::process::Command::new(std::env::current_exe().expect("the test's path"));
        again.arg("a_panic_is_called_our_bug").env("FERRULE_TEST_PANIC", "1").env("TMPDIR", folder.path());
        let ended = again.output().expect("the test starts");
        let report = String::from_utf8_lossy(&ended.stderr);
        assert!(report.starts_with("plant.st:1:1: error: internal compiler error"), "{report}");
        assert!(report.contains("planted") && report.contains("this is our bug"), "{report}");
        assert_eq!(ended.status.code(), Some(101));
        assert_eq!(folder.path().read_dir().expect("it is there").count(), 0);
    }
}
