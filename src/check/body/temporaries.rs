//! Temporaries, and the IR that needs them: what is evaluated once, or in a fixed order.

use std::sync::Arc;

use super::Body;
use crate::check::Context;
use crate::ir::build::{after, constant, nothing, place_after, read};
use crate::ir::{Comparison, Expr, ExprKind, Init, Node, Place, PlaceKind, Stmt, Text, Value};
use crate::types::{ReferenceKind, TypeId};

impl Body<'_, '_> {
    /// A variable that lasts to the end of the current statement.
    pub(super) fn temporary(&mut self, ty: TypeId) -> Place {
        if self.types.scalar(ty).is_some() {
            return self.add_local(None, ty);
        }
        let place = match self.idle.iter().rposition(|local| self.locals[local.0 as usize].ty == ty) {
            Some(at) => Place { ty, kind: PlaceKind::Local(self.idle.swap_remove(at)) },
            None => self.add_local(None, ty),
        };
        self.busy.extend(place.as_local());
        place
    }

    /// Runs `work` for one statement, after which its temporaries can serve another.
    pub(super) fn releasing_temporaries<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.busy.len();
        let result = work(self);
        self.idle.extend(self.busy.drain(mark..));
        result
    }
    /// A comparison of two values of one type, evaluated from left to right.
    pub fn compare(&mut self, op: Comparison, mut left: Expr, mut right: Expr) -> Expr {
        self.keep_order(vec![&mut left, &mut right]);
        self.ir().make(TypeId::BOOL, ExprKind::Compare(op, Box::new([left, right])))
    }

    /// A string operation, whose operands are evaluated from left to right.
    pub fn text(&mut self, ty: TypeId, mut operation: Text) -> Expr {
        self.keep_order(operation.operands_mut());
        self.ir().make(ty, ExprKind::Text(Box::new(operation)))
    }

    pub(super) fn text_constant(&mut self, wide: bool, units: impl IntoIterator<Item = u16>) -> Expr {
        let units: Arc<[u16]> = units.into_iter().take_while(|&unit| unit != 0).collect();
        let ty = self.types.string(wide, units.len().max(1) as u64);
        constant(ty, Value::Text(units))
    }

    pub(super) fn string_constant(&mut self, text: &str) -> Expr {
        self.text_constant(false, text.bytes().map(u16::from))
    }

    /// The value at the place: a constant if it is known.
    pub(super) fn load(&self, place: Place) -> Expr {
        let mut before = Vec::new();
        if let Some((is_placed, bit, byte)) = self.movable_bit(&place, &mut before) {
            return after(before, self.ir().conditional(is_placed, read(bit), read(byte)));
        }
        let known = self
            .program
            .constant_at(self.types, &place)
            .and_then(|init| self.ir().init_as_constant(init, place.ty));
        known.unwrap_or_else(|| read(place))
    }

    /// An initial value as an expression, of any type.
    pub(super) fn init_as_expr(&mut self, init: Init, ty: TypeId) -> Expr {
        self.ir().init_as_constant(init.clone(), ty).unwrap_or_else(|| {
            let place = self.temporary(ty);
            after(vec![self.initialize(place.clone(), init)], read(place))
        })
    }

    /// The address of a place.
    pub fn address(&mut self, place: Place) -> Expr {
        let ty = self.types.reference(ReferenceKind::Ref, place.ty);
        match (&place.root().kind, place.offset(self.types)) {
            (&PlaceKind::Global(global), Some(offset)) => constant(ty, Value::Address { global, offset }),
            _ => Expr { ty, kind: ExprKind::AddressOf(Box::new(place)) },
        }
    }

    /// Evaluates `value` into a temporary now.
    pub(super) fn store_in_temporary(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Place {
        let place = self.temporary(value.ty);
        self.duplicate(place.clone(), value, out);
        place
    }

    /// Evaluates `value` now, and gives an expression that can stand for it any number of times.
    pub(super) fn stabilize_value(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Expr {
        if value.as_const().is_some() { value } else { read(self.store_in_temporary(value, out)) }
    }

    /// Finds the place now, and gives one that can stand for it any number of times.
    pub(super) fn stabilize_place(&mut self, place: Place, out: &mut Vec<Stmt>) -> Place {
        let kind = match place.kind {
            PlaceKind::Local(_) | PlaceKind::Global(_) => return place,
            PlaceKind::After { statements, place } => {
                out.extend(statements);
                return self.stabilize_place(*place, out);
            }
            PlaceKind::Deref { pointer, aligned } => {
                PlaceKind::Deref { pointer: Box::new(self.stabilize_value(*pointer, out)), aligned }
            }
            PlaceKind::Member { base, index } => {
                PlaceKind::Member { base: Box::new(self.stabilize_place(*base, out)), index }
            }
            PlaceKind::Overlay { base, offset } => {
                PlaceKind::Overlay { base: Box::new(self.stabilize_place(*base, out)), offset }
            }
            PlaceKind::Element { base, index, stride } => PlaceKind::Element {
                base: Box::new(self.stabilize_place(*base, out)),
                index: Box::new(self.stabilize_value(*index, out)),
                stride,
            },
            PlaceKind::Part { base, shift } => PlaceKind::Part {
                base: Box::new(self.stabilize_place(*base, out)),
                shift: Box::new(self.stabilize_value(*shift, out)),
            },
        };
        Place { ty: place.ty, kind }
    }

    /// The place that holds `value`: its own, or a temporary.
    pub(super) fn materialize(&mut self, value: Expr) -> Place {
        if let ExprKind::Load(place) = value.kind {
            return Place { ty: value.ty, ..*place };
        }
        let mut statements = Vec::new();
        let place = self.store_in_temporary(value, &mut statements);
        place_after(statements, place)
    }

    /// Whether evaluating it may change a variable.
    pub(super) fn has_effects(&self, node: Node) -> bool {
        node.may_have_effect(|place| self.is_temporary(place))
    }

    /// A string operand is read only when its operation runs. This copies each that a later operand
    /// might change before then.
    pub(super) fn keep_order(&mut self, mut operands: Vec<&mut Expr>) {
        let is_variable_text = |cx: &Self, operand: &Expr| {
            cx.types.as_string(operand.ty).is_some() && operand.as_const().is_none()
        };
        let Some(first) = operands.iter().position(|operand| is_variable_text(self, operand)) else { return };
        let later = operands[first + 1..].iter().rposition(|operand| self.has_effects(Node::Expr(operand)));
        for operand in &mut operands[first..later.map_or(first, |later| first + 1 + later)] {
            if is_variable_text(self, operand) {
                let mut statements = Vec::new();
                let copy = self.stabilize_value(std::mem::replace(*operand, nothing()), &mut statements);
                **operand = after(statements, copy);
            }
        }
    }
}
