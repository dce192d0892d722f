//! Every integration test, in one binary.

mod benchmarks;
mod clang_layouts;
mod diagnostics;
mod docs;
mod editor;
mod encodings;
mod library_properties;
mod limits;
mod lit;
mod long_bodies;
mod matrix;
mod objects;
mod optimised_faults;
mod oracle;
mod random;
mod runtime;
mod support;
mod toolchain;
mod tutorial;
mod twincat;
