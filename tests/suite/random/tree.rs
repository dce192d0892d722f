//! A random program as data. The generator builds it, the model runs it, and `source` spells it.

use std::rc::Rc;

use super::types::{Derived, Member, Packing, Range, Type, Value, Variable};

pub struct Program {
    pub seed: u64,
    pub types: Vec<Rc<Derived>>,
    pub operands: Vec<(Type, Value)>,
    pub globals: Vec<Variable>,
    pub routines: Vec<Rc<Routine>>,
    pub main: Routine,
}

#[derive(Clone)]
pub struct Routine {
    pub name: String,
    pub kind: RoutineKind,
    pub variables: Vec<Variable>,
    pub body: Vec<Statement>,
}

#[derive(Clone)]
pub enum RoutineKind {
    Function,
    Block { method: Option<Rc<Routine>> },
    Method,
}

#[derive(Clone)]
pub struct Statement {
    /// Identifies the statement's line in a fault.
    pub label: u32,
    pub action: Action,
}

#[derive(Clone)]
pub enum Action {
    Assign(Place, Expression),
    SetCharacter { text: Place, position: Expression, character: char },
    Print(Vec<Expression>),
    Call(Call),
    If(Expression, Vec<Statement>, Vec<Statement>),
    Case(Expression, Vec<(Vec<Range>, Vec<Statement>)>, Vec<Statement>),
    For(Box<For>),
    While(Expression, Vec<Statement>),
    Repeat(Vec<Statement>, Expression),
    Exit,
    Continue,
    Return,
}

#[derive(Clone)]
pub struct For {
    pub counter: Place,
    pub start: Expression,
    pub limit: Expression,
    pub step: Option<Expression>,
    pub body: Vec<Statement>,
}

#[derive(Clone)]
pub struct Call {
    pub routine: Rc<Routine>,
    pub instance: Option<Place>,
    pub named: bool,
    pub arguments: Vec<(Variable, Argument)>,
}

#[derive(Clone)]
pub enum Argument {
    Input(Expression),
    InOut(Place),
    Output(Place),
}

#[derive(Clone)]
pub struct Place {
    pub root: String,
    pub steps: Vec<Step>,
    pub ty: Type,
}

#[derive(Clone)]
pub enum Step {
    Member(Member),
    Element { bounds: Vec<Range>, size: usize, subscripts: Vec<Expression> },
    Part { bits: u32, index: u32 },
}

#[derive(Clone)]
pub struct Expression {
    pub ty: Type,
    pub kind: Kind,
}

#[derive(Clone)]
pub enum Kind {
    Literal(Value),
    /// A literal without a type, to which its context gives the expression's.
    Untyped(Value),
    /// One of `Program::operands`: a constant in the constant form, unless it is `hidden`.
    Operand {
        index: usize,
        value: Value,
        hidden: bool,
    },
    Read(Place),
    Character(Place, Box<Expression>),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
    Standard(Function, Vec<Expression>),
    Call(Box<Call>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    /// `A_TO_B`
    Convert,
    /// `TO_B`
    To,
    Trunc,
    Abs,
    Sqrt,
    Min,
    Max,
    Limit,
    Sel,
    Mux,
    Shl,
    Shr,
    Rol,
    Ror,
    Len,
    Find,
    Left,
    Right,
    Mid,
    Concat,
    Insert,
    Delete,
    Replace,
}

impl Place {
    pub fn of(variable: &Variable) -> Self {
        Self { root: variable.name.clone(), steps: Vec::new(), ty: variable.ty.clone() }
    }

    pub fn then(&self, step: Step, ty: &Type) -> Self {
        let steps = self.steps.iter().cloned().chain([step]).collect();
        Self { root: self.root.clone(), steps, ty: ty.clone() }
    }

    pub fn lies_in(&self, packing: Packing) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Member(member) if member.packing == packing))
    }

    pub fn is_packed(&self) -> bool {
        self.lies_in(Packing::Packed) || self.lies_in(Packing::Overlap)
    }

    pub fn read(self) -> Expression {
        Expression { ty: self.ty.base().clone(), kind: Kind::Read(self) }
    }
}

impl Expression {
    pub fn untyped(ty: &Type, number: i128) -> Self {
        Self { ty: ty.clone(), kind: Kind::Untyped(Value::Integer(number)) }
    }

    pub fn binary(ty: &Type, operator: Operator, left: Self, right: Self) -> Self {
        Self { ty: ty.clone(), kind: Kind::Binary(operator, left.into(), right.into()) }
    }

    /// Whether this is a constant expression in the constant form.
    pub fn is_constant(&self) -> bool {
        match &self.kind {
            Kind::Literal(_) | Kind::Untyped(_) => true,
            Kind::Operand { hidden, .. } => !hidden,
            Kind::Read(_) | Kind::Character(..) | Kind::Call(_) => false,
            Kind::Negate(operand) | Kind::Not(operand) => operand.is_constant(),
            Kind::Binary(_, left, right) => left.is_constant() && right.is_constant(),
            Kind::Standard(_, arguments) => arguments.iter().all(Self::is_constant),
        }
    }

    pub fn involves_text(&self) -> bool {
        matches!(self.ty, Type::Text { .. })
            || match &self.kind {
                Kind::Negate(operand) | Kind::Not(operand) => operand.involves_text(),
                Kind::Binary(_, left, right) => left.involves_text() || right.involves_text(),
                Kind::Standard(_, arguments) => arguments.iter().any(Self::involves_text),
                _ => false,
            }
    }
}
