//! Statements.

use super::{Machine, Outcome, Slot, Stop, is_nan, shown, undecided_if};
use crate::oracle::strings;
use crate::random::tree::{Action, Expression, For, Kind, Place, Statement};
use crate::random::types::{Packing, Type, Value};

const MOST_STEPS: u32 = 2000;
const MOST_PASSES: u32 = 80;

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

impl Machine<'_> {
    pub(super) fn execute(&mut self, statements: &[Statement]) -> Outcome<Flow> {
        let program = self.program;
        for statement in statements.iter().filter(|each| program.has_statement(each)) {
            self.steps += 1;
            if self.depth == 1 {
                self.outermost_label = statement.label;
            }
            if self.steps > MOST_STEPS {
                self.label = self.outermost_label;
                return Err(Stop::Undecided);
            }
            self.label = statement.label;
            self.reached.insert(statement.label);
            let flow = self.perform(statement)?;
            if self.is_in_doubt {
                self.label = statement.label;
                return Err(Stop::Undecided);
            }
            if flow != Flow::Next {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn perform(&mut self, statement: &Statement) -> Outcome<Flow> {
        match &statement.action {
            Action::Assign(place, value) => self.assign(place, value)?,
            Action::Attempt(place, value) => self.attempt(place, value)?,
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
            Action::While(condition, body) => return self.repeat(Some(condition), body, None),
            Action::Repeat(body, until) => return self.repeat(None, body, Some(until)),
            Action::Exit => return Ok(Flow::Exit),
            Action::Continue => return Ok(Flow::Continue),
            Action::Return => return Ok(Flow::Return),
        }
        Ok(Flow::Next)
    }

    fn assign(&mut self, place: &Place, value: &Expression) -> Outcome<()> {
        let target = self.locate(place)?;
        if let Kind::Read(source) = &value.kind
            && place.ty.has_instances()
        {
            let source = self.locate(source)?;
            self.copy(&target, &self.memory.read(&source), Some(source.at));
            return Ok(());
        }
        let value = self.passed(value, &place.ty)?;
        self.store(place, &target, &value)
    }

    fn attempt(&mut self, place: &Place, value: &Expression) -> Outcome<()> {
        let target = self.locate(place)?;
        let address = self.evaluate(value)?;
        self.store(place, &target, &self.attempted(address, &place.ty)?)
    }

    /// Stores in the `target` that `place` was found to name.
    pub(super) fn store(&mut self, place: &Place, target: &Slot, value: &Value) -> Outcome<()> {
        undecided_if(is_nan(value) && place.lies_in(Packing::Overlap))?;
        self.copy(target, value, None);
        Ok(())
    }

    fn set_character(&mut self, place: &Place, position: &Expression, character: char) -> Outcome<()> {
        let target = self.locate(place)?;
        let position = self.evaluate(position)?.integer();
        let old = self.memory.read(&target);
        if !(1..=strings::len(old.text())).contains(&position) {
            return Err(Stop::Fault);
        }
        let new = strings::replace(old.text(), &character.to_string(), 1, position);
        self.store(place, &target, &self.cut(Value::Text(new), &place.ty)?)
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
            return Err(Stop::Fault);
        }
        let (slot, label) = (self.locate(counter)?, self.label);
        for _ in 0..MOST_PASSES {
            let value = Value::Integer(counter.ty.wrap(number));
            self.memory.write(&slot, &value);
            if (limit - number).signum() == -step.signum() {
                return Ok(Flow::Next);
            }
            let flow = self.execute(body)?;
            self.label = label;
            // A member can be changed by a copy of its instance, or by the same loop in a recursive call.
            undecided_if(self.memory.read(&slot) != value)?;
            if let Some(flow) = flow.after_loop() {
                return Ok(flow);
            }
            number += step;
        }
        Err(Stop::Undecided)
    }

    fn repeat(
        &mut self,
        condition: Option<&Expression>,
        body: &[Statement],
        until: Option<&Expression>,
    ) -> Outcome<Flow> {
        let label = self.label;
        for _ in 0..MOST_PASSES {
            if !condition.map_or(Ok(true), |condition| self.holds(condition))? {
                return Ok(Flow::Next);
            }
            if let Some(flow) = self.execute(body)?.after_loop() {
                return Ok(flow);
            }
            self.label = label;
            if until.map_or(Ok(false), |until| self.holds(until))? {
                return Ok(Flow::Next);
            }
        }
        Err(Stop::Undecided)
    }
}
