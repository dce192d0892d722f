//! Types, their layouts, and the targets that the layouts depend on.

mod display;
mod elementary;
mod queries;
mod record;
mod target;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::source::Name;
pub use elementary::{DEFAULT_CAPACITY, TimeKind};
pub use record::{Contents, Member, Record, RecordBuilder, RecordKind, Role};
pub use target::{Architecture, CortexM, Fpu, System, Target};

/// The most bytes that one type may take.
pub const MAX_SIZE: u64 = 1 << 30;

/// Indexes the types. An alias has an id of its own, so compare with [`Types::same`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RecordId(u32);

/// Indexes the lists of named values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EnumId(u32);

/// A size and an alignment, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub size: u64,
    pub align: u64,
}

/// What a type is. An alias has its base's kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The type of whatever was already reported. A program that reaches `codegen` has none.
    Error,
    /// The type of the literal `NULL`.
    Null,
    Void,
    Bool,
    Int {
        bits: u32,
        signed: bool,
    },
    Bits {
        bits: u32,
    },
    Real {
        bits: u32,
    },
    Time {
        kind: TimeKind,
        long: bool,
    },
    Char {
        wide: bool,
    },
    /// The capacity is in bytes or 16-bit units, and leaves out the terminator.
    String {
        wide: bool,
        capacity: u64,
    },
    /// Stored as `DINT`.
    Enum(EnumId),
    /// Named values.
    Named {
        base: TypeId,
        values: EnumId,
    },
    Subrange {
        base: TypeId,
        low: i128,
        high: i128,
    },
    Array {
        element: TypeId,
        dimensions: Arc<[Dimension]>,
    },
    Record(RecordId),
    Reference {
        kind: ReferenceKind,
        target: TypeId,
    },
    /// One pointer, to the member of an instance that holds this interface's dispatch table.
    /// The number tells interfaces apart.
    Interface(u32),
}

/// The ways in which a value can refer to a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ReferenceKind {
    /// `REF_TO`
    Ref,
    /// `POINTER TO`
    Pointer,
    /// `REFERENCE TO`, which is followed wherever it is named.
    Auto,
}

/// The bounds of one subscript of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dimension {
    pub low: i64,
    pub high: i64,
}

impl Dimension {
    /// How many values the subscript can take.
    pub fn length(self) -> u64 {
        self.high.abs_diff(self.low).saturating_add(1)
    }

    /// How many elements an array with these dimensions has.
    pub fn count(dimensions: &[Dimension]) -> u64 {
        dimensions.iter().fold(1, |count, each| count.saturating_mul(each.length()))
    }
}

/// How a value that fits a register is represented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Bool,
    Int { bits: u32, signed: bool },
    Real { bits: u32 },
    Pointer,
}

/// A declared name with the namespaces around it, outermost first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct QualifiedName(pub Vec<Name>);

struct Entry {
    kind: Kind,
    name: Option<QualifiedName>,
    /// The same type with every alias in it replaced by its base.
    canonical: TypeId,
}

/// Every type of one program.
pub struct Types {
    target: Target,
    entries: Vec<Entry>,
    unnamed: FxHashMap<Kind, TypeId>,
    records: Vec<Record>,
    enumerations: Vec<Vec<(Name, i128)>>,
}

impl Types {
    pub fn new(target: Target) -> Self {
        let mut types = Self {
            target,
            entries: Vec::new(),
            unnamed: FxHashMap::default(),
            records: Vec::new(),
            enumerations: Vec::new(),
        };
        for (_, kind) in elementary::all() {
            types.intern(kind);
        }
        types
    }

    /// The target that the layouts are for.
    pub fn target(&self) -> Target {
        self.target
    }

    fn push(&mut self, kind: Kind, name: Option<QualifiedName>, canonical: Option<TypeId>) -> TypeId {
        let id = TypeId(self.entries.len() as u32);
        self.entries.push(Entry { kind, name, canonical: canonical.unwrap_or(id) });
        id
    }

    /// The unnamed type of this kind.
    pub fn intern(&mut self, kind: Kind) -> TypeId {
        if let Some(&id) = self.unnamed.get(&kind) {
            return id;
        }
        let mut plain = kind.clone();
        if let Kind::Array { element: inner, .. }
        | Kind::Reference { target: inner, .. }
        | Kind::Subrange { base: inner, .. } = &mut plain
        {
            *inner = self.canonical(*inner);
        }
        let canonical = (plain != kind).then(|| self.intern(plain));
        let id = self.push(kind.clone(), None, canonical);
        self.unnamed.insert(kind, id);
        id
    }

    /// A new type that is the same as no other: a record, an enumeration or an interface.
    pub fn declare(&mut self, name: Option<QualifiedName>, kind: Kind) -> TypeId {
        self.push(kind, name, None)
    }

    /// Another id for `base`, which can carry a name and a default value of its own.
    pub fn alias(&mut self, name: Option<QualifiedName>, base: TypeId) -> TypeId {
        self.push(self.kind(base).clone(), name, Some(self.canonical(base)))
    }

    /// A record with no members yet, so that references to it can be made before it is laid out.
    pub fn declare_record(&mut self, name: Option<QualifiedName>, kind: RecordKind) -> TypeId {
        let id = RecordId(self.records.len() as u32);
        self.records.push(RecordBuilder::new(kind, 1).finish());
        self.declare(name, Kind::Record(id))
    }

    /// Gives a declared record its members.
    pub fn define_record(&mut self, ty: TypeId, record: Record) {
        if let Kind::Record(id) = *self.kind(ty) {
            self.records[id.0 as usize] = record;
        }
    }

    /// A new list of named values, still empty.
    pub fn add_enumeration(&mut self) -> EnumId {
        self.enumerations.push(Vec::new());
        EnumId(self.enumerations.len() as u32 - 1)
    }

    /// Adds a named value to a list.
    pub fn add_enumerator(&mut self, id: EnumId, name: Name, value: i128) {
        self.enumerations[id.0 as usize].push((name, value));
    }

    /// The string type that holds this many code units.
    pub fn string(&mut self, wide: bool, capacity: u64) -> TypeId {
        self.intern(Kind::String { wide, capacity })
    }

    /// The type that refers to a `target`.
    pub fn reference(&mut self, kind: ReferenceKind, target: TypeId) -> TypeId {
        self.intern(Kind::Reference { kind, target })
    }

    /// `ARRAY[0..length - 1] OF element`.
    pub fn vector(&mut self, element: TypeId, length: u64) -> TypeId {
        let dimensions = Arc::from([Dimension { low: 0, high: length as i64 - 1 }]);
        self.intern(Kind::Array { element, dimensions })
    }

    /// What the type is.
    pub fn kind(&self, ty: TypeId) -> &Kind {
        &self.entries[ty.0 as usize].kind
    }

    /// The name that a `TYPE` or a block's declaration gave.
    pub fn name(&self, ty: TypeId) -> Option<&QualifiedName> {
        self.entries[ty.0 as usize].name.as_ref()
    }

    /// The type without its aliases.
    pub fn canonical(&self, ty: TypeId) -> TypeId {
        self.entries[ty.0 as usize].canonical
    }

    /// Whether they are one type, aliases aside.
    pub fn same(&self, a: TypeId, b: TypeId) -> bool {
        self.canonical(a) == self.canonical(b)
    }

    /// The type under any alias, subrange or named values.
    pub fn base(&self, ty: TypeId) -> TypeId {
        match *self.kind(ty) {
            Kind::Named { base, .. } | Kind::Subrange { base, .. } => self.base(base),
            _ => self.canonical(ty),
        }
    }

    /// What the type's base is.
    pub fn base_kind(&self, ty: TypeId) -> &Kind {
        self.kind(self.base(ty))
    }

    /// Its record, if it is one whose members are known.
    pub fn record(&self, ty: TypeId) -> Option<&Record> {
        match self.kind(ty) {
            Kind::Record(id) => Some(&self.records[id.0 as usize]),
            _ => None,
        }
    }

    /// A record's members; none for any other type.
    pub fn members(&self, ty: TypeId) -> &[Member] {
        self.record(ty).map_or(&[], |record| &record.members)
    }

    /// The members of every record.
    pub fn all_members(&self) -> impl Iterator<Item = &Member> {
        self.records.iter().flat_map(|record| &record.members)
    }

    /// Whether its values are instances.
    pub fn is_block(&self, ty: TypeId) -> bool {
        self.record(ty).is_some_and(|record| record.kind.is_block())
    }

    /// A list's names and values, in the order of declaration.
    pub fn enumerators(&self, id: EnumId) -> &[(Name, i128)] {
        &self.enumerations[id.0 as usize]
    }

    /// Whether a string is wide, and its capacity.
    pub fn as_string(&self, ty: TypeId) -> Option<(bool, u64)> {
        match *self.kind(ty) {
            Kind::String { wide, capacity } => Some((wide, capacity)),
            _ => None,
        }
    }

    /// The size of the largest type of a kind.
    pub fn largest(&self, is_wanted: impl Fn(&Kind) -> bool) -> u64 {
        (0..self.entries.len() as u32)
            .map(TypeId)
            .filter(|&ty| is_wanted(self.kind(ty)))
            .map(|ty| self.size(ty))
            .max()
            .unwrap_or(0)
    }

    /// An array's element type and how many elements it has.
    pub fn as_array(&self, ty: TypeId) -> Option<(TypeId, u64)> {
        match self.kind(ty) {
            Kind::Array { element, dimensions } => Some((*element, Dimension::count(dimensions))),
            _ => None,
        }
    }

    /// `None` for strings, arrays and records, which live in memory and pass by address.
    pub fn scalar(&self, ty: TypeId) -> Option<Scalar> {
        Some(match *self.kind(ty) {
            Kind::Bool => Scalar::Bool,
            Kind::Int { bits, signed } => Scalar::Int { bits, signed },
            Kind::Bits { bits } => Scalar::Int { bits, signed: false },
            Kind::Char { wide } => Scalar::Int { bits: 8 << u32::from(wide), signed: false },
            Kind::Real { bits } => Scalar::Real { bits },
            Kind::Time { .. } => Scalar::Int { bits: 64, signed: true },
            Kind::Enum(_) | Kind::Error => Scalar::Int { bits: 32, signed: true },
            Kind::Named { base, .. } | Kind::Subrange { base, .. } => return self.scalar(base),
            Kind::Reference { .. } | Kind::Interface(_) | Kind::Null => Scalar::Pointer,
            Kind::Void | Kind::String { .. } | Kind::Array { .. } | Kind::Record(_) => return None,
        })
    }

    /// Sizes saturate, so that a type past [`MAX_SIZE`] can be told and reported.
    pub fn layout(&self, mut ty: TypeId) -> Layout {
        let mut count = 1u64;
        while let Some((element, length)) = self.as_array(ty) {
            count = count.saturating_mul(length);
            ty = element;
        }
        let natural = |size| Layout { size, align: size };
        let one = match (self.scalar(ty), self.kind(ty)) {
            (Some(Scalar::Bool), _) => natural(1),
            (Some(Scalar::Int { bits, .. } | Scalar::Real { bits }), _) => natural(u64::from(bits / 8)),
            (Some(Scalar::Pointer), _) => natural(self.target.pointer_size()),
            (None, &Kind::String { wide, capacity }) => {
                let unit = 1 << u32::from(wide);
                Layout { size: capacity.saturating_add(1).saturating_mul(unit), align: unit }
            }
            (None, Kind::Record(id)) => self.records[id.0 as usize].layout,
            (None, _) => Layout { size: 0, align: 1 },
        };
        Layout { size: one.size.saturating_mul(count), align: one.align }
    }

    /// In bytes.
    pub fn size(&self, ty: TypeId) -> u64 {
        self.layout(ty).size
    }
}

impl Scalar {
    /// The lowest and highest value of an integer or a `BOOL`.
    pub fn range(self) -> Option<(i128, i128)> {
        match self {
            Self::Bool => Some((0, 1)),
            Self::Int { bits, signed: true } => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
            Self::Int { bits, signed: false } => Some((0, (1 << bits) - 1)),
            Self::Real { .. } | Self::Pointer => None,
        }
    }

    /// Keeps the low bits of `value`.
    pub fn wrap(self, value: i128) -> i128 {
        match self.range() {
            Some((low, high)) => (value.wrapping_sub(low) & (high - low)) + low,
            None => value,
        }
    }

    /// Whether it is a signed integer.
    pub fn is_signed(self) -> bool {
        matches!(self, Self::Int { signed: true, .. })
    }
}
