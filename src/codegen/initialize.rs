//! Storing an initial value, with code and data no larger than the value's source.

use inkwell::values::{BasicValue, PointerValue};

use super::data::Image;
use super::function::Emitter;
use super::{Built, bug};
use crate::ir::{Init, Place, Run, Value};
use crate::types::{RecordKind, TypeId};

/// A value of up to this many bytes is worked out whole, repeats and all.
const LARGEST_IMAGE: u64 = 512;
/// An image with no more words that are not zero is stored word by word, and else copied.
const MOST_STORES: usize = 6;

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    pub fn initialize(&mut self, place: &'p Place, init: &Init) -> Built<()> {
        let (address, align) = (self.address(place)?, self.alignment(place));
        self.builder.build_memset(
            address,
            align as u32,
            self.unit.context.i8_type().const_zero(),
            self.size(self.types.size(place.ty)),
        )?;
        self.filled.clear();
        self.fill(address, align, place.ty, init)?;
        self.after_overwrite(place, address)
    }

    /// The bytes are zero already.
    fn fill(&mut self, address: PointerValue<'ctx>, align: u64, ty: TypeId, init: &Init) -> Built<()> {
        match init {
            Init::Zero => Ok(()),
            Init::Value(Value::Text(units)) => {
                let bytes =
                    super::data::text_bytes(units, matches!(self.types.as_string(ty), Some((true, _))));
                let size = self.size(bytes.len() as u64);
                self.builder.build_memcpy(address, 1, self.unit.text_constant(bytes), 1, size)?;
                Ok(())
            }
            Init::Array(runs) if self.types.size(ty) > LARGEST_IMAGE => match self.types.as_array(ty) {
                Some((element, _)) => self.fill_runs(address, align, element, runs),
                None => bug("runs for what is no array"),
            },
            Init::Record(values) if self.types.size(ty) > LARGEST_IMAGE => {
                match self.filled.insert((values.as_ptr(), self.types.canonical(ty)), address) {
                    Some(twin) => Ok(self
                        .builder
                        .build_memcpy(address, 1, twin, 1, self.size(self.types.size(ty)))
                        .map(drop)?),
                    None => self.fill_members(address, align, ty, values),
                }
            }
            _ => self.store_image(address, align, &Image::of(self.types, ty, init)),
        }
    }

    fn fill_members(
        &mut self,
        address: PointerValue<'ctx>,
        align: u64,
        ty: TypeId,
        values: &[Init],
    ) -> Built<()> {
        let is_packed = self
            .types
            .record(ty)
            .is_some_and(|record| record.kind != RecordKind::Struct && !record.kind.is_block());
        for (member, value) in self.types.members(ty).iter().zip(values).filter(|(_, value)| !value.is_zero())
        {
            let at = self.displaced(address, member.offset)?;
            let Some(bit) = member.bit else {
                self.fill(at, if is_packed { 1 } else { aligned(align, member.offset) }, member.ty, value)?;
                continue;
            };
            let byte = self.unit.context.i8_type();
            let old = self.builder.build_load(byte, at, "")?.into_int_value();
            self.builder.build_store(at, self.builder.build_or(old, byte.const_int(1 << bit, false), "")?)?;
        }
        Ok(())
    }

    fn fill_runs(
        &mut self,
        address: PointerValue<'ctx>,
        align: u64,
        element: TypeId,
        runs: &[Run],
    ) -> Built<()> {
        let (stride, mut offset) = (self.types.size(element), 0);
        let is_short = |run: &Run| run.length() * stride <= LARGEST_IMAGE;
        for group in runs.chunk_by(|a, b| is_short(a) && is_short(b)) {
            let (at, align, size) =
                (self.displaced(address, offset)?, aligned(align, offset), Run::total(group) * stride);
            offset += size;
            let times = match &group[0] {
                run if is_short(run) => {
                    self.store_image(at, align, &Image::of_runs(self.types, element, group)).map(|()| 1)?
                }
                Run::Same(Init::Zero, _) => 1,
                Run::Same(value, times) => self.fill(at, align, element, value).map(|()| *times)?,
                Run::Cycle(inner, times) => self.fill_runs(at, align, element, inner).map(|()| *times)?,
            };
            if times > 1 {
                self.foreign_call(
                    "ferrule_repeat",
                    None,
                    &[at.into(), self.size(size / times).into(), self.size(size).into()],
                )?;
            }
        }
        Ok(())
    }

    fn store_image(&mut self, address: PointerValue<'ctx>, align: u64, image: &Image) -> Built<()> {
        let width = align.min(4) as usize;
        let words = image
            .bytes
            .chunks(width)
            .zip((0..).step_by(width))
            .filter(|(word, _)| word.iter().any(|&byte| byte != 0));
        let words: Vec<(&[u8], u64)> = words.take(MOST_STORES + 1).collect();
        if words.len() + image.addresses.len() > MOST_STORES
            || words.iter().any(|(word, _)| word.len() != width)
        {
            let constant = self.unit.image_constant(image);
            let source = self.unit.anonymous(&constant, align);
            self.builder.build_memcpy(
                address,
                align as u32,
                source,
                align as u32,
                self.size(image.bytes.len() as u64),
            )?;
            return Ok(());
        }
        let number = |word: &[u8]| {
            self.unit
                .int_type(8 * width as u32)
                .const_int(word.iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte)), false)
        };
        let mut stores: Vec<_> =
            words.into_iter().map(|(word, offset)| (offset, number(word).as_basic_value_enum())).collect();
        stores.extend(
            image
                .addresses
                .iter()
                .map(|(offset, value)| (*offset as u64, self.unit.address_constant(value).into())),
        );
        for (offset, value) in stores {
            let store = self.builder.build_store(self.displaced(address, offset)?, value)?;
            store
                .set_alignment(aligned(align, offset) as u32)
                .or_else(|_| bug("a store cannot be aligned"))?;
        }
        Ok(())
    }
}

/// The alignment at an offset from an aligned address.
fn aligned(align: u64, offset: u64) -> u64 {
    1 << (align | offset).trailing_zeros()
}
