//! Every integration test, in one binary.

mod lit;
mod runtime;
mod support;
mod toolchain;
