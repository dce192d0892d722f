//! The stack note in objects for bare metal. The build script uses this file too, for the runtime.

/// GNU ld warns of an executable stack if only some objects have this empty section, and those of
/// `arm-none-eabi-gcc` do not. LLVM cannot be told to leave it out, so it gets a meaningless name.
pub fn disown(object: &mut [u8]) {
    let (name, other_name) = (b".note.GNU-stack", b".none.GNU-stack");
    if let Some(at) = object.windows(name.len()).rposition(|window| window == name) {
        object[at..at + name.len()].copy_from_slice(other_name);
    }
}
