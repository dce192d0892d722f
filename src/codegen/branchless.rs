//! If-conversion: logic on `BOOL`s, and small `IF`s, with no jump.
//!
//! Contacts change with the plant, so a processor predicts them badly. Without jumps a rung is
//! quicker, and takes the same time whatever its inputs. LLVM cannot do this by itself, since it
//! may not store to a member on a path where the source does not.

use inkwell::AtomicOrdering;
use inkwell::values::{BasicValue, BasicValueEnum, IntValue};

use super::analysis::is_same_place;
use super::function::Emitter;
use super::statements::Branch;
use super::{Built, Optimization, bug};
use crate::ir::{BinaryOp, Expr, ExprKind, Place, PlaceKind, Stmt, UnaryOp};
use crate::types::{Architecture, Scalar, TypeId};

/// About how many instructions may run needlessly to save a jump: for an operand of `AND` or `OR`,
const OPERAND_BUDGET: u32 = 24;
/// for a whole `IF` that assigns only `BOOL`s,
const LOGIC_BUDGET: u32 = 40;
/// and for one that assigns numbers.
const NUMBER_BUDGET: u32 = 14;

/// How many statements of logic LLVM may rearrange together.
const LONGEST_RUN: usize = 16;

/// What is left to spend on evaluating code that the source would skip.
struct Budget(u32);

impl Budget {
    fn spend(&mut self, cost: u32) -> Option<()> {
        self.0 = self.0.checked_sub(cost)?;
        Some(())
    }
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// The value of a `Conditional`, if both its sides are cheap and safe to evaluate.
    pub fn try_select(&mut self, operands: &'p [Expr; 3]) -> Built<Option<BasicValueEnum<'ctx>>> {
        let [condition, then, otherwise] = operands;
        if !self.is_selectable(operands) {
            return Ok(None);
        }
        let (condition, a, b) = (self.integer(condition)?, self.scalar(then)?, self.scalar(otherwise)?);
        let is_logic = self.types.scalar(then.ty) == Some(Scalar::Bool);
        Ok(Some(match (then.as_int(), otherwise.as_int()) {
            (Some(1), _) if is_logic => self.builder.build_or(condition, b.into_int_value(), "")?.into(),
            (_, Some(0)) if is_logic => self.builder.build_and(condition, a.into_int_value(), "")?.into(),
            _ => self.select(condition, a, b)?,
        }))
    }

    fn is_selectable(&self, operands: &[Expr; 3]) -> bool {
        let mut budget = Budget(OPERAND_BUDGET);
        self.unit.is_optimized()
            && operands[1..].iter().all(|side| self.speculate(side, &mut budget).is_some())
    }

    /// A `BOOL` as the byte 0 or 1. Logic on bytes takes one instruction for each operator, where
    /// LLVM's own `i1` would be compared and widened on the way.
    pub fn logic_byte(&mut self, expr: &'p Expr) -> Built<IntValue<'ctx>> {
        let one = self.unit.context.i8_type().const_int(1, false);
        let (op, left, right) = match &expr.kind {
            ExprKind::Load(place) => {
                let slot = self.slot(place)?;
                let byte = if slot.is_normalized() {
                    self.load_bytes(&slot)
                } else {
                    self.in_memory(self.load(&slot)?, expr.ty)
                };
                return Ok(byte?.into_int_value());
            }
            ExprKind::After(statements, value) => {
                return self.statements(statements).and_then(|()| self.logic_byte(value));
            }
            ExprKind::Unary(UnaryOp::Not, inner) => {
                let inner = self.logic_byte(inner)?;
                return Ok(self.builder.build_xor(inner, one, "")?);
            }
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or | BinaryOp::Xor), operands) => {
                (*op, &operands[0], &operands[1])
            }
            ExprKind::Conditional(operands)
                if operands[1].as_int() == Some(1) && self.is_selectable(operands) =>
            {
                (BinaryOp::Or, &operands[0], &operands[2])
            }
            ExprKind::Conditional(operands)
                if operands[2].as_int() == Some(0) && self.is_selectable(operands) =>
            {
                (BinaryOp::And, &operands[0], &operands[1])
            }
            _ => {
                return self
                    .scalar(expr)
                    .and_then(|value| Ok(self.in_memory(value, expr.ty)?.into_int_value()));
            }
        };
        let (a, b) = (self.logic_byte(left)?, self.logic_byte(right)?);
        Ok(match op {
            BinaryOp::And => self.builder.build_and(a, b, ""),
            BinaryOp::Or => self.builder.build_or(a, b, ""),
            _ => self.builder.build_xor(a, b, ""),
        }?)
    }

    /// `a` if the condition, a bit or a byte, is 1, and `b` if it is 0. All three are of one type.
    fn select_bits(
        &self,
        condition: IntValue<'ctx>,
        a: IntValue<'ctx>,
        b: IntValue<'ctx>,
    ) -> Built<IntValue<'ctx>> {
        let builder = &self.builder;
        let others = builder.build_and(
            builder.build_xor(condition, condition.get_type().const_int(1, false), "")?,
            b,
            "",
        )?;
        Ok(match a.get_zero_extended_constant() {
            Some(1) => builder.build_or(condition, b, ""),
            _ => builder.build_or(builder.build_and(condition, a, "")?, others, ""),
        }?)
    }

    /// A choice that LLVM is not to turn back into a jump.
    fn select(
        &self,
        condition: IntValue<'ctx>,
        a: BasicValueEnum<'ctx>,
        b: BasicValueEnum<'ctx>,
    ) -> Built<BasicValueEnum<'ctx>> {
        let (builder, context) = (&self.builder, self.unit.context);
        if let (BasicValueEnum::IntValue(a), BasicValueEnum::IntValue(b)) = (a, b)
            && a.get_type() == condition.get_type()
        {
            return self.select_bits(condition, a, b).map(Into::into);
        }
        let chosen = builder.build_select(condition, a, b, "")?;
        if let Some(select) = chosen.as_instruction_value() {
            let described =
                select.set_metadata(context.metadata_node(&[]), context.get_kind_id("unpredictable"));
            described.or_else(|_| bug("a choice takes no advice"))?;
        }
        Ok(chosen)
    }

    /// Counts the statements of logic in a row, and keeps LLVM from carrying values past every few.
    /// It would hold each coil in a register until its last use, and so spill what is in memory already.
    pub fn pace_rungs(&self, statement: &Stmt, rungs: usize) -> Built<usize> {
        let is_rung = match statement {
            // In a loop this would stop the vectoriser.
            _ if !self.unit.is_optimized() || !self.loops.is_empty() => false,
            Stmt::At(_) => return Ok(rungs),
            Stmt::Assign(place, _) => self.types.scalar(place.ty) == Some(Scalar::Bool),
            Stmt::If { branches, otherwise } => self.is_convertible(branches, otherwise),
            _ => false,
        };
        if !is_rung || rungs < LONGEST_RUN {
            return Ok(if is_rung { rungs + 1 } else { 0 });
        }
        self.builder.build_fence(AtomicOrdering::AcquireRelease, true, "")?;
        Ok(1)
    }

    /// Whether an `IF` is better run with no jump, and can be.
    pub fn is_convertible(&self, branches: &[Branch], otherwise: &[Stmt]) -> bool {
        let is_for_size = self.unit.options.optimization == Optimization::Size;
        if !self.unit.is_optimized() || is_for_size {
            return false;
        }
        let mut targets = Vec::new();
        let mut budget = Budget(LOGIC_BUDGET);
        // The first condition is evaluated in any case.
        let spent =
            branches.iter().skip(1).try_for_each(|(condition, _)| self.speculate(condition, &mut budget));
        let spent = spent.and_then(|()| {
            arms(branches, otherwise).try_for_each(|arm| self.speculate_arm(arm, &mut targets, &mut budget))
        });
        if spent.is_none() || targets.is_empty() {
            return false;
        }
        if targets.iter().all(|place| self.types.scalar(place.ty) == Some(Scalar::Bool)) {
            return true;
        }
        // ARM skips or predicates a short arm in fewer instructions, and a comparison of numbers
        // mostly comes out as it did before.
        self.unit.target.architecture() == Architecture::X86_64
            && branches.iter().all(|(condition, _)| is_contact(condition))
            && sole_target(branches, otherwise).is_some()
            && LOGIC_BUDGET - budget.0 <= NUMBER_BUDGET
    }

    fn speculate_arm<'a>(
        &self,
        arm: &'a [Stmt],
        targets: &mut Vec<&'a Place>,
        budget: &mut Budget,
    ) -> Option<()> {
        arm.iter().try_for_each(|statement| match statement {
            Stmt::At(_) => Some(()),
            // What follows may rely on a temporary's new value, which a skipped arm does not give it.
            Stmt::Assign(place, value) if !self.is_temporary(place) => {
                targets.push(place);
                budget.spend(3 * self.operation_cost(place.ty).unwrap_or(2))?;
                self.speculate_place(place, budget)?;
                self.speculate(value, budget)?;
                (self.types.scalar(place.ty).is_some() && self.scope.may_rewrite(place)).then_some(())
            }
            Stmt::If { branches, otherwise } => {
                budget.spend(2)?;
                branches.iter().try_for_each(|(condition, _)| self.speculate(condition, budget))?;
                arms(branches, otherwise).try_for_each(|arm| self.speculate_arm(arm, targets, budget))
            }
            _ => None,
        })
    }

    /// Pays for evaluating an expression that the source might skip. `None` if it costs too much,
    /// or might fault or change anything.
    fn speculate(&self, expr: &Expr, budget: &mut Budget) -> Option<()> {
        let operands: &[Expr] = match &expr.kind {
            ExprKind::Const(_) => return self.types.scalar(expr.ty).map(drop),
            ExprKind::Load(place) => {
                budget.spend(1)?;
                return self.types.scalar(expr.ty).and_then(|_| self.speculate_place(place, budget));
            }
            ExprKind::After(marks, value) if marks.iter().all(|mark| matches!(mark, Stmt::At(_))) => {
                return self.speculate(value, budget);
            }
            ExprKind::InRange(check, _) if self.is_proven_on_every_path(expr) => {
                return self.speculate(&check[0], budget);
            }
            ExprKind::Unary(UnaryOp::Convert, inner) if self.is_integer(expr) && self.is_integer(inner) => {
                return self.speculate(inner, budget);
            }
            ExprKind::Unary(UnaryOp::Not | UnaryOp::Negate | UnaryOp::Abs, inner) => {
                std::slice::from_ref(inner)
            }
            ExprKind::Binary(
                BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::Power | BinaryOp::Atan2 | BinaryOp::Offset,
                _,
            ) => return None,
            ExprKind::Binary(_, operands) | ExprKind::Compare(_, operands) => &**operands,
            ExprKind::Conditional(operands) | ExprKind::Select(operands) => &**operands,
            _ => return None,
        };
        budget.spend(self.operation_cost(operands[0].ty)?)?;
        operands.iter().try_for_each(|operand| self.speculate(operand, budget))
    }

    fn speculate_place(&self, place: &Place, budget: &mut Budget) -> Option<()> {
        let mut index_below = |index: &Expr, length: u64| {
            let (low, high) = self.interval(index)?;
            (0 <= low && high < length.into()).then_some(())?;
            // Indexes that the loop proves are mostly shared, and become a pointer that moves on.
            self.speculate(index, &mut Budget(OPERAND_BUDGET))?;
            budget.spend(index.as_int().map_or(1, |_| 0))
        };
        for each in place.outwards() {
            match &each.kind {
                PlaceKind::Local(_)
                | PlaceKind::Global(_)
                | PlaceKind::Member { .. }
                | PlaceKind::Overlay { .. } => {}
                PlaceKind::Element { base, index, stride } => {
                    index_below(index, self.types.size(base.ty).checked_div(*stride)?)?
                }
                PlaceKind::Part { base, shift } => index_below(shift, 8 * self.types.size(base.ty))?,
                PlaceKind::Deref { .. } | PlaceKind::After { .. } => return None,
            }
        }
        self.scope.is_dereferenceable(place).then_some(())
    }

    fn is_integer(&self, expr: &Expr) -> bool {
        self.type_interval(expr.ty).is_some()
    }

    /// The instructions that an operation on the type takes; `None` if it takes a call.
    fn operation_cost(&self, ty: TypeId) -> Option<u32> {
        match self.types.scalar(ty)? {
            Scalar::Real { bits } => self.unit.has_real_unit(bits).then_some(1),
            _ => Some(self.types.size(ty).div_ceil(self.unit.target.pointer_size()) as u32),
        }
    }

    /// Runs an `IF` that [`Self::is_convertible`] allows, if the byte `guard` is 1. Each store puts either
    /// the new value or the old, so no wrong one is ever in memory.
    pub fn convert_if(
        &mut self,
        branches: &'p [Branch],
        otherwise: &'p [Stmt],
        guard: Option<IntValue<'ctx>>,
    ) -> Built<()> {
        let conditions =
            branches.iter().map(|(condition, _)| self.logic_byte(condition)).collect::<Built<Vec<_>>>()?;
        if let Some(place) = sole_target(branches, otherwise).filter(|_| guard.is_none()) {
            return self.assign_selected(place, &conditions, arms(branches, otherwise).collect());
        }
        let one = self.unit.context.i8_type().const_int(1, false);
        let mut remaining = guard.unwrap_or(one);
        for (condition, (_, body)) in conditions.into_iter().zip(branches) {
            self.guarded(body, self.builder.build_and(remaining, condition, "")?)?;
            remaining = self.builder.build_and(remaining, self.builder.build_xor(condition, one, "")?, "")?;
        }
        self.guarded(otherwise, remaining)
    }

    fn guarded(&mut self, arm: &'p [Stmt], guard: IntValue<'ctx>) -> Built<()> {
        for statement in arm {
            match statement {
                Stmt::Assign(place, _) => {
                    self.assign_selected(place, &[guard], vec![std::slice::from_ref(statement), &[]])?
                }
                Stmt::If { branches, otherwise } => self.convert_if(branches, otherwise, Some(guard))?,
                _ => self.statements(std::slice::from_ref(statement))?,
            }
        }
        Ok(())
    }

    /// Stores the value that the first arm with a true condition assigns, or else the last arm.
    fn assign_selected(
        &mut self,
        place: &'p Place,
        conditions: &[IntValue<'ctx>],
        arms: Vec<&'p [Stmt]>,
    ) -> Built<()> {
        let slot = self.slot(place)?;
        // An arm that assigns nothing must leave even a BOOL's byte as it is.
        let keeps_bytes = slot.is_bool_byte();
        let mut values = Vec::new();
        for arm in arms {
            let assigned = arm
                .iter()
                .find_map(|each| if let Stmt::Assign(_, value) = each { Some(value) } else { None });
            values.push(match (assigned, keeps_bytes) {
                (Some(value), true) => self.logic_byte(value)?.into(),
                (Some(value), false) => self.scalar(value)?,
                (None, true) => self.load_bytes(&slot)?,
                (None, false) => self.load(&slot)?,
            });
        }
        let mut chosen = values[conditions.len()];
        for (&condition, &value) in conditions.iter().zip(&values).rev() {
            chosen = match slot.is_normalized() {
                true => self.select_bits(condition, value.into_int_value(), chosen.into_int_value())?.into(),
                false => self.select(self.is_not_zero(condition.into())?, value, chosen)?,
            };
        }
        if keeps_bytes { self.store_bytes(&slot, chosen) } else { self.store(&slot, chosen) }
    }
}

fn arms<'a>(branches: &'a [Branch], otherwise: &'a [Stmt]) -> impl Iterator<Item = &'a [Stmt]> {
    branches.iter().map(|(_, body)| &body[..]).chain([otherwise])
}

/// The place, if each arm is empty or is one assignment to it.
fn sole_target<'a>(branches: &'a [Branch], otherwise: &'a [Stmt]) -> Option<&'a Place> {
    let mut target = None;
    for arm in arms(branches, otherwise) {
        let mut statements = arm.iter().filter(|statement| !matches!(statement, Stmt::At(_)));
        match (statements.next(), statements.next()) {
            (None, _) => {}
            (Some(Stmt::Assign(place, _)), None) if is_same_place(target.get_or_insert(place), place) => {}
            _ => return None,
        }
    }
    target
}

/// Whether a condition is made of `BOOL` variables alone.
fn is_contact(condition: &Expr) -> bool {
    match &condition.kind {
        ExprKind::Const(_) | ExprKind::Load(_) => true,
        ExprKind::Unary(UnaryOp::Not, inner) | ExprKind::After(_, inner) => is_contact(inner),
        ExprKind::Binary(_, operands) => operands.iter().all(is_contact),
        ExprKind::Conditional(operands) => operands.iter().all(is_contact),
        _ => false,
    }
}
