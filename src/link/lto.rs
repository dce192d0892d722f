//! The section in which an object carries its bitcode for `--lto`, and the objects that a link joins.

use std::collections::HashSet;
use std::hash::Hasher;
use std::path::Path;

use object::{Object as _, ObjectSection};
use rustc_hash::FxHasher;

use super::{Error, Linker, Object, merge};
use crate::types::Target;

/// Linkers leave it out of what they make.
const SECTION: &str = ".ferrule.lto";

/// The object with the bitcode added.
pub fn add_bitcode(object: Vec<u8>, bitcode: &[u8], target: Target) -> Result<Vec<u8>, Error> {
    let object = Object::of_program(String::new(), object, target)?;
    let contents = [&checksum(&object, bitcode), bitcode].concat();
    merge::with_excluded_section(&object.bytes, SECTION, &contents).map_err(Error::internal)
}

/// The bitcode stands for the whole object, so this also covers what the object defines. After `ld -r`
/// or `objcopy` has changed that, only the machine code is used.
fn checksum(object: &Object, bitcode: &[u8]) -> [u8; 8] {
    let mut names: Vec<&str> = object.definitions().map(|symbol| symbol.name.as_str()).collect();
    names.sort_unstable();
    let mut hasher = FxHasher::default();
    names.iter().for_each(|name| hasher.write(name.as_bytes()));
    hasher.write(bitcode);
    hasher.finish().to_le_bytes()
}

fn bitcode_of(object: &Object) -> Option<&[u8]> {
    let file = object::File::parse(&*object.bytes).ok()?;
    let (sum, bitcode) = file.section_by_name(SECTION)?.data().ok()?.split_first_chunk()?;
    (*sum == checksum(object, bitcode)).then_some(bitcode)
}

impl Linker<'_> {
    /// Whether an object or a library that the user gave has bitcode.
    pub fn has_bitcode(&self) -> bool {
        self.inputs.iter().any(|object| bitcode_of(object).is_some())
    }

    /// The bitcode of the objects that will be linked, each with its number. Fails as the link would if
    /// the objects do not go together.
    pub fn bitcode(&self) -> Result<Vec<(usize, &[u8])>, Error> {
        let linked = self.checked_objects()?;
        let numbered = self.objects().enumerate();
        let linked = numbered.filter(|(_, object)| linked.iter().any(|each| std::ptr::eq(*each, *object)));
        Ok(linked.filter_map(|(number, object)| Some((number, bitcode_of(object)?))).collect())
    }

    /// The symbols that the objects without these numbers use or define; `None` if that cannot be known.
    pub fn symbols_beside(&self, numbers: &[usize]) -> Result<Option<HashSet<String>>, Error> {
        let joined: Vec<&Object> = self
            .objects()
            .enumerate()
            .filter(|(number, _)| numbers.contains(number))
            .map(|(_, object)| object)
            .collect();
        let linked = self.checked_objects()?;
        let others = linked.iter().filter(|object| !joined.iter().any(|each| std::ptr::eq(*each, **object)));
        let symbols = others.flat_map(|object| &object.symbols).map(|symbol| symbol.name.clone());
        Ok(self.sees_every_use().then(|| symbols.collect()))
    }

    /// Links `optimized` in the place of the objects with these numbers. An archive's member is then
    /// no longer needed, so the linker leaves it.
    pub fn replace(&mut self, numbers: &[usize], optimized: Vec<u8>) {
        self.replaced.extend(numbers);
        self.optimized.push(optimized);
    }

    /// Whether the file is an object that has been replaced.
    pub(super) fn is_replaced(&self, file: &Path) -> bool {
        let label = format!("`{}`", file.display());
        let mut inputs = (self.program.len()..).zip(&self.inputs);
        inputs.any(|(number, object)| object.label == label && self.replaced.contains(&number))
    }
}
