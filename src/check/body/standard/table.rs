//! The signatures of the standard functions. Conversions are not listed: their names are parsed.

use super::Assertion;
use crate::check::definitions::Generic;
use crate::ir::{self, Math};
use crate::syntax::ast::BinaryOp;
use crate::types::TypeId;

/// One standard function: its signature, and the operation that it stands for.
pub struct Standard {
    pub name: &'static str,
    pub inputs: &'static [(&'static str, Input)],
    /// The last input may be repeated, its number counting up.
    pub extensible: bool,
    pub op: Op,
}

/// How an input of a standard function gets its type.
#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    /// All such inputs are converted to one type.
    Shared(Generic),
    /// Typed beside the others, as an operator's operands are.
    Operand,
    Own(Generic),
    Fixed(TypeId),
    /// Checked by the function itself.
    Raw,
    /// Like `Raw`, and it may be left out.
    Optional,
    Output,
}

#[derive(Clone, Copy)]
pub enum Op {
    Operator(BinaryOp),
    Not,
    Move,
    Abs,
    Math(Math),
    Atan2,
    Shift(ir::BinaryOp),
    Extreme(ir::BinaryOp),
    Limit,
    Select,
    Multiplex,
    SwapBytes,
    /// Every target is little-endian.
    KeepBytes,
    IsValid,
    IsValidBcd,
    Text(TextOp),
    ConcatDateAndTime,
    /// From a date's fields, a time's, or both.
    Compose(TypeId),
    Split,
    DayOfWeek,
    Clock(TypeId),
    Ref,
    Adr,
    SizeOf,
    /// The index of the bound among a dimension's two.
    Bound(u32),
    IsValidRef,
    Query,
    Print,
    Assert(Assertion),
    AdvanceTime,
}

#[derive(Clone, Copy)]
pub enum TextOp {
    Len,
    Left,
    Right,
    Mid,
    Concat,
    Insert,
    Delete,
    Replace,
    Find,
}

use Input::{Fixed, Operand, Optional, Output, Own, Raw, Shared};

use TypeId as T;

const fn fixed(name: &'static str, inputs: &'static [(&'static str, Input)], op: Op) -> Standard {
    Standard { name, inputs, extensible: false, op }
}

const fn extensible(name: &'static str, inputs: &'static [(&'static str, Input)], op: Op) -> Standard {
    Standard { name, inputs, extensible: true, op }
}

const OPERANDS: &[(&str, Input)] = &[("IN1", Operand), ("IN2", Operand)];

const REAL: &[(&str, Input)] = &[("IN", Shared(Generic::Real))];

const SHIFT: &[(&str, Input)] = &[("IN", Shared(Generic::Bit)), ("N", COUNT)];

const ORDERED: Input = Shared(Generic::Elementary);

const ANY: Input = Shared(Generic::Any);

const TEXT: Input = Shared(Generic::Chars);

const COUNT: Input = Own(Generic::Int);

const BYTES: &[(&str, Input)] = &[("IN", ANY)];

const VARIABLE: &[(&str, Input)] = &[("IN", Raw)];

const BOUND: &[(&str, Input)] = &[("ARR", Raw), ("DIM", Optional)];

const QUERY: &[(&str, Input)] = &[("IN1", Raw), ("IN2", Raw)];

const CLAIM: &[(&str, Input)] = &[("IN", Fixed(T::BOOL)), ("MESSAGE", Optional)];

const COMPARED: &[(&str, Input)] = &[("IN1", Operand), ("IN2", Operand), ("MESSAGE", Optional)];

const fn operator(name: &'static str, op: BinaryOp, is_extensible: bool) -> Standard {
    Standard { name, inputs: OPERANDS, extensible: is_extensible, op: Op::Operator(op) }
}

/// An operator on two time types.
macro_rules! typed {
    ($name:literal, $op:ident, $first:ident, $second:expr) => {
        fixed($name, &[("IN1", Fixed(T::$first)), ("IN2", $second)], Op::Operator(BinaryOp::$op))
    };
}

/// A date's or a time's fields, after any other inputs.
macro_rules! fields {
    ($($other:expr)?; $kind:expr; $($name:literal)*) => { &[$($other,)? $(($name, $kind)),*] };
}

pub const FUNCTIONS: &[Standard] = &[
    operator("ADD", BinaryOp::Add, true),
    operator("MUL", BinaryOp::Multiply, true),
    operator("SUB", BinaryOp::Subtract, false),
    operator("DIV", BinaryOp::Divide, false),
    operator("MOD", BinaryOp::Modulo, false),
    operator("EXPT", BinaryOp::Power, false),
    operator("AND", BinaryOp::And, true),
    operator("OR", BinaryOp::Or, true),
    operator("XOR", BinaryOp::Xor, true),
    operator("GT", BinaryOp::Greater, true),
    operator("GE", BinaryOp::GreaterOrEqual, true),
    operator("EQ", BinaryOp::Equal, true),
    operator("LE", BinaryOp::LessOrEqual, true),
    operator("LT", BinaryOp::Less, true),
    operator("NE", BinaryOp::NotEqual, false),
    fixed("NOT", &[("IN", Operand)], Op::Not),
    fixed("MOVE", &[("IN", ANY)], Op::Move),
    fixed("ABS", &[("IN", Shared(Generic::Magnitude))], Op::Abs),
    fixed("SQRT", REAL, Op::Math(Math::Sqrt)),
    fixed("LN", REAL, Op::Math(Math::Ln)),
    fixed("LOG", REAL, Op::Math(Math::Log)),
    fixed("EXP", REAL, Op::Math(Math::Exp)),
    fixed("SIN", REAL, Op::Math(Math::Sin)),
    fixed("COS", REAL, Op::Math(Math::Cos)),
    fixed("TAN", REAL, Op::Math(Math::Tan)),
    fixed("ASIN", REAL, Op::Math(Math::Asin)),
    fixed("ACOS", REAL, Op::Math(Math::Acos)),
    fixed("ATAN", REAL, Op::Math(Math::Atan)),
    fixed("ATAN2", &[("Y", Shared(Generic::Real)), ("X", Shared(Generic::Real))], Op::Atan2),
    fixed("SHL", SHIFT, Op::Shift(ir::BinaryOp::ShiftLeft)),
    fixed("SHR", SHIFT, Op::Shift(ir::BinaryOp::ShiftRight)),
    fixed("ROL", SHIFT, Op::Shift(ir::BinaryOp::RotateLeft)),
    fixed("ROR", SHIFT, Op::Shift(ir::BinaryOp::RotateRight)),
    extensible("MIN", &[("IN1", ORDERED), ("IN2", ORDERED)], Op::Extreme(ir::BinaryOp::Min)),
    extensible("MAX", &[("IN1", ORDERED), ("IN2", ORDERED)], Op::Extreme(ir::BinaryOp::Max)),
    fixed("LIMIT", &[("MN", ORDERED), ("IN", ORDERED), ("MX", ORDERED)], Op::Limit),
    fixed("SEL", &[("G", Fixed(T::BOOL)), ("IN0", ANY), ("IN1", ANY)], Op::Select),
    extensible("MUX", &[("K", COUNT), ("IN0", ANY)], Op::Multiplex),
    fixed("TO_BIG_ENDIAN", BYTES, Op::SwapBytes),
    fixed("FROM_BIG_ENDIAN", BYTES, Op::SwapBytes),
    fixed("BIG_ENDIAN_TO", BYTES, Op::SwapBytes),
    fixed("TO_LITTLE_ENDIAN", BYTES, Op::KeepBytes),
    fixed("FROM_LITTLE_ENDIAN", BYTES, Op::KeepBytes),
    fixed("LITTLE_ENDIAN_TO", BYTES, Op::KeepBytes),
    fixed("IS_VALID", &[("IN", Own(Generic::Real))], Op::IsValid),
    fixed("IS_VALID_BCD", &[("IN", Own(Generic::Bit))], Op::IsValidBcd),
    fixed("LEN", &[("IN", TEXT)], Op::Text(TextOp::Len)),
    fixed("LEFT", &[("IN", TEXT), ("L", COUNT)], Op::Text(TextOp::Left)),
    fixed("RIGHT", &[("IN", TEXT), ("L", COUNT)], Op::Text(TextOp::Right)),
    fixed("MID", &[("IN", TEXT), ("L", COUNT), ("P", COUNT)], Op::Text(TextOp::Mid)),
    extensible("CONCAT", &[("IN1", TEXT), ("IN2", TEXT)], Op::Text(TextOp::Concat)),
    fixed("INSERT", &[("IN1", TEXT), ("IN2", TEXT), ("P", COUNT)], Op::Text(TextOp::Insert)),
    fixed("DELETE", &[("IN", TEXT), ("L", COUNT), ("P", COUNT)], Op::Text(TextOp::Delete)),
    fixed("REPLACE", &[("IN1", TEXT), ("IN2", TEXT), ("L", COUNT), ("P", COUNT)], Op::Text(TextOp::Replace)),
    fixed("FIND", &[("IN1", TEXT), ("IN2", TEXT)], Op::Text(TextOp::Find)),
    typed!("ADD_TIME", Add, TIME, Fixed(T::TIME)),
    typed!("ADD_LTIME", Add, LTIME, Fixed(T::LTIME)),
    typed!("ADD_TOD_TIME", Add, TOD, Fixed(T::TIME)),
    typed!("ADD_LTOD_LTIME", Add, LTOD, Fixed(T::LTIME)),
    typed!("ADD_DT_TIME", Add, DT, Fixed(T::TIME)),
    typed!("ADD_LDT_LTIME", Add, LDT, Fixed(T::LTIME)),
    typed!("SUB_TIME", Subtract, TIME, Fixed(T::TIME)),
    typed!("SUB_LTIME", Subtract, LTIME, Fixed(T::LTIME)),
    typed!("SUB_DATE_DATE", Subtract, DATE, Fixed(T::DATE)),
    typed!("SUB_LDATE_LDATE", Subtract, LDATE, Fixed(T::LDATE)),
    typed!("SUB_TOD_TIME", Subtract, TOD, Fixed(T::TIME)),
    typed!("SUB_LTOD_LTIME", Subtract, LTOD, Fixed(T::LTIME)),
    typed!("SUB_TOD_TOD", Subtract, TOD, Fixed(T::TOD)),
    typed!("SUB_LTOD_LTOD", Subtract, LTOD, Fixed(T::LTOD)),
    typed!("SUB_DT_TIME", Subtract, DT, Fixed(T::TIME)),
    typed!("SUB_LDT_LTIME", Subtract, LDT, Fixed(T::LTIME)),
    typed!("SUB_DT_DT", Subtract, DT, Fixed(T::DT)),
    typed!("SUB_LDT_LDT", Subtract, LDT, Fixed(T::LDT)),
    typed!("MUL_TIME", Multiply, TIME, Own(Generic::Num)),
    typed!("MUL_LTIME", Multiply, LTIME, Own(Generic::Num)),
    typed!("MULTIME", Multiply, TIME, Own(Generic::Num)),
    typed!("DIV_TIME", Divide, TIME, Own(Generic::Num)),
    typed!("DIV_LTIME", Divide, LTIME, Own(Generic::Num)),
    typed!("DIVTIME", Divide, TIME, Own(Generic::Num)),
    fixed("CONCAT_DATE_TOD", &[("DATE", Fixed(T::DATE)), ("TOD", Fixed(T::TOD))], Op::ConcatDateAndTime),
    fixed("CONCAT_DATE_LTOD", &[("DATE", Fixed(T::DATE)), ("LTOD", Fixed(T::LTOD))], Op::ConcatDateAndTime),
    fixed(
        "CONCAT_LDATE_LTOD",
        &[("LDATE", Fixed(T::LDATE)), ("LTOD", Fixed(T::LTOD))],
        Op::ConcatDateAndTime,
    ),
    fixed("CONCAT_DATE", fields!(; COUNT; "YEAR" "MONTH" "DAY"), Op::Compose(T::DATE)),
    fixed("CONCAT_LDATE", fields!(; COUNT; "YEAR" "MONTH" "DAY"), Op::Compose(T::LDATE)),
    fixed("CONCAT_TOD", fields!(; COUNT; "HOUR" "MINUTE" "SECOND" "MILLISECOND"), Op::Compose(T::TOD)),
    fixed("CONCAT_LTOD", fields!(; COUNT; "HOUR" "MINUTE" "SECOND" "MILLISECOND"), Op::Compose(T::LTOD)),
    fixed(
        "CONCAT_DT",
        fields!(; COUNT; "YEAR" "MONTH" "DAY" "HOUR" "MINUTE" "SECOND" "MILLISECOND"),
        Op::Compose(T::DT),
    ),
    fixed(
        "CONCAT_LDT",
        fields!(; COUNT; "YEAR" "MONTH" "DAY" "HOUR" "MINUTE" "SECOND" "MILLISECOND"),
        Op::Compose(T::LDT),
    ),
    fixed("SPLIT_DATE", fields!(("IN", Fixed(T::DATE)); Output; "YEAR" "MONTH" "DAY"), Op::Split),
    fixed("SPLIT_LDATE", fields!(("IN", Fixed(T::LDATE)); Output; "YEAR" "MONTH" "DAY"), Op::Split),
    fixed(
        "SPLIT_TOD",
        fields!(("IN", Fixed(T::TOD)); Output; "HOUR" "MINUTE" "SECOND" "MILLISECOND"),
        Op::Split,
    ),
    fixed(
        "SPLIT_LTOD",
        fields!(("IN", Fixed(T::LTOD)); Output; "HOUR" "MINUTE" "SECOND" "MILLISECOND"),
        Op::Split,
    ),
    fixed(
        "SPLIT_DT",
        fields!(("IN", Fixed(T::DT)); Output; "YEAR" "MONTH" "DAY" "HOUR" "MINUTE" "SECOND" "MILLISECOND"),
        Op::Split,
    ),
    fixed(
        "SPLIT_LDT",
        fields!(("IN", Fixed(T::LDT)); Output; "YEAR" "MONTH" "DAY" "HOUR" "MINUTE" "SECOND" "MILLISECOND"),
        Op::Split,
    ),
    fixed("DAY_OF_WEEK", &[("IN", Own(Generic::Date))], Op::DayOfWeek),
    fixed("TIME", &[], Op::Clock(T::TIME)),
    fixed("LTIME", &[], Op::Clock(T::LTIME)),
    fixed("REF", VARIABLE, Op::Ref),
    fixed("ADR", VARIABLE, Op::Adr),
    fixed("SIZEOF", VARIABLE, Op::SizeOf),
    fixed("XSIZEOF", VARIABLE, Op::SizeOf),
    fixed("LOWER_BOUND", BOUND, Op::Bound(0)),
    fixed("UPPER_BOUND", BOUND, Op::Bound(1)),
    fixed("__ISVALIDREF", VARIABLE, Op::IsValidRef),
    fixed("__QUERYINTERFACE", QUERY, Op::Query),
    fixed("__QUERYPOINTER", QUERY, Op::Query),
    extensible("PRINT", &[("IN1", Optional)], Op::Print),
    fixed("ASSERT_TRUE", CLAIM, Op::Assert(Assertion::Is(true))),
    fixed("ASSERT_FALSE", CLAIM, Op::Assert(Assertion::Is(false))),
    fixed("ASSERT_EQ", COMPARED, Op::Assert(Assertion::Compare(BinaryOp::Equal))),
    fixed("ASSERT_NEQ", COMPARED, Op::Assert(Assertion::Compare(BinaryOp::NotEqual))),
    fixed("ASSERT_GT", COMPARED, Op::Assert(Assertion::Compare(BinaryOp::Greater))),
    fixed("ASSERT_GE", COMPARED, Op::Assert(Assertion::Compare(BinaryOp::GreaterOrEqual))),
    fixed("ASSERT_LT", COMPARED, Op::Assert(Assertion::Compare(BinaryOp::Less))),
    fixed("ASSERT_LE", COMPARED, Op::Assert(Assertion::Compare(BinaryOp::LessOrEqual))),
    fixed(
        "ASSERT_NEAR",
        &[("IN1", Operand), ("IN2", Operand), ("TOLERANCE", Operand), ("MESSAGE", Optional)],
        Op::Assert(Assertion::Near),
    ),
    fixed("ADVANCE_TIME", &[("IN", Fixed(T::TIME))], Op::AdvanceTime),
];
