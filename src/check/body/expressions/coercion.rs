//! The implicit conversions.

use super::Operand;
use crate::check::body::Body;
use crate::check::{Checked, Context, Problem, Reported, Rule};
use crate::ir::build::{int, read, retyped};
use crate::ir::{Expr, ExprKind, Place, Runtime, Value};
use crate::source::Span;
use crate::types::{Kind, TypeId};

impl Body<'_, '_> {
    /// The type of an operator on two numbers. `mismatch` is the problem if there is none.
    pub fn operator_type(
        &mut self,
        a: TypeId,
        b: TypeId,
        span: Span,
        mismatch: impl FnOnce(&Self) -> Problem,
    ) -> Checked<TypeId> {
        if let Some(common) = self.types.common_type(a, b) {
            return Ok(common);
        }
        let Some((a, b)) = self.types.as_loose_number(a).zip(self.types.as_loose_number(b)) else {
            return self.error(span, mismatch(self));
        };
        self.permit(Rule::LooseConversions, span, mismatch)?;
        Ok(self.types.common_type(a, b).unwrap_or(if self.types.is_real(a) || self.types.is_real(b) {
            TypeId::LREAL
        } else {
            TypeId::LINT
        }))
    }

    /// The value, truncated to its own type.
    pub fn truncate_to_own_type(&self, value: Operand) -> Expr {
        let value = self.without_shifted_bits(value, None);
        if value.expr.ty == value.ty {
            value.expr
        } else {
            self.ir().narrow(value.expr, value.ty, value.span)
        }
    }

    /// CODESYS shifts a narrow expression as a `UDINT`. What is lost on its way to a narrow type is no overflow.
    fn without_shifted_bits(&self, value: Operand, to: Option<TypeId>) -> Operand {
        let to = to.unwrap_or(value.ty);
        let is_shifted = value.expr.ty == TypeId::UDINT
            && self.types.is_integral(value.ty)
            && self.types.width(value.ty) < 32;
        match is_shifted && self.types.is_integral(to) && self.types.width(to) < 32 {
            true => Operand { expr: self.ir().cast(value.expr, self.types.base(to)), ..value },
            false => value,
        }
    }

    /// Converts a value for a store in a variable of type `to`. A string keeps its length: the
    /// store cuts it. A value out of range is a fault at `site`.
    pub fn coerce(&mut self, value: Operand, to: TypeId, site: Span) -> Checked<Expr> {
        if to == TypeId::ERROR {
            return Err(Reported);
        }
        let was_converted = self.types.widens(value.ty, to);
        let value = self.give_literal_type(value, to);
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
                if !self.types.is_block(to) && self.decls().can_stand_for(from, to) =>
            {
                self.permit(Rule::LooseConversions, span, |cx| cx.mismatch(&value, to))?;
                Ok(read(Place { ty: to, ..self.materialize(value.expr) }))
            }
            _ if self.types.scalar(to).is_some() && self.types.widens(from, to) => {
                self.number_for(value, to, site)
            }
            _ if value.untyped
                && self.types.is_number(from)
                && self.types.is_number(to)
                && self.types.is_real(from) == self.types.is_real(to) =>
            {
                self.unfitting_literal(value, to, was_converted, site)
            }
            (Kind::Char { .. }, Kind::Char { .. }) => self.error(span, self.mismatch(&value, to)),
            _ if self.types.as_loose_number(from).is_some() && self.types.as_loose_number(to).is_some() => {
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
                Ok(self.ir().cast(value.expr, to))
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
        let value = self.without_shifted_bits(value, Some(to));
        let Some((low, high)) = self.defs.limits_of(self.types, to) else {
            return Ok(self.ir().narrow(value.expr, to, site));
        };
        if let Some(constant) = value.expr.as_int() {
            self.decls().require_in_subrange(constant, to, value.span)?;
        }
        let checked = self.ir().checking(self.defs.subrange_check(site)).within(
            value.expr,
            (low, high),
            site,
            |value| format!("value {value} is outside {low}..{high}"),
        );
        Ok(self.ir().cast(checked, to))
    }

    /// `computed` says that each literal fitted, and only what was made of them does not.
    fn unfitting_literal(&mut self, value: Operand, to: TypeId, computed: bool, site: Span) -> Checked<Expr> {
        let Some(number) = value.expr.as_int() else {
            return self.error(value.span, Problem::RealDoesNotFit { what: self.quote(value.span) });
        };
        self.decls().require_in_subrange(number, to, value.span)?;
        if !computed {
            self.permit(Rule::LooseConversions, value.span, |cx| cx.defs.unfitting(cx.types, number, to))?;
        }
        let kept = self.ir().cast(int(value.expr.ty, number), to).as_int().unwrap_or(0);
        self.report(value.span, Problem::ConstantCut { value: number, ty: self.show(to), kept });
        self.number_for(value, to, site)
    }

    fn loose_number_for(&mut self, value: Operand, to: TypeId, site: Span) -> Checked<Expr> {
        self.permit(Rule::LooseConversions, value.span, |cx| cx.mismatch(&value, to))?;
        let keeps_value = match value.expr.as_const() {
            Some(&Value::Int(number)) => self.types.is_real(to) || self.types.fits(number, to),
            _ if self.types.base(to) == TypeId::BOOL => false,
            _ => self
                .types
                .as_loose_number(value.ty)
                .zip(self.types.as_loose_number(to))
                .is_some_and(|(from, to)| self.types.widens(from, to)),
        };
        if !keeps_value {
            let conversion = self.conversion_name(self.types.base(value.ty), self.types.base(to));
            self.report(
                value.span,
                Problem::Narrowing { found: self.show(value.ty), wanted: self.show(to), conversion },
            );
        }
        if !self.types.is_real(value.ty) || self.types.is_real(to) {
            return self.number_for(value, to, site);
        }
        let converted = self.convert(value.expr, self.types.base(to), site)?;
        self.number_for(Operand::new(converted, value.span), to, site)
    }

    /// A character as a string.
    pub fn character_text(&mut self, character: Expr) -> Expr {
        let wide = *self.types.kind(character.ty) == Kind::Char { wide: true };
        let (function, capacity) =
            if wide { ("ferrule_wstring_encode", 1) } else { ("ferrule_string_encode", 2) };
        let ty = self.types.string(wide, capacity);
        self.ir()
            .make(ty, ExprKind::Runtime(Runtime(function), vec![self.ir().cast(character, TypeId::UDINT)]))
    }
}
