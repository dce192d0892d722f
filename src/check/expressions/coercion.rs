//! The implicit conversions.

use super::Operand;
use crate::check::build::{int, read, retyped};
use crate::check::{Checked, Checker, Checks, Problem, Reported, Rule};
use crate::ir::{Expr, ExprKind, Place, Runtime, Value};
use crate::source::Span;
use crate::types::{Kind, TypeId};

impl Checker<'_> {
    /// Whether the standard converts one elementary type to the other without being asked.
    pub(in crate::check) fn widens(&self, from: TypeId, to: TypeId) -> bool {
        match (self.types.base_kind(from), self.types.base_kind(to)) {
            (&Kind::Int { bits: a, signed: from }, &Kind::Int { bits: b, signed: to }) => {
                if from == to {
                    a <= b
                } else {
                    to && a < b
                }
            }
            (Kind::Bits { bits: a }, Kind::Bits { bits: b })
            | (Kind::Real { bits: a }, Kind::Real { bits: b }) => a <= b,
            (Kind::Int { bits: a, .. }, Kind::Real { bits: b }) => 2 * a <= *b,
            (Kind::Time { kind: a, .. }, Kind::Time { kind: b, .. }) => a == b,
            (Kind::Char { wide: a } | Kind::String { wide: a, .. }, Kind::String { wide: b, .. }) => a == b,
            (a, b) => a == b,
        }
    }

    /// The narrowest type that both convert to.
    pub(in crate::check) fn common_type(&self, a: TypeId, b: TypeId) -> Option<TypeId> {
        let (a, b) = (self.types.base(a), self.types.base(b));
        match (self.widens(a, b), self.widens(b, a)) {
            // The `L` form of a time type follows the short one.
            (true, true) => Some(match (self.types.as_string(a), self.types.as_string(b)) {
                (Some(first), Some(second)) => {
                    if first.1 >= second.1 {
                        a
                    } else {
                        b
                    }
                }
                _ => a.max(b),
            }),
            (true, false) => Some(b),
            (false, true) => Some(a),
            (false, false) => [TypeId::INT, TypeId::DINT, TypeId::LINT, TypeId::REAL, TypeId::LREAL]
                .into_iter()
                .find(|&wider| self.widens(a, wider) && self.widens(b, wider)),
        }
    }

    /// What a type counts as where the kinds of number mix.
    fn as_loose_number(&self, ty: TypeId) -> Option<TypeId> {
        match *self.types.base_kind(ty) {
            Kind::Int { .. } | Kind::Real { .. } => Some(self.types.base(ty)),
            Kind::Bits { bits } => Some(TypeId::integer(bits, false)),
            Kind::Enum(_) => Some(TypeId::DINT),
            Kind::Bool | Kind::Char { wide: false } => Some(TypeId::USINT),
            Kind::Char { wide: true } => Some(TypeId::UINT),
            _ => None,
        }
    }

    /// The type of an operator on two numbers. `mismatch` is the problem if there is none.
    pub(in crate::check) fn operator_type(
        &mut self,
        a: TypeId,
        b: TypeId,
        span: Span,
        mismatch: impl FnOnce(&Self) -> Problem,
    ) -> Checked<TypeId> {
        if let Some(common) = self.common_type(a, b) {
            return Ok(common);
        }
        let Some((a, b)) = self.as_loose_number(a).zip(self.as_loose_number(b)) else {
            return self.error(span, mismatch(self));
        };
        self.permit(Rule::LooseConversions, span, mismatch)?;
        Ok(self.common_type(a, b).unwrap_or(if self.is_real(a) || self.is_real(b) {
            TypeId::LREAL
        } else {
            TypeId::LINT
        }))
    }

    /// The value cut to its own type.
    pub(in crate::check) fn settle(&self, value: Operand) -> Expr {
        if value.expr.ty == value.ty { value.expr } else { self.cut(value.expr, value.ty, value.span) }
    }

    /// A number as another type; with all checks on, a fault if that changes it.
    fn cut(&self, value: Expr, to: TypeId, site: Span) -> Expr {
        if !self.checks(Checks::All) || !self.is_integral(value.ty) || !self.is_integral(to) {
            return self.cast(value, to);
        }
        let value = self.within(value, self.range_of(to), site, |value| {
            format!("{value} does not fit in {}", self.show(self.types.base(to)))
        });
        self.cast(value, to)
    }

    /// Converts a value for a store in a variable of type `to`. A string keeps its length: the
    /// store cuts it. A value out of range is a fault at `site`.
    pub(in crate::check) fn coerce(&mut self, value: Operand, to: TypeId, site: Span) -> Checked<Expr> {
        if to == TypeId::ERROR {
            return Err(Reported);
        }
        let was_converted = self.widens(value.ty, to);
        let value = self.adapt(value, to);
        let (from, span) = (value.ty, value.span);
        match (self.types.base_kind(from).clone(), self.types.base_kind(to).clone()) {
            _ if self.types.as_open_array(to).is_some() => self.error(span, Problem::OpenArrayValue),
            (Kind::Char { wide: a }, Kind::String { wide: b, .. }) if a == b => {
                Ok(self.character_text(value.expr))
            }
            (Kind::String { wide: a, .. }, Kind::String { wide: b, .. }) if a == b => Ok(value.expr),
            (_, Kind::Reference { .. } | Kind::Interface(_)) | (Kind::Reference { .. }, _) => {
                self.coerce_reference(value, to)
            }
            (Kind::Array { .. } | Kind::Record(_), _) if self.types.same(from, to) => {
                Ok(retyped(value.expr, to))
            }
            (Kind::Record(_), Kind::Record(_))
                if !self.types.is_block(to) && self.can_stand_for(from, to) =>
            {
                self.permit(Rule::LooseConversions, span, |checker| checker.mismatch(&value, to))?;
                Ok(read(Place { ty: to, ..self.materialize(value.expr) }))
            }
            _ if self.types.scalar(to).is_some() && self.widens(from, to) => self.number_for(value, to, site),
            _ if value.untyped
                && self.is_number(from)
                && self.is_number(to)
                && self.is_real(from) == self.is_real(to) =>
            {
                self.unfitting_literal(value, to, was_converted, site)
            }
            (Kind::Char { .. }, Kind::Char { .. }) => self.error(span, self.mismatch(&value, to)),
            _ if self.as_loose_number(from).is_some() && self.as_loose_number(to).is_some() => {
                self.loose_number_for(value, to, site)
            }
            // RuSTy's time types are integers, which count nanoseconds.
            (Kind::Time { .. }, Kind::Int { bits: 64, .. }) | (Kind::Int { .. }, Kind::Time { .. })
                if self.has(Rule::LooseTime) =>
            {
                self.report(
                    span,
                    Problem::Nanoseconds {
                        conversion: self.conversion_name(self.types.base(from), self.types.base(to)),
                    },
                );
                Ok(self.cast(value.expr, to))
            }
            _ => self.error(span, self.mismatch(&value, to)),
        }
    }

    pub(super) fn mismatch(&self, value: &Operand, to: TypeId) -> Problem {
        let (found, wanted) = (self.show_operand(value), self.show(to));
        let (from, base) = (self.types.base(value.ty), self.types.base(to));
        match (self.types.kind(from), self.types.kind(base)) {
            (Kind::String { wide: a, .. }, Kind::String { wide: b, .. } | Kind::Char { wide: b })
                if a != b && value.untyped =>
            {
                Problem::WrongQuotes { wanted, wide: *b }
            }
            (Kind::String { .. }, Kind::Char { .. }) if value.untyped => Problem::NotOneCharacter { wanted },
            _ => Problem::Mismatch { found, wanted, advice: self.advice_for(value, to) },
        }
    }

    /// Checks a subrange on the uncut value, and then cuts.
    fn number_for(&mut self, value: Operand, to: TypeId, site: Span) -> Checked<Expr> {
        let Some((low, high)) = self.limits_of(to) else {
            return Ok(self.cut(value.expr, to, site));
        };
        if let Some(constant) = value.expr.as_int() {
            self.require_in_subrange(constant, to, value.span)?;
        }
        let checked = self
            .within(value.expr, (low, high), site, |value| format!("value {value} is outside {low}..{high}"));
        Ok(self.cast(checked, to))
    }

    pub(in crate::check) fn require_in_subrange(
        &mut self,
        value: i128,
        ty: TypeId,
        span: Span,
    ) -> Checked<()> {
        match *self.types.kind(ty) {
            Kind::Subrange { low, high, .. } if !(low..=high).contains(&value) => {
                self.error(span, Problem::OutsideSubrange { value, ty: self.show(ty), low, high })
            }
            _ => {
                if let Some((low, high)) =
                    self.limits_of(ty).filter(|&(low, high)| !(low..=high).contains(&value))
                {
                    self.report(span, Problem::OutsideNamedValues { value, ty: self.show(ty), low, high });
                }
                Ok(())
            }
        }
    }

    /// `computed` says that each literal fitted, and only what was made of them does not.
    fn unfitting_literal(&mut self, value: Operand, to: TypeId, computed: bool, site: Span) -> Checked<Expr> {
        let Some(number) = value.expr.as_int() else {
            return self.error(value.span, Problem::RealDoesNotFit { what: self.quote(value.span) });
        };
        self.require_in_subrange(number, to, value.span)?;
        if !computed {
            self.permit(Rule::LooseConversions, value.span, |checker| checker.unfitting(number, to))?;
        }
        let kept = self.cast(int(value.expr.ty, number), to).as_int().unwrap_or(0);
        self.report(value.span, Problem::ConstantCut { value: number, ty: self.show(to), kept });
        self.number_for(value, to, site)
    }

    fn loose_number_for(&mut self, value: Operand, to: TypeId, site: Span) -> Checked<Expr> {
        self.permit(Rule::LooseConversions, value.span, |checker| checker.mismatch(&value, to))?;
        let keeps_value = match value.expr.as_const() {
            Some(&Value::Int(number)) => self.is_real(to) || self.fits(number, to),
            _ if self.types.base(to) == TypeId::BOOL => false,
            _ => self
                .as_loose_number(value.ty)
                .zip(self.as_loose_number(to))
                .is_some_and(|(from, to)| self.widens(from, to)),
        };
        if !keeps_value {
            let conversion = self.conversion_name(self.types.base(value.ty), self.types.base(to));
            self.report(
                value.span,
                Problem::Narrowing { found: self.show(value.ty), wanted: self.show(to), conversion },
            );
        }
        if !self.is_real(value.ty) || self.is_real(to) {
            return self.number_for(value, to, site);
        }
        let converted = self.convert(value.expr, self.types.base(to), site)?;
        self.number_for(Operand::new(converted, value.span), to, site)
    }

    /// A character as a string.
    pub(in crate::check) fn character_text(&mut self, character: Expr) -> Expr {
        let wide = *self.types.kind(character.ty) == Kind::Char { wide: true };
        let (function, capacity) =
            if wide { ("ferrule_wstring_encode", 1) } else { ("ferrule_string_encode", 2) };
        let ty = self.types.string(wide, capacity);
        self.make(ty, ExprKind::Runtime(Runtime(function), vec![self.cast(character, TypeId::UDINT)]))
    }
}
