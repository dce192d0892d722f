//! Every integration test, in one binary.

mod diagnostics;
mod docs;
mod encodings;
mod limits;
mod lit;
mod runtime;
mod support;
mod toolchain;
