//! Runs a project's TcUnit suites, each in a process of its own, and reads what they report.
//!
//! The process reads a suite's number from standard input; for 0 it only counts the suites. The
//! built-in TcUnit prints a record for each event, between `OPEN` and `CLOSE`: a letter, a test's
//! number, a call site and a text, with a space after each but the last. The events are `N`, the
//! number of suites; `S`, a suite's path; `T`, a new test; `F`, a failure; `E`, a test's end; and `P`,
//! which says whose the printed text is that follows.

use std::io;
use std::time::Duration;

use super::test::{Ran, Runner, TestResult};
use crate::check;
use crate::source::{Sources, Span};

const OPEN: char = '\u{1e}';
const CLOSE: &str = "\u{1f}\n";

struct Record<'t> {
    event: &'t str,
    number: usize,
    site: u64,
    text: &'t str,
    /// What the program printed between this record and the next.
    printed: &'t str,
}

fn records(output: &str) -> impl Iterator<Item = Record<'_>> {
    output.split(OPEN).skip(1).filter_map(|piece| {
        let (record, printed) = piece.split_once(CLOSE)?;
        let mut fields = record.splitn(4, ' ');
        let (event, number, site) =
            (fields.next()?, fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
        Some(Record { event, number, site, text: fields.next()?, printed })
    })
}

impl<'a> Runner<'a> {
    /// How many suites the program at `index` among the tests has, or why that cannot be told.
    pub(super) fn count_suites(
        &self,
        index: usize,
        place: Span,
    ) -> io::Result<Result<usize, TestResult<'a>>> {
        let ran = self.launch(index, "0\n")?;
        if let Some(count) = records(&ran.printed).find(|record| record.event == "N") {
            return Ok(Ok(count.number));
        }
        let failure =
            self.failure(&ran, place).unwrap_or_else(|| "no task calls TcUnit's `RUN`\n".to_owned());
        Ok(Err(TestResult { failure: Some(failure), ..self.result("TcUnit".to_owned(), place) }))
    }

    /// Runs one suite. A result that is `true` stands for the suite itself, which no filter hides.
    pub(super) fn run_suite(
        &self,
        index: usize,
        suite: usize,
        place: Span,
    ) -> io::Result<Vec<(TestResult<'a>, bool)>> {
        let ran = self.launch(index, &format!("{suite}\n"))?;
        let mut report =
            Report { runner: self, name: format!("suite {suite}"), place, tests: Vec::new(), stray: None };
        records(&ran.printed).for_each(|record| report.take(&record));
        Ok(report.finish(&ran))
    }
}

/// A suite's tests, as its records tell of them.
struct Report<'r, 'a> {
    runner: &'r Runner<'a>,
    name: String,
    /// Where the suite was last seen.
    place: Span,
    /// With the place of each that has not finished.
    tests: Vec<(TestResult<'a>, Option<Span>)>,
    /// The failures that belong to no test.
    stray: Option<String>,
}

impl<'a> Report<'_, 'a> {
    fn take(&mut self, record: &Record) {
        let sources = &self.runner.analysis.sources;
        let site = check::call_site(sources, record.site).unwrap_or(self.place);
        self.place = site;
        if record.event == "S" && !record.text.is_empty() {
            // Every instance path starts so.
            self.name = record.text.trim_start_matches("Device.Application.").to_owned();
        } else if record.event == "T" {
            self.tests.push((self.runner.result(format!("{}.{}", self.name, record.text), site), Some(site)));
        }
        let mut test = record.number.checked_sub(1).and_then(|index| self.tests.get_mut(index));
        match (record.event, &mut test) {
            ("F", Some((test, _))) => add_failure(&mut test.failure, sources, site, record.text),
            ("F", None) => add_failure(&mut self.stray, sources, site, record.text),
            ("E", Some((_, unfinished))) => *unfinished = None,
            _ => {}
        }
        if let Some((test, _)) = test {
            test.printed += record.printed;
        }
    }

    fn finish(mut self, ran: &Ran) -> Vec<(TestResult<'a>, bool)> {
        let (mut results, mut is_blamed) = (Vec::new(), false);
        // The tests of a suite run together, so they share its time.
        let time = ran.time.checked_div(self.tests.len() as u32).unwrap_or(Duration::ZERO);
        for (mut test, unfinished) in self.tests {
            if let Some(place) = unfinished {
                let ending =
                    self.runner.failure(ran, place).unwrap_or_else(|| "the test did not finish\n".into());
                test.failure.get_or_insert_default().push_str(&ending);
                is_blamed = true;
            }
            // Tests that would have come after it have not run, and a filter must not hide that.
            results.push((TestResult { time, ..test }, unfinished.is_some() && ran.is_crash()));
        }
        if let Some(ending) = self.runner.failure(ran, self.place).filter(|_| !is_blamed) {
            self.stray.get_or_insert_default().push_str(&ending);
        }
        if self.stray.is_some() {
            results.push((
                TestResult { failure: self.stray, ..self.runner.result(self.name, self.place) },
                true,
            ));
        }
        results
    }
}

fn add_failure(failure: &mut Option<String>, sources: &Sources, site: Span, text: &str) {
    let (file, at) = (&sources.file(site.file).name, sources.position(site));
    failure.get_or_insert_default().push_str(&format!("{file}:{}:{}: {text}\n", at.line, at.column));
}
