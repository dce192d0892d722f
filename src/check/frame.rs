//! The function whose code is being made: its locals, temporaries and open loops.

use rustc_hash::FxHashMap;

use super::Checker;
use super::declarations::{Env, RoutineId, VarId};
use super::expressions::Entity;
use crate::ir::{
    Body, Function, FunctionId, Linkage, Local, LocalId, Parameter, Passing, Place, PlaceKind, Stmt,
};
use crate::source::{Name, Span};
use crate::types::TypeId;

/// Constant expressions are checked in a frame too, which is then thrown away.
#[derive(Default)]
pub(super) struct Frame {
    pub env: Env,
    /// The routine whose variables have their places in `body`.
    pub routine: Option<RoutineId>,
    pub body: Body,
    pub parameters: Vec<Parameter>,
    pub this: Option<Place>,
    pub result: Option<Place>,
    /// Copies of the addresses that the instance holds for its `VAR_IN_OUT`s.
    pub borrowed: FxHashMap<VarId, Place>,
    /// Its code is start-up code, which sees no call's variables.
    pub runs: bool,
    /// A statement could not be checked.
    pub has_failed: bool,
    /// Control variables of open loops that are reported as not declared.
    pub undeclared_controls: Vec<Name>,
    pub loop_depth: u32,
    pub controls: Vec<Control>,
    /// Named values declared so far in the list that is being resolved.
    pub open_enumeration: Option<TypeId>,
    /// Every variable of an instance may be read and written, as in a test.
    pub sees_everything: bool,
    /// Arguments that are evaluated already, by where they are written.
    pub evaluated: Vec<(Span, Entity)>,
    /// The left-out inputs that are coming to life.
    pub open_defaults: Vec<VarId>,
    /// Runs before anything else.
    pub prologue: Vec<Stmt>,
    /// Runs on every way out.
    pub epilogue: Vec<Stmt>,
    /// Large temporaries are shared between statements, to keep the stack small.
    busy: Vec<LocalId>,
    idle: Vec<LocalId>,
}

/// The variable of a `FOR` whose body is being checked.
pub(super) struct Control {
    pub place: Place,
    pub span: Span,
    pub assigned: bool,
}

impl Frame {
    pub fn new(env: Env) -> Self {
        Self { env, ..Self::default() }
    }

    pub fn running(env: Env) -> Self {
        let mut frame = Self::new(env);
        frame.runs = true;
        frame
    }

    pub fn add_local(&mut self, name: Option<(Name, Span)>, ty: TypeId) -> Place {
        self.body.locals.push(Local { name, ty });
        Place { ty, kind: PlaceKind::Local(LocalId(self.body.locals.len() as u32 - 1)) }
    }

    /// Parameters are added before any other local.
    pub fn add_parameter(&mut self, parameter: Parameter, span: Span) -> Place {
        let place = self.add_local(Some((parameter.name, span)), parameter.ty);
        if parameter.passing == Passing::This {
            self.this = Some(place.clone());
        }
        self.parameters.push(parameter);
        place
    }

    pub fn add_this(&mut self, ty: TypeId, span: Span) -> Place {
        self.add_parameter(this_parameter(ty), span)
    }

    pub fn passing(&self, local: LocalId) -> Option<Passing> {
        self.parameters.get(local.0 as usize).map(|parameter| parameter.passing)
    }

    /// Whether the place ends with the call: not the caller's memory, nor a global.
    pub fn owns(&self, place: &Place) -> bool {
        matches!(place.root().kind, PlaceKind::Local(local)
            if matches!(self.passing(local), None | Some(Passing::Value | Passing::Input)))
    }

    pub fn is_temporary(&self, place: &Place) -> bool {
        matches!(place.root().kind, PlaceKind::Local(local) if self.body.locals[local.0 as usize].name.is_none())
    }
}

/// A whole body, with the epilogue at its end and before each `RETURN`.
pub(super) fn enclose(mut prologue: Vec<Stmt>, mut statements: Vec<Stmt>, epilogue: Vec<Stmt>) -> Vec<Stmt> {
    if !epilogue.is_empty() {
        precede_returns(&mut statements, &epilogue);
        statements.extend(epilogue);
    }
    if prologue.is_empty() {
        return statements;
    }
    prologue.extend(statements);
    prologue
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

pub(super) fn this_parameter(ty: TypeId) -> Parameter {
    Parameter { name: Name::new("THIS"), ty, passing: Passing::This }
}

impl Checker<'_> {
    pub(super) fn in_frame<T>(&mut self, frame: Frame, work: impl FnOnce(&mut Self) -> T) -> (T, Frame) {
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = work(self);
        (result, std::mem::replace(&mut self.frame, outer))
    }

    /// Runs `work` with names meaning what they do in `env`. Its code stays in this frame.
    pub(super) fn in_env<T>(&mut self, env: Env, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.env, env);
        let result = work(self);
        self.frame.env = outer;
        result
    }

    /// A variable that lasts to the end of the current statement.
    pub(super) fn temporary(&mut self, ty: TypeId) -> Place {
        let frame = &mut self.frame;
        if self.types.scalar(ty).is_some() {
            return frame.add_local(None, ty);
        }
        let reusable = frame.idle.iter().rposition(|local| frame.body.locals[local.0 as usize].ty == ty);
        let place = match reusable {
            Some(at) => Place { ty, kind: PlaceKind::Local(frame.idle.swap_remove(at)) },
            None => frame.add_local(None, ty),
        };
        if let PlaceKind::Local(local) = place.kind {
            frame.busy.push(local);
        }
        place
    }

    pub(super) fn releasing_temporaries<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.frame.busy.len();
        let result = work(self);
        let Frame { busy, idle, .. } = &mut self.frame;
        idle.extend(busy.drain(mark..));
        result
    }

    pub(super) fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// Makes a function of the compiler's own from a frame and its statements.
    pub(super) fn synthesize(
        &mut self,
        symbol: String,
        linkage: Linkage,
        span: Span,
        frame: Frame,
        statements: Vec<Stmt>,
    ) -> FunctionId {
        let Frame { mut body, parameters, result, prologue, epilogue, .. } = frame;
        body.statements = enclose(prologue, statements, epilogue);
        body.end = span;
        if let Some(Place { kind: PlaceKind::Local(local), .. }) = result {
            body.result = Some(local);
        }
        self.add_function(Function {
            name: symbol.clone(),
            symbol,
            span,
            parameters,
            result: result.map(|place| place.ty),
            is_written: false,
            variadic: false,
            linkage,
            body: Some(body),
        })
    }

    /// A private function with no parameters and no result.
    pub(super) fn procedure(
        &mut self,
        purpose: &str,
        span: Span,
        frame: Frame,
        statements: Vec<Stmt>,
    ) -> FunctionId {
        let symbol = format!("{purpose}.{}", self.functions.len());
        self.synthesize(symbol, Linkage::Private, span, frame, statements)
    }
}
