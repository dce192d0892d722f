//! The model: an interpreter of the language's rules that shares nothing with the compiler.

mod calls;
mod connections;
mod expressions;
mod functions;
mod initialisation;
mod memory;
mod places;
mod statements;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::declarations::Program;
use super::tree::Expression;
use super::types::{Type, Value};
use crate::oracle::{calendar, spelling};
use connections::Connection;
use memory::{Location, Memory, Owner, Slot};

/// Why a program ends early, in the statement that `Run::label` names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Fault,
    /// The rules allow several results (the bits of a NaN, say), or the program runs too long.
    Undecided,
}

type Outcome<T> = Result<T, Stop>;
type Scope = HashMap<Rc<str>, Slot>;

/// What a program did.
pub struct Run {
    pub output: String,
    pub stop: Option<Stop>,
    /// The statement in which it stopped.
    pub label: u32,
    /// The labels of the statements that it started.
    pub reached: HashSet<u32>,
}

/// One call's variables.
#[derive(Default)]
struct Frame {
    variables: Scope,
    this: Option<Location>,
}

pub struct Machine<'p> {
    program: &'p Program,
    memory: Memory,
    globals: Scope,
    /// Each routine's `VAR_STAT`, in the order of `Program::routines`.
    statics: Vec<Scope>,
    connections: Vec<Connection>,
    /// The copies that stand in for packed members during a call.
    stand_ins: Vec<Slot>,
    /// The instances whose bodies are running. Nothing says what their `ENO` is if something else sets it.
    running: Vec<Location>,
    /// Whether the statement has done something of which the rules leave the outcome open.
    is_in_doubt: bool,
    frame: Frame,
    depth: u32,
    label: u32,
    /// The statement of the main routine that is running.
    outermost_label: u32,
    steps: u32,
    reached: HashSet<u32>,
    output: String,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            memory: Memory::new(),
            globals: Scope::new(),
            statics: Vec::new(),
            connections: Vec::new(),
            stand_ins: Vec::new(),
            running: Vec::new(),
            is_in_doubt: false,
            frame: Frame::default(),
            depth: 0,
            label: 0,
            outermost_label: 0,
            steps: 0,
            reached: HashSet::new(),
            output: String::new(),
        }
    }

    pub fn run(mut self) -> Run {
        let end = self.start_up().and_then(|()| {
            // The programs of a batch start up together, so what they print then is not compared.
            self.output.clear();
            self.run_main()
        });
        Run { output: self.output, stop: end.err(), label: self.label, reached: self.reached }
    }

    fn holds(&mut self, condition: &Expression) -> Outcome<bool> {
        Ok(self.evaluate(condition)?.integer() != 0)
    }
}

fn undecided_if(doubt: bool) -> Outcome<()> {
    if doubt { Err(Stop::Undecided) } else { Ok(()) }
}

pub fn is_nan(value: &Value) -> bool {
    matches!(value, Value::Real(number) if number.is_nan())
}

/// A value as `PRINT` writes it.
pub fn shown(ty: &Type, value: &Value) -> String {
    match (ty.base(), value) {
        (Type::Bool, _) => spelling::boolean(value.integer() != 0).to_owned(),
        (Type::Time, _) => format!("T#{}", spelling::duration(value.integer())),
        (Type::Date, _) => format!("D#{}", calendar::date(value.integer())),
        (Type::TimeOfDay, _) => format!("TOD#{}", calendar::time_of_day(value.integer())),
        (Type::DateAndTime, _) => {
            format!("DT#{}-{}", calendar::date(value.integer()), calendar::time_of_day(value.integer()))
        }
        (Type::Derived(_), _) => format!("V{}", value.integer()),
        (Type::Real(32), Value::Real(number)) => spelling::real(*number as f32),
        (_, Value::Real(number)) => spelling::real(*number),
        (_, Value::Text(text)) => text.clone(),
        _ => value.integer().to_string(),
    }
}
