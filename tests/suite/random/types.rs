//! The types and values of random programs, and the language's rules for mixing them.

use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Bool,
    Signed(u32),
    Unsigned(u32),
    Bits(u32),
    Real(u32),
    Time,
    Text { wide: bool, capacity: usize },
    Derived(Rc<Derived>),
}

#[derive(Debug, PartialEq)]
pub struct Derived {
    pub name: String,
    pub shape: Shape,
}

#[derive(Debug, PartialEq)]
pub enum Shape {
    /// The values are `V0`, `V1` and so on.
    Enumeration {
        count: i128,
    },
    Subrange {
        base: Type,
        range: Range,
    },
    Array {
        bounds: Vec<Range>,
        element: Type,
    },
    Structure(Packing, Vec<Member>),
    Block(Vec<Member>),
}

/// The lowest and the highest value.
pub type Range = (i128, i128);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Packing {
    Natural,
    Packed,
    Overlap,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub variable: Variable,
    pub packing: Packing,
    /// A block's members have no padding here, since no program can observe it.
    pub offset: usize,
    pub bit: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub section: Section,
    pub initial: Option<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Global,
    Local,
    /// A local variable that only its loop writes.
    Counter,
    Temporary,
    Input,
    Output,
    InOut,
    Result,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Also a `BOOL`, a bit string, an enumeration's position, or nanoseconds.
    Integer(i128),
    Real(f64),
    Text(String),
    Aggregate(Vec<u8>),
}

pub const DINT: Type = Type::Signed(32);
pub const LINT: Type = Type::Signed(64);
pub const LREAL: Type = Type::Real(64);

/// The numeric types, each before all that it converts to, and integers before reals.
pub const NUMBERS: [Type; 10] = [
    Type::Signed(8),
    Type::Unsigned(8),
    Type::Signed(16),
    Type::Unsigned(16),
    DINT,
    Type::Unsigned(32),
    LINT,
    Type::Unsigned(64),
    Type::Real(32),
    LREAL,
];
pub const BIT_STRINGS: [Type; 4] = [Type::Bits(8), Type::Bits(16), Type::Bits(32), Type::Bits(64)];

impl Type {
    pub fn shape(&self) -> Option<&Shape> {
        match self {
            Self::Derived(derived) => Some(&derived.shape),
            _ => None,
        }
    }

    /// The type that a variable of this type has in an expression.
    pub fn base(&self) -> &Self {
        match self.shape() {
            Some(Shape::Subrange { base, .. }) => base,
            _ => self,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Signed(_) | Self::Unsigned(_))
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self.shape(), Some(Shape::Array { .. } | Shape::Structure(..) | Shape::Block(_)))
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Bool => 1,
            Self::Signed(bits) | Self::Unsigned(bits) | Self::Bits(bits) | Self::Real(bits) => {
                *bits as usize / 8
            }
            Self::Time => 8,
            Self::Text { wide, capacity } => (capacity + 1) << usize::from(*wide),
            Self::Derived(derived) => match &derived.shape {
                Shape::Enumeration { .. } => 4,
                Shape::Subrange { base, .. } => base.size(),
                Shape::Array { bounds, element } => element_count(bounds) * element.size(),
                Shape::Structure(_, members) | Shape::Block(members) => {
                    members.iter().map(Member::end).max().unwrap_or(0).next_multiple_of(self.alignment())
                }
            },
        }
    }

    /// The same on every target, as no type here holds a pointer.
    pub fn alignment(&self) -> usize {
        match (self, self.shape()) {
            (Self::Text { wide, .. }, _) => 1 << usize::from(*wide),
            (_, Some(Shape::Array { element, .. })) => element.alignment(),
            (_, Some(Shape::Structure(Packing::Natural, members))) => {
                members.iter().map(|member| member.variable.ty.alignment()).max().unwrap_or(1)
            }
            (_, Some(Shape::Structure(..) | Shape::Block(_))) => 1,
            _ => self.size(),
        }
    }

    pub fn bits(&self) -> u32 {
        self.size() as u32 * 8
    }

    /// The values of a type that `Value::Integer` represents.
    pub fn range(&self) -> Range {
        match (self, self.shape()) {
            (Self::Bool, _) => (0, 1),
            (Self::Unsigned(bits) | Self::Bits(bits), _) => (0, (1 << bits) - 1),
            (_, Some(Shape::Enumeration { count })) => (0, count - 1),
            (_, Some(Shape::Subrange { range, .. })) => *range,
            _ => (-(1 << (self.bits() - 1)), (1 << (self.bits() - 1)) - 1),
        }
    }

    pub fn holds(&self, number: i128) -> bool {
        let (low, high) = self.range();
        (low..=high).contains(&number)
    }

    /// Keeps the low bits.
    pub fn wrap(&self, number: i128) -> i128 {
        let (low, high) = self.base().range();
        number.wrapping_sub(low).rem_euclid(high - low + 1) + low
    }

    /// Whether a value converts implicitly.
    pub fn converts_to(&self, to: &Self) -> bool {
        use Type::{Bits, Real, Signed, Text, Unsigned};
        match (self.base(), to.base()) {
            (Signed(from), Signed(to))
            | (Unsigned(from), Unsigned(to))
            | (Bits(from), Bits(to))
            | (Real(from), Real(to)) => from <= to,
            (Unsigned(from), Signed(to)) | (Signed(from) | Unsigned(from), Real(to)) => from < to,
            (Text { wide: from, .. }, Text { wide: to, .. }) => from == to,
            (from, to) => from == to,
        }
    }

    /// The narrowest type that both convert to.
    pub fn common(&self, other: &Self) -> Option<Self> {
        let mut candidates = NUMBERS.iter().chain(&BIT_STRINGS).chain([self]);
        candidates.find(|each| self.converts_to(each) && other.converts_to(each)).cloned()
    }
}

pub fn element_count(bounds: &[Range]) -> usize {
    bounds.iter().map(|(low, high)| (high - low + 1) as usize).product()
}

impl Member {
    pub fn end(&self) -> usize {
        self.offset + self.variable.ty.size()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let by_width = |names: [&'static str; 4]| names[self.size().ilog2() as usize];
        match self {
            Self::Bool => write!(out, "BOOL"),
            Self::Signed(_) => write!(out, "{}", by_width(["SINT", "INT", "DINT", "LINT"])),
            Self::Unsigned(_) => write!(out, "{}", by_width(["USINT", "UINT", "UDINT", "ULINT"])),
            Self::Bits(_) => write!(out, "{}", by_width(["BYTE", "WORD", "DWORD", "LWORD"])),
            Self::Real(32) => write!(out, "REAL"),
            Self::Real(_) => write!(out, "LREAL"),
            Self::Time => write!(out, "TIME"),
            Self::Text { wide: false, capacity } => write!(out, "STRING[{capacity}]"),
            Self::Text { wide: true, capacity } => write!(out, "WSTRING[{capacity}]"),
            Self::Derived(derived) => write!(out, "{}", derived.name),
        }
    }
}

impl Value {
    pub fn integer(&self) -> i128 {
        match self {
            Self::Integer(number) => *number,
            _ => panic!("{self:?} is not an integer"),
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            _ => panic!("{self:?} is not a string"),
        }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Integer(truth.into())
    }
}
