//! What a `TEST` can call: the assertions and `ADVANCE_TIME`.

use super::BoundCall;
use crate::check::body::{Body, Hint, Operand};
use crate::check::{Checked, Context, Problem, Reported};
use crate::ir::build::{after, nothing, runtime, when};
use crate::ir::{self, Comparison, Expr, Stmt, UnaryOp};
use crate::syntax::ast::BinaryOp;
use crate::types::{Scalar, TypeId};

#[derive(Clone, Copy)]
pub enum Assertion {
    Is(bool),
    Compare(BinaryOp),
    Near,
}

impl<'a> Body<'_, 'a> {
    fn require_test(&mut self, call: &BoundCall) -> Checked<()> {
        if self.is_in_test() {
            Ok(())
        } else {
            self.error(call.name.span, Problem::OutsideTest { name: call.name.name })
        }
    }

    pub(super) fn assert(&mut self, assertion: Assertion, mut call: BoundCall<'a>) -> Checked<Expr> {
        self.require_test(&call)?;
        let (span, mut before) = (call.span, Vec::new());
        let note = call.source(call.operands.len());
        let operands = std::mem::take(&mut call.operands).into_iter();
        let values: Vec<Operand> = operands
            .map(|operand| Operand { expr: self.stabilize_value(operand.expr, &mut before), ..operand })
            .collect();
        let holds = match assertion {
            Assertion::Is(wanted) => {
                self.ir().compare_with(Comparison::Equal, values[0].expr.clone(), wanted)
            }
            Assertion::Compare(op) => self.comparison(op, values[0].clone(), values[1].clone(), span)?.expr,
            Assertion::Near => self.is_near(&values, &call)?,
        };
        let mut message = vec![self.string_constant(&format!("{} failed", call.name.name.upper()))];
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
            let text = self.as_text(self.truncate_to_own_type(value), note.span)?;
            let text = self.with_width(text, false);
            message.extend([self.string_constant(": "), self.stabilize_value(text, &mut before)]);
        }
        before.push(when(
            self.ir().unary(UnaryOp::Not, holds),
            vec![Stmt::FailTest(span, self.concat(message, span)?)],
        ));
        Ok(after(before, nothing()))
    }

    /// Subtracts the smaller from the greater, so that unsigned values do not wrap.
    fn is_near(&mut self, values: &[Operand], call: &BoundCall) -> Checked<Expr> {
        let ([a, b, tolerance], span) = (<&[Operand; 3]>::try_from(values).map_err(|_| Reported)?, call.span);
        let is_greater = self.comparison(BinaryOp::Greater, a.clone(), b.clone(), span)?.expr;
        let is_equal = self.comparison(BinaryOp::Equal, a.clone(), b.clone(), span)?.expr;
        let [above, below] = [(a, b), (b, a)].map(|(high, low)| {
            let distance = self.arithmetic(BinaryOp::Subtract, high.clone(), low.clone(), span)?;
            self.comparison(BinaryOp::LessOrEqual, distance, tolerance.clone(), span)
        });
        Ok(self.ir().binary(
            ir::BinaryOp::Or,
            is_equal,
            self.ir().conditional(is_greater, above?.expr, below?.expr),
        ))
    }

    fn describe_value(&mut self, value: Operand) -> Checked<Expr> {
        if self.types.scalar(value.ty) == Some(Scalar::Pointer) {
            let is_null = self.ir().compare_with(Comparison::Equal, value.expr, 0);
            let (set, null) = (self.string_constant("not NULL"), self.string_constant("NULL"));
            return Ok(self.ir().make(set.ty, ir::ExprKind::Select(Box::new([is_null, null, set]))));
        }
        let is_text = self.types.as_string(value.ty).is_some();
        let text = self.as_text(value.expr, value.span)?;
        let (text, quote) = (self.with_width(text, false), self.string_constant("'"));
        if is_text { self.concat(vec![quote.clone(), text, quote], value.span) } else { Ok(text) }
    }

    pub(super) fn advance_time(&mut self, mut call: BoundCall<'a>) -> Checked<Expr> {
        self.require_test(&call)?;
        let ([step], mut before) = (call.values()?, Vec::new());
        let step = self.stabilize_value(step, &mut before);
        let is_negative = self.ir().compare_with(Comparison::Less, step.clone(), 0);
        self.ir().fault_if(is_negative, call.span, "time cannot go back".to_owned(), Vec::new(), &mut before);
        Ok(after(before, runtime(TypeId::VOID, "ferrule_advance_time", vec![step])))
    }
}
