//! Ferrule: an ahead-of-time compiler for IEC 61131-3 Structured Text.

pub mod check;
mod cli;
pub mod codegen;
mod describe;
pub mod diagnostics;
mod driver;
pub mod ir;
mod link;
pub mod runtime;
pub mod source;
pub mod syntax;
pub mod types;

pub use cli::main;
