//! Variables that live as long as the program: globals, statics, constants and program instances.

use rustc_hash::FxHashSet;

use super::{DeclId, DeclKind, Space, Storage, VarId};
use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Problem, Reported};
use crate::ir::{Global, GlobalId, Init, Linkage, Place, PlaceKind, Run, Stmt};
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
        self.start_static(place, variable.initial, Frame::running(variable.env), span)
    }

    /// Static data holds what it can of the initial value, and a constructor does the rest.
    fn start_static(
        &mut self,
        place: Place,
        initial: Option<&'a Initializer>,
        frame: Frame,
        span: Span,
    ) -> Checked<()> {
        let mut statements = Vec::new();
        let (init, frame) = self.in_frame(frame, |checker| {
            checker.initial_value(place.ty, initial, Some(&place), span, &mut statements)
        });
        match place.kind {
            PlaceKind::Global(global) => self.set_initial(global, init?, span),
            _ => {
                statements.splice(0..0, self.located_initial(place, init?, initial.is_some())).for_each(drop)
            }
        }
        if !statements.is_empty() {
            let constructor = self.procedure("start", span, frame, statements);
            self.constructors.push(constructor);
        }
        Ok(())
    }

    fn set_initial(&mut self, id: GlobalId, initial: Init, span: Span) {
        self.set_bytes(id, initial, span);
        let mut statements = Vec::new();
        let ((), frame) = self.in_frame(Frame::default(), |checker| {
            checker.settle_movables(checker.global_place(id), &mut statements)
        });
        if !statements.is_empty() {
            let filler = self.procedure("settle", span, frame, statements);
            self.fillers.push(filler);
        }
    }

    fn set_bytes(&mut self, id: GlobalId, initial: Init, span: Span) {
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
        self.fillers.push(filler);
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

    /// Makes a program instance of these sources. One that nothing is known to run is not started:
    /// no `FB_init` is called for it.
    pub(in crate::check) fn define_program_instance(
        &mut self,
        decl: DeclId,
        is_started: bool,
    ) -> Checked<()> {
        let (global, span) = (self.program_instance(decl)?, self.symbols[decl].ident.span);
        let place = self.global_place(global);
        if is_started {
            return self.start_static(place, None, Frame::new(self.symbols[decl].scope.into()), span);
        }
        self.default_of(place.ty, span).map(|default| self.set_initial(global, default, span))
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
