//! What follows a dot: members of structures, instances, types and namespaces, and parts of bit strings.

use super::{Entity, Hint, Lvalue, Operand, ReadOnlyReason};
use crate::check::body::{Body, Receiver};
use crate::check::definitions::{DeclKind, Env, NamespaceId, Space, VarId};
use crate::check::{Checked, Context, Def, Problem, Reported, Rule};
use crate::ir::build::{self, int};
use crate::ir::{BinaryOp, Check, Place, PlaceKind, Stmt};
use crate::source::Span;
use crate::syntax::ast::{self, Access, ExprKind, Ident, Section, Width};
use crate::types::{Kind, TypeId};

impl<'a> Body<'_, 'a> {
    pub(super) fn member_access(&mut self, base: &'a ast::Expr, member: Ident) -> Checked<Entity> {
        if let ExprKind::Name(name) = base.kind
            && self.decls().skip_library_qualifier(Ident { name, span: base.span }, member.name)
        {
            return self.global_name(member, Hint::None);
        }
        // `Library.List.name`.
        if let ExprKind::Member { base: library, member: list } = &base.kind
            && let ExprKind::Name(name) = library.kind
            && self.resolver().resolve(list.name, |_| true).is_none()
            && self.decls().skip_library_qualifier(Ident { name, span: library.span }, member.name)
        {
            self.index.record(list.span, Def::Standard);
            return self.global_name(member, Hint::None);
        }
        let owner = self.owner(base, member)?;
        match self.autoderef(owner, base.span)? {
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
            && let Some((decl, None)) = self.resolver().find(self.env.scope, Space::Types, name)
            && matches!(self.defs[decl].kind, DeclKind::Type(_))
            && let Ok(ty) = self.decls().declared_type(decl)
            && self.defs.enumerator(self.types, ty, member.name).is_some()
        {
            let variable =
                self.resolver().variable_named(name).map(|variable| self.decls().variable_type(variable));
            if !matches!(variable, Some(Ok(own)) if self.types.record(own).is_some()) {
                self.index.record(base.span, Def::Declaration(decl));
                return Ok(Entity::Type(ty));
            }
        }
        self.entity(base, Hint::None)
    }

    fn namespace_member(&mut self, namespace: NamespaceId, member: Ident) -> Checked<Entity> {
        let scope = self.env.scope;
        let spaces = [Space::Values, Space::Types, Space::Namespaces];
        if let Some(decl) =
            spaces.into_iter().find_map(|space| self.defs.symbols().member(namespace, space, member.name))
        {
            self.decls().require_visible(scope, decl, member)?;
            return self.declared_entity(decl, member);
        }
        match self.defs.symbols().namespaces[namespace.0].enumerators.get(&member.name).map(Vec::as_slice) {
            Some(&[decl]) => {
                self.warn_if_internal(decl, member);
                self.decls().declared_type(decl).and_then(|ty| self.type_member(ty, member, member.span))
            }
            _ => Err(self.decls().unknown_declaration(scope, Some(namespace), Space::Values, member)),
        }
    }

    fn type_member(&mut self, ty: TypeId, member: Ident, span: Span) -> Checked<Entity> {
        if self.defs.enumeration_of(self.types, ty).is_some() {
            return Ok(Entity::Value(Operand::new(
                self.qualified_enumerator(ty, member)?,
                span.to(member.span),
            )));
        }
        let _ = self.decls().ancestry(ty);
        match self.defs.block_variable(ty, member.name).map(|id| (id, &self.defs[id])) {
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

    pub fn member_of_place(&mut self, place: Place, member: Ident, span: Span) -> Checked<Place> {
        let entity = self.value_member(place.into(), member, span)?;
        self.lvalue_of(entity, member.span).map(|lvalue| lvalue.place)
    }

    fn value_member(&mut self, lvalue: Lvalue, member: Ident, span: Span) -> Checked<Entity> {
        let ty = lvalue.place.ty;
        match self.types.base_kind(ty) {
            Kind::Interface(_) => {
                self.decls().ancestry(ty)?;
                let receiver = Receiver::Interface(self.load(lvalue.place));
                self.method_or_property(receiver, member)?
                    .ok_or_else(|| self.decls().unknown_member(ty, member))
            }
            Kind::Record(_) if self.types.is_block(ty) => {
                let receiver = self.receiver(lvalue.place.clone());
                self.instance_member(lvalue, receiver, member)
            }
            Kind::Record(_) if self.types.as_open_array(ty).is_none() => {
                self.decls().complete(ty, span)?;
                let index = self.decls().struct_member(ty, member)?;
                Ok(Entity::Place(Lvalue { place: self.ir().member(lvalue.place, index), ..lvalue }))
            }
            // CODESYS names a bit by a constant: `flags.READY`.
            Kind::Int { .. } | Kind::Bits { .. } if self.resolver().variable_named(member.name).is_some() => {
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
        self.decls().complete(ty, member.span)?;
        let Some(id) = self.defs.member_variable(ty, member) else {
            let has_body = self.defs.block(ty).is_some_and(|block| block.body.is_some());
            return match (self.method_or_property(receiver, member)?, instance.read_only) {
                (None, _) if member.name.upper() == "ENO" && has_body => {
                    self.index.record(member.span, Def::Standard);
                    Ok(Entity::Value(Operand::new(
                        self.tracked_eno(instance.place, member.span),
                        member.span,
                    )))
                }
                (None, _) => Err(self.decls().unknown_member(ty, member)),
                (Some(_), Some(read_only @ ReadOnlyReason::Constant(_))) => {
                    Err(self.refuse_write(read_only, member.span))
                }
                (Some(found), read_only) => {
                    if matches!(found, Entity::Method(_, action) if self.defs[action].pou.kind == ast::PouKind::Action)
                    {
                        self.warn_of_change(read_only, member.span);
                    }
                    Ok(found)
                }
            };
        };
        self.index.record(member.span, Def::Variable(id));
        if self.is_this(&instance.place) {
            return self.own_variable(id, member);
        }
        let variable_section = self.defs[id].section;
        let outer_guard = self.outside_access(id, member)?;
        let place = self.variable_place(id, Some(instance.place), member)?;
        let own_guard = match self.read_only_reason(id, &place) {
            Some(_) if self.defs[id].by_address => Some(ReadOnlyReason::LentInput(id)),
            read_only => read_only.filter(|_| variable_section != Section::Input),
        };
        Ok(Entity::Place(Lvalue { place, read_only: own_guard.or(instance.read_only).or(outer_guard) }))
    }

    /// Whether another instance's variable may be read here, and what keeps it from being written.
    fn outside_access(&mut self, id: VarId, used: Ident) -> Checked<Option<ReadOnlyReason>> {
        let variable = self.defs[id].clone();
        if let Some(access) = variable.access {
            self.require_access(access, variable.env, variable.ident, used)?;
        }
        let is_family = self
            .env
            .block
            .zip(variable.env.block)
            .is_some_and(|(here, owner)| self.decls().derives_from(here, owner));
        if is_family || self.sees_everything {
            return Ok(None);
        }
        match variable.section {
            Section::Input => {}
            Section::Output => return Ok(Some(ReadOnlyReason::Output(variable.ident))),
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
        let problem = |cx: &Self| Problem::NoParts { ty: cx.show(ty) };
        match self.types.base_kind(ty) {
            Kind::Bits { .. } => {}
            Kind::Int { .. } => self.permit(Rule::BitOperationsOnIntegers, span, problem)?,
            _ => return self.error(span, problem(self)),
        }
        let bits = if width == Width::Bit { 1 } else { self.types.width(part) };
        let count = i128::from(self.types.width(ty) / bits);
        if count < 2 {
            return self.error(span, Problem::PartTooWide { ty: self.show(ty), part: self.show(part) });
        }
        if let Some(index) = index.expr.as_int().filter(|index| !(0..count).contains(index)) {
            return self.error(
                span,
                Problem::NoSuchPart { ty: self.show(ty), part: width.describe(), index, last: count - 1 },
            );
        }
        let index = self.ir().checking(Check::Bounds).within(index.expr, (0, count - 1), span, |value| {
            format!("part {value} is outside 0..{}", count - 1)
        });
        let shift = self.ir().binary_with(BinaryOp::Multiply, self.ir().cast(index, TypeId::DINT), bits);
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
            PlaceKind::After { statements, place } if self.is_temporary(place) => match &statements[..] {
                [Stmt::Assign(_, value)] => value.as_int(),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether the code being checked may use a member that `owner` declares with `access`.
    pub fn require_access(
        &mut self,
        access: Access,
        owner: Env,
        declared: Ident,
        used: Ident,
    ) -> Checked<()> {
        let here = self.env;
        let (allowed, keyword) = match access {
            Access::Public => return Ok(()),
            Access::Private => (here.block == owner.block, "PRIVATE"),
            Access::Protected => (
                here.block.zip(owner.block).is_some_and(|(here, owner)| {
                    self.decls().ancestry(here).is_err() || self.decls().derives_from(here, owner)
                }),
                "PROTECTED",
            ),
            Access::Internal => (
                self.resolver().is_inside(here.scope, self.defs.symbols().namespace_of(owner.scope)),
                "INTERNAL",
            ),
        };
        if allowed || self.sees_everything {
            return Ok(());
        }
        self.error(
            used.span,
            Problem::Inaccessible { name: used.name, access: keyword, declared: declared.span },
        )
    }
}
