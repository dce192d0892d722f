//! Every integration test, in one binary.

mod docs;
mod lit;
mod runtime;
mod support;
mod toolchain;
