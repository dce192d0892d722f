//! Statements.

use std::ops::RangeInclusive;

use super::calls::printing_result;
use super::{Allowed, Generator};
use crate::random::model::Machine;
use crate::random::tree::{Action, Expression, For, Operator, Place, Statement};
use crate::random::types::{BIT_STRINGS, LREAL, Range, Section, Shape, Type, Value};

impl Generator {
    pub(super) fn statements(&mut self, count: RangeInclusive<u32>, nesting: u32) -> Vec<Statement> {
        (0..self.random.u32(count)).flat_map(|_| self.statement(nesting)).collect()
    }

    /// One statement, perhaps with another that resets its counter or prints its target.
    pub(super) fn statement(&mut self, nesting: u32) -> Vec<Statement> {
        let action = match self.random.u32(if nesting == 0 { 22..100 } else { 0..100 }) {
            0..6 => {
                let condition = self.exactly(&Type::Bool, 2);
                Some(Action::If(
                    condition,
                    self.statements(1..=1, nesting - 1),
                    self.statements(0..=1, nesting - 1),
                ))
            }
            6..10 => Some(self.case()),
            10..19 => Some(self.counted_loop(nesting - 1)),
            19..22 => return self.conditional_loop(nesting - 1),
            22..30 => self.jump(),
            30..48 => self.call(|_| true, 2).map(printing_result),
            48..52 => self.set_character(),
            52..58 => Some(self.allowing(Allowed::Constants, Self::print)),
            58..68 => Some(self.print()),
            _ => None,
        };
        let action = action.or_else(|| self.assignment()).unwrap_or_else(|| self.print());
        // A value that is overwritten unseen would test nothing.
        let echo = match &action {
            Action::Assign(place, _) if !place.ty.is_aggregate() && self.percent(50) => {
                Some(Action::Print(vec![place.clone().read()]))
            }
            _ => None,
        };
        [action].into_iter().chain(echo).map(|action| self.labelled(action)).collect()
    }

    fn print(&mut self) -> Action {
        let values = (0..self.random.u32(1..=2)).map(|_| {
            let ty = self.type_that(|ty| !ty.is_aggregate());
            let value = self.exactly(ty.base(), if self.allowed == Allowed::Constants { 3 } else { 2 });
            self.storable(value, ty.base())
        });
        Action::Print(values.collect())
    }

    /// Deep expressions of constants alone. They cannot fault, and give every program reals and shifts.
    pub(super) fn print_formulas(&mut self) -> Statement {
        let types = [self.integer_type(), self.pick(&[Type::Real(32), LREAL]), self.pick(&BIT_STRINGS)];
        let formulas = types.map(|ty| {
            loop {
                let operands = self.operands.len();
                let formula = self.allowing(Allowed::Constants, |this| this.exactly(&ty, 3));
                let is_sound = Machine::new(self.checks_overflow).passed(&formula, &ty).is_ok();
                if is_sound && formula.is_constant() && !formula.involves_text() {
                    break formula;
                }
                self.operands.truncate(operands);
            }
        });
        self.labelled(Action::Print(formulas.into()))
    }

    fn assignment(&mut self) -> Option<Action> {
        let part_type = self.pick(&[Type::Bool, Type::Bool, Type::Bits(8), Type::Bits(16), Type::Bits(32)]);
        let part = if self.percent(25) { self.part(&part_type, true, 2) } else { None };
        let place = part.or_else(|| self.any_place(|route| route.writable, 2))?;
        let allowed = if self.percent(20) { Allowed::Constants } else { Allowed::Calls };
        let depth = self.random.u32(1..=3);
        let value = self.allowing(allowed, |this| this.stored_value(&place.ty, depth))?;
        Some(Action::Assign(place, value))
    }

    fn set_character(&mut self) -> Option<Action> {
        let text =
            self.any_place(|route| route.writable && matches!(route.place.ty, Type::Text { .. }), 1)?;
        let wide = matches!(text.ty, Type::Text { wide: true, .. });
        let character = self.pick(if wide { &['x', '€'] } else { &['x', 'ü'] });
        Some(Action::SetCharacter { text, position: self.character_position(), character })
    }

    fn jump(&mut self) -> Option<Action> {
        let mut jumps = if self.in_loop { vec![Action::Exit, Action::Continue] } else { Vec::new() };
        jumps.extend((!self.in_main).then_some(Action::Return));
        let jump = self.random.choice(jumps)?;
        Some(Action::If(self.exactly(&Type::Bool, 1), vec![self.labelled(jump)], Vec::new()))
    }

    fn case(&mut self) -> Action {
        let is_enumeration = |ty: &Type| matches!(ty.shape(), Some(Shape::Enumeration { .. }));
        let ty = self.type_that(|ty| ty.is_integer() || is_enumeration(ty));
        let mut points: Vec<_> = (0..6).map(|_| self.integer(&ty)).collect();
        let near = Value::Integer(ty.wrap(points[0] + self.random.i128(-1..=1)));
        let selector = if self.percent(50) { self.given(&ty, near) } else { self.exactly(&ty, 1) };
        points.sort_unstable();
        points.dedup();
        let mut ranges: Vec<Range> = Vec::new();
        for pair in points.chunks(2) {
            match *pair {
                [low, high] if !is_enumeration(&ty) && self.percent(60) => ranges.push((low, high)),
                _ => ranges.extend(pair.iter().map(|&point| (point, point))),
            }
        }
        self.random.shuffle(&mut ranges);
        let arms =
            ranges.chunks(2).take(2).map(|labels| (labels.to_vec(), self.statements(1..=1, 0))).collect();
        Action::Case(selector, arms, self.statements(0..=1, 0))
    }

    fn counter(&mut self, ty: &Type) -> Place {
        let variable = self.variable(Section::Counter, ty.clone());
        self.scope.push(variable.clone());
        Place::of(&variable)
    }

    fn loop_body(&mut self, nesting: u32) -> Vec<Statement> {
        let outer = std::mem::replace(&mut self.in_loop, true);
        let body = self.statements(1..=2, nesting);
        self.in_loop = outer;
        body
    }

    /// A few passes, which often end at the type's first or last value.
    fn counted_loop(&mut self, nesting: u32) -> Action {
        let ty = self.type_that(Type::is_integer);
        let (low, high) = ty.range();
        let step = match self.random.u32(..10) {
            0..4 => 1,
            4..8 => self.random.i128(low.max(-3)..=3),
            _ => self.integer(&ty),
        };
        let limit = if self.percent(40) { if step < 0 { low } else { high } } else { self.integer(&ty) };
        let start = (limit - step * self.random.i128(-1..4) - self.random.i128(0..2)).clamp(low, high);
        let mut bound = |number| match self.random.u32(..10) {
            0..3 => Expression::untyped(&ty, number),
            3 => self.expression(&ty, 0),
            _ => self.given(&ty, Value::Integer(number)),
        };
        let (start, limit, step) = (bound(start), bound(limit), (step != 1).then(|| bound(step)));
        let step = step.map(|step| self.hidden_if(step, |value| value.integer() == 0));
        let counter = self.counter(&ty);
        Action::For(For { counter, start, limit, step, body: self.loop_body(nesting) }.into())
    }

    fn conditional_loop(&mut self, nesting: u32) -> Vec<Statement> {
        let ty = self.integer_type();
        let counter = self.counter(&ty);
        let with = |result: &Type, operator, number| {
            Expression::binary(result, operator, counter.clone().read(), Expression::untyped(&ty, number))
        };
        let reset = self.labelled(Action::Assign(counter.clone(), Expression::untyped(&ty, 0)));
        let mut body = vec![self.labelled(Action::Assign(counter.clone(), with(&ty, Operator::Add, 1)))];
        body.extend(self.loop_body(nesting));
        let other = self.exactly(&Type::Bool, 1);
        let action = if self.percent(50) {
            let early = with(&Type::Bool, Operator::Less, 3);
            Action::While(Expression::binary(&Type::Bool, Operator::And, early, other), body)
        } else {
            let late = with(&Type::Bool, Operator::Greater, 2);
            Action::Repeat(body, Expression::binary(&Type::Bool, Operator::Or, other, late))
        };
        vec![reset, self.labelled(action)]
    }
}
