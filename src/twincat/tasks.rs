//! A project's tasks, as a configuration and as the test that scans them for TcUnit.

use roxmltree::Node;

use super::object::lacking;
use super::plcproj::identifier;
use super::xml::{self, Located, Overlay, child, children, text_of};

/// The program of the built-in library that keeps `_TaskInfo` up to date.
const BOOKKEEPER: &str = "TwinCAT_System.BeginCycle";

/// A `.TcTTO`.
#[derive(Clone)]
pub struct Task {
    name: String,
    at: usize,
    microseconds: u32,
    pub priority: u16,
    /// Each program's name, and the offset at which it stands.
    programs: Vec<(String, usize)>,
}

impl Task {
    pub fn read(element: Node, name: &str) -> Result<Self, Located> {
        let calls = children(element, "PouCall").filter_map(|call| child(call, "Name"));
        let programs = calls
            .map(|name| (name.text().unwrap_or_default().trim().to_owned(), name.range().start))
            // TwinCAT adds this call by itself, to draw the visualisations.
            .filter(|(name, _)| !name.starts_with("VisuElems."));
        Ok(Self {
            name: identifier(name),
            at: element.range().start,
            microseconds: number::<std::num::NonZeroU32>(element, "CycleTime")?.get(),
            priority: number(element, "Priority")?,
            programs: programs.collect(),
        })
    }

    /// For a project that has suites and no task: TwinCAT's usual one.
    pub fn standard(programs: Vec<String>) -> Self {
        let programs = programs.into_iter().map(|name| (name, 0)).collect();
        Self { name: "PlcTask".to_owned(), at: 0, microseconds: 10_000, priority: 20, programs }
    }

    pub fn is_idle(&self) -> bool {
        self.programs.is_empty()
    }

    /// The task as a configuration, laid over its file. `index` counts the tasks from 1.
    pub fn configuration(&self, xml: &str, index: usize, project: &str) -> String {
        let Self { name, microseconds, priority, .. } = self;
        let mut overlay = Overlay::new(xml);
        let heading = format!(
            "CONFIGURATION {name} TASK {name}(INTERVAL := T#{microseconds}us, PRIORITY := {priority}); \
             PROGRAM bookkeeper WITH {name} : {};",
            self.bookkeeping(index, project)
        );
        overlay.write_at(self.at, &heading);
        for (number, (program, at)) in (1..).zip(&self.programs) {
            overlay.write_at(*at, &format!("PROGRAM call{number} WITH {name} : {program};"));
        }
        overlay.finish() + "END_CONFIGURATION\n"
    }

    fn bookkeeping(&self, index: usize, project: &str) -> String {
        let Self { name, microseconds, priority, .. } = self;
        format!(
            "{BOOKKEEPER}(index := {index}, name := '{name}', microseconds := {microseconds}, \
             priority := {priority}, project := '{project}')"
        )
    }
}

fn number<T: std::str::FromStr>(element: Node, name: &'static str) -> Result<T, Located> {
    let at = child(element, name).ok_or_else(|| lacking(element, name))?.range().start;
    let number = text_of(element, name).and_then(|text| text.parse().ok());
    number.ok_or_else(|| xml::damaged(at, format!("its `{name}` is not a number that a task can have")))
}

/// A `TEST` that runs the tasks, which are in the order of their priorities, until TcUnit is done.
pub fn test_driver(tasks: &[Task], project: &str, tcunit: &str) -> String {
    let step = tasks.iter().map(|task| task.microseconds).reduce(greatest_common_divisor).unwrap_or(1);
    let mut text = format!(
        "TEST 'TcUnit'\nVAR ferrule_step : ULINT; END_VAR\n{tcunit}.Ferrule_ChooseSuite();\nWHILE {tcunit}.Ferrule_KeepScanning() DO\n"
    );
    for (index, task) in (1..).zip(tasks) {
        text += &format!("IF ferrule_step MOD {} = 0 THEN\n", task.microseconds / step);
        text += &format!("{};\n", task.bookkeeping(index, project));
        text.extend(task.programs.iter().map(|(program, _)| format!("{program}();\n")));
        text += "END_IF\n";
    }
    text + &format!("ferrule_step := ferrule_step + 1;\nADVANCE_TIME(T#{step}us);\nEND_WHILE\nEND_TEST\n")
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
