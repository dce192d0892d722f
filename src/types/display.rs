//! Types and qualified names as text.

use std::fmt;

use super::{DEFAULT_CAPACITY, Kind, QualifiedName, RecordKind, ReferenceKind, TypeId, Types, elementary};

impl QualifiedName {
    fn join(&self, separator: &str) -> String {
        let parts: Vec<&str> = self.0.iter().map(|name| name.as_str()).collect();
        parts.join(separator)
    }

    /// The name in C and in object files: `st_Plant__Motor`.
    pub fn symbol(&self) -> String {
        format!("st_{}", self.join("__"))
    }
}

impl fmt::Display for QualifiedName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.join("."))
    }
}

impl Types {
    /// The type as Structured Text writes it: by its name if it has one.
    pub fn display(&self, ty: TypeId) -> String {
        if let Some(name) = self.name(ty) {
            return name.to_string();
        }
        match self.kind(ty) {
            &Kind::String { wide, capacity } if capacity != DEFAULT_CAPACITY => {
                format!("{}STRING[{capacity}]", if wide { "W" } else { "" })
            }
            Kind::Enum(values) | Kind::Named { values, .. } => {
                let names: Vec<&str> =
                    self.enumerators(*values).iter().map(|(name, _)| name.as_str()).collect();
                format!("({})", names.join(", "))
            }
            Kind::Subrange { base, low, high } => format!("{}({low}..{high})", self.display(*base)),
            Kind::Array { element, dimensions } => {
                let ranges: Vec<String> =
                    dimensions.iter().map(|each| format!("{}..{}", each.low, each.high)).collect();
                format!("ARRAY[{}] OF {}", ranges.join(", "), self.display(*element))
            }
            Kind::Reference { kind, target } => {
                let keyword = match kind {
                    ReferenceKind::Ref => "REF_TO",
                    ReferenceKind::Pointer => "POINTER TO",
                    ReferenceKind::Auto => "REFERENCE TO",
                };
                format!("{keyword} {}", self.display(*target))
            }
            Kind::Record(_) => match self.as_open_array(ty) {
                Some((element, dimensions)) => {
                    format!("ARRAY[{}] OF {}", vec!["*"; dimensions].join(", "), self.display(element))
                }
                None => "STRUCT".to_owned(),
            },
            kind => {
                let found = elementary::all().into_iter().find(|(_, each)| each == kind);
                found.map_or("INTERFACE", |(name, _)| name).to_owned()
            }
        }
    }

    /// Likewise, but short enough for a message.
    pub fn show(&self, ty: TypeId) -> String {
        const LONGEST: usize = 120;
        let mut text = self.display(ty);
        if text.len() > LONGEST && self.name(ty).is_none() {
            text.replace_range(LONGEST.., "…");
        }
        text
    }

    /// The element type of an `ARRAY[*]`, and how many dimensions it has.
    pub fn as_open_array(&self, ty: TypeId) -> Option<(TypeId, usize)> {
        let record = self.record(ty).filter(|record| record.kind == RecordKind::Bounds)?;
        match *self.kind(record.members.first()?.ty) {
            Kind::Reference { target, .. } => Some((target, record.members.len() / 2)),
            _ => None,
        }
    }
}
