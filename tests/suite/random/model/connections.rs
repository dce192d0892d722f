//! What a block's `VAR_IN_OUT` and `{ref}` inputs stand for, during a call, after it and in a copy.

use super::{Location, Machine, Outcome, Owner, Slot, Stop, undecided_if};
use crate::random::declarations::{Member, Section};
use crate::random::tree::{Place, Root};
use crate::random::types::{Type, Value};

/// A lent member holds the number of its connection, from 1.
#[derive(Clone)]
pub struct Connection {
    variable: Slot,
    /// What using it does, as long as the variable lives.
    state: Outcome<()>,
}

impl Machine<'_> {
    /// Gives the connection's index.
    pub(super) fn connect(&mut self, instance: Location, member: &Member, variable: Slot) -> Outcome<usize> {
        undecided_if(self.is_stand_in(&variable))?;
        Ok(self.add_connection(&holder(instance, member), Connection { variable, state: Ok(()) }))
    }

    fn add_connection(&mut self, holder: &Slot, connection: Connection) -> usize {
        self.connections.push(connection);
        self.memory.write(holder, &Value::Integer(self.connections.len() as i128));
        self.connections.len() - 1
    }

    fn connection(&self, holder: &Slot) -> Option<&Connection> {
        Some(&self.connections[(self.memory.read(holder).integer() as usize).checked_sub(1)?])
    }

    /// The call of `instance` has ended, in which `argument` made the connection.
    pub(super) fn end_call(&mut self, connection: usize, instance: Location, argument: &Place) {
        let Connection { variable, state } = &mut self.connections[connection];
        let is_callers_member = matches!(argument.root, Root::This { .. }) && argument.is_in_its_root();
        *state = match (self.memory.owner(variable.at), self.memory.owner(instance)) {
            (Owner::Program, _) => Ok(()),
            (Owner::Call(lender), Owner::Call(borrower)) if lender <= borrower => Ok(()),
            (Owner::Call(_), _) if is_callers_member => Ok(()),
            (Owner::Call(_), _) if !self.memory.is_in_instance(variable.at) => Err(Stop::Fault),
            _ => Err(Stop::Undecided),
        };
    }

    pub(super) fn connected(&self, instance: Location, member: &Member) -> Outcome<Slot> {
        let Some(Connection { variable, state }) = self.connection(&holder(instance, member)) else {
            // Nothing says what a `{ref}` input is before it has been given.
            undecided_if(member.variable.section == Section::InputByRef)?;
            return Err(Stop::Fault);
        };
        match self.memory.owner(variable.at) {
            Owner::Ended => Err(Stop::Fault),
            _ => state.map(|()| variable.clone()),
        }
    }

    /// Stores a value that may hold instances. Its `source` is known if it comes straight from a variable.
    pub(super) fn copy(&mut self, target: &Slot, value: &Value, source: Option<Location>) {
        // A class has no `ENO` to copy, though the instance may be of a block that extends it.
        let kept =
            target.ty.class().is_some_and(|class| class.body.is_none()).then(|| Slot::eno_of(target.at));
        let eno = kept.map(|slot| (self.memory.read(&slot), slot));
        self.is_in_doubt |=
            target.ty.has_instances() && self.running.iter().any(|at| target.bytes().contains(&at.address));
        self.memory.write(target, value);
        if let Some((value, slot)) = eno {
            self.memory.write(&slot, &value);
        }
        let is_running_calls = self.memory.owner(target.at) == Owner::Call(self.depth);
        let state = match source {
            Some(source) if is_running_calls || self.memory.share_variable(source, target.at) => Ok(()),
            Some(_) => Err(Stop::Fault),
            None => Err(Stop::Undecided),
        };
        self.copy_connections(target, state);
    }

    /// Gives each connection in a copy that is not to a lasting variable the `state`, unless it has a worse.
    fn copy_connections(&mut self, copy: &Slot, state: Outcome<()>) {
        if !copy.ty.has_instances() {
            return;
        }
        for member in copy.ty.members().iter().filter(|each| each.variable.section.is_lent()) {
            let holder = holder(copy.at, member);
            if let Some(original) = self.connection(&holder).cloned()
                && self.memory.owner(original.variable.at) != Owner::Program
            {
                self.add_connection(&holder, Connection { state: original.state.and(state), ..original });
            }
        }
        self.memory.parts(copy).iter().for_each(|part| self.copy_connections(part, state));
    }

    /// The compiler copies only the packed members that may be misaligned, so a copy must not be told
    /// from its original.
    pub(super) fn is_stand_in(&self, slot: &Slot) -> bool {
        self.stand_ins.iter().any(|copy| copy.bytes().contains(&slot.at.address))
    }
}

fn holder(instance: Location, member: &Member) -> Slot {
    Slot { at: instance.plus(member.offset, None), ty: Type::Unsigned(8 * Member::CONNECTION_SIZE as u32) }
}
