//! Finds the files that the command line names, and reads them.

use std::fs;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{Failure, Options};
use crate::source::{self, Origin};
use crate::twincat;

const MAX_FILE_SIZE: u64 = 64 << 20;

/// The files of one command.
#[derive(Default)]
pub struct Inputs {
    /// The sources, then the included files.
    pub texts: Vec<(PathBuf, Origin)>,
    /// Objects and libraries for the linker.
    pub objects: Vec<PathBuf>,
    /// The device and inode of each file and folder so far, as many paths can lead to one.
    seen: FxHashSet<(u64, u64)>,
    /// If it is there, it takes the failures of a folder's entries, which otherwise end the search.
    skipped: Option<Vec<Failure>>,
}

impl Inputs {
    /// Expands the folders, and sorts the files into texts and objects.
    pub fn find(options: &Options) -> Result<Self, Failure> {
        let mut inputs = Self::default();
        for path in &options.sources {
            inputs.add(path, Origin::Source)?;
        }
        if inputs.texts.is_empty() && inputs.objects.is_empty() {
            let folders: Vec<String> =
                options.sources.iter().map(|path| format!("`{}`", path.display())).collect();
            return Err(Failure::new(format!("there are no .st files in {}", folders.join(" or "))));
        }
        for path in &options.includes {
            inputs.add(path, Origin::Included)?;
        }
        Ok(inputs)
    }

    /// Whether there is anything to compile.
    pub fn has_sources(&self) -> bool {
        self.texts.iter().any(|(_, origin)| *origin == Origin::Source)
    }

    /// Refuses an output that would destroy an input, or what looks like a source.
    pub fn protect_from(&self, output: &Path) -> Result<(), Failure> {
        let existing = fs::metadata(output).ok().filter(fs::Metadata::is_file);
        if existing
            .is_some_and(|file| is_source_name(output) || self.seen.contains(&(file.dev(), file.ino())))
        {
            let message =
                format!("the output `{}` would overwrite a source or another input", output.display());
            return Err(Failure::usage(message));
        }
        Ok(())
    }

    /// Adds an object that a project lists.
    pub fn add_item(&mut self, path: PathBuf, metadata: &fs::Metadata, origin: Origin) {
        self.seen.insert((metadata.dev(), metadata.ino()));
        self.texts.push((path, origin));
    }

    fn add(&mut self, path: &Path, origin: Origin) -> Result<(), Failure> {
        let metadata = fs::metadata(path).map_err(|error| Failure::io("read", path, &error))?;
        if !self.seen.insert((metadata.dev(), metadata.ino())) {
            return Ok(());
        }
        if metadata.is_dir() {
            return self.add_folder(path, origin);
        }
        if origin == Origin::Source && is_object_name(path) {
            self.objects.push(path.to_owned());
        } else if has_extension(path, &["c", "cc", "cpp", "cxx", "h"]) {
            return Err(Failure::usage(format!("`{}` is C or C++, not Structured Text", path.display()))
                .help("compile it with `cc -c`, and give the .o file to `ferrule build`"));
        } else {
            self.texts.push((path.to_owned(), origin));
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path, origin: Origin) -> Result<(), Failure> {
        let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = entries.map_err(|error| Failure::io("read", folder, &error))?;
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            // Hidden files are editors' locks and backups, and version control's.
            let is_hidden = entry.file_name().as_bytes().starts_with(b".");
            let path = entry.path();
            if !is_hidden && (is_source_name(&path) || path.is_dir()) {
                match (self.add(&path, origin), &mut self.skipped) {
                    (Err(failure), Some(skipped)) => skipped.push(failure),
                    (outcome, _) => outcome?,
                }
            }
        }
        Ok(())
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|each| found.eq_ignore_ascii_case(each)))
}

fn is_source_name(path: &Path) -> bool {
    has_extension(path, &["st"])
}

fn is_object_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    has_extension(path, &["o", "obj", "a", "so"])
        || name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').ends_with(".so")
}

/// For an editor: the text of each source and included file that can be read, and the first failure.
pub fn read_leniently(options: &Options) -> (Vec<(PathBuf, Origin, String)>, Option<Failure>) {
    let (mut inputs, mut failures) = (Inputs { skipped: Some(Vec::new()), ..Inputs::default() }, Vec::new());
    for (paths, origin) in [(&options.sources, Origin::Source), (&options.includes, Origin::Included)] {
        failures.extend(paths.iter().filter_map(|path| inputs.add(path, origin).err()));
    }
    let mut texts = Vec::new();
    for (path, origin) in inputs.texts {
        if twincat::is_project(&path) || twincat::is_object(&path) {
            let name = path.display();
            failures.push(Failure::new(format!(
                "the language server cannot read TwinCAT's files, such as `{name}`"
            )));
            continue;
        }
        match read_text(&path) {
            Ok(text) => texts.push((path, origin, text)),
            Err(failure) => failures.push(failure),
        }
    }
    (texts, failures.into_iter().chain(inputs.skipped.into_iter().flatten()).next())
}

/// A file's decoded text.
pub fn read_text(path: &Path) -> Result<String, Failure> {
    Ok(source::decode(&read_source(path)?))
}

/// A source's bytes, if there are not too many.
pub fn read_source(path: &Path) -> Result<Vec<u8>, Failure> {
    let unreadable = |error| Failure::io("read", path, &error);
    let file = fs::File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    let mut bytes = Vec::new();
    if size <= MAX_FILE_SIZE {
        bytes.reserve(size as usize + 1);
        // A pipe or a device states no size.
        file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if size.max(bytes.len() as u64) > MAX_FILE_SIZE {
        return Err(Failure::new(format!(
            "`{}` is larger than the limit of 64 MiB for a source file",
            path.display()
        ))
        .help("split it into several files"));
    }
    Ok(bytes)
}
