//! Storing strings.

use inkwell::IntPredicate;
use inkwell::values::{BasicValueEnum, IntValue, PointerValue};

use super::cursor::appended_parts;
use super::helpers::Helper;
use super::{Slice, Source};
use crate::codegen::analysis::is_same_place;
use crate::codegen::data::text_bytes;
use crate::codegen::function::Emitter;
use crate::codegen::{Built, bug};
use crate::ir::{Expr, ExprKind, Measure, Place, Runtime, Text};

/// More slices are left to the runtime to join.
const MOST_MOVES: usize = 4;

/// A string variable that is being assigned.
#[derive(Clone, Copy)]
struct Target<'ctx, 'p> {
    place: &'p Place,
    units: PointerValue<'ctx>,
    wide: bool,
    capacity: u64,
    /// The most units that the value can have.
    longest: u64,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Stores a string, cut after the last whole character that fits.
    pub fn assign_text(&mut self, place: &'p Place, value: &'p Expr) -> Built<()> {
        let ((wide, capacity), units) = (self.string_type(place.ty)?, self.address(place)?);
        let target = Target { place, units, wide, capacity, longest: self.string_type(value.ty)?.1 };
        let cursor = self.cursor_of(place);
        let appended = appended_parts(&self.scope, place, value).filter(|_| self.unit.is_optimized());
        if let Some(text) = value.as_text().filter(|text| text.len() as u64 <= capacity) {
            self.copy_constant(units, text, wide)?;
            self.note_stored(target, self.size(text.len() as u64), None)?;
        } else if let Some([last]) = appended.filter(|_| cursor.is_some())
            && (last.as_text().is_some() || encoded_code(last).is_some())
        {
            self.append(target, last)?;
        } else if let ExprKind::Text(operation) = &value.kind
            && let Text::Splice { text, insert, .. } = &**operation
            && text.as_place().is_some_and(|text| is_same_place(text, place))
            && (cursor.is_some() || (self.indexable(text).is_some() && encoded_code(insert).is_some()))
        {
            self.splice_in_place(target, operation)?;
        } else if let Some(parts) = appended {
            let mut slices = vec![self.whole_slice(place, units)?];
            for part in parts {
                slices.extend(self.rope(part)?);
            }
            self.store_slices(target, slices, true)?;
        } else {
            let slices = self.rope(value)?;
            self.store_slices(target, slices, false)?;
        }
        if self.cursors.is_empty() {
            return Ok(());
        }
        self.after_store(&self.scope.footprint(place), (units, self.types.size(place.ty)), None, cursor)
    }

    /// Copies a constant with its terminator.
    fn copy_constant(&mut self, to: PointerValue<'ctx>, text: &[u16], wide: bool) -> Built<()> {
        let bytes = text_bytes(text, wide);
        let size = self.size(bytes.len() as u64);
        Ok(self.builder.build_memcpy(to, 1, self.unit.text_constant(bytes), 1, size).map(drop)?)
    }

    fn note_stored(
        &mut self,
        target: Target<'ctx, 'p>,
        length: IntValue<'ctx>,
        old: Option<IntValue<'ctx>>,
    ) -> Built<()> {
        match self.cursor_at(target.place, target.units)? {
            Some(cursor) => self.set_length(cursor, target.units, length, old),
            None => Ok(()),
        }
    }

    /// `appends` says that the first slice is the variable's old text.
    fn store_slices(
        &mut self,
        target: Target<'ctx, 'p>,
        mut slices: Vec<Slice<'ctx, 'p>>,
        appends: bool,
    ) -> Built<()> {
        let Target { place, units, wide, capacity, longest } = target;
        let old = appends.then_some(slices[0].length);
        if !self.can_join_in_place(place, &slices, appends) {
            // When appending, the old text need not make the journey.
            let rest = slices.split_off(appends.into());
            let room = if appends { longest.min(capacity + 4) } else { longest.min(capacity) };
            slices.push(self.gathered(&rest, wide, room)?);
        }
        let length = self.join(units, wide, capacity, &slices)?;
        self.note_stored(target, length, old)
    }

    /// `s := CONCAT(s, last)` for a constant or a character, where `s` has a cursor.
    fn append(&mut self, target: Target<'ctx, 'p>, last: &'p Expr) -> Built<()> {
        let Target { place, units, wide, capacity, .. } = target;
        let code = encoded_code(last).map(|code| self.integer(code)).transpose()?;
        let Some(cursor) = self.cursor_at(place, units)? else { return Ok(()) };
        let (old, added) = (self.length_so_far(cursor)?, last.as_text().map_or(1, <[u16]>::len) as u64);
        // An unknown length is all ones, and has no room.
        let mut is_simple = self.is_below(old, self.size((capacity + 1).saturating_sub(added)))?;
        if let Some(code) = code {
            is_simple = self.builder.build_and(is_simple, self.is_plain_code(code, wide)?, "")?;
        }
        let simple = |emitter: &mut Self| {
            let end = emitter.advanced(units, old, 1 << u32::from(wide))?;
            match code {
                // The upper half is the terminator.
                Some(code) => emitter.put(end, code, 16 << u32::from(wide))?,
                None => emitter.copy_constant(end, last.as_text().unwrap_or_default(), wide)?,
            }
            let length = emitter.builder.build_int_add(old, emitter.size(added), "")?;
            emitter.set_length(cursor, units, length, Some(old)).map(|()| [])
        };
        let general = |emitter: &mut Self| {
            let whole = emitter.whole_slice(place, units)?;
            let last = match code {
                Some(code) => emitter.encoded(code, wide)?,
                None => emitter.constant_slice(last.as_text().unwrap_or_default(), wide),
            };
            emitter.store_slices(target, vec![whole, last], true).map(|()| [])
        };
        self.mostly(is_simple, simple, general).map(drop)
    }

    /// The text of the character with this code.
    pub(super) fn encoded(&mut self, code: IntValue<'ctx>, wide: bool) -> Built<Slice<'ctx, 'p>> {
        let units = self.private_buffer(4)?;
        let general =
            |emitter: &mut Self| Ok([emitter.helper(Helper::Encode, wide, &[units.into(), code.into()])?]);
        let [length] = if self.unit.is_for_speed() && !self.is_cold {
            let plain = |emitter: &mut Self| {
                emitter.put(units, code, 8 << u32::from(wide)).map(|()| [emitter.size(1)])
            };
            self.mostly(self.is_plain_code(code, wide)?, plain, general)?
        } else {
            general(self)?
        };
        Ok(Slice { units, length, source: Source::Private })
    }

    /// Stores the low bits of a value.
    fn put(&self, address: PointerValue<'ctx>, value: IntValue<'ctx>, bits: u32) -> Built<()> {
        let value = self.builder.build_int_truncate_or_bit_cast(value, self.unit.int_type(bits), "")?;
        self.builder
            .build_store(address, value)?
            .set_alignment(1)
            .or_else(|_| bug("a store cannot be aligned"))
    }

    /// `s[i] := c` or `s := REPLACE(s, …)`. The rest of the text stays where
    /// it is if one character takes the place of another of its size.
    fn splice_in_place(&mut self, target: Target<'ctx, 'p>, operation: &'p Text) -> Built<()> {
        let Target { place, units, wide, .. } = target;
        let Text::Splice { measure, .. } = *operation else { return bug("a splice was expected") };
        // Replacing a character needs no length, so that is found only if the rest has to move.
        let unmeasured = Slice { units, length: self.size(0), source: Source::Whole(place) };
        let mut splice = self.splice_operands(operation, unmeasured)?;
        let [first, end] = splice.positions;
        let cursor = self.cursor_at(place, units)?;
        let [new] = splice.inserted[..] else {
            splice.whole = self.whole_slice(place, units)?;
            let range = self.locate(operation, splice.whole, splice.positions, measure, wide)?;
            return self.store_slices(target, self.spliced(&splice, range, wide)?, false);
        };
        let is_one = |emitter: &Self, value: IntValue<'ctx>| {
            emitter.builder.build_int_compare(
                IntPredicate::EQ,
                value,
                value.get_type().const_int(1, false),
                "",
            )
        };
        let counting = cursor.filter(|&cursor| self.cursors[cursor].counts());
        let counts = measure == Measure::Characters || counting.is_some();
        let is_inside = if counts {
            self.is_in_plain_prefix(place, units, first)?
        } else {
            let whole = self.whole_slice(place, units)?;
            self.is_below(first, whole.length)?
        };
        let sizes = [is_one(self, new.length)?, is_one(self, self.builder.build_int_sub(end, first, "")?)?];
        let is_single =
            self.builder.build_and(self.builder.build_and(sizes[0], sizes[1], "")?, is_inside, "")?;

        let [single, plain, general, moving, done] = [(); 5].map(|()| self.block());
        self.branch_mostly(is_single, single, general)?;
        self.switch_to(single)?;
        let unit = self.unit_at(new.units, self.size(0), wide)?;
        let is_plain = if counts { self.is_plain_code(unit, wide)? } else { is_single };
        self.branch_mostly(is_plain, plain, general)?;
        self.switch_to(plain)?;
        let index = self.builder.build_int_truncate_or_bit_cast(first, self.unit.word, "")?;
        self.put(self.advanced(units, index, 1 << u32::from(wide))?, unit, 8 << u32::from(wide))?;
        self.builder.build_unconditional_branch(done)?;

        self.switch_to(general)?;
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        splice.whole = self.whole_slice(place, units)?;
        let [start, removed] = self.locate(operation, splice.whole, splice.positions, measure, wide)?;
        if let Some(cursor) = counting.filter(|_| measure == Measure::Characters) {
            let (same_size, arguments) =
                (self.block(), [units.into(), start.into(), new.units.into(), removed.into()]);
            let is_as_long = self.builder.build_int_compare(IntPredicate::EQ, removed, new.length, "")?;
            self.builder.build_conditional_branch(is_as_long, same_size, moving)?;
            self.switch_to(same_size)?;
            let is_done = self.on_cursor(Helper::Overwrite, cursor, &arguments)?;
            self.builder.build_conditional_branch(self.is_not_zero(is_done.into())?, done, moving)?;
            self.switch_to(moving)?;
        } else {
            self.continue_in(moving)?;
        }
        self.store_slices(target, self.spliced(&splice, [start, removed], wide)?, false)?;
        self.is_cold = was_cold;
        self.continue_in(done)
    }

    /// The slices, copied into one buffer.
    pub(super) fn gathered(
        &mut self,
        slices: &[Slice<'ctx, 'p>],
        wide: bool,
        capacity: u64,
    ) -> Built<Slice<'ctx, 'p>> {
        let units = self.buffer((capacity + 1) << u32::from(wide))?;
        Ok(Slice { units, length: self.join(units, wide, capacity, slices)?, source: Source::Private })
    }

    /// Stores the slices one after another, and returns the length.
    fn join(
        &mut self,
        variable: PointerValue<'ctx>,
        wide: bool,
        capacity: u64,
        slices: &[Slice<'ctx, 'p>],
    ) -> Built<IntValue<'ctx>> {
        if let [only] = slices {
            let arguments =
                [variable.into(), self.size(capacity).into(), only.units.into(), only.length.into()];
            return self.helper(Helper::Store, wide, &arguments);
        }
        // A microcontroller's own `join` is made to be small.
        let is_expanded = match self.unit.target.is_bare_metal() {
            true => self.unit.is_for_speed() && !self.is_cold && slices.len() <= MOST_MOVES,
            false => self.inlines_helpers() && slices.len() == 2,
        };
        if !is_expanded {
            return self.join_by_runtime(variable, wide, capacity, slices);
        }
        let mut starts = vec![self.size(0)];
        for (index, slice) in slices.iter().enumerate() {
            starts.push(self.builder.build_int_add(starts[index], slice.length, "")?);
        }
        let total = starts[slices.len()];
        let fits = self.builder.build_int_compare(IntPredicate::ULE, total, self.size(capacity), "")?;
        let moves = |emitter: &mut Self| {
            for (index, (slice, &start)) in slices.iter().zip(&starts).enumerate() {
                emitter.move_slice(
                    emitter.advanced(variable, start, 1 << u32::from(wide))?,
                    slice,
                    index,
                    wide,
                )?;
            }
            let end = emitter.advanced(variable, total, 1 << u32::from(wide))?;
            emitter.put(end, emitter.size(0), 8 << u32::from(wide)).map(|()| [total])
        };
        let [length] = self.mostly(fits, moves, |emitter| {
            Ok([emitter.join_by_runtime(variable, wide, capacity, slices)?])
        })?;
        Ok(length)
    }

    fn move_slice(
        &mut self,
        to: PointerValue<'ctx>,
        slice: &Slice<'ctx, 'p>,
        index: usize,
        wide: bool,
    ) -> Built<()> {
        if let Some(length) = slice.length.get_zero_extended_constant() {
            self.builder.build_memmove(to, 1, slice.units, 1, self.size(length << u32::from(wide)))?;
            return Ok(());
        }
        let (moving, done) = (self.block(), self.block());
        // The first slice is often the start of the variable itself.
        let is_there = match (index, slice.source) {
            (0, Source::Whole(_) | Source::Inside(_)) => {
                self.builder.build_int_compare(IntPredicate::EQ, to, slice.units, "")?
            }
            _ => self.unit.context.bool_type().const_zero(),
        };
        self.builder.build_conditional_branch(is_there, done, moving)?;
        self.switch_to(moving)?;
        self.helper(Helper::Move, wide, &[to.into(), slice.units.into(), slice.length.into()])?;
        self.continue_in(done)
    }

    fn join_by_runtime(
        &mut self,
        variable: PointerValue<'ctx>,
        wide: bool,
        capacity: u64,
        slices: &[Slice<'ctx, 'p>],
    ) -> Built<IntValue<'ctx>> {
        let cell = self.unit.target.pointer_size();
        let list = self.buffer(2 * cell * slices.len() as u64)?;
        let fields = slices.iter().flat_map(|slice| [BasicValueEnum::from(slice.units), slice.length.into()]);
        for (field, offset) in fields.zip((0..).step_by(cell as usize)) {
            self.builder.build_store(self.displaced(list, offset)?, field)?;
        }
        let [capacity, count] = [capacity, slices.len() as u64].map(|number| self.size(number).into());
        self.helper(Helper::Join, wide, &[variable.into(), capacity, list.into(), count])
    }

    /// Whether no slice can be overwritten by one that is stored before it.
    fn can_join_in_place(&self, place: &Place, slices: &[Slice], appends: bool) -> bool {
        let target = self.scope.footprint(place);
        let is_apart = |source: &Place| !self.scope.may_alias(&self.scope.footprint(source), &target);
        let is_target_or_apart = |source: &Place| {
            (target.exact.is_some() && self.scope.footprint(source) == target)
                || is_apart(source)
                || (self.scope.is_whole_variable(source) && self.scope.is_whole_variable(place))
        };
        slices.iter().enumerate().skip(1).all(|(index, slice)| match slice.source {
            // Appending leaves the old text where it is.
            _ if appends && index == 1 => true,
            Source::Private => true,
            Source::Following(source) if index == 1 => is_target_or_apart(source),
            Source::Whole(source) | Source::Inside(source) | Source::Following(source) => {
                if appends {
                    is_target_or_apart(source)
                } else {
                    is_apart(source)
                }
            }
            Source::Unknown => false,
        })
    }
}

/// The code, if the string is one character's text.
pub(super) fn encoded_code(text: &Expr) -> Option<&Expr> {
    match &text.kind {
        ExprKind::Runtime(Runtime("ferrule_string_encode" | "ferrule_wstring_encode"), arguments) => {
            arguments.first()
        }
        _ => None,
    }
}
