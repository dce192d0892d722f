//! The model: an interpreter of the language's rules that shares nothing with the compiler.

mod calls;
mod expressions;
mod functions;
mod memory;
mod statements;

use std::collections::HashMap;

use super::tree::{Expression, Routine};
use super::types::{Type, Value, Variable};
use crate::oracle::spelling;
pub use calls::is_nan;
use memory::{Location, Memory};

/// Why a program ends early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    /// A fault in the statement with this label.
    Fault(u32),
    /// The rules allow several results (the bits of a NaN, say), or the program runs too long.
    Undecided,
}

type Outcome<T> = Result<T, Stop>;
type Scope = HashMap<String, Location>;

#[derive(Default)]
pub struct Machine {
    /// `--checks all`
    checks_overflow: bool,
    memory: Memory,
    globals: Scope,
    frame: Scope,
    label: u32,
    steps: u32,
    output: String,
}

impl Machine {
    pub fn new(checks_overflow: bool) -> Self {
        Self { checks_overflow, ..Self::default() }
    }

    /// What the program prints, and how it ends.
    pub fn run(mut self, globals: &[Variable], main: &Routine) -> (String, Outcome<()>) {
        self.globals = globals.iter().map(|each| (each.name.clone(), self.memory.allocate(each))).collect();
        let end = self.enter(main, Scope::new(), Vec::new());
        (self.output, end.map(drop))
    }

    fn fault<T>(&self) -> Outcome<T> {
        Err(Stop::Fault(self.label))
    }

    fn holds(&mut self, condition: &Expression) -> Outcome<bool> {
        Ok(self.evaluate(condition)?.integer() != 0)
    }
}

fn undecided_if(doubt: bool) -> Outcome<()> {
    if doubt { Err(Stop::Undecided) } else { Ok(()) }
}

/// A value as `PRINT` writes it.
pub fn shown(ty: &Type, value: &Value) -> String {
    match (ty.base(), value) {
        (Type::Bool, _) => spelling::boolean(value.integer() != 0).to_owned(),
        (Type::Time, _) => format!("T#{}", spelling::duration(value.integer())),
        (Type::Derived(_), _) => format!("V{}", value.integer()),
        (Type::Real(32), Value::Real(number)) => spelling::real(*number as f32),
        (_, Value::Real(number)) => spelling::real(*number),
        (_, Value::Text(text)) => text.clone(),
        _ => value.integer().to_string(),
    }
}
