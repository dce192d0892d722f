//! Ferrule: an ahead-of-time compiler for IEC 61131-3 Structured Text.

pub mod check;
pub mod codegen;
pub mod diagnostics;
pub mod ir;
pub mod runtime;
pub mod source;
pub mod syntax;
pub mod types;
