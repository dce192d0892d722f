//! References, pointers and interface values: making, following, converting and comparing them.

use super::{Entity, Hint, Lvalue, Operand, ReadOnlyReason};
use crate::check::body::Body;
use crate::check::definitions::Accessor;
use crate::check::{Checked, Context, Problem, Reported, Rule};
use crate::ir::build::{self, deref, int, retyped};
use crate::ir::{self, Check, Expr, ExprKind, Place, UnaryOp};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, BinaryOp, Literal};
use crate::types::{Kind, ReferenceKind, TypeId};

impl<'a> Body<'_, 'a> {
    /// `p^`.
    pub(super) fn dereference(&mut self, pointer: &'a ast::Expr, span: Span) -> Checked<Entity> {
        let entity = self.entity(pointer, Hint::None)?;
        if matches!(pointer.kind, ast::ExprKind::Name(name) if matches!(name.upper(), "THIS" | "SUPER")) {
            return Ok(entity);
        }
        let value = self.value_of(entity, pointer.span)?;
        self.target_of(value.expr, pointer.span, span).map(|place| Entity::Place(place.into()))
    }

    /// The place that a reference, written at `source`, points to.
    pub(super) fn target_of(&mut self, reference: Expr, source: Span, span: Span) -> Checked<Place> {
        let Some((kind, target)) = self.types.as_reference(reference.ty) else {
            return self.error(
                span,
                Problem::NotAReference { what: self.quote(source), ty: self.show(reference.ty) },
            );
        };
        if *self.types.kind(target) == Kind::Void {
            return self.error(span, Problem::VoidValue);
        }
        self.decls().complete(target, span)?;
        let aligned = (kind != ReferenceKind::Pointer && !self.has(Rule::RawPointers))
            || self.types.contents(target).instance;
        let name = self.quote(source).replace('%', "");
        Ok(deref(
            self.ir().checking(Check::Null).non_zero(
                reference,
                span,
                format!("null dereference: {name} is NULL"),
            ),
            target,
            aligned,
        ))
    }

    /// `REF(x)` and `ADR(x)`.
    pub fn address_of(&mut self, source: &'a ast::Expr, kind: ReferenceKind) -> Checked<Expr> {
        let entity = self.entity(source, Hint::None)?;
        if let Entity::Value(text @ Operand { untyped: true, .. }) = &entity
            && text.expr.as_text().is_some()
            && self.has(Rule::RawPointers)
        {
            let ty = self.types.reference(kind, text.ty);
            return Ok(Expr { ty, kind: ExprKind::TextAddress(Box::new(text.expr.clone())) });
        }
        let lvalue = self.lvalue_of(entity, source.span)?;
        self.reference_to(lvalue, kind, source.span)
    }

    fn reference_to(
        &mut self,
        Lvalue { place, read_only }: Lvalue,
        kind: ReferenceKind,
        span: Span,
    ) -> Checked<Expr> {
        match read_only {
            Some(ReadOnlyReason::Value) => return Err(self.refuse_write(ReadOnlyReason::Value, span)),
            Some(ReadOnlyReason::Constant(constant) | ReadOnlyReason::Input(constant)) => {
                self.permit(Rule::RawPointers, span, |_| Problem::AddressOfConstant {
                    name: constant.name,
                    declared: constant.span,
                })?;
            }
            _ => {}
        }
        let place = match self.addressable_part(place) {
            // CODESYS gives the byte that holds a `BIT` member, which is exact for a union's.
            Place { kind: ir::PlaceKind::Part { base, shift }, .. }
                if kind == ReferenceKind::Pointer
                    && shift.as_int() == Some(0)
                    && self.has(Rule::RawPointers)
                    && base.base().is_some_and(|whole| {
                        self.types.record(whole.ty).is_some_and(|record| record.kind.shares_bytes())
                    }) =>
            {
                *base
            }
            place => place,
        };
        if place.is_part() {
            return self.error(span, Problem::AddressOfBit { what: self.quote(span) });
        }
        if kind != ReferenceKind::Pointer && !self.is_aligned(&place) {
            self.permit(Rule::RawPointers, span, |cx| Problem::Misaligned { what: cx.quote(span) })?;
        }
        self.mark_control_assigned(&place);

        if let Some((element, _)) = self.types.as_open_array(place.ty) {
            return Ok(retyped(build::read(self.ir().member(place, 0)), self.types.reference(kind, element)));
        }
        let ty = self.types.reference(kind, place.ty);
        // There the start of what a null pointer points to is null, and no fault: nothing is read.
        if let (ir::PlaceKind::Deref { pointer, .. }, Some(0)) =
            (&place.root().kind, place.offset(self.types))
            && let ExprKind::NonZero(unchecked, _) = &pointer.kind
            && self.has(Rule::RawPointers)
        {
            return Ok(retyped((**unchecked).clone(), ty));
        }
        Ok(retyped(self.address(place), ty))
    }

    /// Whole bytes of a bit string have an address, since every target is little-endian.
    fn addressable_part(&self, place: Place) -> Place {
        match place.kind {
            ir::PlaceKind::Part { base, shift } if place.ty != TypeId::BOOL && shift.as_int().is_some() => {
                build::overlay(self.addressable_part(*base), shift.as_int().unwrap_or(0) as u64 / 8, place.ty)
            }
            // TwinCAT's `AT %I* : BOOL` is a whole byte.
            ir::PlaceKind::Part { base, shift }
                if self.has(Rule::LooseLocations) && base.ty == TypeId::BYTE && shift.ty == TypeId::USINT =>
            {
                Place { ty: place.ty, ..*base }
            }
            ir::PlaceKind::After { statements, place } => {
                build::place_after(statements, self.addressable_part(*place))
            }
            _ => place,
        }
    }

    /// What a `REFERENCE TO` is bound to, by `REF=` or as an argument.
    pub fn binding_for(&mut self, ty: TypeId, source: &'a ast::Expr) -> Checked<Expr> {
        if matches!(source.kind, ast::ExprKind::Literal(Literal::Integer(0) | Literal::Null)) {
            return Ok(int(ty, 0));
        }
        let (kind, target) = self.types.as_reference(ty).ok_or(Reported)?;
        let entity = match self.entity(source, Hint::None)? {
            Entity::Property(receiver, ident) => {
                Entity::Value(self.call_accessor(receiver, ident, Accessor::Get, None, source.span)?)
            }
            other => other,
        };
        // Another reference is copied as it is, null or not. So is the result of `REF`.
        let reference = match entity {
            Entity::Place(lvalue) if self.types.auto_target(lvalue.place.ty).is_some() => {
                self.load(lvalue.place)
            }
            Entity::Value(value) if self.types.as_reference(value.ty).is_some() => value.expr,
            other => {
                let lvalue = self.lvalue_of(other, source.span)?;
                self.reference_to(lvalue, kind, source.span)?
            }
        };
        let (_, found) = self.types.as_reference(reference.ty).ok_or(Reported)?;
        if !self.decls().can_stand_for(found, target) {
            return self.error(
                source.span,
                Problem::NotIdentical {
                    found: self.show(found),
                    wanted: self.show(target),
                    role: "a reference",
                },
            );
        }
        Ok(retyped(reference, ty))
    }

    /// One side is a reference or an interface.
    pub(super) fn coerce_reference(&mut self, value: Operand, to: TypeId) -> Checked<Expr> {
        let (from, span) = (value.ty, value.span);
        let problem = |cx: &Self| cx.mismatch(&value, to);
        match (self.types.base_kind(from).clone(), self.types.base_kind(to).clone()) {
            (Kind::Null, _) => {}
            _ if self.types.same(from, to) => {}
            (Kind::Reference { kind: a, target: found }, Kind::Reference { kind: b, target: wanted }) => {
                if a != b
                    || !(self.decls().can_stand_for(found, wanted) || *self.types.kind(wanted) == Kind::Void)
                {
                    self.permit(Rule::RawPointers, span, problem)?;
                }
            }
            (Kind::Interface(_), Kind::Interface(_)) if self.decls().derives_from(from, to) => {
                let instance = self.instance_of(value.expr);
                return self.query(instance, to, to);
            }
            (Kind::Record(_), Kind::Interface(_)) if self.decls().derives_from(from, to) => {
                let instance = self.materialize(value.expr);
                if self.is_temporary(&instance) {
                    return Err(self.refuse_write(ReadOnlyReason::Value, span));
                }
                return self.as_interface(instance, to);
            }
            (Kind::Record(_) | Kind::Interface(_), Kind::Interface(_)) if self.defs.block(from).is_some() => {
                self.decls().ancestry(from)?;
                return self.error(
                    span,
                    Problem::DoesNotImplement {
                        ty: self.show(from),
                        interface: self.show(to),
                        may_try: self.types.is_interface(from),
                    },
                );
            }
            (Kind::Int { .. } | Kind::Bits { .. }, _) if value.expr.as_int() == Some(0) => {
                self.permit(Rule::RawPointers, span, problem)?;
                return Ok(int(to, 0));
            }
            (Kind::Int { .. } | Kind::Bits { .. }, Kind::Reference { .. })
            | (Kind::Reference { .. }, Kind::Int { .. } | Kind::Bits { .. }) => {
                self.permit(Rule::RawPointers, span, problem)?;
                if self.types.size(from) != self.types.size(to) && value.expr.as_int().is_none() {
                    self.report(
                        span,
                        Problem::AddressInInteger {
                            ty: self.show(if self.types.is_integral(to) { to } else { from }),
                        },
                    );
                }
                return Ok(self.ir().cast(value.expr, to));
            }
            _ => return self.error(span, problem(self)),
        }
        Ok(retyped(value.expr, to))
    }

    pub(super) fn comparable_references(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        at: Span,
    ) -> Checked<(Expr, Expr)> {
        let problem = |cx: &Self| cx.wrong_operands(op, &left, &right);
        let is_equality = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        let is_standard =
            match (self.types.base_kind(left.ty).clone(), self.types.base_kind(right.ty).clone()) {
                (Kind::Interface(_), Kind::Interface(_))
                    if is_equality && !self.types.same(left.ty, right.ty) =>
                {
                    return Ok((self.instance_of(left.expr), self.instance_of(right.expr)));
                }
                (Kind::Interface(_), Kind::Record(_)) if is_equality => {
                    return Ok((left.expr.clone(), self.coerce_reference(right, left.ty)?));
                }
                (Kind::Null | Kind::Interface(_), Kind::Null | Kind::Interface(_)) if is_equality => true,
                (Kind::Null, Kind::Reference { .. }) | (Kind::Reference { .. }, Kind::Null) => is_equality,
                (Kind::Reference { kind: a, target: x }, Kind::Reference { kind: b, target: y }) => {
                    is_equality
                        && a == b
                        && (self.decls().can_stand_for(x, y)
                            || self.decls().can_stand_for(y, x)
                            || x == TypeId::VOID
                            || y == TypeId::VOID)
                }
                _ if self.types.is_integral(left.ty) || self.types.is_integral(right.ty) => false,
                _ => return self.error(at, problem(self)),
            };
        if !is_standard {
            self.permit(Rule::RawPointers, at, problem)?;
        }
        Ok((self.ir().cast(left.expr, TypeId::ADDRESS), self.ir().cast(right.expr, TypeId::ADDRESS)))
    }

    pub(super) fn pointer_arithmetic(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        at: Span,
    ) -> Checked<Operand> {
        let is_number_or_pointer = |operand: &Operand| {
            self.types.is_integral(operand.ty) || self.types.as_reference(operand.ty).is_some()
        };
        if !is_number_or_pointer(&left) || !is_number_or_pointer(&right) {
            return self.error(at, self.wrong_operands(op, &left, &right));
        }
        self.permit(Rule::RawPointers, at, |_| Problem::PointerArithmetic)?;
        let (span, word) = (left.span.to(right.span), self.types.word(true));
        let expr = match (op, self.types.is_integral(left.ty), self.types.is_integral(right.ty)) {
            (BinaryOp::Add, false, true) => {
                self.ir().binary(ir::BinaryOp::Offset, left.expr, self.ir().cast(right.expr, word))
            }
            (BinaryOp::Subtract, false, true) => self.ir().binary(
                ir::BinaryOp::Offset,
                left.expr,
                self.ir().unary(UnaryOp::Negate, self.ir().cast(right.expr, word)),
            ),
            (BinaryOp::Add, true, false) => {
                let mut before = Vec::new();
                let offset = self.stabilize_value(self.ir().cast(left.expr, word), &mut before);
                build::after(before, self.ir().binary(ir::BinaryOp::Offset, right.expr, offset))
            }
            _ => {
                let [a, b] = [left, right]
                    .map(|operand| Operand::new(self.ir().cast(operand.expr, word), operand.span));
                return self.arithmetic(op, a, b, at);
            }
        };
        Ok(Operand::new(expr, span))
    }

    /// The value of `target ?= source`, for a target that is a `REF_TO` or an interface.
    pub fn attempt(&mut self, to: TypeId, source: Operand) -> Checked<Expr> {
        let wanted = self.types.as_reference(to).map_or(to, |(_, target)| target);
        let (found, instance) = match *self.types.kind(source.ty) {
            Kind::Null => return Ok(retyped(source.expr, to)),
            Kind::Interface(_) => (source.ty, self.instance_of(source.expr)),
            Kind::Reference { target, .. }
                if self.types.same(target, wanted) && !self.types.is_interface(to) =>
            {
                return Ok(retyped(source.expr, to));
            }
            Kind::Reference { target, .. } if target != TypeId::VOID && !self.types.is_interface(target) => {
                (target, source.expr)
            }
            Kind::Record(_) if self.types.is_block(source.ty) && self.types.is_interface(to) => {
                let place = self.materialize(source.expr);
                (source.ty, self.address(place))
            }
            _ => return self.error(source.span, Problem::BadAttemptSource { ty: self.show(source.ty) }),
        };
        let has_identity = |cx: &Self, ty| cx.defs.has_class(ty) || cx.types.is_interface(ty);
        if has_identity(self, found) && (self.defs.has_class(wanted) || self.types.is_interface(to)) {
            return self.query(instance, wanted, to);
        }
        self.report(
            source.span,
            Problem::HopelessAttempt { found: self.show(source.ty), wanted: self.show(to) },
        );
        Ok(build::after(vec![ir::Stmt::Evaluate(instance)], int(to, 0)))
    }

    /// Reports the address of a call's own variable going where it outlives the call.
    pub fn refuse_escape(&mut self, place: &Place, value: &Expr, span: Span) {
        match &value.kind {
            ExprKind::AddressOf(source) => self.refuse_escape_of(place, source, span),
            ExprKind::Select(operands) | ExprKind::Conditional(operands) => {
                operands[1..].iter().for_each(|each| self.refuse_escape(place, each, span))
            }
            // A structure's value and `MUX` are put together in a temporary.
            ExprKind::Load(built) if self.is_temporary(built) && self.types.contents(built.ty).reference => {
                let mut parts = Vec::new();
                ir::Node::Place(built).walk(&mut |node| match node {
                    ir::Node::Stmt(ir::Stmt::Assign(_, Expr { kind: ExprKind::AddressOf(source), .. }))
                        if !parts.is_empty() || !self.has_effects(ir::Node::Place(built)) =>
                    {
                        parts.push(source)
                    }
                    _ => {}
                });
                parts.into_iter().for_each(|source| self.refuse_escape_of(place, source, span));
            }
            _ => {}
        }
    }

    /// Likewise for `place ?= value`, where the value may be an instance. Unless the place is the
    /// result, the program may well be done with it before the call ends.
    pub fn check_attempt_escape(&mut self, place: &Place, value: &Expr, span: Span) {
        match value.as_place().filter(|_| self.types.is_block(value.ty)) {
            Some(instance) if self.is_result(place) => self.refuse_escape_of(place, instance, span),
            Some(instance) => {
                if let Some((name, declared)) = self.escaping_variable(place, instance) {
                    self.report(span, Problem::MayEscape { name, declared });
                }
            }
            None => self.refuse_escape(place, value, span),
        }
    }

    fn refuse_escape_of(&mut self, place: &Place, source: &Place, span: Span) {
        let Some((name, declared)) = self.escaping_variable(place, source) else { return };
        if self.permit(Rule::EscapingAddresses, span, |_| Problem::Escape { name, declared }).is_ok() {
            self.report(span, Problem::MayEscape { name, declared });
        }
    }

    fn is_result(&self, place: &Place) -> bool {
        self.result.as_ref().is_some_and(|result| super::is_same_place(result, place.root()))
    }

    /// The call's own variable that `source` lies in, if `place` outlives it.
    fn escaping_variable(&self, place: &Place, source: &Place) -> Option<(Name, Span)> {
        // What a local reference points to cannot be seen from here. A test outlives everything.
        let is_through_local = matches!(&place.root().kind, ir::PlaceKind::Deref { pointer, .. }
            if !ir::Node::Expr(pointer).any(|node| matches!(node, ir::Node::Place(each) if self.is_parameter_or_global(each))));
        let outlives =
            (!self.owns(place) || self.is_result(place)) && !is_through_local && !self.is_in_test();
        match source.root().kind {
            ir::PlaceKind::Local(local) if outlives && self.owns(source) => {
                self.locals[local.0 as usize].name
            }
            _ => None,
        }
    }

    fn is_parameter_or_global(&self, place: &Place) -> bool {
        match place.kind {
            ir::PlaceKind::Local(local) => self.passing_of(local).is_some(),
            ir::PlaceKind::Global(_) => true,
            _ => false,
        }
    }

    pub fn is_in_test(&self) -> bool {
        self.routine.is_some_and(|routine| self.defs[routine].pou.kind == ast::PouKind::Test)
    }
}
