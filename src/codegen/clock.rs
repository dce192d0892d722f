//! Reading the time. During a scan the runtime's clock stands still, and timers read it with no call.

use inkwell::attributes::AttributeLoc;
use inkwell::values::{CallSiteValue, IntValue};

use super::analysis::{Effects, Footprint, Memory};
use super::function::Emitter;
use super::{Built, bug};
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
        let footprint = Footprint::anywhere(Memory::Runtime);
        if !effects.reads_clock || self.scope.may_write(effects, &footprint) {
            return Ok(None);
        }
        let (module, ty) = (&self.unit.module, self.unit.context.i64_type().array_type(2));
        let address =
            module.get_global(CLOCK).unwrap_or_else(|| module.add_global(ty, None, CLOCK)).as_pointer_value();
        let slot = self.slot_at(self.displaced(address, FLAGS_OFFSET)?, TypeId::WORD, footprint);
        self.is_not_zero(self.load(&slot)?).map(Some)
    }
}
