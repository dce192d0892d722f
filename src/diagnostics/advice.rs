//! Mends that several problems share.

use crate::source::Name;
use crate::types::TimeKind;

/// How the advice starts that `fixes` turns into a call of a conversion.
pub(super) const CONVERT: &str = "convert it:";
pub(super) const CONVERT_IF_MEANT: &str = "if that is meant, write";

/// What to suggest when a value has the wrong type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Advice {
    None,
    Convert { function: String, what: String },
    Join { converts: bool },
    Chained,
    CompareBoth,
    Unit { kind: TimeKind, what: String },
    ReadOutput { instance: String, output: Name },
    WidenedToLreal { integer: String },
}

impl Advice {
    pub(super) fn word(self) -> Option<String> {
        Some(match self {
            Self::None => return None,
            Self::Convert { function, what } => format!("{CONVERT} `{function}({what})`"),
            Self::Join { converts: false } => "join strings with `CONCAT(a, b)`".to_owned(),
            Self::Join { converts: true } => {
                "join text and a value with `CONCAT(a, TO_STRING(b))`".to_owned()
            }
            Self::Chained => "comparisons do not chain: write `a < b AND b < c`".to_owned(),
            Self::CompareBoth => "compare on both sides: `x = 1 OR x = 2`".to_owned(),
            Self::Unit { kind: TimeKind::Duration, what } => {
                format!("a duration needs a unit: `T#{what}ms` or `T#{what}s`")
            }
            Self::Unit { kind: TimeKind::Date, .. } => "a date is written `D#2024-01-15`".to_owned(),
            Self::Unit { kind: TimeKind::TimeOfDay, .. } => {
                "a time of day is written `TOD#14:30:00`".to_owned()
            }
            Self::Unit { .. } => "a date and time is written `DT#2024-01-15-14:30:00`".to_owned(),
            Self::ReadOutput { instance, output } => {
                format!("read one of its outputs, such as `{instance}.{output}`")
            }
            Self::WidenedToLreal { integer } => {
                format!(
                    "a REAL cannot hold every {integer}, so this is computed in LREAL; convert that operand with `{integer}_TO_REAL(…)`"
                )
            }
        })
    }
}

/// What Structured Text calls a word that another language has; `word` is in capitals.
pub(crate) fn translation(word: &str, is_type: bool) -> Option<Name> {
    let ours = match (is_type, word) {
        (false, "BREAK") => "EXIT",
        (false, "DEFAULT" | "OTHERWISE") => "ELSE",
        (false, "POW") => "EXPT",
        (false, "PRINTLN" | "WRITELN" | "PRINTF") => "PRINT",
        (false, "STRLEN" | "LENGTH") => "LEN",
        (false, "ROUND") => "TO_DINT",
        (false, "SELF") => "THIS",
        (false, "NIL" | "NONE" | "NULLPTR") => "NULL",
        (true, "FLOAT" | "SINGLE") => "REAL",
        (true, "DOUBLE") => "LREAL",
        (true, "BOOLEAN") => "BOOL",
        (true, "INT8") => "SINT",
        (true, "INTEGER" | "SHORT" | "INT16") => "INT",
        (true, "LONG" | "INT32") => "DINT",
        (true, "INT64") => "LINT",
        (true, "UINT8") => "USINT",
        (true, "UINT16") => "UINT",
        (true, "UINT32") => "UDINT",
        (true, "UINT64") => "ULINT",
        (true, "STR" | "TEXT") => "STRING",
        (true, "TIMER") => "TON",
        (true, "DATETIME") => "DT",
        _ => return None,
    };
    Some(Name::new(ours))
}
