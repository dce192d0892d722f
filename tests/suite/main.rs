//! Every integration test, in one binary.

mod lit;
mod support;
mod toolchain;
