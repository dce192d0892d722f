//! LLVM's optimisation passes.

use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::TargetMachine;

use super::{Built, Error, Optimization};
use crate::types::{Architecture, Target};

pub(super) fn optimize(
    module: &Module,
    machine: &TargetMachine,
    optimization: Optimization,
    target: Target,
) -> Built<()> {
    let pipeline = match optimization {
        Optimization::O0 => return Ok(()),
        Optimization::O1 => "default<O1>",
        Optimization::O2 => "default<O2>",
        Optimization::O3 => "default<O3>",
        Optimization::Size => "default<Os>",
    };
    let passes = PassBuilderOptions::create();
    let is_fast = matches!(optimization, Optimization::O2 | Optimization::O3);
    passes.set_loop_vectorization(is_fast);
    passes.set_loop_interleaving(is_fast);
    passes.set_loop_unrolling(is_fast);
    // ARMv7's NEON flushes tiny reals to zero. The loop vectoriser knows that; this one does not.
    passes.set_loop_slp_vectorization(is_fast && target.architecture() != Architecture::Armv7);
    module.run_passes(pipeline, machine, passes).map_err(|message| Error::Internal(message.to_string()))
}
