//! One function: its frame, its entry and its exit.

use inkwell::attributes::AttributeLoc;
use inkwell::basic_block::BasicBlock;
use inkwell::builder::Builder;
use inkwell::types::{BasicType, BasicTypeEnum};
use inkwell::values::{BasicValue, BasicValueEnum, FunctionValue, IntValue, PointerValue};
use rustc_hash::FxHashMap;

use super::analysis::{Footprint, Scope};
use super::inlining::Weight;
use super::loops::{Cached, Deferred, Interval};
use super::text::Cursor;
use super::unit::Unit;
use super::{Built, CURRENT_SPAN, bug};
use crate::ir::{Body, Expr, Function, FunctionId, Init, LocalId, Passing};
use crate::source::Span;
use crate::types::{Scalar, TypeId, Types};

/// Generates the code of one function.
pub(super) struct Emitter<'u, 'ctx, 'p> {
    pub unit: &'u mut Unit<'ctx, 'p>,
    pub types: &'p Types,
    pub builder: Builder<'ctx>,
    pub function: &'p Function,
    pub body: &'p Body,
    pub scope: Scope<'p>,
    pub value: FunctionValue<'ctx>,
    /// Each local's address.
    pub locals: Vec<PointerValue<'ctx>>,
    /// Where `Continue` and `Exit` go, for each open loop.
    pub loops: Vec<(BasicBlock<'ctx>, BasicBlock<'ctx>)>,
    /// What the open loops keep in locals.
    pub cached: Vec<Cached<'ctx>>,
    /// The open loops' control variables, where their values are known.
    pub counters: Vec<(Footprint, Interval)>,
    /// Checks that were made before the loop that is being emitted.
    pub hoisted: Vec<*const Expr>,
    /// Checks that will be made after it.
    pub deferred: Vec<Deferred<'ctx>>,
    /// What the open loops know of the strings that they walk.
    pub cursors: Vec<Cursor<'ctx, 'p>>,
    /// Where each large record of the initial value that is being stored has been put.
    pub filled: FxHashMap<(*const Init, TypeId), PointerValue<'ctx>>,
    /// What the calls so far may add by being inlined.
    pub growth: Weight,
    pub exit: BasicBlock<'ctx>,
    /// Where in the source the code being emitted comes from.
    pub position: Span,
    /// Stays in the entry block, where every `alloca` belongs.
    allocator: Builder<'ctx>,
    /// Buffers with their sizes: in use by the statements being emitted, and free.
    busy: Vec<(PointerValue<'ctx>, u64)>,
    idle: Vec<(PointerValue<'ctx>, u64)>,
}

impl<'u, 'ctx, 'p> Emitter<'u, 'ctx, 'p> {
    pub fn define(unit: &'u mut Unit<'ctx, 'p>, id: FunctionId, value: FunctionValue<'ctx>) -> Built<()> {
        let growth = unit.plan.weights[id.0 as usize].without_callees();
        let (context, types, function) = (unit.context, unit.types, unit.program.function(id));
        let (Some(body), Some(scope)) = (&function.body, Scope::new(unit.facts, id)) else {
            return bug("a function to define has no body");
        };
        CURRENT_SPAN.set(Some(function.span));
        let [entry, start, exit] = ["entry", "", "exit"].map(|name| context.append_basic_block(value, name));
        let (allocator, builder) = (context.create_builder(), context.create_builder());
        allocator.position_at_end(entry);
        builder.position_at_end(start);

        let mut emitter = Self {
            unit,
            types,
            builder,
            function,
            body,
            scope,
            value,
            locals: Vec::new(),
            loops: Vec::new(),
            cached: Vec::new(),
            counters: Vec::new(),
            hoisted: Vec::new(),
            deferred: Vec::new(),
            cursors: Vec::new(),
            growth,
            filled: FxHashMap::default(),
            exit,
            position: function.span,
            allocator,
            busy: Vec::new(),
            idle: Vec::new(),
        };
        emitter.describe_function();
        emitter.enter()?;
        emitter.describe_locals()?;
        emitter.statements(&body.statements)?;
        emitter.leave()?;
        emitter.allocator.build_unconditional_branch(start)?;
        Ok(())
    }

    fn enter(&mut self) -> Built<()> {
        let mut arguments = self.function.parameters.iter().zip(self.value.get_param_iter()).zip(0..);
        for local in &self.body.locals {
            let address = match arguments.next() {
                Some(((parameter, argument), index)) => {
                    self.receive(parameter.passing, local.ty, argument, index)?
                }
                None => self.variable(local.ty)?,
            };
            self.locals.push(address);
        }
        let copied = if self.scope.copies_inputs { &self.body.copied_arrays[..] } else { &[] };
        copied.iter().try_for_each(|&local| self.copy_elements(local))
    }

    /// Points the function's own bounds of an `ARRAY[*]` at a copy of the elements.
    fn copy_elements(&mut self, local: LocalId) -> Built<()> {
        let (bounds, ty) = (self.locals[local.0 as usize], self.body.locals[local.0 as usize].ty);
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

    fn receive(
        &mut self,
        passing: Passing,
        ty: TypeId,
        argument: BasicValueEnum<'ctx>,
        index: u32,
    ) -> Built<PointerValue<'ctx>> {
        let layout = self.types.layout(ty);
        if passing == Passing::Value {
            let copy = self.variable(ty)?;
            self.builder.build_store(copy, argument)?;
            return Ok(copy);
        }
        let address = argument.into_pointer_value();
        if passing == Passing::Input && self.types.as_string(ty).is_some() {
            let copy = self.variable(ty)?;
            self.accept_text(ty, copy, address)?;
            return Ok(copy);
        }
        // What a pointer lends to a VAR_IN_OUT may be shorter than its type says.
        if self.unit.is_optimized() && (passing != Passing::InOut || self.types.scalar(ty).is_some()) {
            for (name, value) in [("dereferenceable", layout.size), ("align", layout.align), ("noundef", 0)] {
                self.value.add_attribute(AttributeLoc::Param(index), self.unit.attribute(name, value));
            }
        }
        if !self.scope.owns(LocalId(index)) {
            return Ok(address);
        }
        let copy = self.variable(ty)?;
        self.builder.build_memcpy(
            copy,
            layout.align as u32,
            address,
            layout.align as u32,
            self.size(layout.size),
        )?;
        Ok(copy)
    }

    fn leave(&mut self) -> Built<()> {
        self.mark(self.body.end);
        self.continue_in(self.exit)?;
        let result = match self.body.result.zip(self.function.result) {
            Some((local, ty)) => {
                Some(self.builder.build_load(self.unit.stored_type(ty), self.locals[local.0 as usize], "")?)
            }
            None => None,
        };
        self.builder.build_return(result.as_ref().map(|result| result as &dyn BasicValue))?;
        Ok(())
    }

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

    pub fn releasing_buffers(&mut self, work: impl FnOnce(&mut Self) -> Built<()>) -> Built<()> {
        let mark = self.busy.len();
        work(self)?;
        self.idle.extend(self.busy.drain(mark..));
        Ok(())
    }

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
        let (others, from_rare) = (rare(self)?, self.current_block()?);
        self.continue_in(end)?;
        for (value, other) in values.iter_mut().zip(others) {
            let phi = self.builder.build_phi(value.get_type(), "")?;
            phi.add_incoming(&[(value, from_usual), (&other, from_rare)]);
            *value = phi.as_basic_value().into_int_value();
        }
        Ok(values)
    }

    pub fn size(&self, bytes: u64) -> IntValue<'ctx> {
        self.unit.word.const_int(bytes, false)
    }

    pub fn scalar_of(&self, ty: TypeId) -> Built<Scalar> {
        self.types.scalar(ty).map_or_else(|| bug(&format!("{} is no scalar", self.types.display(ty))), Ok)
    }
}

pub(super) fn set_alignment<'ctx>(instruction: impl BasicValue<'ctx>, align: u64) -> Built<()> {
    let set = instruction.as_instruction_value().map(|instruction| instruction.set_alignment(align as u32));
    if matches!(set, Some(Ok(()))) { Ok(()) } else { bug("no instruction to align") }
}
