//! Pieces that several messages are made of.

use crate::source::Name;

/// How the advice starts that `fixes` turns into a change of the name.
pub(super) const DID_YOU_MEAN: &str = "did you mean";

pub(super) fn did_you_mean(similar: Option<Name>) -> Option<String> {
    similar.map(|name| format!("{DID_YOU_MEAN} `{name}`?"))
}

/// `` `a`, `b` or `c` ``.
pub(super) fn listed(items: &[String], conjunction: &str) -> String {
    let quoted: Vec<String> = items.iter().map(|item| format!("`{item}`")).collect();
    match quoted.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}

/// A guess if there is one, and else some of the names that there are.
pub(super) fn among(similar: Option<Name>, what: &str, names: &[Name]) -> Option<String> {
    let names: Vec<String> = names.iter().take(12).map(Name::to_string).collect();
    did_you_mean(similar)
        .or_else(|| (!names.is_empty()).then(|| format!("its {what} include {}", listed(&names, "and"))))
}

pub(super) fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
