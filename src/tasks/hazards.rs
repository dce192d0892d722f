//! Where one task's interrupting another could leave a wrong value.
//!
//! The interrupted task stands still until the other's run ends. So only its own accesses can be
//! cut in two, and only those that take more than one instruction.

use std::collections::{BTreeMap, BTreeSet};

use super::region::{Base, Region};
use super::uses::{Access, Bits, TaskUses};
use super::variables::{Area, holds_variables, parts_at, visit_leaves};
use crate::diagnostics::{Danger, TaskUse};
use crate::ir::{GlobalId, Program, Task};
use crate::source::Span;
use crate::types::{Kind, TypeId};

#[derive(Clone)]
pub struct Hazard {
    pub variable: String,
    pub danger: Danger,
    /// What the task that is interrupted does, and what the other does.
    pub low: TaskUse,
    pub high: TaskUse,
    /// The declaration of the first.
    pub low_task: Span,
}

/// A number or a string in `%I` or `%Q`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ImageValue {
    pub area: Area,
    pub offset: u64,
    pub size: u64,
}

/// One task's accesses, without repeats, by the global that they are in.
type ByGlobal = BTreeMap<GlobalId, Vec<Use>>;

/// All of a task's reads of a region, or all its writes.
#[derive(Clone, Copy)]
struct Use {
    /// The first; but it `repeats` if any does, or if there are several of an unknown element.
    access: Access,
    /// A statement that writes the region also reads it.
    is_update: bool,
}

/// Two tasks, of which `high` can interrupt `low`.
struct Pair<'a> {
    program: &'a Program,
    low: (&'a Task, &'a TaskUses),
    high: (&'a Task, &'a TaskUses),
}

/// One warning for each variable, and the values in the image that two tasks write.
pub fn find(program: &Program, uses: &[TaskUses]) -> (Vec<Hazard>, BTreeSet<ImageValue>) {
    let (mut hazards, mut contested, mut named) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    let tasks: Vec<_> = program.tasks.iter().zip(uses).map(|task| (task, by_global(task.1))).collect();
    for (high, high_uses) in &tasks {
        for (low, low_uses) in tasks.iter().filter(|((task, _), _)| task.rank > high.0.rank) {
            let pair = Pair { program, low: *low, high: *high };
            for (&global, lows) in low_uses {
                let Some(highs) = high_uses.get(&global) else { continue };
                let found = match Area::of(program, global) {
                    Some(area @ (Area::Input | Area::Output)) => {
                        pair.in_view(area, lows, highs, &mut contested)
                    }
                    _ => pair.in_shared_memory(lows, highs),
                };
                hazards.extend(found.into_iter().filter(|hazard| named.insert(hazard.variable.clone())));
            }
        }
    }
    (hazards, contested)
}

fn by_global(uses: &TaskUses) -> ByGlobal {
    let reads = uses.accesses.iter().filter(|access| !access.is_write);
    let reads: rustc_hash::FxHashSet<_> = reads.map(|read| (read.region, read.statement)).collect();
    let mut distinct: BTreeMap<_, Use> = BTreeMap::new();
    for &access in &uses.accesses {
        let is_update = access.is_write && reads.contains(&(access.region, access.statement));
        let first = Use { access, is_update };
        let known = distinct.entry((access.region, access.is_write, access.bits)).or_insert(first);
        let repeats = known.access.repeats
            || access.repeats
            || (access.region.spread > 0 && access.statement != known.access.statement);
        if is_update && !known.is_update {
            *known = first;
        }
        known.access.repeats = repeats;
    }
    let mut grouped = ByGlobal::new();
    for used in distinct.into_values() {
        if let Base::Global(global) = used.access.region.base {
            grouped.entry(global).or_default().push(used);
        }
    }
    grouped
}

/// Whether they may be meant for the same bit, given that their regions overlap.
fn share_a_bit(a: &Access, b: &Access) -> bool {
    let bits_of = |access: &Access, mask: u64| {
        let first = 8 * access.region.offset + u64::from(mask.trailing_zeros());
        first..first + u64::from(mask.count_ones())
    };
    match (a.bits, b.bits) {
        (Bits::All, _) | (_, Bits::All) => true,
        (Bits::Mask(x), Bits::Mask(y)) => {
            let (x, y) = (bits_of(a, x), bits_of(b, y));
            x.start < y.end && y.start < x.end
        }
        _ => false,
    }
}

impl Pair<'_> {
    fn hazard(&self, variable: String, danger: Danger, low: &Access, high: &Access) -> Hazard {
        let by = |task: &Task, access: &Access| TaskUse {
            task: task.name,
            is_write: access.is_write,
            span: access.span,
        };
        Hazard {
            variable,
            danger,
            low: by(self.low.0, low),
            high: by(self.high.0, high),
            low_task: self.low.0.span,
        }
    }

    /// Each run has its own view of `%I` and `%Q`, and the runtime joins the bits that they change.
    fn in_view(
        &self,
        area: Area,
        lows: &[Use],
        highs: &[Use],
        contested: &mut BTreeSet<ImageValue>,
    ) -> Vec<Hazard> {
        let types = &self.program.types;
        let mut hazards = Vec::new();
        for low in lows.iter().map(|low| &low.access).filter(|low| low.is_write) {
            let is_read =
                lows.iter().any(|other| !other.access.is_write && other.access.region == low.region);
            // As in `lamps := lamps OR 16#04`, which is meant for one bit.
            if low.bits == Bits::All && is_read && matches!(types.base_kind(low.ty), Kind::Bits { .. }) {
                continue;
            }
            for high in highs.iter().map(|high| &high.access) {
                if !(high.is_write && high.region.may_overlap(low.region) && share_a_bit(low, high)) {
                    continue;
                }
                hazards.push(self.hazard(self.variable_of(low, high), Danger::BothWriteImage, low, high));
                for start in low.region.starts().filter(|_| low.bits == Bits::All && high.bits == Bits::All) {
                    visit_leaves(types, low.ty, start, &mut |offset, ty| {
                        let size = if ty == TypeId::VOID { low.region.size } else { types.size(ty) };
                        if Region::exact(low.region.base, offset, size).may_overlap(high.region) {
                            contested.insert(ImageValue { area, offset, size });
                        }
                    });
                }
            }
        }
        hazards
    }

    fn in_shared_memory(&self, lows: &[Use], highs: &[Use]) -> Vec<Hazard> {
        let mut hazards = Vec::new();
        // For each variable and direction, the first part of it that the low task uses.
        let mut first_parts = BTreeMap::new();
        for &Use { access: ref low, is_update } in lows {
            for high in highs.iter().map(|high| &high.access) {
                if !((low.is_write || high.is_write) && low.region.may_overlap(high.region)) {
                    continue;
                }
                let both_write = low.is_write && high.is_write;
                if low.bits != Bits::All && !both_write {
                    continue;
                }
                let variable = self.variable_of(low, high);
                let first = *first_parts.entry((variable.clone(), low.is_write)).or_insert(low.region);
                let is_piecemeal = first != low.region || (low.repeats && low.region.spread > 0);
                let danger = if low.bits != Bits::All {
                    Danger::Neighbours
                } else if is_piecemeal || !self.is_one_instruction(low) {
                    Danger::Torn
                } else if both_write && (is_update || self.may_be_stored_back(low)) {
                    Danger::LostUpdate
                } else {
                    continue;
                };
                hazards.push(self.hazard(variable, danger, low, high));
                break;
            }
        }
        hazards
    }

    /// The optimiser may store a variable's old value where the source stores nothing: after a loop that
    /// kept it in a register, and to a block's member in place of a jump.
    fn may_be_stored_back(&self, write: &Access) -> bool {
        let Base::Global(id) = write.region.base else { return false };
        write.repeats || holds_variables(&self.program.types, self.program.global(id).ty)
    }

    fn is_one_instruction(&self, access: &Access) -> bool {
        let (types, Region { offset, size, stride, .. }) = (&self.program.types, access.region);
        let word = types.target().pointer_size();
        let is_aligned = size > 0 && offset % size == 0 && stride % size == 0;
        size == 1 || (types.scalar(access.ty).is_some() && size <= word && (is_aligned || word == 8))
    }

    /// The path of the value that both accesses are in. A block's members are values of their own,
    /// unless both tasks call it.
    fn variable_of(&self, low: &Access, high: &Access) -> String {
        let types = &self.program.types;
        let inner = if high.region.size < low.region.size { high } else { low };
        let (Base::Global(id), offset) = (inner.region.base, inner.region.offset) else {
            return String::new();
        };
        if let Some(area) = Area::of(self.program, id) {
            return self.located_variable(area, id, if low.bits == Bits::All { inner } else { low });
        }
        let global = self.program.global(id);
        let mut path = global.name.map_or(String::new(), |(name, _)| name.to_string());
        for part in parts_at(types, global.ty, offset) {
            path += &part.suffix(types);
            let whole = Region::exact(inner.region.base, part.offset, types.size(part.ty));
            let calls = |uses: &TaskUses| {
                let in_global = uses
                    .called
                    .range(Region::exact(whole.base, 0, 0)..)
                    .take_while(|each| each.base == whole.base);
                in_global.into_iter().any(|each| each.size == whole.size && each.may_overlap(whole))
            };
            if !holds_variables(types, part.ty) || (calls(self.low.1) && calls(self.high.1)) {
                break;
            }
        }
        path
    }

    fn located_variable(&self, area: Area, global: GlobalId, access: &Access) -> String {
        let Region { offset, size, .. } = access.region;
        let bit = match access.bits {
            Bits::Mask(mask) if size == 1 => Some(mask.trailing_zeros() as u8),
            _ => None,
        };
        let declared = self.program.located.iter().filter(|each| {
            let bytes = each.offset..each.offset + self.program.types.size(each.ty);
            each.area == global && bytes.contains(&offset) && (each.bit.is_none() || each.bit == bit)
        });
        let closest =
            declared.min_by_key(|each| (each.bit.is_none(), self.program.types.size(each.ty) < size));
        let letter = area.letter();
        match (closest, bit, size) {
            (Some(variable), ..) => variable.name.to_string(),
            (None, Some(bit), _) => format!("%{letter}X{offset}.{bit}"),
            (None, None, 2 | 4 | 8) if offset % size == 0 => {
                format!("%{letter}{}{}", ['W', 'D', 'L'][size as usize / 4], offset / size)
            }
            _ => format!("%{letter}B{offset}"),
        }
    }
}
