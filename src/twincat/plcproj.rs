//! A `.plcproj`: the project's names, its items and its references.

use std::ops::Range;
use std::path::Path;

use roxmltree::Node;

use super::object::is_object;
use super::xml::{self, Located, child, children, is_set, text_of};
use crate::diagnostics::ProjectProblem;
use crate::source::Defines;

/// Whether the name is that of a project file.
pub fn is_project(path: &Path) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case("plcproj"))
}

/// What a project file says.
#[derive(Default)]
pub struct ProjectFile {
    pub(super) xml: String,
    /// All that a reference may call it, the title first.
    pub(super) names: Vec<String>,
    pub(super) namespace: String,
    /// What `_AppInfo.ProjectName` is.
    pub(super) name: String,
    pub(super) defines: Defines,
    pub(super) references: Vec<LibraryReference>,
    pub(super) problems: Vec<Located>,
    /// The objects that are not excluded from the build.
    pub items: Vec<Item>,
}

/// An object that a project lists.
pub struct Item {
    /// From the project's folder, with `/` between the parts.
    pub path: String,
    at: Range<usize>,
}

pub(super) struct LibraryReference {
    /// The library's title, and then the placeholder for it.
    pub names: Vec<String>,
    pub namespace: String,
    pub qualified_only: bool,
    pub parameters: Vec<Parameter>,
}

/// A value that a reference gives to one of the library's constants.
pub(super) struct Parameter {
    pub list: Option<String>,
    pub key: String,
    pub value: String,
    pub at: usize,
}

impl ProjectFile {
    /// Reads a file's decoded text. `stem` is its name, for a project that states none.
    pub fn read(xml: String, stem: &str) -> Self {
        let mut project = Self::default();
        match xml::parse(&xml, "Project") {
            Ok(document) => project.take(document.root_element()),
            Err(problem) => project.problems.push(problem),
        }
        project.names.push(stem.to_owned());
        if project.namespace.is_empty() {
            project.namespace = identifier(&project.names[0]);
        }
        Self { xml, ..project }
    }

    /// Notes that an item cannot be read.
    pub fn lacks(&mut self, item: usize, reason: String) {
        let Item { path, at } = &self.items[item];
        self.problems.push((at.clone(), ProjectProblem::MissingItem { path: path.clone(), reason }));
    }

    fn take(&mut self, root: Node) {
        let property = |name| children(root, "PropertyGroup").find_map(|group| text_of(group, name));
        self.names =
            ["Title", "Placeholder", "Name"].into_iter().filter_map(property).map(unescape).collect();
        self.namespace = property("DefaultNamespace").map(identifier).unwrap_or_default();
        self.name = property("Name").map(identifier).unwrap_or_default();
        self.defines = defines(&property("CompilerDefines").map(unescape).unwrap_or_default());

        let entries = |name| children(root, "ItemGroup").flat_map(move |group| children(group, name));
        let is_excluded = |entry: &Node| is_set(*entry, "ExcludeFromBuild");
        let excluded: Vec<String> = entries("Folder")
            .filter(is_excluded)
            .map(|folder| path_of(folder).to_lowercase() + "/")
            .collect();
        for entry in entries("Compile").filter(|entry| !is_excluded(entry)) {
            let path = path_of(entry);
            let is_in_excluded = excluded.iter().any(|folder| path.to_lowercase().starts_with(folder));
            if is_object(Path::new(&path)) && !is_in_excluded {
                let at = entry.attribute_node("Include").map_or(entry.range(), |include| include.range());
                self.items.push(Item { path, at });
            }
        }
        self.references =
            entries("PlaceholderReference").chain(entries("LibraryReference")).map(reference).collect();
    }
}

fn path_of(entry: Node) -> String {
    unescape(entry.attribute("Include").unwrap_or_default()).replace('\\', "/")
}

fn reference(entry: Node) -> LibraryReference {
    // A version and a company follow the title.
    let title = |text: &str| unescape(text.split(',').next().unwrap_or_default().trim());
    let include = entry.attribute("Include").unwrap_or_default();
    let names: Vec<String> =
        text_of(entry, "DefaultResolution").into_iter().chain([include]).map(title).collect();
    let parameters = child(entry, "Parameters").into_iter().flat_map(|list| children(list, "Parameter"));
    let parameter = |node: Node| {
        Some(Parameter {
            list: node.attribute("ListName").map(str::to_owned),
            key: text_of(node, "Key")?.to_owned(),
            value: text_of(node, "Value")?.to_owned(),
            at: child(node, "Value")?.range().start,
        })
    };
    LibraryReference {
        namespace: identifier(text_of(entry, "Namespace").unwrap_or(&names[0])),
        qualified_only: is_set(entry, "QualifiedOnly"),
        parameters: parameters.filter_map(parameter).collect(),
        names,
    }
}

/// Reads `A, B := 'text'`.
fn defines(list: &str) -> Defines {
    let (mut defines, mut is_quoted) = (Defines::default(), false);
    let is_separator = |character| {
        is_quoted ^= character == '\'';
        character == ',' && !is_quoted
    };
    for define in list.split(is_separator) {
        match define.split_once(":=") {
            Some((name, text)) => defines.add(name.trim(), Some(text.trim())),
            None => defines.add(define.trim(), None),
        }
    }
    defines
}

/// A title as a name.
pub(super) fn identifier(title: &str) -> String {
    title.replace(|character: char| !character.is_ascii_alphanumeric(), "_")
}

/// MSBuild writes a special character as `%` and two hexadecimal digits.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let digits = piece.get(..2).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
