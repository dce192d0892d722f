//! What the sources hold besides their text: the projects that they belong to, and their defines.

use super::Name;

/// Indexes the projects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProjectId(pub usize);

/// A TwinCAT project, or a library that one references.
#[derive(Clone, Debug)]
pub struct Project {
    /// What references call it.
    pub title: String,
    pub namespace: Name,
    pub kind: ProjectKind,
    pub references: Vec<Reference>,
}

/// The part that a project plays in a compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProjectKind {
    /// No other project references it. The only one that has tasks `is_main`, and its namespace is
    /// no part of its symbols or of its variables' paths.
    Application {
        is_main: bool,
    },
    Library,
    /// A library that the compiler carries.
    BuiltIn,
    /// A library that is referenced, and that nothing provides.
    Missing,
    /// The object files that the command line names. They are in the global namespace.
    Loose,
}

/// A project's use of a library.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub library: ProjectId,
    /// The qualifier for the library's names, which each reference chooses.
    pub namespace: Name,
    pub qualified_only: bool,
}

/// The names that conditional pragmas find defined at the start of a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Defines {
    /// Each name in capitals, with its text in quotes or else empty. A later one wins.
    names: Vec<(String, String)>,
    /// A name that is not here is meant to be undefined, as in a project.
    pub is_complete: bool,
}

impl Defines {
    /// Defines a name, perhaps with a text for `hasvalue`.
    pub fn add(&mut self, name: &str, text: Option<&str>) {
        let quoted = text.map(|text| format!("'{}'", text.trim_matches('\'')));
        self.names.push((name.to_ascii_uppercase(), quoted.unwrap_or_default()));
    }

    /// Adds all of `other`, which wins where both have a name.
    pub fn extend(&mut self, other: &Self) {
        self.names.extend_from_slice(&other.names);
    }

    /// Each name in capitals, with its text as a pragma would write it.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.names.iter().map(|(name, text)| (name.as_str(), text.as_str()))
    }
}
