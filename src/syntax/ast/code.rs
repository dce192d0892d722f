//! Statements and expressions.

use super::{Address, Ident, Initializer, Path, TypeExpr, Width};
use crate::source::{Name, Span};

/// A statement, and where it is written.
#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

/// The forms of statement.
#[derive(Debug)]
pub enum StmtKind {
    Assign {
        target: Expr,
        op: AssignOp,
        value: Expr,
    },
    /// `a S= b R= c`: each target acts on the one value.
    AssignChain {
        targets: Vec<(Expr, AssignOp)>,
        value: Expr,
    },
    /// `JMP name`.
    Jump(Ident),
    /// `name:`, where a `JMP` goes.
    Label(Ident),
    /// A call, or a bare expression.
    Expr(Expr),
    If {
        branches: Vec<(Expr, Vec<Stmt>)>,
        otherwise: Vec<Stmt>,
    },
    Case {
        selector: Expr,
        arms: Vec<CaseArm>,
        otherwise: Vec<Stmt>,
    },
    For(Box<ForLoop>),
    While {
        condition: Expr,
        body: Vec<Stmt>,
    },
    Repeat {
        body: Vec<Stmt>,
        until: Expr,
    },
    Exit,
    Continue,
    Return,
}

/// The sign of an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignOp {
    /// `:=`
    Store,
    /// `?=`
    Attempt,
    /// `REF=`
    Bind,
    /// `S=`
    Set,
    /// `R=`
    Reset,
}

/// The labels of one arm of a `CASE`, and its statements.
#[derive(Debug)]
pub struct CaseArm {
    /// A value, or with the second expression a range.
    pub labels: Vec<(Expr, Option<Expr>)>,
    pub body: Vec<Stmt>,
}

/// `FOR … END_FOR`.
#[derive(Debug)]
pub struct ForLoop {
    pub control: Expr,
    pub start: Expr,
    pub limit: Expr,
    pub step: Option<Expr>,
    pub body: Vec<Stmt>,
}

/// An expression, and where it is written.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// The forms of expression.
#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// `INT#-42`, `STRING#'a'`, and `Plant.Color#Red`, whose value is a `Name`.
    Typed {
        ty: Path,
        value: Box<Expr>,
    },
    Name(Name),
    /// `.name`: a global, past any local of that name.
    GlobalName(Name),
    /// `%IX0.1`.
    Address(Box<Address>),
    Member {
        base: Box<Expr>,
        member: Ident,
    },
    /// `w.%B1`, `w.3`, and `w.%Xi` with a name for the index.
    Part {
        base: Box<Expr>,
        width: Width,
        index: Box<Expr>,
    },
    Index {
        base: Box<Expr>,
        subscripts: Vec<Expr>,
    },
    Deref(Box<Expr>),
    /// Also `AND(a, b)`, `MOD(a, b)` and their kind, with the keyword as a `Name`.
    Call {
        callee: Box<Expr>,
        arguments: Vec<Argument>,
    },
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    /// Operators of one precedence level, applied from left to right.
    Chain {
        first: Box<Expr>,
        rest: Vec<Link>,
    },
    Paren(Box<Expr>),
    /// `a := b` as a value: on the right of another assignment, or alone in parentheses.
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// An array or structure value on the right of an assignment or as an argument.
    Aggregate(Box<Initializer>),
    /// A type that no expression resembles, as an argument: `SIZEOF(ARRAY[1..2] OF INT)`.
    Type(Box<TypeExpr>),
    Error,
}

/// An operator and its right operand, in a chain of binary operators.
#[derive(Clone, Debug)]
pub struct Link {
    pub op: BinaryOp,
    pub op_span: Span,
    pub operand: Expr,
}

/// A literal's value.
#[derive(Clone, Debug)]
pub enum Literal {
    /// With its leading minus; between `-2^64` and `2^64`.
    Integer(i128),
    /// With its leading minus, read at both precisions so that neither is rounded twice.
    /// `double` is finite.
    Real {
        single: f32,
        double: f64,
    },
    Bool(bool),
    /// Escapes resolved; UTF-8 but for what `$hh` put there.
    String(Vec<u8>),
    WString(Vec<u16>),
    Time {
        kind: TimeKind,
        long: bool,
        nanoseconds: i64,
    },
    /// A duration that only CODESYS reads: a unit before its last has a fraction, or it `wraps` past `2^63`.
    LooseDuration {
        long: bool,
        nanoseconds: i64,
        wraps: bool,
    },
    Null,
}

/// Which kind of time a literal is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeKind {
    Duration,
    Date,
    TimeOfDay,
    DateAndTime,
}

/// An operator that stands before its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Minus,
    Plus,
    Not,
}

/// An operator that stands between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    AndThen,
    Or,
    OrElse,
    Xor,
}

/// One argument of a call.
#[derive(Clone, Debug)]
pub struct Argument {
    pub kind: ArgumentKind,
    /// Absent in `Q => ,` and `IN := ,`.
    pub value: Option<Expr>,
    pub span: Span,
}

/// How an argument names its parameter.
#[derive(Clone, Copy, Debug)]
pub enum ArgumentKind {
    Positional,
    /// `name := value`
    Input(Ident),
    /// `name => target` or `NOT name => target`
    Output {
        name: Ident,
        negated: bool,
    },
}
