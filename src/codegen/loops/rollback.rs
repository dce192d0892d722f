//! Vectorising a loop whose only faults are conversions of reals that do not fit.
//!
//! A loop that can be left on any pass is not vectorised. So the arrays that it writes are saved,
//! and a copy of the loop runs to its end, only noting whether a conversion was out of range. If one
//! was, the arrays are put back and the loop as written runs, and faults where it should.

use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicValueEnum, IntValue, PointerValue};

use super::{Counted, Course};
use crate::codegen::Built;
use crate::codegen::analysis::Effects;
use crate::codegen::function::Emitter;
use crate::codegen::places::Slot;
use crate::ir::{BinaryOp, Expr, ExprKind, Fault, Math, Node, Place, PlaceKind, Stmt, UnaryOp};
use crate::types::TypeId;

/// The most bytes of stack that the saved arrays may take.
const LARGEST_SAVED: u64 = 16 * 1024;

/// What it takes to run one loop with its checks put off.
#[derive(Default)]
pub(super) struct Rollback<'p> {
    /// Each conversion's fault, the type that it is done in, and the bits that a valid distance
    /// from the lower limit does not have.
    checks: Vec<(&'p Fault, TypeId, u64)>,
    scalars: Vec<&'p Place>,
    arrays: Vec<&'p Place>,
}

/// A check that is put off, and the `OR` of the distances that it has seen.
pub(in crate::codegen) struct Deferred<'ctx> {
    fault: *const Fault,
    seen: Slot<'ctx>,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// `None` if the loop has no such conversion, or would not be vectorised anyway.
    pub(super) fn plan_rollback(&self, counted: &Counted<'p>, effects: &Effects<'p>) -> Option<Rollback<'p>> {
        let has_vectors = self.unit.target.pointer_size() == 8;
        if !has_vectors || effects.has_call || self.growth.is_recursive() {
            return None;
        }
        let (mut plan, mut is_plain) = (Rollback::default(), true);
        crate::ir::walk(counted.body, &mut |node| match node {
            Node::Expr(Expr { kind: ExprKind::After(statements, value), .. }) => {
                if let Some(rounding) = self.match_rounding(statements, value)
                    && let Some(fault) = rounding.fault
                {
                    let invalid = u64::MAX << (8 * self.types.size(value.ty));
                    plan.checks.push((fault, TypeId::bit_string(rounding.bits), invalid));
                }
            }
            Node::Stmt(Stmt::Fault(fault, _)) => {
                is_plain &= plan.checks.iter().any(|(deferred, ..)| std::ptr::eq(*deferred, fault))
            }
            Node::Stmt(statement) => {
                is_plain &= matches!(statement, Stmt::At(_) | Stmt::Assign(..) | Stmt::If { .. })
            }
            Node::Expr(expr) => {
                is_plain &= match &expr.kind {
                    ExprKind::InRange(..) | ExprKind::NonZero(..) => self.is_proven(expr),
                    ExprKind::Binary(BinaryOp::Divide | BinaryOp::Remainder, operands) => {
                        self.type_interval(expr.ty).is_none() || operands[1].as_int().is_some()
                    }
                    ExprKind::Unary(UnaryOp::Math(math), _) => {
                        matches!(math, Math::RoundHalfEven | Math::Sqrt)
                    }
                    ExprKind::CheckedBinary(..) => false,
                    _ => self.types.scalar(expr.ty).is_some(),
                }
            }
            Node::Place(_) => {}
        });
        for access in effects.writes() {
            let place = access.place?;
            match &place.kind {
                _ if access.footprint.exact.is_some() => plan.scalars.push(place),
                PlaceKind::Element { base, .. } if self.scope.footprint(base).exact.is_some() => {
                    plan.arrays.push(base)
                }
                _ => return None,
            }
            is_plain &= self.scope.may_store_speculatively(place) && self.types.scalar(place.ty).is_some();
        }
        let saved: u64 = plan.arrays.iter().map(|array| self.types.size(array.ty)).sum();
        (is_plain && !plan.checks.is_empty() && saved <= LARGEST_SAVED).then_some(plan)
    }

    /// Runs the loop and leaves for `end`, or goes on to `careful` with nothing changed.
    pub(super) fn passes_with_rollback(
        &mut self,
        counted: &Counted<'p>,
        course: &Course<'ctx>,
        plan: &Rollback<'p>,
        [end, careful]: [BasicBlock<'ctx>; 2],
    ) -> Built<()> {
        // Saving a large array is not worth a few passes.
        let longest = plan.arrays.iter().filter_map(|array| Some(self.types.as_array(array.ty)?.1)).max();
        let fewest = course.passes.get_type().const_int(longest.unwrap_or(0) / 4, false);
        let (start, verify, restore) = (self.block(), self.block(), self.block());
        let is_long = self.builder.build_int_compare(IntPredicate::UGE, course.passes, fewest, "")?;
        self.builder.build_conditional_branch(is_long, start, careful)?;
        self.switch_to(start)?;

        let mut scalars: Vec<(Slot, BasicValueEnum)> = Vec::new();
        for place in &plan.scalars {
            let slot = self.slot(place)?;
            scalars.push((slot.clone(), self.load_bytes(&slot)?));
        }
        let mut arrays: Vec<(&Place, PointerValue, PointerValue)> = Vec::new();
        for place in &plan.arrays {
            let (array, copy) = (self.address(place)?, self.buffer(self.types.size(place.ty))?);
            self.builder.build_memcpy(copy, 1, array, 1, self.size(self.types.size(place.ty)))?;
            arrays.push((place, array, copy));
        }
        for &(fault, ty, _) in &plan.checks {
            let seen = self.spare_slot(ty)?;
            self.store(&seen, self.unit.stored_type(ty).const_zero())?;
            self.deferred.push(Deferred { fault, seen });
        }
        self.passes(counted, course, verify)?;

        self.switch_to(verify)?;
        let mut has_failed = self.unit.context.bool_type().const_zero();
        for (check, &(_, _, invalid)) in std::mem::take(&mut self.deferred).iter().zip(&plan.checks) {
            let seen = self.load(&check.seen)?.into_int_value();
            let beyond = self.builder.build_and(seen, seen.get_type().const_int(invalid, false), "")?;
            has_failed = self.builder.build_or(has_failed, self.is_not_zero(beyond.into())?, "")?;
        }
        self.branch_mostly(self.builder.build_not(has_failed, "")?, end, restore)?;
        self.switch_to(restore)?;
        for (place, array, copy) in arrays {
            self.builder.build_memcpy(array, 1, copy, 1, self.size(self.types.size(place.ty)))?;
        }
        scalars.iter().try_for_each(|(slot, value)| self.store_bytes(slot, *value))?;
        self.builder.build_unconditional_branch(careful)?;
        Ok(())
    }

    /// Notes a conversion's distance from its lower limit, and says so, if its check is put off.
    pub(in crate::codegen) fn defer_check(&self, fault: &Fault, distance: IntValue<'ctx>) -> Built<bool> {
        let Some(check) = self.deferred.iter().find(|check| std::ptr::eq(check.fault, fault)) else {
            return Ok(false);
        };
        let seen = self.builder.build_or(self.load(&check.seen)?.into_int_value(), distance, "")?;
        self.store(&check.seen, seen.into()).map(|()| true)
    }
}
