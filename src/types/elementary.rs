//! The elementary types, which have the same ids in every program.

use super::{Kind, TypeId};

/// The four kinds of time, each of which has a short and a long type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TimeKind {
    Duration,
    Date,
    TimeOfDay,
    DateAndTime,
}

/// The capacity of a `STRING` or `WSTRING` that states none.
pub const DEFAULT_CAPACITY: u64 = 80;

macro_rules! elementary {
    ($($id:ident $name:literal $kind:expr;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($id),* }

        impl TypeId {
            $(pub const $id: TypeId = TypeId(Index::$id as u32);)*
        }

        pub(super) fn all() -> Vec<(&'static str, Kind)> {
            vec![$(($name, $kind)),*]
        }
    };
}

elementary! {
    ERROR "{unknown}" Kind::Error;
    NULL "NULL" Kind::Null;
    VOID "__VOID" Kind::Void;
    BOOL "BOOL" Kind::Bool;
    SINT "SINT" Kind::Int { bits: 8, signed: true };
    INT "INT" Kind::Int { bits: 16, signed: true };
    DINT "DINT" Kind::Int { bits: 32, signed: true };
    LINT "LINT" Kind::Int { bits: 64, signed: true };
    USINT "USINT" Kind::Int { bits: 8, signed: false };
    UINT "UINT" Kind::Int { bits: 16, signed: false };
    UDINT "UDINT" Kind::Int { bits: 32, signed: false };
    ULINT "ULINT" Kind::Int { bits: 64, signed: false };
    BYTE "BYTE" Kind::Bits { bits: 8 };
    WORD "WORD" Kind::Bits { bits: 16 };
    DWORD "DWORD" Kind::Bits { bits: 32 };
    LWORD "LWORD" Kind::Bits { bits: 64 };
    REAL "REAL" Kind::Real { bits: 32 };
    LREAL "LREAL" Kind::Real { bits: 64 };
    TIME "TIME" Kind::Time { kind: TimeKind::Duration, long: false };
    LTIME "LTIME" Kind::Time { kind: TimeKind::Duration, long: true };
    DATE "DATE" Kind::Time { kind: TimeKind::Date, long: false };
    LDATE "LDATE" Kind::Time { kind: TimeKind::Date, long: true };
    TOD "TOD" Kind::Time { kind: TimeKind::TimeOfDay, long: false };
    LTOD "LTOD" Kind::Time { kind: TimeKind::TimeOfDay, long: true };
    DT "DT" Kind::Time { kind: TimeKind::DateAndTime, long: false };
    LDT "LDT" Kind::Time { kind: TimeKind::DateAndTime, long: true };
    CHAR "CHAR" Kind::Char { wide: false };
    WCHAR "WCHAR" Kind::Char { wide: true };
    STRING "STRING" Kind::String { wide: false, capacity: DEFAULT_CAPACITY };
    WSTRING "WSTRING" Kind::String { wide: true, capacity: DEFAULT_CAPACITY };
    ADDRESS "POINTER TO __VOID" Kind::Reference { kind: super::ReferenceKind::Pointer, target: TypeId::VOID };
}

impl TypeId {
    /// The elementary type of this name, which is in capitals.
    pub fn elementary(name: &str) -> Option<TypeId> {
        Some(match name {
            "__VOID" => Self::VOID,
            "BOOL" => Self::BOOL,
            "SINT" => Self::SINT,
            "INT" => Self::INT,
            "DINT" => Self::DINT,
            "LINT" => Self::LINT,
            "USINT" => Self::USINT,
            "UINT" => Self::UINT,
            "UDINT" => Self::UDINT,
            "ULINT" => Self::ULINT,
            "BYTE" => Self::BYTE,
            "WORD" => Self::WORD,
            "DWORD" => Self::DWORD,
            "LWORD" => Self::LWORD,
            "REAL" => Self::REAL,
            "LREAL" => Self::LREAL,
            "TIME" => Self::TIME,
            "LTIME" => Self::LTIME,
            "DATE" => Self::DATE,
            "LDATE" => Self::LDATE,
            "TOD" | "TIME_OF_DAY" => Self::TOD,
            "LTOD" | "LTIME_OF_DAY" => Self::LTOD,
            "DT" | "DATE_AND_TIME" => Self::DT,
            "LDT" | "LDATE_AND_TIME" => Self::LDT,
            "CHAR" => Self::CHAR,
            "WCHAR" => Self::WCHAR,
            "STRING" => Self::STRING,
            "WSTRING" => Self::WSTRING,
            _ => return None,
        })
    }

    /// Every elementary type that holds a value.
    pub fn all_elementary() -> impl Iterator<Item = TypeId> {
        (Self::BOOL.0..=Self::WSTRING.0).map(TypeId)
    }

    /// The integer type of this width and sign.
    pub fn integer(bits: u32, signed: bool) -> TypeId {
        let first = if signed { Self::SINT } else { Self::USINT };
        TypeId(first.0 + (bits / 8).ilog2())
    }

    /// The bit string type of this width.
    pub fn bit_string(bits: u32) -> TypeId {
        TypeId(Self::BYTE.0 + (bits / 8).ilog2())
    }

    /// The short or the long type of this kind.
    pub fn time(kind: TimeKind, long: bool) -> TypeId {
        TypeId(Self::TIME.0 + 2 * kind as u32 + u32::from(long))
    }

    /// `WCHAR` or `CHAR`.
    pub fn character(wide: bool) -> TypeId {
        if wide { Self::WCHAR } else { Self::CHAR }
    }
}
