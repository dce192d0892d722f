//! The standard functions. They become IR in place, so none is a call.

mod arguments;
mod assertions;
mod bcd;
mod byte_order;
mod calendar;
mod conversions;
mod names;
mod numeric;
mod rounding;
mod selection;
mod special;
mod strings;
mod table;

use super::{Body, CallSite, Hint, Operand};
use crate::check::{Checked, Context, Reported};
use crate::ir::build::after;
use crate::ir::{BinaryOp, Expr, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::{Argument, Ident};
use crate::types::{Kind, ReferenceKind, TypeId};
pub use assertions::Assertion;
pub use names::{Conversion, ConversionKind, Found, input_names, is_listed, names, typing_arguments};
pub use table::{FUNCTIONS, Input, Op, Standard, TextOp};

/// A call whose arguments are matched to the function's inputs.
pub struct BoundCall<'a> {
    name: Ident,
    /// For each input, in order.
    arguments: Vec<Option<&'a Argument>>,
    /// The values of the inputs that the table describes, in order.
    operands: Vec<Operand>,
    hint: Hint,
    span: Span,
}

impl<'a> BoundCall<'a> {
    fn source(&self, index: usize) -> Option<&'a crate::syntax::ast::Expr> {
        self.arguments.get(index).copied().flatten()?.value.as_ref()
    }

    /// The values of a function with `N` of them.
    fn values<const N: usize>(&mut self) -> Checked<[Expr; N]> {
        let values: Vec<Expr> = self.operands.drain(..).map(|operand| operand.expr).collect();
        values.try_into().map_err(|_| Reported)
    }
}

impl<'a> Body<'_, 'a> {
    pub fn call_standard(&mut self, found: Found, name: Ident, site: CallSite<'_, 'a>) -> Checked<Operand> {
        let (function, only) = match found {
            Found::Listed(function, only) => (function, only),
            Found::Conversion(conversion) => return self.call_conversion(conversion, name, site),
        };
        let mut before = Vec::new();
        let call = self.bind_call(function, only, name, site, &mut before)?;
        let result = self.apply(function.op, call)?;
        Ok(Operand { expr: after(before, result.expr), span: site.span, ..result })
    }

    fn apply(&mut self, op: Op, mut call: BoundCall<'a>) -> Checked<Operand> {
        let (span, first_type) = (call.span, call.operands.first().map_or(TypeId::ERROR, |first| first.ty));
        // A result made of literals alone is still one: `r := ABS(-3)`.
        let untyped = !call.operands.is_empty() && call.operands.iter().all(|operand| operand.untyped);
        let literal = |expr: Expr| Operand {
            untyped: untyped && expr.as_const().is_some(),
            ..Operand::new(expr, span)
        };
        let expr = match op {
            Op::Operator(op) => return self.operator_function(op, call),
            Op::Not => return self.complement(call.operands.remove(0)),
            Op::Text(op) => return self.string_function(op, call),
            Op::DayOfWeek => return self.day_of_week(call),
            Op::SizeOf => return self.size_of(&call),
            Op::Bound(which) => return self.bound(which, &call),
            Op::Move => return call.values().map(|[value]| literal(value)),
            Op::Abs => {
                return call
                    .values()
                    .map(|[value]| Operand { ty: first_type, ..literal(self.absolute(value, span)) });
            }
            Op::Extreme(op) => return self.extreme(op, call.operands).map(literal),
            Op::Limit => return self.limit(call).map(literal),
            Op::Select => self.select(call)?,
            Op::Multiplex => self.multiplex(call)?,
            Op::Math(function) => {
                call.values().map(|[value]| self.ir().unary(UnaryOp::Math(function), value))?
            }
            Op::Atan2 => call.values().map(|[y, x]| self.ir().binary(BinaryOp::Atan2, y, x))?,
            Op::Shift(op) => {
                let shifted = call.values().map(|[value, count]| self.shift(op, value, count))?;
                return Ok(Operand { ty: first_type, ..Operand::new(shifted, span) });
            }
            Op::SwapBytes => self.byte_order(call, true)?,
            Op::KeepBytes => self.byte_order(call, false)?,
            Op::IsValid => call.values().map(|[value]| self.is_finite(value))?,
            Op::IsValidBcd => call.values().map(|[value]| self.is_valid_bcd(value))?,
            Op::ConcatDateAndTime => {
                call.values().map(|[date, time]| self.concat_date_and_time(date, time))?
            }
            Op::Compose(ty) => self.compose(ty, call)?,
            Op::Split => self.split(call)?,
            Op::Clock(ty) => self.clock(ty),
            Op::Ref => self.address_of(call.source(0).ok_or(Reported)?, ReferenceKind::Ref)?,
            Op::Adr => self.address_of(call.source(0).ok_or(Reported)?, ReferenceKind::Pointer)?,
            Op::IsValidRef => self.is_valid_reference(&call)?,
            Op::Query => self.query_function(&call)?,
            Op::Print => self.print(&call)?,
            Op::Assert(assertion) => self.assert(assertion, call)?,
            Op::AdvanceTime => self.advance_time(call)?,
        };
        Ok(Operand::new(expr, span))
    }

    /// A `DINT` as the integer type that its context needs. It is narrowed only when it is stored.
    fn in_context(&self, value: Expr, hint: Hint, span: Span) -> Operand {
        let wanted = hint.ty().map(|ty| self.types.base(ty));
        match wanted.map(|ty| (ty, self.types.kind(ty))) {
            Some((ty, Kind::Int { .. }))
                if value.as_int().is_some_and(|value| !self.types.fits(value, ty)) =>
            {
                Operand { untyped: true, ..Operand::new(value, span) }
            }
            Some((ty, Kind::Int { bits: 8 | 16, .. })) => Operand { ty, ..Operand::new(value, span) },
            Some((ty, Kind::Int { .. })) => Operand::new(self.ir().cast(value, ty), span),
            // Of the types that convert to `REAL`, `INT` serves best.
            Some((TypeId::REAL, _)) => Operand { ty: TypeId::INT, ..Operand::new(value, span) },
            _ => Operand::new(value, span),
        }
    }

    /// Likewise for one that may be negative: beside an unsigned type it keeps its sign until it is stored.
    fn signed_in_context(&self, value: Expr, hint: Hint, span: Span) -> Operand {
        match hint.ty().map(|ty| self.types.base(ty)) {
            Some(ty @ (TypeId::UDINT | TypeId::ULINT)) if value.as_const().is_none() => {
                Operand { ty, ..Operand::new(value, span) }
            }
            _ => self.in_context(value, hint, span),
        }
    }
}
