//! The dialects, as tables of named rules.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Iec,
    Codesys,
}
