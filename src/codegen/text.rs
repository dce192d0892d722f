//! Strings. A value is a row of pieces that point into variables, so that only a store copies.

use inkwell::IntPredicate;
use inkwell::attributes::AttributeLoc;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{BasicValueEnum, CallSiteValue, IntValue, PointerValue};

use super::data::text_bytes;
use super::expressions::int_predicate;
use super::function::Emitter;
use super::{Built, Optimization, bug};
use crate::ir::{Comparison, Expr, ExprKind, Measure, Place, PlaceKind, Text, Value};
use crate::types::TypeId;

/// In a variable with more room, `LEFT` and `MID` look for the end only as far as they need.
const LONGEST_FULL_SCAN: u64 = 255;

#[derive(Clone, Copy)]
pub(super) struct Piece<'ctx, 'p> {
    pub units: PointerValue<'ctx>,
    pub length: IntValue<'ctx>,
    source: Source<'p>,
}

/// What memory a piece lies in, which says whether a store could overwrite it before it is copied.
#[derive(Clone, Copy)]
enum Source<'p> {
    /// A constant or a buffer.
    Private,
    Whole(&'p Place),
    Inside(&'p Place),
    /// After the piece before it, in the same string.
    Following(&'p Place),
    Unknown,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    fn string_type(&self, ty: TypeId) -> Built<(bool, u64)> {
        self.types.as_string(ty).map_or_else(|| bug("a string was expected"), Ok)
    }

    pub fn text_helper(
        &mut self,
        wide: bool,
        name: &str,
        result: Option<BasicTypeEnum<'ctx>>,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Built<IntValue<'ctx>> {
        let symbol = format!("ferrule_{}string_{name}", if wide { "w" } else { "" });
        let value = self.foreign_call(&symbol, result, arguments)?;
        // LLVM's `memory` attribute: 1 reads what the arguments point to, and 3 writes it too.
        let memory = match name {
            "print" | "join" => None,
            "store" | "accept" => Some(3),
            _ => Some(1),
        };
        if let Some((helper, memory)) = self.unit.module.get_function(&symbol).zip(memory) {
            [("memory", memory), ("willreturn", 0)].into_iter().for_each(|(name, value)| {
                helper.add_attribute(AttributeLoc::Function, self.unit.attribute(name, value))
            });
        }
        // Inlining them everywhere would double the time that a library of string code takes to build.
        if !self.loops.is_empty() || self.unit.options.optimization == Optimization::O3 {
            self.unit.inlined_helpers.insert(symbol);
        } else if let Some(call) =
            self.current_block()?.get_last_instruction().and_then(|call| CallSiteValue::try_from(call).ok())
        {
            call.add_attribute(AttributeLoc::Function, self.unit.attribute("noinline", 0));
        }
        Ok(value.map_or(self.size(0), BasicValueEnum::into_int_value))
    }

    /// A helper that gives a length.
    fn measure_with(
        &mut self,
        wide: bool,
        name: &str,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Built<IntValue<'ctx>> {
        self.text_helper(wide, name, Some(self.unit.word.into()), arguments)
    }

    pub fn rope(&mut self, text: &'p Expr) -> Built<Vec<Piece<'ctx, 'p>>> {
        let (wide, capacity) = self.string_type(text.ty)?;
        let piece = match &text.kind {
            ExprKind::Const(Value::Text(units)) => Piece {
                units: self.unit.text_constant(text_bytes(units, wide)),
                length: self.size(units.len() as u64),
                source: Source::Private,
            },
            ExprKind::Load(place) => {
                let units = self.address(place)?;
                let capacity = self.size(self.string_type(place.ty)?.1);
                Piece {
                    units,
                    length: self.measure_with(wide, "length", &[units.into(), capacity.into()])?,
                    source: Source::Whole(place),
                }
            }
            ExprKind::After(statements, value) => {
                return self.statements(statements).and_then(|()| self.rope(value));
            }
            ExprKind::Runtime(function, arguments) => {
                let units = self.buffer((capacity + 1) << u32::from(wide))?;
                let length =
                    self.runtime_call(*function, Some(self.unit.word.into()), Some(units), arguments)?;
                Piece {
                    units,
                    length: length.map_or(self.size(0), BasicValueEnum::into_int_value),
                    source: Source::Private,
                }
            }
            ExprKind::Select(operands) => {
                let (condition, a, b) =
                    (self.integer(&operands[0])?, self.view(&operands[1])?, self.view(&operands[2])?);
                let units = self.builder.build_select(condition, a.units, b.units, "")?.into_pointer_value();
                Piece {
                    units,
                    length: self.builder.build_select(condition, a.length, b.length, "")?.into_int_value(),
                    source: Source::Unknown,
                }
            }
            ExprKind::Text(operation) => return self.text_operation(operation, wide),
            _ => return bug("no such string expression"),
        };
        Ok(vec![piece])
    }

    /// The string in one piece.
    pub fn view(&mut self, text: &'p Expr) -> Built<Piece<'ctx, 'p>> {
        let (wide, capacity) = self.string_type(text.ty)?;
        match self.rope(text)?[..] {
            [only] => Ok(only),
            ref pieces => self.gathered(pieces, wide, capacity),
        }
    }

    fn gathered(&mut self, pieces: &[Piece<'ctx, 'p>], wide: bool, capacity: u64) -> Built<Piece<'ctx, 'p>> {
        let units = self.buffer((capacity + 1) << u32::from(wide))?;
        Ok(Piece { units, length: self.join(units, wide, capacity, pieces)?, source: Source::Private })
    }

    fn join(
        &mut self,
        variable: PointerValue<'ctx>,
        wide: bool,
        capacity: u64,
        pieces: &[Piece<'ctx, 'p>],
    ) -> Built<IntValue<'ctx>> {
        let head = [variable.into(), self.size(capacity).into()];
        if let [only] = pieces {
            return self.measure_with(
                wide,
                "store",
                &[head[0], head[1], only.units.into(), only.length.into()],
            );
        }
        let cell = self.unit.target.pointer_size();
        let size = 2 * cell * pieces.len() as u64;
        let list = if self.unit.is_optimized() { self.private_buffer(size) } else { self.buffer(size) }?;
        let fields = pieces.iter().flat_map(|piece| [BasicValueEnum::from(piece.units), piece.length.into()]);
        for (field, offset) in fields.zip((0..).step_by(cell as usize)) {
            self.builder.build_store(self.displaced(list, offset)?, field)?;
        }
        self.measure_with(
            wide,
            "join",
            &[head[0], head[1], list.into(), self.size(pieces.len() as u64).into()],
        )
    }

    pub fn assign_text(&mut self, place: &'p Place, value: &'p Expr) -> Built<()> {
        let ((wide, capacity), variable) = (self.string_type(place.ty)?, self.address(place)?);
        if let Some(units) = value.as_text().filter(|units| units.len() as u64 <= capacity) {
            let bytes = text_bytes(units, wide);
            let size = self.size(bytes.len() as u64);
            self.builder.build_memcpy(variable, 1, self.unit.text_constant(bytes), 1, size)?;
            return Ok(());
        }
        let mut pieces = self.rope(value)?;
        if !self.can_join_in_place(place, &pieces) {
            pieces = vec![self.gathered(&pieces, wide, capacity.min(self.string_type(value.ty)?.1))?];
        }
        self.join(variable, wide, capacity, &pieces).map(drop)
    }

    /// Whether no piece can be overwritten by one that is stored before it.
    fn can_join_in_place(&self, place: &Place, pieces: &[Piece]) -> bool {
        let is_punned = |place: &Place| {
            place.outwards().any(|each| {
                matches!(each.kind, PlaceKind::Overlay { .. })
                    || self.types.record(each.ty).is_some_and(|record| record.kind.shares_bytes())
            })
        };
        let appends = matches!(pieces[0].source, Source::Whole(first) if self.coincide(first, place) && first.ty == place.ty);
        let is_safe = |(index, piece): (usize, &Piece)| match piece.source {
            Source::Private => true,
            Source::Following(_) if index == 1 && !is_punned(place) => true,
            Source::Whole(source) | Source::Inside(source) | Source::Following(source) => {
                !self.may_overlap(source, place)
            }
            Source::Unknown => false,
        };
        (appends && !is_punned(place)) || pieces.iter().enumerate().skip(1).all(is_safe)
    }

    fn text_operation(&mut self, operation: &'p Text, wide: bool) -> Built<Vec<Piece<'ctx, 'p>>> {
        Ok(match operation {
            Text::Concat(parts) => {
                parts.iter().map(|part| self.rope(part)).collect::<Built<Vec<_>>>()?.concat()
            }
            Text::Middle { text, count, position, measure } => {
                let (whole, first, end) = self.reach(text, count, position, *measure)?;
                let (start, length) = self.locate(whole, wide, first, end, *measure)?;
                vec![self.slice(whole, wide, start, length)?]
            }
            Text::Right { text, count, measure } => {
                let (whole, count) = (self.view(text)?, self.integer(count)?);
                let total = self.count(whole, wide, *measure)?;
                let skipped = self.builder.build_int_sub(total, self.clamped(count, total)?, "")?;
                let start = self.skip(whole, wide, skipped, *measure)?;
                vec![self.slice(whole, wide, start, self.builder.build_int_sub(whole.length, start, "")?)?]
            }
            Text::Splice { text, insert, count, position, measure } => {
                let whole = self.view(text)?;
                let inserted = if insert.as_text().is_some_and(<[u16]>::is_empty) {
                    Vec::new()
                } else {
                    self.rope(insert)?
                };
                let (first, end) = self.positions(count, position)?;
                let (start, length) = self.locate(whole, wide, first, end, *measure)?;
                let resume = self.builder.build_int_add(start, length, "")?;
                let mut tail =
                    self.slice(whole, wide, resume, self.builder.build_int_sub(whole.length, resume, "")?)?;
                tail.source = match tail.source {
                    Source::Inside(place) if inserted.is_empty() => Source::Following(place),
                    other => other,
                };
                [vec![self.slice(whole, wide, self.size(0), start)?], inserted, vec![tail]].concat()
            }
            Text::Length { .. } | Text::Find { .. } | Text::First(_) => return bug("a number is no string"),
        })
    }

    /// As much of the text as `Middle` can need, and the positions that it asks for.
    fn reach(
        &mut self,
        text: &'p Expr,
        count: &'p Expr,
        position: &'p Expr,
        measure: Measure,
    ) -> Built<(Piece<'ctx, 'p>, IntValue<'ctx>, IntValue<'ctx>)> {
        let (wide, capacity) = self.string_type(text.ty)?;
        let Some(place) = text.as_place().filter(|_| capacity > LONGEST_FULL_SCAN) else {
            let whole = self.view(text)?;
            return self.positions(count, position).map(|(first, end)| (whole, first, end));
        };
        let units = self.address(place)?;
        let (first, end) = self.positions(count, position)?;
        let widest = self
            .unit
            .context
            .i64_type()
            .const_int(if measure == Measure::Units { 1 } else { 4 >> u32::from(wide) }, false);
        let positions = self.builder.build_int_z_extend_or_bit_cast(
            self.clamped(end, self.size(capacity))?,
            widest.get_type(),
            "",
        )?;
        let needed = self.clamped(self.builder.build_int_mul(positions, widest, "")?, self.size(capacity))?;
        let length = self.measure_with(wide, "length", &[units.into(), needed.into()])?;
        Ok((Piece { units, length, source: Source::Inside(place) }, first, end))
    }

    /// How many positions lie before a range, and before its end. Either may be out of range.
    fn positions(&mut self, count: &'p Expr, position: &'p Expr) -> Built<(IntValue<'ctx>, IntValue<'ctx>)> {
        let long = self.unit.context.i64_type();
        let (count, known) = (self.integer(count)?, position.as_int());
        let first = match (self.integer(position)?, known) {
            (_, Some(known)) => long.const_int((known as i64).saturating_sub(1) as u64, false),
            (position, None) => self.on_two("llvm.ssub.sat", position, long.const_int(1, false))?,
        };
        let end = if first.is_null() {
            count
        } else {
            self.on_two("llvm.sadd.sat", first, self.on_two("llvm.smax", count, long.const_zero())?)?
        };
        Ok((first, end))
    }

    /// A `LINT` brought into 0..`most`.
    fn clamped(&self, value: IntValue<'ctx>, most: IntValue<'ctx>) -> Built<IntValue<'ctx>> {
        let long = value.get_type();
        let most = self.builder.build_int_z_extend_or_bit_cast(most, long, "")?;
        let value = self.on_two("llvm.umin", self.on_two("llvm.smax", value, long.const_zero())?, most)?;
        Ok(self.builder.build_int_truncate_or_bit_cast(value, self.unit.word, "")?)
    }

    /// The units before a range of positions, and in it.
    fn locate(
        &mut self,
        text: Piece<'ctx, 'p>,
        wide: bool,
        first: IntValue<'ctx>,
        end: IntValue<'ctx>,
        measure: Measure,
    ) -> Built<(IntValue<'ctx>, IntValue<'ctx>)> {
        let end = self.clamped(end, text.length)?;
        if first.is_null() {
            return Ok((self.size(0), self.skip(text, wide, end, measure)?));
        }
        let first = self.clamped(first, text.length)?;
        let start = self.skip(text, wide, first, measure)?;
        let rest = self.slice(text, wide, start, self.builder.build_int_sub(text.length, start, "")?)?;
        Ok((start, self.skip(rest, wide, self.builder.build_int_sub(end, first, "")?, measure)?))
    }

    fn skip(
        &mut self,
        text: Piece<'ctx, 'p>,
        wide: bool,
        positions: IntValue<'ctx>,
        measure: Measure,
    ) -> Built<IntValue<'ctx>> {
        match measure {
            Measure::Units => Ok(positions),
            Measure::Characters => {
                self.measure_with(wide, "skip", &[text.units.into(), text.length.into(), positions.into()])
            }
        }
    }

    fn count(&mut self, text: Piece<'ctx, 'p>, wide: bool, measure: Measure) -> Built<IntValue<'ctx>> {
        match measure {
            Measure::Units => Ok(text.length),
            Measure::Characters => self.measure_with(wide, "count", &[text.units.into(), text.length.into()]),
        }
    }

    fn slice(
        &self,
        text: Piece<'ctx, 'p>,
        wide: bool,
        start: IntValue<'ctx>,
        length: IntValue<'ctx>,
    ) -> Built<Piece<'ctx, 'p>> {
        let source = match text.source {
            Source::Whole(place) | Source::Following(place) => Source::Inside(place),
            other => other,
        };
        Ok(Piece { units: self.advanced(text.units, start, 1 << u32::from(wide))?, length, source })
    }

    /// An operation on strings that gives a number.
    pub fn text_number(&mut self, operation: &'p Text) -> Built<IntValue<'ctx>> {
        let (number, text) = (self.unit.context.i32_type(), operation.operands()[0]);
        let ((wide, _), whole) = (self.string_type(text.ty)?, self.view(text)?);
        let result = match operation {
            Text::Length { measure, .. } => self.count(whole, wide, *measure)?,
            Text::Find { wanted, measure, .. } => {
                let (wanted, name) =
                    (self.view(wanted)?, if *measure == Measure::Units { "find_unit" } else { "find" });
                self.measure_with(
                    wide,
                    name,
                    &[whole.units.into(), whole.length.into(), wanted.units.into(), wanted.length.into()],
                )?
            }
            _ => {
                // The helper needs a unit to read, and a terminator reads as code 0.
                let (is_empty, empty) = (
                    self.builder.build_int_compare(IntPredicate::EQ, whole.length, self.size(0), "")?,
                    self.unit.text_constant(vec![0, 0]),
                );
                let units = self.builder.build_select(is_empty, empty, whole.units, "")?;
                self.text_helper(
                    wide,
                    "first",
                    Some(number.into()),
                    &[units, self.on_two("llvm.umax", whole.length, self.size(1))?.into()],
                )?
            }
        };
        Ok(self.builder.build_int_truncate_or_bit_cast(result, number, "")?)
    }

    pub fn compare_texts(&mut self, op: Comparison, [left, right]: &'p [Expr; 2]) -> Built<IntValue<'ctx>> {
        let (number, (wide, _), a, b) =
            (self.unit.context.i32_type(), self.string_type(left.ty)?, self.view(left)?, self.view(right)?);
        let (name, predicate) = match op {
            Comparison::Equal => ("equal", IntPredicate::NE),
            Comparison::NotEqual => ("equal", IntPredicate::EQ),
            _ => ("compare", int_predicate(op, true)),
        };
        let answer = self.text_helper(
            wide,
            name,
            Some(number.into()),
            &[a.units.into(), a.length.into(), b.units.into(), b.length.into()],
        )?;
        Ok(self.builder.build_int_compare(predicate, answer, number.const_zero(), "")?)
    }

    pub fn print(&mut self, texts: &'p [Expr]) -> Built<()> {
        let mut pieces = Vec::new();
        for text in texts {
            pieces.push((self.string_type(text.ty)?.0, self.view(text)?));
        }
        pieces.into_iter().try_for_each(|(wide, piece)| {
            self.text_helper(wide, "print", None, &[piece.units.into(), piece.length.into()]).map(drop)
        })
    }
}
