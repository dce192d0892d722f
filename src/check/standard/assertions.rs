//! What a `TEST` can call: the assertions and `ADVANCE_TIME`.

use super::Given;
use crate::check::build::{after, nothing, runtime, when};
use crate::check::expressions::{Hint, Operand};
use crate::check::{Checked, Checker, Problem, Reported};
use crate::ir::{self, Comparison, Expr, Stmt, UnaryOp};
use crate::syntax::ast::BinaryOp;
use crate::types::{Scalar, TypeId};

#[derive(Clone, Copy)]
pub(in crate::check) enum Assertion {
    Is(bool),
    Compare(BinaryOp),
    Near,
}

impl<'a> Checker<'a> {
    fn require_test(&mut self, given: &Given) -> Checked<()> {
        if self.is_in_test() {
            Ok(())
        } else {
            self.error(given.name.span, Problem::OutsideTest { name: given.name.name })
        }
    }

    pub(super) fn assert(&mut self, assertion: Assertion, mut given: Given<'a>) -> Checked<Expr> {
        self.require_test(&given)?;
        let (span, mut before) = (given.span, Vec::new());
        let note = given.source(given.operands.len());
        let operands = std::mem::take(&mut given.operands).into_iter();
        let values: Vec<Operand> = operands
            .map(|operand| Operand { expr: self.spill(operand.expr, &mut before), ..operand })
            .collect();
        let holds = match assertion {
            Assertion::Is(wanted) => self.compare_with(Comparison::Equal, values[0].expr.clone(), wanted),
            Assertion::Compare(op) => self.comparison(op, values[0].clone(), values[1].clone(), span)?.expr,
            Assertion::Near => self.is_near(&values, &given)?,
        };
        let mut message = vec![self.string_constant(&format!("{} failed", given.name.name.upper()))];
        for (index, value) in values.into_iter().enumerate() {
            let (what, is_known) = (self.quote(value.span), value.expr.as_const().is_some());
            let (text, joint) = (self.describe_value(value)?, if index == 0 { ":" } else { "," });
            let label = match (index, is_known) {
                (2, _) => ", tolerance ".to_owned(),
                (_, true) => format!("{joint} {} is ", ["the first", "the second"][index]),
                (_, false) => format!("{joint} {what} is "),
            };
            message.extend([self.string_constant(&label), text]);
        }
        if let Some(note) = note {
            let value = self.value(note, Hint::None)?;
            let text = self.as_text(self.settle(value), note.span)?;
            let text = self.with_width(text, false);
            message.extend([self.string_constant(": "), self.spill(text, &mut before)]);
        }
        before.push(when(
            self.unary(UnaryOp::Not, holds),
            vec![Stmt::FailTest(span, self.concat(message, span)?)],
        ));
        Ok(after(before, nothing()))
    }

    /// Subtracts the smaller from the greater, so that unsigned values do not wrap.
    fn is_near(&mut self, values: &[Operand], given: &Given) -> Checked<Expr> {
        let ([a, b, tolerance], span) =
            (<&[Operand; 3]>::try_from(values).map_err(|_| Reported)?, given.span);
        let is_greater = self.comparison(BinaryOp::Greater, a.clone(), b.clone(), span)?.expr;
        let is_equal = self.comparison(BinaryOp::Equal, a.clone(), b.clone(), span)?.expr;
        let [above, below] = [(a, b), (b, a)].map(|(high, low)| {
            let distance = self.arithmetic(BinaryOp::Subtract, high.clone(), low.clone(), span)?;
            self.comparison(BinaryOp::LessOrEqual, distance, tolerance.clone(), span)
        });
        Ok(self.binary(ir::BinaryOp::Or, is_equal, self.conditional(is_greater, above?.expr, below?.expr)))
    }

    fn describe_value(&mut self, value: Operand) -> Checked<Expr> {
        if self.types.scalar(value.ty) == Some(Scalar::Pointer) {
            let is_null = self.compare_with(Comparison::Equal, value.expr, 0);
            let (set, null) = (self.string_constant("not NULL"), self.string_constant("NULL"));
            return Ok(self.make(set.ty, ir::ExprKind::Select(Box::new([is_null, null, set]))));
        }
        let is_text = self.types.as_string(value.ty).is_some();
        let text = self.as_text(value.expr, value.span)?;
        let (text, quote) = (self.with_width(text, false), self.string_constant("'"));
        if is_text { self.concat(vec![quote.clone(), text, quote], value.span) } else { Ok(text) }
    }

    pub(super) fn advance_time(&mut self, mut given: Given<'a>) -> Checked<Expr> {
        self.require_test(&given)?;
        let ([step], mut before) = (given.values()?, Vec::new());
        let step = self.spill(step, &mut before);
        let is_negative = self.compare_with(Comparison::Less, step.clone(), 0);
        self.fault_if(is_negative, given.span, "time cannot go back".to_owned(), Vec::new(), &mut before);
        Ok(after(before, runtime(TypeId::VOID, "ferrule_advance_time", vec![step])))
    }
}
