//! From objects to executables and libraries: through the target's C driver, or by ourselves.

mod archive;
mod command;
mod linker_output;
mod lto;
mod merge;
mod objects;
mod overrides;
mod toolchain;
mod versions;

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{fs, io};

pub use archive::static_library;
pub use lto::add_bitcode;
pub use merge::merge;
use objects::Binding;
pub use objects::{Object, read_objects};
pub use overrides::refer_to_port;
pub use toolchain::{CommandLine, Toolchain};
pub use versions::{Conflict, version_marks};

use crate::runtime;
use crate::types::{CortexM, Target};

/// What the command line says about linking.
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

/// What a link makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputKind {
    Executable,
    SharedLibrary,
}

/// Why a link failed, for the driver to word. Each `object` is an [`Object::label`].
pub enum Error {
    Io {
        verb: &'static str,
        path: PathBuf,
        error: io::Error,
    },
    NotAnObject {
        object: String,
    },
    WrongTarget {
        object: String,
        processor: String,
    },
    NotArchivable {
        object: String,
    },
    Archive(io::Error),
    NoLinker {
        program: String,
        error: io::Error,
    },
    NotADriver {
        program: String,
    },
    NoSysroot {
        path: PathBuf,
    },
    NoCLibrary {
        missing: String,
    },
    NoLibrary {
        name: String,
    },
    /// Some objects pass reals in the FPU's registers and some do not; `line` is the linker's.
    FloatAbi {
        line: String,
    },
    Versions(Vec<Conflict>),
    NothingToRun,
    SeveralPrograms {
        objects: [String; 2],
    },
    Duplicate {
        symbol: String,
        objects: [String; 2],
    },
    Undefined(Vec<Undefined>),
    Failed {
        program: String,
        output: String,
    },
    /// An object that we made cannot be rewritten, which is our bug.
    Internal(String),
}

impl Error {
    fn internal(error: Box<dyn std::error::Error>) -> Self {
        Self::Internal(error.to_string())
    }
}

/// A symbol that nothing defines.
pub struct Undefined {
    pub symbol: String,
    /// An object that needs it, if one is known.
    pub user: Option<String>,
}

/// The result of a link.
pub struct Linked {
    pub path: PathBuf,
    /// What the linker had to say, though it succeeded.
    pub warnings: String,
}

/// Runs a command to its end, and returns its status and all that it printed.
pub type RunCommand<'a> = &'a dyn Fn(&mut Command) -> io::Result<(ExitStatus, Vec<u8>)>;

/// The runtime's `main` calls the first, and its own version of that scans the second.
const ENTRY: &str = "ferrule_entry";
const CONFIGURATION: &str = "ferrule_configuration";

/// Whether `-l name` is a part of the C library.
fn is_c_library(name: &OsString) -> bool {
    ["c", "m", "dl", "rt", "pthread"].iter().any(|each| name == each)
}

/// One link through the C driver.
pub struct Linker<'a> {
    options: &'a Options,
    cortex_m: Option<CortexM>,
    output: OutputKind,
    files: &'a [PathBuf],
    /// What is in `files`.
    inputs: Vec<Object>,
    /// The objects that were made from the sources.
    program: Vec<Object>,
    /// After [`Self::export_all`]: the symbols that stay though nothing uses them.
    exported: Option<Vec<String>>,
    is_measured: bool,
    /// With `--lto`: the numbers, among all the objects, of those that `optimized` stands for.
    replaced: HashSet<usize>,
    optimized: Vec<Vec<u8>>,
    /// Our own options for the linker itself.
    flags: Vec<OsString>,
}

impl<'a> Linker<'a> {
    /// Reads `files`, the objects and libraries that the user gave.
    pub fn new(
        options: &'a Options,
        cortex_m: Option<CortexM>,
        output: OutputKind,
        files: &'a [PathBuf],
    ) -> Result<Self, Error> {
        match &options.sysroot {
            Some(path) if !path.is_dir() => return Err(Error::NoSysroot { path: path.clone() }),
            // Debian's gcc would quietly take this machine's libraries instead.
            Some(path) if !["lib", "lib64", "usr"].iter().any(|folder| path.join(folder).is_dir()) => {
                return Err(Error::NoCLibrary { missing: "lib".to_owned() });
            }
            _ => {}
        }
        let inputs = read_objects(files, options.target)?;
        Ok(Self {
            options,
            cortex_m,
            output,
            files,
            inputs,
            program: Vec::new(),
            exported: None,
            is_measured: false,
            replaced: HashSet::new(),
            optimized: Vec::new(),
            flags: Vec::new(),
        })
    }

    /// Whether the linker may read objects that we do not.
    fn has_unseen_objects(&self) -> bool {
        let names_files = |linker: &CommandLine| linker.arguments.iter().any(|each| !each.starts_with('-'));
        !self.options.arguments.is_empty()
            || !self.options.libraries.iter().all(is_c_library)
            || self.options.linker.as_ref().is_some_and(names_files)
            || self.inputs.iter().any(|object| object.is_opaque)
    }

    /// Whether anything but the sources, the runtime and the C library is linked.
    pub fn has_other_objects(&self) -> bool {
        !self.files.is_empty() || self.has_unseen_objects()
    }

    /// The symbols that other objects use or also define, or `None` if that cannot be known.
    pub fn symbols_used_outside(&self) -> Option<HashSet<String>> {
        let symbols = self.inputs.iter().flat_map(|object| &object.symbols);
        self.sees_every_use().then(|| symbols.map(|symbol| symbol.name.clone()).collect())
    }

    fn sees_every_use(&self) -> bool {
        self.output == OutputKind::Executable && self.exported.is_none() && !self.has_unseen_objects()
    }

    /// Adds the objects that were compiled from the sources, which messages call `label`.
    pub fn add_program(&mut self, label: &str, parts: Vec<Vec<u8>>) -> Result<(), Error> {
        for bytes in parts {
            self.program.push(Object::of_program(label.to_owned(), bytes, self.options.target)?);
        }
        Ok(())
    }

    /// Gives a shared library the name by which its users will look for it.
    pub fn set_soname(&mut self, name: OsString) {
        self.flags.extend(["-soname".into(), name]);
    }

    /// Leaves every symbol open to code that is not part of this link, and keeps `roots`: the
    /// functions of a library, in an output that will not be run.
    pub fn export_all(&mut self, roots: &[String]) {
        // With something to keep there is nothing to run, so any function will do for the start-up code.
        self.flags.extend(roots.first().map(|root| format!("--defsym={ENTRY}={root}").into()));
        self.exported = Some(roots.to_vec());
    }

    /// Makes the output for `ferrule size` to read, which changes the size of nothing that is loaded.
    pub fn prepare_for_measuring(&mut self) {
        self.is_measured = true;
    }

    /// Lets the sources' uses of these symbols stay unresolved, in an output that will not be run.
    pub fn allow_undefined(&mut self, symbols: &[&str]) -> Result<(), Error> {
        for bytes in self.program.iter_mut().map(|part| &mut part.bytes).chain(&mut self.optimized) {
            *bytes = merge::with_weak_references(bytes, symbols).map_err(Error::internal)?;
        }
        Ok(())
    }

    /// Whether the given objects and libraries have a `main` or a configuration, as far as we can see.
    pub fn has_entry(&self) -> bool {
        let in_libraries = overrides::library_members(self.options).0;
        let mut objects = self.inputs.iter().chain(&in_libraries).filter(|object| !object.is_from_runtime());
        objects
            .any(|object| ["main", ENTRY, CONFIGURATION].iter().any(|name| object.definition(name).is_some()))
    }

    fn objects(&self) -> impl Iterator<Item = &Object> {
        self.program.iter().chain(&self.inputs)
    }

    /// The objects that the linker will take, if they go together.
    fn checked_objects(&self) -> Result<Vec<&Object>, Error> {
        let linked = objects::resolve(self.objects(), &["main", ENTRY, CONFIGURATION]);
        versions::check(&linked)?;
        objects::check_duplicates(&linked)?;
        if self.output == OutputKind::Executable && self.exported.as_ref().is_none_or(Vec::is_empty) {
            self.check_entry(&linked)?;
        }
        Ok(linked)
    }

    /// Links in `folder`, which is the caller's to remove.
    pub fn link(&self, folder: &Path, run: RunCommand<'_>) -> Result<Linked, Error> {
        let linked = self.checked_objects()?;
        let job = self.write_job(folder, &linked)?;

        let mut command = job.command(self.options);
        // We read its messages, and remove its temporary files with ours.
        command.env("LC_ALL", "C").env("TMPDIR", folder);
        let program = command.get_program().to_string_lossy().into_owned();
        let (status, printed) =
            run(&mut command).map_err(|error| Error::NoLinker { program: program.clone(), error })?;
        let printed = String::from_utf8_lossy(&printed).replace(&format!("{}/", folder.display()), "");
        if status.success() {
            return Ok(Linked { path: job.output, warnings: printed });
        }
        let output = if printed.trim().is_empty() { status.to_string() } else { printed };
        if linker_output::rejects_driver_options(&output) {
            return Err(Error::NotADriver { program });
        }
        Err(linker_output::diagnose(&output, &linked).unwrap_or(Error::Failed { program, output }))
    }

    /// Puts what is only in memory into `folder`.
    fn write_job(&self, folder: &Path, linked: &[&Object]) -> Result<command::Job, Error> {
        let write = |name: &str, bytes: &[u8]| {
            let path = folder.join(name);
            fs::write(&path, bytes).map_err(|error| Error::Io {
                verb: "write",
                path: path.clone(),
                error,
            })?;
            Ok(path)
        };
        let archive = runtime::archive(self.options.target, self.cortex_m);
        let runtime = objects::runtime_members(archive, self.options.target)?;

        let mut objects = Vec::new();
        let kept = self.program.iter().enumerate().filter(|(number, _)| !self.replaced.contains(number));
        for (index, part) in kept.map(|(_, part)| &part.bytes).chain(&self.optimized).enumerate() {
            objects.push(write(&format!("program{index}.o"), part)?);
        }
        let (in_libraries, has_unread_archives) = overrides::library_members(self.options);
        let all: Vec<&Object> = self.program.iter().chain(&self.inputs).chain(&in_libraries).collect();
        for (index, member) in overrides::members(&all, &runtime, self.output).into_iter().enumerate() {
            objects.push(write(&format!("port{index}-{}", member.file_name), &member.bytes)?);
        }
        if has_unread_archives || self.inputs.iter().any(|object| object.is_opaque) {
            objects.push(write("port-references.o", &overrides::port_references(&runtime)?)?);
        }
        Ok(command::Job {
            kind: self.output,
            cortex_m: self.cortex_m,
            objects,
            // A leading `-` or `@` would make a file an option.
            files: self
                .files
                .iter()
                .filter(|file| !self.is_replaced(file))
                .map(|file| Path::new(".").join(file))
                .collect(),
            runtime: write("libferrule_rt.a", archive)?,
            roots: [self.roots(&runtime, linked), self.exported.clone().unwrap_or_default()].concat(),
            flags: self.flags.clone(),
            is_measured: self.is_measured,
            output: folder.join("program"),
        })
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
            [(first, _), (second, _), ..] if scans.iter().all(|(_, binding)| *binding == Binding::Weak) => {
                Err(Error::SeveralPrograms { objects: [first.label.clone(), second.label.clone()] })
            }
            _ => Ok(()),
        }
    }

    /// The symbols to take from the archives, whether or not anything uses them.
    fn roots(&self, runtime: &[Object], linked: &[&Object]) -> Vec<String> {
        let is_defined = |name| linked.iter().any(|object| object.definition(name).is_some());
        if self.output == OutputKind::Executable {
            // Or the runtime's `main` would find the runtime's own entry before an archive's.
            return Vec::from_iter(is_defined(ENTRY).then(|| ENTRY.to_owned()));
        }
        // A shared library exports the host's API, though nothing in it may call that.
        let words: HashSet<&str> =
            runtime::HEADER.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').collect();
        let defined =
            runtime.iter().flat_map(|member| member.definitions()).map(|symbol| symbol.name.as_str());
        // The scan functions would leave a library that has no configuration unloadable.
        let is_complete = |name: &&str| {
            is_defined(CONFIGURATION)
                || !objects::resolve(runtime.iter(), &[name]).iter().any(|member| member.needs(CONFIGURATION))
        };
        let exported = defined.filter(|name| name.starts_with("ferrule_") && words.contains(name));
        exported.filter(is_complete).map(str::to_owned).collect()
    }
}
