//! Statements.

use super::calls::is_nan;
use super::{Machine, Outcome, shown, undecided_if};
use crate::oracle::strings;
use crate::random::tree::{Action, Expression, For, Place, Statement};
use crate::random::types::{Packing, Type, Value};

const MOST_STEPS: u32 = 400;

#[derive(PartialEq)]
pub enum Flow {
    Next,
    Exit,
    Continue,
    Return,
}

impl Flow {
    /// What follows the loop, if a pass that ends this way is its last.
    fn after_loop(self) -> Option<Self> {
        match self {
            Self::Next | Self::Continue => None,
            Self::Exit => Some(Self::Next),
            Self::Return => Some(Self::Return),
        }
    }
}

impl Machine {
    pub(super) fn execute(&mut self, statements: &[Statement]) -> Outcome<Flow> {
        for statement in statements {
            self.steps += 1;
            undecided_if(self.steps > MOST_STEPS)?;
            self.label = statement.label;
            let flow = self.perform(statement)?;
            if flow != Flow::Next {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn perform(&mut self, statement: &Statement) -> Outcome<Flow> {
        match &statement.action {
            Action::Assign(place, value) => self.assign(place, value)?,
            Action::SetCharacter { text, position, character } => {
                self.set_character(text, position, *character)?
            }
            Action::Print(values) => self.print(values)?,
            Action::Call(call) => drop(self.call(call)?),
            Action::If(condition, then, otherwise) => {
                let chosen = if self.holds(condition)? { then } else { otherwise };
                return self.execute(chosen);
            }
            Action::Case(selector, arms, otherwise) => {
                let number = self.uncontested(selector)?.integer();
                let matches = |&(low, high): &(i128, i128)| (low..=high).contains(&number);
                let arm = arms.iter().find(|(ranges, _)| ranges.iter().any(matches));
                return self.execute(arm.map_or(otherwise, |(_, body)| body));
            }
            Action::For(counted) => return self.count(counted),
            Action::While(condition, body) => {
                while self.holds(condition)? {
                    if let Some(flow) = self.execute(body)?.after_loop() {
                        return Ok(flow);
                    }
                    self.label = statement.label;
                }
            }
            Action::Repeat(body, until) => loop {
                if let Some(flow) = self.execute(body)?.after_loop() {
                    return Ok(flow);
                }
                self.label = statement.label;
                if self.holds(until)? {
                    break;
                }
            },
            Action::Exit => return Ok(Flow::Exit),
            Action::Continue => return Ok(Flow::Continue),
            Action::Return => return Ok(Flow::Return),
        }
        Ok(Flow::Next)
    }

    /// Nothing says whether the target's subscripts or the value come first, so both must give the same.
    fn assign(&mut self, place: &Place, value: &Expression) -> Outcome<()> {
        let (before, steps) = (self.locate(place), self.steps);
        let value = self.passed(value, &place.ty);
        undecided_if(before.is_err() && self.steps != steps)?;
        let value = value?;
        undecided_if(self.locate(place) != before)?;
        self.store(place, &value)
    }

    pub(super) fn store(&mut self, place: &Place, value: &Value) -> Outcome<()> {
        undecided_if(is_nan(value) && place.lies_in(Packing::Overlap))?;
        self.locate(place).map(|at| self.memory.write(at, &place.ty, value))
    }

    fn set_character(&mut self, place: &Place, position: &Expression, character: char) -> Outcome<()> {
        let old = self.locate(place).map(|at| self.memory.read(at, &place.ty))?;
        let position = self.evaluate(position)?.integer();
        if !(1..=strings::len(old.text())).contains(&position) {
            return self.fault();
        }
        let new = strings::replace(old.text(), &character.to_string(), 1, position);
        self.store(place, &self.cut(Value::Text(new), &place.ty)?)
    }

    fn print(&mut self, values: &[Expression]) -> Outcome<()> {
        let mut words = Vec::new();
        for each in values {
            let is_text = matches!(each.ty, Type::Text { .. });
            let value = if is_text { self.evaluate(each)? } else { self.passed(each, &each.ty)? };
            words.push(shown(&each.ty, &value));
        }
        self.output += &(words.join(" ") + "\n");
        Ok(())
    }

    fn count(&mut self, For { counter, start, limit, step, body }: &For) -> Outcome<Flow> {
        let mut number = self.uncontested(start)?.integer();
        let limit = self.uncontested(limit)?.integer();
        let step = step.as_ref().map_or(Ok(Value::Integer(1)), |step| self.uncontested(step))?.integer();
        if step == 0 {
            return self.fault();
        }
        loop {
            self.store(counter, &Value::Integer(counter.ty.wrap(number)))?;
            if (limit - number).signum() == -step.signum() {
                return Ok(Flow::Next);
            }
            if let Some(flow) = self.execute(body)?.after_loop() {
                return Ok(flow);
            }
            number += step;
        }
    }
}
