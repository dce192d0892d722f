//! Undoing the vectorisers' work on reals, for 32-bit ARM.
//!
//! NEON there, and the vector unit of a Cortex-M, flush subnormal numbers to zero. LLVM vectorises
//! comparisons in loops and arithmetic outside them all the same, and no option stops it for reals
//! alone. A lane of a vector register is a scalar register there, so working by lanes costs little.

use inkwell::builder::Builder;
use inkwell::module::Module;
use inkwell::values::{BasicValue, BasicValueEnum, InstructionOpcode, InstructionValue, VectorValue};

use super::{Built, bug};

/// Replaces each arithmetic operation and comparison on a vector of reals by one for each lane.
pub(super) fn scalarize_reals(module: &Module) -> Built<()> {
    use InstructionOpcode::{FAdd, FCmp, FDiv, FMul, FSub};
    let context = module.get_context();
    let builder = context.create_builder();
    let blocks = module.get_functions().flat_map(|function| function.get_basic_blocks());
    let on_reals: Vec<InstructionValue> = blocks
        .flat_map(|block| block.get_instructions())
        .filter(|instruction| matches!(instruction.get_opcode(), FAdd | FSub | FMul | FDiv | FCmp))
        .collect();
    for instruction in on_reals {
        let operand = |index| instruction.get_operand(index).and_then(|operand| operand.value());
        let (Some(BasicValueEnum::VectorValue(a)), Some(BasicValueEnum::VectorValue(b))) =
            (operand(0), operand(1))
        else {
            continue;
        };
        builder.position_before(&instruction);
        let mut result = instruction.get_type().into_vector_type().get_poison();
        for lane in 0..a.get_type().get_size() {
            let lane = context.i32_type().const_int(lane.into(), false);
            let [a, b] = [a, b].map(|vector| builder.build_extract_element(vector, lane, ""));
            result =
                builder.build_insert_element(result, on_lane(&builder, instruction, a?, b?)?, lane, "")?;
        }
        replace(instruction, result);
    }
    Ok(())
}

fn on_lane<'ctx>(
    builder: &Builder<'ctx>,
    instruction: InstructionValue<'ctx>,
    a: BasicValueEnum<'ctx>,
    b: BasicValueEnum<'ctx>,
) -> Built<BasicValueEnum<'ctx>> {
    Ok(match (instruction.get_opcode(), instruction.get_fcmp_predicate()) {
        (InstructionOpcode::FCmp, Some(predicate)) => builder
            .build_float_compare(predicate, a.into_float_value(), b.into_float_value(), "")?
            .as_basic_value_enum(),
        (InstructionOpcode::FCmp, None) => return bug("a comparison has no predicate"),
        (opcode, _) => builder.build_binop(opcode, a, b, "")?,
    })
}

fn replace<'ctx>(instruction: InstructionValue<'ctx>, value: VectorValue<'ctx>) {
    use inkwell::values::AsValueRef;
    // SAFETY: the instruction's value is a vector, of the same type as `value`.
    unsafe { VectorValue::new(instruction.as_value_ref()) }.replace_all_uses_with(value);
    instruction.erase_from_basic_block();
}
