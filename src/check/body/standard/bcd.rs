//! Binary-coded decimals.

use crate::check::body::{Body, Hint};
use crate::check::{Checked, Context, Problem};
use crate::ir::build::{after, int};
use crate::ir::{BinaryOp, Comparison, Expr, UnaryOp};
use crate::source::Span;
use crate::types::{Kind, TypeId};

impl Body<'_, '_> {
    pub(super) fn is_valid_bcd(&mut self, value: Expr) -> Expr {
        let mut before = Vec::new();
        let value = self.stabilize_value(self.ir().cast(value, TypeId::LWORD), &mut before);
        // A digit is over 9 if its top bit is set with either of the next two.
        let [one, two] = [1, 2].map(|count| self.ir().shifted(BinaryOp::ShiftLeft, value.clone(), count));
        let both = self.ir().binary(BinaryOp::And, value, self.ir().binary(BinaryOp::Or, one, two));
        let valid = self.ir().compare_with(
            Comparison::Equal,
            self.ir().binary_with(BinaryOp::And, both, 0x8888_8888_8888_8888_u64),
            0,
        );
        after(before, valid)
    }

    pub(super) fn decode_bcd(&mut self, value: Expr, to: TypeId, span: Span) -> Checked<Expr> {
        if !self.types.is_integral(value.ty) || !self.types.is_integral(to) {
            return self.error(
                span,
                Problem::NoConversion { from: format!("{} in BCD", self.show(value.ty)), to: self.show(to) },
            );
        }
        let (mut before, bits, promoted_type) =
            (Vec::new(), self.types.width(value.ty), self.types.digit_type(value.ty));
        let value = self.stabilize_value(
            self.ir().cast(self.ir().cast(value, TypeId::bit_string(bits)), promoted_type),
            &mut before,
        );
        let is_valid = self.is_valid_bcd(value.clone());
        self.ir().fault_if(
            self.ir().unary(UnaryOp::Not, is_valid),
            span,
            "%x is not valid BCD".to_owned(),
            vec![value.clone()],
            &mut before,
        );
        let number = (0..bits / 4).rev().fold(int(promoted_type, 0), |higher, digit| {
            let digit = self.ir().binary_with(
                BinaryOp::And,
                self.ir().shifted(BinaryOp::ShiftRight, value.clone(), 4 * digit),
                15,
            );
            self.ir().binary(BinaryOp::Add, self.ir().binary_with(BinaryOp::Multiply, higher, 10), digit)
        });
        let number = self.ir().within(number, self.types.range_of(to), span, |value| {
            format!("{value} does not fit in {}", self.show(to))
        });
        Ok(after(before, self.ir().cast(number, self.types.base(to))))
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
            .unwrap_or(TypeId::bit_string(self.types.width(value.ty).clamp(8, 64).next_power_of_two()));
        if !self.types.is_integral(value.ty) || !self.types.is_integral(to) {
            return self.error(
                span,
                Problem::NoConversion { from: self.show(value.ty), to: format!("{} in BCD", self.show(to)) },
            );
        }
        let (mut before, digits, promoted_type) =
            (Vec::new(), self.types.width(to) / 4, self.types.digit_type(to));
        let value = self.ir().within(value, (0, 10_i128.pow(digits) - 1), span, |value| {
            format!("{value} does not fit in {digits} BCD digits")
        });
        let value = self.stabilize_value(self.ir().cast(value, promoted_type), &mut before);
        let bits = (0..digits).fold(int(promoted_type, 0), |lower, place| {
            let digit = self.ir().binary_with(
                BinaryOp::Remainder,
                self.ir().binary_with(BinaryOp::Divide, value.clone(), 10_i128.pow(place)),
                10,
            );
            self.ir().binary(BinaryOp::Or, lower, self.ir().shifted(BinaryOp::ShiftLeft, digit, 4 * place))
        });
        Ok(after(before, self.ir().cast(bits, self.types.base(to))))
    }
}
