//! Comparing strings.

use inkwell::IntPredicate;
use inkwell::values::{IntValue, PointerValue};

use super::helpers::Helper;
use crate::codegen::Built;
use crate::codegen::data::text_bytes;
use crate::codegen::expressions::int_predicate;
use crate::codegen::function::{Emitter, set_alignment};
use crate::ir::{Comparison, Expr, Place};

/// A constant of up to this many words is compared with no loop.
const MOST_WORDS: usize = 4;

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Compares two strings unit by unit.
    pub fn compare_texts(&mut self, op: Comparison, [left, right]: &'p [Expr; 2]) -> Built<IntValue<'ctx>> {
        if matches!(op, Comparison::Equal | Comparison::NotEqual) {
            let is_equal = self.are_equal(left, right)?;
            return Ok(if op == Comparison::Equal {
                is_equal
            } else {
                self.builder.build_not(is_equal, "")?
            });
        }
        let order = self.on_views(Helper::Compare, left, right)?;
        Ok(self.builder.build_int_compare(
            int_predicate(op, true),
            order,
            order.get_type().const_zero(),
            "",
        )?)
    }

    /// Calls a function that takes two strings.
    pub(super) fn on_views(
        &mut self,
        helper: Helper,
        left: &'p Expr,
        right: &'p Expr,
    ) -> Built<IntValue<'ctx>> {
        let ((wide, _), a, b) = (self.string_type(left.ty)?, self.view(left)?, self.view(right)?);
        self.helper(helper, wide, &[a.units.into(), a.length.into(), b.units.into(), b.length.into()])
    }

    fn are_equal(&mut self, left: &'p Expr, right: &'p Expr) -> Built<IntValue<'ctx>> {
        let (wide, _) = self.string_type(left.ty)?;
        let longest = (MOST_WORDS * self.unit.target.pointer_size() as usize) >> u32::from(wide);
        for (text, constant) in [(left, right), (right, left)] {
            if let Some(units) =
                constant.as_text().filter(|units| self.unit.is_for_speed() && units.len() < longest)
            {
                return self.equals_constant(text, units);
            }
        }
        let answer = match (self.whole_variable(left), self.whole_variable(right)) {
            // The first difference ends this, so neither length is needed.
            (Some(a), Some(b)) => {
                let (a_capacity, b_capacity) = (self.string_type(a.ty)?.1, self.string_type(b.ty)?.1);
                let (a, b) = (self.address(a)?.into(), self.address(b)?.into());
                self.helper(
                    Helper::Same,
                    wide,
                    &[a, self.size(a_capacity).into(), b, self.size(b_capacity).into()],
                )?
            }
            _ => self.on_views(Helper::Equal, left, right)?,
        };
        self.is_not_zero(answer.into())
    }

    /// The variable that a string is, if optimised code may read all its bytes.
    pub(super) fn whole_variable(&self, text: &'p Expr) -> Option<&'p Place> {
        text.as_place().filter(|place| self.unit.is_optimized() && self.scope.is_dereferenceable(place))
    }

    fn equals_constant(&mut self, text: &'p Expr, units: &[u16]) -> Built<IntValue<'ctx>> {
        let (wide, _) = self.string_type(text.ty)?;
        let terminated = text_bytes(units, wide);
        if let Some(place) = self.whole_variable(text)
            && (units.len() as u64) < self.string_type(place.ty)?.1
        {
            let address = self.address(place)?;
            return self.holds_bytes(address, &terminated);
        }
        let slice = self.view(text)?;
        let is_as_long = self.builder.build_int_compare(
            IntPredicate::EQ,
            slice.length,
            self.size(units.len() as u64),
            "",
        )?;
        let (before, compare, end) = (self.current_block()?, self.block(), self.block());
        self.builder.build_conditional_branch(is_as_long, compare, end)?;
        self.switch_to(compare)?;
        let is_equal = self.holds_bytes(slice.units, &terminated[..units.len() << u32::from(wide)])?;
        self.continue_in(end)?;
        let phi = self.builder.build_phi(is_equal.get_type(), "")?;
        phi.add_incoming(&[(&is_equal.get_type().const_zero(), before), (&is_equal, compare)]);
        Ok(phi.as_basic_value().into_int_value())
    }

    /// Whether memory that is there to be read starts with these bytes.
    fn holds_bytes(&self, address: PointerValue<'ctx>, bytes: &[u8]) -> Built<IntValue<'ctx>> {
        let (mut is_equal, mut at) = (self.unit.context.bool_type().const_all_ones(), 0);
        while at < bytes.len() {
            let size = 1 << (bytes.len() - at).min(self.unit.target.pointer_size() as usize).ilog2();
            let ty = self.unit.int_type(8 * size as u32);
            let found = self.builder.build_load(ty, self.displaced(address, at as u64)?, "")?;
            set_alignment(found, 1)?;
            let wanted = bytes[at..at + size].iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte));
            let matches = self.builder.build_int_compare(
                IntPredicate::EQ,
                found.into_int_value(),
                ty.const_int(wanted, false),
                "",
            )?;
            is_equal = self.builder.build_and(is_equal, matches, "")?;
            at += size;
        }
        Ok(is_equal)
    }
}
