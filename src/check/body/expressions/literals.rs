//! Literals, and how an untyped one takes the type that its context needs.

use super::{Hint, Operand};
use crate::check::body::Body;
use crate::check::{Checked, Context, Problem, Rule};
use crate::ir::build::{self, int};
use crate::ir::fold::text;
use crate::ir::{Expr, Value};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, Ident, Literal};
use crate::types::{Kind, TimeKind, TypeId};

impl<'a> Body<'_, 'a> {
    pub(super) fn literal(&mut self, literal: &Literal, hint: Hint, span: Span) -> Checked<Operand> {
        let wanted = hint.ty().map(|ty| self.types.base(ty));
        let untyped = |expr| Operand { untyped: true, ..Operand::new(expr, span) };
        Ok(match *literal {
            Literal::Integer(value) => self.untyped_integer(value, hint, span)?,
            Literal::Real { single, double } => match wanted {
                Some(TypeId::REAL) if fits_single(double) => {
                    Operand::new(build::constant(TypeId::REAL, Value::Real(single.into())), span)
                }
                Some(TypeId::LREAL) => {
                    Operand::new(build::constant(TypeId::LREAL, Value::Real(double)), span)
                }
                _ => untyped(build::constant(TypeId::LREAL, Value::Real(double))),
            },
            Literal::Bool(value) => Operand::new(build::boolean(value), span),
            Literal::String(ref bytes) => self.text_literal(
                &bytes.iter().map(|&byte| byte.into()).collect::<Vec<_>>(),
                false,
                wanted,
                span,
            ),
            Literal::WString(ref units) => self.text_literal(units, true, wanted, span),
            Literal::Time { kind, long, nanoseconds } => {
                let kind = match kind {
                    ast::TimeKind::Duration => TimeKind::Duration,
                    ast::TimeKind::Date => TimeKind::Date,
                    ast::TimeKind::TimeOfDay => TimeKind::TimeOfDay,
                    ast::TimeKind::DateAndTime => TimeKind::DateAndTime,
                };
                Operand::new(int(TypeId::time(kind, long), nanoseconds), span)
            }
            Literal::LooseDuration { long, nanoseconds, wraps } => {
                self.permit(Rule::LooseDurations, span, |cx| match wraps {
                    true => Problem::LongDuration { text: cx.quote(span) },
                    false => Problem::InnerFraction { text: cx.quote(span) },
                })?;
                if wraps {
                    self.report(span, Problem::WrappedDuration { text: self.quote(span) });
                }
                Operand::new(int(TypeId::time(TimeKind::Duration, long), nanoseconds), span)
            }
            Literal::Null => Operand::new(int(TypeId::NULL, 0), span),
        })
    }

    pub fn untyped_integer(&mut self, value: i128, hint: Hint, span: Span) -> Checked<Operand> {
        let wanted = hint
            .ty()
            .map(|ty| self.types.base(ty))
            .filter(|&ty| (self.types.is_integral(ty) || ty == TypeId::BOOL) && self.types.fits(value, ty));
        let ty = match wanted.or(self.types.natural_type(value)) {
            Some(ty) => ty,
            None => {
                return Err(self.decls().does_not_fit(
                    span,
                    value,
                    if value < 0 { TypeId::LINT } else { TypeId::ULINT },
                ));
            }
        };
        Ok(Operand { untyped: true, ..Operand::new(int(ty, value), span) })
    }

    fn text_literal(&mut self, units: &[u16], wide: bool, wanted: Option<TypeId>, span: Span) -> Operand {
        let character = wanted.and_then(|wanted| self.as_character(units, wide, wanted));
        let expr = character.unwrap_or_else(|| self.text_constant(wide, units.iter().copied()));
        Operand { untyped: true, ..Operand::new(expr, span) }
    }

    /// Text of one character as a `CHAR` or `WCHAR`, or where strings are arrays as their element.
    fn as_character(&self, units: &[u16], wide: bool, ty: TypeId) -> Option<Expr> {
        let element = if wide { TypeId::WORD } else { TypeId::BYTE };
        if units.len() > 4
            || (ty != TypeId::character(wide) && !(ty == element && self.has(Rule::StringsAreArrays)))
        {
            return None;
        }
        match text::characters(units, wide)[..] {
            [(code, _)] if self.types.fits(code.into(), ty) => Some(int(ty, code)),
            _ => None,
        }
    }

    /// `INT#5`, `Color#Red`.
    pub(super) fn typed_literal(
        &mut self,
        ty: &[Ident],
        value: &'a ast::Expr,
        span: Span,
    ) -> Checked<Operand> {
        if let Some(literal) = self.vendor_literal(ty, value, span) {
            return literal;
        }
        let ty = self.decls().named_type(ty)?;
        let expr = match value.kind {
            // RuSTy converts a variable this way.
            ExprKind::Name(_)
                if self.defs.enumeration_of(self.types, ty).is_none() && self.has(Rule::LooseConversions) =>
            {
                let operand = self.value(value, Hint::None)?;
                self.convert(self.truncate_to_own_type(operand), self.types.base(ty), span)?
            }
            ExprKind::Literal(Literal::String(ref bytes))
                if matches!(
                    self.types.kind(ty),
                    Kind::String { wide: true, .. } | Kind::Char { wide: true }
                ) =>
            {
                let units: Vec<u16> = String::from_utf8_lossy(bytes).encode_utf16().collect();
                let literal = self.text_literal(&units, true, Some(self.types.base(ty)), span);
                self.coerce(literal, ty, span)?
            }
            ExprKind::Name(name) => self.qualified_enumerator(ty, Ident { name, span: value.span })?,
            ExprKind::Literal(Literal::Integer(code)) if matches!(self.types.kind(ty), Kind::Char { .. }) => {
                match self.types.fits(code, ty) {
                    true => int(ty, code),
                    false => return Err(self.decls().does_not_fit(span, code, ty)),
                }
            }
            _ => {
                let literal = self.value(value, Hint::Stored(ty))?;
                self.coerce(Operand { span, ..literal }, ty, span)?
            }
        };
        Ok(Operand::new(expr, span))
    }

    /// An untyped operand as type `to` if it fits, and else as the type that it has with no context.
    pub fn give_literal_type(&self, value: Operand, to: TypeId) -> Operand {
        let (Some(constant), true) = (value.expr.as_const(), value.untyped) else { return value };
        let to = self.types.base(to);
        let adapted = match (constant, self.types.kind(to)) {
            _ if matches!(self.types.kind(value.ty), Kind::Char { .. }) => None,
            (&Value::Int(number), Kind::Int { .. } | Kind::Bits { .. } | Kind::Bool) => {
                self.types.fits(number, to).then(|| int(to, number))
            }
            (Value::Int(_), Kind::Real { .. }) => Some(self.ir().cast(value.expr.clone(), to)),
            (&Value::Real(number), Kind::Real { bits }) => {
                (*bits == 64 || fits_single(number)).then(|| self.ir().cast(value.expr.clone(), to))
            }
            (Value::Text(units), _) => {
                self.types.as_string(value.ty).and_then(|(wide, _)| self.as_character(units, wide, to))
            }
            _ => None,
        };
        match adapted {
            Some(expr) => Operand { ty: to, expr, ..value },
            None => self.without_context(value),
        }
    }

    pub(super) fn without_context(&self, value: Operand) -> Operand {
        let is_integer = value.untyped && (self.types.is_integral(value.ty) || value.ty == TypeId::BOOL);
        match value
            .expr
            .as_int()
            .filter(|_| is_integer)
            .and_then(|number| Some(int(self.types.natural_type(number)?, number)))
        {
            Some(expr) => Operand { ty: expr.ty, expr, ..value },
            None => value,
        }
    }

    /// Lets an untyped operand take its neighbour's type.
    pub fn match_literals(&self, left: Operand, right: Operand) -> (Operand, Operand) {
        match (left.untyped, right.untyped) {
            (true, false) => (self.give_literal_type(left, right.ty), right),
            (false, true) => (left.clone(), self.give_literal_type(right, left.ty)),
            (true, true) if left.ty != right.ty => {
                let (left, right) = (self.without_context(left), self.without_context(right));
                // The elementary types' order is that of their ranges, with reals after integers.
                let wider = left.ty.max(right.ty);
                (self.give_literal_type(left, wider), self.give_literal_type(right, wider))
            }
            _ => (left, right),
        }
    }

    pub fn refuse_long_literal(&mut self, source: &ast::Expr, ty: TypeId) -> Checked<()> {
        let Some((wide, capacity)) = self.types.as_string(ty) else { return Ok(()) };
        let length = match &source.kind {
            ExprKind::Literal(Literal::String(bytes)) if !wide => bytes.len() as u64,
            ExprKind::Literal(Literal::WString(units)) if wide => units.len() as u64,
            ExprKind::Typed { value, .. } | ExprKind::Paren(value) => {
                return self.refuse_long_literal(value, ty);
            }
            _ => 0,
        };
        if length > capacity {
            self.permit(Rule::CutLongLiterals, source.span, |_| Problem::LiteralTooLong {
                length,
                capacity,
                wide,
            })?;
            self.report(source.span, Problem::LiteralCut { length, capacity, wide });
        }
        Ok(())
    }
}

fn fits_single(value: f64) -> bool {
    let single = value as f32;
    !value.is_finite() || (single.is_finite() && (single != 0.0 || value == 0.0))
}
