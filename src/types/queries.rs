//! Questions about types: what kind one is, what it holds, and what it converts to.

use super::{Contents, Kind, ReferenceKind, Scalar, TimeKind, TypeId, Types};

impl Types {
    /// The values that a type's representation can hold.
    pub fn range_of(&self, ty: TypeId) -> (i128, i128) {
        self.scalar(ty).and_then(Scalar::range).unwrap_or((0, 0))
    }

    /// Whether the type can hold the number.
    pub fn fits(&self, value: i128, ty: TypeId) -> bool {
        let (low, high) = self.range_of(ty);
        (low..=high).contains(&value)
    }

    /// The integer type as wide as a pointer.
    pub fn word(&self, signed: bool) -> TypeId {
        TypeId::integer(self.target().pointer_size() as u32 * 8, signed)
    }

    /// Whether it is an interface.
    pub fn is_interface(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Kind::Interface(_))
    }

    /// Whether a value can leave some of the one beneath it.
    pub fn has_parts(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Kind::Array { .. } | Kind::Record(_))
    }

    /// The type itself, or what its arrays are made of in the end.
    pub fn innermost_element(&self, mut ty: TypeId) -> TypeId {
        while let Some((element, _)) = self.as_array(ty) {
            ty = element;
        }
        ty
    }

    /// The type must be complete.
    pub fn contents(&self, ty: TypeId) -> Contents {
        let ty = self.canonical(self.innermost_element(ty));
        match self.kind(ty) {
            Kind::Reference { .. } | Kind::Interface(_) => {
                Contents { reference: true, ..Contents::default() }
            }
            _ => self.record(ty).map(|record| record.contents).unwrap_or_default(),
        }
    }

    /// What a `REFERENCE TO` refers to.
    pub fn auto_target(&self, ty: TypeId) -> Option<TypeId> {
        match *self.kind(ty) {
            Kind::Reference { kind: ReferenceKind::Auto, target } => Some(target),
            _ => None,
        }
    }

    /// The type that arithmetic on `ty` is carried out in.
    pub fn promoted_type(&self, ty: TypeId) -> TypeId {
        if self.width(ty) < 32 { TypeId::DINT } else { ty }
    }

    /// Whether the standard converts one elementary type to the other without being asked.
    pub fn widens(&self, from: TypeId, to: TypeId) -> bool {
        match (self.base_kind(from), self.base_kind(to)) {
            (&Kind::Int { bits: a, signed: from }, &Kind::Int { bits: b, signed: to }) => {
                if from == to {
                    a <= b
                } else {
                    to && a < b
                }
            }
            (Kind::Bits { bits: a }, Kind::Bits { bits: b })
            | (Kind::Real { bits: a }, Kind::Real { bits: b }) => a <= b,
            (Kind::Int { bits: a, .. }, Kind::Real { bits: b }) => 2 * a <= *b,
            (Kind::Time { kind: a, .. }, Kind::Time { kind: b, .. }) => a == b,
            (Kind::Char { wide: a } | Kind::String { wide: a, .. }, Kind::String { wide: b, .. }) => a == b,
            (a, b) => a == b,
        }
    }

    /// The narrowest type that both convert to.
    pub fn common_type(&self, a: TypeId, b: TypeId) -> Option<TypeId> {
        let (a, b) = (self.base(a), self.base(b));
        match (self.widens(a, b), self.widens(b, a)) {
            // The `L` form of a time type follows the short one.
            (true, true) => Some(match (self.as_string(a), self.as_string(b)) {
                (Some(first), Some(second)) => {
                    if first.1 >= second.1 {
                        a
                    } else {
                        b
                    }
                }
                _ => a.max(b),
            }),
            (true, false) => Some(b),
            (false, true) => Some(a),
            (false, false) => [TypeId::INT, TypeId::DINT, TypeId::LINT, TypeId::REAL, TypeId::LREAL]
                .into_iter()
                .find(|&wider| self.widens(a, wider) && self.widens(b, wider)),
        }
    }

    /// What a type counts as where the kinds of number mix.
    pub fn as_loose_number(&self, ty: TypeId) -> Option<TypeId> {
        match *self.base_kind(ty) {
            Kind::Int { .. } | Kind::Real { .. } => Some(self.base(ty)),
            Kind::Bits { bits } => Some(TypeId::integer(bits, false)),
            Kind::Enum(_) => Some(TypeId::DINT),
            Kind::Bool | Kind::Char { wide: false } => Some(TypeId::USINT),
            Kind::Char { wide: true } => Some(TypeId::UINT),
            _ => None,
        }
    }

    /// The type that an integer literal has with no context.
    pub fn natural_type(&self, value: i128) -> Option<TypeId> {
        [TypeId::DINT, TypeId::LINT, TypeId::ULINT].into_iter().find(|&ty| self.fits(value, ty))
    }

    /// An integer or a bit string.
    pub fn is_integral(&self, ty: TypeId) -> bool {
        matches!(self.base_kind(ty), Kind::Int { .. } | Kind::Bits { .. })
    }

    /// Whether it is `REAL` or `LREAL`.
    pub fn is_real(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Kind::Real { .. })
    }

    /// Whether it is an integer or a real.
    pub fn is_number(&self, ty: TypeId) -> bool {
        self.is_integral(ty) || self.is_real(ty)
    }

    /// How many bits a scalar takes.
    pub fn width(&self, ty: TypeId) -> u32 {
        self.size(ty) as u32 * 8
    }

    /// Its kind and its target, if it is a reference.
    pub fn as_reference(&self, ty: TypeId) -> Option<(ReferenceKind, TypeId)> {
        match *self.kind(ty) {
            Kind::Reference { kind, target } => Some((kind, target)),
            _ => None,
        }
    }

    /// Whether two types are one, but that a time type may stand for its `L` form.
    pub fn is_same_in_memory(&self, a: TypeId, b: TypeId) -> bool {
        match (self.kind(a), self.kind(b)) {
            (Kind::Time { kind: a, .. }, Kind::Time { kind: b, .. }) => a == b,
            (Kind::Array { element: a, dimensions: x }, Kind::Array { element: b, dimensions: y }) => {
                x == y && self.is_same_in_memory(*a, *b)
            }
            _ => self.same(a, b),
        }
    }

    /// Its kind and whether it is long, if it is a time type.
    pub fn time_kind(&self, ty: TypeId) -> Option<(TimeKind, bool)> {
        match *self.kind(ty) {
            Kind::Time { kind, long } => Some((kind, long)),
            _ => None,
        }
    }

    /// The unsigned type that the digits are worked in.
    pub fn digit_type(&self, bits: TypeId) -> TypeId {
        TypeId::integer(self.width(bits).max(32), false)
    }
}
