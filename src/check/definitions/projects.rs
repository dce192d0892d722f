//! The namespaces of TwinCAT projects: what each file sees, and what it misses of a library.

use super::{DeclId, DeclKind, Definitions, Env, NamespaceId, Scope, ScopeId, Space, Symbols, attribute};
use crate::check::{Context, Declarations, Def, Reported};
use crate::diagnostics::{Diagnostic, ProjectProblem};
use crate::ir::Check;
use crate::source::{Name, Origin, Project, ProjectId, ProjectKind, Span};
use crate::syntax::ast::{self, Ident, Item, TypeKind};

/// How the names of Beckhoff's libraries start, where they start alike.
const PREFIXES: [(&str, &[&str]); 6] = [
    ("Tc2_MC2", &["MC_", "AXIS_REF", "ST_AXIS", "NCTOPLC_", "PLCTONC_"]),
    ("Tc2_EtherCAT", &["FB_EC", "ST_EC", "EC_", "T_DCTIME", "DCTIME64", "F_GETCURDC", "F_GETACTUALDC"]),
    ("Tc2_System", &["ADS", "FB_CREATEDIR", "FB_REMOVEDIR", "FB_SETLED", "F_IOPORT"]),
    ("Tc2_Utilities", &["NT_", "TC_", "FB_REG", "FB_GETLOCALAMS", "FB_GETHOST", "FB_WRITEPERSISTENT"]),
    ("Tc3_EventLogger", &["FB_TCMESSAGE", "FB_TCALARM", "FB_TCEVENT", "FB_TCSOURCE", "TCEVENT"]),
    ("Tc3_JsonXml", &["FB_JSON", "SJSON", "FB_XMLDOM", "SXML"]),
];

/// A project's names.
pub struct ProjectNames {
    decl: Option<DeclId>,
    namespace: NamespaceId,
    /// Its lists of globals that need no qualifier.
    open_lists: Vec<NamespaceId>,
    /// The scope of its files.
    pub scope: ScopeId,
}

impl ProjectNames {
    fn namespaces(&self) -> impl Iterator<Item = NamespaceId> {
        [self.namespace].into_iter().chain(self.open_lists.iter().copied())
    }
}

impl Symbols<'_> {
    /// What `namespace.name` means.
    pub fn member(&self, namespace: NamespaceId, space: Space, name: Name) -> Option<DeclId> {
        let mut places = [&namespace].into_iter().chain(&self.namespaces[namespace.0].fallbacks);
        places.find_map(|&place| self.entry(place, space, name))
    }

    fn scope_using(&mut self, parent: ScopeId, namespace: NamespaceId, usings: Vec<NamespaceId>) -> ScopeId {
        self.scopes.push(Scope { namespace, usings, parent: Some(parent) });
        ScopeId(self.scopes.len() - 1)
    }

    fn open_project(&mut self, project: &Project) -> ProjectNames {
        let (scope, open_lists) = (ScopeId::default(), Vec::new());
        if project.kind == ProjectKind::Loose {
            return ProjectNames { decl: None, namespace: NamespaceId::GLOBAL, open_lists, scope };
        }
        let ident = Ident { name: project.namespace, span: Span::default() };
        let namespace = self.open_namespace(NamespaceId::GLOBAL, ident, scope, false);
        if project.kind == (ProjectKind::Application { is_main: true }) {
            self.namespaces[namespace.0].path.clear();
        }
        let decl = self.entry(NamespaceId::GLOBAL, Space::Namespaces, ident.name);
        ProjectNames { decl, namespace, open_lists, scope }
    }
}

impl Definitions<'_> {
    /// The project whose file holds the span.
    pub fn project_of(&self, span: Span) -> Option<&Project> {
        self.sources.file(span.file).project.map(|id| self.sources.project(id))
    }

    /// Whether the span lies in one of TwinCAT's files, or in a library that is built in for them.
    pub fn is_twincat(&self, span: Span) -> bool {
        self.project_of(span).is_some()
    }

    /// Whether it is the qualifier that a project gives to the standard's own functions and blocks.
    pub fn names_standard_library(&self, qualifier: Ident) -> bool {
        qualifier.name.upper() == "TC2_STANDARD" && self.is_twincat(qualifier.span)
    }

    /// A function that one of the built-in libraries has for the compiler to call.
    pub fn built_in_function(&self, name: &str) -> Option<DeclId> {
        let mut projects = self.symbols.projects.iter();
        let found =
            projects.find_map(|each| self.symbols.entry(each.namespace, Space::Values, Name::new(name)));
        found.filter(|&decl| self.origin(self[decl].ident.span) == Origin::Library)
    }

    /// The kind of check that guards a subrange which is assigned there.
    pub fn subrange_check(&self, site: Span) -> Check {
        if self.is_twincat(site) { Check::TwinCatSubrange } else { Check::Subrange }
    }

    /// Makes each project's namespace and scope, and gives the scope of the files that are in none.
    ///
    /// A project sees its own names, then its lists' variables, then its libraries' names, and then
    /// the global namespace, where stand-ins may be. Other files see every project.
    pub(super) fn open_projects(&mut self, modules: &[ast::Module]) -> Option<ScopeId> {
        let (sources, symbols) = (self.sources, &mut self.symbols);
        sources.projects().next()?;
        self.library_qualifiers.insert(Name::new("Tc2_Standard"));
        let mut names: Vec<_> =
            sources.projects().map(|(_, project)| symbols.open_project(project)).collect();
        for ((_, file), module) in sources.iter().zip(modules) {
            if let (Some(ProjectId(project)), Some(name)) = (file.project, file.list_name)
                && is_open_list(module)
            {
                let (ident, own) = (Ident { name, span: Span::default() }, &mut names[project]);
                own.open_lists.push(symbols.open_namespace(own.namespace, ident, ScopeId::default(), false));
            }
        }
        let of_kind = |names: &[ProjectNames], is_wanted: fn(ProjectKind) -> bool| -> Vec<NamespaceId> {
            let projects = sources.projects().filter(|(_, project)| is_wanted(project.kind));
            projects.flat_map(|(id, _)| names[id.0].namespaces()).collect()
        };
        let loose = of_kind(&names, |kind| kind == ProjectKind::Loose);
        let mut outside = ScopeId::default();
        for usings in [
            of_kind(&names, |kind| matches!(kind, ProjectKind::BuiltIn | ProjectKind::Missing)),
            of_kind(&names, |kind| kind == ProjectKind::Library),
            of_kind(&names, |kind| matches!(kind, ProjectKind::Application { .. })),
            loose.clone(),
        ] {
            outside = symbols.scope_using(outside, NamespaceId::GLOBAL, usings);
        }
        let global = symbols.scope_using(ScopeId::default(), NamespaceId::GLOBAL, loose);
        for (ProjectId(index), project) in sources.projects() {
            names[index].scope = match project.kind {
                ProjectKind::Loose => outside,
                _ => project_scope(symbols, &names, index, project, global),
            };
        }
        symbols.projects = names;
        Some(outside)
    }
}

fn project_scope(
    symbols: &mut Symbols,
    names: &[ProjectNames],
    index: usize,
    project: &Project,
    global: ScopeId,
) -> ScopeId {
    let (own, mut libraries) = (&names[index], Vec::new());
    let namespace = &mut symbols.namespaces[own.namespace.0];
    for reference in &project.references {
        let library = &names[reference.library.0];
        if let Some(decl) = library.decl {
            namespace.entries.entry((Space::Namespaces, reference.namespace)).or_insert(decl);
        }
        libraries.extend(library.namespaces().filter(|_| !reference.qualified_only));
    }
    namespace.fallbacks.clone_from(&own.open_lists);
    if matches!(project.kind, ProjectKind::BuiltIn | ProjectKind::Missing) {
        namespace.fallbacks.extend([NamespaceId::GLOBAL, NamespaceId::LIBRARY]);
    }
    // A built-in library must not take a user's declaration for a standard one.
    let outer = if project.kind == ProjectKind::BuiltIn { ScopeId::default() } else { global };
    let outer = symbols.scope_using(outer, own.namespace, libraries);
    symbols.scope_using(outer, own.namespace, own.open_lists.clone())
}

/// Whether the file is a list of globals that need no qualifier.
fn is_open_list(module: &ast::Module) -> bool {
    let first =
        module.items.iter().find_map(|item| if let Item::Globals(block) = item { Some(block) } else { None });
    first.is_some_and(|block| attribute(&block.attributes, "QUALIFIED_ONLY").is_none())
}

impl Declarations<'_, '_> {
    /// Whether a unit's variable in one of TwinCAT's files is an instance, which may be `CONSTANT` there.
    pub(super) fn is_twincat_instance(&self, ty: &ast::TypeExpr, env: Env) -> bool {
        let (TypeKind::Named(path) | TypeKind::Applied { base: path, .. }) = &ty.kind else { return false };
        let is_block = |decl: DeclId| matches!(self.defs[decl].kind, DeclKind::Pou(pou) if pou.kind == ast::PouKind::FunctionBlock);
        self.defs.is_twincat(ty.span)
            && (env.block.is_some() || env.routine.is_some())
            && self.resolver().find_type(env.scope, path).is_some_and(is_block)
    }

    /// Whether `qualifier.name` can only be a standard function: the qualifier is Tc2_Standard, or a
    /// built-in library that declares no such name.
    pub fn leaves_to_standard(&mut self, qualifier: Ident, name: Name) -> bool {
        if !self.defs.is_twincat(qualifier.span) {
            return false;
        }
        let symbols = &self.defs.symbols;
        let is_left = match self.resolver().resolve(qualifier.name, |_| true) {
            None => self.defs.names_standard_library(qualifier),
            Some((_, def)) => {
                self.defs.sources.projects().zip(&symbols.projects).any(|((_, project), names)| {
                    project.kind == ProjectKind::BuiltIn
                        && names.decl.map(Def::Declaration) == Some(def)
                        && symbols.member(names.namespace, Space::Values, name).is_none()
                })
            }
        };
        if is_left {
            self.index.record(qualifier.span, Def::Standard);
        }
        is_left
    }

    /// Reports an unknown name as a library's, if it is or could well be.
    pub(super) fn report_library_gap(
        &mut self,
        ident: Ident,
        within: Option<NamespaceId>,
        has_guess: bool,
    ) -> Option<Reported> {
        let problem = self.defs.library_gap(ident, within, has_guess)?;
        self.reporter.extend([Diagnostic::new(ident.span, problem)]);
        Some(Reported)
    }
}

impl Definitions<'_> {
    fn library_gap(
        &self,
        ident: Ident,
        within: Option<NamespaceId>,
        has_guess: bool,
    ) -> Option<ProjectProblem> {
        let Ident { name, span } = ident;
        let not_in = |library: &Project| ProjectProblem::NotInLibrary {
            name,
            library: library.title.clone(),
            namespace: library.namespace,
            is_built_in: library.kind == ProjectKind::BuiltIn,
        };
        let has_gaps =
            |library: &&Project| matches!(library.kind, ProjectKind::BuiltIn | ProjectKind::Missing);
        if let Some(namespace) = within {
            let index = self.symbols.projects.iter().position(|each| each.namespace == namespace)?;
            return Some(self.sources.project(ProjectId(index))).filter(has_gaps).map(not_in);
        }
        let project = self.project_of(span)?;
        let references = project.references.iter().map(|each| self.sources.project(each.library));
        let libraries: Vec<_> = references.filter(has_gaps).collect();
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.upper().starts_with(prefix));
        if let Some(&(title, _)) = PREFIXES.iter().find(|(_, prefixes)| starts(prefixes)) {
            match libraries.iter().find(|each| each.title == title) {
                Some(library) => return Some(not_in(library)),
                // An object alone does not say what it references.
                None if project.kind == ProjectKind::Loose => {
                    let (library, namespace) = (title.to_owned(), Name::new(title));
                    return Some(ProjectProblem::NotInLibrary {
                        name,
                        library,
                        namespace,
                        is_built_in: false,
                    });
                }
                None => {}
            }
        }
        let missing: Vec<_> = libraries.iter().filter(|each| each.kind == ProjectKind::Missing).collect();
        let namespace = missing.first().filter(|_| !has_guess)?.namespace;
        let libraries = missing.iter().map(|each| each.title.clone()).collect();
        Some(ProjectProblem::PerhapsInLibrary { name, libraries, namespace })
    }

    /// Whether the span lies in a project that references a library which is built in only in part.
    pub(super) fn may_miss_built_in(&self, span: Span) -> bool {
        let references = self.project_of(span).into_iter().flat_map(|project| &project.references);
        references.map(|each| self.sources.project(each.library)).any(|library| {
            library.kind == ProjectKind::BuiltIn
                && matches!(library.title.as_str(), "Tc2_System" | "Tc2_Utilities")
        })
    }

    /// Whether it is a `PROGRAM`.
    pub fn declares_program(&self, decl: DeclId) -> bool {
        matches!(self[decl].kind, DeclKind::Pou(pou) if pou.kind == ast::PouKind::Program)
    }
}
