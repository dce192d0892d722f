//! The string functions. Each result's type has room for whatever it can be.

use super::{BoundCall, TextOp};
use crate::check::body::{Body, Operand};
use crate::check::{Checked, Context, Problem, Reported, Rule};
use crate::ir::build::after;
use crate::ir::build::int;
use crate::ir::{BinaryOp, Expr, Measure, Text};
use crate::ir::{Comparison, Node, Stmt};
use crate::source::Span;
use crate::types::{Kind, MAX_SIZE, TypeId};

impl<'a> Body<'_, 'a> {
    pub(super) fn string_function(&mut self, op: TextOp, call: BoundCall<'a>) -> Checked<Operand> {
        let measure = if self.has(Rule::StringsAreArrays) { Measure::Units } else { Measure::Characters };
        let (mut texts, mut counts) = (Vec::new(), Vec::new());
        for Operand { expr, .. } in call.operands {
            match self.types.kind(expr.ty) {
                Kind::String { .. } => texts.push(expr),
                Kind::Char { .. } => texts.push(self.character_text(expr)),
                _ => counts.push(self.ir().as_count(expr)),
            }
        }
        if matches!(op, TextOp::Concat) {
            return self.concat(texts, call.span).map(|joined| Operand::new(joined, call.span));
        }
        let ty = self.joined_type(&texts, call.span)?;
        let (wide, _) = self.types.as_string(ty).ok_or(Reported)?;
        let (mut texts, counts) = (texts.into_iter(), counts.into_iter());
        let text = texts.next().ok_or(Reported)?;
        let other = texts.next().unwrap_or_else(|| self.text_constant(wide, []));
        let mut before = Vec::new();
        let (text, other, mut counts) = match self.has(Rule::VendorStrings) {
            true => self.vendor_positions(op, text, other, counts.collect(), &mut before),
            false => (text, other, counts),
        };
        let mut number = || counts.next().ok_or(Reported);
        let operation = match op {
            TextOp::Len => Text::Length { text, measure },
            TextOp::Find => Text::Find { text, wanted: other, measure },
            TextOp::Left => Text::Middle { text, count: number()?, position: int(TypeId::LINT, 1), measure },
            TextOp::Mid => Text::Middle { text, count: number()?, position: number()?, measure },
            TextOp::Right => Text::Right { text, count: number()?, measure },
            TextOp::Insert => {
                let position = self.ir().binary_with(
                    BinaryOp::Add,
                    self.ir().binary_with(BinaryOp::Min, number()?, i64::MAX - 1),
                    1,
                );
                Text::Splice { text, insert: other, count: int(TypeId::LINT, 0), position, measure }
            }
            TextOp::Delete | TextOp::Replace | TextOp::Concat => {
                Text::Splice { text, insert: other, count: number()?, position: number()?, measure }
            }
        };
        if matches!(op, TextOp::Len | TextOp::Find) {
            let number = self.text(TypeId::DINT, operation);
            return Ok(self.in_context(number, call.hint, call.span));
        }
        Ok(Operand::new(after(before, self.text(ty, operation)), call.span))
    }

    /// CODESYS's `MID` is empty before the first position, and `INSERT` and `REPLACE` change nothing
    /// outside the text. Gives the operands with which the standard's functions do the same.
    fn vendor_positions(
        &mut self,
        op: TextOp,
        mut text: Expr,
        mut other: Expr,
        mut counts: Vec<Expr>,
        before: &mut Vec<Stmt>,
    ) -> (Expr, Expr, std::vec::IntoIter<Expr>) {
        let (far, zero) = (int(TypeId::LINT, i64::MAX / 2), int(TypeId::LINT, 0));
        match (op, &mut counts[..]) {
            (TextOp::Mid, [_, position]) => {
                let mut finding = Vec::new();
                let given = self.stabilize_value(position.clone(), &mut finding);
                let is_before = self.ir().compare_with(Comparison::Less, given.clone(), 1);
                *position = after(finding, self.ir().conditional(is_before, far, given));
            }
            (TextOp::Insert | TextOp::Replace, [count @ .., position]) => {
                let is_plain = |cx: &Self, each: &Expr| !cx.has_effects(Node::Expr(each));
                if !(text.as_place().is_some()
                    && [&text, &other, &*position]
                        .into_iter()
                        .chain(&*count)
                        .all(|each| is_plain(self, each)))
                {
                    (text, other) = (self.stabilize_value(text, before), self.stabilize_value(other, before));
                }
                for number in count.iter_mut().chain([&mut *position]) {
                    *number = self.stabilize_value(number.clone(), before);
                }
                let length =
                    self.text(TypeId::DINT, Text::Length { text: text.clone(), measure: Measure::Units });
                let last = self.ir().binary_with(
                    BinaryOp::Add,
                    self.ir().cast(length, TypeId::LINT),
                    count.len() as u32,
                );
                let is_past = self.compare(Comparison::Greater, position.clone(), last);
                let is_outside = self.ir().binary(
                    BinaryOp::Or,
                    self.ir().compare_with(Comparison::Less, position.clone(), 0),
                    is_past,
                );
                let is_outside = self.stabilize_value(is_outside, before);
                let (ty, kept) = (other.ty, self.ir().conditional(is_outside.clone(), zero.clone(), far));
                other = self.text(
                    ty,
                    Text::Middle {
                        text: other,
                        count: kept,
                        position: int(TypeId::LINT, 1),
                        measure: Measure::Units,
                    },
                );
                for count in count {
                    *count = self.ir().conditional(is_outside.clone(), zero.clone(), count.clone());
                }
            }
            _ => {}
        }
        (text, other, counts.into_iter())
    }

    pub fn concat(&mut self, parts: Vec<Expr>, span: Span) -> Checked<Expr> {
        let ty = self.joined_type(&parts, span)?;
        Ok(self.text(ty, Text::Concat(parts)))
    }

    fn joined_type(&mut self, parts: &[Expr], span: Span) -> Checked<TypeId> {
        let (wide, _) = parts.first().and_then(|part| self.types.as_string(part.ty)).ok_or(Reported)?;
        let room = |part: &Expr| {
            part.as_text()
                .map(|text| text.len() as u64)
                .or(self.types.as_string(part.ty).map(|(_, capacity)| capacity))
        };
        let capacity: u64 = parts.iter().filter_map(room).sum();
        let ty = self.types.string(wide, capacity.max(1));
        if self.types.size(ty) > MAX_SIZE {
            return self.error(span, Problem::TooLarge { ty: self.show(ty) });
        }
        Ok(ty)
    }
}
