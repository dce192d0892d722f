//! Loops.

mod caching;
mod ranges;
mod survey;

pub(super) use caching::Cached;
pub(super) use ranges::{Check, Interval};
pub(super) use survey::Variable;

use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::IntValue;

use super::function::Emitter;
use super::places::Slot;
use super::{Built, bug};
use crate::ir::{CountedLoop, Stmt};
use survey::Survey;

/// A loop with more IR nodes is not copied.
const LARGEST_VERSIONED: usize = 200;

/// A counted loop's operands, once they are evaluated.
struct Course<'ctx> {
    control: Slot<'ctx>,
    start: IntValue<'ctx>,
    /// In the control variable's width.
    step: IntValue<'ctx>,
    /// The limit, within the control variable's type.
    last: IntValue<'ctx>,
    /// Wraps to 0 if the loop goes through every value of the counter's width.
    passes: IntValue<'ctx>,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    fn loop_body(&mut self, body: &'p [Stmt], next: BasicBlock<'ctx>, end: BasicBlock<'ctx>) -> Built<()> {
        let head = self.position;
        self.loops.push((next, end));
        self.statements(body)?;
        self.loops.pop();
        self.mark(head);
        Ok(())
    }

    pub fn endless_loop(&mut self, body: &'p [Stmt], next: &'p [Stmt]) -> Built<()> {
        let survey = if self.unit.is_optimized() { self.survey(&[body, next]) } else { Survey::default() };
        self.caching(&survey, |emitter| {
            let (top, latch, end) = (emitter.block(), emitter.block(), emitter.block());
            emitter.continue_in(top)?;
            emitter.loop_body(body, latch, end)?;
            emitter.continue_in(latch)?;
            emitter.loop_body(next, latch, end)?;
            emitter.builder.build_unconditional_branch(top)?;
            emitter.switch_to(end)
        })
    }

    /// A hidden counter runs from 0 to the number of passes. That ends correctly at a type's last
    /// value, and is the form that LLVM's loop passes know.
    pub fn counted_loop(&mut self, counted: &'p CountedLoop) -> Built<()> {
        let mut survey = self.survey(&[&counted.body]);
        // Unless the body leaves the control variable alone, nothing is known of it there.
        let control =
            self.variable_at(&counted.control).filter(|_| self.is_steady(&survey, &counted.control));
        self.note(&counted.control, true, &mut survey);
        let operands =
            [self.integer(&counted.start)?, self.integer(&counted.limit)?, self.integer(&counted.step)?];
        self.caching(&survey, |emitter| {
            let (end, outer) = (emitter.block(), emitter.counters.len());
            let course = emitter.course(counted, operands, end)?;
            let values = control.zip(emitter.course_interval(counted));
            emitter.counters.extend(values);
            let is_small = !survey.has_loop
                && survey.size <= LARGEST_VERSIONED
                && course.start.get_type().get_bit_width() <= 32;
            if let Some(control) = control.filter(|_| is_small && emitter.unit.is_for_speed()) {
                emitter.unchecked_version(counted, &course, &survey, control, end)?;
            }
            emitter.passes(counted, &course, end)?;
            emitter.counters.truncate(outer);
            emitter.switch_to(end)
        })
    }

    /// Runs a copy of the loop without its range checks, which can vectorise, if they hold at both
    /// ends. Otherwise goes on to the loop as written, which faults where it should.
    fn unchecked_version(
        &mut self,
        counted: &'p CountedLoop,
        course: &Course<'ctx>,
        survey: &Survey,
        control: Variable,
        end: BasicBlock<'ctx>,
    ) -> Built<()> {
        let (checks, all_hold) =
            self.hoisted_checks(counted, survey, control, [course.start, course.last])?;
        if checks.is_empty() {
            return Ok(());
        }
        let (fast, careful) = (self.block(), self.block());
        let all_hold =
            self.intrinsic("llvm.expect", &[all_hold.into(), all_hold.get_type().const_all_ones().into()])?;
        self.builder.build_conditional_branch(all_hold.into_int_value(), fast, careful)?;
        self.switch_to(fast)?;
        self.settled = checks;
        self.passes(counted, course, end)?;
        self.settled.clear();
        self.switch_to(careful)
    }

    /// Leaves for `end` if there is no pass.
    fn course(
        &mut self,
        counted: &'p CountedLoop,
        [start, limit, step]: [IntValue<'ctx>; 3],
        end: BasicBlock<'ctx>,
    ) -> Built<Course<'ctx>> {
        let control = self.slot(&counted.control)?;

        let (own, wide) = (self.scalar_of(counted.control.ty)?, self.scalar_of(counted.limit.ty)?);
        let Some((lowest, highest)) = own.range() else { return bug("a control variable is no integer") };
        self.store(&control, start.into())?;
        let (builder, narrow) = (&self.builder, start.get_type());
        let descends = match self.scalar_of(counted.step.ty)?.is_signed() {
            true => builder.build_int_compare(IntPredicate::SLT, step, step.get_type().const_zero(), "")?,
            false => self.unit.context.bool_type().const_zero(),
        };
        let either = |down: IntValue<'ctx>, up: IntValue<'ctx>| match descends.get_zero_extended_constant() {
            Some(known) => Ok(if known == 0 { up } else { down }),
            None => builder.build_select(descends, down, up, "").map(|value| value.into_int_value()),
        };
        let at_most = |a, b| {
            builder.build_int_compare(
                if wide.is_signed() { IntPredicate::SLE } else { IntPredicate::ULE },
                a,
                b,
                "",
            )
        };
        let first = self.resized(start, counted.control.ty, limit.get_type())?;
        let has_pass = either(at_most(limit, first)?, at_most(first, limit)?)?;
        let mut last = limit;
        if own != wide {
            let [lowest, highest] =
                [lowest, highest].map(|bound| limit.get_type().const_int(bound as u64, false));
            let is_beyond = either(at_most(limit, lowest)?, at_most(highest, limit)?)?;
            last = builder.build_int_truncate(
                builder.build_select(is_beyond, either(lowest, highest)?, limit, "")?.into_int_value(),
                narrow,
                "",
            )?;
        }
        let entered = self.block();
        builder.build_conditional_branch(has_pass, entered, end)?;
        self.switch_to(entered)?;
        let step = self.resized(step, counted.step.ty, narrow)?;
        let mut last_pass =
            either(builder.build_int_sub(start, last, "")?, builder.build_int_sub(last, start, "")?)?;
        if !matches!(counted.step.as_int(), Some(1 | -1)) {
            last_pass = builder.build_int_unsigned_div(
                last_pass,
                either(builder.build_int_neg(step, "")?, step)?,
                "",
            )?;
        }
        let counter = self.unit.int_type(narrow.get_bit_width().max(self.unit.word.get_bit_width()));
        let passes = builder.build_int_add(
            builder.build_int_z_extend_or_bit_cast(last_pass, counter, "")?,
            counter.const_int(1, false),
            "",
        )?;
        Ok(Course { control, start, last, step, passes })
    }

    fn passes(
        &mut self,
        counted: &'p CountedLoop,
        course: &Course<'ctx>,
        end: BasicBlock<'ctx>,
    ) -> Built<()> {
        let (before, top, latch, done) = (self.current_block()?, self.block(), self.block(), self.block());
        self.continue_in(top)?;
        let (counter, narrow) = (course.passes.get_type(), course.start.get_type());
        let (pass_phi, value_phi) =
            (self.builder.build_phi(counter, "pass")?, self.builder.build_phi(narrow, "")?);
        let (pass, value) =
            (pass_phi.as_basic_value().into_int_value(), value_phi.as_basic_value().into_int_value());
        self.store(&course.control, value.into())?;
        self.loop_body(&counted.body, latch, end)?;
        self.continue_in(latch)?;
        let (builder, one) = (&self.builder, counter.const_int(1, false));
        let next_pass = if counter == narrow {
            builder.build_int_add(pass, one, "")
        } else {
            builder.build_int_nuw_add(pass, one, "")
        }?;
        pass_phi.add_incoming(&[(&counter.const_zero(), before), (&next_pass, latch)]);
        value_phi
            .add_incoming(&[(&course.start, before), (&self.stepped(counted, value, course.step)?, latch)]);
        builder.build_conditional_branch(
            builder.build_int_compare(IntPredicate::EQ, next_pass, course.passes, "")?,
            done,
            top,
        )?;
        self.switch_to(done)?;
        let distance = builder.build_int_mul(
            builder.build_int_truncate_or_bit_cast(course.passes, narrow, "")?,
            course.step,
            "",
        )?;
        self.store(&course.control, builder.build_int_add(course.start, distance, "")?.into())?;
        builder.build_unconditional_branch(end)?;
        Ok(())
    }

    /// The next pass's value. It is used only if there is such a pass, so it has not wrapped.
    fn stepped(
        &self,
        counted: &CountedLoop,
        value: IntValue<'ctx>,
        step: IntValue<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let own = self.scalar_of(counted.control.ty)?;
        let steps =
            counted.step.as_int().map(|step| (step, step)).or(self.scalar_of(counted.step.ty)?.range());
        let (builder, fits) =
            (&self.builder, steps.is_some_and(|(low, high)| own.wrap(low) == low && own.wrap(high) == high));
        Ok(match (own.is_signed(), fits) {
            (true, true) => builder.build_int_nsw_add(value, step, ""),
            (false, true) => builder.build_int_nuw_add(value, step, ""),
            (_, false) => builder.build_int_add(value, step, ""),
        }?)
    }
}
