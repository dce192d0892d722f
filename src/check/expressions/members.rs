//! What follows a dot: members of structures, instances, types and namespaces, and parts of bit strings.

use super::{Entity, Guard, Hint, Lvalue, Operand};
use crate::check::build::{self, int};
use crate::check::declarations::{DeclKind, NamespaceId, Receiver, Space, VarId};
use crate::check::{Checked, Checker, Problem, Reported, Rule};
use crate::ir::{BinaryOp, Place, PlaceKind, Stmt};
use crate::source::Span;
use crate::syntax::ast::{self, Access, ExprKind, Ident, Section, Width};
use crate::types::{Kind, TypeId};

impl<'a> Checker<'a> {
    pub(super) fn member_access(&mut self, base: &'a ast::Expr, member: Ident) -> Checked<Entity> {
        if let ExprKind::Name(name) = base.kind
            && self.is_library_qualifier(self.frame.env.scope, Ident { name, span: base.span }, member.name)
        {
            return self.global_name(member, Hint::None);
        }
        let owner = self.owner(base, member)?;
        match self.followed(owner, base.span)? {
            Entity::Namespace(namespace) => self.namespace_member(namespace, member),
            Entity::Type(ty) => self.type_member(ty, member, base.span),
            Entity::Super(place) => {
                self.instance_member(place.clone().into(), Receiver::Exact(place), member)
            }
            Entity::Place(lvalue) if self.types.is_block(lvalue.place.ty) => {
                let receiver = self.receiver(lvalue.place.clone());
                self.instance_member(lvalue, receiver, member)
            }
            other => {
                let lvalue = self.lvalue_of(other, base.span)?;
                self.value_member(lvalue, member, base.span)
            }
        }
    }

    /// What stands before the dot. In `mode.Auto` a type `Mode` is meant, not a variable `mode`.
    fn owner(&mut self, base: &'a ast::Expr, member: Ident) -> Checked<Entity> {
        if let ExprKind::Name(name) = base.kind
            && let Some((decl, None)) = self.find(self.frame.env.scope, Space::Types, name)
            && matches!(self.symbols[decl].kind, DeclKind::Type(_))
            && let Ok(ty) = self.declared_type(decl)
            && self.enumerator(ty, member.name).is_some()
        {
            let variable = self
                .find_variable(name)
                .or(self.global_variable(name))
                .map(|variable| self.variable_type(variable));
            if !matches!(variable, Some(Ok(own)) if self.types.record(own).is_some()) {
                return Ok(Entity::Type(ty));
            }
        }
        self.entity(base, Hint::None)
    }

    fn namespace_member(&mut self, namespace: NamespaceId, member: Ident) -> Checked<Entity> {
        let scope = self.frame.env.scope;
        let spaces = [Space::Values, Space::Types, Space::Namespaces];
        if let Some(decl) =
            spaces.into_iter().find_map(|space| self.symbols.entry(namespace, space, member.name))
        {
            self.require_visible(scope, decl, member)?;
            return self.declared_entity(decl, member);
        }
        match self.symbols.namespaces[namespace.0].enumerators.get(&member.name).map(Vec::as_slice) {
            Some(&[decl]) => {
                self.warn_if_internal(decl, member);
                self.declared_type(decl).and_then(|ty| self.type_member(ty, member, member.span))
            }
            _ => Err(self.unknown_declaration(scope, Some(namespace), Space::Values, member)),
        }
    }

    fn type_member(&mut self, ty: TypeId, member: Ident, span: Span) -> Checked<Entity> {
        if self.enumeration_of(ty).is_some() {
            return Ok(Entity::Value(Operand::new(
                self.qualified_enumerator(ty, member)?,
                span.to(member.span),
            )));
        }
        let _ = self.ancestry(ty);
        match self.block_variable(ty, member.name).map(|id| (id, &self.variables[id.0])) {
            Some((id, variable)) if variable.is_fixed() || variable.section == Section::Static => {
                self.require_access(
                    variable.access.unwrap_or(Access::Public),
                    variable.env,
                    variable.ident,
                    member,
                )?;
                self.own_variable(id, member)
            }
            _ if self.types.is_block(ty) => {
                self.error(span, Problem::TypeAsInstance { name: self.quote(span) })
            }
            _ => self.error(span, Problem::NotAValue { name: self.quote(span), what: "a type" }),
        }
    }

    pub(in crate::check) fn member_of_place(
        &mut self,
        place: Place,
        member: Ident,
        span: Span,
    ) -> Checked<Place> {
        let entity = self.value_member(place.into(), member, span)?;
        self.lvalue_of(entity, member.span).map(|lvalue| lvalue.place)
    }

    fn value_member(&mut self, lvalue: Lvalue, member: Ident, span: Span) -> Checked<Entity> {
        let ty = lvalue.place.ty;
        match self.types.base_kind(ty) {
            Kind::Interface(_) => {
                self.ancestry(ty)?;
                let receiver = Receiver::Interface(self.load(lvalue.place));
                self.method_or_property(receiver, member)?.ok_or_else(|| self.unknown_member(ty, member))
            }
            Kind::Record(_) if self.types.is_block(ty) => {
                let receiver = self.receiver(lvalue.place.clone());
                self.instance_member(lvalue, receiver, member)
            }
            Kind::Record(_) if self.types.as_open_array(ty).is_none() => {
                self.complete(ty, span)?;
                let index = self.struct_member(ty, member)?;
                Ok(Entity::Place(Lvalue { place: self.member(lvalue.place, index), ..lvalue }))
            }
            // CODESYS names a bit by a constant: `flags.READY`.
            Kind::Int { .. } | Kind::Bits { .. }
                if self.find_variable(member.name).or(self.global_variable(member.name)).is_some() =>
            {
                let index =
                    self.name(member, Hint::None).and_then(|index| self.value_of(index, member.span))?;
                let index = self.require_integer(index)?;
                self.require_constant(index.expr.clone(), member.span)?;
                self.part_of(lvalue, Width::Bit, index, span.to(member.span))
            }
            kind => {
                let is_reference = matches!(kind, Kind::Reference { .. });
                self.error(
                    member.span,
                    Problem::NoMembers {
                        what: self.quote(span),
                        ty: self.show(ty),
                        name: member.name,
                        is_reference,
                    },
                )
            }
        }
    }

    fn instance_member(&mut self, instance: Lvalue, receiver: Receiver, member: Ident) -> Checked<Entity> {
        let ty = instance.place.ty;
        self.complete(ty, member.span)?;
        let Some(id) = self.member_variable(ty, member) else {
            let has_body = self.block(ty).is_some_and(|block| block.body.is_some());
            return match (self.method_or_property(receiver, member)?, instance.guard) {
                (None, _) if member.name.upper() == "ENO" && has_body => Ok(Entity::Value(Operand::new(
                    self.tracked_eno(instance.place, member.span),
                    member.span,
                ))),
                (None, _) => Err(self.unknown_member(ty, member)),
                (Some(_), Some(guard @ Guard::Constant(_))) => Err(self.refuse_write(guard, member.span)),
                (Some(found), guard) => {
                    if matches!(found, Entity::Method(_, action) if self.routines[action.0].pou.kind == ast::PouKind::Action)
                    {
                        self.warn_of_change(guard, member.span);
                    }
                    Ok(found)
                }
            };
        };
        let is_this = matches!((&instance.place.kind, &self.frame.this), (PlaceKind::Local(a), Some(this)) if matches!(this.kind, PlaceKind::Local(b) if *a == b));
        if is_this {
            return self.own_variable(id, member);
        }
        let variable_section = self.variables[id.0].section;
        let outer_guard = self.outside_access(id, member)?;
        let place = self.variable_place(id, Some(instance.place), member)?;
        let own_guard = match self.guard_of(id, &place) {
            Some(_) if self.variables[id.0].by_address => Some(Guard::LentInput(id)),
            guard => guard.filter(|_| variable_section != Section::Input),
        };
        Ok(Entity::Place(Lvalue { place, guard: own_guard.or(instance.guard).or(outer_guard) }))
    }

    /// Whether another instance's variable may be read here, and what keeps it from being written.
    fn outside_access(&mut self, id: VarId, used: Ident) -> Checked<Option<Guard>> {
        let variable = self.variables[id.0].clone();
        if let Some(access) = variable.access {
            self.require_access(access, variable.env, variable.ident, used)?;
        }
        let is_family = self
            .frame
            .env
            .block
            .zip(variable.env.block)
            .is_some_and(|(here, owner)| self.derives_from(here, owner));
        if is_family || self.frame.sees_everything {
            return Ok(None);
        }
        match variable.section {
            Section::Input => {}
            Section::Output => return Ok(Some(Guard::Output(variable.ident))),
            _ if variable.access.is_some() => {}
            _ => self.permit(Rule::OpenInstances, used.span, |_| Problem::HiddenVariable {
                name: used.name,
                declared: variable.ident.span,
            })?,
        }
        Ok(None)
    }

    /// `w.%B1`, `w.3`.
    pub(super) fn partial_access(
        &mut self,
        base: &'a ast::Expr,
        width: Width,
        index: &'a ast::Expr,
        span: Span,
    ) -> Checked<Entity> {
        let whole = self.entity(base, Hint::None).and_then(|whole| self.lvalue_of(whole, base.span));
        let index = self.integer(index, Hint::None)?;
        if matches!(base.kind, ExprKind::Address(_)) && whole.is_ok() {
            self.permit(Rule::LooseLocations, span, |_| Problem::PartOfAddress)?;
        }
        self.part_of(whole?, width, index, span)
    }

    fn part_of(&mut self, whole: Lvalue, width: Width, index: Operand, span: Span) -> Checked<Entity> {
        let (ty, part) = (whole.place.ty, width.ty());
        let problem = |checker: &Self| Problem::NoParts { ty: checker.show(ty) };
        match self.types.base_kind(ty) {
            Kind::Bits { .. } => {}
            Kind::Int { .. } => self.permit(Rule::BitOperationsOnIntegers, span, problem)?,
            _ => return self.error(span, problem(self)),
        }
        let bits = if width == Width::Bit { 1 } else { self.width(part) };
        let count = i128::from(self.width(ty) / bits);
        if count < 2 {
            return self.error(span, Problem::PartTooWide { ty: self.show(ty), part: self.show(part) });
        }
        if let Some(index) = index.expr.as_int().filter(|index| !(0..count).contains(index)) {
            return self
                .error(span, Problem::NoSuchPart { ty: self.show(ty), width, index, last: count - 1 });
        }
        let index = self.within(index.expr, (0, count - 1), span, |value| {
            format!("part {value} is outside 0..{}", count - 1)
        });
        let shift = self.binary_with(BinaryOp::Multiply, self.cast(index, TypeId::DINT), bits);
        if let Some(constant) =
            self.constant_in(&whole.place).and_then(|whole| Some(whole >> shift.as_int()?))
        {
            let value = self.types.scalar(part).ok_or(Reported)?.wrap(constant);
            return Ok(Entity::Value(Operand::new(int(part, value), span)));
        }
        Ok(Entity::Place(Lvalue { place: build::part(whole.place, shift, part), ..whole }))
    }

    /// The integer in a temporary that `materialize` made of a constant.
    fn constant_in(&self, place: &Place) -> Option<i128> {
        match &place.kind {
            PlaceKind::After { statements, place } if self.frame.is_temporary(place) => match &statements[..]
            {
                [Stmt::Assign(_, value)] => value.as_int(),
                _ => None,
            },
            _ => None,
        }
    }
}
