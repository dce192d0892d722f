//! Makes a well-typed program from a seed.
//!
//! Each program uses a random choice of the language's features, and few types, so that they meet often. The model
//! then runs it. A statement whose result the rules leave open is omitted, and so is one that faults, but for one
//! at the very end of some programs.

mod calls;
mod classes;
mod dates;
mod declarations;
mod expressions;
mod functions;
mod generics;
mod image;
mod initial_values;
mod loops;
mod operators;
mod places;
mod printing;
mod references;
mod routines;
mod statements;
mod values;

use std::rc::Rc;

use fastrand::Rng;

use super::declarations::{Program, Signature, Variable};
use super::model::{Machine, Stop};
use super::tree::{Action, Place, Statement};
use super::types::Type;
use loops::Index;
use places::Route;

/// What a program may have beyond functions, plain blocks, and the types without instances or addresses.
#[derive(Clone, Copy, PartialEq)]
enum Feature {
    Inheritance,
    Interfaces,
    Properties,
    References,
    /// `VAR_IN_OUT CONSTANT` and `{ref}` inputs.
    Lending,
    OpenArrays,
    Generics,
    /// `FB_init` and `call_after_init`.
    StartUpCode,
    /// Array and structure values, in declarations and statements.
    Aggregates,
    Enable,
    Located,
    Configuration,
    Statics,
    Dates,
}

const FEATURES: [Feature; 14] = {
    use Feature::*;
    [
        Inheritance,
        Interfaces,
        Properties,
        References,
        Lending,
        OpenArrays,
        Generics,
        StartUpCode,
        Aggregates,
        Enable,
        Located,
        Configuration,
        Statics,
        Dates,
    ]
};

struct Generator {
    program: Program,
    random: Rng,
    /// A program with none has deeper expressions instead.
    features: Vec<Feature>,
    /// The few types that this program prefers.
    palette: Vec<Type>,
    /// The types of which the main routine must have a variable, so that there is something to call or to pass.
    wanted: Vec<Type>,
    functions: Vec<Rc<Signature>>,
    /// The global that counts the runs of start-up code.
    tally: Option<Variable>,
    /// Where the unclaimed part of each area of the process image starts.
    image_end: usize,
    names: u32,
    /// What the routine being made can reach, ending with its own variables.
    scope: Vec<Route>,
    context: Context,
    allowed: Allowed,
}

/// What is known of the routine being made.
#[derive(Default)]
struct Context {
    signature: Option<Rc<Signature>>,
    owner: Option<Type>,
    locals: Vec<Variable>,
    /// A member that a `FOR` may count with.
    spare_counter: Option<Place>,
    /// The running loops over arrays.
    indices: Vec<Index>,
    /// The references and interfaces that the statement being made follows.
    followed: Vec<Place>,
    /// Whether the value being made may refer to a variable that ends with the call.
    may_refer_to_own: bool,
    in_loop: bool,
    in_main: bool,
}

/// What the expression being made may contain.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Allowed {
    Constants,
    Variables,
    Calls,
}

pub fn generate(seed: u64, checks_overflow: bool) -> Program {
    let mut random = Rng::with_seed(seed);
    let share = [0, 35, 50, 50, 80][random.usize(..5)];
    let mut generator = Generator {
        program: Program { seed, checks_overflow, ..Program::default() },
        features: FEATURES.into_iter().filter(|_| random.u32(..100) < share).collect(),
        random,
        palette: Vec::new(),
        wanted: Vec::new(),
        functions: Vec::new(),
        tally: None,
        image_end: image::SHARED,
        names: 0,
        scope: Vec::new(),
        context: Context::default(),
        allowed: Allowed::Calls,
    };
    generator.program.reads_eno = generator.has(Feature::Enable);
    generator.choose_types();
    generator.declare_globals();
    let methods = generator.declare_classes();
    generator.declare_functions();
    generator.define_routines(methods);
    let ending = generator.define_main();
    let mut program = generator.program;
    omit_what_stops(&mut program, ending);
    omit_routines_that_never_run(&mut program);
    program
}

/// Lets the program run to its end, or to a fault in the last `ending` statements of its main routine.
fn omit_what_stops(program: &mut Program, ending: usize) {
    let ending: Vec<_> = program.main().body.iter().rev().take(ending).map(|each| each.label).collect();
    loop {
        let run = Machine::new(program).run();
        match run.stop {
            None => return program.omitted.statements.extend(ending),
            Some(Stop::Fault) if ending.iter().any(|label| run.reached.contains(label)) => {
                return program
                    .omitted
                    .statements
                    .extend(ending.iter().filter(|label| !run.reached.contains(label)));
            }
            Some(_) => {
                let is_new = program.omitted.statements.insert(run.label);
                assert!(is_new, "seed {} stops outside its statements", program.seed);
            }
        }
    }
}

/// Their statements would only cost time to compile.
fn omit_routines_that_never_run(program: &mut Program) {
    let reached = Machine::new(program).run().reached;
    for routine in &program.routines {
        let labels = routine.body.iter().map(|statement| statement.label);
        if !labels.clone().any(|label| reached.contains(&label)) {
            program.omitted.statements.extend(labels);
        }
    }
}

impl Generator {
    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// Whether to use a feature here, if the program has it.
    fn uses(&mut self, feature: Feature, chance: u32) -> bool {
        self.has(feature) && self.percent(chance)
    }

    fn is_plain(&self) -> bool {
        self.features.is_empty()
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

    /// A name that no other program in the batch has.
    fn name(&mut self, prefix: &str) -> String {
        format!("{prefix}{}_{}", self.number(), self.program.seed)
    }

    fn labelled(&mut self, action: Action) -> Statement {
        Statement { label: self.number(), action }
    }

    /// A model in which to evaluate constants.
    fn machine(&self) -> Machine<'_> {
        Machine::new(&self.program)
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
