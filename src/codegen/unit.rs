//! One LLVM module: its symbols, declared when first used and defined if they belong here.

use std::collections::{BTreeSet, VecDeque};

use inkwell::AddressSpace;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::context::Context;
use inkwell::module::{Linkage as LlvmLinkage, Module};
use inkwell::targets::TargetMachine;
use inkwell::types::{BasicType, BasicTypeEnum, IntType, PointerType};
use inkwell::values::{FunctionValue, GlobalValue, MetadataValue, PointerValue};
use rustc_hash::FxHashMap;

use super::analysis::{Facts, Memory};
use super::data::Image;
use super::debug::DebugInfo;
use super::function::Emitter;
use super::inlining::LARGEST_OPTIMIZED;
use super::lto::{LOOP_ATTRIBUTE, SIZE_ATTRIBUTE};
use super::partition::{Item, Plan};
use super::{Built, Exports, Optimization, Options};
use crate::ir::{FunctionId, GlobalId, Linkage, Program};
use crate::source::Sources;
use crate::types::{Architecture, Scalar, Target, TypeId, Types};

/// Another part's function is copied for inlining if it has no more nodes than this.
const LARGEST_INLINED_COPY: usize = 120;
/// And only until the copies have this many together.
const INLINED_COPIES_BUDGET: usize = 8_000;

/// One that is right at every instruction, as profilers and signal handlers need.
const ASYNCHRONOUS_UNWIND_TABLE: u64 = 2;

/// One LLVM module while it is generated, with all that its functions share.
pub(super) struct Unit<'ctx, 'p> {
    pub context: &'ctx Context,
    pub module: Module<'ctx>,
    pub program: &'p Program,
    pub facts: &'p Facts<'p>,
    pub types: &'p Types,
    pub sources: &'p Sources,
    pub options: &'p Options,
    pub target: Target,
    pub pointer: PointerType<'ctx>,
    /// The integer as wide as a pointer.
    pub word: IntType<'ctx>,
    pub texts: FxHashMap<Vec<u8>, PointerValue<'ctx>>,
    pub alias_tags: FxHashMap<Memory, MetadataValue<'ctx>>,
    /// The runtime's string functions whose code the module needs.
    pub linked_helpers: BTreeSet<String>,
    pub debug: Option<DebugInfo>,
    pub plan: &'p Plan,
    /// The module is for `--lto`, and is optimised when it is linked.
    pub is_for_lto: bool,
    /// The functions that have proved too large to optimise.
    pub unoptimized: Vec<FunctionId>,
    part: usize,
    functions: FxHashMap<FunctionId, FunctionValue<'ctx>>,
    globals: FxHashMap<GlobalId, GlobalValue<'ctx>>,
    undefined: VecDeque<Pending<'ctx>>,
    copies_budget: usize,
}

enum Pending<'ctx> {
    Function(FunctionId, FunctionValue<'ctx>),
    Global(GlobalValue<'ctx>, Image),
}

impl<'ctx, 'p> Unit<'ctx, 'p> {
    pub fn new(
        context: &'ctx Context,
        machine: &TargetMachine,
        facts: &'p Facts<'p>,
        sources: &'p Sources,
        options: &'p Options,
        plan: &'p Plan,
        part: usize,
    ) -> Self {
        let program = facts.program;
        let (module, target) = (context.create_module("ferrule"), program.types.target());
        module.set_triple(&machine.get_triple());
        module.set_data_layout(&machine.get_target_data().get_data_layout());
        let is_optimized = options.optimization != Optimization::O0;
        Self {
            debug: options.debug_directory.as_ref().map(|directory| {
                DebugInfo::new(&module, sources, directory, &options.debug_prefix_map, is_optimized)
            }),
            context,
            module,
            program,
            facts,
            types: &program.types,
            sources,
            options,
            target,
            pointer: context.ptr_type(AddressSpace::default()),
            word: if target.pointer_size() == 8 { context.i64_type() } else { context.i32_type() },
            texts: FxHashMap::default(),
            alias_tags: FxHashMap::default(),
            linked_helpers: BTreeSet::new(),
            plan,
            is_for_lto: false,
            unoptimized: Vec::new(),
            part,
            functions: FxHashMap::default(),
            globals: FxHashMap::default(),
            undefined: VecDeque::new(),
            copies_budget: INLINED_COPIES_BUDGET,
        }
    }

    /// The finished module, and the functions in it that are too large to optimise.
    pub fn generate(mut self) -> Built<(Module<'ctx>, Vec<FunctionId>)> {
        for &root in &self.plan.roots[self.part] {
            match root {
                Item::Function(id) => _ = self.function(id),
                Item::Global(id) => _ = self.global(id),
            }
        }
        let marks = if self.part == 0 { self.options.assembly.as_str() } else { "" };
        self.module.set_inline_assembly(&[super::machine::module_assembly(self.target), marks].concat());
        if self.part == 0 {
            self.define_constructor()?;
        }
        while let Some(pending) = self.undefined.pop_front() {
            match pending {
                Pending::Function(id, value) => Emitter::define(&mut self, id, value)?,
                Pending::Global(global, image) => global.set_initializer(&self.image_constant(&image)),
            }
        }
        self.debug.take().into_iter().for_each(|debug| debug.finish(self.program));
        self.link_text_helpers()?;
        Ok((self.module, self.unoptimized))
    }

    /// Whether the level is above `-O0`.
    pub fn is_optimized(&self) -> bool {
        self.options.optimization != Optimization::O0
    }

    /// Whether code may grow to run faster.
    pub fn is_for_speed(&self) -> bool {
        matches!(self.options.optimization, Optimization::O2 | Optimization::O3)
    }

    /// Whether the processor computes with reals of this width, or else calls a library.
    pub fn has_real_unit(&self, bits: u32) -> bool {
        !self.target.is_bare_metal() || (bits == 32 && self.target.is_hard_float())
    }

    /// How a scalar is held in a register.
    pub fn scalar_type(&self, scalar: Scalar) -> BasicTypeEnum<'ctx> {
        match scalar {
            Scalar::Bool => self.context.bool_type().into(),
            Scalar::Int { bits, .. } => self.int_type(bits).into(),
            Scalar::Real { bits: 32 } => self.context.f32_type().into(),
            Scalar::Real { .. } => self.context.f64_type().into(),
            Scalar::Pointer => self.pointer.into(),
        }
    }

    /// The integer of 8, 16, 32 or 64 bits.
    pub fn int_type(&self, bits: u32) -> IntType<'ctx> {
        match bits {
            8 => self.context.i8_type(),
            16 => self.context.i16_type(),
            32 => self.context.i32_type(),
            _ => self.context.i64_type(),
        }
    }

    /// How a value is held in memory, and passed. Offsets come from `Types`, so an aggregate is bytes.
    pub fn stored_type(&self, ty: TypeId) -> BasicTypeEnum<'ctx> {
        match self.types.scalar(ty) {
            Some(Scalar::Bool) => self.context.i8_type().into(),
            Some(scalar) => self.scalar_type(scalar),
            None => self.context.i8_type().array_type(self.types.size(ty) as u32).into(),
        }
    }

    /// One of LLVM's own attributes.
    pub fn attribute(&self, name: &str, value: u64) -> Attribute {
        self.context.create_enum_attribute(Attribute::get_named_enum_kind_id(name), value)
    }

    /// `None` if this part only refers to it.
    fn linkage(&mut self, item: Item) -> Option<LlvmLinkage> {
        let is_whole_program = matches!(self.options.exports, Exports::Only(_)) && self.plan.parts == 1;
        Some(match item.symbol(self.program).1 {
            Linkage::Imported => return None,
            Linkage::Private => LlvmLinkage::Internal,
            // Other objects may hold it too, and its address may be its identity.
            Linkage::Shared => LlvmLinkage::LinkOnceODR,
            _ if self.plan.homes.get(&item).is_some_and(|&home| home != self.part) => {
                return self.copy_for_inlining(item);
            }
            _ if is_whole_program && !self.plan.visible.contains(&item) => LlvmLinkage::Internal,
            Linkage::Exported => LlvmLinkage::External,
            Linkage::Weak => LlvmLinkage::WeakAny,
            Linkage::Common => LlvmLinkage::Common,
        })
    }

    fn copy_for_inlining(&mut self, item: Item) -> Option<LlvmLinkage> {
        let Item::Function(id) = item else { return None };
        let size = self.plan.sizes[id.0 as usize];
        if size > LARGEST_INLINED_COPY
            || !self.is_optimized()
            || self.program.function(id).linkage != Linkage::Exported
        {
            return None;
        }
        self.copies_budget = self.copies_budget.checked_sub(size)?;
        Some(LlvmLinkage::AvailableExternally)
    }

    /// Puts a definition where the linker can merge it with its copies, or drop it if it is unused.
    pub fn place_definition(
        &self,
        value: GlobalValue<'ctx>,
        symbol: &str,
        linkage: LlvmLinkage,
        section: &str,
    ) {
        value.set_linkage(linkage);
        if linkage == LlvmLinkage::LinkOnceODR {
            value.set_comdat(self.module.get_or_insert_comdat(symbol));
        } else if self.target.is_bare_metal()
            && !matches!(linkage, LlvmLinkage::Common | LlvmLinkage::AvailableExternally)
        {
            value.set_section(Some(&format!("{section}.{symbol}")));
        }
    }

    /// The function's declaration. If this module is to define it, that is queued.
    pub fn function(&mut self, id: FunctionId) -> FunctionValue<'ctx> {
        let id = self.plan.aliases.get(&id).copied().unwrap_or(id);
        if let Some(&known) = self.functions.get(&id) {
            return known;
        }
        let (function, linkage) = (self.program.function(id), self.linkage(Item::Function(id)));
        let known = self.module.get_function(&function.symbol).filter(|_| linkage.is_none());
        let value = known.unwrap_or_else(|| {
            let value = self.module.add_function(&function.symbol, self.function_type(function), None);
            self.abi_attributes(function)
                .into_iter()
                .for_each(|(place, attribute)| value.add_attribute(place, attribute));
            value
        });
        if let Some(linkage) = linkage {
            self.place_definition(value.as_global_value(), &function.symbol, linkage, ".text");
            self.set_code_attributes(value);
            self.undefined.push_back(Pending::Function(id, value));
        }
        self.functions.insert(id, value);
        value
    }

    /// Keeps the optimiser away from a function.
    pub fn leave_unoptimized(&self, function: FunctionValue<'ctx>) {
        if self.is_optimized() {
            function
                .remove_enum_attribute(AttributeLoc::Function, Attribute::get_named_enum_kind_id("optsize"));
            for name in ["optnone", "noinline"] {
                function.add_attribute(AttributeLoc::Function, self.attribute(name, 0));
            }
        }
    }

    /// Records what inlining goes by, if that is left to the link.
    pub fn note_weight(&self, id: FunctionId, function: FunctionValue<'ctx>) {
        let index = id.0 as usize;
        let numbers =
            [(SIZE_ATTRIBUTE, self.plan.sizes[index]), (LOOP_ATTRIBUTE, self.plan.has_loop[index].into())];
        for (name, number) in numbers.into_iter().filter(|_| self.is_for_lto) {
            let attribute = self.context.create_string_attribute(name, &number.to_string());
            function.add_attribute(AttributeLoc::Function, attribute);
        }
    }

    /// Gives a function that is defined here the attributes that all such have.
    pub fn set_code_attributes(&self, function: FunctionValue<'ctx>) {
        let add = |attribute| function.add_attribute(AttributeLoc::Function, attribute);
        add(self.attribute("nounwind", 0));
        if self.target.is_bare_metal() {
            // The manual lists what firmware must provide, so loops must not become calls of these.
            for name in ["no-builtin-strlen", "no-builtin-wcslen", "no-builtin-bcmp"] {
                add(self.context.create_string_attribute(name, ""));
            }
        } else {
            add(self.attribute("uwtable", ASYNCHRONOUS_UNWIND_TABLE));
        }
        if self.options.optimization == Optimization::Size {
            add(self.attribute("optsize", 0));
        }
        if self.debug.is_some() && !self.is_optimized() {
            add(self.context.create_string_attribute("frame-pointer", "all"));
        }
        // Runaway recursion must reach the end of the stack at every -O level, and fault there.
        add(self.context.create_string_attribute("disable-tail-calls", "true"));
        if matches!(self.target.architecture(), Architecture::X86_64 | Architecture::Aarch64) {
            add(self.context.create_string_attribute("probe-stack", "inline-asm"));
        }
    }

    /// The global's address. If this module is to define it, that is queued.
    pub fn global(&mut self, id: GlobalId) -> PointerValue<'ctx> {
        let id = self.facts.canonical_global(id);
        if let Some(known) = self.globals.get(&id) {
            return known.as_pointer_value();
        }
        let (global, linkage) = (self.program.global(id), self.linkage(Item::Global(id)));
        let image = (linkage.is_some() && !global.initial.is_zero())
            .then(|| Image::of(self.types, global.ty, &global.initial));
        let ty = image
            .as_ref()
            .map_or(self.stored_type(global.ty), |image| self.image_type(image).as_basic_type_enum());
        let known = self.module.get_global(&global.symbol).filter(|_| linkage.is_none());
        let value = known.unwrap_or_else(|| self.module.add_global(ty, None, &global.symbol));
        value.set_alignment(self.types.layout(global.ty).align as u32);
        if let Some(linkage) = linkage {
            // A block's code may store a member's own value back, also in a constant instance.
            let is_read_only = global.constant && !self.facts.holds_block(global.ty);
            let section = if is_read_only {
                ".rodata"
            } else if image.is_some() {
                ".data"
            } else {
                ".bss"
            };
            self.place_definition(value, &global.symbol, linkage, section);
            value.set_constant(is_read_only);
            self.describe_global(id, value.as_pointer_value());
            match image {
                Some(image) => self.undefined.push_back(Pending::Global(value, image)),
                None => value.set_initializer(&ty.const_zero()),
            }
        }
        self.globals.insert(id, value);
        value.as_pointer_value()
    }

    /// One entry in `.init_array` keeps the order, and comes before a C++ host's own constructors.
    /// LLVM's own list is avoided, since it would work a large initial value back into the file.
    fn define_constructor(&mut self) -> Built<()> {
        if self.program.constructors.is_empty() {
            return Ok(());
        }
        let start = self.module.add_function(
            "ferrule.start",
            self.context.void_type().fn_type(&[], false),
            Some(LlvmLinkage::Internal),
        );
        self.set_code_attributes(start);
        if 10 * self.program.constructors.len() > LARGEST_OPTIMIZED {
            self.leave_unoptimized(start);
        }
        let builder = self.context.create_builder();
        builder.position_at_end(self.context.append_basic_block(start, ""));
        for &constructor in &self.program.constructors {
            builder.build_call(self.function(constructor), &[], "")?;
        }
        builder.build_return(None)?;
        let entry = self.module.add_global(self.pointer, None, "ferrule.start.entry");
        entry.set_initializer(&start.as_global_value().as_pointer_value());
        entry.set_linkage(LlvmLinkage::Private);
        entry.set_section(Some(".init_array.00200"));
        entry.set_alignment(self.target.pointer_size() as u32);
        let used = self.module.add_global(self.pointer.array_type(1), None, "llvm.compiler.used");
        used.set_initializer(&self.pointer.const_array(&[entry.as_pointer_value()]));
        used.set_linkage(LlvmLinkage::Appending);
        used.set_section(Some("llvm.metadata"));
        Ok(())
    }
}
