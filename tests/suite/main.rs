//! Every integration test, in one binary.

mod docs;
mod encodings;
mod lit;
mod runtime;
mod support;
mod toolchain;
