//! `CASE`.

use crate::check::body::{Body, Hint, Operand};
use crate::check::{Checked, Context, Problem, Reported, all};
use crate::ir::{Arm, BinaryOp, Comparison, Expr, Stmt, Value};
use crate::source::Span;
use crate::syntax::ast::{self, CaseArm};
use crate::types::{Kind, Scalar, TypeId};

struct Label {
    low: Expr,
    high: Expr,
    span: Span,
}

impl<'a> Body<'_, 'a> {
    pub(super) fn case(
        &mut self,
        selector: &'a ast::Expr,
        arms: &'a [CaseArm],
        otherwise: &'a [ast::Stmt],
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let selector = self.value(selector, Hint::None).and_then(|value| match self.types.scalar(value.ty) {
            Some(Scalar::Bool | Scalar::Int { .. }) => Ok(value),
            None if self.types.as_string(value.ty).is_some() => Ok(value),
            _ => self.error(value.span, Problem::BadSelector { ty: self.show(value.ty) }),
        });
        let arms = all(arms.iter().map(|arm| {
            let labels = all(arm
                .labels
                .iter()
                .map(|(low, high)| self.label(selector.as_ref().ok(), low, high.as_ref())));
            let body = self.statements(&arm.body);
            Ok((labels?, body))
        }));
        let otherwise = self.statements(otherwise);
        let (selector, arms) = (selector?, arms?);
        self.refuse_shared_labels(arms.iter().flat_map(|(labels, _)| labels).collect())?;
        if self.types.scalar(selector.ty).is_some() {
            let range = |label: &Label| label.low.as_int().zip(label.high.as_int());
            let arms = arms
                .into_iter()
                .map(|(labels, body)| Arm { ranges: labels.iter().filter_map(range).collect(), body })
                .collect();
            out.push(Stmt::Case { selector: selector.expr, arms, otherwise });
            return Ok(());
        }
        let text = self.stabilize_value(selector.expr, out);
        let branches = all(arms.into_iter().map(|(labels, body)| {
            let tests = labels.into_iter().map(|label| {
                let (above, below) = (
                    self.compare(Comparison::GreaterOrEqual, text.clone(), label.low),
                    self.compare(Comparison::LessOrEqual, text.clone(), label.high),
                );
                Operand::new(self.ir().binary(BinaryOp::And, above, below), label.span)
            });
            let tests = tests.collect();
            let any = self.accumulate(tests, |cx, _, a, b| {
                Ok(Operand::new(cx.ir().binary(BinaryOp::Or, a.expr, b.expr), a.span))
            })?;
            Ok((any.expr, body))
        }))?;
        out.push(Stmt::If { branches, otherwise });
        Ok(())
    }

    fn label(
        &mut self,
        selector: Option<&Operand>,
        low: &'a ast::Expr,
        high: Option<&'a ast::Expr>,
    ) -> Checked<Label> {
        let (first, last) =
            (self.label_value(selector, low), high.map(|high| self.label_value(selector, high)).transpose());
        let span = low.span.to(high.unwrap_or(low).span);
        let (low, high) = (first?, last?);
        let high = high.unwrap_or_else(|| low.clone());
        if let Some((low, high)) = low.as_int().zip(high.as_int()).filter(|(low, high)| low > high) {
            return self.error(span, Problem::BackwardRange { low, high });
        }
        Ok(Label { low, high, span })
    }

    fn label_value(&mut self, selector: Option<&Operand>, source: &'a ast::Expr) -> Checked<Expr> {
        let Some(selector) = selector else {
            self.check_alone(source);
            return Err(Reported);
        };
        let value = self.value(source, Hint::Beside(selector.ty))?;
        self.require_constant(value.expr.clone(), source.span)?;
        // A label is only compared, so any integer will do that the selector can equal.
        let both_are = |kind: fn(&Kind) -> bool| {
            [value.ty, selector.ty].iter().all(|&ty| kind(self.types.base_kind(ty)))
        };
        let is_alike = both_are(|kind| matches!(kind, Kind::Int { .. }))
            || both_are(|kind| matches!(kind, Kind::Bits { .. }));
        match value.expr.as_int() {
            Some(number)
                if (is_alike || (value.untyped && self.types.is_integral(selector.ty)))
                    && selector.ty != TypeId::BOOL =>
            {
                match self.types.fits(number, selector.expr.ty) {
                    true => Ok(self.ir().cast(value.expr, selector.expr.ty)),
                    false => {
                        let ty = self.types.base(selector.ty);
                        Err(self.decls().does_not_fit(source.span, number, ty))
                    }
                }
            }
            _ => self.coerce(value, self.types.base(selector.ty), source.span),
        }
    }

    fn refuse_shared_labels(&mut self, mut labels: Vec<&Label>) -> Checked<()> {
        fn key(value: &Expr) -> (i128, &[u16]) {
            match value.as_const() {
                Some(&Value::Int(number)) => (number, &[]),
                _ => (0, value.as_text().unwrap_or_default()),
            }
        }
        labels.sort_by(|a, b| (key(&a.low), a.span).cmp(&(key(&b.low), b.span)));
        let (mut furthest, mut result): (Option<&Label>, _) = (None, Ok(()));
        for label in labels {
            if let Some(other) = furthest.filter(|other| key(&label.low) <= key(&other.high)) {
                let (first, second) = (other.span.min(label.span), other.span.max(label.span));
                result = self.error(
                    second,
                    Problem::SharedLabel {
                        value: self
                            .defs
                            .sources()
                            .text(label.span)
                            .split("..")
                            .next()
                            .unwrap_or_default()
                            .trim()
                            .chars()
                            .take(40)
                            .collect(),
                        first,
                    },
                );
            }
            if furthest.is_none_or(|other| key(&label.high) > key(&other.high)) {
                furthest = Some(label);
            }
        }
        result
    }
}
