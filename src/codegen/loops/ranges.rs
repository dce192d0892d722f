//! Range checks that a loop's own range settles: when compiling, or once before the loop.

use inkwell::IntPredicate;
use inkwell::values::IntValue;

use super::survey::{Survey, Variable};
use crate::codegen::Built;
use crate::codegen::function::Emitter;
use crate::ir::{BinaryOp, CountedLoop, Expr, ExprKind, Node, UnaryOp};
use crate::types::TypeId;

/// The values from the first to the second.
pub(in crate::codegen) type Interval = (i128, i128);

/// The operands of an `InRange`.
pub(in crate::codegen) type Check = [Expr; 3];

/// With factors and terms this small, and few of them, a sum cannot overflow 64 bits.
const LARGEST_FACTOR: i128 = 1 << 20;
const MOST_TERMS: usize = 8;

/// `factor * control + terms`, each term a steady expression with its own factor.
#[derive(Default)]
struct Linear<'p> {
    factor: i128,
    terms: Vec<(&'p Expr, i128)>,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    fn type_interval(&self, ty: TypeId) -> Option<Interval> {
        self.types.scalar(ty)?.range()
    }

    /// The values that an integer can have, going by its type and the loops around it.
    pub(in crate::codegen) fn interval(&self, expr: &Expr) -> Option<Interval> {
        let whole = self.type_interval(expr.ty)?;
        let narrowed = match &expr.kind {
            ExprKind::Const(_) => expr.as_int().map(|value| (value, value)),
            ExprKind::Load(place) => self
                .counters
                .iter()
                .find(|(variable, _)| Some(*variable) == self.variable_at(place))
                .map(|&(_, values)| values),
            ExprKind::Unary(UnaryOp::Convert, inner) if whole != (0, 1) => self.interval(inner),
            ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply), operands) => {
                let ((a, b), (c, d)) = (self.interval(&operands[0])?, self.interval(&operands[1])?);
                let products = [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| x.saturating_mul(y));
                match op {
                    BinaryOp::Add => Some((a + c, b + d)),
                    BinaryOp::Subtract => Some((a - d, b - c)),
                    _ => products.into_iter().min().zip(products.into_iter().max()),
                }
            }
            _ => None,
        };
        Some(narrowed.filter(|&(low, high)| whole.0 <= low && high <= whole.1).unwrap_or(whole))
    }

    /// The values that the control variable has in the body.
    pub(super) fn course_interval(&self, counted: &CountedLoop) -> Option<Interval> {
        let (start, limit, step) =
            (self.interval(&counted.start)?, self.interval(&counted.limit)?, self.interval(&counted.step)?);
        let values = if step.0 >= 0 {
            (start.0, limit.1)
        } else if step.1 <= 0 {
            (limit.0, start.1)
        } else {
            return None;
        };
        Some(values).filter(|(low, high)| low <= high)
    }

    pub(in crate::codegen) fn is_settled(&self, check: &Check) -> bool {
        let holds = || {
            let (low, high, (least, most)) =
                (check[1].as_int()?, check[2].as_int()?, self.interval(&check[0])?);
            Some(low <= least && most <= high)
        };
        self.settled.contains(&std::ptr::from_ref(check)) || holds() == Some(true)
    }

    /// Whether it has one value throughout the loop, and can be evaluated before it.
    fn is_invariant(&self, survey: &Survey, control: Variable, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Const(_) => true,
            ExprKind::Load(place) => {
                self.variable_at(place) != Some(control) && self.is_steady(survey, place)
            }
            ExprKind::Unary(UnaryOp::Convert, inner) => self.is_invariant(survey, control, inner),
            ExprKind::Binary(BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply, operands) => {
                operands.iter().all(|operand| self.is_invariant(survey, control, operand))
            }
            _ => false,
        }
    }

    /// Adds `scale` times the expression to `sum`. Operations of one width wrap alike, so if the
    /// exact sum is in range, that is the expression's value.
    fn add_linear(
        &self,
        survey: &Survey,
        control: Variable,
        expr: &'p Expr,
        scale: i128,
        sum: &mut Linear<'p>,
    ) -> Option<()> {
        let is_control =
            |expr: &Expr| expr.as_place().is_some_and(|place| self.variable_at(place) == Some(control));
        let holds = |inner: &Expr| {
            self.type_interval(inner.ty)
                .zip(self.type_interval(expr.ty))
                .is_some_and(|(a, b)| b.0 <= a.0 && a.1 <= b.1)
        };
        let is_small = |expr: &Expr| {
            self.interval(expr).is_some_and(|(low, high)| low >= i32::MIN.into() && high <= u32::MAX.into())
        };
        match &expr.kind {
            _ if scale.abs() > LARGEST_FACTOR
                || sum.factor.abs() > LARGEST_FACTOR
                || sum.terms.len() >= MOST_TERMS =>
            {
                return None;
            }
            _ if is_control(expr) => sum.factor += scale,
            _ if is_small(expr) && self.is_invariant(survey, control, expr) => sum.terms.push((expr, scale)),
            ExprKind::Unary(UnaryOp::Convert, inner) if is_control(inner) && holds(inner) => {
                sum.factor += scale
            }
            ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), operands) => {
                self.add_linear(survey, control, &operands[0], scale, sum)?;
                self.add_linear(
                    survey,
                    control,
                    &operands[1],
                    if *op == BinaryOp::Add { scale } else { -scale },
                    sum,
                )?;
            }
            ExprKind::Binary(BinaryOp::Multiply, operands) => {
                let (factor, other) = operands[1]
                    .as_int()
                    .map(|factor| (factor, &operands[0]))
                    .or(operands[0].as_int().map(|factor| (factor, &operands[1])))?;
                self.add_linear(survey, control, other, scale.checked_mul(factor)?, sum)?;
            }
            _ => return None,
        }
        Some(())
    }

    /// The checks in the body that hold on every pass if they hold for `ends`, the control
    /// variable's first value and its limit; and whether they all do.
    pub(super) fn hoisted_checks(
        &mut self,
        counted: &'p CountedLoop,
        survey: &Survey,
        control: Variable,
        ends: [IntValue<'ctx>; 2],
    ) -> Built<(Vec<*const Check>, IntValue<'ctx>)> {
        let mut found = Vec::new();
        crate::ir::walk(&counted.body, &mut |node| {
            let Node::Expr(Expr { kind: ExprKind::InRange(check, _), .. }) = node else { return };
            let mut sum = Linear::default();
            let has_steady_limits = check[1..].iter().all(|limit| {
                self.is_invariant(survey, control, limit)
                    && self.interval(limit).is_some_and(|(_, most)| most <= i64::MAX.into())
            });
            if !self.is_settled(check)
                && has_steady_limits
                && self.add_linear(survey, control, &check[0], 1, &mut sum).is_some()
            {
                found.push((&**check, sum));
            }
        });
        let long = self.unit.context.i64_type();
        let mut all_hold = self.unit.context.bool_type().const_all_ones();
        for (check, sum) in &found {
            let (low, high) = (self.integer_as(&check[1], long)?, self.integer_as(&check[2], long)?);
            let mut base = long.const_zero();
            for &(term, scale) in &sum.terms {
                let term = self.integer_as(term, long)?;
                base = self.builder.build_int_add(
                    base,
                    self.builder.build_int_mul(term, long.const_int(scale as u64, false), "")?,
                    "",
                )?;
            }
            for end in ends {
                let (builder, end) = (&self.builder, self.resized(end, counted.control.ty, long)?);
                let value = builder.build_int_add(
                    builder.build_int_mul(end, long.const_int(sum.factor as u64, false), "")?,
                    base,
                    "",
                )?;
                for (a, b) in [(low, value), (value, high)] {
                    all_hold = builder.build_and(
                        all_hold,
                        builder.build_int_compare(IntPredicate::SLE, a, b, "")?,
                        "",
                    )?;
                }
            }
        }
        Ok((found.into_iter().map(|(check, _)| std::ptr::from_ref(check)).collect(), all_hold))
    }
}
