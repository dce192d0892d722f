//! `FOR`, `WHILE` and `REPEAT`.

use super::located;
use crate::check::body::{Body, Control, Hint, Operand, is_same_place};
use crate::check::{Checked, Context, Problem, Rule};
use crate::ir::build::{int, read, when};
use crate::ir::{BinaryOp, Comparison, CountedLoop, Expr, Node, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::{self, ForLoop};
use crate::types::{Kind, TypeId};

impl<'a> Body<'_, 'a> {
    fn loop_body(&mut self, body: &'a [ast::Stmt]) -> Vec<Stmt> {
        self.loop_depth += 1;
        let body = self.statements(body);
        self.loop_depth -= 1;
        body
    }

    pub(super) fn while_loop(
        &mut self,
        source: &'a ast::Expr,
        body: &'a [ast::Stmt],
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let (condition, mut body) = (self.condition(source), self.loop_body(body));
        body.insert(0, when(located(self.ir().unary(UnaryOp::Not, condition?), source), vec![Stmt::Exit]));
        out.push(Stmt::Loop { body, next: Vec::new() });
        Ok(())
    }

    pub(super) fn repeat_loop(
        &mut self,
        body: &'a [ast::Stmt],
        source: &'a ast::Expr,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let (body, until) = (self.loop_body(body), self.condition(source));
        out.push(Stmt::Loop { body, next: vec![when(located(until?, source), vec![Stmt::Exit])] });
        Ok(())
    }

    pub(super) fn for_loop(&mut self, source: &'a ForLoop, out: &mut Vec<Stmt>) -> Checked<()> {
        let span = source.control.span;
        let control =
            self.control_variable(&source.control).map(|control| self.stabilize_place(control, out));
        let Ok(control) = control else {
            [&source.start, &source.limit]
                .into_iter()
                .chain(&source.step)
                .for_each(|part| self.check_alone(part));
            let outer = self.undeclared_controls.len();
            if let ast::ExprKind::Name(name) = source.control.kind {
                self.undeclared_controls.push(name);
            }
            self.loop_body(&source.body);
            self.undeclared_controls.truncate(outer);
            return control.map(drop);
        };
        let start = self.value_for(control.ty, &source.start);
        let limit = self.loop_limit(control.ty, &source.limit);
        let step =
            source.step.as_ref().map_or(Ok(int(TypeId::DINT, 1)), |step| self.loop_step(control.ty, step));
        self.controls.push(Control { place: control.clone(), span, assigned: false });
        let mut body = self.loop_body(&source.body);
        let is_assigned = self.controls.pop().is_some_and(|control| control.assigned);
        if let Some((low, high)) = self.defs.limits_of(self.types, control.ty) {
            let checked = self.ir().checking(self.defs.subrange_check(span)).within(
                read(control.clone()),
                (low, high),
                span,
                |value| format!("value {value} is outside {low}..{high}"),
            );
            body.insert(0, Stmt::Evaluate(checked));
        }
        let counted = CountedLoop { control, start: start?, limit: limit?, step: step?, body };
        if let Some((start, (limit, step))) =
            counted.start.as_int().zip(counted.limit.as_int().zip(counted.step.as_int()))
            && (limit - start).signum() != -step.signum()
        {
            // The last pass is sure to come.
            self.decls().require_in_subrange(
                limit - (limit - start) % step,
                counted.control.ty,
                source.limit.span,
            )?;
        }
        if self.has(Rule::LiveLoops) && (is_assigned || !self.is_countable(&counted)) {
            self.live_loop(counted, span, out);
        } else {
            out.push(Stmt::For(Box::new(counted)));
        }
        Ok(())
    }

    fn control_variable(&mut self, source: &'a ast::Expr) -> Checked<Place> {
        let place = self.writable_place(source)?;
        let problem = |cx: &Self| Problem::BadControl { ty: cx.show(place.ty) };
        match self.types.base_kind(place.ty) {
            Kind::Int { .. } => {}
            Kind::Bits { .. } if matches!(self.types.kind(place.ty), Kind::Named { .. }) => {}
            Kind::Bits { .. } | Kind::Enum(_) => {
                self.permit(Rule::ArithmeticOnBitStrings, source.span, problem)?
            }
            _ => return self.error(source.span, problem(self)),
        }
        Ok(place)
    }

    /// The limit is compared, not stored, so it is not cut: `0 TO count - 1` has no pass for an
    /// unsigned count of 0.
    fn loop_limit(&mut self, control: TypeId, source: &'a ast::Expr) -> Checked<Expr> {
        let limit = self.value(source, Hint::Stored(control))?;
        if self.types.is_real(limit.ty) || (limit.expr.as_const().is_some() && limit.expr.ty == limit.ty) {
            return self.coerce(limit, self.types.base(control), source.span);
        }
        let (base, uncut) = (self.types.base(control), limit.expr.clone());
        let holds_both = |ty: &TypeId| {
            [base, uncut.ty].iter().all(|&each| {
                self.types.fits(self.types.range_of(each).0, *ty)
                    && self.types.fits(self.types.range_of(each).1, *ty)
            })
        };
        let wide = [base, TypeId::DINT, TypeId::LINT, TypeId::ULINT]
            .into_iter()
            .find(holds_both)
            .filter(|_| self.types.is_integral(limit.ty));
        if self.has(Rule::LooseConversions)
            && let Some(wide) = wide
        {
            return Ok(self.ir().cast(uncut, wide));
        }
        let converted = self.coerce(Operand { untyped: false, ..limit }, base, source.span)?;
        Ok(wide.map_or(converted, |wide| self.ir().cast(uncut, wide)))
    }

    /// A step may be negative even if the control variable cannot be.
    fn loop_step(&mut self, control: TypeId, source: &'a ast::Expr) -> Checked<Expr> {
        let step = self.integer(source, Hint::Stored(control))?;
        let (low, high) = self.types.range_of(control);
        match step.expr.as_int() {
            Some(0) => self.error(source.span, Problem::ZeroStep),
            Some(step) if step.abs() > high - low => {
                let ty = self.types.base(control);
                Err(self.decls().does_not_fit(source.span, step, ty))
            }
            Some(_) => Ok(step.expr),
            None => {
                let step = if self.types.width(step.ty) > self.types.width(control) {
                    self.coerce(
                        step.clone(),
                        TypeId::integer(self.types.width(control), self.types.range_of(step.ty).0 < 0),
                        source.span,
                    )?
                } else {
                    self.truncate_to_own_type(step)
                };
                Ok(self.ir().non_zero(step, source.span, "the step of a FOR loop is 0"))
            }
        }
    }

    /// Whether counting the passes beforehand gives the same as looking on each.
    fn is_countable(&self, counted: &CountedLoop) -> bool {
        let leaves_control = |place: &Place| self.are_apart(place, &counted.control);
        counted.limit.as_const().is_some()
            && counted.step.as_const().is_some()
            && !counted.body.iter().any(|statement| Node::Stmt(statement).may_have_effect(leaves_control))
    }

    /// Whether two places are sure to share no byte, going by how they are written.
    fn are_apart(&self, a: &Place, b: &Place) -> bool {
        let is_global = |place: &Place| matches!(place.root().kind, PlaceKind::Global(_));
        let is_known =
            |place: &Place| matches!(place.root().kind, PlaceKind::Local(_) | PlaceKind::Global(_));
        if !is_known(a) || !is_known(b) {
            return self.is_temporary(a);
        }
        if !is_same_place(a.root(), b.root()) {
            // An instance is a global only if that holds one.
            let is_plain_global =
                |place: &Place| is_global(place) && !self.types.contents(place.root().ty).instance;
            let differ =
                |a: &Place, b: &Place| self.owns(a) || (is_plain_global(a) && self.is_this(b.root()));
            return differ(a, b) || differ(b, a) || (is_global(a) && is_global(b));
        }
        // The bytes of the innermost part that has a fixed place.
        let extent = |place: &Place| {
            let fixed =
                place.outwards().find_map(|part| Some((part.offset(self.types)?, self.types.size(part.ty))));
            fixed.map_or(0..u64::MAX, |(offset, size)| offset..offset + size)
        };
        let (a, b) = (extent(a), extent(b));
        a.end <= b.start || b.end <= a.start
    }

    /// CODESYS reads the limit, the step and the control variable on each pass.
    fn live_loop(
        &mut self,
        CountedLoop { control, start, limit, step, mut body }: CountedLoop,
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        let (mut head, ty) = (vec![Stmt::At(span)], control.ty);
        out.push(Stmt::Assign(control.clone(), start));
        // The body may have changed the step by the time it is added. One that makes a call is evaluated once a pass.
        let latest = Some(step.clone()).filter(|step| !self.has_effects(Node::Expr(step)));
        let (limit, step) = (self.stabilize_value(limit, &mut head), self.stabilize_value(step, &mut head));
        let is_beyond = |cx: &mut Self, value: Expr, limit: Expr, step: &Expr| {
            let (below, above) = (
                cx.compare(Comparison::Less, value.clone(), limit.clone()),
                cx.compare(Comparison::Greater, value, limit),
            );
            cx.ir().conditional(cx.ir().compare_with(Comparison::Less, step.clone(), 0), below, above)
        };
        let is_done = is_beyond(self, self.ir().cast(read(control.clone()), limit.ty), limit, &step);
        head.push(when(is_done, vec![Stmt::Exit]));
        body.splice(0..0, head);
        let mut next = vec![Stmt::At(span)];
        let step = latest.map_or(step, |step| self.stabilize_value(step, &mut next));
        let old = self.stabilize_value(read(control.clone()), &mut next);
        let new = self.stabilize_value(
            self.ir().binary(BinaryOp::Add, old.clone(), self.ir().cast(step.clone(), ty)),
            &mut next,
        );
        next.push(Stmt::Assign(control, new.clone()));
        let has_wrapped = is_beyond(self, old, new, &step);
        next.push(when(has_wrapped, vec![Stmt::Exit]));
        out.push(Stmt::Loop { body, next });
    }
}
