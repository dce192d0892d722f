//! Keeping the members and globals that a loop uses in locals while it runs.
//!
//! A block's counters and sums are members, so they are memory. LLVM moves them to registers too,
//! but only after the passes that recognise a loop's shape, never if a store is conditional, and
//! not past a store through a pointer.

use crate::codegen::Built;
use crate::codegen::analysis::{Access, Effects, Footprint, Memory, Root};
use crate::codegen::function::Emitter;
use crate::codegen::places::Slot;

/// Each that is written must be stored back on every way out of the loop, faults included.
const MOST_CACHED: usize = 12;
/// Each candidate is compared with every access, so only the first few are tried.
const MOST_CANDIDATES: usize = 48;

/// A variable that an open loop keeps in a local.
pub(in crate::codegen) struct Cached<'ctx> {
    pub footprint: Footprint,
    pub copy: Slot<'ctx>,
    /// Where the copy is stored back; `None` if the loop only reads it.
    pub(super) home: Option<Slot<'ctx>>,
}

impl<'p> Emitter<'_, '_, 'p> {
    /// `emit` must end at the loop's one exit.
    pub(super) fn caching(
        &mut self,
        effects: &Effects<'p>,
        emit: impl FnOnce(&mut Self) -> Built<()>,
    ) -> Built<()> {
        let outer = self.cached.len();
        for access in self.candidates(effects) {
            let (Access { footprint, is_write, .. }, Some(place)) = (*access, access.place) else { continue };
            let is_new = self.cached.iter().all(|cached| cached.footprint != footprint);
            let is_allowed = !is_write || (!effects.callee_may_fault && self.scope.may_rewrite(place));
            if is_new && is_allowed && self.cached.len() < MOST_CACHED && self.is_private_to(effects, access)
            {
                let (home, copy) = (self.slot(place)?, self.spare_slot(place.ty)?);
                self.store_bytes(&copy, self.load_bytes(&home)?)?;
                self.cached.push(Cached { footprint, copy, home: is_write.then_some(home) });
            }
        }
        emit(self)?;
        self.write_back(outer)?;
        self.cached.truncate(outer);
        Ok(())
    }

    /// The scalars that the loop writes, and then those that only we can tell it does not.
    fn candidates<'e>(&self, effects: &'e Effects<'p>) -> Vec<&'e Access<'p>> {
        if !self.keeps_loop_state() {
            return Vec::new();
        }
        let is_scalar = |access: &&Access| {
            !matches!(access.footprint.root, Root::Local(_))
                && access.footprint.exact.is_some_and(|ty| self.types.scalar(ty).is_some())
                && access.place.is_some_and(|place| self.scope.is_dereferenceable(place))
        };
        let has_indirect_store = effects.writes().any(|access| access.footprint.memory == Memory::Indirect);
        let reads = effects.accesses.iter().filter(|access| has_indirect_store && !access.is_write);
        effects.writes().chain(reads).filter(is_scalar).take(MOST_CANDIDATES).collect()
    }

    /// Whether a copy can stand for the variable: nothing writes it, or all reach it by its name.
    fn is_private_to(&self, effects: &Effects, wanted: &Access) -> bool {
        effects.accesses.iter().all(|other| {
            let is_harmless =
                if wanted.is_write { other.footprint == wanted.footprint } else { !other.is_write };
            is_harmless || !self.scope.may_alias(&other.footprint, &wanted.footprint)
        })
    }

    /// Stores all but the first `kept` in their variables.
    pub(in crate::codegen) fn write_back(&self, kept: usize) -> Built<()> {
        for Cached { copy, home, .. } in &self.cached[kept..] {
            if let Some(home) = home {
                self.store_bytes(home, self.load_bytes(copy)?)?;
            }
        }
        Ok(())
    }
}
