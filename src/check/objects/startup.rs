//! Starting the variables that live as long as the program, in one order across all objects.
//!
//! Each object completes its own static data from `.init_array`, and hands the runtime a function
//! for the rest. The runtime then goes through the [`Stage`]s, and in each through the objects in the
//! order of their sources' paths.

use std::path::{Component, Path};

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::check::build::{boolean, int, read, runtime, when};
use crate::check::declarations::{DeclId, DeclKind};
use crate::check::frame::Frame;
use crate::ir::{
    Arm, BinaryOp, Comparison, Expr, FunctionId, Init, Linkage, LocalId, Parameter, Passing, Place,
    PlaceKind, Stmt, UnaryOp, Value,
};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{Ident, PouKind};
use crate::types::TypeId;

/// The steps of start-up, in order. `FERRULE_STAGES` counts them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::check) enum Stage {
    /// Finds the programs that something runs. It is repeated until no object finds more.
    ProgramsInUse,
    /// `VAR_CONFIG` places variables in the process image.
    Addresses,
    /// Located globals get their constant values.
    Image,
    Globals,
    /// The `VAR_STAT` of functions and methods.
    Statics,
    ConfiguredPrograms,
    /// The instances that programs' own names stand for.
    NamedPrograms,
    /// `VAR_CONFIG` gives values.
    Values,
    /// `call_after_init`, where it has waited for those.
    AfterValues,
}

/// What this object does at start-up.
#[derive(Default)]
pub(in crate::check) struct Startup {
    /// Complete this object's static data, and depend on nothing.
    pub data_initializers: Vec<FunctionId>,
    steps: Vec<(Stage, Span, FunctionId)>,
    /// Each program that code names, after the program whose code that is, if it is one's.
    named: Vec<(Option<DeclId>, DeclId)>,
    seen: FxHashSet<(Option<DeclId>, DeclId)>,
    /// The programs that this object's configuration makes instances of.
    pub configured: Vec<DeclId>,
}

impl Checker<'_> {
    /// Has the statements run in a stage. Within one, they run in the order of the source.
    pub(in crate::check) fn at_startup(
        &mut self,
        stage: Stage,
        span: Span,
        frame: Frame,
        statements: Vec<Stmt>,
    ) {
        if !statements.is_empty() {
            let function = self.procedure("start", span, frame, statements);
            self.startup.steps.push((stage, span, function));
        }
    }

    pub(in crate::check) fn note_named_program(&mut self, decl: DeclId) {
        let block = self.frame.env.block.and_then(|ty| self.block(ty));
        let user = block.filter(|block| block.pou.kind == PouKind::Program).map(|block| block.decl);
        if matches!(self.symbols[decl].kind, DeclKind::Pou(_)) && self.startup.seen.insert((user, decl)) {
            self.startup.named.push((user, decl));
        }
    }

    /// The programs that this object's code names, each once.
    pub(in crate::check) fn named_programs(&self) -> Vec<DeclId> {
        let mut programs: Vec<DeclId> = self.startup.named.iter().map(|&(_, program)| program).collect();
        programs.sort_unstable();
        programs.dedup();
        programs
    }

    fn program_flag(&mut self, program: DeclId, purpose: &str) -> Place {
        self.shared_flag(format!("{}.{purpose}", self.symbols[program].name.symbol()))
    }

    /// Has the statements start the instance that a program's name stands for, if something runs it:
    /// code that runs names it, or there is no `main` and no configuration that could.
    pub(in crate::check) fn start_named_program(
        &mut self,
        program: DeclId,
        instance: Place,
        has_entry: bool,
        frame: Frame,
        mut statements: Vec<Stmt>,
    ) {
        if statements.is_empty() {
            return;
        }
        let Ident { name, span } = self.symbols[program].ident;
        let started = self.program_flag(program, "started");
        statements.insert(0, Stmt::Assign(started.clone(), boolean(true)));
        let start = self.procedure("start", span, frame, statements);
        let start = when(
            self.unary(UnaryOp::Not, read(started)),
            vec![Stmt::Evaluate(self.call_function(start, None, Vec::new()))],
        );
        let mut is_wanted = read(self.program_flag(program, "named"));
        if !has_entry {
            let is_configured = self.has_configuration(Linkage::Weak);
            is_wanted = self.binary(BinaryOp::Or, is_wanted, self.unary(UnaryOp::Not, is_configured));
        }
        self.at_startup(
            Stage::NamedPrograms,
            span,
            Frame::default(),
            vec![when(is_wanted, vec![start.clone()])],
        );

        // C may run a program that nothing else does. Then its first call starts it.
        let resources =
            self.symbols.configurations.iter().flat_map(|(configuration, _)| &configuration.resources);
        let is_configured = resources
            .flat_map(|resource| &resource.programs)
            .any(|each| each.ty.last().is_some_and(|ty| ty.name == name));
        let body = self.block(instance.ty).and_then(|block| self.routines[block.body?.0].signature.clone());
        if let Some(body) =
            body.filter(|_| has_entry && !is_configured && !self.startup.seen.contains(&(None, program)))
        {
            let (this, own) = (
                self.address(Place { ty: instance.ty, kind: PlaceKind::Local(LocalId(0)) }),
                self.address(instance),
            );
            let first = when(self.compare(Comparison::Equal, this, own), vec![start]);
            self.functions[body.function.0 as usize]
                .body
                .iter_mut()
                .for_each(|body| body.statements.insert(0, first.clone()));
        }
    }

    /// Whether some object has a `CONFIGURATION`. That one defines this as `Exported`, and the others as `Weak`.
    pub(in crate::check) fn has_configuration(&mut self, linkage: Linkage) -> Expr {
        const SYMBOL: &str = "ferrule.has_configuration";
        let known = self.shared.get(SYMBOL).copied();
        let flag = known.unwrap_or_else(|| self.add_variable_data(SYMBOL.to_owned(), linkage, TypeId::BOOL));
        self.globals[flag.0 as usize].initial =
            Init::value(Value::Int((linkage == Linkage::Exported).into()));
        self.shared.insert(SYMBOL.to_owned(), flag);
        read(self.global_place(flag))
    }

    /// Marks the programs that this object's running code names, and sets `found` if that is news.
    fn mark_programs_in_use(&mut self, found: &Place) -> Vec<Stmt> {
        let is_elsewhere = |id: DeclId| matches!(self.symbols[id].kind, DeclKind::Pou(pou) if pou.kind == PouKind::Program && self.origin(pou.name.span) == Origin::Included);
        let has_work = self.startup.steps.iter().any(|&(stage, ..)| stage == Stage::NamedPrograms);
        if !has_work && !self.symbols.ids().any(is_elsewhere) {
            return Vec::new();
        }
        let configured = self.startup.configured.iter().map(|&program| (None, program, &["runs"][..]));
        let named = self.startup.named.iter().map(|&(user, program)| (user, program, &["named", "runs"][..]));
        let mut statements = Vec::new();
        for (user, program, purposes) in configured.chain(named).collect::<Vec<_>>() {
            let flags: Vec<Place> =
                purposes.iter().map(|purpose| self.program_flag(program, purpose)).collect();
            let is_reached = user.map_or(boolean(true), |user| read(self.program_flag(user, "runs")));
            let is_news =
                self.binary(BinaryOp::And, is_reached, self.unary(UnaryOp::Not, read(flags[0].clone())));
            let marks =
                flags.into_iter().chain([found.clone()]).map(|flag| Stmt::Assign(flag, boolean(true)));
            statements.push(when(is_news, marks.collect()));
        }
        statements
    }

    /// All that this object runs from `.init_array`, in order.
    pub(in crate::check) fn finish_startup(&mut self) -> Vec<FunctionId> {
        let mut constructors: Vec<_> = self.finish_image().into_iter().collect();
        constructors.append(&mut self.startup.data_initializers);
        constructors.extend(self.register_stages());
        constructors
    }

    /// Makes this object's `ferrule_starter`, and the function that gives it to the runtime.
    fn register_stages(&mut self) -> Option<FunctionId> {
        let (mut frame, span) = (Frame::default(), Span::default());
        let stage = frame.add_parameter(
            Parameter { name: Name::new("stage"), ty: TypeId::DINT, passing: Passing::Value },
            span,
        );
        let found = frame.add_local(None, TypeId::BOOL);
        frame.result = Some(found.clone());
        let arm = |stage: Stage, body| Arm { ranges: vec![(stage as i128, stage as i128)], body };
        let marks = self.mark_programs_in_use(&found);
        let mut arms = Vec::from_iter((!marks.is_empty()).then(|| arm(Stage::ProgramsInUse, marks)));
        let mut steps = std::mem::take(&mut self.startup.steps);
        steps.sort_by_key(|&(stage, span, _)| (stage, span));
        for steps in steps.chunk_by(|a, b| a.0 == b.0) {
            let calls =
                steps.iter().map(|&(.., step)| Stmt::Evaluate(self.call_function(step, None, Vec::new())));
            arms.push(arm(steps[0].0, calls.collect()));
        }
        if arms.is_empty() {
            return None;
        }
        let statements = vec![
            Stmt::Assign(found, int(TypeId::BOOL, 0)),
            Stmt::Case { selector: read(stage), arms, otherwise: Vec::new() },
        ];
        let run = self.procedure("stages", span, frame, statements);
        let path = self.c_string(&self.sort_key());
        let node = self.list_node("starter", vec![path, Value::Function(run)]);
        let add = Stmt::Evaluate(runtime(TypeId::VOID, "ferrule_add_starter", vec![node]));
        Some(self.procedure("register", span, Frame::default(), vec![add]))
    }

    /// The first source's path, spelled so that bytes sort as the files of a folder are read.
    fn sort_key(&self) -> String {
        let first = self.sources.iter().find(|(_, file)| file.origin == Origin::Source);
        let parts = Path::new(first.map_or("", |(_, file)| &file.name))
            .components()
            .filter(|part| *part != Component::CurDir);
        parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("\u{1}")
    }
}
