//! Statements, and faults.

use inkwell::IntPredicate;
use inkwell::attributes::AttributeLoc;
use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicValueEnum, IntValue, PointerValue};

use super::function::Emitter;
use super::outlining::Chunk;
use super::{Built, bug};
use crate::ir::{Arm, Expr, ExprKind, Fault, Place, Stmt, UnaryOp};
use crate::source::Span;
use crate::types::{Scalar, TypeId};

/// A `CASE` range of more values is tested by comparing, not listed in the switch.
const WIDEST_LISTED_RANGE: i128 = 16;

/// A condition of an `IF`, and the statements that it guards.
pub(super) type Branch = (Expr, Vec<Stmt>);

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Runs the statements in order.
    pub fn statements(&mut self, statements: &'p [Stmt]) -> Built<()> {
        if self.is_dividing { self.divided_statements(statements) } else { self.statement_list(statements) }
    }

    /// Likewise, all in this function.
    pub fn statement_list(&mut self, statements: &'p [Stmt]) -> Built<()> {
        let (mut previous, mut rungs) = (None, 0);
        for statement in statements {
            rungs = self.pace_rungs(statement, rungs)?;
            self.releasing_buffers(|emitter| emitter.statement(statement, previous))?;
            if !matches!(statement, Stmt::At(_)) {
                previous = Some(statement);
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'p Stmt, previous: Option<&'p Stmt>) -> Built<()> {
        match statement {
            Stmt::At(span) => self.mark(*span),
            Stmt::Assign(place, value) => self.assign(place, value)?,
            Stmt::Initialize(place, init) => self.initialize(place, init)?,
            Stmt::Evaluate(value) => self.evaluate(value)?,
            Stmt::If { branches, otherwise }
                if !self.is_dividing && self.is_convertible(branches, otherwise) =>
            {
                self.convert_if(branches, otherwise, None)?
            }
            Stmt::If { branches, otherwise } => self.branches(branches, otherwise)?,
            Stmt::Case { selector, arms, otherwise } => {
                let selector = self.undivided(|emitter| emitter.integer(selector))?;
                self.select_arm(selector, arms, otherwise)?
            }
            Stmt::Loop { body, next } => self.general_loop(previous, body, next)?,
            Stmt::For(counted) => self.counted_loop(&(&**counted).into())?,
            Stmt::Exit | Stmt::Continue => {
                let Some(&(next, end)) = self.loops.last().or(self.enclosing_loop.as_ref()) else {
                    return bug("no loop to leave");
                };
                self.jump(if matches!(statement, Stmt::Exit) { end } else { next })?;
            }
            Stmt::Return => self.write_back(0).and_then(|()| self.jump(self.exit))?,
            Stmt::Print(texts) => self.print(texts)?,
            Stmt::Fault(fault, values) => {
                let values = values
                    .iter()
                    .map(|value| Ok((self.scalar(value)?, value.ty)))
                    .collect::<Built<Vec<_>>>()?;
                self.fault(fault, &values)?;
                self.switch_to(self.block())?;
            }
            Stmt::FailTest(span, message) => {
                let message = self.view(message)?;
                self.stop("ferrule_assertion_failed", *span, &[message.units.into(), message.length.into()])?;
                self.switch_to(self.block())?;
            }
        }
        Ok(())
    }

    /// What follows a jump goes in a block that nothing reaches.
    fn jump(&self, target: BasicBlock<'ctx>) -> Built<()> {
        self.builder.build_unconditional_branch(target)?;
        self.switch_to(self.block())
    }

    fn assign(&mut self, place: &'p Place, value: &'p Expr) -> Built<()> {
        if self.types.scalar(place.ty).is_some() {
            let slot = self.slot(place)?;
            if slot.is_bool_byte() && self.unit.is_optimized() {
                return self.logic_byte(value).and_then(|byte| self.store_bytes(&slot, byte.into()));
            }
            return self.scalar(value).and_then(|value| self.store(&slot, value));
        }
        if self.types.as_string(place.ty).is_some() {
            return self.assign_text(place, value);
        }
        let Some(source) = value.as_place() else { return bug("an aggregate is not loaded from a place") };
        let (to, from) = (self.address(place)?, self.address(source)?);
        let [to_align, from_align] = [place, source].map(|each| self.alignment(each) as u32);
        let size = self.size(self.types.size(place.ty));
        // Two variables are one or lie apart, but overlapping members and pointers can share some bytes.
        if self.scope.is_whole_variable(place) && self.scope.is_whole_variable(source) {
            self.builder.build_memcpy(to, to_align, from, from_align, size)?;
        } else {
            self.builder.build_memmove(to, to_align, from, from_align, size)?;
        }
        self.after_overwrite(place, to)
    }

    /// Tells the open loops' cursors that all of an array or a record has been stored.
    pub fn after_overwrite(&self, place: &Place, address: PointerValue<'ctx>) -> Built<()> {
        if self.cursors.is_empty() {
            return Ok(());
        }
        self.after_store(&self.scope.footprint(place), (address, self.types.size(place.ty)), None, None)
    }

    fn evaluate(&mut self, value: &'p Expr) -> Built<()> {
        match &value.kind {
            ExprKind::After(statements, value) => {
                self.statements(statements).and_then(|()| self.evaluate(value))
            }
            ExprKind::Const(_) => Ok(()),
            ExprKind::Call(call) => self.call(call).map(drop),
            ExprKind::Runtime(function, arguments) if value.ty == TypeId::VOID => {
                self.runtime_call(*function, None, None, arguments).map(drop)
            }
            _ if self.types.scalar(value.ty).is_some() => self.scalar(value).map(drop),
            ExprKind::Load(place) => self.address(place).map(drop),
            _ => self.rope(value).map(drop),
        }
    }

    /// Jumps on a condition, without making a value of each `AND` and `OR` in it.
    pub fn branch(
        &mut self,
        condition: &'p Expr,
        then: BasicBlock<'ctx>,
        otherwise: BasicBlock<'ctx>,
    ) -> Built<()> {
        match &condition.kind {
            ExprKind::Unary(UnaryOp::Not, inner) => self.branch(inner, otherwise, then),
            ExprKind::After(statements, inner) => {
                self.statements(statements).and_then(|()| self.branch(inner, then, otherwise))
            }
            ExprKind::Conditional(operands)
                if operands[1].as_int() == Some(1) || operands[2].as_int() == Some(0) =>
            {
                let (second, is_or) =
                    (self.block(), operands[1].as_int() == Some(1) && operands[2].as_int() != Some(0));
                if is_or {
                    self.branch(&operands[0], then, second)
                } else {
                    self.branch(&operands[0], second, otherwise)
                }?;
                self.switch_to(second)?;
                self.branch(&operands[if is_or { 2 } else { 1 }], then, otherwise)
            }
            _ => {
                let value = self.integer(condition)?;
                self.builder.build_conditional_branch(value, then, otherwise)?;
                Ok(())
            }
        }
    }

    fn branches(&mut self, branches: &'p [Branch], otherwise: &'p [Stmt]) -> Built<()> {
        let end = self.block();
        for (run, is_chunk) in self.runs_of_branches(branches) {
            if is_chunk {
                self.call_chunk(Chunk::Branches(run), Some(end))
            } else {
                self.branches_to(run, end)
            }?;
        }
        self.statements(otherwise)?;
        self.continue_in(end)
    }

    /// Runs the first branch whose condition holds and leaves for `end`, or goes on here if none does.
    pub fn branches_to(&mut self, branches: &'p [Branch], end: BasicBlock<'ctx>) -> Built<()> {
        for (condition, body) in branches {
            let (then, next) = (self.block(), self.block());
            self.undivided(|emitter| {
                emitter.releasing_buffers(|emitter| emitter.branch(condition, then, next))
            })?;
            self.arm(then, body, end)?;
            self.switch_to(next)?;
        }
        Ok(())
    }

    fn arm(&mut self, block: BasicBlock<'ctx>, body: &'p [Stmt], end: BasicBlock<'ctx>) -> Built<()> {
        self.switch_to(block)?;
        self.statements(body)?;
        self.builder.build_unconditional_branch(end)?;
        Ok(())
    }

    /// Runs the arm of a `CASE` that holds the selector's value.
    pub fn select_arm(
        &mut self,
        selector: IntValue<'ctx>,
        arms: &'p [Arm],
        otherwise: &'p [Stmt],
    ) -> Built<()> {
        let constant = |value: i128| selector.get_type().const_int(value as u64, false);
        // The arms of a chunk share one block, which calls it.
        let groups: Vec<(&[Arm], bool, BasicBlock)> = self
            .runs_of_arms(arms)
            .into_iter()
            .flat_map(|(run, is_chunk)| {
                run.chunks(if is_chunk { run.len() } else { 1 }).map(move |group| (group, is_chunk))
            })
            .map(|(group, is_chunk)| (group, is_chunk, self.block()))
            .collect();
        let (rest, end) = (self.block(), self.block());
        let ranges = groups.iter().flat_map(|&(group, _, block)| {
            group.iter().flat_map(|arm| &arm.ranges).map(move |&(low, high)| (low, high, block))
        });
        let (narrow, wide): (Vec<_>, Vec<_>) =
            ranges.partition(|(low, high, _)| high - low < WIDEST_LISTED_RANGE);
        let listed: Vec<_> = narrow
            .into_iter()
            .flat_map(|(low, high, block)| (low..=high).map(move |value| (constant(value), block)))
            .collect();
        self.builder.build_switch(selector, rest, &listed)?;
        for (group, is_chunk, block) in groups {
            if is_chunk {
                self.switch_to(block)?;
                self.call_chunk(Chunk::Arms(selector, group), None)?;
                self.builder.build_unconditional_branch(end)?;
            } else {
                self.arm(block, &group[0].body, end)?;
            }
        }
        self.switch_to(rest)?;
        for (low, high, block) in wide {
            let next = self.block();
            self.builder.build_conditional_branch(
                self.is_within(selector, constant(low), constant(high - low))?,
                block,
                next,
            )?;
            self.switch_to(next)?;
        }
        self.statements(otherwise)?;
        self.continue_in(end)
    }

    /// Whether the value lies from `low` to `low + span`, with or without a sign.
    pub fn is_within(
        &self,
        value: IntValue<'ctx>,
        low: IntValue<'ctx>,
        span: IntValue<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let distance = if low.is_null() { value } else { self.builder.build_int_sub(value, low, "")? };
        Ok(self.builder.build_int_compare(IntPredicate::ULE, distance, span, "")?)
    }

    /// Carries on if `holds`, and faults otherwise. The fault's block stays at the function's end.
    pub fn require(
        &mut self,
        holds: IntValue<'ctx>,
        fault: &Fault,
        values: &[(BasicValueEnum<'ctx>, TypeId)],
    ) -> Built<()> {
        let (here, fine, failed) = (self.current_block()?, self.block(), self.block());
        self.builder.build_conditional_branch(holds, fine, failed)?;
        self.builder.position_at_end(failed);
        self.fault(fault, values)?;
        self.builder.position_at_end(here);
        self.switch_to(fine)
    }

    fn fault(&mut self, fault: &Fault, values: &[(BasicValueEnum<'ctx>, TypeId)]) -> Built<()> {
        let (context, message) = (self.unit.context, self.unit.c_string(&fault.message).into());
        if let [(BasicValueEnum::FloatValue(real), ty)] = *values {
            let is_single = context
                .i32_type()
                .const_int((self.types.scalar(ty) == Some(Scalar::Real { bits: 32 })).into(), false);
            let real = self.builder.build_float_cast(real, context.f64_type(), "")?;
            return self.stop("ferrule_fault_real", fault.span, &[message, real.into(), is_single.into()]);
        }
        let mut arguments = [context.i64_type().get_undef().into(); 4];
        arguments[0] = message;
        for (argument, &(value, ty)) in
            arguments[1..].iter_mut().zip(values).take(fault.message.matches('%').count())
        {
            *argument = self.resized(value.into_int_value(), ty, context.i64_type())?.into();
        }
        self.stop("ferrule_fault", fault.span, &arguments)
    }

    /// Calls a function of the runtime that takes a place in the source and never returns.
    fn stop(&mut self, name: &str, span: Span, details: &[BasicValueEnum<'ctx>]) -> Built<()> {
        let (sources, number) = (self.unit.sources, self.unit.context.i32_type());
        let (file, position) = (self.unit.c_string(&sources.file(span.file).name), sources.position(span));
        let place = [
            file.into(),
            number.const_int(position.line.into(), false).into(),
            number.const_int(position.column.into(), false).into(),
        ];
        self.write_back(0)?;
        let is_new = self.unit.module.get_function(name).is_none();
        self.foreign_call(name, None, &[&place, details].concat())?;
        if let Some(function) = self.unit.module.get_function(name).filter(|_| is_new) {
            ["noreturn", "cold"].into_iter().for_each(|name| {
                function.add_attribute(AttributeLoc::Function, self.unit.attribute(name, 0))
            });
        }
        self.builder.build_unreachable()?;
        Ok(())
    }
}
