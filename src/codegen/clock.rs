//! Reading the time. During a scan the runtime's clock stands still, and timers read it with no call.

use inkwell::attributes::AttributeLoc;
use inkwell::values::{CallSiteValue, IntValue};

use super::analysis::Effects;
use super::function::Emitter;
use super::{Built, bug};
use crate::ir::{Place, PlaceKind};
use crate::types::TypeId;

const CLOCK: &str = "ferrule_clock";
/// Where `ferrule_clock` has its two flags.
const FLAGS_OFFSET: u64 = 8;
/// LLVM's `memory(read, inaccessiblemem: readwrite)`: two bits for each kind of memory.
const CHANGES_NO_VARIABLE: u64 = 0b01_01_01_01_11_01;

impl<'ctx> Emitter<'_, 'ctx, '_> {
    /// Says of the call just made, which reads a running clock, that it is rare and changes no variable.
    pub fn describe_clock_call(&self) -> Built<()> {
        let call =
            self.current_block()?.get_last_instruction().and_then(|call| CallSiteValue::try_from(call).ok());
        let Some(call) = call else { return bug("no call to describe") };
        for (name, value) in [("cold", 0), ("memory", CHANGES_NO_VARIABLE)] {
            call.add_attribute(AttributeLoc::Function, self.unit.attribute(name, value));
        }
        Ok(())
    }

    /// Whether the clock stands still, if a loop reads it and cannot change that. Where this is known
    /// to hold, LLVM drops the test and the call from each timer that it inlines.
    pub fn clock_stands_still(&mut self, effects: &Effects) -> Built<Option<IntValue<'ctx>>> {
        let clock = effects.reads_clock.then(|| self.unit.facts.global_named(CLOCK)).flatten();
        let Some(clock) = clock else { return Ok(None) };
        let base = Box::new(Place { ty: self.unit.program.global(clock).ty, kind: PlaceKind::Global(clock) });
        let flags = Place { ty: TypeId::WORD, kind: PlaceKind::Overlay { base, offset: FLAGS_OFFSET } };
        let footprint = self.scope.footprint(&flags);
        if self.scope.may_write(effects, &footprint) {
            return Ok(None);
        }
        let address = self.unit.global(clock);
        let slot = self.slot_at(self.displaced(address, FLAGS_OFFSET)?, TypeId::WORD, footprint);
        self.is_not_zero(self.load(&slot)?).map(Some)
    }
}
