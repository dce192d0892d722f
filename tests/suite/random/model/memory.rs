//! Variables as little-endian bytes, so that overlaps and partial accesses need no rules of their own.
//!
//! No address is used twice, so a variable whose life has ended is recognised. An instance's class and the
//! places of its `AT %Q*` members are kept beside the bytes, so that no copy changes them.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::random::declarations::{Address, At, IMAGE_SIZE, Member};
use crate::random::types::{Shape, Type, Value, element_count};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    pub address: usize,
    pub bit: Option<u32>,
}

impl Location {
    pub fn of(address: usize) -> Self {
        Self { address, bit: None }
    }

    pub fn plus(self, offset: usize, bit: Option<u32>) -> Self {
        Self { address: self.address + offset, bit }
    }

    /// The process image comes first in memory, after the byte that `NULL` would refer to.
    pub fn in_image(Address { area, offset, bit }: Address) -> Self {
        Self { address: 1 + area as usize * IMAGE_SIZE + offset, bit }
    }
}

/// A variable, or a part of one. For an `ARRAY[*]`, the type is that of the argument.
#[derive(Clone, PartialEq)]
pub struct Slot {
    pub at: Location,
    pub ty: Type,
}

impl Slot {
    /// It is the instance's first byte.
    pub fn eno_of(instance: Location) -> Self {
        Self { at: instance, ty: Type::Bool }
    }

    pub fn bytes(&self) -> Range<usize> {
        self.at.address..self.at.address + self.ty.size()
    }

    /// An array's elements. Other types have none.
    pub fn elements(&self) -> Vec<Self> {
        let Some(Shape::Array { bounds, element }) = self.ty.shape() else { return Vec::new() };
        let size = element.size();
        let slot = |index| Self { at: self.at.plus(index * size, None), ty: element.clone() };
        (0..element_count(bounds)).map(slot).collect()
    }
}

/// What a variable's life is bound to.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Program,
    /// The call at this depth.
    Call(u32),
    Statement,
    Ended,
}

pub struct Memory {
    bytes: Vec<u8>,
    /// The first address of each variable, in rising order.
    variables: Vec<(usize, Owner)>,
    classes: BTreeMap<usize, Type>,
    /// Where in the process image each placed member is, by its address in its instance.
    placed: BTreeMap<usize, Slot>,
    /// Bytes that nothing should reach for now, and whether something has.
    pub watched: Vec<Range<usize>>,
    pub trespassed: Cell<bool>,
}

impl Memory {
    pub fn new() -> Self {
        let mut bytes = vec![0; 1 + 3 * IMAGE_SIZE];
        // As `read_inputs` in host.c does.
        (0..IMAGE_SIZE).for_each(|index| bytes[1 + index] = (index * 37 + 11) as u8);
        Self {
            variables: vec![(0, Owner::Program)],
            bytes,
            classes: BTreeMap::new(),
            placed: BTreeMap::new(),
            watched: Vec::new(),
            trespassed: Cell::new(false),
        }
    }

    /// Zero bytes, in which each instance knows its class.
    pub fn allocate(&mut self, ty: &Type, owner: Owner) -> Slot {
        let slot = Slot { at: Location::of(self.end()), ty: ty.clone() };
        self.bytes.resize(slot.bytes().end, 0);
        self.variables.push((slot.at.address, owner));
        self.note_classes(&slot);
        slot
    }

    fn note_classes(&mut self, slot: &Slot) {
        if slot.ty.class().is_some() {
            self.classes.insert(slot.at.address, slot.ty.clone());
        }
        if slot.ty.has_instances() {
            self.parts(slot).iter().for_each(|part| self.note_classes(part));
        }
    }

    /// The address of the next variable.
    pub fn end(&self) -> usize {
        self.bytes.len()
    }

    fn variable_at(&self, address: usize) -> usize {
        self.variables.partition_point(|(start, _)| *start <= address) - 1
    }

    pub fn owner(&self, at: Location) -> Owner {
        self.variables[self.variable_at(at.address)].1
    }

    pub fn hand_over(&mut self, at: Location, owner: Owner) {
        let index = self.variable_at(at.address);
        self.variables[index].1 = owner;
    }

    pub fn share_variable(&self, one: Location, other: Location) -> bool {
        self.variable_at(one.address) == self.variable_at(other.address)
    }

    /// Ends the life of the variables from `start` on, but for the program's.
    pub fn release(&mut self, start: usize) {
        let later = self.variables.iter_mut().rev().take_while(|(address, _)| *address >= start);
        later.filter(|(_, owner)| *owner != Owner::Program).for_each(|(_, owner)| *owner = Owner::Ended);
    }

    pub fn is_in_instance(&self, at: Location) -> bool {
        self.classes.range(..at.address).any(|(start, class)| at.address < start + class.size())
    }

    /// The real type of the instance at an address.
    pub fn class_at(&self, at: Location) -> &Type {
        &self.classes[&at.address]
    }

    pub fn place(&mut self, member: Slot, address: Address) {
        self.placed.insert(member.at.address, Slot { at: Location::in_image(address), ty: member.ty });
    }

    /// A member that is not lent.
    pub fn member(&self, owner: Location, member: &Member) -> Slot {
        let own = owner.plus(member.offset, member.bit);
        let at = match member.variable.at {
            At::Nowhere => own,
            At::Fixed(address) => Location::in_image(address),
            At::Incomplete => self.placed.get(&own.address).map_or(own, |slot| slot.at),
        };
        Slot { at, ty: member.variable.ty.clone() }
    }

    /// The elements, or the members that are not lent.
    pub fn parts(&self, slot: &Slot) -> Vec<Slot> {
        let members = slot.ty.members().iter().filter(|each| !each.variable.section.is_lent());
        members.map(|member| self.member(slot.at, member)).chain(slot.elements()).collect()
    }

    fn touch(&self, bytes: &Range<usize>) {
        if self.watched.iter().any(|watched| watched.start < bytes.end && bytes.start < watched.end) {
            self.trespassed.set(true);
        }
    }

    pub fn read(&self, slot: &Slot) -> Value {
        self.touch(&slot.bytes());
        let bytes = &self.bytes[slot.bytes()];
        let number = || bytes.iter().rev().fold(0, |high, &low| high << 8 | u64::from(low));
        match &slot.ty {
            Type::Bool => (bytes[0] & slot.at.bit.map_or(u8::MAX, |bit| 1 << bit) != 0).into(),
            Type::Real(32) => Value::Real(f32::from_bits(number() as u32).into()),
            Type::Real(_) => Value::Real(f64::from_bits(number())),
            Type::Text { wide: false, .. } => {
                let used = bytes.iter().copied().take_while(|&byte| byte != 0);
                Value::Text(String::from_utf8(used.collect()).expect("only whole characters are stored"))
            }
            Type::Text { wide: true, .. } => {
                let units = bytes.chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
                let used: Vec<_> = units.take_while(|&unit| unit != 0).collect();
                Value::Text(String::from_utf16(&used).expect("only whole characters are stored"))
            }
            ty if ty.is_aggregate() => {
                let mut copy = bytes.to_vec();
                for (address, placed) in self.placed.range(slot.bytes()) {
                    let value = encoded(&placed.ty, &self.read(placed));
                    copy[address - slot.at.address..][..value.len()].copy_from_slice(&value);
                }
                Value::Aggregate(copy)
            }
            ty => Value::Integer(ty.wrap(number().into())),
        }
    }

    /// The value of a reference or an interface. Other types have none.
    pub fn read_address(&self, slot: &Slot) -> Option<Value> {
        slot.ty.is_address().then(|| self.read(slot))
    }

    pub fn write(&mut self, slot: &Slot, value: &Value) {
        self.touch(&slot.bytes());
        if let Some(bit) = slot.at.bit {
            let byte = &mut self.bytes[slot.at.address];
            *byte = *byte & !(1 << bit) | (value.integer() as u8) << bit;
            return;
        }
        self.bytes[slot.bytes()].copy_from_slice(&encoded(&slot.ty, value));
        let placed: Vec<_> =
            self.placed.range(slot.bytes()).map(|(own, slot)| (*own, slot.clone())).collect();
        for (own, placed) in placed {
            let value = self.read(&Slot { at: Location::of(own), ty: placed.ty.clone() });
            self.write(&placed, &value);
        }
    }
}

fn encoded(ty: &Type, value: &Value) -> Vec<u8> {
    let mut bytes = match (value, ty) {
        (Value::Integer(number), _) => number.to_le_bytes().to_vec(),
        (Value::Real(number), Type::Real(32)) => (*number as f32).to_le_bytes().to_vec(),
        (Value::Real(number), _) => number.to_le_bytes().to_vec(),
        (Value::Text(text), Type::Text { wide: true, .. }) => {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        (Value::Text(text), _) => text.clone().into_bytes(),
        (Value::Aggregate(bytes), _) => bytes.clone(),
    };
    bytes.resize(ty.size(), 0);
    bytes
}
