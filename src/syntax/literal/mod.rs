//! The values of literals, from the text of their tokens.

mod address;
mod number;
mod string;
mod time;

pub use address::{address, width};
pub use number::number;
pub use string::string;
pub use time::{time, time_prefix};
