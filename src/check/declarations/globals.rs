//! Variables that live as long as the program: globals, statics, constants and program instances.

use rustc_hash::FxHashSet;

use super::{DeclId, DeclKind, Env, Occasion, Routine, Space, Storage, VarId};
use crate::check::build::{boolean, read, when};
use crate::check::frame::Frame;
use crate::check::objects::Stage;
use crate::check::{Checked, Checker, Problem, Reported};
use crate::ir::{Global, GlobalId, Init, Linkage, Place, PlaceKind, Run, Stmt, UnaryOp};
use crate::source::{Origin, Span};
use crate::syntax::ast::{Ident, Initializer, Location, PouKind, Section};
use crate::types::TypeId;

/// A value larger than this, and mostly repeats, is written at start-up and not stored in the file.
const LARGEST_STATIC_REPEAT: u64 = 256 << 10;

impl<'a> Checker<'a> {
    /// The storage of a variable that belongs to no call and no instance; made when first asked for.
    pub(in crate::check) fn static_storage(&mut self, id: VarId) -> Checked<Option<Storage>> {
        let variable = self.variables[id.0].clone();
        if let Some(storage) = variable.storage {
            return Ok(matches!(storage, Storage::Global(_) | Storage::Image(_)).then_some(storage));
        }
        let storage = match variable.location {
            Some(Location::Address(address)) if !address.numbers.is_empty() => {
                let ty = self.stored_type(id)?;
                Storage::Image(self.locate(address, ty)?)
            }
            _ if variable.is_fixed() || matches!(variable.section, Section::Global | Section::Static) => {
                Storage::Global(self.allocate_global(id)?)
            }
            _ => return Ok(None),
        };
        self.variables[id.0].storage = Some(storage.clone());
        Ok(Some(storage))
    }

    fn allocate_global(&mut self, id: VarId) -> Checked<GlobalId> {
        let ty = self.stored_type(id)?;
        let variable = self.variables[id.0].clone();
        let value = variable.is_fixed().then(|| self.variable_value(id)).transpose()?;
        let Ident { name, span } = variable.ident;
        let symbol = match (variable.decl, variable.env.routine, variable.env.block) {
            _ if variable.external => name.to_string(),
            (Some(decl), ..) => self.symbols[decl].name.symbol(),
            (None, Some(routine), _) => format!("{}.{name}", self.routines[routine.0].symbol),
            (None, None, block) => format!("{}.{name}", self.block_symbol(block.ok_or(Reported)?)),
        };
        let is_in_generic =
            variable.env.routine.is_some_and(|routine| !self.routines[routine.0].bindings.is_empty());
        let linkage = match self.origin(span) {
            _ if variable.external => Linkage::Imported,
            origin if value.is_some() && (variable.decl.is_none() || origin == Origin::Library) => {
                Linkage::Private
            }
            _ if is_in_generic => Linkage::Shared,
            Origin::Included => Linkage::Imported,
            Origin::Source | Origin::Library => Linkage::Exported,
        };
        let global = Global {
            symbol,
            name: Some((name, span)),
            ty,
            initial: Init::Zero,
            constant: value.is_some(),
            linkage,
        };
        let global = self.add_global(global);
        if let Some(value) = value {
            self.constants.insert(global, value.clone());
            if linkage != Linkage::Imported {
                self.set_initial(global, value, span);
            }
        }
        Ok(global)
    }

    /// Gives a global or a static of these sources its initial value.
    pub(super) fn define_global(&mut self, id: VarId) -> Checked<()> {
        let storage = self.static_storage(id)?;
        let variable = self.variables[id.0].clone();
        if variable.is_fixed() || variable.external {
            return Ok(());
        }
        let (ty, span) = (self.variable_type(id)?, variable.ident.span);
        let place = match storage {
            Some(Storage::Global(global)) => self.global_place(global),
            Some(Storage::Image(spot)) => self.image_place(spot, ty),
            _ => return Ok(()),
        };
        let routine = variable.env.routine.map(|routine| &self.routines[routine.0]);
        let (stage, is_template) = (
            if routine.is_some() { Stage::Statics } else { Stage::Globals },
            routine.is_some_and(Routine::is_template),
        );
        if is_template {
            // The function as it is written never runs, so this is only checked.
            let check = |checker: &mut Self| {
                checker.start(
                    place,
                    variable.initial,
                    Occasion::Declaration,
                    &boolean(false),
                    span,
                    &mut Vec::new(),
                )
            };
            return self.in_frame(Frame::running(variable.env), check).0.map(drop);
        }
        let (frame, mut statements) = self.start_static(&place, variable.initial, variable.env, span)?;
        if let PlaceKind::Global(global) = place.kind
            && self.globals[global.0 as usize].linkage == Linkage::Shared
            && !statements.is_empty()
        {
            // Every object that uses this instance of a generic function holds this code.
            let started = self.shared_flag(format!("{}.started", self.globals[global.0 as usize].symbol));
            statements.insert(0, Stmt::Assign(started.clone(), boolean(true)));
            statements = vec![when(self.unary(UnaryOp::Not, read(started)), statements)];
        }
        self.at_startup(stage, span, frame, statements);
        Ok(())
    }

    /// Static data holds what it can of the initial value. Gives the code that does the rest.
    fn start_static(
        &mut self,
        place: &Place,
        initial: Option<&'a Initializer>,
        env: Env,
        span: Span,
    ) -> Checked<(Frame, Vec<Stmt>)> {
        let (awaits_values, mut statements) = (self.awaits_values(place), Vec::new());
        let waits = awaits_values.map_or(boolean(false), read);
        let (init, frame) = self.in_frame(Frame::running(env), |checker| {
            checker.start(place.clone(), initial, Occasion::Declaration, &waits, span, &mut statements)
        });
        if let PlaceKind::Global(global) = place.kind {
            self.set_initial(global, init?, span);
        } else {
            let store = self.located_initial(place.clone(), init?, initial.is_some());
            self.at_startup(Stage::Image, span, Frame::default(), Vec::from_iter(store));
        }
        if waits.as_const().is_none() {
            let mut calls = Vec::new();
            let (result, frame) = self.in_frame(Frame::running(env), |checker| {
                checker.call_after_init(place.clone(), true, span, &mut calls)
            });
            self.at_startup(Stage::AfterValues, span, frame, vec![when(waits, calls)]);
            result?;
        }
        Ok((frame, statements))
    }

    /// For a static variable that holds a `call_after_init`: the flag by which any object says that
    /// its `VAR_CONFIG` has values for the variable.
    pub(in crate::check) fn awaits_values(&mut self, variable: &Place) -> Option<Place> {
        let PlaceKind::Global(global) = variable.kind else { return None };
        let symbol = format!("{}.awaits_values", self.globals[global.0 as usize].symbol);
        self.contents(variable.ty).after_init.then(|| self.shared_flag(symbol))
    }

    fn set_initial(&mut self, id: GlobalId, initial: Init, span: Span) {
        let size = self.types.size(self.globals[id.0 as usize].ty);
        if size <= LARGEST_STATIC_REPEAT
            || initial.is_zero()
            || weight(&initial, &mut FxHashSet::default()) > size / 64
        {
            self.globals[id.0 as usize].initial = initial;
            return;
        }
        let global = &mut self.globals[id.0 as usize];
        global.constant = false;
        if global.linkage == Linkage::Private {
            // Private data may be copied, and only one copy would be filled.
            global.linkage = Linkage::Shared;
        }
        let fill = vec![Stmt::Initialize(self.global_place(id), initial)];
        let filler = self.procedure("fill", span, Frame::default(), fill);
        self.startup.data_initializers.push(filler);
    }

    /// The instance that a program's name, or a configuration's `PROGRAM` line, stands for.
    pub(in crate::check) fn program_instance(&mut self, decl: DeclId) -> Checked<GlobalId> {
        if let Some(&known) = self.program_instances.get(&decl) {
            return Ok(known);
        }
        let (ident, env) = (self.symbols[decl].ident, self.symbols[decl].scope.into());
        let mut symbol = self.symbols[decl].name.symbol();
        let ty = match self.symbols[decl].kind {
            DeclKind::Instance(instance) => {
                let ty = self.in_frame(Frame::new(env), |checker| checker.named_type(&instance.ty)).0?;
                if !self.is_program(ty) {
                    return self.error(instance.ty[0].span, Problem::NotAProgram { ty: self.show(ty) });
                }
                if self.find(env.scope, Space::Types, ident.name).is_some() {
                    symbol += "__configured";
                }
                ty
            }
            _ => {
                symbol += "__instance";
                self.declared_type(decl)?
            }
        };
        self.complete(ty, ident.span)?;
        let linkage =
            if self.origin(ident.span) == Origin::Source { Linkage::Exported } else { Linkage::Imported };
        let name = Some((ident.name, ident.span));
        let global =
            self.add_global(Global { symbol, name, ty, initial: Init::Zero, constant: false, linkage });
        self.program_instances.insert(decl, global);
        Ok(global)
    }

    /// Makes and starts the instance of a configuration's `PROGRAM` line.
    pub(in crate::check) fn define_configured_instance(&mut self, decl: DeclId) -> Checked<()> {
        let (global, span) = (self.program_instance(decl)?, self.symbols[decl].ident.span);
        let place = self.global_place(global);
        let (frame, statements) = self.start_static(&place, None, self.symbols[decl].scope.into(), span)?;
        self.at_startup(Stage::ConfiguredPrograms, span, frame, statements);
        self.startup.configured.extend(self.block(place.ty).map(|block| block.decl));
        Ok(())
    }

    /// Makes the instance that a program's name stands for. `has_entry` says that a `main`, a test or
    /// a configuration decides what runs.
    pub(in crate::check) fn define_named_instance(&mut self, decl: DeclId, has_entry: bool) -> Checked<()> {
        let (global, span) = (self.program_instance(decl)?, self.symbols[decl].ident.span);
        let place = self.global_place(global);
        let (frame, statements) = self.start_static(&place, None, self.symbols[decl].scope.into(), span)?;
        self.start_named_program(decl, place, has_entry, frame, statements);
        Ok(())
    }

    pub(in crate::check) fn is_program(&self, ty: TypeId) -> bool {
        self.block(ty).is_some_and(|block| block.pou.kind == PouKind::Program)
    }
}

/// How many values are written out in it. A record that is shared counts once.
fn weight(init: &Init, seen: &mut FxHashSet<*const Init>) -> u64 {
    fn of_runs(runs: &[Run], seen: &mut FxHashSet<*const Init>) -> u64 {
        let of_run = |run: &Run| match run {
            Run::Same(init, _) => weight(init, seen),
            Run::Cycle(inner, _) => of_runs(inner, seen),
        };
        runs.iter().map(of_run).sum()
    }
    match init {
        Init::Record(members) if seen.insert(members.as_ptr()) => {
            members.iter().map(|member| weight(member, seen)).sum()
        }
        Init::Array(runs) => of_runs(runs, seen),
        Init::Zero | Init::Value(_) | Init::Record(_) => 1,
    }
}
