//! Statements.

use std::ops::RangeInclusive;

use super::places::Route;
use super::printing::is_not_null;
use super::{Allowed, Feature, Generator};
use crate::random::declarations::{Role, Section, Variable};
use crate::random::tree::{Action, Place, Statement};
use crate::random::types::{Range, Shape, Type, Value};

impl Generator {
    pub(super) fn statements(&mut self, count: RangeInclusive<u32>, nesting: u32) -> Vec<Statement> {
        (0..self.random.u32(count)).flat_map(|_| self.statement(nesting)).collect()
    }

    /// One statement, perhaps with another that resets its counter or prints its target.
    pub(super) fn statement(&mut self, nesting: u32) -> Vec<Statement> {
        if nesting > 0 && self.percent(3) {
            return self.conditional_loop(nesting - 1);
        }
        if !self.is_plain() && self.percent(10) {
            return self.reaching_into_result(|this| this.guarded(Self::action_on_result));
        }
        self.guarded(|this| {
            let action = if this.is_plain() || this.percent(55) {
                this.plain_action(nesting)
            } else {
                this.object_action()
            };
            action.or_else(|| this.assignment(|_| true)).or_else(|| Some(this.print()))
        })
    }

    /// The action that `make` gives and its echo, mostly under a test that what they follow is not `NULL`.
    pub(super) fn guarded(&mut self, make: impl FnOnce(&mut Self) -> Option<Action>) -> Vec<Statement> {
        let outer = std::mem::take(&mut self.context.followed);
        let action = make(self);
        let followed = std::mem::replace(&mut self.context.followed, outer);
        let Some(action) = action else { return Vec::new() };
        let echo = if self.percent(50) { self.echo(&action) } else { None };
        let mut statements: Vec<_> =
            [action].into_iter().chain(echo).map(|each| self.labelled(each)).collect();
        if let Some(address) = followed.first().filter(|_| self.percent(70)) {
            statements = vec![self.labelled(Action::If(is_not_null(address), statements, Vec::new()))];
        }
        statements
    }

    fn plain_action(&mut self, nesting: u32) -> Option<Action> {
        match self.random.u32(if nesting == 0 { 28..100 } else { 0..100 }) {
            0..6 => {
                let condition = self.exactly(&Type::Bool, 2);
                Some(Action::If(
                    condition,
                    self.statements(1..=1, nesting - 1),
                    self.statements(0..=1, nesting - 1),
                ))
            }
            6..10 => Some(self.case()),
            10..18 => Some(self.counted_loop(nesting - 1)),
            18..28 => self.array_loop(nesting - 1),
            28..34 => self.jump(),
            34..50 => self.call_statement(|_| true),
            50..54 => self.set_character(),
            54..59 => Some(self.allowing(Allowed::Constants, Self::print)),
            59..68 => Some(self.print()),
            _ => None,
        }
    }

    fn action_on_result(&mut self) -> Option<Action> {
        let read = self.any_place(|route| route.makes_call() && route.place.ty.is_printable(), 1);
        let written = if self.percent(40) { self.assignment(Route::makes_call) } else { None };
        written.or_else(|| Some(Action::Print(vec![read?.read()]))).or_else(|| self.call_statement(|_| true))
    }

    fn object_action(&mut self) -> Option<Action> {
        match self.random.u32(..20) {
            0..9 => self.call_statement(|_| true),
            9..13 => self.assignment(|route| route.place.ty.is_aggregate()),
            13..15 => self.assignment(|route| route.place.ty.is_address()),
            15 => self.assignment(|route| route.is_shared || route.section.is_lent()),
            16 => self.attempt(),
            _ => self.set_eno(),
        }
    }

    pub(super) fn assignment(&mut self, suitable: impl Fn(&Route) -> bool) -> Option<Action> {
        let route = self.any_route(|route| route.is_assignable() && suitable(route))?;
        let part_type = self.pick(&[Type::Bool, Type::Bool, Type::Bits(8), Type::Bits(16), Type::Bits(32)]);
        let part = if route.place.ty.is_printable() && self.percent(20) {
            self.part(&part_type, true, 2)
        } else {
            None
        };
        let place = part.unwrap_or_else(|| self.follow(&route, 2));
        let allowed =
            if place.ty.is_printable() && self.percent(15) { Allowed::Constants } else { Allowed::Calls };
        let depth = self.random.u32(1..=if self.is_plain() { 3 } else { 2 });
        let value = self.referring_to_own(route.ends_with_call(), |this| {
            this.allowing(allowed, |this| this.stored_value(&place.ty, depth))
        })?;
        Some(Action::Assign(place, value))
    }

    fn set_eno(&mut self) -> Option<Action> {
        let body = self.context.owner.as_ref().and_then(|owner| owner.class()?.body.as_ref());
        let has_eno = match self.context.signature.as_ref()?.role {
            Role::Function | Role::Body => !self.context.in_main,
            // There the name would mean the block's output.
            Role::Method => body.is_none_or(|body| !body.declares_eno),
            _ => false,
        };
        let eno = Place::of(&Variable::new("ENO", &Type::Bool, Section::Output));
        (has_eno && self.has(Feature::Enable)).then(|| Action::Assign(eno, self.exactly(&Type::Bool, 1)))
    }

    fn set_character(&mut self) -> Option<Action> {
        let text =
            self.any_place(|route| route.writable && matches!(route.place.ty, Type::Text { .. }), 1)?;
        let wide = matches!(text.ty, Type::Text { wide: true, .. });
        let character = self.pick(if wide { &['x', '€'] } else { &['x', 'ü'] });
        Some(Action::SetCharacter { text, position: self.character_position(), character })
    }

    fn jump(&mut self) -> Option<Action> {
        let mut jumps = if self.context.in_loop { vec![Action::Exit, Action::Continue] } else { Vec::new() };
        jumps.extend((!self.context.in_main).then_some(Action::Return));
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
}
