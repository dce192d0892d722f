//! TwinCAT's files: from the XML of projects and objects to sources that the later stages read.
//!
//! An object becomes text in which every piece of code keeps its line and column, so messages,
//! faults and debugging information need no map back to the XML.

mod libraries;
mod object;
mod parameters;
mod plcproj;
mod solution;
mod tasks;
mod xml;

pub use object::{Object, is_object};
pub use parameters::{Overrides, apply_overrides};
pub use plcproj::{ProjectFile, is_project};
pub use solution::{Solution, TEST_DRIVER};
