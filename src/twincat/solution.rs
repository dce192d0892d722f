//! The projects of one command, with their references resolved.

use std::sync::Arc;

use super::libraries::{self, Library};
use super::object::{Content, Object};
use super::parameters::{self, Overrides};
use super::plcproj::{LibraryReference, ProjectFile};
use super::tasks::{self, Task};
use super::xml::Located;
use crate::diagnostics::Diagnostic;
use crate::source::{
    Defines, FileId, Name, Origin, Project, ProjectId, ProjectKind, Reference, Sources, Span,
};

/// The name of the source that holds the `TEST` which runs a project's suites.
pub const TEST_DRIVER: &str = "<tasks>";

/// Its names are the language's own, so it needs no namespace.
const STANDARD: &str = "Tc2_Standard";

/// Collects projects and objects, and adds them to the sources.
pub struct Solution {
    defines: Defines,
    /// Whether the tests are to be run.
    tests: bool,
    members: Vec<Member>,
    loose: Option<usize>,
    diagnostics: Vec<Diagnostic>,
}

/// A project that the command line names, or all the objects that it does.
struct Member {
    id: ProjectId,
    path: String,
    file: ProjectFile,
    origin: Origin,
    defines: Arc<Defines>,
    /// With each one's source and XML.
    tasks: Vec<(Task, FileId, String)>,
    /// Each object's source.
    objects: Vec<FileId>,
}

impl Solution {
    /// `defines` are the command line's.
    pub fn new(defines: Defines, tests: bool) -> Self {
        Self { defines, tests, members: Vec::new(), loose: None, diagnostics: Vec::new() }
    }

    /// Adds a project's own file, and gives the number by which its objects are then added.
    pub fn add_project(
        &mut self,
        sources: &mut Sources,
        path: String,
        mut file: ProjectFile,
        origin: Origin,
    ) -> usize {
        let source = sources.add(path.clone(), file.xml.clone(), origin);
        sources.file_mut(source).is_code = false;
        self.report(source, std::mem::take(&mut file.problems));
        self.add_member(sources, path, file, origin, ProjectKind::Application { is_main: false })
    }

    fn add_member(
        &mut self,
        sources: &mut Sources,
        path: String,
        file: ProjectFile,
        origin: Origin,
        kind: ProjectKind,
    ) -> usize {
        let title = file.names.first().cloned().unwrap_or_default();
        let id = new_project(sources, title, &file.namespace, kind);
        let mut defines = file.defines.clone();
        defines.extend(&self.defines);
        defines.is_complete = true;
        let (defines, tasks, objects) = (Arc::new(defines), Vec::new(), Vec::new());
        self.members.push(Member { id, path, file, origin, defines, tasks, objects });
        self.members.len() - 1
    }

    /// Adds an object of a project, or with no `project` one that the command line names.
    pub fn add_object(
        &mut self,
        sources: &mut Sources,
        path: String,
        object: Object,
        origin: Origin,
        project: Option<usize>,
    ) {
        let index = project.or(self.loose).unwrap_or_else(|| {
            let (path, file) = (String::new(), ProjectFile::default());
            let index = self.add_member(sources, path, file, Origin::Source, ProjectKind::Loose);
            *self.loose.insert(index)
        });
        let member = &mut self.members[index];
        let is_code = !matches!(object.content, Content::Damaged(_));
        let id = match object.content {
            Content::Code(text) | Content::Damaged(text) => sources.add(path, text, origin),
            Content::Task(task, xml) => {
                let id = sources.add(path, String::new(), origin);
                member.tasks.extend((!task.is_idle() && origin == Origin::Source).then_some((task, id, xml)));
                id
            }
        };
        member.objects.push(id);
        let file = sources.file_mut(id);
        (file.project, file.defines, file.is_code) = (Some(member.id), Arc::clone(&member.defines), is_code);
        file.list_name = Some(Name::new(&object.name));
        self.report(id, object.problems);
    }

    fn report(&mut self, file: FileId, problems: Vec<Located>) {
        self.diagnostics.extend(problems.into_iter().map(|(range, problem)| {
            Diagnostic::new(Span { file, start: range.start as u32, end: range.end as u32 }, problem)
        }));
    }

    /// Resolves the references, and adds the built-in libraries and the sources that the tasks and
    /// the parameters become. Gives those parameters, and all that is wrong with the files.
    pub fn finish(self, sources: &mut Sources) -> (Vec<Overrides>, Vec<Diagnostic>) {
        let mut overrides = Vec::new();
        self.members.iter().for_each(|member| self.resolve_references(sources, member, &mut overrides));
        let is_application = |member: &&Member| sources.project(member.id).kind != ProjectKind::Library;
        let mut applications: Vec<&Member> = self.members.iter().filter(is_application).collect();
        if let Some(first) = self.members.first().filter(|_| applications.is_empty()) {
            // They all reference each other.
            sources.project_mut(first.id).kind = ProjectKind::Application { is_main: false };
            applications.push(first);
        }
        let with_tasks: Vec<_> = applications.iter().filter(|member| !member.tasks.is_empty()).collect();
        if let [only] = with_tasks[..]
            && let ProjectKind::Application { is_main } = &mut sources.project_mut(only.id).kind
        {
            *is_main = true;
        }
        applications.into_iter().for_each(|member| self.add_tasks(sources, member));
        (overrides, self.diagnostics)
    }

    fn resolve_references(&self, sources: &mut Sources, member: &Member, overrides: &mut Vec<Overrides>) {
        let is_loose = sources.project(member.id).kind == ProjectKind::Loose;
        let implied =
            libraries::ALL.iter().filter(|library| is_loose || library.namespace == libraries::SYSTEM);
        let mut references: Vec<_> = implied.map(|library| built_in(sources, library)).collect();
        for reference in member.file.references.iter().filter(|each| each.names[0] != STANDARD) {
            let library = self.library_for(sources, member, reference);
            let (namespace, qualified_only) = (Name::new(&reference.namespace), reference.qualified_only);
            references.push(Reference { library, namespace, qualified_only });
            let given = &reference.parameters;
            if !given.is_empty() && sources.project(library).kind != ProjectKind::Missing {
                let text = parameters::declarations(&member.file.xml, given);
                let file = sources.add(member.path.clone(), text, member.origin);
                let lists = given.iter().map(|each| each.list.as_deref().map(Name::new)).collect();
                overrides.push(Overrides { file, library, lists });
            }
        }
        sources.project_mut(member.id).references = references;
    }

    fn library_for(&self, sources: &mut Sources, user: &Member, reference: &LibraryReference) -> ProjectId {
        let is_meant = |name: &String| reference.names.iter().any(|wanted| wanted.eq_ignore_ascii_case(name));
        let carried = reference.names.iter().find_map(|name| libraries::find(name));
        let given =
            self.members.iter().find(|each| each.id != user.id && each.file.names.iter().any(is_meant));
        if let Some(given) = given {
            sources.project_mut(given.id).kind = ProjectKind::Library;
        }
        match (given, carried) {
            // Only the built-in TcUnit can report to `ferrule test`.
            (_, Some(library))
                if given.is_none() || (self.tests && library.namespace == libraries::TCUNIT) =>
            {
                built_in(sources, library).library
            }
            (Some(given), _) => given.id,
            (None, _) => known(sources, ProjectKind::Missing, &reference.names[0]).unwrap_or_else(|| {
                new_project(sources, reference.names[0].clone(), &reference.namespace, ProjectKind::Missing)
            }),
        }
    }

    fn add_tasks(&self, sources: &mut Sources, member: &Member) {
        let mut ordered: Vec<_> = member.tasks.iter().collect();
        ordered.sort_by_key(|(task, ..)| task.priority);
        for (index, (task, file, xml)) in (1..).zip(&ordered) {
            sources.file_mut(*file).set_text(task.configuration(xml, index, &member.file.name));
        }
        let tcunit = known(sources, ProjectKind::BuiltIn, libraries::TCUNIT);
        let Some(tcunit) = tcunit.filter(|_| self.tests && member.origin == Origin::Source) else { return };
        let mut tasks: Vec<Task> = ordered.into_iter().map(|(task, ..)| task.clone()).collect();
        if tasks.is_empty() {
            tasks.push(Task::standard(runners(sources, member)));
        }
        if !tasks[0].is_idle() {
            let text =
                tasks::test_driver(&tasks, &member.file.name, sources.project(tcunit).namespace.as_str());
            let file = sources.add(TEST_DRIVER.to_owned(), text, Origin::Source);
            sources.file_mut(file).project = Some(member.id);
        }
    }
}

/// The programs that call TcUnit's `RUN`.
fn runners(sources: &Sources, member: &Member) -> Vec<String> {
    let runs = |text: &str| {
        let text = text.to_ascii_uppercase();
        let calls = |name: &str| {
            [".", " ", "\t", "\n"].iter().any(|before| text.contains(&format!("{before}{name}(")))
        };
        text.trim_end().ends_with("END_PROGRAM") && (calls("RUN") || calls("RUN_IN_SEQUENCE"))
    };
    let files = member.objects.iter().map(|&id| sources.file(id)).filter(|file| runs(&file.text));
    files.filter_map(|file| Some(file.list_name?.to_string())).collect()
}

fn known(sources: &Sources, kind: ProjectKind, title: &str) -> Option<ProjectId> {
    let mut projects = sources.projects();
    projects.find(|(_, each)| each.kind == kind && each.title.eq_ignore_ascii_case(title)).map(|(id, _)| id)
}

/// Adds a project, with a namespace that no other has.
fn new_project(sources: &mut Sources, title: String, namespace: &str, kind: ProjectKind) -> ProjectId {
    let mut namespace = Name::new(namespace);
    while sources.projects().any(|(_, other)| other.namespace == namespace) {
        namespace = Name::new(&format!("{namespace}_2"));
    }
    sources.add_project(Project { title, namespace, kind, references: Vec::new() })
}

/// A reference to a built-in library, which the first one adds to the sources.
fn built_in(sources: &mut Sources, library: &Library) -> Reference {
    let id = known(sources, ProjectKind::BuiltIn, library.namespace).unwrap_or_else(|| {
        let id = new_project(sources, library.namespace.to_owned(), library.namespace, ProjectKind::BuiltIn);
        let mut files = library.files();
        files.retain(|(name, _)| libraries::is_wanted(name, sources));
        for (name, text) in files {
            let file = sources.add(format!("<library>/{name}"), text.to_owned(), Origin::Library);
            sources.file_mut(file).project = Some(id);
        }
        let needs = library.needs.iter().chain([&libraries::SYSTEM]).filter_map(|name| libraries::find(name));
        sources.project_mut(id).references = needs.map(|needed| built_in(sources, needed)).collect();
        id
    });
    Reference { library: id, namespace: Name::new(library.namespace), qualified_only: false }
}
