//! Loops.

mod caching;
mod counted;
mod induction;
mod ranges;
mod rollback;

pub(super) use caching::Cached;
pub(super) use ranges::Interval;
pub(super) use rollback::Deferred;

use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::IntValue;

use super::analysis::{Effects, Footprint, Root};
use super::function::Emitter;
use super::places::Slot;
use super::text::Uses;
use super::{Built, bug};
use crate::ir::Stmt;
use crate::types::TypeId;
use counted::{Counted, Step};

/// A loop with more IR nodes is not copied.
const LARGEST_VERSIONED: usize = 200;

/// A counted loop's operands, once they are evaluated.
struct Course<'ctx> {
    control: Slot<'ctx>,
    /// A local from which the body reads the control variable, if it is not cached otherwise.
    mirror: Option<Cached<'ctx>>,
    start: IntValue<'ctx>,
    /// In the control variable's width.
    step: IntValue<'ctx>,
    /// The limit, within the control variable's type.
    last: IntValue<'ctx>,
    /// Wraps to 0 if the loop goes through every value of the counter's width.
    passes: IntValue<'ctx>,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Whether a loop here may keep values in locals of its own. A chunk would not see them.
    pub fn keeps_loop_state(&self) -> bool {
        self.unit.is_optimized() && !self.is_dividing
    }

    fn loop_body(&mut self, body: &'p [Stmt], next: BasicBlock<'ctx>, end: BasicBlock<'ctx>) -> Built<()> {
        let head = self.position;
        self.loops.push((next, end));
        self.statements(body)?;
        self.loops.pop();
        self.mark(head);
        Ok(())
    }

    /// Runs `body` and then `next` until an `Exit`.
    pub fn general_loop(
        &mut self,
        previous: Option<&'p Stmt>,
        body: &'p [Stmt],
        next: &'p [Stmt],
    ) -> Built<()> {
        let mut effects = Effects::default();
        if self.unit.is_optimized() {
            if let Some(counted) = self.recover_counted(previous, body, next) {
                return self.counted_loop(&counted);
            }
            effects = self.scope.effects_of(&[body, next]);
        }
        self.with_cursors(None, &[body, next], |emitter, uses| {
            emitter.fill_cursors(uses, &effects)?;
            emitter.caching(&effects, |emitter| {
                let (top, latch, end) = (emitter.block(), emitter.block(), emitter.block());
                emitter.continue_in(top)?;
                emitter.loop_body(body, latch, end)?;
                emitter.continue_in(latch)?;
                emitter.loop_body(next, latch, end)?;
                emitter.builder.build_unconditional_branch(top)?;
                emitter.switch_to(end)
            })
        })
    }

    /// A hidden counter runs from 0 to the number of passes. That ends correctly at a type's last
    /// value, and is the form that LLVM's loop passes know.
    pub fn counted_loop(&mut self, counted: &Counted<'p>) -> Built<()> {
        // The limit is often the length of a string that the body walks.
        self.with_cursors(Some(counted.control), &[counted.body], |emitter, uses| {
            emitter.counted_loop_with(counted, uses)
        })
    }

    fn counted_loop_with(&mut self, counted: &Counted<'p>, uses: &Uses<'p>) -> Built<()> {
        let mut effects = self.scope.effects_of(&[counted.body]);
        // Unless the body leaves the control variable alone, nothing is known of it there.
        let control = Some(self.scope.footprint(counted.control)).filter(|control| {
            control.exact.is_some() && !counted.control.is_part() && !self.scope.may_write(&effects, control)
        });
        self.scope.note_access(counted.control, true, &mut effects);
        let operands = self.undivided(|emitter| emitter.loop_operands(counted))?;
        self.caching(&effects, |emitter| {
            let (end, outer) = (emitter.block(), emitter.counters.len());
            let mut course = emitter.course(counted, operands, end)?;
            emitter.fill_cursors(uses, &effects)?;
            let values = control.zip(emitter.course_interval(counted));
            emitter.counters.extend(values);
            let mut has_copy = false;
            if let Some(control) = control.filter(|_| emitter.keeps_loop_state()) {
                course.mirror = emitter.mirror(control, counted.control.ty)?;
                let is_small = !effects.has_loop
                    && effects.size <= LARGEST_VERSIONED
                    && course.start.get_type().get_bit_width() <= 32;
                // Beside an unknown call, the checks cost nothing.
                if is_small && emitter.unit.is_for_speed() && !effects.has_unknown_call {
                    has_copy = emitter.unchecked_version(counted, &course, &effects, control, end)?;
                }
            }
            let passes = |emitter: &mut Self| emitter.passes(counted, &course, end);
            if has_copy { emitter.cold(passes) } else { passes(emitter) }?;
            emitter.counters.truncate(outer);
            emitter.switch_to(end)
        })
    }

    /// The start, the limit and the step.
    fn loop_operands(&mut self, counted: &Counted<'p>) -> Built<[IntValue<'ctx>; 3]> {
        let start = match counted.start.filter(|_| !counted.is_started) {
            Some(start) => self.integer(start)?,
            None => self.slot(counted.control).and_then(|control| self.load(&control))?.into_int_value(),
        };
        let limit = self.integer(counted.limit)?;
        Ok(match counted.step {
            Step::Constant(step) => [start, limit, start.get_type().const_int(step as u64, false)],
            Step::Computed(step) => [start, limit, self.integer(step)?],
        })
    }

    fn mirror(&mut self, footprint: Footprint, ty: TypeId) -> Built<Option<Cached<'ctx>>> {
        if matches!(footprint.root, Root::Local(_))
            || self.cached.iter().any(|each| each.footprint == footprint)
        {
            return Ok(None);
        }
        Ok(Some(Cached { footprint, copy: self.spare_slot(ty)?, home: None }))
    }

    /// Runs a copy of the loop without its checks, which can vectorise, if they hold at both ends.
    /// Otherwise goes on to the loop as written, which faults where it should. Says whether it made a copy.
    fn unchecked_version(
        &mut self,
        counted: &Counted<'p>,
        course: &Course<'ctx>,
        effects: &Effects<'p>,
        control: Footprint,
        end: BasicBlock<'ctx>,
    ) -> Built<bool> {
        let (checks, mut all_hold) =
            self.hoisted_checks(counted, effects, control, [course.start, course.last])?;
        self.hoisted = checks;
        let start_in_range = self.hoist_by_induction(counted.body, effects)?;
        all_hold = self.builder.build_and(all_hold, start_in_range, "")?;
        let rollback = self.plan_rollback(counted, effects);
        if let Some(stands_still) = self.clock_stands_still(effects)? {
            all_hold = self.builder.build_and(all_hold, stands_still, "")?;
        } else if self.hoisted.is_empty() && self.guarded.is_empty() && rollback.is_none() {
            return Ok(false);
        }
        let (fast, careful) = (self.block(), self.block());
        self.branch_mostly(all_hold, fast, careful)?;
        self.switch_to(fast)?;
        match rollback {
            Some(plan) => self.passes_with_rollback(counted, course, &plan, [end, careful])?,
            None => self.passes(counted, course, end)?,
        }
        self.hoisted.clear();
        self.guarded.clear();
        self.switch_to(careful).map(|()| true)
    }

    /// Leaves for `end` if there is no pass.
    fn course(
        &mut self,
        counted: &Counted<'p>,
        [start, limit, step]: [IntValue<'ctx>; 3],
        end: BasicBlock<'ctx>,
    ) -> Built<Course<'ctx>> {
        let control = self.slot(counted.control)?;

        let (own, wide) = (self.scalar_of(counted.control.ty)?, self.scalar_of(counted.limit.ty)?);
        let Some((lowest, highest)) = own.range() else { return bug("a control variable is no integer") };
        if !counted.is_started {
            self.store(&control, start.into())?;
        }
        let (builder, narrow) = (&self.builder, start.get_type());
        let descends = match counted.step {
            Step::Computed(computed) if self.scalar_of(computed.ty)?.is_signed() => {
                builder.build_int_compare(IntPredicate::SLT, step, step.get_type().const_zero(), "")?
            }
            other => {
                self.unit.context.bool_type().const_int(matches!(other, Step::Constant(..0)).into(), false)
            }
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
        let mut has_pass = either(at_most(limit, first)?, at_most(first, limit)?)?;
        let mut limit = limit;
        if counted.is_exclusive {
            has_pass = builder.build_and(
                has_pass,
                builder.build_int_compare(IntPredicate::NE, first, limit, "")?,
                "",
            )?;
            let back = either(limit.get_type().const_int(1, false), limit.get_type().const_all_ones())?;
            limit = builder.build_int_add(limit, back, "")?;
        }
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
        let step = match counted.step {
            Step::Constant(_) => step,
            Step::Computed(computed) => self.resized(step, computed.ty, narrow)?,
        };
        let mut last_pass =
            either(builder.build_int_sub(start, last, "")?, builder.build_int_sub(last, start, "")?)?;
        if !matches!(counted.step, Step::Constant(1 | -1)) {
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
        Ok(Course { control, mirror: None, start, last, step, passes })
    }

    fn passes(&mut self, counted: &Counted<'p>, course: &Course<'ctx>, end: BasicBlock<'ctx>) -> Built<()> {
        let (before, top, latch, done) = (self.current_block()?, self.block(), self.block(), self.block());
        self.continue_in(top)?;
        let (counter, narrow) = (course.passes.get_type(), course.start.get_type());
        let (pass_phi, value_phi) =
            (self.builder.build_phi(counter, "pass")?, self.builder.build_phi(narrow, "")?);
        let (pass, value) =
            (pass_phi.as_basic_value().into_int_value(), value_phi.as_basic_value().into_int_value());
        self.store(&course.control, value.into())?;
        let outer = self.cached.len();
        if let Some(Cached { footprint, copy, .. }) = &course.mirror {
            self.store(copy, value.into())?;
            self.cached.push(Cached { footprint: *footprint, copy: copy.clone(), home: None });
        }
        self.loop_body(counted.body, latch, end)?;
        self.cached.truncate(outer);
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
        counted: &Counted,
        value: IntValue<'ctx>,
        step: IntValue<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let own = self.scalar_of(counted.control.ty)?;
        let steps = match counted.step {
            Step::Constant(step) => Some((step, step)),
            Step::Computed(step) => self.type_interval(step.ty),
        };
        let (builder, fits) =
            (&self.builder, steps.is_some_and(|(low, high)| own.wrap(low) == low && own.wrap(high) == high));
        Ok(match (own.is_signed(), fits) {
            (true, true) => builder.build_int_nsw_add(value, step, ""),
            (false, true) => builder.build_int_nuw_add(value, step, ""),
            (_, false) => builder.build_int_add(value, step, ""),
        }?)
    }
}
