//! Instances while the program runs: how they come to life, are copied and connected, and find
//! their methods.

mod connections;
mod copies;
mod dispatch;
mod eno;
mod life;
mod members;
mod statics;

pub use dispatch::Receiver;
