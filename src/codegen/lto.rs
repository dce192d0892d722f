//! Link-time optimisation: an object carries its code as bitcode too, and the link joins the modules.
//!
//! Some of what makes a whole program fast holds only if no other object spoils it: that nothing takes
//! a variable's address, say. So an object has two modules. The optimistic one lists what it assumes,
//! each object lists what it does, and the link takes the optimistic module wherever the lists agree.

use std::collections::{BTreeSet, HashSet};

use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::context::Context;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::module::{Linkage, Module};
use inkwell::values::{CallSiteValue, FunctionValue, GlobalValue};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::analysis::{ANY_REGION, Facts};
use super::inlining::{self, CallSite};
use super::machine::Processor;
use super::partition::{Item, Plan};
use super::unit::Unit;
use super::{Built, Error, Exports, Format, Optimization, Options, machine, pipeline};
use crate::ir::{FunctionId, Program};
use crate::source::Sources;
use crate::types::Target;

/// The attribute of a function that gives its count of IR nodes.
pub(super) const SIZE_ATTRIBUTE: &str = "ferrule-size";
/// And the one that is 1 if it has a loop.
pub(super) const LOOP_ATTRIBUTE: &str = "ferrule-loop";
/// The attribute of a call that says which [`CallSite`] it is.
pub(super) const SITE_ATTRIBUTE: &str = "ferrule-site";

/// Bitcode of another format, or from another LLVM, is not used.
const FORMAT: &str = "ferrule-lto 1, LLVM 22";

const LEVELS: [Optimization; 4] = [Optimization::O1, Optimization::O2, Optimization::O3, Optimization::Size];

/// What `--lto` adds to an object.
pub struct Bitcode {
    settings: Settings,
    data_size: u64,
    /// Assembler text that is a list of sections, which other objects may repeat.
    assembly: String,
    /// See [`Facts::hazards`], [`Facts::assumptions`] and [`Facts::hidden_bases`].
    hazards: BTreeSet<String>,
    assumptions: BTreeSet<String>,
    hidden_bases: BTreeSet<String>,
    optimistic: Vec<u8>,
    cautious: Vec<u8>,
}

/// The options that an object was compiled with. Only objects that agree on them are joined.
#[derive(Clone, PartialEq)]
struct Settings {
    triple: String,
    cpu: String,
    features: String,
    optimization: Optimization,
}

impl Bitcode {
    /// `None` at `-O0`, where there is nothing to gain.
    pub fn generate(program: &Program, sources: &Sources, options: &Options) -> Built<Option<Self>> {
        if options.optimization == Optimization::O0 {
            return Ok(None);
        }
        let assembly = options.assembly.clone();
        let options = Options {
            format: Format::Bitcode,
            exports: Exports::All,
            assembly: String::new(),
            ..options.clone()
        };
        let (plan, machine) = (Plan::new(program, &options), Processor::new(program, &options).machine()?);
        let module_with = |facts: &Facts| -> Built<Vec<u8>> {
            let context = Context::create();
            let mut unit = Unit::new(&context, &machine, facts, sources, &options, &plan, 0);
            unit.is_for_lto = true;
            let (module, _) = unit.generate()?;
            machine::emit(&module, &machine, Format::Bitcode)
        };
        let [whole, partial] = [true, false].map(|is_whole| {
            let mut facts = Facts::new(program, is_whole);
            facts.assumes_callees = is_whole;
            facts.summarize(&plan.callees_first);
            facts
        });
        let (optimistic, cautious) = (module_with(&whole)?, module_with(&partial)?);
        let settings = Settings {
            triple: program.types.target().triple().to_owned(),
            cpu: options.cpu.name().to_owned(),
            features: options.cpu.features(),
            optimization: options.optimization,
        };
        Ok(Some(Self {
            settings,
            data_size: machine::data_size(program),
            assembly,
            hazards: whole.hazards().into_iter().chain(partial.uncontained()).collect(),
            assumptions: whole.assumptions(),
            hidden_bases: whole.hidden_bases(),
            optimistic,
            cautious,
        }))
    }

    /// A line of JSON, and then the two modules.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Settings { triple, cpu, features, optimization } = &self.settings;
        let header = json!({
            "format": FORMAT,
            "triple": triple,
            "cpu": cpu,
            "features": features,
            "optimization": format!("{optimization:?}"),
            "data": self.data_size,
            "assembly": self.assembly,
            "hazards": self.hazards,
            "assumptions": self.assumptions,
            "bases": self.hidden_bases,
            "optimistic": self.optimistic.len(),
        });
        [format!("{header}\n").as_bytes(), &self.optimistic, &self.cautious].concat()
    }

    /// `None` if another release wrote it, or it is for another target.
    pub fn from_bytes(bytes: &[u8], target: Target) -> Option<Self> {
        let (header, modules) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')? + 1);
        let header: Value = serde_json::from_slice(header).ok()?;
        let text = |key: &str| header[key].as_str().map(str::to_owned);
        let names = |key: &str| {
            header[key].as_array()?.iter().map(|name| name.as_str().map(str::to_owned)).collect::<Option<_>>()
        };
        let optimization = LEVELS.into_iter().find(|level| header["optimization"] == format!("{level:?}"))?;
        let (optimistic, cautious) =
            modules.split_at_checked(header["optimistic"].as_u64()?.try_into().ok()?)?;
        (header["format"] == FORMAT && header["triple"] == target.triple()).then_some(Self {
            settings: Settings {
                triple: text("triple")?,
                cpu: text("cpu")?,
                features: text("features")?,
                optimization,
            },
            data_size: header["data"].as_u64()?,
            assembly: text("assembly")?,
            hazards: names("hazards")?,
            assumptions: names("assumptions")?,
            hidden_bases: names("bases")?,
            optimistic: optimistic.to_vec(),
            cautious: cautious.to_vec(),
        })
    }

    /// Whether the two can be optimised together.
    pub fn joins(&self, other: &Self) -> bool {
        self.settings == other.settings
    }
}

/// Makes one object of modules that [`Bitcode::joins`] allows together.
pub fn link(modules: &[&Bitcode], target: Target, exports: &Exports) -> Built<Vec<u8>> {
    let Some(Settings { cpu, features, optimization, .. }) = modules.first().map(|first| &first.settings)
    else {
        return super::bug("there are no modules to link");
    };
    let failed = |message: inkwell::support::LLVMString| Error::Internal(message.to_string());
    let data_size = modules.iter().map(|module| module.data_size).sum();
    let machine = Processor::with(target, (cpu, features), *optimization, data_size).machine()?;
    let context = Context::create();
    let joined = context.create_module("ferrule");
    joined.set_triple(&machine.get_triple());
    joined.set_data_layout(&machine.get_target_data().get_data_layout());
    for bitcode in choose(modules, exports.is_whole_program()) {
        let buffer = MemoryBuffer::create_from_memory_range_copy(bitcode, "object");
        joined
            .link_in_module(Module::parse_bitcode_from_buffer(&buffer, &context).map_err(failed)?)
            .map_err(failed)?;
    }
    let sections: BTreeSet<&str> =
        modules.iter().flat_map(|module| module.assembly.split_inclusive(".popsection\n")).collect();
    joined.set_inline_assembly(
        &[machine::module_assembly(target)].into_iter().chain(sections).collect::<String>(),
    );
    if let Exports::Only(symbols) = exports {
        internalize(&joined, symbols);
    }
    advise_inlining(&joined, matches!(optimization, Optimization::O2 | Optimization::O3));
    joined.verify().map_err(failed)?;
    pipeline::optimize(&joined, &machine, *optimization, target)?;
    super::emit_part(&joined, &machine, Format::Object, target)
}

/// Each object's optimistic module if the others bear its assumptions out, and else its cautious one.
fn choose<'b>(modules: &[&'b Bitcode], is_whole_program: bool) -> Vec<&'b [u8]> {
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    modules.iter().flat_map(|module| &module.hazards).for_each(|name| *counts.entry(name).or_default() += 1);
    // An object that exposes a base may not know what the types that extend it contain.
    let exposes_unknown =
        modules.iter().flat_map(|module| &module.hidden_bases).any(|base| counts.contains_key(&**base));
    let is_spoilt = |name: &String| counts.contains_key(&**name) || (exposes_unknown && name == ANY_REGION);
    let chosen =
        modules.iter().map(|module| match is_whole_program && !module.assumptions.iter().any(is_spoilt) {
            true => &module.optimistic[..],
            false => &module.cautious[..],
        });
    chosen.collect()
}

/// Hides the definitions that nothing outside the module uses.
fn internalize(module: &Module, used_outside: &HashSet<String>) {
    let functions = module.get_functions().map(FunctionValue::as_global_value);
    for value in functions.chain(module.get_globals()).filter(|value: &GlobalValue| !value.is_declaration()) {
        let is_unique = matches!(value.get_linkage(), Linkage::External | Linkage::WeakAny | Linkage::Common);
        if is_unique && !Exports::includes(used_outside, &value.get_name().to_string_lossy()) {
            value.set_linkage(Linkage::Internal);
        }
    }
}

/// Decides on inlining as the code generator does for a whole program, now that all sizes are known.
fn advise_inlining<'ctx>(module: &Module<'ctx>, is_for_speed: bool) {
    let number = |attribute: Attribute| attribute.get_string_value().to_str().ok()?.parse::<usize>().ok();
    let functions: Vec<FunctionValue> = module.get_functions().collect();
    let ids: FxHashMap<FunctionValue, FunctionId> =
        functions.iter().copied().zip((0..).map(FunctionId)).collect();
    let noted = |function: &FunctionValue, name| {
        function.get_string_attribute(AttributeLoc::Function, name).and_then(number).unwrap_or(0)
    };
    let sizes: Vec<usize> = functions.iter().map(|function| noted(function, SIZE_ATTRIBUTE)).collect();
    let has_loop: Vec<bool> = functions.iter().map(|function| noted(function, LOOP_ATTRIBUTE) == 1).collect();
    let calls_in = |function: &FunctionValue<'ctx>| {
        let instructions = function.get_basic_blocks().into_iter().flat_map(|block| block.get_instructions());
        let calls = instructions.filter_map(|instruction| {
            let call = CallSiteValue::try_from(instruction).ok()?;
            let site = CallSite::ALL
                .get(number(call.get_string_attribute(AttributeLoc::Function, SITE_ATTRIBUTE)?)?)?;
            Some((call, *ids.get(&call.get_called_fn_value()?)?, *site))
        });
        calls.collect::<Vec<_>>()
    };
    let calls: Vec<_> = functions.iter().map(calls_in).collect();
    let callees =
        calls.iter().map(|calls| calls.iter().map(|&(_, callee, _)| Item::Function(callee)).collect());
    let uses = (0..).map(|id| Item::Function(FunctionId(id))).zip(callees).collect();
    let weights = inlining::weights(&sizes, &has_loop, &inlining::callees_first(sizes.len(), &uses), &uses);
    for (calls, weight) in calls.iter().zip(&weights) {
        let mut growth = weight.without_callees();
        for &(call, callee, site) in calls {
            if let Some(advice) = growth.advise(weights[callee.0 as usize], site, is_for_speed) {
                let kind = Attribute::get_named_enum_kind_id(advice);
                call.add_attribute(
                    AttributeLoc::Function,
                    module.get_context().create_enum_attribute(kind, 0),
                );
            }
        }
    }
}
