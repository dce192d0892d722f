//! The files of the program: those on the disk, with the editor's unsaved text in place of theirs.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use lsp_server::Notification;
use rayon::prelude::*;
use serde_json::Value;

use super::{positions, uri};
use crate::check::{self, Analysis};
use crate::diagnostics::Diagnostic;
use crate::driver::{self, Failure, Options};
use crate::source::{self, FileId, Origin, Sources};
use crate::syntax::{self, ast::Module};

/// Gives the options of a command that is run in this folder with no arguments. Without a folder, or if
/// there is no `ferrule.toml`, they are the defaults and name no sources.
pub type Configure = fn(Option<&Path>) -> Result<Options, Failure>;

pub struct Workspace {
    folders: Vec<PathBuf>,
    configure: Configure,
    options: Option<Options>,
    has_project_file: bool,
    on_disk: Vec<DiskFile>,
    /// The disk must be read again.
    is_stale: bool,
    /// What the editor was last told is wrong with the set-up.
    problem: Option<String>,
    /// By [`identity`].
    open: BTreeMap<PathBuf, Document>,
}

struct DiskFile {
    identity: PathBuf,
    path: PathBuf,
    origin: Origin,
    text: String,
}

/// A file that is open in the editor.
pub struct Document {
    uri: String,
    pub text: String,
    version: Value,
}

/// One name for a file, however a URI spells it and whichever link leads to it.
fn identity(uri: &str) -> PathBuf {
    uri::to_path(uri).map_or_else(|| uri.into(), |path| resolved(&path))
}

/// The same whether or not the file is saved yet.
fn resolved(path: &Path) -> PathBuf {
    let in_its_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_its_folder).unwrap_or_else(|| path.to_owned())
}

impl Workspace {
    pub fn new(folders: Vec<PathBuf>, configure: Configure) -> Self {
        Self {
            folders,
            configure,
            options: None,
            has_project_file: false,
            on_disk: Vec::new(),
            is_stale: true,
            problem: None,
            open: BTreeMap::new(),
        }
    }

    fn options(&self) -> &Options {
        self.options.as_ref().expect("`refresh` comes first, and the defaults can always be read")
    }

    pub fn document(&self, uri: &str) -> Option<&Document> {
        self.open.get(&identity(uri))
    }

    /// The URI and the version of each open document.
    pub fn versions(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.open.values().map(|document| (document.uri.as_str(), &document.version))
    }

    /// Takes in what the editor says, and tells whether the program may have changed.
    pub fn apply(&mut self, Notification { method, params }: &Notification) -> bool {
        let given = &params["textDocument"];
        let uri = given["uri"].as_str().unwrap_or_default();
        match method.as_str() {
            "textDocument/didChange" => {
                let Some(document) = self.open.get_mut(&identity(uri)) else { return false };
                params["contentChanges"].as_array().into_iter().flatten().for_each(|it| document.edit(it));
                document.version = given["version"].clone();
                return true;
            }
            "textDocument/didOpen" => {
                let Some(text) = given["text"].as_str().filter(|_| !uri.is_empty()) else { return false };
                let version = given["version"].clone();
                self.open
                    .insert(identity(uri), Document { uri: uri.to_owned(), text: text.to_owned(), version });
            }
            "textDocument/didClose" => drop(self.open.remove(&identity(uri))),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            _ => return false,
        }
        self.is_stale = true;
        true
    }

    /// Reads the disk if it may have changed. Gives what went wrong, unless that was said before.
    pub fn refresh(&mut self) -> Option<String> {
        if !std::mem::take(&mut self.is_stale) {
            return None;
        }
        let problem = self.read().err().map(Failure::into_text);
        let before = std::mem::replace(&mut self.problem, problem.clone());
        problem.filter(|problem| Some(problem) != before.as_ref())
    }

    /// After a mistake in `ferrule.toml`, the last good settings stay.
    fn read(&mut self) -> Result<(), Failure> {
        let first_open = self.open.keys().find(|path| path.is_absolute()).and_then(|path| path.parent());
        let configured = (self.configure)(self.folders.first().map(PathBuf::as_path).or(first_open));
        let (mut options, outcome) = match configured {
            Ok(options) => (options, Ok(())),
            Err(failure) if self.options.is_some() => return Err(failure),
            Err(failure) => ((self.configure)(None)?, Err(failure)),
        };
        self.has_project_file = !options.sources.is_empty();
        if !self.has_project_file {
            options.sources.clone_from(&self.folders);
        }
        let (texts, unreadable) = driver::read_leniently(self.options.insert(options));
        let file = |(path, origin, text): (PathBuf, _, _)| {
            let identity = resolved(&path);
            let climbs = path.components().any(|part| part == Component::ParentDir);
            let path = if climbs { identity.clone() } else { path.components().collect() };
            DiskFile { identity, path, origin, text }
        };
        self.on_disk = texts.into_iter().map(file).collect();
        outcome.and(unreadable.map_or(Ok(()), Err))
    }

    /// Whether a document that the disk does not list is part of the program.
    fn adopts(&self, identity: &Path) -> bool {
        let is_listed =
            |options: &Options| options.sources.iter().any(|it| identity.starts_with(resolved(it)));
        identity.extension().is_none_or(|extension| extension != "toml")
            && (!self.has_project_file || self.options.as_ref().is_some_and(is_listed))
    }
}

impl Document {
    fn edit(&mut self, change: &Value) {
        let Some(new) = change["text"].as_str() else { return };
        let offset = |end: &str| positions::offset(&self.text, &change["range"][end]);
        let (start, end) = offset("start").zip(offset("end")).unwrap_or((0, self.text.len()));
        self.text.replace_range(start..end.max(start), new);
    }
}

/// The workspace's texts with their trees. A file is parsed again only when it changes.
#[derive(Default)]
pub struct Parsed {
    sources: Sources,
    modules: Vec<Module>,
    mistakes: Vec<Vec<Diagnostic>>,
    /// The identity and the URI of each file but the library's.
    names: BTreeMap<FileId, (PathBuf, String)>,
}

impl Parsed {
    pub fn update(&mut self, workspace: &Workspace) {
        let (mut sources, mut names) = (check::library(), BTreeMap::new());
        let decoded = |document: &Document| source::decode(document.text.as_bytes());
        for DiskFile { identity, path, origin, text } in &workspace.on_disk {
            let (uri, text) = match workspace.open.get(identity) {
                Some(document) => (document.uri.clone(), decoded(document)),
                None => (uri::from_path(path), text.clone()),
            };
            names.insert(sources.add(path.display().to_string(), text, *origin), (identity.clone(), uri));
        }
        for (identity, document) in &workspace.open {
            let is_on_disk = workspace.on_disk.iter().any(|file| file.identity.as_os_str() == identity);
            if !is_on_disk && workspace.adopts(identity) {
                let file = sources.add(identity.display().to_string(), decoded(document), Origin::Source);
                names.insert(file, (identity.clone(), document.uri.clone()));
            }
        }

        let defines = Arc::new(workspace.options().defines.clone());
        names.keys().for_each(|&file| sources.file_mut(file).defines = Arc::clone(&defines));

        let old = std::mem::take(self);
        let mut trees = old.sources.iter().zip(old.modules.into_iter().zip(old.mistakes));
        let with_old_tree = sources.iter().map(|(id, file)| {
            (
                id,
                file,
                trees
                    .next()
                    .filter(|((_, old), _)| old.text == file.text && old.defines == file.defines)
                    .map(|(_, tree)| tree),
            )
        });
        let (modules, mistakes) = (with_old_tree.collect::<Vec<_>>().into_par_iter())
            .map(|(id, file, tree)| tree.unwrap_or_else(|| syntax::parse_source(id, file)))
            .unzip();
        *self = Self { sources, modules, mistakes, names };
    }

    /// Checks the program as `ferrule check` does.
    pub fn check(&self, workspace: &Workspace) -> Analysis<'_> {
        let options = workspace.options();
        let mut analysis =
            driver::examine(&self.sources, &self.modules, Vec::new(), self.mistakes.concat(), options, false);
        options.warnings.filter(&self.sources, &mut analysis.diagnostics);
        analysis
    }

    pub fn modules(&self) -> &[Module] {
        &self.modules
    }

    /// The library's files have none.
    pub fn uri(&self, file: FileId) -> Option<&str> {
        self.names.get(&file).map(|(_, uri)| uri.as_str())
    }

    pub fn file(&self, uri: &str) -> Option<FileId> {
        let wanted = identity(uri);
        self.names.iter().find(|(_, (each, _))| each.as_os_str() == wanted).map(|(&file, _)| file)
    }
}
