//! Tells the runtime when a task calls C, so that `--preempt` never holds a thread that has a lock or
//! is asleep. Without `--preempt` it costs a load and two branches. `ferrule_abi.h` has the contract.

use inkwell::GlobalVisibility;
use inkwell::module::Linkage as LlvmLinkage;
use inkwell::values::{BasicMetadataValueEnum, PointerValue};

use crate::codegen::Built;
use crate::codegen::function::Emitter;
use crate::ir::{Call, Linkage};

const GATE: &str = "ferrule_call_gate";

/// These neither lock nor sleep, and LLVM can often replace a call with a few instructions.
const PLAIN_C: [&str; 17] = [
    "memcpy", "memmove", "memset", "memcmp", "strlen", "strcmp", "strncmp", "abs", "labs", "fabs", "fabsf",
    "sqrt", "sqrtf", "floor", "floorf", "ceil", "ceilf",
];

impl<'ctx> Emitter<'_, 'ctx, '_> {
    fn is_gated(&self, call: &Call) -> bool {
        let function = self.unit.program.function(call.function);
        let is_c = function.linkage == Linkage::Imported && !function.symbol.starts_with("st_");
        is_c && call.through.is_none()
            && !self.unit.target.is_bare_metal()
            && !PLAIN_C.contains(&function.symbol.as_str())
    }

    /// An object defines it too, so that one which needs nothing else links without the runtime.
    fn gate(&self) -> PointerValue<'ctx> {
        let gate = self.unit.module.get_global(GATE).unwrap_or_else(|| {
            let gate = self.unit.module.add_global(self.unit.pointer, None, GATE);
            gate.set_initializer(&self.unit.pointer.const_null());
            gate.set_visibility(GlobalVisibility::Hidden);
            self.unit.place_definition(gate, GATE, LlvmLinkage::LinkOnceODR, ".bss");
            gate
        });
        gate.as_pointer_value()
    }

    /// Emits `then` to run if `function` is not null. Gives its result, or null.
    fn if_set(
        &self,
        function: PointerValue<'ctx>,
        then: impl FnOnce() -> Built<PointerValue<'ctx>>,
    ) -> Built<PointerValue<'ctx>> {
        let (before, set, after) = (self.current_block()?, self.block(), self.block());
        let no = self.unit.context.bool_type().const_zero();
        let is_set = self
            .intrinsic("llvm.expect", &[self.builder.build_is_not_null(function, "")?.into(), no.into()])?;
        self.builder.build_conditional_branch(is_set.into_int_value(), set, after)?;
        self.switch_to(set)?;
        let result = then()?;
        self.continue_in(after)?;
        let merged = self.builder.build_phi(self.unit.pointer, "")?;
        merged.add_incoming(&[(&self.unit.pointer.const_null(), before), (&result, set)]);
        Ok(merged.as_basic_value().into_pointer_value())
    }

    /// Goes before the call. Pass the result to `leave_gate` after it.
    pub(super) fn enter_gate(
        &self,
        call: &Call,
        arguments: &[BasicMetadataValueEnum<'ctx>],
    ) -> Built<Option<PointerValue<'ctx>>> {
        if !self.is_gated(call) {
            return Ok(None);
        }
        let (pointer, word) = (self.unit.pointer, self.unit.word);
        let could_be_address = |argument: &&BasicMetadataValueEnum<'ctx>| match argument {
            BasicMetadataValueEnum::IntValue(number) => number.get_type() == word,
            other => other.is_pointer_value(),
        };
        let mut passed: Vec<_> = arguments.iter().filter(could_be_address).copied().collect();
        passed.insert(0, self.size(passed.len() as u64).into());
        let gate = self.builder.build_load(pointer, self.gate(), "")?.into_pointer_value();
        let ended = self.if_set(gate, || {
            let site =
                self.builder.build_indirect_call(pointer.fn_type(&[word.into()], true), gate, &passed, "")?;
            Ok(site
                .try_as_basic_value()
                .basic()
                .map_or(pointer.const_null(), |value| value.into_pointer_value()))
        })?;
        Ok(Some(ended))
    }

    pub(super) fn leave_gate(&self, ended: Option<PointerValue<'ctx>>) -> Built<()> {
        let Some(ended) = ended else { return Ok(()) };
        let call = || {
            self.builder.build_indirect_call(
                self.unit.context.void_type().fn_type(&[], false),
                ended,
                &[],
                "",
            )?;
            Ok(ended)
        };
        self.if_set(ended, call).map(drop)
    }
}
