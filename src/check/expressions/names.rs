//! What a bare name means: a variable, a member of this instance, a declaration or an enumerator.

use super::{Entity, Guard, Hint, Lvalue, Operand};
use crate::check::declarations::{Accessor, DeclId, DeclKind, Receiver, RoutineId, Space, VarId};
use crate::check::{Checked, Checker, Problem, Reported, build, standard};
use crate::diagnostics::translation;
use crate::ir::{Place, PlaceKind};
use crate::source::Name;
use crate::syntax::ast::{Access, Ident, PouKind};
use crate::types::{Kind, TypeId};

impl Checker<'_> {
    pub(super) fn name(&mut self, ident: Ident, hint: Hint) -> Checked<Entity> {
        let expected = self
            .frame
            .open_enumeration
            .into_iter()
            .chain(hint.ty())
            .find_map(|ty| self.enumerator(ty, ident.name));
        let variable = self.find_variable(ident.name).or_else(|| {
            self.global_variable(ident.name)
                .filter(|_| expected.is_some() && !self.has_member_named(ident.name))
        });
        if let Some(value) = expected {
            // A variable hides the enumerator, unless it could not stand here.
            let is_listing = self.frame.open_enumeration == Some(value.ty);
            let is_plain = matches!(self.types.kind(value.ty), Kind::Enum(_));
            let hides = |checker: &mut Self, variable| {
                !is_plain || checker.variable_type(variable).is_ok_and(|ty| checker.types.same(ty, value.ty))
            };
            if is_listing {
                return Ok(Entity::Value(Operand::new(value, ident.span)));
            }
            let getter =
                self.frame.env.block.and_then(|block| self.find_method(block, ident.name, Accessor::Get));
            let rival = self
                .find_variable(ident.name)
                .or(getter.and_then(|getter| self.routines[getter.0].result))
                .or(variable);
            if !rival.is_some_and(|variable| hides(self, variable)) {
                return Ok(Entity::Value(Operand::new(self.bare_enumerator(value, ident)?, ident.span)));
            }
        }
        match variable {
            Some(variable) => self.own_variable(variable, ident),
            None => self.own_member(ident)?.map_or_else(|| self.global_name(ident, hint), Ok),
        }
    }

    pub(in crate::check) fn global_variable(&self, name: Name) -> Option<VarId> {
        match self.symbols[self.find(self.frame.env.scope, Space::Values, name)?.0].kind {
            DeclKind::Global(variable) => Some(variable),
            _ => None,
        }
    }

    pub(super) fn own_variable(&mut self, id: VarId, ident: Ident) -> Checked<Entity> {
        let variable = &self.variables[id.0];
        if variable.access == Some(Access::Private) && variable.env.block.is_some() {
            self.require_access(Access::Private, variable.env, variable.ident, ident)?;
        }
        if self.variable_type(id)? == TypeId::VOID {
            return self.error(ident.span, Problem::NoResult { what: ident.name.to_string() });
        }
        let place = self.variable_place(id, None, ident)?;
        Ok(Entity::Place(Lvalue { guard: self.guard_of(id, &place), place }))
    }

    pub(in crate::check) fn guard_of(&self, id: VarId, place: &Place) -> Option<Guard> {
        let variable = &self.variables[id.0];
        let guard = if variable.is_parameter() {
            Guard::Input(variable.ident)
        } else {
            Guard::Constant(variable.ident)
        };
        (variable.constant || self.is_constant(place)).then_some(guard)
    }

    /// Whether the place lies in a constant.
    pub(in crate::check) fn is_constant(&self, place: &Place) -> bool {
        matches!(place.root().kind, PlaceKind::Global(global) if self.constants.contains_key(&global))
    }

    /// Whether the block that is being checked has a method or a property of this name.
    pub(in crate::check) fn has_member_named(&self, name: Name) -> bool {
        let has = |ty| {
            [Accessor::Call, Accessor::Get, Accessor::Set]
                .iter()
                .any(|&half| self.find_method(ty, name, half).is_some())
        };
        self.frame.env.block.is_some_and(has)
    }

    /// `THIS`, `SUPER`, and the methods and properties of the block that is being checked.
    pub(in crate::check) fn own_member(&mut self, ident: Ident) -> Checked<Option<Entity>> {
        let keyword = matches!(ident.name.upper(), "THIS" | "SUPER");
        let Some(ty) = self.frame.env.block else {
            return if keyword {
                self.error(ident.span, Problem::NoInstance { name: ident.name })
            } else {
                Ok(None)
            };
        };
        if !keyword && !self.has_member_named(ident.name) {
            return Ok(None);
        }
        let Some(this) = self.frame.this.clone() else {
            return self.error(ident.span, Problem::NotConstant { what: ident.name.to_string() });
        };
        Ok(Some(match ident.name.upper() {
            "THIS" => Entity::Place(this.into()),
            "SUPER" => {
                self.ancestry(ty)?;
                match self.block(ty).and_then(|block| block.base) {
                    Some(base) => Entity::Super(Place { ty: base, ..this }),
                    None => return self.error(ident.span, Problem::NoBase { name: self.show(ty) }),
                }
            }
            _ => self.method_or_property(self.receiver(this), ident)?.ok_or(Reported)?,
        }))
    }

    pub(super) fn method_or_property(&mut self, receiver: Receiver, ident: Ident) -> Checked<Option<Entity>> {
        let ty = receiver.ty();
        if let Some(method) = self.find_method(ty, ident.name, Accessor::Call) {
            self.require_method_access(method, ident)?;
            return Ok(Some(Entity::Method(receiver, method)));
        }
        let is_property = [Accessor::Get, Accessor::Set]
            .iter()
            .any(|&half| self.find_method(ty, ident.name, half).is_some());
        Ok(is_property.then_some(Entity::Property(receiver, ident)))
    }

    pub(in crate::check) fn require_method_access(&mut self, method: RoutineId, used: Ident) -> Checked<()> {
        let routine = &self.routines[method.0];
        self.require_access(routine.pou.access.unwrap_or(Access::Public), routine.env, routine.pou.name, used)
    }

    pub(super) fn global_name(&mut self, ident: Ident, hint: Hint) -> Checked<Entity> {
        let scope = self.frame.env.scope;
        let value = self.lookup(scope, Space::Values, ident)?;
        if let Some(decl) = value.filter(|&decl| !matches!(self.symbols[decl].kind, DeclKind::Pou(_))) {
            return self.declared_entity(decl, ident);
        }
        if let Some(enumerator) = self.unqualified_enumerator(ident, hint.ty())? {
            return Ok(Entity::Value(Operand::new(enumerator, ident.span)));
        }
        match value {
            Some(decl) => self.declared_entity(decl, ident),
            None => self.qualifier(ident)?.ok_or_else(|| self.unknown_name(ident, hint)),
        }
    }

    pub(in crate::check) fn declared_place(&mut self, ident: Ident) -> Checked<Place> {
        let entity = self.global_name(ident, Hint::None)?;
        self.lvalue_of(entity, ident.span).map(|lvalue| lvalue.place)
    }

    /// What can stand before a dot and is no variable: a type, a program or a namespace.
    pub(in crate::check) fn qualifier(&mut self, ident: Ident) -> Checked<Option<Entity>> {
        let scope = self.frame.env.scope;
        match self.built_in_type(ident.name) {
            Some(TypeId::ERROR) => return Err(Reported),
            Some(ty) => return Ok(Some(Entity::Type(ty))),
            None => {}
        }
        match self.lookup(scope, Space::Types, ident)?.or(self.lookup(scope, Space::Namespaces, ident)?) {
            Some(decl) => self.declared_entity(decl, ident).map(Some),
            None if ident.name.upper() == "EN" && self.frame.routine.is_some() => {
                // A body runs only when it is enabled.
                Ok(Some(Entity::Value(Operand::new(build::boolean(true), ident.span))))
            }
            None => Ok(None),
        }
    }

    pub(super) fn declared_entity(&mut self, decl: DeclId, ident: Ident) -> Checked<Entity> {
        Ok(match self.symbols[decl].kind {
            DeclKind::Namespace(namespace) => Entity::Namespace(namespace),
            DeclKind::Global(variable) => self.own_variable(variable, ident)?,
            DeclKind::Pou(pou) if pou.kind == PouKind::Function => Entity::Function(decl),
            DeclKind::Pou(pou) if pou.kind != PouKind::Program => Entity::Type(self.declared_type(decl)?),
            DeclKind::Type(_) => Entity::Type(self.declared_type(decl)?),
            DeclKind::Pou(_) | DeclKind::Instance(_) => {
                let instance = self.program_instance(decl)?;
                self.note_named_program(decl);
                Entity::Place(self.global_place(instance).into())
            }
        })
    }

    pub(in crate::check) fn unknown_name(&mut self, ident: Ident, hint: Hint) -> Reported {
        let env = self.frame.env;
        let is_damaged = env.routine.is_some_and(|routine| self.routines[routine.0].pou.damaged)
            || env
                .block
                .into_iter()
                .flat_map(|block| self.lineage(block))
                .any(|block| block.pou.damaged || (!block.has_ancestry && !block.pou.extends.is_empty()));
        if is_damaged || self.symbols.lost_names.contains(&ident.name) {
            return Reported;
        }
        if let Some(routine) = env
            .routine
            .map(|routine| &self.routines[routine.0])
            .filter(|routine| routine.pou.name.name == ident.name)
            && routine.result.is_none()
        {
            return self.report(ident.span, Problem::NoResult { what: ident.name.to_string() });
        }
        let similar = translation(ident.name.upper(), false).or_else(|| {
            self.suggest(ident.name, |checker| {
                let mut names: Vec<Name> = checker
                    .variables_in_sight()
                    .iter()
                    .map(|id| checker.variables[id.0].ident.name)
                    .collect();
                names.extend(checker.visible_names(env.scope, Space::Values));
                names.extend(
                    env.block
                        .into_iter()
                        .flat_map(|block| checker.lineage(block))
                        .flat_map(|block| block.methods.keys().map(|key| key.0)),
                );
                let listed = checker
                    .visible_namespaces(env.scope)
                    .flat_map(|namespace| checker.symbols.namespaces[namespace.0].enumerators.keys());
                names.extend(listed);
                let expected = hint.ty().and_then(|ty| checker.enumeration_of(ty));
                names.extend(
                    expected.iter().flat_map(|&id| checker.types.enumerators(id)).map(|&(name, _)| name),
                );
                names.extend(standard::names().chain(["TRUE", "FALSE", "NULL"]).map(Name::new));
                names
            })
        });
        let elsewhere = self.declared_elsewhere(ident.name, Space::Values);
        self.report_unknown(ident, Problem::UnknownName { name: ident.name, similar, elsewhere })
    }
}
