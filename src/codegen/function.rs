//! One function: its frame, its entry and its exit.

use std::rc::Rc;

use inkwell::attributes::AttributeLoc;
use inkwell::basic_block::BasicBlock;
use inkwell::builder::Builder;
use inkwell::types::{BasicType, BasicTypeEnum};
use inkwell::values::{BasicValue, BasicValueEnum, FunctionValue, IntValue, PointerValue};
use rustc_hash::FxHashMap;

use super::analysis::{Footprint, Scope};
use super::inlining::{LARGEST_OPTIMIZED, Weight};
use super::loops::{Cached, Deferred, Interval};
use super::outlining::{Frames, LARGEST_UNDIVIDED};
use super::text::Cursor;
use super::unit::Unit;
use super::{Built, CURRENT_SPAN, bug};
use crate::ir::{Body, Expr, Function, FunctionId, Init, Linkage, LocalId, Passing, Place, PlaceKind};
use crate::source::Span;
use crate::types::{Scalar, TypeId, Types};

/// Generates the code of one function.
pub(super) struct Emitter<'u, 'ctx, 'p> {
    pub unit: &'u mut Unit<'ctx, 'p>,
    pub types: &'p Types,
    pub builder: Builder<'ctx>,
    pub function: &'p Function,
    pub body: &'p Body,
    pub scope: Rc<Scope<'p>>,
    pub value: FunctionValue<'ctx>,
    /// Each local's address. In a divided body it is worked out when first needed.
    pub locals: Vec<Option<PointerValue<'ctx>>>,
    /// In a divided body and its chunks: where the shared locals lie, and the frames' addresses.
    pub frames: Option<(Rc<Frames>, [PointerValue<'ctx>; 2])>,
    /// The statements that are being emitted may be moved into chunks.
    pub is_dividing: bool,
    /// How many chunks have been made, and the IR nodes in them.
    pub chunks: usize,
    pub outlined: usize,
    /// In a chunk: where a `Continue` and an `Exit` of a loop around it go.
    pub enclosing_loop: Option<(BasicBlock<'ctx>, BasicBlock<'ctx>)>,
    /// Where `Continue` and `Exit` go, for each open loop.
    pub loops: Vec<(BasicBlock<'ctx>, BasicBlock<'ctx>)>,
    /// What the open loops keep in locals.
    pub cached: Vec<Cached<'ctx>>,
    /// The open loops' control variables, where their values are known.
    pub counters: Vec<(Footprint, Interval)>,
    /// Checks that were made before the loop that is being emitted.
    pub hoisted: Vec<*const Expr>,
    /// Those that pass only on the path that leads to them, and so must not be evaluated early.
    pub guarded: Vec<*const Expr>,
    /// Checks that will be made after it.
    pub deferred: Vec<Deferred<'ctx>>,
    /// What the open loops know of the strings that they walk.
    pub cursors: Vec<Cursor<'ctx, 'p>>,
    /// The code that is being emitted seldom runs, so it should be small.
    pub is_cold: bool,
    /// Where each large record of the initial value that is being stored has been put.
    pub filled: FxHashMap<(*const Init, TypeId), PointerValue<'ctx>>,
    /// What the calls so far may add by being inlined.
    pub growth: Weight,
    pub exit: BasicBlock<'ctx>,
    /// Where in the source the code being emitted comes from.
    pub position: Span,
    /// Stays in the entry block, where every `alloca` belongs.
    allocator: Builder<'ctx>,
    /// The block that follows the entry block.
    start: BasicBlock<'ctx>,
    /// Buffers with their sizes: in use by the statements being emitted, and free.
    busy: Vec<(PointerValue<'ctx>, u64)>,
    idle: Vec<(PointerValue<'ctx>, u64)>,
}

impl<'u, 'ctx, 'p> Emitter<'u, 'ctx, 'p> {
    /// Generates the body of a function that `value` declares.
    pub fn define(unit: &'u mut Unit<'ctx, 'p>, id: FunctionId, value: FunctionValue<'ctx>) -> Built<()> {
        let (function, size) = (unit.program.function(id), unit.plan.sizes[id.0 as usize]);
        let (Some(body), Some(scope)) = (&function.body, Scope::new(unit.facts, id)) else {
            return bug("a function to define has no body");
        };
        CURRENT_SPAN.set(Some(function.span));
        // `__init` runs once, and optimising it would add a fifth to the time that a small block takes.
        let runs_once =
            !function.is_written && function.linkage == Linkage::Exported && !unit.target.is_bare_metal();
        let is_optimized = unit.is_optimized() && !runs_once;
        let growth = unit.plan.weights[id.0 as usize].without_callees();
        let mut emitter = Self::new(unit, (function, body), Rc::new(scope), value, growth);
        if is_optimized && size > LARGEST_UNDIVIDED {
            emitter.start_dividing()?;
        }
        emitter.describe_function();
        emitter.enter()?;
        emitter.describe_locals()?;
        emitter.statements(&body.statements)?;
        emitter.leave()?;

        let is_too_large = is_optimized && size.saturating_sub(emitter.outlined) > LARGEST_OPTIMIZED;
        if is_too_large || runs_once {
            emitter.unit.leave_unoptimized(value);
        }
        emitter.unit.unoptimized.extend((is_too_large && function.is_written).then_some(id));
        emitter.unit.note_weight(id, value);
        emitter.finish()
    }

    fn new(
        unit: &'u mut Unit<'ctx, 'p>,
        (function, body): (&'p Function, &'p Body),
        scope: Rc<Scope<'p>>,
        value: FunctionValue<'ctx>,
        growth: Weight,
    ) -> Self {
        let context = unit.context;
        let [entry, start, exit] = ["entry", "", "exit"].map(|name| context.append_basic_block(value, name));
        let (allocator, builder) = (context.create_builder(), context.create_builder());
        allocator.position_at_end(entry);
        builder.position_at_end(start);
        Self {
            types: unit.types,
            unit,
            builder,
            function,
            body,
            scope,
            value,
            locals: vec![None; body.locals.len()],
            frames: None,
            is_dividing: false,
            chunks: 0,
            outlined: 0,
            enclosing_loop: None,
            loops: Vec::new(),
            cached: Vec::new(),
            counters: Vec::new(),
            hoisted: Vec::new(),
            guarded: Vec::new(),
            deferred: Vec::new(),
            cursors: Vec::new(),
            is_cold: false,
            growth,
            filled: FxHashMap::default(),
            exit,
            position: function.span,
            allocator,
            start,
            busy: Vec::new(),
            idle: Vec::new(),
        }
    }

    /// An emitter for a chunk of this body, whose first two parameters are the frames.
    pub fn emitter_of_chunk(&mut self, value: FunctionValue<'ctx>) -> Emitter<'_, 'ctx, 'p> {
        let (source, growth) = ((self.function, self.body), self.growth.without_callees());
        let mut emitter = Emitter::new(self.unit, source, self.scope.clone(), value, growth);
        let addresses =
            value.get_params().first_chunk().map(|frames| frames.map(BasicValueEnum::into_pointer_value));
        emitter.frames = self.frames.as_ref().map(|(frames, _)| frames.clone()).zip(addresses);
        emitter.counters.clone_from(&self.counters);
        emitter
    }

    /// Closes the entry block, when no more locals can come.
    pub fn finish(self) -> Built<()> {
        Ok(self.allocator.build_unconditional_branch(self.start).map(drop)?)
    }

    /// The address of a local.
    pub fn local(&mut self, local: LocalId) -> Built<PointerValue<'ctx>> {
        if let Some(address) = self.locals[local.0 as usize] {
            return Ok(address);
        }
        let shared = self.frames.as_ref().and_then(|(frames, addresses)| {
            frames.place_of(local).map(|(frame, offset)| (addresses[frame], self.size(offset)))
        });
        let address = match shared {
            // SAFETY: one index into bytes is valid for any pointer.
            Some((frame, offset)) => unsafe {
                self.allocator.build_in_bounds_gep(self.unit.context.i8_type(), frame, &[offset], "")?
            },
            None => self.variable(self.body.locals[local.0 as usize].ty)?,
        };
        Ok(*self.locals[local.0 as usize].insert(address))
    }

    fn enter(&mut self) -> Built<()> {
        let mut arguments = self.function.parameters.iter().zip(self.value.get_param_iter());
        for (id, local) in (0..).map(LocalId).zip(&self.body.locals) {
            match arguments.next() {
                Some((parameter, argument)) => self.receive(parameter.passing, id, argument)?,
                None if self.is_dividing && local.name.is_none() => {}
                None => _ = self.local(id)?,
            }
        }
        let copied = if self.scope.copies_inputs { &self.body.copied_arrays[..] } else { &[] };
        copied.iter().try_for_each(|&local| self.copy_elements(local))
    }

    /// Points the function's own bounds of an `ARRAY[*]` at a copy of the elements.
    fn copy_elements(&mut self, local: LocalId) -> Built<()> {
        let (bounds, ty) = (self.local(local)?, self.body.locals[local.0 as usize].ty);
        let Some((element, _)) = self.types.as_open_array(ty) else { return bug("an ARRAY[*] was expected") };
        let (layout, builder) = (self.types.layout(element), &self.builder);
        let bound = |offset| -> Built<IntValue<'ctx>> {
            let value =
                builder.build_load(self.unit.context.i32_type(), self.displaced(bounds, offset)?, "")?;
            self.resized(value.into_int_value(), TypeId::DINT, self.unit.word)
        };
        let mut size = self.size(layout.size);
        for pair in self.types.members(ty)[1..].chunks(2) {
            let span = builder.build_int_sub(bound(pair[1].offset)?, bound(pair[0].offset)?, "")?;
            size = builder.build_int_mul(size, builder.build_int_add(span, self.size(1), "")?, "")?;
        }
        let (copy, elements) = (
            builder.build_array_alloca(self.unit.context.i8_type(), size, "")?,
            builder.build_load(self.unit.pointer, bounds, "")?,
        );
        set_alignment(copy, layout.align)?;
        builder.build_memcpy(
            copy,
            layout.align as u32,
            elements.into_pointer_value(),
            layout.align as u32,
            size,
        )?;
        builder.build_store(bounds, copy)?;
        Ok(())
    }

    fn receive(&mut self, passing: Passing, local: LocalId, argument: BasicValueEnum<'ctx>) -> Built<()> {
        let ty = self.body.locals[local.0 as usize].ty;
        if passing == Passing::Value {
            let copy = self.local(local)?;
            return Ok(self.builder.build_store(copy, argument).map(drop)?);
        }
        let (address, layout) = (argument.into_pointer_value(), self.types.layout(ty));
        if passing == Passing::Input && self.types.as_string(ty).is_some() {
            return self.local(local).and_then(|copy| self.accept_text(ty, copy, address));
        }
        self.describe_address(local, local.0);
        if !self.scope.owns(local) {
            self.locals[local.0 as usize] = Some(address);
            return Ok(());
        }
        let (copy, align) = (self.local(local)?, layout.align as u32);
        Ok(self.builder.build_memcpy(copy, align, address, align, self.size(layout.size)).map(drop)?)
    }

    /// Tells the optimiser what lies at the address that a parameter holds for this local.
    pub fn describe_address(&self, local: LocalId, parameter: u32) {
        let place = Place { ty: self.body.locals[local.0 as usize].ty, kind: PlaceKind::Local(local) };
        if self.unit.is_optimized() && self.scope.is_dereferenceable(&place) {
            let layout = self.types.layout(place.ty);
            for (name, value) in [("dereferenceable", layout.size), ("align", layout.align), ("noundef", 0)] {
                self.value.add_attribute(AttributeLoc::Param(parameter), self.unit.attribute(name, value));
            }
        }
    }

    fn leave(&mut self) -> Built<()> {
        self.mark(self.body.end);
        self.continue_in(self.exit)?;
        let result = match self.body.result.zip(self.function.result) {
            Some((local, ty)) => {
                let address = self.local(local)?;
                Some(self.builder.build_load(self.unit.stored_type(ty), address, "")?)
            }
            None => None,
        };
        self.builder.build_return(result.as_ref().map(|result| result as &dyn BasicValue))?;
        Ok(())
    }

    /// A new local of this type.
    pub fn variable(&mut self, ty: TypeId) -> Built<PointerValue<'ctx>> {
        self.allocate(self.unit.stored_type(ty), self.types.layout(ty).align)
    }

    fn allocate(&self, ty: BasicTypeEnum<'ctx>, align: u64) -> Built<PointerValue<'ctx>> {
        let address = self.allocator.build_alloca(ty, "")?;
        set_alignment(address, align)?;
        Ok(address)
    }

    /// Bytes that last to the end of the current statement. A loop never adds to the stack.
    pub fn buffer(&mut self, size: u64) -> Built<PointerValue<'ctx>> {
        let buffer = match self.idle.iter().position(|&(_, room)| room >= size) {
            Some(at) => self.idle.swap_remove(at),
            None => (
                self.allocate(self.unit.context.i8_type().array_type(size as u32).as_basic_type_enum(), 8)?,
                size,
            ),
        };
        self.busy.push(buffer);
        Ok(buffer.0)
    }

    /// Bytes of their own, which LLVM can keep in registers.
    pub fn private_buffer(&self, size: u64) -> Built<PointerValue<'ctx>> {
        self.allocate(self.unit.context.i8_type().array_type(size as u32).as_basic_type_enum(), 8)
    }

    /// Lets later statements reuse the buffers that `work` takes.
    pub fn releasing_buffers(&mut self, work: impl FnOnce(&mut Self) -> Built<()>) -> Built<()> {
        let mark = self.busy.len();
        work(self)?;
        self.idle.extend(self.busy.drain(mark..));
        Ok(())
    }

    /// A new basic block.
    pub fn block(&self) -> BasicBlock<'ctx> {
        self.unit.context.append_basic_block(self.value, "")
    }

    pub fn current_block(&self) -> Built<BasicBlock<'ctx>> {
        self.builder.get_insert_block().map_or_else(|| bug("no current block"), Ok)
    }

    /// Goes on in `block`, which then follows the current one in the output.
    pub fn switch_to(&self, block: BasicBlock<'ctx>) -> Built<()> {
        block.move_after(self.current_block()?).or_else(|()| bug("a block is in no function"))?;
        self.builder.position_at_end(block);
        Ok(())
    }

    /// Jumps to `block`, and goes on there.
    pub fn continue_in(&self, block: BasicBlock<'ctx>) -> Built<()> {
        self.builder.build_unconditional_branch(block)?;
        self.switch_to(block)
    }

    /// Jumps to `usual` if the condition holds, as it nearly always does.
    pub fn branch_mostly(
        &self,
        condition: IntValue<'ctx>,
        usual: BasicBlock<'ctx>,
        rare: BasicBlock<'ctx>,
    ) -> Built<()> {
        let context = self.unit.context;
        let [often, seldom] = [2000, 1].map(|weight| context.i32_type().const_int(weight, false).into());
        let weights =
            context.metadata_node(&[context.metadata_string("branch_weights").into(), often, seldom]);
        let branch = self.builder.build_conditional_branch(condition, usual, rare)?;
        branch
            .set_metadata(weights, context.get_kind_id("prof"))
            .or_else(|_| bug("a branch takes no weights"))
    }

    /// Runs the code that `emit` makes if the condition holds, as it seldom does.
    pub fn seldom(&self, condition: IntValue<'ctx>, emit: impl FnOnce() -> Built<()>) -> Built<()> {
        let (rare, end) = (self.block(), self.block());
        self.branch_mostly(self.builder.build_not(condition, "")?, end, rare)?;
        self.switch_to(rare)?;
        emit()?;
        self.continue_in(end)
    }

    /// Has `emit` generate code that seldom runs.
    pub fn cold<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> T {
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        let result = emit(self);
        self.is_cold = was_cold;
        result
    }

    /// The values of `usual` if the condition holds, as it nearly always does, and else of `rare`.
    pub fn mostly<const N: usize>(
        &mut self,
        condition: IntValue<'ctx>,
        usual: impl FnOnce(&mut Self) -> Built<[IntValue<'ctx>; N]>,
        rare: impl FnOnce(&mut Self) -> Built<[IntValue<'ctx>; N]>,
    ) -> Built<[IntValue<'ctx>; N]> {
        let (first, second, end) = (self.block(), self.block(), self.block());
        self.branch_mostly(condition, first, second)?;
        self.switch_to(first)?;
        let (mut values, from_usual) = (usual(self)?, self.current_block()?);
        self.builder.build_unconditional_branch(end)?;
        self.switch_to(second)?;
        let (others, from_rare) = (self.cold(rare)?, self.current_block()?);
        self.continue_in(end)?;
        for (value, other) in values.iter_mut().zip(others) {
            let phi = self.builder.build_phi(value.get_type(), "")?;
            phi.add_incoming(&[(value, from_usual), (&other, from_rare)]);
            *value = phi.as_basic_value().into_int_value();
        }
        Ok(values)
    }

    /// A constant as wide as a pointer.
    pub fn size(&self, bytes: u64) -> IntValue<'ctx> {
        self.unit.word.const_int(bytes, false)
    }

    /// How a value of a scalar type is represented.
    pub fn scalar_of(&self, ty: TypeId) -> Built<Scalar> {
        self.types.scalar(ty).map_or_else(|| bug(&format!("{} is no scalar", self.types.display(ty))), Ok)
    }
}

pub(super) fn set_alignment<'ctx>(instruction: impl BasicValue<'ctx>, align: u64) -> Built<()> {
    let set = instruction.as_instruction_value().map(|instruction| instruction.set_alignment(align as u32));
    if matches!(set, Some(Ok(()))) { Ok(()) } else { bug("no instruction to align") }
}
