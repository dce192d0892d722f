//! Describes a checked program to others: to C as a header, and to people as a map of bytes.

mod header;
mod layout;

pub use header::header;
pub use layout::{layout, layout_json};
