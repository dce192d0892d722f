//! Checks that a loop's own range proves: when compiling, or once before the loop.

use inkwell::IntPredicate;
use inkwell::values::IntValue;
use rustc_hash::FxHashMap;

use super::{Counted, Step};
use crate::codegen::Built;
use crate::codegen::analysis::{Effects, Footprint};
use crate::codegen::function::Emitter;
use crate::ir::{BinaryOp, Expr, ExprKind, LocalId, Measure, Node, Place, PlaceKind, Stmt, Text, UnaryOp};
use crate::types::TypeId;

/// The values from the first to the second.
pub(in crate::codegen) type Interval = (i128, i128);

/// With factors and terms this small, and few of them, a sum cannot overflow 64 bits.
const LARGEST_FACTOR: i128 = 1 << 20;
const MOST_TERMS: usize = 8;

/// `factor * control + terms`, each term an invariant expression with its own factor.
#[derive(Default)]
struct Linear<'p> {
    factor: i128,
    terms: Vec<(&'p Expr, i128)>,
}

/// What is known of each pass of a counted loop.
#[derive(Clone, Copy)]
struct Pass<'a, 'p> {
    effects: &'a Effects<'p>,
    control: Footprint,
    /// The temporaries that the body assigns, with their values; `None` if one has several.
    temporaries: &'a FxHashMap<LocalId, Option<&'p Expr>>,
}

impl<'p> Pass<'_, 'p> {
    /// An expression with the same value, behind any temporaries and checks.
    fn resolve(&self, expr: &'p Expr) -> &'p Expr {
        let inner = match &expr.kind {
            ExprKind::InRange(check, _) => Some(&check[0]),
            ExprKind::Load(place) => match place.kind {
                PlaceKind::Local(local) => self.temporaries.get(&local).copied().flatten(),
                _ => None,
            },
            _ => None,
        };
        inner.map_or(expr, |inner| self.resolve(inner))
    }
}

/// A condition that holds on every pass if it holds on the first and the last.
struct Monotonic<'p> {
    /// The `InRange` that it makes needless, or the position that it puts inside a string.
    subject: &'p Expr,
    value: Linear<'p>,
    limits: Limits<'p>,
}

enum Limits<'p> {
    Between(&'p Expr, &'p Expr),
    /// The first positions of a string, as far as they take one unit each.
    PositionsOf(&'p Expr, Measure),
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// The values of an integer type.
    pub(in crate::codegen) fn type_interval(&self, ty: TypeId) -> Option<Interval> {
        self.types.scalar(ty)?.range()
    }

    /// The values that an integer can have, going by its type and the loops around it.
    pub(in crate::codegen) fn interval(&self, expr: &Expr) -> Option<Interval> {
        let whole = self.type_interval(expr.ty)?;
        let narrowed = match &expr.kind {
            ExprKind::Const(_) => expr.as_int().map(|value| (value, value)),
            ExprKind::Load(place) if !self.counters.is_empty() && !place.is_part() => {
                let footprint = self.scope.footprint(place);
                self.counters.iter().find(|(counter, _)| *counter == footprint).map(|&(_, values)| values)
            }
            ExprKind::Binary(
                op @ (BinaryOp::And | BinaryOp::Remainder | BinaryOp::Min | BinaryOp::Max),
                operands,
            ) => {
                let ((a, b), (c, d)) = (self.interval(&operands[0])?, self.interval(&operands[1])?);
                match op {
                    BinaryOp::Min => Some((a.min(c), b.min(d))),
                    BinaryOp::Max => Some((a.max(c), b.max(d))),
                    BinaryOp::And => {
                        [(a, b), (c, d)].into_iter().filter(|side| side.0 >= 0).map(|side| (0, side.1)).min()
                    }
                    _ => (c > 0).then(|| (a.clamp(1 - d, 0), b.clamp(0, d - 1))),
                }
            }
            ExprKind::Text(operation) => match &**operation {
                Text::Length { text, .. } | Text::Find { text, .. } => {
                    self.types.as_string(text.ty).map(|(_, capacity)| (0, capacity.into()))
                }
                _ => None,
            },
            ExprKind::InRange(check, _) => {
                let ((least, most), (low, _), (_, high)) =
                    (self.interval(&check[0])?, self.interval(&check[1])?, self.interval(&check[2])?);
                Some((least.max(low), most.min(high))).filter(|(low, high)| low <= high)
            }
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
    pub(super) fn course_interval(&self, counted: &Counted) -> Option<Interval> {
        let step = match counted.step {
            Step::Constant(step) => (step, step),
            Step::Computed(step) => self.interval(step)?,
        };
        let start =
            counted.start.map_or(self.type_interval(counted.control.ty), |start| self.interval(start))?;
        let (limit, short) = (self.interval(counted.limit)?, i128::from(counted.is_exclusive));
        let values = if step.0 >= 0 {
            (start.0, limit.1 - short)
        } else if step.1 <= 0 {
            (limit.0 + short, start.1)
        } else {
            return None;
        };
        Some(values).filter(|(low, high)| low <= high)
    }

    /// Whether an `InRange` or a `NonZero` is sure to pass where it stands.
    pub(in crate::codegen) fn is_proven(&self, check: &Expr) -> bool {
        self.guarded.contains(&std::ptr::from_ref(check)) || self.is_proven_on_every_path(check)
    }

    /// Whether it would also pass if the conditions around it did not hold.
    pub(in crate::codegen) fn is_proven_on_every_path(&self, check: &Expr) -> bool {
        let holds = || {
            let ExprKind::InRange(check, _) = &check.kind else { return None };
            let (low, high, (least, most)) =
                (check[1].as_int()?, check[2].as_int()?, self.interval(&check[0])?);
            Some(low <= least && most <= high)
        };
        self.hoisted.contains(&std::ptr::from_ref(check)) || holds() == Some(true)
    }

    /// Whether it is a whole scalar at a fixed address, which is there to be read.
    pub(super) fn is_readable_before_loop(&self, place: &Place) -> bool {
        !matches!(place.kind, PlaceKind::Part { .. } | PlaceKind::After { .. })
            && self.scope.footprint(place).exact.is_some()
            && self.scope.is_dereferenceable(place)
    }

    /// Whether the place lies in a local that the checker made.
    pub(in crate::codegen) fn is_temporary(&self, place: &Place) -> bool {
        matches!(place.root().kind, PlaceKind::Local(local) if self.scope.is_temporary(local))
    }

    /// Whether it has one value throughout the loop, and can be evaluated before it.
    fn is_invariant(&self, effects: &Effects, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Const(_) => true,
            ExprKind::Load(place) => {
                self.is_readable_before_loop(place)
                    && !self.scope.may_write(effects, &self.scope.footprint(place))
            }
            ExprKind::Text(operation) => {
                matches!(&**operation, Text::Length { text, measure } if self.is_measured(text, *measure))
            }
            ExprKind::Unary(UnaryOp::Convert, inner) => self.is_invariant(effects, inner),
            ExprKind::Binary(BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply, operands) => {
                operands.iter().all(|operand| self.is_invariant(effects, operand))
            }
            _ => false,
        }
    }

    /// Adds `scale` times the expression to `sum`. Operations of one width wrap alike, so if the
    /// exact sum is in range, that is the expression's value.
    fn add_linear(
        &self,
        pass: &Pass<'_, 'p>,
        expr: &'p Expr,
        scale: i128,
        sum: &mut Linear<'p>,
    ) -> Option<()> {
        let (Pass { effects, control, .. }, expr) = (*pass, pass.resolve(expr));
        let is_control = |expr: &Expr| {
            expr.as_place().is_some_and(|place| !place.is_part() && self.scope.footprint(place) == control)
        };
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
            _ if is_small(expr) && self.is_invariant(effects, expr) => sum.terms.push((expr, scale)),
            ExprKind::Unary(UnaryOp::Convert, inner) if is_control(pass.resolve(inner)) && holds(inner) => {
                sum.factor += scale
            }
            ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), operands) => {
                self.add_linear(pass, &operands[0], scale, sum)?;
                self.add_linear(pass, &operands[1], if *op == BinaryOp::Add { scale } else { -scale }, sum)?;
            }
            ExprKind::Binary(BinaryOp::Multiply, operands) => {
                let (factor, other) = operands[1]
                    .as_int()
                    .map(|factor| (factor, &operands[0]))
                    .or(operands[0].as_int().map(|factor| (factor, &operands[1])))?;
                self.add_linear(pass, other, scale.checked_mul(factor)?, sum)?;
            }
            _ => return None,
        }
        Some(())
    }

    /// The value as a linear function of the control variable, which is right if it lies in `limits`.
    fn linear(&self, pass: &Pass<'_, 'p>, value: &'p Expr, (low, high): Interval) -> Option<Linear<'p>> {
        let mut value = pass.resolve(value);
        // A sum that fits the narrower type has not wrapped in it.
        while let ExprKind::Unary(UnaryOp::Convert, inner) = &value.kind
            && self.type_interval(inner.ty).is_some_and(|(least, most)| least <= low && high <= most)
        {
            value = pass.resolve(inner);
        }
        let mut sum = Linear::default();
        self.add_linear(pass, value, 1, &mut sum).map(|()| sum)
    }

    fn monotonic(&self, pass: &Pass<'_, 'p>, expr: &'p Expr) -> Option<Monotonic<'p>> {
        match &expr.kind {
            ExprKind::InRange(check, _) if !self.is_proven(expr) => {
                let [value, low, high] = &**check;
                let limits = (self.interval(low)?.0, self.interval(high)?.1);
                let is_fixed = [low, high].iter().all(|limit| self.is_invariant(pass.effects, limit));
                let value =
                    self.linear(pass, value, limits).filter(|_| is_fixed && limits.1 <= i64::MAX.into())?;
                Some(Monotonic { subject: expr, value, limits: Limits::Between(low, high) })
            }
            ExprKind::Text(operation) => match &**operation {
                Text::Middle { text, count, position, measure }
                    if count.as_int() == Some(1) && self.is_measured(text, *measure) =>
                {
                    let value = self.linear(pass, position, (1, self.types.as_string(text.ty)?.1.into()))?;
                    Some(Monotonic { subject: position, value, limits: Limits::PositionsOf(text, *measure) })
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn temporaries(&self, body: &'p [Stmt]) -> FxHashMap<LocalId, Option<&'p Expr>> {
        let (mut values, mut read) = (FxHashMap::default(), Vec::new());
        let local_of = |node| match node {
            Node::Place(&Place { kind: PlaceKind::Local(local), .. }) => Some(local),
            _ => None,
        };
        crate::ir::walk(body, &mut |node| {
            read.extend(local_of(node));
            if let Node::Stmt(Stmt::Assign(place, value)) = node
                && let PlaceKind::Local(local) = place.root().kind
                && self.is_temporary(place)
                && !self.scope.is_lent(local)
            {
                let is_whole = matches!(place.kind, PlaceKind::Local(_));
                // A temporary that is read before it is assigned carries a value from the pass before.
                let is_carried =
                    read.contains(&local) || Node::Expr(value).any(|node| local_of(node) == Some(local));
                values
                    .entry(local)
                    .and_modify(|known| *known = None)
                    .or_insert((is_whole && !is_carried).then_some(value));
            }
        });
        values
    }

    /// The checks in the body that pass every time if they do for `ends`, the control variable's
    /// first value and its limit; and whether they all do.
    pub(super) fn hoisted_checks(
        &mut self,
        counted: &Counted<'p>,
        effects: &Effects<'p>,
        control: Footprint,
        ends: [IntValue<'ctx>; 2],
    ) -> Built<(Vec<*const Expr>, IntValue<'ctx>)> {
        let pass = Pass { effects, control, temporaries: &self.temporaries(counted.body) };
        let (mut found, mut not_zero) = (Vec::new(), Vec::new());
        crate::ir::walk(counted.body, &mut |node| match node {
            Node::Expr(expr @ Expr { kind: ExprKind::NonZero(value, _), .. }) => {
                not_zero.extend(self.is_invariant(effects, value).then_some((expr, &**value)))
            }
            Node::Expr(expr) => found.extend(self.monotonic(&pass, expr)),
            _ => {}
        });
        let mut all_hold = self.unit.context.bool_type().const_all_ones();
        for &(_, value) in &not_zero {
            let value = self.scalar(value)?;
            all_hold = self.builder.build_and(all_hold, self.is_not_zero(value)?, "")?;
        }
        for condition in &found {
            let holds = self.holds_at(condition, ends, counted.control.ty)?;
            all_hold = self.builder.build_and(all_hold, holds, "")?;
        }
        let subjects = found.iter().map(|each| each.subject).chain(not_zero.iter().map(|(check, _)| *check));
        Ok((subjects.map(std::ptr::from_ref).collect(), all_hold))
    }

    /// Whether the condition holds when the control variable, of type `ty`, has each of these values.
    fn holds_at(
        &mut self,
        condition: &Monotonic<'p>,
        ends: [IntValue<'ctx>; 2],
        ty: TypeId,
    ) -> Built<IntValue<'ctx>> {
        let long = self.unit.context.i64_type();
        let (low, high) = match condition.limits {
            Limits::Between(low, high) => (self.integer_as(low, long)?, self.integer_as(high, long)?),
            Limits::PositionsOf(text, measure) => {
                let last = self.single_unit_positions(text, measure)?;
                (long.const_int(1, false), self.builder.build_int_z_extend_or_bit_cast(last, long, "")?)
            }
        };
        let mut base = long.const_zero();
        for &(term, scale) in &condition.value.terms {
            let term = self.integer_as(term, long)?;
            let scaled = self.builder.build_int_mul(term, long.const_int(scale as u64, false), "")?;
            base = self.builder.build_int_add(base, scaled, "")?;
        }
        let (builder, factor) = (&self.builder, long.const_int(condition.value.factor as u64, false));
        let mut holds = self.unit.context.bool_type().const_all_ones();
        for end in ends {
            let value = builder.build_int_add(
                builder.build_int_mul(self.resized(end, ty, long)?, factor, "")?,
                base,
                "",
            )?;
            for (a, b) in [(low, value), (value, high)] {
                holds =
                    builder.build_and(holds, builder.build_int_compare(IntPredicate::SLE, a, b, "")?, "")?;
            }
        }
        Ok(holds)
    }
}
