//! Writes results. A file is replaced whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use super::Failure;
use super::cleanup::Temporary;

/// A file to write.
pub struct File<'a> {
    /// `-` is standard output.
    pub path: &'a Path,
    pub contents: &'a [u8],
    pub is_executable: bool,
}

impl<'a> File<'a> {
    /// One that is not executable.
    pub fn data(path: &'a Path, contents: &'a [u8]) -> Self {
        Self { path, contents, is_executable: false }
    }

    /// Writes the contents beside the file. There is nothing to replace if it is a device or a pipe.
    fn stage(&self) -> io::Result<Option<(Temporary, PathBuf)>> {
        let existing = fs::metadata(self.path).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::Error::other("it is a folder"));
        }
        let is_descriptor =
            ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|at| self.path.starts_with(at));
        if is_standard_output(self.path) || existing.is_some_and(|file| is_descriptor || !file.is_file()) {
            return Ok(None);
        }
        // Through a symbolic link, the file that it points to is replaced.
        let destination = fs::canonicalize(self.path).or_else(|_| std::path::absolute(self.path))?;
        let mode = fs::Permissions::from_mode(if self.is_executable { 0o777 } else { 0o666 });
        let staged = Temporary::create(|| {
            let folder = destination.parent().unwrap_or(&destination);
            let file = tempfile::Builder::new().prefix(".ferrule-").permissions(mode).tempfile_in(folder);
            // The error's own text would name the temporary file.
            Ok(file.map_err(|error| io::Error::from(error.kind()))?.keep()?.1)
        })?;
        fs::OpenOptions::new().write(true).open(staged.path())?.write_all(self.contents)?;
        Ok(Some((staged, destination)))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        match self.path.parent() {
            Some(folder) if error.kind() == io::ErrorKind::NotFound && !folder.join(".").exists() => {
                let reason = format!("there is no folder `{}`", folder.display());
                Failure::io("write", self.path, &io::Error::other(reason))
            }
            _ if error.kind() == io::ErrorKind::NotFound => {
                Failure::io("write", self.path, &io::Error::other("no file can be made there"))
            }
            _ => Failure::io("write", self.path, error),
        }
    }
}

/// Whether `path` is `-`.
pub fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Replaces the files in order, once all of their contents are on the disk.
pub fn write_all(files: &[File<'_>]) -> Result<(), Failure> {
    let staged = files.iter().map(|file| file.stage().map_err(|error| file.failure(&error)));
    for (file, staged) in files.iter().zip(staged.collect::<Result<Vec<_>, _>>()?) {
        let written = match staged {
            Some((temporary, destination)) => fs::rename(temporary.path(), destination),
            None if is_standard_output(file.path) => Ok(print(file.contents)?),
            None => fs::OpenOptions::new()
                .append(true)
                .open(file.path)
                .and_then(|mut to| to.write_all(file.contents)),
        };
        written.map_err(|error| file.failure(&error))?;
    }
    Ok(())
}

/// Replaces a user's own file, which keeps its permissions and, as far as we may give it, its owner.
pub fn rewrite(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    let file = File::data(path, contents);
    let replace = || {
        let old = fs::metadata(path)?;
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        let (staged, destination) =
            file.stage()?.ok_or_else(|| io::Error::other("it is not a plain file"))?;
        let _ = std::os::unix::fs::chown(staged.path(), Some(old.uid()), Some(old.gid()));
        fs::set_permissions(staged.path(), old.permissions())?;
        // Unlike a build's output, a source cannot be made again after a power cut.
        fs::File::open(staged.path())?.sync_all()?;
        fs::rename(staged.path(), destination)
    };
    replace().map_err(|error| file.failure(&error))
}

/// Makes a folder and those above it, unless they exist.
pub fn create_folder(folder: &Path) -> Result<(), Failure> {
    fs::create_dir_all(folder).map_err(|error| Failure::io("make the folder", folder, &error))
}

/// Writes to standard output. A reader that has stopped listening, such as `head`, is no error.
pub fn print(contents: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(contents).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write to standard output: {}", super::failure::reason(&error))))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error in one call, so that the messages of parallel builds do not mix.
pub fn print_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
