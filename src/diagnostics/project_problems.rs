//! What can be wrong with a TwinCAT project.

use crate::source::Name;

/// Advice for an unknown name that nothing ties to a library.
pub const PARTIAL_LIBRARIES: &str = "Ferrule has only a part of Tc2_System and Tc2_Utilities; if the name is theirs, \
    supply a stand-in: declare it in a .st file, and add that file to the command";

problems! {
    /// A mistake in a project's files, or a gap in its libraries.
    ProjectProblem:

    "E0901" DamagedXml { reason: String } =>
        say!("this file is not one that TwinCAT would write: {reason}")
            .help("restore it from version control, or save it again in TwinCAT");
    "E0902" MissingItem { path: String, reason: String } =>
        say!("cannot read `{path}`, which the project lists: {reason}")
            .help("restore the file, or remove its `Compile` item");
    "E0903" GraphicalBody { name: String, language: String } =>
        say!("`{name}` is written in {language}, and Ferrule compiles only Structured Text")
            .help("rewrite its body in Structured Text");
    "E0904" NotInLibrary { name: Name, library: String, namespace: Name, is_built_in: bool } =>
        match is_built_in {
            true => say!("Ferrule's {library} does not have `{name}`").help(stand_in(namespace)),
            false => say!("`{name}` needs the library {library}, which Ferrule does not have")
                .help(format!("name the library's .plcproj on the command line, or {}", stand_in(namespace))),
        };
    "E0904" PerhapsInLibrary { name: Name, libraries: Vec<String>, namespace: Name } =>
        say!("`{name}` is not declared; it may be in {}, which Ferrule does not have", libraries.join(" or "))
            .help(format!("name the library's .plcproj on the command line, or {}", stand_in(namespace)));
    "E0905" UnknownParameter { name: Name, library: String } =>
        say!("the library {library} has no parameter `{name}`")
            .help("remove the parameter from the reference");
}

fn stand_in(namespace: Name) -> String {
    format!(
        "supply a stand-in: declare it in a .st file, inside `NAMESPACE {namespace}`, and add that file to the command"
    )
}
