//! Counting and finding positions in strings: `LEN`, `FIND`, `MID` and their like.

use inkwell::IntPredicate;
use inkwell::types::IntType;
use inkwell::values::{IntValue, PointerValue};

use super::helpers::Helper;
use super::{Slice, Source, first_not_plain};
use crate::codegen::analysis::is_same_place;
use crate::codegen::function::Emitter;
use crate::codegen::{Built, bug};
use crate::ir::{Expr, ExprKind, Fault, Measure, Place, Text, UnaryOp};
use crate::types::TypeId;

/// In a variable with more room, `LEFT` and `MID` look for the end only as far as they need.
const LONGEST_FULL_SCAN: u64 = 255;

/// How many positions lie before a range, and before its end. Either may be out of range.
pub(super) type Positions<'ctx> = [IntValue<'ctx>; 2];

/// The units before a range, and in it.
pub(super) type Range<'ctx> = [IntValue<'ctx>; 2];

/// The operands of a `Text::Splice`, once they are evaluated.
pub(super) struct Splice<'ctx, 'p> {
    pub whole: Slice<'ctx, 'p>,
    pub inserted: Vec<Slice<'ctx, 'p>>,
    pub positions: Positions<'ctx>,
    pub measure: Measure,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// An operation on strings that gives a number.
    pub fn text_number(&mut self, operation: &'p Text) -> Built<IntValue<'ctx>> {
        let result = match operation {
            Text::Length { text, measure } => self.length(text, *measure)?,
            Text::Find { text, wanted, measure: Measure::Units } => {
                self.on_views(Helper::FindUnit, text, wanted)?
            }
            Text::Find { text, wanted, .. } => self.on_views(Helper::Find, text, wanted)?,
            Text::First(text) => self.first_code(text)?,
            _ => return bug("a string is no number"),
        };
        Ok(self.builder.build_int_truncate_or_bit_cast(result, self.unit.context.i32_type(), "")?)
    }

    fn length(&mut self, text: &'p Expr, measure: Measure) -> Built<IntValue<'ctx>> {
        let (wide, _) = self.string_type(text.ty)?;
        if let Some(place) = text.as_place().filter(|_| measure == Measure::Characters) {
            let units = self.address(place)?;
            if let Some(cursor) =
                self.cursor_at(place, units)?.filter(|&cursor| self.cursors[cursor].counts())
            {
                return self.known_count(cursor, units);
            }
            if self.whole_variable(text).is_some() {
                let capacity = self.size(self.string_type(place.ty)?.1);
                return self.helper(Helper::Characters, wide, &[units.into(), capacity.into()]);
            }
            let whole = self.whole_slice(place, units)?;
            return self.count(whole, wide, measure);
        }
        let whole = self.view(text)?;
        self.count(whole, wide, measure)
    }

    fn first_code(&mut self, text: &'p Expr) -> Built<IntValue<'ctx>> {
        let (wide, _) = self.string_type(text.ty)?;
        let decode = |emitter: &mut Self, slice: Slice<'ctx, 'p>| {
            // The helper needs a unit to read, and a terminator reads as code 0.
            let is_empty =
                emitter.builder.build_int_compare(IntPredicate::EQ, slice.length, emitter.size(0), "")?;
            let empty = emitter.unit.text_constant(vec![0, 0]);
            let units = emitter.builder.build_select(is_empty, empty, slice.units, "")?;
            let length = emitter.on_two("llvm.umax", slice.length, emitter.size(1))?;
            emitter.helper(Helper::First, wide, &[units, length.into()])
        };
        let ExprKind::Text(operation) = &text.kind else {
            return self.view(text).and_then(|slice| decode(self, slice));
        };
        // `s[i]` comes to the first character of `MID(s, 1, i)`.
        let (place, count, position) = match &**operation {
            Text::Middle { text, count, position, measure: Measure::Characters }
                if count.as_int() == Some(1) =>
            {
                (self.indexable(text), count, position)
            }
            _ => (None, text, text),
        };
        let Some(place) = place else { return self.view(text).and_then(|slice| decode(self, slice)) };
        let (units, positions) = (self.address(place)?, self.positions(count, position)?);
        let plain = |emitter: &mut Self| {
            let index =
                emitter.builder.build_int_cast_sign_flag(positions[0], emitter.unit.word, true, "")?;
            let code = emitter.unit_at(units, index, wide)?;
            emitter.assume(emitter.is_plain_code(code, wide)?).map(|()| [code])
        };
        let general = |emitter: &mut Self| {
            let whole = emitter.whole_slice(place, units)?;
            let [start, length] = emitter.locate(operation, whole, positions, Measure::Characters, wide)?;
            Ok([decode(emitter, emitter.slice(whole, wide, start, length)?)?])
        };
        let [code] = if self.hoisted.contains(&std::ptr::from_ref(position)) {
            plain(self)?
        } else {
            let is_plain = self.is_in_plain_prefix(place, units, positions[0])?;
            self.mostly(is_plain, plain, general)?
        };
        Ok(code)
    }

    /// The variable that a string is, if [`Self::is_in_plain_prefix`] can be asked of it.
    pub(super) fn indexable(&self, text: &'p Expr) -> Option<&'p Place> {
        let place = text.as_place().filter(|place| is_same_place(place, place))?;
        let can_tell = match self.cursor_of(place) {
            Some(cursor) => self.cursors[cursor].counts(),
            None => self.unit.is_for_speed() && self.scope.is_dereferenceable(place),
        };
        can_tell.then_some(place)
    }

    /// True only if the text has a unit at this index, and it and all before it are whole characters.
    pub(super) fn is_in_plain_prefix(
        &mut self,
        place: &'p Place,
        units: PointerValue<'ctx>,
        index: IntValue<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let plain = match self.cursor_at(place, units)? {
            Some(cursor) => self.plain_prefix(cursor)?,
            None => {
                let (wide, capacity) = self.string_type(place.ty)?;
                let last = self.clamped(index, self.size(capacity.saturating_sub(1)))?;
                let most = self.builder.build_int_add(last, self.size(capacity.min(1)), "")?;
                self.helper(Helper::Plain, wide, &[units.into(), most.into()])?
            }
        };
        self.is_below(index, plain)
    }

    /// The value of `InRange([position, 1, LEN(s)])`, if that can mostly be told without counting.
    pub fn try_position_check(
        &mut self,
        [position, low, high]: &'p [Expr; 3],
        fault: &Fault,
    ) -> Built<Option<IntValue<'ctx>>> {
        let length = if let ExprKind::Unary(UnaryOp::Convert, inner) = &high.kind { inner } else { high };
        let ExprKind::Text(operation) = &length.kind else { return Ok(None) };
        let Text::Length { text, measure: Measure::Characters } = &**operation else { return Ok(None) };
        let Some(place) =
            self.indexable(text).filter(|_| low.as_int() == Some(1) && position.ty == TypeId::LINT)
        else {
            return Ok(None);
        };
        let (value, one, units) = (self.integer(position)?, self.integer(low)?, self.address(place)?);
        let narrow = self.builder.build_int_truncate(value, self.position_type(&[position]), "")?;
        let index = self.builder.build_int_sub(narrow, narrow.get_type().const_int(1, false), "")?;
        let is_plain = self.is_in_plain_prefix(place, units, index)?;
        let count = |emitter: &mut Self| {
            let high = emitter.integer(high)?;
            let is_inside = emitter.is_below(emitter.builder.build_int_sub(value, one, "")?, high)?;
            emitter
                .require(is_inside, fault, &[value, one, high].map(|each| (each.into(), position.ty)))
                .map(|()| [])
        };
        self.mostly(is_plain, |_| Ok([]), count).map(|[]| Some(value))
    }

    /// Whether a position, of any width and perhaps negative, lies from 0 to just under `limit`.
    pub(super) fn is_below(&self, position: IntValue<'ctx>, limit: IntValue<'ctx>) -> Built<IntValue<'ctx>> {
        let limit = self.builder.build_int_cast_sign_flag(limit, position.get_type(), false, "")?;
        Ok(self.builder.build_int_compare(IntPredicate::ULT, position, limit, "")?)
    }

    /// The slice that a `Text::Middle` gives.
    pub(super) fn middle(&mut self, operation: &'p Text) -> Built<Slice<'ctx, 'p>> {
        let Text::Middle { text, count, position, measure } = operation else {
            return bug("MID was expected");
        };
        let (wide, capacity) = self.string_type(text.ty)?;
        let is_long = |place: &&Place| capacity > LONGEST_FULL_SCAN && self.cursor_of(place).is_none();
        let (whole, positions) = match text.as_place().filter(is_long) {
            Some(place) => {
                let (units, positions) = (self.address(place)?, self.positions(count, position)?);
                let widest = if *measure == Measure::Units { 1 } else { 4 >> u32::from(wide) };
                let most = self.clamped(positions[1], self.size(capacity.div_ceil(widest)))?;
                let needed = self.builder.build_int_mul(most, self.size(widest), "")?;
                let length = self.find_terminator(
                    place,
                    units,
                    self.on_two("llvm.umin", needed, self.size(capacity))?,
                )?;
                (Slice { units, length, source: Source::Inside(place) }, positions)
            }
            None => (self.view(text)?, self.positions(count, position)?),
        };
        let [start, length] = if self.hoisted.contains(&std::ptr::from_ref(position)) {
            [self.builder.build_int_cast_sign_flag(positions[0], self.unit.word, true, "")?, self.size(1)]
        } else {
            self.locate(operation, whole, positions, *measure, wide)?
        };
        self.slice(whole, wide, start, length)
    }

    pub(super) fn right(
        &mut self,
        operation: &'p Text,
        text: &'p Expr,
        count: &'p Expr,
        measure: Measure,
    ) -> Built<Slice<'ctx, 'p>> {
        let ((wide, _), whole, count) = (self.string_type(text.ty)?, self.view(text)?, self.integer(count)?);
        let total = self.count(whole, wide, measure)?;
        let skipped = self.builder.build_int_sub(total, self.clamped(count, total)?, "")?;
        let start = self.skip(operation, whole, wide, skipped, measure)?;
        self.slice(whole, wide, start, self.builder.build_int_sub(whole.length, start, "")?)
    }

    /// Evaluates the operands that follow the string.
    pub(super) fn splice_operands(
        &mut self,
        operation: &'p Text,
        whole: Slice<'ctx, 'p>,
    ) -> Built<Splice<'ctx, 'p>> {
        let Text::Splice { insert, count, position, measure, .. } = operation else {
            return bug("a splice was expected");
        };
        let inserted =
            if insert.as_text().is_some_and(<[u16]>::is_empty) { Vec::new() } else { self.rope(insert)? };
        Ok(Splice { whole, inserted, positions: self.positions(count, position)?, measure: *measure })
    }

    /// What comes before the range, what is inserted, and what comes after it.
    pub(super) fn spliced(
        &self,
        Splice { whole, inserted, .. }: &Splice<'ctx, 'p>,
        [start, length]: Range<'ctx>,
        wide: bool,
    ) -> Built<Vec<Slice<'ctx, 'p>>> {
        let resume = self.builder.build_int_add(start, length, "")?;
        let mut tail =
            self.slice(*whole, wide, resume, self.builder.build_int_sub(whole.length, resume, "")?)?;
        tail.source = match tail.source {
            Source::Inside(place) if inserted.is_empty() => Source::Following(place),
            other => other,
        };
        Ok([&[self.slice(*whole, wide, self.size(0), start)?], &inserted[..], &[tail]].concat())
    }

    /// The integer to work these positions and counts out in. No string is half as long as a `DINT`'s
    /// highest value, so saturating there changes nothing.
    fn position_type(&self, values: &[&Expr]) -> IntType<'ctx> {
        let is_small = |value: &&Expr| {
            self.interval(value).is_some_and(|(low, high)| low >= i32::MIN.into() && high <= i32::MAX.into())
        };
        self.unit.int_type(if self.unit.target.pointer_size() == 4 && values.iter().all(is_small) {
            32
        } else {
            64
        })
    }

    fn positions(&mut self, count: &'p Expr, position: &'p Expr) -> Built<Positions<'ctx>> {
        let ty = self.position_type(&[count, position]);
        let is_positive = self.hoisted.contains(&std::ptr::from_ref(position))
            || self.interval(position).is_some_and(|(low, _)| low > 0);
        let (count, position) = (self.integer_as(count, ty)?, self.integer_as(position, ty)?);
        let first = match is_positive {
            true => self.builder.build_int_sub(position, ty.const_int(1, false), "")?,
            false => self.on_two("llvm.ssub.sat", position, ty.const_int(1, false))?,
        };
        if first.is_null() {
            return Ok([first, count]);
        }
        Ok([first, self.on_two("llvm.sadd.sat", first, self.on_two("llvm.smax", count, ty.const_zero())?)?])
    }

    /// A signed integer, at least as wide as a word, brought into 0..`most`.
    fn clamped(&self, value: IntValue<'ctx>, most: IntValue<'ctx>) -> Built<IntValue<'ctx>> {
        let ty = value.get_type();
        let most = self.builder.build_int_z_extend_or_bit_cast(most, ty, "")?;
        let value = self.on_two("llvm.umin", self.on_two("llvm.smax", value, ty.const_zero())?, most)?;
        Ok(self.builder.build_int_truncate_or_bit_cast(value, self.unit.word, "")?)
    }

    pub(super) fn locate(
        &mut self,
        site: &Text,
        text: Slice<'ctx, 'p>,
        [first, end]: Positions<'ctx>,
        measure: Measure,
        wide: bool,
    ) -> Built<Range<'ctx>> {
        let end = self.clamped(end, text.length)?;
        if first.is_null() {
            return Ok([self.size(0), self.skip(site, text, wide, end, measure)?]);
        }
        let first = self.clamped(first, text.length)?;
        let count = self.builder.build_int_sub(end, first, "")?;
        let general = |emitter: &mut Self| {
            let start = emitter.skip(site, text, wide, first, measure)?;
            let rest =
                emitter.slice(text, wide, start, emitter.builder.build_int_sub(text.length, start, "")?)?;
            Ok([start, emitter.skip(site, rest, wide, count, measure)?])
        };
        match self.cursor_in(text, measure)? {
            Some(cursor) => {
                let is_plain =
                    self.builder.build_int_compare(IntPredicate::ULE, end, self.plain_prefix(cursor)?, "")?;
                self.mostly(is_plain, |_| Ok([first, count]), general)
            }
            None => general(self),
        }
    }

    /// The units that the first so many positions take.
    fn skip(
        &mut self,
        site: &Text,
        text: Slice<'ctx, 'p>,
        wide: bool,
        positions: IntValue<'ctx>,
        measure: Measure,
    ) -> Built<IntValue<'ctx>> {
        match self.cursor_in(text, measure)? {
            _ if measure == Measure::Units => Ok(positions),
            Some(cursor) => self.seek(cursor, site, text.units, positions),
            None => {
                self.helper(Helper::Skip, wide, &[text.units.into(), text.length.into(), positions.into()])
            }
        }
    }

    fn count(&mut self, text: Slice<'ctx, 'p>, wide: bool, measure: Measure) -> Built<IntValue<'ctx>> {
        match self.cursor_in(text, measure)? {
            _ if measure == Measure::Units => Ok(text.length),
            Some(cursor) => self.known_count(cursor, text.units),
            None => self.helper(Helper::Count, wide, &[text.units.into(), text.length.into()]),
        }
    }

    /// The cursor that counts the characters of a slice, if that is all of a variable.
    fn cursor_in(&mut self, text: Slice<'ctx, 'p>, measure: Measure) -> Built<Option<usize>> {
        match (text.source, measure) {
            (Source::Whole(place), Measure::Characters) => {
                Ok(self.cursor_at(place, text.units)?.filter(|&cursor| self.cursors[cursor].counts()))
            }
            _ => Ok(None),
        }
    }

    /// Whether a code is that of a character which takes one unit.
    pub(super) fn is_plain_code(&self, code: IntValue<'ctx>, wide: bool) -> Built<IntValue<'ctx>> {
        let [one, span] = [1, first_not_plain(wide) - 2].map(|value| code.get_type().const_int(value, false));
        self.is_within(code, one, span)
    }
}
