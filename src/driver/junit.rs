//! Test results as JUnit XML.

use super::test::Outcome;

/// One suite for each run of tests from the same file.
pub fn report(outcomes: &[Outcome<'_>]) -> String {
    let mut xml = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", totals(outcomes));
    for suite in outcomes.chunk_by(|a, b| a.file == b.file) {
        xml += &format!("  <testsuite name=\"{}\" {}>\n", attribute(suite[0].file), totals(suite));
        xml.extend(suite.iter().map(case));
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn totals(outcomes: &[Outcome<'_>]) -> String {
    let failures = outcomes.iter().filter(|outcome| outcome.failure.is_some()).count();
    let time = outcomes.iter().fold(0.0, |sum, outcome| sum + outcome.time.as_secs_f64());
    format!("tests=\"{}\" failures=\"{failures}\" errors=\"0\" time=\"{time:.3}\"", outcomes.len())
}

fn case(outcome: &Outcome<'_>) -> String {
    let (title, file) = (attribute(outcome.title), attribute(outcome.file));
    let mut xml = format!(
        "    <testcase name=\"{title}\" classname=\"{file}\" file=\"{file}\" line=\"{}\" time=\"{:.3}\">\n",
        outcome.line,
        outcome.time.as_secs_f64()
    );
    if let Some(failure) = &outcome.failure {
        xml += &format!(
            "      <failure message=\"{}\">{}</failure>\n",
            attribute(failure.trim_end()),
            text(failure)
        );
    }
    if !outcome.printed.is_empty() {
        xml += &format!("      <system-out>{}</system-out>\n", text(&outcome.printed));
    }
    xml + "    </testcase>\n"
}

fn attribute(raw: &str) -> String {
    text(raw).replace('\n', "&#10;").replace('\t', "&#9;")
}

fn text(raw: &str) -> String {
    let mut escaped = String::new();
    for character in raw.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\r' => escaped += "&#13;",
            '\n' | '\t' => escaped.push(character),
            // XML cannot hold these in any form.
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}
