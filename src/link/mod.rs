//! From objects to executables and libraries: through the target's C driver, or by ourselves.

mod archive;
mod complaints;
mod merge;
mod objects;
mod toolchain;
mod versions;

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::{fs, io};

pub use archive::static_library;
pub use merge::merge;
use objects::Strength;
pub use objects::{Object, read_objects};
pub use toolchain::{CommandLine, Toolchain};
pub use versions::{Conflict, version_marks};

use crate::types::Target;

pub struct Options {
    pub target: Target,
    /// The triple as a vendor spells it, whose `PREFIX-gcc` links if it is installed.
    pub tool_prefix: Option<String>,
    pub linker: Option<CommandLine>,
    pub sysroot: Option<PathBuf>,
    pub library_folders: Vec<PathBuf>,
    pub libraries: Vec<OsString>,
    pub arguments: Vec<OsString>,
    pub is_static: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Executable,
    SharedLibrary,
}

/// Each `object` is an [`Object::label`].
pub enum Error {
    Io { verb: &'static str, path: PathBuf, error: io::Error },
    NotAnObject { object: String },
    WrongTarget { object: String, processor: String },
    NotArchivable { object: String },
    Archive(io::Error),
    NoLinker { program: String, error: io::Error },
    NotADriver { program: String },
    NoSysroot { path: PathBuf },
    NoCLibrary { missing: String },
    NoLibrary { name: String },
    Versions(Vec<Conflict>),
    NothingToRun,
    SeveralPrograms { objects: [String; 2] },
    Duplicate { symbol: String, objects: [String; 2] },
    Undefined(Vec<Undefined>),
    Failed { program: String, output: String },
}

pub struct Undefined {
    pub symbol: String,
    /// An object that needs it, if one is known.
    pub user: Option<String>,
}

pub struct Linked {
    pub path: PathBuf,
    /// What the linker had to say, though it succeeded.
    pub warnings: String,
}

/// The runtime's `main` calls the first, and its own version of that scans the second.
const ENTRY: &str = "ferrule_entry";
const CONFIGURATION: &str = "ferrule_configuration";

/// One link through the C driver.
pub struct Linker<'a> {
    options: &'a Options,
    product: Product,
    files: &'a [PathBuf],
    /// What is in `files`.
    given: Vec<Object>,
    /// The objects that were made from the sources.
    program: Vec<Object>,
}

impl<'a> Linker<'a> {
    pub fn new(options: &'a Options, product: Product, files: &'a [PathBuf]) -> Result<Self, Error> {
        match &options.sysroot {
            Some(path) if !path.is_dir() => return Err(Error::NoSysroot { path: path.clone() }),
            // Debian's gcc would quietly take this machine's libraries instead.
            Some(path) if !["lib", "lib64", "usr"].iter().any(|folder| path.join(folder).is_dir()) => {
                return Err(Error::NoCLibrary { missing: "lib".to_owned() });
            }
            _ => {}
        }
        Ok(Self { options, product, files, given: read_objects(files, options.target)?, program: Vec::new() })
    }

    /// Whether the linker may read objects that we do not.
    fn has_unseen_objects(&self) -> bool {
        let is_system = |name: &OsString| ["c", "m", "dl", "rt", "pthread"].iter().any(|each| name == each);
        !self.options.arguments.is_empty()
            || !self.options.libraries.iter().all(is_system)
            || self
                .options
                .linker
                .as_ref()
                .is_some_and(|linker| linker.arguments.iter().any(|each| !each.starts_with('-')))
            || self.given.iter().any(|object| object.is_opaque)
    }

    pub fn has_other_objects(&self) -> bool {
        !self.files.is_empty() || self.has_unseen_objects()
    }

    /// The symbols that other objects use or also define, or `None` if that cannot be known.
    pub fn symbols_used_outside(&self) -> Option<HashSet<String>> {
        let symbols = self.given.iter().flat_map(|object| &object.symbols);
        (self.product == Product::Executable && !self.has_unseen_objects())
            .then(|| symbols.map(|symbol| symbol.name.clone()).collect())
    }

    pub fn add_program(&mut self, label: &str, parts: Vec<Vec<u8>>) -> Result<(), Error> {
        for bytes in parts {
            self.program.push(Object::of_program(label.to_owned(), bytes, self.options.target)?);
        }
        Ok(())
    }

    /// Links in `folder`, which is the caller's to remove.
    pub fn link(&self, runtime: &[u8], folder: &Path) -> Result<Linked, Error> {
        let linked = objects::linked(self.program.iter().chain(&self.given), &["main", ENTRY, CONFIGURATION]);
        versions::check(&linked)?;
        objects::check_duplicates(&linked)?;
        if self.product == Product::Executable {
            self.check_entry(&linked)?;
        }

        let write = |name: &str, bytes: &[u8]| {
            let path = folder.join(name);
            fs::write(&path, bytes).map(|()| path.clone()).map_err(|error| Error::Io {
                verb: "write",
                path,
                error,
            })
        };
        let parts = self
            .program
            .iter()
            .enumerate()
            .map(|(index, part)| write(&format!("program{index}.o"), &part.bytes));
        let mut files = parts.collect::<Result<Vec<_>, _>>()?;
        // A leading `-` or `@` would make a file an option.
        files.extend(self.files.iter().map(|file| Path::new(".").join(file)));
        let job = toolchain::Job {
            product: self.product,
            files,
            runtime: write("libferrule_rt.a", runtime)?,
            wanted: self.wanted_from_archives(runtime, &linked)?,
            output: folder.join("program"),
        };

        let mut command = job.command(self.options);
        // We read its messages, and remove its temporary files with ours.
        command.env("LC_ALL", "C").env("TMPDIR", folder).stdin(Stdio::null());
        let program = command.get_program().to_string_lossy().into_owned();
        let ended = command.output().map_err(|error| Error::NoLinker { program: program.clone(), error })?;
        let said = String::from_utf8_lossy(&[ended.stdout, ended.stderr].concat())
            .replace(&format!("{}/", folder.display()), "");
        if ended.status.success() {
            return Ok(Linked { path: job.output, warnings: said });
        }
        let output = if said.trim().is_empty() { ended.status.to_string() } else { said };
        if complaints::refuses_driver_options(&output) {
            return Err(Error::NotADriver { program });
        }
        Err(complaints::interpret(&output, &linked).unwrap_or(Error::Failed { program, output }))
    }

    fn check_entry(&self, linked: &[&Object]) -> Result<(), Error> {
        let definitions = |name: &'static str| {
            linked.iter().filter_map(move |object| Some((object, object.definition(name)?)))
        };
        if definitions("main").chain(definitions(ENTRY)).next().is_some() {
            return Ok(());
        }
        let scans: Vec<_> = definitions(CONFIGURATION).collect();
        match scans[..] {
            [] if !self.has_unseen_objects() => Err(Error::NothingToRun),
            // A lone PROGRAM's is weak, so the linker would run the first and say nothing.
            [(first, _), (second, _), ..]
                if scans.iter().all(|(_, strength)| *strength == Strength::Weak) =>
            {
                Err(Error::SeveralPrograms { objects: [first.label.clone(), second.label.clone()] })
            }
            _ => Ok(()),
        }
    }

    fn wanted_from_archives(&self, runtime: &[u8], linked: &[&Object]) -> Result<Vec<String>, Error> {
        if self.product == Product::Executable {
            // Or the runtime's `main` would find the runtime's own entry before an archive's.
            let has_entry = linked.iter().any(|object| object.definition(ENTRY).is_some());
            return Ok(Vec::from_iter(has_entry.then(|| ENTRY.to_owned())));
        }
        // A shared library offers the host's API, though nothing in it may call that.
        let members = objects::runtime_members(runtime, self.options.target)?;
        let words: HashSet<&str> =
            crate::runtime::HEADER.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').collect();
        let defined =
            members.iter().flat_map(|member| member.definitions()).map(|symbol| symbol.name.as_str());
        // The scan functions would leave a library that has no configuration unloadable.
        let is_complete = |name: &&str| {
            let pulled = objects::linked(members.iter(), &[name]);
            linked.iter().any(|object| object.definition(CONFIGURATION).is_some())
                || !pulled.iter().any(|member| member.needs(CONFIGURATION))
        };
        let offered = defined.filter(|name| name.starts_with("ferrule_") && words.contains(name));
        Ok(offered.filter(is_complete).map(str::to_owned).collect())
    }
}
