//! Calls of functions, blocks, methods and properties.

use super::{Frame, Location, Machine, Outcome, Owner, Scope, Slot, Stop, is_nan, undecided_if};
use crate::random::declarations::{Role, Routine, Section, Signature, Variable};
use crate::random::tree::{Argument, Call, Place, Receiver};
use crate::random::types::{Type, Value};

const DEEPEST_CALL: u32 = 8;

/// A call's arguments, once they are evaluated.
#[derive(Default)]
struct Bound<'c> {
    /// Each parameter that is given, with the variable or the copy that it gets.
    given: Vec<(&'c Variable, &'c Argument, Slot)>,
    outputs: Vec<(&'c Variable, &'c Place, Slot)>,
    /// Each packed member, with the copy that is lent in its place.
    copied: Vec<(Slot, Slot)>,
}

impl<'p> Machine<'p> {
    pub(super) fn run_main(&mut self) -> Outcome<()> {
        let this = self.program.configured().map(|instance| self.globals[&instance.name].at);
        self.enter(self.program.routines.len() - 1, Frame { this, ..Frame::default() }).map(drop)
    }

    /// Gives the result, if there is one.
    pub(super) fn call(&mut self, call: &Call) -> Outcome<Option<Value>> {
        let start = self.memory.end();
        let is_enabled = call.enable.as_ref().map_or(Ok(true), |enable| self.holds(enable))?;
        let result = if is_enabled { self.make(call)? } else { self.skip(call)? };
        self.memory.release(start);
        Ok(result)
    }

    fn skip(&mut self, call: &Call) -> Outcome<Option<Value>> {
        if let (Receiver::Object(place), Role::Body) = (&call.receiver, call.signature.role) {
            match self.locate(place) {
                Ok(instance) => self.set_eno(&Slot::eno_of(instance.at), false)?,
                Err(stop) => undecided_if(stop != Stop::Fault)?,
            }
        }
        let eno_target = self.eno_target(call)?;
        let default =
            call.signature.result.as_ref().map(|result| self.create_value(&result.ty, None)).transpose()?;
        eno_target.iter().for_each(|target| self.memory.write(target, &false.into()));
        Ok(default.map(|default| self.memory.read(&default)))
    }

    fn set_eno(&mut self, eno: &Slot, value: bool) -> Outcome<()> {
        undecided_if(self.running.contains(&eno.at))?;
        self.memory.write(eno, &value.into());
        Ok(())
    }

    fn eno_target(&mut self, call: &Call) -> Outcome<Option<Slot>> {
        call.eno.as_ref().map(|place| self.locate(place)).transpose()
    }

    fn make(&mut self, call: &Call) -> Outcome<Option<Value>> {
        let (this, class) = match &call.receiver {
            Receiver::None => (None, None),
            Receiver::Super(base) => (Some(self.this()), Some(base.clone())),
            Receiver::Object(place) => {
                let this = self.instance(place, call)?;
                (Some(this), Some(self.memory.class_at(this).clone()))
            }
        };
        let index = self.implementation(&call.signature, class.as_ref()).expect("what is called is defined");
        let bound = self.bind(call.arguments.iter())?;
        let eno_target = self.eno_target(call)?;
        let block = this.zip(class).filter(|_| call.signature.role == Role::Body);
        let eno = match &block {
            Some((this, _)) => Slot::eno_of(*this),
            None => self.memory.allocate(&Type::Bool, Owner::Statement),
        };
        if block.is_none() || !matches!(call.receiver, Receiver::Super(_)) {
            self.set_eno(&eno, true)?;
        }
        let frame = Frame { this, variables: Scope::from([("ENO".into(), eno.clone())]) };
        let variables = match block {
            Some((_, class)) => self.run_body(index, frame, &class, &bound)?,
            None => self.run_routine(index, frame, &bound)?,
        };
        self.store_outputs(&bound, &variables)?;
        eno_target.iter().for_each(|target| self.memory.write(target, &self.memory.read(&eno)));
        self.copy_back(&bound)?;
        Ok(call.signature.result.as_ref().map(|result| self.memory.read(&variables[&result.name])))
    }

    fn instance(&mut self, receiver: &Place, call: &Call) -> Outcome<Location> {
        let slot = self.locate(receiver)?;
        let Some(address) = self.memory.read_address(&slot) else { return Ok(slot.at) };
        if let Some(instance) = self.referent(&address)? {
            return Ok(instance);
        }
        // Nothing says whether the arguments are evaluated before a null interface faults.
        let steps = self.steps;
        undecided_if(self.bind(call.arguments.iter()).err() == Some(Stop::Undecided) || self.steps != steps)?;
        Err(Stop::Fault)
    }

    /// The index of the routine that `class` has or inherits.
    fn implementation(&self, signature: &Signature, class: Option<&Type>) -> Option<usize> {
        let of = |owner: Option<&Type>| {
            let suits = |each: &Routine| each.signature.matches(signature) && each.owner.as_ref() == owner;
            self.program.routines.iter().position(suits)
        };
        class.map_or_else(|| of(None), |class| class.lineage().find_map(|each| of(Some(each))))
    }

    /// An `FB_init` takes those of the arguments that it has parameters for.
    pub(super) fn call_initialiser(
        &mut self,
        signature: &Signature,
        class: &Type,
        this: Location,
        arguments: &[(Variable, Argument)],
    ) -> Outcome<()> {
        let index = self.implementation(signature, Some(class)).expect("an initialiser is defined");
        if !self.program.has(&signature.name) {
            return Ok(());
        }
        let takes = |given: &Variable| signature.parameters.iter().any(|each| each.name == given.name);
        let bound = self.bind(arguments.iter().filter(|(parameter, _)| takes(parameter)))?;
        self.run_routine(index, Frame { this: Some(this), ..Frame::default() }, &bound).map(drop)
    }

    fn bind<'c>(&mut self, arguments: impl Iterator<Item = &'c (Variable, Argument)>) -> Outcome<Bound<'c>> {
        let (mut bound, program) = (Bound::default(), self.program);
        for (parameter, argument) in arguments.filter(|(parameter, _)| program.has(&parameter.name)) {
            let slot = match argument {
                Argument::Output(place) => {
                    bound.outputs.push((parameter, place, self.locate(place)?));
                    continue;
                }
                Argument::Value(value) => {
                    let value = self.passed(value, &parameter.ty)?;
                    self.holding(&parameter.ty, &value)
                }
                Argument::Variable(place) => {
                    let original = self.locate(place)?;
                    if !parameter.section.is_lent() {
                        self.holding(&original.ty, &self.memory.read(&original))
                    } else if place.is_packed() {
                        self.stand_in(original, &mut bound.copied)
                    } else {
                        original
                    }
                }
            };
            bound.given.push((parameter, argument, slot));
        }
        Ok(bound)
    }

    pub(super) fn holding(&mut self, ty: &Type, value: &Value) -> Slot {
        let slot = self.memory.allocate(ty, Owner::Statement);
        self.copy(&slot, value, None);
        slot
    }

    /// A packed member may be copied in and out, so nothing else in the call should reach it.
    fn stand_in(&mut self, original: Slot, copied: &mut Vec<(Slot, Slot)>) -> Slot {
        let copy = self.holding(&original.ty, &self.memory.read(&original));
        self.memory.watched.push(original.bytes());
        self.stand_ins.push(copy.clone());
        copied.push((original, copy.clone()));
        copy
    }

    fn store_outputs(&mut self, bound: &Bound, variables: &Scope) -> Outcome<()> {
        for (parameter, place, target) in &bound.outputs {
            let value = self.cut(self.memory.read(&variables[&parameter.name]), &target.ty)?;
            self.store(place, target, &value)?;
        }
        Ok(())
    }

    fn copy_back(&mut self, bound: &Bound) -> Outcome<()> {
        for (original, copy) in bound.copied.iter().rev() {
            let value = self.memory.read(copy);
            undecided_if(self.memory.trespassed.get() || is_nan(&value))?;
            self.memory.watched.pop();
            if original.ty == Type::Bool && original.at.bit.is_none() {
                // In an overlap any byte but 0 is `TRUE`, and only a copy would make it 1.
                let byte = self.memory.read(&Slot { at: original.at, ty: Type::Bits(8) });
                undecided_if(byte.integer() > 1)?;
            }
            self.memory.write(original, &value);
        }
        Ok(())
    }

    /// Gives the variables of a function or a method, as it left them.
    fn run_routine(&mut self, index: usize, mut frame: Frame, bound: &Bound) -> Outcome<Scope> {
        frame.variables.extend(bound.given.iter().map(|(each, _, slot)| (each.name.clone(), slot.clone())));
        for (.., slot) in bound.given.iter().filter(|(parameter, ..)| !parameter.section.is_lent()) {
            self.memory.hand_over(slot.at, Owner::Call(self.depth + 1));
        }
        for (parameter, _, target) in &bound.outputs {
            if matches!(parameter.ty, Type::Open { .. }) {
                // Nothing says when, among the call's variables, its elements come to life.
                undecided_if(target.ty.has_start_up_code())?;
                let array = self.memory.allocate(&target.ty, Owner::Call(self.depth + 1));
                array.elements().iter().try_for_each(|element| self.lay_out(element, None))?;
                frame.variables.insert(parameter.name.clone(), array);
            }
        }
        self.enter(index, frame)
    }

    /// Gives the instance's outputs.
    fn run_body(&mut self, index: usize, frame: Frame, class: &Type, bound: &Bound) -> Outcome<Scope> {
        let this = frame.this.expect("a body has an instance");
        let member = |parameter: &Variable| {
            class.members().iter().find(|each| each.variable.name == parameter.name).expect("it is a member")
        };
        let mut connections = Vec::new();
        for (parameter, argument, slot) in &bound.given {
            if !parameter.section.is_lent() {
                self.copy(&self.memory.member(this, member(parameter)), &self.memory.read(slot), None);
                continue;
            }
            let connection = self.connect(this, member(parameter), slot.clone())?;
            match argument {
                Argument::Variable(place) => connections.push((connection, place)),
                // It is a literal, which lasts.
                _ => self.memory.hand_over(slot.at, Owner::Program),
            }
        }
        let outer = self.running.len();
        self.running.extend(self.program.reads_eno.then_some(this));
        self.enter(index, frame)?;
        self.running.truncate(outer);
        connections.into_iter().for_each(|(connection, place)| self.end_call(connection, this, place));
        let outputs = bound.outputs.iter().map(|(parameter, ..)| parameter);
        Ok(outputs.map(|each| (each.name.clone(), self.memory.member(this, member(each)))).collect())
    }

    /// Brings the variables that `frame` lacks to life, runs the statements, and gives the variables back.
    fn enter(&mut self, index: usize, frame: Frame) -> Outcome<Scope> {
        undecided_if(self.depth == DEEPEST_CALL)?;
        let Routine { signature, locals, body, .. } = &self.program.routines[index];
        let (caller, label) = (std::mem::replace(&mut self.frame, frame), self.label);
        self.depth += 1;
        self.frame.variables.extend(self.statics[index].clone());
        let parameters = signature.parameters.iter().filter(|_| signature.role != Role::Body);
        let (inputs, outputs): (Vec<_>, _) = parameters.partition(|each| each.section != Section::Output);
        for variable in inputs.into_iter().chain(&signature.result).chain(outputs).chain(locals) {
            if !self.frame.variables.contains_key(&variable.name) && self.program.has(&variable.name) {
                let slot = self.create(variable)?;
                self.frame.variables.insert(variable.name.clone(), slot);
            }
        }
        self.execute(body)?;
        self.depth -= 1;
        self.label = label;
        Ok(std::mem::replace(&mut self.frame, caller).variables)
    }
}
