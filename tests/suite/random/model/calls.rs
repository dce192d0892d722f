//! Calls of functions, blocks and methods.

use super::{Machine, Outcome, Scope, undecided_if};
use crate::random::tree::{Argument, Call, Routine};
use crate::random::types::{Section, Shape, Value, Variable};

impl Machine {
    pub(super) fn call(&mut self, call: &Call) -> Outcome<Option<Value>> {
        let mut frame = Scope::new();
        if let Some(instance) = &call.instance {
            let at = self.locate(instance)?;
            let Some(Shape::Block(members)) = instance.ty.shape() else { unreachable!("it is an instance") };
            frame.extend(members.iter().map(|each| (each.variable.name.clone(), at.plus(each.offset, None))));
        }
        let (mut inputs, mut outputs, mut copied) = (Vec::new(), Vec::new(), Vec::new());
        for (parameter, argument) in &call.arguments {
            match argument {
                Argument::Input(value) => inputs.push((parameter, self.passed(value, &parameter.ty)?)),
                Argument::Output(place) => outputs.push((parameter, place)),
                Argument::InOut(place) => {
                    let at = self.locate(place)?;
                    frame.insert(parameter.name.clone(), at);
                    if place.is_packed() {
                        copied.push((at, &place.ty, self.memory.read(at, &place.ty)));
                    }
                }
            }
        }
        // A packed member may be copied in before or after a later argument changes it.
        undecided_if(copied.iter().any(|(at, ty, value)| self.memory.read(*at, ty) != *value))?;
        let frame = self.enter(&call.routine, frame, inputs)?;
        undecided_if(copied.iter().any(|(at, ty, _)| is_nan(&self.memory.read(*at, ty))))?;
        for (parameter, place) in outputs {
            let value = self.cut(self.memory.read(frame[&parameter.name], &parameter.ty), &place.ty)?;
            self.store(place, &value)?;
        }
        let result = call.routine.variables.iter().find(|each| each.section == Section::Result);
        Ok(result.map(|result| self.memory.read(frame[&result.name], &result.ty)))
    }

    /// Adds the variables that `frame` lacks, runs the body, and gives the frame back.
    pub(super) fn enter(
        &mut self,
        routine: &Routine,
        mut frame: Scope,
        inputs: Vec<(&Variable, Value)>,
    ) -> Outcome<Scope> {
        for variable in &routine.variables {
            frame.entry(variable.name.clone()).or_insert_with(|| self.memory.allocate(variable));
        }
        for (parameter, value) in inputs {
            self.memory.write(frame[&parameter.name], &parameter.ty, &value);
        }
        let (caller, label) = (std::mem::replace(&mut self.frame, frame), self.label);
        self.execute(&routine.body)?;
        self.label = label;
        Ok(std::mem::replace(&mut self.frame, caller))
    }
}

pub fn is_nan(value: &Value) -> bool {
    matches!(value, Value::Real(number) if number.is_nan())
}
