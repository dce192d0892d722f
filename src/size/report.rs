//! The figures of `ferrule size`, as text and as JSON.

use std::fmt::Write;

use serde_json::{Value, json};

use super::stack::{Reason, Stack};

/// What a program needs of a controller's memory.
pub struct Report {
    pub(super) triple: &'static str,
    pub(super) total: Usage,
    pub(super) tasks: Vec<Task>,
    /// The largest first.
    pub(super) variables: Vec<Variable>,
    /// The `{external}` functions, whose stack is not counted.
    pub(super) external: Vec<String>,
    /// Whatever else is not, in words.
    pub(super) not_counted: Vec<String>,
}

pub(super) struct Usage {
    pub flash: u64,
    pub ram: u64,
    pub stack: Stack,
}

pub(super) struct Task {
    pub name: String,
    pub usage: Usage,
}

pub(super) struct Variable {
    pub name: String,
    pub size: u64,
    pub memory: Memory,
}

#[derive(Clone, Copy)]
pub(super) enum Memory {
    Flash,
    Ram,
}

impl Memory {
    fn name(self) -> &'static str {
        match self {
            Self::Flash => "flash",
            Self::Ram => "RAM",
        }
    }
}

impl Report {
    /// Tables for a person to read.
    pub fn text(&self) -> String {
        let tasks = self.tasks.iter().map(|task| (format!("task {}", task.name), &task.usage));
        let rows: Vec<(String, &Usage)> =
            [("total".to_owned(), &self.total)].into_iter().chain(tasks).collect();
        let mut text = format!("Bytes on {}:\n{:>10}{:>10}{:>10}\n", self.triple, "flash", "RAM", "stack");
        for (name, usage) in &rows {
            let stack = usage.stack.bytes().map_or_else(|| "no bound".to_owned(), |bytes| bytes.to_string());
            let _ = writeln!(text, "{:>10}{:>10}{stack:>10}  {name}", usage.flash, usage.ram);
        }
        // One task's chain is most often the end of the total's.
        for (name, usage) in rows.iter().take(if self.tasks.len() > 1 { rows.len() } else { 1 }) {
            match &usage.stack {
                Stack::Bounded(chain) => {
                    let _ = writeln!(text, "\nDeepest call chain, {name}:");
                    chain.iter().for_each(|(function, bytes)| _ = writeln!(text, "{bytes:>10}  {function}"));
                }
                Stack::Unbounded(reason) => {
                    _ = writeln!(text, "\nNo bound on the stack, {name}:\n  {}", explain(reason))
                }
            }
        }
        if !self.variables.is_empty() {
            text += "\nLargest variables:\n";
        }
        for Variable { name, size, memory } in &self.variables {
            let _ = writeln!(text, "{size:>10}  {:<5}  {name}", memory.name());
        }
        if !self.external.is_empty() || !self.not_counted.is_empty() {
            text += "\nThe stack of these is not counted:\n";
        }
        self.external.iter().for_each(|name| _ = writeln!(text, "  {{external}} {name}"));
        self.not_counted.iter().for_each(|what| _ = writeln!(text, "  {what}"));
        text
    }

    /// One JSON object, on one line.
    pub fn json(&self) -> String {
        let task = |task: &Task| {
            let mut object = task.usage.json();
            object["name"] = task.name.as_str().into();
            object
        };
        let variable = |each: &Variable| json!({ "name": each.name, "size": each.size, "memory": each.memory.name().to_lowercase() });
        let mut object = self.total.json();
        object["target"] = self.triple.into();
        object["tasks"] = self.tasks.iter().map(task).collect();
        object["variables"] = self.variables.iter().map(variable).collect();
        object["external"] = self.external.clone().into();
        object["not_counted"] = self.external.iter().chain(&self.not_counted).cloned().collect();
        format!("{object}\n")
    }
}

impl Usage {
    fn json(&self) -> Value {
        let mut object = json!({ "flash": self.flash, "ram": self.ram, "stack": self.stack.bytes(), "chain": [], "cycle": [], "unbounded": null });
        match &self.stack {
            Stack::Bounded(chain) => {
                object["chain"] =
                    chain.iter().map(|(name, bytes)| json!({ "name": name, "stack": bytes })).collect()
            }
            Stack::Unbounded(reason) => {
                object["unbounded"] = explain(reason).into();
                if let Reason::Recursion(cycle) = reason {
                    object["cycle"] = cycle.clone().into();
                }
            }
        }
        object
    }
}

fn explain(reason: &Reason) -> String {
    match reason {
        Reason::Recursion(cycle) => format!("recursion: {} -> {}", cycle.join(" -> "), cycle[0]),
        Reason::DynamicFrame(name) => format!("the size of `{name}`'s frame is known only at run time"),
        Reason::UnknownCode(name) => format!("`{name}` has an instruction that cannot be decoded"),
        Reason::UnknownTargets(name) => {
            format!(
                "`{name}` makes a dynamic call, and objects do not say where it may go: give their sources instead"
            )
        }
    }
}
