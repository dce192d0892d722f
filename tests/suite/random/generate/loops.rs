//! Loops.

use super::Generator;
use crate::random::declarations::Section;
use crate::random::tree::{Action, Expression, For, Operator, Place, Statement};
use crate::random::types::{DINT, Shape, Type, Value};

/// The counter of a running loop over one dimension of a type of array.
pub struct Index {
    counter: Place,
    array: Type,
    dimension: usize,
}

impl Generator {
    pub(super) fn running_index(&self, array: &Type, dimension: usize) -> Option<Place> {
        let suits = |index: &&Index| index.array == *array && index.dimension == dimension;
        self.context.indices.iter().rfind(suits).map(|index| index.counter.clone())
    }

    /// A loop that works on each element of an array.
    pub(super) fn array_loop(&mut self, nesting: u32) -> Option<Action> {
        let array = self.quiet_place(|route| route.place.ty.array().is_some())?;
        let dimension = self.random.usize(..array.ty.array()?.0);
        let member = if self.percent(60) { self.context.spare_counter.take() } else { None };
        let counter = member.clone().unwrap_or_else(|| self.counter(&DINT));
        self.context.indices.push(Index { counter: counter.clone(), array: array.ty.clone(), dimension });
        let is_inside = |place: &Place| place.root == array.root && place.steps.len() > array.steps.len();
        let mut body = self.guarded(|this| this.assignment(|route| is_inside(&route.place)));
        if self.percent(60) {
            body.extend(self.loop_body(nesting));
        }
        self.context.indices.pop();
        self.context.spare_counter = member.or(self.context.spare_counter.take());
        let mut counted = For::over(counter, &array, dimension, body);
        if let Some(Shape::Array { bounds, .. }) = array.ty.shape() {
            let (low, high) = bounds[dimension];
            counted.start = Expression::untyped(&DINT, low);
            counted.limit = match self.random.u32(..10) {
                0 => self.given(&DINT, Value::Integer(high + 1)),
                1..5 => self.given(&DINT, Value::Integer(high)),
                _ => Expression::untyped(&DINT, high),
            };
        }
        Some(Action::For(counted.into()))
    }

    fn counter(&mut self, ty: &Type) -> Place {
        let variable = self.variable(Section::Counter, ty);
        self.declare_local(variable)
    }

    fn loop_body(&mut self, nesting: u32) -> Vec<Statement> {
        let outer = std::mem::replace(&mut self.context.in_loop, true);
        let body = self.statements(1..=2, nesting);
        self.context.in_loop = outer;
        body
    }

    /// A few passes, which often end at the type's first or last value.
    pub(super) fn counted_loop(&mut self, nesting: u32) -> Action {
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

    pub(super) fn conditional_loop(&mut self, nesting: u32) -> Vec<Statement> {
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
