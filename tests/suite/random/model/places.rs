//! Finding the variable that a place names, and references to it.

use super::{Location, Machine, Outcome, Owner, Slot, Stop, undecided_if};
use crate::random::tree::{CallResult, Expression, Place, Root, Step};
use crate::random::types::{Shape, Type, Value};

impl Machine<'_> {
    pub(super) fn locate(&mut self, place: &Place) -> Outcome<Slot> {
        let mut slot = match &place.root {
            Root::Variable(name) => {
                self.frame.variables.get(name).unwrap_or_else(|| &self.globals[name]).clone()
            }
            Root::This { .. } => Slot { at: self.this(), ty: place.ty.clone() },
            Root::Direct(address) => Slot { at: Location::in_image(*address), ty: place.ty.clone() },
            Root::Result(CallResult(call)) => {
                let value = self.evaluate(call)?;
                self.holding(&call.ty, &value)
            }
        };
        for step in &place.steps {
            slot = match step {
                Step::Member(member) if member.variable.section.is_lent() => {
                    self.connected(slot.at, member)?
                }
                Step::Member(member) => self.memory.member(slot.at, member),
                Step::Part { bits: 1, index } => {
                    Slot { at: slot.at.plus(*index as usize / 8, Some(index % 8)), ty: Type::Bool }
                }
                Step::Part { bits, index } => {
                    Slot { at: slot.at.plus((bits / 8 * index) as usize, None), ty: Type::Bits(*bits) }
                }
                Step::Element(subscripts) => self.element(&slot, subscripts)?,
                Step::Dereference => {
                    let Type::Reference { target, .. } = &slot.ty else {
                        unreachable!("only references have `^`")
                    };
                    let at = self.referent(&self.memory.read(&slot))?.ok_or(Stop::Fault)?;
                    Slot { at, ty: Type::clone(target) }
                }
            };
        }
        // What was lent may be a derived instance, of which the place is only the base's part.
        Ok(if place.ty.class().is_some() { Slot { ty: place.ty.clone(), ..slot } } else { slot })
    }

    pub(super) fn this(&self) -> Location {
        self.frame.this.expect("only the routines of a class use its members")
    }

    fn element(&mut self, array: &Slot, subscripts: &[Expression]) -> Outcome<Slot> {
        let Some(Shape::Array { bounds, element }) = array.ty.shape() else { unreachable!("it is an array") };
        let mut index = 0;
        for (&(low, high), subscript) in bounds.iter().zip(subscripts) {
            let number = self.evaluate(subscript)?.integer();
            if !(low..=high).contains(&number) {
                return Err(Stop::Fault);
            }
            index = index * (high - low + 1) + number - low;
        }
        Ok(Slot { at: array.at.plus(index as usize * element.size(), None), ty: element.clone() })
    }

    pub(super) fn bound(&mut self, array: &Place, dimension: usize, is_upper: bool) -> Outcome<Value> {
        // The bounds of a fixed array are constants, for which nothing need be evaluated.
        let slot = self.locate(array).map_err(|_| Stop::Undecided)?;
        let Some(Shape::Array { bounds, .. }) = slot.ty.shape() else { unreachable!("it is an array") };
        let (low, high) = bounds[dimension];
        Ok(Value::Integer(if is_upper { high } else { low }))
    }

    pub(super) fn address_of(&mut self, place: &Place) -> Outcome<Value> {
        let slot = self.locate(place)?;
        undecided_if(self.is_stand_in(&slot))?;
        Ok(Value::Integer(slot.at.address as i128))
    }

    /// What a reference or an interface refers to. One that is kept past its variable's life has no meaning.
    pub(super) fn referent(&self, address: &Value) -> Outcome<Option<Location>> {
        let at = Location::of(address.integer() as usize);
        undecided_if(self.memory.owner(at) == Owner::Ended)?;
        Ok((at.address != 0).then_some(at))
    }

    /// What `?=` stores in a variable of type `to`.
    pub(super) fn attempted(&self, address: Value, to: &Type) -> Outcome<Value> {
        let wanted = if let Type::Reference { target, .. } = to { target } else { to };
        let suits = self.referent(&address)?.is_some_and(|at| self.memory.class_at(at).is_a(wanted));
        Ok(if suits { address } else { Value::Integer(0) })
    }
}
