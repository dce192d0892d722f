//! LLVM's optimisation passes.

use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::TargetMachine;

use super::scalarize::scalarize_reals;
use super::{Built, Error, Optimization};
use crate::types::Target;

pub(super) fn optimize(
    module: &Module,
    machine: &TargetMachine,
    optimization: Optimization,
    target: Target,
) -> Built<()> {
    // The name of a default pipeline also decides which vectorisers run, whatever the options say.
    let pipeline = match optimization {
        Optimization::O0 => return Ok(()),
        Optimization::O1 => "default<O1>",
        Optimization::O2 => "default<O2>",
        Optimization::O3 => "default<O3>",
        Optimization::Size => "default<Os>",
    };
    let options = PassBuilderOptions::create();
    let is_fast = matches!(optimization, Optimization::O2 | Optimization::O3);
    options.set_loop_interleaving(is_fast);
    options.set_loop_unrolling(is_fast);
    module.run_passes(pipeline, machine, options).map_err(|message| Error::Internal(message.to_string()))?;
    if target.pointer_size() == 4 { scalarize_reals(module) } else { Ok(()) }
}
