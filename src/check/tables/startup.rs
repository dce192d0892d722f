//! Starting the variables that live as long as the program, in one order across all objects.
//!
//! Each object completes its own static data from `.init_array`, and hands the runtime a function
//! for the rest. The runtime then goes through the [`Stage`]s, and in each through the objects in the
//! order of their sources' paths.

use super::Tables;
use crate::check::definitions::{DeclId, DeclKind};
use crate::check::{Context, Stage};
use crate::ir::build::{self, boolean, int, read, runtime, start_of, when};
use crate::ir::{
    Arm, BinaryOp, Comparison, Expr, FunctionId, Init, Linkage, LocalId, Parameter, Passing, Place,
    PlaceKind, Stmt, UnaryOp, Value,
};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{Ident, PouKind};
use crate::types::TypeId;

impl Tables<'_, '_> {
    /// The programs that this object's code names, each once.
    pub(super) fn named_programs(&self) -> Vec<DeclId> {
        let mut programs: Vec<DeclId> =
            self.program.startup.named.iter().map(|&(_, program)| program).collect();
        programs.sort_unstable();
        programs.dedup();
        programs
    }

    fn program_flag(&mut self, program: DeclId, purpose: &str) -> Place {
        self.program.shared_flag(format!("{}.{purpose}", self.defs[program].name.symbol()))
    }

    /// Makes the instance that a program's name stands for, and starts it if something runs it: code
    /// that runs names it, or nothing `has_entry`: a `main`, a test or a configuration.
    pub(super) fn start_named_program(&mut self, program: DeclId, has_entry: bool) {
        // A mistake in it is reported already.
        let Ok(Some((instance, start))) = self.body().start_named_instance(program) else { return };
        let Ident { name, span } = self.defs[program].ident;
        let mut is_wanted = read(self.program_flag(program, "named"));
        if !has_entry {
            let [is_configured, has_main] =
                ["configuration", "main"].map(|entry| self.has_entry(entry, Linkage::Weak));
            let has_entry = self.ir().binary(BinaryOp::Or, is_configured, has_main);
            is_wanted = self.ir().binary(BinaryOp::Or, is_wanted, self.ir().unary(UnaryOp::Not, has_entry));
        }
        self.body().at_startup(Stage::NamedPrograms, span, vec![when(is_wanted, vec![start.clone()])]);

        // C may run a program that nothing else does. Then its first call starts it.
        let resources =
            self.defs.symbols().configurations.iter().flat_map(|(configuration, _)| &configuration.resources);
        let is_configured = resources
            .flat_map(|resource| &resource.programs)
            .any(|each| each.ty.last().is_some_and(|ty| ty.name == name));
        let body = self.defs.block(instance.ty).and_then(|block| self.defs[block.body?].signature.clone());
        if let Some(body) =
            body.filter(|_| !is_configured && !self.program.startup.named.contains(&(None, program)))
        {
            let (this, own) = (
                self.body().address(Place { ty: instance.ty, kind: PlaceKind::Local(LocalId(0)) }),
                self.body().address(instance),
            );
            let first = when(self.body().compare(Comparison::Equal, this, own), vec![start]);
            self.program[body.function]
                .body
                .iter_mut()
                .for_each(|body| body.statements.insert(0, first.clone()));
        }
    }

    /// Whether some object has a `configuration`, or a `main`. That one defines this as `Exported`, and the others as `Weak`.
    pub(super) fn has_entry(&mut self, entry: &str, linkage: Linkage) -> Expr {
        let flag = self.program.once(&format!("ferrule.has_{entry}"), |program, symbol| {
            program.add_variable_data(symbol, linkage, TypeId::BOOL)
        });
        self.program[flag].initial = Init::value(Value::Int((linkage == Linkage::Exported).into()));
        read(self.program.global_place(flag))
    }

    /// Marks the programs that this object's running code names, and sets `found` if that is news.
    fn mark_programs_in_use(&mut self, found: &Place) -> Vec<Stmt> {
        let is_elsewhere = |id: DeclId| matches!(self.defs[id].kind, DeclKind::Pou(pou) if pou.kind == PouKind::Program && self.defs.origin(pou.name.span) == Origin::Included);
        let has_work = self.program.startup.steps.iter().any(|&(stage, ..)| stage == Stage::NamedPrograms);
        if !has_work && !self.defs.symbols().ids().any(is_elsewhere) {
            return Vec::new();
        }
        let configured =
            self.program.startup.configured.iter().map(|&program| (None, program, &["runs"][..]));
        let named =
            self.program.startup.named.iter().map(|&(user, program)| (user, program, &["named", "runs"][..]));
        let mut statements = Vec::new();
        for (user, program, purposes) in configured.chain(named).collect::<Vec<_>>() {
            let flags: Vec<Place> =
                purposes.iter().map(|purpose| self.program_flag(program, purpose)).collect();
            let is_reached = user.map_or(boolean(true), |user| read(self.program_flag(user, "runs")));
            let is_news = self.ir().binary(
                BinaryOp::And,
                is_reached,
                self.ir().unary(UnaryOp::Not, read(flags[0].clone())),
            );
            let marks =
                flags.into_iter().chain([found.clone()]).map(|flag| Stmt::Assign(flag, boolean(true)));
            statements.push(when(is_news, marks.collect()));
        }
        statements
    }

    /// All that this object runs from `.init_array`, in order.
    pub(super) fn finish_startup(&mut self) -> Vec<FunctionId> {
        let mut constructors: Vec<_> = self.finish_image().into_iter().collect();
        constructors.append(&mut self.program.startup.data_initializers);
        constructors.extend(self.register_stages());
        constructors
    }

    /// Makes this object's `ferrule_starter`, and the function that gives it to the runtime.
    fn register_stages(&mut self) -> Option<FunctionId> {
        let (span, [stage, found]) = (
            Span::default(),
            [(0, TypeId::DINT), (1, TypeId::BOOL)]
                .map(|(local, ty)| Place { ty, kind: PlaceKind::Local(LocalId(local)) }),
        );
        let arm = |stage: Stage, body| Arm { ranges: vec![(stage as i128, stage as i128)], body };
        let marks = self.mark_programs_in_use(&found);
        let mut arms = Vec::from_iter((!marks.is_empty()).then(|| arm(Stage::ProgramsInUse, marks)));
        let mut steps = std::mem::take(&mut self.program.startup.steps);
        steps.sort_by_key(|&(stage, span, _)| (stage, span));
        self.program.startup.slots.sort();
        steps.extend(self.program.startup.slots.iter().map(|&(_, span, step)| (Stage::Slots, span, step)));
        for steps in steps.chunk_by(|a, b| a.0 == b.0) {
            let calls = steps
                .iter()
                .map(|&(.., step)| Stmt::Evaluate(self.program.call_function(step, None, Vec::new())));
            arms.push(arm(steps[0].0, calls.collect()));
        }
        if arms.is_empty() {
            return None;
        }
        let statements = vec![
            Stmt::Assign(found, int(TypeId::BOOL, 0)),
            Stmt::Case { selector: read(stage), arms, otherwise: Vec::new() },
        ];
        let mut body = self.body();
        body.add_parameter(
            Parameter { name: Name::new("stage"), ty: TypeId::DINT, passing: Passing::Value },
            span,
        );
        body.add_result(TypeId::BOOL);
        let run = body.into_procedure("stages", span, statements);
        let path = self.program.c_string(self.types, &self.defs.sources().sort_key());
        let node = self.program.list_node(self.types, "starter", vec![path, Value::Function(run)]);
        let add = Stmt::Evaluate(runtime(TypeId::VOID, "ferrule_add_starter", vec![node]));
        Some(self.body().into_procedure("register", span, vec![add]))
    }

    /// Gives the areas their sizes, and makes the constructor that tells the runtime of them.
    pub fn finish_image(&mut self) -> Option<FunctionId> {
        let mut statements = Vec::new();
        for (area, (global, size)) in
            self.program.areas().into_iter().enumerate().filter_map(|(area, used)| Some((area, used?)))
        {
            self.program[global].ty = self.types.vector(TypeId::LWORD, size.div_ceil(8));
            let bytes = build::constant(TypeId::ADDRESS, start_of(global));
            let arguments = vec![int(TypeId::DINT, area as i32), bytes, int(self.types.word(false), size)];
            statements.push(Stmt::Evaluate(runtime(TypeId::VOID, "ferrule_image_reserve", arguments)));
        }
        (!statements.is_empty()).then(|| self.body().into_procedure("image", Span::default(), statements))
    }
}
