//! Constant data: an initial value as bytes and addresses.

use inkwell::module::Linkage;
use inkwell::types::{BasicType, BasicTypeEnum, StructType};
use inkwell::values::{BasicValue, BasicValueEnum, PointerValue, StructValue};
use rustc_hash::FxHashSet;

use super::unit::Unit;
use crate::ir::{Init, Run, Value};
use crate::types::{Scalar, TypeId, Types};

/// A stretch of at least this many zero bytes is not spelled out.
const SHORTEST_GAP: usize = 64;

/// The bytes of an initial value, and the addresses among them.
pub(super) struct Image {
    pub bytes: Vec<u8>,
    /// Where addresses lie, in order. Their bytes are zero.
    pub addresses: Vec<(usize, Value)>,
    pointer_size: usize,
}

enum Chunk<'i> {
    Bytes(&'i [u8]),
    Zeros(usize),
    Address(&'i Value),
}

impl Image {
    pub fn of(types: &Types, ty: TypeId, init: &Init) -> Self {
        let mut image = Self::zero(types, types.size(ty));
        image.write(types, 0, ty, init);
        image.addresses.sort_by_key(|&(offset, _)| offset);
        image
    }

    /// Some elements of an array.
    pub fn of_runs(types: &Types, element: TypeId, runs: &[Run]) -> Self {
        let mut image = Self::zero(types, Run::total(runs) * types.size(element));
        image.write_runs(types, 0, element, runs);
        image.addresses.sort_by_key(|&(offset, _)| offset);
        image
    }

    fn zero(types: &Types, size: u64) -> Self {
        Self {
            bytes: vec![0; size as usize],
            addresses: Vec::new(),
            pointer_size: types.target().pointer_size() as usize,
        }
    }

    fn write(&mut self, types: &Types, at: usize, ty: TypeId, init: &Init) {
        match init {
            Init::Zero => {}
            Init::Value(value) => self.write_value(types, at, ty, value),
            Init::Array(runs) => types
                .as_array(ty)
                .into_iter()
                .for_each(|(element, _)| self.write_runs(types, at, element, runs)),
            Init::Record(values) => {
                for (member, value) in types.members(ty).iter().zip(values.iter()) {
                    let at = at + member.offset as usize;
                    match member.bit {
                        Some(bit) => self.bytes[at] |= u8::from(!value.is_zero()) << bit,
                        None => self.write(types, at, member.ty, value),
                    }
                }
            }
        }
    }

    fn write_runs(&mut self, types: &Types, mut at: usize, element: TypeId, runs: &[Run]) {
        let stride = types.size(element) as usize;
        for run in runs {
            match run {
                Run::Same(Init::Zero, _) => {}
                Run::Same(value, times) => (0..*times as usize)
                    .for_each(|index| self.write(types, at + index * stride, element, value)),
                Run::Cycle(inner, times) => {
                    let period = Run::total(inner) as usize * stride;
                    (0..*times as usize)
                        .for_each(|index| self.write_runs(types, at + index * period, element, inner));
                }
            }
            at += run.length() as usize * stride;
        }
    }

    fn write_value(&mut self, types: &Types, at: usize, ty: TypeId, value: &Value) {
        let mut put = |bytes: &[u8]| self.bytes[at..at + bytes.len()].copy_from_slice(bytes);
        match value {
            Value::Int(number) => put(&number.to_le_bytes()[..types.size(ty) as usize]),
            Value::Real(number) if types.scalar(ty) == Some(Scalar::Real { bits: 32 }) => {
                put(&(*number as f32).to_le_bytes())
            }
            Value::Real(number) => put(&number.to_le_bytes()),
            Value::Text(units) => put(&text_bytes(units, matches!(types.as_string(ty), Some((true, _))))),
            Value::Address { .. } | Value::Function(_) => self.addresses.push((at, value.clone())),
        }
    }

    fn chunks(&self) -> Vec<Chunk<'_>> {
        let (mut chunks, mut at) = (Vec::new(), 0);
        for (end, address) in self
            .addresses
            .iter()
            .map(|(offset, value)| (*offset, Some(value)))
            .chain([(self.bytes.len(), None)])
        {
            let mut spelled = at;
            for stretch in self.bytes[at..end].chunk_by(|a, b| (*a == 0) == (*b == 0)) {
                if stretch[0] == 0 && stretch.len() >= SHORTEST_GAP {
                    chunks.extend((spelled < at).then(|| Chunk::Bytes(&self.bytes[spelled..at])));
                    chunks.push(Chunk::Zeros(stretch.len()));
                    spelled = at + stretch.len();
                }
                at += stretch.len();
            }
            chunks.extend((spelled < end).then(|| Chunk::Bytes(&self.bytes[spelled..end])));
            chunks.extend(address.map(Chunk::Address));
            at = end + self.pointer_size;
        }
        chunks
    }
}

/// Visits the values in an initial value. A record that it shares many times is looked at once.
pub(super) fn for_each_value(init: &Init, visit: &mut dyn FnMut(&Value)) {
    fn in_runs(runs: &[Run], visit: &mut dyn FnMut(&Value), seen: &mut FxHashSet<*const Init>) {
        for run in runs {
            match run {
                Run::Same(init, _) => in_init(init, visit, seen),
                Run::Cycle(inner, _) => in_runs(inner, visit, seen),
            }
        }
    }
    fn in_init(init: &Init, visit: &mut dyn FnMut(&Value), seen: &mut FxHashSet<*const Init>) {
        match init {
            Init::Value(value) => visit(value),
            Init::Record(members) if seen.insert(members.as_ptr()) => {
                members.iter().for_each(|member| in_init(member, visit, seen))
            }
            Init::Array(runs) => in_runs(runs, visit, seen),
            Init::Zero | Init::Record(_) => {}
        }
    }
    in_init(init, visit, &mut FxHashSet::default())
}

/// With the terminator.
pub(super) fn text_bytes(units: &[u16], wide: bool) -> Vec<u8> {
    let terminated = units.iter().chain(&[0]);
    if wide {
        terminated.flat_map(|unit| unit.to_le_bytes()).collect()
    } else {
        terminated.map(|&unit| unit as u8).collect()
    }
}

impl<'ctx> Unit<'ctx, '_> {
    pub fn image_type(&self, image: &Image) -> StructType<'ctx> {
        let bytes = |length: usize| self.context.i8_type().array_type(length as u32).as_basic_type_enum();
        let field = |chunk| match chunk {
            Chunk::Bytes(spelled) => bytes(spelled.len()),
            Chunk::Zeros(length) => bytes(length),
            Chunk::Address(_) => self.pointer.into(),
        };
        self.context.struct_type(&image.chunks().into_iter().map(field).collect::<Vec<BasicTypeEnum>>(), true)
    }

    pub fn image_constant(&mut self, image: &Image) -> StructValue<'ctx> {
        let field = |chunk| match chunk {
            Chunk::Bytes(spelled) => self.context.const_string(spelled, false).into(),
            Chunk::Zeros(length) => self.context.i8_type().array_type(length as u32).const_zero().into(),
            Chunk::Address(value) => self.address_constant(value).into(),
        };
        let fields: Vec<BasicValueEnum> = image.chunks().into_iter().map(field).collect();
        self.context.const_struct(&fields, true)
    }

    pub fn address_constant(&mut self, value: &Value) -> PointerValue<'ctx> {
        match *value {
            Value::Address { global, offset: 0 } => self.global(global),
            // SAFETY: one index into bytes is valid for any pointer.
            Value::Address { global, offset } => unsafe {
                self.global(global).const_gep(self.context.i8_type(), &[self.word.const_int(offset, false)])
            },
            Value::Function(function) => self.function(function).as_global_value().as_pointer_value(),
            Value::Int(address) => self.word.const_int(address as u64, false).const_to_pointer(self.pointer),
            Value::Real(_) | Value::Text(_) => self.pointer.const_null(),
        }
    }

    /// A constant with no name, which equal ones may share their address with.
    pub fn anonymous(&self, value: &dyn BasicValue<'ctx>, align: u64) -> PointerValue<'ctx> {
        let global = self.module.add_global(value.as_basic_value_enum().get_type(), None, "");
        global.set_initializer(value);
        global.set_constant(true);
        global.set_linkage(Linkage::Private);
        global.set_unnamed_addr(true);
        global.set_alignment(align as u32);
        global.as_pointer_value()
    }

    /// `bytes` includes the terminator. What might be a `WSTRING` is aligned as one.
    pub fn text_constant(&mut self, bytes: Vec<u8>) -> PointerValue<'ctx> {
        if let Some(&known) = self.texts.get(&bytes) {
            return known;
        }
        let address = self.anonymous(
            &self.context.const_string(&bytes, false),
            if bytes.ends_with(&[0, 0]) { 2 } else { 1 },
        );
        self.texts.insert(bytes, address);
        address
    }

    pub fn c_string(&mut self, text: &str) -> PointerValue<'ctx> {
        self.text_constant([text.as_bytes(), &[0]].concat())
    }
}
