use std::fmt::Write;

use super::{codes, parse, program};
use crate::diagnostics::termcolor::NoColor;
use crate::diagnostics::{Format, Problem, SyntaxProblem, explain, render};
use crate::source::{Origin, Sources};

/// Each case of `mistakes.txt` is a title after `==` and a file, or after `BODY` a program's statements.
#[test]
fn each_mistake_gets_one_message() -> Result<(), Box<dyn std::error::Error>> {
    let mut report = String::new();
    for case in include_str!("mistakes.txt").trim_start_matches("== ").split("\n== ") {
        let (title, text) = case.split_once('\n').ok_or("a case has no text")?;
        let text = text.strip_prefix("BODY\n").map_or_else(|| text.to_owned(), program);
        let (mut sources, mut out) = (Sources::default(), NoColor::new(Vec::new()));
        sources.add("case.st".to_owned(), text.clone(), Origin::Source);
        render(&mut out, &sources, &parse(&text).1, Format::Human)?;
        write!(report, "== {title}\n{}\n\n{}", text.trim_end(), String::from_utf8(out.into_inner())?)?;
    }
    insta::assert_snapshot!(report);
    Ok(())
}

#[test]
fn each_code_is_explained_by_a_wrong_and_a_right_program() {
    for &code in SyntaxProblem::CODES {
        let example =
            |fence| explain(code)?.split_once(fence)?.1.split_once("```").map(|(text, _)| codes(text));
        assert_eq!(example("```iecst,wrong\n"), Some(vec![code]), "{code}");
        assert_eq!(example("```iecst\n"), Some(Vec::new()), "{code}");
    }
}
