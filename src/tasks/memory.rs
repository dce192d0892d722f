//! What each stored address may point to, at any time.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::region::{Base, Region};
use crate::ir::{Init, Program, Run, Value};
use crate::types::TypeId;

/// The regions that a value may be the address of. It is empty for a value that is no address.
pub type Targets = BTreeSet<Region>;

/// The addresses in one variable, by where they lie.
#[derive(Default)]
struct Cells {
    exact: BTreeMap<u64, Targets>,
    spread: BTreeMap<Region, Targets>,
}

/// A points-to map. It only grows: a store adds to what a cell may hold.
pub struct Memory<'p> {
    program: &'p Program,
    cells: FxHashMap<Base, Cells>,
    pub has_grown: bool,
}

impl<'p> Memory<'p> {
    /// With the addresses in the globals' initial values.
    pub fn new(program: &'p Program) -> Self {
        let mut memory = Self { program, cells: FxHashMap::default(), has_grown: false };
        for (global, id) in program.globals.iter().zip(0..).filter(|(global, _)| global.name.is_some()) {
            let whole =
                Region::exact(Base::Global(crate::ir::GlobalId(id)), 0, program.types.size(global.ty));
            memory.initialize(whole, global.ty, &global.initial);
        }
        memory
    }

    fn cells_in(&self, region: Region) -> impl Iterator<Item = (Region, &Targets)> {
        let cells = self.cells.get(&region.base).into_iter().flat_map(move |cells| {
            let exact = cells.exact.range(region.offset..region.end());
            let exact = exact.map(move |(&offset, targets)| (Region::exact(region.base, offset, 1), targets));
            exact.chain(cells.spread.iter().map(|(&cell, targets)| (cell, targets)))
        });
        cells.filter(move |(cell, _)| cell.may_overlap(region))
    }

    pub fn load(&self, holder: Region) -> Targets {
        self.cells_in(holder.part(0, 1)).flat_map(|(_, targets)| targets).copied().collect()
    }

    pub fn store(&mut self, holder: Region, targets: &Targets) {
        if targets.is_empty() {
            return;
        }
        let cells = self.cells.entry(holder.base).or_default();
        let held = match holder.spread {
            0 => cells.exact.entry(holder.offset).or_default(),
            _ => cells.spread.entry(holder.part(0, 1)).or_default(),
        };
        let before = held.len();
        held.extend(targets);
        self.has_grown |= held.len() > before;
    }

    /// For the assignment of an array or a structure.
    pub fn copy(&mut self, to: Region, from: Region) {
        let moved = |(cell, targets): (Region, &Targets)| {
            let distance = cell.offset.abs_diff(from.offset);
            let holder = match (cell.spread, from.spread) {
                (0, 0) => to.part(distance, 1),
                (_, 0) if cell.offset >= from.offset && cell.end() <= from.end() => {
                    to.part(distance, 1).spread_like(cell)
                }
                _ => to.any_element(1),
            };
            (holder, targets.clone())
        };
        for (holder, targets) in self.cells_in(from).map(moved).collect::<Vec<_>>() {
            self.store(holder, &targets);
        }
    }

    pub fn targets_of(&self, value: &Value) -> Targets {
        let &Value::Address { global: id, offset } = value else { return Targets::new() };
        let global = self.program.global(id);
        if global.constant {
            return Targets::new();
        }
        // A constant address has lost its type. The largest part that starts there is the safe guess.
        let size = super::variables::largest_part_at(&self.program.types, global.ty, offset);
        Targets::from([Region::exact(Base::Global(id), offset, size)])
    }

    pub fn initialize(&mut self, region: Region, ty: TypeId, init: &Init) {
        let types = &self.program.types;
        match init {
            Init::Zero => {}
            Init::Value(value) => self.store(region, &self.targets_of(value)),
            Init::Record(values) => {
                for (member, value) in types.members(ty).iter().zip(values.iter()) {
                    self.initialize(region.part(member.offset, types.size(member.ty)), member.ty, value);
                }
            }
            Init::Array(runs) => {
                if let Some((element, _)) = types.as_array(ty) {
                    self.initialize_runs(region, element, runs);
                }
            }
        }
    }

    fn initialize_runs(&mut self, region: Region, element: TypeId, runs: &[Run]) {
        let (size, mut offset) = (self.program.types.size(element), 0u64);
        for run in runs {
            let stretch = region.part(offset, run.length().saturating_mul(size));
            match run {
                Run::Same(value, _) => self.initialize(stretch.any_element(size), element, value),
                Run::Cycle(inner, _) => self.initialize_runs(
                    stretch.any_element(Run::total(inner).saturating_mul(size)),
                    element,
                    inner,
                ),
            }
            offset = offset.saturating_add(stretch.size);
        }
    }
}
