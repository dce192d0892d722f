//! Indexes that a loop keeps in range by itself, as a ring buffer's head is.
//!
//! If a pass that starts with such a variable inside an array's bounds also ends so, one check
//! before the loop serves for all of them.

use inkwell::values::IntValue;

use super::Interval;
use crate::codegen::Built;
use crate::codegen::analysis::{Effects, Footprint};
use crate::codegen::function::Emitter;
use crate::ir::{Comparison, Expr, ExprKind, Node, Place, Stmt, UnaryOp};

/// The values that the variable can have at a point; `None` if the point is never reached.
type State = Option<Interval>;

/// An attempt to prove that one variable stays in one interval.
struct Proof {
    variable: Footprint,
    invariant: Interval,
    /// The checks that pass if it does.
    checks: Vec<*const Expr>,
    has_failed: bool,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Notes the checks that such variables satisfy, and returns whether all the
    /// variables start in range.
    pub(super) fn hoist_by_induction(
        &mut self,
        body: &'p [Stmt],
        effects: &Effects<'p>,
    ) -> Built<IntValue<'ctx>> {
        let mut all_hold = self.unit.context.bool_type().const_all_ones();
        for (place, invariant) in self.varying_indexes(body, effects) {
            let variable = self.scope.footprint(place);
            let mut proof = Proof { variable, invariant, checks: Vec::new(), has_failed: false };
            let end = self.follow(body, Some(invariant), &mut proof);
            proof.require_invariant(end);
            if proof.has_failed || proof.checks.is_empty() {
                continue;
            }
            let value = self.slot(place).and_then(|slot| self.load(&slot))?.into_int_value();
            let [low, span] = [invariant.0, invariant.1 - invariant.0]
                .map(|each| value.get_type().const_int(each as u64, false));
            all_hold = self.builder.build_and(all_hold, self.is_within(value, low, span)?, "")?;
            self.guarded.extend(proof.checks);
        }
        Ok(all_hold)
    }

    /// The variables that the body checks and assigns, by name alone, each with its first check's limits.
    fn varying_indexes(&self, body: &'p [Stmt], effects: &Effects<'p>) -> Vec<(&'p Place, Interval)> {
        let mut found: Vec<(&Place, Interval)> = Vec::new();
        crate::ir::walk(body, &mut |node| {
            let Node::Expr(expr @ Expr { kind: ExprKind::InRange(check, _), .. }) = node else { return };
            let (Some(place), Some(low), Some(high)) =
                (check[0].as_place(), check[1].as_int(), check[2].as_int())
            else {
                return;
            };
            let footprint = self.scope.footprint(place);
            let is_candidate = !self.is_proven(expr)
                && low <= high
                && !self.is_temporary(place)
                && self.is_readable_before_loop(place)
                && self.counters.iter().all(|(counter, _)| *counter != footprint)
                && found.iter().all(|(known, _)| self.scope.footprint(known) != footprint)
                && effects.writes().all(|write| {
                    write.footprint == footprint || !self.scope.may_alias(&write.footprint, &footprint)
                });
            found.extend(is_candidate.then_some((place, (low, high))));
        });
        found
    }

    /// The state after the statements.
    fn follow(&mut self, statements: &'p [Stmt], mut state: State, proof: &mut Proof) -> State {
        for statement in statements {
            state = match statement {
                Stmt::Assign(place, value) if self.is_variable(place, proof) => {
                    let values =
                        self.assuming(state?, proof, Node::Expr(value), |emitter| emitter.interval(value));
                    proof.has_failed |= values.is_none();
                    values
                }
                Stmt::If { branches, otherwise } => {
                    let mut ends = Vec::new();
                    for (condition, body) in branches {
                        let Some(values) = state else { break };
                        let [then, rest] = self.assuming(values, proof, Node::Expr(condition), |emitter| {
                            [true, false].map(|holds| emitter.refined(values, condition, holds))
                        });
                        ends.push(self.follow(body, then, proof));
                        state = rest;
                    }
                    ends.push(self.follow(otherwise, state, proof));
                    ends.into_iter().flatten().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
                }
                Stmt::Exit | Stmt::Return => None,
                other => {
                    if Node::Stmt(other).any(|node| matches!(node, Node::Stmt(Stmt::Continue))) {
                        proof.require_invariant(state);
                    }
                    self.assuming(state?, proof, Node::Stmt(other), |_| state)
                }
            };
        }
        state
    }

    fn is_variable(&self, place: &Place, proof: &Proof) -> bool {
        self.is_readable_before_loop(place) && self.scope.footprint(place) == proof.variable
    }

    /// Notes the checks in `node` that pass when the variable has these values, and asks `question` then.
    fn assuming<T>(
        &mut self,
        values: Interval,
        proof: &mut Proof,
        node: Node<'p>,
        question: impl FnOnce(&Self) -> T,
    ) -> T {
        let mut open = Vec::new();
        node.walk(&mut |node| match node {
            Node::Expr(expr @ Expr { kind: ExprKind::InRange(..), .. }) if !self.is_proven(expr) => {
                open.push(expr)
            }
            Node::Stmt(Stmt::For(_) | Stmt::Loop { .. }) => proof.has_failed = true,
            Node::Stmt(Stmt::Assign(place, _) | Stmt::Initialize(place, _)) => {
                proof.has_failed |= self.scope.footprint(place) == proof.variable
            }
            _ => {}
        });
        self.counters.push((proof.variable, values));
        proof.checks.extend(open.into_iter().filter(|check| self.is_proven(check)).map(std::ptr::from_ref));
        let answer = question(self);
        self.counters.pop();
        answer
    }

    /// Those of the values of the last counter for which the condition comes out as `holds`.
    fn refined(&self, values: Interval, condition: &Expr, holds: bool) -> State {
        let operands = match &condition.kind {
            ExprKind::After(_, inner) => return self.refined(values, inner, holds),
            ExprKind::Unary(UnaryOp::Not, inner) => return self.refined(values, inner, !holds),
            ExprKind::Compare(comparison, operands) => Some((*comparison, operands)),
            _ => None,
        };
        let narrowed = operands.and_then(|(comparison, operands)| {
            let (tested, bound) = (super::counted::unconverted(&operands[0]), operands[1].as_int()?);
            let place = tested.as_place().filter(|place| self.is_readable_before_loop(place))?;
            let is_variable = self.counters.last()?.0 == self.scope.footprint(place);
            (is_variable && self.interval(&operands[0])? == values).then_some(())?;
            use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
            Some(match (comparison, holds) {
                (Less, true) | (GreaterOrEqual, false) => (values.0, bound - 1),
                (LessOrEqual, true) | (Greater, false) => (values.0, bound),
                (Greater, true) | (LessOrEqual, false) => (bound + 1, values.1),
                (GreaterOrEqual, true) | (Less, false) => (bound, values.1),
                (Equal, true) | (NotEqual, false) => (bound, bound),
                _ => (values.0 + i128::from(values.0 == bound), values.1 - i128::from(values.1 == bound)),
            })
        });
        let (low, high) = narrowed.unwrap_or(values);
        Some((low.max(values.0), high.min(values.1))).filter(|(low, high)| low <= high)
    }
}

impl Proof {
    fn require_invariant(&mut self, state: State) {
        self.has_failed |= state.is_some_and(|(low, high)| low < self.invariant.0 || high > self.invariant.1);
    }
}
