//! Reads the symbols of objects and archives, and works out what a linker would take of them.

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use object::read::archive::ArchiveFile;
use object::{Architecture, Object as _, ObjectComdat, ObjectSymbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Error, overrides, versions};
use crate::types::{self, Target};

/// One input of a link, with its global symbols.
pub struct Object {
    /// What a message calls it.
    pub label: String,
    /// Its name in an archive.
    pub file_name: String,
    pub bytes: Vec<u8>,
    pub kind: ObjectKind,
    /// Whether it may use or define more than `symbols`: it is a linker script, or is for
    /// link-time optimisation.
    pub is_opaque: bool,
    pub symbols: Vec<Symbol>,
    /// The signatures of its version marks.
    pub versions: Vec<String>,
}

/// How a linker treats an object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ObjectKind {
    Relocatable,
    /// In an archive, and linked only if it is needed.
    Member,
    SharedLibrary,
}

/// A symbol that an object defines for others, or needs from them.
pub struct Symbol {
    pub name: String,
    pub is_defined: bool,
    pub binding: Binding,
}

/// Whether another definition of a symbol replaces this one, or clashes with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Global,
    /// Also a common symbol.
    Weak,
}

impl Object {
    /// Reads an object that the code generator made.
    pub fn of_program(label: String, bytes: Vec<u8>, target: Target) -> Result<Self, Error> {
        Self::parse(label, "program.o".to_owned(), bytes, ObjectKind::Relocatable, target)
    }

    fn parse(
        label: String,
        file_name: String,
        bytes: Vec<u8>,
        kind: ObjectKind,
        target: Target,
    ) -> Result<Self, Error> {
        let mut object = Self {
            label,
            file_name,
            bytes,
            kind,
            is_opaque: false,
            symbols: Vec::new(),
            versions: Vec::new(),
        };
        let Ok(file) = object::File::parse(&*object.bytes) else {
            // The linker may know it: LLVM bitcode, or a script that stands for a library.
            object.is_opaque = object.bytes.starts_with(b"BC\xC0\xDE")
                || kind == ObjectKind::Member
                || object.file_name.ends_with(".so") && object.bytes.is_ascii();
            return if object.is_opaque {
                Ok(object)
            } else {
                Err(Error::NotAnObject { object: object.label })
            };
        };
        let processor = processor_name(file.architecture());
        if processor != processor_name(architecture(target)) {
            return Err(Error::WrongTarget { object: object.label, processor });
        }
        if file.kind() == object::ObjectKind::Dynamic {
            object.kind = ObjectKind::SharedLibrary;
        }
        let table =
            if object.kind == ObjectKind::SharedLibrary { file.dynamic_symbols() } else { file.symbols() };
        let visible = table.filter(|symbol| symbol.is_global()).filter_map(|symbol| {
            let binding =
                if symbol.is_weak() || symbol.is_common() { Binding::Weak } else { Binding::Global };
            Some(Symbol { name: symbol.name().ok()?.to_owned(), is_defined: !symbol.is_undefined(), binding })
        });
        object.symbols = visible.collect();
        let groups = file.comdats().filter_map(|group| group.name().ok());
        object.versions = groups.filter(|name| versions::is_signature(name)).map(str::to_owned).collect();
        object.is_opaque = object.definition("__gnu_lto_slim").is_some();
        Ok(object)
    }

    /// Whether it is one of the runtime's, in a static library that this or an earlier release made.
    pub(super) fn is_from_runtime(&self) -> bool {
        let folder = self.file_name.strip_prefix("ferrule_").and_then(|rest| rest.split_once('_'));
        // A board's own `ferrule_bare_port.c` has such a name too.
        let is_runtimes = |Symbol { name, binding, .. }: &Symbol| {
            *binding == Binding::Weak
                || name.starts_with("__")
                || name.starts_with("ferrule_") && !name.starts_with(overrides::PORT_PREFIX)
        };
        self.kind == ObjectKind::Member
            && matches!(folder, Some(("core" | "data" | "posix" | "bare", _)))
            && self.definitions().all(is_runtimes)
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(|symbol| symbol.is_defined)
    }

    pub(super) fn definition(&self, name: &str) -> Option<Binding> {
        self.definitions().find(|symbol| symbol.name == name).map(|symbol| symbol.binding)
    }

    pub(super) fn undefined(&self) -> impl Iterator<Item = &str> {
        let needed =
            self.symbols.iter().filter(|symbol| !symbol.is_defined && symbol.binding == Binding::Global);
        needed.map(|symbol| symbol.name.as_str())
    }

    pub(super) fn needs(&self, name: &str) -> bool {
        self.undefined().any(|each| each == name)
    }
}

fn architecture(target: Target) -> Architecture {
    match target.architecture() {
        types::Architecture::X86_64 => Architecture::X86_64,
        types::Architecture::Aarch64 => Architecture::Aarch64,
        _ => Architecture::Arm,
    }
}

fn processor_name(architecture: Architecture) -> String {
    match architecture {
        Architecture::Arm => "32-bit ARM".to_owned(),
        other => format!("{other:?}").to_lowercase(),
    }
}

/// The objects, and each member of the archives.
pub fn read_objects(files: &[PathBuf], target: Target) -> Result<Vec<Object>, Error> {
    let mut objects = Vec::new();
    for path in files {
        let bytes = read(path)?;
        if let Ok(archive) = ArchiveFile::parse(&*bytes) {
            objects.extend(members(path, archive, &bytes, target)?);
        } else {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            objects.push(Object::parse(
                format!("`{}`", path.display()),
                name,
                bytes,
                ObjectKind::Relocatable,
                target,
            )?);
        }
    }
    Ok(objects)
}

/// The members of the runtime's archive.
pub fn runtime_members(runtime: &[u8], target: Target) -> Result<Vec<Object>, Error> {
    let path = Path::new("libferrule_rt.a");
    members(path, ArchiveFile::parse(runtime).map_err(|_| damaged(path))?, runtime, target)
}

fn members(
    path: &Path,
    archive: ArchiveFile<'_>,
    bytes: &[u8],
    target: Target,
) -> Result<Vec<Object>, Error> {
    let read_member = |member: object::Result<object::read::archive::ArchiveMember<'_>>| {
        let member = member.map_err(|_| damaged(path))?;
        let member_path = Path::new(std::ffi::OsStr::from_bytes(member.name()));
        let contents = if member.is_thin() {
            read(&path.with_file_name("").join(member_path))?
        } else {
            member.data(bytes).map_err(|_| damaged(path))?.to_vec()
        };
        let name = member_path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Object::parse(format!("`{}({name})`", path.display()), name, contents, ObjectKind::Member, target)
    };
    archive.members().map(read_member).collect()
}

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    fs::read(path).map_err(|error| Error::Io { verb: "read", path: path.to_owned(), error })
}

fn damaged(path: &Path) -> Error {
    Error::NotAnObject { object: format!("`{}`", path.display()) }
}

/// The objects, and the archive members that they or `roots` lead to.
pub fn resolve<'a>(objects: impl Iterator<Item = &'a Object>, roots: &[&str]) -> Vec<&'a Object> {
    let (members, mut linked): (Vec<_>, Vec<_>) =
        objects.partition(|object| object.kind == ObjectKind::Member);
    if members.is_empty() {
        return linked;
    }
    let names = |object: &'a Object| object.definitions().map(|symbol| symbol.name.as_str());
    // Reversed, so that the first definition is the one that stays.
    let providers: FxHashMap<&str, &Object> =
        members.iter().rev().flat_map(|&member| names(member).map(move |name| (name, member))).collect();
    let mut defined: FxHashSet<&str> = linked.iter().flat_map(|object| names(object)).collect();
    let mut needed: Vec<&str> = linked.iter().flat_map(|object| object.undefined()).collect();
    // Each of `roots` is an alternative to those before it.
    needed.extend(roots.iter().find(|name| defined.contains(*name) || providers.contains_key(*name)));
    while let Some(name) = needed.pop() {
        if let Some(&member) = providers.get(name).filter(|_| !defined.contains(name)) {
            defined.extend(names(member));
            needed.extend(member.undefined());
            linked.push(member);
        }
    }
    linked
}

/// Finds Structured Text that was compiled twice. The linker reports C's duplicates.
pub fn check_duplicates(linked: &[&Object]) -> Result<(), Error> {
    let mut owners = FxHashMap::default();
    for object in linked.iter().filter(|object| object.kind == ObjectKind::Relocatable) {
        let strong = object.definitions().filter(|symbol| symbol.binding == Binding::Global);
        for symbol in strong.filter(|symbol| symbol.name.starts_with("st_")) {
            if let Some(first) = owners.insert(symbol.name.as_str(), &object.label) {
                return Err(Error::Duplicate {
                    symbol: symbol.name.clone(),
                    objects: [first.clone(), object.label.clone()],
                });
            }
        }
    }
    Ok(())
}
