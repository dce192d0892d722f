//! The operands of a loop whose passes can be counted before it starts.

use crate::codegen::analysis::{Access, is_same_place};
use crate::codegen::function::Emitter;
use crate::ir::{BinaryOp, Comparison, CountedLoop, Expr, ExprKind, Node, Place, Stmt, UnaryOp};

/// A [`CountedLoop`], or a plain loop that does what one would.
pub(in crate::codegen) struct Counted<'p> {
    pub control: &'p Place,
    /// `None` if all that is known is that the control variable holds it.
    pub start: Option<&'p Expr>,
    /// The control variable holds its first value already.
    pub is_started: bool,
    pub limit: &'p Expr,
    /// The loop stops short of the limit.
    pub is_exclusive: bool,
    pub step: Step<'p>,
    pub body: &'p [Stmt],
}

#[derive(Clone, Copy)]
pub(in crate::codegen) enum Step<'p> {
    Constant(i128),
    Computed(&'p Expr),
}

impl<'p> From<&'p CountedLoop> for Counted<'p> {
    fn from(CountedLoop { control, start, limit, step, body }: &'p CountedLoop) -> Self {
        let step = step.as_int().map_or(Step::Computed(step), Step::Constant);
        Self { control, start: Some(start), is_started: false, limit, is_exclusive: false, step, body }
    }
}

impl<'p> Emitter<'_, '_, 'p> {
    /// The loop as a counted one, if it steps a variable to a limit and its body changes neither.
    pub(super) fn recover_counted(
        &self,
        previous: Option<&'p Stmt>,
        body: &'p [Stmt],
        next: &'p [Stmt],
    ) -> Option<Counted<'p>> {
        let counted = if next.is_empty() {
            self.match_while(previous, body)
        } else {
            self.match_live_for(previous?, body, next)
        }?;
        let Counted { control, limit, .. } = counted;
        let (mut effects, footprint) =
            (self.scope.effects_of(&[counted.body]), self.scope.footprint(control));
        let is_counted =
            footprint.exact.is_some() && !control.is_part() && !self.scope.may_write(&effects, &footprint);
        self.scope.note_access(control, true, &mut effects);
        let of_limit = self.scope.effects_of_value(limit);
        let is_invariant =
            |access: &Access| !access.is_write && !self.scope.may_write(&effects, &access.footprint);
        let (own, wide) = (self.type_interval(control.ty)?, self.type_interval(limit.ty)?);
        let is_comparable = wide.0 <= own.0 && own.1 <= wide.1;
        (is_counted && is_comparable && !of_limit.has_call && of_limit.accesses.iter().all(is_invariant))
            .then_some(counted)
    }

    /// `WHILE i <= limit DO … i := i + 1; END_WHILE`, and its like, if `i` cannot wrap. A loop that
    /// can be left early is not vectorised, and runs better as it is written.
    fn match_while(&self, previous: Option<&'p Stmt>, body: &'p [Stmt]) -> Option<Counted<'p>> {
        let [test, body @ .., Stmt::Assign(control, sum)] = body else { return None };
        let ExprKind::Unary(UnaryOp::Not, condition) = &without_marks(exit_condition(test)?).kind else {
            return None;
        };
        let ExprKind::Compare(comparison, operands) = &condition.kind else { return None };
        let ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), terms) = &unconverted(sum).kind
        else {
            return None;
        };
        let step = terms[1].as_int()?.checked_mul(if *op == BinaryOp::Add { 1 } else { -1 })?;
        let ([tested, limit], (lowest, highest)) = (&**operands, self.type_interval(control.ty)?);
        let (least, most) = self.interval(limit)?;
        let (is_exclusive, stays_in_range) = match comparison {
            Comparison::LessOrEqual => (false, step > 0 && most + step <= highest),
            Comparison::Less => (true, step > 0 && most - 1 + step <= highest),
            Comparison::GreaterOrEqual => (false, step < 0 && least + step >= lowest),
            Comparison::Greater => (true, step < 0 && least + 1 + step >= lowest),
            _ => return None,
        };
        let is_stepped = [tested, &terms[0]].into_iter().all(|value| is_load_of(unconverted(value), control))
            && self.types.size(terms[0].ty) >= self.types.size(control.ty)
            && step.abs() <= highest
            && !body.iter().any(|each| {
                Node::Stmt(each)
                    .any(|node| matches!(node, Node::Stmt(Stmt::Continue | Stmt::Exit | Stmt::Return)))
            });
        let start = match previous {
            Some(Stmt::Assign(place, start)) if is_same_place(place, control) => Some(start),
            _ => None,
        };
        let step = Step::Constant(step);
        (is_stepped && stays_in_range).then_some(Counted {
            control,
            start,
            is_started: true,
            limit,
            is_exclusive,
            step,
            body,
        })
    }

    /// A `FOR` of the `codesys` dialect, which reads its limit and its control variable on each pass.
    fn match_live_for(&self, previous: &'p Stmt, body: &'p [Stmt], next: &'p [Stmt]) -> Option<Counted<'p>> {
        let Stmt::Assign(control, start) = previous else { return None };
        let (limit, comparison, body) = match body {
            [Stmt::At(_), Stmt::Assign(held, limit), test, rest @ ..] => {
                let (comparison, compared) = exit_test(test, control)?;
                is_load_of(compared, held).then_some((limit, comparison, rest))?
            }
            [Stmt::At(_), test, rest @ ..] => {
                exit_test(test, control).map(|(comparison, limit)| (limit, comparison, rest))?
            }
            _ => return None,
        };
        let (low, high) = self.type_interval(control.ty)?;
        let (step, modulus) = (step_of(next, control, comparison)?, high - low + 1);
        let step = match comparison {
            Comparison::Greater => step.rem_euclid(modulus),
            Comparison::Less => -(-step).rem_euclid(modulus),
            _ => return None,
        };
        let (start, is_moving, step) = (Some(start), step != 0, Step::Constant(step));
        is_moving.then_some(Counted {
            control,
            start,
            is_started: true,
            limit,
            is_exclusive: false,
            step,
            body,
        })
    }
}

pub(super) fn unconverted(value: &Expr) -> &Expr {
    if let ExprKind::Unary(UnaryOp::Convert, inner) = &value.kind { inner } else { value }
}

fn without_marks(value: &Expr) -> &Expr {
    match &value.kind {
        ExprKind::After(marks, inner) if marks.iter().all(|mark| matches!(mark, Stmt::At(_))) => inner,
        _ => value,
    }
}

fn is_load_of(expr: &Expr, place: &Place) -> bool {
    expr.as_place().is_some_and(|loaded| is_same_place(loaded, place))
}

/// The condition of `IF … THEN EXIT`.
fn exit_condition(statement: &Stmt) -> Option<&Expr> {
    let Stmt::If { branches, otherwise } = statement else { return None };
    match &branches[..] {
        [(condition, then)] if otherwise.is_empty() && matches!(then[..], [Stmt::Exit]) => Some(condition),
        _ => None,
    }
}

/// `IF a > b THEN EXIT`, with any comparison.
fn exit_if(statement: &Stmt) -> Option<(Comparison, &[Expr; 2])> {
    match &exit_condition(statement)?.kind {
        ExprKind::Compare(comparison, operands) => Some((*comparison, operands)),
        _ => None,
    }
}

/// `IF control > limit THEN EXIT`: the comparison and the limit.
fn exit_test<'p>(statement: &'p Stmt, control: &Place) -> Option<(Comparison, &'p Expr)> {
    let (comparison, [value, limit]) = exit_if(statement)?;
    is_load_of(unconverted(value), control).then_some((comparison, limit))
}

/// The constant that `next` adds to the control variable, if it then leaves when the sum has wrapped.
fn step_of(next: &[Stmt], control: &Place, direction: Comparison) -> Option<i128> {
    let [Stmt::At(_), Stmt::Assign(old, read), Stmt::Assign(new, sum), Stmt::Assign(target, stored), test] =
        next
    else {
        return None;
    };
    let (ExprKind::Binary(BinaryOp::Add, terms), (comparison, [before, after])) = (&sum.kind, exit_if(test)?)
    else {
        return None;
    };
    let loads = [(read, control), (&terms[0], old), (stored, new), (before, old), (after, new)];
    let is_step = comparison == direction
        && is_same_place(target, control)
        && loads.into_iter().all(|(value, place)| is_load_of(value, place));
    terms[1].as_int().filter(|_| is_step)
}
