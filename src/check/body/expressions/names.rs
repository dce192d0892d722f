//! From what the resolver says a bare name means to something to compute with.

use super::{Entity, Hint, Lvalue, Operand, ReadOnlyReason};
use crate::check::body::{Body, Receiver};
use crate::check::definitions::{Accessor, DeclId, DeclKind, RoutineId, Space, VarId};
use crate::check::resolver::Layer;
use crate::check::{Checked, Context, Def, Problem, Reported};
use crate::diagnostics::translation;
use crate::ir::{Place, build};
use crate::source::Name;
use crate::syntax::ast::{Access, Ident, PouKind};
use crate::types::{Kind, TypeId};

impl Body<'_, '_> {
    /// What a bare name means as a value.
    pub fn name(&mut self, ident: Ident, hint: Hint) -> Checked<Entity> {
        let mut expected = self.open_enumeration.into_iter().chain(hint.ty());
        if let Some(value) = expected.find_map(|ty| self.defs.enumerator(self.types, ty, ident.name)) {
            if self.open_enumeration == Some(value.ty) {
                self.index.record(ident.span, Def::Enumerator(value.ty));
                return Ok(Entity::Value(Operand::new(value, ident.span)));
            }
            if !self.hides_enumerator(ident.name, value.ty) {
                return Ok(Entity::Value(Operand::new(self.bare_enumerator(value, ident)?, ident.span)));
            }
        }
        self.name_among(ident, hint, &|_| true)
    }

    /// A variable or a property hides the value that the context expects, unless it could not stand there.
    fn hides_enumerator(&mut self, name: Name, ty: TypeId) -> bool {
        let variable = match self.resolver().resolve(name, |layer| layer <= Layer::Global) {
            Some((_, Def::Variable(id))) => Some(id),
            Some((Layer::Property, Def::Routine(accessor))) => self.defs[accessor].result,
            _ => None,
        };
        let is_plain = matches!(self.types.kind(ty), Kind::Enum(_));
        variable.is_some_and(|id| {
            !is_plain || self.decls().variable_type(id).is_ok_and(|own| self.types.same(own, ty))
        })
    }

    /// What a name means if only some layers count.
    pub fn name_among(
        &mut self,
        ident: Ident,
        hint: Hint,
        counts: &dyn Fn(Layer) -> bool,
    ) -> Checked<Entity> {
        match self.resolver().resolve(ident.name, counts) {
            Some((Layer::Enumerator, _)) => match self.unqualified_enumerator(ident, hint.ty())? {
                Some(value) => Ok(Entity::Value(Operand::new(value, ident.span))),
                None => self.name_among(ident, hint, &|layer| layer > Layer::Enumerator && counts(layer)),
            },
            Some((layer, def)) => self.entity_of(layer, def, ident),
            None if ident.name.upper() == "EN" && self.routine.is_some() => {
                // A body runs only when it is enabled.
                self.index.record(ident.span, Def::Standard);
                Ok(Entity::Value(Operand::new(build::boolean(true), ident.span)))
            }
            None => {
                match self.structure.clone().filter(|whole| {
                    self.types.members(whole.ty).iter().any(|member| member.name == ident.name)
                }) {
                    Some(whole) => self
                        .member_of_place(whole, ident, ident.span)
                        .map(|place| Entity::Place(place.into())),
                    None => Err(self.unknown_name(ident, hint)),
                }
            }
        }
    }

    /// What the resolver found, as something to compute with.
    pub fn entity_of(&mut self, layer: Layer, def: Def, ident: Ident) -> Checked<Entity> {
        if let Some(space) = layer.space() {
            let scope = self.env.scope;
            let decl = self.decls().lookup(scope, space, ident)?.ok_or(Reported)?;
            return self.declared_entity(decl, ident);
        }
        match (layer, def) {
            (_, Def::Variable(id)) => self.own_variable(id, ident),
            (Layer::BuiltInType, _) => {
                self.index.record(ident.span, def);
                self.resolver()
                    .built_in_type(ident.name)
                    .filter(|&ty| ty != TypeId::ERROR)
                    .map(Entity::Type)
                    .ok_or(Reported)
            }
            _ => self.own_member(def, ident),
        }
    }

    pub(super) fn own_variable(&mut self, id: VarId, ident: Ident) -> Checked<Entity> {
        self.index.record(ident.span, Def::Variable(id));
        let variable = &self.defs[id];
        if variable.access == Some(Access::Private) && variable.env.block.is_some() {
            self.require_access(Access::Private, variable.env, variable.ident, ident)?;
        }
        if self.decls().variable_type(id)? == TypeId::VOID {
            return self.error(ident.span, Problem::NoResult { what: ident.name.to_string() });
        }
        let place = self.variable_place(id, None, ident)?;
        Ok(Entity::Place(Lvalue { read_only: self.read_only_reason(id, &place), place }))
    }

    pub fn read_only_reason(&self, id: VarId, place: &Place) -> Option<ReadOnlyReason> {
        let variable = &self.defs[id];
        let read_only = if variable.is_parameter() {
            ReadOnlyReason::Input(variable.ident)
        } else {
            ReadOnlyReason::Constant(variable.ident)
        };
        (variable.constant || self.program.is_constant(place)).then_some(read_only)
    }

    /// `THIS`, `SUPER`, and the methods and properties of the block that is being checked.
    fn own_member(&mut self, def: Def, ident: Ident) -> Checked<Entity> {
        let Some(ty) = self.env.block else {
            return self.error(ident.span, Problem::NoInstance { name: ident.name });
        };
        let Some(this) = self.this.clone() else {
            return self.error(ident.span, Problem::NotConstant { what: ident.name.to_string() });
        };
        if let Def::Routine(_) = def {
            return self.method_or_property(self.receiver(this), ident)?.ok_or(Reported);
        }
        self.index.record(ident.span, def);
        if def == Def::This {
            return Ok(Entity::Place(this.into()));
        }
        self.decls().ancestry(ty)?;
        match self.defs.block(ty).and_then(|block| block.base) {
            Some(base) => Ok(Entity::Super(Place { ty: base, ..this })),
            None => self.error(ident.span, Problem::NoBase { name: self.show(ty) }),
        }
    }

    pub(super) fn method_or_property(&mut self, receiver: Receiver, ident: Ident) -> Checked<Option<Entity>> {
        let mut accessors = [Accessor::Call, Accessor::Get, Accessor::Set].into_iter();
        let Some(routine) =
            accessors.find_map(|accessor| self.defs.find_method(receiver.ty(), ident.name, accessor))
        else {
            return Ok(None);
        };
        // A property's name is recorded once it is known which accessor it calls.
        if Accessor::of(self.defs[routine].pou) != Accessor::Call {
            return Ok(Some(Entity::Property(receiver, ident)));
        }
        self.index.record(ident.span, Def::Routine(routine));
        self.require_method_access(routine, ident).map(|()| Some(Entity::Method(receiver, routine)))
    }

    pub fn require_method_access(&mut self, method: RoutineId, used: Ident) -> Checked<()> {
        let routine = &self.defs[method];
        self.require_access(routine.pou.access.unwrap_or(Access::Public), routine.env, routine.pou.name, used)
    }

    /// What a name means past those of the routine and the block.
    pub(super) fn global_name(&mut self, ident: Ident, hint: Hint) -> Checked<Entity> {
        self.name_among(ident, hint, &|layer| layer >= Layer::Global)
    }

    pub fn declared_place(&mut self, ident: Ident) -> Checked<Place> {
        let entity = self.global_name(ident, Hint::None)?;
        self.lvalue_of(entity, ident.span).map(|lvalue| lvalue.place)
    }

    pub(super) fn declared_entity(&mut self, decl: DeclId, ident: Ident) -> Checked<Entity> {
        Ok(match self.defs[decl].kind {
            DeclKind::Namespace(namespace) => Entity::Namespace(namespace),
            DeclKind::Global(variable) => self.own_variable(variable, ident)?,
            DeclKind::Pou(pou) if pou.kind == PouKind::Function => Entity::Function(decl),
            DeclKind::Pou(pou) if pou.kind != PouKind::Program => {
                Entity::Type(self.decls().declared_type(decl)?)
            }
            DeclKind::Type(_) => Entity::Type(self.decls().declared_type(decl)?),
            DeclKind::Pou(_) | DeclKind::Instance(_) => {
                let instance = self.decls().program_instance(decl)?;
                let user =
                    self.env.block.filter(|&ty| self.defs.is_program(ty)).and_then(|ty| self.defs.block(ty));
                let is_built = self.defs.options().tests || !self.is_in_test();
                if is_built && matches!(self.defs[decl].kind, DeclKind::Pou(_)) {
                    self.program.startup.named.insert((user.map(|block| block.decl), decl));
                }
                Entity::Place(self.program.global_place(instance).into())
            }
        })
    }

    pub fn unknown_name(&mut self, ident: Ident, hint: Hint) -> Reported {
        let env = self.env;
        let is_damaged = env.routine.is_some_and(|routine| self.defs[routine].pou.damaged)
            || env.block.is_some_and(|block| self.defs.is_damaged(block));
        if is_damaged
            || self.undeclared_controls.contains(&ident.name)
            || self.defs.symbols().lost_names.contains(&ident.name)
        {
            return Reported;
        }
        if let Some(routine) = env
            .routine
            .map(|routine| &self.defs[routine])
            .filter(|routine| routine.pou.name.name == ident.name)
            && routine.result.is_none()
        {
            return self.report(ident.span, Problem::NoResult { what: ident.name.to_string() });
        }
        let similar = translation(ident.name.upper(), false).or_else(|| {
            self.suggest(ident.name, |cx| {
                let expected = hint.ty().and_then(|ty| cx.defs.enumeration_of(cx.types, ty));
                let expected =
                    expected.into_iter().flat_map(|id| cx.types.enumerators(id)).map(|&(name, _)| name);
                cx.resolver().value_names().into_iter().chain(expected).collect()
            })
        });
        let elsewhere = self.resolver().declared_elsewhere(ident.name, Space::Values);
        self.decls().report_unknown(ident, Problem::UnknownName { name: ident.name, similar, elsewhere })
    }
}
