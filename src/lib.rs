//! Ferrule: an ahead-of-time compiler for IEC 61131-3 Structured Text.
//!
//! The product is the `ferrule` command; its stages are no public interface.

mod check;
mod cli;
mod codegen;
mod describe;
mod diagnostics;
mod driver;
mod format;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod ide;
mod ir;
mod link;
mod lints;
mod lsp;
mod runtime;
mod size;
mod source;
mod syntax;
mod tasks;
mod twincat;
mod types;

pub use cli::main;
