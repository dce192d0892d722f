//! Variables as little-endian bytes, so that overlaps and partial accesses need no rules of their own.

use crate::random::types::{Packing, Shape, Type, Value, Variable, element_count};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    pub address: usize,
    pub bit: Option<u32>,
}

impl Location {
    pub fn plus(self, offset: usize, bit: Option<u32>) -> Self {
        Self { address: self.address + offset, bit }
    }
}

#[derive(Default)]
pub struct Memory(Vec<u8>);

impl Memory {
    pub fn allocate(&mut self, variable: &Variable) -> Location {
        let location = Location { address: self.0.len(), bit: None };
        self.0.resize(location.address + variable.ty.size(), 0);
        self.initialise(location, &variable.ty, variable.initial.as_ref());
        location
    }

    fn initialise(&mut self, at: Location, ty: &Type, initial: Option<&Value>) {
        match (initial, ty.shape()) {
            (Some(value), _) => self.write(at, ty, value),
            (_, Some(Shape::Subrange { range, .. })) => self.write(at, ty, &Value::Integer(range.0)),
            (_, Some(Shape::Array { bounds, element })) => (0..element_count(bounds))
                .for_each(|index| self.initialise(at.plus(index * element.size(), None), element, None)),
            (_, None | Some(Shape::Enumeration { .. } | Shape::Structure(Packing::Overlap, _))) => {}
            (_, Some(Shape::Structure(_, members) | Shape::Block(members))) => {
                for member in members {
                    let Variable { ty, initial, .. } = &member.variable;
                    self.initialise(at.plus(member.offset, member.bit), ty, initial.as_ref());
                }
            }
        }
    }

    pub fn read(&self, at: Location, ty: &Type) -> Value {
        let bytes = &self.0[at.address..][..ty.size()];
        let number = || bytes.iter().rev().fold(0, |high, &low| high << 8 | u64::from(low));
        match ty {
            Type::Bool => (bytes[0] & at.bit.map_or(u8::MAX, |bit| 1 << bit) != 0).into(),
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
            _ if ty.is_aggregate() => Value::Aggregate(bytes.to_vec()),
            _ => Value::Integer(ty.wrap(number().into())),
        }
    }

    pub fn write(&mut self, at: Location, ty: &Type, value: &Value) {
        let mut bytes = match (value, ty, at.bit) {
            (_, _, Some(bit)) => vec![self.0[at.address] & !(1 << bit) | (value.integer() as u8) << bit],
            (Value::Integer(number), ..) => number.to_le_bytes().to_vec(),
            (Value::Real(number), Type::Real(32), _) => (*number as f32).to_le_bytes().to_vec(),
            (Value::Real(number), ..) => number.to_le_bytes().to_vec(),
            (Value::Text(text), Type::Text { wide: true, .. }, _) => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            (Value::Text(text), ..) => text.clone().into_bytes(),
            (Value::Aggregate(bytes), ..) => bytes.clone(),
        };
        bytes.resize(ty.size(), 0);
        self.0[at.address..][..bytes.len()].copy_from_slice(&bytes);
    }
}
