//! Binary-coded decimals.

use crate::check::build::{after, int};
use crate::check::expressions::Hint;
use crate::check::{Checked, Checker, Problem};
use crate::ir::{BinaryOp, Comparison, Expr, UnaryOp};
use crate::source::Span;
use crate::types::{Kind, TypeId};

impl Checker<'_> {
    pub(super) fn is_valid_bcd(&mut self, value: Expr) -> Expr {
        let mut before = Vec::new();
        let value = self.spill(self.cast(value, TypeId::LWORD), &mut before);
        // A digit is over 9 if its top bit is set with either of the next two.
        let [one, two] = [1, 2].map(|count| self.shifted(BinaryOp::ShiftLeft, value.clone(), count));
        let both = self.binary(BinaryOp::And, value, self.binary(BinaryOp::Or, one, two));
        let valid = self.compare_with(
            Comparison::Equal,
            self.binary_with(BinaryOp::And, both, 0x8888_8888_8888_8888_u64),
            0,
        );
        after(before, valid)
    }

    /// The unsigned type that the digits are worked in.
    fn digit_carrier(&self, bits: TypeId) -> TypeId {
        TypeId::integer(self.width(bits).max(32), false)
    }

    pub(super) fn decode_bcd(&mut self, value: Expr, to: TypeId, span: Span) -> Checked<Expr> {
        if !self.is_integral(value.ty) || !self.is_integral(to) {
            return self.error(
                span,
                Problem::NoConversion { from: format!("{} in BCD", self.show(value.ty)), to: self.show(to) },
            );
        }
        let (mut before, bits, carrier) = (Vec::new(), self.width(value.ty), self.digit_carrier(value.ty));
        let value = self.spill(self.cast(self.cast(value, TypeId::bit_string(bits)), carrier), &mut before);
        let is_valid = self.is_valid_bcd(value.clone());
        self.fault_if(
            self.unary(UnaryOp::Not, is_valid),
            span,
            "%x is not valid BCD".to_owned(),
            vec![value.clone()],
            &mut before,
        );
        let number = (0..bits / 4).rev().fold(int(carrier, 0), |higher, digit| {
            let digit = self.binary_with(
                BinaryOp::And,
                self.shifted(BinaryOp::ShiftRight, value.clone(), 4 * digit),
                15,
            );
            self.binary(BinaryOp::Add, self.binary_with(BinaryOp::Multiply, higher, 10), digit)
        });
        let number = self.within(number, self.range_of(to), span, |value| {
            format!("{value} does not fit in {}", self.show(to))
        });
        Ok(after(before, self.cast(number, self.types.base(to))))
    }

    pub(super) fn encode_bcd(
        &mut self,
        value: Expr,
        to: Option<TypeId>,
        hint: Hint,
        span: Span,
    ) -> Checked<Expr> {
        let wanted = hint
            .ty()
            .map(|ty| self.types.base(ty))
            .filter(|&ty| matches!(self.types.kind(ty), Kind::Bits { .. }));
        let to = to
            .or(wanted)
            .unwrap_or(TypeId::bit_string(self.width(value.ty).clamp(8, 64).next_power_of_two()));
        if !self.is_integral(value.ty) || !self.is_integral(to) {
            return self.error(
                span,
                Problem::NoConversion { from: self.show(value.ty), to: format!("{} in BCD", self.show(to)) },
            );
        }
        let (mut before, digits, carrier) = (Vec::new(), self.width(to) / 4, self.digit_carrier(to));
        let value = self.within(value, (0, 10_i128.pow(digits) - 1), span, |value| {
            format!("{value} does not fit in {digits} BCD digits")
        });
        let value = self.spill(self.cast(value, carrier), &mut before);
        let bits = (0..digits).fold(int(carrier, 0), |lower, place| {
            let digit = self.binary_with(
                BinaryOp::Remainder,
                self.binary_with(BinaryOp::Divide, value.clone(), 10_i128.pow(place)),
                10,
            );
            self.binary(BinaryOp::Or, lower, self.shifted(BinaryOp::ShiftLeft, digit, 4 * place))
        });
        Ok(after(before, self.cast(bits, self.types.base(to))))
    }
}
