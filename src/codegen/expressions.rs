//! Scalar expressions.

use inkwell::types::IntType;
use inkwell::values::{BasicValueEnum, IntValue};
use inkwell::{FloatPredicate, IntPredicate};

use super::function::{Emitter, set_alignment};
use super::{Built, bug};
use crate::ir::{Comparison, Expr, ExprKind, Fault, Value};
use crate::types::{Scalar, TypeId};

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    pub fn scalar(&mut self, expr: &'p Expr) -> Built<BasicValueEnum<'ctx>> {
        Ok(match &expr.kind {
            ExprKind::Const(value) => self.constant(value, expr.ty)?,
            ExprKind::Load(place) => {
                let slot = self.slot(place)?;
                self.load(&slot)?
            }
            ExprKind::AddressOf(place) => self.address(place)?.into(),
            ExprKind::TextAddress(text) => self.view(text)?.units.into(),
            ExprKind::Unary(op, operand) => {
                let value = self.scalar(operand)?;
                self.unary(*op, value, self.scalar_of(operand.ty)?, self.scalar_of(expr.ty)?)?
            }
            ExprKind::Binary(op, operands) => self.binary(*op, operands)?,
            ExprKind::Compare(op, operands) => self.compare(*op, operands)?.into(),
            ExprKind::Conditional(operands) => match self.try_select(operands)? {
                Some(value) => value,
                None => self.conditional(operands)?,
            },
            ExprKind::Select(operands) => {
                let (condition, then, otherwise) =
                    (self.integer(&operands[0])?, self.scalar(&operands[1])?, self.scalar(&operands[2])?);
                self.builder.build_select(condition, then, otherwise, "")?
            }
            ExprKind::InRange(operands, _) if self.is_proven(expr) => self.scalar(&operands[0])?,
            ExprKind::NonZero(operand, _) if self.is_proven(expr) => self.scalar(operand)?,
            ExprKind::InRange(operands, fault) => self.in_range(operands, fault)?.into(),
            ExprKind::NonZero(operand, fault) => {
                let value = self.scalar(operand)?;
                self.require(self.is_not_zero(value)?, fault, &[])?;
                value
            }
            ExprKind::CheckedBinary(op, operands, fault) => self.checked_binary(*op, operands, fault)?.into(),
            ExprKind::Call(call) => match self.call(call)? {
                Some(result) => result,
                None => return bug("a call has no value"),
            },
            ExprKind::Runtime(function, arguments) => {
                let result = self.unit.stored_type(expr.ty);
                self.runtime_call(*function, Some(result), None, arguments)?
                    .map_or_else(|| bug("a call has no value"), Ok)?
            }
            ExprKind::Text(operation) => self.text_number(operation)?.into(),
            ExprKind::After(statements, value) => match self.try_quick_conversion(statements, value)? {
                Some(result) => result,
                None => self.statements(statements).and_then(|()| self.scalar(value))?,
            },
            ExprKind::Allocate(size) => {
                let size = self.integer_as(size, self.unit.word)?;
                let bytes = self.builder.build_array_alloca(self.unit.context.i8_type(), size, "")?;
                set_alignment(bytes, 8)?;
                bytes.into()
            }
        })
    }

    pub fn integer(&mut self, expr: &'p Expr) -> Built<IntValue<'ctx>> {
        match self.scalar(expr)? {
            BasicValueEnum::IntValue(value) => Ok(value),
            _ => bug("an integer was expected"),
        }
    }

    pub fn integer_as(&mut self, expr: &'p Expr, to: IntType<'ctx>) -> Built<IntValue<'ctx>> {
        let value = self.integer(expr)?;
        self.resized(value, expr.ty, to)
    }

    /// An integer of type `from`, extended or cut.
    pub fn resized(&self, value: IntValue<'ctx>, from: TypeId, to: IntType<'ctx>) -> Built<IntValue<'ctx>> {
        Ok(self.builder.build_int_cast_sign_flag(value, to, self.scalar_of(from)?.is_signed(), "")?)
    }

    fn constant(&mut self, value: &Value, ty: TypeId) -> Built<BasicValueEnum<'ctx>> {
        let scalar = self.scalar_of(ty)?;
        let ty = self.unit.scalar_type(scalar);
        Ok(match (value, scalar) {
            (_, Scalar::Pointer) => self.unit.address_constant(value).into(),
            (Value::Int(number), Scalar::Int { .. } | Scalar::Bool) => {
                ty.into_int_type().const_int(*number as u64, false).into()
            }
            (Value::Real(number), Scalar::Real { .. }) => ty.into_float_type().const_float(*number).into(),
            _ => return bug("a constant is not of its type"),
        })
    }

    pub fn is_not_zero(&self, value: BasicValueEnum<'ctx>) -> Built<IntValue<'ctx>> {
        Ok(match value {
            BasicValueEnum::PointerValue(pointer) => self.builder.build_is_not_null(pointer, "")?,
            BasicValueEnum::IntValue(number) => self.builder.build_int_compare(
                IntPredicate::NE,
                number,
                number.get_type().const_zero(),
                "",
            )?,
            _ => return bug("only an integer or a pointer is tested against zero"),
        })
    }

    /// Evaluates one of the last two operands.
    fn conditional(&mut self, [condition, then, otherwise]: &'p [Expr; 3]) -> Built<BasicValueEnum<'ctx>> {
        let (blocks, end) = ([self.block(), self.block()], self.block());
        self.branch(condition, blocks[0], blocks[1])?;
        let mut sides = Vec::new();
        for (block, operand) in blocks.into_iter().zip([then, otherwise]) {
            self.switch_to(block)?;
            sides.push((self.scalar(operand)?, self.current_block()?));
            self.builder.build_unconditional_branch(end)?;
        }
        self.switch_to(end)?;
        let phi = self.builder.build_phi(sides[0].0.get_type(), "")?;
        sides.iter().for_each(|(value, block)| phi.add_incoming(&[(value, *block)]));
        Ok(phi.as_basic_value())
    }

    fn compare(&mut self, op: Comparison, operands: &'p [Expr; 2]) -> Built<IntValue<'ctx>> {
        let Some(scalar) = self.types.scalar(operands[0].ty) else { return self.compare_texts(op, operands) };
        let predicate = int_predicate(op, scalar.is_signed());
        Ok(match (self.scalar(&operands[0])?, self.scalar(&operands[1])?) {
            (BasicValueEnum::IntValue(a), BasicValueEnum::IntValue(b)) => {
                self.builder.build_int_compare(predicate, a, b, "")?
            }
            (BasicValueEnum::PointerValue(a), BasicValueEnum::PointerValue(b)) => {
                self.builder.build_int_compare(predicate, a, b, "")?
            }
            (BasicValueEnum::FloatValue(a), BasicValueEnum::FloatValue(b)) => {
                use FloatPredicate::{OEQ, OGE, OGT, OLE, OLT, UNE};
                self.builder.build_float_compare([OEQ, UNE, OLT, OLE, OGT, OGE][op as usize], a, b, "")?
            }
            _ => return bug("the operands of a comparison differ"),
        })
    }

    fn in_range(&mut self, operands: &'p [Expr; 3], fault: &Fault) -> Built<IntValue<'ctx>> {
        if let Some(position) = self.try_position_check(operands, fault)? {
            return Ok(position);
        }
        let (value, low, high) =
            (self.integer(&operands[0])?, self.integer(&operands[1])?, self.integer(&operands[2])?);
        let ty = operands[0].ty;
        let holds = match operands[1].as_int().zip(operands[2].as_int()) {
            Some((least, most)) if least <= most => self.is_within(value, low, high.const_sub(low))?,
            _ => {
                let at_most = int_predicate(Comparison::LessOrEqual, self.scalar_of(ty)?.is_signed());
                let [above, below] = [(low, value), (value, high)]
                    .map(|(a, b)| self.builder.build_int_compare(at_most, a, b, ""));
                self.builder.build_and(above?, below?, "")?
            }
        };
        self.require(holds, fault, &[value, low, high].map(|each| (each.into(), ty)))?;
        Ok(value)
    }
}

pub(super) fn int_predicate(op: Comparison, signed: bool) -> IntPredicate {
    use IntPredicate::{EQ, NE, SGE, SGT, SLE, SLT, UGE, UGT, ULE, ULT};
    (if signed { [EQ, NE, SLT, SLE, SGT, SGE] } else { [EQ, NE, ULT, ULE, UGT, UGE] })[op as usize]
}
