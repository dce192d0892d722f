//! Follows docs/tutorial.md: saves each file that it shows, and runs each command.

use std::fmt::Write;
use std::fs;

use crate::support::{Project, repository};

#[test]
fn the_commands_print_what_the_tutorial_says() {
    let page = fs::read_to_string(repository("docs/tutorial.md")).expect("the tutorial");
    let parts: Vec<&str> = page.split("```").collect();
    let (project, mut outputs) = (Project::new(&[]), Vec::new());
    for pair in parts.chunks_exact(2) {
        let (prose, (language, text)) = (pair[0], pair[1].split_once('\n').expect("a fence ends its line"));
        if language != "console" {
            let (_, name) = prose.rsplit_once("ave this as `").expect("the prose names the file");
            project.write(name.split('`').next().unwrap_or_default(), text);
            continue;
        }
        for step in text.split("$ ").skip(1) {
            let (command, output) = step.split_once('\n').expect("a command ends its line");
            assert_eq!(project.shell(&format!("exec 2>&1; {command}")).succeeds(), output, "{command}");
            outputs.push(output);
        }
    }
    assert_eq!(outputs.len(), 7);
    assert!(project.read("pump.vcd").contains("motor"));
    project.shell("ferrule fmt --check; ferrule check --lint --deny-warnings").succeeds();

    let (path, drawn) = (repository("docs/tutorial.svg"), waveform(outputs[1]));
    if std::env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
        fs::write(&path, &drawn).expect("the picture can be written");
    }
    assert_eq!(fs::read_to_string(path).expect("the picture"), drawn, "INSTA_UPDATE=always redraws it");
}

/// Draws a trace of `BOOL`s, with a scan every 100 ms.
fn waveform(trace: &str) -> String {
    let rows: Vec<Vec<&str>> = trace.lines().map(|line| line.split(',').collect()).collect();
    let x = |scan: usize| 100 + 44 * scan;
    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' width='690' height='180' font-family='sans-serif' font-size='13'>\n\
         <rect width='690' height='180' fill='white'/>\n",
    );
    for scan in (0..rows.len() - 1).step_by(2) {
        let (x, time) = (x(scan), 100 * scan);
        let _ = writeln!(svg, "<path d='M{x} 10V150' stroke='#ddd'/>");
        let _ = writeln!(svg, "<text x='{x}' y='168' text-anchor='middle'>{time} ms</text>");
    }
    let signals = rows[0].iter().enumerate().filter(|(_, name)| name.starts_with("tank."));
    for (lane, (column, name)) in signals.enumerate() {
        let low = 45 + 47 * lane;
        let steps = rows[1..].iter().enumerate().map(|(scan, row)| {
            format!("V{}H{}", if row[column] == "TRUE" { low - 26 } else { low }, x(scan + 1))
        });
        let steps: String = steps.collect();
        let _ = writeln!(svg, "<text x='10' y='{}'>{name}</text>", low - 8);
        let _ =
            writeln!(svg, "<path d='M{} {low}{steps}' fill='none' stroke='#1565c0' stroke-width='2'/>", x(0));
    }
    svg + "</svg>\n"
}
