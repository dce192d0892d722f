//! Functions that ask about a variable, and `PRINT`.

use super::BoundCall;
use crate::check::body::{Body, Entity, Hint, Operand};
use crate::check::definitions::{Accessor, Space};
use crate::check::{Checked, Context, Def, Problem, Reported, Rule, all};
use crate::ir::build::{after, boolean, int, nothing, read, retyped};
use crate::ir::{Comparison, Expr, Node, PlaceKind, Stmt};
use crate::syntax::ast::{self, ExprKind};
use crate::types::{Kind, Scalar, TypeId};

impl<'a> Body<'_, 'a> {
    pub(super) fn size_of(&mut self, call: &BoundCall<'a>) -> Checked<Operand> {
        let source = call.source(0).ok_or(Reported)?;
        let ty = self.type_of(source)?;
        self.index.record(source.span, ty);
        if self.types.as_open_array(ty).is_some() {
            return self.error(source.span, Problem::OpenArrayValue);
        }
        if *self.types.kind(ty) == Kind::Void {
            return self.error(source.span, Problem::VoidValue);
        }
        self.decls().complete(ty, source.span)?;
        self.untyped_integer(self.types.size(ty).into(), call.hint, call.span)
    }

    /// The type that is named, or that of an expression, which is not evaluated.
    fn type_of(&mut self, source: &'a ast::Expr) -> Checked<TypeId> {
        if let ExprKind::Name(name) = source.kind {
            // Asking for the type alone lets a size stand in the variable's own unit.
            if let Some(variable) = self.resolver().variable_named(name) {
                self.index.record(source.span, Def::Variable(variable));
                let ty = self.decls().variable_type(variable)?;
                return if ty == TypeId::ERROR {
                    Err(Reported)
                } else {
                    Ok(self.types.auto_target(ty).unwrap_or(ty))
                };
            }
            if let Some(ty) = self
                .resolver()
                .vendor_type(name)
                .filter(|_| self.resolver().find(self.env.scope, Space::Types, name).is_none())
            {
                self.index.record(source.span, Def::BuiltInType(ty));
                return Ok(ty);
            }
        }
        match self.entity(source, Hint::None)? {
            Entity::Type(ty) => Ok(ty),
            other => self.value_of(other, source.span).map(|value| value.ty),
        }
    }

    /// `LOWER_BOUND` and `UPPER_BOUND`.
    pub(super) fn bound(&mut self, which: u32, call: &BoundCall<'a>) -> Checked<Operand> {
        let source = call.source(0).ok_or(Reported)?;
        let array = self.place(source);
        let dimension = call.source(1).map(|dimension| self.integer(dimension, Hint::None)).transpose()?;
        let (mut array, mut before) = (array?.place, Vec::new());
        if self.has_effects(Node::Place(&array)) {
            array = self.stabilize_place(array, &mut before);
        }
        let bounds: Vec<Expr> = match (self.types.kind(array.ty), self.types.as_open_array(array.ty)) {
            (Kind::Array { dimensions, .. }, _) => dimensions
                .iter()
                .map(|each| int(TypeId::DINT, [each.low, each.high][which as usize]))
                .collect(),
            (_, Some((_, count))) => {
                let array = self.stabilize_place(array, &mut before);
                (0..count as u32)
                    .map(|dimension| read(self.ir().member(array.clone(), 1 + 2 * dimension + which)))
                    .collect()
            }
            _ => {
                return self.error(
                    source.span,
                    Problem::NotAnArray { what: self.quote(source.span), ty: self.show(array.ty) },
                );
            }
        };
        let last = bounds.len() as i128;
        let (dimension, at) =
            dimension.map_or((int(TypeId::DINT, 1), call.span), |dimension| (dimension.expr, dimension.span));
        if let Some(value) = dimension.as_int().filter(|value| !(1..=last).contains(value)) {
            return self.error(at, Problem::IndexOutOfRange { value, low: 1, high: last });
        }
        let dimension = self
            .ir()
            .within(dimension, (1, last), at, |value| format!("dimension {value} is outside 1..{last}"));
        let dimension = self.stabilize_value(self.ir().cast(dimension, TypeId::DINT), &mut before);
        let mut bound = int(TypeId::DINT, 0);
        for (value, number) in bounds.into_iter().zip(1..) {
            let is_this = self.ir().compare_with(Comparison::Equal, dimension.clone(), number);
            bound = self.ir().conditional(is_this, value, bound);
        }
        Ok(self.signed_in_context(after(before, bound), call.hint, call.span))
    }

    pub(super) fn is_valid_reference(&mut self, call: &BoundCall<'a>) -> Checked<Expr> {
        let source = call.source(0).ok_or(Reported)?;
        let value = match self.entity(source, Hint::None)? {
            // A `VAR_IN_OUT`.
            Entity::Place(lvalue)
                if self.types.scalar(lvalue.place.ty) != Some(Scalar::Pointer)
                    && !self.owns(&lvalue.place) =>
            {
                match lvalue.place.kind {
                    PlaceKind::Deref { pointer, .. } => {
                        if let crate::ir::ExprKind::NonZero(address, _) = pointer.kind {
                            *address
                        } else {
                            *pointer
                        }
                    }
                    PlaceKind::Local(_) => return Ok(boolean(true)),
                    _ => read(lvalue.place),
                }
            }
            Entity::Place(lvalue) => read(lvalue.place),
            Entity::Value(value) => value.expr,
            Entity::Property(receiver, ident) => {
                self.call_accessor(receiver, ident, Accessor::Get, None, source.span)?.expr
            }
            other => self.value_of(other, source.span)?.expr,
        };
        if self.types.scalar(value.ty) != Some(Scalar::Pointer) {
            return self.error(
                source.span,
                Problem::NotAReference { what: self.quote(source.span), ty: self.show(value.ty) },
            );
        }
        Ok(self.ir().compare_with(Comparison::NotEqual, value, 0))
    }

    /// CODESYS's `__QUERYINTERFACE` and `__QUERYPOINTER`: `target ?= source`, and whether it worked.
    pub(super) fn query_function(&mut self, call: &BoundCall<'a>) -> Checked<Expr> {
        let (source, target) = call.source(0).zip(call.source(1)).ok_or(Reported)?;
        let (value, place) = (self.value(source, Hint::None), self.writable_place(target));
        let (value, place, mut before) = (value?, place?, Vec::new());
        let found = match self.types.kind(place.ty) {
            Kind::Interface(_) => {
                self.check_attempt_escape(&place, &value.expr, target.span);
                self.attempt(place.ty, value)?
            }
            // CODESYS does not ask what the instance is.
            &Kind::Reference { target, .. } if self.types.is_interface(value.ty) => {
                match target == TypeId::VOID || self.has(Rule::RawPointers) {
                    true => retyped(self.instance_of(value.expr), place.ty),
                    false => self.attempt(place.ty, value)?,
                }
            }
            _ => return self.error(target.span, Problem::BadAttemptTarget { ty: self.show(place.ty) }),
        };
        let found = self.stabilize_value(found, &mut before);
        before.push(Stmt::Assign(place, found.clone()));
        Ok(after(before, self.ir().compare_with(Comparison::NotEqual, found, 0)))
    }

    pub(super) fn print(&mut self, call: &BoundCall<'a>) -> Checked<Expr> {
        let texts = all((0..call.arguments.len()).filter_map(|index| call.source(index)).map(|source| {
            let value = self.value(source, Hint::None)?;
            self.as_text(self.truncate_to_own_type(value), source.span)
        }))?;
        let mut pieces: Vec<Expr> = Vec::new();
        let (space, end) = (self.string_constant(" "), self.string_constant("\n"));
        let spaced = texts
            .into_iter()
            .enumerate()
            .flat_map(|(index, text)| (index > 0).then(|| space.clone()).into_iter().chain([text]));
        for piece in spaced.chain([end]) {
            let is_narrow_constant = |piece: &Expr| {
                piece.as_text().is_some_and(|text| text.len() < 256)
                    && matches!(self.types.as_string(piece.ty), Some((false, _)))
            };
            match pieces.pop_if(|last| is_narrow_constant(last) && is_narrow_constant(&piece)) {
                Some(last) => pieces.push(self.concat(vec![last, piece], call.span)?),
                None => pieces.push(piece),
            }
        }
        self.keep_order(pieces.iter_mut().collect());
        Ok(after(vec![Stmt::Print(pieces)], nothing()))
    }
}
