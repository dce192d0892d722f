//! Keeping the members and globals that a loop assigns in locals while it runs.
//!
//! A block's counters and sums are members, so they are memory. LLVM moves them to registers too,
//! but only after the passes that recognise a loop's shape, and never if a store is conditional.

use super::survey::{Survey, Variable};
use crate::codegen::Built;
use crate::codegen::function::Emitter;
use crate::codegen::places::Slot;

/// Each must be stored back on every way out of the loop, faults included.
const MOST_CACHED: usize = 12;

pub(in crate::codegen) struct Cached<'ctx> {
    pub variable: Variable,
    pub copy: Slot<'ctx>,
    home: Slot<'ctx>,
}

impl<'p> Emitter<'_, '_, 'p> {
    /// `emit` must end at the loop's one exit.
    pub(super) fn caching(
        &mut self,
        survey: &Survey<'p>,
        emit: impl FnOnce(&mut Self) -> Built<()>,
    ) -> Built<()> {
        let outer = self.cached.len();
        for &(variable, place) in &survey.assigned {
            let is_new = self.cached.iter().all(|cached| cached.variable != variable);
            if self.unit.is_optimized()
                && is_new
                && self.cached.len() < MOST_CACHED
                && self.is_private_to(survey, place)
            {
                let (home, copy) = (self.slot(place)?, self.spare_slot(place.ty)?);
                self.store(&copy, self.load(&home)?)?;
                self.cached.push(Cached { variable, copy, home });
            }
        }
        emit(self)?;
        self.write_back(outer)?;
        self.cached.truncate(outer);
        Ok(())
    }

    /// Stores all but the first `kept`.
    pub(in crate::codegen) fn write_back(&self, kept: usize) -> Built<()> {
        self.cached[kept..].iter().try_for_each(|cached| self.store(&cached.home, self.load(&cached.copy)?))
    }
}
