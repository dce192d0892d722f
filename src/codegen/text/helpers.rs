//! Calling the runtime's string functions, and bringing their code into the module.

use inkwell::attributes::AttributeLoc;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::module::{Linkage, Module};
use inkwell::values::{BasicValueEnum, CallSiteValue, IntValue};

use crate::codegen::function::Emitter;
use crate::codegen::unit::Unit;
use crate::codegen::{Built, Error, Optimization};

/// A function that `ferrule_abi.h` or `text_abi.h` declares for both widths of string.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Helper {
    Accept,
    Characters,
    Compare,
    Count,
    Encode,
    Equal,
    Extend,
    Find,
    FindUnit,
    First,
    Join,
    Length,
    Measure,
    Move,
    Overwrite,
    Plain,
    Print,
    Recount,
    Same,
    Seek,
    Skip,
    Store,
}

impl Helper {
    fn symbol(self, wide: bool) -> String {
        let name =
            if self == Self::FindUnit { "find_unit".to_owned() } else { format!("{self:?}").to_lowercase() };
        format!("ferrule_{}string_{name}", if wide { "w" } else { "" })
    }

    /// LLVM's `memory` attribute: 1 reads what the arguments point to, and 3 writes it too.
    fn memory(self) -> Option<u64> {
        use Helper::{Accept, Encode, Extend, Join, Move, Overwrite, Print, Recount, Seek, Store};
        match self {
            Print | Join => None,
            Accept | Encode | Extend | Move | Overwrite | Recount | Seek | Store => Some(3),
            _ => Some(1),
        }
    }
}

impl<'ctx> Emitter<'_, 'ctx, '_> {
    /// Whether the string functions are inlined here. Doing so everywhere would double the time that
    /// a library of string code takes to build.
    pub(super) fn inlines_helpers(&self) -> bool {
        self.unit.is_for_speed()
            && !self.is_cold
            && (!self.loops.is_empty() || self.unit.options.optimization == Optimization::O3)
    }

    /// Returns the function's result, or 0 if it has none.
    pub(super) fn helper(
        &mut self,
        helper: Helper,
        wide: bool,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Built<IntValue<'ctx>> {
        use Helper::{Accept, Compare, Equal, Extend, First, Move, Overwrite, Print, Recount, Same};
        let result = match helper {
            Accept | Extend | Move | Print | Recount => None,
            Compare | Equal | First | Overwrite | Same => Some(self.unit.context.i32_type().into()),
            _ => Some(self.unit.word.into()),
        };
        let symbol = helper.symbol(wide);
        let value = self.foreign_call(&symbol, result, arguments)?;
        let call =
            self.current_block()?.get_last_instruction().and_then(|call| CallSiteValue::try_from(call).ok());
        if let Some((call, memory)) = call.zip(helper.memory()) {
            for (name, value) in [("memory", memory), ("willreturn", 0), ("nosync", 0)] {
                call.add_attribute(AttributeLoc::Function, self.unit.attribute(name, value));
            }
            let addresses = (0..).zip(arguments).filter(|(_, argument)| argument.is_pointer_value());
            addresses.for_each(|(index, _)| {
                call.add_attribute(AttributeLoc::Param(index), self.unit.attribute("captures", 0))
            });
        }
        let is_inlined = self.inlines_helpers() && !matches!(helper, Recount | Helper::Join);
        // LLVM does not see how much of `characters` a constant capacity folds away.
        let advice = if is_inlined {
            (helper == Helper::Characters).then_some("alwaysinline")
        } else {
            Some("noinline")
        };
        if let Some((call, advice)) = call.zip(advice) {
            call.add_attribute(AttributeLoc::Function, self.unit.attribute(advice, 0));
        }
        if is_inlined || (self.unit.is_for_speed() && self.unit.target.is_bare_metal()) {
            self.unit.linked_helpers.insert(symbol);
        }
        Ok(value.map_or(self.size(0), BasicValueEnum::into_int_value))
    }
}

impl Unit<'_, '_> {
    /// Lets the optimiser see the string functions that it should inline. On Linux the archive still
    /// defines them. On bare metal the archive's are made small, so the module keeps its own.
    pub fn link_text_helpers(&self) -> Built<()> {
        if self.linked_helpers.is_empty() {
            return Ok(());
        }
        let failed = |message: inkwell::support::LLVMString| Error::Internal(message.to_string());
        let bitcode =
            MemoryBuffer::create_from_memory_range_copy(crate::runtime::bitcode(self.target), "runtime");
        let helpers = Module::parse_bitcode_from_buffer(&bitcode, self.context).map_err(failed)?;
        helpers.set_triple(&self.module.get_triple());
        helpers.set_data_layout(&self.module.get_data_layout());
        for helper in helpers.get_functions() {
            if helper.count_basic_blocks() == 0 || helper.get_linkage() != Linkage::External {
                continue;
            }
            helper.set_linkage(Linkage::AvailableExternally);
            // What the module does not name is not linked in.
            if !self.linked_helpers.contains(&*helper.get_name().to_string_lossy()) {
                helper.as_global_value().set_name("unwanted");
            }
        }
        self.module.link_in_module(helpers).map_err(failed)?;
        for symbol in self.linked_helpers.iter().filter(|_| self.target.is_bare_metal()) {
            if let Some(helper) =
                self.module.get_function(symbol).filter(|each| each.count_basic_blocks() > 0)
            {
                let symbol = format!("{symbol}.fast");
                helper.as_global_value().set_name(&symbol);
                self.place_definition(helper.as_global_value(), &symbol, Linkage::LinkOnceODR, ".text");
            }
        }
        Ok(())
    }
}
