//! The `ANY` hierarchy, and the instances of users' generic functions.

use super::{DeclId, DeclKind, RoutineId, Space};
use crate::check::{Checked, Context, Declarations, Problem, Reported, all};
use crate::source::{Name, Span};
use crate::syntax::ast::{TypeExpr, TypeKind};
use crate::types::{Kind, TimeKind, TypeId};

/// How many instances may lead to one another before it counts as endless.
const DEEPEST_INSTANCE: u32 = 64;

const MOST_INSTANCES: usize = 10_000;

/// A family of types, such as `ANY_NUM`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generic {
    Any,
    Derived,
    Elementary,
    Magnitude,
    Num,
    Real,
    Int,
    Signed,
    Unsigned,
    Duration,
    Bit,
    Chars,
    String,
    Char,
    Date,
}

const NAMES: [(Generic, &str); 15] = [
    (Generic::Any, "ANY"),
    (Generic::Derived, "ANY_DERIVED"),
    (Generic::Elementary, "ANY_ELEMENTARY"),
    (Generic::Magnitude, "ANY_MAGNITUDE"),
    (Generic::Num, "ANY_NUM"),
    (Generic::Real, "ANY_REAL"),
    (Generic::Int, "ANY_INT"),
    (Generic::Signed, "ANY_SIGNED"),
    (Generic::Unsigned, "ANY_UNSIGNED"),
    (Generic::Duration, "ANY_DURATION"),
    (Generic::Bit, "ANY_BIT"),
    (Generic::Chars, "ANY_CHARS"),
    (Generic::String, "ANY_STRING"),
    (Generic::Char, "ANY_CHAR"),
    (Generic::Date, "ANY_DATE"),
];

impl Generic {
    /// The family of this name.
    pub fn named(name: Name) -> Option<Self> {
        NAMES.iter().find(|(_, text)| *text == name.upper()).map(|&(generic, _)| generic)
    }

    /// As it is written.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// What it admits, in words.
    pub fn members(self) -> &'static str {
        match self {
            Self::Any => "every type that holds a value",
            Self::Derived => "enumerations, named values, arrays, structures and blocks",
            Self::Elementary => "numbers, bit strings, time types, characters and strings",
            Self::Magnitude => "integers, reals, TIME and LTIME",
            Self::Num => "integers and reals",
            Self::Real => "REAL and LREAL",
            Self::Int => "SINT, INT, DINT, LINT and their unsigned forms",
            Self::Signed => "SINT, INT, DINT and LINT",
            Self::Unsigned => "USINT, UINT, UDINT and ULINT",
            Self::Duration => "TIME and LTIME",
            Self::Bit => "BOOL, BYTE, WORD, DWORD and LWORD",
            Self::Chars => "STRING, WSTRING, CHAR and WCHAR",
            Self::String => "STRING and WSTRING",
            Self::Char => "CHAR and WCHAR",
            Self::Date => "DATE, TOD, DT and their L forms",
        }
    }

    fn parent(self) -> Option<Self> {
        Some(match self {
            Self::Any => return None,
            Self::Derived | Self::Elementary => Self::Any,
            Self::Magnitude | Self::Bit | Self::Chars | Self::Date => Self::Elementary,
            Self::Num | Self::Duration => Self::Magnitude,
            Self::Real | Self::Int => Self::Num,
            Self::Signed | Self::Unsigned => Self::Int,
            Self::String | Self::Char => Self::Chars,
        })
    }

    /// Whether a type of this kind belongs to it. Pass a subrange's base.
    pub fn admits(self, kind: &Kind) -> bool {
        let leaf = match kind {
            Kind::Int { signed: true, .. } => Self::Signed,
            Kind::Int { .. } => Self::Unsigned,
            Kind::Real { .. } => Self::Real,
            Kind::Bool | Kind::Bits { .. } => Self::Bit,
            Kind::Time { kind: TimeKind::Duration, .. } => Self::Duration,
            Kind::Time { .. } => Self::Date,
            Kind::Char { .. } => Self::Char,
            Kind::String { .. } => Self::String,
            Kind::Void | Kind::Null => return false,
            _ => Self::Derived,
        };
        std::iter::successors(Some(leaf), |generic| generic.parent()).any(|generic| generic == self)
    }
}

/// The name at the heart of `T`, `ARRAY[*] OF T`, `REF_TO T` or `T...`.
pub fn core_name(ty: &TypeExpr) -> Option<Name> {
    match &ty.kind {
        TypeKind::Named(path) if path.len() == 1 => Some(path[0].name),
        TypeKind::OpenArray { element: inner, .. }
        | TypeKind::Array { element: inner, .. }
        | TypeKind::Reference { target: inner, .. }
        | TypeKind::Variadic { element: Some(inner), .. } => core_name(inner),
        _ => None,
    }
}

impl Declarations<'_, '_> {
    pub(super) fn check_template(&mut self, id: RoutineId) -> Checked<()> {
        let bounds = self.defs[id].pou.generics.iter().map(|(_, bound)| match Generic::named(bound.name) {
            Some(_) => Ok(()),
            None => self.error(bound.span, Problem::UnknownGeneric { name: bound.name }),
        });
        all(bounds).map(drop)
    }

    /// The function compiled for these types.
    pub fn instantiate(
        &mut self,
        decl: DeclId,
        bindings: Vec<(Name, TypeId)>,
        span: Span,
    ) -> Checked<RoutineId> {
        let key = (decl, bindings.iter().map(|&(_, ty)| ty).collect::<Vec<_>>());
        if let Some(&known) = self.defs.instances.get(&key) {
            return Ok(known);
        }
        let (DeclKind::Pou(pou), scope) = (self.defs[decl].kind, self.defs[decl].scope) else {
            return Err(Reported);
        };
        // As in RuSTy, `f__INT` is `f` for `INT`: declared in ST, or provided by C.
        let plain = |ty: TypeId| {
            self.types
                .as_string(ty)
                .map_or_else(|| self.show(ty), |(wide, _)| format!("{}STRING", if wide { "W" } else { "" }))
        };
        let suffix: String = key.1.iter().map(|&ty| format!("__{}", plain(ty))).collect();
        if let Some((special, _)) =
            self.resolver().find(scope, Space::Values, Name::new(&format!("{}{suffix}", pou.name.name)))
            && matches!(self.defs[special].kind, DeclKind::Pou(pou) if self.resolver().generic_names(pou, self.defs[special].scope).is_empty())
        {
            return Ok(self.function_routine(special));
        }
        let depth = self
            .env
            .routine
            .and_then(|caller| self.defs[caller].instantiated)
            .map_or(0, |(_, depth)| depth + 1);
        if self.defs.has_endless_instances {
            return Err(Reported);
        }
        if depth > DEEPEST_INSTANCE || self.defs.instances.len() >= MOST_INSTANCES {
            self.defs.has_endless_instances = true;
            return self.error(span, Problem::EndlessInstances { name: pou.name.name });
        }
        let types: Vec<String> = key.1.iter().map(|&ty| self.show(ty)).collect();
        // Types that have no name are told apart by number.
        let has_no_name = types.iter().any(|ty| ty.contains("STRUCT") || ty.contains('…'));
        let number = if has_no_name { format!(".{}", self.defs.instances.len()) } else { String::new() };
        let id = self.declare_routine(pou, scope.into(), Some(decl), bindings);
        let routine = &mut self.defs.routines[id.0];
        routine.instantiated = Some((span, depth));
        routine.name = format!("{}<{}>", routine.name, types.join(", "));
        routine.symbol += &if routine.is_external {
            suffix
        } else {
            format!(
                ".{}{number}",
                types.join(".").replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "_")
            )
        };
        self.defs.instances.insert(key, id);
        Ok(id)
    }
}
