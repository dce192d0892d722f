//! Strings. A string value is a list of slices that point into variables, so only a store copies.

mod compare;
mod cursor;
mod helpers;
mod positions;
mod store;

use inkwell::values::{BasicValueEnum, IntValue, PointerValue};

pub(super) use cursor::{Cursor, Uses};

use super::data::text_bytes;
use super::function::Emitter;
use super::{Built, bug};
use crate::ir::{Expr, ExprKind, Place, Runtime, Text, Value};
use crate::types::TypeId;
use helpers::Helper;

/// Some consecutive units of text in memory, with no terminator.
#[derive(Clone, Copy)]
pub(super) struct Slice<'ctx, 'p> {
    pub units: PointerValue<'ctx>,
    pub length: IntValue<'ctx>,
    source: Source<'p>,
}

/// What memory a slice lies in, which says whether a store could overwrite it before it is copied.
#[derive(Clone, Copy)]
enum Source<'p> {
    /// A constant or a buffer.
    Private,
    Whole(&'p Place),
    Inside(&'p Place),
    /// After the slice before it, in the same string.
    Following(&'p Place),
    Unknown,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Whether a string is wide, and its capacity.
    fn string_type(&self, ty: TypeId) -> Built<(bool, u64)> {
        self.types.as_string(ty).map_or_else(|| bug("a string was expected"), Ok)
    }

    /// Evaluates a string to the slices that make it up, in order.
    pub fn rope(&mut self, text: &'p Expr) -> Built<Vec<Slice<'ctx, 'p>>> {
        let (wide, capacity) = self.string_type(text.ty)?;
        let slice = match &text.kind {
            ExprKind::Const(Value::Text(units)) => self.constant_slice(units, wide),
            ExprKind::Load(place) => {
                let units = self.address(place)?;
                self.whole_slice(place, units)?
            }
            ExprKind::After(statements, value) => {
                return self.statements(statements).and_then(|()| self.rope(value));
            }
            ExprKind::Runtime(function, arguments) => {
                if let Some(code) = store::encoded_code(text).filter(|_| self.unit.is_for_speed()) {
                    let code = self.integer(code)?;
                    return Ok(vec![self.encoded(code, wide)?]);
                }
                let units = self.buffer((capacity + 1) << u32::from(wide))?;
                Slice { units, length: self.format(*function, units, arguments)?, source: Source::Private }
            }
            ExprKind::Select(operands) => {
                let (condition, a, b) =
                    (self.integer(&operands[0])?, self.view(&operands[1])?, self.view(&operands[2])?);
                let units = self.builder.build_select(condition, a.units, b.units, "")?.into_pointer_value();
                let length = self.builder.build_select(condition, a.length, b.length, "")?.into_int_value();
                Slice { units, length, source: Source::Unknown }
            }
            ExprKind::Text(operation) => return self.text_operation(operation, wide),
            _ => return bug("no such string expression"),
        };
        Ok(vec![slice])
    }

    /// Evaluates a string to one slice, copying it if it has several.
    pub fn view(&mut self, text: &'p Expr) -> Built<Slice<'ctx, 'p>> {
        let (wide, capacity) = self.string_type(text.ty)?;
        match self.rope(text)?[..] {
            [only] => Ok(only),
            ref slices => self.gathered(slices, wide, capacity),
        }
    }

    fn constant_slice(&mut self, units: &[u16], wide: bool) -> Slice<'ctx, 'p> {
        let length = self.size(units.len() as u64);
        Slice { units: self.unit.text_constant(text_bytes(units, wide)), length, source: Source::Private }
    }

    /// All the text of the variable at this address.
    fn whole_slice(&mut self, place: &'p Place, units: PointerValue<'ctx>) -> Built<Slice<'ctx, 'p>> {
        let length = match self.cursor_at(place, units)? {
            Some(cursor) => self.known_length(cursor, units)?,
            None => self.find_terminator(place, units, self.size(self.string_type(place.ty)?.1))?,
        };
        Ok(Slice { units, length, source: Source::Whole(place) })
    }

    /// The length of the variable at this address, or `most` if that is less.
    fn find_terminator(
        &mut self,
        place: &Place,
        units: PointerValue<'ctx>,
        most: IntValue<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let helper = if self.scope.is_dereferenceable(place) { Helper::Length } else { Helper::Measure };
        self.helper(helper, self.string_type(place.ty)?.0, &[units.into(), most.into()])
    }

    /// Has a function of the runtime write text in `buffer`, and returns its length.
    fn format(
        &mut self,
        function: Runtime,
        buffer: PointerValue<'ctx>,
        arguments: &'p [Expr],
    ) -> Built<IntValue<'ctx>> {
        let (word, dint) = (Some(self.unit.word.into()), self.unit.context.i32_type());
        let narrower = match function.0 {
            "ferrule_format_signed" => Some(("ferrule_format_dint", TypeId::DINT)),
            "ferrule_format_unsigned" => Some(("ferrule_format_udint", TypeId::UDINT)),
            _ => None,
        };
        let fits = |&(_, ty): &(&str, TypeId)| {
            let intervals = self.interval(&arguments[0]).zip(self.type_interval(ty));
            self.unit.is_for_speed()
                && intervals.is_some_and(|(value, all)| all.0 <= value.0 && value.1 <= all.1)
        };
        let length = match narrower.filter(fits) {
            Some((name, _)) => {
                let value = self.integer_as(&arguments[0], dint)?;
                self.foreign_call(name, word, &[buffer.into(), value.into()])?
            }
            None => self.runtime_call(function, word, Some(buffer), arguments)?,
        };
        Ok(length.map_or(self.size(0), BasicValueEnum::into_int_value))
    }

    fn text_operation(&mut self, operation: &'p Text, wide: bool) -> Built<Vec<Slice<'ctx, 'p>>> {
        Ok(match operation {
            Text::Concat(parts) => {
                parts.iter().map(|part| self.rope(part)).collect::<Built<Vec<_>>>()?.concat()
            }
            Text::Middle { .. } => vec![self.middle(operation)?],
            Text::Right { text, count, measure } => vec![self.right(operation, text, count, *measure)?],
            Text::Splice { text, .. } => {
                let whole = self.view(text)?;
                let splice = self.splice_operands(operation, whole)?;
                let range = self.locate(operation, splice.whole, splice.positions, splice.measure, wide)?;
                self.spliced(&splice, range, wide)?
            }
            Text::Length { .. } | Text::Find { .. } | Text::First(_) => return bug("a number is no string"),
        })
    }

    fn slice(
        &self,
        text: Slice<'ctx, 'p>,
        wide: bool,
        start: IntValue<'ctx>,
        length: IntValue<'ctx>,
    ) -> Built<Slice<'ctx, 'p>> {
        let source = match text.source {
            Source::Whole(place) | Source::Following(place) => Source::Inside(place),
            other => other,
        };
        Ok(Slice { units: self.advanced(text.units, start, 1 << u32::from(wide))?, length, source })
    }

    /// The unit at an index, as 32 bits.
    fn unit_at(&self, units: PointerValue<'ctx>, index: IntValue<'ctx>, wide: bool) -> Built<IntValue<'ctx>> {
        let address = self.advanced(units, index, 1 << u32::from(wide))?;
        let unit = self.builder.build_load(self.unit.int_type(8 << u32::from(wide)), address, "")?;
        super::function::set_alignment(unit, 1)?;
        Ok(self.builder.build_int_z_extend(unit.into_int_value(), self.unit.context.i32_type(), "")?)
    }

    /// Evaluates the strings, and then writes them to standard output.
    pub fn print(&mut self, texts: &'p [Expr]) -> Built<()> {
        let mut slices = Vec::new();
        for text in texts {
            slices.push((self.string_type(text.ty)?.0, self.view(text)?));
        }
        slices.into_iter().try_for_each(|(wide, slice)| {
            self.helper(Helper::Print, wide, &[slice.units.into(), slice.length.into()]).map(drop)
        })
    }

    /// Copies a string input into the function's own variable.
    pub fn accept_text(
        &mut self,
        ty: TypeId,
        copy: PointerValue<'ctx>,
        text: PointerValue<'ctx>,
    ) -> Built<()> {
        let (wide, capacity) = self.string_type(ty)?;
        self.helper(Helper::Accept, wide, &[copy.into(), self.size(capacity).into(), text.into()]).map(drop)
    }
}

/// The first code that is no whole character by itself, whatever its neighbours are.
fn first_not_plain(wide: bool) -> u64 {
    if wide { 0x8000 } else { 0x80 }
}
