//! The statements and expressions of a random program.

use std::rc::Rc;

use super::declarations::{Address, Member, Signature, Variable};
use super::types::{DINT, Packing, Range, Shape, Type, Value};

#[derive(Clone)]
pub struct Statement {
    /// Identifies the statement's line in a fault.
    pub label: u32,
    pub action: Action,
}

#[derive(Clone)]
pub enum Action {
    Assign(Place, Expression),
    /// `?=`
    Attempt(Place, Expression),
    SetCharacter {
        text: Place,
        position: Expression,
        character: char,
    },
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
    pub signature: Rc<Signature>,
    pub receiver: Receiver,
    pub named: bool,
    /// `EN :=`, which is written first.
    pub enable: Option<Expression>,
    pub arguments: Vec<(Variable, Argument)>,
    /// `ENO =>`, which is written last.
    pub eno: Option<Place>,
}

#[derive(Clone)]
pub enum Receiver {
    None,
    /// An instance or an interface, whose real type chooses the routine.
    Object(Place),
    /// `SUPER`, which is this class.
    Super(Type),
}

#[derive(Clone)]
pub enum Argument {
    Value(Expression),
    /// A variable that is lent, or an array for an `ARRAY[*]` input.
    Variable(Place),
    Output(Place),
}

#[derive(Clone)]
pub struct Place {
    pub root: Root,
    /// The type of the root, but for `THIS` before a member.
    pub root_type: Type,
    pub steps: Vec<Step>,
    pub ty: Type,
}

#[derive(Clone, PartialEq)]
pub enum Root {
    Variable(Rc<str>),
    /// The running instance. Before a member, `THIS` need not be spelled.
    This {
        is_spelled: bool,
    },
    /// `%MW3` and its kind.
    Direct(Address),
    Result(CallResult),
}

/// A call whose result has members, elements or methods, or refers to something.
#[derive(Clone)]
pub struct CallResult(pub Rc<Expression>);

impl PartialEq for CallResult {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Clone)]
pub enum Step {
    Member(Rc<Member>),
    Element(Vec<Expression>),
    Part { bits: u32, index: u32 },
    Dereference,
}

/// An initial value, or an array or structure value in a statement.
#[derive(Clone)]
pub enum Initial {
    Single(Expression),
    Members(Vec<(Rc<Member>, Initial)>),
    /// Each value with its number of repeats. `None` leaves the elements as they are.
    Elements(Vec<(usize, Option<Initial>)>),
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
    /// `REF`, `ADR`, or an instance as an interface.
    AddressOf(Place),
    /// `LOWER_BOUND` or `UPPER_BOUND`. Dimensions count from 0 here.
    Bound {
        array: Place,
        dimension: usize,
        is_upper: bool,
    },
    Aggregate(Rc<Initial>),
    /// `MOVE(EN := …, IN := …)`
    Move(Box<Expression>, Place),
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
    ConcatDate,
    ConcatDateTod,
    DayOfWeek,
}

impl For {
    /// A loop from an open array's lower bound to its upper.
    pub fn over(counter: Place, array: &Place, dimension: usize, body: Vec<Statement>) -> Self {
        let [start, limit] = [false, true].map(|is_upper| Expression::bound(array, dimension, is_upper));
        Self { counter, start, limit, step: None, body }
    }
}

impl Place {
    pub fn at(root: Root, ty: &Type) -> Self {
        Self { root, root_type: ty.clone(), steps: Vec::new(), ty: ty.clone() }
    }

    pub fn of(variable: &Variable) -> Self {
        Self::at(Root::Variable(variable.name.clone()), &variable.ty)
    }

    pub fn member(&self, member: &Rc<Member>) -> Self {
        self.then(Step::Member(member.clone()), &member.variable.ty)
    }

    pub fn then(&self, step: Step, ty: &Type) -> Self {
        let steps = self.steps.iter().cloned().chain([step]).collect();
        Self { root: self.root.clone(), root_type: self.root_type.clone(), steps, ty: ty.clone() }
    }

    /// The elements of an array with fixed bounds. Other types have none.
    pub fn elements(&self) -> Vec<Self> {
        let Some(Shape::Array { bounds, element }) = self.ty.shape() else { return Vec::new() };
        let mut all = vec![Vec::new()];
        for &(low, high) in bounds {
            let longer =
                |start: &Vec<_>, index| [start.clone(), vec![Expression::untyped(&DINT, index)]].concat();
            all = all.iter().flat_map(|start| (low..=high).map(|index| longer(start, index))).collect();
        }
        all.into_iter().map(|subscripts| self.then(Step::Element(subscripts), element)).collect()
    }

    pub fn lies_in(&self, packing: Packing) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Member(member) if member.packing == packing))
    }

    pub fn is_packed(&self) -> bool {
        self.lies_in(Packing::Packed) || self.lies_in(Packing::Overlap)
    }

    /// Whether it follows no reference and no connection.
    pub fn is_in_its_root(&self) -> bool {
        self.steps.iter().all(|step| match step {
            Step::Member(member) => !member.variable.section.is_lent(),
            Step::Element(_) | Step::Part { .. } => true,
            Step::Dereference => false,
        })
    }

    pub fn read(self) -> Expression {
        Expression { ty: self.ty.base().clone(), kind: Kind::Read(self) }
    }
}

impl Expression {
    pub fn untyped(ty: &Type, number: i128) -> Self {
        Self { ty: ty.clone(), kind: Kind::Untyped(Value::Integer(number)) }
    }

    pub fn bound(array: &Place, dimension: usize, is_upper: bool) -> Self {
        Self { ty: DINT, kind: Kind::Bound { array: array.clone(), dimension, is_upper } }
    }

    pub fn null(ty: &Type) -> Self {
        Self::untyped(ty, 0)
    }

    pub fn binary(ty: &Type, operator: Operator, left: Self, right: Self) -> Self {
        Self { ty: ty.clone(), kind: Kind::Binary(operator, left.into(), right.into()) }
    }

    /// Whether this is a constant expression in the constant form.
    pub fn is_constant(&self) -> bool {
        match &self.kind {
            Kind::Literal(_) | Kind::Untyped(_) => true,
            Kind::Operand { hidden, .. } => !hidden,
            Kind::Negate(operand) | Kind::Not(operand) => operand.is_constant(),
            Kind::Binary(_, left, right) => left.is_constant() && right.is_constant(),
            Kind::Standard(_, arguments) => arguments.iter().all(Self::is_constant),
            _ => false,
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
