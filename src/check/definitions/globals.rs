//! Variables that live as long as the program: globals, statics, constants and program instances.

use rustc_hash::FxHashSet;

use super::{DeclId, DeclKind, Definitions, Space, Storage, VarId};
use crate::check::{Checked, Context, Declarations, Problem, Reported};
use crate::ir::{Global, GlobalId, Init, Linkage, Run, Stmt};
use crate::source::{Origin, Span};
use crate::syntax::ast::{Ident, Location, PouKind, Section};
use crate::types::TypeId;

/// A value larger than this, and mostly repeats, is written at start-up and not stored in the file.
const LARGEST_STATIC_REPEAT: u64 = 256 << 10;

impl Definitions<'_> {
    /// Whether the type is that of a `PROGRAM`.
    pub fn is_program(&self, ty: TypeId) -> bool {
        self.block(ty).is_some_and(|block| block.pou.kind == PouKind::Program)
    }
}

impl Declarations<'_, '_> {
    /// The storage of a variable that belongs to no call and no instance; made when first asked for.
    pub fn static_storage(&mut self, id: VarId) -> Checked<Option<Storage>> {
        let variable = self.defs[id].clone();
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
        self.defs.variables[id.0].storage = Some(storage);
        Ok(Some(storage))
    }

    fn allocate_global(&mut self, id: VarId) -> Checked<GlobalId> {
        let ty = self.stored_type(id)?;
        let variable = self.defs[id].clone();
        let value = variable.is_fixed().then(|| self.variable_value(id)).transpose()?;
        let Ident { name, span } = variable.ident;
        let symbol = match (variable.decl, variable.env.routine, variable.env.block) {
            _ if variable.external => name.to_string(),
            (Some(decl), ..) => self.defs[decl].name.symbol(),
            (None, Some(routine), _) => format!("{}.{name}", self.defs[routine].symbol),
            (None, None, block) => format!("{}.{name}", self.defs.block_symbol(block.ok_or(Reported)?)),
        };
        let is_in_generic =
            variable.env.routine.is_some_and(|routine| !self.defs[routine].bindings.is_empty());
        let linkage = match self.defs.origin(span) {
            _ if variable.external => Linkage::Imported,
            origin if value.is_some() && (variable.decl.is_none() || origin == Origin::Library) => {
                Linkage::Private
            }
            _ if is_in_generic => Linkage::Shared,
            Origin::Library if self.defs.is_twincat(span) => Linkage::Shared,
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
        let global = self.program.add_global(global);
        if let Some(value) = value {
            self.program.set_constant(global, value.clone());
            if linkage != Linkage::Imported {
                self.set_initial(global, value, span);
            }
        }
        Ok(global)
    }

    /// Gives a global or a static of these sources its initial value.
    pub(super) fn define_global(&mut self, id: VarId) -> Checked<()> {
        let storage = self.static_storage(id)?;
        let variable = self.defs[id].clone();
        if variable.is_fixed() || variable.external {
            return Ok(());
        }
        let (ty, span) = (self.variable_type(id)?, variable.ident.span);
        let place = match storage {
            Some(Storage::Global(global)) => self.program.global_place(global),
            Some(Storage::Image(image_address)) => self.program.image_place(image_address, ty),
            _ => return Ok(()),
        };
        self.body_in(variable.env).start_global(place, variable.initial, span)
    }

    /// Gives a global the bytes that it starts with.
    pub fn set_initial(&mut self, id: GlobalId, initial: Init, span: Span) {
        let size = self.types.size(self.program[id].ty);
        if size <= LARGEST_STATIC_REPEAT
            || initial.is_zero()
            || weight(&initial, &mut FxHashSet::default()) > size / 64
        {
            self.program[id].initial = initial;
            return;
        }
        let global = &mut self.program[id];
        global.constant = false;
        if global.linkage == Linkage::Private {
            // Private data may be copied, and only one copy would be filled.
            global.linkage = Linkage::Shared;
        }
        let fill = vec![Stmt::Initialize(self.program.global_place(id), initial)];
        let initializer = self.body().into_procedure("fill", span, fill);
        self.program.startup.data_initializers.push(initializer);
    }

    /// The instance that a program's name, or a configuration's `PROGRAM` line, stands for.
    pub fn program_instance(&mut self, decl: DeclId) -> Checked<GlobalId> {
        if let Some(&known) = self.defs.program_instances.get(&decl) {
            return Ok(known);
        }
        let (ident, env) = (self.defs[decl].ident, self.defs[decl].scope.into());
        let mut symbol = self.defs[decl].name.symbol();
        let ty = match self.defs[decl].kind {
            DeclKind::Instance(instance) => {
                let ty = self.at(env).named_type(&instance.ty)?;
                if !self.defs.is_program(ty) {
                    return self.error(instance.ty[0].span, Problem::NotAProgram { ty: self.show(ty) });
                }
                if self.resolver().find(env.scope, Space::Types, ident.name).is_some() {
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
        let linkage = match self.defs.origin(ident.span) {
            Origin::Source => Linkage::Exported,
            Origin::Included => Linkage::Imported,
            Origin::Library => Linkage::Shared,
        };
        let name = Some((ident.name, ident.span));
        let global = self.program.add_global(Global {
            symbol,
            name,
            ty,
            initial: Init::Zero,
            constant: false,
            linkage,
        });
        self.defs.program_instances.insert(decl, global);
        Ok(global)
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
