//! Bodies: statements and expressions, checked and lowered to IR in one pass.

mod attributes;
mod calls;
mod expressions;
mod heap;
mod initial_values;
mod objects;
mod settings;
pub mod standard;
mod statements;
mod temporaries;
mod variables;
mod vendor;

use rustc_hash::FxHashMap;

use super::{Context, Declarations, Index, ProgramBuilder, Reporter};
use crate::check::definitions::{Definitions, Env, RoutineId, VarId, this_parameter};
use crate::check::resolver::Resolver;
use crate::ir::{
    self, Function, FunctionId, Linkage, Local, LocalId, Parameter, Passing, Place, PlaceKind, Stmt,
};
use crate::source::{Name, Span};
use crate::types::{TypeId, Types};
pub use calls::CallSite;
pub use expressions::{DAY, Entity, Hint, Lvalue, Operand, ReadOnlyReason, is_comparison, is_same_place};
pub use initial_values::ValuePosition;
pub use objects::Receiver;
pub use settings::Placed;

pub use statements::evaluate;

/// The context of one function while its code is made. It reads the definitions, and asks
/// [`Context::decls`] for whatever is not resolved yet.
pub struct Body<'c, 'a> {
    types: &'c mut Types,
    defs: &'c mut Definitions<'a>,
    program: &'c mut ProgramBuilder,
    reporter: &'c mut Reporter,
    index: &'c mut Index,
    env: Env,

    /// The routine whose body this is, unless the compiler makes the function.
    routine: Option<RoutineId>,
    /// The parameters come first.
    locals: Vec<Local>,
    parameters: Vec<Parameter>,
    variables_in_frame: FxHashMap<VarId, Place>,
    this: Option<Place>,
    result: Option<Place>,
    /// Copies of the addresses that the instance holds for its `VAR_IN_OUT`s.
    borrowed: FxHashMap<VarId, Place>,
    /// Runs before anything else.
    prologue: Vec<Stmt>,
    /// Runs on every way out.
    epilogue: Vec<Stmt>,
    /// Large temporaries are shared between statements, to keep the stack small.
    busy: Vec<LocalId>,
    idle: Vec<LocalId>,

    loop_depth: u32,
    controls: Vec<Control>,
    /// Control variables of open loops that are reported as not declared.
    undeclared_controls: Vec<Name>,
    /// Arguments that are evaluated already, by where they are written.
    evaluated: Vec<(Span, Entity)>,
    /// The left-out inputs that are coming to life.
    open_defaults: Vec<VarId>,
    /// The type whose own declaration is being read, where its values need no qualifier.
    open_enumeration: Option<TypeId>,
    /// In CODESYS, the structure that is coming to life: its members' values may name each other.
    structure: Option<Place>,
    jumps: statements::Jumps,
    /// This is start-up code, which sees no call's variables.
    is_startup: bool,
    /// Every variable of an instance may be read and written, as in a test.
    sees_everything: bool,
    /// A statement could not be checked.
    has_failed: bool,
}

/// The variable of a `FOR` whose body is being checked.
struct Control {
    place: Place,
    span: Span,
    assigned: bool,
}

impl<'a> Context<'a> for Body<'_, 'a> {
    fn decls(&mut self) -> Declarations<'_, 'a> {
        let Self { types, defs, program, reporter, index, env, .. } = self;
        Declarations { types, defs, program, reporter, index, env: *env }
    }

    fn resolver(&self) -> Resolver<'_, 'a> {
        Resolver::new(self.defs, self.types, self.env)
    }

    fn reporter(&self) -> &Reporter {
        self.reporter
    }
}

impl<'c, 'a> Body<'c, 'a> {
    pub fn new(Declarations { types, defs, program, reporter, index, env }: Declarations<'c, 'a>) -> Self {
        Self {
            types,
            defs,
            program,
            reporter,
            index,
            env,
            routine: None,
            locals: Vec::new(),
            parameters: Vec::new(),
            variables_in_frame: FxHashMap::default(),
            this: None,
            result: None,
            borrowed: FxHashMap::default(),
            prologue: Vec::new(),
            epilogue: Vec::new(),
            busy: Vec::new(),
            idle: Vec::new(),
            loop_depth: 0,
            controls: Vec::new(),
            undeclared_controls: Vec::new(),
            evaluated: Vec::new(),
            open_defaults: Vec::new(),
            open_enumeration: None,
            structure: None,
            jumps: statements::Jumps::default(),
            is_startup: false,
            sees_everything: false,
            has_failed: false,
        }
    }

    /// For an expression in the declaration of this enumeration.
    pub fn listing(self, enumeration: Option<TypeId>) -> Self {
        Self { open_enumeration: enumeration, ..self }
    }

    /// Runs `work` with names meaning what they do in `env`. Its code stays in this function.
    fn in_env<T>(&mut self, env: Env, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.env, env);
        let result = work(self);
        self.env = outer;
        result
    }

    fn add_local(&mut self, name: Option<(Name, Span)>, ty: TypeId) -> Place {
        self.locals.push(Local { name, ty });
        Place { ty, kind: PlaceKind::Local(LocalId(self.locals.len() as u32 - 1)) }
    }

    /// Adds a parameter. They come before any other local.
    pub fn add_parameter(&mut self, parameter: Parameter, span: Span) -> Place {
        let place = self.add_local(Some((parameter.name, span)), parameter.ty);
        if parameter.passing == Passing::This {
            self.this = Some(place.clone());
        }
        self.parameters.push(parameter);
        place
    }

    /// Adds the parameter for an instance of this type.
    pub fn add_this(&mut self, ty: TypeId, span: Span) -> Place {
        self.add_parameter(this_parameter(ty), span)
    }

    /// Adds the variable that holds the function's scalar result.
    pub fn add_result(&mut self, ty: TypeId) -> Place {
        let place = self.add_local(None, ty);
        self.result.insert(place).clone()
    }

    fn passing_of(&self, local: LocalId) -> Option<Passing> {
        self.parameters.get(local.0 as usize).map(|parameter| parameter.passing)
    }

    /// Whether the place ends with the call: not the caller's memory, nor a global.
    fn owns(&self, place: &Place) -> bool {
        place.root().as_local().is_some_and(|local| {
            matches!(self.passing_of(local), None | Some(Passing::Value | Passing::Input))
        })
    }

    fn is_temporary(&self, place: &Place) -> bool {
        place.root().as_local().is_some_and(|local| self.locals[local.0 as usize].name.is_none())
    }

    /// The locals and the statements, with the epilogue at the end and before each `RETURN`.
    fn take_body(&mut self, mut statements: Vec<Stmt>, end: Span) -> ir::Body {
        if !self.epilogue.is_empty() {
            precede_returns(&mut statements, &self.epilogue);
            statements.append(&mut self.epilogue);
        }
        statements.splice(0..0, self.prologue.drain(..));
        let (locals, result) =
            (std::mem::take(&mut self.locals), self.result.as_ref().and_then(Place::as_local));
        ir::Body { locals, result, statements, end, ..ir::Body::default() }
    }

    /// Ends a function of the compiler's own, which has these statements.
    pub fn into_function(
        mut self,
        symbol: String,
        linkage: Linkage,
        span: Span,
        statements: Vec<Stmt>,
    ) -> FunctionId {
        self.add_function(symbol, linkage, span, statements)
    }

    /// Likewise for a private one, whose symbol starts with `purpose`.
    pub fn into_procedure(mut self, purpose: &str, span: Span, statements: Vec<Stmt>) -> FunctionId {
        self.add_procedure(purpose, span, statements)
    }

    fn add_procedure(&mut self, purpose: &str, span: Span, statements: Vec<Stmt>) -> FunctionId {
        let symbol = format!("{purpose}.{}", self.program.functions().len());
        self.add_function(symbol, Linkage::Private, span, statements)
    }

    fn add_function(
        &mut self,
        symbol: String,
        linkage: Linkage,
        span: Span,
        statements: Vec<Stmt>,
    ) -> FunctionId {
        let (body, parameters) =
            (Some(self.take_body(statements, span)), std::mem::take(&mut self.parameters));
        let (name, result) = (symbol.clone(), self.result.as_ref().map(|place| place.ty));
        self.program.add_function(Function {
            name,
            symbol,
            span,
            parameters,
            result,
            is_written: false,
            variadic: false,
            linkage,
            body,
        })
    }
}

fn precede_returns(statements: &mut Vec<Stmt>, epilogue: &[Stmt]) {
    for mut statement in std::mem::take(statements) {
        let inner: Vec<&mut Vec<Stmt>> = match &mut statement {
            Stmt::If { branches, otherwise } => {
                branches.iter_mut().map(|(_, body)| body).chain([otherwise]).collect()
            }
            Stmt::Case { arms, otherwise, .. } => {
                arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]).collect()
            }
            Stmt::Loop { body, .. } => vec![body],
            Stmt::For(counted) => vec![&mut counted.body],
            _ => Vec::new(),
        };
        inner.into_iter().for_each(|body| precede_returns(body, epilogue));
        if matches!(statement, Stmt::Return) {
            statements.extend_from_slice(epilogue);
        }
        statements.push(statement);
    }
}
