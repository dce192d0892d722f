//! `:=`, `?=`, `REF=`, `S=` and `R=`.

use crate::check::all;
use crate::check::body::{Body, Entity, Hint, Operand, Receiver};
use crate::check::definitions::Accessor;
use crate::check::{Checked, Context, Problem, Reported};
use crate::ir::build::{after, boolean, read, when};
use crate::ir::{Comparison, Expr, ExprKind, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::{self, AssignOp, Ident};
use crate::types::{Kind, ReferenceKind, TypeId};

impl<'a> Body<'_, 'a> {
    pub(super) fn assignment(
        &mut self,
        target: &'a ast::Expr,
        op: AssignOp,
        value: &'a ast::Expr,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let span = target.span;
        let entity = self.entity(target, Hint::None).inspect_err(|_| self.check_alone(value))?;
        match (op, entity) {
            (AssignOp::Store | AssignOp::Bind, Entity::Property(receiver, ident))
                if self.is_settable(&receiver, ident) =>
            {
                self.set_property(receiver, ident, value, span, out)
            }
            (AssignOp::Store, Entity::Character { text, position }) => {
                let text = self.writable(text, span)?;
                self.write_character(text, position, |cx, ty| cx.value_for(ty, value), out)
            }
            (AssignOp::Bind, Entity::Place(lvalue)) if self.types.as_reference(lvalue.place.ty).is_some() => {
                let place = self.writable(lvalue, span)?;
                let reference = self.binding_for(place.ty, value)?;
                self.store(place, reference, span, out);
                Ok(())
            }
            (_, entity) => {
                let place = self.assignment_target(entity, span).inspect_err(|_| self.check_alone(value))?;
                self.assign_to(place, op, value, span, out)
            }
        }
    }

    /// `a S= b R= c`: the value is evaluated once, and the targets follow from right to left.
    pub(super) fn assignment_chain(
        &mut self,
        targets: &'a [(ast::Expr, AssignOp)],
        source: &'a ast::Expr,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let value = self
            .condition(source)
            .inspect_err(|_| targets.iter().for_each(|(target, _)| self.check_alone(target)))?;
        let value = Operand::new(self.stabilize_value(value, out), source.span);
        self.evaluated.push((source.span, Entity::Value(value)));
        let results = all(targets.iter().rev().map(|(target, op)| self.assignment(target, *op, source, out)));
        self.evaluated.pop();
        results.map(drop)
    }

    /// A property that only gives a `REFERENCE TO` is assigned through that.
    fn is_settable(&mut self, receiver: &Receiver, ident: Ident) -> bool {
        let getter = self
            .defs
            .find_method(receiver.ty(), ident.name, Accessor::Get)
            .and_then(|getter| self.decls().signature(getter).ok());
        let gives_reference =
            getter.and_then(|getter| getter.result).is_some_and(|ty| self.types.auto_target(ty).is_some());
        !gives_reference || self.defs.find_method(receiver.ty(), ident.name, Accessor::Set).is_some()
    }

    pub fn set_property(
        &mut self,
        receiver: Receiver,
        ident: Ident,
        source: &'a ast::Expr,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let setter = self
            .accessor(receiver.ty(), ident, Accessor::Set)
            .and_then(|setter| self.decls().signature(setter));
        let ty = setter.inspect_err(|_| self.check_alone(source))?.params.first().ok_or(Reported)?.ty;
        let value = Operand::new(self.value_stored_at(ty, source, span)?, source.span);
        let call = self.call_accessor(receiver, ident, Accessor::Set, Some(value), span)?;
        super::evaluate(call.expr, out);
        Ok(())
    }

    fn assignment_target(&mut self, entity: Entity, span: Span) -> Checked<Place> {
        let callee = match entity {
            Entity::Function(decl) => Some(self.defs[decl].ident),
            Entity::Method(_, method) => Some(self.defs[method].pou.name),
            _ => None,
        };
        if let Some(callee) = callee {
            let is_own = self.routine.is_some_and(|routine| self.defs[routine].pou.name.span == callee.span);
            let what = self.quote(span);
            return self.error(
                span,
                if is_own { Problem::NoResult { what } } else { Problem::NotAVariable { what } },
            );
        }
        let lvalue = self.lvalue_of(entity, span)?;
        self.writable(lvalue, span)
    }

    fn assign_to(
        &mut self,
        place: Place,
        op: AssignOp,
        source: &'a ast::Expr,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        match op {
            AssignOp::Store => {
                let value = self.value_stored_at(place.ty, source, span)?;
                self.warn_of_narrow_part(&place, &value, source.span);
                self.store(place, value, span, out);
            }
            AssignOp::Set | AssignOp::Reset => {
                let state = self.coerce(Operand::new(boolean(op == AssignOp::Set), span), place.ty, span);
                let place = self.stabilize_place(place, out);
                out.push(when(self.condition(source)?, vec![Stmt::Assign(place, state?)]));
            }
            AssignOp::Attempt => self.assignment_attempt(place, source, span, out)?,
            AssignOp::Bind => {
                self.check_alone(source);
                return self
                    .error(span, Problem::NotAReference { what: self.quote(span), ty: self.show(place.ty) });
            }
        }
        Ok(())
    }

    /// A part is named by its width, so a narrower value is likely meant for another part.
    fn warn_of_narrow_part(&mut self, place: &Place, value: &Expr, span: Span) {
        if let (PlaceKind::Part { .. }, ExprKind::Unary(UnaryOp::Convert, narrow)) =
            (&place.kind, &value.kind)
            && matches!(self.types.base_kind(narrow.ty), Kind::Bits { .. })
            && self.types.width(narrow.ty) < self.types.width(place.ty)
        {
            self.report(span, Problem::NarrowPart { found: self.show(narrow.ty), part: self.show(place.ty) });
        }
    }

    fn assignment_attempt(
        &mut self,
        place: Place,
        source: &'a ast::Expr,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        match self.types.kind(place.ty) {
            Kind::Reference { kind: ReferenceKind::Pointer, .. } => {
                let place = self.stabilize_place(place, out);
                let value = self.value_for(place.ty, source)?;
                self.refuse_escape(&place, &value, span);
                let value = self.stabilize_value(value, out);
                let is_null = self.ir().compare_with(Comparison::Equal, read(place.clone()), 0);
                out.push(when(is_null, vec![Stmt::Assign(place, value)]));
            }
            Kind::Reference { .. } | Kind::Interface(_) => {
                let value = self.value(source, Hint::None)?;
                self.check_attempt_escape(&place, &value.expr, span);
                out.push(Stmt::Assign(place.clone(), self.attempt(place.ty, value)?));
            }
            _ => {
                self.check_alone(source);
                return self.error(span, Problem::BadAttemptTarget { ty: self.show(place.ty) });
            }
        }
        Ok(())
    }

    /// `b := 1` in `a := b := 1`: the value is what `b` then holds.
    pub fn assignment_as_value(
        &mut self,
        target: &'a ast::Expr,
        source: &'a ast::Expr,
        span: Span,
    ) -> Checked<Operand> {
        let place = self.writable_place(target).inspect_err(|_| self.check_alone(source))?;
        let mut before = Vec::new();
        let place = self.stabilize_place(place, &mut before);
        self.assign_to(place.clone(), AssignOp::Store, source, target.span, &mut before)?;
        if place.ty == TypeId::ERROR {
            return Err(Reported);
        }
        Ok(Operand::new(after(before, read(place)), span))
    }
}
