//! Test results as JUnit XML.

use rustc_hash::FxHashSet;

use super::test::TestResult;

/// One suite for each run of tests from the same file.
pub fn report(results: &[TestResult<'_>]) -> String {
    let mut xml = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", totals(results));
    for suite in results.chunk_by(|a, b| a.file == b.file) {
        xml += &format!("  <testsuite name=\"{}\" {}>\n", attribute(suite[0].file), totals(suite));
        xml.extend(suite.iter().zip(unique_names(suite)).map(|(result, name)| case(result, &name)));
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn totals(results: &[TestResult<'_>]) -> String {
    let failures = results.iter().filter(|result| result.failure.is_some()).count();
    let time = results.iter().fold(0.0, |sum, result| sum + result.time.as_secs_f64());
    format!("tests=\"{}\" failures=\"{failures}\" errors=\"0\" time=\"{time:.3}\"", results.len())
}

/// The titles as attribute values, with a number after each repetition: CI servers keep only one of
/// the cases that share a name.
fn unique_names(suite: &[TestResult<'_>]) -> Vec<String> {
    let titles: Vec<String> = suite.iter().map(|result| attribute(&result.title)).collect();
    let mut taken: FxHashSet<String> = titles.iter().cloned().collect();
    let mut seen = FxHashSet::default();
    let name = |title: &String| {
        if seen.insert(title.clone()) {
            return title.clone();
        }
        let mut numbered = (2..).map(|number| format!("{title} ({number})"));
        numbered.find(|name| taken.insert(name.clone())).unwrap_or_default()
    };
    titles.iter().map(name).collect()
}

fn case(result: &TestResult<'_>, title: &str) -> String {
    let file = attribute(result.file);
    let mut xml = format!(
        "    <testcase name=\"{title}\" classname=\"{file}\" file=\"{file}\" line=\"{}\" time=\"{:.3}\">\n",
        result.line,
        result.time.as_secs_f64()
    );
    if let Some(failure) = &result.failure {
        xml += &format!(
            "      <failure message=\"{}\">{}</failure>\n",
            attribute(failure.trim_end()),
            text(failure)
        );
    }
    if !result.printed.is_empty() {
        xml += &format!("      <system-out>{}</system-out>\n", text(&result.printed));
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
