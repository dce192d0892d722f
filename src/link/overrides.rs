//! Lets a board's port replace the runtime's defaults, wherever the port lies.
//!
//! A linker takes an archive's member only for a symbol that is undefined when it gets there. The
//! port's only user is the runtime, which comes last and has a weak default beside it. Left alone,
//! a port in an archive would never be looked at.

use std::ffi::OsString;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::objects::{self, Binding, Object, ObjectKind};
use super::{CONFIGURATION, Error, Options, OutputKind, merge};
use crate::types::Target;

pub(super) const PORT_PREFIX: &str = "ferrule_port_";

/// CMSIS's variable. The default clock refers to it weakly, which takes nothing from an archive.
const CORE_CLOCK: &str = "SystemCoreClock";

/// The runtime's weak symbols that are there for firmware or a host to define.
fn overridable(runtime: &[Object]) -> Vec<&str> {
    let weak = runtime.iter().flat_map(|member| &member.symbols).filter(|each| each.binding == Binding::Weak);
    let mut names: Vec<&str> = weak.map(|symbol| symbol.name.as_str()).collect();
    names.retain(|&name| name.starts_with(PORT_PREFIX) || name == CORE_CLOCK || name == "main");
    names.sort_unstable();
    names.dedup();
    names
}

/// The archive members among `objects` that override the runtime, and so must be linked.
pub(super) fn members<'a>(objects: &[&'a Object], runtime: &[Object], output: OutputKind) -> Vec<&'a Object> {
    let (members, mut linked): (Vec<&Object>, Vec<_>) = objects
        .iter()
        .filter(|each| !each.is_from_runtime())
        .partition(|each| each.kind == ObjectKind::Member);
    let given = linked.len();
    for name in
        overridable(runtime).into_iter().filter(|&name| name != "main" || output == OutputKind::Executable)
    {
        if linked.iter().all(|object| object.definition(name).is_none()) {
            linked.extend(members.iter().find(|member| member.definition(name).is_some()));
        }
    }
    linked.split_off(given)
}

/// The members of the static libraries that `-l` finds in the folders of `-L`, and whether the
/// linker may read other archives besides.
pub(super) fn library_members(options: &Options) -> (Vec<Object>, bool) {
    let mut found = Vec::new();
    let mut has_others = options.arguments.iter().map(|each| each.to_string_lossy()).any(|argument| {
        argument
            .split(',')
            .any(|word| word.ends_with(".a") || word.starts_with("-l") || word.starts_with('@'))
    });
    for name in options.libraries.iter().filter(|name| !super::is_c_library(name)) {
        // What cannot be read is the linker's to skip or to report.
        match find_library(name, options).and_then(|path| objects::read_objects(&[path], options.target).ok())
        {
            Some(members) => found.extend(members),
            None => has_others = true,
        }
    }
    (found, has_others)
}

fn find_library(name: &OsString, options: &Options) -> Option<PathBuf> {
    let name = name.to_str()?;
    let files = match name.strip_prefix(':') {
        Some(file) => vec![file.to_owned()],
        None if options.is_static || options.target.is_bare_metal() => vec![format!("lib{name}.a")],
        None => vec![format!("lib{name}.so"), format!("lib{name}.a")],
    };
    let paths = options.library_folders.iter().flat_map(|folder| files.iter().map(|file| folder.join(file)));
    paths.into_iter().find(|path| path.is_file())
}

/// An object that only refers to the port, so that the linker looks for it in archives that we cannot
/// read. Unlike `-u`, it lets the linker drop the defaults that nothing calls.
pub(super) fn port_references(runtime: &[Object]) -> Result<Vec<u8>, Error> {
    let mut names = overridable(runtime);
    names.retain(|name| name.starts_with(PORT_PREFIX));
    let model = runtime.first().map_or(&[][..], |member| &member.bytes);
    merge::only_references(model, &names).map_err(Error::internal)
}

/// For a static library: removes from the runtime's members what `members` override.
pub(super) fn remove_defaults(runtime: &mut [Object], members: &[Object]) -> Result<(), Error> {
    let is_overridden = |name: &&str| members.iter().any(|member| member.definition(name).is_some());
    let overridden: Vec<String> =
        overridable(runtime).into_iter().filter(is_overridden).map(str::to_owned).collect();
    for member in runtime {
        let mentioned =
            overridden.iter().filter(|name| member.symbols.iter().any(|each| each.name == **name));
        let names: Vec<&str> = mentioned.map(String::as_str).collect();
        if !names.is_empty() {
            member.bytes = merge::with_references(&member.bytes, &names).map_err(Error::internal)?;
        }
    }
    Ok(())
}

/// Makes a program's object refer to the port functions that it reaches through the runtime. The
/// user's own link then finds them in any archive that precedes the runtime's.
pub fn refer_to_port(object: Vec<u8>, runtime: &[u8], target: Target) -> Result<Vec<u8>, Error> {
    let program = Object::of_program(String::new(), object, target)?;
    let runtime = objects::runtime_members(runtime, target)?;
    let definers: FxHashMap<&str, &Object> = runtime
        .iter()
        .flat_map(|member| member.definitions().map(move |symbol| (symbol.name.as_str(), member)))
        .collect();

    let mut pending: Vec<&str> = program.undefined().collect();
    // Linux's `ferrule_run` reaches much that a host which calls the program itself should not link.
    let scan = if target.is_bare_metal() { "ferrule_run" } else { "ferrule_scan" };
    pending.extend(program.definition(CONFIGURATION).map(|_| scan));
    let (mut seen, mut port) = (FxHashSet::default(), Vec::new());
    while let Some(name) = pending.pop() {
        let Some(member) = definers.get(name).filter(|_| seen.insert(name)) else { continue };
        // What a default needs is not needed if the board replaces it.
        if name.starts_with(PORT_PREFIX) {
            port.push(name);
        } else {
            pending.extend(member.undefined());
            let defined = member.definitions().map(|symbol| symbol.name.as_str());
            pending.extend(defined.filter(|name| name.starts_with(PORT_PREFIX)));
        }
    }
    port.retain(|name| program.definition(name).is_none());
    if port.is_empty() {
        return Ok(program.bytes);
    }
    port.sort_unstable();
    merge::with_references(&program.bytes, &port).map_err(Error::internal)
}
