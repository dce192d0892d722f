//! Reads the sources, and for each TwinCAT project the objects that it lists.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::inputs::{self, Inputs};
use super::{Failure, Options, failure};
use crate::diagnostics::Diagnostic;
use crate::source::{self, Origin, Sources};
use crate::twincat::{self, Object, Overrides, ProjectFile, Solution};

/// Adds each text of `inputs` to the sources, and each project's objects to both. Gives the
/// libraries' parameters, and what is wrong with TwinCAT's files.
pub(super) fn read_texts(
    inputs: &mut Inputs,
    sources: &mut Sources,
    options: &Options,
    tests: bool,
) -> Result<(Vec<Overrides>, Vec<Diagnostic>), Failure> {
    let mut solution = Solution::new(options.defines.clone(), tests);
    let defines = Arc::new(options.defines.clone());
    for (path, origin) in std::mem::take(&mut inputs.texts) {
        let (name, text) = (path.display().to_string(), source::decode(&inputs::read_source(&path)?));
        inputs.texts.push((path.clone(), origin));
        if twincat::is_project(&path) {
            read_project(&path, text, origin, inputs, sources, &mut solution);
        } else if twincat::is_object(&path) {
            solution.add_object(sources, name, Object::read(text), origin, None);
        } else {
            let file = sources.add(name, text, origin);
            sources.file_mut(file).defines = Arc::clone(&defines);
        }
    }
    Ok(solution.finish(sources))
}

fn read_project(
    path: &Path,
    xml: String,
    origin: Origin,
    inputs: &mut Inputs,
    sources: &mut Sources,
    solution: &mut Solution,
) {
    let mut project = ProjectFile::read(xml, &path.file_stem().unwrap_or_default().to_string_lossy());
    let folder = path.parent().unwrap_or(Path::new(""));
    let items: Vec<_> = project.items.par_iter().map(|item| read_item(folder, &item.path)).collect();
    let mut objects = Vec::new();
    for (index, item) in items.into_iter().enumerate() {
        match item {
            Ok(object) => objects.push(object),
            Err(reason) => project.lacks(index, reason),
        }
    }
    let member = solution.add_project(sources, path.display().to_string(), project, origin);
    for (path, metadata, object) in objects {
        solution.add_object(sources, path.display().to_string(), object, origin, Some(member));
        inputs.add_item(path, &metadata, origin);
    }
}

fn read_item(folder: &Path, item: &str) -> Result<(PathBuf, fs::Metadata, Object), String> {
    let exact = folder.join(item);
    let path = if exact.exists() { exact } else { in_any_case(folder, item).unwrap_or(exact) };
    let metadata = fs::metadata(&path).map_err(|error| failure::reason(&error))?;
    if !metadata.is_file() {
        return Err("it is not a regular file".to_owned());
    }
    let bytes = inputs::read_source(&path).map_err(|_| "it is unreadable, or larger than 64 MiB")?;
    Ok((path, metadata, Object::read(source::decode(&bytes))))
}

/// The file that Windows, which ignores letter case, would find.
fn in_any_case(folder: &Path, item: &str) -> Option<PathBuf> {
    item.split('/').try_fold(folder.to_owned(), |folder, part| {
        if folder.join(part).exists() {
            return Some(folder.join(part));
        }
        let names = fs::read_dir(Path::new(".").join(&folder)).ok()?.flatten().map(|entry| entry.file_name());
        let same = names.filter(|name| name.to_string_lossy().to_lowercase() == part.to_lowercase());
        same.min().map(|name| folder.join(name))
    })
}
