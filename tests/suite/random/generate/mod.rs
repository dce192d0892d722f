//! Makes a well-typed program from a seed.
//!
//! The model runs each new statement of the main function at once. One whose result the rules leave open is
//! dropped, and so are most that fault, so programs run to their end or to one chosen fault.

mod calls;
mod declarations;
mod expressions;
mod functions;
mod operators;
mod places;
mod statements;
mod values;

use std::rc::Rc;

use fastrand::Rng;

use super::model::{Machine, Stop};
use super::tree::{Action, Program, Routine, RoutineKind, Statement};
use super::types::{Derived, Section, Type, Value, Variable};

struct Generator {
    seed: u64,
    random: Rng,
    checks_overflow: bool,
    /// The few types that this program prefers, so that its variables meet often.
    palette: Vec<Type>,
    types: Vec<Rc<Derived>>,
    operands: Vec<(Type, Value)>,
    routines: Vec<Rc<Routine>>,
    /// The variables that the routine being made can see, ending with its own.
    scope: Vec<Variable>,
    names: u32,
    in_loop: bool,
    in_main: bool,
    allowed: Allowed,
}

/// What the expression being made may contain.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Allowed {
    Constants,
    Variables,
    Calls,
}

pub fn generate(seed: u64, checks_overflow: bool) -> Program {
    let mut generator = Generator {
        seed,
        random: Rng::with_seed(seed),
        checks_overflow,
        palette: Vec::new(),
        types: Vec::new(),
        operands: Vec::new(),
        routines: Vec::new(),
        scope: Vec::new(),
        names: 0,
        in_loop: false,
        in_main: false,
        allowed: Allowed::Calls,
    };
    generator.choose_types();
    generator.declare(Section::Global, 1..=2);
    let globals = generator.scope.clone();
    generator.declare_routines();
    generator.declare(Section::Local, 2..=3);
    let main = generator.main(&globals);
    let Generator { types, operands, routines, .. } = generator;
    Program { seed, types, operands, globals, routines, main }
}

impl Generator {
    fn main(&mut self, globals: &[Variable]) -> Routine {
        const ATTEMPTS: usize = 40;
        self.in_main = true;
        let name = format!("Program{}", self.seed);
        let mut main = Routine { name, kind: RoutineKind::Function, variables: Vec::new(), body: Vec::new() };
        let mut ending = Vec::new();
        let length = self.pick(&[2, 3, 3, 4]);
        let wants_fault = self.percent(30);
        for attempt in 0..ATTEMPTS {
            let (kept, operands, scope) = (main.body.len(), self.operands.len(), self.scope.len());
            let callee = self.routines.get(attempt).map(|routine| routine.name.clone());
            match callee.and_then(|name| self.call(|routine| routine.name == name, 2)) {
                Some(call) => main.body.push(self.labelled(calls::printing_result(call))),
                None => main.body.extend(self.statement(2)),
            }
            main.variables = self.scope[globals.len()..].to_vec();
            match Machine::new(self.checks_overflow).run(globals, &main).1 {
                Ok(()) if kept < length => {}
                Err(Stop::Fault(_)) if kept >= length => {
                    ending = main.body.split_off(kept);
                    break;
                }
                _ => {
                    main.body.truncate(kept);
                    self.operands.truncate(operands);
                    self.scope.truncate(scope);
                }
            }
            if main.body.len() >= length && !wants_fault {
                break;
            }
        }
        main.variables = self.scope[globals.len()..].to_vec();
        main.body.push(self.print_formulas());
        main.body.extend(self.print_every_variable());
        main.body.extend(ending);
        main
    }

    fn percent(&mut self, chance: u32) -> bool {
        self.random.u32(..100) < chance
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn number(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    /// A name that no other program in the file has.
    fn name(&mut self, prefix: &str) -> String {
        format!("{prefix}{}_{}", self.number(), self.seed)
    }

    fn labelled(&mut self, action: Action) -> Statement {
        Statement { label: self.number(), action }
    }

    fn allowing<T>(&mut self, allowed: Allowed, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.allowed;
        if allowed < outer {
            self.allowed = allowed;
        }
        let made = make(self);
        self.allowed = outer;
        made
    }
}
