//! Bringing globals, `VAR_STAT`s and program instances to life at start-up.

use crate::check::body::{Body, ValuePosition};
use crate::check::definitions::DeclId;
use crate::check::{Checked, Context, Stage};
use crate::ir::build::{boolean, read, when};
use crate::ir::{Call, Expr, ExprKind, Init, Linkage, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::Initializer;
use crate::types::TypeId;

impl<'a> Body<'_, 'a> {
    /// Brings a global or a `VAR_STAT` to life at start-up.
    pub fn start_global(mut self, place: Place, initial: Option<&'a Initializer>, span: Span) -> Checked<()> {
        self.is_startup = true;
        if self.env.routine.is_some_and(|routine| self.defs[routine].is_template()) {
            // The function as it is written never runs, so this is only checked.
            return self
                .start(place, initial, ValuePosition::Declaration, &boolean(false), span, &mut Vec::new())
                .map(drop);
        }
        let stage = if self.env.routine.is_some() { Stage::Statics } else { Stage::Globals };
        let mut statements = self.start_static(&place, initial, span)?;
        if let PlaceKind::Global(global) = place.kind
            && self.program[global].linkage == Linkage::Shared
            && !statements.is_empty()
        {
            // Every object that uses this instance of a generic function holds this code.
            let started = self.program.shared_flag(format!("{}.started", self.program[global].symbol));
            statements.insert(0, Stmt::Assign(started.clone(), boolean(true)));
            statements = vec![when(self.ir().unary(UnaryOp::Not, read(started)), statements)];
        }
        self.at_startup(stage, span, statements);
        Ok(())
    }

    /// Static data holds what it can of the initial value. Gives the code that does the rest.
    fn start_static(
        &mut self,
        place: &Place,
        initial: Option<&'a Initializer>,
        span: Span,
    ) -> Checked<Vec<Stmt>> {
        let (waits, mut statements) = (self.awaits_values(place).map_or(boolean(false), read), Vec::new());
        if let (PlaceKind::Global(global), true) = (&place.kind, self.defs.has_instance_paths()) {
            let name = self.program[*global].name.map_or("", |(name, _)| name.as_str());
            let path = vec![self.string_constant(&format!("Device.Application.{name}"))];
            self.store_paths(place.clone(), path, span, &mut statements)?;
        }
        let init =
            self.start(place.clone(), initial, ValuePosition::Declaration, &waits, span, &mut statements)?;
        self.call_in_slots(place, span, &mut statements)?;
        if let PlaceKind::Global(global) = place.kind {
            self.decls().set_initial(global, init, span);
        } else {
            let store = self.located_initial(place.clone(), init, initial.is_some());
            self.body().at_startup(Stage::Image, span, Vec::from_iter(store));
        }
        if waits.as_const().is_none() {
            let (mut body, mut calls) = (self.body(), Vec::new());
            body.call_after_init(place.clone(), true, span, &mut calls)?;
            body.at_startup(Stage::AfterValues, span, vec![when(waits, calls)]);
        }
        Ok(statements)
    }

    /// For a static variable that holds a `call_after_init`: the flag by which any object says that
    /// its `VAR_CONFIG` has values for the variable.
    pub fn awaits_values(&mut self, variable: &Place) -> Option<Place> {
        let PlaceKind::Global(global) = variable.kind else { return None };
        let symbol = format!("{}.awaits_values", self.program[global].symbol);
        self.types.contents(variable.ty).after_init.then(|| self.program.shared_flag(symbol))
    }

    /// Makes and starts the instance of a configuration's `PROGRAM` line.
    pub fn start_configured_instance(mut self, decl: DeclId) -> Checked<()> {
        let (place, statements) = self.start_program_instance(decl)?;
        self.program.startup.configured.extend(self.defs.block(place.ty).map(|block| block.decl));
        let span = self.defs[decl].ident.span;
        self.at_startup(Stage::ConfiguredPrograms, span, statements);
        Ok(())
    }

    /// Makes the instance that a program's name stands for. Gives it, and the statement that starts
    /// it once, if that takes code.
    pub fn start_named_instance(mut self, decl: DeclId) -> Checked<Option<(Place, Stmt)>> {
        let (place, mut statements) = self.start_program_instance(decl)?;
        if statements.is_empty() {
            return Ok(None);
        }
        let (span, started) = (
            self.defs[decl].ident.span,
            self.program.shared_flag(format!("{}.started", self.defs[decl].name.symbol())),
        );
        statements.insert(0, Stmt::Assign(started.clone(), boolean(true)));
        let is_first = self.ir().unary(UnaryOp::Not, read(started));
        let function = self.into_procedure("start", span, statements);
        let call = Expr {
            ty: TypeId::VOID,
            kind: ExprKind::Call(Box::new(Call { function, through: None, arguments: Vec::new() })),
        };
        Ok(Some((place, when(is_first, vec![Stmt::Evaluate(call)]))))
    }

    fn start_program_instance(&mut self, decl: DeclId) -> Checked<(Place, Vec<Stmt>)> {
        let (global, span) = (self.decls().program_instance(decl)?, self.defs[decl].ident.span);
        (self.env, self.is_startup) = (self.defs[decl].scope.into(), true);
        let place = self.program.global_place(global);
        self.start_static(&place, None, span).map(|statements| (place, statements))
    }

    /// The image starts as zero, so a zero that was not asked for must not undo another variable's value.
    pub(super) fn located_initial(&mut self, place: Place, init: Init, is_written: bool) -> Option<Stmt> {
        (is_written || !init.is_zero()).then(|| self.initialize(place, init))
    }

    /// Has the statements run in a stage of start-up. Within one, they run in the order of the source.
    pub fn at_startup(mut self, stage: Stage, span: Span, statements: Vec<Stmt>) {
        if !statements.is_empty() {
            let function = self.add_procedure("start", span, statements);
            self.program.startup.steps.push((stage, span, function));
        }
    }
}
