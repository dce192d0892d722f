//! Compiles every Structured Text example in the manual. docs/development.md describes the fences.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Project, repository};

struct Fence<'a> {
    line: usize,
    language: &'a str,
    attributes: Vec<&'a str>,
    text: String,
}

fn fences(page: &str) -> Vec<Fence<'_>> {
    let is_mark = |line: &str| line.trim_start().starts_with("```");
    let (mut lines, mut found) = ((1..).zip(page.lines()), Vec::new());
    while let Some((line, opening)) = lines.find(|(_, line)| is_mark(line)) {
        let mut words = opening.trim().trim_start_matches('`').split(',');
        let body = lines.by_ref().take_while(|(_, line)| !is_mark(line));
        let text = body.flat_map(|(_, line)| [line, "\n"]).collect();
        found.push(Fence { line, language: words.next().unwrap_or(""), attributes: words.collect(), text });
    }
    found
}

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("the manual's folder can be read");
    let paths = entries.map(|entry| entry.expect("the manual's folder can be read").path());
    paths
        .flat_map(|path| if path.is_dir() { pages_in(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect()
}

fn try_example(example: &Fence, output: Option<&str>) -> Result<(), String> {
    let (mut status, mut options) = (0, Vec::new());
    for &attribute in &example.attributes {
        match attribute {
            "wrong" => status = 1,
            "fault" => status = 70,
            "codesys" => options.push("--dialect=codesys"),
            option if option.starts_with('-') => options.push(option),
            unknown => return Err(format!("`{unknown}` means nothing in a fence")),
        }
    }
    let command: &[&str] = match (status, output) {
        (1, _) => &["check", "example.st", "--deny-warnings"],
        (0, None) => &["build", "example.st", "-c", "-O0"],
        _ => &["run", "example.st", "-O0"],
    };
    let ran = Project::new(&[("example.st", &example.text)]).ferrule(&[command, &options].concat());
    let printed = ran.stdout + &ran.stderr;
    if ran.status == Some(status) && output.is_none_or(|output| output.trim_end() == printed.trim_end()) {
        return Ok(());
    }
    Err(format!("the status is {:?}, and the output:\n{printed}", ran.status))
}

#[test]
fn examples_compile_and_print_what_the_manual_says() {
    let (mut tried, mut failures) = (0, Vec::new());
    for path in pages_in(&repository("docs")).into_iter().chain([repository("README.md")]) {
        // Its files need one another, and `tutorial.rs` tries them together.
        if path.ends_with("tutorial.md") {
            continue;
        }
        let page = fs::read_to_string(&path).expect("a page is UTF-8");
        let fences = fences(&page);
        for (index, example) in fences.iter().enumerate().filter(|(_, fence)| fence.language == "iecst") {
            let output = fences.get(index + 1).filter(|next| next.language == "output");
            if let Err(why) = try_example(example, output.map(|output| output.text.as_str())) {
                failures.push(format!("{}:{}: {why}", path.display(), example.line));
            }
            tried += 1;
        }
    }
    assert!(tried > 0, "the manual has no examples");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
