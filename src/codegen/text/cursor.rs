//! Remembering a string's length, and a place in it, from one pass of a loop to the next.
//!
//! A string stores no length, and its characters differ in size, so `LEN(s)` and `s[i]` each walk
//! it. A loop keeps a cursor for each string that it uses so. A store that may touch the string
//! compares addresses, and a call that may write it makes the cursor forget.

use inkwell::IntPredicate;
use inkwell::values::{BasicValueEnum, IntValue, PointerValue};

use super::helpers::Helper;
use crate::codegen::analysis::{Effects, Footprint, Scope, is_same_place};
use crate::codegen::function::Emitter;
use crate::codegen::{Built, bug};
use crate::ir::{Expr, ExprKind, Measure, Node, Place, PlaceKind, Stmt, Text};

const MOST_CURSORS: usize = 8;
/// `FERRULE_CURSOR_MARKS`.
const MARKS: usize = 4;

/// What an open loop knows of one string. The runtime's `ferrule_text_cursor` has the same fields.
pub(in crate::codegen) struct Cursor<'ctx, 'p> {
    place: &'p Place,
    footprint: Footprint,
    wide: bool,
    /// Each field is a local of its own, which LLVM keeps in a register. All ones is "unknown".
    length: PointerValue<'ctx>,
    /// If the loop counts characters: their number, the plain prefix, and the runtime's structure.
    counting: Option<[PointerValue<'ctx>; 3]>,
    /// Holds the address of the string that the rest describes. Unless the footprint is exact, it may change.
    address: PointerValue<'ctx>,
    /// The operations that have a mark, in the order of their marks.
    sites: Vec<*const Text>,
    /// The fields were filled in before the innermost loop, which does not change the string.
    is_filled: bool,
}

impl Cursor<'_, '_> {
    pub(super) fn counts(&self) -> bool {
        self.counting.is_some()
    }
}

/// The strings that a loop takes positions in or appends to, and whether it counts their characters.
pub(in crate::codegen) struct Uses<'p> {
    strings: Vec<(&'p Place, bool)>,
    /// The control variables met so far. A string that one selects is another on each pass.
    controls: Vec<&'p Place>,
}

impl<'p> Uses<'p> {
    fn note(&mut self, scope: &Scope<'p>, node: Node<'p>) {
        let (text, measure) = match node {
            Node::Expr(Expr { kind: ExprKind::Text(operation), .. }) => match &**operation {
                Text::Length { text, measure }
                | Text::Middle { text, measure, .. }
                | Text::Right { text, measure, .. }
                | Text::Splice { text, measure, .. } => (text, *measure),
                _ => return,
            },
            Node::Stmt(Stmt::For(counted)) => return self.controls.push(&counted.control),
            Node::Stmt(Stmt::Assign(place, value)) if appended_parts(scope, place, value).is_some() => {
                return self.note_string(place, false);
            }
            _ => return,
        };
        text.as_place().into_iter().for_each(|place| self.note_string(place, measure == Measure::Characters));
    }

    fn note_string(&mut self, place: &'p Place, counts: bool) {
        let is_control = |read: &Place| self.controls.iter().any(|control| is_same_place(control, read));
        if !is_same_place(place, place)
            || Node::Place(place).any(|node| matches!(node, Node::Place(read) if is_control(read)))
        {
            return;
        }
        let is_full = self.strings.len() == MOST_CURSORS;
        match self.strings.iter_mut().find(|(known, _)| is_same_place(known, place)) {
            Some((_, known)) => *known |= counts,
            None if is_full => {}
            None => self.strings.push((place, counts)),
        }
    }
}

/// What `place := CONCAT(place, …)` appends.
pub(super) fn appended_parts<'p>(scope: &Scope<'p>, place: &'p Place, value: &'p Expr) -> Option<&'p [Expr]> {
    let ExprKind::Text(operation) = &value.kind else { return None };
    let Text::Concat(parts) = &**operation else { return None };
    let (first, rest) = parts.split_first()?;
    if is_same_place(first.as_place()?, place) {
        return Some(rest);
    }
    // If a later operand makes a call, the IR copies the string first. That is needless if the call
    // cannot change it.
    let PlaceKind::After { statements, place: copy } = &first.as_place()?.kind else { return None };
    let [Stmt::Assign(held, original)] = &statements[..] else { return None };
    let is_snapshot = is_same_place(held, copy)
        && matches!(held.kind, PlaceKind::Local(local) if scope.is_temporary(local))
        && held.ty == place.ty
        && is_same_place(original.as_place()?, place);
    let reads = is_snapshot.then(|| scope.effects_of_value(original).accesses)?;
    let mut later = rest.iter().map(|part| scope.effects_of_value(part));
    later.all(|effects| reads.iter().all(|read| !scope.may_write(&effects, &read.footprint))).then_some(rest)
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Has `emit` generate a loop, with a cursor for each string that its parts walk.
    pub fn with_cursors(
        &mut self,
        control: Option<&'p Place>,
        parts: &[&'p [Stmt]],
        emit: impl FnOnce(&mut Self, &Uses<'p>) -> Built<()>,
    ) -> Built<()> {
        let (outer, mut uses) =
            (self.cursors.len(), Uses { strings: Vec::new(), controls: Vec::from_iter(control) });
        if self.keeps_loop_state() {
            parts.iter().for_each(|part| crate::ir::walk(part, &mut |node| uses.note(&self.scope, node)));
        }
        for &(place, counts) in &uses.strings {
            if self.cursor_of(place).is_none() {
                self.open_cursor(place, counts)?;
            }
        }
        let were_filled: Vec<bool> = self.cursors.iter().map(|cursor| cursor.is_filled).collect();
        emit(self, &uses)?;
        self.cursors.truncate(outer);
        self.cursors.iter_mut().zip(were_filled).for_each(|(cursor, was)| cursor.is_filled = was);
        Ok(())
    }

    fn open_cursor(&mut self, place: &'p Place, counts: bool) -> Built<()> {
        let (footprint, word) = (self.scope.footprint(place), self.unit.target.pointer_size());
        let field = || self.private_buffer(word);
        let structure = || self.private_buffer(word * (3 + 2 * MARKS as u64));
        let cursor = Cursor {
            place,
            footprint,
            wide: self.string_type(place.ty)?.0,
            length: field()?,
            counting: if counts { Some([field()?, field()?, structure()?]) } else { None },
            address: field()?,
            sites: Vec::new(),
            is_filled: false,
        };
        let start =
            if footprint.exact.is_some() { self.address(place)? } else { self.unit.pointer.const_null() };
        self.builder.build_store(cursor.address, start)?;
        self.forget(&cursor)?;
        self.cursors.push(cursor);
        Ok(())
    }

    /// Measures, before a loop, the strings that it walks and does not change.
    pub fn fill_cursors(&mut self, uses: &Uses<'p>, effects: &Effects) -> Built<()> {
        for &(place, _) in &uses.strings {
            let Some(index) = self.cursor_of(place) else { continue };
            let cursor = &self.cursors[index];
            if cursor.footprint.exact.is_none() || self.scope.may_write(effects, &cursor.footprint) {
                continue;
            }
            let units = self.address(place)?;
            match self.cursors[index].counts() {
                true => self.known_count(index, units)?,
                false => self.known_length(index, units)?,
            };
            self.cursors[index].is_filled = true;
        }
        Ok(())
    }

    pub(super) fn cursor_of(&self, place: &Place) -> Option<usize> {
        self.cursors.iter().position(|cursor| is_same_place(cursor.place, place))
    }

    /// Whether the string's length, in that measure, is known throughout the innermost loop.
    pub fn is_measured(&self, text: &Expr, measure: Measure) -> bool {
        let cursor =
            text.as_place().and_then(|place| self.cursor_of(place)).map(|index| &self.cursors[index]);
        cursor.is_some_and(|cursor| cursor.is_filled && (measure == Measure::Units || cursor.counts()))
    }

    /// For a string that [`Self::is_measured`]: how many of its first positions are one unit each.
    pub fn single_unit_positions(&self, text: &Expr, measure: Measure) -> Built<IntValue<'ctx>> {
        match (text.as_place().and_then(|place| self.cursor_of(place)), measure) {
            (Some(cursor), Measure::Units) => self.field(self.cursors[cursor].length),
            (Some(cursor), Measure::Characters) => self.plain_prefix(cursor),
            (None, _) => bug("a string has no cursor"),
        }
    }

    /// The cursor of a place that has been found at this address.
    pub(super) fn cursor_at(&mut self, place: &Place, units: PointerValue<'ctx>) -> Built<Option<usize>> {
        let Some(index) = self.cursor_of(place) else { return Ok(None) };
        if let Cursor { address, footprint: Footprint { exact: None, .. }, .. } = self.cursors[index] {
            let known = self.builder.build_load(self.unit.pointer, address, "")?.into_pointer_value();
            let has_moved = self.builder.build_int_compare(IntPredicate::NE, known, units, "")?;
            self.builder.build_store(address, units)?;
            self.seldom(has_moved, || self.forget(&self.cursors[index]))?;
        }
        Ok(Some(index))
    }

    fn field(&self, field: PointerValue<'ctx>) -> Built<IntValue<'ctx>> {
        Ok(self.builder.build_load(self.unit.word, field, "")?.into_int_value())
    }

    /// The field's value, which `find` works out and stores if it is unknown.
    fn known(
        &mut self,
        index: usize,
        field: PointerValue<'ctx>,
        find: impl FnOnce(&mut Self) -> Built<()>,
    ) -> Built<IntValue<'ctx>> {
        if !self.cursors[index].is_filled {
            let unknown = self.unit.word.const_all_ones();
            let is_known =
                self.builder.build_int_compare(IntPredicate::NE, self.field(field)?, unknown, "")?;
            let [] = self.mostly(is_known, |_| Ok([]), |emitter| find(emitter).map(|()| []))?;
        }
        self.field(field)
    }

    pub(super) fn known_length(&mut self, index: usize, units: PointerValue<'ctx>) -> Built<IntValue<'ctx>> {
        let Cursor { place, length, .. } = self.cursors[index];
        self.known(index, length, |emitter| {
            let found =
                emitter.find_terminator(place, units, emitter.size(emitter.string_type(place.ty)?.1))?;
            Ok(emitter.builder.build_store(length, found).map(drop)?)
        })
    }

    /// The length, or all ones if it is unknown.
    pub(super) fn length_so_far(&self, index: usize) -> Built<IntValue<'ctx>> {
        self.field(self.cursors[index].length)
    }

    pub(super) fn known_count(&mut self, index: usize, units: PointerValue<'ctx>) -> Built<IntValue<'ctx>> {
        let Some([count, ..]) = self.cursors[index].counting else {
            return bug("a cursor does not count");
        };
        self.known(index, count, |emitter| {
            let place = emitter.cursors[index].place;
            let most = match emitter.scope.is_dereferenceable(place) {
                true => emitter.size(emitter.string_type(place.ty)?.1),
                false => emitter.known_length(index, units)?,
            };
            emitter.on_cursor(Helper::Recount, index, &[units.into(), most.into()]).map(drop)
        })
    }

    /// At least this many of the first units are whole characters.
    pub(super) fn plain_prefix(&self, index: usize) -> Built<IntValue<'ctx>> {
        self.cursors[index].counting.map_or(Ok(self.size(0)), |[_, plain, _]| self.field(plain))
    }

    /// The units that the first so many characters take.
    pub(super) fn seek(
        &mut self,
        index: usize,
        site: &Text,
        units: PointerValue<'ctx>,
        characters: IntValue<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let sites = &mut self.cursors[index].sites;
        if !sites.contains(&std::ptr::from_ref(site)) {
            sites.push(site);
        }
        let mark = sites.iter().position(|&each| std::ptr::eq(each, site)).unwrap_or(0) % MARKS;
        self.known_count(index, units)?;
        let is_plain =
            self.builder.build_int_compare(IntPredicate::ULE, characters, self.plain_prefix(index)?, "")?;
        let arguments = [units.into(), self.size(mark as u64).into(), characters.into()];
        let [offset] = self.mostly(
            is_plain,
            |_| Ok([characters]),
            |emitter| Ok([emitter.on_cursor(Helper::Seek, index, &arguments)?]),
        )?;
        Ok(offset)
    }

    /// Calls a function of the runtime that takes a cursor which counts, and then the arguments.
    pub(super) fn on_cursor(
        &mut self,
        helper: Helper,
        index: usize,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Built<IntValue<'ctx>> {
        let Cursor { length, counting: Some([count, plain, structure]), wide, .. } = self.cursors[index]
        else {
            return bug("a cursor does not count");
        };
        let word = self.unit.target.pointer_size();
        let fields = [(length, 0), (count, word), (plain, 2 * word)];
        for (field, offset) in fields.into_iter().filter(|_| helper != Helper::Recount) {
            self.builder.build_store(self.displaced(structure, offset)?, self.field(field)?)?;
        }
        let result = self.helper(helper, wide, &[&[structure.into()], arguments].concat())?;
        for (field, offset) in fields.into_iter().filter(|_| helper != Helper::Seek) {
            self.builder.build_store(field, self.field(self.displaced(structure, offset)?)?)?;
        }
        Ok(result)
    }

    /// Notes the length of a string that has been stored. If it was appended to, `old` was its length.
    pub(super) fn set_length(
        &mut self,
        index: usize,
        units: PointerValue<'ctx>,
        length: IntValue<'ctx>,
        old: Option<IntValue<'ctx>>,
    ) -> Built<()> {
        if old.is_none() {
            self.forget(&self.cursors[index])?;
        }
        self.builder.build_store(self.cursors[index].length, length)?;
        match old.filter(|_| self.cursors[index].counts()) {
            Some(old) => self.on_cursor(Helper::Extend, index, &[units.into(), old.into()]).map(drop),
            None => Ok(()),
        }
    }

    fn forget(&self, cursor: &Cursor<'ctx, 'p>) -> Built<()> {
        let unknown = self.unit.word.const_all_ones();
        self.builder.build_store(cursor.length, unknown)?;
        if let Some([count, plain, _]) = cursor.counting {
            self.builder.build_store(count, unknown)?;
            self.builder.build_store(plain, self.size(0))?;
        }
        Ok(())
    }

    /// Forgets each string that a call with these effects may have changed.
    pub fn after_effects(&self, effects: &Effects) -> Built<()> {
        let changed = self.cursors.iter().filter(|cursor| self.scope.may_write(effects, &cursor.footprint));
        changed.filter(|cursor| !cursor.is_filled).try_for_each(|cursor| self.forget(cursor))
    }

    /// Forgets each string that a store of `size` bytes has changed, but for the one of cursor `own`.
    /// `value` is what it stored, if that is a scalar.
    pub fn after_store(
        &self,
        footprint: &Footprint,
        (address, size): (PointerValue<'ctx>, u64),
        value: Option<BasicValueEnum<'ctx>>,
        own: Option<usize>,
    ) -> Built<()> {
        for (index, cursor) in self.cursors.iter().enumerate() {
            if Some(index) == own || cursor.is_filled || !self.scope.may_alias(&cursor.footprint, footprint) {
                continue;
            }
            let (builder, word) = (&self.builder, self.unit.word);
            let start = builder.build_load(self.unit.pointer, cursor.address, "")?.into_pointer_value();
            let [start, address] = [start, address].map(|each| builder.build_ptr_to_int(each, word, ""));
            let offset = builder.build_int_sub(address?, start?, "")?;
            let forget_if_inside = || {
                let span = self.size(self.types.size(cursor.place.ty) + size - 2);
                let is_inside = self.is_within(offset, self.size(1u64.wrapping_sub(size)), span)?;
                self.seldom(is_inside, || self.forget(cursor))
            };
            match value {
                // One byte in the place of another, neither of them zero, leaves the length as it is.
                Some(BasicValueEnum::IntValue(byte)) if size == 1 && !cursor.wide && !cursor.counts() => {
                    let is_end = builder.build_int_compare(
                        IntPredicate::EQ,
                        offset,
                        self.field(cursor.length)?,
                        "",
                    )?;
                    let is_zero = builder.build_not(self.is_not_zero(byte.into())?, "")?;
                    self.seldom(builder.build_or(is_end, is_zero, "")?, forget_if_inside)?
                }
                _ => forget_if_inside()?,
            }
        }
        Ok(())
    }
}
