//! Making IR that needs types. Whatever is made of constants is folded on the way.

use std::sync::Arc;

use super::build::{self, constant, fault, int, part, retyped, when};
use super::fold::text;
use super::{
    BinaryOp, Check, Checks, Comparison, Expr, ExprKind, Fault, Init, Place, PlaceKind, Stmt, UnaryOp, Value,
};
use crate::ir;
use crate::source::Span;
use crate::types::{Scalar, TypeId, Types};

/// Makes expressions and places from operands that are checked already. It knows no names, and reports nothing.
#[derive(Clone, Copy)]
pub struct Builder<'t> {
    types: &'t Types,
    checks: Checks,
    /// The kind of the faults that it makes.
    kind: Check,
}

impl<'t> Builder<'t> {
    pub fn new(types: &'t Types, checks: Checks) -> Self {
        Self { types, checks, kind: Check::Value }
    }

    /// A builder whose range and zero checks are of this kind.
    pub fn checking(self, kind: Check) -> Self {
        Self { kind, ..self }
    }

    /// Whether the faults of this kind are looked for.
    pub fn checks(&self, kind: Check) -> bool {
        self.checks.has(kind)
    }
}

impl Builder<'_> {
    /// An expression, or its value if its operands are constant.
    pub fn make(&self, ty: TypeId, kind: ExprKind) -> Expr {
        super::fold::fold(self.types, Expr { ty, kind })
    }

    /// An operation whose result has its operand's type.
    pub fn unary(&self, op: UnaryOp, operand: Expr) -> Expr {
        self.make(operand.ty, ExprKind::Unary(op, Box::new(operand)))
    }

    /// An operation whose result has its left operand's type.
    pub fn binary(&self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        self.make(left.ty, ExprKind::Binary(op, Box::new([left, right])))
    }

    /// An operation with a constant of the same type.
    pub fn binary_with(&self, op: BinaryOp, left: Expr, right: impl Into<i128>) -> Expr {
        let right = int(left.ty, right);
        self.binary(op, left, right)
    }

    /// A comparison with an integer constant.
    pub fn compare_with(&self, op: Comparison, left: Expr, right: impl Into<i128>) -> Expr {
        let right = int(left.ty, right);
        self.make(TypeId::BOOL, ExprKind::Compare(op, Box::new([left, right])))
    }

    /// Evaluates only the operand that the condition chooses.
    pub fn conditional(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.make(then.ty, ExprKind::Conditional(Box::new([condition, then, otherwise])))
    }

    /// The same number as another scalar type.
    pub fn cast(&self, value: Expr, ty: TypeId) -> Expr {
        if self.types.scalar(value.ty) == self.types.scalar(ty) {
            return retyped(value, ty);
        }
        self.make(ty, ExprKind::Unary(UnaryOp::Convert, Box::new(value)))
    }

    /// `value` if it lies within the limits, else a fault, unless checks are off.
    pub fn in_range(&self, value: Expr, low: Expr, high: Expr, fault: Fault) -> Expr {
        if !self.checks(self.kind) {
            return value;
        }
        self.make(value.ty, ExprKind::InRange(Box::new([value, low, high]), Box::new(fault)))
    }

    /// Likewise for fixed limits, which `value`'s type need not hold. `describe` words the fault
    /// around the placeholder that it is given.
    pub fn within(
        &self,
        value: Expr,
        (low, high): (i128, i128),
        span: Span,
        describe: impl FnOnce(&str) -> String,
    ) -> Expr {
        let (ty, (least, most)) = (value.ty, self.types.range_of(value.ty));
        if low <= least && most <= high {
            return value;
        }
        let fault = fault(span, describe(if least < 0 { "%d" } else { "%u" }));
        if low > most || high < least {
            // No value passes: limits in the wrong order say so.
            return self.in_range(value, int(ty, 1), int(ty, 0), fault);
        }
        self.in_range(value, int(ty, low.max(least)), int(ty, high.min(most)), fault)
    }

    /// The value, and with checks on a fault if it is zero.
    pub fn non_zero(&self, value: Expr, span: Span, message: impl Into<Arc<str>>) -> Expr {
        if !self.checks(self.kind) {
            return value;
        }
        self.make(value.ty, ExprKind::NonZero(Box::new(value), Box::new(fault(span, message))))
    }

    /// A record's member, by its number.
    pub fn member(&self, base: Place, index: u32) -> Place {
        let member = &self.types.members(base.ty)[index as usize];
        let (ty, bit) = (member.ty, member.bit);
        let kind = PlaceKind::Member { base: Box::new(base), index };
        match bit {
            Some(bit) => part(Place { ty: TypeId::BYTE, kind }, int(TypeId::DINT, bit), ty),
            None => Place { ty, kind },
        }
    }

    /// An array's element, counted from zero. The index is not checked.
    pub fn element(&self, base: Place, index: Expr, ty: TypeId) -> Place {
        let stride = self.types.size(ty);
        Place { ty, kind: PlaceKind::Element { base: Box::new(base), index: Box::new(index), stride } }
    }

    /// `None` for an array or a record.
    pub fn init_as_constant(&self, init: Init, ty: TypeId) -> Option<Expr> {
        let value = match (init, self.types.scalar(ty)) {
            (Init::Value(value), _) => value,
            (Init::Zero, Some(Scalar::Real { .. })) => Value::Real(0.0),
            (Init::Zero, Some(_)) => Value::Int(0),
            (Init::Zero, None) if self.types.as_string(ty).is_some() => Value::Text(Arc::from([])),
            _ => return None,
        };
        Some(constant(ty, value))
    }

    /// Adds, subtracts or multiplies. Integers wrap, or with all checks on they fault.
    pub fn exact(&self, op: ir::BinaryOp, a: Expr, b: Expr, at: Span) -> Expr {
        if !self.checks(Check::Overflow) || self.types.is_real(a.ty) {
            return self.binary(op, a, b);
        }
        let sign = match op {
            ir::BinaryOp::Add => '+',
            ir::BinaryOp::Subtract => '-',
            _ => '*',
        };
        let value = if self.types.range_of(a.ty).0 < 0 { "%d" } else { "%u" };
        let overflow =
            fault(at, format!("{value} {sign} {value} overflows {}", self.types.show(self.types.base(a.ty))));
        self.make(a.ty, ExprKind::CheckedBinary(op, Box::new([a, b]), Box::new(overflow)))
    }

    /// With checks on, a fault when the condition holds. `values` fill in the message.
    pub fn fault_if(
        &self,
        condition: Expr,
        span: Span,
        message: String,
        values: Vec<Expr>,
        out: &mut Vec<Stmt>,
    ) {
        if self.checks(self.kind) && condition.as_int() != Some(0) {
            out.push(when(condition, vec![Stmt::Fault(fault(span, message), values)]));
        }
    }

    /// A number as another type; with all checks on, a fault if that changes it.
    pub fn narrow(&self, value: Expr, to: TypeId, site: Span) -> Expr {
        if !self.checks(Check::Overflow) || !self.types.is_integral(value.ty) || !self.types.is_integral(to) {
            return self.cast(value, to);
        }
        let value = self.checking(Check::Overflow).within(value, self.types.range_of(to), site, |value| {
            format!("{value} does not fit in {}", self.types.show(self.types.base(to)))
        });
        self.cast(value, to)
    }

    /// A constant as a variable of type `ty` would hold it.
    pub fn cut_to_fit(&self, value: Value, ty: TypeId) -> Value {
        match (&value, self.types.as_string(ty)) {
            (Value::Text(units), Some((wide, capacity))) if units.len() as u64 > capacity => {
                Value::Text(text::truncate(units, wide, capacity).into())
            }
            _ => value,
        }
    }

    /// Any integer as a `LINT`; one that is too large becomes the largest.
    pub fn as_count(&self, value: Expr) -> Expr {
        let fits = self.types.range_of(value.ty).1 <= i64::MAX.into();
        self.cast(if fits { value } else { self.binary_with(BinaryOp::Min, value, i64::MAX) }, TypeId::LINT)
    }

    /// A real constant, rounded to its type.
    pub fn real(&self, ty: TypeId, value: f64) -> Expr {
        self.cast(build::constant(TypeId::LREAL, Value::Real(value)), ty)
    }

    /// The value with its bytes in reverse order.
    pub fn swapped(&self, value: Expr) -> Expr {
        let ty = value.ty;
        match self.types.scalar(ty) {
            Some(Scalar::Real { bits }) => {
                let swapped =
                    self.unary(UnaryOp::SwapBytes, self.reinterpret(value, TypeId::bit_string(bits)));
                self.reinterpret(swapped, ty)
            }
            Some(Scalar::Int { bits: 16.., .. }) => self.unary(UnaryOp::SwapBytes, value),
            _ => value,
        }
    }

    /// The same bits as a value of another type.
    pub fn reinterpret(&self, value: Expr, ty: TypeId) -> Expr {
        self.make(ty, ExprKind::Unary(UnaryOp::Reinterpret, Box::new(value)))
    }

    /// A shift by a constant.
    pub fn shifted(&self, op: ir::BinaryOp, value: Expr, count: u32) -> Expr {
        self.binary(op, value, int(TypeId::DINT, count))
    }
}
