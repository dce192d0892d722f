//! Statements, expressions and places. Operands are evaluated once, from left to right.

use std::sync::Arc;

use super::{FunctionId, GlobalId, Init, LocalId, Value};
use crate::source::Span;
use crate::types::TypeId;

/// A statement. Control flow stays structured, as in the source.
#[derive(Clone, Debug)]
pub enum Stmt {
    /// The statements that follow come from this place in the source.
    At(Span),
    /// The place is found first. Both sides have one type, but that a string is cut to fit.
    Assign(Place, Expr),
    /// Gives every byte of the place its initial value.
    Initialize(Place, Init),
    Evaluate(Expr),
    If {
        branches: Vec<(Expr, Vec<Stmt>)>,
        otherwise: Vec<Stmt>,
    },
    /// The ranges of all arms are disjoint.
    Case {
        selector: Expr,
        arms: Vec<Arm>,
        otherwise: Vec<Stmt>,
    },
    /// Runs `body` and then `next` until an `Exit`. `Continue` goes to `next`.
    Loop {
        body: Vec<Stmt>,
        next: Vec<Stmt>,
    },
    For(Box<CountedLoop>),
    Exit,
    Continue,
    Return,
    /// Writes strings to standard output, after evaluating them all.
    Print(Vec<Expr>),
    /// Stops the program. The values, at most three, fill the message's placeholders.
    Fault(Fault, Vec<Expr>),
    /// Fails the running test with this string.
    FailTest(Span, Expr),
}

/// One arm of a `Stmt::Case`.
#[derive(Clone, Debug)]
pub struct Arm {
    pub ranges: Vec<(i128, i128)>,
    pub body: Vec<Stmt>,
}

/// A `FOR` whose passes are counted before it starts. It stores each value in `control`, and after
/// the last pass the next one, wrapped.
#[derive(Clone, Debug)]
pub struct CountedLoop {
    /// Has no side effects.
    pub control: Place,
    pub start: Expr,
    /// Of a type that holds every value of `control`'s. The loop never passes the end of that.
    pub limit: Expr,
    /// Any integer but 0 whose magnitude fits the width of `control`.
    pub step: Expr,
    pub body: Vec<Stmt>,
}

/// Where and why a program stops. In the message `%d`, `%u` and `%x` stand for integers, `%f` for
/// a real.
#[derive(Clone, Debug)]
pub struct Fault {
    pub span: Span,
    pub message: Arc<str>,
}

/// Somewhere that a value of its type can be read from or stored in.
#[derive(Clone, Debug)]
pub struct Place {
    pub ty: TypeId,
    pub kind: PlaceKind,
}

/// How a place is reached.
#[derive(Clone, Debug)]
pub enum PlaceKind {
    Local(LocalId),
    Global(GlobalId),
    /// The pointer is not null. Unless `aligned`, it may point anywhere.
    Deref {
        pointer: Box<Expr>,
        aligned: bool,
    },
    /// For a member that is one bit, the byte that holds it.
    Member {
        base: Box<Place>,
        index: u32,
    },
    /// `index` is an integer that counts from 0 in steps of `stride` bytes, and is in range.
    Element {
        base: Box<Place>,
        index: Box<Expr>,
        stride: u64,
    },
    /// The bytes at this offset, seen as another type.
    Overlay {
        base: Box<Place>,
        offset: u64,
    },
    /// Some bits of an integer, from bit `shift`, which is in range. It has no address.
    Part {
        base: Box<Place>,
        shift: Box<Expr>,
    },
    /// The place once the statements have run.
    After {
        statements: Vec<Stmt>,
        place: Box<Place>,
    },
}

/// An array or a record is always a `Load`.
#[derive(Clone, Debug)]
pub struct Expr {
    pub ty: TypeId,
    pub kind: ExprKind,
}

/// How a value is computed.
#[derive(Clone, Debug)]
pub enum ExprKind {
    Const(Value),
    Load(Box<Place>),
    AddressOf(Box<Place>),
    /// The address of a constant string's terminated text.
    TextAddress(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// Of two scalars of one type, or of two strings.
    Compare(Comparison, Box<[Expr; 2]>),
    /// Evaluates the first `BOOL`, and then only the one of the others that it chooses.
    Conditional(Box<[Expr; 3]>),
    /// Likewise, but evaluates all three.
    Select(Box<[Expr; 3]>),
    /// `[value, low, high]`, integers of one type: the value, or a fault with all three if it is
    /// outside the limits.
    InRange(Box<[Expr; 3]>, Box<Fault>),
    /// The value, or a fault if it is zero or null.
    NonZero(Box<Expr>, Box<Fault>),
    /// `Add`, `Subtract` or `Multiply` on integers, or a fault with both if it overflows.
    CheckedBinary(BinaryOp, Box<[Expr; 2]>, Box<Fault>),
    /// A scalar result, or `VOID`.
    Call(Box<Call>),
    Runtime(Runtime, Vec<Expr>),
    Text(Box<Text>),
    /// The value once the statements have run.
    After(Vec<Stmt>, Box<Expr>),
    /// The address of this many bytes of stack, aligned to 8, which last until the function returns.
    Allocate(Box<Expr>),
}

/// An operation on one scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Abs,
    SwapBytes,
    /// The same number in the expression's type. An integer keeps its low bits, and is `TRUE` if
    /// not zero. A real that becomes an integer is truncated, and saturates; NaN gives 0.
    Convert,
    /// A real that is known to be in range, truncated to an integer.
    ConvertInRange,
    /// The same bits in the expression's type.
    Reinterpret,
    Math(Math),
}

/// A function of one real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Math {
    Sqrt,
    Ln,
    Log,
    Exp,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    RoundHalfEven,
    RoundHalfAway,
}

/// Both operands have the result's type, unless said otherwise. Integers wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// An integer divisor is not zero.
    Divide,
    Remainder,
    Power,
    Atan2,
    /// The first, unless the second is less.
    Min,
    /// The first, unless the second is greater.
    Max,
    And,
    Or,
    Xor,
    /// The count is any integer; a negative one, or the width or more, gives 0.
    ShiftLeft,
    /// Shifts in the sign of a signed value.
    ShiftRight,
    /// The count is any integer, and is taken modulo the width.
    RotateLeft,
    RotateRight,
    /// A pointer and an integer count of bytes.
    Offset,
}

/// A relation between two values of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// A call of one of the program's functions, directly or through a vtable.
#[derive(Clone, Debug)]
pub struct Call {
    pub function: FunctionId,
    /// The address to call in place of `function`, whose signature it has. It is evaluated after
    /// the arguments.
    pub through: Option<Expr>,
    /// Scalars: one for each parameter, then any variable arguments, already promoted as in C.
    pub arguments: Vec<Expr>,
}

/// A function of `ferrule_abi.h`. A string argument passes as an address and a length. For a string
/// result the function takes a buffer of the result's capacity first, and returns the length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Runtime(pub &'static str);

/// What a string's positions count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Characters,
    Units,
}

/// An operation on strings. One that gives a string has a type whose capacity holds any result.
/// Positions and counts are `LINT`, and may lie outside the string.
#[derive(Clone, Debug)]
pub enum Text {
    Concat(Vec<Expr>),
    /// The part of `count` positions from `position` that lies inside the string.
    Middle {
        text: Expr,
        count: Expr,
        position: Expr,
        measure: Measure,
    },
    /// The last `count` positions.
    Right {
        text: Expr,
        count: Expr,
        measure: Measure,
    },
    /// The string with `insert` in the place of what `Middle` would give.
    Splice {
        text: Expr,
        insert: Expr,
        count: Expr,
        position: Expr,
        measure: Measure,
    },
    /// A `DINT`.
    Length {
        text: Expr,
        measure: Measure,
    },
    /// A `DINT`: where `wanted` first occurs, from 1, or 0.
    Find {
        text: Expr,
        wanted: Expr,
        measure: Measure,
    },
    /// A `UDINT`: the code of the first character, or 0 if there is none.
    First(Expr),
}
