//! The types and values of random programs, and the language's rules for mixing them.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use super::declarations::{Class, Interface, Member};
use super::tree::Initial;
use crate::oracle::calendar::DAY;

#[derive(Clone, PartialEq)]
pub enum Type {
    Bool,
    Signed(u32),
    Unsigned(u32),
    Bits(u32),
    Real(u32),
    Time,
    Date,
    TimeOfDay,
    DateAndTime,
    Text {
        wide: bool,
        capacity: usize,
    },
    Derived(Rc<Derived>),
    /// `REF_TO`, or `POINTER TO`.
    Reference {
        is_pointer: bool,
        target: Rc<Type>,
    },
    Interface(Rc<Interface>),
    /// `ARRAY[*]`, with `rank` dimensions.
    Open {
        rank: usize,
        element: Rc<Type>,
    },
}

pub struct Derived {
    pub name: String,
    pub shape: Shape,
    /// What the declaration lays over the default.
    pub initial: OnceCell<Initial>,
}

impl PartialEq for Derived {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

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
    Structure(Packing, Vec<Rc<Member>>),
    Class(Class),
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
pub enum Value {
    /// Also a `BOOL`, a bit string, an enumeration's position, nanoseconds, or an address (0 for `NULL`).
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
pub const CALENDAR: [Type; 3] = [Type::Date, Type::TimeOfDay, Type::DateAndTime];

impl Type {
    pub fn shape(&self) -> Option<&Shape> {
        match self {
            Self::Derived(derived) => Some(&derived.shape),
            _ => None,
        }
    }

    /// The initial value in the type's declaration.
    pub fn initial(&self) -> Option<&Initial> {
        match self {
            Self::Derived(derived) => derived.initial.get(),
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
        matches!(self.shape(), Some(Shape::Array { .. } | Shape::Structure(..) | Shape::Class(_)))
    }

    /// Whether a value refers to a variable, or is `NULL`.
    pub fn is_address(&self) -> bool {
        matches!(self, Self::Reference { .. } | Self::Interface(_))
    }

    pub fn is_printable(&self) -> bool {
        !self.is_aggregate() && !self.is_address() && !matches!(self, Self::Open { .. })
    }

    pub fn class(&self) -> Option<&Class> {
        match self.shape() {
            Some(Shape::Class(class)) => Some(class),
            _ => None,
        }
    }

    /// The members of a structure or a class. Other types have none.
    pub fn members(&self) -> &[Rc<Member>] {
        match self.shape() {
            Some(Shape::Structure(_, members) | Shape::Class(Class { members, .. })) => members,
            _ => &[],
        }
    }

    /// An array's number of dimensions, and its elements' type.
    pub fn array(&self) -> Option<(usize, &Self)> {
        match (self, self.shape()) {
            (Self::Open { rank, element }, _) => Some((*rank, element)),
            (_, Some(Shape::Array { bounds, element })) => Some((bounds.len(), element)),
            _ => None,
        }
    }

    /// Whether the type, or that of a member or an element at any depth, is `wanted`.
    pub fn contains(&self, wanted: &impl Fn(&Self) -> bool) -> bool {
        let mut own = self.members().iter().filter(|each| !each.variable.section.is_lent());
        wanted(self)
            || self.array().is_some_and(|(_, element)| element.contains(wanted))
            || own.any(|each| each.variable.ty.contains(wanted))
    }

    pub fn has_instances(&self) -> bool {
        self.contains(&|ty| ty.class().is_some())
    }

    pub fn has_fb_init(&self) -> bool {
        self.contains(&|ty| ty.lineage().filter_map(Self::class).any(|class| class.fb_init.is_some()))
    }

    /// Whether a declaration may give `FB_init` arguments. Nothing says if a value of its type then has them too.
    pub fn takes_arguments(&self) -> bool {
        self.class()
            .and_then(|class| class.fb_init.as_ref())
            .is_some_and(|fb_init| !fb_init.parameters.is_empty())
    }

    /// Whether code runs when a variable of this type comes to life.
    pub fn has_start_up_code(&self) -> bool {
        self.has_fb_init() || self.contains(&|ty| ty.class().is_some_and(|class| class.after_init.is_some()))
    }

    /// The type, its base class, that one's base and so on.
    pub fn lineage(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |each| each.class()?.base.as_ref())
    }

    /// Whether the type is `other`, or extends or implements it.
    pub fn is_a(&self, other: &Self) -> bool {
        self == other
            || match (self, self.class()) {
                (Self::Interface(interface), _) => interface.bases.iter().any(|base| base.is_a(other)),
                (_, Some(class)) => class.base.iter().chain(&class.interfaces).any(|base| base.is_a(other)),
                _ => false,
            }
    }

    /// Whether a variable of this type can be a `VAR_IN_OUT` of the type `parameter`.
    pub fn lends_as(&self, parameter: &Self) -> bool {
        match parameter {
            Self::Open { .. } => self.array() == parameter.array(),
            _ => self.lineage().any(|each| each == parameter),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Bool => 1,
            Self::Signed(bits) | Self::Unsigned(bits) | Self::Bits(bits) | Self::Real(bits) => {
                *bits as usize / 8
            }
            Self::Time | Self::Date | Self::TimeOfDay | Self::DateAndTime => 8,
            Self::Reference { .. } | Self::Interface(_) => 8,
            Self::Open { .. } => unreachable!("only the argument has a size"),
            Self::Text { wide, capacity } => (capacity + 1) << usize::from(*wide),
            Self::Derived(derived) => match &derived.shape {
                Shape::Enumeration { .. } => 4,
                Shape::Subrange { base, .. } => base.size(),
                Shape::Array { bounds, element } => element_count(bounds) * element.size(),
                Shape::Structure(_, members) => members
                    .iter()
                    .map(|each| each.end())
                    .max()
                    .unwrap_or(0)
                    .next_multiple_of(self.alignment()),
                Shape::Class(class) => class.size,
            },
        }
    }

    /// Programs can observe only the layouts without an address or an instance, which all targets share.
    pub fn alignment(&self) -> usize {
        match (self, self.shape()) {
            (Self::Text { wide, .. }, _) => 1 << usize::from(*wide),
            (_, Some(Shape::Array { element, .. })) => element.alignment(),
            (_, Some(Shape::Structure(Packing::Natural, members))) => {
                members.iter().map(|member| member.variable.ty.alignment()).max().unwrap_or(1)
            }
            (_, Some(Shape::Structure(..) | Shape::Class(_))) => 1,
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
            (Self::TimeOfDay, _) => (0, DAY - 1),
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
        use Type::{Bits, Interface, Real, Reference, Signed, Text, Unsigned};
        match (self.base(), to.base()) {
            (Signed(from), Signed(to))
            | (Unsigned(from), Unsigned(to))
            | (Bits(from), Bits(to))
            | (Real(from), Real(to)) => from <= to,
            (Unsigned(from), Signed(to)) | (Signed(from) | Unsigned(from), Real(to)) => from < to,
            (Text { wide: from, .. }, Text { wide: to, .. }) => from == to,
            (Reference { is_pointer: false, target: from }, Reference { is_pointer: false, target: to }) => {
                from.lends_as(to)
            }
            (Interface(_), Interface(_)) => self.is_a(to),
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
            Self::Date => write!(out, "DATE"),
            Self::TimeOfDay => write!(out, "TOD"),
            Self::DateAndTime => write!(out, "DT"),
            Self::Reference { is_pointer: false, target } => write!(out, "REF_TO {target}"),
            Self::Reference { is_pointer: true, target } => write!(out, "POINTER TO {target}"),
            Self::Interface(interface) => write!(out, "{}", interface.name),
            Self::Open { rank, element } => {
                write!(out, "ARRAY[{}] OF {element}", vec!["*"; *rank].join(", "))
            }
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
